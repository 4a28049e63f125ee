"""The code as it applies to punching at a column."""

from rccheck.checks.registry import register_checks
from rccheck.codes.common.plate_checks import iter_unchecked_punching_requirements
from rccheck.codes.common.seismic_system import SYSTEM_CHECK
from rccheck.codes.en_1992 import code
from rccheck.codes.en_1992.punching import detailing, strength

CODE = code.CODE.copy_without_frame_rules(iter_unchecked_punching_requirements)
register_checks([*strength.CHECKS, *detailing.RULES.build_checks(), SYSTEM_CHECK], "punching", code=CODE.name)
