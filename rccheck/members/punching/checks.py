"""Punching has no research method, so without a code that has rules for it, it is unchecked."""

from typing import Any

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check, register_checks
from rccheck.core.calculation_log import MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.formulas.method import NO_METHOD, MethodMetadata
from rccheck.members.punching.context import PunchingContext, has_forces
from rccheck.model.loads import Load

NO_RULES = MethodMetadata(
    check="punching",
    name=NO_METHOD,
    basis="design",
    source="None",
    evidence=1,
    summary="Punching and footings need aci-318-19 or ec2-2004.",
)


def require_code(context: Any, load: Load) -> list[CapacityResult]:
    raise MethodNotApplicableError(Message("this type of member needs the code aci-318-19 or ec2-2004"))


CONTEXT = PunchingContext
_CHECK = Check(
    definitions.PUNCHING_SHEAR,
    require_code,
    (NO_RULES,),
    has_forces,
    get_implied_demand=PunchingContext.calculate_face_stress,
    is_supported=False,
)
register_checks([_CHECK], "punching")
