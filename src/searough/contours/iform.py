"""The inverse first-order reliability method (Winterstein et al. 1993)."""

from scipy.special import ndtri

from searough.climate.site import Site
from searough.contours.region import NormalCircle


def iform(site: Site, probability: float, points: int) -> NormalCircle:
    """beta = -Phi^-1(p): each half-plane that touches the circle holds p."""
    return NormalCircle(site, -float(ndtri(probability)))
