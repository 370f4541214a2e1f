"""The steep-tail family's two distributions, as maps and as tables in a site file."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from scipy.special import ndtr

from searough.climate.monotone import MonotoneSpline
from searough.climate.site_file import load_site, save_site
from searough.climate.spline_weibull import SplineWeibull
from searough.errors import InputError, SiteFileError
from searough.numerics import gauss_panels
from searough.waves.steepness import peak_period

U = np.linspace(-12, 12, 961)
HEIGHTS = np.array([1e-6, 0.05, 0.4, 1.0, 3.0, 9.0, 15.0, 200.0])[:, None]


@pytest.mark.parametrize("seed", range(5))
def test_the_spline_rises_through_its_points_and_inverts_for_any_slopes(seed):
    rng = np.random.default_rng(seed)
    x, y, slopes = rng.lognormal(0, 1, (3, 6))
    spline = MonotoneSpline(x.cumsum(), y.cumsum(), slopes)
    grid = np.linspace(-2, x.sum() + 2, 1001)
    assert_allclose(spline(spline.x), spline.y)
    assert_allclose(spline.slope(spline.x), slopes)
    assert (np.diff(spline(grid)) > 0).all()
    assert_allclose(spline.inverse(spline(grid)), grid, atol=1e-9)
    assert_allclose(spline.slope(grid), (spline(grid + 1e-7) - spline(grid)) / 1e-7, rtol=1e-3)


def test_the_storm_tail_is_a_weibull():
    weibull, scores = stats.weibull_min(1.5, scale=2.0), (-2.0, 0.0, 2.5)
    quantiles = weibull.ppf(ndtr(scores))
    scale = weibull.sf(quantiles[-1]) / weibull.pdf(quantiles[-1])
    marginal = SplineWeibull(scores, tuple(quantiles), 1.5, scale, 1 / 1.5)
    hs = weibull.isf(ndtr(-U[U > 2.5]))
    assert_allclose(marginal.from_normal(U[U > 2.5]), hs, rtol=1e-10)
    assert_allclose(marginal.pdf(hs), weibull.pdf(hs), rtol=1e-8)


def test_the_maps_rise_and_invert_out_to_12(fitted):
    hs, sp = fitted.hs.from_normal(U), fitted.steepness.from_normal(U, HEIGHTS)
    assert hs[0] > 0
    assert (np.diff(hs) > 0).all()
    assert (np.diff(sp) > 0).all()
    assert_allclose(fitted.hs.to_normal(hs), U, atol=1e-8)
    assert_allclose(fitted.steepness.to_normal(sp, HEIGHTS) - U, 0, atol=1e-8)


def test_each_density_integrates_to_its_own_cdf(fitted):
    edges = np.linspace(-7, 7, 281)
    hs, weights = gauss_panels(fitted.hs.from_normal(edges), 6)
    mass = (weights * fitted.hs.pdf(hs)).reshape(-1, 6).sum(axis=1)
    assert_allclose(mass, np.diff(ndtr(edges)), rtol=1e-3)
    assert mass.sum() == pytest.approx(1, abs=1e-5)
    sp, weights = gauss_panels(fitted.steepness.from_normal(edges, HEIGHTS), 6)
    assert_allclose((weights * fitted.steepness.pdf(sp, HEIGHTS)).sum(axis=1), 1, atol=1e-6)


def test_the_density_of_hs_has_no_step_at_a_quantile(fitted):
    knots = np.array(fitted.hs.quantiles)
    assert_allclose(fitted.hs.pdf(knots * (1 - 1e-9)), fitted.hs.pdf(knots * (1 + 1e-9)), rtol=1e-6)


def test_quantile_curves_have_no_corner(fitted):
    log_hs = np.linspace(-4, 4, 8001)
    log_sp = np.log(fitted.steepness.from_normal([[-4.0], [0.0], [4.0]], np.exp(log_hs)))
    assert np.abs(np.diff(log_sp, 2)).max() / 1e-3**2 < 10


def test_steepness_levels_off_in_high_seas_and_the_period_in_calms(fitted):
    curves, u = fitted.steepness, np.array([-3.0, 0.0, 3.0])
    assert_allclose(curves.from_normal(u, 2 * curves.highest_hs), curves.from_normal(u, 500))
    calms = (peak_period(hs, curves.from_normal(u, hs)) for hs in (1e-2, 1e-5))
    assert_allclose(*calms, rtol=0.01)


def test_no_sea_is_one_that_the_screening_calls_impossible(fitted):
    hs = np.geomspace(0.01, 10, 50)[:, None]
    sp = fitted.steepness.from_normal(U, hs)
    assert sp.max() < 0.1
    assert peak_period(hs, sp).max() < 35


def test_states_outside_the_support_are_infinitely_rare_and_nan_stays_nan(fitted):
    assert_allclose(fitted.hs.to_normal([-1, 0, np.inf]), [-np.inf, -np.inf, np.inf])
    assert_allclose(fitted.steepness.to_normal([0, 0.1, 0.3], 2), [-np.inf, np.inf, np.inf])
    assert not fitted.pdf([-1, 0, np.inf, 2, 2], [0.03, 0.03, 0.03, 0, 0.2]).any()
    assert np.isnan(fitted.from_normal(np.nan, 0.0)).all()
    assert np.isnan(fitted.steepness.to_normal([np.nan, 0.03], [2, np.nan])).all()


def test_scalars_and_grids_agree(fitted):
    u = np.array([-2.0, 0.3, 5.0])
    one_by_one = [[fitted.steepness.from_normal(x, h) for x in u] for h in HEIGHTS[:, 0]]
    assert_allclose(fitted.steepness.from_normal(u, HEIGHTS), one_by_one)


def test_the_table_holds_sp_at_the_scores(fitted):
    curves = fitted.steepness
    assert_allclose(curves.from_normal(curves.scores, 100), curves.quantiles[-1], rtol=2e-2)
    assert all(a < b for row in curves.quantiles for a, b in pairwise(row))


def test_a_fitted_site_survives_its_file(fitted, tmp_path):
    path = tmp_path / "site.toml"
    save_site(fitted, path)
    assert load_site(path) == fitted
    path.write_text(path.read_text().replace("steepest = 0.1", "steepest = 0.03"))
    with pytest.raises(SiteFileError, match=r"\[steepness\] row \d+ of quantiles must lie between"):
        load_site(path)


@pytest.mark.parametrize(
    ("part", "change", "message"),
    [
        ("hs", {"scores": (0.0, 1.0)}, "one Hs for each score"),
        ("hs", {"scores": (0.0, 99.0)}, "standard normal values"),
        ("hs", {"scores": (0.0, 1.0), "quantiles": (2.0, 1.0)}, "above the one before"),
        ("hs", {"scores": (0.0, 1.0), "quantiles": (0.0, 1.0)}, "first quantile"),
        ("hs", {"calm_power": 0.0}, "calm_power"),
        ("hs", {"tail_scale": -1.0}, "tail_scale"),
        ("hs", {"tail_exponent": 0.0}, "tail_exponent"),
        ("steepness", {"highest_hs": 0.01}, "above lowest_hs"),
        ("steepness", {"longest_tp": 3.0}, "Raise longest_tp"),
        ("steepness", {"longest_tp": 12.0}, "sp at longest_tp"),
        ("steepness", {"scores": ()}, "two or more numbers"),
        ("steepness", {"quantiles": ()}, "two or more rows"),
        ("steepness", {"quantiles": ((0.02,), (0.03,))}, "row 1 of quantiles has 1 values"),
        ("steepness", {"scores": (0.0, 1.0), "quantiles": ((0.02, 0.03), (0.04, 0.03))}, "row 2"),
    ],
)
def test_broken_parameters_are_named(fitted, part, change, message):
    with pytest.raises(InputError, match=message):
        replace(getattr(fitted, part), **change)
