"""Drawings of a wall: elevation, plan and frame sections."""

import math

from rccheck.core.messages import Message
from rccheck.core.units import LENGTH, RATIO, UnitSystem
from rccheck.members.drawing.canvas import ScaleDrawing
from rccheck.members.drawing.sections import Label, draw_section
from rccheck.members.drawing.svg import Figure
from rccheck.members.wall.model import Panel, PanelBars, Wall
from rccheck.model.bars import format_bar_mark

_FRAME_FIGURE_SIZE = (105.0, 100.0)
_UNPOSITIONED_OPENINGS_NOTE = "Openings without x and y are drawn evenly spaced."
_MIN_GRID_SPACING = 2.5
"""Minimum spacing in pixels at which panel bars are drawn. Closer bars would print as a solid fill."""


def draw_member(wall: Wall, system: UnitSystem) -> list[Figure]:
    parts = {
        Message("Each column"): wall.columns,
        Message("Each boundary element"): wall.boundary and wall.build_end_column(),
        Message("Beam"): wall.beam,
    }
    return [
        _draw_elevation(wall, system),
        *(
            draw_section(part, system, name, figure_size=_FRAME_FIGURE_SIZE, shape=part.steel_shape)
            for name, part in parts.items()
            if part
        ),
    ]


def _draw_elevation(wall: Wall, system: UnitSystem) -> Figure:
    """Draw the elevation, with a horizontal section below it."""
    panel, layout = wall.panel, wall.build_end_column().layout if wall.columns or wall.boundary else None
    bc, Dc = (layout.b, layout.D) if layout else (panel.thickness, 0.0)
    left = Dc if wall.columns else 0.0
    beam_depth = wall.beam.section.dimensions[1] if wall.beam else 0.0
    length, height = wall.length, panel.clear_height + beam_depth
    plan_y = height + 0.07 * max(length, height) + bc / 2
    label_x = Dc + 0.97 * (length - 2 * Dc)
    vertical, horizontal = (_format_panel_bars(bars, system) for bars in (panel.vertical, panel.horizontal))
    labels: list[Label] = [
        ((label_x, beam_depth + 0.1 * panel.clear_height), Message("vert. {bars}", bars=vertical)),
        ((label_x, beam_depth + 0.25 * panel.clear_height), Message("horiz. {bars}", bars=horizontal)),
        ((label_x, plan_y), Message("panel {thickness}", thickness=LENGTH.format_quantity(panel.thickness, system))),
    ]
    drawing = ScaleDrawing((length, plan_y + bc / 2), (270, 280), system, (text for _, text in labels))
    drawing.draw_rectangle("concrete", 0, 0, length, height)
    _draw_panel(drawing, panel, left, beam_depth, Dc - left)
    drawing.draw_rectangle("concrete", Dc, plan_y - panel.thickness / 2, length - 2 * Dc, panel.thickness)
    for face, direction in ((0.0, 1), (length, -1)):
        if not layout:
            break
        drawing.draw_rectangle("concrete", face, plan_y - bc / 2, direction * Dc, bc)
        for row in layout.rows:
            x = face + direction * row.depth
            drawing.draw_lines("main faint", ((x, 0.2 * beam_depth), (x, height)))
            for y in layout.get_x_positions(row):
                drawing.draw_circle("bar", x, plan_y - bc / 2 + y, row.bars.diameter)
    for row in wall.beam.layout.rows if wall.beam else ():
        drawing.draw_lines("main faint", ((0.2 * Dc, row.depth), (length - 0.2 * Dc, row.depth)))
    drawing.draw_labels(labels)
    drawing.draw_horizontal_dimensions(sorted({0, Dc, length - Dc, length}))
    if layout:
        drawing.draw_horizontal_dimensions((0, length), level=2)
    drawing.draw_vertical_dimensions(sorted({0, beam_depth, height}))
    drawing.draw_vertical_dimensions((plan_y - bc / 2, plan_y + bc / 2))
    has_unpositioned_opening = any(opening.x is None for opening in panel.openings)
    return drawing.to_titled_figure(
        "Elevation and plan", _UNPOSITIONED_OPENINGS_NOTE if has_unpositioned_opening else ""
    )


def _format_panel_bars(bars: PanelBars, system: UnitSystem) -> str:
    return format_bar_mark(bars.bars, system) if bars.bars else RATIO.format_quantity(bars.ratio or 0.0)


def _calculate_grid_positions(bars: PanelBars, extent: float, scale: float) -> list[float]:
    spacing = bars.bars.spacing if bars.bars else None
    if not spacing or spacing * scale < _MIN_GRID_SPACING:
        return []
    count = math.ceil(extent / spacing)
    return [(extent - (count - 1) * spacing) / 2 + index * spacing for index in range(count)]


def _draw_panel(drawing: ScaleDrawing, panel: Panel, left: float, top: float, boundary_length: float) -> None:
    length, height = panel.width, panel.clear_height
    drawing.draw_rectangle("panel", left, top, length, height)
    xs = [
        boundary_length + x
        for x in _calculate_grid_positions(panel.vertical, length - 2 * boundary_length, drawing.scale)
    ]
    ys = _calculate_grid_positions(panel.horizontal, height, drawing.scale)
    vertical_bars = (((left + x, top), (left + x, top + height)) for x in xs)
    horizontal_bars = (((left, top + y), (left + length, top + y)) for y in ys)
    drawing.draw_lines("mesh", *vertical_bars, *horizontal_bars)
    # Openings whose total width exceeds the panel's are drawn overlapping, inside the panel.
    gap = (length - sum(opening.width for opening in panel.openings)) / (len(panel.openings) + 1)
    x = gap
    for opening in panel.openings:
        start = min(max(x, 0.0), length - opening.width) if opening.x is None else opening.x
        sill = (height - opening.height) / 2 if opening.y is None else opening.y
        drawing.draw_rectangle(
            "opening", left + start, top + height - sill - opening.height, opening.width, opening.height
        )
        x += opening.width + gap
