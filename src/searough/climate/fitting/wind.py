"""The wind relation of a record."""

import numpy as np

from searough.climate.fitting.sample import Sample
from searough.climate.wind_relation import PowerWind
from searough.numerics import FloatArray

# Anemometers stall and round badly below this (m/s), and the logarithm would magnify it.
_CALM = 1.0
_FEWEST_STATES = 100
_LEAST_SHARE = 0.05


def fit_wind(sample: Sample, u10: FloatArray) -> PowerWind | None:
    """U10 = scale Hs^a sp^b, by weighted least squares in logarithms, calms left out.

    `u10` (m/s) has one value per state, NaN where there is none. None if too few have wind.
    """
    weight = sample.weight * (u10 >= _CALM)
    if np.count_nonzero(weight) < _FEWEST_STATES or weight.sum() < _LEAST_SHARE * sample.states:
        return None
    terms = (np.ones_like(weight), sample.log_hs, np.log(sample.sp), np.log(np.fmax(u10, _CALM)))
    weighted = (weight * term for term in terms[:3])
    moments = np.array([[row @ term for term in terms] for row in weighted])
    solution = np.linalg.lstsq(moments[:, :3], moments[:, 3], rcond=1e-12)[0]
    log_scale, hs_exponent, sp_exponent = solution.tolist()
    return PowerWind(float(np.exp(log_scale)), hs_exponent, sp_exponent)
