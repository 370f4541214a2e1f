"""Time whole searough processes beside their peers, in one run: python tests/benchmarks/speed.py

It needs the real records in ../shared/data, a quiet Linux machine, and about ten minutes.
Only the standard library is imported, as a child's peak memory starts from its parent's.
"""

import argparse
import gzip
import math
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

RECORDS = Path(__file__).resolve().parents[3] / "shared" / "data" / "records"

VIROCON = """
import sys, virocon
data = virocon.read_ec_benchmark_dataset(sys.argv[1])
description, fit, _ = virocon.get_OMAE2020_Hs_Tz()
model = virocon.GlobalHierarchicalModel(description)
model.fit(data, fit)
alpha = virocon.calculate_alpha(1, 20)
virocon.IFORMContour(model, alpha)
virocon.DirectSamplingContour(model, alpha)
virocon.HighestDensityContour(model, alpha)
"""
PYCOARE = """
import sys, time, numpy as np, pycoare
hs, tp, u10 = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1, unpack=True)
start = time.perf_counter()
pycoare.coare_35(u10, sigH=hs, cp=9.81 * tp / (2 * np.pi))
print(time.perf_counter() - start)
"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    mebibytes: float


def once(*arguments):
    start = time.perf_counter()
    command = [sys.executable, *map(str, arguments)]
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"Failed: {command}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / 1024)


def measure(*arguments, runs=3):
    costs = [once(*arguments) for _ in range(runs)]
    return Cost(statistics.median(c.seconds for c in costs), max(c.mebibytes for c in costs))


def searough(words, *more, runs=3):
    return measure("-m", "searough", *words.split(), *more, runs=runs)


def show(work, cost, baseline_seconds, most, most_mebibytes=math.inf):
    ratio = cost.seconds / baseline_seconds
    verdict = "met" if ratio <= most and cost.mebibytes < most_mebibytes else "MISSED"
    print(
        f"{work:<44}{cost.seconds:6.2f} s {cost.mebibytes:4.0f} MiB  peer {baseline_seconds:5.2f} s"
        f"  ratio {ratio:6.3f} (at most {most:.3g})  {verdict}",
        flush=True,
    )


def write_states(path, count, timed):
    """Distinct seas from swell to steep, each in a wind within a factor 1.5 of its own."""
    generator, start = random.Random(1), datetime(1900, 1, 1)
    with path.open("w") as file:
        file.write("time," * timed + "hs,tp,u10\n")
        for index in range(count):
            hs = 0.2 + generator.weibullvariate(2.5, 1.5)
            tp = math.sqrt(2 * math.pi * hs / (9.81 * generator.triangular(0.012, 0.066, 0.03)))
            u10 = (2.5 + 3 * hs**0.745) * 1.5 ** generator.uniform(-1, 1)
            when = f"{start + timedelta(hours=index)}," if timed else ""
            file.write(f"{when}{hs:.4f},{tp:.4f},{u10:.4f}\n")
    return path


def start_up(folder):
    peer = measure("-c", "import virocon", runs=7).seconds
    table = searough("table", runs=7)
    show("table / import virocon", table, peer, 0.4)
    show("--help / table", searough("--help", runs=7), table.seconds, 1)
    for name in ("wowc", "stochastic-breaking", "lettau", "kitaigorodskii"):
        show(f"table, {name} / table", searough("table --roughness", name), table.seconds, 4)


def contours(folder):
    packed, plain = RECORDS / "ec_benchmark_A.txt.gz", folder / "A.txt"
    plain.write_bytes(gzip.decompress(packed.read_bytes()))
    methods = "--method iform --method direct-sampling --method highest-density"
    ours = searough(f"contour -T 20 --period-from tz {methods}", plain)
    peer = measure("-c", VIROCON, plain)
    show(f"benchmark A / virocon ({peer.mebibytes:.0f} MiB)", ours, peer.seconds, 1 / 15, 300)


def series(folder):
    states = write_states(folder / "states.csv", 250_000, timed=False)
    command = [sys.executable, "-c", PYCOARE, states]
    peer = statistics.median(
        float(subprocess.run(command, capture_output=True, check=True).stdout) for _ in range(3)
    )
    for name in ("wowc", "stochastic-breaking"):
        for ending in ("csv", "json", "txt"):
            cost = searough(f"z0 --roughness {name}", states, "-o", folder / f"z0.{ending}")
            show(f"z0, {name}, to {ending} / coare_35", cost, peer, 5, 1024)


def bootstrap(folder):
    plain = searough("table", RECORDS / "ndbc_44005")
    refitted = searough("table --bootstrap 200", RECORDS / "ndbc_44005")
    show("200 refits of 44005 / table", refitted, plain.seconds, 15)


def scaling(folder):
    small, large = (
        searough("table", write_states(folder / f"{rows}.csv", rows, timed=True))
        for rows in (250_000, 2_500_000)
    )
    work = f"2,500,000 rows / 250,000 ({small.mebibytes:.0f} MiB)"
    show(work, large, small.seconds, 12, 12 * small.mebibytes)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (start_up, contours, series, bootstrap, scaling)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    with tempfile.TemporaryDirectory() as scratch:
        for name in parser.parse_args().parts or parts:
            parts[name](Path(scratch))
