import os

# Tests run side by side, and XGBoost's threads slow to a crawl when they outnumber the cores.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("TF_NUM_INTRAOP_THREADS", "1")
os.environ.setdefault("TF_NUM_INTEROP_THREADS", "1")
os.environ.setdefault("MPLBACKEND", "Agg")

import shutil
import warnings
from importlib.util import find_spec
from pathlib import Path

import pytest
from hypothesis import settings

import welly_ml
from welly_ml.datasets import simulate_plugs

settings.register_profile("quick", max_examples=40, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")


def _missing(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    """Intel Macs have no TensorFlow, so there the tests that need it skip."""
    try:
        return (yield)
    except (ImportError, welly_ml.WellyMLError) as error:
        if "tensorflow" in str(error.__cause__ or error) and not find_spec("tensorflow"):
            _missing("TensorFlow is not installed")
        raise


pytest_runtest_setup = pytest_runtest_call


@pytest.fixture(scope="session")
def data():
    folder = os.environ.get("WELLY_ML_DATA")
    if not folder or not Path(folder, "volve").is_dir():
        _missing("WELLY_ML_DATA does not name the folder of public wells")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    path = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "chrome"])), None)
    if path is None:
        _missing("Chromium is not on PATH")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=quiet)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def volve(data):
    return welly_ml.datasets.load_volve()


@pytest.fixture(scope="session")
def field():
    """Four simulated wells; SIM-4 has no CPI."""
    return welly_ml.datasets.simulate_field(4)


@pytest.fixture(scope="session")
def blind(field):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return field.ml.blind_test()


@pytest.fixture(scope="session")
def model(blind):
    return blind.fit_model()


@pytest.fixture(scope="session")
def curve_test(field):
    """Of DTS, which SIM-1 and SIM-4 have."""
    return field.ml.blind_test(target="DTS")


@pytest.fixture(scope="session")
def curve_model(curve_test):
    return curve_test.fit_model()


@pytest.fixture(scope="session")
def cored(field):
    """The field with plugs in SIM-1, which follow its CPI."""
    well = field[0]
    return field.ml.with_well(well.ml.with_core(simulate_plugs(well)))


@pytest.fixture(scope="session")
def porosity_model(cored):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return cored.ml.fit_porosity(method="fcm")


@pytest.fixture(scope="session")
def imaged():
    """Two simulated wells with small images, and PAY from their core."""
    project = welly_ml.datasets.simulate_images(2, length=8, columns=48, step=0.01)
    return type(project)([well.ml.with_pay() for well in project])
