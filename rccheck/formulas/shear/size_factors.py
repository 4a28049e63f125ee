"""The size-effect factors by which design codes reduce the concrete shear stress with depth d in mm."""

from collections.abc import Callable
from typing import NamedTuple

from rccheck.core.arithmetic import clamp, maximum, minimum
from rccheck.formulas.shear import aij_truss, arakawa, bs8110, eurocode, jra, jsce, mc90

REFERENCE_DEPTH = 200.0
"""The effective depth of a typical test specimen, in mm."""


class SizeFactor(NamedTuple):
    name: str
    origin: str
    formula: Callable[[float], float]

    def calculate_relative_factor(self, d: float) -> float:
        return self.formula(d) / self.formula(REFERENCE_DEPTH)


def _calculate_bbk79_factor(d: float) -> float:
    return minimum(1.6 - d / 1000, 1.4) if d <= 500 else maximum(1.3 - 0.4 * d / 1000, 0.9)


SIZE_FACTORS = (
    SizeFactor("MC90", "Europe", mc90.calculate_size_factor),
    SizeFactor("Eurocode ENV", "Europe", eurocode.calculate_prestandard_size_factor),
    SizeFactor("NEN 6720", "Europe", eurocode.calculate_prestandard_size_factor),
    SizeFactor("NS 3473", "Europe", lambda d: maximum(1.5 - d / 1000, 1)),
    SizeFactor("BS 8110", "Europe", bs8110.calculate_size_factor),
    SizeFactor("DIN 1045", "Europe", lambda d: clamp(200 / d + 0.33, 0.5, 1)),
    SizeFactor("BBK 79", "Europe", _calculate_bbk79_factor),
    SizeFactor("Arakawa ku", "Japan", arakawa.calculate_size_factor),
    SizeFactor("JSCE βd", "Japan", lambda d: minimum(jsce.calculate_size_factor(d), jsce.MAX_SIZE_FACTOR)),
    SizeFactor("JRA ce", "Japan", jra.calculate_size_factor),
    SizeFactor("Terai λ", "Japan", aij_truss.calculate_size_factor),
)
