"""Clear lengths: between column faces for a girder, and between girder faces for a column."""

import cmath
import math
from enum import IntEnum
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from rccheck.core.messages import Message, join_with_and
from rccheck.readers.stbridge.building import FrameElement, ModelPoint
from rccheck.readers.stbridge.connectivity import Connectivity, NodeConnection
from rccheck.readers.stbridge.releases import PIN
from rccheck.readers.stbridge.xml_tree import XmlAttributeRef, make_xml_error

_COLLINEAR_COSINE = math.cos(math.radians(15))
IN_PLANE_COSINE = math.cos(math.radians(60)) - 1e-9
"""The minimum cosine (60°) between a girder and a column's bending direction for the girder to restrain the column."""
_MIN_COSINE = 0.05
_MAX_OVERLAP_RATIO = 1 / 3
"""The maximum fraction of a beam's length that is deducted for a support met at a shallow angle."""


class SupportType(IntEnum):
    """The type of support at a member end, in order of increasing restraint."""

    NONE = 0
    BEAM = 1
    GIRDER = 2
    GROUND = 3
    COLUMN_ABOVE = 4
    COLUMN_BELOW = 5


class Support(NamedTuple):
    type: SupportType
    setback: float | None = 0.0
    """The distance from the member end to the support face; None if the support has no concrete outline."""


class Span(NamedTuple):
    length: float
    has_single_hinge: bool
    """Whether the moment is zero at one end, so that the shear span equals the clear length."""
    remarks: list[str]
    root_end: int | None
    """The index of the end with the higher support type; None if both have the same type."""
    is_cantilever: bool
    ends: tuple[NodeConnection, NodeConnection]
    """The connections at the two ends of the span, which may belong to other collinear members."""
    setbacks: tuple[float, float]
    """The distance from each of ``ends`` to the face of its support."""
    may_be_shorter: bool
    """Whether the length ignores an intermediate support, or the size of a support."""


type _Release = tuple[ModelPoint | None, str]


class _Extension(NamedTuple):
    """The collinear members between one end of a member and the support of its span."""

    end: NodeConnection
    support: Support
    length: float = 0.0
    segment_count: int = 0
    releases: frozenset[_Release] = frozenset()
    """The undefined releases, those at ``end``, and one of any others."""


def calculate_dot_product(first: complex, second: complex) -> float:
    return (first * second.conjugate()).real


def calculate_local_axis(column: FrameElement, direction: str) -> complex:
    """Return the unit vector in plan of the local axis ``direction`` (X or Y) of ``column``."""
    return cmath.rect(1, math.radians(column.rotation + (90 if direction == "Y" else 0)))


def find_nearest_direction(column: FrameElement, axis: complex) -> str:
    """Return the local direction of ``column``, X or Y, that is closer to ``axis``."""
    return max("XY", key=lambda name: abs(calculate_dot_product(calculate_local_axis(column, name), axis)))


def calculate_girder_span(connectivity: Connectivity, girder: FrameElement) -> Span:
    intermediate = [
        connection
        for node in connectivity.intermediate_nodes[girder]
        for connection in connectivity.get_other_connections(girder, node)
    ]
    is_propped = any(connection.member.is_vertical and connection.end != 0 for connection in intermediate)
    return _calculate_span(connectivity, girder, None, is_propped)


def calculate_column_span(connectivity: Connectivity, column: FrameElement, direction: str) -> Span:
    axis = calculate_local_axis(column, direction)
    is_braced = any(
        select_framing_members(connectivity.get_other_connections(column, node), axis)
        for node in connectivity.intermediate_nodes[column]
    )
    return _calculate_span(connectivity, column, axis, is_braced)


