"""The steep-tail family's quantile curves of sp given Hs."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import exprel, ndtr, ndtri

from searough.climate.fitting.quantile_regression import Histogram, regression_quantiles
from searough.climate.fitting.sample import HEIGHT_BINS, Sample
from searough.climate.steep_tail import SteepTail
from searough.climate.steepness_scale import SteepnessScale
from searough.numerics import BoolArray, FloatArray, floats, weighted_quantile

STEEPEST, LONGEST_TP = 0.1, 35.0

_BODY_SCORES = np.array([-1.6, -1.0, -0.5, 0.0, 0.5, 1.0, 1.6])
_TAIL_SCORES = np.array([2.2, 2.8, 3.4, 4.0])
_ROWS, _COLUMNS = 64, 512
_SCALE_RANGE = (-12.0, 5.0)
_SPACING = 0.35
_TOP_HOURS = 24.0
_FULL_HOURS = 20000.0
_CURVE_STIFFNESS = 10.0
_SPREAD_STIFFNESS = 30.0
_SPREAD_BEND = 30.0
_BEND_PRIOR = 0.3
_NARROWING = 0.6
_LEAST_SLOPE = 0.02


@dataclass(frozen=True)
class _Grid:
    histogram: Histogram
    log_hs: FloatArray
    design: FloatArray
    trust: FloatArray


def fit_steepness(sample: Sample) -> SteepTail:
    scale = _choose_scale(sample)
    grid = _bin(sample, scale)
    trusted = replace(grid.histogram, mass=grid.histogram.mass * grid.trust[:, None])
    body = regression_quantiles(
        trusted, grid.design, ndtr(_BODY_SCORES), _CURVE_STIFFNESS * _roughness(scale, 2)
    )
    body = _keep_apart(body)
    rough = grid.log_hs >= np.log(sample.hs_quantile(0.5))
    steep = _tail(grid, scale, body[:, -1], 1, rough, sample.step_hours)
    gentle = _tail(grid, scale, body[:, 0], -1, np.ones_like(rough), sample.step_hours)
    v = np.column_stack([gentle[:, ::-1], body, steep])
    sp = scale.from_scale(v, scale.floor(np.log(scale.heights))[:, None])
    return SteepTail(
        lowest_hs=scale.lowest_hs,
        highest_hs=scale.highest_hs,
        steepest=scale.steepest,
        longest_tp=scale.longest_tp,
        scores=tuple(np.concatenate([-_TAIL_SCORES[::-1], _BODY_SCORES, _TAIL_SCORES]).tolist()),
        quantiles=tuple(map(tuple, sp.tolist())),
    )


def _choose_scale(sample: Sample) -> SteepnessScale:
    share = min(sample.share_of(_TOP_HOURS, 8), 0.05)
    lowest, highest = sample.hs_quantile([max(share, 0.005), 1 - share]).tolist()
    count = max(3, 1 + round(np.log(highest / lowest) / _SPACING))
    return SteepnessScale(lowest, highest, count, STEEPEST, LONGEST_TP)


def _bin(sample: Sample, scale: SteepnessScale) -> _Grid:
    mass, moment = sample.height_totals
    log_hs = moment / np.where(mass > 0, mass, 1)
    floor, shift = scale.floor(log_hs), scale.calm_shift(log_hs)
    v = scale.to_scale(sample.sp, floor[sample.height_bin]) - shift[sample.height_bin]
    v = np.clip(v, *_SCALE_RANGE)
    start, step = float(v.min()), float(np.ptp(v)) / (_COLUMNS - 0.5)
    row = sample.height_bin // (HEIGHT_BINS // _ROWS)
    cell = row * _COLUMNS + ((v - start) / step).astype(np.intp)
    counts = np.bincount(cell, sample.weight, _ROWS * _COLUMNS).reshape(_ROWS, _COLUMNS)
    row_mass, row_moment = (each.reshape(_ROWS, -1).sum(axis=1) for each in (mass, moment))
    filled = row_mass > 0
    hours, centre = counts[filled] * sample.step_hours, row_moment[filled] / row_mass[filled]
    full = _FULL_HOURS * np.ptp(sample.log_hs) / _ROWS
    trust = 1 / (1 + hours.sum(axis=1) / full)
    return _Grid(Histogram(floats(hours), start, step), centre, scale.basis(centre), trust)


def _roughness(scale: SteepnessScale, order: int) -> FloatArray:
    controls = np.eye(scale.count)
    differences = np.diff(np.vstack([controls, controls[-1]]), order, axis=0)
    return floats(differences.T @ differences / scale.spacing ** (2 * order - 1))


def _keep_apart(body: FloatArray) -> FloatArray:
    middle = len(_BODY_SCORES) // 2
    gaps = np.maximum(np.diff(body), _LEAST_SLOPE * np.diff(_BODY_SCORES))
    for row in range(len(gaps) // 2, len(gaps)):
        gaps[row] = np.maximum(gaps[row], _NARROWING * gaps[row - 1])
    for row in range(len(gaps) // 2 - 1, -1, -1):
        gaps[row] = np.maximum(gaps[row], _NARROWING * gaps[row + 1])
    rise = np.cumsum(np.column_stack([np.zeros(len(gaps)), gaps]), axis=1)
    return floats(body[:, [middle]] + rise - rise[:, [middle]])


def _tail(
    grid: _Grid,
    scale: SteepnessScale,
    threshold: FloatArray,
    side: int,
    pooled: BoolArray,
    step_hours: float,
) -> FloatArray:
    excess = side * (grid.histogram.centres - (grid.design @ threshold)[:, None])
    beyond = grid.histogram.mass * (excess > 0)
    count, total = grid.trust * beyond.sum(axis=1), grid.trust * (beyond * excess).sum(axis=1)
    penalty = _SPREAD_STIFFNESS * _roughness(scale, 1) + _SPREAD_BEND * _roughness(scale, 2)
    log_mean = np.full(scale.count, np.log(total.sum() / count.sum()))
    information = (grid.design.T * count) @ grid.design + penalty
    for _ in range(12):
        score = grid.design.T @ (total * np.exp(-grid.design @ log_mean) - count)
        log_mean += np.clip(np.linalg.solve(information, score - penalty @ log_mean), -0.5, 0.5)
    mean = np.exp(log_mean)

    cells = (beyond > 0) & pooled[:, None]
    ratio, mass = (excess / (grid.design @ mean)[:, None])[cells], beyond[cells]
    hours = grid.histogram.mass[pooled].sum()
    start = _BODY_SCORES[-1]
    last = np.clip(-ndtri(2 * max(step_hours, 3) / hours), start + 0.5, _TAIL_SCORES[-1])
    u = np.linspace(start, last, 25)[1:]
    observed = weighted_quantile(ratio, mass, 1 - ndtr(-u) * hours / mass.sum())
    weight = np.sqrt(ndtr(-u))
    bends = np.linspace(-0.8, 0.6, 141)
    shapes = (u - start) * exprel(bends[:, None] * (u - start))
    sizes = shapes @ (weight * observed) / (shapes**2 @ weight)
    misfit = (sizes[:, None] * shapes - observed) ** 2 @ weight
    best = misfit.argmin()
    independent = mass.sum() / 12
    bend = bends[best] * independent / (independent + 30)
    shape = (u - start) * exprel(bend * (u - start))
    size = shape @ (weight * observed) / (shape**2 @ weight)
    reach = np.minimum(_TAIL_SCORES, last) - start
    growth = reach * exprel(bend * reach) + np.exp(bend * reach) * (_TAIL_SCORES - start - reach)
    return floats(threshold[:, None] + side * mean[:, None] * size * growth)
