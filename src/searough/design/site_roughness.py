"""A backend joined to a site, so that z0 is a function of Hs and sp alone."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from searough.climate.site import Site
from searough.climate.wind_relation import NORTH_SEA_WIND
from searough.roughness.backend import Backend
from searough.roughness.result import Roughness
from searough.waves.steepness import peak_period
from searough.wind.limits import require_speed


@dataclass(frozen=True)
class SiteRoughness:
    site: Site
    backend: Backend
    u10: float | None = None
    depth: float | None = None

    def __post_init__(self) -> None:
        if self.u10 is not None:
            require_speed("u10", self.u10)

    def __call__(self, hs: ArrayLike, sp: ArrayLike) -> Roughness:
        wind: ArrayLike | None = self.u10
        if wind is None and self.backend.needs_wind:
            wind = (self.site.wind or NORTH_SEA_WIND)(hs, sp)
        return self.backend(hs, peak_period(hs, sp), wind, self.depth)

    @property
    def wind_source(self) -> str | None:
        """Where the backend's wind comes from, in words; None if it needs none."""
        if not self.backend.needs_wind:
            return None
        if self.u10 is not None:
            return f"Wind: U10 = {self.u10:g} m/s as given, for every sea state."
        if self.site.wind is not None:
            return f"Wind: from the site's wind relation, {self.site.wind.equation}."
        return (
            f"Wind: the site has no wind relation, so {NORTH_SEA_WIND.equation} stands in. It is "
            "good to about 20 % in the northern North Sea, and untested elsewhere."
        )

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of any result must be told."""
        return (*self.site.notes, *([self.wind_source] if self.wind_source else []))