def _calculate_span(
    connectivity: Connectivity,
    member: FrameElement,
    axis: complex | None,
    has_intermediate_support: bool,
) -> Span:
    """Return the span that contains ``member``. ``axis`` is a column's bending direction, or None for a girder."""
    visited = {member}
    extensions = [
        _find_extension(connectivity, NodeConnection(member, end, member.nodes[end]), axis, visited) for end in (0, 1)
    ]
    (first, near), (last, far) = (extension[:2] for extension in extensions)
    segment_count = 1 + sum(extension.segment_count for extension in extensions)
    supports, remarks = [near, far], []
    is_cantilever = member.is_cantilever or (near.type is SupportType.NONE) != (far.type is SupportType.NONE)
    if is_cantilever:
        supports = [max(supports, key=lambda support: (support.type, -(support.setback or 0.0)))]
    axis_length = _calculate_axis_length(connectivity, member) + sum(extension.length for extension in extensions)
    length = axis_length - sum(support.setback or 0.0 for support in supports)
    if length <= 0:
        raise make_xml_error(
            XmlAttributeRef(member.element), "the member has no clear length: it lies within its supports"
        )
    if is_cantilever and not member.is_cantilever:
        remarks.append(Message("the model has no support at one end, so the member is taken as a cantilever"))
    if not is_cantilever and near.type is far.type is SupportType.NONE:
        remarks.append(Message("the model has no support at either end, so the clear length is measured between nodes"))
    if segment_count > 1:
        remarks.append(
            Message(
                "the clear length spans {chain} collinear members, as their joints have no support", chain=segment_count
            )
        )
    if has_intermediate_support:
        remarks.append(Message("the clear length ignores the members that connect between its ends"))
    if has_unsized_support := any(support.setback is None for support in supports):
        remarks.append(Message("the clear length is not shortened by a support that has no concrete section"))
    releases = _find_releases(connectivity, member, axis).union(*(extension.releases for extension in extensions))
    has_single_hinge, release_remarks = (
        (True, []) if is_cantilever else _classify_releases(releases, {first.node, last.node})
    )
    root_end = None if near.type is far.type else int(far.type > near.type)
    return Span(
        length,
        has_single_hinge,
        remarks + release_remarks,
        root_end,
        is_cantilever,
        (first, last),
        (near.setback or 0.0, far.setback or 0.0),
        has_intermediate_support or has_unsized_support,
    )


def _classify_releases(releases: frozenset[_Release], ends: set[ModelPoint]) -> tuple[bool, list[str]]:
    """Return whether the shear span equals the clear length, and the remarks on ambiguous ``releases``.

    The two are equal if exactly one of the span's ``ends`` is pinned, or if the point of zero moment is indeterminate
    because of a spring, an interior hinge or an unknown condition.
    """
    ambiguities = set()
    for node, condition in releases:
        if node is None:
            ambiguities.add(Message("an end condition that the model does not define"))
        elif node not in ends:
            ambiguities.add(Message("a hinge between its ends"))
        elif condition != PIN:
            ambiguities.add(
                Message("a spring at an end") if condition == "SPRING" else Message("an unknown end condition")
            )
    if ambiguities:
        conditions = join_with_and(sorted(ambiguities))
        remark = Message(
            "the member has {conditions}, so its shear span is the full clear length", conditions=conditions
        )
        return True, [remark]
    return len(releases) == 1, []


def _find_releases(connectivity: Connectivity, member: FrameElement, axis: complex | None) -> frozenset[_Release]:
    direction = "" if axis is None else find_nearest_direction(member, axis)
    return frozenset(connectivity.releases.iter_releases(member, direction))


