"""The code as it applies to slabs."""

from dataclasses import replace

from rccheck.checks.registry import register_checks
from rccheck.codes.aci_318 import code
from rccheck.codes.aci_318.slab.detailing import RULES
from rccheck.codes.common.plate_checks import build_slab_checks, iter_unchecked_slab_requirements

CODE = replace(code.CODE, iter_unchecked_requirements=iter_unchecked_slab_requirements)
register_checks([*build_slab_checks(CODE.name), *RULES.build_checks()], "slab", code=CODE.name)
