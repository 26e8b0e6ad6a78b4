"""What picks are worth in Volve's blind wells, below the chalk.

python benchmarks/volve_picks.py      with WELLY_ML_DATA
"""

import warnings

from _fields import CHALK, with_cpi
from welly import Well

import welly_ml


def below_chalk(well: Well) -> tuple[float, float]:
    """The part of the CPI to pick in. It calls chalk sandstone, and no user would pick that."""
    cpi, zones = well.ml.cpi_facies(), well.ml.zones()
    chalk = zones[zones["zone"].str.startswith(CHALK)]
    return max([cpi.start.z, *chalk["base"]]), cpi.stop.z


def main() -> None:
    warnings.simplefilter("ignore", welly_ml.WellyMLWarning)
    volve = with_cpi("volve")
    test = volve.ml.blind_test(interval={well.name: below_chalk(well) for well in volve})
    print(test.try_picks([5, 10, 20]).to_string(index=False, float_format="{:.3f}".format))


if __name__ == "__main__":
    main()
