"""Axial force and flexure checks under a design code."""

from collections.abc import Callable
from itertools import product
from math import inf

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.definitions import CheckDefinition
from rccheck.checks.registry import Check
from rccheck.checks.uniaxial_analysis import make_axial_overload_message
from rccheck.codes.common.design_section import DesignSection
from rccheck.codes.common.end_moments import (
    BENDING_PLANES,
    BendingPlane,
    BucklingError,
    DesignMoment,
    rotate_inputs_to_plane,
)
from rccheck.core.arithmetic import hypot, maximum, to_number
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.core.units import MOMENT
from rccheck.members.beam_column.context import BeamColumnSectionContext, make_no_bars_message, rotate_load
from rccheck.members.beam_column.flexure import biaxial
from rccheck.model.layout import FACE_NAMES, Sign
from rccheck.model.loads import Load

_MOMENT_TOLERANCE = 1.0
"""The moment difference in N·mm below which a difference is treated as solver round-off."""


def _calculate_face_capacity(
    section: DesignSection, load: Load, side: BendingPlane, sign: Sign, moment: float, log: CalculationLog
) -> float:
    N, context = load.N, rotate_inputs_to_plane(section.context, load, side)[0]
    log.record_label("tension_face", FACE_NAMES[sign])
    if not context.has_tension_bars(sign) and (moment >= context.round_off.moment or not N):
        log.add_warning(make_no_bars_message(sign))
    elif (strength := section.calculate_moment_strength(N, side, sign)) is None or strength[0] <= 0:
        log.add_warning(make_axial_overload_message(N))
    elif (
        N
        and not context.is_symmetric
        and (opposite_strength := section.calculate_moment_strength(N, side, -1 if sign > 0 else 1))
        and moment < -opposite_strength[0] - _MOMENT_TOLERANCE
    ):
        log.add_warning(
            Message(
                "the load lies outside the N-M envelope: with unequal faces it needs a moment of at least {moment}",
                moment=MOMENT.format_quantity(-opposite_strength[0]),
            )
        )
    else:
        section.get_analysis(side == "D" and sign < 0).record_section_forces(log, strength[1], N)
        section.record_strain_plane(log, strength[1])
        capacity = section.adjust_moment_strength(strength[0], sign, log) if side == "D" else strength[0]
        return log.record_step("Mr", capacity, MOMENT, "the design moment of resistance")
    return 0.0


def _get_design_moment(section: DesignSection, load: Load, side: BendingPlane, log: CalculationLog) -> DesignMoment:
    if side == "b" and not section.context.layout.is_rotatable:
        if section.has_moment(load, side):
            raise MethodNotApplicableError(
                Message(
                    "the code requires a moment in the plane of b, which needs the main bars as counts and sizes, "
                    "not as areas"
                )
            )
        return DesignMoment(0.0, 0.0, (1,))
    return section.calculate_design_moment(load, side, log)


def check_flexure(section: DesignSection, load: Load, side: BendingPlane) -> CapacityResult:
    base_log = section.base_log.create_branch()
    try:
        design_moment = _get_design_moment(section, load, side, base_log)
    except MethodNotApplicableError as error:
        base_log.add_warning(error.message)
        context, plane_load = rotate_inputs_to_plane(section.context, load, side)
        fails = isinstance(error, BucklingError)
        demand = maximum(context.get_moment(plane_load), abs(plane_load.M_far or 0.0))
        return CapacityResult(section.method, 0.0 if fails else None, base_log, demand=demand, is_forced_failure=fails)
    results, signed_moments = [], design_moment.get_signed_moments(design_moment.uniaxial)
    for sign, magnitude in signed_moments:
        log = base_log.create_branch() if signed_moments[1:] else base_log
        capacity = _calculate_face_capacity(section, load, side, sign, to_number(magnitude), log)
        results.append(CapacityResult(section.method, capacity, log, demand=magnitude))
    result = max(results, key=_get_severity_key)
    if result.demand or (load.M if side == "D" else load.M_cross) is not None:
        result.demand = result.log.record_step("demand", result.demand or 0.0, MOMENT)
    else:
        result.demand = None
    if (
        not all(section.context.plane_symmetry)
        and all(biaxial.detect_significant_moments(section.context, load))
        and result.capacity
    ):
        result.is_advisory = section.context.settings.is_selected(definitions.FLEXURE_BIAXIAL.id)
    return result


def _list_biaxial_moments(along: DesignMoment, across: DesignMoment) -> list[tuple[float, float]]:
    """Return the (M, M_cross) pairs to check, with the imperfection in one plane at a time."""
    magnitude_pairs = [(along.uniaxial, across.accompanying), (along.accompanying, across.uniaxial)]
    if (along.uniaxial == along.accompanying) & (across.uniaxial == across.accompanying):
        del magnitude_pairs[1]
    return [
        (sign * to_number(M), cross_sign * to_number(M_cross))
        for magnitudes in magnitude_pairs
        for (sign, M), (cross_sign, M_cross) in product(
            along.get_signed_moments(magnitudes[0]), across.get_signed_moments(magnitudes[1])
        )
    ]


