"""The tracks of each well, and their packing for ``browser/payload.js``."""

import json
import math
from contextlib import suppress
from itertools import takewhile
from typing import Any

import welly_ml
from welly_ml_app._log_view._choices import Settings
from welly_ml_app._log_view._content import Panel, Place, class_label
from welly_ml_app._log_view._wells import curves_of, zone_ranges
from welly_ml_app._workspace import Workspace

_MARK = {"name": "", "description": "", "colour": "#24588f"}
_DEPTHS = ("top", "base", "depth", "MD", "TVD", "TVDSS")  # too long for 32 bits to keep exactly


def panel_data(
    space: Workspace, panel: Panel, settings: Settings, key: str, zone: str | None, compact: bool
) -> dict[str, Any]:
    """A `compact` panel at first has only one track of logs, and the beds."""
    plot = _described(space, panel, settings.added)
    every = [*plot["tracks"], *(_mark_track(*mark) for mark in panel.marks.items())]
    first_log = next((track["id"] for track in every if track["kind"] == "curves"), None)
    tracks = []
    for track in every:
        usual = not compact or track["kind"] in ("zones", "beds") or track["id"] == first_log
        usual = usual or track["id"] in settings.added
        # Zones are sent even when their track is off, since their tops are still drawn.
        sent = settings.tracks.get(key, {}).get(track["id"], usual) or track["kind"] == "zones"
        label = ", ".join(curve["name"] for curve in track["curves"] if curve["shown"])
        content = track if sent else {"id": track["id"], "curves": []}
        tracks.append(content | {"usual": usual, "sent": sent, "label": label or track["title"]})

    top, base = plot["extent"]
    ranges = [(upper, min(lower, base)) for upper, lower in zone_ranges(panel.well, zone)]
    ranges = [(upper, lower) for upper, lower in ranges if lower > max(upper, top)]
    window = (ranges[0][0], ranges[-1][1]) if ranges else panel.window or plot["window"]
    return plot | {
        "tracks": tracks,
        "window": [min(max(depth, top), base) for depth in window],
        "datum": panel.datum,
        "ranges": None if zone is None else ranges,
    }


def _described(space: Workspace, panel: Panel, added: list[str]) -> dict[str, Any]:
    well, parts = panel.well, (panel.well, panel.facies, panel.reference, panel.flags)

    def describe() -> tuple[Any, dict[str, Any]]:
        plot = well.ml.tracks(
            panel.facies, panel.reference, logs=panel.logs, flags=panel.flags, images=[]
        )
        tracks = plot["tracks"]
        drawn = {curve["name"] for track in tracks for curve in track["curves"]}
        others = [name for name in curves_of(well) if name not in drawn]
        for name in (name for name in added if name in others):
            with suppress(welly_ml.WellyMLError):  # a curve of text has no track
                made = well.ml.tracks(logs=[name], images=[])["tracks"]
                track = next(track for track in made if track["kind"] == "curves")
                after_logs = sum(1 for _ in takewhile(_is_of_logs, tracks))
                tracks.insert(after_logs, track | {"id": name})
        # The parts are held with the result, so that no other objects can take their ids.
        return parts, plot | {"other_curves": [name for name in others if name not in added]}

    return space.remember(("tracks", [*map(id, parts)], panel.logs, added), describe)[1]


def _is_of_logs(track: dict[str, Any]) -> bool:
    return track["kind"] in ("zones", "curves")


def _mark_track(title: str, places: list[Place]) -> dict[str, Any]:
    """Each place has the colour of the class that it offers, if it offers one."""
    places = sorted(places, key=lambda place: place.top)
    styles = [
        next((style for style in place.classes.values() if style["name"] == place.facies), _MARK)
        for place in places
    ]
    texts = [
        ", ".join(f"{role} {class_label(style)}" for role, style in place.classes.items())
        for place in places
    ]
    boxes = {
        "top": [place.top for place in places],
        "base": [place.base for place in places],
        "style": list(range(len(places))),
        "styles": styles,
        "text": texts,
        "supported": [True] * len(places),
    }
    track = {"id": f"mark:{title}", "kind": "flags", "title": title}
    return track | {"curves": [], "fills": [], "boxes": boxes}


def packed(data: dict[str, Any]) -> bytes:
    """The length of a JSON header, the header, and the arrays that it points to."""
    blocks: list[bytes] = []
    pointers: dict[int, dict[str, Any]] = {}

    def pointer(array: Any, kind: str) -> dict[str, Any]:
        if id(array) not in pointers:
            pointers[id(array)] = {"$array": [kind, sum(map(len, blocks)), len(array)]}
            blocks.append(_padded(array.astype(kind).tobytes(), 0))
        return pointers[id(array)]

    def plain(value: Any, name: str = "") -> Any:
        if isinstance(value, str | int | None):
            return value
        if isinstance(value, float):
            return value if math.isfinite(value) else None
        if isinstance(value, dict):
            return {key: plain(item, key) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return [plain(item) for item in value]
        if value.ndim == 0:
            return plain(value.item())
        return pointer(value, "float64" if name in _DEPTHS else "float32")

    header = _padded(json.dumps(plain(data)).encode(), 4)
    return b"".join([len(header).to_bytes(4, "little"), header, *blocks])


def _padded(block: bytes, start: int) -> bytes:
    """So that it ends on a multiple of eight bytes, where a browser's arrays must start."""
    return block + b" " * (-(start + len(block)) % 8)
