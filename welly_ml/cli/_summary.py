"""Net and pay by zone, as the commands ask for them and show them."""

import dataclasses
import math
from typing import Annotated, Any

import typer


@dataclasses.dataclass
class Cutoffs:
    min_porosity: Annotated[float, typer.Option(help="Of net rock.", metavar="FRACTION")] = 0.1
    max_shale: Annotated[float, typer.Option(help="Of net rock.", metavar="FRACTION")] = 0.5
    max_saturation: Annotated[float, typer.Option(help="Of pay.", metavar="FRACTION")] = 0.6


def summary_text(summary: Any) -> str:
    """Each well's main figures, under what they rest on. `summary` has columns of well and zone."""
    parts = []
    for well, rows in summary.groupby("well", sort=False):
        whole = rows.iloc[-1]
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
            f"Cutoffs of {whole['cutoffs']}.",
            table,
            whole["remarks"],
        ]
        parts.append("\n".join(filter(None, lines)))
    return "\n\n".join(parts)


def _with_range(rows: Any, name: str) -> list[str]:
    texts = []
    for value, low, high in rows[[name, f"{name}_p10", f"{name}_p90"]].itertuples(index=False):
        text = "unknown" if math.isnan(value) else f"{value:.1f}"
        texts.append(text if math.isnan(low) else f"{text} ({low:.1f}-{high:.1f})")
    return texts
