"""Lookup of a model's nodes, storeys, sections and members by ID."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from rccheck.core.diagnostics import InputError
from rccheck.core.messages import Message, to_message
from rccheck.core.normalization import normalize_name
from rccheck.readers.stbridge.xml_tree import AttributeScope, XmlAttributeRef, XmlElement, make_xml_error

MEMBER_TAGS = {"column": "StbColumn", "post": "StbPost", "girder": "StbGirder", "beam": "StbBeam"}
"""The XML tag of each member kind that can be checked."""

_VERTICAL_KINDS = ("column", "post")
_NON_MEMBER_TAGS = (
    "StbOpen",
    "StbOpenArrangement",
    "StbPenetrationArrangement",
    "StbJointArrangement",
    "StbPanelZoneArrangement",
    "StbConnectionArrangement",
)
_LEVEL_TOLERANCE = 1.0


class UnsupportedMemberError(Exception):
    """A member is valid but cannot be checked. The argument is the reason."""

    @property
    def reason(self) -> Message:
        return to_message(self.args[0])


class NoCheckRequiredError(UnsupportedMemberError):
    """A joint carries no joint shear, so skipping it leaves nothing unchecked."""


ConcreteSource = tuple[XmlElement, XmlElement, str]
"""The sources of a concrete strength: a member, its section, and the ID of the node that selects its storey."""


class ModelPoint(NamedTuple):
    plan: complex
    """The plan coordinates as X + iY."""
    z: float

    def calculate_distance(self, other: ModelPoint) -> float:
        return math.hypot(abs(self.plan - other.plan), self.z - other.z)


@dataclass(frozen=True, slots=True, eq=False)
class FrameElement:
    """A column, post, girder or beam of any material. End 0 is the bottom or start, and end 1 is the top or end."""

    element: XmlElement
    kind: str
    section: XmlElement | None
    nodes: tuple[ModelPoint, ModelPoint]
    ends: tuple[ModelPoint, ModelPoint]
    """The end points after offsets: the centre of a column, or the middle of a girder's top face."""

    @property
    def is_vertical(self) -> bool:
        return self.kind in _VERTICAL_KINDS

    @property
    def is_rc(self) -> bool:
        return self.element.get_keyword("kind_structure") in ("RC", "")

    @property
    def concrete_source(self) -> ConcreteSource:
        node = self.element.get_attribute("id_node_top" if self.is_vertical else "id_node_start")
        return self.element, self.section or self.element, node

    @property
    def is_cantilever(self) -> bool:
        return self.section is not None and self.section.get_bool("isCanti")

    @property
    def is_foundation(self) -> bool:
        return any(element.get_bool("isFoundation") for element in (self.element, self.section) if element)

    @property
    def rotation(self) -> float:
        """The rotation about the member axis, from 0 to 360°; for a column, anticlockwise seen from above."""
        return round(self.element.get_number("rotate"), 2) % 360


def get_end_names(kind: str | None) -> tuple[str, str]:
    return ("bottom", "top") if kind in _VERTICAL_KINDS else ("start", "end")


def get_member_kind(member: XmlElement) -> str | None:
    return next((kind for kind, name in MEMBER_TAGS.items() if member.has_tag(name)), None)


def is_dummy(member: XmlElement) -> bool:
    """Return whether ``member`` is a dummy (UNDEFINED) member, which has no section."""
    return member.get_keyword("kind_structure") == "UNDEFINED"


def get_node_ids(element: XmlElement) -> list[str]:
    """Return the node IDs listed in ``element``: wall corners, storey nodes or intermediate girder nodes."""
    ids = [node.get_attribute("id") for node in element.iter_descendants("StbNodeId")]
    return ids + [id_ for order in element.iter_descendants("StbNodeIdOrder") for id_ in order.text.split()]


def _index_by_id(elements: list[XmlElement]) -> dict[tuple[str, str], list[XmlElement]]:
    index: dict[tuple[str, str], list[XmlElement]] = {}
    for element in elements:
        index.setdefault((element.name.rpartition(":")[2].lower(), element.get_attribute("id")), []).append(element)
    return index


