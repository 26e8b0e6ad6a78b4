"""One HTML page that needs no network."""

import base64
import datetime
import functools
import gzip
from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib import resources

import jinja2
import pandas as pd
import plotly.graph_objects as go
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from welly_ml.core._version import __version__


@dataclass(frozen=True)
class Section:
    """Text first, then figures, then tables. `halves` are figures set two to a row."""

    title: str
    text: Sequence[str] = ()
    figures: Sequence[go.Figure] = ()
    halves: Sequence[go.Figure] = ()
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    headline: dict[str, str] = field(default_factory=dict)


def render_report(
    title: str,
    headline: dict[str, str],
    cautions: Sequence[str],
    sections: Sequence[Section],
    field_name: str = "",
    conclusion: Sequence[Sequence[str]] = (),
) -> str:
    """`headline` is large figures. `conclusion` opens the page, as paragraphs of sentences."""
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    environment.filters["figure"] = _figure_json
    environment.filters["table"] = _table
    template = resources.files(__package__).joinpath("report.html").read_text(encoding="utf-8")
    return environment.from_string(template).render(
        title=title,
        field=field_name,
        date=datetime.date.today(),
        conclusion=conclusion,
        headline=headline,
        cautions=cautions,
        sections=sections,
        plotly=_packed_plotly(),
        version=__version__,
    )


def _figure_json(figure: go.Figure) -> Markup:
    return _packed(figure.to_json())


@functools.cache
def _packed_plotly() -> Markup:
    return _packed(get_plotlyjs())


def _packed(text: str) -> Markup:
    """Compressed for the browser to unpack, which also leaves no markup in it."""
    return Markup(base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode())


def _table(table: pd.DataFrame) -> Markup:
    named = table.index.name is not None
    flat = table.reset_index() if named else table
    flat = flat.rename(columns=lambda name: str(name).replace("_", " ")).rename_axis(columns=None)
    return Markup(flat.to_html(index=False, border=0, na_rep="", float_format="{:.2f}".format))
