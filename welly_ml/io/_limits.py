"""Limits far above real use, so that a wrong or hostile file is refused at once."""

import zipfile

from welly_ml.core._errors import WellyMLError

_GB = 1024**3
MOST_FILE_GB, MOST_ZIP_GB = 2, 20
MOST_MEMBERS = 20_000
MOST_COLUMNS = 10_000
MOST_CELLS = 250_000_000
_MOST_PACKING = 300  # logs of little but nulls pack about 100 times


def check_size(size: int) -> None:
    if size > MOST_FILE_GB * _GB:
        raise WellyMLError(
            f"it is {size / _GB:.1f} GB, and the limit is {MOST_FILE_GB} GB. Split it."
        )


def is_within_limit(rows: int, columns: int) -> bool:
    return rows * columns <= MOST_CELLS


def check_shape(rows: int, columns: int) -> None:
    if columns > MOST_COLUMNS:
        raise WellyMLError(f"it has {columns:,} columns, and the limit is {MOST_COLUMNS:,}.")
    if not is_within_limit(rows, columns):
        raise WellyMLError(f"it has {rows * columns:,} cells, and the limit is {MOST_CELLS:,}.")


def check_zip(archive: zipfile.ZipFile) -> None:
    members = archive.infolist()
    size, packed = sum(m.file_size for m in members), sum(m.compress_size for m in members)
    if len(members) > MOST_MEMBERS:
        raise WellyMLError(f"it holds {len(members):,} files, and the limit is {MOST_MEMBERS:,}.")
    if size > MOST_ZIP_GB * _GB or size > max(0.1 * _GB, _MOST_PACKING * packed):
        raise WellyMLError(
            f"it unpacks to {size / _GB:.1f} GB, and the limit is {MOST_ZIP_GB} GB or "
            f"{_MOST_PACKING} times its own size."
        )
