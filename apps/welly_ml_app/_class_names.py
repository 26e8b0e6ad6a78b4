"""Classes go by their names, with their codes beside them."""

import html
from typing import Any

import pandas as pd

from welly_ml_app._log_view import class_label


def names_of(classes: pd.DataFrame) -> dict[str, str]:
    """By code, from a table such as a model's ``classes``."""
    descriptions = classes["description"].fillna("")
    return {
        code: class_label({"name": code, "description": text})
        for code, text in descriptions.items()
    }


def with_names(figure: Any, labels: dict[str, str]) -> Any:
    """The plot, with names in place of the codes in its legend and down its side."""
    shown = {code: html.escape(label, quote=False) for code, label in labels.items()}
    figure.for_each_trace(lambda trace: trace.update(name=shown.get(trace.name, trace.name)))
    suffix = figure.layout.yaxis.ticksuffix or ""  # Plotly looks a label up with it
    aliases = {code + suffix: label + suffix for code, label in shown.items()}
    return figure.update_yaxes(labelalias=aliases, automargin=True)
