"""The weighted sea states that a fit works on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from searough.numerics import FloatArray, floats

# Steps of about 0.1 % in Hs, finer than any record resolves its storms.
HEIGHT_BINS = 4096


@dataclass(frozen=True)
class Sample:
    """Hs (m), sp and a positive weight for each state. A weight of 1 is `step_hours` long."""

    hs: FloatArray
    sp: FloatArray
    weight: FloatArray
    step_hours: float

    @property
    def hours(self) -> float:
        return self.states * self.step_hours

    @cached_property
    def states(self) -> float:
        return float(self.weight.sum())

    @cached_property
    def log_hs(self) -> FloatArray:
        return np.log(self.hs)

    @cached_property
    def height_bin(self) -> NDArray[np.intp]:
        """Each state's place among HEIGHT_BINS equal steps of ln Hs. Binning saves a sort."""
        low, high = self.log_hs.min(), self.log_hs.max()
        place: FloatArray = (self.log_hs - low) * ((HEIGHT_BINS - 0.5) / (high - low))
        return place.astype(np.intp)

    @cached_property
    def height_totals(self) -> tuple[FloatArray, FloatArray]:
        """For each height bin, the sums of weight and of weight times ln Hs."""
        return (
            floats(np.bincount(self.height_bin, self.weight)),
            floats(np.bincount(self.height_bin, self.weight * self.log_hs)),
        )

    def hs_quantile(self, probability: ArrayLike) -> FloatArray:
        """Quantiles of Hs (m). Tied values count as one, so a rounded Hs gives no flat steps."""
        mass, moment = self.height_totals
        mass, moment = mass[mass > 0], moment[mass > 0]
        position = (np.cumsum(mass) - mass / 2) / self.states
        return floats(np.interp(floats(probability), position, np.exp(moment / mass)))

    def share_of(self, hours: float, states: float) -> float:
        """The least part of the sample that holds both this much time and this many states."""
        return max(hours / self.step_hours, states) / self.states
