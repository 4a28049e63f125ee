"""The Eurocode checks of a wall, in report order."""

from rccheck.codes.common.seismic_system import SYSTEM_CHECK
from rccheck.codes.en_1992.wall import detailing, ductile, strength

WALL_CHECKS = (*strength.CHECKS, *detailing.CHECKS, SYSTEM_CHECK, *ductile.CHECKS)
