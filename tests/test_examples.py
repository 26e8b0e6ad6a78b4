"""The examples and the code in the README and docs run as written."""

import re
import runpy
import sys
from pathlib import Path

import lasio
import nbformat
import pytest

from tools.pages import PAGES, ROOT, run_page, shown_output

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::welly_ml.WellyMLWarning")]


def example(name, folder, monkeypatch):
    monkeypatch.setattr(sys, "argv", [name, str(folder)])
    return runpy.run_path(str(ROOT / "examples" / name))


def test_volve_facies(data, tmp_path, monkeypatch):
    result = example("volve_facies.py", tmp_path, monkeypatch)
    assert result["comparison"].agreement > 0.55
    assert lasio.read(tmp_path / "19_SR_facies.las").well.WELL.value == "15/9-19 SR"


def test_volve_cpi(data, tmp_path, monkeypatch):
    result = example("volve_cpi.py", tmp_path, monkeypatch)
    pay = result["summary"]["pay"]
    assert pay["Whole well"] == pytest.approx(
        result["by_interpreter"]["pay"]["Whole well"], rel=0.3
    )
    assert (tmp_path / "19_SR.pdf").read_bytes().startswith(b"%PDF")


def test_the_readme(field, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    field[:3].ml.export("field")
    field[3].ml.export("new_well.las")
    names, _ = run_page(ROOT / "README.md")
    assert names["model"].scores.accuracy > 0.85 and Path("facies.las").exists()


def first_words(output):
    """Numbers differ a little between machines, and the rows that follow may differ with them."""
    return re.findall(r"[^\W\d]+", output.partition("\n")[0])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_page_runs_alone_and_shows_what_it_prints(page, tmp_path, monkeypatch):
    """If only the output differs, run ``python -m tools.figures PAGE``."""
    monkeypatch.chdir(tmp_path)
    _, printed = run_page(page)
    assert list(map(first_words, printed)) == list(map(first_words, shown_output(page)))


def test_volve_shear(data, tmp_path, monkeypatch):
    example("volve_shear.py", tmp_path, monkeypatch)
    assert 1.6 < lasio.read(tmp_path / "F-15_C_shear.las").df()["VPVS"].median() < 2.1


def test_volve_porosity(data, tmp_path, monkeypatch):
    errors = example("volve_porosity.py", tmp_path, monkeypatch)["model"].scores.porosity["rmse"]
    assert errors["clusters"] < 0.05 < errors["raw NPHI"]


def test_simulated_images(tmp_path, monkeypatch):
    well = example("simulated_images.py", tmp_path, monkeypatch)["new"]
    found, true = (well.ml.net_pay(curve)["net_to_gross"] for curve in ("PAY_ML", "PAY_TRUE"))
    assert found == pytest.approx(true, abs=0.1)


def test_the_notebook(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    notebook, names = nbformat.read(ROOT / "examples/facies.ipynb", as_version=4), {}
    nbformat.validate(notebook)
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        exec(cell.source, names)
    assert names["comparison"].agreement > 0.75 and Path("SIM-3_facies.las").exists()
    assert Path("SIM-3.pdf").exists()


def test_no_example_is_left_untested():
    tests = Path(__file__).read_text("utf-8")
    assert all(path.name in tests for path in (ROOT / "examples").glob("*.*"))
