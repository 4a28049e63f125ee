"""Axial force and flexure checks of a beam or column."""

from collections.abc import Callable
from itertools import product
from math import pi
from typing import Any

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.definitions import CheckDefinition
from rccheck.checks.registry import Check
from rccheck.checks.uniaxial_analysis import make_axial_overload_message
from rccheck.codes.aij import allowable_strength
from rccheck.codes.aij.beam_column import slenderness
from rccheck.codes.aij.beam_column.contour import build_contour_solution
from rccheck.codes.aij.beam_column.section import get_allowable_section
from rccheck.codes.aij.methods import BEAM_FLEXURE, COLUMN_FLEXURE, SECTION
from rccheck.core.arithmetic import sqrt, to_number
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.columns import defer_call
from rccheck.core.messages import Message, Tag
from rccheck.core.units import ANGLE, AREA, FORCE, MOMENT
from rccheck.members.beam_column.context import BeamColumnSectionContext, make_no_bars_message, rotate_load
from rccheck.members.beam_column.flexure import biaxial
from rccheck.members.beam_column.flexure.assumptions import flag_beam_length, flag_lateral_slenderness
from rccheck.members.beam_column.flexure.strength import check_tension_faces
from rccheck.model.layout import FACE_NAMES, Sign
from rccheck.model.loads import Load

Calculator = Callable[[BeamColumnSectionContext, Load], list[CapacityResult]]


def _can_use_beam_formula(context: BeamColumnSectionContext, load: Load, sign: Sign) -> bool:
    layout = context.layout
    has_no_axial_force = abs(load.N) < context.round_off.force
    is_uniaxial_bending = has_no_axial_force and not biaxial.detect_significant_moments(context, load)[1]
    is_circle_or_outline = layout.is_circular or layout.outline
    return context.member.type == "beam" and is_uniaxial_bending and sign in context.faces and not is_circle_or_outline


def _check_beam_ranges(context: BeamColumnSectionContext, load: Load, log: CalculationLog) -> None:
    if context.member.type == "beam":
        flag_beam_length(context, load, log)
        if slenderness.is_lightly_compressed_beam(context, load):
            flag_lateral_slenderness(context, load, log)


def _check_uniaxial_flexure(context: BeamColumnSectionContext, load: Load, cross: bool) -> list[CapacityResult]:
    if slenderness.is_length_missing(context, load):
        raise MethodNotApplicableError(slenderness.MISSING_LENGTH_MESSAGE)
    allowable_section, plane_context, plane_load = get_allowable_section(context, load), context, load
    if cross:
        plane_context, plane_load = context.rotated, rotate_load(load)
    base_log = allowable_section.base_log.create_branch()
    omega = slenderness.calculate_amplification_factor(context, load, base_log)
    N, is_symmetric = to_number(omega) * load.N, context.plane_symmetry[0 if cross else 1]

    def check_face(sign: Sign, moment: float | None) -> CapacityResult:
        clause, log = None, base_log.create_branch()
        if not cross and _can_use_beam_formula(context, load, sign):
            (allowable, log), clause = allowable_section.calculate_beam_moment(sign), BEAM_FLEXURE
        elif not plane_context.has_tension_bars(sign):
            log.add_warning(make_no_bars_message(sign))
            allowable, clause = 0.0, BEAM_FLEXURE if context.member.type == "beam" else None
        else:
            log.record_result("N_design", omega * log.record_input("N", load.N, FORCE) if omega > 1 else N, FORCE)
            angle, demand = pi / 2 * (sign if cross else 1 - sign), to_number(omega) * (moment or 0.0)
            allowable = allowable_strength.calculate_allowable_moment(
                allowable_section.section, N, angle, demand, log, is_symmetric=is_symmetric
            )
        log.record_label("tension_face", FACE_NAMES[sign])
        return CapacityResult(SECTION, allowable, log, clause=clause)

    result = check_tension_faces(plane_context, plane_load, check_face)
    log, first_order = result.log, plane_context.get_moment(plane_load)
    log.values["M_first_order"] = MOMENT.convert_to("SI", first_order)
    if omega > 1 and first_order:
        result.demand = log.record_step("demand", omega * log.record_input("M1", first_order, MOMENT), MOMENT)
    _check_beam_ranges(context, load, log)
    return [result]


def _get_sign_pairs(context: BeamColumnSectionContext, load: Load) -> list[tuple[int, int]]:
    """Return the (M, M_cross) sign pairs to check for ``load``.

    In a plane in which the section is asymmetric, both signs are checked if the moment is implied or zero. Both signs
    of M_cross are also checked if the input does not define the bars' lateral positions.
    """
    mirrored, symmetric = context.plane_symmetry
    along = (1,) if symmetric else (1 if load.M > 0 else -1,) if load.M else (1, -1)
    signed_cross_moment = load.M_cross if context.layout.has_known_positions else None
    across = (1,) if mirrored else (1 if signed_cross_moment > 0 else -1,) if signed_cross_moment else (1, -1)
    return list(product(along, across))


