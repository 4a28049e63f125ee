"""Reinforcement at the ends of a span, whose yielding determines the design shear of the span and its joints."""

from typing import Any

from rccheck.core.diagnostics import InputError
from rccheck.core.messages import Message
from rccheck.readers.stbridge.building import FrameElement, UnsupportedMemberError, get_end_names
from rccheck.readers.stbridge.connectivity import NodeConnection
from rccheck.readers.stbridge.frame.layers import BarLayer, select_face_layers, sum_layer_areas
from rccheck.readers.stbridge.member_builder import MemberBuilder, select_highest_grade
from rccheck.readers.stbridge.parts import MemberPart, PartReader
from rccheck.readers.stbridge.spans import calculate_local_axis, find_nearest_direction


def find_parts_at_node(reader: PartReader, connection: NodeConnection, direction: str = "") -> list[MemberPart]:
    """Return the parts that may be at the node of ``connection``; several if the model is ambiguous."""
    member = connection.member
    parts = [part for part in reader.read_parts(member.element, member.kind) if part.direction == direction]
    if connection.end is None:
        return parts
    end_parts = [part for part in parts if part.position in ("", get_end_names(member.kind)[connection.end])]
    return end_parts or [part for part in parts if not part.position.startswith("centre")]


def select_strongest_bars(builders: list[MemberBuilder]) -> dict[str, Any]:
    """Return a ``main_bars`` mapping with each face's largest bar area among ``builders``, at their highest grade."""
    steel = {"steel": select_highest_grade(builder.highest_grade for builder in builders)}
    first, *others = (builder.data for builder in builders)
    if all(data["main_bars"] == first["main_bars"] for data in others):
        return dict(first["main_bars"] | steel)
    if "ring" in first["main_bars"]:
        rings = (builder.data["main_bars"] for builder in builders)
        return dict(max(rings, key=lambda bars: BarLayer(0, bars["ring"]).area) | steel)
    faces = (
        max((select_face_layers(builder.data, top=top) for builder in builders), key=sum_layer_areas)
        for top in (True, False)
    )
    return steel | {"layers": [layer.to_dict() for face in faces for layer in face]}


def assign_end_bars(reader: PartReader, member: FrameElement, parts: list[MemberPart]) -> None:
    """Set ``near_end`` and ``far_end`` in each of ``parts`` whose bars differ from those at the span ends."""
    for part in parts:
        assert part.span
        builder, part_bars = part.builder, part.builder.data["main_bars"]
        ends = [_find_end_bars(reader, connection, member, part) for connection in part.span.ends]
        if None in ends:
            builder.gap_reasons.append(
                Message(
                    "the span ends in a member with a different section, so the design shear uses this member's "
                    "bars at that end: use import, and give far_end"
                )
            )
        if part.span.may_be_shorter or builder.has_uncounted_bars:
            builder.gap_reasons.append(
                Message(
                    "the design shear may be greater, as the span may be shorter or has bars that are not counted: use "
                    "import, and correct clear_length or main_bars"
                )
            )
        near, far = sorted((bars or part_bars for bars in ends), key=lambda bars: bars != part_bars)
        is_split = any(connection.member is not member for connection in part.span.ends)
        if near != part_bars or (is_split and far != part_bars):
            builder.data["near_end"] = {"main_bars": near}
        if near != part_bars or far != part_bars:
            builder.data["far_end"] = {"main_bars": far}


def _find_end_bars(
    reader: PartReader, connection: NodeConnection, member: FrameElement, part: MemberPart
) -> dict[str, Any] | None:
    """Return the ``main_bars`` at ``connection``, or None if they are unreadable or the section differs
    from ``part``.
    """
    direction = part.direction and find_nearest_direction(
        connection.member, calculate_local_axis(member, part.direction)
    )
    try:
        end_parts = find_parts_at_node(reader, connection, direction)
    except InputError, UnsupportedMemberError:
        return None
    builders = [end_part.section_builder for end_part in end_parts if end_part.section_builder]
    if any(builder.data["section"] != part.builder.data["section"] for builder in builders):
        return None
    if connection.member is not member:
        for builder in builders:
            part.builder.missing_assumptions |= builder.missing_assumptions
    return select_strongest_bars(builders)
