"""Quadrature along straight spokes in the standard normal plane, for the polygon contours."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from searough.numerics import FloatArray, floats

_BISECTIONS = 16


@dataclass(frozen=True)
class Spokes:
    """Lines that each carry a `share` of the probability, with nodes at the same `distance`s.

    `tail` gives the part of a spoke's share that lies beyond a distance.
    """

    distance: FloatArray
    share: FloatArray
    tail: Callable[[FloatArray], FloatArray]

    def level_exceeded(self, values: FloatArray, p: float, floor: FloatArray) -> FloatArray:
        """For each field of `values[field, node, spoke]`, the level that it exceeds with p.

        A field is linear between nodes. `floor` must not be above the answer; the nearer it is,
        the fewer segments there are to look at.
        """
        above = values > floor[:, None, None]
        field, node, spoke = np.unravel_index(
            np.flatnonzero(above[:, :-1] | above[:, 1:]), above[:, 1:].shape
        )
        inner, outer = values[field, node, spoke], values[field, node + 1, spoke]
        rising = outer > inner
        start, end = self.distance[node + ~rising], self.distance[node + rising]
        low, high = np.minimum(inner, outer), np.maximum(inner, outer)
        segments = np.stack([low, high, start, end, self.tail(end), self.share[spoke]])

        lower, upper = floor.copy(), values.max(axis=(1, 2))
        settled = np.zeros(len(values))
        for _ in range(_BISECTIONS):
            low, high, start, end, end_tail, share = segments
            middle = (lower + upper) / 2
            part = np.clip((middle[field] - low) / np.maximum(high - low, 1e-200), 0, 1)
            mass = share * np.abs(self.tail(start + part * (end - start)) - end_tail)
            too_low = settled + np.bincount(field, mass, len(values)) > p
            lower, upper = np.where(too_low, middle, lower), np.where(too_low, upper, middle)
            wholly_above = low > upper[field]
            settled += np.bincount(field, mass * wholly_above, len(values))
            undecided = np.flatnonzero(~wholly_above & (high > lower[field]))
            segments, field = segments.take(undecided, axis=1), field[undecided]
        return floats((lower + upper) / 2)
