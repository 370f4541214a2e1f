"""The dimensionless roughness of Caulliez, Makin & Kudryavtsev (2008), and their fit to it."""

import numpy as np

from searough.constants import NU_AIR
from searough.numerics import FloatArray


def dimensionless_z0(
    z0: FloatArray, ustar: FloatArray, kp: FloatArray, cp: FloatArray
) -> FloatArray:
    """(22) z0* = kp cp^2 z0/u*^2: the Charnock number, with kp cp^2 in the place of g."""
    return kp * cp**2 * z0 / ustar**2


def fitted_dimensionless_z0(wave_age: FloatArray) -> FloatArray:
    """(23) z0* = 0.0045 (cp/u*)^2 exp(-0.23 cp/u*), for the wave age cp/u*. Not for swell."""
    return 0.0045 * wave_age**2 * np.exp(-0.23 * wave_age)


def peak_reynolds_number(kp: FloatArray, cp: FloatArray) -> FloatArray:
    """Rep = cp/(nu kp). With it, (24) z0* = z0+ (u*/cp)^-3/Rep, where z0+ = z0 u*/nu."""
    return cp / (NU_AIR * kp)
