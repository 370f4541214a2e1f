"""Linear dispersion of the peak wave."""

import numpy as np
from numpy.typing import ArrayLike

from searough.constants import G
from searough.numerics import FloatArray, floats


def peak_wavelength(tp: ArrayLike, depth: ArrayLike | None = None) -> FloatArray:
    """Lp = 2 pi/k in m, from (2 pi/Tp)^2 = g k tanh(k depth); deep water if `depth` is None."""
    deep = G * floats(tp) ** 2 / (2 * np.pi)
    if depth is None:
        return deep
    # Past kd = 40, tanh is 1 to the last bit.
    deep_kd = np.minimum(2 * np.pi * floats(depth) / deep, 40.0)
    kd = deep_kd / np.sqrt(np.tanh(deep_kd))  # Eckart's estimate, within 5 %
    for _ in range(4):
        tanh = np.tanh(kd)
        kd = kd - (kd * tanh - deep_kd) / (tanh + kd * (1 - tanh**2))
    return floats(deep * np.tanh(kd))
