"""A tool's vertical response: a reading is a weighted mean of the rock above and below."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from welly_ml.core._errors import WellyMLError

_ENTROPY_GRID = 0.001


@dataclass(frozen=True)
class ToolResponse:
    """A triangle, or a trapezoid as with a compensated sonic. Lengths are in metres.

    Parameters
    ----------
    span
        The full length of rock that counts towards one reading.
    plateau
        The length in the middle that has full weight.
    """

    span: float
    plateau: float = 0.0

    def __post_init__(self) -> None:
        if not 0 <= self.plateau < self.span <= 20:
            raise WellyMLError(
                "A response's span is in metres, above its plateau and up to 20, not "
                f"{self.span:g} with a plateau of {self.plateau:g}."
            )

    def membership(self, offset: ArrayLike) -> np.ndarray:
        """Give the weight that rock has in a reading.

        Parameters
        ----------
        offset
            Its distance from the tool's measure point, in metres.

        Returns
        -------
        numpy.ndarray
            From 0, beyond half the span, to 1 in the middle.
        """
        return np.clip((self.span / 2 - np.abs(offset)) / self._flank, 0, 1)

    def cumulative(self, offset: ArrayLike) -> np.ndarray:
        """Give the share of a reading that comes from above some level.

        Parameters
        ----------
        offset
            That level, in metres below the tool's measure point.

        Returns
        -------
        numpy.ndarray
            From 0 to 1.
        """
        inward = np.clip(self.span / 2 - np.abs(offset), 0, None)
        on_flank = np.minimum(inward, self._flank)
        tail = (on_flank**2 / 2 / self._flank + inward - on_flank) / (self._flank + self.plateau)
        return np.where(np.less(offset, 0), tail, 1 - tail)

    def weights(self, step: float, kind: str = "area") -> np.ndarray:
        """Give each neighbouring sample's share of a reading.

        Parameters
        ----------
        step
            The distance between samples, in metres.
        kind
            ``"area"``, under the response; or ``"linear"``, Masoudi's ramp.

        Returns
        -------
        numpy.ndarray
            An odd number of shares, which sum to 1.
        """
        if kind not in ("area", "linear"):
            raise WellyMLError(f"weights are 'area' or 'linear', not {kind!r}.")
        half = round(self.span / step) // 2
        offsets = np.arange(-half, half + 1)
        shares = half + 1.0 - np.abs(offsets)
        if kind == "area":
            shares = self.cumulative((offsets + 0.5) * step) - self.cumulative(
                (offsets - 0.5) * step
            )
        return shares / shares.sum()

    def simulate(self, boundaries: ArrayLike, values: ArrayLike, depth: ArrayLike) -> np.ndarray:
        """Compute the log that this tool would record in flat layers.

        Parameters
        ----------
        boundaries
            The depths between the layers, in metres, from the top down.
        values
            The true value of each layer. There is one more than there are boundaries.
        depth
            The depths to read at, in metres.

        Returns
        -------
        numpy.ndarray
            A reading at each depth.
        """
        edges, layers = np.asarray(boundaries, float), np.asarray(values, float)
        at = np.atleast_1d(np.asarray(depth, float))
        if len(layers) != len(edges) + 1 or (np.diff(edges) < 0).any():
            raise WellyMLError("Give boundaries from the top down, and one more value than those.")
        first, stop = (np.searchsorted(edges, at + side * self.span / 2) for side in (-1, 1))
        log, jumps = layers[first], np.diff(layers)
        for turn in range(int((stop - first).max(initial=0))):
            rows = np.flatnonzero(first + turn < stop)
            edge = first[rows] + turn
            log[rows] += jumps[edge] * self.cumulative(at[rows] - edges[edge])
        return log

    def contrast_kept(self, thickness: ArrayLike) -> np.ndarray:
        """Give the share of a bed's contrast that a reading at its centre shows.

        Parameters
        ----------
        thickness
            The bed's, in metres.

        Returns
        -------
        numpy.ndarray
            From 0 to 1.

        Examples
        --------
        >>> import welly_ml
        >>> round(float(welly_ml.resolution.ToolResponse(0.61).contrast_kept(0.3)), 2)
        0.74
        """
        return 2 * self.cumulative(np.divide(thickness, 2)) - 1

    def nyquist(self, step: float) -> float:
        """Give the volumetric Nyquist frequency: 1 over the thinnest bed that is always read true.

        Parameters
        ----------
        step
            The distance between samples, in metres.

        Returns
        -------
        float
            The frequency, per metre.

        References
        ----------
        Masoudi (2017), thesis.
        """
        return 1 / (step + self.span)

    def detection_chance(self, thickness: ArrayLike, step: float) -> np.ndarray:
        """Give the chance that some sample sees a bed and nothing else.

        Parameters
        ----------
        thickness, step
            The bed's thickness and the distance between samples, in metres.

        Returns
        -------
        numpy.ndarray
            From 0 to 1.
        """
        return np.clip(np.subtract(thickness, self.span) / step, 0, 1)

    def upscaling(self, step: float, most: int = 6) -> pd.DataFrame:
        """Show what averaging neighbouring samples costs in resolution.

        Parameters
        ----------
        step
            The distance between samples, in metres.
        most
            The most samples to average.

        Returns
        -------
        pandas.DataFrame
            By number of samples: the ``span``, its ``entropy``, and the ``thinnest`` bed that is
            sure to be read true. ``thinnest_decimated`` is for when only one sample of each average
            is kept. Lengths are in metres.
        """
        rows = {}
        for count in range(1, most + 1):
            span = self.span + (count - 1) * step
            offsets = np.arange(0, span, _ENTROPY_GRID) - self.span / 2
            mixture = np.sum([self.membership(offsets - i * step) for i in range(count)], axis=0)
            shares = mixture[mixture > 0] / mixture.sum()
            rows[count] = (span, -shares @ np.log(shares), span + step, span + count * step)
        columns = ["span", "entropy", "thinnest", "thinnest_decimated"]
        return pd.DataFrame.from_dict(rows, "index", columns=columns).rename_axis("samples")

    def noise_test(self, host: float, bed: float, thickness: float, noise: float) -> float:
        """Test whether a thin bed's peak or trough stands out of the noise.

        Parameters
        ----------
        host, bed
            The true values of the surrounding rock and of the bed, in the log's unit.
        thickness
            The bed's, in metres.
        noise
            The error, as a share of each reading.

        Returns
        -------
        float
            A ratio. Below 1, the bed can be lost.
        """
        peak = host + (bed - host) * float(self.contrast_kept(thickness))
        return max(peak, host) * (1 - noise) / (min(peak, host) * (1 + noise))

    @property
    def _flank(self) -> float:
        return (self.span - self.plateau) / 2


# Masoudi's (2017), from five wells in one carbonate field.
USUAL = {
    "GR": ToolResponse(0.61),
    "RHOB": ToolResponse(0.76),
    "NPHI": ToolResponse(0.76),
    "DT": ToolResponse(0.61, 0.25),
}
