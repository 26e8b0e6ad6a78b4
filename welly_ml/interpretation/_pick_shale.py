"""Picking the clean and shale lines.

The constants were chosen together on the CPIs of Volve and Norne and on the sandstones and shales
of FORCE 2020 and Sergipe. Lines from each zone's own percentiles did far worse on all four:
most zones hold no clean rock, or no shale.
"""

from typing import NamedTuple

import numpy as np

from welly_ml.interpretation._evidence import Evidence
from welly_ml.interpretation._parameters import ZoneParameters

_RESIDUAL_SHALE = 0.3  # share of the cleanest rock's GR that is put down to shale, up to 30 API
_RADIOACTIVE = (28.0, 42.0)  # API: between these, a sand's GR passes from its clay to its feldspar
_HOTTER_SAND = 20.0  # API above the well's clean line, before a zone's sand gets its own
_SANDY = 0.15  # share of a zone; less than this may be noise in shale
_UNPROVEN = 60.0  # API: the highest clean line that is believed with no sand to show for it
_USUAL_CLEAN = 25.0  # API
_USUAL_SPAN = 105.0  # API from clean rock to shale
_BEYOND_SHALIEST = 1.25  # real shales are part silt, so pure shale lies this much further out
_WEIGHT_OF_SEEN = 0.15  # the span goes this far toward that
_FURTHEST = 1.6  # and always to within this factor of it
_HOT_SHALE = 150.0  # API above the cleanest rock: organic shale, whose uranium says nothing of clay
_CLEAN_SAND, _SHALE = -0.03, 0.13  # neutron-density separations, on the limestone scale
_WET_CLAY, _QUIET = 0.36, 0.35  # NPHI of young shale, and a GR index too low for shale
_ENOUGH = 5.0  # metres of a rock that it takes to pick a line on it
_NEARBY = 300.0  # metres


class _Line(NamedTuple):
    value: float
    reason: str


