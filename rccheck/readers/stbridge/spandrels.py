"""Shortening of a column's clear height by the standing and hanging walls beside it."""

from collections import defaultdict
from contextlib import suppress

from rccheck.core.diagnostics import InputError
from rccheck.core.messages import Message
from rccheck.core.units import LENGTH
from rccheck.readers.stbridge.building import Building, FrameElement
from rccheck.readers.stbridge.spans import IN_PLANE_COSINE, Span, calculate_dot_product, calculate_local_axis
from rccheck.readers.stbridge.wall_geometry import TOLERANCE, find_nonstructural_reason, get_wall_nodes


class SpandrelIndex:
    """An index by plan position of the vertical edges of the RC walls that have no slit."""

    def __init__(self, building: Building) -> None:
        self._edges: dict[complex, list[tuple[complex, float, float]]] = defaultdict(list)
        """The wall's direction, and the elevations of the edge's bottom and top."""
        for wall in building.members:
            if wall.has_tag("StbWall") and not find_nonstructural_reason(building, wall):
                with suppress(InputError):  # The wall itself is reported.
                    nodes = get_wall_nodes(building, wall)
                    for position in {node.plan for node in nodes}:
                        levels = [node.z for node in nodes if abs(node.plan - position) <= TOLERANCE]
                        if extent := max((node.plan - position for node in nodes), key=abs):
                            self._edges[position].append((extent / abs(extent), min(levels), max(levels)))

    def shorten_span(self, span: Span, column: FrameElement, direction: str) -> Span:
        """Return ``span`` with the longest part of its height that the walls in ``direction`` leave free.

        A wall of the full height is not a spandrel, and is ignored.
        """
        axis, base = calculate_local_axis(column, direction), min(span.ends, key=lambda end: end.node.z)
        bottom = base.point.z + span.setbacks[span.ends.index(base)]
        top = bottom + span.length
        covered = sorted(
            (low, high)
            for position, edges in self._edges.items()
            if abs(position - base.node.plan) <= TOLERANCE
            for heading, low, high in edges
            if abs(calculate_dot_product(heading, axis)) >= IN_PLANE_COSINE
            and min(high, top) - max(low, bottom) > TOLERANCE
            and (low > bottom + TOLERANCE or high < top - TOLERANCE)
        )
        length, level = 0.0, bottom
        for low, high in (*covered, (top, top)):
            length, level = max(length, low - level), max(level, high)
        if not covered or length <= TOLERANCE:
            return span
        remark = Message(
            "spandrel walls shorten the clear height from {height} to {length}",
            height=LENGTH.format_quantity(span.length),
            length=LENGTH.format_quantity(length),
        )
        return span._replace(length=length, remarks=[*span.remarks, remark])
