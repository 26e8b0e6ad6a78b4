"""The methods of ``well.ml`` for porosity and permeability."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from welly_ml.core._zones import Interval
from welly_ml.host._wells import Well, from_well, to_well
from welly_ml.learning._model import fitted_of

if TYPE_CHECKING:
    from welly_ml.petrophysics._model import PorosityModel


class PetrophysicsMethods:
    _well: Well

    def conventional_porosity(self, *, interval: Interval | None = None, **constants: Any) -> Well:
        """A new Well with VSH_LIN, PHI_N, PHI_D, PHI_DN, PHI_QL and PHI_CX.

        Parameters
        ----------
        constants
            ``matrix_density=2.65`` and ``fluid_density=1.0``; shale's readings as porosities,
            ``shale_neutron=0.3`` and ``shale_density=0.0``; ``clean_gr`` and ``shale_gr``, by
            default GR's P5 and P95; and ``gas=False``.
        """
        from welly_ml.petrophysics._formulas import as_constants
        from welly_ml.petrophysics._predict import with_conventional

        well = with_conventional(from_well(self._well), interval, as_constants(constants))
        return to_well(well, self._well)

    def predict_porosity(
        self,
        model: PorosityModel,
        *,
        interval: Interval | None = None,
        alpha: float = 0.0,
        irreducible: Interval | None = None,
    ) -> Well:
        """A new Well with PHI_FZ, SWIR_FZ and K_FZ, each with ``_LOW`` and ``_HIGH``.

        ``PHI_FZ_NOVEL`` is 1 where the logs are unlike those of the cored rock.

        Parameters
        ----------
        alpha
            The cut of the fuzzy numbers: 0 for all that is possible, up to 1 for the narrowest.
            ``model.scores.ranges`` says how many plugs each cut held.
        irreducible
            Pay above the transition zone, where the water saturation is itself irreducible.
        """
        from welly_ml.petrophysics._model import PorosityModel
        from welly_ml.petrophysics._predict import with_fuzzy

        fitted = fitted_of(model, PorosityModel, "predict_porosity")
        well = with_fuzzy(from_well(self._well), fitted, interval, alpha, irreducible)
        return to_well(well, self._well)
