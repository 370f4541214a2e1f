import numpy as np
from pytest import approx

from searough.wind.profile import drag_coefficient, friction_velocity, mean_wind, roughness_for_drag


def test_drag_matches_table_1_of_myrhaug_2020_within_5_percent():
    assert drag_coefficient([0.066, 0.20, 0.54]) == approx([0.0064, 0.011, 0.019], rel=0.05)


def test_computed_values():
    assert drag_coefficient([0.065874, 0.54457]) == approx([0.0063425, 0.018890], rel=5e-5)
    assert roughness_for_drag([2.5e-3, 2.6e-3]) == approx([3.35e-3, 3.92e-3], rel=2e-3)
    assert mean_wind(20, 0.002, 30) == approx(22.580, abs=5e-4)


def test_profile_drag_and_friction_velocity_agree():
    z0 = np.geomspace(1e-8, 5, 30)
    assert roughness_for_drag(drag_coefficient(z0)) == approx(z0, rel=1e-12, abs=0)
    assert friction_velocity(20, z0) == approx(20 * np.sqrt(drag_coefficient(z0)))
    assert mean_wind(20, z0, 10) == approx(20)
    assert mean_wind(20, z0, np.e * z0) == approx(friction_velocity(20, z0) / 0.4)


def test_no_value_where_there_is_no_profile():
    assert np.isnan(drag_coefficient([10, 12, -1, np.nan])).all()
    assert np.isnan(mean_wind(20, 0.5, [0.5, 0.1, -3])).all()
