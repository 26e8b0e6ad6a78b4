"""Images of real rock: Volve's LWD density, a televiewer, UV trays, and a core and pad picture.

python benchmarks/real_images.py      with WELLY_ML_DATA and the extra "deep"
"""

import os
import sys
import warnings
from pathlib import Path

import numpy as np
from welly import Project, Well

sys.path.insert(0, str(Path(__file__).parent.parent))
import welly_ml
from tests.real_images import (
    coherence_along_dips,
    core_and_pads,
    lwd_resistivity,
    televiewer,
    uv_trays,
)
from welly_ml import images
from welly_ml.host._wells import from_well
from welly_ml.images._dips import placed_dips

DATA = Path(os.environ["WELLY_ML_DATA"])


def main() -> None:
    warnings.simplefilter("ignore", welly_ml.WellyMLWarning)
    print(f"Televiewer breakouts:\n{images.find_breakouts(televiewer(DATA)).round(2)}")
    print(f"Pay in the UV trays: {np.nanmean(images.pay_mask(uv_trays(DATA)).values):.1%}")
    print_dips()

    well = core_and_pads(DATA)
    model = Project([well]).ml.fit_image(pay="PAY")
    print(f"\n{well.ml.notes()['message'].iloc[-1]}\n{model.scores}")
    print(f"Net sand by core: {well.ml.net_pay('PAY').round(2).to_dict()}")

    volve = welly_ml.read_project(DATA / "images/lwd-volve")
    flagged = Project([sand_flag_rounded(own) for own in volve])
    sand = flagged.ml.fit_image(labels="SAND_FLAG", names={0: "other", 1: "sand"})
    print(f"\nVolve sand flag. {sand.scores}")
    for target in ("PHIF", "MPHS", "MPERM"):
        print(f"\nVolve {target}. {volve.ml.fit_image(target=target).scores}")


def print_dips() -> None:
    well = lwd_resistivity(DATA)
    image = well.ml.image()
    (dips,) = placed_dips(True, from_well(well), [image])
    for factor in (1, 1.1, 0, -1):
        coherence = coherence_along_dips(image, dips.assign(height=factor * dips["height"]))
        print(f"Coherence along sinusoids of {factor} times the height: {np.median(coherence):.3f}")


def sand_flag_rounded(well: Well) -> Well:
    """The flag is fractional at the edges of beds."""
    well.data["SAND_FLAG"].df = well.data["SAND_FLAG"].df.round()
    return well


if __name__ == "__main__":
    main()