def _find_extension(
    connectivity: Connectivity, connection: NodeConnection, axis: complex | None, visited: set[FrameElement]
) -> _Extension:
    """Return the rest of the span beyond ``connection``, adding each member that is traversed to ``visited``.

    Modelling programs split a member wherever another member connects, so one span may consist of many members. The
    extension of each is cached, so that the span is traversed once in each direction.
    """
    path, is_ring = [connection], False
    extension: _Extension | None
    while (extension := connectivity.span_extensions.get((path[-1], axis))) is None:
        resolved = (
            _resolve_girder_end(connectivity, path[-1])
            if axis is None
            else _resolve_column_end(connectivity, path[-1], axis)
        )
        if isinstance(resolved, Support) or (is_ring := resolved.member in visited):
            extension = _Extension(path[-1], resolved if isinstance(resolved, Support) else Support(SupportType.NONE))
            break
        visited.add(resolved.member)
        far = 0 if resolved.end else 1
        path.append(NodeConnection(resolved.member, far, resolved.member.nodes[far]))
    for outer, inner in pairwise(reversed(path)):
        releases = extension.releases | _find_releases(connectivity, outer.member, axis)
        interior = [release for release in releases if release[0] not in (None, extension.end.node)]
        extension = extension._replace(
            length=extension.length + _calculate_axis_length(connectivity, outer.member),
            segment_count=extension.segment_count + 1,
            releases=releases.difference(interior[1:]),
        )
        if not is_ring:  # The end of a ring depends on where the traversal started.
            connectivity.span_extensions[inner, axis] = extension
    return extension


def _calculate_axis_length(connectivity: Connectivity, member: FrameElement) -> float:
    path = [member.nodes[0], *connectivity.get_via_nodes(member), member.nodes[1]]
    extra_length = sum(start.calculate_distance(end) for start, end in pairwise(path)) - path[0].calculate_distance(
        path[-1]
    )
    return member.ends[0].calculate_distance(member.ends[1]) + extra_length


def _calculate_collinearity(first: NodeConnection, second: NodeConnection) -> float:
    """Return the cosine of the deviation angle between two members at a node: 1 if they are collinear."""
    return -calculate_dot_product(first.inward.plan, second.inward.plan) - first.inward.z * second.inward.z


def _find_continuation(connection: NodeConnection, others: list[NodeConnection]) -> NodeConnection | None:
    """Return the member of the same kind in ``others`` that is most nearly collinear with ``connection``.

    Return None if no candidate is within 15°, or if the best candidate is more nearly collinear with another candidate.
    """
    candidates = [
        other
        for other in others
        if (other.member.kind, other.member.is_cantilever) == (connection.member.kind, connection.member.is_cantilever)
        and other.end is not None
    ]
    continuation = max(candidates, key=partial(_calculate_collinearity, connection), default=None)
    if continuation is None or (collinearity := _calculate_collinearity(connection, continuation)) <= _COLLINEAR_COSINE:
        return None
    if any(_calculate_collinearity(continuation, other) > collinearity + 1e-6 for other in candidates):
        return None
    return continuation


def _build_support(support_type: SupportType, setbacks: list[float | None], cosine: float) -> Support:
    """Return the support with the largest of ``setbacks``.

    Dividing by ``cosine`` converts a setback to a distance along the member axis.
    """
    known_setbacks = [setback for setback in setbacks if setback is not None]
    return Support(support_type, max(known_setbacks) / cosine if known_setbacks and cosine > _MIN_COSINE else None)


