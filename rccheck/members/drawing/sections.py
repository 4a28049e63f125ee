"""Scale drawing of a cross-section and its reinforcement."""

from collections.abc import Iterator

from rccheck.core.messages import Message
from rccheck.core.units import LENGTH, RATIO, UnitSystem
from rccheck.members.drawing.canvas import ScaleDrawing
from rccheck.members.drawing.outlines import draw_bar_line_section
from rccheck.members.drawing.svg import Figure, Point
from rccheck.model.bars import format_bar_mark
from rccheck.model.layout import LayoutRow, SectionLayout
from rccheck.model.reinforcement import ReinforcedSection
from rccheck.model.shape import Tube
from rccheck.model.steel_shape import SteelShape

DEFAULT_FIGURE_SIZE = (165.0, 175.0)
_FLANGED_FIGURE_SIZE = (200.0, 175.0)

Label = tuple[Point, str]


def draw_section(
    part: ReinforcedSection,
    system: UnitSystem,
    title: str = "Section",
    *,
    figure_size: Point = DEFAULT_FIGURE_SIZE,
    tube: Tube | None = None,
    shape: SteelShape | None = None,
) -> Figure:
    if part.main_bars.lines:
        return draw_bar_line_section(part, system, title)
    layout = part.layout
    width = layout.flange_width or layout.b
    left = (width - layout.b) / 2
    labels = [((left + x, y), text) for (x, y), text in _iter_labels(part, tube, shape, system)]
    figure_size = _FLANGED_FIGURE_SIZE if layout.flange_thickness else figure_size
    drawing = ScaleDrawing((width, layout.D), figure_size, system, (text for _, text in labels))
    _draw_outline(drawing, layout, left, tube)
    if shape:
        draw_steel_shape(drawing, shape, (left + layout.b / 2, layout.D / 2))
    if part.hoops:
        _draw_hoops(drawing, part, left)
    for row in layout.rows:
        _draw_bar_row(drawing, row, [left + x for x in layout.get_x_positions(row)])
    if slab := _build_slab_row(part):
        bar_count = slab.bars.count or 2
        _draw_bar_row(drawing, slab, [width * (index + 0.5) / bar_count for index in range(bar_count)])
    drawing.draw_labels(labels)
    _draw_dimensions(drawing, layout, left)
    leg_count = part.hoops.bars.count if part.hoops and part.hoops.bars else None
    has_inner_legs = (leg_count or 0) > 2 and not layout.is_circular
    return drawing.to_titled_figure(title, "Inner legs are schematic." if has_inner_legs else "")


def _draw_outline(drawing: ScaleDrawing, layout: SectionLayout, left: float, tube: Tube | None) -> None:
    b, D, flange_thickness = layout.b, layout.D, layout.flange_thickness
    if tube:
        t = max(tube.thickness, 2 / drawing.scale)
        drawing.draw_rectangle("steel", -t, -t, b + 2 * t, D + 2 * t, t)
    if layout.is_circular:
        drawing.draw_circle("concrete", b / 2, D / 2, D)
    elif flange_thickness:
        side = [(0.0, 0.0), (0.0, flange_thickness), (left, flange_thickness), (left, D)]
        drawing.draw_lines("concrete", [*side, *((2 * left + b - x, y) for x, y in side[::-1])], closed=True)
    else:
        drawing.draw_rectangle("concrete", 0, 0, b, D)


def draw_steel_shape(drawing: ScaleDrawing, steel: SteelShape, centre: Point) -> None:
    (H, B, tw, tf), (x, y) = steel.shape, centre

    def to_section_coordinates(across: float, along: float) -> Point:
        """Convert offsets from the centre, ``across`` and ``along`` the web, to section coordinates."""
        return (x + across, y + along) if steel.web_along == "D" else (x + along, y + across)

    def draw_plate(across: float, along: float, width: float, depth: float) -> None:
        sides = (width, depth) if steel.web_along == "D" else (depth, width)
        drawing.draw_rectangle("steel", *to_section_coordinates(across, along), *sides)

    for start in (-H / 2, H / 2 - tf):
        draw_plate(-B / 2, start, B, tf)
    if steel.lattice:
        drawing.draw_lines("lattice", (to_section_coordinates(0, -H / 2), to_section_coordinates(0, H / 2)))
    else:
        draw_plate(-tw / 2, -H / 2, tw, H)


