"""Conversion of a capacity result to a check result. Only this module decides pass or fail."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from rccheck.checks.ambiguities import find_relevant_ambiguities
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.context import MemberContext
from rccheck.checks.definitions import CheckDefinition, define_coverage_check
from rccheck.checks.registry import Check
from rccheck.checks.result import FAIL, INFO, PASS, UNCHECKED, WAIVED
from rccheck.checks.result_table import Assessment, ResultTable
from rccheck.core.arithmetic import maximum
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.columns import Column, make_column, where
from rccheck.core.messages import Message, Tag
from rccheck.core.units import QuantityType
from rccheck.formulas.method import NO_METHOD
from rccheck.model.force_table import Mask
from rccheck.model.loads import Load
from rccheck.model.member import CoverageGap
from rccheck.model.options import Options

_SIGNIFICANT_DIGITS = 12
MAX_EXTRAPOLATED_UTILIZATION = 0.8
"""The utilization up to which a research formula passes outside its calibration range."""


def _to_result_units(value: Any, scale: float | None) -> float | None:
    """Divide ``value`` by ``scale``, and round it to remove conversion noise."""
    if type(value) is not Column:
        return None if value is None else float(f"{float(value) / (scale or 1.0):.{_SIGNIFICANT_DIGITS}g}")
    numbers = value.array / (scale or 1.0)
    factors = 10 ** (_SIGNIFICANT_DIGITS - 1 - np.floor(np.log10(abs(numbers) + (numbers == 0))))
    return cast(float, make_column(np.rint(numbers * factors) / factors))


def _calculate_design_capacity(result: CapacityResult, quantity_type: QuantityType, options: Options) -> float | None:
    log, capacity = result.log, result.capacity
    if capacity is None:
        return None
    if not abs(capacity) < math.inf:
        log.add_warning(Message("the formula gave no finite value"))
        return None
    if options.safety_factor != 1:
        capacity = capacity / log.record_input("safety_factor", options.safety_factor)
    if capacity < result.min_capacity:
        if result.min_capacity:
            log.add_warning(
                Message(
                    "limit: the capacity of {capacity} is raised to {floor}",
                    Tag.LIMIT,
                    capacity=quantity_type.format_quantity(capacity),
                    floor=f"{result.min_capacity:g}",
                )
            )
        capacity = maximum(capacity, result.min_capacity)
    return log.record_step("capacity", capacity, quantity_type)


def _determine_status(
    result: CapacityResult, demand: float | None, capacity: float | None, check: Check[Any], context: MemberContext[Any]
) -> int:
    if result.is_comparison or result.is_advisory:
        return INFO
    if result.is_forced_failure:
        return FAIL
    if capacity is None or demand is None:
        return UNCHECKED
    log, is_satisfied = result.log, (capacity > 0) & (demand <= capacity)
    if log.in_range or not is_satisfied:
        return where(is_satisfied, PASS, FAIL)
    if context.settings.strict:
        log.add_warning(Message("a pass outside the method's range counts as a failure in a strict run"))
        return FAIL
    if check.code:
        log.add_warning(Message("the code's rule does not cover this member: correct the input, or use waive"))
        return UNCHECKED
    if not context.is_nominal and demand > MAX_EXTRAPOLATED_UTILIZATION * capacity:
        log.add_warning(
            Message("outside its range the method passes a utilization of at most 0.80: add strength, or use waive")
        )
        return UNCHECKED
    return PASS


def _apply_ambiguities(
    result: CapacityResult, check: Check[Any], options: Options, context: MemberContext[Any], load: Load
) -> CapacityResult:
    """Return ``result`` with a warning for each input ambiguity that affects it.

    If there is any, the returned result has no capacity and a new log.
    """
    if ambiguities := find_relevant_ambiguities(result, check, context, load):
        result = replace(result, capacity=None, log=context.create_log(options), is_forced_failure=False)
    for ambiguity in ambiguities:
        result.log.add_warning(Message("ambiguous input: {message}", Tag.AMBIGUOUS, message=ambiguity.message))
    return result


def assess_result(
    result: CapacityResult, check: Check[Any], options: Options, context: MemberContext[Any], load: Load
) -> Assessment:
    """Apply the safety factor to ``result``, compare it with the demand, and assign a status."""
    if context.has_ambiguities:
        result = _apply_ambiguities(result, check, options, context, load)
    definition, log = check.definition, result.log
    quantity_type, demand_key = result.quantity_type or definition.quantity_type, definition.demand_key
    base_demand = result.demand
    if base_demand is None and demand_key and load.has_demand(demand_key):
        base_demand = abs(getattr(load, demand_key))
    demand = _to_result_units(base_demand, quantity_type.result_scale)
    capacity = _to_result_units(_calculate_design_capacity(result, quantity_type, options), quantity_type.result_scale)
    # A check that calculates its own demand is still required if that calculation failed.
    status = INFO if demand_key and demand is None else _determine_status(result, demand, capacity, check, context)
    ratio = demand / capacity if demand is not None and capacity else None
    if ratio is not None and type(status) is int and status == FAIL and ratio < 1:
        ratio = None  # The reason of this failure is in a warning, and not in the ratio.
    return Assessment(
        definition,
        result.method.name,
        result.basis or result.method.basis,
        demand,
        capacity,
        ratio if ratio is not None and abs(ratio) < math.inf else None,
        status,
        log,
        None if result.is_comparison else result.clause or check.clause,
        quantity_type,
        result.is_comparison,
    )


def make_unchecked_assessment(definition: CheckDefinition, reasons: Iterable[Message]) -> Assessment:
    """Return an unchecked result that has no demand and no capacity."""
    log = CalculationLog()
    for reason in reasons:
        log.add_warning(reason)
    quantity_type = definition.quantity_type
    return Assessment(definition, NO_METHOD, "analysis", None, None, None, UNCHECKED, log, None, quantity_type, False)


def assess_coverage_gaps(gaps: Iterable[CoverageGap]) -> list[Assessment]:
    """Return an unchecked result for each cause among ``gaps``."""
    reasons_by_cause: dict[str, list[Message]] = defaultdict(list)
    for gap in dict.fromkeys(gaps):
        reasons_by_cause[gap.cause].append(gap.reason)
    return [
        make_unchecked_assessment(define_coverage_check(cause), reasons) for cause, reasons in reasons_by_cause.items()
    ]


def waive_results(table: ResultTable, reasons: NDArray[np.object_]) -> None:
    """Waive each failed or unchecked result whose element of ``reasons`` is not None."""
    rows = np.flatnonzero(reasons.astype(bool) & (table.statuses >= UNCHECKED))
    table.statuses[rows] = WAIVED
    messages = {reason: Message("waived: {reason}", reason=reason) for reason in set(reasons[rows])}
    table.leading_warnings.update(zip(rows.tolist(), map(messages.__getitem__, reasons[rows]), strict=True))


def settle_bounded_results(table: ResultTable) -> None:
    """Make the results between two bounds informational in each member that fails even at a favourable bound."""
    fails = table.count_by_member(table.is_bounded & (table.statuses == FAIL)) > 0
    table.statuses[table.is_bounded & (table.statuses == UNCHECKED) & fails[table.members]] = INFO


def withhold_passes(table: ResultTable, mask: Mask) -> None:
    """Make each result for which ``mask`` is true informational, unless it fails."""
    table.statuses[mask & (table.statuses != FAIL)] = INFO
