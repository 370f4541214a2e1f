"""Hansen & Larsen (1997). Only the values marked as the paper's are published."""

import numpy as np
import pytest
from scipy.integrate import quad

from searough.flags import NOT_DEEP, SMOOTH_FLOOR
from searough.roughness.friction import NOT_WIND_SEA
from searough.roughness.lettau import Lettau

OLD = np.array([30.0])


def uncut(saturation, **constants):
    return Lettau(saturation=saturation, age_exponent=0, cut_at_peak=False, **constants)


@pytest.mark.parametrize(("saturation", "expected"), [(0.01, 0.026063), (0.005, 0.0054631)])
def test_closed_form_and_spectral_integral(saturation, expected):
    """The paper gives 0.026 for B = 0.01."""
    model = uncut(saturation)
    assert model.charnock_number(OLD) == pytest.approx(expected, rel=3e-5)
    edges = np.geomspace(1e-4, 150, 5)
    parts = model.spectral_integral(np.full(4, saturation), edges[:-1], edges[1:])
    assert parts.sum() == pytest.approx(expected, rel=3e-5)


@pytest.mark.parametrize(("alpha", "expected"), [(0.11, 0.021219), (0.062, 0.015104)])
def test_inertial_range(alpha, expected):
    assert uncut(0.01, inertial_level=alpha).charnock_number(OLD) == pytest.approx(
        expected, rel=4e-5
    )


def test_inertial_range_cut_at_the_peak_against_nested_quadrature():
    def spectrum(w):
        return min(0.02 * w**-5, 0.11 * w**-4)

    def integrand(w):
        pieces = [(w, max(w, 0.02 / 0.11)), (max(w, 0.02 / 0.11), np.inf)]
        m0, m2 = (
            sum(quad(lambda v, n=n: v**n * spectrum(v), *p)[0] for p in pieces) for n in (0, 2)
        )
        kbar = m2 / m0
        x = 0.25**2 / (2 * m0 * kbar**2)
        return 0.5 * 2 / np.pi * x * np.exp(-x - 0.4 / np.sqrt(kbar)) * w**2 * spectrum(w)

    expected = quad(integrand, 1 / 12, 0.02 / 0.11)[0] + quad(integrand, 0.02 / 0.11, np.inf)[0]
    model = Lettau(saturation=0.01, age_exponent=0, inertial_level=0.11)
    assert model.charnock_number(np.array([12.0])) == pytest.approx(expected, rel=1e-6)


def test_upper_bounds():
    """The paper gives 0.02 for aL = 1 at u*/cp = 1."""
    assert Lettau(element_drag=1).young_upper_bound(np.ones(1)) == pytest.approx(0.0199, abs=5e-5)
    model, age = Lettau(), np.geomspace(1e-3, 60, 50)
    assert (model.charnock_number(age) < model.upper_bound(age)).all()
    assert (model.upper_bound(age) < model.young_upper_bound(age)).all()
    assert model.upper_bound(age)[0] == pytest.approx(model.young_upper_bound(age)[0], rel=1e-3)


def test_wave_age_law():
    numbers = Lettau(cut_at_peak=False).charnock_number(1 / np.array([0.05, 0.1]))
    assert numbers == pytest.approx([0.01364, 0.02606], abs=5e-6)


def test_backend():
    result = Lettau()(3, [8, 12, 16], [10, 20, 30])
    assert result.ustar == pytest.approx([0.3376, 0.8612, 1.5208], abs=6e-5)
    assert result.z0 == pytest.approx([7.151e-5, 9.238e-4, 3.743e-3], rel=2e-4)


def test_floor_and_range():
    result = Lettau()(1, 6, [5, 15], depth=10)
    assert result.ustar[0] == pytest.approx(0.146, abs=5e-4)
    assert result.flags[SMOOTH_FLOOR].tolist() == [True, False]
    assert result.flags[NOT_WIND_SEA].tolist() == [True, False]
    assert result.flags[NOT_DEEP].all()
    assert result.z0 == pytest.approx(Lettau()(1, 6, [5, 15]).z0)
