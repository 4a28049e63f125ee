"""The ACI 318-19 checks of a wall, in report order."""

from rccheck.codes.aci_318.wall import detailing, shear, special
from rccheck.codes.aci_318.wall.section import AciWallSection
from rccheck.codes.common.seismic_system import SYSTEM_CHECK
from rccheck.members.wall.section import build_section_checks

WALL_CHECKS = (*shear.CHECKS, *build_section_checks(AciWallSection), *detailing.CHECKS, SYSTEM_CHECK, *special.CHECKS)
