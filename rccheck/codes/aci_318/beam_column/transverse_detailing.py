"""Detailing rules for stirrups and ties."""

from collections.abc import Iterator
from math import ceil, inf
from typing import Any, NamedTuple

from rccheck.codes.aci_318.beam_column.longitudinal_detailing import find_signs_requiring_compression_bars
from rccheck.codes.aci_318.beam_column.section import AciSection
from rccheck.codes.aci_318.beam_column.shear import SHEAR
from rccheck.codes.aci_318.beam_column.torsion import requires_torsion_reinforcement
from rccheck.codes.aci_318.equations import beam_column
from rccheck.codes.common.bar_spacing import BarPositions, calculate_leg_spacing
from rccheck.codes.common.design_shear import get_shear_force, get_shear_signs
from rccheck.codes.common.design_torsion import calculate_core_geometry
from rccheck.codes.common.detailing import (
    DetailingRequirement,
    Requirements,
    UncheckedRequirement,
    create_detailing_log,
)
from rccheck.codes.common.end_moments import is_compression_member
from rccheck.core.arithmetic import hypot, maximum, minimum, sqrt
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, is_above
from rccheck.core.messages import Message, Tag
from rccheck.core.units import LENGTH, NUMBER, RATIO, STRESS
from rccheck.formulas.aci_units import get_aci_units
from rccheck.formulas.shear.aci import calculate_stresses_2019, get_max_hoop_strength
from rccheck.members.beam_column import inclined_stirrups
from rccheck.members.beam_column.context import FACE_LABELS, BeamColumnSectionContext, rotate_load
from rccheck.members.beam_column.missing_facts import calculate_max_shear
from rccheck.model.layout import Sign
from rccheck.model.loads import Load, MemberLoads

_HOOPS_GIVEN_AS_RATIO = UncheckedRequirement(Message("the size and spacing of the hoops, which are not given as bars"))
_NO_32_BAR_DIAMETER = 32.3
"""The diameter of a No. 32 (#10) bar, the largest for which the smaller tie size is permitted."""


class _PlaneShearDemand(NamedTuple):
    """The hoop requirements that result from the loads' shears in one plane."""

    context: BeamColumnSectionContext
    d: float
    needs_hoops: bool
    """True if the minimum shear reinforcement is required."""
    relies_on_hoops: bool
    """True if the shear exceeds φVc of the member without hoops."""
    has_high_shear: bool
    """True if the required Vs exceeds 0.33 √fc bw d."""


def _is_shallow_beam(context: BeamColumnSectionContext) -> bool:
    """Return whether the beam is shallow enough for Table 9.6.3.1 to exempt it from minimum stirrups.

    Only the exemptions that depend on the section depth and flange thickness are evaluated.
    """
    layout, units = context.layout, get_aci_units(context.member.units)
    max_depth_with_slab = layout.flange_thickness and max(2.5 * layout.flange_thickness, layout.b / 2)
    max_depth = max(units.select_length(250, 10), min(max_depth_with_slab, units.select_length(600, 24)))
    return not is_above(layout.D, max_depth)


def _calculate_load_demand(
    member_context: BeamColumnSectionContext, load: Load, is_cross: bool, has_max_shear: bool
) -> tuple[float, bool, bool, bool] | None:
    """Return (−d, needs_hoops, relies_on_hoops, has_high_shear) for ``load``, so that the maximum of each governs."""
    if load.service or (is_cross and not member_context.has_cross_forces(load)):
        return None
    context, load = (member_context.rotated, rotate_load(load)) if is_cross else (member_context, load)
    sqrt_fc, force = sqrt(context.member.concrete.fc), get_shear_force(context, load)
    force = (has_max_shear and calculate_max_shear(context, load)) or force
    if context.layout.is_circular:
        force = hypot(force, get_shear_force(context, rotate_load(load)))
    units, is_loaded = get_aci_units(context.member.units), force >= context.round_off.force
    is_column, is_shallow = context.member.type == "column", context.get_cached(_is_shallow_beam)
    d, needs_hoops, relies_on_hoops, has_high_shear = inf, False, False, False
    for sign in get_shear_signs(context, load):
        web, vc, _ = SHEAR.calculate_nominal_stresses(context, sign, load, CalculationLog())
        stress = force / (beam_column.PHI_SHEAR * web.b * web.d)
        threshold_stress = vc / 2 if is_column else vc if is_shallow else units.select_root_factor(0.083, 1) * sqrt_fc
        needs_hoops |= is_loaded & is_above(stress, threshold_stress)
        unreinforced_vc, _ = calculate_stresses_2019(web._replace(pw=0.0), CalculationLog())
        relies_on_hoops |= is_loaded & is_above(stress, unreinforced_vc)
        has_high_shear |= is_above(stress - vc, units.select_root_factor(0.33, 4) * sqrt_fc)
        d = minimum(d, web.d)
    return -d, needs_hoops, relies_on_hoops, has_high_shear


