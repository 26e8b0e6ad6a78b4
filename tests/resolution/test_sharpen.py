import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.helpers import make_well, messages
from tests.real_images import lwd_resistivity, slowly_logged
from tests.rock import FINE, bedded, logged, smooth
from welly_ml import WellyMLError, WellyMLWarning, read_well
from welly_ml.resolution import ToolResponse
from welly_ml.resolution._belief import (
    SIMULATORS,
    belief_band,
    blurred,
    constraint_error,
    optimise,
    simulate,
)

LINEAR = np.array([1, 2, 3, 2, 1]) / 9
# Above, bed, below, thickness and span.
CASES = {
    1: (30, 50, 20, 0.3, 0.61),
    2: (120, 100, 20, 0.3, 0.61),
    3: (2.6, 2.4, 2.8, 0.15, 0.76),
    4: (15, 10, 5, 0.3, 0.76),
    5: (10, 15, 5, 0.3, 0.76),
    7: (160, 220, 160, 0.01, 0.61),
}


def sharpened(depth, log, unit="m", response=0.76, **options):
    well = make_well("A", depth, unit, X=log).ml.sharpen("X", response=response, **options)
    return well.data["X_SHARP"].df["X_SHARP"].to_numpy()


def error_left(rock, noise, step=0.1524, **options):
    depth, truth, log = logged(rock, step)
    log = log + np.random.default_rng(1).normal(0, noise, len(log))
    return np.abs(sharpened(depth, log, **options) - truth).sum() / np.abs(log - truth).sum()


def case_error_left(case, noise, **options):
    *values, thickness, span = CASES[case]
    rng, errors = np.random.default_rng(case), np.zeros(2)
    for offset in np.arange(8) / 8 * 0.1524:
        rock = np.array(values, float)[np.searchsorted([4, 4 + thickness], np.arange(0, 8.3, FINE))]
        depth, truth, log = logged(rock, span=span, start=1 + offset)
        log = log + rng.normal(0, noise * np.ptp(truth), len(log))
        sharp = sharpened(depth, log, response=span, **options)
        errors += np.abs(sharp - truth).sum(), np.abs(log - truth).sum()
    return errors[0] / errors[1]


@pytest.mark.parametrize("step", [0.05, 0.1, 0.1524])
def test_beds_come_out_sharper(step):
    assert error_left(bedded(np.random.default_rng(0), 100), 0.02, step) < 0.45


def test_thick_beds_keep_their_edges_in_noise():
    assert error_left(bedded(np.random.default_rng(0), 300, 0.5, 4), 0.1) < 0.45


@pytest.mark.parametrize("noise", [0, 0.02, 0.1, 1])
@pytest.mark.parametrize("scale", [0.2, 0.5, 3])
def test_smooth_rock_is_not_harmed(scale, noise):
    assert error_left(smooth(np.random.default_rng(0), 100, scale), noise) < 1


@pytest.mark.parametrize("noise", [0.3, 1, 3])
def test_noisy_beds_are_not_harmed(noise):
    assert error_left(bedded(np.random.default_rng(0), 100), noise) < 1


def test_the_other_methods_gain_too():
    rock = bedded(np.random.default_rng(0), 100)
    assert error_left(rock, 0.02, method="tikhonov") < 0.85
    assert error_left(rock, 0.02, method="dempster_shafer") < 0.75


@pytest.mark.parametrize("case", CASES)
def test_the_published_cases(case):
    assert max(case_error_left(case, 0), case_error_left(case, 0.02)) < 0.8
    if case != 3:
        options = {"method": "dempster_shafer", "simulator": "random_optimisation", "shoulder": 5}
        assert case_error_left(case, 0, **options) < 0.75


def test_feet_gaps_and_spliced_steps():
    rock = bedded(np.random.default_rng(0), 100)
    (upper, *above), (lower, *below) = logged(rock), logged(rock, 0.1)
    depth = np.r_[upper[upper < 50], lower[lower > 50]]
    truth, log = (np.r_[a[upper < 50], b[lower > 50]] for a, b in zip(above, below, strict=True))
    log[100:110] = log[112] = np.nan
    sharp = sharpened(depth / 0.3048, log, "ft")
    assert np.array_equal(np.isnan(sharp), np.isnan(log)) and sharp[110] == log[110]
    assert np.allclose(sharp, sharpened(depth, log), equal_nan=True, atol=1e-4)
    for rows in (depth < 50, depth > 50):
        assert np.nansum(abs(sharp - truth)[rows]) < 0.5 * np.nansum(abs(log - truth)[rows])
    log[:100] += 50  # nothing reaches across a gap
    assert np.allclose(sharpened(depth, log)[113:], sharp[113:], atol=1e-4)


