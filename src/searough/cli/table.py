"""searough table"""

from searough.cli.options import Bases, Method, Plot, ReturnPeriods, RoughnessChoice, SiteWind
from searough.cli.printing import Output, Printout, check_targets, emit
from searough.cli.progress import working
from searough.cli.site_choice import SiteChoice, describe_site, site_inputs
from searough.design.return_values import BASES, DEFAULT_RETURN_PERIODS, return_values
from searough.output.result_tables import explain_bases, return_values_table
from searough.records.options import ReadOptions


def table(
    site: SiteChoice,
    model: RoughnessChoice,
    output: Output,
    reading: ReadOptions,
    return_periods: ReturnPeriods = None,
    bases: Bases = None,
    method: Method = "iform",
    u10: SiteWind = None,
    plot: Plot = None,
) -> None:
    """Return-period values of the roughness z0 (m) and the drag coefficient C10.

    \b
    Examples:
      searough table
      searough table buoy/ -T 10 -T 50 --bootstrap 200
    """
    check_targets([output.path, plot], site.paths)
    backends = model.backends()
    source = site.open(reading)
    with working("Solving"):
        results = [
            return_values(
                source.site,
                return_periods or DEFAULT_RETURN_PERIODS,
                basis=bases or BASES,
                method=method,
                roughness=backend,
                u10=u10,
                depth=model.depth,
            )
            for backend in backends
        ]
    rows = [row for alike in zip(*results, strict=True) for row in alike]
    printout = Printout(
        f"Return values of z0 at {describe_site(source)}; {model.describe(backends)}; {method}",
        return_values_table(rows),
        site_inputs(source, reading) | model.inputs(backends),
        [*source.warnings, *model.warnings, *(note for each in results for note in each.notes)],
        [explain_bases(source.site, rows)],
    )
    emit(printout, output)
