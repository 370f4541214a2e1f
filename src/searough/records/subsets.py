"""Seasons and direction sectors of a record.

A subset knows its share of all time, so that a T-year value from it is the one that states
of that season or sector exceed once in T calendar years.
"""

import calendar
import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from searough.errors import InputError, RecordError, describe_unknown
from searough.numerics import BoolArray
from searough.records.record import Record

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
SEASONS = ("dec-feb", "mar-may", "jun-aug", "sep-nov")

_DAYS = (31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


def select_months(record: Record, months: str | Iterable[int]) -> Record:
    """The states in these months: numbers 1-12, or text such as "dec-feb" or "6,7,8"."""
    text = months if isinstance(months, str) else ",".join(map(str, months))
    chosen = _parse_months(text)
    if record.time is None:
        raise RecordError(f"{record.name} has no times, so it cannot be split by month.")
    month = record.time.astype("datetime64[M]").astype(np.int64) % 12
    share = sum(_DAYS[index] for index in chosen) / sum(_DAYS)
    return _subset(record, np.isin(month, chosen), share, f"months {text}")


def select_sector(record: Record, start: float, end: float) -> Record:
    """The states whose waves come from `start` up to, but not at, `end`, clockwise in degrees."""
    if not (-360 <= start <= 360 and 0 <= end <= 360) or start == end:
        raise InputError(f"The sector {start:g} to {end:g} needs two different angles, 0 to 360.")
    if record.direction is None or np.isnan(record.direction).all():
        raise RecordError(
            f"{record.name} has no wave directions. If it does, name them with --direction-column."
        )
    known = ~np.isnan(record.direction)
    inside = (record.direction - start) % 360 < ((end - start) % 360 or 360)
    share = float(record.weight[inside].sum() / record.weight[known].sum())
    subset = _subset(record, inside, share, f"waves from {sector_name(start, end)} degrees")
    coverage = record.weight[known].sum() / record.weight.sum()
    if coverage > 0.95:
        return subset
    note = f"Only {coverage:.0%} of the record has wave directions; sectors use that part alone."
    return replace(subset, reading=replace(subset.reading, notes=(*subset.reading.notes, note)))


def select_part(record: Record, months: str | None, sector: str | None) -> Record:
    """The part named by options such as "dec-feb" and "315-45"; the whole, if there are none."""
    if months is not None:
        record = select_months(record, months)
    return record if sector is None else select_sector(record, *_parse_sector(sector))


def even_sectors(count: int) -> list[tuple[float, float]]:
    """`count` equal sectors, the first centred on north."""
    if not 2 <= count <= 36:
        raise InputError(f"The number of sectors is {count}; give 2 to 36.")
    edges = (np.arange(count + 1) - 0.5) * 360 / count % 360
    return [(float(edges[index]), float(edges[index + 1])) for index in range(count)]


def _parse_sector(text: str) -> tuple[float, float]:
    angles = re.fullmatch(r"\s*(\d+\.?\d*)\s*[-:,]\s*(\d+\.?\d*)\s*", text)
    if angles is None:
        raise InputError(f"The sector '{text}' is not two angles. Write it as 315-45.")
    return float(angles[1]), float(angles[2])


def sector_name(start: float, end: float) -> str:
    return f"{start % 360:.4g}-{end:.4g}"


def _subset(record: Record, keep: BoolArray, share: float, description: str) -> Record:
    if not keep.any():
        raise RecordError(f"{record.name} has no states with {description}.")
    name = f"{record.name}, {description}"
    return replace(record.select(keep), time_share=min(record.time_share * share, 1.0), name=name)


def _parse_months(text: str) -> list[int]:
    """Indices from 0, in a list of months and ranges that may run past December."""
    chosen: set[int] = set()
    for part in text.split(","):
        first, dash, last = part.partition("-")
        start, end = _month_index(first), _month_index(last if dash else first)
        chosen.update((start + step) % 12 for step in range((end - start) % 12 + 1))
    return sorted(chosen)


def _month_index(word: str) -> int:
    word = word.strip().lower()
    for index, short in enumerate(MONTHS):
        if word.lstrip("0") in (short, calendar.month_name[index + 1].lower(), str(index + 1)):
            return index
    raise InputError(describe_unknown("month", word, MONTHS) + " Numbers 1 to 12 work too.")
