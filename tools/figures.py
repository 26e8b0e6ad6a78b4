"""Remake the manual's printed output, figures and screenshots, all from simulated wells.

    python -m tools.figures [PAGE...]

A PAGE is a name such as ``tutorial``. ``index`` makes the README's picture, and ``app`` the
screenshots. It needs Chromium on the PATH.
"""

import contextlib
import io
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser, sync_playwright
from plotly.graph_objects import Figure

import welly_ml
from tests.app.browsing import PATIENCE, LogView, expect, go
from tools.pages import PAGES, ROOT, run_page, show_output

IMAGES = ROOT / "docs/images"

# By page: each picture's name, the snippet's variable that holds it, and its size in pixels.
FIGURES = {
    "tutorial": [
        ("tutorial-logs", "figure", (1250, 680)),
        ("tutorial-pickett", "pickett", (760, 500)),
    ],
    "plots": [("plots", "figure", (1250, 680))],
    "curves": [("curves", "figure", (1000, 520))],
    "porosity": [("porosity", "figure", (1100, 560))],
    "thin-beds": [("thin-beds", "figure", (620, 520))],
    "images": [("images", "figure", (900, 850))],
}


def save(picture: Image.Image, name: str) -> None:
    """A palette keeps the files small."""
    few_colours = picture.convert("RGB").quantize(256, Image.Quantize.FASTOCTREE)
    few_colours.save(IMAGES / f"{name}.png", optimize=True)


def photograph(browser: Browser, figure: Figure, size: tuple[int, int]) -> Image.Image:
    width, height = size
    figure.update_layout(width=width, height=height)
    figure.write_html("figure.html", config={"displayModeBar": False})
    with browser.new_page(viewport={"width": width + 40, "height": height + 40}) as tab:
        tab.set_default_timeout(PATIENCE)
        tab.goto(Path("figure.html").resolve().as_uri())
        return Image.open(io.BytesIO(tab.locator(".js-plotly-plot").screenshot()))


def remake_page(browser: Browser, page: Path) -> None:
    names, printed = run_page(page)
    show_output(page, printed)
    for name, variable, size in FIGURES.get(page.stem, []):
        save(photograph(browser, names[variable], size), name)
    if page.stem == "tutorial":
        paper = Image.open(names["cpi"].ml.plot_to("paper.png", names["facies"], scale=500))
        top = paper.crop((0, 0, paper.width, min(paper.height, paper.width * 3 // 4)))
        top.thumbnail((1300, 1300))
        save(top, "tutorial-paper")


def remake_front_picture(browser: Browser) -> None:
    """For the README and the first page: a whole well that the model never saw."""
    field = welly_ml.datasets.simulate_field(4)
    well = field.ml.well("SIM-2")
    model = field.ml.without("SIM-2").ml.fit_cpi(blind=False)
    logs = ["GR", "RT", "RHOB", "NPHI", "PHI_INT", "SW_INT"]
    figure = well.ml.interpret(model).ml.plot(
        well.ml.predict_facies(model), well.ml.cpi_facies(), logs=logs
    )
    save(photograph(browser, figure, (1150, 640)), "whole-well")


@contextlib.contextmanager
def running_app() -> Iterator[str]:
    """Start the app with its studies in the current folder, and give its address."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = [sys.executable, "-m", "welly_ml", "app", "--no-browser", "--port", str(port)]
    server = subprocess.Popen(command, env=os.environ | {"WELLY_ML_WORKSPACES": str(Path.cwd())})
    try:
        while not is_listening(port):
            if server.poll() is not None:
                sys.exit("The app did not start.")
            time.sleep(0.5)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.terminate()
        server.wait()


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def remake_screenshots(browser: Browser) -> None:
    size = {"width": 1500, "height": 880}
    with running_app() as address, browser.new_page(viewport=size) as tab:
        tab.set_default_timeout(PATIENCE)
        tab.goto(address)
        tab.get_by_role("button", name="Simulated field").click()
        tab.get_by_role("button", name="Train and compare").click()
        expect(tab.get_by_text(re.compile(r"\d% agreement"))).to_be_visible(timeout=5 * PATIENCE)
        LogView(tab).settle()
        save(Image.open(io.BytesIO(tab.screenshot())), "compare")
        go(tab, "Interpret")
        LogView(tab).settle()
        save(Image.open(io.BytesIO(tab.screenshot())), "interpret")


def main(wanted: list[str]) -> None:
    chromium = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        pictures_only = {"index": remake_front_picture, "app": remake_screenshots}
        for page in [*PAGES, *(ROOT / f"docs/{name}.md" for name in pictures_only)]:
            if wanted and page.stem not in wanted:
                continue
            print(page.name, flush=True)
            with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
                if page.stem in pictures_only:
                    pictures_only[page.stem](browser)
                else:
                    remake_page(browser, page)


if __name__ == "__main__":
    main(sys.argv[1:])
