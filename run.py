"""Set up welly_ml in .venv, with nothing but Python, and run something in it.

python run.py demo            any welly-ml command and its arguments
python run.py test            the tests; further arguments go to pytest
python run.py docs            build the manual into site/; further arguments go to mkdocs build
python run.py test-data DIR   download the public data that tests and benchmarks use
"""

import os
import re
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(extras: str) -> None:
    """Install once for each set of extras and each state of pyproject.toml."""
    stamp = VENV / f"installed{extras}.txt"
    project = (ROOT / "pyproject.toml").read_bytes()
    if stamp.exists() and stamp.read_bytes() == project and PYTHON.exists():
        return
    print(f"Installing into {VENV}; the first time takes a few minutes.", file=sys.stderr)
    if not PYTHON.exists():
        venv.create(VENV, with_pip=True, clear=True)
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--compile", "--disable-pip-version-check"]
    package = ["--editable", f".{extras}"]
    steps = [package]
    if wants_light_xgboost():
        steps = [light_requirements(project, extras), ["--no-deps", *package]]
    if any(subprocess.call([*pip, *step], cwd=ROOT) for step in steps):
        sys.exit("The install failed; pip's reason is above.")
    if sys.platform == "darwin" and subprocess.call([PYTHON, "-c", "import xgboost"]):
        sys.exit("XGBoost does not load. On a Mac it needs OpenMP: brew install libomp")
    subprocess.call([PYTHON, "-m", "compileall", "-q", ROOT / "welly_ml", ROOT / "apps"])
    stamp.write_bytes(project)


def wants_light_xgboost() -> bool:
    """On Linux xgboost brings 400 MB of GPU libraries. xgboost-cpu cannot be installed over it."""
    installed = any(VENV.glob("lib/*/site-packages/xgboost-[0-9]*"))
    return sys.platform == "linux" and not installed


def light_requirements(pyproject: bytes, extras: str) -> list[str]:
    """What the package and its `extras`, such as "[dev]", need, with xgboost-cpu for xgboost."""
    import tomllib

    project = tomllib.loads(pyproject.decode())["project"]

    def of_extras(names: str) -> list[str]:
        found = []
        for name in re.findall(r"\w+", names):
            for requirement in project["optional-dependencies"][name]:
                nested = re.fullmatch(rf"{project['name']}(\[.*\])", requirement)
                found += of_extras(nested[1]) if nested else [requirement]
        return found

    requirements = project["dependencies"] + of_extras(extras)
    return [re.sub(r"^xgboost(?![\w-])", "xgboost-cpu", text) for text in requirements]


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("welly_ml needs Python 3.11 or newer.")
    if not arguments:
        sys.exit(__doc__)
    if arguments[0] == "test":
        install("[dev]")
        return subprocess.call([PYTHON, "-m", "pytest", "-n", "2", *arguments[1:]], cwd=ROOT)
    if arguments[0] == "docs":
        install("[docs]")
        return subprocess.call([PYTHON, "-m", "mkdocs", "build", *arguments[1:]], cwd=ROOT)
    install("[app]" if arguments[0] == "app" else "")
    if arguments[0] == "test-data":
        return subprocess.call([PYTHON, ROOT / "tests/fetch_data.py", *arguments[1:]])
    return subprocess.call([PYTHON, "-m", "welly_ml", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
