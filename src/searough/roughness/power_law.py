"""Roughness as a power of the wave steepness: z0 = c Hs (Hs/Lp)^d."""

from dataclasses import dataclass
from typing import ClassVar

from searough.errors import require_positive
from searough.flags import Flag
from searough.roughness.backend import Backend, SeaStates, Solution
from searough.roughness.friction import smooth_z0, solve_profile

LOW_STEEPNESS = Flag("low-steepness", "sp is below 0.02, under the range of the steepness law.")


@dataclass(frozen=True)
class PowerLaw(Backend):
    """z0 = c Hs (Hs/Lp)^d in m. In deep water Hs/Lp is sp.

    With `smooth`, the smooth-flow term 0.11 nu/u* is added, and the law then needs wind.
    """

    finite_depth: ClassVar[bool] = True

    c: float
    d: float
    smooth: bool = False

    def __post_init__(self) -> None:
        require_positive("c", self.c)
        require_positive("d", self.d)

    @property
    def needs_wind(self) -> bool:
        return self.smooth

    def solve(self, states: SeaStates) -> Solution:
        sp = states.hs / states.wavelength
        waves = self.c * states.hs * sp**self.d
        solution = Solution(waves)
        if self.smooth:
            solution = solve_profile(
                lambda ustar, which: waves[which] + smooth_z0(ustar), states.u10
            )
        return solution.adding({LOW_STEEPNESS: sp < 0.02})


@dataclass(frozen=True)
class TaylorYelland(PowerLaw):
    """z0 = 1200 Hs sp^4.5, for mixed sea and swell."""

    name: ClassVar[str] = "taylor-yelland"
    reference: ClassVar[str] = "Taylor & Yelland (2001)"
    validity: ClassVar[str] = "mixed sea and swell, sp above 0.02"

    c: float = 1200.0
    d: float = 4.5


@dataclass(frozen=True)
class ZhaoLi(PowerLaw):
    """z0 = 2.79 Hs sp^2.77, for wind sea."""

    name: ClassVar[str] = "zhao-li"
    reference: ClassVar[str] = "Zhao & Li (2019)"
    validity: ClassVar[str] = "wind sea, sp above 0.02"

    c: float = 2.79
    d: float = 2.77
