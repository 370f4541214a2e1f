"""Read a record from files or from Python objects, recognised by their content."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from numpy.typing import ArrayLike

from searough.errors import RecordError
from searough.files import PathLike
from searough.records.arrays import table_from_arrays, table_from_frame
from searough.records.options import ReadOptions
from searough.records.plausibility import require_plausible
from searough.records.record import Record
from searough.records.screening import build_record
from searough.records.sheet import HEAD_ROWS, find_header, to_table
from searough.records.sources import decode, list_files, read_bytes
from searough.records.states import States, join, require_row_limit
from searough.records.stations import keep_one_site
from searough.records.table import read_table
from searough.records.text import candidate_sheets, split_lines

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

Source: TypeAlias = (
    "PathLike | Sequence[PathLike] | pd.DataFrame | xr.Dataset | Mapping[str, ArrayLike]"
)


def read_record(
    source: Source,
    *,
    hs_column: str | None = None,
    tp_column: str | None = None,
    wind_column: str | None = None,
    direction_column: str | None = None,
    time_column: str | None = None,
    hs_unit: str | None = None,
    wind_unit: str | None = None,
    station: str | None = None,
    latitude: float | None = None,
    longitude: float | None = None,
    date_order: str | None = None,
    wind_height: float | None = None,
    period_from: str | None = None,
    gamma: float | None = None,
    state_hours: float | None = None,
    sheet: str | None = None,
) -> Record:
    """Read, screen and weight the sea states of one site.

    `source` is a file, a folder, a list of them, a DataFrame, an xarray Dataset or a mapping of
    names to arrays. The keywords, described in `ReadOptions`, say what the source cannot:
    `wind_height` is in m, `state_hours` in hours, `latitude` and `longitude` in degrees north
    and east. `Record.reading` tells what was read, converted and dropped.

    Raises RecordError, with the cause and the remedy, rather than guess.
    """
    options = ReadOptions(
        hs_column=hs_column,
        tp_column=tp_column,
        wind_column=wind_column,
        direction_column=direction_column,
        time_column=time_column,
        hs_unit=hs_unit,
        wind_unit=wind_unit,
        station=station,
        latitude=latitude,
        longitude=longitude,
        date_order=date_order,
        wind_height=wind_height,
        period_from=period_from,
        gamma=gamma,
        state_hours=state_hours,
        sheet=sheet,
    )
    paths = [source] if isinstance(source, str | os.PathLike) else source
    if isinstance(paths, list | tuple) and all(isinstance(p, str | os.PathLike) for p in paths):
        return _read_files(paths, options)
    part = _read_object(source, options)
    return _assemble([part], part.source, "record", options)


def _read_object(source: Any, options: ReadOptions) -> States:
    if hasattr(source, "iloc") and hasattr(source, "columns"):
        return read_table(table_from_frame(source), options)
    if isinstance(source, Mapping):
        return read_table(table_from_arrays("The input", source), options)
    raise RecordError("Unsupported source.")


def _read_files(paths: Sequence[PathLike], options: ReadOptions) -> Record:
    files, notes = list_files(paths)
    label = str(paths[0]) + (f" (with {len(paths) - 1} more)" if len(paths) > 1 else "")
    parts = [_read_file(file, options) for file in files]
    require_row_limit(label, sum(map(len, parts)))
    name = re.sub(r"(\.[a-z]\w{1,3}){1,2}$", "", Path(paths[0]).resolve().name)
    record = _assemble([parts[0].noting(*notes), *parts[1:]], label, name, options)
    return replace(record, reading=replace(record.reading, sources=tuple(files)))


def _read_file(path: Path, options: ReadOptions) -> States:
    lines = split_lines(str(path), decode(path, read_bytes(path) or b""))
    for sheet in candidate_sheets(str(path), lines, options):
        row, score = find_header(sheet.rows(0, HEAD_ROWS), options)
        if score == 2:
            break
    return read_table(to_table(sheet, row, options), options)


def _assemble(parts: list[States], label: str, name: str, options: ReadOptions) -> Record:
    parts = keep_one_site(parts, label, options)
    for part in parts:
        require_plausible(part, options)
    return build_record(join(parts, label), options.state_hours, name)
