"""Deep beams (9.9), and the strength of a diagonally reinforced coupling beam (18.10.7.4)."""

from math import pi

from rccheck.codes.aci_318.equations import beam_column
from rccheck.codes.common.deep_beams import calculate_horizontal_web_steel, get_span, is_short_beam, limit_lever_arm
from rccheck.codes.common.detailing import DetailingRequirement, Requirements, create_detailing_log
from rccheck.codes.common.seismic_system import get_system
from rccheck.core.arithmetic import atan, maximum, minimum, sin, sqrt
from rccheck.core.calculation_log import WEB_CRUSHING, CalculationLog, is_above, is_below
from rccheck.core.messages import Message, Tag
from rccheck.core.units import ANGLE, AREA, FORCE, LENGTH, MOMENT, RATIO, STRESS
from rccheck.formulas.aci_units import get_aci_units
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.layout import Sign
from rccheck.model.loads import MemberLoads

_PHI_DIAGONALS = 0.85


def is_deep_beam(context: BeamColumnSectionContext) -> bool:
    """Return whether the member is a deep beam, by its length or by its shear span (9.9.1.1)."""
    if is_short_beam(context, beam_column.DEEP_BEAM_SPAN_RATIO):
        return True
    shear_span = context.member.type == "beam" and not context.is_rotated and context.member.shear_span
    return bool(shear_span and not is_above(shear_span, 2 * context.layout.D))


def is_short_coupling_beam(context: BeamColumnSectionContext) -> bool:
    """Return whether the member is a special coupling beam of less than 4 depths, which may have diagonals."""
    if not context.member.coupling or context.is_rotated or get_system(context) != "special":
        return False
    return is_below(get_span(context), 4 * context.layout.D)


def has_diagonals(context: BeamColumnSectionContext) -> bool:
    return context.member.diagonal_bars is not None and is_short_coupling_beam(context)


def calculate_diagonal_strength(context: BeamColumnSectionContext, log: CalculationLog) -> float:
    """Return φVn of the two diagonal groups."""
    member, layout, diagonals = context.member, context.layout, context.member.diagonal_bars
    assert diagonals
    units, angle = get_aci_units(member.units), log.record_input("alpha_d", diagonals.angle, ANGLE, "of the diagonals")
    if span := get_span(context):
        steepest = 180 / pi * atan((layout.D - 2 * layout.dt) / span)
        log.check_validity_range(
            "diagonal_bars.angle", angle, ANGLE, high=steepest + 1, rationale="(to fit in the beam)"
        )
    area = log.record_input("Avd", diagonals.bars.area, AREA, "one diagonal group")
    fy = log.record_input("fy_d", diagonals.steel.fy, STRESS)
    fy = log.apply_optional_bound("fy_d", fy, STRESS, high=beam_column.get_max_yield_strength(units))
    strength = log.record_result("Vn_d", 2 * area * fy * sin(angle * log.record_input("pi", pi) / 180), FORCE)
    fc, Acw = log.record_input("fc", member.concrete.fc, STRESS), log.record_input("Acw", layout.b * layout.D, AREA)
    limit = units.select_root_factor(0.83, 10) * sqrt(fc) * Acw
    strength = log.apply_bound("Vn_d", strength, FORCE, high=limit, rationale=WEB_CRUSHING)
    return log.record_partial_factor("phi_d", _PHI_DIAGONALS) * strength


def adjust_shear_strength(
    context: BeamColumnSectionContext, strength: float, area: float, log: CalculationLog
) -> float:
    """Return the sectional φVn ``strength`` of a web of ``area`` bw d, as the rules of this module change it."""
    if context.get_cached(is_deep_beam):
        fc = log.record_input("fc", context.member.concrete.fc, STRESS)
        stress = get_aci_units(context.member.units).select_root_factor(0.83, 10) * sqrt(fc)
        limit = log.record_partial_factor("phi", beam_column.PHI_SHEAR) * stress * area
        strength = log.apply_bound("V", strength, FORCE, high=limit, rationale="the limit of a deep beam")
    if context.get_cached(has_diagonals):
        return maximum(strength, log.record_result("V_diagonals", calculate_diagonal_strength(context, log), FORCE))
    return strength


def adjust_moment_strength(
    context: BeamColumnSectionContext, moment: float, sign: Sign, fy: float, log: CalculationLog
) -> float:
    """Return the sectional φMn ``moment`` in the plane of D, as the rules of this module change it."""
    if context.get_cached(is_deep_beam):
        stress = log.record_partial_factor("phi_t", beam_column.PHI_TENSION) * fy
        moment = limit_lever_arm(context, moment, sign, stress, log)
    if context.get_cached(has_diagonals) and (span := get_span(context)):
        diagonal_moment = calculate_diagonal_strength(context, log) * log.record_input("L", span, LENGTH) / 2
        return maximum(moment, log.record_result("M_diagonals", diagonal_moment, MOMENT))
    return moment


def _select_min_ratio(context: BeamColumnSectionContext) -> tuple[float, str]:
    return (0.002, "18.10.7.4") if context.get_cached(has_diagonals) else (0.0025, "9.9.3.1")


def _require_spacing(context: BeamColumnSectionContext, spacing: float, description: Message) -> DetailingRequirement:
    log, limit = create_detailing_log(context), get_aci_units(context.member.units).select_length(300, 12)
    if context.get_cached(has_diagonals):
        return DetailingRequirement(spacing, limit, LENGTH, "18.10.7.4", description, log)
    d = log.record_input("d", min(face.d for face in (context.faces or context.deepest_bars).values()), LENGTH)
    return DetailingRequirement(spacing, minimum(d / 5, limit), LENGTH, "9.9.4.3", description, log)


def check_vertical_steel(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    if context.get_cached(is_deep_beam):
        (min_ratio, clause), hoops = _select_min_ratio(context), context.hoops
        ratio, description = (
            hoops.calculate_pw(context.layout.b) if hoops else 0.0,
            Message("a deep beam's stirrups", Tag.MINIMUM),
        )
        yield DetailingRequirement(min_ratio, ratio, RATIO, clause, description, create_detailing_log(context))


def check_vertical_spacing(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    if context.get_cached(is_deep_beam) and (hoops := context.layout.hoops) and hoops.spacing:
        yield _require_spacing(context, hoops.spacing, Message("the spacing of a deep beam's stirrups", Tag.MAXIMUM))


def check_horizontal_steel(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    if context.get_cached(is_deep_beam):
        (min_ratio, clause), (area, spacing) = (
            _select_min_ratio(context),
            context.get_cached(calculate_horizontal_web_steel),
        )
        ratio, description = area / (context.layout.b * spacing), Message("a deep beam's side bars", Tag.MINIMUM)
        yield DetailingRequirement(min_ratio, ratio, RATIO, clause, description, create_detailing_log(context))
        yield _require_spacing(context, spacing, Message("the spacing of a deep beam's side bars", Tag.MAXIMUM))
