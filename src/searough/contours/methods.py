"""The contour methods, by name."""

from collections.abc import Callable

from searough.climate.site import Site
from searough.contours.direct_sampling import direct_sampling
from searough.contours.highest_density import highest_density
from searough.contours.iform import iform
from searough.contours.isorm import isorm
from searough.contours.region import Region
from searough.errors import require_choice

# Each takes the site, the exceedance probability per state, and the number of corners to give
# a region that is a polygon.
METHODS: dict[str, Callable[[Site, float, int], Region]] = {
    "iform": iform,
    "isorm": isorm,
    "direct-sampling": direct_sampling,
    "highest-density": highest_density,
}


def contour_region(site: Site, return_period: float, method: str, points: int) -> Region:
    build = METHODS[require_choice("contour method", method, METHODS)]
    return build(site, site.exceedance_probability(return_period), points)
