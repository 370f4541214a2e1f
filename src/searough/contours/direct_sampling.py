"""The direct-sampling contour (Huseby et al. 2013), by quadrature in place of sampling."""

import math

import numpy as np
from scipy.special import ndtri

from searough.climate.site import Site
from searough.contours.region import PeriodPolygon
from searough.contours.spokes import Spokes
from searough.numerics import FloatArray, floats
from searough.waves.steepness import peak_period

_RAYS = 180
_NEGLIGIBLE = 1e-4
# A multiple of 4: the lines along the two axes are what keeps Hs and Tp above 0.
_FIRST_DIRECTIONS = 32
_REFINEMENTS, _MOST_PARTS = 5, 4
# How far a corner may stand out from the smooth curve, as a part of its Tp. z0 goes as Tp^-9.
_TOLERANCE = 3e-4


def direct_sampling(site: Site, probability: float, points: int) -> PeriodPolygon:
    """The intersection, over all a, of Hs cos a + Tp sin a <= C(a), where C is exceeded with p."""
    states = _States(site, probability)
    angle = 2 * np.pi * np.arange(_FIRST_DIRECTIONS) / _FIRST_DIRECTIONS
    offset = states.offsets(angle)
    for _ in range(_REFINEMENTS):
        more = _missing_directions(angle, offset)
        if not more.size:
            break
        order = np.argsort(np.r_[angle, more])
        angle, offset = np.r_[angle, more][order], np.r_[offset, states.offsets(more)][order]
    start, length = _edges(angle, offset)
    # Clockwise, so that the short periods come first.
    corners = start[length > 1e-9][::-1]
    # Rounding must not take a corner that is all but on an axis across it.
    corners = np.maximum(corners, states.least)
    corners = np.roll(corners, -int(corners[:, 0].argmax()), axis=0)
    resample = _subdivided if len(corners) <= points else _thinned
    hs, tp = (resample(corners, points) * states.scale).T
    return PeriodPolygon(hs, tp)


class _States:
    """(Hs, Tp) on rays from the origin of the normal plane, in units of `scale`.

    The contour is the same in any units; these make it about as wide as it is tall.
    """

    def __init__(self, site: Site, p: float) -> None:
        beta, far = -float(ndtri(p)), math.sqrt(-2 * math.log(_NEGLIGIBLE * p))
        # Nodes are closest around beta, where the lines cross the rays that matter most.
        near, beyond = max(beta - 0.6, 0.1), math.sqrt(-2 * math.log(0.03 * p))
        inner, outer = np.linspace(0, near, 4)[:-1], np.linspace(beyond, far, 4)[1:]
        radius = np.r_[inner, np.linspace(near, beyond, 20), outer]
        turn = 2 * np.pi * np.arange(_RAYS) / _RAYS
        hs, sp = site.from_normal(np.outer(radius, np.cos(turn)), np.outer(radius, np.sin(turn)))
        states = np.stack([hs, peak_period(hs, sp)])

        self.scale: FloatArray = np.ptp(states[:, np.searchsorted(radius, beta)], axis=1)
        self._states = states / self.scale[:, None, None]
        self.least: FloatArray = self._states.min(axis=(1, 2))
        self._p = p
        self._rays = Spokes(radius, np.full(_RAYS, 1 / _RAYS), lambda r: np.exp(-(r**2) / 2))
        self._ring = slice(len(inner), int(np.searchsorted(radius, beta + 0.2)) + 1)
        ring_mass = float(np.ptp(self._rays.tail(radius[self._ring])))
        self._rays_that_hold_p = math.ceil(_RAYS * p / ring_mass)

    def offsets(self, angle: FloatArray) -> FloatArray:
        """C for each direction."""
        values = np.tensordot(np.column_stack([np.cos(angle), np.sin(angle)]), self._states, 1)
        # A level that enough rays pass all across the ring is exceeded with more than p.
        floor = np.sort(values[:, self._ring].min(axis=1), axis=1)[:, -self._rays_that_hold_p]
        return self._rays.level_exceeded(values, self._p, floor)


def _edges(angle: FloatArray, offset: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Where each line enters the intersection, going anticlockwise, and its length there."""
    cos, sin = np.cos(angle), np.sin(angle)
    cross, dot = np.outer(cos, sin) - np.outer(sin, cos), np.outer(cos, cos) + np.outer(sin, sin)
    with np.errstate(divide="ignore", invalid="ignore"):
        meeting = (offset - offset[:, None] * dot) / cross
    first = np.where(cross < -1e-9, meeting, -np.inf).max(axis=1)
    last = np.where(cross > 1e-9, meeting, np.inf).min(axis=1)
    start = np.column_stack([offset * cos - first * sin, offset * sin + first * cos])
    return start, np.maximum(last - first, 0)


def _missing_directions(angle: FloatArray, offset: FloatArray) -> FloatArray:
    """Directions that may cut a corner off: mostly on the steep side, which is almost flat."""
    start, length = _edges(angle, offset)
    middle_tp = start[:, 1] + np.cos(angle) * length / 2
    relative = length / np.where(length > 0, middle_tp, 1)
    gap = np.diff(angle, append=2 * np.pi)
    # On a circle, a corner stands out by an eighth of the edge times the angle turned.
    excess = gap * np.maximum(relative, np.roll(relative, -1)) / 8
    parts = np.clip(np.ceil(np.sqrt(excess / _TOLERANCE)), 1, _MOST_PARTS)
    fraction = np.arange(1, _MOST_PARTS) / parts[:, None]
    return floats((angle[:, None] + gap[:, None] * fraction)[fraction < 1])


def _subdivided(corners: FloatArray, points: int) -> FloatArray:
    """The same polygon, with the spare points shared among its edges by length."""
    step = np.roll(corners, -1, axis=0) - corners
    along = np.r_[0, np.cumsum(np.hypot(*step.T))]
    spare = np.rint((points - len(corners)) * along / along[-1]).astype(int)
    first = spare + np.arange(len(along))
    place = np.interp(np.arange(points), first, np.arange(len(along)))
    edge = place.astype(int)
    return floats(corners[edge] + (place - edge)[:, None] * step[edge])


def _thinned(corners: FloatArray, points: int) -> FloatArray:
    """Drop the corners that enclose the least area, relative to their Tp; never the first."""
    while len(corners) > points:
        back, on = (np.roll(corners, shift, axis=0) - corners for shift in (1, -1))
        area = np.abs(back[:, 0] * on[:, 1] - back[:, 1] * on[:, 0]) / corners[:, 1]
        corners = np.delete(corners, 1 + area[1:].argmin(), axis=0)
    return corners
