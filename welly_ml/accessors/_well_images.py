"""The methods of ``well.ml`` for borehole images. An image that is not named is the first."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd

from welly_ml.core._zones import Interval
from welly_ml.host._striplogs import Striplog, to_striplog
from welly_ml.host._wells import Well, from_well, to_well

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from welly_ml import ImageModel
    from welly_ml.core._image import ImageLog


class ImageMethods:
    _well: Well

    def images(self) -> pd.DataFrame:
        """List the well's images: array channels, curves that are numbered sectors, and any added.

        Returns
        -------
        pandas.DataFrame
            By name: each image's ``kind`` and ``unit``, its ``top`` and ``base`` in the well's
            unit, its number of ``columns``, its ``orientation``, and its ``coverage`` from 0 to 1.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_images(1, length=2, columns=24, step=0.02)[0]
        >>> well.ml.images().loc["RES", "kind"]
        'resistivity'
        """
        from welly_ml.images._find import images_table

        return images_table(from_well(self._well))

    def image(self, name: str | Sequence[str] | None = None) -> ImageLog:
        """Get one of the well's `images`.

        Parameters
        ----------
        name
            Its name; by default the first. Or a list of curves, which become its sectors in order.

        Returns
        -------
        ImageLog
            The image, with its depths in metres.
        """
        from welly_ml.images._find import find_image

        return find_image(from_well(self._well), name)

    def with_image(self, image: ImageLog, name: str | None = None) -> Well:
        """Keep an image with the well, in place of any of the same name.

        Parameters
        ----------
        image
            For example, the result of a function of `welly_ml.images`.
        name
            The name to keep it under. By default, its own.

        Returns
        -------
        Well
            A new Well.
        """
        from welly_ml.images._find import with_image

        return to_well(with_image(from_well(self._well), image, name), self._well)

    def process_image(
        self,
        image: str | None = None,
        *,
        contrast: str = "static",
        north: bool = True,
        **offsets: float,
    ) -> Well:
        """Correct an image as its kind calls for, and stretch its contrast.

        Raw buttons are corrected for gain and speed, assembled, harmonised, aligned and oriented.
        Amplitude loses its eccentring and pad traces.

        Parameters
        ----------
        image
            Its name; by default the first.
        contrast
            ``"static"`` or ``"dynamic"`` equalisation, ``"clahe"``, ``"linear"`` or ``"none"``.
        north
            False leaves pads side by side in the tool's frame.
        **offsets
            ``row_offset`` and ``flap_offset`` in metres, as for `welly_ml.images.assemble_pads`.

        Returns
        -------
        Well
            A new Well with the image ``<NAME>_PROC``, whose ``history`` lists the steps.

        References
        ----------
        Estuariwinarno (2020), MSc thesis, NTNU, for pad images.

        Blanco Valentín (2018), MSc thesis, CBPF, for ultrasonic ones.

        Examples
        --------
        >>> import welly_ml
        >>> well = welly_ml.datasets.simulate_images(1, length=2, columns=48, step=0.02)[0]
        >>> "AMP_PROC" in well.ml.process_image("AMP").ml.images().index
        True
        """
        from welly_ml.images._process import with_processed

        return to_well(
            with_processed(from_well(self._well), image, contrast, north, offsets), self._well
        )

    def image_quality(self, image: str | None = None) -> pd.DataFrame:
        """Flag the rows of an image that do not show the rock. Nothing is deleted.

        Parameters
        ----------
        image
            Its name; by default the first.

        Returns
        -------
        pandas.DataFrame
            By depth in metres: ``depth_gap``, ``sparse``, ``noisy`` and ``frozen``; and with a
            caliper, ``washout`` and ``tight``.
        """
        from welly_ml.images._find import find_image
        from welly_ml.images._quality import image_quality

        well = from_well(self._well)
        return image_quality(well, find_image(well, image))

    def inclinometry(self) -> pd.DataFrame:
        """Work out the image tool's orientation from its accelerometers and magnetometers.

        It needs the curves FCAX, FCAY, FCAZ, FX, FY and FZ.

        Returns
        -------
        pandas.DataFrame
            The angles in degrees by depth in metres, with the flags ``bad_gravity`` and
            ``bad_field``. ``attrs["circle"]`` is the fit to the magnetometers, and says if its
            offset was removed.

        References
        ----------
        Estuariwinarno (2020), MSc thesis, NTNU.
        """
        from welly_ml.images._inclinometry import inclinometry

        return inclinometry(from_well(self._well))

    def plot_inclinometry(self) -> Figure:
        """Crossplot the tool's accelerometers and magnetometers, to check its orientation.

        In a vertical hole the accelerometers gather at the origin, and the magnetometers trace a
        circle around it as the tool turns. A circle off the origin is a sensor's offset.

        Returns
        -------
        plotly.graph_objects.Figure
            A Plotly figure, with the readings that `inclinometry` flags in red.

        References
        ----------
        Estuariwinarno (2020), MSc thesis, NTNU.
        """
        from welly_ml.images._inclinometry import inclinometry, sensor_readings
        from welly_ml.plots._inclinometry import inclinometry_figure

        well = from_well(self._well)
        return inclinometry_figure(well, sensor_readings(well), inclinometry(well))

    def plot_activations(self, model: ImageModel, depth: float | None = None) -> Figure:
        """Show what an image model responds to in this well.

        For net pay or facies, these are activation maps: one window of the image, and where in
        it the eight most varied filters of each layer respond. For a curve, they are the
        `encoded_logs` beside the image.

        Parameters
        ----------
        model
            From ``fit_image``.
        depth
            The middle of the window, in the well's unit; by default that of the image. Encoded
            logs are drawn for 50 windows' height around it, or by default for the whole image.

        Returns
        -------
        plotly.graph_objects.Figure
            A Plotly figure.

        References
        ----------
        Blanco Valentín (2018), MSc thesis, CBPF.
        """
        from welly_ml.images._inspect import activations_figure

        return activations_figure(model, from_well(self._well), depth)

    def encoded_logs(self, model: ImageModel) -> pd.DataFrame:
        """The few logs into which a model's autoencoders compress this well's images.

        Parameters
        ----------
        model
            From ``fit_image(target=...)``, which predicts its curve from them.

        Returns
        -------
        pandas.DataFrame
            By depth in the well's unit, ``<IMAGE> code 1`` and so on, each from 0 to 1.

        References
        ----------
        Blanco Valentín (2018), MSc thesis, CBPF.
        """
        from welly_ml.images._inspect import encoded_logs

        return encoded_logs(model, from_well(self._well))

    def find_breakouts(self, image: str | None = None, **options: Any) -> pd.DataFrame:
        """Find breakouts and, in a near-vertical hole, the direction of horizontal stress.

        An image of density or gamma is refused. One warning gives every doubt that the image's
        kind, resolution and orientation, or the hole's angle, leave.

        Parameters
        ----------
        image
            By default transit time is searched and, if it shows none, amplitude.
        **options
            As for `welly_ml.images.find_breakouts`.

        Returns
        -------
        pandas.DataFrame
            That function's table, with depths in the well's unit and the hole's ``inclination`` in
            degrees. ``max_stress_azimuth`` is blank beyond 15 degrees from vertical, and where the
            image is hung from the tool or the top of the hole.
        """
        from welly_ml.images._breakouts import breakouts_of

        return breakouts_of(from_well(self._well), image, options)

    def breakout_beds(self, image: str | None = None, **options: Any) -> Striplog:
        """Give the breakouts of `find_breakouts` as beds, to plot or export.

        Parameters
        ----------
        image, options
            As for `find_breakouts`.

        Returns
        -------
        Striplog
            A bed for each breakout, with its azimuth, width and direction of stress in ``data``, in
            degrees.
        """
        from welly_ml.images._breakouts import breakout_beds

        return to_striplog(breakout_beds(from_well(self._well), image, options))

    def with_pay(
        self, core: ImageLog | str = "UV", *, shift: float | None = None, image: str | None = None
    ) -> Well:
        """Measure pay in ultraviolet photographs of core, and move it to log depth.

        Parameters
        ----------
        core
            Photographs, or their `welly_ml.images.pay_mask`, or the name of either in this well.
        shift
            Core depth less log depth, in metres. By default it is found by matching the `image`.
        image
            The name of the image of the wall to match; by default the first.

        Returns
        -------
        Well
            A new Well with the curve PAY: the share of the core that fluoresces, from 0 to 1.

        References
        ----------
        Estuariwinarno (2020), MSc thesis, NTNU.
        """
        from welly_ml.images._core_pay import with_pay
        from welly_ml.images._find import find_image

        well = from_well(self._well)
        photo = find_image(well, core) if isinstance(core, str) else core
        wall = find_image(well, image) if shift is None else None
        return to_well(with_pay(well, photo, wall, shift), self._well)

    def net_pay(self, curve: str = "PAY_ML", *, interval: Interval | None = None) -> pd.Series:
        """Sum a curve of pay fraction, such as an image model predicts.

        For net and pay from cutoffs or facies, use `zone_summary`.

        Parameters
        ----------
        curve
            The name of a curve that runs from 0 to 1.
        interval
            Work here only: (top, base) in the well's depth unit, or the name of a zone.

        Returns
        -------
        pandas.Series
            ``gross``, the thickness that has the curve, and the ``pay`` in it, both in the well's
            unit; and their ratio, ``net_to_gross``.
        """
        from welly_ml.images._core_pay import net_pay

        return net_pay(from_well(self._well), curve, interval)
