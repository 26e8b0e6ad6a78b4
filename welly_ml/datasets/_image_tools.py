"""What imaging tools, and a camera under ultraviolet light, would record of simulated rock."""

from collections.abc import Callable

import numpy as np
from scipy.ndimage import gaussian_filter1d

from welly_ml.core._image import ImageLog, row_blocks
from welly_ml.core._logs import Channel
from welly_ml.datasets._image_rock import FINE, RADIUS, Rock
from welly_ml.images._inclinometry import FIELD, GRAVITY
from welly_ml.images._pads import (
    BUTTON_ARRAYS,
    BUTTON_SPACING,
    FLAP_OFFSET,
    ROW_OFFSET,
    button_angles,
)

BREAKOUT_AZIMUTH, BREAKOUT_WIDTH = 40.0, 40.0
CORE_SHIFT = 0.6
_CABLE_SPEED = 0.15  # m/s
_MUD_LOSS = 0.012  # decades for each microsecond
_PADS = 6


def by_blocks(depth: np.ndarray, make: Callable[[slice], np.ndarray]) -> np.ndarray:
    return np.concatenate([make(rows).astype(np.float32) for rows in row_blocks(len(depth), 4000)])


def resistivity(true: ImageLog, rng: np.random.Generator) -> ImageLog:
    """Four pads that turn slowly. A well has its own gain, and mud that sets the contrast."""
    contrast, gain, start = rng.uniform(0.6, 1.1), rng.normal(0.7, 0.3), rng.uniform(0, 90)

    def make(rows: slice) -> np.ndarray:
        values = gain + contrast * true.values[rows] + rng.normal(0, 0.04, true.values[rows].shape)
        on_pad = (true.azimuths - start - 4 * true.depth[rows, None]) % 90 < 72
        return np.where(on_pad, 10**values, np.nan)

    return _like(true, by_blocks(true.depth, make), "RES", "ohm.m", "resistivity")


def ultrasonic(true: ImageLog, breakouts: np.ndarray, rng: np.random.Generator) -> list[ImageLog]:
    """Amplitude, transit time, and amplitude without the eccentring and the pads' traces."""
    depth, azimuth = true.depth[:, None], true.azimuths
    broken = ((depth > breakouts[:, 0]) & (depth < breakouts[:, 1])).any(axis=1, keepdims=True)
    broken = broken & (np.abs((azimuth - BREAKOUT_AZIMUTH + 90) % 180 - 90) < BREAKOUT_WIDTH / 2)
    off_centre = np.cos(np.radians(azimuth - rng.uniform(0, 360) - 10 * depth)).astype(np.float32)
    noise = rng.standard_normal((2, *true.values.shape), np.float32)
    time = 70 + rng.uniform(6, 10) * off_centre + noise[0] * np.where(broken, 3, 0.1) + 8 * broken
    wall = 10 ** (3 + 0.15 * true.values - 0.6 * broken + 0.015 * noise[1])
    traces = np.where((azimuth + 2 * depth) * _PADS % 360 < 150, np.float32(0.75), 1)
    echo = wall * traces * 10 ** (-_MUD_LOSS * (time - 70)) * rng.lognormal(0, 0.3)
    return [
        _like(true, echo, "AMP", "", "amplitude"),
        _like(true, time, "TT", "us", "transit_time"),
        _like(true, wall, "AMP_TRUE", "", "amplitude"),
    ]


def core_photo(rock: Rock, top: float, base: float, rng: np.random.Generator) -> ImageLog:
    """A slab in UV, deeper than the logs as core often is, with plug holes and a seal peel."""
    depth, across = np.arange(top, base, FINE) + FINE / 2, np.linspace(-0.055, 0.055, 110)
    lamp = rng.uniform(130, 210)

    def make(rows: slice) -> np.ndarray:
        pay = rock.pay[rock.index(depth[rows, None], across)]
        hole = np.hypot((depth[rows, None] - top) % 0.5 - 0.25, across) < 0.0125
        glow = np.where(pay & ~hole, lamp, 22) * rng.normal(1, 0.1, pay.shape)
        return np.where((depth[rows, None] - top) % 7 > 6.72, np.nan, glow.clip(0, 255))

    values = by_blocks(depth, make)
    return ImageLog(
        values, depth + CORE_SHIFT, name="UV", unit="0-255", kind="core", simulated=True
    )


def raw_buttons(
    rock: Rock, top: float, base: float, rng: np.random.Generator
) -> tuple[dict[str, ImageLog], list[Channel]]:
    """The arrays and curves of a four-arm tool, pulled up a vertical hole, that sticks."""
    cable, tick = np.arange(top, base, BUTTON_SPACING), BUTTON_SPACING / _CABLE_SPEED
    time = np.arange(len(cable)) * tick
    phase = time % 40
    speed = _CABLE_SPEED * np.select([abs(phase - 20) < 1, abs(phase - 22) < 1], [0, 2], 1)
    speed = gaussian_filter1d(speed * (1 + 0.1 * np.sin(2.5 * time)), 3)
    true = (cable[-1] - np.cumsum(speed) * tick)[::-1]
    felt = 9.81 + np.gradient(speed, tick) + rng.normal(0, 0.003, len(time))
    azimuth = (rng.uniform(0, 360) + 20 * (cable - top)) % 360
    voltage = np.where(cable > (top + base) / 2, 1.6, 1.0)
    angles, arrays = button_angles(192, 8, 2 * RADIUS), {}
    for number, name in enumerate(BUTTON_ARRAYS):
        stripe, second = divmod(number, 2)
        # The real offsets are a little off those in the manual.
        at = true + second * (ROW_OFFSET + 0.004) + stripe % 2 * (FLAP_OFFSET + 0.008)
        round_hole = azimuth[:, None] + angles[24 * stripe + second : 24 * (stripe + 1) : 2]
        wall = _under_buttons(rock, at, round_hole % 360)
        current = 10**-wall * rng.lognormal(0, 0.15, 12) + rng.uniform(0, 0.03, 12)
        current[:, 5] *= name != "FCB1"
        arrays[name] = ImageLog(current * voltage[:, None], cable, name=name, simulated=True)
    turn, steady = np.radians(azimuth), np.ones(len(cable))
    curves = {
        **dict(zip(GRAVITY, (0 * steady, 0 * steady, felt[::-1]), strict=True)),
        **dict(
            zip(FIELD, (15 * np.cos(turn) + 2, -15 * np.sin(turn) - 1, 48 * steady), strict=True)
        ),
        **dict.fromkeys(["C1", "C2"], 2 * RADIUS / 0.0254 * steady),
        **dict.fromkeys(["DEVIM", "HAZIM", "RB"], 0 * steady),
        "EV": voltage,
        "FBGA": steady,
        "FTIM": 1000 * tick * steady,
        "P1AZ": azimuth,
    }
    units = {"FTIM": "ms", "C1": "in", "C2": "in", "P1AZ": "deg", **dict.fromkeys(GRAVITY, "m/s2")}
    return arrays, [Channel(k, cable, v, units.get(k, ""), "Simulated") for k, v in curves.items()]


def _under_buttons(rock: Rock, depth: np.ndarray, azimuths: np.ndarray) -> np.ndarray:
    return by_blocks(depth, lambda rows: rock.wall(depth[rows, None], azimuths[rows]))


def _like(true: ImageLog, values: np.ndarray, name: str, unit: str, kind: str) -> ImageLog:
    return ImageLog(
        values, true.depth, name=name, unit=unit, kind=kind, orientation="north", simulated=True
    )
