"""The library's messages name Python arguments. Here they are made to say what to click."""

import re

_CORRECT = "On the Wells page, click Files, choose the file under Correct a file, and set"
_TABLES = "On the Wells page, click Files, then Tables of logs, and set"
_CURVE = "On the Wells page, click Curves, and set"

# By the way that a message names an argument or a method.
_CLICKS = {
    r"depth_unit=": f"{_CORRECT} Depths are in.",
    r"wells=|name=": f"{_CORRECT} Belongs to well.",
    r"columns=\{'depth'": f"{_TABLES} Depth column.",
    r"decimal=": f"{_TABLES} Decimal mark.",
    r"encoding=": f"{_TABLES} Alphabet.",
    r"columns=|sheet=": "Click Choose columns beside the table.",
    r"tops= or labels=": "On the Wells page, click Files to use it as tops or as labels.",
    r"tops=": "On the Wells page, click Tops and upload some.",
    r"labels=|names=": "On the Classes page, choose where the labels come from.",
    r"mapping=": f"{_CURVE} Is the log.",
    r"units=": f"{_CURVE} In the unit.",
    r"logs=": "Choose the inputs in the box named Logs.",
    r"with_core\b": "On the Wells page, click Core and upload the plugs.",
    r"with_survey": "On the Wells page, click Surveys and upload one.",
    r"match_depth": "Tick Move the plugs to fit the density log, and train again.",
    r"porosity=|permeability=": "Choose the columns under Plug porosity and Plug permeability.",
    r"picks=|suggest_picks": "On the Compare page, drag over an interval to give it a class.",
    r"target=": "To learn a curve, use the Curves page.",
    r"interval=": "Choose another Zone.",
    r"\.ml\.notes\(": "On the Wells page, click Notes to see them all.",
    r"parameters\(\)|interpret\(": "On the Interpret page, click Parameters and type it in.",
    r"fit_cpi\(": "On the Interpret page, click Learn from the CPIs.",
}
_OTHERS = r"[a-z_]{3,}=(?:True|False|None|(?![A-Za-z]))"
_PYTHON = re.compile(
    rf"(?<![\w/\\-])(?:{'|'.join(_CLICKS)}|{_OTHERS})|\(--[a-z]|\.ml\.\w+|\bwelly_ml\.\w+"
)
_ONLY_IN_PYTHON = "The app cannot set this; Python and the commands can."
_CLAUSE_END = re.compile(r"(?<=[.;])(?<!\.\.)(?<!'\.)\s+")
_FLAG = re.compile(r" ?\(--[a-z][^()]*\)")


def in_clicks(message: str) -> str:
    """The message, with each clause that advises on Python replaced by the app's way."""
    return "\n".join(_line(line) if _PYTHON.search(line) else line for line in message.split("\n"))


def _line(line: str) -> str:
    facts, advice = [], []
    for number, clause in enumerate(_CLAUSE_END.split(line)):
        if not _PYTHON.search(clause):
            facts.append(clause)
            continue
        if number == 0 and not re.match(r"(Give|Read|Name|Set|Use|Pass)\b", clause):
            facts.append(_without_code(clause))  # it holds the cause
        found = (text for pattern, text in _CLICKS.items() if re.search(pattern, clause))
        advice.append(next(found, _ONLY_IN_PYTHON))
    if facts:
        facts[-1] = facts[-1].rstrip(";.") + "."
    return " ".join(facts + list(dict.fromkeys(advice)))


def _without_code(clause: str) -> str:
    words = re.sub(r"\b(?:\w+\.ml|welly_ml)\.|\.ml\.", "", _FLAG.sub("", clause))
    return re.sub(r"\b([a-z_]+)=[^\s)]*", lambda match: match[1].replace("_", " "), words)
