"""Reinforcement of a girder or beam at each position along its length."""

from rccheck.core.messages import Message
from rccheck.readers.stbridge import bars
from rccheck.readers.stbridge.bars import FaceCover, MainBarGroup, MainBarRow
from rccheck.readers.stbridge.building import UnsupportedMemberError
from rccheck.readers.stbridge.member_builder import MemberBuilder
from rccheck.readers.stbridge.outlines import ConcreteOutline, sort_by_order
from rccheck.readers.stbridge.xml_tree import AttributeScope, XmlAttributeRef, XmlElement, make_xml_error

_SIMPLE, _COMPLEX = "StbSecBarBeamSimple", "StbSecBarBeamComplex"
_TAGS_BY_POSITIONS = {
    ("",): ("StbSecBeam_Same_Section", "StbSecBarBeam_RC_Same", "StbSecBarBeam_SRC_Same"),
    ("START", "END"): ("StbSecBeam_Start_End_Section", "StbSecBarBeam_RC_StartEnd", "StbSecBarBeam_SRC_StartEnd"),
    ("START", "CENTER", "END"): (
        "StbSecBeam_Start_Center_End_Section",
        "StbSecBarBeam_RC_ThreeTypes",
        "StbSecBarBeam_SRC_ThreeTypes",
    ),
}
"""The bar element tags of versions 1 and 2.0, keyed by the positions that each form requires."""
_ARRANGEMENT_TAGS = ("StbSecBar_Arrangement", "StbSecBarArrangementBeam_RC", "StbSecBarArrangementBeam_SRC")
_FACES = ("top", "bottom")
NO_BARS = Message("the model gives no main bars")


def find_bar_scopes(ends: tuple[int, int] | None, section: XmlElement) -> dict[str, AttributeScope]:
    """Return the scope that describes the bars at each position, keyed by position name.

    ``ends`` is the result of ``get_section_ends``.
    """
    scopes = _list_bar_scopes(section)
    if len(scopes) == 1:
        return {"": scopes[0]}
    middle = scopes[1:-1]
    centres = {f"centre{index}" if len(middle) > 1 else "centre": scope for index, scope in enumerate(middle, 1)}
    if ends is None:
        return {"outer": scopes[0], **centres, "inner": scopes[-1]}
    if ends == (1, 0):
        centres = dict(zip(centres, reversed(middle), strict=True))
    return {"start": scopes[-ends[0]], **centres, "end": scopes[-ends[1]]}


def _list_bar_scopes(section: XmlElement) -> list[AttributeScope]:
    arrangements = sort_by_order(section.find_children(*_ARRANGEMENT_TAGS))
    scopes = [
        AttributeScope([element, arrangement, section])
        for arrangement in arrangements
        for element in arrangement.children
        if not element.has_tag(*bars.DIAGONAL_BAR_TAGS)
    ]
    if not scopes:
        raise UnsupportedMemberError(NO_BARS)
    if all(scope[0].has_tag(_SIMPLE, _COMPLEX) for scope in scopes):
        return scopes
    for expected, names in _TAGS_BY_POSITIONS.items():
        if all(scope[0].has_tag(*names) for scope in scopes):
            return order_by_position(scopes, expected)
    raise UnsupportedMemberError(Message("the bar arrangement {name} is unknown", name=scopes[-1][0].name))


def order_by_position(scopes: list[AttributeScope], expected: tuple[str, ...]) -> list[AttributeScope]:
    """Return ``scopes`` in the order of the ``expected`` positions, each of which must occur exactly once."""
    actual = [scope[0].get_keyword("pos").replace("BASE", "BOTTOM") if len(expected) > 1 else "" for scope in scopes]
    if sorted(actual) != sorted(expected):
        requirement = f"once for each of {', '.join(expected)}" if len(expected) > 1 else "once"
        raise make_xml_error(XmlAttributeRef(scopes[-1][0], "pos"), f"expected this element {requirement}")
    return [scopes[actual.index(name)] for name in expected]


def read_section(builder: MemberBuilder, scope: AttributeScope, outline: ConcreteOutline) -> None:
    """Set the section and reinforcement of one position in ``builder``.

    Web bars are omitted, because they are not anchored like main bars.
    """
    element = scope[0]
    builder.data["section"] = {"b": bars.format_millimetres(outline.x), "D": bars.format_millimetres(outline.y)}
    covers: set[FaceCover] = set()
    if element.has_tag(_COMPLEX):
        stirrups = element.find_children("StbSecBarBeamComplexStirrup") or [element]
        leg_count = len(stirrups[0].find_children("StbSecBarBeamComplexStirrupLoc"))
        bars.read_hoops(builder, AttributeScope(stirrups), [leg_count])
        top, bottom = (_read_detailed_rows(builder, element, face) for face in _FACES)
    else:
        hoop_diameter = bars.read_hoops(builder, scope, [scope.get_count("N_hoop")])
        top, bottom = (_read_face_rows(builder, scope, face, hoop_diameter, covers) for face in _FACES)
    if not (top or bottom):
        raise UnsupportedMemberError(NO_BARS)
    steel = bars.read_main_bar_grade(builder, [group for row in top + bottom for group in row.bars], element)
    form = bars.build_short_form(top, bottom, [], covers) or bars.build_layer_form(outline.y, top, bottom, [])
    builder.data["main_bars"] = {"steel": steel, **form}


def _find_face_children(element: XmlElement, name: str, face: str) -> list[XmlElement]:
    for child in element.find_children(name):
        if child.get_keyword("pos") not in ("TOP", "BOTTOM"):
            raise make_xml_error(XmlAttributeRef(child, "pos"), "expected pos to be TOP or BOTTOM")
    return [child for child in element.find_children(name) if child.get_keyword("pos") == face.upper()]


def _read_detailed_rows(builder: MemberBuilder, element: XmlElement, face: str) -> list[MainBarRow]:
    lines = [line for main in _find_face_children(element, "StbSecBarBeamComplexMain", face) for line in main.children]
    return bars.merge_rows([bars.read_detailed_row(builder, line, "depth") for line in lines])


def _read_face_rows(
    builder: MemberBuilder, scope: AttributeScope, face: str, hoop_diameter: float, covers: set[FaceCover]
) -> list[MainBarRow]:
    rows: dict[int, list[MainBarGroup]] = {
        index: bars.read_counted_row(builder, scope, f"{face}_{row}") for index, row in enumerate(("1st", "2nd", "3rd"))
    }
    for main in _find_face_children(scope[0], "StbSecBarBeamSimpleMain", face):
        row_scope = AttributeScope([main])
        groups = bars.read_bar_group(builder, row_scope, row_scope.get_count("N"), "D", "strength")
        rows.setdefault(max(row_scope.get_count("step") - 1, 0), []).extend(groups)
    if not any(rows.values()):
        return []
    covers.add(cover := bars.read_face_cover(builder, scope, face))
    return bars.position_rows(builder, scope, rows, cover, hoop_diameter)
