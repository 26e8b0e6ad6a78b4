"""Telling missing values from real ones, whether or not the file says which they are."""

import re

import numpy as np

NULL_WORD = re.compile(
    r"|[-+]?(nan|inf|infinity|1\.#[a-z]+\d*)|\(?null\)?|none|n/?a|n\.a\.|#n/a|#[a-z/0]+[!?]"
    r"|err|nd|no ?data|missing|-+|\*+|\.|\u2013|\u2014",
    re.IGNORECASE,
)
_SENTINELS = (-999.25, -999.0, -999.99, -999.9, -9999.0, -9999.25, -9999.99, -99999.0, -999999.0)


def null_mask(values: np.ndarray, declared: float | None = None) -> np.ndarray:
    """True where a number stands for a missing value."""
    mask = np.abs(values) >= 1e30
    if declared is not None:
        mask |= values == declared
    low = np.flatnonzero((values < -998) & ~mask)
    # The tolerance covers nulls that have been through single precision.
    mask[low] |= np.isclose(values[low, None], _SENTINELS, rtol=1e-7, atol=0).any(axis=1)
    return mask


def stray_nulls(values: np.ndarray) -> np.ndarray:
    """True where a known log holds a null that lost its sign, or that resampling has smeared."""
    return (values < -900) | (values == 999.25) | (values == 9999.25)


def looks_like_codes(numbers: np.ndarray, words: np.ndarray) -> bool:
    """Whole numbers among words that repeat, such as 1, 2 and 2a, are all names of classes."""
    if len(words) == 0 or np.any(np.mod(numbers[np.isfinite(numbers)], 1)):
        return False
    return len(np.unique(numbers)) <= 50 and np.unique(words, return_counts=True)[1].max() >= 3
