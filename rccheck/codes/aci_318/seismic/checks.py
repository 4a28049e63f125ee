"""The ``seismic.*`` checks of a beam or column, each with the systems in which it applies."""

from typing import Any

from rccheck.checks import definitions
from rccheck.checks.registry import Check
from rccheck.codes.aci_318 import methods
from rccheck.codes.aci_318.seismic import hoops, proportions
from rccheck.codes.aci_318.seismic.shear import AciCapacityShear, check_diagonals
from rccheck.codes.common.seismic_system import SYSTEM_CHECK, SystemRules, build_rule_checks

CAPACITY_SHEAR = AciCapacityShear()
_SPECIAL, _DUCTILE = ("special",), ("intermediate", "special")
_COMMON_RULES: SystemRules = {
    definitions.SEISMIC_CONFINEMENT: (hoops.check_confinement, _SPECIAL),
    definitions.SEISMIC_HOOP_SPACING: (hoops.check_hoop_spacing, _DUCTILE),
    definitions.SEISMIC_STEEL_RATIO: (proportions.check_steel_ratio, ("ordinary", *_DUCTILE)),
    definitions.SEISMIC_GEOMETRY: (proportions.check_geometry, _SPECIAL),
    definitions.SEISMIC_MATERIALS: (proportions.check_materials, _SPECIAL),
}


def build_seismic_checks(member_type: str) -> list[Check[Any]]:
    checks: list[Check[Any]] = [SYSTEM_CHECK, *CAPACITY_SHEAR.build_checks(member_type)]
    rules = dict(_COMMON_RULES)
    if member_type == "beam":
        checks.append(Check(definitions.SEISMIC_DIAGONALS, check_diagonals, (methods.SEISMIC,), clause="18.10.7"))
        rules[definitions.SEISMIC_MOMENT_RATIO] = proportions.check_moment_ratio, _DUCTILE
    return [*checks, *build_rule_checks(methods.SEISMIC, "18", rules)]
