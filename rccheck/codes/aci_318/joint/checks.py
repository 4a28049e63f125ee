"""The checks of a joint: shear, the strong column, anchorage and hoops."""

from dataclasses import replace
from typing import Any

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check
from rccheck.codes.aci_318 import methods
from rccheck.codes.aci_318.equations import development
from rccheck.codes.aci_318.joint.shear import check_shear
from rccheck.codes.aci_318.seismic import hoops
from rccheck.codes.aci_318.seismic.hinge_moments import NominalSection
from rccheck.codes.common import joint_frame
from rccheck.codes.common.anchorage import measure_anchored_bars
from rccheck.codes.common.detailing import DetailingRequirement, Requirements
from rccheck.codes.common.hinge_region import find_bar_diameters
from rccheck.codes.common.joint_frame import JointContext, create_joint_log
from rccheck.codes.common.seismic_system import build_rule_checks, get_system, restrict_to_systems
from rccheck.core.arithmetic import maximum, minimum, sqrt
from rccheck.core.calculation_log import MethodNotApplicableError, is_above, is_below
from rccheck.core.messages import Message, Tag
from rccheck.core.units import LENGTH, STRESS
from rccheck.formulas.aci_units import get_aci_units
from rccheck.members.joint.model import JointBeam, JointColumn
from rccheck.model.loads import Load, MemberLoads

_ALL_SYSTEMS = (None, "ordinary", "intermediate", "special")
_HOOK_LENGTH = Message("the development length of the hooks", Tag.MINIMUM)


def _check_strong_column(context: JointContext, load: Load) -> list[CapacityResult]:
    joint = context.member
    if not joint.column_above:
        (b, D), fc = joint.column.dimensions, (joint.column.concrete or joint.concrete).fc
        if is_below(joint_frame.get_axial_range(context, load.member_loads)[1], b * D * fc / 10):
            return []
    return joint_frame.check_strong_column(context, load, NominalSection, 1.2, methods.JOINT)


def _calculate_confining_area(column: JointColumn, db: float) -> float:
    """Return Ath of 25.4.3.3: the hoop legs along the beam within 15 ``db`` of a hooked bar, at 8 ``db`` or closer."""
    bars = column.hoops.bars if column.hoops else None
    if not (column.hoops and bars and bars.count and bars.spacing) or is_above(bars.spacing, 8 * db):
        return 0.0
    leg_count = bars.count if column.along == "D" else column.hoops.cross_legs or min(bars.count, 2)
    return max(int(15 * db / bars.spacing), 2) * leg_count * bars.area / bars.count


def _iter_standard_hook_requirements(context: JointContext, anchorage: float) -> Requirements:
    """Yield the development length of 25.4.3 for the bars at each face of the joint's only beam."""
    joint, units = context.member, get_aci_units(context.member.units)
    (beam,) = context.get_cached(joint_frame.build_joint_frame).beams
    if not (faces := beam.get_cached(measure_anchored_bars)):
        raise MethodNotApplicableError(Message("anchorage needs the main bars as counts and sizes, not as areas"))
    for sign, bars in faces.items():
        log = create_joint_log(context)
        db = log.record_input("db", bars.diameter, LENGTH, "largest bar")
        length = development.calculate_hooked_length(
            log,
            fc=log.record_input("fc", joint.concrete.fc, STRESS),
            fy=log.record_input("fy", beam.member.main_bars.steel.fy, STRESS),
            db=db,
            spacing=bars.spacing,
            side_cover=bars.side_cover - _calculate_projection(joint.beams[0], joint.column),
            units=units,
            has_confining_ties=_calculate_confining_area(joint.column, db) >= 0.4 * beam.faces[sign].at,
            is_in_column=True,
        )
        length = maximum(length, 8 * db, units.select_length(150, 6))
        yield DetailingRequirement(length, anchorage, LENGTH, "25.4.3", _HOOK_LENGTH, log)


def _calculate_projection(beam: JointBeam, column: JointColumn) -> float:
    """Return the distance by which a side of ``beam`` projects beyond ``column``; negative if both lie within it."""
    return abs(beam.offset) + (beam.section.dimensions[0] - column.dimensions[0]) / 2


