"""The wind relation of a record."""

import numpy as np

from searough.climate.wind_relation import PowerWind
from searough.records.record import Record

# Anemometers stall and round badly below this (m/s), and the logarithm would magnify it.
CALM = 1.0
_FEWEST_STATES = 100
_LEAST_SHARE = 0.05


def fit_wind(record: Record) -> PowerWind | None:
    """U10 = scale Hs^a sp^b, by weighted least squares in logarithms, calms left out.

    None if too few states have wind.
    """
    if record.u10 is None:
        return None
    windy = (record.u10 >= CALM) & (record.weight > 0)
    weight = record.weight[windy]
    if weight.size < _FEWEST_STATES or weight.sum() < _LEAST_SHARE * record.weight.sum():
        return None
    logs = np.log([record.hs[windy], record.sp[windy], record.u10[windy]])
    mean = logs @ weight / weight.sum()
    logs -= mean[:, None]
    moments = (logs[:2] * weight) @ logs.T
    exponents = np.linalg.lstsq(moments[:, :2], moments[:, 2])[0]
    return PowerWind(float(np.exp(mean[2] - exponents @ mean[:2])), *exponents.tolist())
