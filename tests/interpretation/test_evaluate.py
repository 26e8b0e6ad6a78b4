from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from welly_ml.interpretation._draws import draw_parameters
from welly_ml.interpretation._evaluate import Readings, evaluate, evaluate_draws
from welly_ml.interpretation._parameters import METHODS, Parameters, ZoneParameters


def readings(**logs):
    """Ten samples of an oil sand with 20 % porosity and a tenth of shale."""
    logs = {"GR": 30.0, "RHOB": 2.32, "NPHI": 0.2, "DT": 80.0, "RT": 20.0, **logs}
    return Readings.from_table(pd.DataFrame(logs, index=np.arange(10.0)))


def zone(top=0, base=9, **chosen):
    chosen = {"gr_clean": 20, "gr_shale": 120, "rw": 0.05, **chosen}
    return ZoneParameters("Sand", top, base).choose("A test", **chosen)


def test_each_zone_has_its_values_and_depths_in_none_stay_blank():
    curves = evaluate(Parameters((zone(1, 4), zone(4, 7, rw=0.2))), readings())
    np.testing.assert_allclose(curves.sw, [np.nan, *[0.25] * 3, *[0.5] * 4, np.nan, np.nan])
    assert (curves.vsh[1], curves.phi[1]) == pytest.approx((0.1, 0.2))


@pytest.mark.parametrize(
    ("missing", "blank"),
    [
        (["RT"], {"sw"}),
        (["GR"], set()),
        (["RHOB"], set()),
        (["GR", "NPHI"], {"vsh", "perm"}),
        (["RHOB", "DT"], {"phi", "sw", "perm"}),
    ],
)
def test_what_lacks_its_logs_stays_blank(missing, blank):
    curves = evaluate(Parameters((zone(),)), readings(**dict.fromkeys(missing, np.nan)))
    assert {name for name, curve in curves._asdict().items() if np.isnan(curve).any()} == blank


def test_shale_is_wet_only_where_there_is_a_saturation():
    logs = readings(GR=110.0, RT=[np.nan, *[20.0] * 9])
    sw = evaluate(Parameters((zone(wet_above_vsh=0.5),)), logs).sw
    np.testing.assert_array_equal(sw, [np.nan, *[1] * 9])


def test_rw_is_brought_to_the_formations_temperature():
    warmed = zone(rw=0.2, rw_temperature=18.5, temperature=138.5)
    assert evaluate(Parameters((warmed,)), readings()).sw == pytest.approx(0.25)


@pytest.mark.parametrize(
    ("name", "method"), [(name, method) for name in METHODS for method in METHODS[name]]
)
def test_a_draw_gives_the_curves_of_its_values(name, method):
    logs = replace(readings(GR=np.linspace(10, 130, 10)), gas=np.arange(10) < 3)
    upper = zone(0, 5, **{name: method}).with_spreads(gr_clean=5, matrix_density=0.02, rw=0.3)
    parameters = Parameters((upper, zone(5, 9, m=1.8).with_spreads(m=0.1)))
    draws = draw_parameters(parameters)
    third = tuple(
        chosen.choose("Drawn", **{key: values[3, index] for key, values in draws.items()})
        for index, chosen in enumerate(parameters.zones)
    )
    np.testing.assert_allclose(
        np.array(evaluate_draws(parameters, draws, logs))[:, 3],
        evaluate(Parameters(third), logs),
        rtol=1e-3,
        atol=1e-5,
    )


def test_draws_have_the_spread_and_keep_shale_above_clean_rock():
    parameters = Parameters((zone().with_spreads(rw=0.3, gr_clean=60, gr_shale=60),))
    draws = draw_parameters(parameters)
    assert np.sort(draws["rw"][:, 0])[[4, 44]] == pytest.approx([0.03404, 0.07344], rel=1e-3)
    assert (draws["gr_shale"] > draws["gr_clean"]).all()
