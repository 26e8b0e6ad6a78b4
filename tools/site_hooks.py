"""MkDocs hooks: the reference pages, and search for a site that is opened from disk."""

import html
import inspect
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import typer
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

import welly_ml
from welly_ml.cli._main import app

ACCESSORS = {"well": "WellAccessor", "project": "ProjectAccessor", "striplog": "StriplogAccessor"}
MODULES = ("batch", "datasets", "images", "resolution", "petrophysics", "processors", "learning")

# Browsers refuse to start a worker from a file, but will start one from the same text in memory.
WORKER_FROM_TEXT = """if (location.protocol === "file:") {
  const script = URL.createObjectURL(new Blob([%s]));
  window.Worker = class extends Worker { constructor() { super(script); } };
}
"""


def on_files(files: Files, config: MkDocsConfig) -> Files:
    for name, text in reference_pages().items():
        files.append(File.generated(config, f"api/{name}.md", content=text))
    return files


def on_post_build(config: MkDocsConfig) -> None:
    site = Path(config.site_dir)
    (worker,) = site.glob("assets/javascripts/workers/search.*.min.js")
    script = WORKER_FROM_TEXT % json.dumps(worker.read_text("utf-8"))
    (site / config.extra["polyfills"][0]).write_text(script, "utf-8")


def reference_pages() -> dict[str, str]:
    """Every name in an ``__all__`` gets an entry, so a new one needs no change here."""
    pages = {
        host: f"# {host}.ml\n\n::: welly_ml.{name}\n    options:\n      show_root_heading: false\n"
        for host, name in ACCESSORS.items()
    }
    names = [name for name in welly_ml.__all__ if name not in ACCESSORS.values()]
    functions = [name for name in names if inspect.isfunction(getattr(welly_ml, name))]
    classes = [name for name in names if inspect.isclass(getattr(welly_ml, name))]
    results = [name for name in classes if name != "Scheme"]
    pages["functions"] = page("Functions and schemes", "welly_ml", [*functions, "Scheme"])
    pages["results"] = page("Models, results and errors", "welly_ml", results, made_directly=False)
    for name in MODULES:
        pages[name] = page(f"welly_ml.{name}", f"welly_ml.{name}", getattr(welly_ml, name).__all__)
    pages["commands"] = "\n".join(["# Commands\n", *command_lines(typer.main.get_command(app))])
    return pages


def page(title: str, module: str, names: list[str], made_directly: bool = True) -> str:
    options = "" if made_directly else "    options:\n      merge_init_into_class: false\n"
    return f"# {title}\n\n" + "\n".join(f"::: {module}.{name}\n{options}" for name in names)


def command_lines(group: Any, prefix: str = "welly-ml") -> Iterator[str]:
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from command_lines(command, f"{prefix} {name}")
            continue
        yield f"## {prefix} {name}\n\n{as_text(inspect.cleandoc(command.help))}\n"
        paths = [a.metavar or a.name.upper() for a in command.params if a.opts[0][0] != "-"]
        yield f"```console\n{' '.join([prefix, name, *paths])} [OPTIONS]\n```\n"
        yield "| Argument | Meaning | Default |\n|---|---|---|"
        yield from (argument_row(argument) for argument in command.params)
        yield ""


def argument_row(argument: Any) -> str:
    flags = [*argument.opts, *argument.secondary_opts]
    if flags[0].startswith("-"):
        names = ", ".join(f"`{flag}`" for flag in flags) + f" {as_text(argument.metavar or '')}"
    else:
        names = f"`{argument.metavar or argument.name.upper()}`"
    if argument.required:
        default = "Required"
    elif argument.default is None or argument.default is False:
        default = ""
    else:
        default = f"`{argument.default}`"
    return f"| {names} | {as_text(argument.help)} | {default} |"


def as_text(text: str) -> str:
    return html.escape(text, quote=False).replace("|", "&#124;").replace("*", "&#42;")
