"""Reading LIS, through dlisio."""

import logging
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from types import SimpleNamespace
from typing import Any

from welly_ml.core._errors import Note, WellyMLError, listing
from welly_ml.core._logs import HeaderItem, WellLogs
from welly_ml.core._units import metres_per
from welly_ml.io._dlisio import (
    as_text,
    as_values,
    damage,
    encodings_to_try,
    on_disk,
    with_encoding_note,
)
from welly_ml.io._frames import Frame, read_frames
from welly_ml.io._run import NotALogError, RawColumn, Source, make_run, split_off_depth

_HEADER = {
    "FN": ("Well", "FLD", "Field"),
    "CN": ("Well", "COMP", "Company"),
    "MATR": ("Parameter", "MATR", "Neutron matrix"),
}
_BYTE, _FIRST_VENDOR_CODE = 66, 128
_LOCK = threading.Lock()  # dlisio has one list of encodings for the whole process


def is_lis(content: bytes) -> bool:
    """LIS has no signature, but opens with a reel, tape or file header, maybe on a tape image."""
    start = 12 if content[:8] == bytes(8) else 0
    return len(content) > 64 and content[start] == 0 and content[start + 4] in (128, 130, 132)


def read_lis(content: bytes, source: Source) -> list[WellLogs]:
    """One run for each set of curves, and each rate that they are sampled at."""
    from dlisio import lis

    with on_disk(content, source) as path, _calling_dlisio(source), lis.load(path) as files:
        sites = [_site(file) for file in files]
        frames = []
        for file, site in zip(files, sites, strict=True):
            site = site if site.get("WN") else next((s for s in sites if s.get("WN")), site)
            for spec in file.data_format_specs():
                for rate in sorted(spec.sample_rates()):
                    data = _curves(file, spec, rate)
                    if len(data):  # a specification is often written twice, with data after one
                        frames.append(
                            Frame("", partial(_read_frame, spec, rate, data, site, source))
                        )
        if not frames:
            raise NotALogError("it holds no curves.")
        return with_encoding_note(read_frames(frames, source), content, source)


@contextmanager
def _calling_dlisio(source: Source) -> Iterator[None]:
    """With our encodings and its errors as ours. The user's settings of dlisio are put back."""
    from dlisio import common

    # dlisio logs each repeated mnemonic, which is noted anyway when it is renamed.
    def is_news(record: logging.LogRecord) -> bool:
        return not record.getMessage().startswith("duplicated mnemonics")

    logger = logging.getLogger("dlisio.lis.curves")
    with _LOCK:
        earlier = common.get_encodings()
        common.set_encodings(encodings_to_try(source))
        logger.addFilter(is_news)
        try:
            yield
        except WellyMLError:
            raise
        except Exception as error:  # dlisio raises many types from its C++ core
            raise damage(error) from error
        finally:
            logger.removeFilter(is_news)
            common.set_encodings(earlier)


def _curves(file: Any, spec: Any, rate: int) -> Any:
    from dlisio import lis

    # The first frame's extra samples have no earlier depth to be placed from.
    return lis.curves(file, _readable(spec), sample_rate=rate, strict=False)[rate - 1 :]


def _readable(spec: Any) -> Any:
    """The specification with channels of a vendor's private coding marked as suppressed.

    dlisio refuses a whole frame for one of them, but steps over those that are suppressed.
    """
    if not _vendor_coded(spec):
        return spec
    channels = [
        SimpleNamespace(
            mnemonic=c.mnemonic, samples=1, reprc=_BYTE, reserved_size=-abs(c.reserved_size)
        )
        if c.reprc >= _FIRST_VENDOR_CODE
        else c
        for c in spec.specs
    ]
    kept = ("depth_mode", "depth_reprc", "default_index_mnem", "directional_spacing", "info")
    return SimpleNamespace(specs=channels, **{name: getattr(spec, name) for name in kept})


def _vendor_coded(spec: Any) -> list[str]:
    return [as_text(c.mnemonic) for c in spec.specs if c.reprc >= _FIRST_VENDOR_CODE]


def _site(file: Any) -> dict[str, str]:
    """Well site data, which is either plain pairs or the rows of a table."""
    values: dict[str, str] = {}
    row = ""
    for block in (block for record in file.wellsite_data() for block in record.components()):
        key, value = as_text(block.mnemonic), as_text(block.component)
        row = value if key == "MNEM" else row
        values.setdefault(row if key == "VALU" else key, value)
    return values


def _read_frame(
    spec: Any, rate: int, data: Any, site: dict[str, str], source: Source, asked: bool
) -> list[WellLogs]:
    if not metres_per(as_text(spec.index_units)) and as_text(spec.index_mnem) != "DEPT":
        raise NotALogError(f"it is indexed by {as_text(spec.index_mnem)}.")
    units: dict[str, list[str]] = {}
    for channel in spec.specs:
        units.setdefault(as_text(channel.mnemonic), []).append(as_text(channel.units))
    index, *fields = data.dtype.names
    columns, skipped, seen = [], _vendor_coded(spec), Counter[str]()
    for field in fields:
        name = as_text(field.partition("(")[0])
        unit = (units.get(name, [])[seen[name] :] or [""])[0]
        seen[name] += 1
        values = as_values(data[field])
        if values is None:
            skipped.append(name)
        elif not name.startswith("DUM"):
            columns.append(RawColumn(name, unit, "", values))
    depth = as_values(data[index])
    if not columns or depth is None:
        raise NotALogError("it holds only placeholders, or channels in a vendor's private coding.")
    run = make_run(
        source,
        site.get("WBN") or site.get("WN", ""),
        *split_off_depth(
            [RawColumn(as_text(spec.index_mnem), as_text(spec.index_units), "", depth), *columns]
        ),
        header=[
            HeaderItem(section, mnemonic, "", site[key], description)
            for key, (section, mnemonic, description) in _HEADER.items()
            if key in site
        ],
        null=spec.absent_value,
        notes=[Note("skipped", f"Channels that cannot be read: {listing(skipped)}.")]
        if skipped
        else [],
    )
    return [run]
