"""Adds the backend `iec-charnock`. From the searough folder:

pip install ./examples/plugin
searough table --roughness iec-charnock --set coastal=true
"""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from searough import FrictionLaw, SeaStates


@dataclass(frozen=True)
class IecCharnock(FrictionLaw):
    """z0 = Ac u*^2/g, with Ac = 0.011 on the open sea and 0.034 near a coast."""

    name: ClassVar[str] = "iec-charnock"
    reference: ClassVar[str] = "after IEC 61400-3 (2009), second-hand"
    validity: ClassVar[str] = "rough flow; the waves do not enter"

    coastal: bool = False

    def z0_at(self, ustar: np.ndarray, states: SeaStates) -> np.ndarray:
        return (0.034 if self.coastal else 0.011) * ustar**2 / 9.81
