"""Predicted beds set against labels or measurements, exactly and by thickness."""

import html
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from welly_ml.core._beds import Beds, run_lasts, run_starts
from welly_ml.core._classes import fluid_groups
from welly_ml.core._errors import WellyMLError, choices
from welly_ml.core._grid import EPSILON, is_discrete
from welly_ml.core._logs import WellLogs
from welly_ml.core._table import select_columns
from welly_ml.facies._labels import labels_from_beds
from welly_ml.learning._metrics import confusion_counts
from welly_ml.net_pay._layers import stretches
from welly_ml.net_pay._summary import bed_totals


class NoOverlapError(WellyMLError):
    """There is nothing to compare."""


class Agreement:
    """The figures of a comparison. `welly_ml.Comparison` adds the plot."""

    def __init__(
        self,
        predicted: Beds,
        reference: Beds,
        sand: Collection[str] | None = None,
        pay: Collection[str] | None = None,
    ) -> None:
        both = labels_from_beds({"reference": reference, "predicted": predicted}, "", None)
        self._classes = both.classes
        self._predicted = both.beds["predicted"]
        self._reference = both.beds["reference"].in_unit(predicted.unit)
        self._net = {
            "net sand": self._flags(sand, [facies.sand for facies in both.classes]),
            "net pay": self._flags(pay, [facies.pay for facies in both.classes]),
        }
        pair = (self._reference, self._predicted)
        edges = np.unique(np.concatenate([e for beds in pair for e in (beds.tops, beds.bases)]))
        tops, bases = edges[:-1], edges[1:]
        true, answer = (beds.class_at((tops + bases) / 2) for beds in pair)
        shared = (true >= 0) & (answer >= 0) & (bases - tops > 4 * EPSILON)
        if not shared.any():
            extents = (f"{b.tops[0]:g}-{b.bases[-1]:g}" if len(b) else "nothing" for b in pair)
            raise NoOverlapError(
                f"The striplogs share no depths: {' against '.join(extents)} {predicted.unit}."
            )
        self._tops, self._bases = tops[shared], bases[shared]
        self._true, self._answer = true[shared], answer[shared]

    def _flags(self, names: Collection[str] | None, default: list[bool]) -> np.ndarray:
        known = [facies.name for facies in self._classes]
        names = [names] if isinstance(names, str) else names
        for name in names or ():
            if name not in known:
                raise WellyMLError(f"Neither striplog has a class {name!r}. {choices(name, known)}")
        return np.array(default if names is None else [name in names for name in known])

    @property
    def unit(self) -> str:
        """The unit of every depth and thickness here: that of the first striplog."""
        return self._predicted.unit

    @property
    def thickness(self) -> float:
        """The thickness that both striplogs cover. Nothing else is compared."""
        return float((self._bases - self._tops).sum())

    @property
    def agreement(self) -> float:
        """The share of the compared thickness that has the same class in both."""
        return float((self._bases - self._tops)[self._true == self._answer].sum() / self.thickness)

    @property
    def confusion(self) -> pd.DataFrame:
        """Thickness by reference class (rows) and predicted class (columns)."""
        met = np.union1d(self._true, self._answer)
        names = [self._classes[index].name for index in met]
        sums = confusion_counts(
            self._true, self._answer, len(self._classes), self._bases - self._tops
        )
        return pd.DataFrame(
            sums[np.ix_(met, met)],
            pd.Index(names, name="reference"),
            pd.Index(names, name="predicted"),
        )

    @property
    def net(self) -> pd.DataFrame:
        """Net sand and net pay of each, along the hole. An unsupported bed is neither.

        NaN where no class is known to count as such, and for pay where the fluid is unknown.
        """
        flags = zip(self._classes, self._net["net sand"], self._net["net pay"], strict=True)
        classes = tuple(replace(facies, sand=sand, pay=pay) for facies, sand, pay in flags)
        shared = stretches(self._tops, self._bases)
        totals = [
            bed_totals(replace(beds, classes=classes).within(shared))
            for beds in (self._reference, self._predicted)
        ]
        rows = {
            "net sand": [row["net"] for row in totals],
            "net pay": [row["pay"] for row in totals],
        }
        return pd.DataFrame.from_dict(rows, orient="index", columns=["reference", "predicted"])

    @property
    def disagreements(self) -> pd.DataFrame:
        """Top, base, thickness, reference and predicted class; thickest first."""
        pairs = self._true * len(self._classes) + self._answer
        starts = run_starts(self._tops, self._bases + 4 * EPSILON, pairs)
        lasts = run_lasts(starts, len(pairs))
        names = np.array([facies.name for facies in self._classes], dtype=object)
        table = pd.DataFrame(
            {
                "top": self._tops[starts],
                "base": self._bases[lasts],
                "thickness": np.round(self._bases[lasts] - self._tops[starts], 6),
                "reference": names[self._true[starts]],
                "predicted": names[self._answer[starts]],
            }
        )
        table = table[table["reference"] != table["predicted"]]
        return table.sort_values("thickness", ascending=False, kind="stable", ignore_index=True)

    def _summary(self) -> tuple[str, list[pd.DataFrame]]:
        tables = [self.net.dropna(how="all"), self.disagreements.head(5)]
        return headline_of(self), [table.round(2) for table in tables if len(table)]

    def __repr__(self) -> str:
        headline, tables = self._summary()
        return "\n\n".join([headline, *(table.to_string(na_rep="unknown") for table in tables)])

    def _repr_html_(self) -> str:
        headline, tables = self._summary()
        return f"<p><strong>{html.escape(headline)}</strong></p>" + "".join(
            t.to_html(na_rep="unknown") for t in tables
        )


