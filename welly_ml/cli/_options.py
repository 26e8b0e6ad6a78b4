"""Groups of options that several commands share."""

import dataclasses
import functools
import inspect
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Annotated, Any, get_args

import typer

import welly_ml
from welly_ml.cli._output import progress_bar


def option(help: str, *flags: str, metavar: str | None = None) -> Any:
    return typer.Option(*flags, help=help, metavar=metavar, show_default=False)


Json = Annotated[bool, option("Print the result as JSON.", "--json")]
Pairs = list[str] | None
Force = Annotated[
    bool, option("Also replace files that are edited or not ours; never an input.", "--force")
]

# These mark the options that name what a command writes: see `with_groups`.
WRITES_FOLDER, WRITES_FILE = "writes a folder", "writes a file"
Folder = Annotated[
    Path, option("The folder to write to.", "-o", "--output", metavar="DIR"), WRITES_FOLDER
]
NewModel = Annotated[
    Path, option("The model file to write.", "-o", "--output", metavar="MODEL"), WRITES_FILE
]
ModelFile = Annotated[Path, typer.Argument(help="A file from 'train'.", metavar="MODEL")]
TestedModel = Annotated[
    Path | None, option("Score this model on wells that it never saw.", "--model", metavar="MODEL")
]
Blind = Annotated[bool, typer.Option(help="Test the model on wells that are hidden from it.")]
Report = Annotated[
    Path | None, option("Write the blind test's HTML report.", metavar="FILE"), WRITES_FILE
]
Logs = Annotated[str | None, option("The input curves.", metavar="GR,RHOB,...")]
Names = Annotated[Pairs, option("The class that a label code means.", metavar="CODE=NAME")]
WellFormats = Annotated[
    Pairs, option("las (the default), csv, xlsx, parquet or rms.", metavar="NAME")
]
IntervalOption = Annotated[
    str | None,
    option(
        "TOP:BASE in each well's depth unit, or a zone of --tops.",
        "--interval",
        metavar="RANGE|ZONE",
    ),
]


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer each dataclass argument as that class's fields.

    A command with an option marked WRITES_FOLDER or WRITES_FILE also gets --force, and runs
    within `welly_ml.writing`.
    """
    declared = inspect.signature(command).parameters
    groups: dict[str, Any] = {
        name: parameter.annotation
        for name, parameter in declared.items()
        if dataclasses.is_dataclass(parameter.annotation)
    }
    flat: list[inspect.Parameter] = []
    for name, parameter in declared.items():
        fields = inspect.signature(groups[name]).parameters if name in groups else {name: parameter}
        flat += [field.replace(kind=field.KEYWORD_ONLY) for field in fields.values()]
    folders, files = _marked(flat, WRITES_FOLDER), _marked(flat, WRITES_FILE)
    if folders or files:
        flat.append(
            inspect.Parameter(
                "force", inspect.Parameter.KEYWORD_ONLY, default=False, annotation=Force
            )
        )

    @functools.wraps(command)
    def run(force: bool = False, **values: Any) -> None:
        folder = values[folders[0]] if folders else None
        outputs = [values[name] for name in files if values[name]]
        for name, group in groups.items():
            values[name] = group(**{f.name: values.pop(f.name) for f in dataclasses.fields(group)})
        with welly_ml.writing(folder, files=outputs, force=force):
            command(**values)

    run.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in flat}
    return run


def _marked(parameters: Iterable[inspect.Parameter], mark: str) -> list[str]:
    return [parameter.name for parameter in parameters if mark in get_args(parameter.annotation)]


def pairs(texts: Iterable[str] | None, flag: str) -> dict[str, str] | None:
    result = {}
    for text in texts or ():
        key, equals, value = text.partition("=")
        if not (key and equals):
            raise typer.BadParameter(f"write it as NAME=VALUE, not {text!r}.", param_hint=flag)
        result[key.strip()] = value.strip()
    return result or None


def refuse_given(group: Any, names: Iterable[str], when: str) -> None:
    """An option that would have no effect is a mistake."""
    for name in names:
        if getattr(group, name) != getattr(type(group), name):
            raise typer.BadParameter(f"it has no effect {when}.", param_hint=f"--{name}")


@dataclasses.dataclass
class Reading:
    paths: Annotated[
        list[str], typer.Argument(help="Well files, folders, zips or patterns.", metavar="PATH...")
    ]
    depth_unit: Annotated[
        Pairs,
        option(
            "m or ft, for files that state none. FILE=ft overrules a file.", metavar="[FILE=]UNIT"
        ),
    ] = None
    tops: Annotated[
        Path | None, option("A table of tops, or a folder of them.", metavar="FILE")
    ] = None
    well: Annotated[Pairs, option("The well that a file belongs to.", metavar="FILE=WELL")] = None
    mapping: Annotated[
        Pairs, option("Use a curve as a known log; CURVE= for none.", "--map", metavar="CURVE=LOG")
    ] = None
    unit: Annotated[Pairs, option("A curve's true unit.", metavar="CURVE=UNIT")] = None
    encoding: Annotated[
        str | None, option("The encoding of text files that are not UTF-8.", metavar="NAME")
    ] = None
    decimal: Annotated[str | None, option("The decimal mark of tables.", metavar="MARK")] = None
    frame: Annotated[Pairs, option("A frame, section or sheet to read.", metavar="NAME|NUMBER")] = (
        None
    )
    column: Annotated[
        Pairs,
        option(
            "A table's column that cannot be guessed: well, uwi, depth, top, base, zone or facies.",
            metavar="ROLE=COLUMN",
        ),
    ] = None
    mask_bad_data: Annotated[
        bool, option("Mask bad hole, casing, spikes and flat lines.", "--mask-bad-data")
    ] = False
    normalise: Annotated[Pairs, option("Stretch a log to fit the key wells'.", metavar="LOG")] = (
        None
    )
    key_well: Annotated[
        Pairs, option("A well that --normalise matches to; by default all.", metavar="WELL")
    ] = None

    def options(self) -> dict[str, Any]:
        plain = self.depth_unit and len(self.depth_unit) == 1 and "=" not in self.depth_unit[0]
        mapping = pairs(self.mapping, "--map")
        return {
            "depth_unit": self.depth_unit[0]
            if self.depth_unit and plain
            else pairs(self.depth_unit, "--depth-unit"),
            "wells": pairs(self.well, "--well"),
            "tops": self.tops,
            "mapping": {curve: log or None for curve, log in (mapping or {}).items()},
            "units": pairs(self.unit, "--unit"),
            "encoding": self.encoding,
            "decimal": self.decimal,
            "frames": self.frame,
            "columns": pairs(self.column, "--column"),
        }

    def table(self, source: Any) -> Any:
        """A file of labels or core, read with these options. Any other source stays as it is."""
        is_file = isinstance(source, str | Path) and Path(source).is_file()
        if not (is_file and (self.column or self.encoding or self.decimal)):
            return source
        table = welly_ml.read_table(source, encoding=self.encoding, decimal=self.decimal)
        table.attrs.update(columns=pairs(self.column, "--column"), file=str(source))
        return table

    def project(self) -> Any:
        with progress_bar() as progress:
            project = welly_ml.read_project(self.paths, **self.options(), progress=progress)
        if self.mask_bad_data:
            project = project.ml.mask_bad_data()
        if self.normalise:
            project = project.ml.normalise(self.normalise, key_wells=self.key_well or None)
        return project

    def streamed(self) -> dict[str, Any]:
        """For a batch. Normalising sets the wells against one another, so it reads them all."""
        if self.normalise:
            return {"paths": self.project()}
        return {"paths": self.paths, **self.options(), "mask_bad_data": self.mask_bad_data}


@dataclasses.dataclass
class Cluster:
    workers: Annotated[int | None, option("Processes to start on this machine.", metavar="N")] = (
        None
    )
    scheduler: Annotated[str | None, option("A Dask cluster to use.", metavar="ADDRESS")] = None


@dataclasses.dataclass
class HoldingOut:
    interval: IntervalOption = None
    family: Annotated[
        Pairs, option("Group a well with its sidetracks in the blind test.", metavar="WELL=FAMILY")
    ] = None
    folds: Annotated[
        int, typer.Option(min=2, help="The most groups of wells that the blind test hides in turn.")
    ] = 5

    def arguments(self) -> dict[str, Any]:
        families = pairs(self.family, "--family")
        return {
            "interval": parse_interval(self.interval),
            "families": families,
            "folds": self.folds,
        }


def listed(text: str | None) -> list[str] | None:
    return [name.strip() for name in (text or "").split(",") if name.strip()] or None


def code_names(texts: Pairs) -> dict[int, str] | None:
    try:
        return {int(code): name for code, name in (pairs(texts, "--name") or {}).items()} or None
    except ValueError:
        raise typer.BadParameter("a code is a whole number.", param_hint="--name") from None


def parse_interval(text: str | None) -> str | tuple[float, float] | None:
    if text is None:
        return None
    for separator in ":,-":
        top, _, base = text.partition(separator)
        try:
            return float(top), float(base)
        except ValueError:
            continue
    return text
