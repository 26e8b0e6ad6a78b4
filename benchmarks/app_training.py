"""Training in the app, in headless Chromium, beside the same in Python, on Volve.

python benchmarks/app_training.py

The app's time runs from the click on "Train and compare" until the blind test has ended. Its CPU
time is that of the server and its training process, drawing the first look included.
"""

import re
import shutil
import tempfile
import time
import warnings
from pathlib import Path

import pandas as pd
import psutil
from app_speed import served
from playwright.sync_api import Page, sync_playwright

import welly_ml

ESTIMATE = re.compile(r"about (\d+) (s|min) left")
SETTLING = 15_000  # milliseconds of reading the Wells page, in which the training process starts


def app_cpu() -> float:
    """The seconds used so far by the Python processes that this one has started."""
    children = psutil.Process().children(recursive=True)
    return sum(sum(child.cpu_times()[:2]) for child in children if "python" in child.name())


def in_python() -> dict[str, float]:
    project = welly_ml.datasets.load_volve()
    start, cpu = time.perf_counter(), time.process_time()
    project.ml.fit_facies()
    return {"seconds": time.perf_counter() - start, "CPU seconds": time.process_time() - cpu}


def in_app(page: Page) -> tuple[dict[str, float], pd.DataFrame]:
    """The times, and each estimate of the time left beside the truth."""
    page.get_by_role("button", name="Volve").click()
    page.get_by_text("15 wells").first.wait_for()
    page.wait_for_timeout(SETTLING)
    start, cpu = time.perf_counter(), app_cpu()
    page.get_by_role("button", name="Train and compare").click()
    first, estimates = None, []
    while True:
        page.wait_for_timeout(500)
        now, bars = time.perf_counter() - start, page.get_by_test_id("stProgress").all_inner_texts()
        if first is None and page.locator(".log-view[data-wells]").count():
            first = now
        if first and not bars and not page.get_by_text("First look").count():
            break
        if found := ESTIMATE.search(" ".join(bars)):
            estimates.append((now, int(found[1]) * (60 if found[2] == "min" else 1)))
    table = pd.DataFrame(estimates, columns=["at", "estimated"])
    times = {"seconds": now, "CPU seconds": app_cpu() - cpu, "first striplog": first}
    return times, table.assign(true=now - table["at"])


def main() -> None:
    warnings.simplefilter("ignore", welly_ml.WellyMLWarning)
    python = in_python()
    tree = Path(__file__).parent.parent
    with (
        tempfile.TemporaryDirectory() as scratch,
        served(tree, Path(scratch), Path(scratch)) as server,  # no model is wanted
        sync_playwright() as playwright,
    ):
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.set_default_timeout(600_000)
        page.goto(server.address)
        app, estimates = in_app(page)
    table = pd.DataFrame({"Python": python, "app": app})
    print(table.assign(ratio=table["app"] / table["Python"]).round(2))
    print(estimates.iloc[:: max(1, len(estimates) // 10)].round().to_string(index=False))


if __name__ == "__main__":
    main()
