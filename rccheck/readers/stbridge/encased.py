"""The encased steel of an SRC column or girder. Only a single H shape is supported."""

import re
from typing import Any, NamedTuple

from rccheck.core.messages import Message
from rccheck.core.normalization import normalize_name
from rccheck.readers.stbridge.assumptions import GRADE_PREFIX
from rccheck.readers.stbridge.bars import format_millimetres
from rccheck.readers.stbridge.building import Building, UnsupportedMemberError
from rccheck.readers.stbridge.member_builder import MemberBuilder
from rccheck.readers.stbridge.outlines import ConcreteOutline
from rccheck.readers.stbridge.xml_tree import AttributeScope, XmlAttributeRef, XmlElement, make_xml_error

_COLUMN_H_TAGS = ("StbSecColumn_SRC_SameShapeH", "StbSecSteelColumn_SRC_ShapeH")
_GIRDER_H_TAGS = ("StbSecSteelBeam_SRC_Straight", "StbSecSteelBeamStraight")
"""The XML tags of a girder's uniform steel shape, in ST-Bridge 2.0 and 2.1 respectively."""
_WEB_DIRECTIONS = {"H": "X", "I": "Y"}
_GRADE = re.compile(r"(ss|sn|sma?)[\s-]*([0-9]{3})[a-z]{0,2}")
_STRENGTHS = {
    **dict.fromkeys(("ss400", "sn400", "sm400", "sma400"), (235, 215)),
    **dict.fromkeys(("sn490", "sm490", "sma490"), (325, 295)),
    "ss490": (275, 255),
    "sm520": (355, 325),
}
"""The Japanese design strength F in MPa by steel grade, for plates up to 40 mm and over 40 mm thick.

The values were recalled and have not been verified against a source.
"""
_MAX_THIN_PLATE, _MAX_PLATE_THICKNESS = 40, 100


class EncasedShape(NamedTuple):
    element: XmlElement
    """The element of the section that names the shape and gives its grades."""
    dimensions: tuple[float, ...]
    """The depth, width, web thickness and flange thickness."""
    web_direction: str
    """The column direction, X or Y, that is parallel to the web; empty for a girder."""
    is_eccentric: bool = False


def read_steel_shape(
    building: Building, section: XmlElement, outline: ConcreteOutline, *, is_vertical: bool
) -> EncasedShape:
    """Return the steel shape of ``section``; raise UnsupportedMemberError unless it is one uniform H."""
    figures = section.find_children("StbSecSteelFigureColumn_SRC", "StbSecSteelFigureBeam_SRC")
    if not (figures and figures[0].children):
        raise UnsupportedMemberError("the model gives the SRC section no steel shape in version 2 format")
    if outline.is_circular:
        raise UnsupportedMemberError("the SRC section is circular")
    figure = figures[0]
    element = _find_column_shape(figure) if is_vertical else _find_girder_shape(figure)
    definition = building.get_steel_shape(XmlAttributeRef(element, "shape"))
    if not definition.has_tag("StbSecRoll-H", "StbSecBuild-H"):
        raise UnsupportedMemberError("the encased steel is not a single H shape")
    dimensions = tuple(AttributeScope([definition]).get_length(name) for name in ("A", "B", "t1", "t2"))
    if not all(dimensions):
        raise make_xml_error(XmlAttributeRef(definition), "an H shape needs A, B, t1 and t2")
    if not is_vertical:
        offset_names = ("offset", "level", "horizontal_offset", "vertical_offset")
        is_eccentric = any(source.get_number(name) for source in (element, figure) for name in offset_names)
        return EncasedShape(element, dimensions, "", is_eccentric)
    if element.get_keyword("direction_type") not in _WEB_DIRECTIONS:
        raise make_xml_error(XmlAttributeRef(element, "direction_type"), "expected direction_type to be H or I")
    return EncasedShape(element, dimensions, _WEB_DIRECTIONS[element.get_keyword("direction_type")])


def _find_column_shape(figure: XmlElement) -> XmlElement:
    if figure.get_keyword("base_type").startswith("UNEMBEDDED"):
        raise UnsupportedMemberError("the steel column base is not embedded")
    uniform, *others = figure.children
    if others or not uniform.has_tag("StbSecSteelColumn_SRC_Same"):
        raise UnsupportedMemberError("the steel shape varies along the member")
    if len(uniform.children) != 1 or not (element := uniform.children[0]).has_tag(*_COLUMN_H_TAGS):
        raise UnsupportedMemberError("the encased steel is not a single H shape")
    if element.get_number("offset_X") or element.get_number("offset_Y"):
        raise UnsupportedMemberError("the steel shape is offset from the section centre")
    return element


def _find_girder_shape(figure: XmlElement) -> XmlElement:
    segments = [
        child.children if child.has_tag("StbSecSteelBeam_SRC_Shape") else [child]
        for child in figure.children
        if not child.has_tag("StbSecSteelBeamWidening")
    ]
    is_straight = all(len(segment) == 1 and segment[0].has_tag(*_GIRDER_H_TAGS) for segment in segments)
    if not is_straight or len({frozenset(segment[0].attributes.items()) for segment in segments}) != 1:
        raise UnsupportedMemberError("the steel shape varies along the member")
    return segments[0][0]


def set_steel_shape(builder: MemberBuilder, shape: EncasedShape, direction: str) -> None:
    """Set ``steel_shape`` in ``builder`` for the part that is bent along ``direction``."""
    *_, web, flange = shape.dimensions
    main_grade = XmlAttributeRef(shape.element, "strength_main")
    if not main_grade.text:
        raise make_xml_error(main_grade, "the steel shape has no strength_main")
    data: dict[str, Any] = {"shape": f"H-{'x'.join(map(format_millimetres, shape.dimensions))}"}
    builder.origins["steel_shape",] = XmlAttributeRef(shape.element, "shape")
    data["fy"] = _get_plate_strength(builder, main_grade, flange, "fy")
    web_grade = AttributeScope([shape.element]).find_attribute("strength_web") or main_grade
    web_fy = _get_plate_strength(builder, web_grade, web, "web_fy")
    if web_fy != data["fy"]:
        data["web_fy"] = web_fy
    if direction != shape.web_direction:
        data["web_along"] = "b"
    if shape.is_eccentric:
        builder.gap_reasons.append(
            Message("the steel shape is eccentric, but is taken as concentric: check it elsewhere, and use waive")
        )
    builder.data["steel_shape"] = data


def _get_plate_strength(builder: MemberBuilder, grade: XmlAttributeRef, thickness: float, key: str) -> str:
    match = _GRADE.fullmatch(normalize_name(grade.text))
    strengths = _STRENGTHS.get(match[1] + match[2]) if match and thickness <= _MAX_PLATE_THICKNESS else None
    if strengths is None or builder.assumptions.get_value_and_mark_used(GRADE_PREFIX + grade.text):
        return builder.resolve_assumed_value(GRADE_PREFIX + grade.text, grade.element, ("steel_shape", key))
    return str(strengths[thickness > _MAX_THIN_PLATE])
