"""Plan and elevation of a footing, with the soil pressure of its governing load."""

from contextlib import suppress

from rccheck.checks.settings import Settings
from rccheck.core.calculation_log import MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.core.units import PRESSURE, UnitSystem
from rccheck.members.drawing.canvas import ScaleDrawing
from rccheck.members.drawing.svg import Figure
from rccheck.members.footing.context import FootingContext
from rccheck.members.footing.model import Footing
from rccheck.members.footing.pressure import PressurePlane
from rccheck.members.punching.perimeters import trace_perimeter
from rccheck.model.perimeter_rule import PerimeterRule
from rccheck.section import SolverError

_PROFILE_STEPS = 40


def draw_member(footing: Footing, system: UnitSystem) -> list[Figure]:
    context = FootingContext(footing, Settings())
    return [_draw_plan(context, system), _draw_elevation(context, system)]


def _draw_plan(context: FootingContext, system: UnitSystem) -> Figure:
    footing, (length, width) = context.member, context.sides
    main, cross = (strip.layers[1] for strip in context.strips)
    drawing = ScaleDrawing((length, width), (200, 200), system, (str(main.bars), str(cross.bars)))
    drawing.draw_rectangle("concrete", 0, 0, length, width)
    ys, xs = (
        [side / 2 + (index - (count - 1) / 2) * layer.spacing for index in range(count)]
        for side, layer, count in ((width, main, main.bars.count or 1), (length, cross, cross.bars.count or 1))
    )
    drawing.draw_lines("mesh", *([(main.cover, y), (length - main.cover, y)] for y in ys))
    drawing.draw_lines("mesh", *([(x, main.cover), (x, width - main.cover)] for x in xs))
    b, D = footing.column.section.dimensions
    if footing.column.section.diameter:
        drawing.draw_circle("steel", length / 2, width / 2, D)
    else:
        drawing.draw_rectangle("steel", (length - D) / 2, (width - b) / 2, D, b)
    rule: PerimeterRule | None = getattr(footing.code, "perimeter_rule", None)
    if rule:
        distance = min(rule.distance * context.mean_depth, *context.overhangs)
        segments = trace_perimeter("interior", *footing.column.equivalent_sides, distance, rule.shape)
        drawing.draw_lines("curve", *([(length / 2 + x, width / 2 + y) for x, y in part] for part in segments))
    drawing.draw_labels([((length - main.cover, ys[0]), str(main.bars)), ((xs[-1], width / 2), str(cross.bars))])
    drawing.draw_horizontal_dimensions((0, length))
    drawing.draw_vertical_dimensions((0, width))
    return drawing.to_titled_figure("Plan", "The blue line is the outermost control perimeter.")


def _find_governing_pressure(context: FootingContext) -> tuple[str, PressurePlane] | None:
    """Return the name and the pressure of the service load, or else the factored one, with the highest peak."""
    loads, planes = list(context.member.loads), []
    for load in [load for load in loads if load.service] or loads:
        with suppress(MethodNotApplicableError, SolverError):
            planes.append((load.name or "", context.solve_pressure(load)[0]))
    return max(planes, key=lambda item: item[1].calculate_peak(*context.sides), default=None)


def _draw_elevation(context: FootingContext, system: UnitSystem) -> Figure:
    footing, (length, width) = context.member, context.sides
    h, D, diagram_height = footing.thickness, footing.column.section.dimensions[1], length / 4
    top, base, note = h / 2, 1.5 * h, ""
    drawing = ScaleDrawing((length, base + diagram_height), (200, 200), system)
    drawing.draw_rectangle("steel", (length - D) / 2, 0, D, top)
    drawing.draw_rectangle("concrete", 0, top, length, h)
    for sign, layer in context.strips[0].layers.items():
        y = base - layer.inset if sign > 0 else top + layer.inset
        drawing.draw_lines("main", [(layer.cover, y), (length - layer.cover, y)])
    if governing := _find_governing_pressure(context):
        name, plane = governing
        peak, on_side = plane.calculate_peak(length, width), plane.at_centre + abs(plane.gradient_y) * width / 2
        profile = [
            (x, base + diagram_height * max(on_side + plane.gradient_x * (x - length / 2), 0.0) / peak)
            for x in (length * step / _PROFILE_STEPS for step in range(_PROFILE_STEPS + 1))
        ]
        drawing.draw_lines("envelope", [(0, base), *profile, (length, base)], closed=True)
        note = Message(
            "The soil pressure under '{name}' has a maximum of {pressure}.",
            name=name,
            pressure=PRESSURE.format_quantity(peak, system),
        )
    drawing.draw_horizontal_dimensions((0, (length - D) / 2, (length + D) / 2, length))
    drawing.draw_vertical_dimensions((top, base))
    return drawing.to_titled_figure("Elevation", note)
