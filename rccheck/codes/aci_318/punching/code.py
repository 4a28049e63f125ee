"""The code as it applies to punching at a column."""

from rccheck.checks.registry import register_checks
from rccheck.codes.aci_318 import code
from rccheck.codes.aci_318.punching import detailing, seismic, strength
from rccheck.codes.common.plate_checks import iter_unchecked_punching_requirements

CODE = code.CODE.copy_without_frame_rules(iter_unchecked_punching_requirements)
register_checks([*strength.CHECKS, *detailing.RULES.build_checks(), *seismic.CHECKS], "punching", code=CODE.name)
