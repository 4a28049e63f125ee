"""The thickness of a wall section and its reinforcement in each direction."""

import re

from rccheck.core.messages import Message
from rccheck.core.normalization import normalize_unicode
from rccheck.readers.stbridge.bars import format_millimetres, get_bar_area
from rccheck.readers.stbridge.building import UnsupportedMemberError
from rccheck.readers.stbridge.member_builder import MemberBuilder
from rccheck.readers.stbridge.xml_tree import AttributeScope, XmlAttributeRef, XmlElement, make_xml_error

_SINGLE_LAYER_TAGS = ("StbSecSingle", "StbSecZigzag", "StbSecBarWall_RC_Single", "StbSecBarWall_RC_Zigzag")
_DOUBLE_LAYER_TAGS = ("StbSecDouble_Net", "StbSecBarWall_RC_DoubleNet")
_PER_FACE_TAGS = ("StbSecInside_And_Outside", "StbSecBarWall_RC_InsideAndOutside")
_SIZE = re.compile(r"[A-Za-zφΦ#]+[0-9.]+")


def read_wall_thickness(section: XmlElement) -> float:
    if any(section.iter_descendants("StbSecWall_RC_Taper")):
        raise UnsupportedMemberError(Message("the section is haunched or tapered"))
    scope = AttributeScope([*section.iter_descendants("StbSecWall_RC_Straight"), section])
    if not (thickness := scope.get_length("t", "depth")):
        raise make_xml_error(XmlAttributeRef(section), "the wall's section has no thickness")
    return thickness


def read_panel_bars(builder: MemberBuilder, section: XmlElement, direction: str) -> dict[str, str]:
    """Return the bars and steel of a wall panel in ``direction``, vertical or horizontal.

    Bars at the edges and around openings are not counted.
    """
    elements = [
        element
        for element in section.iter_descendants(*_SINGLE_LAYER_TAGS, *_DOUBLE_LAYER_TAGS, *_PER_FACE_TAGS)
        if element.get_keyword("pos").startswith(direction.upper())
    ]
    meshes = [mesh for element in elements for mesh in element.children or [element]]
    scopes = [AttributeScope([mesh]) for mesh in meshes]
    if not (scopes and all(scope.find_attribute("D") and scope.get_length("pitch") for scope in scopes)):
        raise UnsupportedMemberError(Message("the model does not give the wall's bars in both directions"))
    if all(element.has_tag(*_PER_FACE_TAGS) for element in elements):
        layer_count = min(len({element.get_keyword("pos") for element in elements}), 2)
    elif elements[1:]:
        raise make_xml_error(XmlAttributeRef(elements[-1], "pos"), f"expected the {direction} bars once")
    else:
        layer_count = 2 if elements[0].has_tag(*_DOUBLE_LAYER_TAGS) else 1
    marks = {_read_size_and_pitch(builder, mesh): mesh for mesh in meshes}
    size, pitch = min(marks, key=lambda mark: get_bar_area(mark[0]) / mark[1])
    if len(marks) > 1:
        builder.remarks.append(
            Message("the wall's bars differ by face or by position: the lightest are used throughout")
        )
    path = ("panel", direction)
    builder.origins[path] = XmlAttributeRef(marks[size, pitch])
    grades = [
        (bar_size, AttributeScope([mesh]).find_attribute("strength"))
        for mesh in meshes
        for bar_size in _split_bar_sizes(mesh)
    ]
    return {
        "bars": f"{layer_count}-{size}@{format_millimetres(pitch)}" + " mm" * size.startswith("#"),
        "steel": builder.read_steel_grade(grades, meshes[0], *path),
    }


def _split_bar_sizes(mesh: XmlElement) -> list[str]:
    """Return the bar sizes of ``mesh``: two for alternating bars such as D10D13."""
    return _SIZE.findall(normalize_unicode(mesh.get_attribute("D"))) or [mesh.get_attribute("D")]


def _read_size_and_pitch(builder: MemberBuilder, mesh: XmlElement) -> tuple[str, float]:
    sizes = [builder.normalize_bar_size(size) for size in _split_bar_sizes(mesh)]
    smallest = min(sizes, key=get_bar_area)
    if len(set(sizes)) > 1:
        message = Message(
            "the alternating bars {bars} are all taken as {size}", bars=mesh.get_attribute("D"), size=smallest
        )
        builder.remarks.append(message)
    return smallest, AttributeScope([mesh]).get_length("pitch")