def check_biaxial_flexure(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
    """Check biaxial flexure.

    The demand is the ratio of the applied moment to the allowable moment in its direction; the capacity is 1.
    """
    if slenderness.is_length_missing(context, load):
        raise MethodNotApplicableError(slenderness.MISSING_LENGTH_MESSAGE)
    allowable_section, results = get_allowable_section(context, load), []
    base_log = allowable_section.base_log.create_branch()
    omega = to_number(slenderness.calculate_amplification_factor(context, load, base_log))
    N, magnitudes = omega * load.N, (context.get_moment(load), context.get_moment(rotate_load(load)))
    _check_beam_ranges(context, load, base_log)
    if not allowable_section.section.is_within_axial_limits(N):
        base_log.add_warning(make_axial_overload_message(N))
        return [CapacityResult(SECTION, 0.0, base_log, is_forced_failure=True)]
    for signs in _get_sign_pairs(context, load):
        log, (M, M_cross) = base_log.create_branch(), (omega * a * b for a, b in zip(signs, magnitudes, strict=True))
        M, M_cross = context.orient_moments(M, M_cross)
        state, ray_origin = allowable_section.section.solve_state_in_load_direction(N, M, M_cross)
        log.record_result("N_design", N, FORCE)
        note = Message("of the compressed side, clockwise from the top; solved", Tag.SOLVED)
        log.record_result("neutral_axis_angle", 180 / pi * state.angle, ANGLE, note)
        allowable_strength.record_stress_state(state, allowable_section.section, log)
        demand = [log.record_result("M_design", M, MOMENT), log.record_result("M_cross_design", M_cross, MOMENT)]
        allowable = [log.record_result("Ma", state.M, MOMENT), log.record_result("Ma_cross", state.M_cross, MOMENT)]
        if any(ray_origin):
            log.add_warning(
                Message(
                    "under this N the section needs a moment to stay within its allowable stresses, so the ratio "
                    "is measured from the moment of uniform stress"
                )
            )
            origin = [
                log.record_result("M_0", ray_origin[0], MOMENT),
                log.record_result("M_cross_0", ray_origin[1], MOMENT),
            ]
            demand, allowable = (
                [a - b for a, b in zip(moments, origin, strict=True)] for moments in (demand, allowable)
            )
        ratio = sqrt(demand[0] ** 2 + demand[1] ** 2) / sqrt(allowable[0] ** 2 + allowable[1] ** 2)
        log.figure_data = defer_call(
            build_contour_solution,
            allowable_section.section,
            context.layout,
            (N, M, M_cross),
            state,
            ray_origin,
            to_number(ratio),
        )
        results.append(CapacityResult(SECTION, 1.0, log, demand=log.record_step("demand", ratio)))
    return [max(results, key=lambda result: result.demand or 0.0)]


def check_axial_force(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
    allowable_section, layout = get_allowable_section(context, load), context.layout
    log = allowable_section.base_log.create_branch()
    omega = slenderness.calculate_amplification_factor(context, load, log)
    area = log.record_input("A", layout.area, AREA)
    allowable = allowable_strength.calculate_allowable_axial_force(
        load.N, area, layout.steel_area, (allowable_section.sigma_c, allowable_section.ft, allowable_section.n), log
    )
    result, N = CapacityResult(SECTION, allowable, log), to_number(omega) * load.N
    if omega > 1 and N:
        result.demand = log.record_step("demand", omega * abs(log.record_input("N", load.N, FORCE)), FORCE)
    # With no flexure check, verify here that a concentric N does not overstress the weaker face.
    is_concentric_on_asymmetric = (
        N and not all(context.plane_symmetry) and not any(biaxial.detect_significant_moments(context, load))
    )
    if (
        is_concentric_on_asymmetric
        and allowable_section.section.is_within_axial_limits(N)
        and any(allowable_section.section.solve_state_in_load_direction(N, 0.0, 0.0)[1])
    ):
        log.add_warning(Message("the load lies outside the N-M envelope: with unequal faces it needs a moment"))
        result.is_forced_failure = True
    return [result]


def get_far_end_context(context: BeamColumnSectionContext) -> BeamColumnSectionContext:
    """Return a context with the far end's bars, or ``context`` itself if its section lies between the two ends."""
    member = context.member
    return context if member.near_end else BeamColumnSectionContext(member.copy_at_far_end(), context.settings)


def _add_far_end_dispatch(calculate: Calculator) -> Calculator:
    """Wrap ``calculate`` so that a far-end load is checked against the far end's bars."""

    def calculate_at_load_end(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
        is_far_end = load.is_far_end and context.member.far_end
        return calculate(context.get_cached(get_far_end_context) if is_far_end else context, load)

    return calculate_at_load_end


def _has_moment(context: BeamColumnSectionContext, load: Load) -> bool:
    has_demand = load.M is not None or context.calculate_implied_moment(load) is not None
    return has_demand or slenderness.is_length_missing(context, load)


def _build_check(definition: CheckDefinition, calculate: Calculator, *arguments: Any, **keywords: Any) -> Check[Any]:
    return Check(
        definition, _add_far_end_dispatch(calculate), (SECTION,), *arguments, clause=COLUMN_FLEXURE, **keywords
    )


CHECKS = (
    _build_check(definitions.AXIAL, check_axial_force),
    _build_check(
        definitions.FLEXURE,
        biaxial.defer_to_biaxial_check(lambda context, load: _check_uniaxial_flexure(context, load, False)),
        _has_moment,
        get_implied_demand=BeamColumnSectionContext.get_moment,
        checks_both_ends=True,
    ),
    _build_check(
        definitions.FLEXURE_CROSS,
        biaxial.defer_to_biaxial_check(lambda context, load: _check_uniaxial_flexure(context, load, True)),
        biaxial.has_cross_moment,
        get_implied_demand=lambda context, load: context.get_moment(rotate_load(load)),
        checks_both_ends=True,
    ),
    _build_check(
        definitions.FLEXURE_BIAXIAL, check_biaxial_flexure, biaxial.requires_biaxial_check, checks_both_ends=True
    ),
)
