"""Quadrature over wave spectra whose limits and corners differ from one sea state to the next."""

from functools import cache

import numpy as np

from searough.numerics import FloatArray, floats, gauss_panels


@cache
def unit_rule(nodes: int) -> tuple[FloatArray, FloatArray]:
    """Gauss-Legendre points and weights from 0 to 1."""
    return gauss_panels([0.0, 1.0], nodes)


class Frequencies:
    """Gauss nodes in ln w between each state's own limits, on panels that end at `splits`.

    Arrays run over (node, panel). Panels of no width are left out, which halves the work;
    `state` says whose each panel is.
    """

    def __init__(
        self, low: FloatArray, high: FloatArray, splits: list[FloatArray | float], nodes: int
    ) -> None:
        rows = np.empty((len(splits) + 2, low.size))
        for row, edge in zip(rows, (low, *splits, high), strict=True):
            np.minimum(np.maximum(edge, low), high, out=row)
        edges = np.sort(np.ascontiguousarray(rows.T)).ravel()
        wide = edges[1:] > edges[:-1]
        wide[len(rows) - 1 :: len(rows)] = False  # from one state's last edge to the next's first
        first = np.flatnonzero(wide)
        self.state, self._count = first // len(rows), low.size

        start = np.log(edges[first])
        self._widths = np.log(edges[first + 1]) - start
        position, self._weights = unit_rule(nodes)
        self.log_w = start + position[:, None] * self._widths
        self.w = np.exp(self.log_w)

    def integrate(self, values: FloatArray) -> FloatArray:
        """The integral of `values` dw, for each state."""
        panels = self._weights @ (values * self.w) * self._widths
        return floats(np.bincount(self.state, panels, self._count))
