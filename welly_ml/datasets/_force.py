"""The training wells of the FORCE 2020 lithology contest."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import PurePosixPath

import numpy as np
import pandas as pd

from welly_ml.core._names import require_well
from welly_ml.core._progress import Progress, part
from welly_ml.datasets._fetch import fetch, registry
from welly_ml.host._wells import Project, to_project, to_well
from welly_ml.io._log_table import read_log_table
from welly_ml.io._run import Source
from welly_ml.io._sheet import sheet_from_frame

# In the order of the contest's penalty matrix.
_CLASSES = {
    30000: "Sandstone",
    65030: "Sandstone/Shale",
    65000: "Shale",
    80000: "Marl",
    74000: "Dolomite",
    70000: "Limestone",
    70032: "Chalk",
    88000: "Halite",
    86000: "Anhydrite",
    99000: "Tuff",
    90000: "Coal",
    93000: "Basement",
}


def load_force(wells: Iterable[str] | None = None, *, progress: Progress | None = None) -> Project:
    """Load 98 Norwegian wells with lithology labels. They are downloaded once.

    The labels are in the curve ``FORCE_2020_LITHOFACIES_LITHOLOGY``.

    Parameters
    ----------
    wells
        Names such as ``"15/9-13"``. By default, all.
    progress
        Called with a message and the share done.

    Returns
    -------
    Project
        The wells, in metres.

    References
    ----------
    Bormann et al. (2020), doi:10.5281/zenodo.4351156. The labels are by Explocrowd.
    """
    files = {
        PurePosixPath(file).stem.replace("-", "/", 1).replace("_", " "): file
        for file in registry()
        if file.startswith("force2020/parquet/")
    }
    if wells is not None:
        files = {name: files[name] for name in (require_well(w, files) for w in wells)}
    paths = fetch(list(files.values()), part(progress, 0, 0.5))
    loaded = []
    for done, (name, path) in enumerate(zip(files, paths, strict=True)):
        part(progress, 0.5, 1)(f"Reading {name}", done / len(paths))
        frame = pd.read_parquet(path).drop(columns=["WELL", "dataset"])
        (run,) = read_log_table(sheet_from_frame(frame), Source(str(path), "m"))
        channels = tuple(channel for channel in run.channels if channel.count)
        loaded.append(to_well(replace(run, name=name, channels=channels)))
    return to_project(loaded)


def force_classes() -> dict[int, str]:
    """Give the names of the FORCE lithologies, for ``fit_facies(names=...)``.

    Returns
    -------
    dict[int, str]
        ``{code: name}``.
    """
    return dict(_CLASSES)


def force_penalty() -> pd.DataFrame:
    """Give the FORCE contest's cost of each mistake, for ``fit_facies(penalty=...)``.

    Returns
    -------
    pandas.DataFrame
        The cost of predicting the column's class where the row's is true.
    """
    (path,) = fetch(["force2020/official/penalty_matrix.npy"])
    names = list(_CLASSES.values())
    return pd.DataFrame(np.load(path, allow_pickle=False), index=names, columns=names)
