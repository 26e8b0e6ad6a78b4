"""What is public is promised for good, so it changes only on purpose."""

import dataclasses
import inspect
from pathlib import Path

import typer

import welly_ml
from welly_ml.cli._main import app

PROMISED = Path(__file__).parent / "files/public.txt"
MADE_DIRECTLY = ("Scheme", "images.", "resolution.", "petrophysics.", "processors.", "learning.")


def signature(name, function):
    parts = [
        {p.VAR_KEYWORD: "**", p.VAR_POSITIONAL: "*"}.get(p.kind, "")
        + p.name
        + "=" * (p.kind == p.KEYWORD_ONLY)
        for p in inspect.signature(function).parameters.values()
        if p.name != "self"
    ]
    return f"{name}({', '.join(parts)})"


def python_names(module, prefix=""):
    for name in module.__all__:
        item, path = getattr(module, name), prefix + name
        if inspect.ismodule(item):
            yield from python_names(item, f"{path}.")
        elif prefix == "typing.":
            yield path
        elif inspect.isclass(item):
            yield (
                signature(path, item)
                if path.startswith(MADE_DIRECTLY) and "Result" not in path
                else path
            )
            ours = [base for base in item.__mro__ if base.__module__.startswith("welly_ml")]
            members = {key for base in ours for key in vars(base)}
            members |= (
                {f.name for f in dataclasses.fields(item)}
                if dataclasses.is_dataclass(item)
                else set()
            )
            for key in sorted(key for key in members if not key.startswith(("_", "set_"))):
                member = getattr(item, key, None)
                yield (
                    signature(f"{path}.{key}", member)
                    if inspect.isroutine(member) and not hasattr(member, "attrname")
                    else f"{path}.{key}"
                )
        else:
            yield signature(path, item) if callable(item) else path


def commands(group, prefix="welly-ml"):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, f"{prefix} {name}")
        else:
            yield " ".join(
                [
                    prefix,
                    name,
                    *(flag for p in command.params for flag in p.opts + p.secondary_opts),
                ]
            )


def public():
    return sorted([*python_names(welly_ml), *commands(typer.main.get_command(app))])


def test_the_public_surface_is_the_promised_one():
    """To add something, run ``python -m tests.test_public``. Never take anything out."""
    assert public() == PROMISED.read_text().splitlines()


if __name__ == "__main__":
    PROMISED.write_text("\n".join(public()) + "\n")
