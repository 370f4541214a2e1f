"""Redraw Figures 1-6 of Myrhaug et al. (2020), and print its Table 1 and surge ratios.

Writes paper_figures.png in the current folder.
"""

import matplotlib.pyplot as plt
import numpy as np

import searough as sr
from searough import plots

site = sr.load_site("northern-north-sea")
periods = [1, 10, 100]
table = sr.return_values(site, periods, basis="contour")
print("Table 1")
shown = table.to_frame()[["return_period", "z0", "hs", "sp", "c10", "tp", "flags"]]
print(shown.to_string(index=False, float_format="{:.3g}".format))

# The paper gives no structure, and at z = 10 m the narrow-band ratios do not depend on one.
structure = sr.Structure(2e5, damping=3e5, area=2000, drag_coefficient=1, natural_period=100)
variances = [sr.surge(structure, sr.gust_spectrum(u10=20, z0=row.z0)).variance for row in table]
for period, variance in zip(periods[1:], variances[1:], strict=True):
    print(f"Surge variance, {period}-year over 1-year: {variance / variances[0]:.3f}")

figure, axes = plt.subplots(3, 2, figsize=(11, 12), layout="constrained")
one, two, three, four, five, six = axes.ravel()

# Figures 1-5 use the paper's too-small variance of ln sp: see docs/method.md.
moments = sr.moments(site, np.linspace(0.2, 15, 75), as_published=True).to_frame()
for ax, values, label in (
    (one, moments["mean"] / moments["hs"], "$E[z_0|H_s]/H_s$ (-)"),
    (two, moments["cov"], r"$\gamma[z_0|H_s]$ (-)"),
    (three, moments["c10"], "$C_{10}$ (-)"),
):
    ax.plot(moments["hs"], values)
    ax.set(xlabel="$H_s$ (m)", ylabel=label, xlim=(0, 15), ylim=(0, None))

heights, reduced_frequency = np.geomspace(0.05, 30, 200), np.geomspace(1e-4, 10, 400)
rows = sr.moments(site, [3, 6, 9, 12], as_published=True)
for row, dashes in zip(rows, ("-", "--", "-.", ":"), strict=True):
    look = {"linestyle": dashes, "label": f"$H_s$ = {row.hs:g} m"}
    four.plot(sr.mean_wind(1, row.mean, heights), heights, **look)
    spectrum = sr.gust_spectrum(u10=20, z0=row.mean)
    five.semilogx(reduced_frequency, spectrum.energy_density(reduced_frequency * 20 / 10), **look)
four.set(xlabel="$U(z)/U_{10}$ (-)", ylabel="$z$ (m)", ylim=(0, 30))
five.set(xlabel="$f_* = f z/U(z)$ (-)", ylabel="$f S(f)/U_{10}^2$ (-)", ylim=(0, None))
four.legend()
five.legend()

plots.plot_contours([sr.contour(site, period) for period in periods], six, design_points=table)
sp = np.linspace(0.05, 0.16, 200)
for row in table:  # equation (19): the curve of constant z0 that touches each contour
    six.plot(sp, row.z0 / (1200 * sp**4.5), color="0.4", linewidth=0.8, linestyle=":")

for number, ax in enumerate(axes.ravel(), start=1):
    ax.set_title(f"Figure {number}", loc="right")
figure.savefig("paper_figures.png", dpi=130)
