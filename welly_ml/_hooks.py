"""Adding ``.ml`` and the repairs to welly and striplog whenever they are imported.

They take seconds to import, and ``welly-ml --help`` must not wait for them.
"""

import importlib
import sys
import warnings
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

import _welly_ml_pkg_resources


def _accessor(module: str, name: str) -> property:
    def get(host: Any) -> Any:
        return getattr(importlib.import_module(f"welly_ml.accessors.{module}"), name)(host)

    return property(get, doc=f"Machine learning, from welly_ml: see welly_ml.{name}.")


def _extend_welly(welly: ModuleType) -> None:
    from welly_ml.host._repairs import repair_welly

    welly.Well.ml = _accessor("_well", "WellAccessor")
    welly.Project.ml = _accessor("_project", "ProjectAccessor")
    repair_welly()


def _extend_striplog(striplog: ModuleType) -> None:
    from welly_ml.host._repairs import repair_striplog

    striplog.Striplog.ml = _accessor("_striplog", "StriplogAccessor")
    repair_striplog()


class _AfterImport:
    """A finder that lets the usual ones find a module, and calls `extend` once it has run.

    wrapt does this too, but importing it would take most of the time of ``--help``.
    """

    def __init__(self, name: str, extend: Callable[[ModuleType], None]) -> None:
        self._name, self._extend = name, extend

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name != self._name:
            return None
        others = (
            f for f in sys.meta_path if not isinstance(f, _AfterImport) and hasattr(f, "find_spec")
        )
        spec = next(filter(None, (finder.find_spec(name, path, target) for finder in others)), None)
        if spec is None or spec.loader is None:
            return spec
        run = spec.loader.exec_module

        def run_and_extend(module: ModuleType) -> None:
            run(module)
            if module.__name__ == name:  # a zip's loader serves many modules
                self._extend(module)

        spec.loader.exec_module = run_and_extend  # type: ignore[method-assign]
        return spec


def install() -> None:
    _welly_ml_pkg_resources.install()
    warnings.filterwarnings("ignore", "pkg_resources is deprecated", module="welly")
    for name, extend in (("welly", _extend_welly), ("striplog", _extend_striplog)):
        if name in sys.modules:
            extend(sys.modules[name])
        else:
            sys.meta_path.insert(0, _AfterImport(name, extend))
