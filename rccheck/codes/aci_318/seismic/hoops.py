"""The spacing of hoops, and the confinement that they provide."""

from math import ceil, pi
from typing import NamedTuple

from rccheck.codes.aci_318.beam_column.deep_beam import has_diagonals
from rccheck.codes.aci_318.equations.beam_column import get_max_yield_strength
from rccheck.codes.common.detailing import DetailingRequirement, Requirements
from rccheck.codes.common.hinge_region import (
    build_hinge_context,
    calculate_face_restraints,
    calculate_hoop_geometry,
    create_seismic_log,
    find_bar_diameters,
    get_clear_length,
    has_hinge_region,
    has_middle_hoops,
    iter_hinge_length_requirements,
    require_hoops,
)
from rccheck.codes.common.seismic_system import find_axial_range, get_system
from rccheck.core.arithmetic import clamp, maximum, minimum
from rccheck.core.calculation_log import CalculationLog, is_above
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, FORCE, LENGTH, NUMBER, RATIO, STRESS
from rccheck.formulas.aci_units import get_aci_units
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.loads import MemberLoads

_HINGE_SPACING = Message("the hoop spacing in the hinge region", Tag.MAXIMUM)
_MIDDLE_SPACING = Message("the hoop spacing between the hinge regions", Tag.MAXIMUM)
_BAR_DISTANCE = Message("the distance between restrained bars", Tag.MAXIMUM)


class SpacingLimit(NamedTuple):
    spacing: float
    clause: str


def is_high_grade(fy: float) -> bool:
    """Return whether bars of ``fy`` take the rules of Grade 550 instead of those of Grade 420."""
    return bool(is_above(fy, 420))


def _select_length(context: BeamColumnSectionContext, mm: float, inches: float) -> float:
    return get_aci_units(context.member.units).select_length(mm, inches)


def _get_min_depth(context: BeamColumnSectionContext) -> float:
    return min(face.d for face in (context.faces or context.deepest_bars).values())


def _calculate_buckling_limit(context: BeamColumnSectionContext, log: CalculationLog) -> float:
    """Return the hoop spacing that restrains the smallest main bar."""
    db = log.record_input("db", context.get_cached(find_bar_diameters)[0], LENGTH, "smallest bar")
    is_high = is_high_grade(context.member.main_bars.steel.fy)
    if get_system(context) == "special":
        return minimum((5 if is_high else 6) * db, _select_length(context, 150, 6))
    if context.member.type == "beam":
        return minimum(8 * db, _select_length(context, 300, 12))
    return (
        minimum(6 * db, _select_length(context, 150, 6))
        if is_high
        else minimum(8 * db, _select_length(context, 200, 8))
    )


def _calculate_bar_distance(context: BeamColumnSectionContext) -> float:
    """Return hx. A circular hoop restrains every bar."""
    if context.layout.is_circular:
        return 0.0
    return max(face.max_distance for face in context.get_cached(calculate_face_restraints))


def calculate_column_spacing_limit(context: BeamColumnSectionContext, log: CalculationLog) -> SpacingLimit:
    """Return the maximum hoop spacing in the hinge region of an intermediate or special column."""
    limit = _calculate_buckling_limit(context, log)
    size = log.record_input("b_min", context.layout.min_dimension, LENGTH, "minimum dimension")
    if get_system(context) != "special":
        return SpacingLimit(minimum(limit, size / 2), "18.4.3.3")
    hx = log.record_result("hx", context.get_cached(_calculate_bar_distance), LENGTH, "between restrained bars")
    low, high = _select_length(context, 100, 4), _select_length(context, 150, 6)
    so = log.record_result("so", clamp(low + (_select_length(context, 350, 14) - hx) / 3, low, high), LENGTH)
    return SpacingLimit(minimum(limit, size / 4, so), "18.7.5.3")


def _is_heavily_loaded(context: BeamColumnSectionContext, Pu: float) -> bool:
    fc, max_fc = context.member.concrete.fc, get_aci_units(context.member.units).select_stress(70, 10_000)
    return bool(is_above(Pu, 0.3 * context.layout.area * fc) | is_above(fc, max_fc))


