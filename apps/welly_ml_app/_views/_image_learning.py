"""Pay from UV core, and learning from images."""

from typing import Any

import pandas as pd
import streamlit as st

from welly_ml_app._code import Call, Step
from welly_ml_app._downloads import download_table, download_well
from welly_ml_app._fitting import model_of
from welly_ml_app._widgets import chart, kept, plain, section, table
from welly_ml_app._workspace import Workspace

Window = tuple[float, float]

_GOALS = {"pay": "Net pay", "labels": "Facies", "target": "A curve"}
_FROM_CORE = "From UV core"
_PLOTS = {"Crossplot": "crossplot", "Errors": "errors", "ROC": "roc", "Confusion": "confusion"}


def core_pay(
    space: Workspace, name: str, image: str, window: Window, cores: dict[str, str]
) -> None:
    """`cores` names the photographs of each well that has some."""
    if name not in cores:
        st.info("This well has no UV photographs of core. Add them under Add pictures.")
        return
    with st.container(horizontal=True):
        kept(
            st.number_input,
            "Core depth less log depth (m)",
            space.view,
            f"images.shift {name}",
            placeholder="Found from the image",
            step=0.01,
        )
        zone = _oil_zone(space, name)
    steps = [_with_pay(space, name, cores[name], image)]
    well = space.project(steps).ml.well(name)
    st.caption(plain(well.ml.notes().query("kind == 'added'")["message"].iloc[-1]))
    _thickness(well, {"PAY": "Core"}, zone)
    chart(well.ml.plot(logs=[["PAY"]], images=[image, cores[name]], interval=window))
    download_well(space, steps, well, "pay")


def learn(space: Workspace, name: str, image: str, window: Window, cores: dict[str, str]) -> None:
    view = space.view
    with st.container(horizontal=True, vertical_alignment="bottom"):
        goals = {"options": list(_GOALS), "format_func": _GOALS.get}
        goal = kept(st.selectbox, "Learn", view, "images.goal", **goals)
        first = {"pay": [_FROM_CORE] if cores else [], "labels": ["cpi"], "target": []}[goal]
        sources = [*first, *space.columns()]
        source = kept(st.selectbox, "From", view, f"images.{goal}", options=sources)
        epochs = kept(
            st.number_input,
            "Most epochs",
            view,
            "images.epochs",
            min_value=1,
            placeholder="The recipe's own",
            help="An epoch is one round of training. Give 2 or 3 for a quick trial.",
        )
        blind = kept(st.checkbox, "Blind test, which takes longer", view, "images.blind", True)
    asked = {goal: source, "images": [image], "blind": blind} | (
        {"epochs": epochs} if epochs else {}
    )
    steps = []
    if source == _FROM_CORE:
        steps = [_with_pay(space, well, core, image) for well, core in cores.items()]
        asked["pay"] = "PAY"
        if zones := {well: zone for well in cores if (zone := _zone_of(space, well))}:
            asked["interval"] = {well: zones.get(well, (0, 1e5)) for well in cores}
    run = model_of(space, "image", Call("ml.fit_image", (), asked), steps)
    if run is None:
        st.info(
            "Train to learn from this image in every well that has it. It takes the extra deep."
        )
        return
    model, well, key = run.model, space.project(steps).ml.well(name), (run.key, name, steps)
    if model.scores:
        st.caption(plain(model.scores.protocol))
        table(model.scores.overall, digits=4)
    tests = ["ROC", "Confusion"] if model.task == "facies" else ["Crossplot", "Errors"]
    inside = "Encoded logs" if model.task == "curve" else "Activation maps"
    shown = section(
        space, "images.result", ["Prediction", *(tests if model.scores else ()), inside]
    )
    if shown in tests:
        chart(model.scores.plot(_PLOTS[shown]))
    elif shown == inside:
        middle = sum(window) / 2
        chart(space.derived((key, middle), lambda _: well.ml.plot_activations(model, middle)))
    else:
        _prediction(space, key, well, model, window)


def _prediction(space: Workspace, key: object, well: Any, model: Any, window: Window) -> None:
    if model.task == "facies":
        beds = space.derived(key, lambda _: well.ml.predict_facies(model))
        chart(well.ml.plot(beds, logs=[], images=model.images, interval=window))
        download_table(space, beds.ml.table(), "facies.csv")
        return
    made = space.derived(key, lambda _: well.ml.predict_curve(model))
    predicted = "PAY_ML" if model.task == "net pay" else f"{model.target}_ML"
    if model.task == "net pay":
        with st.container(horizontal=True):
            zone = _oil_zone(space, well.name)
        curves = {"PAY_ML": "Model", "PAY_CUTOFF": "Cutoff", model.target: "Core"}
        _thickness(made, {curve: by for curve, by in curves.items() if curve in made.data}, zone)
        if model.has_seen(well.name):
            st.caption("The model learned from this well, so this pay is not a blind test of it.")
    track = [predicted, model.target] if model.target in made.data else [predicted]
    chart(made.ml.plot(logs=[track], images=model.images, interval=window))
    download_well(space, key, made, predicted)


def _with_pay(space: Workspace, well: str, core: str, image: str) -> Step:
    """The core is matched to the chosen image, or in a well that lacks it to the first."""
    shift = space.view.get(f"images.shift {well}")
    if shift is not None:
        return Step(Call("ml.with_pay", (core,), {"shift": shift}), well)
    having = space.derived((well, "image names"), lambda p: p.ml.well(well).ml.images().index)
    return Step(Call("ml.with_pay", (core,), {"image": image} if image in having else {}), well)


def _oil_zone(space: Workspace, well: str) -> Window | None:
    for end in ("top", "base"):
        kept(
            st.number_input,
            f"Oil zone's {end}",
            space.view,
            f"images.oil {end} {well}",
            placeholder="The whole well",
            step=0.1,
            help="Sand outside the oil zone does not glow, and the image cannot tell it from pay.",
        )
    return _zone_of(space, well)


def _zone_of(space: Workspace, well: str) -> Window | None:
    top, base = (space.view.get(f"images.oil {end} {well}") for end in ("top", "base"))
    return None if top is None and base is None else (top or 0.0, base or 1e5)


def _thickness(well: Any, curves: dict[str, str], zone: Window | None) -> None:
    found = [well.ml.net_pay(curve, interval=zone).rename(by) for curve, by in curves.items()]
    unit = well.ml.depth_unit
    headings = {"gross": f"Gross ({unit})", "pay": f"Pay ({unit})", "net_to_gross": "Pay to gross"}
    table(pd.DataFrame(found).rename(columns=headings).rename_axis("By"))
