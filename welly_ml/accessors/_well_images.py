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
        """The well's images: array channels, curves that are numbered sectors, and those added."""
        from welly_ml.images._find import images_table

        return images_table(from_well(self._well))

    def image(self, name: str | Sequence[str] | None = None) -> ImageLog:
        """One of `images`, by default the first; or one made of the listed curves, as sectors."""
        from welly_ml.images._find import find_image

        return find_image(from_well(self._well), name)

    def with_image(self, image: ImageLog, name: str | None = None) -> Well:
        """A new Well that keeps this image, in place of any of its name."""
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
        """A new Well with the image ``<NAME>_PROC``: corrected as its kind calls for.

        Raw buttons are corrected for gain and speed, assembled, harmonised, aligned and oriented.
        Amplitude loses its eccentring and pad traces. The image's ``history`` lists the steps.

        Parameters
        ----------
        contrast
            ``"static"`` or ``"dynamic"`` equalisation, ``"clahe"``, ``"linear"`` or ``"none"``.
        north
            False leaves pads side by side in the tool's frame.
        offsets
            ``row_offset`` and ``flap_offset``, as for `welly_ml.images.assemble_pads`.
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
        By depth in metres: ``depth_gap``, ``sparse``, ``noisy`` and ``frozen``; and with a
        caliper, ``washout`` and ``tight``.
        """
        from welly_ml.images._find import find_image
        from welly_ml.images._quality import image_quality

        well = from_well(self._well)
        return image_quality(well, find_image(well, image))

    def inclinometry(self) -> pd.DataFrame:
        """The tool's orientation from FCAX to FZ, by depth in metres, with flags of bad readings.

        ``attrs["circle"]`` is the fit to the magnetometers, and says if its offset was removed.
        """
        from welly_ml.images._inclinometry import inclinometry

        return inclinometry(from_well(self._well))

    def plot_inclinometry(self) -> Figure:
        """Crossplot the tool's accelerometers and magnetometers, to check its orientation.

        In a vertical hole the accelerometers gather at the origin, and the magnetometers trace a
        circle around it as the tool turns. A circle off the origin is a sensor's offset.

        Returns
        -------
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
        options
            As for `welly_ml.images.find_breakouts`.

        Returns
        -------
        That function's table, with depths in the well's unit and the hole's ``inclination`` in
        degrees. ``max_stress_azimuth`` is blank beyond 15 degrees from vertical, and where the
        image is hung from the tool or the top of the hole.
        """
        from welly_ml.images._breakouts import breakouts_of

        return breakouts_of(from_well(self._well), image, options)

    def breakout_beds(self, image: str | None = None, **options: Any) -> Striplog:
        """`find_breakouts` as beds, with azimuth, width and stress direction in ``data``."""
        from welly_ml.images._breakouts import breakout_beds

        return to_striplog(breakout_beds(from_well(self._well), image, options))

    def with_pay(
        self, core: ImageLog | str = "UV", *, shift: float | None = None, image: str | None = None
    ) -> Well:
        """A new Well with the curve PAY: the share of core that fluoresces, at log depth.

        Parameters
        ----------
        core
            Photographs, or their `welly_ml.images.pay_mask`, or the name of either in this well.
        shift, image
            Core depth less log depth, in metres. By default it is found from the `image`.
        """
        from welly_ml.images._core_pay import with_pay
        from welly_ml.images._find import find_image

        well = from_well(self._well)
        photo = find_image(well, core) if isinstance(core, str) else core
        wall = find_image(well, image) if shift is None else None
        return to_well(with_pay(well, photo, wall, shift), self._well)

    def net_pay(self, curve: str = "PAY_ML", *, interval: Interval | None = None) -> pd.Series:
        """The thickness that has a curve of pay fraction, the pay in it, and their ratio."""
        from welly_ml.images._core_pay import net_pay

        return net_pay(from_well(self._well), curve, interval)
