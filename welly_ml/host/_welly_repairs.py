"""Stand-ins for the welly calls that raise. Each has the signature of the call it replaces."""

import copy
import html
import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
import welly
from welly.fields import las_fields
from welly.utils import flatten_list

from welly_ml.core._errors import listing, warn
from welly_ml.core._files import PathLike, write_file
from welly_ml.core._grid import even_step, interpolate, merge_grids, typical_step
from welly_ml.core._logs import Channel, HeaderItem, WellLogs
from welly_ml.core._units import FOOT, metres_per
from welly_ml.host import _curves

Alias = Mapping[str, list[str]] | None

_CURVE_TABLE = welly.Project.curve_table_html


def step(self: Any) -> float | None:
    index = self.df.index
    if index.empty or not pd.api.types.is_numeric_dtype(index.dtype):
        return None
    return even_step(index.to_numpy(dtype=float))


def repr_html(self: Any) -> str:
    """Laid out as welly's is: a title, the depths, the attributes, and then the values."""

    def banner(tag: str, text: str) -> str:
        return f'<tr><{tag} style="text-align:center;" colspan="2">{html.escape(text)}</{tag}></tr>'

    def row(name: object, value: object) -> str:
        name, value = html.escape(str(name)), html.escape(str(value))
        return f"<tr><td><strong>{name}</strong></td><td>{value}</td></tr>"

    def number(value: object) -> str:
        return f"{value:.4f}" if isinstance(value, Real) else html.escape(str(value))

    def samples(part: pd.Series) -> str:
        return "".join(
            f"<tr><td>{number(z)}</td><td>{number(v)}</td></tr>" for z, v in part.items()
        )

    values, ruled = self.df.iloc[:, 0], '<th style="border-top: 2px solid #000;">'
    rows = [
        banner("th", f"{' '.join(map(str, self.df.columns))} [{self.units}]"),
        banner("td", " : ".join(map(number, (self.start, self.stop, self.step)))),
        *(row(name, value) for name, value in vars(self).items() if name not in ("df", "units")),
        banner("th", "Stats"),
        *(row(name, number(value)) for name, value in values.describe().items()),
        f"<tr>{ruled}Depth</th>{ruled}Value</th></tr>",
        samples(values.iloc[:3]),
        "<tr><td>\u22ee</td><td>\u22ee</td></tr>",
        samples(values.iloc[-3:]),
    ]
    return f"<table>{''.join(rows)}</table>"


def curve_table_html(self: Any, *args: Any, **kwargs: Any) -> str:
    """welly's table, of the wells without their striplogs and curves of text."""
    wells = [copy.copy(well) for well in self]
    for well in wells:
        well.data = {
            key: curve
            for key, curve in _curves.curves_of(well).items()
            if all(map(pd.api.types.is_numeric_dtype, curve.df.dtypes))
        }
    project = welly.Project(wells)
    project.alias = self.alias
    return str(_CURVE_TABLE(project, *args, **kwargs))


def compute_position_log(
    deviation: Any, td: float | None = None, *args: Any, **kwargs: Any
) -> tuple[np.ndarray, ...]:
    """A survey that already reaches TD needs no further station there."""
    if td is not None and td <= np.asarray(deviation)[-1, 0]:
        td = None
    return tuple(welly.tools.compute_position_log(deviation, td, *args, **kwargs))


def survey_basis(
    self: Any, keys: Any = None, alias: Alias = None, step: float | None = None
) -> np.ndarray | None:
    grid = _finest_grid(_channels(self, keys, alias))
    if len(grid) == 0:
        return None
    return np.arange(grid[0], grid[-1] + 1e-9, abs(step)) if step else grid


def df(
    self: Any,
    keys: Any = None,
    basis: Any = None,
    uwi: bool = False,
    alias: Alias = None,
    rename_aliased: bool = True,
) -> pd.DataFrame:
    channels = _channels(self, keys, alias)
    if not channels:
        raise welly.well.WellError("The well has none of these curves.")
    depth = _finest_grid(channels) if basis is None else np.asarray(basis, dtype=float)
    canonical = {name: key for key, names in (alias or {}).items() for name in names}
    frame = pd.DataFrame(
        {
            canonical.get(c.mnemonic, key) if rename_aliased else c.mnemonic: _at(c, depth)
            for key, c in channels.items()
        },
        index=pd.Index(depth, name=self.data[next(iter(channels.values())).mnemonic].df.index.name),
    )
    return pd.concat({self.uwi: frame}, names=["UWI"]) if uwi else frame


def unify_basis(
    self: Any,
    keys: Any = None,
    alias: Alias = None,
    basis: Any = None,
    start: float | None = None,
    stop: float | None = None,
    step: float | None = None,
) -> None:
    channels = _channels(self, keys, alias)
    depth = _basis(channels, basis, start, stop, step)
    for channel in channels.values():
        old = self.data[channel.mnemonic]
        new = copy.copy(old)
        index = pd.Index(depth, name=old.df.index.name)
        new.df = pd.DataFrame({old.df.columns[0]: _at(channel, depth)}, index=index)
        self.data[channel.mnemonic] = new


