"""The code option ``system``, and the ``seismic.system`` check of a member that needs it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, cast

from rccheck.checks.capacity import CapacityResult
from rccheck.checks.context import MemberContext
from rccheck.checks.definitions import SEISMIC_SYSTEM, CheckDefinition
from rccheck.checks.registry import Check
from rccheck.codes.common.detailing import DetailingRuleSet, RequirementProvider, Requirements, UncheckedRequirement
from rccheck.core.calculation_log import MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.formulas.method import NO_METHOD, MethodMetadata
from rccheck.model.force_table import ForceTable
from rccheck.model.loads import ACTION_KINDS, Load, MemberLoads

type SystemRules = Mapping[CheckDefinition, tuple[RequirementProvider, Sequence[str | None]]]
"""The requirements of each check, and the systems in which it applies."""

_METHOD = MethodMetadata(
    check="seismic",
    name=NO_METHOD,
    basis="design",
    source="None",
    evidence=1,
    summary="Seismic loads on a member whose code has no system.",
)


def get_system(context: MemberContext[Any]) -> str | None:
    """Return the ``system`` option of the member's code, or None."""
    return cast(str | None, getattr(context.member.code, "system", None))


def has_seismic_action(context: object, load: Load) -> bool:
    """The ``MemberLoads`` query for a combination that includes a seismic action."""
    return load.is_combination and load.has_action("seismic")


def is_seismic_load(context: object, load: Load) -> bool:
    """Return whether ``load`` counts as seismic under a system. A factored load with no ``kind`` does."""
    return load.has_action("seismic") if load.is_combination else not load.service


def _get_axial_bounds(context: object, load: Load, is_seismic_only: bool) -> tuple[float, float] | None:
    is_included = is_seismic_load(context, load) if is_seismic_only else not load.service
    return (-load.N, load.N) if is_included else None


def find_axial_range(loads: MemberLoads) -> tuple[float, float]:
    """Return the minimum and maximum N of the seismic loads, else of the factored loads, else zeros."""
    bounds = loads.find_maxima(_get_axial_bounds, True) or loads.find_maxima(_get_axial_bounds, False) or (0.0, 0.0)
    return 0.0 - bounds[0], bounds[1]


def find_table_axial_range(loads: ForceTable) -> tuple[float, float] | None:
    """Return ``find_axial_range`` of one member's table, or None if it has no factored load."""
    is_included = ~loads.get_labels("service").astype(bool)
    if loads.contributions is not None:
        is_seismic = is_included & (
            loads.contributions[ACTION_KINDS.index("seismic"), -1] != 0
        )  # NaN is no combination.
        is_included = is_seismic if is_seismic.any() else is_included
    forces = loads.get_forces("N")[is_included]
    return (float(forces.min()), float(forces.max())) if forces.size else None


def _has_system(systems: Sequence[str | None], context: MemberContext[Any], load: Load) -> bool:
    return get_system(context) in systems


def restrict_to_systems(check: Check[Any], systems: Sequence[str | None]) -> Check[Any]:
    """Return ``check``, applicable only to a member whose ``system`` is one of ``systems``."""
    return replace(check, is_applicable=partial(_has_system, systems))


def _iter_requirements(provider: RequirementProvider, context: MemberContext[Any], loads: MemberLoads) -> Requirements:
    try:
        yield from provider(context, loads)
    except MethodNotApplicableError as error:
        yield UncheckedRequirement(error.message)


def build_rule_checks(method: MethodMetadata, clause: str, rules: SystemRules) -> list[Check[Any]]:
    """Return a check of the governing requirement of each of ``rules``."""
    rule_set = DetailingRuleSet(
        method,
        clause,
        {definition: partial(_iter_requirements, provider) for definition, (provider, _) in rules.items()},
    )
    return [restrict_to_systems(check, rules[check.definition][1]) for check in rule_set.build_checks()]


def is_system_missing(context: MemberContext[Any], loads: MemberLoads) -> bool:
    """Return whether the member has a seismic action or comes from an export that has one, but has no ``system``."""
    return not get_system(context) and (context.provenance.has_seismic_case or loads.has_any(has_seismic_action))


def _raise_missing_system(context: MemberContext[Any], load: Load) -> list[CapacityResult]:
    raise MethodNotApplicableError(Message("the loads are seismic, so the code needs the option system"))


SYSTEM_CHECK: Check[Any] = Check(
    SEISMIC_SYSTEM,
    _raise_missing_system,
    (_METHOD,),
    lambda context, load: is_system_missing(context, load.member_loads),
    is_supported=False,
)
"""The check to register for each member type that has seismic rules."""
