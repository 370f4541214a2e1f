"""The steep-tail family's marginal of Hs."""

import numpy as np
from scipy.special import ndtr, ndtri

from searough.climate.fitting.sample import Sample
from searough.climate.spline_weibull import SplineWeibull, tail_growth
from searough.numerics import FloatArray

# The tail holds the top 26 hours of a year, two or three storms, if the record is long enough.
_TAIL_SHARE = 0.003
_TAIL_HOURS, _TAIL_STATES = 240.0, 40.0
_WIDEST_TAIL = 0.15
# The exponent needs a longer lever than the tail gives.
_EXPONENT_SHARE = 0.1
_EXPONENTS = np.linspace(0.25, 1.0, 76)
_SCORE_STEP = 0.5
_LOWEST_SCORE = -3.0
# The least d ln Hs/du, which matters only where many heights are tied.
_LEAST_SLOPE = 0.02


def fit_heights(sample: Sample) -> SplineWeibull:
    """The record's own quantiles up to a storm threshold, and a Weibull-type tail above it."""
    share = min(max(_TAIL_SHARE, sample.share_of(_TAIL_HOURS, _TAIL_STATES)), _WIDEST_TAIL)
    low = max(_LOWEST_SCORE, float(ndtri(min(sample.share_of(24, 10), _WIDEST_TAIL))))
    high = float(-ndtri(share))
    scores = np.linspace(low, high, 1 + round((high - low) / _SCORE_STEP))
    log_hs = np.log(sample.hs_quantile(ndtr(scores)))
    least = _LEAST_SLOPE * scores
    quantiles = np.exp(least + np.minimum.accumulate((log_hs - least)[::-1])[::-1])

    start, exponent = float(-np.log(share)), _tail_exponent(sample, share)
    t = _tail_levels(sample, share)
    weight = np.exp(-t)
    excess = weight @ (sample.hs_quantile(-np.expm1(-t)) - quantiles[-1])
    scale = excess / (weight @ tail_growth(t, start, exponent))
    return SplineWeibull(
        scores=tuple(scores.tolist()),
        quantiles=tuple(quantiles.tolist()),
        tail_scale=float(max(scale, _LEAST_SLOPE * quantiles[-1])),
        tail_exponent=exponent,
    )


def _tail_levels(sample: Sample, share: float) -> FloatArray:
    """Even steps of t = -ln(1 - F), from the top `share` of the sample to its largest state."""
    return np.linspace(-np.log(share), np.log(sample.states), 200)


def _tail_exponent(sample: Sample, tail_share: float) -> float:
    """The exponent that best fits the upper quantiles, at most 1: an exponential tail."""
    t = _tail_levels(sample, max(_EXPONENT_SHARE, 2 * tail_share))
    hs, weight = sample.hs_quantile(-np.expm1(-t)), np.exp(-t / 2)
    growth = tail_growth(t, t[0], _EXPONENTS[:, None])
    growth -= np.average(growth, axis=1, weights=weight)[:, None]
    explained = (growth @ (weight * hs)) ** 2 / (growth**2 @ weight)
    return round(float(_EXPONENTS[explained.argmax()]), 2)
