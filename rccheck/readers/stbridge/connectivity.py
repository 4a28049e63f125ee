"""Connectivity of members at the nodes of a model."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import filterfalse
from typing import Any, NamedTuple

from rccheck.core.diagnostics import InputError
from rccheck.readers.stbridge.building import (
    Building,
    FrameElement,
    ModelPoint,
    UnsupportedMemberError,
    get_member_kind,
    get_node_ids,
    is_dummy,
)
from rccheck.readers.stbridge.outlines import ConcreteOutline, get_section_ends, read_outlines
from rccheck.readers.stbridge.releases import EndReleases
from rccheck.readers.stbridge.xml_tree import XmlAttributeRef, XmlElement

_AXIS_TOLERANCE = 20.0
"""The maximum distance in mm from a member's axis at which a node is considered to lie on it."""
_HOST_TOLERANCE = 500.0
"""The maximum distance in mm between a node and the girder or beam that it declares as its host."""
_FOUNDATION_TAGS = ("StbFooting", "StbPile", "StbFoundationColumn")
_HOST_KINDS = {"ON_GIRDER": "girder", "ON_BEAM": "beam"}


class NodeConnection(NamedTuple):
    """The connection of a member to a node."""

    member: FrameElement
    end: int | None
    """The index of the member end at the node; None if the member passes through the node."""
    node: ModelPoint

    @property
    def point(self) -> ModelPoint:
        """The node position after the member's offsets are applied."""
        member = self.member
        if self.end is not None:
            return member.ends[self.end]
        fraction = member.nodes[0].calculate_distance(self.node) / member.nodes[0].calculate_distance(member.nodes[1])
        weighted_ends = list(zip((1 - fraction, fraction), member.ends, member.nodes, strict=True))
        return ModelPoint(
            self.node.plan + sum(weight * (end.plan - node.plan) for weight, end, node in weighted_ends),
            self.node.z + sum(weight * (end.z - node.z) for weight, end, node in weighted_ends),
        )

    @property
    def inward(self) -> ModelPoint:
        """The unit vector from the node into the member."""
        near, far = self.member.nodes[::-1] if self.end else self.member.nodes
        length = near.calculate_distance(far)
        return ModelPoint((far.plan - near.plan) / length, (far.z - near.z) / length)

    @property
    def heading(self) -> complex:
        """The unit vector in plan from the node into the member; zero for a vertical member."""
        plan = self.inward.plan
        return plan / abs(plan) if plan else 0j

    @property
    def outline(self) -> ConcreteOutline | None:
        """The concrete outline at the node (the smallest if it is ambiguous); None for a steel member."""
        try:
            outlines = read_outlines(self.member)
        except InputError, UnsupportedMemberError:
            return None
        ends = get_section_ends(self.member)
        if self.end is None or ends is None:
            return min(outlines, key=lambda outline: outline.x * outline.y)
        return outlines[-ends[self.end]]


def _to_coordinates(point: ModelPoint) -> tuple[float, float, float]:
    return point.plan.real, point.plan.imag, point.z


def _project_onto_axis(member: FrameElement, node: ModelPoint) -> ModelPoint:
    """Return the point on the straight axis of ``member`` that is nearest to ``node``."""
    first, last = member.nodes
    length = first.calculate_distance(last)
    fraction = (node.calculate_distance(first) ** 2 - node.calculate_distance(last) ** 2 + length**2) / (2 * length**2)
    fraction = min(max(fraction, 0.0), 1.0)
    return ModelPoint(first.plan + fraction * (last.plan - first.plan), first.z + fraction * (last.z - first.z))


