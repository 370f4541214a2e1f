"""A joint model as equations, for the forms that have short ones."""

from collections.abc import Iterator

from searough.climate.curves import ExponentialCurve, LogarithmicCurve, PowerCurve
from searough.climate.lognormal_period import LognormalPeriod
from searough.climate.model import Curve
from searough.climate.site import Site
from searough.climate.weibull import LognormalWeibull, Weibull
from searough.waves.periods import period_ratio


def site_equations(site: Site) -> tuple[str, ...]:
    return tuple(line.replace("+ -", "− ").replace("(-", "(−") for line in _lines(site))


def _lines(site: Site) -> Iterator[str]:
    match site.hs:
        case LognormalWeibull(mean, variance, join, scale, shape):
            yield f"Hs ≤ {join:.4g} m:  ln Hs is normal, mean {mean:.4g}, variance {variance:.4g}"
            yield f"Hs > {join:.4g} m:  F = 1 − exp(−(Hs/{scale:.4g})^{shape:.4g})"
        case Weibull(scale, shape, location):
            yield f"F(Hs) = 1 − exp(−((Hs − {location:.4g})/{scale:.4g})^{shape:.4g})"
    if isinstance(model := site.steepness, LognormalPeriod):
        period = model.period.title()
        curves = {"mean": model.mean, "variance": model.variance, "standard deviation": model.std}
        for name, curve in curves.items():
            if curve is not None:
                yield f"{name} of ln {period} = {_curve(curve)}"
        if model.period != "tp":
            yield f"{period} = {period_ratio(model.period, model.gamma):.4g} Tp"
    if site.wind is not None:
        yield site.wind.equation


def _curve(curve: Curve) -> str:
    match curve:
        case PowerCurve(a, b, c):
            return f"{a:.4g} + {b:.4g} Hs^{c:.4g}"
        case LogarithmicCurve(a, b, c):
            return f"{a:.4g} + {b:.4g} ln(Hs + {c:.4g})"
        case ExponentialCurve(a, b, c, d):
            return f"{a:.4g} + {b:.4g} exp({c:.4g} Hs{'' if d == 1 else f'^{d:.4g}'})"
    return str(curve)
