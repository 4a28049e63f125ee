"""Reading of an ST-Bridge wall, with its two boundary columns and the girder above it."""

from contextlib import suppress
from itertools import product

from rccheck.core.diagnostics import InputError
from rccheck.core.messages import Message
from rccheck.readers.stbridge.bars import format_millimetres
from rccheck.readers.stbridge.building import ModelPoint, UnsupportedMemberError, get_node_ids
from rccheck.readers.stbridge.connectivity import NodeConnection
from rccheck.readers.stbridge.frame.layers import parse_layers, select_face_layers, sum_layer_areas
from rccheck.readers.stbridge.frame.openings import BoundingBox, OpeningIndex
from rccheck.readers.stbridge.frame.wall_bars import read_panel_bars, read_wall_thickness
from rccheck.readers.stbridge.frame.wall_columns import extract_section_data, select_weakest_column
from rccheck.readers.stbridge.member_builder import MemberBuilder, parse_concrete_strength
from rccheck.readers.stbridge.parts import PartReader
from rccheck.readers.stbridge.spans import (
    calculate_dot_product,
    calculate_face_distance,
    calculate_local_axis,
    find_nearest_direction,
)
from rccheck.readers.stbridge.wall_geometry import (
    COLLINEAR_COSINE,
    WallIndex,
    WallPlane,
    build_wall_plane,
    find_nonstructural_reason,
)
from rccheck.readers.stbridge.xml_tree import AttributeScope, XmlAttributeRef, XmlElement

_MAX_FRAME_GAP = 50.0
"""The maximum gap in mm, after offsets, at which a wall is considered to touch its frame."""


def read_wall(reader: PartReader, wall_index: WallIndex, openings: OpeningIndex, wall: XmlElement) -> MemberBuilder:
    """Return the builder of ``wall`` with its boundary frame and openings.

    Raise UnsupportedMemberError if the wall is unsupported, or an input error if the model is invalid.
    """
    building = reader.building
    if reason := find_nonstructural_reason(building, wall):
        raise UnsupportedMemberError(reason)
    plane = build_wall_plane(building, wall)
    sides = [_find_boundary_column(reader, plane, end) for end in (0, 1)]
    above = _find_edge_girders(reader, plane, plane.top_nodes)
    if not all(above):
        raise UnsupportedMemberError(Message("the wall has no concrete girder above it"))
    if _has_intermediate_girder(reader, plane, sides):
        raise UnsupportedMemberError(Message("a girder crosses the wall: model a separate wall for each storey"))
    section_ref = XmlAttributeRef(wall, "id_section")
    section = building.get_element("StbSecWall_RC", section_ref.text, section_ref)
    builder = MemberBuilder(building, reader.assumptions, AttributeScope())
    columns = [connection for side in sides for connection in side]
    sections = [
        column_section for connection in columns for column_section in _read_column_sections(reader, connection, plane)
    ]
    concrete = builder.select_weakest_concrete(
        [(wall, section, get_node_ids(wall)[-1]), *(connection.member.concrete_source for connection in columns)]
    )
    column = select_weakest_column(builder, sections, parse_concrete_strength(concrete))
    thickness = read_wall_thickness(section)
    if thickness > float(column["section"]["b"]):
        raise UnsupportedMemberError(Message("the wall thickness exceeds the column width"))
    low, high = _calculate_panel_bounds(builder, reader, plane, sides, above, float(column["section"]["D"]))
    builder.origins["panel",] = XmlAttributeRef(wall)
    panel = {
        "thickness": f"{format_millimetres(thickness)} mm",
        "clear_length": f"{(high - low).real:.0f} mm",
        "clear_height": f"{(high - low).imag:.0f} mm",
        **{direction: read_panel_bars(builder, section, direction) for direction in ("vertical", "horizontal")},
    }
    builder.data = {"type": "wall", "concrete": concrete, "panel": panel, "columns": column}
    openings.add_openings(builder, wall, plane, (low, high))
    _add_beam(builder, reader, [connection for end in above for connection in end], thickness)
    shared_count = sum(
        bool(
            wall_index.find_walls(plane.bottom_nodes[end], outward)
            & wall_index.find_walls(plane.top_nodes[end], outward)
        )
        for end, outward in enumerate((-plane.axis, plane.axis))
    )
    if shared_count:
        builder.data["shared_columns"] = str(shared_count)
    return builder


def _find_boundary_column(reader: PartReader, plane: WallPlane, end: int) -> list[NodeConnection]:
    """Return the column connections at the bottom and top of the wall's ``end`` (0 or 1)."""
    connections = []
    for node, opposite_node in (
        (plane.bottom_nodes[end], plane.top_nodes[end]),
        (plane.top_nodes[end], plane.bottom_nodes[end]),
    ):
        candidates = [
            connection
            for connection in reader.connectivity.get_connections(node)
            if connection.member.kind == "column"
            and connection.member.is_rc
            and (connection.end is None or connection.inward.z * (opposite_node.z - node.z) > 0)
        ]
        if not candidates:
            raise UnsupportedMemberError(Message("the wall lacks an RC column at one end or both"))
        connections.append(candidates[0])
    return connections


