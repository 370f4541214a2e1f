import numpy as np
import pytest
from pytest import approx
from scipy.signal import welch

from searough.errors import InputError
from searough.wind.series import REVERSES, gust_series
from searough.wind.spectra import SPECTRA, gust_spectrum

OCHI_SHIN = gust_spectrum(u10=20, z0=0.002, height=30)


@pytest.mark.parametrize("name", SPECTRA)
def test_series_reproduces_its_spectrum(name):
    spectrum = gust_spectrum(name, u10=20, z0=0.002, height=30)
    series = gust_series(spectrum, duration=100_000, step=0.5)
    assert series.speed.mean() == approx(spectrum.mean_speed)
    assert series.speed.var() == approx(spectrum.variance(series.band), rel=5e-3)
    f, estimate = welch(series.speed, fs=2, nperseg=8192)
    for low in 2.0 ** np.arange(-9, 0):
        octave = (f >= low) & (f < 2 * low)
        assert estimate[octave].mean() == approx(spectrum.density(f[octave]).mean(), rel=0.05)


def test_speeds_are_gaussian():
    speed = gust_series(OCHI_SHIN, duration=400_000, step=2).speed
    score = (speed - speed.mean()) / speed.std()
    assert [np.mean(score**3), np.mean(score**4)] == approx([0, 3], abs=0.08)


def test_the_seed_sets_the_gusts_but_not_their_variance():
    first, again, other = (gust_series(OCHI_SHIN, seed=seed).speed for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert abs(np.corrcoef(first, other)[0, 1]) < 0.2
    assert first.var() == approx(other.var())


def test_a_finer_step_keeps_the_slow_gusts():
    coarse, fine = (gust_series(OCHI_SHIN, 600, step).speed for step in (1, 0.25))
    assert np.fft.rfft(fine)[:300] / 4 == approx(np.fft.rfft(coarse)[:300])


@pytest.mark.parametrize(("duration", "step", "size"), [(2.1, 0.1, 21), (10.2, 1, 11), (10, 1, 10)])
def test_duration_is_rounded_up_to_whole_steps(duration, step, size):
    frame = gust_series(OCHI_SHIN, duration, step).to_frame()
    assert frame["time"].tolist() == approx(step * np.arange(size))


def test_reversing_wind_is_flagged():
    assert REVERSES in gust_series(gust_spectrum(u10=20, z0=0.5)).flags
    assert gust_series(OCHI_SHIN).flags == ()


@pytest.mark.parametrize("inputs", [{"step": 0}, {"duration": 1}, {"duration": 1e12}, {"seed": -1}])
def test_bad_input(inputs):
    with pytest.raises(InputError, match=next(iter(inputs))):
        gust_series(OCHI_SHIN, **inputs)