def _resolve_girder_end(connectivity: Connectivity, connection: NodeConnection) -> Support | NodeConnection:
    girder, others = connection.member, connectivity.get_other_connections(connection.member, connection.node)
    cosine = abs(connection.inward.plan)
    columns = [other for other in others if other.member.is_vertical]
    if columns_below := [other for other in columns if other.end != 0]:
        setbacks = [_calculate_column_setback(connection, other) for other in columns_below]
        return _build_support(SupportType.COLUMN_BELOW, setbacks, cosine)
    # Except at foundation level, a column on top of a girder is a load, not a support.
    if columns and (girder.is_foundation or connection.node in connectivity.foundation_nodes):
        setbacks = [_calculate_column_setback(connection, other) for other in columns]
        return _build_support(SupportType.COLUMN_ABOVE, setbacks, cosine)
    if girder.is_cantilever and connection.node in connectivity.cantilever_tips:
        return Support(SupportType.NONE)
    host_kind = connectivity.host_kinds.get(connection.node)
    transverse = [
        other
        for other in others
        if not other.member.is_vertical
        and (
            other.member.kind == host_kind
            or abs(calculate_dot_product(connection.heading, other.heading)) < _COLLINEAR_COSINE
        )
    ]
    girders = [other for other in transverse if other.member.kind == "girder"]
    on_girder = girder.kind == "beam" and (girders or host_kind == "girder")
    if not on_girder and (continuation := _find_continuation(connection, others)):
        return continuation
    supporting = girders or (transverse if girder.kind == "beam" and not on_girder else [])
    if supporting or on_girder:
        support_type = SupportType.GIRDER if girders or on_girder else SupportType.BEAM
        setbacks = [_calculate_side_setback(connection, other) for other in supporting]
        return _build_support(support_type, setbacks, cosine)
    return Support(SupportType.GROUND if connection.node in connectivity.grounded_nodes else SupportType.NONE)


def calculate_face_distance(column: NodeConnection, heading: complex) -> float | None:
    """Return the distance from the centre of ``column`` to its face along ``heading``.

    Return None if the column has no concrete outline.
    """
    if (outline := column.outline) is None:
        return None
    if outline.is_circular:
        return outline.x / 2
    local_heading = heading / calculate_local_axis(column.member, "X")
    return 0.5 / max(abs(local_heading.real) / outline.x, abs(local_heading.imag) / outline.y, 1e-9)


def _calculate_column_setback(connection: NodeConnection, column: NodeConnection) -> float | None:
    if (face_distance := calculate_face_distance(column, connection.heading)) is None:
        return None
    return calculate_dot_product(column.point.plan - connection.point.plan, connection.heading) + face_distance


def _calculate_side_setback(connection: NodeConnection, support: NodeConnection) -> float | None:
    sine = calculate_dot_product(connection.heading, 1j * support.heading)
    if (outline := support.outline) is None or not sine:
        return None
    offset = calculate_dot_product(support.point.plan - connection.point.plan, 1j * support.heading)
    setback = offset / sine + outline.x / 2 / abs(sine)
    is_shallow_angle = abs(calculate_dot_product(connection.heading, support.heading)) >= _COLLINEAR_COSINE
    length = connection.member.nodes[0].calculate_distance(connection.member.nodes[1])
    return 0.0 if is_shallow_angle and abs(setback) > _MAX_OVERLAP_RATIO * length else setback


def select_framing_members(others: list[NodeConnection], axis: complex) -> list[NodeConnection]:
    """Return the girders in ``others`` that bend a column along ``axis``, or the beams if there are none."""
    horizontal = [
        connection
        for connection in others
        if not connection.member.is_vertical and abs(calculate_dot_product(connection.heading, axis)) >= IN_PLANE_COSINE
    ]
    return [connection for connection in horizontal if connection.member.kind == "girder"] or horizontal


def _resolve_column_end(
    connectivity: Connectivity, connection: NodeConnection, axis: complex
) -> Support | NodeConnection:
    others = connectivity.get_other_connections(connection.member, connection.node)
    is_base = connection.inward.z > 0
    if girders := select_framing_members(others, axis):
        setbacks = [_calculate_vertical_setback(connection, girder, is_base) for girder in girders]
        return _build_support(SupportType.GIRDER, setbacks, abs(connection.inward.z))
    is_supported = is_base or others or connection.node in connectivity.grounded_nodes
    return _find_continuation(connection, others) or Support(SupportType.GROUND if is_supported else SupportType.NONE)


def _calculate_vertical_setback(connection: NodeConnection, girder: NodeConnection, is_base: bool) -> float | None:
    """Return the distance from a column end to the top of ``girder`` if ``is_base``, else to its soffit."""
    rise = girder.point.z - connection.point.z
    if is_base:
        return rise
    return outline.y - rise if (outline := girder.outline) else None
