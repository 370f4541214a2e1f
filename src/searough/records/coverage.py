"""How much of each year and month a record covers."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from searough.numerics import FloatArray
from searough.records.record import Record

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Coverage:
    """Hours, with a row for each year from the first to the last and a column for each month."""

    years: NDArray[np.int64]
    observed: FloatArray
    calendar: FloatArray

    def share(self, axis: int | None = None) -> FloatArray:
        """The part observed, 0 to 1: of each month of each year, or summed over an axis."""
        if axis is None:
            return np.minimum(self.observed / self.calendar, 1.0)
        total: FloatArray = (self.share() * self.calendar).sum(axis) / self.calendar.sum(axis)
        return total

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(self.share(), pd.Index(self.years, name="year"), range(1, 13))


def coverage(record: Record) -> Coverage | None:
    """The time that the states stand for, by the month they fall in; None without times."""
    if record.time is None or record.state_hours is None:
        return None
    month = record.time.astype("datetime64[M]").astype(np.int64)
    first, last = month[0] // 12, month[-1] // 12
    starts = np.arange(12 * first, 12 * last + 13).astype("datetime64[M]")
    calendar = np.diff(starts.astype("datetime64[h]")) / np.timedelta64(1, "h")
    observed = np.bincount(month - 12 * first, record.weight * record.state_hours, len(calendar))
    years = np.arange(first, last + 1) + 1970
    return Coverage(years, observed.astype(float).reshape(-1, 12), calendar.reshape(-1, 12))
