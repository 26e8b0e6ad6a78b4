"""The Compare page in headless Chromium, beside an earlier release, on Volve.

git worktree add ../release bb95703
python benchmarks/app_speed.py ../release

Each version in turn serves the fifteen wells with its own default model. An action is timed in the
browser, from the click until its result has been drawn. The present app works ahead while the user
reads. So actions are timed both one straight after another, and each once the server is idle.
"""

import argparse
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import pandas as pd
import psutil
from playwright.sync_api import Browser, sync_playwright

# Of 30,000 to 46,000 samples each, in no order that the app could foresee.
WELLS = ["15/9-F-11 A", "15/9-F-1", "15/9-F-11 T2", "15/9-19 SR"]
HASTY_WELLS = ["15/9-F-11 B", "15/9-F-1 A"]
CORRECTIONS = ["Teach the well", "Correct one interval", "Edit a parameter"]
FIT = (
    "import sys, welly_ml; "
    "welly_ml.datasets.load_volve().ml.fit_facies(blind=False).save(sys.argv[1])"
)

# Starts a clock at the next release of the mouse, and stops it a frame after `state` has changed.
TIMER = """(state) => {
    const read = new Function(`return ${state}`), before = read();
    const frame = () => new Promise(requestAnimationFrame);
    window.timed = (async () => {
        const start = await new Promise((go) => addEventListener(
            "pointerup", (event) => go(event.timeStamp), { capture: true, once: true }));
        while ([before, undefined].includes(read())) await frame();
        await frame();
        return (performance.now() - start) / 1000;
    })();
}"""
# Brings the deepest clean line of the first view to the middle, and gives its place on the page.
CLEAN_LINE = """() => {
    const { view } = window.logView, [well] = view.wells;
    const lines = view.data.lines.filter((line) => line.id.endsWith("gr_clean"));
    const line = lines.findLast(({ top }) => top < view.place().base) ?? lines[0];
    view.fit([line.top, line.base]);
    const { left, pixels, curves } = well.tracks.find((track) => track.id === "GR");
    const share = (line.value - curves[0].left) / (curves[0].right - curves[0].left);
    const box = view.overlayCanvas.getBoundingClientRect();
    return [box.left + left + share * pixels, box.top + box.height / 2];
}"""
# Calls `step` once a frame, for three seconds and at least three frames.
FRAMES = """async (step) => {
    const move = new Function("frame", step), start = performance.now();
    let frames = 0;
    while (frames < 3 || performance.now() - start < 3000) {
        await move(frames++);
        await new Promise(requestAnimationFrame);
    }
    return [frames, (performance.now() - start) / 1000];
}"""


class Server(NamedTuple):
    address: str
    process: psutil.Process

    def cpu_seconds(self) -> float:
        return sum(self.process.cpu_times()[:2])


class App:
    """What is the same in both versions."""

    def __init__(self, browser: Browser, server: Server, model: Path) -> None:
        page = self.page = browser.new_page(viewport={"width": 1920, "height": 1080})
        self.server, self.messages, self.patient = server, 0, False
        page.on("websocket", lambda websocket: websocket.on("framesent", self._count))
        page.set_default_timeout(600_000)
        page.goto(server.address)
        page.get_by_role("button", name="Volve").click()
        page.get_by_text("15 wells").first.wait_for()
        self.go("Train")
        page.get_by_role("button", name="Load a model").click()
        page.get_by_test_id("stPopoverBody").locator("input[type=file]").set_input_files(model)
        page.get_by_text("Blind scores").wait_for()
        self.go("Compare")
        page.get_by_text("% agreement").wait_for()
        self.rest()

    def _count(self, _: object) -> None:
        self.messages += 1

    def go(self, title: str) -> None:
        self.page.keyboard.press("Escape")
        self.page.get_by_test_id("stSidebarNav").get_by_role("link", name=title).click()
        self.rest()

    def rest(self) -> None:
        self.page.wait_for_timeout(200)
        self.page.locator(".stApp[data-test-script-state=notRunning]").wait_for()
        while self.patient:
            before = self.server.cpu_seconds()
            self.page.wait_for_timeout(1000)
            if self.server.cpu_seconds() - before < 0.02:
                break

    def timed(self, click: Callable[[], None], state: str) -> float:
        self.page.evaluate(TIMER, state)
        click()
        seconds = self.page.evaluate("window.timed")
        print(f"{seconds:.2f}", end=" ", file=sys.stderr, flush=True)
        self.rest()
        return seconds

    def change_well(self, name: str, state: str) -> float:
        box = self.page.get_by_role("combobox", name="Well")
        box.click()
        box.fill(name)
        return self.timed(self.page.get_by_role("option", name=name, exact=True).click, state)


class Release(App):
    PLOT = "document.querySelector('.js-plotly-plot')"
    # The paths of the beds and curves, once Plotly has drawn them.
    STATE = (
        f"[...{PLOT}?.querySelectorAll('.trace path') ?? []]"
        ".reduce((sum, path) => sum + (path.getAttribute('d')?.length ?? 0), 0) || undefined"
    )

    def actions(self, name: str) -> dict[str, float]:
        page = self.page
        times = {"Change well": self.change_well(name, self.STATE)}
        table = page.get_by_test_id("stDataFrame").first
        table.hover(position={"x": 16, "y": 52})
        times["Go to a disagreement"] = self.timed(
            lambda: table.click(position={"x": 16, "y": 52}), self.STATE
        )
        correct = page.get_by_role("button", name="Correct, and adapt the well")
        # It has one kind of correction, and no parameters to edit.
        return times | dict.fromkeys(CORRECTIONS, self.timed(correct.click, self.STATE))

    def frames(self, span: float, zooming: bool) -> list[float]:
        shift = f"{span} * 0.01 * (frame % 20)"
        ends = f"[4600 - {shift}, 4600 - {span} {'+' if zooming else '-'} {shift}]"
        step = f"return Plotly.relayout({self.PLOT}, {{'yaxis.range': {ends}}})"
        return self.page.evaluate(FRAMES, step)


