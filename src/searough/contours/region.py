"""The region of sea states that a contour encloses."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from searough.climate.site import Site
from searough.numerics import BoolArray, FloatArray, floats
from searough.waves.steepness import peak_period, steepness


class Region(ABC):
    @abstractmethod
    def trace(self, turn: ArrayLike) -> tuple[FloatArray, FloatArray]:
        """(Hs, sp) on the boundary, which is travelled once as `turn` grows by 1."""

    @abstractmethod
    def contains(self, hs: ArrayLike, sp: ArrayLike) -> BoolArray: ...


@dataclass(frozen=True)
class NormalCircle(Region):
    """The image of a circle of radius `beta` in the site's standard normal plane."""

    site: Site
    beta: float

    def trace(self, turn: ArrayLike) -> tuple[FloatArray, FloatArray]:
        angle = 2 * np.pi * floats(turn)
        return self.site.from_normal(self.beta * np.cos(angle), self.beta * np.sin(angle))

    def contains(self, hs: ArrayLike, sp: ArrayLike) -> BoolArray:
        return np.hypot(*self.site.to_normal(hs, sp)) <= self.beta


@dataclass(frozen=True)
class PeriodPolygon(Region):
    """A polygon with straight edges in the Hs-Tp plane. Each edge takes an equal part of a turn."""

    hs: FloatArray
    tp: FloatArray

    def trace(self, turn: ArrayLike) -> tuple[FloatArray, FloatArray]:
        corners = np.arange(len(self.hs)) / len(self.hs)
        hs, tp = (floats(np.interp(floats(turn), corners, v, period=1)) for v in (self.hs, self.tp))
        return hs, steepness(hs, tp)

    def contains(self, hs: ArrayLike, sp: ArrayLike) -> BoolArray:
        import shapely

        polygon = shapely.Polygon(np.column_stack([self.hs, self.tp]))
        return np.asarray(shapely.intersects_xy(polygon, floats(hs), peak_period(hs, sp)))
