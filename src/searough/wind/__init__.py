"""The mean wind profile, drag, gust spectra and gust time series."""
