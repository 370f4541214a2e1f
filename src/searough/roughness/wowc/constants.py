"""The constants of the wind-over-waves coupling model."""

from dataclasses import dataclass, fields

from searough.errors import InputError, require_positive

TENSION = 7.4e-5  # surface tension over water density, m3/s2
DENSITY_RATIO = 1.225e-3  # air over water

SEA_THRESHOLD = 0.24
TANK_THRESHOLD = 0.62


@dataclass(frozen=True)
class WowcConstants:
    """Each comment gives the symbol that the equations use."""

    breaking_threshold: float = SEA_THRESHOLD  # eT
    growth: float = 1.5  # c_beta
    crest_slope: float = 0.5  # eb
    separation: float = 1.0  # gamma
    dissipation: float = 0.01  # b
    shortest_breaker: float = 0.3  # 2 pi/kb, in m
    sublayer: float = 15.0  # d+
    crest_height: float = 1.0  # the wind over a crest is taken at this many times 1/k
    short_wave_level: float = 2.5e-3  # a
    short_wave_exponent: float = 5.0  # ng
    mean_growth: float = 0.03  # Cbar
    scale_to_hs: bool = True  # otherwise A = 1: a pure wind sea of this wind and age

    def __post_init__(self) -> None:
        for constant in fields(self):
            if constant.type is float:
                require_positive(constant.name, getattr(self, constant.name))
        if not 0.02 <= self.shortest_breaker <= 10:
            raise InputError(f"shortest_breaker is {self.shortest_breaker:g}; give 0.02 to 10 m.")
        if self.short_wave_exponent < 1:
            raise InputError(
                f"short_wave_exponent is {self.short_wave_exponent:g}; give 1 or more."
            )