def _iter_plane_demands(context: BeamColumnSectionContext, loads: MemberLoads) -> Iterator[_PlaneShearDemand]:
    for is_cross in (False, True):
        try:
            demand: Any = loads.find_maxima(_calculate_load_demand, is_cross, loads.has_max_shear)
            demand = demand or _calculate_load_demand(context, loads.make_empty_load(), is_cross, False)
        except MethodNotApplicableError:
            continue  # The shear check of this plane has no strength either, and is reported as unchecked.
        if demand:
            flags = (flag > 0 for flag in demand[1:])
            yield _PlaneShearDemand(context.rotated if is_cross else context, -demand[0], *flags)


def _find_tied_faces(context: BeamColumnSectionContext, loads: MemberLoads) -> list[Sign | None]:
    """Return the signs of the faces whose bars require lateral support by ties. A None entry denotes the side faces."""
    if context.member.type == "column" or loads.has_any(
        lambda beam, load: not load.service and is_compression_member(beam, load)
    ):
        return [] if context.get_cached(AciSection).has_conforming_spiral else [*context.faces, None]
    return [-1 if sign > 0 else 1 for sign in find_signs_requiring_compression_bars(context, loads)]


def calculate_min_hoop_ratio(context: BeamColumnSectionContext, log: CalculationLog) -> float:
    hoops, units = context.hoops, get_aci_units(context.member.units)
    fyt = log.record_input("fwy", hoops.steel.fy if hoops else get_max_hoop_strength(units), STRESS)
    fc = log.record_input("fc", context.member.concrete.fc, STRESS)
    return beam_column.calculate_min_hoop_ratio(log, fc=fc, fyt=fyt, units=units)


