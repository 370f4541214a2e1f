"""A value of z0 with the sea state that stands for it."""

from dataclasses import dataclass, replace
from math import nan

from searough.design.site_roughness import SiteRoughness
from searough.flags import Flag


@dataclass(frozen=True)
class Estimate:
    z0: float = nan
    hs: float = nan
    sp: float = nan
    u10: float = nan
    flags: tuple[Flag, ...] = ()
    # The probability of the states with no solution, where it was integrated.
    unsolved: float = nan

    @classmethod
    def at_state(cls, model: SiteRoughness, hs: float, sp: float) -> "Estimate":
        state = model(hs, sp)
        return cls(float(state.z0), float(hs), float(sp), float(state.u10), tuple(state.flags))

    def flagged(self, *more: Flag) -> "Estimate":
        return replace(self, flags=tuple(dict.fromkeys((*self.flags, *more))))
