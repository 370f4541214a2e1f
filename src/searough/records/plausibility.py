"""Refuse columns that look swapped or in the wrong unit, and say which slip it looks like."""

import numpy as np

from searough.errors import RecordError
from searough.numerics import BoolArray, FloatArray
from searough.records.options import ReadOptions
from searough.records.states import States
from searough.waves.steepness import steepness

STEEPEST = 0.1
HIGHEST_HS = 25.0
LONGEST_TP = 35.0

_DESIGN_STEEPNESS = 1 / 15
# Real records have under 0.1 % of their higher half above 1/15. In feet, even a swell coast has
# over 10 %, and some of its states are impossible.
_SUSPECT_STEEP_SHARE = 0.08
_SUSPECT_IMPOSSIBLE_SHARE = 0.003
# A bare list of states may be a parameter sweep, which is steep on purpose.
_SUSPECT_STEEP_SHARE_OF_LIST = 0.55
# A sound record can hold this many spikes.
_STRAY_SHARE = 0.02
_FEWEST_STRAYS = 3
_USUAL_MEDIAN_STEEPNESS = (0.002, 0.06)
_HIGHEST_MEDIAN_WIND = 22.0


def is_impossible(hs: FloatArray, tp: FloatArray) -> BoolArray:
    return (_steepness(hs, tp) > STEEPEST) | (hs > HIGHEST_HS) | (tp > LONGEST_TP)


def require_plausible(states: States, options: ReadOptions) -> None:
    """Raise RecordError if the rows, taken together, are not sea states in m, s and m/s."""
    present = (states.hs > 0) & (states.tp > 0) & np.isfinite(states.hs) & np.isfinite(states.tp)
    if not present.any():
        return
    hs, tp = states.hs[present], states.tp[present]
    is_list = states.time is None and options.state_hours is None
    impossible = is_impossible(hs, tp)
    share = impossible.mean()
    steep_share = np.mean(_steepness(hs, tp)[hs >= np.median(hs)] > _DESIGN_STEEPNESS)
    suspect = (
        options.hs_unit is None
        and share > _SUSPECT_IMPOSSIBLE_SHARE
        and impossible.sum() >= _FEWEST_STRAYS
        and steep_share > (_SUSPECT_STEEP_SHARE_OF_LIST if is_list else _SUSPECT_STEEP_SHARE)
    )
    guess = guess_slip(hs, tp) if suspect or share > 0.5 else ""
    if guess or share > 0.5:
        raise RecordError(
            f"{states.source}: {share:.0%} of the rows are impossible seas (median Hs "
            f"{np.median(hs):.3g} m, Tp {np.median(tp):.3g} s). "
            + (guess or "Check the units, and name the columns with --hs-column and --tp-column.")
        )
    if states.u10 is not None and not is_list and options.wind_unit is None:
        wind = states.u10[states.u10 >= 0]
        if len(wind) >= 500 and np.median(wind) > _HIGHEST_MEDIAN_WIND:
            raise RecordError(
                f"{states.source}: the median wind is {np.median(wind):.3g} m/s. Is it in knots "
                "or km/h? Correct the header, or give --wind-unit."
            )


def guess_slip(hs: FloatArray, tp: FloatArray) -> str:
    """Questions for the slips that would each turn these values into ordinary seas."""
    in_unit = "Is Hs in {}? Put that in the header, or give --hs-unit {}."
    slips = {
        "Are Hs and Tp swapped? Correct the header, or give --hs-column and --tp-column.": (tp, hs),
        in_unit.format("feet", "ft (--hs-unit m if it is not)"): (hs * 0.3048, tp),
        in_unit.format("centimetres", "cm"): (hs / 100, tp),
        in_unit.format("millimetres", "mm"): (hs / 1000, tp),
        "Is the period a frequency in Hz? Then head its column 'fp'.": (hs, 1 / tp),
    }
    return " ".join([slip for slip, mended in slips.items() if _is_ordinary(*mended)][:2])


def _is_ordinary(hs: FloatArray, tp: FloatArray) -> bool:
    low, high = _USUAL_MEDIAN_STEEPNESS
    usual = low < np.median(_steepness(hs, tp)) < high and np.median(tp) > 1.5
    return bool(usual and is_impossible(hs, tp).mean() < _STRAY_SHARE)


def _steepness(hs: FloatArray, tp: FloatArray) -> FloatArray:
    with np.errstate(all="ignore"):
        return steepness(hs, tp)
