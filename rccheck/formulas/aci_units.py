"""The constants of ACI 318, whose SI and inch-pound editions are not exact conversions of each other.

A rule gives both values of each constant, and receives the applicable one in N, mm and MPa::

    units = get_aci_units(member.units)
    vc = units.select_root_factor(0.17, 2) * sqrt(fc)
    max_spacing = units.select_length(600, 24)
"""

from math import sqrt
from typing import NamedTuple

from rccheck.core.units import INCH, STRESS, UnitSystem

PSI = STRESS.unit_factors["psi"]


class AciUnits(NamedTuple):
    """An edition of ACI 318."""

    is_inch_pound: bool

    def select_length(self, mm: float, inches: float) -> float:
        return inches * INCH if self.is_inch_pound else mm

    def select_stress(self, MPa: float, psi: float) -> float:
        return psi * PSI if self.is_inch_pound else MPa

    def select_root_factor(self, si: float, inch_pound: float) -> float:
        """Return the factor k of a stress k √fc, or a limit on √fc, for fc in MPa."""
        return inch_pound * sqrt(PSI) if self.is_inch_pound else si


SI_EDITION, INCH_POUND_EDITION = AciUnits(False), AciUnits(True)


def get_aci_units(system: UnitSystem) -> AciUnits:
    """Return the edition for a member whose ``units`` is ``system``."""
    return INCH_POUND_EDITION if system == "US" else SI_EDITION
