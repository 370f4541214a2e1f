"""The steep-tail family's marginal of Hs."""

import numpy as np
from scipy.special import ndtr, ndtri

from searough.climate.fitting.sample import Sample
from searough.climate.spline_weibull import SplineWeibull, tail_growth
from searough.constants import HOURS_PER_YEAR
from searough.numerics import FloatArray

_SCORE_STEP = 0.5
_LOWEST_SCORE = -3.0
_CALM_HOURS, _CALM_STATES = 24.0, 10.0
# The tail holds the top 26 hours of a year, two or three storms, if the record is long enough.
_TAIL_SHARE = 0.003
_TAIL_HOURS, _TAIL_STATES = 240.0, 40.0
_WIDEST_TAIL = 0.15
# The exponent needs a longer lever than the tail gives.
_EXPONENT_SHARE = 0.05
# From a Rayleigh tail to an exponential one.
_EXPONENTS = np.linspace(0.5, 1.0, 51)
# The fit stops this many states short of the largest, so that one spike cannot steer it.
_TOP_STATES = 2.0
# The least d ln Hs/du, which matters only where many heights are tied.
_LEAST_SLOPE = 0.02


def fit_heights(sample: Sample) -> SplineWeibull:
    """The record's own quantiles up to a storm threshold, and a Weibull-type tail above it."""
    share = min(max(_TAIL_SHARE, sample.share_of(_TAIL_HOURS, _TAIL_STATES)), _WIDEST_TAIL)
    calm_share = min(sample.share_of(_CALM_HOURS, _CALM_STATES), _WIDEST_TAIL)
    low, high = max(_LOWEST_SCORE, float(ndtri(calm_share))), float(-ndtri(share))
    scores = np.linspace(low, high, 1 + round((high - low) / _SCORE_STEP))
    least = _LEAST_SLOPE * scores
    log_hs = np.log(sample.hs_quantile(ndtr(scores)))
    log_hs = least + np.minimum.accumulate((log_hs - least)[::-1])[::-1]
    threshold = np.exp(log_hs[-1])

    exponent = _tail_exponent(sample, max(_EXPONENT_SHARE, 2 * share))
    t, hs, weight = _upper_quantiles(sample, share)
    scale = weight @ (hs - threshold) / (weight @ tail_growth(t, t[0], exponent))
    # Instruments censor the calms, so their power comes from the whole lower half.
    calm_power = np.log(0.5 / ndtr(low)) / (np.interp(0, scores, log_hs) - log_hs[0])
    return SplineWeibull(
        scores=tuple(scores.tolist()),
        quantiles=tuple(np.exp(log_hs).tolist()),
        calm_power=float(calm_power),
        tail_scale=float(max(scale, _LEAST_SLOPE * threshold)),
        tail_exponent=exponent,
    )


def _upper_quantiles(sample: Sample, share: float) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Even steps of t = -ln(1 - F) through the top `share`, with Hs and a weight at each.

    The weight is the inverse of the quantile's standard error. A likelihood would square it,
    and follow the common storms where a few cyclones decide the tail.
    """
    t = np.linspace(-np.log(share), np.log(sample.states / _TOP_STATES), 200)
    return t, sample.hs_quantile(-np.expm1(-t)), np.exp(-t / 2)


def _tail_exponent(sample: Sample, share: float) -> float:
    t, hs, weight = _upper_quantiles(sample, share)
    growth = tail_growth(t, t[0], _EXPONENTS[:, None])
    growth -= np.average(growth, axis=1, weights=weight)[:, None]
    explained = (growth @ (weight * hs)) ** 2 / (growth**2 @ weight)
    # A few storms cannot show that the tail bends: the exponential counts as one year of data.
    years = sample.hours / HOURS_PER_YEAR
    return float((years * _EXPONENTS[explained.argmax()] + 1) / (years + 1))