def _read_column_sections(reader: PartReader, connection: NodeConnection, plane: WallPlane) -> list[MemberBuilder]:
    direction = find_nearest_direction(connection.member, plane.axis)
    try:
        parts = reader.read_parts(connection.member.element, connection.member.kind)
    except UnsupportedMemberError as error:
        reason = Message("a column of the wall is not read: {reason}", reason=error.reason)
        raise UnsupportedMemberError(reason) from None
    cosine = abs(calculate_dot_product(calculate_local_axis(connection.member, direction), plane.axis))
    if connection.outline and not connection.outline.is_circular and cosine < COLLINEAR_COSINE:
        raise UnsupportedMemberError(Message("a column of the wall is rotated by more than 15° from its plane"))
    return [part.section_builder for part in parts if part.direction == direction and part.section_builder]


def _find_edge_girders(
    reader: PartReader, plane: WallPlane, nodes: tuple[ModelPoint, ModelPoint]
) -> list[list[NodeConnection]]:
    """Return the concrete girders that run along the wall from each of the two corner ``nodes``."""
    return [
        [
            connection
            for connection in reader.connectivity.get_connections(node)
            if connection.member.kind == "girder"
            and connection.outline
            and (abs if connection.end is None else float)(calculate_dot_product(connection.heading, heading))
            >= COLLINEAR_COSINE
        ]
        for node, heading in zip(nodes, (plane.axis, -plane.axis), strict=True)
    ]


def _has_intermediate_girder(reader: PartReader, plane: WallPlane, sides: list[list[NodeConnection]]) -> bool:
    """Return whether a girder connects the boundary columns ``sides`` between the bottom and top of ``plane``.

    Such a wall spans several storeys, and checking it as one panel would underestimate the effect of its openings.
    """
    low, high = plane.bottom_nodes[0].z + _MAX_FRAME_GAP, plane.top_nodes[0].z - _MAX_FRAME_GAP
    left, right = (
        [
            node
            for connection in side
            for node in (*connection.member.nodes, *reader.connectivity.intermediate_nodes[connection.member])
            if low < node.z < high
        ]
        for side in sides
    )
    return any(all(_find_edge_girders(reader, plane, pair)) for pair in product(left, right))


def _calculate_panel_bounds(
    builder: MemberBuilder,
    reader: PartReader,
    plane: WallPlane,
    sides: list[list[NodeConnection]],
    above: list[list[NodeConnection]],
    D: float,
) -> BoundingBox:
    """Return the clear panel between the frame faces, with its size rounded to whole millimetres.

    ``D`` is the depth used for both columns.
    """
    centres = [[plane.to_local(connection.point).real for connection in side] for side in sides]
    face_distances = [[calculate_face_distance(connection, plane.axis) or 0.0 for connection in side] for side in sides]
    left = max(centre + face_distance for centre, face_distance in zip(centres[0], face_distances[0], strict=True))
    right = min(centre - face_distance for centre, face_distance in zip(centres[1], face_distances[1], strict=True))
    girder_levels = [
        connection.point.z for end in _find_edge_girders(reader, plane, plane.bottom_nodes) for connection in end
    ]
    base = max(girder_levels, default=plane.bottom_nodes[0].z)
    soffit = min(connection.point.z - connection.outline.y for end in above for connection in end if connection.outline)
    # A girder offset below its nodes leaves no gap, because the wall rests on it.
    if not _covers_rectangle(plane, complex(left, max(base, plane.bottom_nodes[0].z)), complex(right, soffit)):
        raise UnsupportedMemberError(Message("the wall's offsets leave a gap to its frame"))
    length = min(right - left, min(centres[1]) - max(centres[0]) - D)
    if length < right - left - 1:
        builder.remarks.append(Message("the clear length is reduced to preserve the column centre positions"))
    if min(length, soffit - base) < 1:
        raise UnsupportedMemberError(Message("the wall has no clear panel between its frame members"))
    return complex(left, base), complex(left + round(length), base + round(soffit - base))


def _covers_rectangle(plane: WallPlane, low: complex, high: complex) -> bool:
    """Return whether the wall extends to or beyond each corner of the rectangle from ``low`` to ``high``."""
    return all(
        any(
            x_sign * (x - point.real) <= _MAX_FRAME_GAP and z_sign * (z - point.imag) <= _MAX_FRAME_GAP
            for point in plane.outline
        )
        for x_sign, x in ((-1, low.real), (1, high.real))
        for z_sign, z in ((-1, low.imag), (1, high.imag))
    )


def _add_beam(builder: MemberBuilder, reader: PartReader, above: list[NodeConnection], thickness: float) -> None:
    """Set the wall's ``beam`` to the girder section with the smallest depth, then the smallest steel area.

    Omitting the beam is conservative: it only increases the effect of openings.
    """
    with suppress(InputError, UnsupportedMemberError):
        parts = [
            part
            for connection in above
            for part in reader.read_parts(connection.member.element, connection.member.kind)
        ]
        beam = min(
            (part.section_builder for part in parts if part.section_builder),
            key=lambda section: (float(section.data["section"]["D"]), sum_layer_areas(parse_layers(section.data))),
        )
        has_both_faces = all(select_face_layers(beam.data, top=top) for top in (True, False))
        if has_both_faces and thickness <= float(beam.data["section"]["b"]):
            builder.merge_assumptions(beam, ("beam",))
            builder.data["beam"] = extract_section_data(beam.data)
            return
    builder.remarks.append(Message("the girder above cannot be read as the wall's beam, and is omitted"))
