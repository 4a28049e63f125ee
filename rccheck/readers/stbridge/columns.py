"""Reinforcement of a column or post, for bending along its local X or Y.

The X bars resist bending along X: they lie in the two faces normal to X, and their count is per face, including the
corners. The X hoop legs run along X.
"""

import re
from typing import Any

from rccheck.core.messages import Message
from rccheck.readers.stbridge import bars
from rccheck.readers.stbridge.bars import FaceCover, MainBarGroup, MainBarRow, format_millimetres, get_bar_diameter
from rccheck.readers.stbridge.building import UnsupportedMemberError
from rccheck.readers.stbridge.girders import NO_BARS, order_by_position
from rccheck.readers.stbridge.member_builder import MemberBuilder
from rccheck.readers.stbridge.outlines import ConcreteOutline
from rccheck.readers.stbridge.xml_tree import AttributeScope, XmlAttributeRef, XmlElement, make_xml_error

_ORTHOGONAL = {"X": "Y", "Y": "X"}
_ARRANGEMENT_TAGS = ("StbSecBar_Arrangement", "StbSecBarArrangementColumn_RC", "StbSecBarArrangementColumn_SRC")
_GROUPED_BARS = re.compile(r"n\w*(?:start|end)[xy]")
_ENDS = ("start", "end")


def _list_bar_tags(shape: str, variant: str) -> tuple[str, ...]:
    """Return the bar element tags for ``shape`` and ``variant`` in versions 1, 2.0 and 2.1."""
    version_21_tags = (f"StbSecBarColumn{shape}{variant}{form}" for form in ("Simple", "Complex"))
    version_20_tags = (f"StbSecBarColumn_{material}_{shape}{variant}" for material in ("RC", "SRC"))
    return f"StbSec{shape}_Column_{variant}", *version_20_tags, *version_21_tags


def find_bar_scopes(section: XmlElement, outline: ConcreteOutline) -> dict[str, AttributeScope]:
    """Return the scope that describes the bars at each position, keyed by position name."""
    shape = "Circle" if outline.is_circular else "Rect"
    wrappers = (f"StbSecBarColumn{shape}Same", f"StbSecBarColumn{shape}NotSame")
    scopes = [
        AttributeScope([element, arrangement, section])
        for arrangement in section.find_children(*_ARRANGEMENT_TAGS)
        for child in arrangement.children
        for element in (child.children if child.has_tag(*wrappers) else [child])
        if not element.has_tag(*bars.DIAGONAL_BAR_TAGS)
    ]
    if not scopes:
        raise UnsupportedMemberError(NO_BARS)
    if all(scope[0].has_tag(*_list_bar_tags(shape, "Same")) for scope in scopes):
        return {"": order_by_position(scopes, ("",))[0]}
    if all(scope[0].has_tag(*_list_bar_tags(shape, "NotSame")) for scope in scopes):
        return dict(zip(("bottom", "top"), order_by_position(scopes, ("BOTTOM", "TOP")), strict=True))
    raise UnsupportedMemberError(
        Message("the bar arrangement {name} is unknown for this shape", name=scopes[-1][0].name)
    )


def read_section(builder: MemberBuilder, scope: AttributeScope, outline: ConcreteOutline, direction: str) -> None:
    """Set the section and reinforcement of one position in ``builder``, with D along ``direction``."""
    depth, width = (outline.x, outline.y) if direction == "X" else (outline.y, outline.x)
    if outline.is_circular:
        builder.data["section"] = {"diameter": format_millimetres(depth)}
        hoop_diameter = _read_column_hoops(builder, scope, direction, is_circular=True)
        builder.data["main_bars"] = _read_bar_ring(builder, scope, hoop_diameter)
    else:
        builder.data["section"] = {"b": format_millimetres(width), "D": format_millimetres(depth)}
        hoop_diameter = _read_column_hoops(builder, scope, direction, is_circular=False)
        if scope[0].find_children("StbSecBarColumnRectComplexMain"):
            builder.data["main_bars"] = _read_detailed_bars(builder, scope[0], direction, depth, width)
        else:
            builder.data["main_bars"] = _read_counted_bars(builder, scope, direction, depth, hoop_diameter)
            _record_grouped_bars(builder, scope[0])


def _record_grouped_bars(builder: MemberBuilder, element: XmlElement) -> None:
    """Mark the section as unreadable if ``element`` groups bars at the corners, as ``N_start_X`` does in 2.1."""
    refs = (AttributeScope([element]).find_attribute(key) for key in element.attributes if _GROUPED_BARS.match(key))
    if names := [element.document.locate_attribute(ref)[1].rpartition(".")[2] for ref in refs if ref]:
        message = Message(
            "the positions of the bars that {attributes} group at the corners are not read: write the column's "
            "bars in a member file",
            attributes=", ".join(names),
        )
        builder.unreadable_reasons.append(message)


