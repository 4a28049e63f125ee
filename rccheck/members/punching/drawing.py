"""Plan of a slab at a column, with the control perimeters of its code."""

from rccheck.core.units import UnitSystem
from rccheck.members.drawing.canvas import ScaleDrawing
from rccheck.members.drawing.svg import Figure
from rccheck.members.punching import perimeters
from rccheck.members.punching.model import Punching
from rccheck.members.punching.perimeters import Point, Segment
from rccheck.members.slab.drawing import draw_plate_section
from rccheck.model.perimeter_rule import PerimeterRule


def draw_member(member: Punching, system: UnitSystem) -> list[Figure]:
    return [_draw_plan(member, system), draw_plate_section(member, system)]


def _list_control_perimeters(member: Punching) -> list[list[Segment]]:
    rule: PerimeterRule | None = getattr(member.code, "perimeter_rule", None)
    main, cross = member.build_layers(False), member.build_layers(True)
    sign = min(main.keys() & cross.keys())
    d = member.thickness - (main[sign].inset + cross[sign].inset) / 2
    is_outer_values = (False, True) if member.shear_bars else (False,)
    return [perimeters.trace_control_perimeter(member, rule, d, is_outer) for is_outer in is_outer_values if rule]


def _distribute_points(segments: list[Segment], count: int) -> list[Point]:
    """Return ``count`` points at equal distances along ``segments``."""
    step, points = perimeters.calculate_length(segments) / count, []
    distance = step / 2
    for (x, y), (u, v) in segments:
        length = perimeters.calculate_length([((x, y), (u, v))])
        while distance < length:
            points.append((x + (u - x) * distance / length, y + (v - y) * distance / length))
            distance += step
        distance -= length
    return points


def _draw_plan(member: Punching, system: UnitSystem) -> Figure:
    (b, D), bars, position = member.column.section.dimensions, member.shear_bars, member.position
    reach = max(b, D) / 2 + 2.3 * member.thickness + (bars.last if bars else 0.0)
    reach = max([reach, *(max(abs(o.x) + o.width, abs(o.y) + o.height) for o in member.openings)])
    left, below = reach if position == "interior" else D / 2, b / 2 if position == "corner" else reach
    drawing = ScaleDrawing((left + reach, below + reach), (220, 220), system)
    drawing.draw_rectangle("concrete", 0, 0, left + reach, below + reach)
    if member.column.section.diameter:
        drawing.draw_circle("steel", left, reach, D)
    else:
        drawing.draw_rectangle("steel", left - D / 2, reach - b / 2, D, b)
    for o in member.openings:
        drawing.draw_rectangle("opening", left + o.x - o.width / 2, reach - o.y - o.height / 2, o.width, o.height)
    for row in range(min(bars.rows, 40)) if bars else ():
        assert bars
        ring = perimeters.trace_perimeter(position, D, b, bars.first + row * bars.spacing, "rounded")
        for x, y in _distribute_points(ring, min(bars.bars.count or 1, 100)):
            drawing.draw_circle("bar", left + x, reach - y, bars.bars.diameter)
    for style, segments in zip(("curve", "hoop"), _list_control_perimeters(member), strict=False):
        drawing.draw_lines(style, *([(left + x, reach - y) for x, y in segment] for segment in segments))
    drawing.draw_horizontal_dimensions((left - D / 2, left + D / 2))
    drawing.draw_vertical_dimensions((reach - b / 2, reach + b / 2))
    return drawing.to_titled_figure("Plan", "Blue lines are the control perimeters. Shear bars are schematic.")
