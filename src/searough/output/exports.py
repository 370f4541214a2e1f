"""Gust spectra and time series as files for other programs.

The OrcaFlex and OpenFAST files have never been loaded in those programs.
"""

import math
import textwrap
from collections.abc import Iterable

from searough import __version__
from searough.files import PathLike, write_text
from searough.flags import Flag
from searough.output.data import to_csv
from searough.output.table import Table
from searough.wind.series import GustSeries
from searough.wind.spectrum import USUAL_BAND, Band, GustSpectrum, frequency_grid


def write_spectrum_csv(
    spectrum: GustSpectrum, path: PathLike, *, band: Band = USUAL_BAND, flags: Iterable[Flag] = ()
) -> None:
    """Columns frequency (Hz), density ((m/s)^2/Hz) and flags, to which `flags` are added."""
    f = frequency_grid(band)
    given = tuple(flags)
    columns = {
        "frequency": f.tolist(),
        "density": spectrum.density(f).tolist(),
        "flags": [tuple(dict.fromkeys(given + spectrum.flags_at(each))) for each in f],
    }
    write_text(path, to_csv(Table(columns)))


def write_orcaflex(
    spectrum: GustSpectrum, path: PathLike, *, band: Band = USUAL_BAND, notes: Iterable[str] = ()
) -> None:
    """An OrcaFlex text data fragment with a user-defined wind spectrum; `notes` become comments."""
    f = frequency_grid(band)
    flags = [flag for each in f for flag in spectrum.flags_at(each)]
    about = [
        "Frequency in Hz and S in (m/s)^2/Hz, for a model in SI units. WindSpeed is the mean at "
        f"{spectrum.height:g} m. The table holds "
        f"{100 * spectrum.variance((f[0], f[-1])) / spectrum.variance():.1f} % of the variance.",
        "This layout has never been loaded in OrcaFlex: check the wind page after loading.",
    ]
    lines = [
        *_comments("#", spectrum, [*about, *notes], flags),
        "Environment:",
        "  WindType: User defined spectrum",
        f"  WindSpeed: {spectrum.mean_speed:.6f}",
        "  WindSpectrumFrequency, WindSpectrumS:",
        # YAML 1.1 reads 1e-05 as text: a number needs its decimal point.
        *(f"    - [{x:.8e}, {s:.8e}]" for x, s in zip(f, spectrum.density(f), strict=True)),
    ]
    write_text(path, "\n".join(lines) + "\n")


def write_series_csv(series: GustSeries, path: PathLike) -> None:
    """Columns time (s) and speed (m/s, mean included)."""
    rows = zip(series.time.tolist(), series.speed.tolist(), strict=True)
    write_text(path, "time,speed\n" + "".join(f"{t:.12g},{u!r}\n" for t, u in rows))


def write_openfast(series: GustSeries, path: PathLike, *, notes: Iterable[str] = ()) -> None:
    """An OpenFAST InflowWind uniform wind file (WindType = 2); `notes` become comments.

    The whole speed is in column 2. The power-law exponent is the slope of the spectrum's mean
    profile at its height, or 0 where the profile is not known.
    """
    spectrum = series.spectrum
    about = [
        f"In InflowWind, set WindType = 2 and RefHt_Uni = {spectrum.height:g}.",
        f"Seed {series.seed}; {series.band[0]:.3g} to {series.band[1]:.3g} Hz, which is "
        f"{100 * series.variance_share:.1f} % of the variance.",
        "This layout has never been loaded in OpenFAST.",
    ]
    rest = f"0 0 0 {_shear_exponent(spectrum):.5f} 0 0"
    rows = zip(series.time.tolist(), series.speed.tolist(), strict=True)
    lines = [
        *_comments("!", spectrum, [*about, *notes], series.flags),
        "! time speed direction vertical horizontal-shear exponent vertical-shear gust",
        "! (s)  (m/s) (deg)     (m/s)    (-)              (-)      (-)            (m/s)",
        *(f"{t:.12g} {u:.5f} {rest}" for t, u in rows),
    ]
    write_text(path, "\n".join(lines) + "\n")


def _shear_exponent(spectrum: GustSpectrum) -> float:
    """d ln U/d ln z."""
    nudge = 1 + 1e-6
    above = float(spectrum.profile(spectrum.height * nudge))
    return 0.0 if math.isnan(above) else math.log(above / spectrum.mean_speed) / math.log(nudge)


def _comments(
    mark: str, spectrum: GustSpectrum, notes: Iterable[str], flags: Iterable[Flag]
) -> list[str]:
    """Short ASCII lines, out of which no user's text can break."""
    roughness = f", z0 = {spectrum.z0:.5g} m" if spectrum.depends_on_z0 else ""
    heading = (
        f"searough {__version__}: {spectrum.name} gusts at {spectrum.height:g} m, for "
        f"U10 = {spectrum.u10:g} m/s ({spectrum.averaging}){roughness}."
    )
    paragraphs = dict.fromkeys([heading, *notes, *(f"{f.name}: {f.meaning}" for f in flags)])
    plain = ("".join(c if " " <= c <= "~" else "?" for c in text) for text in paragraphs)
    return [f"{mark} {line}" for text in plain for line in textwrap.wrap(text, 98)]
