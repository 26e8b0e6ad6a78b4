"""Growing trees on features that stay with Dask's workers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from welly_ml.batch._jobs import Packed
from welly_ml.batch._plan import Task
from welly_ml.batch._pool import Box, unboxed
from welly_ml.batch._survey import Survey, TrainingSource, tasks_with
from welly_ml.core._errors import collecting_warnings
from welly_ml.facies._learner import INTERVAL
from welly_ml.learning._trees import Trees

_WELLS_PER_PART = 8


@dataclass(frozen=True)
class Parts:
    """Makes the features of some wells, with each row's class as the last column."""

    source: TrainingSource
    packed: Packed
    scope: str

    def __call__(self, tasks: Sequence[Task], names: Sequence[str]) -> np.ndarray:
        model = self.packed.model
        learner, rows = model.learners[self.scope], []
        with collecting_warnings():
            for well in self.source.training(tasks, names, model).wells:
                seen = well.span if self.scope == INTERVAL else slice(None)
                class_index = well.class_index[seen]
                labels = np.searchsorted(learner.met, class_index)
                rows.append(
                    np.column_stack([learner.matrix(well.table[seen]), labels])[class_index >= 0]
                )
        return np.vstack(rows, dtype=np.float32)


def grow_on_dask(
    client: Any,
    parts: Parts,
    tasks: Sequence[Task],
    surveys: Mapping[str, Survey],
    settings: Mapping[str, Any],
) -> Trees:
    import dask.array
    from xgboost import dask as on_dask

    learner, names = parts.packed.model.learners[parts.scope], list(surveys)
    count = min(len(names), max(len(client.nthreads()), len(names) // _WELLS_PER_PART))
    shared = client.submit(unboxed, Box(parts), pure=False)
    blocks = []
    for group in (
        names[i * len(names) // count : (i + 1) * len(names) // count] for i in range(count)
    ):
        future = client.submit(
            _part, shared, Box((tasks_with(group, surveys, tasks), group)), pure=False
        )
        rows = sum(sum(surveys[name].classes.values()) for name in group)
        blocks.append(
            dask.array.from_delayed(
                dask.delayed(future), (rows, len(learner.features) + 1), np.float32
            )
        )
    table = dask.array.concatenate(blocks)
    parameters = {"objective": "multi:softprob", "num_class": len(learner.met), **settings}
    rounds = parameters.pop("n_estimators")
    data = on_dask.DaskQuantileDMatrix(
        client, table[:, :-1], table[:, -1], max_bin=parameters.get("max_bin", 256)
    )
    return Trees(on_dask.train(client, parameters, data, rounds, verbose_eval=False)["booster"])


def _part(parts: Parts, box: Box) -> np.ndarray:
    return parts(*box.content)
