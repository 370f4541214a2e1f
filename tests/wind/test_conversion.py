import numpy as np
import pytest
from pytest import approx

from searough.errors import InputError
from searough.wind.conversion import convert_wind, froya_intensity


def test_froya_computed_values():
    assert froya_intensity(20, 10) == approx(0.1116)
    assert convert_wind(20, to_averaging=3) == approx(26.488, abs=5e-4)
    assert convert_wind(30, to_height=50) == approx(36.488, abs=5e-4)
    assert convert_wind(30, to_height=50, to_averaging=60) == approx(42.395, abs=5e-4)


@pytest.mark.parametrize(
    ("height", "averaging", "ratio"), [(10, 3, 1.249), (10, 3600, 0.916), (100, 600, 1.315)]
)
def test_ratios_of_dnv_classification_note_30_5_to_three_decimals(height, averaging, ratio):
    speed = convert_wind(
        1, from_averaging=600, to_height=height, to_averaging=averaging, profile="dnv"
    )
    assert speed == approx(ratio, abs=5e-4)


def test_profiles_for_height_alone():
    assert convert_wind(20, to_height=30, profile="log", z0=0.002) == approx(22.580, abs=5e-4)
    assert convert_wind(20, from_height=80, to_height=10, profile="api-1993") == approx(
        20 / 8**0.125
    )


@pytest.mark.parametrize("profile", ["froya", "dnv"])
def test_there_and_back(profile):
    rng = np.random.default_rng(3)
    speeds = rng.uniform(0.5, 60, 50)
    for height, averaging in 10 ** rng.uniform([0.3, 0], [2.5, 3.5], (20, 2)):
        there = convert_wind(speeds, to_height=height, to_averaging=averaging, profile=profile)
        back = convert_wind(
            there,
            from_height=height,
            from_averaging=averaging,
            to_height=10,
            to_averaging=3600,
            profile=profile,
        )
        assert back == approx(speeds, rel=1e-10)


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"speed": [20, -1]}, "speed is -1"),
        ({"speed": [20, np.nan]}, "speed is nan"),
        ({"to_averaging": 10800}, "from 1 to 3600"),
        ({"profile": "log"}, "needs z0"),
        ({"z0": 0.01}, "no other takes it"),
        ({"profile": "log", "z0": 0.01, "to_averaging": 60}, "cannot change the averaging"),
        ({"profile": "log", "z0": 1, "to_height": 0.5}, "no such wind"),
        ({"speed": 100, "from_height": 0.1}, "height"),
    ],
)
def test_bad_input(inputs, message):
    with pytest.raises(InputError, match=message):
        convert_wind(**{"speed": 20} | inputs)
