"""Conversions between the peak period and the mean periods of a JONSWAP sea."""

from searough.errors import InputError, require_choice

DEFAULT_GAMMA = 3.3

# Cubics in gamma for period/Tp: DNV-RP-C205 for Tz and Tm01, the 23rd ITTC for Te.
_RATIO_COEFFICIENTS = {
    "tp": (1.0,),
    "tz": (0.6673, 0.05037, -0.006230, 0.0003341),
    "tm01": (0.7303, 0.04936, -0.006556, 0.0003610),
    "te": (0.8255, 0.03852, -0.005537, 0.0003154),
}


def period_ratio(period: str, gamma: float = DEFAULT_GAMMA) -> float:
    """period/Tp for `period` "tp", "tz", "tm01" or "te", and a peak enhancement of 1 to 7."""
    require_choice("period", period, _RATIO_COEFFICIENTS)
    if not 1 <= gamma <= 7:
        raise InputError(f"gamma is {gamma:g}; the period ratios hold for gamma from 1 to 7.")
    return sum(c * gamma**power for power, c in enumerate(_RATIO_COEFFICIENTS[period]))
