"""The methods of ``well.ml`` for porosity and permeability."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from welly_ml.core._zones import Interval
from welly_ml.host._wells import Well, from_well, to_well
from welly_ml.learning._model import fitted_of

if TYPE_CHECKING:
    from welly_ml.results._porosity import PorosityModel


class PetrophysicsMethods:
    _well: Well

    def conventional_porosity(self, *, interval: Interval | None = None, **constants: Any) -> Well:
        """Compute porosity by the usual formulas, which need no core.

        Parameters
        ----------
        interval
            Work here only: (top, base) in the well's depth unit, or the name of a zone.
        **constants
            ``matrix_density=2.65`` and ``fluid_density=1.0``, in g/cm3; shale's readings as
            porosities, ``shale_neutron=0.3`` and ``shale_density=0.0``; ``clean_gr`` and
            ``shale_gr`` in API, by default GR's P5 and P95; and ``gas=False``.

        Returns
        -------
        Well
            A new Well with shale volume, ``VSH_LIN``, and five porosities, all as fractions:
            neutron (``PHI_N``), density (``PHI_D``), density-neutron (``PHI_DN``), quick look
            (``PHI_QL``) and complex lithology (``PHI_CX``).

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> usual = well.ml.conventional_porosity(matrix_density=2.66)
        >>> sorted(set(usual.data) - set(well.data))
        ['PHI_CX', 'PHI_D', 'PHI_DN', 'PHI_N', 'PHI_QL', 'VSH_LIN']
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
        """Porosity and permeability from this well's logs, as calibrated on core.

        Parameters
        ----------
        model
            From ``project.ml.fit_porosity()`` or `load_model`.
        interval
            A zone, or a top and base in the well's unit. It only chooses what is returned.
        alpha
            The cut of the fuzzy numbers: 0 for all that is possible, up to 1 for the narrowest.
            ``model.scores.ranges`` says how many plugs each cut held.
        irreducible
            Pay above the transition zone, where the water saturation is itself irreducible.

        Returns
        -------
        Well
            A new Well. ``PHI_CORE`` (v/v) and ``PERM_CORE`` (mD), each with ``_P10`` and ``_P90``,
            are by the methods that held-out plugs chose. They are blank in casing, in bad hole,
            without the porosity log, and in rock far from any that was cored. ``PERM_CORE`` is
            there only if plugs had permeability. Masoudi's ``PHI_FZ``, ``SWIR_FZ`` and ``K_FZ``
            each have ``_LOW`` and ``_HIGH``, and ``PHI_FZ_NOVEL`` is 1 where the logs are unlike
            those of the cored rock.

        Examples
        --------
        >>> import welly_ml
        >>> project = welly_ml.datasets.simulate_field(2)
        >>> plugs = {"SIM-1": welly_ml.datasets.simulate_plugs(project[0])}
        >>> model = project.ml.with_core(plugs).ml.fit_porosity(method="kmeans", clusters=3)
        >>> "PERM_CORE_P90" in project[1].ml.predict_porosity(model).data
        True
        """
        from welly_ml.petrophysics._predict import with_porosity
        from welly_ml.results._porosity import PorosityModel

        fitted = fitted_of(model, PorosityModel, "predict_porosity")
        well = with_porosity(from_well(self._well), fitted, interval, alpha, irreducible)
        return to_well(well, self._well)
