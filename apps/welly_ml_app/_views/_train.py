"""Train: fit recipes, and see how each does on wells that it never saw."""

from typing import Any

import pandas as pd
import streamlit as st

import welly_ml
from welly_ml_app._class_names import names_of, with_names
from welly_ml_app._downloads import download_model
from welly_ml_app._fitting import loaded_run
from welly_ml_app._widgets import (
    attempt,
    chart,
    go_to,
    kept,
    mark_if_stale,
    plain,
    section,
    table,
    upload,
    zone_choice,
)
from welly_ml_app._workspace import CPI_RECIPE, Run, Workspace

_RECIPES = ["auto", CPI_RECIPE, "trees", "initial", "normalized", "enhanced", "pca"]


def render(space: Workspace) -> None:
    _choices(space)
    if not space.runs:
        st.info("Train to see how well the classes can be told from the logs in wells held out.")
        return
    runs = space.runs
    st.subheader("Blind scores")
    percent = st.column_config.NumberColumn(format="%.3f")
    overview = pd.DataFrame.from_dict(
        {name: _row(space, run) for name, run in runs.items()}, orient="index"
    )
    table(
        overview.reset_index(names="model"),
        column_config=dict.fromkeys(overview.select_dtypes(float), percent),
    )
    plots = {
        "By well": "wells",
        "Confusion": "confusion",
        "Importance": "importance",
        "Thickness": "thickness",
    }
    kind = plots.get(section(space, "train.section", [*plots, "Worth of picks"]))
    names = list(runs)
    for start in range(0, len(names), 2):
        for column, name in zip(
            st.columns(min(2, len(names))), names[start : start + 2], strict=False
        ):
            with column:
                _details(space, name, runs[name], kind)
    go_to(space, "Compare")


def _choices(space: Workspace) -> None:
    training = space.training
    try:
        labelled = list(space.labels())
    except welly_ml.WellyMLError as error:
        labelled = []
        st.info(plain(f"There is nothing to train on, but a model can be loaded. {error}"))
    with st.container(border=True):
        with st.container(horizontal=True):
            kept(
                st.multiselect,
                "Wells",
                training,
                "wells",
                options=labelled,
                placeholder=f"All {len(labelled)} with labels",
            )
            kept(
                st.multiselect,
                "Logs",
                training,
                "logs",
                options=space.columns(),
                placeholder="All raw logs",
            )
            zone_choice(space, training, "zone", "Learn from")
            kept(
                st.multiselect,
                "Recipes",
                training,
                "recipes",
                options=_RECIPES,
                help="auto tunes itself. cpi learns the interpreter's parameters, and gives curves "
                "as well as classes. The others are there to compare with.",
            )
        current = not space.untrained()
        with st.container(horizontal=True):
            st.button(
                "Train",
                type="primary",
                disabled=current or not labelled or space.job is not None,
                on_click=attempt,
                args=(space, space.train),
                help="These recipes are already trained with these choices."
                if current and training.recipes
                else None,
            )
            with st.popover("Load a model"):
                upload(space, "Model file", lambda file: _load(space, file))


def _load(space: Workspace, file: Any) -> None:
    run = loaded_run(space, file)
    name = f"{run.file.name} (loaded)"
    if not isinstance(run.model, welly_ml.FaciesModel | welly_ml.CpiModel):
        raise welly_ml.WellyMLError(
            f"{file.name} is no model of facies from logs. Load it on its own page."
        )
    space.runs[name] = run
    space.prediction.model = name


def _row(space: Workspace, run: Run) -> dict[str, Any]:
    scores = run.model.scores
    row: dict[str, Any] = {"status": "stale" if space.is_stale(run) else "current"}
    if run.provisional:
        row["status"] = "being tested" if space.job else "not tested"
    if isinstance(run.model, welly_ml.CpiModel):
        blind = scores and {
            "accuracy": scores.accuracy,
            "calibration error": scores.calibration_error,
        }
        return row | (blind or {}) | {"labels": "the parameters behind the CPIs"}
    if scores:
        row |= {
            "accuracy": scores.accuracy,
            "commonest class": scores.baseline_accuracy,
            "macro F1": scores.macro_f1,
            "calibration error": scores.calibration_error,
            "beds, predicted to true": scores.by_well["predicted_beds"].sum()
            / scores.by_well["reference_beds"].sum(),
        }
    return row | {"labels": run.model.labels}


def _details(space: Workspace, name: str, run: Run, kind: str | None) -> None:
    st.markdown(f"**{plain(name)}**")
    mark_if_stale(space, run)
    if run.test and kind is None:
        st.caption(
            "Blind accuracy away from picks of seven samples, taken from each well's labels."
        )
        with st.spinner("Trying picks"):
            trial = space.remember((run.key, "picks"), run.test.try_picks)
        table(
            trial,
            column_config=dict.fromkeys(
                ["without", "with"], st.column_config.NumberColumn(format="%.3f")
            ),
        )
    elif run.test and kind:
        st.caption(plain(run.test.protocol))
        chart(with_names(run.test.plot(kind), names_of(run.model.classes)), key=f"scores of {name}")
    else:
        _kept_scores(space, name, run, kind)
    if run.notices:
        with st.expander(f"Warnings from training ({len(run.notices)})"):
            for notice in run.notices:
                st.caption(plain(notice))
    download_model(space, run.model, "facies.model", f"save {name}")


def _kept_scores(space: Workspace, name: str, run: Run, kind: str | None) -> None:
    """A model that was loaded, or trained before a restart, has its scores but not its test."""
    scores = run.model.scores
    if scores is None or run.basis is None:
        st.code(repr(run.model), language=None, wrap_lines=True)
    if scores is None:
        return
    st.caption(plain(scores.protocol))
    if isinstance(run.model, welly_ml.CpiModel):
        table(scores.by_well if kind == "wells" else scores.curves, digits=3)
        return
    tables = {
        "wells": scores.by_well,
        "confusion": scores.confusion,
        "importance": scores.importance.rename("share").rename_axis("log").to_frame(),
    }
    table(tables.get(kind or "", scores.by_class).rename(index=names_of(run.model.classes)))
    if run.basis and not space.is_stale(run):
        st.button(
            "Repeat the blind test, for its plots and report",
            f"repeat {name}",
            disabled=space.job is not None,
            on_click=attempt,
            args=(space, lambda: space.train(recipes=[name])),
        )
