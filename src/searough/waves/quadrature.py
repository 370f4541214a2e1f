"""Quadrature over wave spectra whose limits and corners differ from one sea state to the next."""

from functools import cache
from typing import Any

import numpy as np

from searough.numerics import FloatArray, floats, gauss_panels

# The type of the arrays that run over the nodes.
Precision = np.dtype[Any]
SINGLE, DOUBLE = np.dtype(np.float32), np.dtype(np.float64)


@cache
def unit_rule(nodes: int, precision: Precision) -> tuple[FloatArray, FloatArray]:
    """Gauss-Legendre points and weights from 0 to 1."""
    position, weights = gauss_panels([0.0, 1.0], nodes)
    return position.astype(precision), weights.astype(precision)


class Frequencies:
    """Gauss nodes in ln w between each state's own limits, on panels that end at `splits`.

    Arrays run over (node, panel). Panels of no width are left out, which halves the work.
    """

    def __init__(
        self,
        low: FloatArray,
        high: FloatArray,
        splits: list[FloatArray | float],
        nodes: int,
        precision: Precision,
    ) -> None:
        rows = np.empty((len(splits) + 2, low.size))
        for row, edge in zip(rows, (low, *splits, high), strict=True):
            np.minimum(np.maximum(edge, low), high, out=row)
        edges = np.sort(np.ascontiguousarray(rows.T)).ravel()
        wide = edges[1:] > edges[:-1]
        wide[len(rows) - 1 :: len(rows)] = False  # from one state's last edge to the next's first
        first = np.flatnonzero(wide)
        self._state, self._count = first // len(rows), low.size

        start = np.log(edges[first])
        self._widths = np.log(edges[first + 1]) - start
        position, self._weights = unit_rule(nodes, precision)
        self.log_w = start.astype(precision) + position[:, None] * self._widths.astype(precision)
        self.w = np.exp(self.log_w)

    def per_panel(self, values: FloatArray) -> FloatArray:
        """One value per state, repeated for each of its panels."""
        return values.astype(self.w.dtype)[self._state]

    def integrate(self, values: FloatArray) -> FloatArray:
        """The integral of `values` dw, for each state."""
        panels = self._weights @ (values * self.w) * self._widths
        return floats(np.bincount(self._state, panels, self._count))
