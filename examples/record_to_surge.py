"""From a record to the surge of a moored structure, in Python.

Run make_synthetic_record.py first, or name a record of your own on the command line.
"""

import sys

import searough as sr

record = sr.read_record(sys.argv[1:] or "synthetic_record.csv")
site = sr.fit_site(record)
checks = sr.check_site(site, record)
print(checks.summary, *site.notes, *checks.warnings, sep="\n")

structure = sr.Structure(
    stiffness=2e5, damping=3e5, area=2000, drag_coefficient=1, natural_period=100
)
for value in sr.return_values(site, [1, 10, 100], basis="exact"):
    response = sr.surge(structure, sr.gust_spectrum(u10=25, z0=value.z0, height=20))
    print(
        f"{value.return_period:3g} years: z0 = {value.z0:.4f} m, "
        f"largest offset {response.maximum:.1f} m ",
        *response.flags,
        *(flag for flag in value.flags if flag not in response.flags),
    )
