"""Kitaigorodskii (1998): the roughness of the sea surface, from above and from below.

A star scales with u* and g: w* = w u*/g = u*/c, and z0* = g z0/u*^2. Equation numbers are his.
"""

from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np

from searough.constants import KAPPA, NU_AIR, NU_WATER, G
from searough.errors import require_choice, require_positive
from searough.numerics import FloatArray, floats
from searough.roughness.friction import WindSeaTheory

MEAN_TOBA_LEVEL = 0.062
_SMOOTH_REYNOLDS, _ROUGH_REYNOLDS = 5.0, 90.0
_HEIGHT_OVER_Z0 = 30.0
_AIR_OVER_WATER_USTAR = 30.0


@dataclass(frozen=True)
class Kitaigorodskii(WindSeaTheory):
    """z0 = hs/30, for an element height hs taken from the saturation spectrum beta g^2 w^-5.

    "moving" elements count every wave above the peak, weighted by exp(-2 kappa c/u*).
    "dissipation" counts the waves above wg in full. The paper describes both in words only:
    these forms are reconstructions.
    """

    name: ClassVar[str] = "kitaigorodskii"
    reference: ClassVar[str] = "Kitaigorodskii (1998)"

    elements: Literal["moving", "dissipation"] = "moving"
    phillips_level: float = 0.02  # beta
    toba_level: float = MEAN_TOBA_LEVEL  # alpha_s
    dissipation_onset: float | None = None  # wg*; beta/alpha_s if None

    def __post_init__(self) -> None:
        require_choice("kind of elements", self.elements, ("moving", "dissipation"))
        require_positive("phillips_level", self.phillips_level)
        require_positive("toba_level", self.toba_level)
        if self.dissipation_onset is not None:
            require_positive("dissipation_onset", self.dissipation_onset)

    def element_height(self, wave_age: FloatArray) -> FloatArray:
        """hs g/u*^2 at the wave age cp/u*."""
        if self.elements == "dissipation":
            onset = self.dissipation_onset or self.phillips_level / self.toba_level
            return floats(np.sqrt(self.phillips_level / 2) * np.minimum(1 / onset, wave_age) ** 2)
        whole = 12 * self.phillips_level / (2 * KAPPA) ** 4
        return np.sqrt(whole * _gamma_share(2 * KAPPA * wave_age))

    def charnock_number(self, wave_age: FloatArray) -> FloatArray:
        return self.element_height(wave_age) / _HEIGHT_OVER_Z0

    def diagnose(self, ustar: FloatArray, wave_age: FloatArray) -> dict[str, FloatArray]:
        viscosity = eddy_viscosity(ustar**2 / G)
        return {
            "element_height": self.element_height(wave_age) * ustar**2 / G,
            "roughness_reynolds": roughness_reynolds(ustar),
            "flow_regime": flow_regime(ustar),
            "undersaturation": np.full_like(ustar, undersaturation(self.toba_level)),
            "eddy_viscosity": viscosity,
            "breaking_reynolds": viscosity / NU_WATER,
            "z0_below": z0_below(ustar, viscosity),
            "z0_below_viscous_fit": z0_below_viscous_fit(ustar),
            "z0_below_charnock_fit": z0_below_charnock_fit(ustar),
        }


def _gamma_share(a: FloatArray) -> FloatArray:
    """The integral of t^3 exp(-t)/6 from 0 to a; by its series where the closed form cancels."""
    square = a**2
    closed = 1 - np.exp(-a) * (1 + a + square / 2 + square * a / 6)
    return np.where(a < 0.02, square**2 / 24 * (1 - 4 * a / 5 + square / 3), closed)


def roughness_reynolds(ustar: FloatArray) -> FloatArray:
    """(1), (2) Re_s = hs u*/nu, for the scale hs = u*^2/g."""
    return ustar**3 / (G * NU_AIR)


def flow_regime(ustar: FloatArray) -> FloatArray:
    """(4), (5) 0 for smooth flow (Re_s <= 5), 2 for rough (Re_s >= 90), 1 for transitional."""
    reynolds = roughness_reynolds(ustar)
    regimes = [reynolds <= _SMOOTH_REYNOLDS, reynolds < _ROUGH_REYNOLDS, reynolds > 0]
    return np.select(regimes, [0.0, 1.0, 2.0], np.nan)


def undersaturation(toba_level: float) -> float:
    """(11) 1 - alpha_s/0.062, for Toba's spectrum alpha_s g u* w^-4."""
    return 1 - toba_level / MEAN_TOBA_LEVEL


def water_friction_velocity(ustar: FloatArray) -> FloatArray:
    """u*w = u*/30 in m/s."""
    return ustar / _AIR_OVER_WATER_USTAR


def drift_defect(depth: FloatArray, ustar: FloatArray, z0: FloatArray) -> FloatArray:
    """(13) Us - U(z) = (u*w/kappa) ln(z/z0d) in m/s, at `depth` m below the surface."""
    return water_friction_velocity(ustar) / KAPPA * np.log(depth / z0)


def eddy_viscosity(amplitude: FloatArray, period: FloatArray | None = None) -> FloatArray:
    """(21) K = a^2 2 pi/(10 T) in m2/s, for breakers of amplitude a in m and period T in s.

    Without a period, the breakers are 10 a long.
    """
    if period is None:
        period = np.sqrt(2 * np.pi * 10 * amplitude / G)
    return amplitude**2 * 2 * np.pi / (10 * period)


def z0_below(ustar: FloatArray, viscosity: FloatArray) -> FloatArray:
    """(19) z0d = 0.11 K/u*w in m: the roughness that the drift current feels."""
    return 0.11 * viscosity / water_friction_velocity(ustar)


def z0_below_limit(ustar: FloatArray, viscosity: FloatArray | float = NU_WATER) -> FloatArray:
    """(23), (24) z0d = 0.1 nu_w/u*w as Re_k = K/nu_w vanishes; give K for the opposite limit."""
    return 0.1 * viscosity / water_friction_velocity(ustar)


def z0_below_viscous_fit(ustar: FloatArray) -> FloatArray:
    """z0d = 33 nu_w/u*w in m: an earlier fit, whose constant the paper finds too large."""
    return 33 * NU_WATER / water_friction_velocity(ustar)


def z0_below_charnock_fit(ustar: FloatArray) -> FloatArray:
    """z0d = 3000 u*w^2/g in m: an earlier fit, which the paper rounds to (17) 3 u*^2/g."""
    return 3000 * water_friction_velocity(ustar) ** 2 / G