def check_biaxial_flexure(
    section: DesignSection, load: Load, tension: float = 0.0, base_log: CalculationLog | None = None
) -> CapacityResult:
    """Check biaxial flexure. The demand is the utilization on the interaction surface; the capacity is 1.

    ``tension`` is added to the load at the centroid. The calculation steps branch from ``base_log``.
    """
    plane_logs, results, base_log = (CalculationLog(), CalculationLog()), [], base_log or section.base_log
    try:
        design_moments = [
            _get_design_moment(section, load, side, log) for side, log in zip(BENDING_PLANES, plane_logs, strict=True)
        ]
    except BucklingError as error:
        log = base_log.create_branch()
        log.add_warning(error.message)
        return CapacityResult(section.method, 0.0, log, is_forced_failure=True)
    for M, M_cross in _list_biaxial_moments(*design_moments):
        forces, log = (load.N - tension, *section.context.orient_moments(M, M_cross)), base_log.create_branch()
        analysis = section.get_analysis(bool(section.context.member.main_bars.slab and M < 0))
        if (solution := analysis.solve_capacity(forces)) is None:
            log.add_warning(make_axial_overload_message(forces[0]))
            return CapacityResult(section.method, 0.0, log, is_forced_failure=True)
        section.record_strain_plane(log, solution.plane)
        log.values |= {"M_design": MOMENT.convert_to("SI", M), "M_cross_design": MOMENT.convert_to("SI", M_cross)}
        utilization = analysis.calculate_utilization(log, forces, solution)
        results.append(CapacityResult(section.method, 1.0, log, demand=utilization))
    result = max(results, key=lambda candidate: candidate.demand or 0.0)
    if not all(plane_log.in_range for plane_log in plane_logs):
        result.log.mark_out_of_range(Message("a design moment is outside the validity range of its rule"))
    return result


def check_axial_force(section: DesignSection, load: Load) -> CapacityResult:
    log, N = section.base_log.create_branch(), load.N
    log.record_label("direction", "tension" if load.N < 0 else "compression")
    result = CapacityResult(section.method, section.calculate_axial_strength(load, log), log)
    if N and not all(section.context.plane_symmetry) and _has_insufficient_moment(section, load):
        log.add_warning(Message("the load lies outside the N-M envelope: with unequal faces it needs a moment"))
        result.is_forced_failure = True
    return result


def _has_insufficient_moment(section: DesignSection, load: Load) -> bool:
    """Return whether ``load`` lies outside the interaction surface because an end moment is too small for its N.

    An asymmetric section can require a minimum moment under a large axial force. Returns False for a load that a
    flexure check already tests for this condition.
    """
    context, N, end = section.context, load.N, load
    if far_end := load.get_far_end_load():
        end = min(load, far_end, key=lambda end: hypot(context.get_moment(end), context.get_moment(rotate_load(end))))
    elif any(biaxial.detect_significant_moments(context, load)) or (
        context.plane_symmetry[0] and section.has_moment(load, "D")
    ):
        return False
    solution = section.get_analysis().solve_capacity((N, 0.0, 0.0))
    if solution and solution.ratio > 1 and (end.M or end.M_cross):
        solution = section.get_analysis().solve_capacity((N, end.M or 0.0, end.M_cross or 0.0))
    return solution is not None and solution.ratio > 1


def _check_and_record_biaxial_flexure(section: DesignSection, load: Load) -> CapacityResult:
    result = check_biaxial_flexure(section, load)
    if result.capacity:
        section.record_biaxial_values(result.log, load.N)
    return result


def build_section_checks(section_class: type[DesignSection]) -> list[Check[BeamColumnSectionContext]]:
    def build_check(
        definition: CheckDefinition,
        clause: str,
        calculate: Callable[[DesignSection, Load], CapacityResult],
        is_applicable: Callable[[DesignSection, Load], bool] | None = None,
        get_implied_demand: Callable[[BeamColumnSectionContext, Load], float | None] | None = None,
    ) -> Check[BeamColumnSectionContext]:
        return Check(
            definition,
            lambda context, load: [calculate(context.get_cached(section_class), load)],
            (section_class.method,),
            (lambda context, load: is_applicable(context.get_cached(section_class), load)) if is_applicable else None,
            clause=section_class.clauses[clause],
            get_implied_demand=get_implied_demand,
        )

    return [
        build_check(definitions.AXIAL, "axial", check_axial_force),
        build_check(
            definitions.FLEXURE,
            "flexure",
            lambda section, load: check_flexure(section, load, "D"),
            lambda section, load: section.has_moment(load, "D"),
            BeamColumnSectionContext.calculate_implied_moment,
        ),
        build_check(
            definitions.FLEXURE_CROSS,
            "flexure",
            lambda section, load: check_flexure(section, load, "b"),
            lambda section, load: section.has_moment(load, "b"),
            lambda context, load: context.get_moment(rotate_load(load)),
        ),
        build_check(
            definitions.FLEXURE_BIAXIAL, "biaxial", _check_and_record_biaxial_flexure, section_class.is_biaxial
        ),
    ]


def _get_severity_key(result: CapacityResult) -> tuple[float, float]:
    """Return the sort key (utilization, −capacity) of ``result``, so that the lower capacity governs a tie."""
    capacity = to_number(result.capacity or 0.0)
    return (to_number(result.demand or 0.0) / capacity if capacity else inf), -capacity
