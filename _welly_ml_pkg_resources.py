"""A stand-in for pkg_resources, which setuptools has dropped and welly imports for its version.

A script may import welly before welly_ml, so this lies outside the package, and ``welly_ml.pth``
installs it as Python starts. It must stay small, and import nothing slow.
"""

import sys
from importlib.machinery import ModuleSpec
from types import ModuleType, SimpleNamespace

_NAME = "pkg_resources"


class _StandIn:
    """The last of the finders: it answers only if there is no real one, and only to welly."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        welly = sys.modules.get("welly")
        if name != _NAME or welly is None or hasattr(welly, "__version__"):
            return None
        if not hasattr(welly, "__all__"):  # something that welly imports is asking
            return None
        return ModuleSpec(name, self)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        from importlib import metadata

        def get_distribution(name: str) -> SimpleNamespace:
            sys.modules.pop(_NAME, None)  # other packages must not take this for the real one
            return SimpleNamespace(version=metadata.version(name))

        vars(module).update(
            get_distribution=get_distribution, DistributionNotFound=metadata.PackageNotFoundError
        )


def install() -> None:
    if not any(isinstance(finder, _StandIn) for finder in sys.meta_path):
        sys.meta_path.append(_StandIn())
