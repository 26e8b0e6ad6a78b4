"""Long work beside the pages, since a click stops whatever the page itself is doing."""

import logging
import threading
import time
from collections.abc import Callable
from typing import Any

from welly_ml import WellyMLError
from welly_ml_app import _notices, _worker

# Shares of the work. Preparing the wells counts for none, and is over by the first.
_PREPARED, _ENOUGH_TO_ESTIMATE, _SETTLED = 0.02, 0.08, 0.3


class Estimate:
    """When a job will end, from the shares of it that are reported done."""

    def __init__(self, start: float) -> None:
        self.end: float | None = None
        self._start, self._done = start, 0.0
        self._prepared: tuple[float, float] | None = None

    def update(self, now: float, done: float) -> None:
        if self._prepared is None and done >= _PREPARED:
            self._prepared = now, done
        if self._prepared and done > max(self._done, self._prepared[1] + _ENOUGH_TO_ESTIMATE):
            # Predicting the held-out wells counts for no progress either, and the preparation
            # stands in for it. That is phased in, since early on it would swamp the rate.
            left_out = max(0.0, 1 - done / _SETTLED)
            seconds = now - self._start - left_out * (self._prepared[0] - self._start)
            self.end = now + (1 - done) * seconds / (done - left_out * self._prepared[1])
        self._done = done


class Job:
    """Runs `task` in another process, and hands each result to `take`.

    `then` is the page to show if the user is still on `page` when the first result comes.
    """

    def __init__(
        self,
        task: _worker.Task,
        arguments: tuple[Any, ...],
        take: Callable[[Any], None],
        page: str,
        then: str | None,
    ) -> None:
        self.message, self.done = "Starting", 0.0
        self.page, self.then = page, then
        self.results = 0
        self.failure: str | None = None
        self._stopped = False
        self._estimate = Estimate(time.monotonic())
        self._worker = _worker.borrow()
        self._busy = True
        self.thread = threading.Thread(target=self._run, args=[task, arguments, take], daemon=True)
        self.thread.start()

    @property
    def finished(self) -> bool:
        return not self.thread.is_alive()

    @property
    def time_left(self) -> str:
        if self._estimate.end is None:
            return "estimating the time"
        return in_words(self._estimate.end - time.monotonic())

    def stop(self) -> None:
        self._stopped, self.then = True, None
        if self._busy:
            self._worker.kill()

    def _report(self, message: str, done: float) -> None:
        self._estimate.update(time.monotonic(), done)
        self.message, self.done = message, done

    def _run(
        self, task: _worker.Task, arguments: tuple[Any, ...], take: Callable[[Any], None]
    ) -> None:
        try:
            for result in self._worker.results(task, arguments, self._report):
                take(result)
                self.results += 1
        except WellyMLError as error:
            self.failure = None if self._stopped else str(error)
        except Exception as error:
            self._worker.kill()  # it is in the middle of its answers
            logging.getLogger(__name__).exception("A job failed")
            self.failure = _notices.unexpected(error)
        self._busy = False
        _worker.give_back(self._worker)


def in_words(seconds: float) -> str:
    """Rounded, since the estimate is rough."""
    if seconds < 5:
        return "a few seconds left"
    if seconds < 90:
        return f"about {5 * round(seconds / 5)} s left"
    return f"about {round(seconds / 60)} min left"
