"""Expected values were worked with two other libraries: quick_pp 0.3.2 and pypetrophysics 0.2.0."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from welly_ml.interpretation import _equations as equations

RT, PHI, VSH = np.array([12.0]), np.array([0.18]), np.array([0.25])


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("linear", 0.4),
        ("larionov_young", 0.1492),  # worked with 3.71 for the exponent's 3.7
        ("larionov_old", 0.24456),
        ("stieber", 0.18182),
        ("clavier", 0.22691),
    ],
)
def test_shale_volume(method, expected):
    index = equations.shale_index(np.array([60.0, 5.0, 300.0]), 20, 120)
    vsh = equations.SHALE_TRANSFORMS[method](index)
    assert vsh[0] == pytest.approx(expected, abs=7e-4 if method == "larionov_young" else 1e-5)
    assert vsh[1:] == pytest.approx([0, 1], abs=0.011)


def test_porosity():
    slowness = np.array([84.0])
    assert equations.density_porosity(np.array([2.31]), 2.65, 1.1) == pytest.approx(0.21935484)
    assert equations.wyllie_porosity(slowness, 55.5, 189) == pytest.approx(0.21348315)
    assert equations.raymer_porosity(slowness, 55.5, 189) == pytest.approx(0.22977971)
    assert equations.raymer_matrix(slowness, np.array([0.22977971]), 189) == pytest.approx(55.5)


def test_neutron_with_density():
    """By hand: a third of the way from 0.28 to 0.04, and the root of (0.0016 + 0.0784) / 2."""
    neutron, density = np.array([0.04]), np.array([0.28])
    assert equations.neutron_density_porosity(neutron, density, 1 / 3) == pytest.approx(0.2)
    assert equations.gas_porosity(neutron, density) == pytest.approx(0.2)


def test_saturation():
    shaly = (RT, PHI, VSH, 0.05, 2.5, 0.81, 1.9)
    assert equations.archie(RT, PHI, 0.05, 0.81, 1.9, 2.2) == pytest.approx(0.33087338)
    assert equations.indonesia(*shaly, 2.2) == pytest.approx(0.28184157)
    assert equations.simandoux(*shaly, 2.0) == pytest.approx(0.24822088)
    assert equations.resistivity_at(0.07, 20, 110) == pytest.approx(0.02209125)


@given(st.floats(0.2, 2000), st.floats(0.01, 0.4), st.floats(0, 1), st.floats(1, 5))
def test_simandoux_is_solved_for_any_exponent(rt, phi, vsh, n):
    (sw,) = equations.simandoux(*np.array([[rt], [phi], [vsh]]), 0.05, 2.0, 1.0, 2.0, n)
    assert phi**2 * sw**n / 0.05 + vsh * sw / 2.0 == pytest.approx(1 / rt, rel=1e-4)


def test_apparent_rw_makes_the_rock_wet():
    rw = equations.apparent_rw(RT, PHI, 0.81, 1.9)
    assert equations.archie(RT, PHI, rw, 0.81, 1.9, 2.2) == pytest.approx(1)


def test_permeability():
    # Worked in percent, as Timur wrote it.
    assert equations.timur(np.array([0.22]), np.array([0.2])) == pytest.approx(274.24, rel=1e-4)
    assert equations.irreducible_saturation(np.array([0.2, 0.01]), VSH, 0.03) == pytest.approx(
        [0.2, 1]
    )
    assert equations.log_linear_permeability(PHI, VSH, -1, 25, -2) == pytest.approx(1000)


@pytest.mark.parametrize(
    ("fabric", "factor", "power"), [(1.0, 45.35e8, 8.537), (2.0, 2.04e6, 6.38), (3.5, 2884, 4.275)]
)
def test_lucias_transform_agrees_with_his_three_classes(fabric, factor, power):
    """Lucia (1995) fitted a line to each class, which the later transform generalises."""
    phi = np.array([0.15])
    assert np.log10(equations.lucia(phi, fabric) / (factor * phi**power)) == pytest.approx(
        0, abs=0.15
    )
