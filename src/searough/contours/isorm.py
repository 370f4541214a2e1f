"""The inverse second-order reliability method (Chai & Leira 2018)."""

import math

from searough.climate.site import Site
from searough.contours.region import NormalCircle


def isorm(site: Site, probability: float, points: int) -> NormalCircle:
    """beta = sqrt(-2 ln p): the whole outside of the circle holds p."""
    return NormalCircle(site, math.sqrt(-2 * math.log(probability)))
