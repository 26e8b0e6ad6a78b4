"""Reviewing one well: where it disagrees, correcting it, and what a correction changed."""

from functools import cached_property
from typing import Any

import pandas as pd
import streamlit as st

import welly_ml
from welly_ml_app._log_view import Editing, Note, Place, PlaceList, Style, class_label, zone_ranges
from welly_ml_app._net_pay import WHOLE_WELL, with_range
from welly_ml_app._prediction import as_table
from welly_ml_app._views._case import Case, Cases, compared
from welly_ml_app._workspace import Workspace

_MOST_LISTED = 100
_SUGGESTED = "Worth labelling"
_ASKED_DEPTH, _ASKED_SUGGESTIONS = "compare.explain", "compare.suggest"


class Review:
    """What the log view needs to review a case. Lists and figures keep to the `zone`."""

    def __init__(self, space: Workspace, cases: Cases, case: Case, zone: str | None) -> None:
        self.space, self.cases, self.case, self.zone = space, cases, case, zone
        self.run = cases.run
        self.change = space.prediction.last_change(case.name)
        self.unit = case.summary["unit"].iloc[0]

    @cached_property
    def styles(self) -> dict[str, Style]:
        classes = self.case.model.classes[["description", "colour"]]
        return {name: {"name": name} | row for name, row in classes.to_dict("index").items()}

    def editing(self) -> Editing:
        space = self.space
        return Editing(
            list(self.styles.values()),
            on_correct=self._correct,
            on_undo=space.prediction.undo,
            on_explain=lambda well, depth: st.session_state.update({_ASKED_DEPTH: (well, depth)}),
            on_list=lambda well, _: st.session_state.update({_ASKED_SUGGESTIONS: well}),
            undo=f"Undo {self.change.description}" if self.change else "",
            explanation=self._explanation(),
        )

    def _correct(self, well: str, top: float, base: float, facies: str, teach: bool) -> None:
        first, last = self.case.facies.start.z, self.case.facies.stop.z
        self.space.failure = None
        if well != self.case.name or facies not in self.styles:
            self.space.failure = "The page changed before that correction arrived. Make it again."
        elif min(base, last) <= max(top, first):
            self.space.failure = f"The prediction runs from {first:.1f} to {last:.1f} {self.unit}."
        else:
            top, base = max(top, first), min(base, last)
            verb = "teaching" if teach else "setting"
            description = (
                f"{verb} {top:.1f} to {base:.1f} {self.unit} as {class_label(self.styles[facies])}"
            )
            self.space.prediction.correct(well, [(top, base, facies)], teach, description)

    def marks(self) -> dict[str, list[Place]]:
        if not (self.change or self._yours):
            return {}
        return {"Yours": self._yours, "Changed": self._changed}

    def lists(self) -> list[PlaceList]:
        lists = []
        if comparison := self.case.comparison(self.zone):
            rows = comparison.disagreements
            places = self._places(rows.head(_MOST_LISTED), "reference", "predicted", "reference")
            hint = "Thickest first. Click one to go there; N is the next."
            lists.append(PlaceList("Disagreements", hint, places, len(rows)))
        if self.change:
            hint = "By your last correction, thickest first."
            lists.append(
                PlaceList("Changed", hint, self._changed[:_MOST_LISTED], len(self._changed))
            )
        if self._yours:
            hint = "Remove them under More."
            lists.append(PlaceList("Your corrections", hint, self._yours, len(self._yours)))
        return [*lists, self._suggestions()]

    def news(self) -> list[Note]:
        """What the last correction did."""
        if self.change is None:
            return []
        thickness = sum(place.base - place.top for place in self._changed)
        text = f"{self.change.description} changed {thickness:,.1f} {self.unit}"
        text = text[0].upper() + text[1:] + (f" of {self.zone}." if self.zone else ".")
        where = self.zone or WHOLE_WELL
        if all(where in case.summary.index for case in (self._before, self.case)):
            before = self._before.summary.loc[where].filter(["net", "pay"])
            text += f" Before it, net was {with_range(before, 'net', self.unit)}"
            text += f" and pay {with_range(before, 'pay', self.unit)}."
        return [Note(text)]

    @cached_property
    def _before(self) -> Case:
        assert self.change
        earlier = self.change.picks, self.change.edits
        return self.cases.of(self.case.name, self.case.blind, earlier)

    @cached_property
    def _changed(self) -> list[Place]:
        if self.change is None:
            return []
        case, before = self.case, self._before

        def find() -> tuple[Any, list[Place]]:
            comparison = compared(case.well, case.facies, before.facies, self.zone)
            if comparison is None:
                return (case, before), []
            rows = comparison.disagreements.rename(columns={"reference": "was", "predicted": "now"})
            return (case, before), self._places(rows, "was", "now")

        # The cases are held with the result, so that no others can take their ids.
        return self.space.remember(("changed", id(case), id(before), self.zone), find)[1]

    @cached_property
    def _yours(self) -> list[Place]:
        picks, edits = self.space.prediction.corrections(self.case.name)
        return [
            Place(top, base, {role: self._style(facies)}, facies)
            for role, intervals in (("taught", picks), ("set", edits))
            for top, base, facies in intervals
        ]

    def _style(self, name: str) -> Style:
        return self.styles.get(name) or {"name": name, "description": "", "colour": "#ffffff"}

    def _places(
        self, rows: pd.DataFrame, first: str, second: str, offered: str | None = None
    ) -> list[Place]:
        return [
            Place(
                row["top"],
                row["base"],
                {role: self._style(row[role]) for role in (first, second)},
                row[offered] if offered and row[offered] in self.styles else None,
            )
            for row in rows.to_dict("records")
        ]

    def _suggestions(self) -> PlaceList:
        case, hint = self.case, "The five intervals whose true class would teach this well most."
        if st.session_state.get(_ASKED_SUGGESTIONS) != case.name:
            return PlaceList(_SUGGESTED, hint, [], None)
        picks = self.space.prediction.corrections(case.name)[0]
        interval = self.zone if zone_ranges(case.well, self.zone) else self.run.zone
        rows = self.space.derived(
            ("suggested", self.run.key, case.name, case.blind, picks, interval),
            lambda _: case.well.ml.suggest_picks(
                case.model, 5, interval=interval, picks=as_table(picks)
            ),
        )
        places = [
            Place(row.top, row.base, {"predicted": self._style(row.predicted)})
            for row in rows.itertuples()
        ]
        return PlaceList(_SUGGESTED, hint, places, len(places))

    def _explanation(self) -> tuple[float, str] | None:
        case = self.case
        well, depth = st.session_state.get(_ASKED_DEPTH, (None, 0.0))
        if well != case.name:
            return None

        def explain(_: Any) -> str:
            try:
                shares = case.well.ml.explain_facies(case.model, depth, interval=self.run.zone)
            except welly_ml.WellyMLError as error:
                return self.space.said(error)
            text = f"Before any corrections, the bed at {depth:.1f} {self.unit} is {shares.name}."
            for side, logs in (
                ("For", shares[shares >= 0.05]),
                ("Against", shares[shares <= -0.05]),
            ):
                if len(logs):
                    strongest = logs.abs().nlargest(4).index
                    text += f" {side} that, strongest first: {', '.join(strongest)}."
            return text

        return depth, self.space.derived(("why", self.run.key, well, case.blind, depth), explain)
