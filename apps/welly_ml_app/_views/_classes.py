"""Classes: say what is to be learned, and see it."""

from typing import Any

import pandas as pd
import streamlit as st

import welly_ml
from welly_ml_app._class_names import names_of, with_names
from welly_ml_app._code import call
from welly_ml_app._settings import CUTOFFS, Classes, usable
from welly_ml_app._table_loader import table_loader
from welly_ml_app._uploads import written
from welly_ml_app._widgets import chart, go_to, kept, table, upload
from welly_ml_app._workspace import Workspace


def render(space: Workspace) -> None:
    classes = space.classes
    controls, shares = st.columns([2, 3], gap="large")
    with controls:
        source = kept(
            st.segmented_control,
            "Labels come from",
            classes,
            "source",
            options=["CPI", "Curve", "Table"],
            required=True,
        )
        if not {"CPI": _cutoffs, "Curve": _curve, "Table": _table}[source](space):
            return
    labels = space.labels()
    ask = call("ml.plot_labels", **classes.arguments())
    found = space.derived((ask, "classes"), lambda _: _classes_of(labels))
    with shares:
        figure = with_names(space.derived(ask, ask.on), names_of(found))
        chart(
            figure.update_layout(legend={"orientation": "h", "x": 0, "y": -0.2, "yanchor": "top"})
        )
        shown = found.rename(columns={"description": "name", "sand": "net"}).reset_index()
        table(shown[["name", "code", "net", "pay", "wells"]], height="content")
    go_to(space, "Logs", "See them beside the logs", primary=False)


def _classes_of(labels: dict[str, Any]) -> pd.DataFrame:
    """Those that occur, in their order."""
    beds = pd.DataFrame(
        {"well": well, "class": bed.primary.lithology, "description": bed.description}
        | {key: bed.data[key] for key in ("code", "sand", "pay")}
        for well, striplog in labels.items()
        for bed in striplog
    )
    by_class = beds.sort_values("code").groupby("class", sort=False)
    table = by_class[["description", "sand", "pay"]].first()
    return table.assign(wells=by_class["well"].nunique()).rename_axis("code")


def _use_scheme(classes: Classes) -> None:
    if letter := st.session_state["scheme"]:
        classes.sand, classes.muddy, classes.mud = CUTOFFS[letter]
        classes.sw = (0.6, 0.9)


def _cutoffs(space: Workspace) -> bool:
    classes = space.classes
    if classes.scheme_file:
        st.button("Back to the cutoffs", on_click=setattr, args=(classes, "scheme_file", None))
        st.text(repr(classes.scheme().on(welly_ml)))
        return True
    st.session_state["scheme"] = classes.letter
    st.segmented_control(
        "Scheme", list(CUTOFFS), key="scheme", on_change=_use_scheme, args=[classes]
    )
    fraction = {"min_value": 0.0, "max_value": 1.0, "step": 0.01}
    kept(st.slider, "Clay where muddy sandstone begins", classes, "sand", **fraction)
    kept(st.slider, "Clay where sandy mudstone begins", classes, "muddy", **fraction)
    kept(st.slider, "Clay where mudstone begins", classes, "mud", **fraction)
    kept(
        st.slider,
        "Water saturation of uncommercial hydrocarbons",
        classes,
        "sw",
        **fraction,
    )
    kept(st.checkbox, "Carbonate is a class of its own", classes, "carbonate")
    with st.container(horizontal=True):
        with st.popover("Load a scheme"):
            upload(space, "Scheme file", lambda file: _load_scheme(space, file))
        scheme, name = classes.scheme().on(welly_ml), "scheme.toml"
        st.download_button("Save this scheme", lambda: written(scheme.save, name), name)
    return True


def _load_scheme(space: Workspace, file: Any) -> None:
    path = space.uploads.keep(file)
    welly_ml.Scheme.load(path)
    space.classes.scheme_file = path


def _curve(space: Workspace) -> bool:
    classes = space.classes
    curves = [
        name
        for name in space.columns()
        if name not in welly_ml.known_logs().index or name.endswith("_FLAG")
    ]
    curve = kept(
        st.selectbox,
        "Curve of codes or names",
        classes,
        "curve",
        options=[None, *curves],
        format_func=lambda c: c or "",
        placeholder="Choose a curve",
    )
    if not curve:
        st.info(
            "Choose the curve that holds the facies."
            if curves
            else "No curve here could be a label."
        )
        return False
    found = space.derived(
        ("codes", curve),
        lambda project: pd.concat([s.ml.table() for s in project.ml.labels(curve).values()]),
    )
    unnamed = found.drop_duplicates("code").set_index("code")["facies"].sort_index()
    if space.view.get("named curve") != curve:
        space.view["named curve"], classes.names = curve, {}
    if (unnamed != "F" + unnamed.index.astype(str)).all():
        table(unnamed.to_frame())
        return True

    def rename(code: int) -> None:
        typed = st.session_state[f"name of {code}"].strip()
        classes.names = unnamed.to_dict() | classes.names | {code: typed or unnamed[code]}

    with st.container(horizontal=True):
        for code, name in unnamed.items():
            st.text_input(
                f"Code {code}",
                classes.names.get(code, name),
                key=f"name of {code}",
                on_change=rename,
                args=[code],
                width=130,
            )
    return True


def _table(space: Workspace) -> bool:
    table_loader(space, "labels")
    return bool(usable(space.classes.tables))
