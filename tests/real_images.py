"""The public images, and logs made from them."""

import functools

import numpy as np

from tests.helpers import make_well
from tests.rock import FINE, logged
from welly_ml import images, read_well
from welly_ml.plots._dips import sinusoid_depths


def _wellcad(path, rows, offset, base, step, **about):
    values = np.fromfile(path, "<f4", rows * 144, offset=offset).reshape(rows, 144)
    return images.ImageLog(values, base - step * np.arange(rows), **about)


def televiewer(data):
    return _wellcad(
        data / "images/televiewer/Breakout_Picking.WCL", 451, 30445, 109.50125, 0.0066667
    )


def eccentred(data):
    path = data / "images/televiewer/Well1.wcl"
    return _wellcad(path, 1886, 32048, 5.49792, 0.0029167, kind="transit_time")


def uv_trays(data):
    """At made-up depths."""
    paths = sorted(data.glob("images/core-photos/*_uf.JPG"))
    return images.read_core_photos([(path, top, top + 1) for top, path in enumerate(paths)])


def core_and_pads(data):
    """A well with the pads of a scanned figure, and PAY from the core beside them."""
    path = data / "images/core-fms-pair/Core_FMS.png"
    top, base = (7927 + (row - 261) / 37.46 for row in (120, 1745))
    pads = images.read_picture(
        path, top, base, depth_unit="ft", crop=(575, 120, 1150, 1745), blank="white", name="FMS"
    )
    core = images.read_core_photos([(path, top, base)], depth_unit="ft", crop=(395, 120, 495, 1745))
    return make_well("Core and FMS", []).ml.with_image(pads).ml.with_pay(core)


@functools.cache
def lwd_resistivity(data):
    """A horizontal well with an image of 56 sectors, whose rows are 8 mm apart."""
    return read_well(data / "images/lwd-48-19a/48-19a-c2.zip")


def slowly_logged(log, span):
    """Depths, truth and log of a slow tool in the rock that a finely sampled log shows."""
    log = log.dropna()
    rock = np.interp(np.arange(log.index[0], log.index[-1], FINE), log.index, log)
    return logged(rock, span=span)


def coherence_along_dips(image, dips):
    """The share of the image's changes with depth that follows each sinusoid, within 12 cm."""
    changes = np.nan_to_num(np.diff(np.log10(image.values), axis=0))
    rows = np.searchsorted(image.depth, sinusoid_depths(dips, image.azimuths))
    reach = round(0.12 / image.step)
    rows = (rows[:, None] + np.arange(-reach, reach + 1)[:, None]).clip(0, len(changes) - 1)
    flattened = changes[rows, np.arange(len(image.azimuths))]
    return (flattened.mean(axis=2) ** 2).mean(axis=1) / (flattened**2).mean(axis=(1, 2))
