"""From a record to a site."""

from collections.abc import Callable

from searough.climate.fitting.heights import fit_heights
from searough.climate.fitting.lognormal import fit_lognormal_period, fit_lognormal_weibull
from searough.climate.fitting.sample import Sample
from searough.climate.fitting.steepness import fit_steepness
from searough.climate.fitting.wind import fit_wind
from searough.climate.model import Conditional, Marginal
from searough.climate.site import Site
from searough.constants import HOURS_PER_YEAR
from searough.errors import FitError, require_choice, require_positive
from searough.records.record import Record

_FITTERS: dict[str, tuple[Callable[[Sample], Marginal], Callable[[Sample], Conditional]]] = {
    "steep-tail": (fit_heights, fit_steepness),
    "lognormal": (fit_lognormal_weibull, fit_lognormal_period),
}
FAMILIES = tuple(_FITTERS)


def fit_site(
    record: Record,
    family: str = "steep-tail",
    *,
    state_hours: float | None = None,
    name: str | None = None,
) -> Site:
    """Fit the joint distribution of Hs and steepness to a record."""
    fit_marginal, fit_conditional = _FITTERS[require_choice("family", family, FAMILIES)]
    hours = record.state_hours if state_hours is None else state_hours
    if hours is None:
        raise FitError("The record has no times. Give the length of a state with --state-hours.")
    require_positive("state_hours", hours)
    used = record.select(record.weight > 0)
    if len(used) < 100:
        raise FitError(f"The record has {len(used)} sea states; a fit needs 100 or more.")
    sample = Sample(used.hs, used.sp, used.weight, record.state_hours or hours)
    return Site(
        name=name or record.name,
        state_hours=float(hours),
        hs=fit_marginal(sample),
        steepness=fit_conditional(sample),
        wind=fit_wind(used),
        reference=f"{family} fit to {record.name}",
        time_share=record.time_share,
        record_years=sample.states * sample.step_hours / (HOURS_PER_YEAR * record.time_share),
        notes=record.reading.notes,
    )