def _read_column_hoops(builder: MemberBuilder, scope: AttributeScope, direction: str, *, is_circular: bool) -> float:
    detailed = scope[0].find_children("StbSecBarColumnRectComplexHoop", "StbSecBarColumnCircleComplexHoop")
    legs = [
        sum(len(hoop.find_children(f"StbSecBarColumnRectComplexHoopLoc{axis}")) for hoop in detailed)
        or scope.get_count(f"N_band_direction_{axis}", f"N_hoop_{axis}", "N_band")
        for axis in (direction, _ORTHOGONAL[direction])
    ]
    # A circular section has the same leg count in both directions, and the hoop itself provides two.
    return bars.read_hoops(builder, AttributeScope(detailed or scope), [max(min(legs), 2)] if is_circular else legs)


def _read_bar_ring(builder: MemberBuilder, scope: AttributeScope, hoop_diameter: float) -> dict[str, Any]:
    lines = scope[0].find_children("StbSecBarColumnCircleComplexMain")
    if rings := bars.merge_rows([bars.read_detailed_row(builder, line, "distance") for line in lines]):
        ring = rings[0].bars
        form = {"dt": format_millimetres(rings[0].distance)}
        if rings[1:]:
            builder.remarks.append(Message("only the outer ring of bars is counted"))
    elif ring := bars.read_bar_group(builder, scope, scope.get_count("N_main"), "D_main", "strength_main"):
        cover = bars.read_face_cover(builder, scope, *(f"{end}_{axis}" for axis in "XY" for end in _ENDS))
        distance = cover.calculate_bar_distance(hoop_diameter, get_bar_diameter(ring[0].size))
        form = {"dt": format_millimetres(distance)} if cover.centre else {"cover": format_millimetres(cover.cover)}
    else:
        raise UnsupportedMemberError(NO_BARS)
    smallest = min(ring, key=_get_group_diameter)
    if any(group.size != smallest.size for group in ring):
        builder.remarks.append(Message("all bars of the ring are taken as {size}", size=smallest.size))
    all_bars = smallest.replace_count(sum(group.bar_count for group in ring))
    return {"steel": bars.read_main_bar_grade(builder, ring, scope[0]), **form, "ring": str(all_bars)}


def _get_group_diameter(group: MainBarGroup) -> float:
    return get_bar_diameter(group.size)


def _count_bars(groups: list[MainBarGroup]) -> int:
    return sum(group.bar_count for group in groups)


def _remove_largest_bars(groups: list[MainBarGroup], count: int) -> list[MainBarGroup]:
    """Return ``groups`` merged by size, after removing ``count`` bars starting with the largest."""
    by_size: dict[str, MainBarGroup] = {}
    for group in sorted(groups, key=_get_group_diameter, reverse=True):
        removed = max(min(count, group.bar_count), 0)
        count -= removed
        if remaining := group.bar_count - removed:
            merged_count = by_size[group.size].bar_count if group.size in by_size else 0
            by_size[group.size] = group.replace_count(remaining + merged_count)
    return list(by_size.values())


def _read_face_rows(builder: MemberBuilder, scope: AttributeScope, axis: str) -> list[list[MainBarGroup]]:
    """Return the first and second bar rows of one of the two faces normal to ``axis``."""
    count = scope.get_count(f"N_{axis}")
    if not count:
        return [bars.read_counted_row(builder, scope, f"{axis}_{row}") for row in ("1st", "2nd")]
    # Version 2.1: the corners and the faces of the main direction have the main size and grade.
    if (scope[0].get_keyword("main_direction") or "X") == axis or not scope.find_attribute("D_sub", "strength_sub"):
        return [bars.read_bar_group(builder, scope, count, "D_main", "strength_main"), []]
    size, grade = (
        f"{name}_sub" if scope.find_attribute(f"{name}_sub") else f"{name}_main" for name in ("D", "strength")
    )
    corners = bars.read_bar_group(builder, scope, min(count, 2), "D_main", "strength_main")
    return [corners + bars.read_bar_group(builder, scope, max(count - 2, 0), size, grade), []]


def _read_counted_bars(
    builder: MemberBuilder, scope: AttributeScope, direction: str, depth: float, hoop_diameter: float
) -> dict[str, Any]:
    main_rows = _read_face_rows(builder, scope, direction)
    cross_rows = _read_face_rows(builder, scope, _ORTHOGONAL[direction])
    if not main_rows[0] or not cross_rows[0]:
        raise UnsupportedMemberError(NO_BARS)
    steel = bars.read_main_bar_grade(builder, [group for row in main_rows + cross_rows for group in row], scope[0])
    side = _calculate_side_bars(builder, scope, main_rows, cross_rows)
    # A load table does not specify the compression face, so both faces use the larger cover.
    face_covers = [bars.read_face_cover(builder, scope, f"{end}_{direction}") for end in _ENDS]
    cover = FaceCover(*map(max, *face_covers, strict=False))
    if face_covers[0] != face_covers[1]:
        builder.remarks.append(
            Message(
                "the two faces normal to {direction} have different covers: the larger is used for both",
                direction=direction,
            )
        )
    merged_rows = {index: _remove_largest_bars(row, 0) for index, row in enumerate(main_rows)}
    rows = bars.position_rows(builder, scope, merged_rows, cover, hoop_diameter)
    outer_distance = rows[0].distance
    side_rows = [
        MainBarRow(
            outer_distance + (depth - 2 * outer_distance) * (index + 1) / (group.bar_count + 1),
            [group.replace_count(2)],
        )
        for group in side
        for index in range(group.bar_count)
    ]
    form = bars.build_short_form(rows, rows, side, {cover}) or bars.build_layer_form(depth, rows, rows, side_rows)
    return {"steel": steel, **form}


