"""How a report opens: the field, what was found in plain sentences, and pay by well and zone."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds
from welly_ml.core._errors import listing
from welly_ml.core._logs import WellLogs, Zone
from welly_ml.core._stratigraphy import FORMATION, rank_of
from welly_ml.core._units import METRES_PER
from welly_ml.core._zones import formation_zones
from welly_ml.cpi._scores import CpiScores
from welly_ml.facies._scores import FaciesScores
from welly_ml.net_pay._summary import WHOLE_WELL, Request, zone_summary
from welly_ml.plots._report import Section

_MOST_NAMED = 5
_NO_ZONE = "In no zone"


def field_of(wells: Sequence[WellLogs]) -> str:
    """As the wells' headers state it, or ''."""
    stated = (str(i.value).strip() for well in wells for i in well.header if i.mnemonic == "FLD")
    by_letters = {name.casefold(): name for name in stated}
    return listing(name for key, name in by_letters.items() if key not in ("", "unknown", "none"))


def pay_by_zone(wells: Sequence[WellLogs], beds: Mapping[str, Beds]) -> dict[str, pd.DataFrame]:
    """Each well's formations, without their members; any depths between them; and the whole."""
    tables = {}
    for well in (well for well in wells if len(beds.get(well.name, ()))):
        formations = formation_zones(well.zones)
        edges = [-np.inf, *(edge for zone in formations for edge in zone[1:]), np.inf]
        gaps = [Zone(_NO_ZONE, top, base) for top, base in np.reshape(edges, (-1, 2)) if base > top]
        zoned = replace(well, zones=(*well.zones, *gaps)) if formations else well
        table = zone_summary(zoned, beds[well.name], Request())
        wanted = {WHOLE_WELL, _NO_ZONE, *(zone.name for zone in formations)}
        tables[well.name] = table[table.index.isin(wanted)]
    return tables


def pay_sections(
    predicted: Mapping[str, pd.DataFrame], labelled: Mapping[str, pd.DataFrame], *notes: str
) -> list[Section]:
    """There is none if the classes do not say what is net."""
    rows = []
    for well, table in predicted.items():
        reference = labelled[well]["pay"] if well in labelled else pd.Series()
        with_pay = [WHOLE_WELL, *reference.index[reference > 0]]
        for zone, row in table[(table["net"] > 0) | table.index.isin(with_pay)].iterrows():
            rows.append(
                {
                    "well": well,
                    "zone": zone,
                    **{name: _figure(row[name]) for name in ("top", "base", "gross")},
                    "net": _with_range(row, "net"),
                    "pay": _with_range(row, "pay"),
                    "vertical pay": _with_range(row, "pay_tvd", unknown=""),
                    "unsupported": _figure(row["unsupported"]),
                    "pay by the labels": _figure(reference[zone]) if zone in reference else "",
                    "unit": row["unit"],
                }
            )
    wholes = pd.DataFrame([table.loc[WHOLE_WELL] for table in predicted.values()])
    if wholes.empty or wholes[["net", "pay"]].isna().all(axis=None):
        return []
    shown = pd.DataFrame(rows)
    text = [
        "Thicknesses are along the hole, unless they are called vertical. In brackets are the low "
        "and the high case, P10 and P90. Unsupported rock counts as neither net nor pay. Zones "
        "with no net rock are left out.",
        f"Counted as {wholes['cutoffs'].iloc[0]}.",
        *notes,
    ]
    return [Section("Net and pay", text, tables={"": shown.loc[:, (shown != "").any()]})]


def findings(summary: pd.DataFrame, by_zone: Mapping[str, pd.DataFrame]) -> list[str]:
    """`summary` has a row for every well, and `by_zone` a table for those that are drawn."""
    metres = summary["unit"].map(METRES_PER)
    pay = (summary["net_pay"] * metres).sort_values(ascending=False)
    with_pay, sentences = list(pay.index[pay > 0]), []
    if pay.isna().all():
        sentences.append(
            f"Facies are predicted in {_wells(len(pay))}. Pay is unknown, since the classes or "
            "the logs do not tell the fluid."
        )
    else:
        sentences.append(f"Pay is found in {len(with_pay) or 'none'} of {_wells(len(pay))}.")
        sentences += [
            _pay_of(name, summary.loc[name], by_zone.get(name)) for name in with_pay[:_MOST_NAMED]
        ]
        if with_pay and (dry := list(pay.index[pay == 0])):
            sentences.append(f"None is found in {listing(dry, _MOST_NAMED)}.")
        if unknown := list(pay.index[pay.isna()]):
            sentences.append(
                f"Pay is unknown in {listing(unknown, _MOST_NAMED)}, for want of the fluid."
            )
    share = summary["unsupported"] @ metres / ((summary["base"] - summary["top"]) @ metres)
    if share >= 0.005:
        sentences.append(
            f"The logs do not support an answer over {share:.0%} of the depths. Any pay there is "
            "not counted."
        )
    if any("of carbonate" in table.loc[WHOLE_WELL, "remarks"] for table in by_zone.values()):
        sentences.append("Carbonate is never counted as pay, whatever it holds.")
    return sentences