def iter_restraint_requirements(context: BeamColumnSectionContext, Pu: float) -> Requirements:
    """Yield the rules of 18.7.5.2 on the bars that a special column's hoops restrain."""
    if context.layout.is_circular:
        return
    is_heavy, hx = _is_heavily_loaded(context, Pu), context.get_cached(_calculate_bar_distance)
    limit = _select_length(context, 200, 8) if is_heavy else _select_length(context, 350, 14)
    yield DetailingRequirement(hx, limit, LENGTH, "18.7.5.2", _BAR_DISTANCE, create_seismic_log(context))
    for face in context.get_cached(calculate_face_restraints) if is_heavy else ():
        if face.bar_count > face.restrained_count:
            description, log = Message("a hoop leg at every bar", Tag.MINIMUM), create_seismic_log(context)
            yield DetailingRequirement(face.bar_count, face.restrained_count, NUMBER, "18.7.5.2", description, log)


def _iter_column_spacings(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    hinge, log, is_special = (
        context.get_cached(build_hinge_context),
        create_seismic_log(context),
        get_system(context) == "special",
    )
    spacing, (limit, clause) = (
        hinge.get_cached(calculate_hoop_geometry).spacing,
        calculate_column_spacing_limit(hinge, log),
    )
    yield DetailingRequirement(spacing, limit, LENGTH, clause, _HINGE_SPACING, log)
    if is_special:
        yield from iter_restraint_requirements(hinge, find_axial_range(loads)[1])
    if not context.get_cached(has_middle_hoops):
        return
    if is_special:
        log, spacing = create_seismic_log(context), context.get_cached(calculate_hoop_geometry).spacing
        yield DetailingRequirement(
            spacing, _calculate_buckling_limit(context, log), LENGTH, "18.7.5.5", _MIDDLE_SPACING, log
        )
    log = create_seismic_log(context)
    size = log.record_input("h", maximum(context.layout.width, context.layout.D), LENGTH, "maximum dimension")
    length = maximum(get_clear_length(context, log) / 6, size, _select_length(context, 450, 18))
    yield from iter_hinge_length_requirements(context, length, "18.7.5.1" if is_special else clause, log)


def _iter_beam_spacings(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    is_special, has_hinge = get_system(context) == "special", has_hinge_region(loads)
    if not has_hinge or context.get_cached(has_middle_hoops):
        log, spacing = create_seismic_log(context), context.get_cached(calculate_hoop_geometry).spacing
        limit, clause = (
            log.record_input("d", context.get_cached(_get_min_depth), LENGTH) / 2,
            "18.6.4.6" if is_special else "18.4.2.5",
        )
        yield DetailingRequirement(spacing, limit, LENGTH, clause, _MIDDLE_SPACING, log)
    if not has_hinge:
        return
    hinge, log = context.get_cached(build_hinge_context), create_seismic_log(context)
    length = 2 * log.record_input("D", context.layout.D, LENGTH)
    yield from iter_hinge_length_requirements(context, length, "18.6.4.1" if is_special else "18.4.2.4", log)
    hoops, log = hinge.get_cached(calculate_hoop_geometry), create_seismic_log(context)
    limits = [
        log.record_input("d", hinge.get_cached(_get_min_depth), LENGTH) / 4,
        _calculate_buckling_limit(hinge, log),
    ]
    if not is_special:
        limits.append(24 * log.record_input("dh", hoops.diameter, LENGTH, "the hoops' diameter"))
    yield DetailingRequirement(
        hoops.spacing, minimum(*limits), LENGTH, "18.6.4.4" if is_special else "18.4.2.4", _HINGE_SPACING, log
    )
    if is_special and not context.layout.is_circular:
        distance = maximum(*(face.max_distance for face in hinge.get_cached(calculate_face_restraints)[:2]))
        limit, log = _select_length(context, 350, 14), create_seismic_log(context)
        yield DetailingRequirement(distance, limit, LENGTH, "18.6.4.2", _BAR_DISTANCE, log)


def _iter_coupling_spacings(context: BeamColumnSectionContext) -> Requirements:
    """Yield the rules for hoops that confine the whole section of a diagonally reinforced beam."""
    diagonals, layout, log = context.member.diagonal_bars, context.layout, create_seismic_log(context)
    assert diagonals
    hoops, db = (
        context.get_cached(calculate_hoop_geometry),
        log.record_input("db", diagonals.bars.groups[-1].diameter, LENGTH, "smallest bar"),
    )
    limit = minimum(6 * db, _select_length(context, 150, 6))
    yield DetailingRequirement(hoops.spacing, limit, LENGTH, "18.10.7.4", _HINGE_SPACING, log)
    for size, legs in ((layout.b, hoops.legs), (layout.D, hoops.cross_legs)):
        spacing, log = (size - 2 * layout.hoop_inset) / maximum(legs - 1, 1), create_seismic_log(context)
        yield DetailingRequirement(
            spacing,
            _select_length(context, 200, 8),
            LENGTH,
            "18.10.7.4",
            Message("the spacing of hoop legs", Tag.MAXIMUM),
            log,
        )


def check_hoop_spacing(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    if not context.hoops:
        yield require_hoops(context, "18.4" if get_system(context) == "intermediate" else "18.6, 18.7")
    elif context.member.type == "column":
        yield from _iter_column_spacings(context, loads)
    elif context.get_cached(has_diagonals):
        yield from _iter_coupling_spacings(context)
    else:
        yield from _iter_beam_spacings(context, loads)


def iter_confinement_requirements(context: BeamColumnSectionContext, Pu: float, fraction: float = 1.0) -> Requirements:
    """Yield ``fraction`` of the Ash or ρs that Table 18.7.5.4 requires under ``Pu``, in each direction."""
    log, layout, hoops = create_seismic_log(context), context.layout, context.get_cached(calculate_hoop_geometry)
    units = get_aci_units(context.member.units)
    fc, fyt = log.record_input("fc", context.member.concrete.fc, STRESS), log.record_input("fwy", hoops.fy, STRESS)
    fyt = log.apply_optional_bound("fwy", fyt, STRESS, high=get_max_yield_strength(units))
    s, leg_area = log.record_input("s", hoops.spacing, LENGTH), log.record_input("Ab", hoops.leg_area, AREA, "one leg")
    bc, hc = (
        log.record_input(name, size - 2 * hoops.cover, LENGTH, "to the outside of the hoops")
        for name, size in (("bc", layout.b), ("hc", layout.D))
    )
    Ag = log.record_input("Ag", layout.area if layout.is_circular else layout.b * layout.D, AREA)
    Ach = log.record_result("Ach", log.record_input("pi", pi) * hc**2 / 4 if layout.is_circular else bc * hc, AREA)
    shell_factor, min_factor, axial_factor = (0.45, 0.12, 0.35) if layout.is_circular else (0.3, 0.09, 0.2)
    ratio = maximum(shell_factor * (Ag / Ach - 1), min_factor) * fc / fyt
    if Pu > 0 and _is_heavily_loaded(context, Pu):
        factor = log.record_result("kf", maximum(fc / units.select_stress(175, 25_000) + 0.6, 1))
        if not layout.is_circular:
            count = sum(face.restrained_count for face in context.get_cached(calculate_face_restraints)) - 4
            nl = log.record_input("nl", maximum(count, 3), note="restrained bars")
            factor = factor * log.record_result("kn", nl / (nl - 2))
        ratio = maximum(ratio, axial_factor * factor * log.record_input("Pu", Pu, FORCE) / (fyt * Ach))
    ratio = log.record_result("rho_required", ratio if fraction == 1 else fraction * ratio, RATIO)
    if layout.is_circular:
        provided = 2 * hoops.legs * leg_area / (hc * s)
        yield DetailingRequirement(
            ratio, provided, RATIO, "18.7.5.4", Message("the volume of confining hoops", Tag.MINIMUM), log
        )
        return
    for size, legs, description in (
        (bc, hoops.legs, Message("the area of confining legs along D", Tag.MINIMUM)),
        (hc, hoops.cross_legs, Message("the area of confining legs along b", Tag.MINIMUM)),
    ):
        yield DetailingRequirement(
            ratio * s * size, legs * leg_area, AREA, "18.7.5.4", description, log.create_branch()
        )


def _count_legs(context: BeamColumnSectionContext) -> tuple[int, int]:
    """Return the legs that restrain alternate bars of a beam's top or bottom face, and the legs provided."""
    faces = context.get_cached(calculate_face_restraints)[:2]
    return max(ceil((face.bar_count + 1) / 2) for face in faces), context.get_cached(calculate_hoop_geometry).legs


def check_confinement(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    hinge, member, Pu = context.get_cached(build_hinge_context), context.member, find_axial_range(loads)[1]
    if not context.hoops:
        yield require_hoops(context, "18.6, 18.7")
    elif context.get_cached(has_diagonals):
        yield from iter_confinement_requirements(context, 0.0)
    elif member.type == "column" or is_above(Pu, 0.1 * context.layout.area * member.concrete.fc):
        yield from iter_confinement_requirements(hinge, Pu)
    elif has_hinge_region(loads) and not context.layout.is_circular:
        required, provided = hinge.get_cached(_count_legs)
        if required > provided:
            description = Message("a hoop leg at the corner and alternate bars", Tag.MINIMUM)
            yield DetailingRequirement(required, provided, NUMBER, "18.6.4.2", description, create_seismic_log(context))
