"""Errors, warnings, and the notes that record what was done to the data."""

import difflib
import importlib
import platform
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from types import FrameType, ModuleType

_COLLECTED: ContextVar[list[str] | None] = ContextVar("collected", default=None)


class WellyMLError(Exception):
    """The base of every error that welly_ml raises on purpose."""


class WellyMLWarning(UserWarning):
    """The work went on, but something deserves a look."""


@dataclass(frozen=True)
class Note:
    """One thing that was skipped, masked, converted or assumed."""

    kind: str
    message: str
    file: str = ""

    @property
    def unread(self) -> bool:
        """Whether it is of a file that should have been read, and was not."""
        return self.kind in ("failed", "needs depth unit")


@contextmanager
def collecting_warnings() -> Iterator[list[str]]:
    """Keep this thread's warnings instead of showing them."""
    collected: list[str] = []
    token = _COLLECTED.set(collected)
    try:
        yield collected
    finally:
        _COLLECTED.reset(token)


def warn(message: str) -> None:
    """Warn at the first caller outside this package."""
    if (collected := _COLLECTED.get()) is not None:
        if message not in collected:
            collected.append(message)
        return
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "welly_ml":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, WellyMLWarning, stacklevel=level)


def listing(items: Iterable[object], most: int = 12) -> str:
    """Join items for a message, cutting a long list short."""
    texts = [str(item) for item in items]
    rest = f" and {len(texts) - most} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + rest


def choices(wanted: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest name, or else lists them."""
    by_upper = {name.upper(): name for name in known}
    near = difflib.get_close_matches(wanted.upper(), by_upper, n=1, cutoff=0.7)
    if near:
        return f"Did you mean {by_upper[near[0]]!r}?"
    return f"Choose from: {listing(by_upper.values(), 30)}." if by_upper else "There are none."


def require_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """Import what an extra installs, or say how to get it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        if module == "tensorflow" and (sys.platform, platform.machine()) == ("darwin", "x86_64"):
            raise WellyMLError(f"{purpose} needs TensorFlow, which Intel Macs lack.") from error
        raise WellyMLError(
            f"{purpose} needs the extra {extra!r}. In a clone of welly_ml, run: "
            f'pip install ".[{extra}]"'
        ) from error
