"""Which waves can break, and how often they do."""

from dataclasses import dataclass

import numpy as np
from scipy.special import erfc

from searough.numerics import FloatArray
from searough.roughness.breaking.spectrum import Moments, ReducedSpectrum, drift_factor
from searough.waves import capillary
from searough.waves.composite import SLOWEST_FREQUENCY, SLOWEST_SPEED, TENSION
from searough.waves.quadrature import Frequencies


@dataclass(frozen=True)
class Crest:
    """The flow at the crest of a peak wave, in m/s, and the breaking constant A."""

    cp: FloatArray
    orbital: FloatArray  # uo
    drift: FloatArray  # q0
    breaking_constant: float

    def critical_frequency(self) -> FloatArray:
        """(26) wcr in rad/s: shorter waves can break. Infinite if none can, 0 if all do."""
        cp, q0 = self.cp, self.drift
        radicand = (cp - self.orbital) ** 2 - q0 * (2 * cp - q0)
        speed = (cp - np.sqrt(radicand)) / self.breaking_constant
        frequency = capillary.frequency_at_speed(speed, TENSION)
        overtaken = ~((self.orbital < cp) & (q0 < cp) & (radicand >= 0))
        return np.where(overtaken, 0.0, np.where(speed > SLOWEST_SPEED, frequency, np.inf))

    def acceleration_factor(self, nonlinearity: float) -> FloatArray:
        """(33) a1 = 1/(1 - (f/2) D), with D = (1 - A)^2 + (q0/cp)(2 - q0/cp)."""
        ratio = self.drift / self.cp
        return 1 / (
            1 - nonlinearity / 2 * ((1 - self.breaking_constant) ** 2 + ratio * (2 - ratio))
        )


def joint_density(height: FloatArray, frequency: FloatArray, bandwidth: FloatArray) -> FloatArray:
    """(29) p(H, N) of the normalised amplitude H and frequency N."""
    width = bandwidth**2 - 1
    spread = width + (frequency**2 - 1) ** 2
    scale = 8 / ((bandwidth + 1) * np.sqrt(np.pi * width))
    density: FloatArray = scale * height**2 * frequency**3 * np.exp(-(height**2) * spread / width)
    return density


def breaking_density(
    height: FloatArray, frequency: FloatArray, bandwidth: FloatArray
) -> FloatArray:
    """(30), (31) pB: the integral of p(H, N) over the amplitudes above `height`."""
    width, square = bandwidth**2 - 1, frequency**2
    spread = width + (square - 1) ** 2  # R
    root = np.sqrt(spread)
    x0 = np.minimum(height * root / np.sqrt(width), 25.0)  # nothing breaks long before this
    tail = erfc(x0) + 2 / np.pi**0.5 * x0 * np.exp(-(x0**2))  # Q(3/2, x0^2)
    density: FloatArray = 2 * (bandwidth - 1) * tail * square * frequency / (spread * root)
    return density


def breaking_probability(
    waves: ReducedSpectrum, moments: Moments, critical: FloatArray, peak_height: FloatArray
) -> FloatArray:
    """(34) B: the integral of pB dN from wcr to the cut-off. `peak_height` is H0 at the peak."""
    wp, w0 = waves.spectrum.wp, moments.mean_frequency
    slowest = np.minimum(waves.cutoff, SLOWEST_FREQUENCY)
    splits = [3 * wp, *(share * slowest for share in (0.25, 0.5, 0.75, 1.0, 1.5))]
    at = Frequencies(
        critical, waves.cutoff, [*splits], waves.nodes.probability, waves.nodes.precision
    )
    k = capillary.wavenumber(at.w, TENSION)
    # (32), with its drift bracket: wcr is always above the peak.
    height = at.per_panel(peak_height * wp**2) / at.w**2 * drift_factor(at, k, waves.drift)
    density = breaking_density(height, at.w / at.per_panel(w0), at.per_panel(moments.bandwidth))
    return at.integrate(density) / w0
