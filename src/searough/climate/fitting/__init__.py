"""Fitting a joint model to a record."""
