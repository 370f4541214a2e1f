"""The steep side at a swell site, where wind seas are too rare to reach the body's curves.

The excess over the body is then the gap from swell to wind sea, and not the thinning of wind
seas towards breaking. A tail scaled by that gap invents steep seas, so it must start further out.
"""

import numpy as np
from scipy.special import ndtr

from searough.climate.fitting.grid import Grid
from searough.climate.fitting.quantile_regression import regression_quantiles
from searough.climate.fitting.tails import tail_offsets
from searough.numerics import BoolArray, FloatArray, floats

# Mean excess of ln sp over the body. Simulated wind seas give 0.05 to 0.11, and the usual tail
# starts to err high near 0.18. A ramp, so that refits do not jump from one form to the other.
_MIXED_EXCESS = (0.16, 0.20)
# The curves are regression quantiles out to this score, where the tail then starts.
_EDGE_SCORE = 2.8
# In hours of data.
_STIFFNESS = 0.5
_LEAST_SLOPE = 0.15


def swell_weight(grid: Grid, threshold: FloatArray, rough: BoolArray) -> float:
    """From 0 to 1: how clearly the `rough` rows hold a second sea beyond the `threshold` curve."""
    curve = (grid.design @ threshold)[rough, None]
    beyond = grid.hours.mass[rough] * (grid.hours.centres > curve)
    if not beyond.any():
        return 0.0
    floor = grid.scale.floor(grid.log_hs[rough])[:, None]
    ratio = grid.scale.from_scale(grid.hours.centres, floor) / grid.scale.from_scale(curve, floor)
    return float(np.interp(np.average(np.log(ratio), weights=beyond), _MIXED_EXCESS, (0, 1)))


def with_wind_sea_edge(
    v: FloatArray, scores: FloatArray, start: float, grid: Grid, rough: BoolArray
) -> FloatArray:
    """The control values `v`, fitted again past the score `start` so as to follow the wind seas.

    Swell steepens with Hs and wind seas do not. So where data thin out these curves run level,
    not parallel to the median, and they hold the inner curves under them.
    """
    inner = scores <= _EDGE_SCORE
    penalty = _STIFFNESS * (grid.roughness(1) + grid.roughness(2))
    levels = ndtr(scores[inner & (scores > start)])
    edge = regression_quantiles(grid.trusted_hours, grid.design, levels, penalty)
    least = _LEAST_SLOPE * scores[inner]
    curves = np.column_stack([v[:, scores <= start], edge]) - least
    curves = least + np.minimum.accumulate(curves[:, ::-1], axis=1)[:, ::-1]
    tail = tail_offsets(grid, curves[:, -1], _EDGE_SCORE, scores[~inner], rough)
    return floats(np.column_stack([curves, curves[:, -1:] + tail]))
