"""The joint model of Hs and steepness: distributions, site files and fitting."""