def _calculate_side_bars(
    builder: MemberBuilder,
    scope: AttributeScope,
    main_rows: list[list[MainBarGroup]],
    cross_rows: list[list[MainBarGroup]],
) -> list[MainBarGroup]:
    """Return the bars of one side face: those of ``cross_rows`` that are not also in ``main_rows``.

    The count in ``cross_rows`` may include the end bars of a second row, and the bars where two second rows intersect.
    ``N_main_total`` determines how many such shared bars to subtract. If it is absent, the maximum number is
    subtracted.
    """
    side = (
        _remove_largest_bars(cross_rows[0][:1], 2) + cross_rows[0][1:]
        if cross_rows[0][0].bar_count >= 2
        else _remove_largest_bars(cross_rows[0], 2)
    )
    side = _remove_largest_bars(side + cross_rows[1], 0)
    face_count = 2 * _count_bars(main_rows[0] + main_rows[1])
    max_count = _count_bars(side)
    rows_intersect = min(_count_bars(main_rows[1]), _count_bars(cross_rows[1])) >= 4
    min_count = max(max_count - 2 * (bool(main_rows[1]) + bool(cross_rows[1]) + rows_intersect), 0)
    ref = scope.find_attribute("N_main_total")
    if not ref:
        return _remove_largest_bars(side, max_count - min_count)
    total = scope.get_count("N_main_total")
    side_count = (total - face_count) // 2
    if side_count < 0:
        raise make_xml_error(ref, f"the total of {total} bars is less than the {face_count} in two opposite faces")
    if not min_count <= side_count <= max_count:
        counted = face_count + 2 * min(side_count, max_count)
        builder.remarks.append(
            Message(
                "the model's total of {total} bars disagrees with the counts per face: {counted} are used",
                total=total,
                counted=counted,
            )
        )
    return _remove_largest_bars(side, max_count - side_count)


def _read_detailed_bars(
    builder: MemberBuilder, element: XmlElement, direction: str, depth: float, width: float
) -> dict[str, Any]:
    """Return ``main_bars`` data from the detailed form of version 2.1.

    The top face is at the positive end of the axis ``direction``.
    """

    def find_lines(end: str, axis: str) -> list[XmlElement]:
        faces = element.find_children("StbSecBarColumnRectComplexMain")
        return [line for face in faces if face.get_keyword("pos") == f"{end.upper()}{axis}" for line in face.children]

    def read_bar_positions(axis: str, dimension: float) -> list[tuple[float, float, MainBarGroup]]:
        """Return the coordinates along and across ``axis`` of each bar in the two faces normal to it."""
        return [
            (row.distance if end == "start" else dimension - row.distance, bar.get_number("distance"), row.bars[0])
            for end in _ENDS
            for line in find_lines(end, axis)
            for row in [bars.read_detailed_row(builder, line, "distance")]
            for bar in line.children
        ]

    bottom, top = (
        bars.merge_rows([bars.read_detailed_row(builder, line, "distance") for line in find_lines(end, direction)])
        for end in _ENDS
    )
    face_bars = read_bar_positions(direction, depth)
    side_bars = [
        (along, bar)
        for transverse, along, bar in read_bar_positions(_ORTHOGONAL[direction], width)
        if all(abs(complex(along - x, transverse - y)) >= _get_group_diameter(bar) for x, y, _ in face_bars)
    ]
    if not face_bars:
        raise UnsupportedMemberError(NO_BARS)
    total, actual_total = AttributeScope([element]).get_count("N_mainBar"), len(face_bars) + len(side_bars)
    if total and total != actual_total:
        message = f"the total is {total} bars, but the faces list {actual_total}"
        raise make_xml_error(XmlAttributeRef(element, "N_mainBar"), message)
    side = bars.merge_rows([MainBarRow(depth - along, [bar.replace_count(1)]) for along, bar in side_bars])
    side = [MainBarRow(row.distance, _remove_largest_bars(row.bars, 0)) for row in side]
    steel = bars.read_main_bar_grade(builder, [bar for _, _, bar in face_bars] + [bar for _, bar in side_bars], element)
    return {"steel": steel, **bars.build_layer_form(depth, top, bottom, side)}
