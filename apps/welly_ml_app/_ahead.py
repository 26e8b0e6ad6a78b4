"""Working ahead: while the user reads one well, what they may ask for next is computed."""

import logging
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from contextlib import suppress
from typing import Any, TypeVar

from welly_ml import WellyMLError

T = TypeVar("T")

_MOST_KEPT = 64  # a well's prediction takes about 5 MB
_PAUSE = 0.5  # seconds, for the browser to draw the page that has just been sent


class Results:
    """Results by key, each made once, whether the page or the background asks first."""

    def __init__(self) -> None:
        self._kept: dict[str, Future[Any]] = {}
        self._tasks: list[Callable[[], object]] = []
        self._lock = threading.Lock()
        self._prepared: object = None
        self._preparing = threading.Lock()
        self.thread: threading.Thread | None = None

    def get(self, key: object, make: Callable[[], T]) -> T:
        """Waits for the result if it is being made. A failure is not kept."""
        name = repr(key)
        with self._lock:
            is_new = name not in self._kept
            future: Future[Any] = Future() if is_new else self._kept.pop(name)
            self._kept[name] = future
            for old in list(self._kept)[:-_MOST_KEPT]:
                del self._kept[old]
        if is_new:
            try:
                future.set_result(make())
            except BaseException as error:
                future.set_exception(error)
                with self._lock:
                    self._kept.pop(name, None)
        return future.result()

    def prepare(self, key: object, warm_up: Callable[[], None]) -> None:
        """Fill a cache elsewhere that holds one thing at a time, unless it holds this."""
        with self._preparing:
            if key != self._prepared:
                self._prepared = key
                warm_up()

    def wait_for(self, key: object) -> None:
        """If this is being prepared, waiting is quicker than doing it a second time."""
        if key == self._prepared:
            with self._preparing:
                return
        self._prepared = key

    def work_on(self, tasks: Sequence[Callable[[], object]]) -> None:
        """Run these in the background, in order, in place of any that have not begun."""
        with self._lock:
            self._tasks = list(tasks)
            if self._tasks and self.thread is None:
                # Not a daemon like the page's thread: one that ends inside XGBoost aborts Python.
                self.thread = threading.Thread(
                    target=self._work, name="working ahead", daemon=False
                )
                self.thread.start()

    def _work(self) -> None:
        time.sleep(_PAUSE)
        while task := self._next_task():
            try:
                with suppress(WellyMLError):  # the page says so, if the user goes there
                    task()
            except Exception:
                logging.getLogger(__name__).exception("Working ahead failed")

    def _next_task(self) -> Callable[[], object] | None:
        with self._lock:
            if self._tasks and threading.main_thread().is_alive():
                return self._tasks.pop(0)
            self.thread = None
            return None
