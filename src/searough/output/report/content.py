"""What a report is made of, whatever its form. All text here is plain, never markup."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

from matplotlib.axes import Axes

from searough.output.figures.style import figure_bytes, new_figure
from searough.output.table import Table

# Characters that XML, and so a Word or Excel file, cannot hold.
_UNSTORABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")

PAGE_INCHES = 6.6


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Equations:
    lines: tuple[str, ...]


@dataclass(frozen=True)
class Bullets:
    items: tuple[str, ...]
    heading: str = ""
    # Set apart, as something that the reader must not miss.
    warning: bool = False


@dataclass(frozen=True)
class Tabulation:
    """`name` is short and unique, for a worksheet."""

    name: str
    caption: str
    table: Table
    number: int = 0
    # Too long for a page, and so only in the workbook.
    workbook_only: bool = False

    @property
    def legend(self) -> list[str]:
        shown = "flags" in self.table.shown_keys
        return [f"{flag.name}: {flag.meaning}" for flag in self.table.flags() if shown]


@dataclass(frozen=True)
class Illustration:
    """A figure, drawn only if a form asks for it. `height` is in inches."""

    caption: str
    draw: Callable[[Axes], object]
    height: float = 3.9
    number: int = 0

    @cached_property
    def png(self) -> bytes:
        figure, (ax,) = new_figure(panel=(PAGE_INCHES, self.height))
        self.draw(ax)
        return figure_bytes(figure, "png", dpi=200)


Block = Paragraph | Equations | Bullets | Tabulation | Illustration


@dataclass(frozen=True)
class Section:
    title: str
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    sections: tuple[Section, ...]


def numbered(sections: Iterable[tuple[str, Iterable[Block]]]) -> Iterator[Section]:
    """Number the sections, and the tables and figures that run through them."""
    tables, figures = count(1), count(1)

    def with_number(block: Block) -> Block:
        if isinstance(block, Illustration):
            return replace(block, number=next(figures))
        if isinstance(block, Tabulation) and not block.workbook_only:
            units = {k: (label, with_squares(u)) for k, (label, u) in block.table.headings.items()}
            return replace(block, number=next(tables), table=replace(block.table, headings=units))
        return block

    for number, (title, blocks) in enumerate(sections, start=1):
        yield Section(f"{number}. {title}", tuple(map(with_number, blocks)))


def facts(
    entries: Iterable[tuple[str, object]], headings: tuple[str, str] = ("item", "value")
) -> Table:
    return Table.from_rows(dict(zip(headings, entry, strict=True)) for entry in entries)


def with_squares(text: str) -> str:
    """Typeset the units m2 and s2, which the terminal's tables keep in ASCII."""
    return re.sub(r"\b([ms])2\b", r"\1²", text)


def storable(text: str) -> str:
    return _UNSTORABLE.sub("\ufffd", text)
