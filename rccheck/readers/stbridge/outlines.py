"""Concrete outlines of sections."""

from typing import NamedTuple

from rccheck.core.messages import Message
from rccheck.readers.stbridge.building import FrameElement, UnsupportedMemberError
from rccheck.readers.stbridge.xml_tree import AttributeScope, XmlAttributeRef, XmlElement, make_xml_error

_FIGURE_TAGS = (
    "StbSecFigure",
    *(f"StbSecFigure{family}_{material}" for family in ("Column", "Beam") for material in ("RC", "SRC")),
)
_RECTANGLE_TAGS = ("StbSecRect", "StbSecColumn_RC_Rect", "StbSecColumn_SRC_Rect", "StbSecColumnRect")
_CIRCLE_TAGS = ("StbSecCircle", "StbSecColumn_RC_Circle", "StbSecColumn_SRC_Circle", "StbSecColumnCircle")
_BEAM_TAGS = tuple(
    f"StbSec{prefix}{shape}"
    for prefix in ("", "Beam", "Beam_RC_", "Beam_SRC_")
    for shape in ("Straight", "Taper", "Haunch")
)
_POSITION_ORDER = ("START", "CENTER", "END")


class ConcreteOutline(NamedTuple):
    """A column's dimensions along its local X and Y, or a girder's width and depth."""

    x: float
    y: float
    element: XmlElement
    is_circular: bool = False


def read_outlines(member: FrameElement) -> list[ConcreteOutline]:
    """Return the outline of a column, or the outlines of a girder from the start of its section to the end."""
    figures = sort_by_order(member.section.find_children(*_FIGURE_TAGS)) if member.section else []
    shapes = [shape for figure in figures for shape in sorted(figure.children, key=_get_position_index)]
    if not shapes:
        raise UnsupportedMemberError("the model gives no shape for the section")
    return [
        outline
        for shape in shapes
        for outline in (_read_column_outline if member.is_vertical else _read_girder_outlines)(shape)
    ]


def sort_by_order(elements: list[XmlElement]) -> list[XmlElement]:
    """Sort ``elements`` by ``order``, which in version 2.1 numbers a girder's segments from its start."""
    return sorted(elements, key=lambda element: element.get_number("order"))


def _get_position_index(shape: XmlElement) -> int:
    return _POSITION_ORDER.index(shape.get_keyword("pos")) if shape.get_keyword("pos") in _POSITION_ORDER else 1


def _read_dimension(shape: XmlElement, *names: str) -> float:
    if not (size := AttributeScope([shape]).get_length(*names)):
        raise make_xml_error(XmlAttributeRef(shape, names[0]), f"the section has no {names[0]}")
    return size


def _read_column_outline(shape: XmlElement) -> list[ConcreteOutline]:
    if shape.has_tag(*_RECTANGLE_TAGS):
        return [
            ConcreteOutline(_read_dimension(shape, "width_X", "DX"), _read_dimension(shape, "width_Y", "DY"), shape)
        ]
    if shape.has_tag(*_CIRCLE_TAGS):
        return [ConcreteOutline(_read_dimension(shape, "D"), _read_dimension(shape, "D"), shape, is_circular=True)]
    raise UnsupportedMemberError(Message("the shape {name} is unknown", name=shape.name))


def _read_girder_outlines(shape: XmlElement) -> list[ConcreteOutline]:
    if not shape.has_tag(*_BEAM_TAGS):
        raise UnsupportedMemberError(Message("the shape {name} is unknown", name=shape.name))
    scope = AttributeScope([shape])
    positions = [
        position
        for position in ("start", "center", "end")
        if scope.find_attribute(f"depth_{position}", f"{position}_depth")
    ]
    return [
        ConcreteOutline(
            _read_dimension(shape, f"width_{position}", f"{position}_width"),
            _read_dimension(shape, f"depth_{position}", f"{position}_depth"),
            shape,
        )
        for position in positions
    ] or [ConcreteOutline(_read_dimension(shape, "width"), _read_dimension(shape, "depth"), shape)]


def get_section_ends(member: FrameElement, root_end: int | None = None) -> tuple[int, int] | None:
    """Return the index of the section end (0 or 1) at the start and end of the girder ``member``, or None if
    unspecified.

    If the section has ``isOutin``, 0 is its outer end and 1 its inner end, and the member's ``section_io_start`` and
    ``section_io_end`` select between them. For a cantilever, section end 0 is instead at ``root_end``, the supported
    end.
    """
    if not (member.section and member.section.get_bool("isOutin")):
        return 0, 1
    if member.is_cantilever and root_end is not None:
        return root_end, 1 - root_end
    start, end = (member.element.get_keyword(f"section_io_{end}") for end in ("start", "end"))
    return (int(start == "IN"), int(end == "IN")) if {start, end} <= {"OUT", "IN"} else None