def _check_anchorage(context: JointContext, loads: MemberLoads) -> Requirements:
    joint, (bc, hc) = context.member, context.member.column.dimensions
    if get_system(context) != "special":
        yield from _iter_standard_hook_requirements(context, joint.anchorage) if joint.anchorage else ()
        return
    units = get_aci_units(joint.units)
    for joint_beam in joint.beams:
        projection, log = _calculate_projection(joint_beam, joint.column), create_joint_log(context)
        description = Message("the beam's projection beyond the column's width", Tag.MAXIMUM)
        yield DetailingRequirement(projection, minimum(bc, 0.75 * hc), LENGTH, "18.6.2.1", description, log)
    for beam in context.get_cached(joint_frame.build_joint_frame).beams:
        log = create_joint_log(context)
        min_depth = log.record_input("D", beam.layout.D, LENGTH) / 2
        yield DetailingRequirement(
            min_depth, hc, LENGTH, "18.8.2.3", Message("a joint depth of half the beam's", Tag.MINIMUM), log
        )
        log = create_joint_log(context)
        db = log.record_input("db", beam.get_cached(find_bar_diameters)[1], LENGTH, "largest bar")
        fy = log.record_input("fy", beam.member.main_bars.steel.fy, STRESS)
        if joint.beams[1:]:
            description = Message("the column depth for bars that pass through", Tag.MINIMUM)
            yield DetailingRequirement(
                (26 if hoops.is_high_grade(fy) else 20) * db, hc, LENGTH, "18.8.2.3", description, log
            )
            continue
        r = minimum(sqrt(log.record_input("fc", joint.concrete.fc, STRESS)), units.select_root_factor(8.3, 100))
        length = maximum(fy * db / (units.select_root_factor(5.4, 65) * r), 8 * db, units.select_length(150, 6))
        yield DetailingRequirement(length, joint.anchorage or 0.75 * hc, LENGTH, "18.8.5.1", _HOOK_LENGTH, log)


def _check_hoops(context: JointContext, loads: MemberLoads) -> Requirements:
    joint, system, log = context.member, get_system(context), create_joint_log(context)
    is_confined, units = joint_frame.has_wide_beams_on_all_faces(joint), get_aci_units(joint.units)
    if is_confined and system in (None, "ordinary"):
        return
    spacing, description = joint_frame.get_hoop_spacing(joint), Message("the hoop spacing in the joint", Tag.MAXIMUM)
    if system != "special":
        depth = log.record_input("D", min(beam.layout.D for beam in joint.beams), LENGTH)
        yield DetailingRequirement(
            spacing, minimum(depth / 2, units.select_length(200, 8)), LENGTH, "15.3.1", description, log
        )
    if system in (None, "ordinary"):
        return
    column, log = joint_frame.get_column_context(context), create_joint_log(context)
    limit = hoops.calculate_column_spacing_limit(column, log).spacing
    if system == "intermediate":
        yield DetailingRequirement(spacing, limit, LENGTH, "18.4.4.4", description, log)
        return
    limit = units.select_length(150, 6) if is_confined else limit
    yield DetailingRequirement(spacing, limit, LENGTH, "18.8.3", description, log)
    Pu = joint_frame.get_axial_range(context, loads)[1]
    yield from hoops.iter_restraint_requirements(column, Pu)
    yield from hoops.iter_confinement_requirements(column, Pu, 0.5 if is_confined else 1.0)


def build_joint_checks() -> list[Check[Any]]:
    anchorage, joint_hoops = build_rule_checks(
        methods.JOINT,
        "15, 18.8",
        {
            definitions.JOINT_ANCHORAGE: (_check_anchorage, _ALL_SYSTEMS),
            definitions.JOINT_HOOPS: (_check_hoops, _ALL_SYSTEMS),
        },
    )
    strong_column = Check(definitions.JOINT_STRONG_COLUMN, _check_strong_column, (methods.JOINT,), clause="18.7.3")
    return [
        Check(definitions.JOINT_SHEAR, check_shear, (methods.JOINT,), clause="15.4", measured_key="V"),
        restrict_to_systems(strong_column, ("special",)),
        replace(anchorage, find_missing_facts=joint_frame.find_missing_anchorage),
        joint_hoops,
    ]
