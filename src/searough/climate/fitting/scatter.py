"""Fitting a scatter table, whose bins are far wider than the steep edge of the sea."""

from collections.abc import Callable

import numpy as np

from searough.climate.fitting.lognormal import fit_lognormal_weibull
from searough.climate.fitting.sample import Sample
from searough.climate.model import Conditional, Marginal
from searough.numerics import FloatArray, floats
from searough.records.record import Record
from searough.waves.steepness import steepness

_POINTS = 8
_ROUNDS = 24
# Keeps a bin that the model deems impossible from losing its count.
_LEAST_DENSITY = 1e-30

Fitter = Callable[[Sample], tuple[Marginal, Conditional]]


def spread_bins(table: Record, step_hours: float, fitter: Fitter) -> Sample:
    """Each bin's count, shared among points inside it as the fitted model says.

    An even share would fill the short-period corner of each bin with seas that never occur.
    So the model is fitted, the counts are shared by its density, and the two steps are repeated.
    """
    hs = _across(table.hs, table.hs_width)[:, :, None]
    tp = _across(table.tp, table.tp_width)[:, None, :]
    sp = steepness(hs, tp)

    def shared(density: FloatArray) -> Sample:
        share = np.maximum(density, _LEAST_DENSITY)
        share *= (table.weight / share.sum(axis=(1, 2)))[:, None, None]
        return Sample(np.broadcast_to(hs, sp.shape).ravel(), sp.ravel(), share.ravel(), step_hours)

    sample = shared(np.ones_like(sp))
    for _ in range(_ROUNDS):
        # A marginal that follows the points' own quantiles would pile each bin onto one of them.
        marginal, (_, conditional) = fit_lognormal_weibull(sample), fitter(sample)
        # |d sp/d Tp| = 2 sp/Tp turns the density of sp into that of Tp.
        sample = shared(marginal.pdf(hs) * conditional.pdf(sp, hs) * sp / tp)
    return sample


def _across(centre: FloatArray, width: FloatArray | None) -> FloatArray:
    """Points evenly across each bin, above 0."""
    half = 0.0 if width is None else width / 2
    low, high = np.maximum(centre - half, 0), centre + half
    return floats(low[:, None] + (high - low)[:, None] * (np.arange(_POINTS) + 0.5) / _POINTS)
