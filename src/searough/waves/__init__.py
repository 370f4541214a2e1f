"""Steepness, dispersion, period conversions and wave spectra."""
