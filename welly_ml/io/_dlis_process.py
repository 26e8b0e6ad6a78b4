"""dlisio in a process apart, since one wrong byte in a DLIS header can crash it or hang it."""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

_SECONDS_FOR_ANY_FILE, _SECONDS_PER_MEGABYTE = 60.0, 2.0
_LOCK = threading.Lock()
# One process serves all files. A fork of this process must start another.
_PROCESSES: dict[int, subprocess.Popen[bytes]] = {}


def extract_frames(
    path: str, encodings: list[str], every_frame: bool
) -> list[dict[str, Any]] | str:
    """What `_dlis_worker.extract` returns, with a crash or a hang as one more complaint."""
    request = (str(Path(path).absolute()), encodings, every_frame)
    with _LOCK:
        process = _running_process()
        if process is None:
            from welly_ml.io._dlis_worker import extract

            return extract(*request)
        assert process.stdin and process.stdout
        seconds = _SECONDS_FOR_ANY_FILE + _SECONDS_PER_MEGABYTE * Path(path).stat().st_size / 1e6
        timer = threading.Timer(seconds, process.kill)
        timer.start()
        try:
            pickle.dump(request, process.stdin)
            process.stdin.flush()
            answer: list[dict[str, Any]] | str = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            _stop()
            return "it crashed on this file, or did not finish."
        except BaseException:  # after Ctrl-C, the late answer must not pass for the next file's
            _stop()
            raise
        finally:
            timer.cancel()
        return answer


def _running_process() -> subprocess.Popen[bytes] | None:
    """None where Python is embedded in another program, or cannot be started."""
    process = _PROCESSES.get(os.getpid())
    if process and process.poll() is None:
        return process
    _stop()
    if "python" not in Path(sys.executable or "").name.lower():
        return None
    try:
        process = _PROCESSES[os.getpid()] = subprocess.Popen(
            [sys.executable, "-P", str(Path(__file__).with_name("_dlis_worker.py"))],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, map(str, sys.path)))},
        )
        assert process.stdout
        pickle.load(process.stdout)
    except (EOFError, OSError, pickle.UnpicklingError):
        _stop()
        return None
    except BaseException:
        _stop()
        raise
    return process


@atexit.register
def _stop() -> None:
    if process := _PROCESSES.pop(os.getpid(), None):
        with suppress(OSError), process:
            process.kill()
