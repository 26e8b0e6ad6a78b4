"""No command destroys a file: not an input, not one that is edited, not one that is not ours."""

import shutil

import filelock
import pytest

import welly_ml
from tests.helpers import las_text, write
from welly_ml import WellyMLError
from welly_ml.batch import _outputs

TOPS = "well,zone,top\nKite,Ash,1\nTern,Ash,2\n"


def las(path, well="Kite", curve="GR.API"):
    return write(path, las_text([(1, 0.3), (2, 0.4), (3, 0.5)], ("DEPT.M", curve), well))


@pytest.fixture(scope="module")
def models(field, tmp_path_factory):
    folder = tmp_path_factory.mktemp("models")
    return [
        field.ml.fit_facies(recipe="initial", logs=logs, blind=False).save(folder / logs[0])
        for logs in (["GR"], ["RHOB"])
    ]


@pytest.mark.parametrize("flags", [[], ["--force"]])
def test_an_input_in_the_output_folder_is_read_and_kept(run, tmp_path, flags):
    las(tmp_path / "raw/run.las")
    cpi = [las(tmp_path / f"cpi/{name}.las", name, "PHIE.v/v") for name in ("Kite", "Tern")]
    before = [path.read_bytes() for path in cpi]
    done = run("convert", "raw", "cpi", "-o", "cpi", *flags)
    assert done.status != 0 and "Tern" in done.out + done.err
    assert [path.read_bytes() for path in cpi] == before


def test_the_tops_that_were_given_are_kept(run, tmp_path):
    las(tmp_path / "a.las")
    tops = write(tmp_path / "tops.csv", TOPS)
    done = run("convert", "a.las", "--tops", "tops.csv", "-o", ".", "--format", "csv", "--force")
    assert "tops are not written" in " ".join(done.err.split())
    assert tops.read_text() == TOPS and (tmp_path / "Kite.csv").exists()


def test_a_forgotten_model_name_costs_no_well(run, tmp_path, wells):
    first, *others = sorted(shutil.copytree(wells, tmp_path / "w").glob("*.las"))
    before = first.read_bytes()
    done = run("facies", "train", "-o", first, *others)
    assert done.status == 1 and first.read_bytes() == before


def test_a_file_that_is_not_ours_needs_force(run, tmp_path):
    las(tmp_path / "a.las")
    theirs = las(tmp_path / "out/Kite.las", curve="PHIE.v/v")
    assert run("convert", "a.las", "-o", "out").status == 1 and "PHIE" in theirs.read_text()
    assert run("convert", "a.las", "-o", "out", "--force").status == 0
    assert "PHIE" not in theirs.read_text()


def test_our_own_output_is_replaced_until_it_is_edited(run, tmp_path):
    output = tmp_path / "out/Kite.las"
    for curve in ("NPHI", "VSH"):
        las(tmp_path / "a.las", curve=f"{curve}.v/v")
        assert run("convert", "a.las", "-o", "out").status == 0 and curve in output.read_text()
    edited = output.read_bytes().replace(b"0.4", b"0.9")
    output.write_bytes(edited)
    assert run("convert", "a.las", "-o", "out").status == 1 and output.read_bytes() == edited


def test_one_run_at_a_time_uses_a_folder(run, tmp_path):
    las(tmp_path / "a.las")
    (tmp_path / "out/.welly-ml").mkdir(parents=True)
    with filelock.FileLock(tmp_path / "out/.welly-ml/lock"):
        done = run("convert", "a.las", "-o", "out")
    assert done.status == 1 and "Another run is using" in done.err
    assert run("convert", "a.las", "-o", "out").status == 0


def test_an_interrupted_run_leaves_no_stale_report(run, tmp_path, wells, models, monkeypatch):
    def predict(model):
        return run("facies", "predict", model, wells / "SIM-4.las", "-o", "out")

    def fill_the_disk(*arguments):
        raise WellyMLError("No space left on device.")

    report = tmp_path / "out/report.html"
    predict(models[0])
    first = report.read_bytes()
    with monkeypatch.context() as patch:
        patch.setattr(_outputs, "write_report", fill_the_disk)
        assert predict(models[1]).status == 1
    assert not report.exists()
    assert predict(models[1]).status == 0 and report.read_bytes() != first


def test_leftovers_are_named_and_picks_are_kept(run, tmp_path, wells, models):
    arguments = ("facies", "predict", models[0], wells / "SIM-4.las", "-o", "out")
    run(*arguments)
    picks = tmp_path / "out/SIM-4_facies.csv"
    before = picks.read_bytes()
    assert run(*arguments, "--picks", picks, "--force").status == 1
    assert picks.read_bytes() == before
    assert picks.name in run(*arguments, "--format", "las").err


def test_python_replaces_a_file_of_the_same_kind_that_is_no_input(tmp_path, field, models):
    source = field[3].ml.export(tmp_path / "made.las").rename(tmp_path / "a.las")
    other = las(tmp_path / "b.las")
    well = welly_ml.read_well(source)
    model = welly_ml.load_model(models[0])
    for write_to in (well.ml.export, well.ml.predict_facies(model).ml.export, model.save):
        with pytest.raises(WellyMLError, match=r"inputs|read from"):
            write_to(source)
    with pytest.raises(WellyMLError, match="is not a model"):
        model.save(other)
    assert "RHOB" in well.ml.export(other).read_text()


def test_an_input_is_known_by_any_path(tmp_path):
    source = las(tmp_path / "a.las")
    (tmp_path / "link.las").hardlink_to(source)
    with pytest.raises(WellyMLError, match="read from"):
        welly_ml.read_well(source).ml.export(tmp_path / "link.las")
