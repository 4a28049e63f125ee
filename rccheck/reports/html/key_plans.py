"""A key plan of each storey of a building model, coloured by utilization."""

from collections.abc import Iterator, Sequence
from html import escape

from rccheck.checks.result import Status
from rccheck.core.messages import Message
from rccheck.core.normalization import escape_control_characters
from rccheck.members.drawing.svg import Figure, Point, SvgCanvas
from rccheck.model.placement import GridLine, Placement
from rccheck.reports.formatting import format_ratio
from rccheck.reports.overview import ListedMember, Overview

UTILIZATION_BANDS = (0.5, 0.8, 1.0)
"""The upper limit of each colour band of a result that passes."""
_WIDTH, _MAX_HEIGHT, _MARGIN = 680, 420, 48
_MAX_SCALE = 0.028
"""In pixels per mm."""
_COLUMN_SIZE, _LABEL_GAP = 6, 6
_DRAWING_ORDER = ("wall", "beam", "column", "joint")


def get_utilization_class(status: Status, ratio: float | None) -> str:
    """Return the CSS class of the colour for a result."""
    if status != "pass":
        return f"u-{status}"
    return f"u-{sum((ratio or 0.0) > limit for limit in UTILIZATION_BANDS[:-1])}"


class _PlanCanvas(SvgCanvas):
    def __init__(self, points: Sequence[complex]) -> None:
        xs, ys = [point.real for point in points], [point.imag for point in points]
        self._corner, width, height = complex(min(xs), max(ys)), max(xs) - min(xs), max(ys) - min(ys)
        self._scale = min(
            (_WIDTH - 2 * _MARGIN) / (width or 1), (_MAX_HEIGHT - 2 * _MARGIN) / (height or 1), _MAX_SCALE
        )
        self._corners = [complex(x, y) for x in (min(xs), max(xs)) for y in (min(ys), max(ys))]
        super().__init__(width * self._scale + 2 * _MARGIN, height * self._scale + 2 * _MARGIN)

    def _to_pixels(self, point: complex) -> Point:
        offset = (point - self._corner) * self._scale
        return _MARGIN + offset.real, _MARGIN - offset.imag

    def draw_grid_line(self, line: GridLine) -> None:
        offsets = [line.calculate_offset(corner) for corner in self._corners]
        if min(offsets) > 1 or max(offsets) < -1:
            return
        # The name goes at the left or lower end.
        direction = line.direction if line.direction.real + 2 * line.direction.imag > 0 else -line.direction
        stations = [((corner - line.origin) / direction).real for corner in self._corners]
        start, end, name_position = (
            self._to_pixels(line.origin + direction * (station + pixels / self._scale))
            for station, pixels in ((min(stations), -26), (max(stations), 14), (min(stations), -37))
        )
        self.add_lines("axis", (start, end))
        self.add_text((name_position[0], name_position[1] + 3.5), line.name, "middle", "strong")

    def draw_member(self, listed: ListedMember, points: Sequence[complex]) -> None:
        result, kind = listed.governing_result, listed.member.type
        ratio = result.ratio if result and listed.status != "info" else None
        style = get_utilization_class(listed.status, ratio)
        label = listed.identity.section.rpartition("/")[2] + ("" if ratio is None else f" {format_ratio(ratio)}")
        label += "?" if listed.status == "unchecked" else ""
        link = f' href="#{listed.anchor}"' if listed.is_shown else ""
        self._elements.append(f"<a{link}><title>{escape(escape_control_characters(listed.member.name))}</title>")
        (x, y), (end_x, end_y) = self._to_pixels(points[0]), self._to_pixels(points[-1])
        if kind == "joint":
            self.add_circle(f"joint {style}", (x, y), _COLUMN_SIZE / 2)
        elif len(points) == 1:
            self.add_rectangle(
                f"post {style}", (x - _COLUMN_SIZE, y - _COLUMN_SIZE), (x + _COLUMN_SIZE, y + _COLUMN_SIZE)
            )
            self.add_text((x + _COLUMN_SIZE + 3, y + _COLUMN_SIZE + 10), label, style="halo strong")
        else:
            self.add_lines(f"{'wall' if kind == 'wall' else 'span'} {style}", ((x, y), (end_x, end_y)))
            # A wall's label goes on the other side from that of the girder below it.
            gap = 3 * _LABEL_GAP if kind == "wall" else -_LABEL_GAP - 3
            is_vertical = abs(end_y - y) > abs(end_x - x)
            position = (x + end_x) / 2 + gap * is_vertical, (y + end_y) / 2 + gap * (not is_vertical)
            self.add_text(position, label, "middle", "halo", is_vertical=is_vertical)
        self._elements.append("</a>")


def iter_key_plans(overview: Overview) -> Iterator[Figure]:
    """Yield a plan for each storey of each model. All plans of a model have the same extent."""
    models: dict[str, dict[str, list[tuple[ListedMember, Placement]]]] = {}
    for storey, members in overview.storeys.items():
        for listed in members:
            if (placement := listed.member._provenance.placement) and placement.points:
                models.setdefault(listed.identity.frame[0], {}).setdefault(storey, []).append((listed, placement))
    for file, storeys in models.items():
        points = [point for members in storeys.values() for _, placement in members for point in placement.points]
        for storey, placed_members in storeys.items():
            canvas = _PlanCanvas(points)
            for line in placed_members[0][1].grid_lines:
                canvas.draw_grid_line(line)
            for listed, placement in _select_governing_members(placed_members):
                canvas.draw_member(listed, placement.points)
            name = ", ".join(filter(None, (storey, file if len(models) > 1 else "")))
            yield canvas.to_figure(Message("{storey} key plan", storey=name))


def _select_governing_members(
    members: Sequence[tuple[ListedMember, Placement]],
) -> list[tuple[ListedMember, Placement]]:
    """Return the most severe of the members of each type at each position, in drawing order."""
    governing = {
        (listed.member.type, frozenset(placement.points)): (listed, placement)
        for listed, placement in sorted(members, key=lambda pair: pair[0].display_priority)
    }
    order = {kind: index for index, kind in enumerate(_DRAWING_ORDER)}
    return sorted(governing.values(), key=lambda pair: order.get(pair[0].member.type, 0))
