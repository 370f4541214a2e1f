"""Sea states from a table of named columns, wherever the table came from."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from searough.errors import RecordError
from searough.numerics import BoolArray, FloatArray
from searough.records.cells import Cells, as_text, factorise, parse_number, parse_numbers
from searough.records.columns import Column, Header, WaveColumns, choose_columns
from searough.records.names import compact, recognise
from searough.records.options import ReadOptions
from searough.records.quantities import to_states
from searough.records.screening import FAILED_FLAG
from searough.records.states import States
from searough.records.times import choose_time, read_times

UNREADABLE = "unreadable Hs or Tp"

# Suspect, bad and missing in the Copernicus, OceanSITES and QARTOD schemes alike.
FAILING_FLAGS = (3, 4, 9)
FAILING_WORDS = re.compile("bad|fail|suspect|questionable|missing|invalid|reject")
_FLAG_SUFFIX = re.compile(r"(.+?)[ _.-]*(qc[ _]?(flag|agg)?|quality([ _]?flag)?|flag)", re.I)
_COMPASS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
# A few bad cells are stray rows; more than this share is a column that is being misread.
_MOST_UNREADABLE = 0.1


@dataclass(frozen=True)
class Body:
    """The cells of the columns that were asked for."""

    cells: Callable[[int], Cells]
    # Words the place of a row for messages: "line 12".
    locate: Callable[[int], str]
    dropped: Mapping[str, int] = field(default_factory=dict)
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Table:
    header: Header
    first_row: list[str]
    # Reads the given columns; the first must be one that holds numbers.
    load: Callable[[list[int]], Body]
    station: str | None = None
    notes: tuple[str, ...] = ()


def read_table(table: Table, options: ReadOptions) -> States:
    header = table.header
    chosen = choose_columns(header, options)
    measured = [column.index for column in chosen]
    time = choose_time(header, options.time_column, table.first_row)
    time = {role: index for role, index in time.items() if index not in measured}
    flags = _flag_columns(header, chosen)
    places = header.having("station", "latitude", "longitude")
    body = table.load([*measured, *time.values(), *flags, *places])
    notes = [*table.notes, *body.notes]
    unreadable: list[BoolArray] = []
    failed: list[BoolArray] = []

    def numbers(column: Column) -> FloatArray:
        is_wave = column in (chosen.hs, chosen.period)
        cells = body.cells(column.index)
        if column in (chosen.direction, chosen.wind_direction):
            return _bearings(cells)
        values, bad = parse_numbers(cells)
        _report(header.source, f"'{column.name}' is no number", bad, cells, body, notes)
        failing = [_fails(header, i, body, notes) for i, of in flags.items() if column in of]
        if is_wave:
            unreadable.append(bad)
            failed.extend(flagged & np.isfinite(values) for flagged in failing)
        elif failing:
            values = np.where(np.any(failing, axis=0), np.nan, values)
        return values

    states = to_states(header.source, chosen, numbers, options)
    states = _with_place(states, table, body)
    if time:
        states = _with_time(states, header, time, body, options)
    bad = unreadable[0] | unreadable[1]
    states = replace(states, dropped=body.dropped).noting(*notes).drop(UNREADABLE, bad)
    return states.drop(FAILED_FLAG, np.any(failed, axis=0)[~bad]) if failed else states


def _report(
    source: str, problem: str, bad: BoolArray, cells: Cells, body: Body, notes: list[str]
) -> None:
    """Note the first of a few unreadable cells; refuse a column that has many."""
    if not bad.any():
        return
    row, count = int(bad.argmax()), int(bad.sum())
    first = f"'{as_text(cells[row : row + 1])[0].strip()[:40]}' ({body.locate(row)})"
    if count > _MOST_UNREADABLE * len(bad) and (count > 3 or count == len(bad)):
        remedy = "Write dates as YYYY-MM-DD hh:mm" if "date" in problem else "Leave only numbers"
        raise RecordError(
            f"{source}: {problem} in {count:,} of {len(bad):,} rows, first {first}. "
            f"{remedy} there, or name another column."
        )
    notes.append(f"{source}: {problem} in {count:,} of {len(bad):,} rows, first {first}.")


def _bearings(cells: Cells) -> FloatArray:
    values, bad = parse_numbers(cells)
    if not bad.any():
        return values
    points = {point: 22.5 * number for number, point in enumerate(_COMPASS.split())}
    texts, index = factorise(as_text(cells))
    named = np.array([points.get(text.strip().lower(), np.nan) for text in texts])
    return np.where(bad, named[index], values)


def _flag_columns(header: Header, chosen: WaveColumns) -> dict[int, list[Column]]:
    """Each quality flag's column, to the columns that it judges."""
    flags = {index: [chosen.hs] for index in header.having("flag")}
    for index, heading in enumerate(header.headings):
        if index not in flags and (found := _FLAG_SUFFIX.fullmatch(heading.name)):
            stem = recognise(found[1])
            judged = [
                column
                for column in (chosen.hs, chosen.period, *chosen.wind)
                if compact(column.name) == compact(stem.name)
                or (stem.quantity, stem.rank) == (column.heading.quantity, column.heading.rank)
                and stem.quantity
            ]
            if judged:
                flags[index] = judged
    return flags


