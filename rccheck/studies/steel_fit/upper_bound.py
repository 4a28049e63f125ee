"""An upper bound on a fitted law's stress after yield, derived from the test record.

A law that exceeds the bound would overestimate member strength.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rccheck.studies.curves import Array
from rccheck.studies.steel_fit.smoothing import apply_median_filter

MAX_EXCESS_RATIO = 0.03
"""The maximum stress by which a law may exceed the record, as a fraction of fu."""
_YIELD_STRAIN_LIMIT = 0.005
"""The total strain at which the upper bound starts, unless the strain at the proof stress is smaller."""
_CORNER_TOLERANCE = 0.025
"""The amount by which an elastic-plastic law may exceed the bound below the proof strain, as a fraction of fu.

It allows for the law's sharp yield point, which lies above a gradual yield transition.
"""
_STRAIN_STEP = 1e-4


class StressUpperBound(NamedTuple):
    strain: Array
    stress: Array
    """The smoothed stress plus an allowance for noise."""
    proof_strain: float

    @classmethod
    def from_record(cls, strain: Array, stress: Array, proof_strain: float, noise: float) -> StressUpperBound:
        """Build the bound from the measured ``strain`` and ``stress``, smoothed and increased by ``noise``.

        The record is first resampled at uniform strain steps, so that the many readings taken while the stress relaxes
        during a machine pause do not lower the bound.
        """
        order = np.argsort(strain, kind="stable")
        start = min(proof_strain, _YIELD_STRAIN_LIMIT)
        strain_grid = np.linspace(start, strain[-1], int(np.clip((strain[-1] - start) / _STRAIN_STEP, 2, 10_000)))
        smoothed_stress = apply_median_filter(np.interp(strain_grid, strain[order], stress[order]), 5)
        return cls(strain_grid, smoothed_stress + noise, proof_strain)

    def find_max_excess(self, law: Callable[[Array], Array]) -> tuple[float, float]:
        """Return the maximum stress by which ``law`` exceeds the bound, and the strain at that point."""
        excess = law(self.strain) - self.stress
        return float(excess.max()), float(self.strain[excess.argmax()])

    def calculate_max_fy(self, Es: float, fu: float) -> float:
        """Return the maximum fy of an elastic-plastic law with modulus ``Es`` that stays below the bound."""
        allowed_stress = self.stress + np.where(self.strain < self.proof_strain, _CORNER_TOLERANCE * fu, 0)
        return float(allowed_stress[allowed_stress < Es * self.strain].min(initial=fu))
