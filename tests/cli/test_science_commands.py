import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import welly_ml
from tests.helpers import write
from welly_ml.datasets import simulate_plugs


def test_curve_train_predict_and_evaluate(run, wells):
    trained = run(
        "curve",
        "train",
        wells,
        "-o",
        "m",
        "--target",
        "DTS",
        "--logs",
        "DT,GR",
        "--no-blind",
        "--folds",
        2,
    )
    assert trained.status == 0 and "target: DTS us/ft" in trained.out
    result = json.loads(run("curve", "predict", "m", wells, "-o", "out", "--elastic", "--json").out)
    assert len(result["wells"]) == 4 and "VPVS_P90" in welly_ml.read_well("out/SIM-2_DTS.las").data
    refused = run("curve", "evaluate", wells, "--model", "m")
    assert refused.status == 1 and "none is blind" in refused.err
    assert "holds a curve model" in run("facies", "predict", "m", wells, "-o", "out").err


def test_curve_evaluate(run, wells):
    options = "--target PHIE --logs RHOB --folds 2 --report r.html --json"
    result = json.loads(run("curve", "evaluate", wells, *options.split()).out)
    assert result["r2"] > 0.7 and 0.5 < result["coverage"] < 1 and Path("r.html").exists()


def test_nothing_written_is_a_failure(run, wells, model_file):
    result = run("facies", "predict", model_file, wells, "-o", "out", "--interval", "1:2")
    assert result.status == 1 and result.out.count("failed") == 5


def test_cluster_then_predict(run, wells):
    assert (
        run("facies", "cluster", wells, "-o", "m", "--clusters", 3, "--name", "E1=sand").status == 0
    )
    assert run("facies", "predict", "m", wells / "SIM-4.las", "-o", "out").status == 0
    assert ",sand," in Path("out/SIM-4_facies.csv").read_text()


def test_resolution_and_the_search_for_the_shoulder_factor(run, wells):
    assert "usual_span" in run("resolution", wells, "--curve", "GR", "-o", "spans.csv").out
    spans = pd.read_csv("spans.csv", index_col="well")["span"]
    well = welly_ml.read_project(wells).ml.well("SIM-1")
    assert spans["SIM-1"] == well.ml.resolution("GR")["span"].iloc[0]
    options = "--curve", "GR", "--method", "dempster_shafer", "--shoulder", "search"
    assert "as the best of 2 to 7" in run("sharpen", wells, "-o", "out", *options).out


def test_sharpen(run, wells):
    result = run("sharpen", wells, "-o", "out", "--curve", "GR", "--curve", "DTS", "--thin-beds")
    assert result.status == 3 and "SIM-2 has no numbers for 'DTS'" in result.err
    assert {"GR_SHARP", "DTS_SHARP"} < set(welly_ml.read_well("out/SIM-1_sharp.las").data)
    assert "DTS_TRUE" in Path("out/SIM-1_thin_beds.csv").read_text()


def test_porosity(run, wells, field):
    assert (
        "Whole well"
        in run("porosity", wells, "-o", "plain", "--constant", "matrix_density=2.68").out
    )
    core = welly_ml.save_table(simulate_plugs(field[0]), "core.csv")
    options = [
        "--core",
        f"SIM-1={core}",
        "--method",
        "kmeans",
        "--tops",
        wells / "tops.csv",
        "--json",
    ]
    result = json.loads(run("porosity", wells, "-o", "out", *options).out)
    assert result["scores"]["porosity"]["clusters"]["rmse"] < 0.03 and len(result["summary"]) == 20
    assert (
        run("porosity", wells / "SIM-4.las", "-o", "new", "--model", "out/porosity.model").status
        == 0
    )
    assert (
        Path("new/SIM-4_porosity.las").exists()
        and "K_FZ_HIGH" in welly_ml.read_well("new/SIM-4_porosity.las").data
    )


@pytest.fixture
def image_files(imaged, run):
    for name in ("RES", "AMP", "TT"):
        imaged.ml.export("in", "parquet", image=name)
    return "in"


def test_image_list_process_and_breakouts(run, image_files):
    assert len(json.loads(run("image", "list", image_files, "--json").out)["images"]) == 6
    result = run("image", "process", image_files, "-o", "out", "--image", "AMP")
    picture = welly_ml.images.read_picture("out/IMG-1_AMP_PROC.png")
    assert "6 pads removed" in result.out and picture.values.shape == (800, 48)
    found = json.loads(run("image", "breakouts", image_files, "-o", "out", "--json").out)[
        "breakouts"
    ]
    assert [row["azimuth"] for row in found] == pytest.approx([40, 40], abs=4)


@pytest.mark.slow
def test_image_pay_train_and_predict(run, imaged, image_files):
    core = imaged[0].ml.image("UV")
    Image.fromarray(np.nan_to_num(core.values).astype(np.uint8)).save("uv.png")
    write(Path("photos.csv"), f"file,top,base\nuv.png,{core.depth[0]},{core.depth[-1]}\n")
    result = run("image", "pay", "in/IMG-1_RES.parquet", "--photos", "photos.csv", "-o", "pay")
    assert result.status == 0 and "matched to RES" in result.out
    assert (
        run("image", "train", "pay", "-o", "m", "--pay", "PAY", "--epochs", 1, "--no-blind").status
        == 0
    )
    assert run("image", "predict", "m", "in/IMG-2_RES.parquet", "-o", "out").status == 0
    net = welly_ml.read_well("out/IMG-2_PAY.las").ml.net_pay()["net_to_gross"]
    assert net == pytest.approx(imaged[1].ml.net_pay("PAY_TRUE")["net_to_gross"], abs=0.15)


@pytest.mark.parametrize(
    "words",
    [
        ["porosity", "-o", "out", "--buckles", "0.05"],
        ["porosity", "-o", "out", "--model", "m", "--constant", "gas=1"],
        ["curve", "evaluate", "--model", "m", "--target", "RHOB"],
        ["facies", "train", "-o", "m", "--workers", "2", "--folds", "3"],
    ],
)
def test_an_option_that_would_have_no_effect_is_refused(run, wells, words):
    assert run(*words, wells).status == 2


def test_porosity_calibrates_on_core_among_the_logs_and_matches_it(run, data):
    words = ["porosity", data / "costa/HW-8.las", "--porosity", "CORE_POR", "--method", "kmeans"]
    assert "--match-core" in run(*words, "-o", "plain").err
    assert run(*words, "-o", "out", "--match-core").status == 0
    before, after = (
        welly_ml.load_model(f"{folder}/porosity.model").scores.porosity["rmse"]["PHI_CORE"]
        for folder in ("plain", "out")
    )
    assert after < 0.75 * before and Path("out/porosity.html").exists()
    assert "PERM_CORE_P90" in welly_ml.read_well("out/HW-8_porosity.las").data


def test_porosity_says_when_it_leaves_core_unused(run, data):
    said = run("porosity", data / "costa/HW-8.las", "-o", "out").err
    assert "Nothing is calibrated" in said and "CORE_POR" in said
