"""The script that Streamlit runs on every click. Its one argument is an optional path to open."""

import sys

from welly_ml_app._shell import run
from welly_ml_app._worker import collect_garbage_seldom

collect_garbage_seldom()
run(sys.argv[1] if len(sys.argv) > 1 else None)
