"""How each class is drawn: its colour, its label and the pattern of its rock."""

import re

from welly_ml.core._classes import FaciesClass
from welly_ml.plots._description import Style

UNSUPPORTED = Style(name="Unsupported", description="", colour="#ffffff", pattern="unsupported")
UNSUPPORTED_OPACITY = 0.3

# The first whose words are in a class's name or description decides.
_PATTERNS = {
    "coal": "coal|lignite",
    "evaporite": "evaporite|anhydrite|halite|gypsum|salt",
    "carbonate": "carbonate|limestone|chalk|dolomite|dolostone|marl|(?:wacke|pack|grain)stone",
    "muddy sand": r"(?:muddy|shaly|silty) sand|sand(?:stone)?[/ ]shale",
    "silt": "silt|sandy (?:mud|shale|clay)",
    "sand": "sand",
    "shale": "shale|mud|clay",
}


def class_style(facies: FaciesClass) -> Style:
    words = f"{facies.name} {facies.description}".lower()
    otherwise = "sand" if facies.sand else ""
    pattern = next((key for key, signs in _PATTERNS.items() if re.search(signs, words)), otherwise)
    return Style(
        name=facies.name, description=facies.description, colour=facies.colour, pattern=pattern
    )


def style_label(style: Style) -> str:
    """A class in words, with its short name beside them."""
    name, description = style["name"], style["description"]
    return f"{description} ({name})" if description and description != name else name
