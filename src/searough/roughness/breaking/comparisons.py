"""What the paper sets beside its model. None of it enters z0."""

import numpy as np

from searough.constants import G
from searough.numerics import FloatArray
from searough.roughness.backend import SeaStates
from searough.roughness.breaking import baltic
from searough.waves import donelan
from searough.waves.composite import CompositeSpectrum


def comparisons(states: SeaStates, ustar: FloatArray) -> dict[str, FloatArray]:
    """The swell ratios, the height of Donelan's sea and the Baltic fits; NaN out of their range."""
    wp = 2 * np.pi / states.tp
    donelan_hs, donelan_swell_ratio = donelan.height_and_swell_ratio(wp, states.u10)
    spectra = {
        "swell_ratio": CompositeSpectrum(wp).swell_ratio(states.u10),
        "donelan_swell_ratio": donelan_swell_ratio,
        "donelan_hs": donelan_hs,
    }
    lightest, strongest = baltic.WIND_RANGE
    inside = (lightest <= states.u10) & (states.u10 <= strongest)
    inside &= G / wp < baltic.OLDEST * states.u10
    u10, cp, sigma, ustar = (each[inside] for each in (states.u10, G / wp, states.hs / 4, ustar))
    fits = {
        "baltic_hs_35": 4 * baltic.rms_elevation(u10, cp),
        "baltic_slope_37": baltic.significant_slope(u10, cp),
        "baltic_z0_38": baltic.z0_from_friction_age(sigma, ustar, cp),
        "baltic_z0_39": baltic.z0_from_wind_age(sigma, u10, cp),
        "baltic_z0_40": baltic.z0_from_peak(ustar, cp),
    }
    whole = np.full((len(fits), wp.size), np.nan)
    whole[:, inside] = list(fits.values())
    return spectra | dict(zip(fits, whole, strict=True))
