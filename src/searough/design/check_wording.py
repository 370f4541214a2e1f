"""The checks against a record, in sentences."""

import math
from collections.abc import Sequence

from searough.climate.site import Site
from searough.design.check_row import MODEL_HIGH, MODEL_LOW, UNDECIDED, Check
from searough.design.exceedances import ASSUMED_STORM_HOURS
from searough.records.record import Record

NAMES = {"hs": "Hs", "z0": "z0"}


def summary(rows: Sequence[Check]) -> str:
    """The 1-year values, or those of the longest period below it that the record reaches."""
    periods = [r.return_period for r in rows if r.quantity == "hs" and math.isfinite(r.observed)]
    if not periods:
        return "The record is too short to set any of its values beside the model's."
    period = max((each for each in periods if each <= 1), default=min(periods))
    hs, z0 = (r for r in rows if r.return_period == period and r.quantity in NAMES)
    undecided = UNDECIDED in (hs.verdict, z0.verdict)
    doubt = "; the record holds too few storms to tell whether the gap is chance" * undecided
    opening = "The" if period >= 1 else "The record is too short for a 1-year value; the"
    return (
        f"{opening} {period:g}-year Hs is {_metres(hs.observed)} in the record and "
        f"{_metres(hs.model)} in the model, and the {period:g}-year z0 is {_metres(z0.observed)} "
        f"in the record and {_metres(z0.model)} in the model{doubt}."
    )


def warnings(rows: Sequence[Check], family: str, method: str) -> tuple[str, ...]:
    """One warning for each quantity and direction, from the period nearest to one year."""
    failed: dict[tuple[str, str | None], Check] = {}
    for row in sorted(rows, key=lambda row: (abs(math.log(row.return_period)), -row.return_period)):
        if row.verdict in (MODEL_HIGH, MODEL_LOW):
            failed.setdefault((row.quantity, row.verdict), row)
    ordered = [row for row in rows if row in failed.values()]
    sentences = [
        _about_level(r) if r.quantity in NAMES else _about_contour(r, method) for r in ordered
    ]
    if sentences and family == "lognormal":
        sentences[-1] += " The steep-tail family follows a record more closely."
    return tuple(sentences)


def notes(site: Site, record: Record) -> tuple[str, ...]:
    """What limits the checks on this record."""
    found = []
    if record.time is None:
        found.append(
            "The record has no times, so storms cannot be counted; the checks take a storm to "
            f"last {ASSUMED_STORM_HOURS:g} hours."
        )
    if record.hs_width is not None:
        found.append(
            "The checks spread each bin of the scatter table as the model does, which favours "
            "the model, and only whole bins count against it."
        )
        if not record.length_known:
            found[-1] += " Its counts are the fewest that would give its shares."
    if not math.isclose(site.time_share, record.time_share, rel_tol=0.01):
        found.append(
            f"The site covers {site.time_share:.0%} of all time and the record "
            f"{record.time_share:.0%}. Check a season or a sector against the same one."
        )
    return tuple(found)


def _about_level(row: Check) -> str:
    name, high = NAMES[row.quantity], row.verdict == MODEL_HIGH
    beside = f", against {_metres(row.observed)} observed" if math.isfinite(row.observed) else ""
    return (
        f"The record contradicts the model, which {'overstates' if high else 'understates'} "
        f"{name}: its {row.return_period:g}-year value is {_metres(row.model)}{beside}. "
        f"Beyond it the record has {_counts(row)}."
        + ("" if high else f" Return values of {name} may be unsafe.")
    )


def _about_contour(row: Check, method: str) -> str:
    fault = "wide" if row.verdict == MODEL_HIGH else "narrow"
    return (
        f"The record contradicts the model, whose {row.return_period:g}-year {method} contour is "
        f"too {fault}: outside it the record has {_counts(row)}. "
        "See where with `searough fit --plot`."
    )


def _counts(row: Check) -> str:
    storms = f" in {_counted(row.storms, 'storm')}" if row.storms else ""
    expected = row.expected_states
    about = f"{expected:,.0f}" if expected >= 10 else f"{expected:.2g}"
    return f"{_counted(row.states, 'state')}{storms}, where the model expects {about}"


def _counted(number: float, noun: str) -> str:
    return f"{number:,.0f} {noun}{'' if round(number) == 1 else 's'}"


def _metres(value: float) -> str:
    return f"{value:#.3g} m" if math.isfinite(value) else "unsolved"
