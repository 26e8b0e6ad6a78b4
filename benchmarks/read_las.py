"""Reading LAS: `read_well` and `read_project` beside lasio and las-rs, on the real files.

WELLY_ML_DATA=... python benchmarks/read_las.py
"""

import logging
import os
import re
import tempfile
import time
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import las_rs
import lasio
import numpy as np

import welly_ml

FOLDERS = ("volve", "norne", "q204", "capelle", "costa", "images")
SIZES = {"Over 1 MB": (1e6, np.inf), "0.1 to 1 MB": (1e5, 1e6), "Under 0.1 MB": (0, 1e5)}
FILES_IN_FOLDER = 200
ROUNDS = 3


def times_as_fast(baseline: Callable[[], object], *readers: Callable[[], object]) -> np.ndarray:
    """By the least CPU time of each, taken in turns so that all meet the same load."""
    seconds = np.full(1 + len(readers), np.inf)
    for _ in range(ROUNDS):
        for position, read in enumerate((baseline, *readers)):
            start = time.process_time()
            read()
            seconds[position] = min(seconds[position], time.process_time() - start)
    return np.asarray(seconds[0] / seconds[1:])


def compare_on_file(path: Path) -> np.ndarray:
    readers = (lasio.read, partial(welly_ml.read_well, depth_unit="m"), las_rs.read)
    return times_as_fast(*(partial(read, str(path)) for read in readers))


def compare_on_folder(samples: Sequence[Path]) -> np.ndarray:
    """The small files over and over, each copy under a well name of its own."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [str(Path(folder, f"{number}.las")) for number in range(FILES_IN_FOLDER)]
        for number, path in enumerate(paths):
            content = samples[number % len(samples)].read_bytes()
            named = re.sub(rb"(?m)^ *(WELL|WBN|UWI) *\..*:", rb"\1. W-%d :" % number, content)
            Path(path).write_bytes(named)
        read_project = partial(welly_ml.read_project, folder, depth_unit="m")
        assert len(read_project()) == FILES_IN_FOLDER
        return times_as_fast(
            lambda: [lasio.read(path) for path in paths],
            read_project,
            lambda: [las_rs.read(path) for path in paths],
        )


def main() -> None:
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore")
    data = Path(os.environ["WELLY_ML_DATA"])
    files = [path for folder in FOLDERS for path in sorted((data / folder).rglob("*.[lL][aA][sS]"))]
    print("| Files | Number | welly_ml, median | Least | las-rs, median |\n" + "|---" * 5 + "|")
    for label, (least, most) in SIZES.items():
        chosen = [path for path in files if least <= path.stat().st_size < most]
        ours, rust = np.transpose([compare_on_file(path) for path in chosen])
        print(
            f"| {label} | {len(chosen)} | {np.median(ours):.1f} | {ours.min():.1f} "
            f"| {np.median(rust):.1f} |"
        )
    ours, rust = compare_on_folder(chosen)
    print(f"| A folder of the smallest | {FILES_IN_FOLDER} | {ours:.1f} | | {rust:.1f} |")


if __name__ == "__main__":
    main()