def data_as_matrix(
    self: Any,
    keys: Any = None,
    return_meta: bool | None = None,
    return_basis: bool = False,
    basis: Any = None,
    alias: Alias = None,
    start: float | None = None,
    stop: float | None = None,
    step: float | None = None,
    window_length: int | None = None,
    window_step: int = 1,
    window_func: Callable[..., Any] | None = None,
) -> Any:
    channels = _channels(self, keys, alias)
    keys = list(channels) if keys is None else keys
    depth = _basis(channels, basis, start, stop, step)
    rows = [_at(channels[k], depth) if k in channels else np.full(len(depth), np.nan) for k in keys]
    if window_length is not None:
        function = window_func or welly.utils.null
        curves = (welly.Curve(row, index=depth) for row in rows)
        rows = [c._rolling_window(window_length, function, window_step).T for c in curves]
    matrix = np.vstack(rows).T
    return (matrix, depth, keys) if return_meta else (matrix, depth) if return_basis else matrix


def to_lasio(
    well: Any,
    keys: Any = None,
    alias: Alias = None,
    basis: Any = None,
    null_value: float = -999.25,
    mnemonic_case: str | None = "preserve",
) -> Any:
    from welly_ml.host._las_file import build_las

    header = _with_location(_curves.header_of(well), well.location)
    stated = _curves.stated_depth_unit(well, header) or "m"
    channels = _channels(well, keys, alias)
    depth = _finest_grid(channels) if basis is None else np.asarray(basis, dtype=float)
    cases: dict[Any, Any] = {"upper": str.upper, "lower": str.lower, "title": str.title}
    case = cases.get(mnemonic_case, str)
    logs = WellLogs(
        _curves.header_text(header, "WELL"),
        {1.0: "m", FOOT: "ft"}.get(metres_per(stated) or 0, stated.replace(" ", "")),
        tuple(replace(c, mnemonic=case(c.mnemonic)) for c in channels.values()),
        _curves.header_text(header, "UWI"),
        header,
    )
    return build_las(logs, depth, [_at(c, depth) for c in channels.values()], null_value)


def to_las(
    self: Any,
    fname: PathLike,
    keys: Any = None,
    basis: Any = None,
    null_value: float = -999.25,
    mnemonic_case: str = "preserve",
    **kwargs: Any,
) -> None:
    from welly_ml.host._las_file import las_bytes

    las = to_lasio(self, keys, None, basis, null_value, mnemonic_case)
    write_file(fname, las_bytes(las, **kwargs), role="well")
    striplogs = [key for key, item in self.data.items() if hasattr(item, "to_log")]
    if striplogs and keys is None:
        warn(
            f"{fname} leaves out the striplogs {listing(striplogs)}. Write each with "
            "striplog.ml.export; project.ml.export writes the tops as tops.csv."
        )


def _with_location(header: tuple[HeaderItem, ...], location: Any) -> tuple[HeaderItem, ...]:
    """welly keeps edits to `well.location` there alone, and writes them over the header's."""
    items = list(header)
    for attribute, (place, mnemonic) in las_fields["location"].items():
        value = getattr(location, attribute, None)
        if not _curves.text_of(value):
            continue
        section = "Well" if place == "well" else "Parameter"
        found = [i for i, item in enumerate(items) if item[:2] == (section, mnemonic)]
        if not found:
            items.append(HeaderItem(section, mnemonic, "", value, ""))
        elif getattr(welly.Location({"read": items[found[0]].value}), "read", None) != value:
            items[found[0]] = items[found[0]]._replace(value=value)
    return tuple(items)


def _channels(well: Any, keys: Any, alias: Alias) -> dict[str, Channel]:
    """The curves asked for, by the key asked for, with all depths in the first one's unit."""
    curves = _curves.curves_of(well)
    channels, common = {}, None
    for key in curves if keys is None else flatten_list([keys] if isinstance(keys, str) else keys):
        name = next((n for n in [*(alias or {}).get(key, []), key] if n in curves), None)
        if name is None:
            continue
        if curves[name].df.shape[1] != 1:
            warnings.warn(f"{name} has several columns; only the first is used.", stacklevel=3)
        channel = _curves.raw_channel(name, curves[name]).without_repeats()
        metres = metres_per(curves[name].index_units)
        common = common or metres
        if metres and common and metres != common:
            channel = replace(channel, depth=np.round(channel.depth * metres / common, 7))
        channels[key] = channel
    return channels


def _finest_grid(channels: Mapping[str, Channel]) -> np.ndarray:
    grids = [channel.depth for channel in channels.values()]
    return merge_grids(sorted(grids, key=lambda grid: (round(typical_step(grid), 3), -len(grid))))


def _basis(
    channels: Mapping[str, Channel],
    basis: Any,
    start: float | None,
    stop: float | None,
    step: float | None,
) -> np.ndarray:
    depth = _finest_grid(channels) if basis is None else np.asarray(basis, dtype=float)
    if len(depth) == 0:
        raise welly.well.WellError("The well has none of these curves.")
    if start is None and stop is None and step is None:
        return depth
    start, stop = depth[0] if start is None else start, depth[-1] if stop is None else stop
    step = step or typical_step(depth)
    return start + step * np.arange(int((stop - start) / step + 1e-6) + 1)


def _at(channel: Channel, depth: np.ndarray) -> np.ndarray:
    return interpolate(channel.depth, channel.values, depth)
