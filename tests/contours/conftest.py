from dataclasses import dataclass, replace

import numpy as np
import pytest

from searough.climate.fitting.fit import fit_site
from searough.climate.model import Conditional, Marginal
from searough.climate.site import Site
from searough.climate.site_file import load_site, preset_names
from searough.climate.weibull import Weibull
from searough.records.record import Record
from searough.waves.steepness import peak_period, steepness


def _normal_pdf(u):
    return np.exp(-(u**2) / 2) / np.sqrt(2 * np.pi)


@dataclass(frozen=True)
class NormalHs(Marginal):
    def to_normal(self, hs):
        return np.asarray(hs) - 12

    def from_normal(self, u):
        return np.asarray(u) + 12

    def pdf(self, hs):
        return _normal_pdf(self.to_normal(hs))


@dataclass(frozen=True)
class NormalTp(Conditional):
    family = "normal"

    def to_normal(self, sp, hs):
        return (8 + 0.6 * hs - peak_period(hs, sp)) / 0.8

    def from_normal(self, u, hs):
        return steepness(hs, 8 + 0.6 * hs - 0.8 * u)

    def pdf(self, sp, hs):
        return _normal_pdf(self.to_normal(sp, hs)) / 0.8 * peak_period(hs, sp) / (2 * sp)


@pytest.fixture(scope="session")
def gaussian_site():
    """Hs and Tp are jointly normal, so every contour is a circle in the normal plane."""
    return Site("gaussian", 3.0, NormalHs(), NormalTp())


@pytest.fixture(scope="session")
def sea_and_swell():
    """A made-up record with two peaks in Tp at every Hs."""
    rng = np.random.default_rng(1)
    hs = 0.2 + 1.8 * rng.weibull(1.5, 30_000)
    wind_sea = peak_period(hs, 0.04 * rng.lognormal(0, 0.1, hs.size))
    tp = np.where(rng.random(hs.size) < 0.6, wind_sea, 15 * rng.lognormal(0, 0.08, hs.size))
    return Record(hs, tp, np.ones(hs.size), 3.0)


@pytest.fixture(scope="session")
def weibull_site(north_sea):
    return replace(north_sea, hs=Weibull(2.713, 1.531, 0.5))


@pytest.fixture(
    scope="session",
    params=[*preset_names(), "weibull", "peak-at-lowest-hs", "steep-tail", "lognormal"],
)
def any_site(request, north_sea, weibull_site, sea_and_swell):
    if request.param in preset_names():
        return load_site(request.param)
    if request.param == "peak-at-lowest-hs":
        return replace(north_sea, hs=Weibull(0.9, 0.85, 0.3))
    return weibull_site if request.param == "weibull" else fit_site(sea_and_swell, request.param)


@pytest.fixture(scope="session")
def wide_sample():
    """Monte Carlo that reaches 10,000 years: (Hs, sp, probability) from a wider normal plane."""
    rng, size = np.random.default_rng(2), 120_000
    radius, angle = 7.5 * np.sqrt(rng.random(size)), 2 * np.pi * rng.random(size)
    probability = 7.5**2 / 2 * np.exp(-(radius**2) / 2) / size
    u1, u2 = radius * np.cos(angle), radius * np.sin(angle)
    return lambda site: (*site.from_normal(u1, u2), probability)


@pytest.fixture(scope="session")
def virocon_model():
    """`weibull_site`, as virocon writes it."""
    import virocon

    def mean(hs, a=1.780, b=0.288, c=0.474):
        return a + b * hs**c

    def std(hs, a=0.001, b=0.097, c=-0.255):
        return np.sqrt(a + b * np.exp(c * hs))

    curves = {"mu": virocon.DependenceFunction(mean), "sigma": virocon.DependenceFunction(std)}
    height = {"distribution": virocon.WeibullDistribution(2.713, 1.531, 0.5)}
    period = {"distribution": virocon.LogNormalDistribution(), "conditional_on": 0}
    return virocon.GlobalHierarchicalModel([height, period | {"parameters": curves}])


@pytest.fixture(scope="session")
def assert_sound():
    """Check what every contour promises of its points."""

    def check(outline, points):
        assert len(outline.hs) == points
        assert min(outline.hs.min(), outline.tp.min()) > 0
        assert outline.polygon.is_valid
        assert outline.polygon_tp.is_valid
        assert outline.hs.argmax() == 0
        assert outline.polygon.exterior.is_ccw  # the steep side comes first

    return check
