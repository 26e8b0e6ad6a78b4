import pandas as pd

import welly_ml


def test_python_and_the_porosity_command_give_the_same_net(run, data):
    path = data / "costa/HW-5.las"
    assert "PHIE >= 0.1" in run("porosity", path, "-o", "out").out
    written = pd.read_csv("out/summary.csv").iloc[-1]
    assert written["net"] == welly_ml.read_well(path).ml.zone_summary().iloc[-1]["net"] == 66
    assert "PHI_DN >= 0.1" in run("porosity", path, "-o", "new", "--net-porosity", "PHI_DN").out
