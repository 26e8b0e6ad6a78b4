"""Small wells, striplogs and files with known content."""

import copy
import io
from pathlib import Path

import numpy as np
from striplog import Component, Interval, Position, Striplog
from welly import Curve, Project, Well

import welly_ml  # noqa: F401

CPI = ("VWCL", "VSH", "PHIE", "PHIF", "SW", "COAL_FLAG")


def make_well(name, depth, unit="m", units=None, **curves):
    """A Well as a welly user makes one by hand."""
    data = {
        key: Curve(
            np.asarray(values),
            index=np.asarray(depth, dtype=float),
            mnemonic=key,
            units=(units or {}).get(key),
            index_units=unit,
        )
        for key, values in curves.items()
    }
    well = Well({"data": data})
    well.name = name
    return well


def make_striplog(*beds, unit="m"):
    return Striplog(
        [
            Interval(
                Position(top, units=unit),
                Position(base, units=unit),
                components=[Component({"lithology": name})],
            )
            for top, base, name in beds
        ]
    )


def beds_of(striplog):
    return [(bed.top.z, bed.base.z, bed.primary.lithology) for bed in striplog]


def without(well, *curves):
    copied = copy.deepcopy(well)
    copied.data = {key: item for key, item in copied.data.items() if key not in curves}
    return copied


def two_rock_field(wells=3, samples=300):
    """GR alone tells sand (code 1) from shale (code 5), in beds of 25 samples."""
    made = []
    for number in range(wells):
        rng = np.random.default_rng(number)
        shale = (np.arange(samples) // 25 + number) % 2
        made.append(
            make_well(
                f"W-{number + 1}",
                1000 + 0.5 * np.arange(samples),
                GR=30 + 80 * shale + rng.normal(0, 4, samples),
                RHOB=rng.normal(2.4, 0.05, samples),
                FAC=1.0 + 4 * shale,
            )
        )
    return Project(made)


def las_text(rows, curves=("DEPT.M", "GR.API"), well="A-1", header="", version="2.0", wrap="NO"):
    return (
        f"~Version\nVERS. {version} :\nWRAP. {wrap} :\n"
        f"~Well\nNULL. -999.25 :\nWELL. {well} : Well\n{header}~Curve\n"
        + "".join(f"{curve} : \n" for curve in curves)
        + "~ASCII\n"
        + "".join((row if isinstance(row, str) else " ".join(map(str, row))) + "\n" for row in rows)
    )


def write(path, text, encoding="utf-8"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode(encoding))
    return path


def messages(host):
    return " ".join(host.ml.notes()["message"])


def as_upload(path):
    """A file as Streamlit hands it to the app."""
    file = io.BytesIO(Path(path).read_bytes())
    file.name, file.size = Path(path).name, len(file.getvalue())
    return file
