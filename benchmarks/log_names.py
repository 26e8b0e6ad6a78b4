"""The standard logs that are recognised in each public log file: python benchmarks/log_names.py

It prints a line for each well of each file, so that two versions can be compared with diff.
"""

import os
import warnings
from pathlib import Path

import welly_ml

STANDARD = ["GR", "SP", "RHOB", "NPHI", "PEF", "DT", "DTS", "RT", "RM", "RS", "CALI"]
SUFFIXES = {".las", ".dlis", ".lis", ".json", ".csv", ".parquet"}


def main() -> None:
    warnings.simplefilter("ignore")
    root = Path(os.environ["WELLY_ML_DATA"])
    wells = logs = 0
    for path in sorted(path for path in root.rglob("*") if path.suffix.lower() in SUFFIXES):
        for well in welly_ml.read_project(path, depth_unit="m", allow_empty=True):
            mapping = well.ml.mapping()
            found = mapping[mapping["column"].isin(STANDARD) & (mapping["samples"] > 0)]
            print(path.relative_to(root), *(found["column"] + "=" + found["curve"]))
            wells, logs = wells + 1, logs + len(found)
    print(f"{logs} standard logs in {wells} wells")


if __name__ == "__main__":
    main()
