import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.helpers import make_striplog, make_well
from tests.rock import bedded, logged
from welly_ml import WellyMLError, WellyMLWarning
from welly_ml.resolution import ToolResponse
from welly_ml.resolution._thin_beds import RELATIONS, Anomaly, combined

STEP = 0.1524
GAMMA = ToolResponse(0.61)


def test_weights():
    assert ToolResponse(0.6096).weights(STEP) * 32 == pytest.approx([1, 8, 14, 8, 1])
    assert ToolResponse(0.762).weights(STEP) * 25 == pytest.approx([2, 6, 9, 6, 2])
    for span in (0.6096, 0.762):
        assert ToolResponse(span).weights(STEP, "linear") * 9 == pytest.approx([1, 2, 3, 2, 1])
    assert [len(ToolResponse(span).weights(STEP)) for span in (0.61, 0.76, 0.91)] == [5, 5, 7]


@given(st.floats(0.2, 2), st.floats(0, 0.9))
def test_the_cumulative_is_the_integral_of_the_membership(span, share):
    tool, offsets = ToolResponse(span, share * span), np.linspace(-span, span, 4001)
    area = np.cumsum(tool.membership(offsets))
    assert np.allclose(tool.cumulative(offsets), area / area[-1], atol=2e-3)


def test_a_centred_bed():
    kept = [ToolResponse(v).contrast_kept(t) for t, v in ((0.3, 0.61), (0.3, 0.76), (0.15, 0.76))]
    assert kept == pytest.approx([0.7417, 0.6337, 0.3558], abs=1e-4)
    log = GAMMA.simulate([-0.15, 0.15], [30, 50, 20], STEP * np.arange(-2, 3))
    assert log == pytest.approx([32.425, 39.842, 43.543, 34.764, 23.638], abs=1e-3)


def test_nyquist_and_upscaling():
    assert GAMMA.nyquist(STEP) == pytest.approx(1 / 0.7624)
    assert GAMMA.detection_chance([0.61, 0.6862, 0.7624], STEP) == pytest.approx([0, 0.5, 1])
    published = {
        0.61: ([6.22, 6.39, 6.58, 6.75, 6.91, 7.04], [61, 76, 91, 107, 122, 137]),
        0.76: ([6.44, 6.56, 6.70, 6.85, 6.98, 7.11], [76, 91, 106, 122, 137, 152]),
    }
    for span, (entropy, spans) in published.items():
        table = ToolResponse(span).upscaling(STEP)
        assert table["entropy"].tolist() == pytest.approx(entropy, abs=0.01)
        assert (100 * table["span"]).tolist() == pytest.approx(spans, abs=1)
    assert GAMMA.upscaling(STEP).loc[5, "thinnest_decimated"] == pytest.approx(1.98, abs=0.005)


def test_noise_hides_a_faint_bed():
    tool = ToolResponse(0.7)
    assert tool.noise_test(200, 215, 0.3, 0.01) > 1 > tool.noise_test(200, 215, 0.3, 0.03)


def test_the_published_relations():
    found = [
        RELATIONS[log](size, apparent)[:2]
        for log, size, apparent in (
            ("GR", 23, 0.6096),
            ("RHOB", 0.04, 0.762),
            ("NPHI", 0.04, 0.6096),
        )
    ]
    assert np.ravel(found) == pytest.approx(
        [27.90, 0.1401, 0.090, 0.1880, 0.1096, 0.1210], rel=2e-3
    )
    row = combined(
        [
            Anomaly(log, 0, bed[1], RELATIONS[log].rmse, 0, 0, True)
            for log, bed in zip(RELATIONS, found, strict=True)
        ]
    )
    together = [row[key] for key in ("thickness", "thickness_spread", "thickness_error")]
    assert together == pytest.approx([0.1497, 0.0282, 0.0755], abs=1e-4)


def test_the_variogram_finds_the_span():
    errors = []
    for seed, span in enumerate([0.61, 0.76, 0.91, 1.22] * 2):
        rng = np.random.default_rng(seed)
        depth, _, log = logged(bedded(rng, 450, 0.3, 3), span=span)
        well = make_well("A", depth, X=log + rng.normal(0, 0.02, len(log)))
        errors.append(well.ml.resolution("X").loc["X", "span"] - span)
    assert np.abs(errors).max() < 1.05 * STEP
    assert len(well.ml.plot_variogram("X").data[1].x) == 10


BEDS = [
    (0, 10, "mud"),
    (10, 10.25, "lime"),
    (10.25, 20.07, "mud"),
    (20.07, 20.47, "lime"),
    (20.47, 30, "mud"),
    (30, 36, "lime"),
    (36, 40, "mud"),
]
VALUES = {"GR": {"mud": 100, "lime": 30}, "RHOB": {"mud": 2.4, "lime": 2.7}}


@pytest.mark.parametrize("unit", ["m", "ft"])
def test_thin_beds_are_found_with_their_thickness_and_true_value(unit):
    per = {"m": 1, "ft": 0.3048}[unit]
    beds = make_striplog(*((top / per, base / per, name) for top, base, name in BEDS), unit=unit)
    well = beds.ml.simulate_logs(VALUES, step=0.1 / per, noise=0.0005)
    assert well.data["GR"].df.min().item() == pytest.approx(30, abs=0.1)
    assert "simulated" in well.ml.plot().layout.title.text
    table = well.ml.thin_beds().ml.table()
    assert table["facies"].tolist() == ["low GR"] * 2
    assert (table["top"] * per).tolist() == pytest.approx([10, 20.07], abs=0.04)
    assert (table["thickness"] * per).tolist() == pytest.approx([0.25, 0.4], abs=0.05)
    assert table["GR_TRUE"].tolist() == pytest.approx([30, 30], abs=8) and table["GR"][0] > 50
    assert table["RHOB_TRUE"].tolist() == pytest.approx([2.7, 2.7], abs=0.05)


def test_the_published_method_warns_beyond_its_range():
    well = make_striplog(*BEDS).ml.simulate_logs(VALUES)
    with pytest.warns(UserWarning, match="beyond the published"):
        table = well.ml.thin_beds("RHOB", method="published").ml.table()
    assert len(table) == 2 and (table["RHOB_TRUE"] > 2.55).all()


def test_bad_input():
    beds = make_striplog(*BEDS[4:])
    with pytest.warns(WellyMLWarning, match="No thin bed"):
        assert beds.ml.simulate_logs(VALUES, noise=0.01).ml.thin_beds() is None
    with pytest.raises(WellyMLError, match="no value for lime"):
        beds.ml.simulate_logs({"GR": {"mud": 1}})
    with pytest.raises(WellyMLError, match="span is in metres"):
        ToolResponse(61)


def test_real_thin_beds_are_possible_and_no_fainter_than_they_read(volve):
    beds = volve.ml.well("15/9-19 A").ml.thin_beds("GR").ml.table()
    gain = (beds["GR_TRUE"] - beds["GR"]) * np.where(beds["facies"] == "high GR", 1, -1)
    assert len(beds) > 10 and gain.min() >= 0 and beds["GR_TRUE"].min() >= 0


def test_a_coarse_log_shows_no_thin_beds(field):
    gamma = field[0].ml.table()["GR"].iloc[::7]
    with pytest.warns(WellyMLWarning, match="too coarsely|No thin bed"):
        assert make_well("A", gamma.index, GR=gamma).ml.thin_beds() is None
