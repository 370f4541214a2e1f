"""searough contour"""

from pathlib import Path
from typing import Annotated, Any

import typer

from searough import flags
from searough.cli.options import METHOD_NAMES, Plot, ReturnPeriods
from searough.cli.printing import Output, Printout, check_targets, emit
from searough.cli.progress import working
from searough.cli.site_choice import SiteChoice, describe_site, site_inputs
from searough.contours import contour as library
from searough.design.return_values import DEFAULT_RETURN_PERIODS, is_beyond_record
from searough.design.source import Source
from searough.output.table import Table
from searough.records.options import ReadOptions
from searough.waves.steepness import is_too_steep


def contour(
    site: SiteChoice,
    output: Output,
    reading: ReadOptions,
    return_periods: ReturnPeriods = None,
    methods: Annotated[
        list[str] | None,
        typer.Option(
            "--method", metavar="NAME", help=f"{METHOD_NAMES}; repeat for several. Default: iform."
        ),
    ] = None,
    points: Annotated[int, typer.Option(metavar="N", help="Points on each contour.")] = 360,
    limited: Annotated[
        bool, typer.Option("--limited", help="Cut off what is steeper than the design limit.")
    ] = False,
    plot: Plot = None,
) -> None:
    """Environmental contours, as points of Hs (m), steepness sp and Tp (s).

    \b
    Example:
      searough contour -T 100 --limited -o contour.csv --plot contour.png
    """
    check_targets([output.path, plot], site.paths)
    source = site.open(reading)
    periods = return_periods or DEFAULT_RETURN_PERIODS
    methods = methods or ["iform"]
    with working("Drawing contours"):
        contours = [
            library.contour(source.site, period, method, points=points, limited=limited)
            for method in methods
            for period in periods
        ]
        if plot:
            _draw(source, contours, plot)
    settings = {"return_periods": periods, "methods": methods, "points": points, "limited": limited}
    printout = Printout(
        f"Contours at {describe_site(source)}{', within the steepness limit' if limited else ''}",
        Table.from_rows(row for each in contours for row in _rows(source, each)),
        site_inputs(source, reading) | settings,
        source.warnings,
    )
    emit(printout, output)


def _rows(source: Source, contour: library.Contour) -> list[dict[str, Any]]:
    name = {"return_period": contour.return_period, "method": contour.method}
    shared = (flags.BEYOND_RECORD,) if is_beyond_record(source.site, contour.return_period) else ()
    if not contour.hs.size:
        return [name | {"hs": None, "sp": None, "tp": None, "flags": (flags.ALL_TOO_STEEP,)}]
    too_steep = is_too_steep(contour.hs, contour.tp)
    return [
        name | {"hs": hs, "sp": sp, "tp": tp, "flags": (flags.TOO_STEEP,) * bool(steep) + shared}
        for hs, sp, tp, steep in zip(contour.hs, contour.sp, contour.tp, too_steep, strict=True)
    ]


def _draw(source: Source, contours: list[library.Contour], path: Path) -> None:
    from searough.output.figures.contours import plot_contours
    from searough.output.figures.style import new_figure, save_figure

    figure, axes = new_figure(columns=2, panel=(6.0, 5.0))
    for ax, plane in zip(axes, ("sp", "tp"), strict=True):
        plot_contours(contours, ax, plane=plane, record=source.record)
    save_figure(figure, path)
