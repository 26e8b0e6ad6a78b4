"""A column as a file holds it."""

from typing import NamedTuple

import numpy as np


class RawColumn(NamedTuple):
    """Values with more than one axis are an array channel, which becomes an image."""

    mnemonic: str
    unit: str
    description: str
    values: np.ndarray
