"""The quick way through a LAS data section: text to cells, with no Python object for each."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pyarrow as pa

_BLOCK = 2**18  # characters; the arrays made from a block stay in the processor's cache
_SPACE, _LINE_END = ord(" "), ord("\n")
_BLANKS = bytes(range(_SPACE + 1))


class Tokens(NamedTuple):
    """All that stands between blanks, and how many such cells each line that is not empty has."""

    cells: pa.ChunkedArray
    line_widths: np.ndarray


def split_at_blanks(text: str) -> Tokens:
    blocks = [_split_block(block) for block in _blocks(text)]
    widths = np.concatenate([np.empty(0, int), *(widths for _, widths in blocks)])
    return Tokens(pa.chunked_array([cells for cells, _ in blocks], pa.string()), widths)


def count_cells(text: str) -> int:
    """How many cells `split_at_blanks` would give, in little memory."""
    return sum(len(_cell_edges(block)) // 2 for block in _blocks(text))


def _blocks(text: str) -> Iterator[bytes]:
    """Whole lines, with a line end before the first and after the last."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _BLOCK) % (len(text) + 1)
        yield f"\n{text[start:end]}\n".encode(errors="replace")
        start = end


def _cell_edges(block: bytes) -> np.ndarray:
    """The positions before the start and before the end of each cell, in turn."""
    filled = np.frombuffer(block, np.uint8) > _SPACE
    return np.flatnonzero(filled[1:] != filled[:-1])


def _split_block(block: bytes) -> tuple[pa.Array, np.ndarray]:
    edges = _cell_edges(block)
    starts, ends = edges[::2], edges[1::2]
    offsets = np.zeros(len(starts) + 1, np.int32)
    np.cumsum(ends - starts, out=offsets[1:])
    cells = pa.StringArray.from_buffers(
        len(starts), pa.py_buffer(offsets), pa.py_buffer(block.translate(None, _BLANKS))
    )
    line_ends = np.flatnonzero(np.frombuffer(block, np.uint8) == _LINE_END)
    widths = np.diff(np.searchsorted(starts, line_ends))
    return cells, widths[widths > 0]
