"""Results that are a list of rows."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, Generic, TypeVar

if TYPE_CHECKING:
    import pandas as pd

Row = TypeVar("Row")


@dataclass(frozen=True)
class Rows(Generic[Row]):
    """Rows (frozen dataclasses), and the notes that must travel with them."""

    rows: tuple[Row, ...]
    notes: tuple[str, ...] = ()

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, index: int) -> Row:
        return self.rows[index]

    def to_frame(self) -> "pd.DataFrame":
        """One line per row, with flags as lists of names and the notes in `attrs["notes"]`."""
        import pandas as pd

        frame = pd.DataFrame([as_dict(row) for row in self.rows])
        if "flags" in frame:
            frame["flags"] = frame["flags"].map(lambda flags: [str(flag) for flag in flags])
        frame.attrs["notes"] = self.notes
        return frame


def as_dict(row: Any) -> dict[str, Any]:
    """A dataclass or mapping as a dict. Unlike `dataclasses.asdict`, it leaves flags whole."""
    if isinstance(row, Mapping):
        return dict(row)
    return {field.name: getattr(row, field.name) for field in fields(row)}
