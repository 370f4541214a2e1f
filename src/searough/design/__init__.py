"""Design values: moments, return values, surge, uncertainty and checks."""
