"""A fitted classifier or regressor on a matrix of features, and the seed that it starts from."""

from numbers import Integral
from typing import Any, ClassVar, TypeAlias

import numpy as np

from welly_ml.core._errors import WellyMLError
from welly_ml.learning._model_file import Attachment, Members, NewerModelError, attach

RandomState: TypeAlias = int | np.random.RandomState | None


class Estimator(Attachment):
    """It is stored as one member of the model file, whose `SUFFIX` says which class reads it."""

    KIND: ClassVar[str] = ""
    SUFFIX: ClassVar[str] = ""

    def predict_proba(self, features: np.ndarray) -> np.ndarray:
        raise NotImplementedError

    def predict(self, features: np.ndarray) -> np.ndarray:
        raise NotImplementedError

    def gains(self) -> np.ndarray | None:
        """How much each feature matters, if it can tell."""
        return None

    def to_bytes(self) -> bytes:
        raise NotImplementedError

    @classmethod
    def from_bytes(cls, content: bytes) -> "Estimator":
        raise NotImplementedError

    def write(self, members: Members) -> str:
        return attach(members, self.SUFFIX, self.to_bytes())

    @classmethod
    def read(cls, stored: str, members: Members) -> Any:
        content = members[stored]
        for kind in Estimator.__subclasses__():
            if stored.endswith(f".{kind.SUFFIX}"):
                return kind.from_bytes(content)
        raise NewerModelError(f"estimator {stored!r}")


def as_seed(random_state: RandomState) -> int:
    """As in scikit-learn: a number is the seed, and None draws one from NumPy's global state."""
    if isinstance(random_state, Integral) and 0 <= int(random_state) < 2**32:
        return int(random_state)
    if random_state is None or isinstance(random_state, np.random.RandomState):
        return int((random_state or np.random).randint(2**31 - 1))
    raise WellyMLError(
        f"random_state is a whole number from 0, a RandomState or None, not {random_state!r}."
    )
