"""Send a command's result to stdout or a file, and its warnings to stderr."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any

import typer

from searough import __version__
from searough.cli.progress import working
from searough.errors import InputError, require_choice
from searough.files import write_text
from searough.output.data import to_csv, to_json
from searough.output.table import Table
from searough.output.text import escape_markdown, to_markdown, to_text, wrap

FORMATS = ("table", "csv", "json", "markdown")
_FORMAT_OF_SUFFIX = {".csv": "csv", ".json": "json", ".md": "markdown"}

FormatName = Annotated[
    str | None,
    typer.Option(
        "--format",
        metavar="NAME",
        help="table, csv, json or markdown. Default: by the ending of -o, or else table.",
        rich_help_panel="Output",
    ),
]


@dataclass(frozen=True)
class Output:
    """Where a result goes, and in what format."""

    format: FormatName = None
    path: Annotated[
        Path | None,
        typer.Option(
            "-o",
            "--output",
            metavar="FILE",
            help="Write to this file, not to the screen.",
            rich_help_panel="Output",
        ),
    ] = None

    def __post_init__(self) -> None:
        require_choice("format", self.chosen_format, FORMATS)
        if self.path is not None and self.path.suffix.lower() in (".xlsx", ".docx", ".html"):
            raise InputError(f"{self.path}: use .csv, .json, .md or .txt, or `searough report`.")

    @property
    def chosen_format(self) -> str:
        suffix = self.path.suffix.lower() if self.path else ""
        return self.format or _FORMAT_OF_SUFFIX.get(suffix, "table")


@dataclass(frozen=True)
class Printout:
    """A result. `remarks` (paragraphs) and `details` (titled tables) are for readers only."""

    title: str
    table: Table
    inputs: Mapping[str, Any] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    remarks: Sequence[str] = ()
    details: Mapping[str, Table] = field(default_factory=dict)


def emit(printout: Printout, output: Output) -> None:
    warnings = list(dict.fromkeys(printout.warnings))
    legend = [f"{flag.name}: {flag.meaning}" for flag in printout.table.flags()]
    for_programs = output.chosen_format in ("csv", "json")
    with working("Writing"):
        if output.chosen_format == "csv":
            text = to_csv(printout.table)
        elif output.chosen_format == "json":
            inputs = {"version": __version__, **printout.inputs}
            text = to_json(printout.table, inputs, warnings + legend)
        else:
            # A file is read away from the terminal, so it carries its own warnings.
            closing = [*printout.remarks, *(warnings if output.path else [])]
            render = _markdown_page if output.chosen_format == "markdown" else _text_page
            text = render(printout, legend, closing)
        if output.path is not None:
            write_text(output.path, text)
    if output.path is None:
        typer.echo(text, nl=False)
    warn(warnings + legend if for_programs else warnings)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        typer.echo(wrap(f"Note: {warning}", hanging=6), err=True)


def _text_page(printout: Printout, legend: list[str], closing: list[str]) -> str:
    parts = [wrap(printout.title), to_text(printout.table)]
    parts += ["\n".join(wrap(line, hanging=2) for line in legend)]
    for title, table in printout.details.items():
        parts += [wrap(title), to_text(table)]
    return "\n\n".join(filter(None, [*parts, *map(wrap, closing)])) + "\n"


def _markdown_page(printout: Printout, legend: list[str], closing: list[str]) -> str:
    parts = [f"**{escape_markdown(printout.title)}**", to_markdown(printout.table)]
    parts += ["\n".join(f"- {escape_markdown(line)}" for line in legend)]
    for title, table in printout.details.items():
        parts += [f"**{escape_markdown(title)}**", to_markdown(table)]
    return "\n\n".join(filter(None, [*parts, *map(escape_markdown, closing)])) + "\n"
