import json
from pathlib import Path

import pandas as pd
import pytest

import welly_ml
from tests.helpers import las_text, write


def test_python_and_the_porosity_command_give_the_same_net(run, data):
    path = data / "costa/HW-5.las"
    assert "PHIE >= 0.1" in run("porosity", path, "-o", "out").out
    written = pd.read_csv("out/summary.csv").iloc[-1]
    assert written["net"] == welly_ml.read_well(path).ml.zone_summary().iloc[-1]["net"] == 66
    assert "PHI_DN >= 0.1" in run("porosity", path, "-o", "new", "--net-porosity", "PHI_DN").out


def test_interpret_gives_what_python_does_and_takes_its_parameters_back(run, wells, field):
    arguments = ["interpret", wells / "SIM-4.las", "--tops", wells / "tops.csv", "-o", "out"]
    first = run(*arguments, "--plot", "svg", "--scale", 1000)
    assert first.status == 0 and "P10 to P90 are in brackets" in first.out
    expected = field[3].ml.interpret().ml.zone_summary()
    written = pd.read_csv("out/summary.csv", index_col="zone")
    assert written["pay_p90"].tolist() == pytest.approx(expected["pay_p90"].tolist(), abs=0.2)
    assert "Scale 1:1000" in Path("out/SIM-4_cpi.svg").read_text()
    assert "SW_INT" in welly_ml.read_well("out/SIM-4_cpi.las").data
    assert "SSCHC" in Path("out/SIM-4_facies.csv").read_text()

    table = pd.read_csv("out/parameters.csv").assign(rw=50.0)
    table.to_csv("out/parameters.csv", index=False)
    assert "has been edited" in run(*arguments).err
    second = run(*arguments, "--parameters", "out/parameters.csv", "--json")
    assert "SIM-4_cpi.svg is from an earlier run" in second.err and "earlier" not in first.err
    again = json.loads(second.out)
    assert again["summary"][-1]["pay"] == 0 < written["pay"].iloc[-1]
    assert (pd.read_csv("out/parameters.csv")["rw"] == 50).all()


def test_a_well_that_cannot_be_interpreted_stops_no_other(run, wells, tmp_path):
    write(tmp_path / "bare.las", las_text([(1, 8.5), (2, 8.6)], ("DEPT.M", "CALI.IN"), "BARE"))
    write(tmp_path / "gr.las", las_text([(depth, depth) for depth in range(1, 140)], well="GR"))
    result = run("interpret", wells / "SIM-4.las", "bare.las", "gr.las", "-o", "out")
    assert result.status == 3 and "BARE has none of GR" in result.err
    assert set(pd.read_csv("out/summary.csv")["well"]) == {"SIM-4"}
    assert run("interpret", "gr.las", "-o", "alone").status == 0
    assert "VSH_INT" in welly_ml.read_well("alone/GR_cpi.las").data


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--plot", "jpg"], "pdf, svg or png"),
        (["--scale", 200], "without --plot"),
        (["--picks", "p.csv"], "needs a --model"),
    ],
)
def test_options_that_cannot_work_are_refused(run, wells, options, message):
    result = run("interpret", wells, "-o", "out", *options)
    assert result.status == 2 and message in result.err


def test_predicted_facies_are_drawn_to_scale(run, wells, model_file):
    options = ["-o", "out", "--no-report", "--plot", "pdf", "--scale", 2000]
    assert run("facies", "predict", model_file, wells / "SIM-1.las", *options).status == 0
    assert Path("out/SIM-1_facies.pdf").read_bytes().startswith(b"%PDF")


def test_a_cpi_model_is_trained_tested_and_used(run, wells):
    training = [wells / "SIM-1.las", wells / "SIM-2.las"]
    trained = run("cpi", "train", *training, "-o", "m.model", "--parameters", "found.csv", "--json")
    assert set(pd.read_csv("found.csv")["well"]) == {"SIM-1", "SIM-2"}
    scores = json.loads(run("cpi", "evaluate", *training, "--json").out)
    assert scores == json.loads(trained.out)["scores"]
    unseen = run("cpi", "evaluate", wells / "SIM-3.las", "--model", "m.model", "--json")
    assert json.loads(unseen.out)["accuracy"] > 0.7

    well, model = welly_ml.read_well(wells / "SIM-4.las"), welly_ml.load_model("m.model")
    top = round(well.data["GR"].start) + 20
    Path("picks.csv").write_text(f"well,top,base,facies\nSIM-4,{top},{top + 1},MUDST\n")
    options = ["--model", "m.model", "--picks", "picks.csv", "--json"]
    result = json.loads(run("interpret", wells / "SIM-4.las", "-o", "out", *options).out)
    expected = well.ml.interpret(model, picks="picks.csv").ml.zone_summary().iloc[-1]
    assert result["summary"][-1]["pay_p10"] == expected["pay_p10"] > 0
