"""Wind speed from one height and averaging time to another."""

import numpy as np
from numpy.typing import ArrayLike

from searough.constants import REFERENCE_HEIGHT
from searough.errors import InputError, require_choice
from searough.flags import Flag
from searough.numerics import FloatArray, floats
from searough.wind.limits import require_between, require_height, require_speed, require_z0
from searough.wind.profile import mean_wind

HOUR = 3600.0
PROFILES = ("froya", "dnv", "log", "api-1993")
# The others say nothing of gusts.
PROFILES_WITH_AVERAGING = ("froya", "dnv")

FROYA_RANGE = Flag(
    "outside-froya", "Froya's formulas are meant for U10 above 10 m/s, at heights of 10 to 100 m."
)


def froya_flags(u10: float, height: float) -> tuple[Flag, ...]:
    return () if u10 >= 10 and 10 <= height <= 100 else (FROYA_RANGE,)


def froya_intensity(u10: ArrayLike, height: ArrayLike) -> FloatArray:
    """Iu = 0.06 (1 + 0.043 U0) (z/10)^-0.22, for the 1-hour mean U0 (m/s) at 10 m and z in m."""
    return 0.06 * (1 + 0.043 * floats(u10)) * (floats(height) / 10) ** -0.22


def froya_ratio(u10: ArrayLike, height: ArrayLike, averaging: float = HOUR) -> FloatArray:
    """u(z, t)/U0 = (1 + C ln(z/10)) (1 - 0.41 Iu ln(t/3600)), C = 0.0573 sqrt(1 + 0.15 U0)."""
    shear = 1 + 0.0573 * np.sqrt(1 + 0.15 * floats(u10)) * np.log(floats(height) / 10)
    return floats(shear * (1 - 0.41 * froya_intensity(u10, height) * np.log(averaging / HOUR)))


def api_ratio(height: ArrayLike) -> FloatArray:
    """U(z)/U10 = (z/10)^0.125, for 1-hour means (API RP 2A, 1993)."""
    return (floats(height) / 10) ** 0.125


def dnv_ratio(height: ArrayLike, averaging: float) -> FloatArray:
    """U(T, z)/U10 = 1 + 0.137 ln(z/10) - 0.047 ln(T/600), U10 being the 10-minute mean."""
    return floats(1 + 0.137 * np.log(floats(height) / 10) - 0.047 * np.log(averaging / 600))


def convert_wind(
    speed: ArrayLike,
    *,
    from_height: float = REFERENCE_HEIGHT,
    from_averaging: float = HOUR,
    to_height: float | None = None,
    to_averaging: float | None = None,
    profile: str = "froya",
    z0: float | None = None,
) -> FloatArray:
    """`speed` (m/s) at another height (m) or averaging time (1 to 3600 s); the other is kept.

    - "froya": the offshore profile and gust factor of ISO 19901-1, for strong wind at 10-100 m.
    - "dnv": the ratio of DNV-RP-C205, which is the same at every speed.
    - "log" (over `z0` m) and "api-1993": heights only.

    A speed over less than the hour is the expected largest of that length within the hour.
    """
    require_choice("wind profile", profile, PROFILES)
    speeds = floats(speed)
    for extreme in (speeds.min(), speeds.max()) if speeds.size else ():
        require_speed("The wind speed", float(extreme))
    to_height = from_height if to_height is None else to_height
    to_averaging = from_averaging if to_averaging is None else to_averaging
    for height, averaging in ((from_height, from_averaging), (to_height, to_averaging)):
        require_height("A height", height)
        require_between("An averaging time", averaging, 1, HOUR, "s")
    if to_averaging != from_averaging and profile not in PROFILES_WITH_AVERAGING:
        raise InputError(
            f"The '{profile}' profile cannot change the averaging time. Use 'froya' or 'dnv'."
        )
    if (z0 is None) == (profile == "log"):
        raise InputError("The 'log' profile needs z0, and no other takes it. Give both or neither.")

    def ratio(u10: FloatArray, height: float, averaging: float) -> FloatArray:
        if z0 is not None:
            found = mean_wind(1.0, require_z0(z0), height)
        elif profile == "froya":
            found = froya_ratio(u10, height, averaging)
        else:
            found = dnv_ratio(height, averaging) if profile == "dnv" else api_ratio(height)
        if not np.all(found > 0):
            raise InputError(
                f"The '{profile}' profile has no such wind at {height:g} m. Give a greater height."
            )
        return found

    # Froya's ratio depends on the wind at 10 m. Half steps in ln U10 converge for every ratio.
    u10 = speeds
    for _ in range(500):
        miss = speeds / (u10 * ratio(u10, from_height, from_averaging))
        if np.all(np.abs(miss - 1) < 1e-13):
            return u10 * miss * ratio(u10, to_height, to_averaging)
        u10 = u10 * np.sqrt(miss)
    raise InputError(f"No wind at 10 m gives this speed at {from_height:g} m. Check the height.")
