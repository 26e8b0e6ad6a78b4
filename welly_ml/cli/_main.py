"""The list of commands, and the one place where errors become messages."""

import sys
import warnings
from typing import Annotated, Any

import typer

import welly_ml
from welly_ml.cli import (
    _app,
    _cpi,
    _curve,
    _demo,
    _facies,
    _image,
    _interpret,
    _porosity,
    _sharpen,
    _wells,
)
from welly_ml.cli._output import note

_PLAIN: dict[str, Any] = {
    "no_args_is_help": True,
    "add_completion": False,
    "rich_markup_mode": None,
    "pretty_exceptions_enable": False,
    "context_settings": {"help_option_names": ["-h", "--help"]},
}

app = typer.Typer(**_PLAIN)
app.command()(_demo.demo)
app.command()(_app.app)
app.command()(_wells.inspect)
app.command()(_wells.convert)
app.command()(_wells.data)
app.command()(_sharpen.resolution)
app.command()(_sharpen.sharpen)
app.command()(_interpret.interpret)
app.command()(_porosity.porosity)

facies = typer.Typer(help="Learn facies from labelled wells, and predict them.", **_PLAIN)
facies.command()(_facies.train)
facies.command()(_facies.predict)
facies.command()(_facies.evaluate)
facies.command()(_facies.cluster)
app.add_typer(facies, name="facies")

cpi = typer.Typer(
    help="Learn the parameters of CPIs (computer-processed interpretations).", **_PLAIN
)
cpi.command()(_cpi.train)
cpi.command()(_cpi.evaluate)
app.add_typer(cpi, name="cpi")

curve = typer.Typer(help="Learn a shear log or any other curve, and predict it.", **_PLAIN)
for command in (_curve.train, _curve.predict, _curve.evaluate):
    curve.command()(command)
app.add_typer(curve, name="curve")

image = typer.Typer(help="Process borehole images, and learn from them.", **_PLAIN)
image.command("list")(_image.list_images)
for command in (_image.process, _image.breakouts, _image.pay, _image.train, _image.predict):
    image.command()(command)
app.add_typer(image, name="image")


def _show_version(asked: bool) -> None:
    if asked:
        print(f"welly-ml {welly_ml.__version__}")
        raise typer.Exit


@app.callback()
def _top(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Interpret well logs, and learn from interpreted wells. Start with "welly-ml demo".

    Exit status: 0 done, 1 failed, 2 wrong usage, 3 done for some wells or files only.
    """


def main() -> None:
    """Run the command in ``sys.argv``."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a Windows console cannot show every well's name
            stream.reconfigure(errors="replace")
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: note(f"Warning: {message}")
        try:
            app(prog_name="welly-ml")
        except welly_ml.WellyMLError as error:
            note(f"Error: {error}")
            sys.exit(1)
