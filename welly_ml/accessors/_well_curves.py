"""The methods of ``well.ml`` that synthesise curves. Each gives a new Well."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from welly_ml.core._zones import Interval
from welly_ml.host._wells import Well, from_well, to_well
from welly_ml.learning._model import fitted_of, predictor_of

if TYPE_CHECKING:
    from welly_ml.curves._model import CurveModel
    from welly_ml.images._model import ImageModel


class CurveMethods:
    _well: Well

    def predict_curve(
        self,
        model: CurveModel | ImageModel,
        *,
        interval: Interval | None = None,
        tie: bool | Interval = False,
    ) -> Well:
        """Predict a curve wherever the model has shown skill, and leave it blank elsewhere.

        It is blank with too few logs, in casing, where logs are stuck or contradict each other,
        and in rock or formations far from those of training. One warning names those depths.
        An image model of net pay gives PAY_ML, its ``_LOW`` and ``_HIGH``, and PAY_CUTOFF.

        Parameters
        ----------
        model
            From ``project.ml.fit_curve()``, ``fit_image()`` or `load_model`.
        interval
            Return the curve here only. Its values do not depend on this.
        tie
            Remove this well's bias with what it has of the target: all of it if True, or the
            part in an interval. Otherwise a measured target is never looked at.

        Returns
        -------
        Well
            A new Well with ``<TARGET>_ML``, its ``_P10`` (low) and ``_P90`` (high), and two flags.
            ``_NOVEL`` is 1 where the logs are unlike any of training, and the band is wider there.
            ``_UNSUPPORTED`` is 0 where there is a prediction, and otherwise a code for the reason.
        """
        well = predictor_of(model, "curve").predict_curves(from_well(self._well), interval, tie)
        return to_well(well, self._well)

    def repair_curve(
        self,
        model: CurveModel,
        *,
        bad: Sequence[Interval] | None = None,
        interval: Interval | None = None,
        casing_shoe: float | None = None,
        **limits: float | None,
    ) -> Well:
        """Fill a log's gaps and spoiled stretches with a model's prediction.

        Impossible values, cycle skips, the `bad` intervals and whatever `quality_flags` finds count
        as spoiled. All other samples stay as logged.

        Parameters
        ----------
        model
            From ``project.ml.fit_curve()`` or `load_model`. Its target is the log to repair.
        bad
            Further intervals to replace, each (top, base) in the well's unit or the name of a zone.
        interval
            Change nothing outside this: (top, base) in the well's unit, or the name of a zone.
        casing_shoe
            The depth, in the well's unit, above which the hole is cased. By default, casing is
            found from the logs.
        **limits
            The limits of `welly_ml.processors.QualityFlags`, such as ``washout=1`` in inches. None
            turns a check off.

        Returns
        -------
        Well
            A new Well with ``<TARGET>_REPAIRED``, in the measured curve's unit. ``_REPAIRED_FLAG``
            is 1 on the synthetic samples, and ``_P10`` and ``_P90`` bound them.
        """
        from welly_ml.conditioning._edit import quality_flags
        from welly_ml.curves._model import CurveModel
        from welly_ml.curves._repair import with_repair

        well = from_well(self._well)
        fitted = fitted_of(model, CurveModel, "repair_curve")
        flags = quality_flags(well, casing_shoe, limits)
        return to_well(with_repair(well, fitted, flags, bad, interval), self._well)

    def empirical_shear(
        self,
        relation: str = "greenberg_castagna",
        *,
        lithology: str | Mapping[str, str] = "sandstone",
    ) -> Well:
        """Estimate a shear log from DT, for when no well has one to learn from.

        All the relations assume brine-filled rock.

        Parameters
        ----------
        relation
            ``"greenberg_castagna"``, which mixes in shale by GR, gives ``DTS_GC``. The others
            are ``"mudrock"``, ``"pickett"`` and ``"han"``, and give ``DTS_HAN`` and so on.
        lithology
            The rock that is not shale: sandstone, limestone or dolomite, or these by zone.

        Returns
        -------
        Well
            A new Well with the shear slowness in us/ft. It is blank where DT is too slow for the
            relation.

        References
        ----------
        Greenberg and Castagna (1992); Castagna et al. (1985), for the mudrock line; Pickett (1963);
        Han et al. (1986).

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> "DTS_GC" in well.ml.empirical_shear().data
        True
        """
        from welly_ml.curves._empirical import with_empirical_shear

        return to_well(with_empirical_shear(from_well(self._well), relation, lithology), self._well)

    def elastic_logs(
        self, *, dt: str | None = None, dts: str | None = None, rhob: str | None = None
    ) -> Well:
        """Compute elastic properties from the sonic, shear and density logs.

        If several inputs have P10 and P90 curves, each property takes the lowest and highest values
        that they allow. Expect that range to hold more than 80 % of true values.

        Parameters
        ----------
        dt, dts, rhob
            The names of the curves to use. By default each is the repaired curve, or else the
            measured one, or else the predicted one.

        Returns
        -------
        Well
            A new Well with VPVS and POISSON; the dynamic moduli SHEAR_MOD, BULK_MOD, YOUNG_MOD and
            LAMBDA in GPa; and the impedances AI and SI.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_field(1)[0]
        >>> round(float(well.ml.elastic_logs().ml.table()["VPVS"].median()), 1)
        1.8
        """
        from welly_ml.curves._elastic import with_elastic

        named = {"DT": dt, "DTS": dts, "RHOB": rhob}
        return to_well(with_elastic(from_well(self._well), named), self._well)