class ShalePicker:
    """Holds what is the same for every zone of a well."""

    def __init__(self, evidence: Evidence) -> None:
        readings = evidence.readings
        self._evidence, self._gr = evidence, readings.gr
        usable = np.isfinite(readings.gr) & ~readings.pore_free & ~evidence.flag("casing")
        # Where GR was run alone it may have been through casing, or in a far wider hole.
        with_porosity = usable & np.isfinite([readings.rhob, readings.nphi, readings.dt]).any(0)
        usable = with_porosity if self._is_enough(with_porosity) else usable
        carbonate = evidence.flag("carbonate_section")
        clastic = usable & ~carbonate
        self._sand = clastic & (evidence.separation < _CLEAN_SAND)
        self._shale = clastic & (evidence.separation > _SHALE) & (readings.rhob < 2.68)
        if self._shale.any():
            self._shale &= readings.gr < np.percentile(readings.gr[clastic], 1) + _HOT_SHALE
        self._clean = {
            lithology: self._clean_line(rock, lithology)
            if self._is_enough(rock)
            else self._clean_line(usable, "logged rock")
            for lithology, rock in (("sandstone", clastic), ("carbonate", usable & carbonate))
        }

    def pick(self, zone: ZoneParameters, rows: slice) -> ZoneParameters:
        """The method and the clean line."""
        lithology = zone.methods["lithology"]
        clean = self._clean[lithology]
        in_zone = self._gr[rows][self._sand[rows]]
        paired = np.isfinite(self._evidence.separation[rows]).sum()
        is_sandy = self._is_enough(self._sand, rows) and len(in_zone) > _SANDY * paired
        if lithology == "sandstone" and is_sandy:
            level = float(np.percentile(in_zone, 25))
            if level > max(_RADIOACTIVE[1], clean.value + _HOTTER_SAND):
                clean = _Line(level, "P25 of GR where neutron and density show clean sand here")
        zone = zone.choose(clean.reason, gr_clean=round(clean.value, 1))
        if np.isnan(clean.value):
            zone = zone.choose("there is no GR", shale_method="neutron_density")
        elif lithology == "sandstone" and self._has_quiet_shale(clean.value, rows):
            zone = zone.choose(
                "neutron and density show shale that GR hardly sees", shale_method="maximum"
            )
        elif clean.value > np.mean(_RADIOACTIVE) and self._is_enough(self._sand, rows):
            zone = zone.choose(
                "the sand is radioactive, so neutron and density must agree to any shale",
                shale_method="minimum",
            )
        else:
            zone = zone.choose("linear in GR, which never understates shale", shale_method="linear")

        shift = self._evidence.neutron_scale.to("limestone")
        wet = -0.06 if lithology == "sandstone" else 0.0
        zone = zone.choose(f"that of wet {lithology}", separation_clean=round(wet - shift, 3))
        return zone.choose("usual for shale", separation_shale=round(0.22 - shift, 3))

    def pick_shale_line(self, zone: ZoneParameters) -> ZoneParameters:
        """Between the usual distance from the clean line and what the well's shales show."""
        clean, depth = zone.values["gr_clean"], self._evidence.readings.depth
        if np.isnan(clean):
            return zone.choose("there is no GR", gr_shale=np.nan)
        nearby = slice(*np.searchsorted(depth, [zone.top - _NEARBY, zone.base + _NEARBY]))
        for rows, where in ((nearby, "nearby"), (slice(None), "in the well")):
            if self._is_enough(self._shale, rows):
                level = np.percentile(self._gr[rows][self._shale[rows]], 80)
                seen = max(_BEYOND_SHALIEST * (level - clean), 40)
                span = _USUAL_SPAN * (seen / _USUAL_SPAN) ** _WEIGHT_OF_SEEN
                span = np.clip(span, seen / _FURTHEST, seen * _FURTHEST)
                return zone.choose(
                    f"between the usual {_USUAL_SPAN:g} API above the clean line and what shale "
                    f"{where} suggests (its P80 is {level:.0f} API)",
                    gr_shale=round(clean + span),
                )
        return zone.choose(
            f"the logs show no shale to pick it on, so {_USUAL_SPAN:g} API above the clean line",
            gr_shale=round(clean + _USUAL_SPAN),
        )

    def _has_quiet_shale(self, clean: float, rows: slice) -> bool:
        """Young shale rich in smectite has little potassium, but a great deal of water."""
        shale = self._shale & (self._evidence.readings.nphi > _WET_CLAY)
        quiet = shale & (self._gr < clean + _QUIET * _USUAL_SPAN)
        return self._is_enough(quiet, rows) and quiet[rows].sum() > 0.2 * shale[rows].sum()

    def _clean_line(self, rock: np.ndarray, name: str) -> _Line:
        if not rock.any():
            return _Line(np.nan, "there is no GR")
        lowest, low = np.percentile(self._gr[rock], [1, 5])
        if name == "carbonate":  # its faint GR is uranium, and not the last of its shale
            return _Line(lowest, "P1 of GR in the well's carbonate")
        line = lowest - _RESIDUAL_SHALE * min(lowest, 30)
        radioactive = np.interp(lowest, _RADIOACTIVE, (0, 1))
        of_rock = "clastic rock" if name == "sandstone" else name
        if radioactive == 0:
            return _Line(line, f"a little under P1 of GR in the well's {of_rock}, {lowest:.0f} API")
        if self._is_enough(self._sand):
            low = np.percentile(self._gr[self._sand], 25)
        else:
            separation = self._evidence.separation[rock & (self._gr <= low)]
            is_shale = 2 * np.sum(separation > _SHALE) > np.isfinite(separation).sum()
            if is_shale or low > _UNPROVEN:
                usual = _USUAL_CLEAN if is_shale else _UNPROVEN
                return _Line(min(line, usual), "assumed, as the well shows no clean sand")
        return _Line(
            line + radioactive * (low - line),
            f"the well's cleanest {of_rock} is radioactive, at {lowest:.0f} to {low:.0f} API",
        )

    def _is_enough(self, rock: np.ndarray, rows: slice = slice(None)) -> bool:
        return bool(self._evidence.thickness[rows] @ rock[rows] >= _ENOUGH)