def check_min_hoops(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    member, has_torsion = context.member, loads.has_any(requires_torsion_reinforcement)
    for plane_context, _, needs_hoops, *_ in _iter_plane_demands(context, loads):
        if not (needs_hoops or has_torsion):
            continue
        log, hoops, layout = create_detailing_log(context), plane_context.hoops, plane_context.layout
        min_ratio = calculate_min_hoop_ratio(context, log)
        if not hoops:
            pw = 0.0
        elif layout.is_circular:
            pw = hoops.calculate_pw(layout.web_size[0]) * layout.web_size[0] / layout.b
        else:
            pw = log.record_input("pw", hoops.calculate_pw(layout.web_size[0]), RATIO)
            pw = inclined_stirrups.calculate_equivalent_hoop_amount(plane_context, pw, log)
        clause = "9.6.4.2" if has_torsion else "10.6.2" if member.type == "column" else "9.6.3"
        description = (
            Message("the minimum hoop ratio along b")
            if plane_context.is_rotated
            else Message("the minimum hoop ratio", Tag.MINIMUM)
        )
        yield DetailingRequirement(min_ratio, pw, RATIO, clause, description, log)


def _iter_shear_reinforced_planes(
    context: BeamColumnSectionContext, loads: MemberLoads, *, includes_D: bool
) -> Iterator[_PlaneShearDemand]:
    """Yield the shear demand of each plane whose shear requires hoops, and of the plane of D if ``includes_D``."""
    for plane in _iter_plane_demands(context, loads):
        if plane.needs_hoops or plane.relies_on_hoops or (includes_D and not plane.context.is_rotated):
            yield plane


def check_hoop_spacing(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    layout, hoops, is_beam = context.layout, context.layout.hoops, context.member.type == "beam"
    if not (hoops and hoops.spacing):
        yield from [_HOOPS_GIVEN_AS_RATIO] if context.hoops else []
        return
    units = get_aci_units(context.member.units)
    short_spacing, long_spacing = units.select_length(300, 12), units.select_length(600, 24)
    has_torsion = loads.has_any(requires_torsion_reinforcement)
    for plane in _iter_shear_reinforced_planes(context, loads, includes_D=is_beam and has_torsion):
        log = create_detailing_log(context)
        d = log.record_input("d", plane.d, LENGTH)
        max_spacing = minimum(d / 4, short_spacing) if plane.has_high_shear else minimum(d / 2, long_spacing)
        description = Message("the hoop spacing for shear")
        yield DetailingRequirement(
            hoops.spacing, max_spacing, LENGTH, "9.7.6.2.2" if is_beam else "10.7.6.5.2", description, log
        )
    if has_torsion and min(layout.b, layout.D) > 2 * layout.hoop_inset:
        log = create_detailing_log(context)
        inset = log.record_input("c", layout.hoop_inset, LENGTH)
        ph = log.record_step("ph", calculate_core_geometry(context, inset, log)[1], LENGTH)
        description = Message("the hoop spacing for torsion")
        yield DetailingRequirement(hoops.spacing, minimum(ph / 8, short_spacing), LENGTH, "9.7.6.3.3", description, log)
    if faces := _find_tied_faces(context, loads):
        log, bar_positions = create_detailing_log(context), context.get_cached(BarPositions)
        limits = [log.record_input("b_min", layout.min_dimension, LENGTH, "minimum dimension")]
        if bar_positions.has_sizes:
            db = min(_get_tied_bar_diameters(bar_positions, faces))
            limits.append(16 * log.record_input("db", db, LENGTH, "smallest bar"))
        if hoops.size:
            limits.append(48 * log.record_input("dh", hoops.diameter, LENGTH, "the hoops' diameter"))
        max_spacing = minimum(*limits) if limits[1:] else limits[0]
        description = Message("the spacing of ties around compressed bars")
        yield DetailingRequirement(
            hoops.spacing, max_spacing, LENGTH, "9.7.6.4.3" if is_beam else "25.7.2.1", description, log
        )
        if hoops.size:
            log, description = create_detailing_log(context), Message("the clear gap between ties", Tag.MINIMUM)
            min_gap = 4 * log.record_input("da", context.member.concrete.aggregate, LENGTH, "aggregate size") / 3
            gap = maximum(hoops.spacing - hoops.diameter, 0.0)
            yield DetailingRequirement(min_gap, gap, LENGTH, "25.7.2.1", description, log)


def _get_tied_bar_diameters(bar_positions: BarPositions, faces: list[Sign | None]) -> list[float]:
    if None in faces or not bar_positions.has_face_rows:
        return [bar_positions.min_diameter, bar_positions.max_diameter]
    return [bar.diameter for face in faces if face for bar in bar_positions.get_outer_row(face)]


def check_hoop_size(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    if not (faces := _find_tied_faces(context, loads)):
        return
    hoops, bar_positions = context.layout.hoops, context.get_cached(BarPositions)
    if context.hoops and not (hoops and hoops.size):
        yield _HOOPS_GIVEN_AS_RATIO
        return
    max_bar_diameter = max(_get_tied_bar_diameters(bar_positions, faces)) if bar_positions.has_sizes else 0.0
    min_diameter = 12.7 if max_bar_diameter > _NO_32_BAR_DIAMETER else 9.5
    description = Message("the size of ties around compressed bars")
    clause = "9.7.6.4.2" if context.member.type == "beam" else "25.7.2.2"
    yield DetailingRequirement(
        min_diameter, hoops.diameter if hoops else 0.0, LENGTH, clause, description, create_detailing_log(context)
    )


def check_hoop_legs(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    units = get_aci_units(context.member.units)
    for plane in (
        _iter_shear_reinforced_planes(context, loads, includes_D=True) if context.member.type == "beam" else ()
    ):
        if (spacing := calculate_leg_spacing(plane.context)) is not None:
            log = create_detailing_log(context)
            d = log.record_input("d", plane.d, LENGTH)
            if plane.has_high_shear:
                max_spacing = minimum(d / 2, units.select_length(300, 12))
            else:
                max_spacing = minimum(d, units.select_length(600, 24))
            yield DetailingRequirement(
                spacing,
                max_spacing,
                LENGTH,
                "9.7.6.2.2",
                Message("the spacing of legs across the web", Tag.MAXIMUM),
                log,
            )
    bar_positions = context.get_cached(BarPositions)
    clause = "9.7.6.4.4" if context.member.type == "beam" else "25.7.2.3"
    if context.layout.outline:
        yield UncheckedRequirement(Message("the positions of the hoop legs in an outline"))
    for face in _find_tied_faces(context, loads) if bar_positions.has_face_rows else ():
        if (restraint := bar_positions.get_restraint(face)) is None or restraint.bar_count <= restraint.leg_count:
            continue
        description = (
            Message("legs to restrain the corner and alternate {face} bars", Tag.MINIMUM, face=FACE_LABELS[face])
            if face
            else Message("legs to restrain alternate side bars, which hoops.cross_legs counts", Tag.MINIMUM)
        )
        if (min_leg_count := ceil((restraint.bar_count + 1) / 2)) > restraint.leg_count:
            yield DetailingRequirement(
                min_leg_count, restraint.leg_count, NUMBER, clause, description, create_detailing_log(context)
            )
        description = Message("the clear distance from an unrestrained bar to a restrained bar", Tag.MAXIMUM)
        yield DetailingRequirement(
            restraint.clear_distance,
            units.select_length(150, 6),
            LENGTH,
            clause,
            description,
            create_detailing_log(context),
        )
