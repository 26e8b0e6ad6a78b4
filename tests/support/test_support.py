import numpy as np
import pandas as pd
import pytest

from welly_ml.core._logs import WellLogs
from welly_ml.support._conditions import Conditions, without_stuck_logs
from welly_ml.support._support import Seen, assumed_support, learn_support
from welly_ml.support._words import stretches, unsupported_caution

LOGS = ["GR", "RHOB", "RT"]


def table_of(size=100, **blank):
    table = pd.DataFrame(1.0, pd.Index(np.arange(size) * 1.0, name="depth"), LOGS)
    for name, rows in blank.items():
        table.iloc[rows, LOGS.index(name)] = np.nan
    return table


def conditions(formations=("",), size=100):
    names = np.repeat(np.array(formations, dtype=object), size // len(formations))
    return Conditions(names, None, np.full(size, -1))


def test_the_logs_that_training_had_are_supported_and_a_rare_set_is_not():
    seen = Seen(table_of(RT=slice(0, 30), RHOB=slice(0, 1)), conditions(), np.ones(100, bool))
    support = learn_support([seen], LOGS)
    assert support.combinations == [["GR", "RHOB"]]
    reasons = support.reasons(table_of(RT=slice(0, 20), RHOB=slice(0, 10)), conditions())
    assert set(reasons[:10]) == {"too few logs: it lacks RHOB, RT"} and set(reasons[10:]) == {""}


def test_fewer_logs_need_skill_and_a_porosity_log():
    seen = Seen(table_of(), conditions(), np.ones(100, bool))
    support = learn_support([seen], LOGS, skill=lambda logs: 1.0 if "GR" in logs else 0.2)
    assert support.combinations == [["GR", "RHOB"]]


def test_a_stored_model_needs_the_logs_that_it_leans_on():
    support = assumed_support({"GR": 0.5, "RHOB": 0.2, "NPHI": 0.05, "RT": 0.25})
    assert sorted(map(sorted, support.combinations)) == [["GR", "NPHI", "RT"], ["GR", "RHOB"]]


def test_overburden_is_what_no_training_well_had_labels_in_or_above():
    formations = ["Nordland Gp.", "Ty Fm.", "Hugin Fm.", "Skagerrak Fm."]
    wells = [
        Seen(table_of(), conditions(formations), np.isin(np.arange(100) // 25, labelled))
        for labelled in ([2], [1, 2])
    ]
    support = learn_support(wells, LOGS)
    above = support.in_overburden(conditions(["NORDLAND", "Ty", "Garn", "Skagerrak"]))
    assert above[:25].all() and not above[25:].any()


def test_a_stuck_log_is_blank():
    table = table_of(200).assign(GR=np.linspace(20, 90, 200), RHOB=np.linspace(2.2, 2.6, 200))
    table.iloc[50:90, 0] = 45.0
    assert without_stuck_logs(table)["GR"].isna().to_numpy().nonzero()[0].tolist() == [
        *range(50, 90)
    ]


@pytest.mark.parametrize(
    ("blank", "asked", "expected"),
    [
        (slice(0, 400), False, None),
        (slice(0, 400), True, "400 m of A-1 is unsupported: 1000-1400 m (too few logs). Beware."),
        (
            slice(450, 600),
            False,
            "150 m of A-1 is unsupported: 1450-1600 m (too few logs). Beware.",
        ),
        (slice(0, 600), False, "600 m of A-1 is unsupported: 1000-1600 m (too few logs). Beware."),
        (slice(300, 305), True, None),
    ],
)
def test_a_warning_names_the_depths_but_not_the_overburden(blank, asked, expected):
    reasons = np.full(600, "", dtype=object)
    reasons[blank] = "too few logs"
    well, depth = WellLogs("A-1", "m", ()), 1000.5 + np.arange(600)
    assert unsupported_caution(well, depth, reasons, "Beware.", asked) == expected


def test_a_thin_stretch_is_named_by_one_depth():
    assert stretches(np.array([1000.1, 1050]), np.array([1000.3, 1060]), "m") == "1000, 1050-1060 m"
