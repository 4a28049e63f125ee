"""The limits that a design code sets on the materials themselves."""

from collections.abc import Callable
from typing import Any

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.context import MemberContext
from rccheck.checks.registry import Check
from rccheck.core.calculation_log import is_below
from rccheck.core.messages import Message
from rccheck.core.units import STRESS
from rccheck.formulas.method import MethodMetadata
from rccheck.model.loads import Load


def build_concrete_check(
    method: MethodMetadata, clause: str, get_min_strength: Callable[[MemberContext[Any]], float]
) -> Check[Any]:
    """Build the check of the code's minimum fc, which has a result only where it fails."""

    def check_concrete(context: MemberContext[Any], load: Load) -> list[CapacityResult]:
        min_strength, fc = get_min_strength(context), context.member.concrete.fc
        if not is_below(fc, min_strength):
            return []
        log = context.create_log(context.member.get_check_options(definitions.CONCRETE_STRENGTH.options_key))
        log.add_warning(Message("concrete.fc is below the code's minimum"))
        demand = log.record_step("demand", min_strength, STRESS)
        return [CapacityResult(method, log.record_input("fc", fc, STRESS), log, demand=demand)]

    return Check(definitions.CONCRETE_STRENGTH, check_concrete, (method,), clause=clause)
