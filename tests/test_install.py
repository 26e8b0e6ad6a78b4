"""The package as users get it: built, installed elsewhere, and run outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent

pytestmark = pytest.mark.slow


def call(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_demo_runs_from_an_install(tmp_path, source):
    pip = [sys.executable, "-m", "pip"]
    offline = ["--no-deps", "--no-build-isolation", "--no-index"]
    if source == "wheel":
        call(*pip, "wheel", *offline, "-w", tmp_path, ROOT)
        (package,) = tmp_path.glob("*.whl")
    elif shutil.which("git") and (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("this is not a git checkout")
    call(*pip, "install", *offline, "--target", tmp_path / "site", package)

    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path / "site")}}
    where = call(sys.executable, "-c", "import welly_ml; print(welly_ml.__file__)", **options)
    assert Path(where.strip()).parent == tmp_path / "site/welly_ml"
    assert (tmp_path / "site/welly_ml/py.typed").exists()
    assert (tmp_path / "site/welly_ml_app/_main.py").exists()
    assert (tmp_path / "site/welly_ml_app/_log_view/browser/main.js").exists()
    result = json.loads(call(sys.executable, "-m", "welly_ml", "demo", "--json", **options))
    assert result["scores"]["accuracy"] > 0.85
    assert all((tmp_path / file).exists() for file in result["files"])
