"""A map's results as a Dataset that follows the CF conventions."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import numpy as np

from searough import __version__
from searough.maps.cells import CELL_FLAGS, Mask, Request, Results
from searough.maps.grid import Grid
from searough.roughness.registry import constants_of

if TYPE_CHECKING:
    import xarray as xr

_HS = "sea_surface_wave_significant_height"
_TP = "sea_surface_wave_period_at_variance_spectral_density_maximum"
# Units, long name and CF standard name.
_DESCRIPTIONS = {
    "z0": ("m", "return value of the roughness length", "surface_roughness_length"),
    "c10": (
        "1",
        "neutral drag coefficient at 10 m for the return value of z0",
        "surface_drag_coefficient_for_momentum_in_air",
    ),
    "hs": ("m", "return value of the significant wave height, whatever the period", _HS),
    "design_hs": ("m", "significant wave height of the sea state that gives z0", _HS),
    "design_tp": ("s", "peak period of the sea state that gives z0", _TP),
}


def to_dataset(
    grid: Grid, request: Request, results: Results, state_hours: float, notes: Sequence[str]
) -> "xr.Dataset":
    dataset = grid.frame.copy(deep=True)
    shared = {"grid_mapping": next(iter(dataset.data_vars))} if dataset.data_vars else {}
    _tidy_coordinates(dataset, grid)
    years = {"units": "Julian_year", "long_name": "return period"}
    dataset.coords["return_period"] = ("return_period", list(request.return_periods), years)
    dims = ("return_period", *grid.dims)

    for name, (units, long_name, standard_name) in _DESCRIPTIONS.items():
        about = {"units": units, "long_name": long_name, "standard_name": standard_name}
        about["ancillary_variables"] = "flags mask"
        if name != "hs":
            about |= {"basis": request.basis, "roughness": request.backend.name}
        dataset[name] = (dims, results.values[name], about | shared)

    flags = [*CELL_FLAGS, *sorted(results.flags.keys() - CELL_FLAGS, key=str)]
    bits = 1 << np.arange(len(flags), dtype=np.int32)
    packed = np.sum([bit * results.flagged(flag) for bit, flag in zip(bits, flags, strict=True)], 0)
    about_flags = {
        "long_name": "reasons not to trust a value, or why a fitted cell has none",
        "flag_masks": bits,
        "flag_meanings": " ".join(map(str, flags)),
        "comment": "\n".join(f"{flag}: {flag.meaning}" for flag in flags),
    }
    dataset["flags"] = (dims, packed.astype(np.int32), about_flags | shared)
    about_mask = {
        "long_name": "why a cell is not fitted",
        "flag_values": np.array(list(Mask), np.int8),
        "flag_meanings": " ".join(reason.word for reason in Mask),
    }
    dataset["mask"] = (grid.dims, results.mask, about_mask | shared)
    about_open = {"units": "1", "long_name": "share of the time steps that have waves"}
    dataset["open_water"] = (grid.dims, results.open_water, about_open | shared)
    dataset.attrs = _provenance(grid, request, state_hours) | {"comment": "\n".join(notes)}
    return dataset


def _tidy_coordinates(dataset: "xr.Dataset", grid: Grid) -> None:
    dataset[grid.latitude].attrs |= {"standard_name": "latitude", "units": "degrees_north"}
    dataset[grid.longitude].attrs |= {"standard_name": "longitude", "units": "degrees_east"}
    longitude = dataset[grid.longitude]
    if grid.longitude in grid.dims and (np.abs(np.diff(longitude)) > 180).any():
        # CF wants an axis to be monotonic, so 359, 0, 1 becomes -1, 0, 1.
        east = np.unwrap(longitude.to_numpy(), period=360)
        east = east - 360 * (east.max() > 360)
        about = {key: longitude.attrs[key] for key in ("standard_name", "units")}
        dataset.coords[grid.longitude] = (grid.longitude, east, about)


def _provenance(grid: Grid, request: Request, state_hours: float) -> dict[str, Any]:
    """No date and no folder, so that the same inputs give the same bytes."""
    time = grid.time
    settings = {
        "constants": constants_of(request.backend),
        "max_c10": getattr(request.backend, "max_c10", None),
        "u10": request.u10,
        "depth": request.depth,
        "checks": request.checks,
        "reading": {key: value for key, value in asdict(request.reading).items() if value},
    }
    return {
        "Conventions": "CF-1.8",
        "title": "Return values of sea-surface roughness, drag and wave height",
        "source": f"searough {__version__}",
        "history": "Made by searough map",
        "references": f"Myrhaug et al. (2020). Roughness: {request.backend.reference}",
        "input_files": "\n".join(
            f"{f.path.name} ({f.path.stat().st_size} bytes)" for f in grid.files
        ),
        "input_variables": ", ".join(
            dict.fromkeys(str(column) for file in grid.files for column in file.layout.columns)
        ),
        "time_coverage_start": f"{time[0]}Z",
        "time_coverage_end": f"{time[-1]}Z",
        "state_hours": state_hours,
        "family": request.family,
        "basis": request.basis,
        "contour_method": request.method,
        "roughness": request.backend.name,
        "settings": json.dumps(settings, default=str),
    }
