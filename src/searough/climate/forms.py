"""The forms that a site file may name, for each part of the model."""

from searough.climate.curves import ExponentialCurve, LogarithmicCurve, PowerCurve
from searough.climate.lognormal_period import LognormalPeriod
from searough.climate.model import Conditional, Curve, Marginal, WindRelation
from searough.climate.weibull import LognormalWeibull, Weibull
from searough.climate.wind_relation import PowerWind

FORMS: dict[type, tuple[type, ...]] = {
    Marginal: (LognormalWeibull, Weibull),
    Conditional: (LognormalPeriod,),
    Curve: (PowerCurve, LogarithmicCurve, ExponentialCurve),
    WindRelation: (PowerWind,),
}
