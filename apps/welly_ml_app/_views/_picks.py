"""The Compare page's table of corrections: removing, saving and loading them."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

import welly_ml
from welly_ml_app._uploads import written
from welly_ml_app._widgets import table, upload
from welly_ml_app._workspace import Workspace


def render(space: Workspace, name: str) -> None:
    chosen = space.prediction
    picks, edits = chosen.corrections(name)
    if intervals := picks + edits:
        rows = pd.DataFrame(intervals, columns=["top", "base", "class"])
        rows["changes"] = ["the well"] * len(picks) + ["this interval"] * len(edits)
        event = table(rows, on_select="rerun", key=f"corrections {name} {intervals}")
        ticked = [intervals[row] for row in event.selection.rows]
        label = "Remove the ticked corrections" if ticked else "Remove this well's corrections"
        st.button(label, on_click=chosen.remove, args=(name, ticked or intervals))
    with st.container(horizontal=True):
        for kind, kept in (("picks", chosen.picks), ("edits", chosen.edits)):
            if len(kept):
                _offer(kind, kept)
    upload(space, "Load picks", lambda file: _load(space, name, file))


def _offer(kind: str, rows: pd.DataFrame) -> None:
    name = f"{kind}.csv"
    st.download_button(
        f"Save all {kind}", lambda: written(partial(welly_ml.save_picks, rows), name), name
    )


def _load(space: Workspace, name: str, file: Any) -> None:
    path, project = space.uploads.keep(file), space.project()
    if "well" not in map(str.lower, welly_ml.read_table(path)):
        project = project.ml.select([name])
    for well, striplog in project.ml.labels(path).items():
        beds = striplog.ml.table()[["top", "base", "facies"]].itertuples(index=False, name=None)
        space.prediction.correct(well, list(beds), True, f"loading {file.name}")
