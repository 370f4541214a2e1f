"""The stochastic wave-breaking model of Carlsson, Papadimitrakis & Rutgersson (2010)."""
