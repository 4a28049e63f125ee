"""Adaptation of a beam's checks to the two strips of a slab."""

from collections.abc import Mapping
from dataclasses import replace
from math import inf
from typing import Any

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.definitions import CheckDefinition
from rccheck.checks.registry import Check
from rccheck.core.arithmetic import to_number
from rccheck.core.messages import Message
from rccheck.core.units import MOMENT
from rccheck.members.slab.context import SlabContext, calculate_face_moment, get_strip_load
from rccheck.model.layout import FACE_NAMES
from rccheck.model.loads import Load

_MAIN, _CROSS, _BOTH = (False,), (True,), (False, True)
_DIRECTIONS = {
    "shear": _MAIN,
    "shear.size_effect": _BOTH,
    "section.axial": _MAIN,
    "section.flexure": _MAIN,
    "section.second_order": _MAIN,
    "section.stability": _MAIN,
    "crack_width": _BOTH,
    "stress_limit": _BOTH,
}
"""The values of ``is_cross`` for which a slab takes each of these checks of a beam."""
_CROSS_DEFINITIONS = {definitions.SHEAR: definitions.SHEAR_CROSS, definitions.FLEXURE: definitions.FLEXURE_CROSS}


class _StripCheck:
    """A beam's check, applied to the strips ``directions`` and reporting the governing one."""

    def __init__(self, beam_check: Check[Any], directions: tuple[bool, ...]) -> None:
        self._beam_check, self._directions = beam_check, directions
        self._demand_key = beam_check.definition.demand_key or "M"

    def _list_loads(self, load: Load, is_cross: bool) -> list[Load]:
        """Return the strip's load, which under a twist is one for each face in tension."""
        strip_load = get_strip_load(load, is_cross)
        if self._demand_key == "M" and load.M_twist:
            moments = (sign * calculate_face_moment(load, is_cross, sign) for sign in FACE_NAMES)
            return [strip_load.__replace__(M=M) for M in moments if M]
        return [strip_load] if not is_cross or getattr(strip_load, self._demand_key) else []

    def _list_cases(self, context: SlabContext, load: Load) -> list[tuple[bool, Load]]:
        return [
            (is_cross, strip_load)
            for is_cross in self._directions
            for strip_load in self._list_loads(load, is_cross)
            if not (strip := context.cross_strip if is_cross else context)
            or self._beam_check.applies_to(strip, strip_load)
        ]

    def is_applicable(self, context: SlabContext, load: Load) -> bool:
        return bool(self._list_cases(context, load))

    def get_demand(self, context: SlabContext, load: Load) -> float | None:
        if not self._beam_check.definition.demand_key:
            return None
        demands = (getattr(case, self._demand_key) for _, case in self._list_cases(context, load))
        return max((abs(demand) for demand in demands if demand is not None), default=None)

    def calculate(self, context: SlabContext, load: Load) -> list[CapacityResult]:
        cases = self._list_cases(context, load) or [(False, get_strip_load(load, False))]
        outcomes = [self._check_strip(context, load, *case) for case in cases]
        return max(outcomes, key=_calculate_utilization)

    def _check_strip(self, context: SlabContext, load: Load, is_cross: bool, case: Load) -> list[CapacityResult]:
        check, key = self._beam_check, self._beam_check.definition.demand_key
        if strip := context.cross_strip if is_cross else context:
            results = list(check.calculate(strip, case))
        else:
            log = context.create_log(context.member.get_check_options(check.definition.options_key))
            log.add_warning(Message("the slab has no cross_bars"))
            results = [CapacityResult(check.methods[0], 0.0, log, is_forced_failure=True)]
        for result in results:
            if result.demand is None and key and case.has_demand(key):
                result.demand = abs(getattr(case, key))
            if self._directions == _BOTH:
                result.log.record_label("direction", "cross" if is_cross else "main")
            if self._demand_key == "M" and load.M_twist and case.M is not None:
                result.log.record_input("M_twist", load.M_twist, MOMENT)
                result.log.record_result("M_design", case.M, MOMENT, "by Wood and Armer's rule")
        return results

    def build_check(self, definition: CheckDefinition) -> Check[SlabContext]:
        return replace(
            self._beam_check,
            definition=definition,
            calculate=self.calculate,
            is_applicable=self.is_applicable,
            get_implied_demand=self.get_demand,
            checks_both_ends=False,
            find_missing_facts=self._beam_check.find_missing_facts if self._directions == _MAIN else None,
            measured_key=self._beam_check.measured_key if self._directions == _MAIN else None,
        )


def _calculate_utilization(results: list[CapacityResult]) -> float:
    if not results:
        return -1.0
    result = results[0]
    if result.is_forced_failure or not result.capacity:
        return inf
    return 0.0 if result.demand is None else to_number(result.demand) / to_number(result.capacity)


def build_strip_checks(beam_checks: Mapping[CheckDefinition, Check[Any]]) -> list[Check[SlabContext]]:
    """Return the checks that a slab takes from ``beam_checks``, in their order."""
    checks = []
    for definition, check in beam_checks.items():
        if directions := _DIRECTIONS.get(definition.id):
            checks.append(_StripCheck(check, directions).build_check(definition))
        if cross_definition := _CROSS_DEFINITIONS.get(definition):
            checks.append(_StripCheck(check, _CROSS).build_check(cross_definition))
    return checks