class Present(App):
    VIEW = "window.logView"
    ANSWERED = f"{VIEW}.ariaBusy === 'true' ? undefined : {VIEW}.dataset.handled"

    def actions(self, name: str) -> dict[str, float]:
        page = self.page
        self.find_view()
        times = {"Change well": self.change_well(name, f"{self.VIEW}.dataset.wells")}
        first = page.locator(".place").first
        times["Go to a disagreement"] = self.timed(first.click, f"{self.VIEW}.dataset.top")
        for action, label in zip(CORRECTIONS, ["Teach the well", "This interval"], strict=False):
            first.click()
            button = page.get_by_role("button", name=label, exact=True)
            times[action] = self.timed(button.click, self.ANSWERED)
        return times

    def find_view(self) -> None:
        self.page.locator(".log-view[data-wells]").evaluate(f"node => {{ {self.VIEW} = node }}")

    def edit_parameter(self, name: str) -> float:
        """On the Interpret page, drag a clean line."""
        self.change_well(name, f"{self.VIEW}.dataset.wells")
        x, y = self.page.evaluate(CLEAN_LINE)
        self.rest()
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + 6, y)
        return self.timed(self.page.mouse.up, self.ANSWERED)

    def frames(self, span: float, zooming: bool) -> list[float]:
        self.page.evaluate(f"{self.VIEW}.view.fit([4600 - {span}, 4600])")
        wheel = (
            f"{{deltaY: frame % 40 < 20 ? -8 : 8, ctrlKey: {str(zooming).lower()}, clientY: 500}}"
        )
        step = f"{self.VIEW}.view.paper.dispatchEvent(new WheelEvent('wheel', {wheel}))"
        return self.page.evaluate(FRAMES, step)


@contextmanager
def served(tree: Path, model: Path, scratch: Path) -> Iterator[Server]:
    """The app of this checkout, whose model is fitted unless it is there."""
    paths = os.pathsep.join([str(tree), str(tree / "apps")])
    environment = os.environ | {"PYTHONPATH": paths, "WELLY_ML_WORKSPACES": str(scratch)}
    options = {"cwd": scratch, "env": environment, "stdout": subprocess.DEVNULL}
    if not model.exists():
        subprocess.run([sys.executable, "-c", FIT, model], check=True, **options)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "welly_ml", "app", "--port", str(port), "--no-browser"]
    server = subprocess.Popen(command, **options)
    try:
        while server.poll() is None:
            with socket.socket() as client:
                if client.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.2)
        yield Server(f"http://127.0.0.1:{port}", psutil.Process(server.pid))
    finally:
        server.terminate()
        server.wait()


def browser_cpu_seconds() -> float:
    """Of all its processes. Unlike a frame rate, this hardly depends on what else is running."""
    children = psutil.Process().children(recursive=True)
    return sum(sum(child.cpu_times()[:2]) for child in children if "chrom" in child.name())


def measure(app: Release | Present) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The seconds of each action in each well, and frames a second in the last well."""
    hasty = pd.DataFrame([app.actions(name) for name in HASTY_WELLS])
    app.patient = True
    app.rest()
    times = pd.DataFrame([app.actions(name) for name in WELLS])
    sent = app.messages
    rates = {}
    for span in (4500, 300, 40):
        for word in ("Scroll", "Zoom"):
            before = browser_cpu_seconds()
            frames, seconds = app.frames(span, word == "Zoom")
            rates[f"{word}, {span} m in sight"] = {
                "frames a second": frames / seconds,
                "CPU ms a frame": 1000 * (browser_cpu_seconds() - before) / frames,
            }
    print(f"\nMessages to the server while scrolling and zooming: {app.messages - sent}")
    if isinstance(app, Present):
        app.go("Interpret")
        app.page.get_by_text("Edit all zones").wait_for()
        app.rest()
        app.find_view()
        times[CORRECTIONS[2]] = [app.edit_parameter(name) for name in WELLS]
    return pd.concat([times, hasty.add_suffix(", no pause")], axis=1), pd.DataFrame(rates).T


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, help="a checkout of the earlier release")
    parser.add_argument("--models", type=Path, help="a folder to keep the two models in")
    arguments = parser.parse_args()
    trees = {Present: Path(__file__).resolve().parents[1], Release: arguments.release.resolve()}
    times, rates = {}, {}
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)
        for version, tree in trees.items():
            name = version.__name__
            model = Path(arguments.models or scratch, f"{name}.model").resolve()
            with served(tree, model, Path(scratch)) as server:
                app = version(browser, server, model)
                times[name], rates[name] = measure(app)
                app.page.close()
            print(f"{name}, seconds in each well\n{times[name].T.round(2)}\n", flush=True)
    table = pd.DataFrame({name: seconds.median() for name, seconds in times.items()}).dropna()
    table["times as fast"] = table["Release"] / table["Present"]
    table["in the worst well"] = (times["Release"] / times["Present"]).min()
    print(f"Median seconds\n{table.round(2).to_string()}\n")
    print(f"In {WELLS[-1]}\n{pd.concat(rates, axis=1).round(1).to_string()}")


if __name__ == "__main__":
    main()
