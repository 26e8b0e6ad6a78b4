"""What the user has chosen in the log view. It is kept with the study, as plain data."""

from typing import Annotated, Any, Literal

import msgspec

from welly_ml_app._workspace import Workspace

_SETTINGS, _PLACES, _HANDLED = "log.settings", "log.places", "log.handled"
_MOST_PLACES = 200
_MOST_SENDERS = 50


class CurveStyle(msgspec.Struct):
    left: float
    right: float
    log: bool
    colour: Annotated[str, msgspec.Meta(pattern="^#[0-9a-fA-F]{6}$")]


class Settings(msgspec.Struct):
    """`scale` is 200 for 1:200. `tracks` says, for each view, which are switched on or off.

    `elevations` are the heights of drill floors above the sea, for wells whose files give none.
    """

    depth: Literal["MD", "TVD", "TVDSS"] = "MD"
    scale: Annotated[int, msgspec.Meta(gt=0)] | None = None
    tracks: dict[str, dict[str, bool]] = {}
    curves: dict[str, CurveStyle] = {}
    added: list[str] = []
    elevations: dict[str, float] = {}
    side: bool = True


class LastView(msgspec.Struct):
    """The measured depths that were on screen, and when by the browser's clock."""

    top: float
    base: float
    time: float


def settings_of(space: Workspace) -> Settings:
    return _checked(space.view.get(_SETTINGS), Settings) or Settings()


def keep_settings(space: Workspace, settings: Settings) -> None:
    space.view[_SETTINGS] = msgspec.to_builtins(settings)


def places_of(space: Workspace) -> dict[str, LastView]:
    return _checked(space.view.get(_PLACES), dict[str, LastView]) or {}


def keep_places(space: Workspace, places: dict[str, LastView]) -> None:
    newest = sorted((places_of(space) | places).items(), key=lambda item: item[1].time)
    space.view[_PLACES] = msgspec.to_builtins(dict(newest[-_MOST_PLACES:]))


def handled_of(space: Workspace) -> dict[str, int]:
    """The number of the last event that was answered, for each view that a browser has shown.

    It is in the study, since a tab that outlives the server sends its last events to the new one.
    """
    return _checked(space.view.get(_HANDLED), dict[str, int]) or {}


def keep_handled(space: Workspace, sender: str, number: int) -> None:
    others = [item for item in handled_of(space).items() if item[0] != sender]
    space.view[_HANDLED] = dict([*others, (sender, number)][-_MOST_SENDERS:])


def _checked(stored: Any, kind: Any) -> Any:
    """None for what is missing or damaged: a study must still open without its view."""
    try:
        return msgspec.convert(stored, kind)
    except msgspec.ValidationError:
        return None
