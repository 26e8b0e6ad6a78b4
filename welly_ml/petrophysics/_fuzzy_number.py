"""Fuzzy numbers as nested intervals, and arithmetic cut by cut."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from welly_ml.core._errors import WellyMLError

_LEVELS = 21
Operand: TypeAlias = "FuzzyNumber | ArrayLike"


@dataclass(frozen=True, eq=False)
class FuzzyNumber:
    """An uncertain value, or an array of them, that takes ``+ - * / **``.

    Each possible value has a membership, from 0 (impossible) to 1 (fully possible). Make one with
    `triangle` or `trapezoid`. A number used twice counts as two, so ``a - a`` is not zero.

    Parameters
    ----------
    lower, upper
        The ends of 21 nested intervals along the last axis, from membership 0 to 1.

    References
    ----------
    Masoudi (2017), thesis.

    Examples
    --------
    >>> import welly_ml
    >>> porosity = welly_ml.petrophysics.FuzzyNumber.triangle(0.10, 0.15, 0.20)
    >>> porosity * 10
    <FuzzyNumber from 1, fully 1.5 to 1.5, up to 2>
    """

    lower: np.ndarray
    upper: np.ndarray

    __array_ufunc__ = None  # so that an array on the left defers to us

    @classmethod
    def triangle(cls, low: ArrayLike, peak: ArrayLike, high: ArrayLike) -> "FuzzyNumber":
        """Make a fuzzy number with one most possible value.

        Parameters
        ----------
        low, peak, high
            The least, the most possible and the greatest value.

        Returns
        -------
        FuzzyNumber
            The number, or an array of them if the corners are arrays.
        """
        return cls.trapezoid(low, peak, peak, high)

    @classmethod
    def trapezoid(
        cls, low: ArrayLike, left: ArrayLike, right: ArrayLike, high: ArrayLike
    ) -> "FuzzyNumber":
        """Make a fuzzy number with a range of fully possible values.

        Parameters
        ----------
        low, high
            The least and the greatest value.
        left, right
            The ends of the fully possible range.

        Returns
        -------
        FuzzyNumber
            The number, or an array of them if the corners are arrays.
        """
        a, b, c, d = np.array(np.broadcast_arrays(low, left, right, high), float)[..., None]
        if ((a > b) | (b > c) | (c > d)).any():
            raise WellyMLError("A fuzzy number's corners must be in rising order.")
        alpha = np.linspace(0, 1, _LEVELS)
        return cls(np.minimum(a + alpha * (b - a), b), np.maximum(d - alpha * (d - c), c))

    def cut(self, alpha: float) -> tuple[np.ndarray, np.ndarray]:
        """Give the range of values whose membership is at least `alpha`.

        Parameters
        ----------
        alpha
            From 0, for all that is possible, to 1, for the narrowest range.

        Returns
        -------
        tuple[numpy.ndarray, numpy.ndarray]
            The low and the high end.
        """
        if not 0 <= alpha <= 1:
            raise WellyMLError(f"alpha runs from 0 to 1, not {alpha}.")
        level = min(int(alpha * (_LEVELS - 1)), _LEVELS - 2)
        share = alpha * (_LEVELS - 1) - level
        low, high = (
            ends[..., level] * (1 - share) + ends[..., level + 1] * share
            for ends in (self.lower, self.upper)
        )
        return low, high

    def membership(self, values: ArrayLike) -> np.ndarray:
        """Say how possible some values are.

        Parameters
        ----------
        values
            In the number's own unit.

        Returns
        -------
        numpy.ndarray
            From 0 to 1 for each.
        """
        at = np.asarray(values, float)[..., None]
        return np.minimum(_height(self.lower, at), _height(-self.upper, -at))

    def clip(self, low: ArrayLike = -np.inf, high: ArrayLike = np.inf) -> "FuzzyNumber":
        """Hold the number within limits, such as 0 and 1 for a fraction.

        Parameters
        ----------
        low, high
            The limits.

        Returns
        -------
        FuzzyNumber
            A new number.
        """
        limits = _crisp(low).lower, _crisp(high).lower
        return FuzzyNumber(np.clip(self.lower, *limits), np.clip(self.upper, *limits))

    def __neg__(self) -> "FuzzyNumber":
        return FuzzyNumber(-self.upper, -self.lower)

    def __add__(self, other: Operand) -> "FuzzyNumber":
        other = _crisp(other)
        return FuzzyNumber(self.lower + other.lower, self.upper + other.upper)

    def __sub__(self, other: Operand) -> "FuzzyNumber":
        return self + -_crisp(other)

    def __rsub__(self, other: Operand) -> "FuzzyNumber":
        return -self + other

    def __mul__(self, other: Operand) -> "FuzzyNumber":
        other = _crisp(other)
        low, high = self.lower * other.lower, self.upper * other.upper
        if (self.lower < 0).any() or (other.lower < 0).any():
            corners = [low, high, self.lower * other.upper, self.upper * other.lower]
            low, high = np.min(corners, axis=0), np.max(corners, axis=0)
        return FuzzyNumber(low, high)

    def __truediv__(self, other: Operand) -> "FuzzyNumber":
        return self * _crisp(other)._inverse()

    def __rtruediv__(self, other: Operand) -> "FuzzyNumber":
        return self._inverse() * other

    def __pow__(self, exponent: float) -> "FuzzyNumber":
        if exponent <= 0 or (self.lower < 0).any():
            raise WellyMLError("A power needs a positive exponent, and a number not below zero.")
        return FuzzyNumber(self.lower**exponent, self.upper**exponent)

    __radd__ = __add__
    __rmul__ = __mul__

    def __repr__(self) -> str:
        if self.lower.ndim > 1:
            return f"<FuzzyNumber array of shape {self.lower.shape[:-1]}>"
        corners = (*self.lower[[0, -1]], *self.upper[[-1, 0]])
        return "<FuzzyNumber from {:.4g}, fully {:.4g} to {:.4g}, up to {:.4g}>".format(*corners)

    def _inverse(self) -> "FuzzyNumber":
        if ((self.lower <= 0) & (self.upper >= 0)).any():
            raise WellyMLError("Cannot divide by a fuzzy number that may be zero.")
        return FuzzyNumber(1 / self.upper, 1 / self.lower)


def _crisp(value: Operand) -> FuzzyNumber:
    if isinstance(value, FuzzyNumber):
        return value
    values = np.asarray(value, float)[..., None]
    return FuzzyNumber(values, values)


def _height(rising: np.ndarray, at: np.ndarray) -> np.ndarray:
    """The highest level at which a rising flank is not beyond a value."""
    rising, at = np.broadcast_arrays(rising, at)
    passed = np.sum(rising <= at, axis=-1)
    level = np.clip(passed - 1, 0, _LEVELS - 2)[..., None]
    below, above = (np.take_along_axis(rising, level + i, -1)[..., 0] for i in (0, 1))
    share = np.clip((at[..., 0] - below) / np.where(above > below, above - below, np.inf), 0, 1)
    return np.where(passed == _LEVELS, 1.0, (level[..., 0] + share) / (_LEVELS - 1))
