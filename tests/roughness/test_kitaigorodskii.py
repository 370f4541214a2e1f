"""Kitaigorodskii (1998). Check values are computed from the equations, not published."""

import numpy as np
import pytest
from scipy.integrate import quad

from searough.roughness import kitaigorodskii as k
from searough.roughness.kitaigorodskii import Kitaigorodskii


def test_moving_elements():
    assert Kitaigorodskii().charnock_number(np.array(200.0)) == pytest.approx(0.025516, rel=3e-5)
    assert Kitaigorodskii()(3, [8, 12], [10, 20]).z0 == pytest.approx(
        [4.073e-4, 2.395e-3], rel=3e-4
    )


@pytest.mark.parametrize("age", [0.01, 0.03, 2.0, 25.0])
def test_element_height_against_quadrature(age):
    integral = quad(lambda c: 0.02 * c**3 * np.exp(-0.8 * c), 0, age, epsabs=0)[0]
    height = Kitaigorodskii().element_height(np.array(age))
    assert height == pytest.approx(np.sqrt(2 * integral), rel=1e-6)


def test_dissipation_subrange_never_starts_below_the_peak():
    model = Kitaigorodskii(elements="dissipation")
    assert model.charnock_number(np.array([30.0, 2.0])) == pytest.approx(
        [0.032033, 0.4 / 30], rel=2e-5
    )
    given = Kitaigorodskii(elements="dissipation", dissipation_onset=0.5)
    assert given.charnock_number(np.array(30.0)) == pytest.approx(0.4 / 30)


def test_flow_regimes():
    ustar = np.cbrt(np.array([4.9, 5.1, 89, 91, np.nan]) * 9.81 * 1.5e-5)
    np.testing.assert_array_equal(k.flow_regime(ustar), [0, 1, 1, 2, np.nan])
    assert k.undersaturation(0.031) == pytest.approx(0.5)


def test_roughness_from_below():
    """The paper puts the first Reynolds number at the order of 100."""
    assert k.eddy_viscosity(np.array(0.01), np.array(1.0)) / 1e-6 == pytest.approx(63, abs=0.5)
    ustar = np.array(0.4)
    viscosity = k.eddy_viscosity(ustar**2 / 9.81)
    assert viscosity / 1e-6 == pytest.approx(517, abs=0.5)
    z0 = k.z0_below(ustar, viscosity)
    assert z0 == pytest.approx(4.27e-3, abs=5e-6)
    assert k.drift_defect(np.e * z0, ustar, z0) == pytest.approx(1 / 30)
    assert k.z0_below_limit(ustar) == pytest.approx(7.5e-6)
    assert k.z0_below_limit(ustar, viscosity) == pytest.approx(z0 / 1.1)
    assert k.z0_below_viscous_fit(ustar) == pytest.approx(2.475e-3)
    assert k.z0_below_charnock_fit(ustar) == pytest.approx(3 * ustar**2 / 9.81, rel=0.12)


def test_the_water_side_is_rougher_than_the_air_side():
    result = Kitaigorodskii()(3, 8, np.linspace(6, 25, 8))
    assert (result.diagnostics["z0_below"] > result.z0).all()
    assert result.diagnostics["z0_below_viscous_fit"] == pytest.approx(990e-6 / result.ustar)
    assert result.diagnostics["z0_below_charnock_fit"] == pytest.approx(result.ustar**2 / 2.943)
    assert result.diagnostics["element_height"] == pytest.approx(30 * result.z0)