def blind_findings(
    predicted: Mapping[str, pd.DataFrame], labelled: Mapping[str, pd.DataFrame]
) -> list[str]:
    """Both are by zone, over the depths that have labels."""
    pairs = [(predicted[w].loc[WHOLE_WELL], labelled[w].loc[WHOLE_WELL]) for w in predicted]
    pairs = [(ours, theirs) for ours, theirs in pairs if np.isfinite(ours["pay"] + theirs["pay"])]
    if not pairs:
        return []
    found, true = (
        sum(pair[side]["pay"] * METRES_PER[pair[side]["unit"]] for pair in pairs) for side in (0, 1)
    )
    sentences = [
        f"Over the labelled depths of {_wells(len(pairs))}, it finds {found:.0f} m of pay along "
        f"the hole, where the labels have {true:.0f} m."
    ]
    if all(np.isfinite(ours["pay_p10"]) for ours, _ in pairs):
        held = sum(ours["pay_p10"] <= theirs["pay"] <= ours["pay_p90"] for ours, theirs in pairs)
        sentences.append(f"Its range from P10 to P90 holds the labels' pay in {held} of them.")
    return sentences


def trust(scores: FaciesScores | CpiScores | None) -> list[str]:
    if scores is None or np.isnan(scores.accuracy):
        return []
    baseline = "Always naming the commonest class"
    if isinstance(scores, CpiScores):
        baseline = "Interpreting with no model"
    verdict = "" if scores.accuracy > scores.baseline_accuracy else ", so the model is no better"
    return [
        f"On rock that it had not learned from, the model gave the right class at "
        f"{scores.accuracy:.0%} of depths.",
        f"{baseline} gives {scores.baseline_accuracy:.0%}{verdict}.",
    ]


def _pay_of(name: str, row: pd.Series, by_zone: pd.DataFrame | None) -> str:
    unit = row["unit"]
    text = f"{name} has {row['net_pay']:.1f} {unit} along the hole"
    if np.isfinite(row["pay_p10"]):
        text += f" (likely {row['pay_p10']:.0f} to {row['pay_p90']:.0f})"
    if np.isfinite(row["pay_tvd"]):
        text += f", or {row['pay_tvd']:.1f} {unit} vertically"
    if by_zone is not None and (zone := _richest_zone(by_zone, row["net_pay"])):
        text += f", mostly in {zone}"
    return text.removesuffix(".") + "."


def _richest_zone(by_zone: pd.DataFrame, pay: float) -> str | None:
    """The thinnest zone with most of the pay. A group is named only if no formation has any.

    A group with no base in the tops runs on through formations that are not its own.
    """
    zones = by_zone[by_zone["pay"] > 0].drop([WHOLE_WELL, _NO_ZONE], errors="ignore")
    formations = zones.loc[[name for name in zones.index if rank_of(name) >= FORMATION]]
    zones = formations if len(formations) else zones
    gross = zones.loc[zones["pay"] > pay / 2, "gross"]
    return gross.idxmin() if len(gross) else None


def _wells(count: int) -> str:
    return "1 well" if count == 1 else f"{count} wells"


def _figure(value: float, unknown: str = "unknown") -> str:
    return unknown if np.isnan(value) else f"{value:.1f}"


def _with_range(row: pd.Series, name: str, unknown: str = "unknown") -> str:
    low, high = row[f"{name}_p10"], row[f"{name}_p90"]
    text = _figure(row[name], unknown)
    return text if np.isnan(low) else f"{text} ({low:.1f} to {high:.1f})"