def compared_extent(agreement: Agreement) -> tuple[float, float]:
    """The top and base of the depths that were compared."""
    return float(agreement._tops[0]), float(agreement._bases[-1])


def headline_of(agreement: Agreement) -> str:
    text = f"Agreement {agreement.agreement:.1%} over {agreement.thickness:.1f} {agreement.unit}"
    # Without resistivity, every sandstone differs from a CPI, which says nothing of the rock.
    pair = np.array([agreement._true, agreement._answer])
    differs_in_fluid = np.zeros(pair.shape[1], bool)
    for unknown, fluids in fluid_groups(agreement._classes).items():
        differs_in_fluid |= (pair == unknown).any(axis=0) & np.isin(pair, fluids).any(axis=0)
    share = (agreement._bases - agreement._tops) @ differs_in_fluid / agreement.thickness
    if share >= 0.005:
        text += f", or {agreement.agreement + share:.1%} if an unknown fluid matches any fluid"
    return text


def cross_tabulate(predicted: Mapping[str, Beds], labels: Mapping[str, Beds]) -> pd.DataFrame:
    tables = []
    for name in (name for name in predicted if name in labels):
        try:
            agreement = Agreement(predicted[name].in_unit("m"), labels[name].in_unit("m"))
        except NoOverlapError:
            continue
        tables.append(agreement.confusion.T)
    if not tables:
        raise WellyMLError("No predicted well has labels at its predicted depths.")
    table = pd.concat(tables).groupby(level=0, sort=False).sum()
    return table.loc[table.any(axis=1), table.any()].rename_axis("facies").rename_axis(columns=None)


def curve_by_class(
    wells: Sequence[WellLogs], predicted: Mapping[str, Beds], curve: str
) -> pd.DataFrame | None:
    """None unless some well has such a curve, and it holds measurements and not codes."""
    parts = []
    for well in (well for well in wells if well.name in predicted):
        for column in select_columns(well, [curve]).values():
            channel = column.channel
            if not channel.is_text:
                names = predicted[well.name].names_at(channel.depth)
                parts.append(pd.Series(column.convert(channel.values), names))
    if not parts or is_discrete(pd.concat(parts).to_numpy()):
        return None
    table = pd.concat(parts).dropna().groupby(level=0).describe([0.1, 0.5, 0.9])
    return table[["count", "mean", "10%", "50%", "90%"]].rename_axis("facies")


def summary_row(well: WellLogs, beds: Beds, reference: Beds | None, blind: bool) -> dict[str, Any]:
    thickness, totals = beds.bases - beds.tops, bed_totals(beds, well)

    def mean(shares: np.ndarray | None) -> float:
        return np.nan if shares is None else float(thickness @ shares / thickness.sum())

    try:
        agreement = np.nan if reference is None else Agreement(beds, reference).agreement
    except NoOverlapError:
        agreement = np.nan
    return {
        "top": float(beds.tops[0]),
        "base": float(beds.bases[-1]),
        "unit": beds.unit,
        "beds": len(beds),
        "confidence": mean(beds.confidence),
        "unfamiliar": mean(beds.unfamiliar_shares()),
        "unsupported": totals["unsupported"],
        "net_sand": totals["net"],
        **{name: totals[name] for name in ("net_p10", "net_p90")},
        "net_pay": totals["pay"],
        **{name: totals[name] for name in ("pay_p10", "pay_p90", "net_tvd", "pay_tvd")},
        "agreement": agreement,
        "blind": blind,
    }
