"""Whatever is done to a file, reading it gives a result or a WellyMLError that was foreseen."""

import json
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.helpers import las_text
from tests.io.test_formats import LOG_SET
from tests.io.test_rms import RMS
from welly_ml import WellyMLError
from welly_ml.host._wells import to_well
from welly_ml.io._merge import merge_runs
from welly_ml.io._read import _read_content
from welly_ml.io._run import Source

CURVES = ["DEPT.M", "GR.API", "ZONE."]
SAMPLES = {
    "plain.las": las_text(["1 2.5 3", "2 -999.25 4", "3 7 5"], CURVES, header="STOP.M 3 :\n"),
    "wrapped.las": las_text(["1\n2.5 a", "2\n3.5 b"], CURVES, version="1.2", wrap="YES"),
    "sets.las": "~Version\nVERS. 3.0 :\nDLM. COMMA :\n~Well\nWELL. A :\n~Log_Definition\nTVD.M :\n"
    'MD.M : {F}\nX. :\n~Log_Data | Log_Definition\n1,2,"a, b"\n2,3,c\n~Tops_Definition\nTOPT.M :\n'
    "TOPN. :\n~Tops_Data | Tops_Definition\n2,Sand\n",
    "a.rmswell": RMS,
    "a.json": json.dumps([LOG_SET]),
}
PIECES = [
    *'\n\t ,;:.|~#"-0[]{}\r\x00\x0c\xb2\u2028',
    *(
        "",
        "~A\n",
        "~C\n",
        "1e999",
        "nan",
        "null",
        "9" * 400,
        "TVD",
        "FT",
        "10:00",
        "_Data",
        "[[1]]",
    ),
]
EDITS = st.lists(
    st.tuples(st.integers(0, 999), st.integers(0, 12), st.sampled_from(PIECES)),
    min_size=1,
    max_size=4,
)


def read_damaged(name, edits):
    text = SAMPLES[name]
    for place, length, piece in edits:
        start = len(text) * place // 1000
        text = text[:start] + piece + text[start + length :]
    # Below the catch-all of `read_found`, which would hide a fault of ours.
    with suppress(WellyMLError):
        to_well(merge_runs(_read_content(text.encode(), Source(name, "m"), True)))


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", SAMPLES)
@settings(max_examples=120, derandomize=True, deadline=None)
@given(edits=EDITS)
def test_no_other_exception_escapes(name, edits):
    read_damaged(name, edits)
