"""The train, load and save row of the pages that have one model each."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

import welly_ml
from welly_ml_app import _fits
from welly_ml_app._code import Call, Step, call
from welly_ml_app._downloads import download_model
from welly_ml_app._widgets import attempt, plain, upload
from welly_ml_app._workspace import Run, Workspace


def model_of(
    space: Workspace, kind: str, ask: Call, steps: Sequence[Step] = (), ready: bool = True
) -> Run | None:
    """The model that `ask` gives after `steps`, once the user has had it fitted or loaded one."""
    plan, run = space.plan(kind, ask, steps), space.fitted.get(kind)

    def start() -> None:
        arguments = space.project(steps), [plan]
        space.start(_fits.fit, arguments, lambda result: space.fitted.update([result]))

    def load(file: Any) -> None:
        space.fitted[kind] = loaded_run(space, file, kind)

    with st.container(horizontal=True):
        current = run and run.basis == plan.basis and (run.test or ask.path != "ml.blind_test")
        idle = ready and space.job is None and not current
        st.button("Train", type="primary", disabled=not idle, on_click=attempt, args=(space, start))
        with st.popover("Load a model"):
            upload(space, f"File of a {kind} model", load)
        if run:
            download_model(space, run.model, f"{kind}.model")
            with st.popover("In Python"):
                st.code(f"import welly_ml\n\n{run.script}", language="python")
    if run and run.basis not in (None, plan.basis):
        st.warning(
            "Stale: the wells or the choices have changed since this model was trained.",
            icon=":material/history:",
        )
    for notice in run.notices if run else ():
        st.caption(plain(notice))
    return run


def loaded_run(space: Workspace, file: Any, *kind: str) -> Run:
    """An uploaded model. One that cannot be opened, or is of another `kind`, is refused."""
    path = space.uploads.keep(file)
    opening = call("load_model", path, *kind)
    opening.on(welly_ml)
    return Run(path, space.uploads.portable(f"model = {opening.text('welly_ml')}"))


def after(space: Workspace, steps: Sequence[Step]) -> Any:
    return space.project(steps)
