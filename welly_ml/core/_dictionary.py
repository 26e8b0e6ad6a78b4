"""The dictionary of logs, as loaded from log_names.toml."""

import functools
import re
import tomllib
from collections.abc import Iterable
from importlib.resources import files
from typing import Any

from welly_ml.core._names import plain_words

DICTIONARY: dict[str, Any] = tomllib.loads(
    files("welly_ml.core").joinpath("log_names.toml").read_text(encoding="utf-8")
)


def expand(names: str) -> list[str]:
    """The names in a list of the dictionary, where ``{A,B}9`` stands for ``A9 B9``."""
    expanded = []
    for name in names.split():
        if braces := re.search(r"\{(.*?)\}", name):
            head, tail = name[: braces.start()], name[braces.end() :]
            expanded += expand(" ".join(head + part + tail for part in braces[1].split(",")))
        else:
            expanded.append(name)
    return expanded


def name_keys(names: str) -> list[str]:
    """The names in a list of the dictionary, as they are looked up: without underscores."""
    return [name.replace("_", "") for name in expand(names)]


def matches(patterns: Iterable[str], words: str) -> bool:
    """Whether any of the dictionary's patterns is found in the result of `description_words`."""
    return any(compiled(pattern).search(words) for pattern in patterns)


@functools.cache
def compiled(pattern: str) -> re.Pattern[str]:
    while (filled := re.sub(r"<(\w+)>", _shared_pattern, pattern)) != pattern:
        pattern = filled
    return re.compile(pattern)


def _shared_pattern(reference: re.Match[str]) -> str:
    return f"(?:{DICTIONARY['patterns'][reference[1]]})"


def description_words(text: str) -> str:
    """Plain words with single spaces between them. ``DeepRes`` is two words."""
    return " ".join(plain_words(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text[:200])))
