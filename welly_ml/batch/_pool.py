"""Where work is done: here, or by Dask's workers."""

import concurrent.futures
import logging
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from typing import Any, TypeVar

from welly_ml.core._errors import WellyMLError, require_extra
from welly_ml.core._version import __version__

Item = TypeVar("Item")
Result = TypeVar("Result")
_WAITING_PER_THREAD, _MOST_TO_A_TASK = 4, 10
_CONNECT_SECONDS, _WORKER_SECONDS = 15, 60
_CRASHED = "it crashed every worker that tried it, perhaps by using up their memory."


class Pool:
    def __init__(self, client: Any = None) -> None:
        self.client = client

    def map(
        self,
        work: Callable[[Any, Item], Result],
        shared: Any,
        items: Iterable[Item],
        crashed: Callable[[Item, str], Result],
    ) -> Iterator[tuple[Item, Result]]:
        """Each item with its result, as they finish. Only a few are in hand at a time.

        Dask itself repeats the work of a worker that dies, and gives up on an item that kills
        several; `crashed` then stands in for its result.
        """
        if self.client is None:
            yield from ((item, work(shared, item)) for item in items)
            return
        from distributed import KilledWorker, as_completed

        # Unlike scattered data, a task's result is made again if its worker is lost.
        held = self.client.submit(unboxed, Box(shared), pure=False)
        waiting, running, left = as_completed(loop=self.client.loop), {}, deque(items)
        slots = _WAITING_PER_THREAD * max(2, sum(self.client.nthreads().values()))

        def submit(group: list[Item]) -> None:
            future = self.client.submit(_call, work, held, Box(group), pure=False)
            running[future] = group
            waiting.add(future)

        def fill_slots() -> None:
            # Each task costs Dask some 10 ms, so items go in groups, which shrink towards the end.
            while left and len(running) < slots:
                size = max(1, min(_MOST_TO_A_TASK, len(left) // slots))
                submit([left.popleft() for _ in range(size)])

        fill_slots()
        for future in waiting:
            group = running.pop(future)
            try:
                results = future.result()
            except KilledWorker:
                if len(group) > 1:  # each again alone, so that only the culprit fails
                    for item in group:
                        submit([item])
                    continue
                results = [crashed(group[0], _CRASHED)]
            except concurrent.futures.CancelledError:
                raise WellyMLError(
                    "The scheduler was lost. Run again to do what is left."
                ) from None
            fill_slots()
            yield from zip(group, results, strict=True)


class Box:
    """Dask would take apart a tuple, a list or a dataclass, looking for tasks."""

    def __init__(self, content: Any) -> None:
        self.content = content


@contextmanager
def open_pool(workers: int | None, scheduler: Any, needed: bool = False) -> Iterator[Pool]:
    """One worker is this process itself, unless Dask is `needed`."""
    if workers is not None and (scheduler is not None or workers < 1):
        raise WellyMLError("Give either workers, of at least 1, or a scheduler.")
    if scheduler is None and (workers or 1) == 1 and not needed:
        yield Pool()
        return
    distributed = require_extra("distributed", "cluster", "Work on Dask")
    with ExitStack() as owned:
        if scheduler is None:
            owned.enter_context(_lean_workers())
            local = distributed.LocalCluster(
                n_workers=workers or 1,
                threads_per_worker=1,
                host="127.0.0.1",
                dashboard_address="127.0.0.1:0",
                scheduler_kwargs={"dashboard": False},
                silence_logs=logging.CRITICAL,
            )
            scheduler = owned.enter_context(local)
        client = scheduler
        try:
            if not isinstance(scheduler, distributed.Client):
                client = owned.enter_context(
                    distributed.Client(scheduler, timeout=_CONNECT_SECONDS)
                )
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except (OSError, ValueError) as error:
            raise WellyMLError(f"No Dask workers answer at {scheduler}: {error}") from None
        _require_this_release(client)
        yield Pool(client)


def _lean_workers() -> AbstractContextManager[Any]:
    """Dask's profiler, and its handing back of memory after every array, cost a tenth each."""
    import dask

    before_start = "distributed.nanny.pre-spawn-environ"
    environment = dict(dask.config.get(before_start))
    environment.pop("MALLOC_TRIM_THRESHOLD_", None)
    return dask.config.set({before_start: environment, "distributed.worker.profile.enabled": False})


def _require_this_release(client: Any) -> None:
    def release() -> str:  # sent whole, so that it runs even where welly_ml is missing
        import importlib

        return importlib.import_module("welly_ml").__version__

    found = client.run(release, on_error="return")
    if odd := {address: answer for address, answer in found.items() if answer != __version__}:
        address, answer = next(iter(odd.items()))
        raise WellyMLError(
            f"Every worker needs welly_ml {__version__}, but {address} gives: {answer}"
        )


def unboxed(box: Box) -> Any:
    return box.content


def _call(work: Callable[[Any, Any], Any], shared: Any, group: Box) -> list[Any]:
    return [work(shared, item) for item in group.content]