class Connectivity:
    """The members connected at each node. Dummy members are excluded, because they provide no support."""

    def __init__(self, building: Building) -> None:
        self._building = building
        self._connections: dict[ModelPoint, list[NodeConnection]] = defaultdict(list)
        self.releases = EndReleases(building)
        self.foundation_nodes: set[ModelPoint] = set()
        """Nodes supported by a footing or a pile."""
        self.host_kinds: dict[ModelPoint, str] = {}
        """The kind of supporting member, ``girder`` or ``beam``, of each node declared as ON_GIRDER or ON_BEAM."""
        self.cantilever_tips: set[ModelPoint] = set()
        """Nodes that the model declares to be the tip of a cantilever."""
        self.grounded_nodes: set[ModelPoint] = set()
        """Nodes supported by a wall or a foundation."""
        self.intermediate_nodes: dict[FrameElement, list[ModelPoint]] = {}
        """For each member, the nodes between its ends at which other members end."""
        self.span_extensions: dict[tuple[NodeConnection, complex | None], Any] = {}
        """The cache of ``spans``, by member end and bending direction."""
        self.frame_elements = {}
        for member in filterfalse(is_dummy, building.members):
            # The error is reported when the member itself is read.
            with suppress(InputError):
                if kind := get_member_kind(member):
                    self.frame_elements[member] = building.build_frame_element(member, kind)
                elif member.has_tag("StbWall", *_FOUNDATION_TAGS):
                    ids = filter(None, [member.get_attribute("id_node"), *get_node_ids(member)])
                    supported_nodes = [building.get_node(id_, XmlAttributeRef(member)) for id_ in ids]
                    self.grounded_nodes.update(supported_nodes)
                    self.foundation_nodes.update(supported_nodes if member.has_tag(*_FOUNDATION_TAGS) else ())
        self._connect_members()
        members_by_id = {(get_member_kind(member), member.get_attribute("id")): member for member in building.members}
        for node in building.nodes:
            with suppress(InputError):
                self._apply_node_kind(node, members_by_id)

    def _apply_node_kind(self, node: XmlElement, members_by_id: dict[tuple[str | None, str], XmlElement]) -> None:
        """Record ``node`` as a cantilever tip or as lying on a host member, according to its ``kind``."""
        if node.get_keyword("kind") == "ON_CANTI":
            self.cantilever_tips.add(self._building.get_node(node.get_attribute("id"), XmlAttributeRef(node)))
        if not (kind := _HOST_KINDS.get(node.get_keyword("kind"))):
            return
        point = self._building.get_node(node.get_attribute("id"), XmlAttributeRef(node))
        member = members_by_id.get((kind, node.get_attribute("id_member")))
        if member and is_dummy(member):
            return
        self.host_kinds[point] = kind
        host = self.frame_elements.get(member) if member else None
        if host and all(connection.member is not host for connection in self._connections[point]):
            projection = _project_onto_axis(host, point)
            if projection.calculate_distance(point) <= _HOST_TOLERANCE:
                self._connections[point].append(NodeConnection(host, None, projection))
                self.intermediate_nodes[host].append(point)

    def _connect_members(self) -> None:
        for member in self.frame_elements.values():
            for end, node in enumerate(member.nodes):
                self._connections[node].append(NodeConnection(member, end, node))
        self._sorted_nodes = [sorted(self._connections, key=lambda p: _to_coordinates(p)[axis]) for axis in range(3)]
        self._sorted_coordinates = [
            [_to_coordinates(point)[axis] for point in self._sorted_nodes[axis]] for axis in range(3)
        ]
        for member in self.frame_elements.values():
            nodes = list(self._iter_nodes_on_axis(member))
            with suppress(InputError):
                nodes = list(dict.fromkeys(nodes + self.get_via_nodes(member)))
            self.intermediate_nodes[member] = nodes
            for node in nodes:
                self._connections[node].append(NodeConnection(member, None, node))

    def _iter_nodes_on_axis(self, member: FrameElement) -> Iterator[ModelPoint]:
        first, last = member.nodes
        bounds = [
            (min(pair) - _AXIS_TOLERANCE, max(pair) + _AXIS_TOLERANCE)
            for pair in zip(*map(_to_coordinates, member.nodes), strict=True)
        ]
        slices = [
            range(bisect_left(keys, low), bisect_right(keys, high))
            for keys, (low, high) in zip(self._sorted_coordinates, bounds, strict=True)
        ]
        axis = min(range(3), key=lambda axis: len(slices[axis]))
        (west, east), (south, north), _ = bounds
        for node in self._sorted_nodes[axis][slices[axis].start : slices[axis].stop]:
            if west <= node.plan.real <= east and south <= node.plan.imag <= north and node not in member.nodes:
                projection = _project_onto_axis(member, node)
                end_distance = min(projection.calculate_distance(first), projection.calculate_distance(last))
                if projection.calculate_distance(node) <= _AXIS_TOLERANCE < end_distance:
                    yield node

    def get_via_nodes(self, member: FrameElement) -> list[ModelPoint]:
        """Return the intermediate nodes that the model lists for ``member``, at which its axis may bend."""
        nodes = (self._building.get_node(id_, XmlAttributeRef(member.element)) for id_ in get_node_ids(member.element))
        return sorted((node for node in nodes if node not in member.nodes), key=member.nodes[0].calculate_distance)

    def get_connections(self, node: ModelPoint) -> list[NodeConnection]:
        return self._connections.get(node, [])

    def get_other_connections(self, member: FrameElement, node: ModelPoint) -> list[NodeConnection]:
        return [connection for connection in self._connections[node] if connection.member is not member]
