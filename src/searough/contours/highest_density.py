"""The highest-density contour (Haselsteiner et al. 2017), by quadrature on slices of Hs."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from searough.climate.site import Site
from searough.contours.region import PeriodPolygon
from searough.contours.spokes import Spokes
from searough.numerics import FloatArray, floats
from searough.waves.steepness import peak_period

_SLICES = 130
_NODES_EACH_SIDE = 40
_NEGLIGIBLE = 1e-4
_ZOOMS, _ZOOM_SLICES = 2, 17
_EDGE_STEPS = 3
_SMALLEST_DENSITY = 1e-40
# Lifts Hs off a marginal's lower bound, onto which it can round, and keeps slices apart there.
_NUDGE = 1e-14


def highest_density(site: Site, probability: float, points: int) -> PeriodPolygon:
    """The states whose density in the Hs-Tp plane is above the level that leaves p outside.

    At each Hs the polygon runs from the shortest to the longest such Tp, so it takes in any
    hole or bay between two peaks, and joins any island to the rest.
    """
    reach = math.sqrt(-2 * math.log(_NEGLIGIBLE * probability))
    slices = _Slices(site, np.linspace(-reach, reach, 2 * _NODES_EACH_SIDE + 1))
    u1 = np.linspace(ndtri(_NEGLIGIBLE * probability), reach, _SLICES)
    # As many again, evenly in Hs: a valley between two peaks is narrow in u1.
    lowest, highest = site.hs.from_normal(u1[[0, -1]])
    even_hs = np.linspace(lowest, highest, _SLICES)[1:-1]
    u1 = np.union1d(u1, site.hs.to_normal(even_hs))
    log_density = slices.log_density(slices.heights(u1), slices.u2)
    level = _level(u1, slices.u2, log_density, probability)

    inside = np.flatnonzero(log_density.max(axis=1) > level)
    bottom = slices.last_inside(u1[inside[0]], u1[max(inside[0] - 1, 0)], level)
    top = slices.last_inside(u1[inside[-1]], u1[min(inside[-1] + 1, len(u1) - 1)], level)
    # As round a circle, the slices crowd at the ends, where the edge turns fastest.
    rise = (1 - np.cos(np.linspace(0, np.pi, (points + 1) // 2))) / 2
    hs = slices.heights(bottom + (top - bottom) * rise)
    short, long = slices.edges(hs, level)
    hs = hs * (1 + _NUDGE * np.arange(len(hs)))

    middle, spare = (short + long) / 2, slice(0, 1 - points % 2)
    return PeriodPolygon(
        np.r_[hs[::-1], hs[spare], hs[:-1]],
        np.r_[middle[-1], short[-2::-1], middle[spare], long[:-1]],
    )


@dataclass(frozen=True)
class _Slices:
    """Lines of constant Hs, each with nodes at the standard normal scores `u2` of steepness."""

    site: Site
    u2: FloatArray

    def heights(self, u1: FloatArray) -> FloatArray:
        return self.site.hs.from_normal(u1) * (1 + _NUDGE)

    def log_density(self, hs: FloatArray, u2: FloatArray) -> FloatArray:
        """ln f(Hs, Tp), one row per Hs, where f(Hs, Tp) = f(Hs, sp) 2 sp/Tp."""
        hs = hs[:, None]
        sp = self.site.steepness.from_normal(u2, hs)
        density = self.site.pdf(hs, sp) * 2 * sp / peak_period(hs, sp)
        return floats(np.log(np.maximum(density, _SMALLEST_DENSITY)))

    def last_inside(self, inside: float, outside: float, level: float) -> float:
        """The u1 at which the region ends, between one that is in it and one that is not."""
        for _ in range(_ZOOMS if inside != outside else 0):
            u1 = np.linspace(inside, outside, _ZOOM_SLICES)
            peak = self.log_density(self.heights(u1[:-1]), self.u2).max(axis=1)
            last = np.flatnonzero(peak > level).max(initial=0)
            inside, outside = u1[last], u1[last + 1]
        return inside

    def edges(self, hs: FloatArray, level: float) -> FloatArray:
        """The shortest and the longest Tp (two rows) at which the density is at the level."""
        excess = self.log_density(hs, self.u2) - level
        found = (excess > 0).any(axis=1)
        heights, excess = hs[found], excess[found]
        last, row = len(self.u2) - 1, np.arange(len(heights))[:, None]
        steep, gentle = last - (excess[:, ::-1] > 0).argmax(axis=1), (excess > 0).argmax(axis=1)
        inner = np.column_stack([steep, gentle])
        outer = np.clip(inner + np.array([1, -1]), 0, last)

        # Regula falsi. Where the region reaches the last node, the bracket is that node alone.
        u_in, f_in = self.u2[inner], excess[row, inner]
        u_out, f_out = self.u2[outer], np.minimum(excess[row, outer], 0)
        for _ in range(_EDGE_STEPS):
            u = u_in + (u_out - u_in) * f_in / (f_in - f_out)
            f = self.log_density(heights, u) - level
            u_in, f_in = np.where(f > 0, u, u_in), np.where(f > 0, f, f_in)
            u_out, f_out = np.where(f > 0, u_out, u), np.where(f > 0, f_out, f)
        u = u_in + (u_out - u_in) * f_in / (f_in - f_out)
        tp = peak_period(heights, self.site.steepness.from_normal(u.T, heights))
        # Heights that the region skips are bridged by straight edges.
        bridged = np.array([np.interp(hs, heights, side) for side in tp])
        bridged[:, found] = tp
        return bridged


def _level(u1: FloatArray, u2: FloatArray, log_density: FloatArray, p: float) -> float:
    """The ln f below which the probability is p. Each slice is two spokes, from its median."""
    weight = np.exp(-(u1**2) / 2) / math.sqrt(2 * math.pi) * np.gradient(u1)
    half = len(u2) // 2
    spokes = Spokes(u2[half:], np.tile(weight, 2), lambda u: ndtr(-u))
    rarity = -np.vstack([log_density[:, half:], log_density[:, half::-1]]).T
    return -float(spokes.level_exceeded(rarity[None], p, rarity.min(keepdims=True)[0])[0])
