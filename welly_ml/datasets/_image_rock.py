"""Simulated rock round a borehole: beds that dip, with laminae, textures, fractures and vugs."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter, gaussian_filter1d

RADIUS = 0.108
FINE = 0.001
_PATCH = (4096, 256)  # random textures repeat after this many pixels of 2.5 mm
_PIXEL = 0.0025

# Each bed's odds, and its median thickness in metres.
ROCKS = {
    "clastic": {
        "sand": (0.3, 0.6),
        "laminated": (0.42, 0.7),
        "shale": (0.25, 0.5),
        "cemented": (0.03, 0.1),
    },
    "carbonate": {"layered": (1 / 3, 1.0), "mottled": (1 / 3, 1.0), "cross-bedded": (1 / 3, 1.0)},
}
_LOG_RESISTIVITY = {"sand": 1.0, "shale": 0.0, "cemented": 1.35}


@dataclass(frozen=True)
class Rock:
    """`tops` are of the beds, and the other arrays are by millimetre, along the hole's axis."""

    top: float
    names: list[str]
    tops: np.ndarray
    class_index: np.ndarray
    bed: np.ndarray
    pay: np.ndarray
    level: np.ndarray
    dip: tuple[float, float]
    textures: np.ndarray
    texture_of: np.ndarray
    strength: float
    fractures: np.ndarray
    vugs: np.ndarray

    def index(self, depth: np.ndarray, across: np.ndarray | float = 0.0) -> np.ndarray:
        """The millimetre that a point lies in, `across` metres down-dip of the axis."""
        along = depth - across * np.tan(self.dip[0]) - self.top
        return np.clip((along / FINE).astype(np.int32), 0, len(self.bed) - 1)

    def wall(self, depth: np.ndarray, azimuth: np.ndarray) -> np.ndarray:
        """The log10 of resistivity, for a column of depths by azimuths in degrees."""
        turn = np.radians(azimuth)
        index = self.index(depth, RADIUS * np.cos(turn - self.dip[1]))
        texture = self.texture_of[self.class_index[self.bed[index]]]
        steep = (texture == 2) * 0.7 * RADIUS * np.cos(turn + self.bed[index])
        row = ((index * FINE + steep) / _PIXEL).astype(np.int32) % _PATCH[0]
        column = (azimuth / 360 * _PATCH[1]).astype(np.int32) % _PATCH[1]
        values = self.level[index] + self.strength * self.textures[texture, row, column]
        along, turn = np.broadcast_arrays(depth, turn)
        for at, height, towards in self._near(self.fractures, depth):
            rows = np.abs(depth[:, 0] - at) < height + 0.01
            away = along[rows] - at - height * np.cos(turn[rows] - towards)
            values[rows] -= 0.8 * np.exp(-((away / 0.003) ** 2))
        for at, size, towards in self._near(self.vugs, depth):
            rows = np.abs(depth[:, 0] - at) < size
            round_hole = RADIUS * ((turn[rows] - towards + np.pi) % (2 * np.pi) - np.pi)
            values[rows] -= 0.8 * (np.hypot(along[rows] - at, round_hole) < size)
        return values.astype(np.float32)

    def _near(self, features: np.ndarray, depth: np.ndarray) -> np.ndarray:
        return features[(features[:, 0] > depth.min() - 0.5) & (features[:, 0] < depth.max() + 0.5)]


def make_rock(kind: str, top: float, length: float, rng: np.random.Generator) -> Rock:
    names = list(ROCKS[kind])
    odds, medians = np.array(list(ROCKS[kind].values())).T
    class_index = rng.choice(len(names), int(length / 0.1) + 10, p=odds)
    tops = np.append(0, np.cumsum(medians[class_index] * rng.lognormal(0, 0.5, len(class_index))))[
        :-1
    ]
    along = np.arange(0, length, FINE)
    bed = np.searchsorted(tops, along, side="right") - 1

    def wave(metres: float) -> np.ndarray:
        noise = gaussian_filter1d(rng.normal(size=len(along[::2])), metres / FINE / 2).repeat(2)
        return (noise / noise.std())[: len(along)]

    name = np.array(names)[class_index][bed]
    laminae = wave(0.006) < rng.uniform(-1, 1, len(class_index))[bed]
    pay = (name == "sand") | ((name == "laminated") & laminae)
    level = np.where(
        pay, 1.0, np.array([_LOG_RESISTIVITY.get(n, 0.0) for n in names])[class_index][bed]
    )
    if kind == "clastic":  # saturation, and with it the contrast, changes from bed to bed
        level = level * rng.uniform(0.6, 1.1, len(class_index))[bed] + 0.08 * np.interp(
            along, along[::2000], rng.normal(size=len(along[::2000]))
        )

    # Every texture has the same histogram, so that only its pattern tells it from the others.
    fields = [
        gaussian_filter(rng.normal(size=_PATCH), s, mode="wrap")
        for s in ((2, 40), (2, 2), (2, 40), 0.7)
    ]
    textures = np.array([field / field.std() for field in fields], np.float32)
    fractures, vugs = (
        np.column_stack(
            [top + rng.uniform(0, length, n), rng.uniform(*sizes, n), rng.uniform(0, 7, n)]
        )
        for n, sizes in ((int(length / 4), (0.1, 0.4)), (int(length * 2), (0.004, 0.015)))
    )
    return Rock(
        top,
        names,
        top + tops,
        class_index,
        bed,
        pay,
        gaussian_filter1d(level, 2.0),  # the buttons resolve about 5 mm
        (np.radians(rng.uniform(3, 20)), rng.uniform(0, 2 * np.pi)),
        textures,
        np.full(len(names), 3) if kind == "clastic" else np.arange(len(names)),
        0.06 if kind == "clastic" else 0.25,
        fractures,
        vugs,
    )
