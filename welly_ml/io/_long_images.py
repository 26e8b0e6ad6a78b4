"""Images in long format: a table with one row for each depth and sector."""

import re

import numpy as np
import pandas as pd

from welly_ml.core._errors import Note, listing
from welly_ml.core._mnemonics import known_log
from welly_ml.io._columns import RawColumn

_SECTOR_NAME = re.compile(r"(sector|bin|azimuth|azim?|angle|theta)([ _]?(no|number|deg))?", re.I)
_IMAGE_NAME = re.compile(r"im(a?ge?)", re.IGNORECASE)
_FEWEST_SECTORS = 4
_FEWEST_UNLABELLED_SECTORS = 16  # ten rows to a depth are more likely depths that were rounded
_MOSTLY = 0.9


def widen_images(
    depth: np.ndarray, columns: list[RawColumn], notes: list[Note]
) -> tuple[np.ndarray, list[RawColumn]]:
    """One row for each depth, with the columns that vary around the hole as arrays.

    `depth` is sorted, with the rows of each depth in the file's order. A table that is no image
    comes back as it is.
    """
    depths, first_rows, depth_of_row, counts = np.unique(
        depth, return_index=True, return_inverse=True, return_counts=True
    )
    if np.median(counts) < _FEWEST_SECTORS or len(depths) < 2:
        return depth, columns
    varying = [column for column in columns if _varies(column.values, first_rows[depth_of_row])]
    if not varying or any(c.values.ndim > 1 or c.values.dtype == object for c in varying):
        return depth, columns
    label = next((column for column in varying if _SECTOR_NAME.fullmatch(column.mnemonic)), None)
    pixels = [column for column in varying if column is not label]
    if label is not None:
        sectors = _labelled_sectors(label.values, depth_of_row)
    else:
        sectors = _sectors_by_order(pixels, first_rows, depth_of_row, counts)
    if sectors is None or not pixels:
        return depth, columns

    placed, width = sectors >= 0, sectors.max() + 1
    widened = []
    for column in columns:
        if any(column is image for image in pixels):
            values = np.full((len(depths), width), np.nan, np.float32)
            values[depth_of_row[placed], sectors[placed]] = column.values[placed]
            widened.append(column._replace(values=values))
        elif column is not label:
            widened.append(column._replace(values=column.values[first_rows]))
    order = "the order of the rows" if label is None else label.mnemonic
    names = listing(column.mnemonic for column in pixels)
    notes.append(Note("converted", f"{names}: read as an image of {width} sectors, by {order}."))
    if not placed.all():
        message = f"{np.sum(~placed)} rows fit no sector of the image {names}, and are left out."
        notes.append(Note("problem", message))
    return depths, widened


def _varies(values: np.ndarray, first_row_of_depth: np.ndarray) -> bool:
    first = values[first_row_of_depth]
    return bool(np.any((values != first) & (pd.notna(values) | pd.notna(first))))


def _labelled_sectors(labels: np.ndarray, depth_of_row: np.ndarray) -> np.ndarray | None:
    """Each row's sector by its number or azimuth, or None if those do not recur at each depth."""
    sectors, distinct = pd.factorize(labels, sort=True)
    cells = len(distinct) * (depth_of_row[-1] + 1)
    recur = len(labels) >= cells / 2 and len(distinct) >= _FEWEST_SECTORS
    repeated = pd.Index(depth_of_row * (len(distinct) + 1) + sectors).duplicated()
    return np.where(repeated, -1, sectors) if recur and repeated.mean() < 1 - _MOSTLY else None


def _sectors_by_order(
    pixels: list[RawColumn], first_rows: np.ndarray, depth_of_row: np.ndarray, counts: np.ndarray
) -> np.ndarray | None:
    """Each row's place among those of its depth, or -1 at a depth with too few or too many."""
    width = np.bincount(counts).argmax()
    named_as_images = all(_IMAGE_NAME.search(column.mnemonic) for column in pixels)
    are_logs = any(known_log(column.mnemonic) for column in pixels)
    could_be_images = width >= _FEWEST_UNLABELLED_SECTORS and len(pixels) <= 2 and not are_logs
    if np.mean(counts == width) < _MOSTLY or not (named_as_images or could_be_images):
        return None
    places = np.arange(len(depth_of_row)) - first_rows[depth_of_row]
    return np.where(counts[depth_of_row] == width, places, -1)