class Building:
    def __init__(self, root: XmlElement) -> None:
        def get_group_children(name: str) -> list[XmlElement]:
            return [
                child
                for model in root.find_children("StbModel")
                for group in model.find_children(name)
                for child in group.children
            ]

        empty_common = XmlElement("StbCommon", {}, root.line, root.column, root.document)
        self.common = next(iter(root.find_children("StbCommon")), empty_common)
        self.version = root.get_attribute("version")
        self.calculation_data = root.find_children("StbCalData")
        self.nodes = get_group_children("StbNodes")
        self.storeys = get_group_children("StbStories")
        self.axes = get_group_children("StbAxes")
        self.members = [
            member
            for group in get_group_children("StbMembers")
            for member in group.children
            if not member.has_tag(*_NON_MEMBER_TAGS)
        ]
        self.openings = [
            opening
            for group in get_group_children("StbMembers")
            for opening in group.find_children("StbOpen", "StbOpenArrangement")
        ]
        self._elements_by_id = _index_by_id(self.nodes + get_group_children("StbSections"))
        self._steel_shapes = [
            shape
            for container in get_group_children("StbSections")
            if container.has_tag("StbSecSteel")
            for shape in container.children
        ]
        self._storey_by_node = {id_: storey for storey in self.storeys for id_ in get_node_ids(storey)}
        self._grades_by_size = {
            normalize_name(entry.get_attribute("D")): ref
            for container in self.common.find_children("StbReinforcementStrengthList")
            for entry in container.children
            if (ref := AttributeScope([entry]).find_attribute("strength", "SD"))
        }

    def find_elements(self, name: str, id_: str) -> list[XmlElement]:
        return self._elements_by_id.get((name.lower(), id_), [])

    def get_element(self, name: str, id_: str, ref: XmlAttributeRef) -> XmlElement:
        matches = self.find_elements(name, id_)
        if len(matches) != 1:
            raise make_xml_error(ref, f"the model has {len(matches) or 'no'} {name} with the id '{id_}'")
        return matches[0]

    def get_node(self, id_: str, ref: XmlAttributeRef) -> ModelPoint:
        """Return the coordinates of node ``id_``. An unknown ID is reported at ``ref``."""
        node = self.get_element("StbNode", id_, ref)
        if missing_axis := next((axis for axis in "XYZ" if not node.get_attribute(axis)), None):
            raise make_xml_error(XmlAttributeRef(node), f"the node has no {missing_axis}")
        x, y, z = (round(node.get_number(axis), 1) for axis in "XYZ")
        return ModelPoint(complex(x, y), z)

    def get_section(self, member: XmlElement) -> XmlElement:
        family = "Column" if get_member_kind(member) in _VERTICAL_KINDS else "Beam"
        ref = XmlAttributeRef(member, "id_section")
        return self.get_element(f"StbSec{family}_{member.get_keyword('kind_structure') or 'RC'}", ref.text, ref)

    def get_steel_shape(self, ref: XmlAttributeRef) -> XmlElement:
        """Return the steel shape whose name is the value of the attribute ``ref``."""
        matches = [shape for shape in self._steel_shapes if shape.get_attribute("name") == ref.text]
        if len(matches) != 1:
            raise make_xml_error(ref, f"the model has {len(matches) or 'no'} steel shapes named '{ref.text[:40]}'")
        return matches[0]

    def build_frame_element(self, member: XmlElement, kind: str) -> FrameElement:
        refs = [XmlAttributeRef(member, f"id_node_{end}") for end in get_end_names(kind)]
        first, last = (self.get_node(ref.text, ref) for ref in refs)
        if first == last:
            raise make_xml_error(refs[1], "the two end nodes of the member coincide")
        try:
            section = self.get_section(member)
        except InputError:
            section = None
        offsets = _read_offsets(member, kind, last.plan - first.plan)
        start, end = (
            ModelPoint(node.plan + offset.plan, node.z + offset.z)
            for node, offset in zip((first, last), offsets, strict=True)
        )
        return FrameElement(member, kind, section, (first, last), (start, end))

    def find_storeys(self, id_: str, ref: XmlAttributeRef) -> list[XmlElement]:
        """Return the storey that lists node ``id_``, or else the nearest storeys below and above the node.

        A storey at the node's elevation is both below and above it. An unknown ``id_`` is reported at ``ref``.
        """
        if id_ in self._storey_by_node:
            return [self._storey_by_node[id_]]
        z = self.get_node(id_, ref).z
        ordered = sorted(self.storeys, key=lambda storey: storey.get_number("height"))
        below = [storey for storey in ordered if storey.get_number("height") <= z + _LEVEL_TOLERANCE]
        above = [storey for storey in ordered if storey.get_number("height") >= z - _LEVEL_TOLERANCE]
        return below[-1:] + above[:1]

    def get_default_grade(self, size: str) -> XmlAttributeRef | None:
        return self._grades_by_size.get(normalize_name(size))

    def get_default_conditions(self, member: FrameElement) -> AttributeScope:
        """Return the elements that give the model's default covers and bar positions for ``member``."""
        family = "Column" if member.is_vertical else "Beam"
        foundation = "Foundation" if member.element.get_bool("isFoundation") else ""
        name = family if member.is_vertical else foundation + member.kind
        material = member.element.get_keyword("kind_structure") or "RC"
        elements = [
            element
            for container in self.common.find_children("StbApplyConditionsList", "StbApplyConditionList")
            for element in container.iter_descendants(
                f"Stb{family}_{material}_RebarPositionApply", f"StbApply_{material}_{name}"
            )
        ]
        return AttributeScope(
            element
            for element in elements
            if element.get_bool("set_default") or not element.get_attribute("set_default")
        )

    def get_storey_name(self, member: XmlElement) -> str:
        """Return the storey name of ``member``, or an empty string. A column is in the storey of its base."""
        refs = [
            XmlAttributeRef(member, f"id_node_{get_end_names(get_member_kind(member))[0]}"),
            XmlAttributeRef(member, "id_node"),
        ]
        ids = [*filter(None, (ref.text for ref in refs)), *get_node_ids(member), ""]
        try:
            return next((storey.get_attribute("name") for storey in self.find_storeys(ids[0], refs[0])), "")
        except InputError:
            return ""

    def get_mark(self, member: XmlElement) -> str:
        """Return the name of the section of ``member``, or its own name if that contains the former."""
        kind, mark = get_member_kind(member), member.get_attribute("name")
        try:
            section_name = self.get_section(member).get_attribute("name") if kind else ""
            mark = mark if section_name in mark else section_name
        except InputError:
            pass
        return mark or member.name

    def format_member_name(self, member: XmlElement) -> str:
        """Return the name of ``member`` in the form ``storey/mark/id``."""
        name = "/".join(filter(None, (self.get_storey_name(member), self.get_mark(member), member.get_attribute("id"))))
        return "".join(filter(str.isprintable, " ".join(name.split())))


def _read_offsets(member: XmlElement, kind: str, heading: complex) -> list[ModelPoint]:
    """Return the offset of each end of ``member``. Version 1 may give a single offset for both ends."""
    end_offsets = [[member.get_number(f"offset_{end}_{axis}") for axis in "XYZ"] for end in get_end_names(kind)]
    if any(map(any, end_offsets)):
        return [ModelPoint(complex(x, y), z) for x, y, z in end_offsets]
    if kind in _VERTICAL_KINDS:
        return [ModelPoint(complex(member.get_number("offset_X"), member.get_number("offset_Y")), 0.0)] * 2
    left = 1j * heading / abs(heading) if heading else 0j
    return [ModelPoint(member.get_number("offset") * left, member.get_number("level"))] * 2
