"""Reading LAS 1.2, 2.0 and 3.0."""

import re
from dataclasses import replace
from functools import partial

import numpy as np

from welly_ml.core._depth import depth_kind
from welly_ml.core._errors import Note, WellyMLError, listing
from welly_ml.core._logs import HeaderItem, WellLogs
from welly_ml.core._names import well_key
from welly_ml.io._frames import Frame, read_frames
from welly_ml.io._intervals import with_own_tops
from welly_ml.io._las_data import read_data
from welly_ml.io._las_depth import (
    check_end_rows,
    check_stop,
    settle_depth_unit,
    whole_unit,
    with_kind_of_start,
)
from welly_ml.io._las_header import Section, read_items, split_sections, values_by_mnemonic
from welly_ml.io._limits import check_shape
from welly_ml.io._pick_files import las_sheet
from welly_ml.io._run import (
    NotALogError,
    RawColumn,
    Source,
    make_run,
    parsing_notes,
    real_name,
    split_off_depth,
)

_DELIMITERS = {"COMMA": ",", "TAB": "\t", "SEMICOLON": ";"}
# The sets of LAS 3.0 that are no logs, though some have a depth in their first column.
_OTHER_SETS = re.compile(r"core|drill|inclin|devia|survey|top|test|perf|lith|casing|zone")
_LOG_SETS = re.compile(r"log|wireline|[lm]wd")


def read_las(text: str, source: Source) -> list[WellLogs]:
    """One run for each log data section."""
    sections = split_sections(text)
    notes: list[Note] = []
    version = _version(sections)
    header = []
    for section in sections:
        if section.kind == "w":
            header += read_items(section, "Well", notes, _is_las_1(version))
        elif section.kind == "p":
            header += read_items(section, "Parameter", notes)
        elif section.kind == "o" and section.body.strip():
            header.append(HeaderItem("Other", "", "", "", section.body.strip()))

    pairs = _log_sections(sections)
    used = {section.line for pair in pairs for section in pair}
    if skipped := [
        f"~{section.name}"
        for section in sections
        if not (section.kind or section.line in used or section.name.startswith("tops"))
    ]:
        notes.append(Note("skipped", f"Sections that are not logs: {listing(skipped)}."))
    well = values_by_mnemonic(header)
    null = well.get("NULL")

    def read(definition: Section, data: Section, asked: bool) -> list[WellLogs]:
        run_notes: list[Note] = []
        columns = _read_columns(definition, data, version, run_notes)
        # STRT and STOP speak of the first column of the first data section.
        if data is pairs[0][1]:
            columns[0] = with_kind_of_start(columns[0], header)
        if len(pairs) == 1:
            check_stop(columns[0], header, run_notes)
            check_end_rows(columns[0], header, run_notes)
        index, columns = split_off_depth(columns)
        index = settle_depth_unit(index, header, source, run_notes if data is pairs[0][1] else [])
        run = make_run(
            source,
            _wellbore(well),
            index,
            columns,
            uwi=_uwi(well),
            header=header,
            null=null if isinstance(null, int | float) else None,
            notes=run_notes,
        )
        return [run]

    first, *rest = read_frames([Frame("", partial(read, *pair)) for pair in pairs], source)
    first = _with_tops(first, sections, notes)
    notes = [replace(note, file=source.path) for note in notes]
    return [replace(first, notes=(*notes, *first.notes)), *rest]


def las_identity(head: str) -> tuple[str, str] | None:
    """The well's name and UWI from the start of a file, if that reaches past ~Well."""
    sections = split_sections(head)
    if "w" not in [section.kind for section in sections[:-1]]:
        return None
    las_1 = _is_las_1(_version(sections))
    well = values_by_mnemonic(
        item
        for section in sections
        if section.kind == "w"
        for item in read_items(section, "Well", [], las_1)
    )
    return _wellbore(well), _uwi(well)


def _version(sections: list[Section]) -> dict[str, object]:
    return values_by_mnemonic(
        item
        for section in sections
        if section.kind == "v"
        for item in read_items(section, "Version", [])
    )


