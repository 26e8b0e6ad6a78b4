"""Training in a process of its own, where it shares no interpreter lock with the pages.

The two ends talk in pickles over a private pipe. None is ever stored.
"""

import gc
import importlib
import os
import pickle
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import welly_ml
from welly_ml import WellyMLError
from welly_ml_app import _notices

Progress = Callable[[str, float], None]
Task = Callable[..., None]  # takes `progress` and a function to give each result to, then the rest

_spare: list["Worker"] = []
_spare_lock = threading.Lock()


class Worker:
    """A process that runs one task at a time. It ends when the server does."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        )

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def results(self, task: Task, arguments: tuple[Any, ...], progress: Progress) -> Iterator[Any]:
        requests, answers = self._process.stdin, self._process.stdout
        assert requests and answers
        try:
            pickle.dump((task, arguments), requests, pickle.HIGHEST_PROTOCOL)
            requests.flush()
            while (answer := pickle.load(answers))[0] != "done":
                kind, content = answer
                if kind == "progress":
                    progress(*content)
                elif kind == "result":
                    yield content
                else:
                    raise WellyMLError(content)
        except (EOFError, OSError, pickle.UnpicklingError):
            self.kill()
            raise WellyMLError(
                "Training ended unexpectedly, perhaps for want of memory. Your work is kept. "
                "Choose fewer wells or a zone, and train again."
            ) from None

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()


def warm_up() -> None:
    """Have a process import the libraries now, so that training starts at once."""
    with _spare_lock:
        if not _spare:
            _spare.append(Worker())


def borrow() -> Worker:
    with _spare_lock:
        worker = _spare.pop() if _spare else None
    return worker if worker and worker.alive else Worker()


def give_back(worker: Worker) -> None:
    with _spare_lock:
        if worker.alive and not _spare:
            _spare.append(worker)
        else:
            worker.kill()


def collect_garbage_seldom() -> None:
    """A striplog is thousands of objects, and Python would search them all every few wells."""
    gc.set_threshold(10_000)


def _serve() -> None:
    collect_garbage_seldom()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not get among the answers

    def send(kind: str, content: Any = None) -> None:
        message = pickle.dumps((kind, content), pickle.HIGHEST_PROTOCOL)
        try:
            answers.write(message)
            answers.flush()
        except OSError:
            sys.exit()  # the server has gone

    for name in ("ProjectAccessor", "BlindTest"):
        getattr(welly_ml, name)  # which imports what training needs
    importlib.import_module("xgboost")
    while True:
        task, arguments = pickle.load(sys.stdin.buffer)
        try:
            task(lambda *news: send("progress", news), partial(send, "result"), *arguments)
        except WellyMLError as error:
            send("failed", str(error))
        except Exception as error:
            traceback.print_exc()
            send("failed", _notices.unexpected(error))
        else:
            send("done")
        del arguments  # an idle process holds no wells


if __name__ == "__main__":
    with suppress(EOFError, pickle.UnpicklingError):
        _serve()
