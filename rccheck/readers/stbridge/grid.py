"""A model's grid lines, and the position of each member among them."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations
from statistics import median

from rccheck.core.diagnostics import InputError
from rccheck.core.messages import Message
from rccheck.model.placement import GridLine, Placement
from rccheck.readers.stbridge.building import Building, get_end_names, get_member_kind, get_node_ids
from rccheck.readers.stbridge.xml_tree import XmlAttributeRef, XmlElement

_TOLERANCE = 1.0
"""The distance in mm within which a node that no axis lists is on a grid line."""
_AXIS_TAGS = ("StbX_Axis", "StbY_Axis", "StbParallelAxis", "StbRadialAxis", "StbArcAxis")
_NO_LINE = "?"


class Grid:
    """The axes of a model. They affect no result, so one that cannot be read is left out."""

    def __init__(self, building: Building) -> None:
        self._building = building
        self._names_by_node: dict[str, list[str]] = defaultdict(list)
        self._elevations: dict[str, float] = {}
        lines = []
        for group, axis in _iter_axes(building):
            name, node_ids = axis.get_attribute("name"), get_node_ids(axis)
            for node_id in node_ids:
                self._names_by_node[node_id].append(name)
            with suppress(InputError):
                if line := _build_line(name, group, axis):
                    lines.append(self._fit_to_nodes(line, node_ids, axis))
        self._lines = tuple(lines)
        for storey in building.storeys:
            with suppress(InputError):
                self._elevations[storey.get_attribute("name")] = storey.get_number("height")

    def _get_point(self, node_id: str, element: XmlElement) -> complex:
        return self._building.get_node(node_id, XmlAttributeRef(element)).plan

    def _fit_to_nodes(self, line: GridLine, node_ids: list[str], axis: XmlElement) -> GridLine:
        """Return ``line``, or its mirror image if that is nearer to its nodes: exporters differ in the sign."""
        if not node_ids:
            return line
        points = [self._get_point(node_id, axis) for node_id in node_ids]
        mirrored = line._replace(origin=line.origin - 2j * line.direction * axis.get_number("distance"))
        return min(line, mirrored, key=lambda other: median(abs(other.calculate_offset(point)) for point in points))

    def _find_line_names(self, node_id: str, point: complex) -> list[str]:
        nearby = (line.name for line in self._lines if abs(line.calculate_offset(point)) <= _TOLERANCE)
        return sorted({*self._names_by_node.get(node_id, ()), *nearby})

    def locate_member(self, member: XmlElement) -> Placement:
        building, kind = self._building, get_member_kind(member)
        storey = building.get_storey_name(member)
        placement = Placement("/".join(filter(None, (storey, building.get_mark(member)))))
        node_ids = [member.get_attribute(f"id_node_{end}") for end in get_end_names(kind)] if kind else None
        try:
            nodes = [(node_id, self._get_point(node_id, member)) for node_id in node_ids or get_node_ids(member)]
        except InputError:
            return placement
        if kind in ("column", "post"):
            nodes = nodes[:1]
        elif nodes[2:]:
            nodes = list(max(combinations(nodes, 2), key=lambda pair: abs(pair[0][1] - pair[1][1])))
        return placement._replace(
            points=tuple(point for _, point in nodes),
            elevation=self._elevations.get(storey, 0.0),
            grid_label=_format_grid_label([self._find_line_names(*node) for node in nodes]),
            grid_lines=self._lines,
        )


def _iter_axes(building: Building) -> Iterator[tuple[XmlElement, XmlElement]]:
    """Yield each named axis after its group. An axis of version 1 has no group, and stands for it."""
    for group in building.axes:
        for axis in (group, *group.children):
            if axis.has_tag(*_AXIS_TAGS) and axis.get_attribute("name"):
                yield group, axis


def _build_line(name: str, group: XmlElement, axis: XmlElement) -> GridLine | None:
    """Return the line of ``axis``, or None for an arc."""
    if axis.has_tag("StbArcAxis"):
        return None
    if axis.has_tag("StbX_Axis", "StbY_Axis"):
        direction = -1j if axis.has_tag("StbX_Axis") else 1 + 0j
    else:
        angle = (axis if axis.has_tag("StbRadialAxis") else group).get_number("angle")
        direction = cmath.rect(1.0, math.radians(angle))
    origin = complex(group.get_number("X"), group.get_number("Y"))
    return GridLine(name, origin + 1j * direction * axis.get_number("distance"), direction)


def _format_grid_label(names_by_end: list[list[str]]) -> str:
    """Format the grid lines of a column's position, or of both ends of a girder or wall."""
    common_names = [name for name in names_by_end[0] if name in names_by_end[-1]] if names_by_end else []
    others = ["-".join(name for name in names if name not in common_names) for names in names_by_end]
    line = "-".join(common_names)
    if not any(others):
        return line
    start, end = (names or _NO_LINE for names in others)
    if line:
        return Message("{line}, {start} to {end}", line=line, start=start, end=end)
    return Message("{start} to {end}", start=start, end=end)
