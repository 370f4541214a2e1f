"""Return-period sea-surface roughness, drag, gust spectra and slow-drift surge."""

__version__ = "0.1.0"
