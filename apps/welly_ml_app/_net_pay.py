"""Net and pay as every page words them. The figures all come from ``zone_summary``."""

import pandas as pd

WHOLE_WELL = "Whole well"


def net_and_pay(row: pd.Series) -> str:
    """One row of a zone summary as a line of text, with its ranges, unit and kinds of depth."""
    unit = row["unit"]
    text = f"Net {with_range(row, 'net', unit)}, pay {with_range(row, 'pay', unit)} along the hole"
    if pd.notna(row["net_tvd"]):
        vertical = (with_range(row, name, unit) for name in ("net_tvd", "pay_tvd"))
        text += f"; {' and '.join(vertical)} vertically"
    left_out = [
        f"{row[name]:,.1f} {unit} {words}"
        for name, words in (("unsupported", "unsupported"), ("unknown_fluid", "of unknown fluid"))
        if row[name] >= 0.05
    ]
    return " · ".join([text, *left_out])


def with_range(row: pd.Series, name: str, unit: str = "") -> str:
    """A thickness, followed by its low and high case where it has them."""
    if pd.isna(row[name]):
        return "unknown"
    text = f"{row[name]:,.1f} {unit}".strip()
    low, high = row.get(f"{name}_p10"), row.get(f"{name}_p90")
    return text if pd.isna(low) or pd.isna(high) else f"{text} ({low:,.1f} to {high:,.1f})"


def net_and_pay_table(summary: pd.DataFrame) -> pd.DataFrame:
    """The rows of a zone summary, with the columns that a reader looks for first."""
    kinds = {"": "along hole"} | ({"_tvd": "vertical"} if summary["net_tvd"].notna().any() else {})
    rows = [
        {
            f"{name.capitalize()}, {words}": with_range(row, name + ending, row["unit"])
            for ending, words in kinds.items()
            for name in ("gross", "net", "pay")
        }
        | {"Remarks": row["remarks"]}
        for _, row in summary.iterrows()
    ]
    return pd.DataFrame(rows, summary.index)
