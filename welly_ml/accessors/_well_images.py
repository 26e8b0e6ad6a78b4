"""The methods of ``well.ml`` for borehole images. An image that is not named is the first."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd

from welly_ml.core._zones import Interval
from welly_ml.host._striplogs import Striplog, to_striplog
from welly_ml.host._wells import Well, from_well, to_well

if TYPE_CHECKING:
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
        """Flags by depth in metres: gaps, sparse and noisy rows, washouts and tight hole."""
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

    def find_breakouts(self, image: str | None = None, **options: Any) -> pd.DataFrame:
        """`welly_ml.images.find_breakouts`, with depths in the well's unit.

        By default transit time is searched and, if it shows none, amplitude.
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
