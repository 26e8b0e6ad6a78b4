"""Rules of the source that neither ruff nor import-linter can express."""

import ast
from pathlib import Path

ROOT = Path(__file__).parent.parent
OF_NAMED_TUPLES = {"_replace", "_asdict", "_fields", "_make"}


def foreign_private_names(source):
    """Private attributes that are read from another object, but not defined in this module."""
    nodes = list(ast.walk(ast.parse(source)))
    attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
    defined = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
    defined |= {
        node.id
        for node in nodes
        if isinstance(getattr(node, "ctx", None), ast.Store) and isinstance(node, ast.Name)
    }
    defined |= {node.attr for node in attributes if isinstance(node.ctx, ast.Store)}
    return (
        {
            node.attr
            for node in attributes
            if node.attr.startswith("_")
            and not node.attr.endswith("__")
            and ast.unparse(node.value) not in ("self", "cls", "super()", "sys")
        }
        - defined
        - OF_NAMED_TUPLES
    )


def test_private_fields_stay_in_the_module_that_defines_them():
    """host/ is exempt: its job is to know the insides of welly and striplog."""
    assert foreign_private_names("def f(model): return model._trees") == {"_trees"}
    sources = [*(ROOT / "welly_ml").rglob("*.py"), *(ROOT / "apps").rglob("*.py")]
    found = {
        path.name: foreign_private_names(path.read_text("utf-8"))
        for path in sources
        if path.parent.name != "host"
    }
    assert {name: private for name, private in found.items() if private} == {}
