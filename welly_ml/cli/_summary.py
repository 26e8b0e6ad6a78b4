"""Net and pay by zone, as the commands ask for them and show them."""

import dataclasses
import math
from typing import Annotated, Any

import typer

_MOST_ZONES = 15


def _fraction(help: str) -> Any:
    return typer.Option(min=0, max=1, help=help, metavar="FRACTION")


@dataclasses.dataclass
class Cutoffs:
    min_porosity: Annotated[float, _fraction("The least porosity of net rock.")] = 0.1
    max_shale: Annotated[float, _fraction("The most shale volume of net rock.")] = 0.5
    max_saturation: Annotated[float, _fraction("The most water saturation that pay may have.")] = (
        0.6
    )


def summary_text(summary: Any) -> str:
    """Each well's main figures, under what they rest on. `summary` has columns of well and zone."""
    parts = []
    for well, every in summary.groupby("well", sort=False):
        whole = every.iloc[-1]
        richest = every.iloc[:-1].fillna({"pay": 0}).nlargest(_MOST_ZONES, ["pay", "net"])
        rows = every.loc[[*sorted(richest.index), whole.name]]
        shown = rows[["zone", "gross"]].assign(
            net=_with_range(rows, "net"),
            pay=_with_range(rows, "pay"),
            **rows[["net_tvd", "pay_tvd", "net_to_gross", "porosity", "saturation"]],
        )
        formats = dict.fromkeys(["gross", "net_tvd", "pay_tvd"], "{:.1f}".format)
        table = shown.dropna(axis=1, how="all").to_string(
            index=False, formatters=formats, float_format="{:.2f}".format, na_rep=""
        )
        ranges = " P10 to P90 are in brackets." if rows["net_p10"].notna().any() else ""
        lines = [
            f"{well}, in {whole['unit']} {whole['depth']}.{ranges}",
            f"Counted as {whole['cutoffs']}.",
            table,
            whole["remarks"],
        ]
        if len(rows) < len(every):
            lines.append(f"Of {len(every) - 1} zones, those with most pay or net are shown.")
        parts.append("\n".join(filter(None, lines)))
    return "\n\n".join(parts)


def _with_range(rows: Any, name: str) -> list[str]:
    texts = []
    for value, low, high in rows[[name, f"{name}_p10", f"{name}_p90"]].itertuples(index=False):
        text = "unknown" if math.isnan(value) else f"{value:.1f}"
        texts.append(text if math.isnan(low) else f"{text} ({low:.1f}-{high:.1f})")
    return texts
