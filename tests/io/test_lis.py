import struct

import numpy as np
from numpy.testing import assert_array_equal

from welly_ml import read_well

FILE_HEADER, SPECIFICATION, DATA, INTEGER = 128, 64, 0, 73


def record(record_type, body):
    return struct.pack(">HHBB", len(body) + 6, 0, record_type, 0) + body


def lis_bytes(channels, rows):
    """`channels` are a name, a unit, the samples in a frame and the numbers in a sample."""
    blocks = [
        struct.pack(
            ">4s14x4s6xH3xBB5x", name.ljust(4), unit.ljust(4), 4 * rate * width, rate, INTEGER
        )
        for name, unit, rate, width in channels
    ]
    logged_down, end_of_entries = bytes([4, 1, 66, 255]), bytes([0, 1, 66, 0])
    return (
        record(FILE_HEADER, b" " * 56)
        + record(SPECIFICATION, logged_down + end_of_entries + b"".join(blocks))
        + record(DATA, np.array(rows, ">i4").tobytes())
    )


def test_arrays_become_images_at_their_rate_of_sampling(tmp_path, caplog):
    channels = [(b"DEPT", b"M", 1, 1), (b"GR", b"GAPI", 1, 1), (b"GR", b"GAPI", 1, 1)]
    channels += [(b"SLOW", b"", 1, 3), (b"FAST", b"", 2, 2)]
    rows = [[10, 44, 45, 1, 2, 3, 1, 2, 3, 4], [12, 47, 48, 4, 5, 6, 5, 6, 7, 8]]
    (tmp_path / "a.lis").write_bytes(lis_bytes(channels, rows))
    well = read_well(tmp_path / "a.lis")
    assert well.data["GR"].df["GR"].to_dict() == {10: 44, 12: 47} and not caplog.records
    assert_array_equal(well.ml.image("SLOW").values, [[1, 2, 3], [4, 5, 6]])
    fast = well.ml.image("FAST")
    assert_array_equal(fast.depth, [10, 11, 12])
    assert_array_equal(fast.values, [[3, 4], [5, 6], [7, 8]])
