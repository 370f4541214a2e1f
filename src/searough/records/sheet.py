"""Rows of text cells, from a text file or a workbook: find the header, then read the columns."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from operator import itemgetter

import numpy as np

from searough.errors import RecordError
from searough.records.bins import parse_label
from searough.records.cells import is_number, parse_number
from searough.records.columns import Header
from searough.records.dates import looks_like_date
from searough.records.names import WAVE_PERIODS, Heading, recognise
from searough.records.options import ReadOptions
from searough.records.preamble import apply_preamble, stated_station
from searough.records.table import Body, Table
from searough.records.units import is_unit

WRONG_WIDTH = "wrong number of fields"
NOT_DATA = "text or summary row"

# The header must lie within this many rows of the top.
HEAD_ROWS = 500
_BLOCK = 512
_SUMMARY = re.compile(
    r"(total|sum|mean|average|avg|m(ax|in)(imum)?|median|std|count)\b.{0,20}", re.I
)
_WORD = re.compile(r"[^\W\d_]")

Row = list[str]


@dataclass(frozen=True)
class Sheet:
    source: str
    length: int
    # The rows from a start up to a stop, counted from 0.
    rows: Callable[[int, int], list[Row]]
    # What a row is called in messages.
    row_word: str = "line"
    # How many fields a row may lack at its end; None where that is judged from the file.
    spare_fields: int | None = None

    def place(self, index: int) -> str:
        return f"{self.row_word} {index + 1}"


def is_data(row: Row) -> bool:
    """Whether a row has numbers or dates, and more than a title such as "Station, 44005" has."""
    values = sum(is_number(cell) or looks_like_date(cell) or _is_range(cell) for cell in row[:60])
    return values >= 2 or (values == 1 and looks_like_date(row[0]))


def _is_range(cell: str) -> bool:
    return cell[-1:] != "" and not cell[0].isalpha() and parse_label(cell) is not None


def has_data(sheet: Sheet) -> bool:
    return any(map(is_data, sheet.rows(0, HEAD_ROWS)))


def header_score(row: Row, options: ReadOptions) -> int:
    """How many of Hs and a period a row names."""
    header = Header("", [recognise(cell) for cell in row[:2000]])

    def has(wanted: str | None, *quantities: str) -> bool:
        by_name = wanted is not None and not wanted.isdecimal() and header.find(wanted)
        return bool(by_name or header.having(*quantities))

    return has(options.hs_column, "hs") + has(options.tp_column, *WAVE_PERIODS)


def find_header(head: Sequence[Row], options: ReadOptions) -> tuple[int, int]:
    """The row that names the columns (-1 if none does), and its `header_score`.

    It is the best-named row among the last few before a row of data.
    """
    best = (-1, -1)
    above: list[int] = []
    for index, row in enumerate(head):
        if not any(map(str.strip, row)):
            continue
        if not is_data(row) or (index < 20 and _names_columns(row, options)):
            above.append(index)
            continue
        for candidate in reversed(above[-4:]):
            if sum(map(bool, head[candidate])) >= 2 and 2 * len(head[candidate]) > len(row):
                score = header_score(head[candidate], options)
                best = (candidate, score) if score > best[1] else best
        if best[1] == 2:
            break
        above = []
    if best[1] < 2:
        alone = [i for i in above if header_score(head[i], options) == 2]
        best = (alone[-1], 2) if alone and best[0] < 0 else best
    return best[0], max(best[1], 0)


def _names_columns(row: Row, options: ReadOptions) -> bool:
    """A header can have numbers among its names, but fewer than words."""
    words = sum(bool(_WORD.search(cell)) for cell in row)
    return 2 * words > len(row) and header_score(row, options) == 2


def to_table(sheet: Sheet, header_row: int, options: ReadOptions) -> Table:
    head = sheet.rows(0, HEAD_ROWS + 20)
    start = next((i for i in range(header_row + 1, len(head)) if is_data(head[i])), None)
    if start is None:
        raise RecordError(
            f"{sheet.source} has {'a header but ' if header_row >= 0 else ''}no rows of numbers. "
            "Check that it is a record of sea states, and that it was saved whole."
        )
    if header_row < 0 and not (options.hs_column and options.tp_column):
        raise RecordError(
            f"{sheet.source} has no header that names its columns. Add one, or give their "
            "numbers, as in --time-column 1 --hs-column 2 --tp-column 3."
        )
    names = head[header_row] if header_row >= 0 else [str(n + 1) for n in range(len(head[start]))]
    headings = [recognise(name.strip().lstrip("#").strip()) for name in names]
    for index in range(header_row + 1, start) if header_row >= 0 else ():
        if any(map(is_number, head[index])):
            # A first row with missing values.
            start = index
            break
        headings = _with_units(sheet.source, headings, head[index])
    preamble = head[: max(header_row, 0)]
    headings, notes = apply_preamble(headings, preamble)
    # The fullest of the first rows shows best which columns hold dates.
    sample = max(head[start : start + 20], key=lambda row: sum(map(looks_like_date, row[:60])))
    load = partial(_load, sheet, start, head[max(header_row, 0) : start], len(names), options)
    station = stated_station(sheet.source, preamble)
    return Table(Header(sheet.source, headings), sample[: len(names)], load, station, notes)


def _with_units(source: str, headings: list[Heading], row: Row) -> list[Heading]:
    """Apply a row between the header and the data, if it is a row of units."""
    units = [cell.strip().lstrip("#").strip(" ()[]") for cell in row]
    if not any(is_unit(unit) for unit in units):
        return headings
    if len(units) == 1:
        raise RecordError(
            f"{source}: cannot tell which column the unit '{units[0]}' belongs to. "
            "Put it in the column's name, as in 'Hs (m)'."
        )
    units += [""] * (len(headings) - len(units))
    return [
        replace(heading, unit=heading.unit or unit)
        for heading, unit in zip(headings, units, strict=False)
    ]


def _load(
    sheet: Sheet, start: int, top: list[Row], width: int, options: ReadOptions, wanted: list[int]
) -> Body:
    """Read the wanted columns block by block, and keep each as joined text, which is compact."""
    blocks: dict[int, list[str]] = {index: [] for index in wanted}
    sorter = _RowSorter(sheet, top, width, _fewest_fields(sheet, start, width), options)
    lines = []
    for first in range(start, sheet.length, _BLOCK):
        rows = sheet.rows(first, first + _BLOCK)
        numbers = np.arange(first, first + len(rows))
        is_last = first + _BLOCK + 20 >= sheet.length
        if is_last or set(map(len, rows)) != {width} or _has_text(rows, wanted[0]):
            kept = [sorter.keeps(row, first + i, wanted[0]) for i, row in enumerate(rows)]
            rows = [row + [""] * (width - len(row)) for row, k in zip(rows, kept, strict=True) if k]
            numbers = numbers[kept]
        if rows:
            lines.append(numbers)
            for index, texts in blocks.items():
                texts.append("\n".join(map(itemgetter(index), rows)))
    line = np.concatenate(lines) if lines else np.zeros(0, int)
    return Body(
        cells=lambda index: "\n".join(blocks[index]).split("\n") if lines else [],
        locate=lambda row: sheet.place(int(line[row])),
        dropped=sorter.dropped,
        notes=sorter.conclude(len(line)),
    )


def _has_text(rows: list[Row], index: int) -> bool:
    cells = list(map(itemgetter(index), rows))
    return (
        "" in cells
        or bool(re.search(r"[^\d.,+\- \n]", "\n".join(cells)))
        or any(row[0].startswith("#") for row in rows)
    )


def _fewest_fields(sheet: Sheet, start: int, width: int) -> int:
    """A short row may have lost a field anywhere, unless the file's rows are often short."""
    if sheet.spare_fields is not None:
        return width - sheet.spare_fields
    stride = max(1, (sheet.length - start) // 200)
    sample = [len(sheet.rows(i, i + 1)[0]) for i in range(start, sheet.length, stride)]
    sample = [fields for fields in sample if fields > 1]
    return 2 if sum(fields < width for fields in sample) > len(sample) / 4 else width


class _RowSorter:
    """Tells data rows from the rest, and counts the rest."""

    def __init__(
        self, sheet: Sheet, top: list[Row], width: int, fewest: int, options: ReadOptions
    ) -> None:
        self.sheet, self.width, self.fewest, self.options = sheet, width, fewest, options
        self.top = {self._key(row) for row in top}
        self.dropped: Counter[str] = Counter()
        self.first_misfit = ""

    @staticmethod
    def _key(row: Row) -> str:
        return " ".join(" ".join(row).lower().strip("\ufeff# ").split())

    def keeps(self, row: Row, index: int, numeric: int) -> bool:
        text = "".join(row).strip()
        if not text:
            return False
        is_summary = index + 20 >= self.sheet.length and _SUMMARY.fullmatch(row[0].strip())
        is_text = (numeric >= len(row) or not is_number(row[numeric])) and not is_data(row)
        has_value = numeric < len(row) and parse_number(row[numeric]) is not None
        if is_summary or text.startswith("#") and not has_value or row[0].startswith("# "):
            is_text, has_value = True, False
        elif re.match(r"#\d", text):
            is_text, has_value = True, False
        if is_text and not has_value:
            self._require_same_header(row, index)
            self.dropped[NOT_DATA] += 1
            return False
        if len(row) < self.fewest or "".join(row[self.width :]).strip():
            self.dropped[WRONG_WIDTH] += 1
            self.first_misfit = self.first_misfit or (
                f"{self.sheet.place(index)} has {len(row)} where the header has {self.width}"
            )
            return False
        return True

    def _require_same_header(self, row: Row, index: int) -> None:
        """Files that were pasted together repeat their header; it must not change."""
        if self._key(row) in self.top:
            return
        units = sum(is_unit(cell) for cell in row)
        if header_score(row, self.options) == 2 or (units >= 2 and 2 * units >= len(row)):
            raise RecordError(
                f"{self.sheet.source}: {self.sheet.place(index)} starts another table, with other "
                "columns or units. Save each table as a file of its own."
            )

    def conclude(self, kept: int) -> tuple[str, ...]:
        misfits = self.dropped[WRONG_WIDTH]
        if not misfits:
            return ()
        problem = (
            f"{self.sheet.source}: {misfits:,} of {misfits + kept:,} rows have the wrong number "
            f"of fields; {self.first_misfit}."
        )
        if misfits > 0.1 * (misfits + kept) and (misfits > 2 or not kept):
            raise RecordError(
                f"{problem} Give every column one name and a value, and save decimal commas with "
                "semicolons between the fields."
            )
        return (problem,)
