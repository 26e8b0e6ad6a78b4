"""Download all of the public data that the tests and benchmarks use, about 200 MB.

python run.py test-data DIR
"""

import csv
import sys
from pathlib import Path

from welly_ml import WellyMLError
from welly_ml.datasets import _fetch

# Those that the package's own registry lacks.
LISTING = Path(__file__).parent / "files/public_data.csv"


def entries():
    with LISTING.open(encoding="utf-8") as file:
        return _fetch.registry() | {row["file"]: row for row in csv.DictReader(file)}


def fetch_all(folder):
    """Returns the reason for each failure. Files that are already there are only checked."""
    failures = []
    for entry in entries().values():
        try:
            _fetch.download(entry, folder)
        except WellyMLError as error:
            failures.append(str(error))
    return failures


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    target = Path(sys.argv[1]).expanduser().resolve()
    print(f"Each file keeps its publisher's terms; {LISTING} and the registry name the sources.")
    if failed := fetch_all(target):
        sys.exit("\n".join([*failed[:10], f"{len(failed)} files failed. Run this again to retry."]))
    print(f"Done. Set WELLY_ML_DATA={target}")
