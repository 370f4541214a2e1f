"""A site from wherever the user has it: a preset, a site file, or records to fit."""

import os
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from searough.climate.site import Site
from searough.climate.site_file import DEFAULT_SITE, load_site, preset_names
from searough.errors import InputError
from searough.files import PathLike
from searough.records.options import ReadOptions
from searough.records.record import Record


@dataclass(frozen=True)
class Source:
    """A site, with the record behind it if it was fitted on the spot."""

    site: Site
    record: Record | None = None
    files: tuple[Path, ...] = ()

    @property
    def warnings(self) -> list[str]:
        """What was left out of the record, and the site's notes."""
        return [*([describe_screening(self.record)] if self.record else []), *self.site.notes]


def open_source(
    places: Sequence[PathLike] = (),
    reading: ReadOptions | None = None,
    *,
    family: str | None = None,
    months: str | None = None,
    sector: tuple[float, float] | None = None,
) -> Source:
    """Load one preset or site file (the default site if none is named), or fit the records."""
    reading = reading or ReadOptions()
    names = [os.fspath(place) for place in places] or [DEFAULT_SITE]
    if not any(_is_site(name) for name in names):
        record = _read(names, reading, months, sector)
        return Source(fit_and_check(record, family), record, record.reading.sources)
    site = load_site(next(name for name in names if _is_site(name)))
    if len(names) > 1:
        raise InputError("Give one site, or record files to be joined, but not both or several.")
    for_records = asdict(reading) | {"months": months, "sector": sector}
    for_records |= {"state_hours": None, "family": None if family == site.family else family}
    for option, value in for_records.items():
        if value is not None:
            raise InputError(
                f"--{option.replace('_', '-')} applies to a record, and {names[0]} is a finished "
                "site. Leave it out, or give the record."
            )
    if reading.state_hours is not None:
        site = replace(site, state_hours=reading.state_hours)
    return Source(site, files=() if names[0] in preset_names() else (Path(names[0]),))


def fit_and_check(record: Record, family: str | None) -> Site:
    """Fit a site, and add to its notes wherever the record contradicts it."""
    from searough.climate.fitting.fit import FAMILIES, fit_site

    return fit_site(record, family or FAMILIES[0])


def describe_screening(record: Record) -> str:
    dropped = {reason: count for reason, count in record.reading.dropped.items() if count}
    read = record.reading.rows_read
    reasons = ", ".join(f"{count:,} {reason}" for reason, count in dropped.items()) or "none"
    return f"Read {read:,} rows and used {read - sum(dropped.values()):,}. Dropped: {reasons}."


def _is_site(name: str) -> bool:
    """A bare word that is no file counts too, so that a typo gets the nearest site's name."""
    path = Path(name)
    is_word = path.name == name and not path.suffix and "*" not in name and not path.exists()
    return name in preset_names() or path.suffix.lower() == ".toml" or is_word


def _read(
    names: list[str], reading: ReadOptions, months: str | None, sector: tuple[float, float] | None
) -> Record:
    from searough.records.read import read_record
    from searough.records.subsets import select_months, select_sector

    record = read_record(names, **asdict(reading))
    if months is not None:
        record = select_months(record, months)
    return record if sector is None else select_sector(record, *sector)
