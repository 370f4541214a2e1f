from dataclasses import replace

import numpy as np
import pytest

from searough.climate.curves import ExponentialCurve, PowerCurve
from searough.climate.fitting.fit import fit_site
from searough.climate.lognormal_period import LognormalPeriod
from searough.records.record import Record
from searough.waves.steepness import peak_period


@pytest.fixture(scope="session")
def true_site(north_sea):
    """A known model outside the steep-tail family, whose seas all pass the screening."""
    period = LognormalPeriod(PowerCurve(0.9, 1.0, 0.22), ExponentialCurve(0.004, 0.02, -0.4))
    return replace(north_sea, steepness=period)


@pytest.fixture(scope="session")
def simulate():
    """Draw a synthetic 3-hourly record of independent states from a site."""

    def draw(site, years, seed=1):
        hs, sp = site.sample(round(years * 2922), seed)
        time = np.datetime64("2000-01-01T00") + 3 * np.arange(hs.size)
        return Record(hs, peak_period(hs, sp), np.ones(hs.size), 3.0, time, name="synthetic")

    return draw


@pytest.fixture(scope="session")
def simulated(true_site, simulate):
    return simulate(true_site, 30)


@pytest.fixture(scope="session")
def fitted(simulated):
    return fit_site(simulated)
