"""Hansen & Larsen (1997): steep wavelets as Lettau's roughness elements.

A star scales with u* and g: w* = w u*/g = u*/c, and z0* = g z0/u*^2. Equation numbers are theirs.
"""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from searough.constants import KAPPA, G
from searough.errors import InputError, require_non_negative, require_positive
from searough.numerics import FloatArray, gauss_panels
from searough.roughness.friction import WindSeaTheory

# Waves with c/u* above this outrun the wind by so much that they add nothing to z0.
_FASTEST = 150.0


@dataclass(frozen=True)
class Lettau(WindSeaTheory):
    """z0* from the wavelets steeper than s0, in the tail S* = 2 B w*^-5 of a wind sea.

    B = B0 (40 u*/cp)^gamma; an `age_exponent` of 0 fixes it at B0. With an `inertial_level`
    alpha, the spectrum is alpha w*^-4 below wg* = 2 B/alpha.
    """

    name: ClassVar[str] = "lettau"
    reference: ClassVar[str] = "Hansen & Larsen (1997)"

    element_drag: float = 0.5  # aL
    critical_slope: float = 0.25  # s0
    saturation: float = 0.005  # B0
    age_exponent: float = 0.5  # gamma
    inertial_level: float | None = None  # alpha
    cut_at_peak: bool = True

    def __post_init__(self) -> None:
        for name in ("element_drag", "critical_slope", "saturation"):
            require_positive(name, getattr(self, name))
        if self.critical_slope > 1:
            raise InputError(f"critical_slope is {self.critical_slope:g}; give above 0, up to 1.")
        if require_non_negative("age_exponent", self.age_exponent) > 1:
            raise InputError(f"age_exponent is {self.age_exponent:g}; give 0 to 1.")
        if self.inertial_level is not None:
            require_positive("inertial_level", self.inertial_level)

    def saturation_at(self, wave_age: FloatArray) -> FloatArray:
        """B at the wave age cp/u*."""
        return self.saturation * (40 / wave_age) ** self.age_exponent

    def charnock_number(self, wave_age: FloatArray) -> FloatArray:
        saturation = self.saturation_at(wave_age)
        fastest = wave_age if self.cut_at_peak else np.full_like(wave_age, _FASTEST)
        if self.inertial_level is None:
            return self.closed_form(saturation, fastest)
        crossing = np.minimum(self.inertial_level / (2 * saturation), fastest)
        inertial = self.spectral_integral(saturation, crossing, np.minimum(fastest, _FASTEST))
        return self.closed_form(saturation, crossing) + inertial

    def closed_form(self, saturation: FloatArray, fastest: FloatArray) -> FloatArray:
        """(19): z0* of the saturation range, from the waves with c/u* up to `fastest`."""
        steep_enough = np.exp(-(self.critical_slope**2) / (4 * saturation))
        return self.upper_bound(fastest / np.sqrt(2)) * steep_enough

    def spectral_integral(
        self, saturation: FloatArray, slowest: FloatArray, fastest: FloatArray
    ) -> FloatArray:
        """(18): z0* of the waves with c/u* from `slowest` to `fastest`, by quadrature."""
        log_speed, weights = gauss_panels(np.log(np.stack([slowest, fastest], axis=-1)), 24)
        speed, level = np.exp(log_speed), 2 * saturation[..., None]  # c/u* = 1/w*
        alpha = np.inf if self.inertial_level is None else self.inertial_level
        corner = np.minimum(speed, alpha / level)

        # The variance of the tail above w*, and its integral of k S*, which is m0 kbar.
        m0, m2, spectrum = level * corner**4 / 4, level * corner**2 / 2, level * corner * speed**4
        if self.inertial_level is not None:
            m0, m2 = m0 + alpha * (speed**3 - corner**3) / 3, m2 + alpha * (speed - corner)
        x = self.critical_slope**2 * m0 / (2 * m2**2)
        integrand = x * np.exp(-x - KAPPA * np.sqrt(m0 / m2)) * spectrum / speed**3
        total: FloatArray = self.element_drag * 2 / np.pi * np.sum(integrand * weights, axis=-1)
        return total

    def upper_bound(self, wave_age: FloatArray) -> FloatArray:
        """(20): z0* if every wave up to the peak were steep enough."""
        a = KAPPA * wave_age
        whole = self.element_drag * 2 * self.critical_slope**2 / (KAPPA**2 * np.pi)
        return whole * (-np.expm1(-a) - a * np.exp(-a))

    def young_upper_bound(self, wave_age: FloatArray) -> FloatArray:
        """(13): z0* = aL (s0^2/pi) (cp/u*)^2, which (20) tends to in very young seas."""
        return self.element_drag * self.critical_slope**2 / np.pi * wave_age**2

    def diagnose(self, ustar: FloatArray, wave_age: FloatArray) -> dict[str, FloatArray]:
        return {
            "saturation": self.saturation_at(wave_age),
            "upper_bound_z0": self.upper_bound(wave_age) * ustar**2 / G,
            "young_upper_bound_z0": self.young_upper_bound(wave_age) * ustar**2 / G,
        }
