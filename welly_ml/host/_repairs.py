"""Try each everyday host call on a tiny well or striplog, and give those that raise a fallback.

docs/host-repairs.md lists the faults.
"""

import functools
import warnings
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

# True while a host's call is being tried as it is. With `Curve.step` mended, its other calls
# would stop raising and go quietly wrong, so they are tried with no repair at all.
_UNREPAIRED: ContextVar[bool] = ContextVar("unrepaired", default=False)


def raises(call: Callable[[], object]) -> bool:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            call()
        except Exception:
            return True
    return False


def repair_welly() -> list[str]:
    """Returns the names of the calls that were repaired."""
    import welly

    from welly_ml.host import _welly_repairs as repairs

    def curve(*depth: float) -> Any:
        return welly.Curve([1.0, 2.0, 3.0], index=depth, mnemonic="GR", index_units="m")

    down, up = curve(1.0, 2.0, 3.0), curve(3.0, 2.0, 1.0)

    def on_both(method: str) -> Callable[[], object]:
        """Wells logged upward fail where others do not."""

        def call() -> None:
            for gr in (down, up):
                getattr(welly.Well({"data": {"GR": gr}}), method)()

        return call

    def basis() -> None:
        for gr in (down, up):
            welly.Well({"data": {"GR": gr}}).survey_basis()[0]

    def table_with_tops() -> None:
        welly.Project([welly.Well({"data": {"tops": object()}})]).curve_table_html()

    def survey_to_td() -> None:
        welly.Location().add_deviation([[0, 0, 0], [10, 5, 0]], td=10)

    probes: list[tuple[Any, str, Any, Callable[[], object]]] = [
        (welly.Curve, "step", repairs.step, lambda: down.step),
        (welly.Curve, "_repr_html_", repairs.repr_html, down._repr_html_),
        (welly.Well, "survey_basis", repairs.survey_basis, basis),
        (welly.Well, "df", repairs.df, on_both("df")),
        (welly.Well, "unify_basis", repairs.unify_basis, on_both("unify_basis")),
        (welly.Well, "data_as_matrix", repairs.data_as_matrix, on_both("data_as_matrix")),
        (welly.well, "to_lasio", repairs.to_lasio, on_both("to_lasio")),
        (welly.Project, "curve_table_html", repairs.curve_table_html, table_with_tops),
        (welly.location, "compute_position_log", repairs.compute_position_log, survey_to_td),
    ]
    broken = [probe[:3] for probe in probes if raises(probe[3])]
    names = [_add_fallback(*fault) for fault in broken]
    if "to_lasio" in names:  # welly's to_las empties the file before it raises
        names.append(_replace(welly.Well, "to_las", repairs.to_las))
    return names


def repair_striplog() -> list[str]:
    """Returns the names of the calls that were repaired."""
    import striplog

    from welly_ml.host._striplog_repairs import convert_field, to_log

    names = []
    rock = striplog.Component({"lithology": "sand"})
    if raises(striplog.Striplog([striplog.Interval(0, 2, components=[rock])]).to_log):
        # Replaced whole: with field= it does not raise, but would disagree with the rest.
        names.append(_replace(striplog.Striplog, "to_log", to_log))
    formatter = striplog.utils.CustomFormatter
    if raises(lambda: formatter().convert_field("sand", "u")):
        names.append(_add_fallback(formatter, "convert_field", convert_field))
    return names


def _add_fallback(owner: Any, name: str, stand_in: Callable[..., Any]) -> str:
    """The host's call is made as before, and `stand_in` only if that fails."""
    member = getattr(owner, name)
    original: Any = member.fget if isinstance(member, property) else member

    @functools.wraps(original)
    def call(*args: Any, **kwargs: Any) -> Any:
        if _UNREPAIRED.get():
            return original(*args, **kwargs)
        token = _UNREPAIRED.set(True)
        try:
            result = original(*args, **kwargs)
            if _has_the_depths(name, result, kwargs.get("basis")):
                return result
        except Exception:
            pass
        finally:
            _UNREPAIRED.reset(token)
        return stand_in(*args, **kwargs)

    setattr(owner, name, property(call) if isinstance(member, property) else call)
    return name


def _has_the_depths(name: str, result: Any, basis: Any) -> bool:
    """Two calls fail without raising, since what they return is not on the depths asked for."""
    import numpy as np

    if name == "survey_basis":  # none for a well logged upward, or one for a short, uneven one
        return result is not None and len(result) > 1
    if name == "df" and basis is not None:  # an uneven basis is rebuilt from its first step
        depths = result.index.get_level_values(-1)
        return len(depths) == len(basis) and bool(np.allclose(depths, basis, rtol=0, atol=1e-3))
    return True


def _replace(owner: Any, name: str, stand_in: Callable[..., Any]) -> str:
    functools.update_wrapper(stand_in, getattr(owner, name), assigned=("__doc__",))
    setattr(owner, name, stand_in)
    return name
