"""Checks under biaxial loads: each plane separately, then the interaction of both."""

from collections.abc import Callable

from rccheck.checks.capacity import CapacityResult, select_governing_result
from rccheck.core.arithmetic import minimum, sqrt, to_number
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.core.units import FORCE, QuantityType
from rccheck.formulas.analysis import ELLIPSE
from rccheck.formulas.method import MethodMetadata
from rccheck.members.beam_column import inclined_stirrups
from rccheck.members.beam_column.context import BeamColumnSectionContext, rotate_load
from rccheck.members.beam_column.shear import (
    check_shear,
    check_shear_margin,
    has_implied_cross_shear,
    requires_shear_check,
    select_method,
)
from rccheck.model.loads import Load

BeamColumnCheckFunction = Callable[[BeamColumnSectionContext, Load], list[CapacityResult]]


def check_cross_shear(
    context: BeamColumnSectionContext, load: Load, check_in_plane: BeamColumnCheckFunction = check_shear
) -> list[CapacityResult]:
    results = check_in_plane(context.rotated, rotate_load(load))
    hoops = context.hoops
    if hoops and hoops.bars and (hoops.bars.count or 0) > 2 and not hoops.cross_legs and not context.layout.is_circular:
        results[0].log.add_warning(
            Message("only the outer hoop's two legs are counted along b: give hoops.cross_legs for more")
        )
    return results


def requires_cross_shear_check(
    context: BeamColumnSectionContext, load: Load, check_in_plane: BeamColumnCheckFunction = check_shear
) -> bool:
    if has_implied_cross_shear(context, load):
        return requires_shear_check(context.rotated, rotate_load(load), check_in_plane)
    return bool(load.V_cross)


def check_cross_shear_margin(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
    return check_shear_margin(context.rotated, rotate_load(load))


def extend_to_both_planes(calculate: BeamColumnCheckFunction) -> BeamColumnCheckFunction:
    """Wrap the deformation check ``calculate`` so that it runs in each plane in which the load acts.

    The wrapper returns the governing plane's results, marked out of range if the load acts in both planes.
    """

    def check_in_plane(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
        results = calculate(context, load)
        if context.layout.has_explicit_positions and not context.layout.is_horizontally_symmetric:
            for result in results:
                result.log.mark_out_of_range(
                    Message("unless it is braced, the section deflects laterally and a corner crushes earlier")
                )
        return results

    def check_loaded_planes(member_context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
        context = member_context.deformation_context
        inclined_stirrups.reject_reversed_loading(context)
        if not context.has_cross_forces(load):
            return check_in_plane(context, load)
        results_by_plane = {"D": check_in_plane(context, load)} if context.has_in_plane_forces(load) else {}
        results_by_plane["b"] = check_in_plane(context.rotated, rotate_load(load))
        governing = select_governing_result([results[0] for results in results_by_plane.values()])
        plane = next(plane for plane, results in results_by_plane.items() if results[0] is governing)
        governing.log.record_label("plane", plane)
        if len(results_by_plane) == 1:
            governing.log.add_warning(Message("this result is for the plane of b, in which the load acts"))
        else:
            governing.log.mark_out_of_range(
                Message(
                    "the load acts about both axes, and the method is uniaxial; the plane of {plane} governs",
                    plane=plane,
                )
            )
        return results_by_plane[plane]

    return check_loaded_planes


def try_plane_check(
    calculate: BeamColumnCheckFunction, context: BeamColumnSectionContext, load: Load, method: MethodMetadata
) -> CapacityResult:
    """Return the first result of ``calculate``, or a result of ``method`` without capacity if it is not applicable.

    The ``MethodNotApplicableError`` is discarded, because the uniaxial check of the same plane reports it.
    """
    try:
        return calculate(context, load)[0]
    except MethodNotApplicableError:
        return CapacityResult(method, None, CalculationLog())


def combine_ratios_elliptically(in_plane_ratio: float, cross_ratio: float) -> float:
    return sqrt(in_plane_ratio**2 + cross_ratio**2)


def has_biaxial_shear(context: BeamColumnSectionContext, load: Load) -> bool:
    return bool(load.V and load.V_cross)


def check_biaxial_shear(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
    plane_checks = (check_shear, check_cross_shear)
    return check_shear_interaction(
        context,
        load,
        [try_plane_check(plane_check, context, load, select_method(context)) for plane_check in plane_checks],
    )


def check_shear_interaction(
    context: BeamColumnSectionContext,
    load: Load,
    plane_results: list[CapacityResult],
    rule: MethodMetadata = ELLIPSE,
    combine: Callable[[float, float], float] = combine_ratios_elliptically,
) -> list[CapacityResult]:
    """Check biaxial shear by combining the shear strengths in ``plane_results``."""
    log = context.create_log(context.member.checks.shear)
    for result, force in zip(plane_results, (load.V, load.V_cross), strict=True):
        result.demand = abs(force or 0.0)
    result = combine_plane_results(rule, log, "V", FORCE, plane_results, combine)
    result.basis = plane_results[0].method.basis
    # If one shear is round-off, the check of each plane already reports any missing strength.
    min_shear = minimum(abs(load.V or 0.0), abs(load.V_cross or 0.0))
    result.is_advisory = result.demand is None and min_shear < context.round_off.force
    return [result]


def calculate_plane_ratios(
    rule: MethodMetadata,
    log: CalculationLog,
    key: str,
    quantity_type: QuantityType,
    plane_results: list[CapacityResult],
) -> list[float] | CapacityResult:
    """Return demand / capacity for each of the two ``plane_results``, and record the ratios in ``log``.

    ``key`` is the force name, "M" or "V". If a loaded plane has no capacity, return a failed or unchecked
    ``CapacityResult`` for ``rule`` instead.
    """
    ratios = []
    for name, result in zip((key, f"{key}_cross"), plane_results, strict=True):
        if not (result.demand or result.capacity):
            ratios.append(0.0)
            continue
        if not result.log.in_range:
            log.mark_out_of_range(Message("the strength for {name} is outside its method's range", name=name))
        if not result.capacity:
            log.add_warning(Message("there is no capacity to resist {name}", name=name))
            return CapacityResult(rule, result.capacity, log, is_forced_failure=result.capacity is not None)
        if moment_source := result.log.values.get("M_from"):
            log.values[f"{name}_from"] = moment_source
        strength = log.record_result(f"{name}_strength", to_number(result.capacity), quantity_type)
        demand = log.record_input(name, to_number(result.demand or 0), quantity_type)
        ratios.append(log.record_result(f"{name}_ratio", demand / strength))
    return ratios


def combine_plane_results(
    rule: MethodMetadata,
    log: CalculationLog,
    key: str,
    quantity_type: QuantityType,
    plane_results: list[CapacityResult],
    combine: Callable[[float, float], float] = combine_ratios_elliptically,
) -> CapacityResult:
    """Return a result whose demand is the combined ratio of both planes and whose capacity is 1."""
    if isinstance(ratios := calculate_plane_ratios(rule, log, key, quantity_type, plane_results), CapacityResult):
        return ratios
    return CapacityResult(rule, 1.0, log, demand=log.record_step("demand", combine(*ratios)))
