"""How files say that a bed is unsupported: in a column, in two curves, or after its name."""

import numpy as np

from welly_ml.core._grid import nearest
from welly_ml.core._logs import WellLogs, code_names

SUPPORTED, REASON = "SUPPORTED", "REASON"
NO_REASON = "unsupported"

_ENDING = " (unsupported)"


def reason_of(supported: object, reason: object) -> str:
    """'' for a supported bed. A table may hold the flag as a word, a number or a truth value."""
    flag = "" if supported is None else str(supported).strip().lower()
    stated = reason.strip() if isinstance(reason, str) else ""
    if flag in ("false", "0", "0.0", "no"):
        return stated or NO_REASON
    # A spreadsheet saves the flag in its own language, and then only the reason tells.
    return "" if flag in ("", "true", "1", "1.0", "yes") else stated


def marked_name(name: str, supported: bool) -> str:
    return name if supported else name + _ENDING


def split_mark(name: str) -> tuple[str, str]:
    """The class in a name that `marked_name` may have made, and the bed's reason or ''."""
    return name.removesuffix(_ENDING), NO_REASON if name.endswith(_ENDING) else ""


def companion(facies_curve: str, name: str) -> str:
    """The name of a curve that goes with a curve of facies."""
    return name if facies_curve.upper() == "FACIES" else f"{facies_curve}_{name}"


def reasons_at(well: WellLogs, facies_curve: str, depth: np.ndarray) -> np.ndarray | None:
    """Why the class at each depth is a guess, or ''. None if the well's curves do not say."""
    channels = {channel.mnemonic.upper(): channel for channel in well.channels}
    stem = facies_curve.upper().removesuffix("_NAME")

    def sampled(name: str) -> np.ndarray:
        channel = channels[name].without_repeats()
        return nearest(channel.depth, channel.values, depth)

    flag, coded = companion(stem, SUPPORTED), companion(stem, REASON)
    if flag not in channels:
        return None
    reasons = np.full(len(depth), NO_REASON, dtype=object)
    if f"{coded}_NAME" in channels:  # CSV has the words beside the codes
        reasons = np.array([word or NO_REASON for word in sampled(f"{coded}_NAME")], dtype=object)
    elif coded in channels:
        codes = sampled(coded)
        for code, words in code_names(well.header, coded).items():
            reasons[codes == code] = words
    return np.where(sampled(flag) == 0, reasons, "")