def _is_las_1(version: dict[str, object]) -> bool:
    return str(version.get("VERS", "")).startswith("1")


def _uwi(well: dict[str, object]) -> str:
    return real_name(well.get("UWI")) or real_name(well.get("API"))


def _with_tops(run: WellLogs, sections: list[Section], notes: list[Note]) -> WellLogs:
    """Faulty tops do not cost the logs."""
    try:
        sheet = las_sheet(sections, ("tops",))
        return run if sheet is None else with_own_tops(run, sheet)
    except WellyMLError as error:
        notes.append(Note("problem", f"The tops are left out: {error}"))
        return run


def _wellbore(well: dict[str, object]) -> str:
    """Norwegian files give the parent hole as WELL and the wellbore as WBN."""
    name, wellbore = real_name(well.get("WELL")), real_name(well.get("WBN"))
    return wellbore if wellbore and well_key(wellbore).startswith(well_key(name)) else name


def _log_sections(sections: list[Section]) -> list[tuple[Section, Section]]:
    """Each section of log data with the section that defines its curves."""
    has_ascii = any(section.kind == "a" for section in sections)
    pairs = []
    for data in sections:
        definition = (
            _definition_of(data, sections) if data.kind == "a" or "_data" in data.name else None
        )
        if definition and (data.kind == "a" or _is_log_set(definition, data, has_ascii)):
            pairs.append((definition, data))
    if pairs:
        return pairs
    if names := [f"~{section.name}" for section in sections if "_data" in section.name]:
        raise NotALogError(
            f"it has no log section, only {listing(names)}. Intervals go in tops= or labels=."
        )
    raise WellyMLError("it has no ~Curve followed by ~ASCII; it is cut short, or only a header.")


def _definition_of(data: Section, sections: list[Section]) -> Section | None:
    """The section that the title names; or else its namesake, or the last ~Curve above it."""
    above = [section for section in reversed(sections) if section.line < data.line]
    wanted = data.definition_name or data.name.replace("_data", "_definition")
    for section in (*above, *sections):
        if section.name == wanted and wanted != data.name:
            return section
    if data.kind != "a":
        return None
    curves = [section for section in above if section.kind == "c"]
    if data.definition_name and len({section.name for section in curves}) > 1:
        raise WellyMLError(f"~{data.name} at line {data.line} names ~{wanted}, which is missing.")
    return curves[0] if curves else None


def _is_log_set(definition: Section, data: Section, has_ascii: bool) -> bool:
    """Whether a set under a name of its writer's choice, such as ~Wireline_Data, holds logs."""
    if _OTHER_SETS.match(data.name) or (has_ascii and not _LOG_SETS.search(data.name)):
        return False
    curves = read_items(definition, "Curves", [])
    return any(depth_kind(curve.mnemonic, curve.unit) for curve in curves[:1])


def _read_columns(
    definition: Section, data: Section, version: dict[str, object], notes: list[Note]
) -> list[RawColumn]:
    curves = read_items(definition, "Curves", notes)
    if not curves:
        raise WellyMLError(f"the ~Curve section at line {definition.line} lists no curves.")
    check_shape(0, len(curves))
    wrapped = str(version.get("WRAP", "")).upper().startswith("Y")
    delimiter = _DELIMITERS.get(str(version.get("DLM", "")).upper(), " ")
    parsed = read_data(data, len(curves), wrapped, delimiter, notes)
    if not parsed:
        raise WellyMLError(f"the data section at line {data.line} is empty.")
    for curve, column in zip(curves, parsed, strict=False):
        where = f"in data row {column.unreadable[0] + 1}" if column.unreadable else ""
        notes += parsing_notes(curve.mnemonic, column, where)
    values = [column.values for column in parsed]
    if absent := curves[len(parsed) :]:
        names = listing(curve.mnemonic for curve in absent)
        notes.append(Note("problem", f"~Curve lists more than the data hold; {names} left empty."))
        values += [np.full(len(values[0]), np.nan)] * len(absent)
    return [
        RawColumn(curve.mnemonic, whole_unit(curve), curve.description, column)
        for curve, column in zip(curves, values, strict=True)
    ]
