"""The beam-column joint at the top of a column, in the plane of its local X or Y."""

import math
from contextlib import suppress
from typing import Any

from rccheck.core.diagnostics import InputError
from rccheck.core.messages import Message
from rccheck.readers.stbridge.bars import format_millimetres
from rccheck.readers.stbridge.building import FrameElement, NoCheckRequiredError, UnsupportedMemberError
from rccheck.readers.stbridge.connectivity import Connectivity, NodeConnection
from rccheck.readers.stbridge.frame.ends import find_parts_at_node, select_strongest_bars
from rccheck.readers.stbridge.frame.layers import select_face_layers
from rccheck.readers.stbridge.frame.slabs import SlabIndex
from rccheck.readers.stbridge.frame.wall_columns import extract_section_data
from rccheck.readers.stbridge.member_builder import MemberBuilder
from rccheck.readers.stbridge.outlines import read_outlines
from rccheck.readers.stbridge.parts import PartReader
from rccheck.readers.stbridge.releases import PIN
from rccheck.readers.stbridge.spans import (
    calculate_dot_product,
    calculate_girder_span,
    calculate_local_axis,
    find_nearest_direction,
    select_framing_members,
)
from rccheck.readers.stbridge.wall_geometry import WallIndex
from rccheck.readers.stbridge.xml_tree import AttributeScope, XmlAttributeRef

_IN_PLANE_COSINE = math.cos(math.radians(30)) - 1e-9


def has_joint(connectivity: Connectivity, column: FrameElement, direction: str) -> bool:
    """Return whether ``column`` is of concrete and a girder frames into its top along ``direction``."""
    top, axis = _get_top_connection(column), calculate_local_axis(column, direction)
    cross_axis = 1j * axis
    return column.element.get_keyword("kind_structure") in ("RC", "SRC", "") and any(
        connection.member.kind == "girder"
        and abs(calculate_dot_product(connection.heading, axis))
        >= abs(calculate_dot_product(connection.heading, cross_axis)) - 1e-9
        for connection in connectivity.get_connections(top.node)
    )


def read_joint(
    reader: PartReader, wall_index: WallIndex, slab_index: SlabIndex, column: FrameElement, direction: str
) -> MemberBuilder:
    """Return the builder of the joint at the top of ``column``, in the plane of ``direction``.

    Raise UnsupportedMemberError if the joint is unsupported, or an input error if the model is invalid.
    """
    connectivity, top, axis = reader.connectivity, _get_top_connection(column), calculate_local_axis(column, direction)
    reader.building.get_section(column.element)
    outline = read_outlines(column)[0]
    if outline.is_circular or not column.is_rc:
        raise UnsupportedMemberError(Message("the formula applies only to a rectangular RC column"))
    if any(wall_index.find_walls(top.node, heading, _IN_PLANE_COSINE) for heading in (axis, -axis)):
        raise NoCheckRequiredError(Message("a wall lies in the joint's plane"))
    sides = _find_rigid_girders(connectivity, top, axis)
    girders = [girder for side in sides for girder in side]
    if not girders:
        reason = Message("the girders are pinned, are cantilevers, or lie more than 30° off the joint's plane")
        is_skewed = any(
            connection.member.kind == "girder"
            and _is_rigid_connection(connectivity, connection)
            and math.sqrt(0.5) - 1e-9 <= abs(calculate_dot_product(connection.heading, axis))
            for connection in connectivity.get_connections(top.node)
        )
        raise (UnsupportedMemberError if is_skewed else NoCheckRequiredError)(reason)
    if any(side[1:] for side in sides):
        raise UnsupportedMemberError(Message("two girders frame into one face of the column"))
    if not all(girder.member.is_rc for girder in girders):
        raise UnsupportedMemberError(Message("a girder of the joint is not RC"))
    D, b = (outline.x, outline.y) if direction == "X" else (outline.y, outline.x)
    builder = MemberBuilder(reader.building, reader.assumptions, AttributeScope())
    builder.origins["column",] = XmlAttributeRef(outline.element)
    builder.data = {
        "type": "joint",
        "concrete": builder.select_weakest_concrete(
            [column.concrete_source, *(girder.member.concrete_source for girder in girders)]
        ),
        "column": {"section": {"b": format_millimetres(b), "D": format_millimetres(D)}},
        "beams": [
            _build_beam_data(builder, reader, girder, index, top, axis, b) for index, girder in enumerate(girders)
        ],
    }
    for girder, beam in zip(girders, builder.data["beams"], strict=True):
        slab_index.add_slab_bars(builder, girder, beam)
    if above := _find_column_above(connectivity, top, axis):
        height_below = _calculate_storey_height(connectivity, top, axis)
        height = (height_below + _calculate_storey_height(connectivity, above, axis)) / 2
        if height < 1.5 * max(float(beam["section"]["D"]) for beam in builder.data["beams"]):
            raise UnsupportedMemberError(
                Message("the storey height at the joint is only slightly greater than the girder depth")
            )
        builder.data |= {"column_above": "true", "storey_height": f"{format_millimetres(height)} mm"}
    if all(any(girder.member.is_rc for girder in side) for side in _find_rigid_girders(connectivity, top, 1j * axis)):
        builder.data["transverse_beams"] = "true"
    return builder


