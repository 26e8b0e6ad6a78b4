"""``welly-ml porosity``."""

import dataclasses
import warnings
from pathlib import Path
from typing import Annotated, Any

import typer

import welly_ml
from welly_ml.cli._options import (
    Folder,
    HoldingOut,
    Json,
    Logs,
    Pairs,
    Reading,
    WellFormats,
    listed,
    option,
    pairs,
    refuse_given,
    with_groups,
)
from welly_ml.cli._output import progress_bar, records
from welly_ml.cli._steps import as_project, by_well, each_well, end
from welly_ml.cli._summary import Cutoffs, summary_text

_OF_FORMULAS = ("matrix_density", "fluid_density", "shale_neutron", "shale_density", "gas")


@dataclasses.dataclass
class Calibration(HoldingOut):
    porosity: Annotated[
        str | None,
        option("A column of --core, by default guessed; or core in the logs.", metavar="NAME"),
    ] = None
    permeability: Annotated[
        str | None, option("The column or curve of the plugs' permeability.", metavar="NAME")
    ] = None
    saturation: Annotated[
        str | None, option("Water saturation, to cap irreducible water.", metavar="CURVE")
    ] = None
    logs: Logs = None
    basis: Annotated[
        str | None, option("The porosity log: RHOB (if there is one) or NPHI.", metavar="LOG")
    ] = None
    method: Annotated[
        str | None,
        option("How to cluster: kmeans, fcm, gk or gg; by default the best.", metavar="NAME"),
    ] = None
    clusters: Annotated[
        int | None, option("The number of clusters; by default the best of 3 to 6.", metavar="N")
    ] = None
    relation: Annotated[
        str | None,
        option("timur, morris_biggs, either with _gas, or timur_textbook.", metavar="NAME"),
    ] = None
    buckles: Annotated[
        float | None, option("Buckles's number, as a fraction.", metavar="NUMBER")
    ] = None

    def arguments(self) -> dict[str, Any]:
        given = {name: value for name, value in vars(self).items() if name != "family"}
        return given | super().arguments() | {"logs": listed(self.logs)}


@with_groups
def porosity(
    output: Folder,
    reading: Reading,
    calibration: Calibration,
    cutoffs: Cutoffs,
    core: Annotated[
        Pairs, option("A table of plugs to calibrate on.", metavar="[WELL=]FILE")
    ] = None,
    match_core: Annotated[
        bool, option("Move each core onto the logs before calibrating.", "--match-core")
    ] = False,
    model: Annotated[
        Path | None, option("Use an earlier calibration.", "--model", metavar="MODEL")
    ] = None,
    constant: Annotated[
        Pairs,
        option("A formula's constant, such as matrix_density=2.71 or gas=1.", metavar="NAME=VALUE"),
    ] = None,
    alpha: Annotated[
        float,
        option("The fuzzy ranges' width: 0 (the default) is widest, 1 narrowest.", metavar="LEVEL"),
    ] = 0.0,
    net_porosity: Annotated[
        str | None, option("The summary's porosity; by default the well's best.", metavar="CURVE")
    ] = None,
    format: WellFormats = None,
    json: Json = False,
) -> None:
    """Porosity by the usual formulas and, given core, calibrated porosity and permeability.

    Writes each well, a summary by zone, and any new calibration as porosity.model, with its
    checks against core as porosity.html. For core that is already a curve of the wells, give
    --porosity in place of --core.
    """
    calibrating = bool(core) or (calibration.porosity is not None and not model)
    if core and model:
        raise typer.BadParameter("give --core to calibrate or --model, not both.")
    if not calibrating:
        if match_core:
            raise typer.BadParameter("--match-core needs --core or --porosity.")
        fitting = vars(calibration).keys() - {"interval", "saturation"}
        refuse_given(calibration, sorted(fitting), "without --core")
    if (model and constant) or (alpha and not (calibrating or model)):
        raise typer.BadParameter(
            "a --model has its own constants, and --alpha needs a calibration."
        )
    try:
        constants = {k: float(v) for k, v in (pairs(constant, "--constant") or {}).items()}
    except ValueError:
        raise typer.BadParameter("a constant is a number.", param_hint="--constant") from None
    fitted = model and welly_ml.load_model(model, "porosity")
    project, arguments, files = reading.project(), calibration.arguments(), []
    if fitted:
        constants = {name: fitted.constants[name] for name in _OF_FORMULAS}
    if (water := calibration.saturation) and not any(water in well.data for well in project):
        raise welly_ml.WellyMLError(f"No well has the curve {water!r}, named as --saturation.")
    if not (calibrating or fitted):
        _warn_of_unused_core(project)
    if calibrating:
        if core:
            project = _with_core(project, core, reading)
        if match_core:
            project = _matched(project, arguments | constants)
        with progress_bar() as progress:
            fitted = project.ml.fit_porosity(**arguments, **constants, progress=progress)
        files.append(fitted.save(output / "porosity.model"))
        if fitted.scores:
            files.append(fitted.to_html(output / "porosity.html"))

    def work(well: Any) -> Any:
        well = well.ml.conventional_porosity(interval=arguments["interval"], **constants)
        return (
            well.ml.predict_porosity(fitted, interval=arguments["interval"], alpha=alpha)
            if fitted
            else well
        )

    wells, failures = each_well(project, work)
    summaries = {
        name: well.ml.zone_summary(
            porosity=net_porosity,
            saturation=calibration.saturation if calibration.saturation in well.data else None,
            **vars(cutoffs),
        )
        for name, well in wells.items()
    }
    summary, made = by_well(summaries), as_project(project, wells.values())
    files += [
        path
        for name in format or ["las"]
        for path in made.ml.export(output, name, ending="porosity")
    ]
    files.append(welly_ml.save_table(summary, output / "summary.csv"))
    scores = fitted and fitted.scores
    text = "\n\n".join(str(part) for part in (fitted, scores, summary_text(summary)) if part)
    end(text, files, failures, json, scores=scores and scores.to_dict(), summary=records(summary))


def _warn_of_unused_core(project: Any) -> None:
    names = {name for well in project for name in well.data if name.upper().startswith("CORE_")}
    if names:
        warnings.warn(
            f"Nothing is calibrated, though the wells have {', '.join(sorted(names))}. To "
            "calibrate on that core, name its porosity with --porosity.",
            welly_ml.WellyMLWarning,
            stacklevel=2,
        )


def _matched(project: Any, arguments: dict[str, Any]) -> Any:
    """A quick fit finds out which curves are the plugs."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", welly_ml.WellyMLWarning)
        quick = {"method": "kmeans", "clusters": 2, "folds": 2}
        first = project.ml.fit_porosity(**arguments | quick)
    for name in first.wells:
        well = project.ml.well(name)
        log = arguments["basis"] or ("RHOB" if "RHOB" in well.ml.table() else "NPHI")
        plugs = [curve for curve in first.plugs if curve in well.data]
        project = project.ml.with_well(well.ml.match_depth(plugs, log))
    return project


def _with_core(project: Any, tables: list[str], reading: Reading) -> Any:
    if all("=" in table and not Path(table).exists() for table in tables):
        files = pairs(tables, "--core") or {}
        return project.ml.with_core({well: reading.table(file) for well, file in files.items()})
    if len(project) == len(tables) == 1 and not Path(tables[0]).is_dir():
        return project.ml.with_core({project.ml.names[0]: reading.table(tables[0])})
    return project.ml.with_core([reading.table(file) for file in tables])