def test_real_names_units_and_notes(field):
    well = field[0].ml.sharpen("gr", method="dempster_shafer").ml.sharpen("RT", method="tikhonov")
    table = well.ml.table()
    assert table["GR_SHARP"].between(table["GR_SHARP_BEL"], table["GR_SHARP_PLS"]).all()
    assert table["RT_SHARP"].min() > 0 and well.data["RT_SHARP"].units == "ohm.m"
    assert "from its variogram" in messages(well) and "GR_SHARP" not in field[0].data
    assert "GR_SHARP" in {trace.name for trace in well.ml.plot().data}
    assert "GR_SHARP_BEL" not in well.ml.sharpen("GR").data


def test_what_cannot_be_sharpened():
    assert sharpened(np.arange(50) * 0.1, np.full(50, 3.0)).tolist() == [3] * 50
    with pytest.warns(WellyMLWarning, match="too few samples"):
        assert sharpened(np.arange(9.0), np.arange(9.0) % 2).tolist() == [0, 1] * 4 + [0]
    with pytest.raises(WellyMLError, match="Did you mean 'tikhonov'"):
        sharpened([1, 2], [1, 2], method="tychonov")
    with pytest.raises(WellyMLError, match="Give its span"):
        sharpened([1, 2], [1, 2], response=None)


def test_the_band_and_the_optimiser_on_one_spike():
    truth = np.r_[[10.0] * 5, 19, [10] * 5]
    log = blurred(truth, LINEAR)
    assert log == pytest.approx([10, 10, 10, 11, 12, 13, 12, 11, 10, 10, 10])
    log = log.round(9)
    band = belief_band(log, LINEAR, 5)
    assert band.belief[:6] == pytest.approx([10, 10, 7.778, 10, 10, 13], abs=1e-3)
    assert band.plausibility[:6] == pytest.approx([10, 11, 10, 13, 13, 17.444], abs=1e-3)
    sharp = optimise(log, log, LINEAR, band, 200, 0)
    assert sharp[:6] == pytest.approx([10, 10.389, 9.222, 10.389, 10.778, 17.444], abs=1e-3)
    assert np.abs(sharp - truth).sum() == pytest.approx(6.222, abs=1e-3)
    errors = [constraint_error(log, values, LINEAR).sum() for values in (log, sharp)]
    assert errors == pytest.approx([2.667, 0.086], abs=1e-3)
    assert optimise(log, log, LINEAR, belief_band(log, LINEAR, 7), 200, 0) == pytest.approx(
        truth, abs=1e-3
    )


@given(st.lists(st.integers(-50, 50), min_size=5, max_size=30), st.sampled_from(SIMULATORS))
def test_the_band_holds_the_log_and_every_simulation(values, simulator):
    log, weights = np.array(values, float), ToolResponse(0.76).weights(0.1524)
    low, high = band = belief_band(log, weights, 3)
    for values in (log, simulate(log, weights, band, simulator, 0.1)):
        assert (low <= values + 1e-9).all() and (values <= high + 1e-9).all()
    wider = belief_band(log, weights, 6)
    assert (wider.belief <= low).all() and (wider.plausibility >= high).all()
    assert np.allclose(belief_band(2 * log + 7, weights, 3), 2 * np.array(band) + 7)
    assert np.allclose(belief_band(-log, weights, 3), [-high, -low])
    assert np.allclose(belief_band(0 * log, weights, 3), 0)


def test_an_impossible_reading_is_masked_and_does_not_ring(field):
    table = field[0].ml.table()
    spiked = table["NPHI"].to_numpy(copy=True)
    spiked[500] = 15
    sound, wild = (make_well("A", table.index, NPHI=values) for values in (table["NPHI"], spiked))
    one, other = (well.ml.sharpen("NPHI").ml.table()["NPHI_SHARP"] for well in (sound, wild))
    assert np.isnan(other.iloc[500])
    assert np.delete((one - other).abs().to_numpy(), 500).max() < 0.05
    assert wild.ml.thin_beds().ml.table()["NPHI_TRUE"].max() <= 1
    assert np.isnan(wild.ml.conventional_porosity().ml.table()["PHI_N"].iloc[500])


@pytest.mark.parametrize("samples", [6251, 12_001, 20_000])
def test_a_long_log_shows_no_seams(samples, monkeypatch):
    rng = np.random.default_rng(0)
    log = np.resize(logged(bedded(rng, 300))[2], samples) + rng.normal(0, 0.02, samples)
    well = make_well("A", 0.1524 * np.arange(samples), X=log)
    pieces = well.ml.sharpen("X", response=0.76).ml.table()["X_SHARP"]
    monkeypatch.setattr("welly_ml.resolution._deconvolve._MARGINS_TO_A_PIECE", 10_000)
    whole = well.ml.sharpen("X", response=0.76).ml.table()["X_SHARP"]
    assert np.abs(whole - log).max() > 0.5
    assert np.abs(pieces - whole).max() < 0.005