def _get_top_connection(column: FrameElement) -> NodeConnection:
    end = int(column.nodes[1].z >= column.nodes[0].z)
    return NodeConnection(column, end, column.nodes[end])


def _find_rigid_girders(connectivity: Connectivity, top: NodeConnection, axis: complex) -> list[list[NodeConnection]]:
    """Return the rigidly connected girders along ``axis`` on each side of the joint.

    A girder that passes through the node is listed on both sides.
    """
    rigid_girders = [
        connection
        for connection in connectivity.get_connections(top.node)
        if connection.member.kind == "girder" and _is_rigid_connection(connectivity, connection)
    ]
    return [
        [
            connection
            for connection in rigid_girders
            if (abs if connection.end is None else float)(calculate_dot_product(connection.heading, heading))
            >= _IN_PLANE_COSINE
        ]
        for heading in (-axis, axis)
    ]


def _is_rigid_connection(connectivity: Connectivity, connection: NodeConnection) -> bool:
    """Return whether the girder at ``connection`` is neither pinned nor a cantilever.

    A spring connection is treated as rigid, because it may transfer the girder's full strength.
    """
    releases = connectivity.releases.iter_releases(connection.member, "")
    if connection.member.is_cantilever or (connection.node, PIN) in releases:
        return False
    with suppress(InputError):
        return connection.end is None or not calculate_girder_span(connectivity, connection.member).is_cantilever
    return True


def _build_beam_data(
    builder: MemberBuilder,
    reader: PartReader,
    connection: NodeConnection,
    index: int,
    column_top: NodeConnection,
    axis: complex,
    b: float,
) -> dict[str, Any]:
    try:
        sections = [part.section_builder for part in find_parts_at_node(reader, connection) if part.section_builder]
    except UnsupportedMemberError as error:
        reason = Message("a girder of the joint is not read: {reason}", reason=error.reason)
        raise UnsupportedMemberError(reason) from None
    for section in sections:
        builder.merge_assumptions(section, ("beams", index))
    beam = extract_section_data(sections[0].data) | {"main_bars": select_strongest_bars(sections)}
    if not all(select_face_layers(beam, top=top) for top in (True, False)):
        raise UnsupportedMemberError(Message("a girder of the joint has bars on one face only"))
    if any(section.data["main_bars"] != beam["main_bars"] for section in sections):
        message = Message("a girder's bars at the joint are taken as the maximum possible, at their highest grade")
        builder.remarks.append(message)
    if any(section.has_uncounted_bars for section in sections):
        builder.gap_reasons.append(
            Message("a girder has bars that are not counted, which add to the joint's shear: use import, and add them")
        )
    offset = round(calculate_dot_product(connection.point.plan - column_top.point.plan, 1j * axis), 1)
    if 2 * abs(offset) >= b + float(beam["section"]["b"]):
        raise UnsupportedMemberError(Message("a girder of the joint is offset beyond the column width"))
    return beam | ({"offset": f"{format_millimetres(offset)} mm"} if offset else {})


def _find_column_above(connectivity: Connectivity, top: NodeConnection, axis: complex) -> NodeConnection | None:
    """Return the concrete column above the joint, or None if there is none or its base is pinned."""
    for connection in connectivity.get_other_connections(top.member, top.node):
        member = connection.member
        if member.kind == "column" and connection.end is not None and connection.inward.z > 0 and connection.outline:
            releases = connectivity.releases.iter_releases(member, find_nearest_direction(member, axis))
            return None if (connection.node, PIN) in releases else connection
    return None


def _calculate_storey_height(connectivity: Connectivity, connection: NodeConnection, axis: complex) -> float:
    """Return the height from ``connection`` to the next girder along ``axis``, across split columns."""
    start_z, direction_z = connection.node.z, connection.inward.z
    while True:
        far = connection.member.nodes[0 if connection.end else 1]
        others = connectivity.get_other_connections(connection.member, far)
        continuations = [other for other in others if other.member.is_vertical and other.end is not None]
        continuations = [other for other in continuations if other.inward.z * direction_z > 0]
        if select_framing_members(others, axis) or not continuations:
            return abs(far.z - start_z)
        connection = continuations[0]
