"""Run the Python in a page of the manual. The tests and tools/figures.py both use this."""

import contextlib
import io
import re
import shutil
from pathlib import Path
from typing import Any

import pandas as pd

ROOT = Path(__file__).parent.parent
PAGES = [page for page in sorted(ROOT.glob("docs/*.md")) if "```python" in page.read_text("utf-8")]

# A block of Python, and the block of text that shows what it prints, if one follows.
SNIPPET = re.compile(
    r"(?P<fenced>```python\n(?P<code>.*?)```\n)(?:\n```text\n(?P<shown>.*?)```\n)?", re.S
)


def run_page(page: Path) -> tuple[dict[str, Any], list[str]]:
    """Run a page's snippets in the current folder; give their names, and what each printed."""
    if page.stem == "study-file":  # only the app writes a study
        shutil.copy(ROOT / "tests/files/field_v1.study", "field.study")
    names: dict[str, Any] = {"__name__": "__main__"}
    printed = []
    for snippet in SNIPPET.finditer(page.read_text("utf-8")):
        wide = pd.option_context("display.width", 110, "display.max_columns", 20)
        with wide, contextlib.redirect_stdout(io.StringIO()) as output:
            exec(compile(snippet["code"], page.name, "exec"), names)
        printed.append("".join(f"{line.rstrip()}\n" for line in output.getvalue().splitlines()))
    return names, printed


def shown_output(page: Path) -> list[str]:
    """What the page says that each snippet prints."""
    return [snippet["shown"] or "" for snippet in SNIPPET.finditer(page.read_text("utf-8"))]


def show_output(page: Path, printed: list[str]) -> None:
    """Write what each snippet printed under it."""
    texts = iter(printed)

    def with_output(snippet: re.Match[str]) -> str:
        text = next(texts)
        return snippet["fenced"] + (f"\n```text\n{text}```\n" if text else "")

    page.write_text(SNIPPET.sub(with_output, page.read_text("utf-8")), "utf-8")
