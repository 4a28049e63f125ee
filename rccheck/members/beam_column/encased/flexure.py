"""Flexural strength of an encased member, by superposition."""

from rccheck.checks.capacity import CapacityResult
from rccheck.checks.section_log import ANALYSIS_SCOPE, record_equilibrium
from rccheck.checks.uniaxial_analysis import make_axial_overload_message
from rccheck.core.arithmetic import minimum, to_number
from rccheck.core.calculation_log import NEVER_NEGATIVE, CalculationLog
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, STRESS
from rccheck.formulas.superposition import (
    MAX_AXIAL_RATIO,
    MAX_PLASTIC_STRENGTH_RATIO,
    SUPERPOSED,
    calculate_beam_moment,
    calculate_column_moment,
)
from rccheck.members.beam_column.context import BeamColumnSectionContext, make_no_bars_message
from rccheck.members.beam_column.encased.context import EncasedMemberContext
from rccheck.members.beam_column.flexure.assumptions import flag_beam_limits, flag_lateral_buckling
from rccheck.members.beam_column.flexure.strength import check_tension_faces
from rccheck.model.layout import FACE_NAMES, Sign
from rccheck.model.loads import Load


def check_flexure(context: EncasedMemberContext, load: Load) -> list[CapacityResult]:
    context.require_strong_axis()
    return [check_tension_faces(context, load, lambda sign, moment: _check_face(context, sign, load, moment))]


def _check_face(context: EncasedMemberContext, sign: Sign, load: Load, moment: float | None) -> CapacityResult:
    log = context.create_log(context.member.checks.section)
    log.record_label("tension_face", FACE_NAMES[sign])
    log.record_label("analysis", ANALYSIS_SCOPE)
    flag_lateral_buckling(context, load, log)
    concrete_factor, steel_factor = context.record_material_factors(log)
    log.check_validity_range("steel_factor", steel_factor, high=1, rationale="(it multiplies the strength)")
    sM = context.build_shape_inputs(log, steel_factor).calculate_plastic_moment(log, "sM")
    log.values["sM"] = MOMENT.convert_to("SI", to_number(sM))
    rM = _calculate_rc_moment(context, sign, load, log, concrete_factor, steel_factor)
    strength = log.record_step("Mu", rM + sM, MOMENT)
    if log.limits:
        strength = _apply_section_analysis_limit(context, sign, load, moment, log, strength, sM)
    elif context.member.type == "beam" and abs(load.N) >= context.round_off.force:
        log.mark_out_of_range(Message("the formula for a beam neglects N"))
    return CapacityResult(SUPERPOSED, log.apply_bound("Mu", strength, MOMENT, low=0, rationale=NEVER_NEGATIVE), log)


def _calculate_rc_moment(
    context: EncasedMemberContext,
    sign: Sign,
    load: Load,
    log: CalculationLog,
    concrete_factor: float,
    steel_factor: float,
) -> float:
    member, layout, face = context.member, context.layout, context.faces.get(sign)
    if face is None:
        log.add_warning(make_no_bars_message(sign))
    at = log.record_result("at", face.at if face else 0.0, AREA, "tension bars")
    fy = log.record_input("fy", member.main_bars.steel.fy, STRESS)
    fc = log.record_input("fc", member.concrete.fc, STRESS)
    fy = fy if steel_factor == 1 else steel_factor * fy
    fc = fc if concrete_factor == 1 else concrete_factor * fc
    log.check_validity_range("N/(b D fc)", load.N / (layout.b * layout.D * to_number(fc)), high=MAX_AXIAL_RATIO)
    if member.type == "beam":
        d = log.record_result("d", face.d if face else 0.0, LENGTH, "effective depth")
        return calculate_beam_moment(at, fy, d, log)
    b, D = log.record_input("b", layout.b, LENGTH), log.record_input("D", layout.D, LENGTH)
    return calculate_column_moment(at, fy, b, D, fc, log.record_input("N", load.N, FORCE), log)


def _apply_section_analysis_limit(
    context: EncasedMemberContext,
    sign: Sign,
    load: Load,
    moment: float | None,
    log: CalculationLog,
    strength: float,
    sM: float,
) -> float:
    """Return the superposed ``strength``, limited to the strength from section analysis.

    ``sM`` is the steel shape's plastic moment. The limit is required because the beam formula ignores axial tension,
    the column formula overestimates under high compression, and both assume that the whole shape yields, although the
    concrete crushes first if the shape is shallow or of high strength. Return 0 if the RC section cannot carry
    ``load``.
    """
    rc_context = context.rc_context
    analysis = rc_context.get_analysis(sign)
    points = analysis.solve_key_points(load.N)
    if points is None:
        reason = make_axial_overload_message(load.N)
    elif moment is not None and moment + to_number(sM) < calculate_min_moment(rc_context, sign, load.N):
        reason = Message("the load lies outside the N-M envelope of the unequal faces")
    else:
        peak = points.peak
        if context.member.type == "beam" and (moment is None or moment >= context.round_off.moment):
            flag_beam_limits(rc_context, load, sign, peak._replace(moment=peak.moment + to_number(sM)), log)
        rc_moment = peak.moment if rc_context.has_tension_bars(sign) else min(peak.moment, 0.0)
        composite_moment = context.composite_analyses[sign].require_key_points(load.N).peak.moment
        if min(rc_moment + sM, MAX_PLASTIC_STRENGTH_RATIO * composite_moment) < strength:
            copy_warnings(log, analysis.log)
        if rc_moment + sM < min(strength, MAX_PLASTIC_STRENGTH_RATIO * composite_moment):
            if log.steps is not None:
                log.steps += analysis.log.steps or ()
            record_equilibrium(log, analysis.section, peak, load.N, Message("at peak, without the shape"))
        rc_moment = log.record_result("M_plain", rc_moment, MOMENT, "by moment-curvature, without the shape")
        composite_moment = log.record_result(
            "M_plane", composite_moment, MOMENT, Message("by plane sections, solved", Tag.SOLVED)
        )
        max_strength = minimum(sM + rc_moment, MAX_PLASTIC_STRENGTH_RATIO * composite_moment)
        return log.apply_optional_bound("Mu", strength, MOMENT, high=max_strength)
    log.add_warning(Message("limit: without the steel shape, {reason}", Tag.LIMIT, reason=reason))
    return 0.0


def calculate_min_moment(rc_context: BeamColumnSectionContext, sign: Sign, N: float) -> float:
    """Return the minimum moment in direction ``sign`` for equilibrium of the RC section under ``N``.

    The value is negative unless ``N`` is near an axial limit.
    """
    opposite = rc_context.get_analysis(-1 if sign > 0 else 1).solve_key_points(N)
    return -opposite.peak.moment if opposite else 0.0


def copy_warnings(log: CalculationLog, rc_log: CalculationLog) -> None:
    """Copy the warnings and the range status of ``rc_log`` to ``log``."""
    for warning in rc_log.warnings:
        log.add_warning(warning)
    log.in_range &= rc_log.in_range
