"""What the browser reports. ``browser/outbox.js`` says why events are numbered."""

import msgspec

from welly_ml_app._log_view._choices import LastView, Settings


class Event(msgspec.Struct, tag_field="type"):
    sender: str
    number: int


class SettingsChanged(Event, tag="settings"):
    settings: Settings


class PlacesChanged(Event, tag="places"):
    places: dict[str, LastView]


class LineMoved(Event, tag="line"):
    id: str
    value: float


class Corrected(Event, tag="correct"):
    well: str
    top: float
    base: float
    facies: str
    teach: bool


class Undone(Event, tag="undo"):
    well: str


class ExplanationAsked(Event, tag="explain"):
    well: str
    depth: float


class ListAsked(Event, tag="list"):
    well: str
    title: str


AnyEvent = (
    SettingsChanged | PlacesChanged | LineMoved | Corrected | Undone | ExplanationAsked | ListAsked
)