def _fails(header: Header, index: int, body: Body, notes: list[str]) -> BoolArray:
    texts, rows = factorise(as_text(body.cells(index)))
    fails = [
        parse_number(text) in FAILING_FLAGS or bool(FAILING_WORDS.search(text.lower()))
        for text in texts
    ]
    kept = sorted({t.strip() for t, bad in zip(texts, fails, strict=True) if not bad} - {""})
    if len(kept) > 1:
        notes.append(
            f"Rows whose '{header.headings[index].name}' is {', '.join(kept[:8])} are all kept; "
            "only 3, 4, 9 and words such as 'bad' fail."
        )
    return np.array(fails, bool)[rows]


def _with_place(states: States, table: Table, body: Body) -> States:
    header = table.header
    if columns := header.having("station"):
        cells = zip(*(as_text(body.cells(index)) for index in columns), strict=True)
        names, index = factorise([" / ".join(map(str.strip, row)) for row in cells])
        states = replace(states, station=index, station_names=tuple(names))
    elif table.station:
        index = np.zeros(len(states), np.intp)
        states = replace(states, station=index, station_names=(table.station,))
    north, east = header.having("latitude"), header.having("longitude")
    if north and east:
        latitude, longitude = (parse_numbers(body.cells(i))[0] for i in (north[0], east[0]))
        states = replace(states, latitude=latitude, longitude=longitude)
    return states


def _with_time(
    states: States, header: Header, roles: Mapping[str, int], body: Body, options: ReadOptions
) -> States:
    cells = {role: body.cells(index) for role, index in roles.items()}
    lead = "date" if "date" in roles else "year"
    if lead not in roles or not len(states):
        return states
    heading = header.headings[roles[lead]]
    about = f"{heading.name} ({heading.unit})"
    order = options.date_order or _stated_order(about)
    try:
        time, notes = read_times(cells, about, order, body.locate)
    except RecordError as error:
        raise RecordError(f"{header.source}: {error}") from None
    if time is None:
        return states.noting(*notes)
    names = " ".join(header.headings[index].name for index in roles.values())
    bad = np.isnat(time) & np.isfinite(states.hs)
    if bad.any():
        shown = [" ".join(row) for row in zip(*map(as_text, cells.values()), strict=True)]
        _report(header.source, f"'{names}' is no date and time", bad, shown, body, notes)
    return replace(states, time=time, columns={"time": names, **states.columns}).noting(*notes)


def _stated_order(heading: str) -> str | None:
    """The order in a heading such as "Date (dd/mm/yyyy)"."""
    layouts = {"dmy": r"\bdd?\Wmm?\Wyy", "mdy": r"\bmm?\Wdd?\Wyy", "ymd": r"\byy\Wmm\Wdd"}
    return next((o for o, form in layouts.items() if re.search(form, heading.lower())), None)
