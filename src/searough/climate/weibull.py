"""Marginals of Hs with a Weibull upper tail."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr, ndtri_exp

from searough.climate.model import Marginal
from searough.errors import InputError, require_non_negative, require_positive
from searough.numerics import FloatArray, floats

# Printed parameters are rounded, so the two branches of a published model miss by about 1e-4.
_LARGEST_STEP_AT_JOIN = 5e-3


@dataclass(frozen=True)
class Weibull(Marginal):
    """F = 1 - exp(-((Hs - location)/scale)^shape), with Hs, location and scale in m."""

    form: ClassVar[str] = "weibull"

    scale: float
    shape: float
    location: float = 0.0

    def __post_init__(self) -> None:
        require_positive("scale", self.scale)
        require_positive("shape", self.shape)
        require_non_negative("location", self.location)

    def _reduced(self, hs: ArrayLike) -> FloatArray:
        return floats(np.maximum(floats(hs) - self.location, 0) / self.scale)

    def to_normal(self, hs: ArrayLike) -> FloatArray:
        return floats(-ndtri_exp(-(self._reduced(hs) ** self.shape)))

    def from_normal(self, u: ArrayLike) -> FloatArray:
        return floats(self.location + self.scale * (-log_ndtr(-floats(u))) ** (1 / self.shape))

    def pdf(self, hs: ArrayLike) -> FloatArray:
        x = self._reduced(hs)
        with np.errstate(all="ignore"):
            density = self.shape / self.scale * x ** (self.shape - 1) * np.exp(-(x**self.shape))
        return np.where(x == 0, 0.0, density)


@dataclass(frozen=True)
class LognormalWeibull(Marginal):
    """ln Hs is normal up to Hs = `join` (m), and Hs is Weibull above (Haver & Nyhus 1986)."""

    form: ClassVar[str] = "lognormal-weibull"

    log_mean: float
    log_variance: float
    join: float
    scale: float
    shape: float

    def __post_init__(self) -> None:
        require_positive("log_variance", self.log_variance)
        require_positive("join", self.join)
        below, above = ndtr(self._body_normal(self.join)), ndtr(self._tail.to_normal(self.join))
        if not abs(above - below) <= _LARGEST_STEP_AT_JOIN:
            raise InputError(
                f"the lognormal and Weibull parts do not meet at join = {self.join:g} m (CDF "
                f"{below:.3f} and {above:.3f}). Is log_variance a standard deviation?"
            )

    @property
    def _tail(self) -> Weibull:
        return Weibull(self.scale, self.shape)

    def _body_normal(self, hs: ArrayLike) -> FloatArray:
        with np.errstate(divide="ignore"):
            log_hs = np.log(np.maximum(floats(hs), 0))
        return floats((log_hs - self.log_mean) / np.sqrt(self.log_variance))

    def to_normal(self, hs: ArrayLike) -> FloatArray:
        # The maximum here and in from_normal keeps both maps monotone across the small step.
        tail = np.maximum(self._tail.to_normal(hs), self._body_normal(self.join))
        return np.where(floats(hs) <= self.join, self._body_normal(hs), tail)

    def from_normal(self, u: ArrayLike) -> FloatArray:
        body = np.exp(self.log_mean + np.sqrt(self.log_variance) * floats(u))
        return np.where(body <= self.join, body, np.maximum(self._tail.from_normal(u), self.join))

    def pdf(self, hs: ArrayLike) -> FloatArray:
        hs = floats(hs)
        with np.errstate(all="ignore"):
            spread = hs * np.sqrt(2 * np.pi * self.log_variance)
            body = np.exp(-(self._body_normal(hs) ** 2) / 2) / spread
        return np.where((hs > 0) & (hs <= self.join), body, self._tail.pdf(hs))
