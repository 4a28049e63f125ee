"""The ``detailing.*`` checks. Each reports the governing requirement of one group of code rules."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from math import inf
from typing import Any, NamedTuple

from rccheck.checks.capacity import CapacityResult
from rccheck.checks.context import MemberContext
from rccheck.checks.definitions import CheckDefinition
from rccheck.checks.registry import Check
from rccheck.core.arithmetic import to_number
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, get_failure_reason, is_above
from rccheck.core.columns import where
from rccheck.core.messages import Message
from rccheck.core.units import QuantityType
from rccheck.formulas.method import MethodMetadata
from rccheck.model.loads import Load, MemberLoads
from rccheck.section import SolverError


class DetailingRequirement(NamedTuple):
    """One evaluated detailing limit, which is satisfied if ``demand`` <= ``capacity``.

    For a minimum, ``demand`` is the required value and ``capacity`` is the provided value. For a maximum, ``demand`` is
    the provided value and ``capacity`` is the limit.
    """

    demand: float
    capacity: float
    quantity_type: QuantityType
    clause: str
    description: Message
    """The name of the rule, such as "the hoop spacing"."""
    log: CalculationLog
    is_advisory: bool = False
    """Whether a violation is only information, because the rule has an alternative that the loads cannot test."""


class UncheckedRequirement(NamedTuple):
    """A rule for which the input is insufficient. Its check is unchecked, unless another of its rules fails."""

    description: Message


Requirements = Iterator[DetailingRequirement | UncheckedRequirement]
RequirementProvider = Callable[[Any, MemberLoads], Iterable[DetailingRequirement | UncheckedRequirement]]
"""A function that returns the applicable requirements of one detailing check for a member context and its loads."""


def create_detailing_log(context: MemberContext[Any]) -> CalculationLog:
    return context.create_log(context.member.get_check_options("detailing"))


def chain_providers(*providers: RequirementProvider) -> RequirementProvider:
    return lambda context, loads: (item for provider in providers for item in provider(context, loads))


def _evaluate_provider(provider: RequirementProvider, context: MemberContext[Any], loads: MemberLoads) -> Requirements:
    try:
        yield from provider(context, loads)
    except (MethodNotApplicableError, SolverError) as error:
        yield UncheckedRequirement(Message("some detailing rules, since {reason}", reason=get_failure_reason(error)))


def _get_severity(requirement: DetailingRequirement) -> float:
    """Return the utilization, where an advisory violation ranks between a pass and a failure."""
    if requirement.is_advisory:
        return 1 + 1e-9
    return to_number(requirement.demand) / to_number(requirement.capacity) if requirement.capacity > 0 else inf


class DetailingRuleSet(NamedTuple):
    """A code's detailing rules for one member type."""

    method: MethodMetadata
    clause: str
    """The clause for results that cite none."""
    providers: Mapping[CheckDefinition, RequirementProvider]

    def _check_governing_requirement(
        self, provider: RequirementProvider, context: MemberContext[Any], load: Load
    ) -> list[CapacityResult]:
        provided = list(_evaluate_provider(provider, context, load.member_loads))
        requirements = [item for item in provided if isinstance(item, DetailingRequirement) and item.demand > 0]
        governing = max(requirements, key=_get_severity, default=None)
        unchecked = [item.description for item in provided if isinstance(item, UncheckedRequirement)]
        if unchecked and not (
            governing and not governing.is_advisory and is_above(governing.demand, governing.capacity)
        ):
            log = create_detailing_log(context)
            log.add_warning(Message("not checked: {rule}. Complete the input, or use waive", rule=unchecked[0]))
            return [CapacityResult(self.method, None, log)]
        if not governing:
            return []
        demand, capacity, quantity_type, clause, description, log, is_advisory = governing
        log.record_label("rule", description)
        # Designs often meet a limit exactly; round-off from unit conversion must not fail them.
        if (is_violated := is_above(demand, capacity)) is not False and not is_advisory:
            log.add_warning(Message("the rule on {description} is not satisfied", description=description), is_violated)
        demand = where(is_violated | (demand <= capacity), demand, capacity)
        demand = log.record_step("demand", demand, quantity_type)
        return [
            CapacityResult(
                self.method,
                capacity,
                log,
                demand=demand,
                clause=clause,
                quantity_type=quantity_type,
                is_advisory=is_advisory,
            )
        ]

    def build_load_check(
        self, definition: CheckDefinition, provider: Callable[[Any, Load], Requirements]
    ) -> Check[Any]:
        """Return a check whose requirements ``provider`` derives from one load at a time."""

        def check_load(context: MemberContext[Any], load: Load) -> list[CapacityResult]:
            return self._check_governing_requirement(lambda *_: provider(context, load), context, load)

        return Check(definition, check_load, (self.method,), clause=self.clause)

    def build_checks(self) -> list[Check[Any]]:
        return [
            Check(definition, partial(self._check_governing_requirement, provider), (self.method,), clause=self.clause)
            for definition, provider in self.providers.items()
        ]