def _draw_hoops(drawing: ScaleDrawing, part: ReinforcedSection, left: float) -> None:
    layout = part.layout
    inset = min(layout.hoop_inset, layout.b / 4)
    if layout.is_circular:
        drawing.draw_circle("hoop", layout.b / 2, layout.D / 2, layout.D - 2 * layout.hoop_inset)
        return
    width, depth = layout.b - 2 * inset, layout.D - 2 * inset
    leg_count = (layout.hoops.count if layout.hoops else None) or 2
    if leg_count == 1:
        drawing.draw_lines("hoop", ((left + layout.b / 2, inset), (left + layout.b / 2, inset + depth)))
        return
    bend_radius = min(layout.dt - inset, width / 4)
    drawing.draw_rectangle("hoop", left + inset, inset, width, depth, bend_radius)
    vertical_leg_xs = (left + x for x in _iter_inner_leg_positions(layout.b, layout.dt, bend_radius, leg_count))
    cross_leg_count = (part.hoops and part.hoops.cross_legs) or 2
    horizontal_leg_ys = _iter_inner_leg_positions(layout.D, layout.dt, bend_radius, cross_leg_count)
    drawing.draw_lines(
        "hoop",
        *(((x, inset), (x, inset + depth)) for x in vertical_leg_xs),
        *(((left + inset, y), (left + inset + width, y)) for y in horizontal_leg_ys),
    )


def _iter_inner_leg_positions(side: float, dt: float, bend_radius: float, leg_count: int) -> Iterator[float]:
    """Yield the positions (mm) of the inner hoop legs along a section side of length ``side``.

    The legs are evenly spaced between the corner bars, then offset away from the centre by ``bend_radius``.
    """
    for index in range(1, min(leg_count, 40) - 1):
        position = dt + (side - 2 * dt) * index / (min(leg_count, 40) - 1)
        yield position + (bend_radius if position > side / 2 else -bend_radius)


def _draw_bar_row(drawing: ScaleDrawing, row: LayoutRow, positions: list[float]) -> None:
    """Draw the bars of ``row``. A row given as an area is drawn as a strip of that area."""
    if row.bars.count:
        for x in positions:
            drawing.draw_circle("bar", x, row.depth, row.bars.diameter)
        return
    width = max(positions[-1] - positions[0], row.bars.area**0.5)
    thickness = max(row.bars.area / width, 1 / drawing.scale)
    drawing.draw_rectangle(
        "bar", (positions[0] + positions[-1] - width) / 2, row.depth - thickness / 2, width, thickness
    )


def _build_slab_row(part: ReinforcedSection) -> LayoutRow | None:
    slab = part.main_bars.slab
    return LayoutRow(slab.depth or part.layout.flange_thickness / 2, slab.bars) if slab else None


def _iter_labels(
    part: ReinforcedSection, tube: Tube | None, shape: SteelShape | None, system: UnitSystem
) -> Iterator[Label]:
    """Yield the anchor point and text of each label, with x measured from the web's left face."""
    layout, bars = part.layout, part.main_bars
    rows = sorted(layout.rows, key=lambda row: row.depth)
    labelled_rows = [(row, format_bar_mark(row.bars, system)) for row in rows if not (bars.side and row.is_side)]
    if bars.ring:
        labelled_rows = [(rows[len(rows) // 4], str(bars.ring))]
    elif bars.side:
        labelled_rows.append((next(row for row in rows if row.is_side), Message("{bars} side", bars=bars.side)))
    for row, text in labelled_rows:
        yield (layout.get_x_positions(row)[-1], row.depth), text
    if slab := _build_slab_row(part):
        offset = layout.flange_width * (0.5 - 0.5 / (slab.bars.count or 2))
        yield (layout.b / 2 + offset, slab.depth), Message("{bars} slab", bars=format_bar_mark(slab.bars, system))
    if hoops := part.hoops:
        y = layout.D / 2 if layout.is_circular else _find_bar_free_depth(rows, layout.D)
        if hoops.bars:
            text = format_bar_mark(hoops.bars, system)
        else:
            text = Message("hoops {ratio}", ratio=RATIO.format_quantity(hoops.ratio or 0.0))
        text = Message("{hoops} at {angle}°", hoops=text, angle=f"{hoops.angle:.3g}") if hoops.is_inclined else text
        yield (layout.b - min(layout.hoop_inset, layout.b / 4), y), text
    if tube:
        thickness = LENGTH.format_quantity(tube.thickness, system)
        yield (layout.b, layout.D), Message("tube {thickness}", thickness=thickness)
    if shape:
        yield ((layout.b + shape.dimensions[0]) / 2, (layout.D + shape.dimensions[1]) / 2), str(shape.shape)


def _find_bar_free_depth(rows: list[LayoutRow], D: float) -> float:
    """Return the depth midway between the two bar rows on either side of mid-depth."""
    upper_row_depth = max((row.depth for row in rows if row.depth <= D / 2), default=0.0)
    return (upper_row_depth + min((row.depth for row in rows if row.depth > D / 2), default=D)) / 2


def _draw_dimensions(drawing: ScaleDrawing, layout: SectionLayout, left: float) -> None:
    drawing.draw_horizontal_dimensions((left, left + layout.b))
    if layout.flange_thickness:
        drawing.draw_horizontal_dimensions((0, layout.flange_width), level=2)
    depths = [row.depth for row in layout.rows]
    inner_depths = (layout.flange_thickness,) if layout.flange_thickness else (min(depths), max(depths))
    drawing.draw_vertical_dimensions(sorted({0, *inner_depths, layout.D}))
    drawing.draw_vertical_dimensions((0, layout.D), level=2)
    if not layout.flange_thickness:
        drawing.height -= 17
