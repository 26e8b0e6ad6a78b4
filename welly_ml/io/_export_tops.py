"""Exports as tops: LAS 3.0, Petrel and ResInsight. None can escape a character in a name."""

import re

import numpy as np

from welly_ml.core._beds import Beds
from welly_ml.core._errors import warn
from welly_ml.core._files import guard
from welly_ml.core._support_marks import marked_name

NO_BED = "No data"
_REQUIRED_IN_LAS3 = ("COMP", "FLD", "LOC", "SRVC", "CTRY", "DATE", "LATI", "LONG", "GDAT")


def las3(beds: Beds) -> dict[str, bytes]:
    unit, origin = beds.unit.upper(), beds.origin
    source = origin.method or "Striplog"
    if origin.simulated:
        source += " (SIMULATED)"
    lines = [
        "~Version",
        "VERS. 3.0 : CWLS log ASCII standard, version 3.0",
        "WRAP. NO : One line per row",
        "DLM. COMMA : Delimiter",
        "~Well",
        f"STRT.{unit} {beds.tops[0]:.4f} : First depth",
        f"STOP.{unit} {beds.bases[-1]:.4f} : Last depth",
        f"STEP.{unit} 0 : Step",
        "NULL. -999.25 : Null value",
        f"WELL. {_without(origin.well, '{}|')} : Well",
        *(f"{mnemonic}. :" for mnemonic in _REQUIRED_IN_LAS3),
        f"UWI. {_without(origin.uwi, '{}|')} : Unique well identifier",
        "~Tops_Parameter",
        f"TOPSRC. {_without(source, '{}|')} : Formation source {{S}}",
        "TOPDR. MD : Depth reference {S}",
        "~Tops_Definition",
        f"TOPT.{unit} : Top depth {{F}}",
        f"TOPB.{unit} : Base depth {{F}}",
        "TOPN. : Name {S}",
        "~Tops_Data | Tops_Definition",
        *(
            f'{top:.4f},{base:.4f},"{name}"'
            for top, base, name in zip(beds.tops, beds.bases, _names(beds, '"'), strict=True)
        ),
    ]
    return _file(lines)


def petrel(beds: Beds) -> dict[str, bytes]:
    """Rows are tops, so each gap and the last base get one named "No data"."""
    well = _without(beds.origin.well or "WELL", '"')
    ends = np.append(beds.tops[1:] > beds.bases[:-1] + 1e-6, True)
    lines = ["# Petrel well tops", f"# Unit in depth: {beds.unit}"]
    if beds.origin.method:
        lines.append(f"# {_without(beds.origin.method, '')}")
    if beds.origin.simulated:
        lines.append("# SIMULATED")
    lines += ["VERSION 2", "BEGIN HEADER", "MD", "Type", "Surface", "Well", "END HEADER"]
    for top, base, name, end in zip(beds.tops, beds.bases, _names(beds, '"'), ends, strict=True):
        tops = [(top, name), (base, NO_BED)] if end else [(top, name)]
        lines += [f'{depth:.4f} Horizon "{surface}" "{well}"' for depth, surface in tops]
    return _file(lines)


def resinsight(beds: Beds) -> dict[str, bytes]:
    well = guard(_without(beds.origin.well or "WELL", ";"))
    rows = zip(_names(beds, ";"), beds.tops, beds.bases, strict=True)
    lines = [f"{well};{guard(name)};{top:.4f};{base:.4f}" for name, top, base in rows]
    return _file(["Well name;Unit name;Top MD;Base MD", *lines])


def _names(beds: Beds, forbidden: str) -> list[str]:
    names = [_without(facies.name, forbidden) for facies in beds.classes]
    flagged = zip(beds.class_index, beds.supported, strict=True)
    return [marked_name(names[position], supported) for position, supported in flagged]


def _without(name: str, forbidden: str) -> str:
    one_line = " ".join(name.split())
    safe = re.sub(f"[{re.escape(forbidden)}]", "_", one_line) if forbidden else one_line
    if safe != one_line:
        warn(f"This format cannot hold the name {name!r}, so it is written as {safe!r}.")
    return safe


def _file(lines: list[str]) -> dict[str, bytes]:
    return {"": ("\r\n".join(lines) + "\r\n").encode()}
