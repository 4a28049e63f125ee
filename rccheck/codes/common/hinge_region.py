"""The hinge regions of a beam or column: their hoops, and the bars that those hoops restrain."""

from collections.abc import Iterator
from itertools import pairwise
from math import inf
from typing import Any, NamedTuple

from rccheck.checks.context import MemberContext
from rccheck.codes.common.detailing import DetailingRequirement
from rccheck.core.arithmetic import minimum
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.messages import Message, Tag
from rccheck.core.units import LENGTH, NUMBER
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.linked_values import LinkedValue
from rccheck.model.loads import MemberLoads


class FaceRestraint(NamedTuple):
    """The bars along one face, with the hoop legs distributed evenly among them."""

    bar_count: int
    restrained_count: int
    max_distance: float
    """The maximum centre distance between adjacent restrained bars."""
    squared_distance_sum: float


class HoopGeometry(NamedTuple):
    spacing: float
    diameter: float
    leg_area: float
    legs: int
    """The legs along D, which are spread across b."""
    cross_legs: int
    fy: float
    cover: float
    """From a face to the outside of the hoops."""


def create_seismic_log(context: MemberContext[Any]) -> CalculationLog:
    return context.create_log(context.member.get_check_options("seismic"))


def build_hinge_context(context: BeamColumnSectionContext) -> BeamColumnSectionContext:
    """Return the context of the section in a hinge region. Obtain it with ``context.get_cached``."""
    member = context.member
    return BeamColumnSectionContext(member.copy_at_hinge(), context.settings) if member.end_hoops else context


def has_hinge_region(loads: MemberLoads) -> bool:
    return loads.get_linked_value(LinkedValue.IS_MIDSPAN_PART) is None


def get_clear_length(context: BeamColumnSectionContext, log: CalculationLog) -> float:
    if not (length := context.member.clear_length):
        raise MethodNotApplicableError(Message("the seismic rules need clear_length"))
    return log.record_input("L", length, LENGTH, "clear length")


def calculate_hoop_geometry(context: BeamColumnSectionContext) -> HoopGeometry:
    hoops, layout = context.hoops, context.layout
    if not (hoops and hoops.bars and hoops.bars.count and hoops.bars.spacing):
        raise MethodNotApplicableError(Message("the seismic rules need the hoops as bars, such as 4-D13@100"))
    if layout.outline:
        raise MethodNotApplicableError(Message("the hoops of an outline have no known positions"))
    bars, legs = hoops.bars, hoops.bars.count
    cover = max(layout.hoop_inset - bars.diameter / 2, 0.0)
    cross_legs = hoops.cross_legs or min(legs, 2)
    return HoopGeometry(hoops.bars.spacing, bars.diameter, bars.area / legs, legs, cross_legs, hoops.steel.fy, cover)


def find_bar_diameters(context: BeamColumnSectionContext) -> tuple[float, float]:
    """Return the minimum and maximum diameters of the main bars. A beam's side bars are excluded."""
    rows = [row for row in context.layout.web_layout.rows if context.member.type == "column" or not row.is_side]
    if not all(row.bars.size for row in rows):
        raise MethodNotApplicableError(Message("the seismic rules need the main bars as counts and sizes"))
    return min(row.bars.diameter for row in rows), max(row.bars.diameter for row in rows)


def _calculate_restraint(positions: list[float], leg_count: int, core_size: float) -> FaceRestraint:
    count = min(leg_count, len(positions))
    if count < 2:
        return FaceRestraint(len(positions), count, core_size, core_size**2)
    restrained = [positions[round(index * (len(positions) - 1) / (count - 1))] for index in range(count)]
    distances = [end - start for start, end in pairwise(restrained)]
    return FaceRestraint(len(positions), count, max(distances), sum(distance**2 for distance in distances))


def calculate_face_restraints(context: BeamColumnSectionContext) -> tuple[FaceRestraint, ...]:
    """Return the restraint of the bottom, top, left and right faces of a rectangular web."""
    layout, hoops = context.layout.web_layout, context.get_cached(calculate_hoop_geometry)
    tolerance, points = context.get_cached(find_bar_diameters)[1], [(bar.x, bar.y) for bar in layout.bars]
    restraints = []
    for axis, leg_count, size in ((1, hoops.legs, layout.b), (0, hoops.cross_legs, layout.D)):
        for select_edge in (min, max):
            edge = select_edge(point[axis] for point in points)
            positions = sorted(point[1 - axis] for point in points if abs(point[axis] - edge) < tolerance)
            restraints.append(_calculate_restraint(positions, leg_count, size - 2 * layout.hoop_inset))
    return tuple(restraints)


def require_hoops(context: BeamColumnSectionContext, clause: str) -> DetailingRequirement:
    """Return the violated requirement of a section that has no hoops."""
    description = Message("hoops in the hinge region", Tag.MINIMUM)
    return DetailingRequirement(1.0, 0.0, NUMBER, clause, description, create_seismic_log(context))


def iter_hinge_length_requirements(
    context: BeamColumnSectionContext, hinge_length: float, clause: str, log: CalculationLog
) -> Iterator[DetailingRequirement]:
    """Yield the requirement that any ``end_hoops`` cover ``hinge_length``, or else meet at midspan."""
    if end_hoops := context.member.end_hoops:
        length = context.member.clear_length
        required = minimum(hinge_length, length / 2) if length else hinge_length
        yield DetailingRequirement(
            required, end_hoops.length, LENGTH, clause, Message("the length of end_hoops", Tag.MINIMUM), log
        )


def has_middle_hoops(context: BeamColumnSectionContext) -> bool:
    """Return whether the member has ``end_hoops`` that do not meet at midspan."""
    member = context.member
    return bool(member.end_hoops and 2 * member.end_hoops.length < (member.clear_length or inf))
