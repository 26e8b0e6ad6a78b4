"""An unsupported bed must never come back from a file as pay."""

import numpy as np
import pytest
from striplog import Striplog
from welly import Project

from tests.helpers import make_striplog, make_well
from welly_ml import export_formats, read_well

pytestmark = pytest.mark.filterwarnings("ignore:No lexicon", "ignore:RMS needs")

WELL = make_well("A-1", np.arange(10.05, 20, 0.1), GR=np.arange(100.0))
REASONS = ["", "it lacks RHOB, NPHI and RT", "in casing", ""]


def doubted():
    facies = make_striplog((10, 12, "SSCHC"), (12, 15, "SSCHC"), (15, 16, "SS"), (16, 20, "MUDST"))
    for bed, reason in zip(facies, REASONS, strict=True):
        bed.data.update(supported=not reason, reason=reason)
    return facies


def check(striplog, reasons=REASONS):
    table = striplog.ml.table()
    assert table["facies"].tolist() == ["SSCHC", "SSCHC", "SS", "MUDST"]
    assert [reason.replace("_", " ") for reason in table["reason"]] == reasons
    whole = WELL.ml.zone_summary(striplog).iloc[-1]
    assert whole[["net", "pay", "unsupported"]].tolist() == pytest.approx([2, 2, 4], abs=0.06)


@pytest.mark.parametrize("format", export_formats().index)
def test_every_format_keeps_what_is_unsupported(tmp_path, format):
    project = Project([WELL])
    (path,) = project.ml.export(tmp_path, format, labels={"A-1": doubted()})
    without_reasons = ["unsupported" if reason else "" for reason in REASONS]
    if format in ("las", "rms"):
        (back,) = Project([read_well(path)]).ml.labels("FACIES").values()
    elif format == "petrel":
        back = WELL.ml.with_tops(path).data["tops"]
    else:
        back = project.ml.labels(path)["A-1"]
    check(back, without_reasons if format in ("las3", "petrel", "resinsight") else REASONS)


@pytest.mark.parametrize(
    ("format", "curve"), [("las", "ROCK"), ("csv", "ROCK_NAME"), ("parquet", "ROCK")]
)
def test_a_well_with_facies_keeps_it(tmp_path, format, curve):
    path = WELL.ml.with_facies(doubted(), "ROCK").ml.export(tmp_path / f"a.{format}")
    check(Project([read_well(path)]).ml.labels(curve)["A-1"])


def test_striplogs_own_reader_keeps_it(tmp_path):
    check(Striplog.from_csv(str(doubted().ml.export(tmp_path / "a.csv"))))


def test_a_spreadsheet_in_another_language_keeps_it(tmp_path):
    path = doubted().ml.export(tmp_path / "a.csv")
    path.write_text(path.read_text().replace("True", "WAHR").replace("False", "FALSCH"))
    check(Project([WELL]).ml.labels(path)["A-1"])
