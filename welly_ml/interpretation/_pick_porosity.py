"""Picking the porosity method and the matrix."""

import numpy as np

from welly_ml.interpretation._equations import raymer_matrix
from welly_ml.interpretation._evaluate import Properties
from welly_ml.interpretation._evidence import Evidence
from welly_ml.interpretation._parameters import Parameters, ZoneParameters

# The neutron log offsets light hydrocarbons in sandstone, and dolomite in carbonate. The weights
# were checked on the core of Volve, Costa and Kansas, and on the CPIs of Volve and Norne.
_NEUTRON_WEIGHT = {"sandstone": 0.2, "carbonate": 0.5}
_MATRIX = {"sandstone": ("quartz", 2.65, 55.5), "carbonate": ("calcite", 2.71, 47.6)}
_MOST_POROUS = {"sandstone": 0.42, "carbonate": 0.5}
_LEAST_OVERLAP = 10.0  # metres of clean rock with both density and sonic
_SLOWNESS_REACH = (-5.0, 12.0)  # us/ft that a fitted matrix may differ from its mineral


def pick_porosity(zone: ZoneParameters, evidence: Evidence, rows: slice) -> ZoneParameters:
    lithology, readings = zone.methods["lithology"], evidence.readings[rows]
    mineral, density, slowness = _MATRIX[lithology]
    zone = zone.choose(f"that of {mineral}", matrix_density=density, matrix_slowness=slowness)
    zone = zone.choose(
        f"usual for {lithology}; only a rough guide without core",
        permeability_method="timur" if lithology == "sandstone" else "lucia",
    )
    zone = zone.choose(
        f"more than any {lithology} has, so it is mud, ooze or a washout",
        blank_above_porosity=_MOST_POROUS[lithology],
    )
    scale = evidence.neutron_scale
    shift = scale.to("sandstone" if lithology == "sandstone" else "limestone")
    zone = zone.choose(scale.reason, neutron_shift=round(shift, 3))
    zone = zone.choose(f"usual for {lithology}", neutron_weight=_NEUTRON_WEIGHT[lithology])
    if readings.gas.any():
        zone = zone.choose("neutron and density cross over as in gas", gas_method="rms")
    else:
        zone = zone.choose("the logs show no gas", gas_method="none")

    has_density, has_neutron, has_sonic = (
        np.isfinite(log).any() for log in (readings.rhob, readings.nphi, readings.dt)
    )
    if has_density and has_neutron:
        return zone.choose("both logs are here", porosity_method="neutron_density")
    if has_density:
        return zone.choose("there is no sound neutron log", porosity_method="density")
    if has_sonic:
        return zone.choose("there is no sound density log", porosity_method="raymer")
    if has_neutron:
        return zone.choose("there is no sound density or sonic log", porosity_method="neutron")
    return zone.choose("there is no sound porosity log here", porosity_method="density")


def cancel_shale_on_neutron(zone: ZoneParameters) -> ZoneParameters:
    if zone.methods["porosity_method"] != "neutron_density":
        return zone.choose("none, so porosity is total", shale_porosity=0)
    excess = zone.values["separation_shale"] - zone.values["separation_clean"]
    return zone.choose(
        "only what shale adds through the neutron log, so porosity is total",
        shale_porosity=round(zone.values["neutron_weight"] * excess, 3),
    )


def calibrate_sonic(
    evidence: Evidence, parameters: Parameters, curves: Properties
) -> list[ZoneParameters]:
    """The zones with the matrix slowness that makes the sonic log agree with the density log.

    The sonic stands in where the density is spoiled or was not run. With calcite's own slowness
    it nearly doubles the porosity of chalk, which would then pass for pay.
    """
    readings = evidence.readings
    clean = np.isfinite(readings.rhob + readings.dt) & (curves.vsh < 0.3) & (curves.phi > 0.03)
    clean &= ~readings.gas
    matrix, lithology = np.full(len(clean), np.nan), np.full(len(clean), "", dtype=object)
    for zone, rows in zip(parameters.zones, parameters.rows(readings.depth), strict=True):
        phi = curves.phi[rows] + curves.vsh[rows] * zone.values["sonic_shale_excess"]
        matrix[rows] = raymer_matrix(readings.dt[rows], phi, zone.values["fluid_slowness"])
        lithology[rows] = zone.methods["lithology"]
        clean[rows] &= zone.methods["porosity_method"] in ("density", "neutron_density")

    fitted = {}
    for name, (_, _, usual) in _MATRIX.items():
        rock = clean & (lithology == name)
        if evidence.thickness @ rock >= _LEAST_OVERLAP:
            fitted[name] = round(
                usual + np.clip(np.median(matrix[rock]) - usual, *_SLOWNESS_REACH), 1
            )
    zones = []
    for zone in parameters.zones:
        name = zone.methods["lithology"]
        if name in fitted and zone.methods["porosity_method"] != "wyllie":
            reason = f"fitted to density porosity in the well's clean {name}"
            zone = zone.choose(reason, matrix_slowness=fitted[name])
        elif name == "carbonate" and zone.methods["porosity_method"] == "raymer":
            zone = zone.choose(
                "there is no density log to use or to fit to", porosity_method="wyllie"
            )
        zones.append(zone)
    return zones
