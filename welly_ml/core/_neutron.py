"""The scale of a well's neutron log."""

from welly_ml.core._logs import WellLogs
from welly_ml.core._mapping import map_columns
from welly_ml.core._scales import Scale, scale_of


def neutron_scale(well: WellLogs) -> Scale | None:
    """The scale of the curve that is used as NPHI. None if there is none, or nothing says."""
    column = map_columns(well).get("NPHI")
    return None if column is None else scale_of(column.channel, well.header)
