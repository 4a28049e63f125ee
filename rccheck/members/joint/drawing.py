"""Drawings of a joint: elevation, plan and beam sections."""

from rccheck.core.messages import Message
from rccheck.core.units import UnitSystem
from rccheck.members.drawing.canvas import ScaleDrawing
from rccheck.members.drawing.sections import draw_section
from rccheck.members.drawing.svg import Figure, Point
from rccheck.members.joint.model import Joint

_BEAM_FIGURE_SIZE = (105.0, 100.0)


def draw_member(joint: Joint, system: UnitSystem) -> list[Figure]:
    titles = (Message("Beam 1, on the right"), Message("Beam 2, on the left"))
    beams = (
        draw_section(beam, system, title, figure_size=_BEAM_FIGURE_SIZE)
        for beam, title in zip(joint.beams, titles, strict=False)
    )
    columns = (
        draw_section(column.reinforced_section, system, title, figure_size=_BEAM_FIGURE_SIZE)
        for column, title in ((joint.column, Message("Column below")), (joint.column_above, Message("Column above")))
        if column and column.main_bars and (column is joint.column or column.main_bars is not joint.column.main_bars)
    )
    return [_draw_elevation(joint, system), _draw_plan(joint, system), *beams, *columns]


def _calculate_x_coordinates(joint: Joint) -> tuple[float, float, float]:
    """Return the x coordinates (mm) of the column's left face, its right face, and the end of the right-hand beam."""
    D = joint.column.dimensions[1]
    left = D if joint.beams[1:] else 0.0
    return left, left + D, left + 2 * D


def _draw_elevation(joint: Joint, system: UnitSystem) -> Figure:
    left, right, end = _calculate_x_coordinates(joint)
    depths = [beam.section.dimensions[1] for beam in joint.beams]
    top = 0.6 * depths[0] if joint.column_above else 0.0
    bottom = top + 1.6 * max(depths)
    drawing = ScaleDrawing((end, bottom), (170, 175), system)
    outline: list[Point] = [
        (left, 0),
        (right, 0),
        (right, top),
        (end, top),
        (end, top + depths[0]),
        (right, top + depths[0]),
        (right, bottom),
        (left, bottom),
    ]
    if depths[1:]:
        outline += [(left, top + depths[1]), (0, top + depths[1]), (0, top), (left, top)]
    drawing.draw_lines("concrete", outline, closed=True)
    hook_x = right - (joint.anchorage or 0.75 * (right - left))
    for beam, beam_end in zip(joint.beams, (end, 0.0), strict=False):
        for row in (row for row in beam.layout.rows if not row.is_side):
            y, inward = top + row.depth, 0.25 * depths[0] * (1 if row.depth < depths[0] / 2 else -1)
            anchorage_points = [((left + right) / 2, y)] if depths[1:] else [(hook_x, y), (hook_x, y + inward)]
            drawing.draw_lines("main", [(beam_end, y), *anchorage_points])
    drawing.draw_horizontal_dimensions((left, right) if depths[1:] else (left, hook_x, right))
    drawing.draw_vertical_dimensions((top, top + depths[0]))
    return drawing.to_titled_figure("Elevation", "Anchorages are schematic.")


def _draw_plan(joint: Joint, system: UnitSystem) -> Figure:
    (left, right, end), b = _calculate_x_coordinates(joint), joint.column.dimensions[0]
    half_height = max(
        b / 2 * (1.8 if joint.transverse_beams else 1),
        *(abs(beam.offset) + beam.section.dimensions[0] / 2 for beam in joint.beams),
    )
    drawing = ScaleDrawing((end, 2 * half_height), (150, 130), system)
    if joint.transverse_beams:
        drawing.draw_rectangle("panel", left + (right - left) / 4, 0, (right - left) / 2, 2 * half_height)
    for beam, start in zip(joint.beams, (right, 0.0), strict=False):
        width = beam.section.dimensions[0]
        drawing.draw_rectangle("concrete", start, half_height - beam.offset - width / 2, right - left, width)
    drawing.draw_rectangle("concrete", left, half_height - b / 2, right - left, b)
    drawing.draw_horizontal_dimensions((left, right))
    drawing.draw_vertical_dimensions((half_height - b / 2, half_height + b / 2))
    return drawing.to_titled_figure("Plan", "Transverse beams are schematic." if joint.transverse_beams else "")
