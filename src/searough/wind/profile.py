"""The neutral logarithmic wind profile and the drag that goes with it."""

import numpy as np
from numpy.typing import ArrayLike

from searough.constants import KAPPA, REFERENCE_HEIGHT
from searough.numerics import FloatArray, floats


def _log_height(height: ArrayLike, z0: ArrayLike) -> FloatArray:
    """ln(z/z0), or NaN where the profile does not exist (z0 < 0, or z not above z0)."""
    with np.errstate(all="ignore"):
        log = np.log(floats(height)) - np.log(floats(z0))
    return np.where(log > 0, log, np.nan)


def drag_coefficient(z0: ArrayLike) -> FloatArray:
    """C10 = (kappa/ln(10/z0))^2 for z0 in m; NaN from z0 = 10 m. Meant for U10 up to 30 m/s."""
    return (KAPPA / _log_height(REFERENCE_HEIGHT, z0)) ** 2


def roughness_for_drag(c10: ArrayLike) -> FloatArray:
    """z0 = 10 exp(-kappa/sqrt(C10)) in m: the inverse of `drag_coefficient`."""
    return floats(REFERENCE_HEIGHT * np.exp(-KAPPA / np.sqrt(floats(c10))))


def friction_velocity(u10: ArrayLike, z0: ArrayLike) -> FloatArray:
    """u* = kappa U10/ln(10/z0) in m/s, for U10 in m/s and z0 in m."""
    return KAPPA * floats(u10) / _log_height(REFERENCE_HEIGHT, z0)


def mean_wind(u10: ArrayLike, z0: ArrayLike, height: ArrayLike) -> FloatArray:
    """U(z) = (u*/kappa) ln(z/z0) in m/s at `height` m, in neutral air; NaN at or below z0."""
    return friction_velocity(u10, z0) / KAPPA * _log_height(height, z0)