def test_an_option_of_another_method_is_not_ignored_in_silence():
    well = make_well("A", 0.1524 * np.arange(50), GR=np.repeat([30.0, 90], 25))
    with pytest.warns(WellyMLWarning, match="simulator is only for the method dempster_shafer"):
        well.ml.sharpen("GR", simulator="random")


@pytest.mark.parametrize("method", ["tv", "tikhonov", "dempster_shafer"])
def test_too_long_a_span_cannot_ring_beyond_what_rock_can_be(method):
    depth, _, log = logged(bedded(np.random.default_rng(0), 100), span=0.4)
    porosity = np.clip(0.08 + 0.08 * log, 0.002, None)
    well = make_well("A", depth, NPHI=porosity, RT=10 ** (1.5 + log), OTHER=100 * porosity)
    for name in ("NPHI", "RT", "OTHER"):
        well = well.ml.sharpen(name, method=method, response=1.2)
    table = well.ml.table()
    assert table.filter(regex="(NPHI|OTHER)_SHARP").min().min() >= 0
    nearby = table["RT"].rolling(9, center=True, min_periods=1)
    assert table["RT_SHARP"].between(nearby.min() / 2.001, nearby.max() * 2.001).all()
    assert np.abs(table["NPHI_SHARP"] - porosity).max() > 0.02


def test_by_default_a_tool_that_is_sharper_than_usual_is_not_overcorrected():
    depth, truth, log = logged(bedded(np.random.default_rng(0), 200, 0.5, 4), span=0.46)
    well = make_well("A", depth, RHOB=2.4 + 0.1 * log)
    errors = [
        np.abs(well.ml.sharpen("RHOB", response=span).ml.table()["RHOB_SHARP"] - 2.4 - 0.1 * truth)
        for span in (None, 0.76)
    ]
    assert errors[0].mean() < 0.5 * np.abs(0.1 * (log - truth)).mean() < errors[1].mean()


def test_it_declines_with_a_reason_where_nothing_can_be_gained():
    rng = np.random.default_rng(0)
    depth, unblurred, _ = logged(bedded(rng, 200))
    gradual = logged(smooth(rng, 200, 2))[2] + rng.normal(0, 0.1, len(depth))
    for log, reason in ((unblurred, "no blur longer than 0.30 m"), (gradual, "from its noise")):
        with pytest.warns(WellyMLWarning, match=f"GR of A is left as logged: .*{reason}"):
            well = make_well("A", depth, GR=80 + 10 * log).ml.sharpen("GR")
        assert well.ml.table().eval("GR_SHARP == GR").all() and reason in messages(well)
        assert "GR_SHARP is a copy of GR" in messages(well)


def test_the_search_keeps_the_shoulder_factor_that_fits_best():
    depth, _, log = logged(bedded(np.random.default_rng(0), 30))
    options = {"method": "dempster_shafer", "simulator": "random_optimisation"}
    weights = ToolResponse(0.76).weights(0.1524)
    results = {n: sharpened(depth, log, shoulder=n, **options) for n in range(2, 8)}
    best = min(results, key=lambda n: constraint_error(log, results[n], weights).sum())
    well = make_well("A", depth, X=log).ml.sharpen("X", response=0.76, shoulder="search", **options)
    assert best != 2 and f"shoulder {best} as the best" in messages(well)
    assert np.allclose(well.ml.table()["X_SHARP"], results[best])
    with pytest.raises(WellyMLError, match="or 'search'"):
        sharpened(depth, log, shoulder="best", **options)


@pytest.mark.parametrize("span", [0.61, 1.07])
def test_real_rock_is_recovered_with_a_span_from_the_log_alone(data, span):
    fine = np.log10(lwd_resistivity(data).ml.image("RES_BD_IMG").mean())
    depth, truth, log = slowly_logged(fine, span)
    estimate = make_well("A", depth, X=log).ml.resolution("X")["span"].iloc[0]
    assert estimate == pytest.approx(span, abs=0.16)
    error = np.linalg.norm(sharpened(depth, log, response=None) - truth)
    assert error < 0.95 * np.linalg.norm(log - truth)


def test_a_real_carbonate_well_stays_physical(data):
    well = read_well(data / "kansas-core/log_cutter.csv", depth_unit="ft")
    table = well.ml.sharpen("RT").ml.sharpen("NPHI").ml.table()
    assert table["RT"].max() < table["RT_SHARP"].max() <= 2 * table["RT"].max()
    assert table["NPHI_SHARP"].min() >= table["NPHI"].min()
