"""Everything public says what it takes and gives.

Ruff checks the form of docstrings, but takes all that lives in an underscore module for private.
"""

import dataclasses
import doctest
import functools
import inspect
import re

import pytest
import typer

import welly_ml
from welly_ml.cli._main import app


def is_ours(item):
    return item.__module__.startswith("welly_ml")


def public_objects(module=welly_ml, prefix=""):
    """Each public function and class, and each of their methods and properties, by its path."""
    for name in module.__all__:
        item, path = getattr(module, name), prefix + name
        if inspect.ismodule(item):
            if name != "typing":
                yield from public_objects(item, f"{path}.")
        elif callable(item):
            yield path, item
            if inspect.isclass(item):
                yield from members(item, path)


def members(cls, path):
    names = {name for base in cls.__mro__ if is_ours(base) for name in vars(base)}
    for name in sorted(name for name in names if not name.startswith(("_", "set_"))):
        member = getattr(cls, name)
        if inspect.isroutine(member) or isinstance(member, property):
            yield f"{path}.{name}", member


def section(docstring, title):
    """The text of a NumPy section, or an empty one."""
    found = re.search(rf"^{title}\n-+\n(.*?)(?=^[A-Z][\w ]+\n-+\n|\Z)", docstring, re.S | re.M)
    return found[1] if found else ""


def described(docstring, title):
    """The names that a section lists with a description under them."""
    entries = re.findall(r"^(\S.*)\n +\S", section(docstring, title), re.M)
    return {name.strip(" *") for entry in entries for name in entry.split(" :")[0].split(",")}


def is_made_directly(path):
    """Whether users call the class. The others are results, whose attributes matter instead."""
    return (path == "Scheme" or "." in path) and "Result" not in path


def faults(path, item):
    docstring = inspect.getdoc(item)
    if not docstring:
        yield "has no docstring"
    elif inspect.isclass(item) and not is_made_directly(path):
        fields = dataclasses.fields(item) if dataclasses.is_dataclass(item) else ()
        own = set(vars(item).get("__annotations__", {}))
        names = {field.name for field in fields if field.name in own and field.name[0] != "_"}
        for name in sorted(names - described(docstring, "Attributes")):
            yield f"does not describe the attribute {name}"
    elif not isinstance(item, property | functools.cached_property):
        signature = inspect.signature(item)
        arguments = set(signature.parameters) - {"self"}
        listed = described(docstring, "Parameters")
        yield from (f"does not describe {name}" for name in sorted(arguments - listed))
        if not any(p.kind == p.VAR_KEYWORD for p in signature.parameters.values()):
            yield from (f"describes {name}, which it lacks" for name in sorted(listed - arguments))
        gives = not inspect.isclass(item) and signature.return_annotation not in (None, "None")
        if gives and not (described(docstring, "Returns") or described(docstring, "Yields")):
            yield "does not say what it returns"


def test_the_check_finds_what_is_missing():
    def density(well, matrix, fluid) -> float:
        """Do something.

        Parameters
        ----------
        well, tool : str
            Described.
        matrix : float
        """

    assert list(faults("density", density)) == [
        "does not describe fluid",
        "does not describe matrix",
        "describes tool, which it lacks",
        "does not say what it returns",
    ]


def test_docstrings_match_signatures():
    found = [f"{path} {fault}" for path, item in public_objects() for fault in faults(path, item)]
    assert found == []


def undescribed_commands(command, path="welly-ml"):
    if not command.help:
        yield path
    yield from (f"{path} {p.name}" for p in command.params if not getattr(p, "help", None))
    for name, child in getattr(command, "commands", {}).items():
        yield from undescribed_commands(child, f"{path} {name}")


def test_every_command_and_option_has_help():
    assert list(undescribed_commands(typer.main.get_command(app))) == []


EXAMPLES = {path: text for path, item in public_objects() if ">>>" in (text := item.__doc__ or "")}


def test_the_main_methods_have_examples():
    assert sum("Accessor." in path for path in EXAMPLES) >= 30


@pytest.mark.filterwarnings("ignore::welly_ml.WellyMLWarning")
@pytest.mark.parametrize("path", EXAMPLES)
def test_an_example_runs_alone(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(EXAMPLES[path], {}, path, None, 0)
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.NORMALIZE_WHITESPACE)
    assert runner.run(example).failed == 0
