"""Deciding which files are one well, and joining them."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

import numpy as np

from welly_ml.core._errors import Note
from welly_ml.core._image import ImageLog
from welly_ml.core._logs import Channel, WellLogs, unique_name
from welly_ml.core._mapping import logged_range
from welly_ml.core._mnemonics import Role, known_log
from welly_ml.core._names import well_key
from welly_ml.io._conflicts import conflicts
from welly_ml.io._vertical import on_measured_depth

# Words in a file's name that say what it holds, not which well it is.
_ROLE = r"raw|logs?|cpi|data|curves|composite|comp|input|output|interp\w*|feet|ft|metres|meters"
_ROLE_WORDS = re.compile(rf"(^|[\s_.-]+)({_ROLE})(?=$|[\s_.-])", re.IGNORECASE)
_UNNAMED = "assumed name"


def group_runs(runs: Sequence[WellLogs]) -> list[list[WellLogs]]:
    """Runs by well. One name with two different UWIs is two wells."""
    named = [run for run in runs if run.name]
    by_uwi = {well_key(run.uwi): run.name for run in named if run.uwi}
    by_folder: dict[PurePath, dict[str, str]] = defaultdict(dict)
    for run in named:
        by_folder[PurePath(run.files[0]).parent][well_key(run.name)] = run.name
    known = {well_key(run.name) for run in named}

    groups: dict[str, list[list[WellLogs]]] = defaultdict(list)
    for run in runs:
        if not run.name:
            name = by_uwi.get(well_key(run.uwi), run.uwi) or _name_from_path(run, known, by_folder)
            note = Note(_UNNAMED, f"The file names no well; taken as {name}.", run.files[0])
            run = replace(run, name=name, notes=(*run.notes, note))
        namesakes = groups[well_key(run.name)]
        group = next((g for g in namesakes if all(_same_uwi(run, other) for other in g)), None)
        if group is None:
            namesakes.append([run])
        else:
            group.append(run)
    return [group for namesakes in groups.values() for group in namesakes]


def _name_from_path(
    run: WellLogs, known: set[str], by_folder: dict[PurePath, dict[str, str]]
) -> str:
    path = PurePath(run.files[0])
    stem = _ROLE_WORDS.sub("", path.stem).strip(" _.-")
    if path.parent.suffix.lower() == ".zip" and not stem:
        stem = "" if len(by_folder.get(path.parent, {})) == 1 else path.parent.stem
    if stem and (well_key(stem) in known or well_key(path.parent.name) not in known):
        return stem
    neighbours = list(by_folder.get(path.parent, {}).values())
    if not stem and len(neighbours) == 1:
        return neighbours[0]
    return path.parent.name or path.stem


def _same_uwi(a: WellLogs, b: WellLogs) -> bool:
    """A UWI that is blank or just the name says nothing, and API numbers come in three lengths."""
    first, second = (
        "" if well_key(run.uwi) == well_key(run.name) else re.sub(r"[\W_]", "", run.uwi).upper()
        for run in (a, b)
    )
    return first.startswith(second) or second.startswith(first)


def merge_runs(runs: Sequence[WellLogs]) -> WellLogs:
    """One well in the depth unit of its main raw file. Each curve keeps its depths."""
    runs, vertical_notes = on_measured_depth(runs)
    if len(runs) == 1:
        return replace(runs[0], notes=(*runs[0].notes, *vertical_notes))
    main, *others = sorted(runs, key=lambda run: -_log_count(run, "input"))
    notes, header = [*main.notes, *vertical_notes, *conflicts(main, others)], list(main.header)
    for run in others:
        notes += run.notes
        if run.unit != main.unit:
            message = f"Depths in {run.unit} became {main.unit}, as in the main file."
            notes.append(Note("converted", message, run.files[0]))
        present = {item.mnemonic for item in header if item.value != ""}
        added = [item for item in run.header if item.mnemonic not in present and item.value != ""]
        filled = {item.mnemonic for item in added}
        header = [item for item in header if item.mnemonic not in filled] + added

    # Where mnemonics clash, the raw file keeps those of raw logs and the CPI those of results.
    ordered = [run.in_unit(main.unit) for run in (main, *others)]
    channels: dict[str, Channel] = {}
    for results in (False, True):
        if results:
            ordered.sort(key=lambda run: -_log_count(run, "interpreted"))
        for channel in (channel for run in ordered for channel in run.channels):
            log = known_log(channel.mnemonic)
            if bool(log and log.role == "interpreted") == results:
                notes += _add(channels, channel)
    images: dict[str, ImageLog] = {}
    for image in (image for run in (main, *others) for image in run.images.values()):
        name = unique_name(image.name, images)
        images[name] = image if name == image.name else replace(image, name=name)
    return replace(
        main,
        images=images,
        name=best_spelling([main, *others]),
        uwi=next((run.uwi for run in (main, *others) if run.uwi), ""),
        channels=tuple(channels.values()),
        header=tuple(header),
        zones=next((run.zones for run in ordered if run.zones), ()),
        notes=tuple(notes),
        files=tuple(dict.fromkeys(file for run in (main, *others) for file in run.files)),
    )


def _add(channels: dict[str, Channel], new: Channel) -> list[Note]:
    old = channels.get(new.mnemonic)
    if old is None:
        channels[new.mnemonic] = new
        return []
    if old.count and new.count and (old.unit, old.is_text) == (new.unit, new.is_text):
        upper, lower = sorted((old, new), key=logged_range)
        join = logged_range(lower)[0]
        if logged_range(upper)[1] < join:
            above, below = upper.depth < join, lower.depth >= join
            channels[new.mnemonic] = replace(
                old,
                depth=np.concatenate([upper.depth[above], lower.depth[below]]),
                values=np.concatenate([upper.values[above], lower.values[below]]),
            )
            return [Note("spliced", f"{new.mnemonic} continues that of another run.", new.source)]
    mnemonic = unique_name(new.mnemonic, channels)
    channels[mnemonic] = replace(new, mnemonic=mnemonic)
    return [Note("renamed", f"{new.mnemonic} is {mnemonic}, as the well has another.", new.source)]


def _log_count(run: WellLogs, role: Role) -> int:
    logs = (known_log(channel.mnemonic) for channel in run.channels if channel.count)
    return len({log.name for log in logs if log and log.role == role})


def best_spelling(runs: Sequence[WellLogs]) -> str:
    """A name that a file states, before one made from a path; then the plainest."""
    stated = [run for run in runs if not any(n.kind == _UNNAMED for n in run.notes)]
    return min((run.name for run in stated or runs), key=lambda name: (name.count("_"), len(name)))
