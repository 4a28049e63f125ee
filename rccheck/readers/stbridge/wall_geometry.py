"""Geometry and location of the walls of a model."""

import math
from collections import defaultdict
from contextlib import suppress
from typing import NamedTuple

from rccheck.core.diagnostics import InputError
from rccheck.core.messages import Message
from rccheck.readers.stbridge.building import Building, ModelPoint, UnsupportedMemberError, get_node_ids
from rccheck.readers.stbridge.spans import calculate_dot_product
from rccheck.readers.stbridge.xml_tree import AttributeScope, XmlAttributeRef, XmlElement, make_xml_error

TOLERANCE = 20.0
"""The distance in mm within which two points of a wall coincide."""
COLLINEAR_COSINE = math.cos(math.radians(15))
_SLIT_ATTRIBUTES = tuple(f"slit_{edge}" for edge in ("upper", "bottom", "right", "left"))


class WallPlane(NamedTuple):
    """A vertical rectangle. The left end is the one nearer to the wall's first node."""

    bottom_nodes: tuple[ModelPoint, ModelPoint]
    top_nodes: tuple[ModelPoint, ModelPoint]
    axis: complex
    outline: list[complex]
    """The wall's points after offsets, in model order, in the coordinates of ``to_local``."""

    def to_local(self, point: ModelPoint) -> complex:
        """Convert ``point`` to in-plane coordinates: distance from the left end + i × elevation."""
        return complex(calculate_dot_product(point.plan - self.bottom_nodes[0].plan, self.axis), point.z)


def get_wall_nodes(building: Building, wall: XmlElement) -> list[ModelPoint]:
    return [building.get_node(id_, XmlAttributeRef(wall)) for id_ in get_node_ids(wall)]


def has_slit(building: Building, wall: XmlElement) -> bool:
    """Return whether a slit separates ``wall`` from its frame.

    From version 2, a slit is given by its distance from the frame, which may be zero. Zero on all four edges means no
    slit, because such a wall would have no support.
    """
    slit_attributes = [name for name in _SLIT_ATTRIBUTES if wall.get_keyword(name) not in ("", "FALSE")]
    if AttributeScope([wall]).find_attribute(*slit_attributes):
        return True
    return not building.version.startswith("1") and 0 < len(slit_attributes) < len(_SLIT_ATTRIBUTES)


def find_nonstructural_reason(building: Building, wall: XmlElement) -> Message | None:
    if wall.get_keyword("kind_structure") not in ("RC", ""):
        return Message("kind_structure is {kind}", kind=wall.get_keyword("kind_structure"))
    return Message("a slit separates the wall from its frame") if has_slit(building, wall) else None


def build_wall_plane(building: Building, wall: XmlElement) -> WallPlane:
    """Return the plane of ``wall``, which must be a vertical rectangle. Extra nodes on an edge are allowed."""
    nodes = get_wall_nodes(building, wall)
    if len(nodes) < 3:
        raise make_xml_error(XmlAttributeRef(wall), "a wall needs three nodes or more")
    shape_error = UnsupportedMemberError(Message("the wall is not a vertical rectangle"))
    extent = max((node.plan - nodes[0].plan for node in nodes), key=abs)
    if abs(extent) <= TOLERANCE:
        raise shape_error
    local_points = [(node.plan - nodes[0].plan) / (extent / abs(extent)) for node in nodes]
    projected = [complex(point.real, node.z) for point, node in zip(local_points, nodes, strict=True)]
    low, high = calculate_bounding_box(projected)
    corners = []
    for corner in (low, complex(high.real, low.imag), complex(low.real, high.imag), high):
        distance, index = min((abs(point - corner), index) for index, point in enumerate(projected))
        if distance > TOLERANCE:
            raise shape_error
        corners.append(nodes[index])
    size = high - low
    area = (
        abs(
            sum(
                calculate_dot_product(1j * a, b) for a, b in zip(projected, [*projected[1:], projected[0]], strict=True)
            )
        )
        / 2
    )
    if (
        any(abs(point.imag) > TOLERANCE for point in local_points)
        or size.imag <= TOLERANCE
        or size.real * size.imag - area > TOLERANCE * (size.real + size.imag)
    ):
        raise shape_error
    plane = WallPlane((corners[0], corners[1]), (corners[2], corners[3]), extent / abs(extent), [])
    offsets = {offset.get_attribute("id_node"): offset for offset in wall.iter_descendants("StbWallOffset")}
    for id_, node in zip(get_node_ids(wall), nodes, strict=True):
        x, y, z = (offsets[id_].get_number(f"offset_{axis}") if id_ in offsets else 0.0 for axis in "XYZ")
        plane.outline.append(plane.to_local(ModelPoint(node.plan + complex(x, y), node.z + z)))
    return plane


def calculate_bounding_box(points: list[complex]) -> tuple[complex, complex]:
    """Return the lower left and upper right corners of the bounding box of ``points``."""
    x_values, y_values = [point.real for point in points], [point.imag for point in points]
    return complex(min(x_values), min(y_values)), complex(max(x_values), max(y_values))


class WallIndex:
    """An index by node of the RC walls without slits, of any shape."""

    def __init__(self, building: Building) -> None:
        self._walls_by_node: dict[ModelPoint, list[tuple[XmlElement, complex]]] = defaultdict(list)
        for wall in building.members:
            if wall.has_tag("StbWall") and not find_nonstructural_reason(building, wall):
                # The error is reported when the wall itself is read.
                with suppress(InputError):
                    nodes = get_wall_nodes(building, wall)
                    for node in nodes:
                        if extent := max((other_node.plan - node.plan for other_node in nodes), key=abs):
                            self._walls_by_node[node].append((wall, extent / abs(extent)))

    def find_walls(self, node: ModelPoint, heading: complex, min_cosine: float = COLLINEAR_COSINE) -> set[XmlElement]:
        """Return the walls that extend from ``node`` in the direction ``heading``."""
        return {
            wall
            for wall, direction in self._walls_by_node.get(node, ())
            if calculate_dot_product(direction, heading) >= min_cosine
        }
