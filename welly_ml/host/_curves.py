"""A welly Curve, however it was made, as a Channel."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from welly_ml.core._depth import depth_kind
from welly_ml.core._errors import WellyMLError
from welly_ml.core._logs import Channel, HeaderItem
from welly_ml.core._nulls import NULL_WORD, looks_like_codes, null_mask
from welly_ml.core._units import convert_depth, is_unstated, metres_per, to_well_unit

SOURCE, FRAME = "source_file", "source_frame"
POINTS = "points"


def curves_of(well: Any) -> dict[str, Any]:
    """`well.data` also holds striplogs, and True where only the header was read."""
    return {str(key): item for key, item in well.data.items() if hasattr(item, "index_units")}


def header_of(well: Any) -> tuple[HeaderItem, ...]:
    header = well.header
    if not isinstance(header, pd.DataFrame):
        return ()
    columns = (header[name].tolist() for name in ("section", "mnemonic", "unit", "value", "descr"))
    return tuple(
        HeaderItem(
            "Well" if section in ("header", "location") else text_of(section),
            text_of(mnemonic),
            text_of(unit),
            value if text_of(value) else "",
            text_of(description),
        )
        for section, mnemonic, unit, value, description in zip(*columns, strict=True)
    )


def header_text(header: tuple[HeaderItem, ...], mnemonic: str) -> str:
    """The last entry, because setting `Well.name` adds a row and leaves the old one."""
    values = [text_of(item.value) for item in header if item.mnemonic == mnemonic]
    return values[-1] if values else ""


def text_of(value: object) -> str:
    return "" if value is None or value is pd.NA or value != value else str(value).strip()


def stated_depth_unit(well: Any, header: tuple[HeaderItem, ...]) -> str | None:
    stated = [curve.index_units for curve in curves_of(well).values()]
    stated += [item.unit for item in header if item.mnemonic == "STRT"]
    return next((str(unit) for unit in stated if not is_unstated(unit)), None)


def has_vertical_index(curve: Any) -> bool:
    """welly takes a file's first column for depth, whatever it is."""
    kind = depth_kind(text_of(curve.df.index.name), text_of(curve.index_units))
    return kind in ("vertical", "subsea")


def raw_channel(key: str, curve: Any) -> Channel:
    """The curve's first column, sorted by its index, with numbers that were text restored."""
    index = pd.to_numeric(curve.df.index, errors="coerce")
    depth = np.asarray(index, dtype=float)
    if len(depth) and not np.isfinite(depth).any():
        raise WellyMLError(f"Curve {key} is not indexed by depth.")
    order = np.argsort(depth, kind="stable")[: np.isfinite(depth).sum()]
    return Channel(
        key,
        depth[order],
        _values(curve.df.iloc[:, 0])[order],
        text_of(curve.units),
        text_of(curve.description),
        getattr(curve, SOURCE, ""),
        getattr(curve, FRAME, ""),
        curve.log_type == POINTS,
    )


def channel_in(key: str, curve: Any, stated: str, unit: str) -> Channel:
    """The curve with depths in `unit` and nulls as NaN. `stated` serves if it names no unit."""
    channel = raw_channel(key, curve)
    index_unit = stated if is_unstated(curve.index_units) else curve.index_units
    if not metres_per(index_unit):
        raise WellyMLError(
            f"Curve {key} is indexed in {index_unit!r}, which is not a depth unit. "
            "If the index is depth, set the curve's index_units to 'm' or 'ft'."
        )
    depth, index_unit = to_well_unit(channel.depth, index_unit)
    values = channel.values
    if not channel.is_text:
        values = np.where(null_mask(values), np.nan, values)
    return replace(channel, depth=convert_depth(depth, index_unit, unit), values=values)


def _values(series: pd.Series) -> np.ndarray:
    if pd.api.types.is_numeric_dtype(series.dtype):
        return series.to_numpy(dtype=float, na_value=np.nan)
    text = series.astype(object).where(series.notna(), "").astype(str).str.strip()
    nulls = [word for word in text.unique() if word == "-999.25" or NULL_WORD.fullmatch(word)]
    present = ~text.isin(nulls).to_numpy()
    numbers = pd.to_numeric(text, errors="coerce").to_numpy(dtype=float, na_value=np.nan)
    # One text cell in a LAS file makes welly turn every curve into text.
    odd = text.to_numpy(dtype=str)[present & np.isnan(numbers)]
    if len(odd) <= 0.5 * present.sum() and not looks_like_codes(numbers, odd):
        return numbers
    words = text.to_numpy(dtype=object, copy=True)
    words[~present] = None
    return words
