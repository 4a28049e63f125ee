"""Scale drawing of a section whose bars are given by coordinates."""

from collections.abc import Iterator

from rccheck.core.messages import Message, join_sentences
from rccheck.core.units import RATIO, UnitSystem
from rccheck.members.drawing.canvas import ScaleDrawing
from rccheck.members.drawing.svg import Figure, Point
from rccheck.model.bars import format_bar_mark
from rccheck.model.layout import SectionLayout
from rccheck.model.reinforcement import ReinforcedSection

DEFAULT_FIGURE_SIZE = (200.0, 175.0)
_MAX_LABELS, _MAX_DIMENSION_POINTS = 12, 8


def draw_concrete(drawing: ScaleDrawing, layout: SectionLayout) -> None:
    if layout.is_circular:
        drawing.draw_circle("concrete", layout.D / 2, layout.D / 2, layout.D)
    else:
        drawing.draw_lines("concrete", *flip_polygon_rings(layout), closed=True)


def flip_polygon_rings(layout: SectionLayout) -> list[list[Point]]:
    """Return the polygon's rings with y measured down from the top left.

    Holes wind opposite to the outline, so SVG leaves them unfilled.
    """
    return [[(x, layout.D - y) for x, y in ring] for ring in layout.polygon.oriented_rings]


def draw_bars(drawing: ScaleDrawing, layout: SectionLayout) -> None:
    for bar in layout.bars:
        drawing.draw_circle("bar", bar.x, layout.D - bar.y, bar.diameter)


def draw_bar_line_section(part: ReinforcedSection, system: UnitSystem, title: str) -> Figure:
    layout, labels = part.layout, list(_iter_labels(part, system))
    drawing = ScaleDrawing((layout.width, layout.D), DEFAULT_FIGURE_SIZE, system, (text for _, text in labels))
    draw_concrete(drawing, layout)
    draw_bars(drawing, layout)
    x, y = drawing.to_pixels(layout.polygon.centroid[0], layout.D - layout.polygon.centroid[1])
    drawing.add_lines("thin", ((x - 4, y), (x + 4, y)), ((x, y - 4), (x, y + 4)))
    drawing.draw_labels(labels)
    xs, depths = zip(*(point for ring in flip_polygon_rings(layout) for point in ring), strict=True)
    for draw_chain, positions in ((drawing.draw_horizontal_dimensions, xs), (drawing.draw_vertical_dimensions, depths)):
        coordinates = sorted({round(position, 3) for position in positions})
        if is_detailed := 2 < len(coordinates) <= _MAX_DIMENSION_POINTS:
            draw_chain(coordinates)
        draw_chain((coordinates[0], coordinates[-1]), 1 + is_detailed)
    return drawing.to_titled_figure(
        title, join_sentences(Message("The cross is the centroid."), *_iter_omission_notes(part, system))
    )


def _iter_labels(part: ReinforcedSection, system: UnitSystem) -> Iterator[tuple[Point, str]]:
    """Yield one label per bar line, or one per bar size if there are more than ``_MAX_LABELS`` lines."""
    lines, ((left, bottom), (_, depth)) = part.main_bars.lines, part.section.polygon.bounds
    labelled_lines = [(line, str(line.bars)) for line in lines]
    if len(lines) > _MAX_LABELS:
        counts = dict.fromkeys((line.bars.size for line in lines), 0)
        for line in lines:
            counts[line.bars.size] += line.bars.count or 0
        lines_by_size = {line.bars.size: line for line in lines}
        labelled_lines = [
            (line, Message("{count}-{size} in total", count=counts[size], size=size))
            for size, line in lines_by_size.items()
        ]
    for index, (line, text) in enumerate(labelled_lines):
        points = line.points
        is_horizontal = line.endpoints[0][1] == line.endpoints[1][1]
        x, y = max(points) if is_horizontal else points[max(len(points) // 2 - index % 2, 0)]
        yield (x - left, bottom + depth - y), text


def _iter_omission_notes(part: ReinforcedSection, system: UnitSystem) -> Iterator[str]:
    if hoops := part.hoops:
        amount = format_bar_mark(hoops.bars, system) if hoops.bars else RATIO.format_quantity(hoops.ratio or 0.0)
        yield Message("The hoops, {amount}, are not drawn.", amount=amount)
    if slab := part.main_bars.slab:
        yield Message("The slab bars, {bars}, are not drawn.", bars=format_bar_mark(slab.bars, system))
