"""Write synthetic_record.csv in the current folder: 12 years of made-up 3-hourly sea states.

It is for trying searough out. It describes no real place, and must not be used for design.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from scipy.special import ndtr

time = pd.date_range("2010-07-01", "2022-07-01", freq="3h", inclusive="left")
generator = np.random.default_rng(7)


def weather(hours: float) -> np.ndarray:
    """Standard normal values that stay alike for about this long."""
    keep = np.exp(-3 / hours)
    return lfilter([np.sqrt(1 - keep**2)], [1, -keep], generator.standard_normal(len(time)))


winter = 1 + 0.25 * np.cos(2 * np.pi * (time.day_of_year.to_numpy() - 15) / 365.25)
hs = 0.3 + 2.0 * winter * (-np.log(ndtr(weather(40)))) ** (1 / 1.5)
# Higher seas are steeper, and none passes 0.07.
sp = 0.004 + 0.066 * ndtr(0.45 * np.log(hs) - 0.65 + 0.42 * weather(12))
record = {
    "time": time,
    "Hs (m)": hs.round(2),
    "Tp (s)": np.sqrt(2 * np.pi * hs / (9.81 * sp)).round(2),
    "U10 (m/s)": (24 * hs**0.5 * sp**0.4 * np.exp(0.15 * weather(9))).round(1),
    "wave direction (deg)": (250 + 65 * weather(30)).round() % 360,
}
with Path("synthetic_record.csv").open("w", newline="") as file:
    file.write("# SYNTHETIC sea states from make_synthetic_record.py. Not for design.\n")
    pd.DataFrame(record).to_csv(file, index=False)
print(f"Wrote synthetic_record.csv: {len(time):,} synthetic sea states.")
