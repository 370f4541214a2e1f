"""Bounds on the inputs of the wind models, wide enough to catch only a slip of units."""

from searough.errors import InputError

LEAST_Z0, GREATEST_Z0 = 1e-30, 9.9


def require_between(name: str, value: float, low: float, high: float, unit: str = "") -> float:
    if not low <= value <= high:
        span = f"from {low:g} to {high:g}"
        raise InputError(f"{name} is {value:g}; give a number {span}{unit and f', in {unit}'}.")
    return value


def require_speed(name: str, value: float) -> float:
    return require_between(name, value, 0.01, 150, "m/s")


def require_height(name: str, value: float) -> float:
    return require_between(name, value, 0.01, 1000, "m")


def require_z0(z0: float) -> float:
    return require_between("z0", z0, LEAST_Z0, GREATEST_Z0, "m")
