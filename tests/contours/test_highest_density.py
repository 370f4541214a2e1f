from dataclasses import dataclass, replace

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.special import ndtr, ndtri

from searough.climate.model import Marginal
from searough.contours.contour import contour
from searough.waves.steepness import peak_period, steepness

METHOD = "highest-density"


def probability_outside(site, outline):
    """By a plain sum over thin slices of Hs, for a polygon whose sides each rise steadily."""
    u1 = np.linspace(-8, 8, 8001)
    hs = site.hs.from_normal(u1)
    lowest = int(outline.hs.argmin())
    steep, gentle = np.arange(lowest, -1, -1), np.r_[lowest + 2 : len(outline.hs), 0]
    outside = np.zeros(hs.size)
    for side, sign in ((steep, -1), (gentle, 1)):
        tp = np.interp(hs, outline.hs[side], outline.tp[side])
        outside += ndtr(sign * site.steepness.to_normal(steepness(hs, tp), hs))
    outside[(hs < outline.hs.min() * (1 - 1e-13)) | (hs > outline.hs.max())] = 1
    return np.average(outside, weights=np.exp(-(u1**2) / 2))


def density(site, hs, sp):
    return site.pdf(hs, sp) * 2 * sp / peak_period(hs, sp)


@pytest.mark.parametrize("years", [0.01, 1, 10_000])
def test_is_the_isorm_ellipse_for_a_normal_model(gaussian_site, years):
    outline = contour(gaussian_site, years, METHOD)
    beta = np.sqrt(-2 * np.log(gaussian_site.exceedance_probability(years)))
    assert np.hypot(*gaussian_site.to_normal(outline.hs, outline.sp)) == approx(beta, rel=1e-3)


@pytest.mark.parametrize("years", [0.01, 1, 10_000])
def test_leaves_p_outside(any_site, assert_sound, years):
    outline = contour(any_site, years, METHOD)
    assert_sound(outline, 360)
    share = probability_outside(any_site, outline) / any_site.exceedance_probability(years)
    if any_site.family == "steep-tail":
        assert 0.2 < share < 1.015  # two peaks: the valley between them is taken in
    else:
        assert share == approx(1, abs=0.015)


def test_the_steep_edge_is_a_line_of_equal_density(any_site):
    outline = contour(any_site, 100, METHOD)
    steep_side = density(any_site, outline.hs, outline.sp)[20:160]
    assert steep_side == approx(np.median(steep_side), rel=2e-3)


@pytest.mark.parametrize("years", [1, 10_000])
def test_the_level_against_monte_carlo(any_site, wide_sample, years):
    hs, sp, probability = wide_sample(any_site)
    outline = contour(any_site, years, METHOD)
    level = np.median(density(any_site, outline.hs, outline.sp))
    rarer = probability * (density(any_site, hs, sp) < level)
    p = any_site.exceedance_probability(years)
    assert rarer.sum() == approx(p, abs=4 * np.linalg.norm(rarer))


def test_against_virocon(weibull_site, virocon_model):
    import virocon

    theirs = virocon.HighestDensityContour(
        virocon_model,
        weibull_site.exceedance_probability(1),
        limits=[(0, 20), (0, 40)],
        deltas=[0.1, 0.1],
    )
    ours = contour(weibull_site, 1, METHOD).polygon_tp
    # virocon gives the centres of the cells along the edge, so one cell's diagonal is allowed.
    assert shapely.distance(ours.exterior, shapely.points(theirs.coordinates)).max() < 0.15
    assert ours.bounds == approx(shapely.multipoints(theirs.coordinates).bounds, abs=0.15)


@pytest.mark.parametrize(("years", "points"), [(0.002, 8), (100, 37), (1e8, 1001)])
def test_any_number_of_points_gives_a_valid_polygon(any_site, assert_sound, years, points):
    assert_sound(contour(any_site, years, METHOD, points=points), points)


@dataclass(frozen=True)
class TwoHeights(Marginal):
    """Equal normal peaks at 9 m and 14 m."""

    def pdf(self, hs):
        return sum(np.exp(-(((hs - peak) / 0.5) ** 2) / 2) for peak in (9, 14)) / np.sqrt(2 * np.pi)

    def to_normal(self, hs):
        side = np.where(hs > 11.5, -1, 1)
        return side * ndtri(sum(ndtr(side * (hs - peak) / 0.5) for peak in (9, 14)) / 2)

    def from_normal(self, u):
        hs = np.linspace(4, 19, 3001)
        return np.interp(u, self.to_normal(hs), hs)


def test_islands_are_joined(gaussian_site, assert_sound):
    site = replace(gaussian_site, hs=TwoHeights())
    outline = contour(site, 0.01, METHOD, points=361)
    assert_sound(outline, 361)
    reach = 0.5 * np.sqrt(-2 * np.log(site.exceedance_probability(0.01)))
    assert (outline.hs.min(), outline.hs.max()) == approx((9 - reach, 14 + reach), abs=0.03)
