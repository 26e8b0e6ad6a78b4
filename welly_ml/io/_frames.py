"""Files with several sets of curves: DLIS and LIS frames, LAS sections, JSON sets, Excel sheets."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from welly_ml.core._errors import Note, WellyMLError, listing
from welly_ml.core._logs import WellLogs
from welly_ml.io._run import NotALogError, Source


class Frame(NamedTuple):
    """`read` is told whether the user asked for this frame, and may raise NotALogError."""

    name: str
    read: Callable[[bool], list[WellLogs]]


def read_frames(frames: Sequence[Frame], source: Source) -> list[WellLogs]:
    """Every frame that is a depth log or, if the user chose some by name or number, those."""
    labels = [f"{number} {frame.name}".strip() for number, frame in enumerate(frames, start=1)]
    wanted = {str(choice).casefold() for choice in source.frames or ()}
    asked = [bool(wanted & {str(i + 1), frame.name.casefold()}) for i, frame in enumerate(frames)]
    if len(frames) == 1:
        return frames[0].read(asked[0])
    if wanted and not any(asked):
        raise WellyMLError(
            f"it has no frame {listing(wanted)}. Its frames are: {listing(labels, 30)}."
        )
    runs, used, notes = [], [], []
    for label, frame, chosen in zip(labels, frames, asked, strict=True):
        try:
            if wanted and not chosen:
                raise NotALogError("it was not chosen.")
            frame_runs = frame.read(chosen)
        except NotALogError as error:
            notes.append(Note("skipped", f"Frame {label} is left out: {error}", source.path))
            continue
        except WellyMLError as error:
            raise type(error)(f"frame {label}: {error}") from None
        used.append(label)
        for run in frame_runs:
            channels = tuple(replace(channel, frame=label) for channel in run.channels)
            runs.append(replace(run, channels=channels))
    if not runs:
        raise NotALogError(
            " ".join(["it holds no depth log.", *(note.message for note in notes[:4])])
        )
    if len(used) > 1:
        message = f"Frames {listing(used)} are combined; frames= (--frame) chooses among them."
        notes.append(Note("combined", message, source.path))
    return [replace(runs[0], notes=(*runs[0].notes, *notes)), *runs[1:]]
