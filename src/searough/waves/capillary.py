"""Deep-water dispersion of gravity-capillary waves: w^2 = g k + T k^3.

T is surface tension over water density, in m3/s2; k is in rad/m and w in rad/s.
"""

import numpy as np

from searough.constants import G
from searough.numerics import FloatArray


def phase_speed(k: FloatArray, tension: float) -> FloatArray:
    """c = w/k in m/s."""
    return np.sqrt(G / k + tension * k)


def wavenumber(w: FloatArray, tension: float) -> FloatArray:
    """k = 2K sinh(asinh(1.5 w^2/(g K))/3), with K = sqrt(g/(3 T)): the cubic's real root."""
    scale = (G / (3 * tension)) ** 0.5
    k: FloatArray = 2 * scale * np.sinh(np.arcsinh(1.5 / (G * scale) * w**2) * (1 / 3))
    return k


def least_speed(tension: float) -> float:
    """cm = (4 g T)^(1/4) in m/s: no wave is slower."""
    return float((4 * G * tension) ** 0.25)


def frequency_at_speed(c: FloatArray, tension: float) -> FloatArray:
    """w of the longer of the two waves that travel at c; NaN below the least speed."""
    return 2 * G * c / (c**2 + np.sqrt(c**4 - 4 * G * tension))
