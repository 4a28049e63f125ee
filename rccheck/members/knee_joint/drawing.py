"""Drawings of a knee joint: elevation and leg sections."""

import math

from rccheck.core.messages import Message
from rccheck.core.units import UnitSystem
from rccheck.members.drawing.canvas import ScaleDrawing
from rccheck.members.drawing.sections import Label, draw_section
from rccheck.members.drawing.svg import Figure, Point
from rccheck.members.knee_joint.model import KneeJoint
from rccheck.model.bars import format_bar_mark
from rccheck.model.layout import SectionLayout


def draw_member(joint: KneeJoint, system: UnitSystem) -> list[Figure]:
    if not joint.second_leg:
        return [_draw_elevation(joint, system), draw_section(joint, system, "Each leg, inside face down")]
    return [
        _draw_elevation(joint, system),
        draw_section(joint, system, "First leg, inside face down"),
        draw_section(joint.second_leg, system, "Second leg, inside face down"),
    ]


def _draw_elevation(joint: KneeJoint, system: UnitSystem) -> Figure:
    """Draw the joint with its outside corner at the top left, the first leg horizontal and the second vertical."""
    layout, second_layout, haunch = joint.layout, (joint.second_leg or joint).layout, joint.haunch
    D, haunch_size, dt = layout.D, haunch.size if haunch else 0.0, layout.dt
    end = 1.9 * max(D, second_layout.D) + haunch_size
    labels: list[Label] = [((0.97 * end, row.depth), format_bar_mark(row.bars, system)) for row in layout.rows]
    diagonal = D + second_layout.D + haunch_size - math.sqrt(2) * dt  # x + y along the haunch bars.
    if haunch and haunch.bars:
        middle = ((diagonal + second_layout.D - D) / 2, (diagonal + D - second_layout.D) / 2)
        labels.append((middle, Message("{bars} haunch", bars=format_bar_mark(haunch.bars, system))))
    if joint.joint_stirrups:
        stirrup_mark = format_bar_mark(joint.joint_stirrups.bars, system)
        labels.append(((second_layout.D - dt, D / 2), Message("{bars} in joint", bars=stirrup_mark)))
    drawing = ScaleDrawing((end, end), (175, 175), system, (text for _, text in labels))
    first_outline, second_outline = (
        [(0.0, 0.0), (end, 0.0), (end, leg), (other_leg + haunch_size, leg)]
        for leg, other_leg in ((D, second_layout.D), (second_layout.D, D))
    )
    drawing.draw_lines("concrete", [*first_outline, *_transpose_points(second_outline)[::-1]], closed=True)
    stirrup_count = min(joint.joint_stirrups.bars.count or 2, 40) if joint.joint_stirrups else 0
    for leg, other_leg, leg_stirrup_count, transform in (
        (layout, second_layout, (stirrup_count + 1) // 2, list),
        (second_layout, layout, stirrup_count // 2, _transpose_points),
    ):
        if leg_stirrup_count:
            positions = (
                dt + (other_leg.D - 2 * dt) * (index + 1) / (leg_stirrup_count + 1)
                for index in range(leg_stirrup_count)
            )
            drawing.draw_lines("hoop", *(transform([(x, 0.7 * dt), (x, leg.D - 0.7 * dt)]) for x in positions))
        drawing.draw_lines("main", *(transform(_build_bar_path(row.depth, leg, other_leg, end)) for row in leg.rows))
    if haunch and haunch.bars:
        drawing.draw_lines("main", ((diagonal - 1.5 * dt, 1.5 * dt), (1.5 * dt, diagonal - 1.5 * dt)))
    drawing.draw_labels(labels)
    drawing.draw_horizontal_dimensions(sorted({0, second_layout.D, second_layout.D + haunch_size}))
    drawing.draw_vertical_dimensions(sorted({0, D, D + haunch_size}))
    drawing.height -= 17
    return drawing.to_titled_figure("Knee joint", "Hooks and anchorages are schematic.")


def _build_bar_path(y: float, leg: SectionLayout, other_leg: SectionLayout, end: float) -> list[Point]:
    """Return the polyline of the bar at depth ``y`` in ``leg``, starting from the leg's end at x = ``end``.

    Outer bars continue into ``other_leg``; inner bars end in a hook at the far side of the joint.
    """
    if y <= leg.D / 2:
        return [(end, y), (y - leg.dt + other_leg.dt, y)]
    hook = 1.5 * other_leg.dt
    return [(end, y), (hook, y), (hook, y - 0.4 * (leg.D - 2 * leg.dt))]


def _transpose_points(points: list[Point]) -> list[Point]:
    return [(y, x) for x, y in points]
