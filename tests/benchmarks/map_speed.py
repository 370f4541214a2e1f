"""Cells per second of `searough map` on one and two workers, and what a whole hindcast would take.

    python tests/benchmarks/map_speed.py [--rows 16] [--years 40]

The grid is synthetic and all sea, with hourly states in yearly files, packed and stored map by map
as ERA5 is. Each run is a whole process. A run on one row is taken off, which removes the start-up.
"""

import argparse
import contextlib
import os
import platform
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil
import xarray as xr

from searough.waves.steepness import peak_period

COLUMNS, HINDCAST_CELLS = 16, 100_000
PACKED = {"dtype": "int16", "scale_factor": 0.001, "_FillValue": -32767}


def write_hindcast(folder, rows, years):
    folder.mkdir()
    rng, dims = np.random.default_rng(0), ("time", "latitude", "longitude")
    for year in range(1981, 1981 + years):
        hours = np.arange(f"{year}", f"{year + 1}", dtype="datetime64[h]")
        size = (len(hours), rows, COLUMNS)
        hs = 0.2 + np.linspace(1, 2.5, COLUMNS) * rng.weibull(1.6, size)
        tp = peak_period(hs, 0.012 + 0.045 * rng.beta(4, 3, size))
        xr.Dataset(
            {"swh": (dims, hs, {"units": "m"}), "pp1d": (dims, tp, {"units": "s"})},
            {"time": hours, "latitude": 60 - np.arange(rows) / 2, "longitude": range(COLUMNS)},
        ).to_netcdf(folder / f"{year}.nc", encoding={"swh": PACKED, "pp1d": PACKED})


def run(folder, options):
    """Seconds, and the peak of the largest process in MiB."""
    output = folder.with_suffix(".nc")
    command = [sys.executable, "-m", "searough", "map", folder, "-o", output, *options]
    start, peak = time.perf_counter(), 0
    with psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                family = [process, *process.children()]
                peak = max(peak, *(each.memory_info().rss for each in family))
            time.sleep(0.05)
    seconds = time.perf_counter() - start
    if process.returncode or xr.load_dataset(output)["z0"].isnull().any():
        sys.exit(f"The map of {folder} failed, or has cells without a value.")
    return seconds, peak / 2**20


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rows", type=int, default=16, help=f"of {COLUMNS} cells; 2 or more")
    parser.add_argument("--years", type=int, default=40)
    asked = parser.parse_args()
    if asked.rows < 2:
        parser.error("--rows must be 2 or more")
    print(f"{platform.machine()}, {os.cpu_count()} cores; {asked.rows * COLUMNS} cells of", end=" ")
    print(f"{asked.years} years, hourly. The last column is an estimate, in proportion to cells.")
    print(f"workers  checks  whole run (s)  cells/s  peak (MiB)  {HINDCAST_CELLS:,} cells (h)")
    with tempfile.TemporaryDirectory() as name:
        small, large = Path(name, "small"), Path(name, "large")
        write_hindcast(small, 1, asked.years)
        write_hindcast(large, asked.rows, asked.years)
        for checks in (True, False):
            for workers in (1, 2):
                options = ["--workers", str(workers), *([] if checks else ["--no-checks"])]
                (base, _), (seconds, peak) = run(small, options), run(large, options)
                rate = (asked.rows - 1) * COLUMNS / (seconds - base)
                print(
                    f"{workers:7}  {'yes' if checks else 'no':>6}  {seconds:13.1f}  {rate:7.2f}  "
                    f"{peak:10.0f}  {HINDCAST_CELLS / rate / 3600:17.1f}",
                    flush=True,
                )


if __name__ == "__main__":
    main()
