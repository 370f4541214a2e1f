from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from searough.climate.curves import PowerCurve
from searough.climate.site_file import load_site, preset_names
from searough.climate.weibull import Weibull
from searough.contours.contour import contour
from searough.contours.methods import contour_region
from searough.waves.steepness import is_too_steep


@pytest.mark.parametrize(
    ("years", "beta", "largest_hs"),
    [(1, 3.39573, 10.534), (10, 3.98162, 12.431), (100, 4.49846, 14.185)],
)
def test_iform_check_values(north_sea, years, beta, largest_hs):
    assert contour_region(north_sea, years, "iform", 360).beta == approx(beta, abs=5e-6)
    assert contour(north_sea, years).hs.max() == approx(largest_hs, abs=5e-4)


@pytest.mark.parametrize("method", ["iform", "isorm"])
def test_against_virocon(north_sea, method):
    import virocon

    def mean(hs, a=1.780, b=0.288, c=0.474):
        return a + b * hs**c

    def std(hs, a=0.001, b=0.097, c=-0.255):
        return np.sqrt(a + b * np.exp(c * hs))

    curves = {"mu": virocon.DependenceFunction(mean), "sigma": virocon.DependenceFunction(std)}
    theirs = virocon.GlobalHierarchicalModel(
        [
            {"distribution": virocon.WeibullDistribution(2.713, 1.531, 0.5)},
            {
                "distribution": virocon.LogNormalDistribution(),
                "conditional_on": 0,
                "parameters": curves,
            },
        ]
    )
    build = {"iform": virocon.IFORMContour, "isorm": virocon.ISORMContour}[method]
    hs, tp = build(theirs, virocon.calculate_alpha(3, 100), n_points=72).coordinates.T
    ours = contour(replace(north_sea, hs=Weibull(2.713, 1.531, 0.5)), 100, method, points=72)
    # The same circle, travelled the other way: a long Tp is a low steepness.
    mirrored = -np.arange(72)
    assert ours.hs[mirrored] == approx(hs, rel=1e-6)
    assert ours.tp[mirrored] == approx(tp, rel=1e-6)


def test_isorm_leaves_p_outside(north_sea):
    outside = ~contour(north_sea, 0.1, "isorm").contains(*north_sea.sample(1_000_000))
    assert outside.mean() == approx(north_sea.exceedance_probability(0.1), rel=0.06)


@pytest.mark.parametrize("name", preset_names())
@pytest.mark.parametrize("limited", [False, True])
def test_polygons_are_valid_and_nested(name, limited):
    outlines = [contour(load_site(name), T, limited=limited) for T in (0.1, 100, 10_000)]
    assert all(each.polygon.is_valid and each.polygon_tp.is_valid for each in outlines)
    assert outlines[2].polygon.buffer(1e-5).contains(outlines[1].polygon)
    assert outlines[1].polygon.buffer(1e-5).contains(outlines[0].polygon)


def test_clipping_removes_the_steep_part_and_no_more(north_sea):
    import shapely

    whole, clipped = contour(north_sea, 100), contour(north_sea, 100, limited=True)
    assert not is_too_steep(clipped.hs, clipped.tp).any()
    hs, sp = np.random.default_rng(0).uniform([0.01, 1e-3], [15, 0.15], (50_000, 2)).T
    agree = shapely.contains_xy(clipped.polygon, hs, sp) == clipped.contains(hs, sp)
    assert agree.mean() > 0.9995
    assert clipped.contains(hs, sp).sum() < 0.8 * whole.contains(hs, sp).sum()


def test_a_contour_wholly_past_the_limit_is_empty(north_sea):
    short_periods = replace(north_sea.steepness, mean=PowerCurve(-1, 0.1, 1))
    assert contour(replace(north_sea, steepness=short_periods), 1, limited=True).polygon.is_empty
