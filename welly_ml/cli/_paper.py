"""The options that ask for each well's log on paper."""

import dataclasses
from typing import Annotated

import typer

from welly_ml.cli._options import option, refuse_given


@dataclasses.dataclass
class Paper:
    plot: Annotated[
        str | None, option("Also draw each well to scale: pdf, svg or png.", metavar="FORMAT")
    ] = None
    scale: Annotated[
        int, typer.Option(min=1, help="The scale of --plot: 200 is 1:200.", metavar="NUMBER")
    ] = 500

    def __post_init__(self) -> None:
        if self.plot is None:
            refuse_given(self, ["scale"], "without --plot")
        elif self.plot not in ("pdf", "svg", "png"):
            raise typer.BadParameter(
                f"it is pdf, svg or png, not {self.plot!r}.", param_hint="--plot"
            )
