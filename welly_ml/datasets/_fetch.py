"""Public files, from WELLY_ML_DATA or else downloaded from pinned commits and checked."""

import csv
import hashlib
import os
import sys
from collections.abc import Sequence
from importlib import resources
from pathlib import Path
from urllib.parse import quote

from welly_ml.core._errors import WellyMLError
from welly_ml.core._files import read_file
from welly_ml.core._progress import Progress, silent

_HOST = "https://raw.githubusercontent.com"

TERMS = {
    "volve": (
        "Volve: data released by Equinor and the Volve licence partners. For non-commercial use, "
        "with attribution; see https://www.equinor.com/energy/volve-data-sharing"
    ),
    "force2020": (
        "FORCE 2020: Bormann et al. (2020), doi:10.5281/zenodo.4351156, with labels by "
        "Explocrowd. Reported to be under CC BY 4.0 and the Norwegian Licence for Open "
        "Government Data (NLOD)."
    ),
}


def registry() -> dict[str, dict[str, str]]:
    text = resources.files(__package__).joinpath("registry.csv").read_text(encoding="utf-8")
    return {row["file"]: row for row in csv.DictReader(text.splitlines())}


def fetch(files: Sequence[str], progress: Progress | None = None, terms: bool = True) -> list[Path]:
    """Local paths of registered files, all of one data set, whose terms are shown first."""
    if terms:
        print(TERMS[files[0].partition("/")[0]], file=sys.stderr)
    entries, folder = registry(), os.environ.get("WELLY_ML_DATA")
    paths = []
    for done, file in enumerate(files):
        (progress or silent)(f"Fetching {file}", done / len(files))
        paths.append(_local(Path(folder), entries[file]) if folder else download(entries[file]))
    return paths


def _local(folder: Path, entry: dict[str, str]) -> Path:
    path = folder.expanduser() / entry["file"]
    advice = "Point WELLY_ML_DATA at a full copy of the data, or unset it to download."
    if not path.is_file():
        raise WellyMLError(f"{path} does not exist. {advice}")
    if hashlib.sha256(read_file(path)).hexdigest() != entry["sha256"]:
        raise WellyMLError(f"{path} is not the published file: its SHA-256 differs. {advice}")
    return path


def download(entry: dict[str, str], folder: Path | None = None) -> Path:
    """Fetch a row of the registry into `folder`, by default the cache, unless it is there."""
    import pooch

    cache = folder or Path(os.environ.get("WELLY_ML_CACHE") or pooch.os_cache("welly_ml"))
    target = cache / entry["file"]
    url = f"{_HOST}/{entry['github_repo']}/{entry['commit']}/{quote(entry['path'])}"
    logger = pooch.get_logger()
    level = logger.level
    logger.setLevel("WARNING")
    try:
        return Path(pooch.retrieve(url, f"sha256:{entry['sha256']}", target.name, target.parent))
    except ValueError as error:
        raise WellyMLError(f"{url} is not the published file: its SHA-256 differs.") from error
    except OSError as error:  # the errors of requests are among these
        raise WellyMLError(
            f"Could not download {url} to {cache} ({type(error).__name__}). Check the network, "
            "or set WELLY_ML_DATA to a folder that holds the data."
        ) from error
    finally:
        logger.setLevel(level)
