import os
import sys
import zipfile
from pathlib import Path

import pandas as pd
import pytest

import welly_ml
from tests.helpers import las_text, write
from welly_ml import WellyMLError, batch


def statuses(result):
    return {Path(row.input).name: row.status for row in result.table.itertuples()}


def predict(model, wells, output, **options):
    return batch.predict_facies(model, wells, output, report=False, **options)


@pytest.mark.filterwarnings("ignore::welly_ml.WellyMLWarning")
def test_the_outputs_are_those_of_a_project_in_memory(quick_model, wells, tmp_path, outputs):
    options = {"interval": "Upper Sand", "min_thickness": 0.5}
    result = predict(quick_model, wells, tmp_path / "a", tops=wells / "tops.csv", **options)
    project = welly_ml.read_project(wells, tops=wells / "tops.csv")
    expected = project.ml.predict_facies(welly_ml.load_model(quick_model), **options)
    expected.export(tmp_path / "b")
    predict(quick_model, project, tmp_path / "c", **options)
    assert len(outputs(tmp_path / "a")) == 32
    assert outputs(tmp_path / "a") == outputs(tmp_path / "b") == outputs(tmp_path / "c")
    pd.testing.assert_frame_equal(result.wells, expected.summary())


def test_every_input_is_listed_and_bad_ones_stop_nothing(quick_model, wells, tmp_path):
    text = (wells / "SIM-2.las").read_bytes()
    (wells / "SIM-2.las").write_bytes(text[: len(text) // 2 + 7])
    (wells / "noise.dlis").write_bytes(os.urandom(500))
    write(wells / "read me.pdf", "%PDF")
    write(wells / "other.las", las_text([(1, 2), (2, 3)], ("DEPT.M", "FOO.X"), well="=cmd"))
    result = predict(quick_model, wells, tmp_path / "out")
    found = statuses(result)
    assert set(found) == {path.name for path in wells.iterdir()} and len(result.wells) == 7
    assert [found[name] for name in ("SIM-2.las", "noise.dlis", "other.las")] == ["failed"] * 3
    assert found["read me.pdf"] == found["tops.csv"] == "skipped"
    assert any("cut short" in own for own in result.failures) and not list(
        (tmp_path / "out").glob("SIM-2*")
    )
    listed = (tmp_path / "out/results.csv").read_text()
    assert len(listed.splitlines()) == len(found) + 1 and ",'=cmd," in listed
    assert "none of the model's logs" in repr(result)


def test_a_rerun_does_only_what_is_missing_or_changed(quick_model, wells, tmp_path, outputs):
    out, tops = tmp_path / "out", wells / "tops.csv"

    def done(**options):
        result = predict(quick_model, wells, out, tops=tops, **options)
        return [name for name, status in statuses(result).items() if status == "done"]

    assert len(done()) == 8
    first = outputs(out)
    assert done() == []
    (out / "SIM-1_facies.codes.csv").unlink()
    write(out / "SIM-2_facies.csv", "spoiled")
    (wells / "SIM-3.las").write_bytes((wells / "SIM-3.las").read_bytes() + b"\n")
    tops.write_text(tops.read_text().replace("SIM-4,Seal", "SIM-4,Cap"))
    assert done() == [f"SIM-{number}.las" for number in (1, 3, 4)]
    assert (out / "SIM-2_facies.csv").read_text() == "spoiled"
    assert done(force=True) == ["SIM-2.las"] and outputs(out) == first
    assert len(done(min_thickness=1)) == 8
    (out / ".welly-ml/wells_facies.jsonl").write_text("{broken")
    assert len(done(min_thickness=1)) == 8


def test_a_well_is_written_whole_or_not_at_all(quick_model, wells, tmp_path, monkeypatch, outputs):
    out = tmp_path / "out"
    (out / "SIM-1_facies.las").mkdir(parents=True)
    assert statuses(predict(quick_model, wells, out))["SIM-1.las"] == "failed"
    assert [path.name for path in out.glob("SIM-1*")] == ["SIM-1_facies.las"]

    before, replace = outputs(out), Path.replace

    def full_disk(path, target):
        if path.name == "SIM-2_facies.las":
            raise OSError(28, "No space left on device")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", full_disk)
    result = predict(quick_model, wells / "SIM-2.las", out, min_thickness=3)
    assert "No space left" in result.failures[0] and outputs(out) == before


def test_an_output_that_cannot_be_written_is_said_at_once(quick_model, wells, tmp_path):
    with pytest.raises(WellyMLError, match="Cannot write to the folder"):
        predict(quick_model, wells, write(tmp_path / "file", "") / "out")


def test_files_of_one_well_are_merged_and_one_file_may_hold_several(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("raw.las", las_text([(1, 10), (2, 20)], well="NO 1/2-3 A"))
        archive.writestr(
            "cpi.las", las_text([(1, 0.1), (2, 0.2)], ("DEPT.M", "VSH.V/V"), well="1/2-3_A")
        )
    table = write(
        tmp_path / "t.csv", "well,depth (m),RHOB\n1/2-3 A,1,2.1\n1/2-3 A,2,2.2\nB,1,2.3\nB,2,2.4\n"
    )
    result = batch.convert([tmp_path / "a.zip", table], tmp_path / "out", formats="csv")
    assert result.wells["curves"].to_dict() == {"1/2-3 A": 3, "B": 1} and len(result.table) == 4
    assert welly_ml.read_project(tmp_path / "out").ml.unread() == {}


def test_inputs_are_never_written_over_and_outputs_are_never_read(wells):
    before = (wells / "SIM-1.las").read_bytes()
    assert "is one of the inputs" in batch.convert(wells / "SIM-1.las", wells).failures[0]
    assert (wells / "SIM-1.las").read_bytes() == before
    for output, format in ((wells / "out", "las"), (wells, "parquet")):
        source = wells if format == "las" else wells / "SIM*"
        runs = [batch.convert(source, output, formats=format) for _ in range(2)]
        assert statuses(runs[0]).keys() == statuses(runs[1]).keys()
        assert runs[1].table["status"].tolist().count("unchanged") == 8


def test_curves_with_repair_and_moduli(curve_model, wells, tmp_path):
    result = batch.predict_curve(
        curve_model, wells / "SIM-[12].las", tmp_path, repair=True, elastic=True, tie=True
    )
    one, two = (set(welly_ml.read_well(path).data) for path in result.files)
    assert {"DTS_ML_P90", "YOUNG_MOD_P10"} < two and one - two >= {"DTS_REPAIRED_FLAG"}


def test_bad_arguments(quick_model, curve_model, wells, tmp_path, monkeypatch):
    with pytest.raises(WellyMLError, match="needs a FaciesModel"):
        predict(curve_model, wells, tmp_path)
    with pytest.raises(WellyMLError, match="Did you mean 'depth_unit'"):
        predict(quick_model, wells, tmp_path, depth_units="m")
    with pytest.raises(WellyMLError, match="needs a column named well"):
        predict(
            quick_model,
            wells,
            tmp_path,
            picks=pd.DataFrame({"top": [1], "base": [2], "facies": "SS"}),
        )
    with pytest.raises(WellyMLError, match="not one XGBoost model"):
        batch.fit_facies(wells, recipe="auto")
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(WellyMLError, match=r"\.\[cluster\]"):
        predict(quick_model, wells, tmp_path, workers=2)
