"""The moment magnifier of 6.2.5 and 6.6.4."""

from math import pi
from typing import cast

from rccheck.codes.aci_318.equations import beam_column
from rccheck.codes.aci_318.options import AciOptions
from rccheck.codes.common.end_moments import (
    BendingPlane,
    BucklingError,
    DesignMoment,
    EndMoments,
    get_effective_length,
    is_compression_member,
    record_effective_length,
)
from rccheck.core.arithmetic import maximum, sqrt
from rccheck.core.calculation_log import CalculationLog, is_above
from rccheck.core.messages import Message
from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, STRESS, make_formula_unit
from rccheck.formulas.aci_units import get_aci_units
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.loads import Load

_INERTIA = make_formula_unit("mm⁴")


def _get_section_properties(
    context: BeamColumnSectionContext, side: BendingPlane, log: CalculationLog
) -> tuple[float, float, float]:
    """Return the depth h, radius of gyration and gross moment of inertia Ig in the bending plane ``side``.

    If the principal axes are skew, Ig is the minor principal value.
    """
    layout = context.layout
    h = log.record_input("h", layout.D if side == "D" else layout.width, LENGTH, "in the plane of bending")
    if layout.is_circular:
        return h, 0.25 * h, log.record_input("pi", pi) * h**4 / 64
    if not (layout.outline or layout.flange_thickness):
        return h, 0.3 * h, log.record_input("bw", layout.b if side == "D" else layout.D, LENGTH) * h**3 / 12
    polygon = layout.polygon
    Ig = log.record_input(
        "Ig", polygon.inertias[side == "b"] if polygon.skew_angle is None else polygon.min_principal_inertia, _INERTIA
    )
    return h, sqrt(Ig / log.record_input("Ag", layout.area, AREA)), Ig


def _is_slenderness_applicable(context: BeamColumnSectionContext, load: Load, side: BendingPlane) -> bool:
    """Return whether slenderness must be evaluated for ``load`` in the plane ``side``.

    It is evaluated for a compression member with ``second_order`` enabled. If only one of these two conditions is met,
    it is evaluated only if N is compressive and an effective length is available.
    """
    if context.round_off.force > load.N:
        return False
    is_compressed, adds_second_order = is_compression_member(context, load), context.member.checks.section.second_order
    return (is_compressed and adds_second_order) or (
        (is_compressed or adds_second_order) and get_effective_length(context, load, side) is not None
    )


def _calculate_end_moment_ratio(ends: EndMoments, log: CalculationLog) -> float | None:
    if not ends.is_braced:
        return None
    ratio = -ends.smaller_moment / ends.larger_moment if ends.larger_moment else -1.0
    return log.record_result("M1/M2", ratio, note="negative in single curvature")


def is_slender(context: BeamColumnSectionContext, load: Load, side: BendingPlane, ends: EndMoments) -> bool:
    """Return whether the member is slender, or may be slender because no length is given."""
    if not _is_slenderness_applicable(context, load, side):
        return False
    log, effective_length = CalculationLog(), get_effective_length(context, load, side)
    limit = beam_column.calculate_slenderness_limit(_calculate_end_moment_ratio(ends, log))
    return effective_length is None or is_above(
        effective_length.length / _get_section_properties(context, side, log)[1], limit
    )


def is_unstable(context: BeamColumnSectionContext, load: Load, side: BendingPlane) -> bool:
    """Return whether ``load.N`` reaches 0.75 Pc in the plane ``side``.

    This can occur in a long beam whose N is below the threshold for a compression member.
    """
    if not _is_slenderness_applicable(context, load, side):
        return False
    if not (effective_length := get_effective_length(context, load, side)) or not effective_length.length:
        return False
    try:
        Ig = _get_section_properties(context, side, CalculationLog())[2]
        _calculate_reduced_critical_load(context, load, load.N, effective_length.length, Ig, CalculationLog())
    except BucklingError:
        return True
    return False


def calculate_magnified_moment(
    context: BeamColumnSectionContext, load: Load, side: BendingPlane, ends: EndMoments, log: CalculationLog
) -> DesignMoment:
    M2 = ends.larger_moment
    unmagnified = DesignMoment(M2, M2, ends.signs, opposite_moment=ends.opposite_moment)
    if not _is_slenderness_applicable(context, load, side):
        return unmagnified
    length = record_effective_length(context, load, side, log)
    h, radius, Ig = _get_section_properties(context, side, log)
    slenderness = log.record_result("slenderness", length / log.record_step("r", radius, LENGTH, "radius of gyration"))
    end_moment_ratio = _calculate_end_moment_ratio(ends, log)
    limit = log.record_result("slenderness_limit", beam_column.calculate_slenderness_limit(end_moment_ratio))
    if not is_above(slenderness, limit):
        return unmagnified
    if context.layout.outline and context.layout.outline.skew_angle is not None:
        log.mark_out_of_range(Message("the principal axes are skew, so both planes use the minimum stiffness"))
    Pu = log.record_input("Pu", load.N, FORCE)
    M2_min = (
        log.record_result(
            "M2_min", Pu * (get_aci_units(context.member.units).select_length(15, 0.6) + 0.03 * h), MOMENT
        )
        if is_compression_member(context, load)
        else 0.0
    )
    minimum_governs = M2_min > M2
    # The direction of the minimum eccentricity is unknown.
    signs = ends.signs if not minimum_governs or context.plane_symmetry[side == "D"] else (1, -1)
    first_order = maximum(M2, M2_min) if M2_min else M2
    if not context.member.checks.section.second_order:
        return DesignMoment(first_order, M2, signs, opposite_moment=ends.opposite_moment)
    Ig = log.record_step("Ig", Ig, _INERTIA)
    reduced_critical_load = _calculate_reduced_critical_load(context, load, Pu, length, Ig, log)
    Cm_from_ends = 1.0 if end_moment_ratio is None else 0.6 - 0.4 * end_moment_ratio
    if minimum_governs:
        Cm = log.record_result("Cm", 1.0, note="the minimum moment governs")
    else:
        Cm = log.record_result("Cm", Cm_from_ends)
    delta = log.record_result(
        "delta", beam_column.calculate_moment_magnifier(Cm, Pu, reduced_critical_load), note="moment magnifier"
    )
    return DesignMoment(
        log.record_result("Mc", delta * first_order, MOMENT, "design moment"),
        beam_column.calculate_moment_magnifier(Cm_from_ends, Pu, reduced_critical_load) * M2,
        signs,
        ends.opposite_moment if ends.is_braced or not ends.opposite_moment else delta * ends.opposite_moment,
    )


def _calculate_reduced_critical_load(
    context: BeamColumnSectionContext, load: Load, Pu: float, length: float, Ig: float, log: CalculationLog
) -> float:
    """Return the reduced critical load 0.75 Pc. Raises ``BucklingError`` if ``Pu`` >= 0.75 Pc."""
    member = context.member
    Pc = beam_column.calculate_critical_load(
        log,
        fc=log.record_input("fc", member.concrete.fc, STRESS),
        Ig=Ig,
        beta_dns=log.record_input(
            "beta_dns", cast(AciOptions, member.code).calculate_sustained_ratio(load), note="sustained load ratio"
        ),
        length=length,
        units=get_aci_units(member.units),
    )
    reduced_load = log.record_partial_factor("phi_K", 0.75) * Pc
    if Pu >= reduced_load:
        raise BucklingError(
            Message("the member buckles: N is not below 0.75 Pc = {load}", load=FORCE.format_quantity(reduced_load))
        )
    return reduced_load
