"""A smooth increasing curve through given points, whose inverse has a closed form."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from searough.errors import InputError
from searough.numerics import FloatArray, floats


def require_increasing(name: str, values: ArrayLike) -> None:
    values = floats(values)
    if values.size < 2 or not (np.isfinite(values).all() and (np.diff(values) > 0).all()):
        raise InputError(f"{name} must hold two or more numbers, each above the one before.")


def knot_slopes(x: FloatArray, y: FloatArray) -> FloatArray:
    """At each point, the harmonic mean of the chords on its two sides (last axis of `y`)."""
    chords = np.diff(y) / np.diff(x)
    padded = np.concatenate([chords[..., :1], chords, chords[..., -1:]], axis=-1)
    return floats(2 / (1 / padded[..., :-1] + 1 / padded[..., 1:]))


@dataclass(frozen=True)
class MonotoneSpline:
    """Rational quadratic pieces through (x, y) with these slopes, and straight lines outside.

    With t the place in a piece, c its chord and d0, d1 its end slopes, the share of its rise is
    (c t^2 + d0 t (1 - t))/(c + (d0 + d1 - 2 c) t (1 - t)). This increases for any positive slopes.
    Leading axes of `y` and `slopes` hold separate curves, and broadcast with the arguments.
    """

    x: FloatArray
    y: FloatArray
    slopes: FloatArray

    def __call__(self, x: FloatArray) -> FloatArray:
        piece, inside = self._piece_at(x), np.clip(x, self.x[0], self.x[-1])
        t = (inside - piece.x) / piece.width
        share = (piece.chord * t**2 + piece.d0 * t * (1 - t)) / piece.denominator(t)
        beyond = (x - inside) * np.where(x < inside, piece.d0, piece.d1)
        return piece.y + piece.rise * share + beyond

    def slope(self, x: FloatArray) -> FloatArray:
        piece = self._piece_at(x)
        t = np.clip((x - piece.x) / piece.width, 0, 1)
        mix = piece.d0 * (1 - t) ** 2 + 2 * piece.chord * t * (1 - t) + piece.d1 * t**2
        return mix * (piece.chord / piece.denominator(t)) ** 2

    def inverse(self, y: FloatArray) -> FloatArray:
        piece = self._piece(np.sum(y[..., None] >= self.y[..., 1:-1], axis=-1))
        inside = np.clip(y, self.y[..., 0], self.y[..., -1])
        share = np.clip((inside - piece.y) / piece.rise, 0, 1)
        # The root of the quadratic in t/(1 - t), in a form that is exact at both ends.
        half = (piece.d0 * (1 - share) - piece.d1 * share) / (2 * piece.chord)
        odds_against = half + np.sqrt(half**2 + share * (1 - share))
        t = share / (share + odds_against)
        return floats(
            piece.x + piece.width * t + (y - inside) / np.where(y < inside, piece.d0, piece.d1)
        )

    def _piece_at(self, x: FloatArray) -> "_Piece":
        return self._piece(np.searchsorted(self.x[1:-1], x, side="right"))

    def _piece(self, index: ArrayLike) -> "_Piece":
        index = np.asarray(index)
        first = np.arange(0, self.y.size, self.x.size).reshape(self.y.shape[:-1]) + index
        y, slopes = self.y.ravel(), self.slopes.ravel()
        width, rise = np.diff(self.x)[index], y[first + 1] - y[first]
        return _Piece(
            self.x[index], y[first], width, rise, rise / width, slopes[first], slopes[first + 1]
        )


@dataclass(frozen=True)
class _Piece:
    x: FloatArray
    y: FloatArray
    width: FloatArray
    rise: FloatArray
    chord: FloatArray
    d0: FloatArray
    d1: FloatArray

    def denominator(self, t: FloatArray) -> FloatArray:
        return self.chord + (self.d0 + self.d1 - 2 * self.chord) * t * (1 - t)
