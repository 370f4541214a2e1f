"""Tables for programs: CSV and strict JSON, in SI units at full precision."""

import json
import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

from searough.output.table import Table

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def to_csv(table: Table) -> str:
    """Flags are joined by semicolons, and no value is an empty cell."""
    columns = [_encode(column, "", _csv_cell) for column in table.columns.values()]
    lines = [map(_csv_cell, table.columns), *zip(*columns, strict=True)]
    return "\n".join(map(",".join, lines)) + "\n"


def to_json(table: Table, inputs: Mapping[str, Any], warnings: Sequence[str]) -> str:
    """{"inputs": ..., "rows": ..., "warnings": ...}, one row to a line, with null for no value."""
    columns = [_encode(column, "null", _json_text) for column in table.columns.values()]
    pattern = ", ".join(f"{json.dumps(key).replace('%', '%%')}: %s" for key in table.columns)
    rows = ",".join(f"\n  {{{pattern % row}}}" for row in zip(*columns, strict=True))
    return (
        f'{{"inputs": {_json_text(inputs)},\n"rows": [{rows}\n],\n'
        f'"warnings": {json.dumps(list(warnings), indent=2)}}}\n'
    )


def _encode(column: Sequence[Any], missing: str, encode: Callable[[Any], str]) -> list[str]:
    # Whole records pass through here: numbers take a short cut, and repeated cells are remembered.
    remembered = cache(encode)

    def other(cell: Any) -> str:
        return remembered(cell) if isinstance(cell, str | tuple) else encode(cell)

    return [
        (float.__repr__(cell) if math.isfinite(cell) else missing)
        if isinstance(cell, float)
        else other(cell)
        for cell in column
    ]


def _csv_cell(cell: Any) -> str:
    if cell is None or isinstance(cell, int):
        return "" if cell is None else json.dumps(cell)
    if isinstance(cell, Mapping):
        cell = [f"{key}={value}" for key, value in cell.items()]
    text = ";".join(map(str, cell)) if isinstance(cell, tuple | list) else str(cell)
    if text.lstrip(" ").startswith(_FORMULA_STARTS):
        text = "'" + text  # or a spreadsheet would run it
    if any(character in text for character in ',;"\r\n'):
        text = '"' + text.replace('"', '""') + '"'
    return text


def _json_text(value: Any) -> str:
    return json.dumps(_plain(value), allow_nan=False)


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _plain(entry) for key, entry in value.items()}
    if isinstance(value, tuple | list):
        return [_plain(entry) for entry in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, int | str) else str(value)
