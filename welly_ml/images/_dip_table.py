"""A table of dips, by the column names that Techlog, Petrel, Geolog and people give it."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from welly_ml.core._errors import WellyMLError, listing, warn
from welly_ml.core._logs import WellLogs
from welly_ml.core._names import plain_words
from welly_ml.core._units import metres_per
from welly_ml.images._hole import INCH
from welly_ml.io._by_well import sheets_by_well
from welly_ml.io._roles import depths_with_units, find_numbers, in_unit, missing_columns
from welly_ml.io._sheet import Sheet
from welly_ml.io._tables import NO_OPTIONS, Table, naming, open_table

TRUE, APPARENT = ["dip", "azimuth"], ["apparent_dip", "apparent_azimuth"]
COLUMNS = ["depth", *TRUE, *APPARENT, "inclination", "hole_azimuth", "diameter", "type"]

# Matched against a name in lower case, without spaces or marks. The first that fits counts.
_ROLES = {
    "": re.compile(r".*(height|quality|depth|colou?r|strike|error|uncert).*"),
    "type": re.compile(r"(dip|feature)?(type|class|classification|category)|feature"),
    "inclination": re.compile(r"[hs]?dev(im?|iation)?|(hole|well)?(incl?|inclination|deviation)"),
    "hole_azimuth": re.compile(r"hazi?m?|(hole|well)azi?(m|muth)?"),
    "diameter": re.compile(r"(avg|mean|hole)?(cali|call?iper|diam|diameter)|bs|bitsize"),
    "apparent_azimuth": re.compile(r"dpaa"),
    "apparent_dip": re.compile(r"dpap"),
    "azimuth": re.compile(r".*(azi|dipdir|direction).*|dp?az|dipaz|az"),
    "dip": re.compile(r".*dip.*|dptr"),
}
_IS_APPARENT = re.compile(r"^app|app$|apparent")


def read_dips(table: Table, well: WellLogs | None, images: Sequence[str]) -> pd.DataFrame:
    """`COLUMNS`, with lengths in metres and angles in degrees; NaN where the table has none.

    Depths that state no unit are in the well's, or without a well in metres.
    """
    if well is None:
        with open_table(table) as sheet:
            return _tidied(_of_sheet(sheet, "m", images))
    parts = []
    for sheet in sheets_by_well([well], table, _fit_as_dips, NO_OPTIONS)[0][well.name]:
        with naming(sheet.place):
            parts.append(_of_sheet(sheet, well.unit, images))
    return _tidied(pd.concat(parts))


def dips_among_curves(well: WellLogs, images: Sequence[str]) -> pd.DataFrame:
    """Those of a table that was read with the well's logs, and so became curves."""
    for run in dict.fromkeys(channel.run for channel in well.channels):
        channels = [channel for channel in well.channels if channel.run == run]
        roles = _roles((channel.mnemonic for channel in channels), images)
        if _has_dips(roles):
            depth = channels[roles[next(iter(roles.keys() & {"dip", "apparent_dip"}))]].depth
            columns = {
                role: _converted(role, channel.values, channel.unit)
                for role, position in roles.items()
                if np.array_equal((channel := channels[position]).depth, depth)
                and channel.is_text == (role == "type")
            }
            return _tidied(pd.DataFrame({"depth": well.metres(depth), **columns}))
    raise WellyMLError(f"{well.name} has no curves of dip and azimuth. Give a table of dips.")


def _fit_as_dips(sheet: Sheet) -> int:
    """Raises if the sheet holds no dips."""
    if find_numbers(sheet, "depth") is None:
        raise missing_columns(sheet, "depth, dip and azimuth", "depth")
    if not {"dip", "apparent_dip"} & _roles(sheet.names, ()).keys():
        raise _lacks_angles(sheet)
    return 1


def _lacks_angles(sheet: Sheet) -> WellyMLError:
    return WellyMLError(
        "it needs columns named dip and azimuth, or apparent dip and apparent azimuth, but has "
        f"{listing(filter(None, sheet.names))}."
    )


def _of_sheet(sheet: Sheet, unit: str, images: Sequence[str]) -> pd.DataFrame:
    _fit_as_dips(sheet)
    roles, position = _roles(sheet.names, images), find_numbers(sheet, "depth")
    if position is None or not _has_dips(roles):
        raise _lacks_angles(sheet)
    depths, units = depths_with_units(sheet, position)
    columns = {"depth": in_unit(depths, np.where(units == "", unit, units), "m")}
    for role, position in roles.items():
        values = sheet.text(position) if role == "type" else sheet.numbers(position)
        columns[role] = _converted(role, values, sheet.columns[position].unit)
    return pd.DataFrame(columns)


def _roles(names: Iterable[str], images: Sequence[str]) -> dict[str, int]:
    """The position of each role's column. An angle that is named after an image is apparent."""
    prefixes = tuple("".join(plain_words(image.removesuffix("_PROC"))) for image in images)
    roles: dict[str, int] = {}
    for position, name in enumerate(names):
        plain = "".join(plain_words(name))
        role = next((role for role, pattern in _ROLES.items() if pattern.fullmatch(plain)), "")
        of_image = plain.startswith(prefixes) and "tru" not in plain
        if role in TRUE and (_IS_APPARENT.search(plain) or of_image):
            role = f"apparent_{role}"
        if role:
            roles.setdefault(role, position)
    if "apparent_dip" in roles and "azimuth" in roles and not {"dip", APPARENT[1]} & roles.keys():
        roles["apparent_azimuth"] = roles.pop("azimuth")
    return roles


def _has_dips(roles: dict[str, int]) -> bool:
    return set(TRUE) <= roles.keys() or set(APPARENT) <= roles.keys()


def _converted(role: str, values: np.ndarray, unit: str) -> np.ndarray:
    if role == "diameter":
        return values * (metres_per(unit) or INCH)
    return np.degrees(values) if role != "type" and unit.lower().startswith("rad") else values


def _tidied(table: pd.DataFrame) -> pd.DataFrame:
    """Each dip once, from the top down, without those that cannot be."""
    table = table.reindex(columns=COLUMNS).drop_duplicates()
    table = table.dropna(subset=TRUE + APPARENT, how="all").reset_index(drop=True)
    for dip, azimuth in (TRUE, APPARENT):
        possible = table[dip].between(0, 90) & table[azimuth].between(-180, 360)
        table.loc[~possible, [dip, azimuth]] = np.nan
    usable = table["depth"].notna() & table[["dip", "apparent_dip"]].notna().any(axis=1)
    needs = "a depth, a dip from 0 to 90 degrees and an azimuth up to 360"
    if not usable.any():
        raise WellyMLError(f"No row of the table of dips has {needs}.")
    if not usable.all():
        warn(f"{(~usable).sum()} of the {len(table)} dips are left out: each needs {needs}.")
    table["type"] = table["type"].astype(object).fillna("").astype(str)
    return table[usable].sort_values("depth", ignore_index=True)
