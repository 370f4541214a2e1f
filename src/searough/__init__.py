"""Return-period sea-surface roughness, drag, gust spectra and slow-drift surge.

    import searough as sr
    site = sr.load_site("northern-north-sea")    # or sr.fit_site(sr.read_record("buoy/"))
    sr.return_values(site, [1, 10, 100]).to_frame()

The names here, and the figures in `searough.plots`, are the public interface.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

# Each name is imported on first use, so that `searough --help` loads no numerics.
_HOMES = {
    "fit_site": "climate.fitting.fit",
    "Site": "climate.site",
    "load_site": "climate.site_file",
    "save_site": "climate.site_file",
    "contour": "contours.contour",
    "check_site": "design.checks",
    "moments": "design.moments",
    "peaks_over_threshold": "design.peaks",
    "return_values": "design.return_values",
    "Structure": "design.surge",
    "surge": "design.surge",
    "resample_sites": "design.uncertainty",
    "FitError": "errors",
    "InputError": "errors",
    "SearoughError": "errors",
    "Flag": "flags",
    "roughness_map": "maps.roughness_map",
    "ReadOptions": "records.options",
    "write_report": "output.report.write",
    "record_from_arrays": "records.arrays",
    "read_record": "records.read",
    "Record": "records.record",
    "select_months": "records.subsets",
    "select_sector": "records.subsets",
    "Backend": "roughness.backend",
    "SeaStates": "roughness.backend",
    "Solution": "roughness.backend",
    "FrictionLaw": "roughness.friction",
    "backend_names": "roughness.registry",
    "get_backend": "roughness.registry",
    "convert_wind": "wind.conversion",
    "drag_coefficient": "wind.profile",
    "mean_wind": "wind.profile",
    "gust_series": "wind.series",
    "gust_spectrum": "wind.spectra",
}

__all__ = [
    "Backend",
    "FitError",
    "Flag",
    "FrictionLaw",
    "InputError",
    "ReadOptions",
    "Record",
    "SeaStates",
    "SearoughError",
    "Site",
    "Solution",
    "Structure",
    "backend_names",
    "check_site",
    "contour",
    "convert_wind",
    "drag_coefficient",
    "fit_site",
    "get_backend",
    "gust_series",
    "gust_spectrum",
    "load_site",
    "mean_wind",
    "moments",
    "peaks_over_threshold",
    "read_record",
    "record_from_arrays",
    "resample_sites",
    "return_values",
    "roughness_map",
    "save_site",
    "select_months",
    "select_sector",
    "surge",
    "write_report",
]

if TYPE_CHECKING:
    from searough.climate.fitting.fit import fit_site
    from searough.climate.site import Site
    from searough.climate.site_file import load_site, save_site
    from searough.contours.contour import contour
    from searough.design.checks import check_site
    from searough.design.moments import moments
    from searough.design.peaks import peaks_over_threshold
    from searough.design.return_values import return_values
    from searough.design.surge import Structure, surge
    from searough.design.uncertainty import resample_sites
    from searough.errors import FitError, InputError, SearoughError
    from searough.flags import Flag
    from searough.maps.roughness_map import roughness_map
    from searough.output.report.write import write_report
    from searough.records.arrays import record_from_arrays
    from searough.records.options import ReadOptions
    from searough.records.read import read_record
    from searough.records.record import Record
    from searough.records.subsets import select_months, select_sector
    from searough.roughness.backend import Backend, SeaStates, Solution
    from searough.roughness.friction import FrictionLaw
    from searough.roughness.registry import backend_names, get_backend
    from searough.wind.conversion import convert_wind
    from searough.wind.profile import drag_coefficient, mean_wind
    from searough.wind.series import gust_series
    from searough.wind.spectra import gust_spectrum
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'searough' has no attribute '{name}'")
        return getattr(import_module(f"searough.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
