"""Reinforcement helpers shared by columns and girders: hoops, bar distances and ``main_bars`` data."""

from itertools import pairwise
from typing import Any, NamedTuple

from rccheck.core import bar_marks
from rccheck.core.messages import Message
from rccheck.core.normalization import normalize_unicode
from rccheck.readers.stbridge.assumptions import parse_hoops, parse_length
from rccheck.readers.stbridge.member_builder import MemberBuilder
from rccheck.readers.stbridge.xml_tree import AttributeScope, XmlAttributeRef, XmlElement, make_xml_error

_DEFAULT_ROW_SPACING = 2.7
"""The row spacing in bar diameters; the same default as in a member file."""
_UNCOUNTED_BAR_TAGS: dict[str, tuple[str, ...]] = {
    Message("diagonal bars"): (
        "StbSecRect_Column_XReinforced",
        "StbSecBarColumnXReinforced",
        "StbSecBeam_XReinforced",
        "StbSecBarBeamXReinforced",
    ),
    Message("core bars"): ("StbSecBarColumnRectComplexAxial", "StbSecBarColumnCircleComplexAxial"),
    Message("additional bars"): ("StbSecBarColumnAdditional", "StbSecBarBeamAdditional"),
}
DIAGONAL_BAR_TAGS = _UNCOUNTED_BAR_TAGS["diagonal bars"]


def format_millimetres(length: float) -> str:
    return f"{round(length, 2):.12g}"


def _find_bar_size(size: str) -> bar_marks.BarSize | None:
    """Return the dimensions of the bar ``size``, or None if it is unknown (member validation reports that)."""
    name = bar_marks.parse_bar_designation(size)
    try:
        return name.get_size() if name else None
    except bar_marks.UnknownBarSizeError:
        return None


def get_bar_diameter(size: str) -> float:
    return bar.diameter if (bar := _find_bar_size(size)) else 0.0


def get_bar_area(size: str) -> float:
    return bar.area if (bar := _find_bar_size(size)) else 0.0


class MainBarGroup(NamedTuple):
    """A group of main bars of one size."""

    bar_count: int
    size: str
    raw_size: str
    """The size as written in the model, which is the key of the model's grade list."""
    grade: XmlAttributeRef | None

    def __str__(self) -> str:
        return f"{self.bar_count}-{self.size}"

    def replace_count(self, count: int) -> MainBarGroup:
        return self._replace(bar_count=count)


class MainBarRow(NamedTuple):
    distance: float
    """The distance from the row's face to the bar centres."""
    bars: list[MainBarGroup]


class FaceCover(NamedTuple):
    """The cover and the distance to the bar centres for one face. A value that the model omits is zero."""

    cover: float
    centre: float

    def calculate_bar_distance(self, hoop_diameter: float, bar_diameter: float) -> float:
        """Return the larger of ``centre`` and, if ``cover`` is given, ``cover + hoop_diameter + bar_diameter / 2``."""
        return max(self.centre, self.cover and self.cover + hoop_diameter + bar_diameter / 2)


def read_bar_group(
    builder: MemberBuilder, scope: AttributeScope, count: int, size_attribute: str, grade_attribute: str
) -> list[MainBarGroup]:
    """Return a list with one group of ``count`` bars, or an empty list if ``count`` is 0.

    ``size_attribute`` and ``grade_attribute`` are the names of the attributes to read from ``scope``.
    """
    if not count:
        return []
    if not (ref := scope.find_attribute(size_attribute)):
        message = f"the model gives a number of bars, but not their size, {size_attribute}"
        raise make_xml_error(XmlAttributeRef(scope[0], size_attribute), message)
    return [MainBarGroup(count, builder.normalize_bar_size(ref.text), ref.text, scope.find_attribute(grade_attribute))]


def read_counted_row(builder: MemberBuilder, scope: AttributeScope, row: str) -> list[MainBarGroup]:
    """Read the main-size and second-size bars of ``row``, such as ``top_1st``, in versions 1 and 2.0."""
    return [
        bars
        for kind in ("main", "2nd_main")
        for bars in read_bar_group(builder, scope, scope.get_count(f"N_{kind}_{row}"), f"D_{kind}", f"strength_{kind}")
    ]


def read_detailed_row(builder: MemberBuilder, line: XmlElement, distance_attribute: str) -> MainBarRow:
    """Read a row from ``line`` in the detailed form of version 2.1, which has one child element per bar."""
    scope = AttributeScope([line])
    distance = scope.get_length(distance_attribute)
    return MainBarRow(distance, read_bar_group(builder, scope, len(line.children), "D", "strength"))


def merge_rows(rows: list[MainBarRow]) -> list[MainBarRow]:
    """Merge the ``rows`` that have the same distance, and return them from the outermost inward."""
    distances = sorted({row.distance for row in rows if row.bars})
    return [
        MainBarRow(distance, [bars for row in rows if row.distance == distance for bars in row.bars])
        for distance in distances
    ]


def record_uncounted_bars(builder: MemberBuilder, scope: AttributeScope) -> None:
    """Add a remark to ``builder`` for each type of bar in the section that is not counted.

    ``scope[0]`` is the element that describes the bars, and ``scope[-2]`` is the whole bar arrangement.
    """
    descriptions = [
        description
        for description, names in _UNCOUNTED_BAR_TAGS.items()
        if any(scope[0].iter_descendants(*names)) or scope[-2].find_children(*names)
    ]
    for description in dict.fromkeys(descriptions + [Message("core bars")] * bool(scope.get_count("N_axial"))):
        builder.has_uncounted_bars = True
        builder.remarks.append(
            Message(
                "the section's {description} are not counted, so the flexural strength may be higher than reported",
                description=description,
            )
        )


def read_hoops(builder: MemberBuilder, scope: AttributeScope, legs: list[int]) -> float:
    """Set the hoops in ``builder`` and return their bar diameter, or 0 if there are none.

    ``legs`` contains the number of legs along D and, for a rectangular column, along b.
    """
    ref, pitch = scope.find_attribute("D_hoop", "D"), scope.get_length("pitch_hoop", "pitch")
    builder.origins["hoops",] = XmlAttributeRef(scope[0])
    grade = scope.find_attribute("strength_hoop", "strength")
    if ref and pitch:
        # After an ASTM size, a unitless spacing would be read as inches.
        raw_size, spacing = ref.text, format_millimetres(pitch) + " mm" * normalize_unicode(ref.text).startswith("#")
        legs = [count or int(builder.resolve_assumed_value("hoop_legs", scope[0])) for count in legs]
    elif mark := parse_hoops(builder.resolve_assumed_value("hoops", scope[0], ("hoops",))):
        raw_size, spacing, legs = mark.size, mark.spacing, [mark.legs] * len(legs)
    else:
        return 0.0
    size = builder.normalize_bar_size(raw_size)
    builder.data["hoops"] = {
        "bars": f"{legs[0]}-{size}@{spacing}",
        "steel": builder.read_steel_grade([(raw_size, grade)], scope[0], "hoops"),
        **({"cross_legs": str(legs[1])} if legs[1:] else {}),
    }
    return get_bar_diameter(size)


def read_face_cover(builder: MemberBuilder, scope: AttributeScope, *face_names: str) -> FaceCover:
    """Return the cover of a face from the section, the model's defaults or ``--assume``, in that order.

    ``face_names`` are the alternative names of that face.
    """
    suffixes = [*(f"_{face}" for face in face_names), "_top_bottom", ""]
    for level in (scope, builder.conditions):
        cover, centre = ([f"{name}{suffix}" for suffix in suffixes] for name in ("depth_cover", "center"))
        if ref := level.find_attribute(*centre, *cover):
            builder.origins["main_bars", "dt"] = builder.origins["main_bars", "cover"] = ref
            return FaceCover(level.get_length(*cover), level.get_length(*centre))
    return FaceCover(parse_length(builder.resolve_assumed_value("cover", scope[0], ("main_bars", "cover"))), 0.0)


def position_rows(
    builder: MemberBuilder,
    scope: AttributeScope,
    rows: dict[int, list[MainBarGroup]],
    cover: FaceCover,
    hoop_diameter: float,
) -> list[MainBarRow]:
    """Return the rows of one face with their distances. ``rows`` is keyed by row index from 0."""
    rows = {index: bars for index, bars in sorted(rows.items()) if bars}
    if not rows:
        return []
    max_diameters = [max(get_bar_diameter(group.size) for group in bars) for bars in rows.values()]
    spacing = _read_row_spacing(builder, scope, max(max_diameters)) if max(rows) else 0.0
    return [
        MainBarRow(cover.calculate_bar_distance(hoop_diameter, max_diameters[0]) + index * spacing, bars)
        for index, bars in rows.items()
    ]


def _read_row_spacing(builder: MemberBuilder, scope: AttributeScope, bar_diameter: float) -> float:
    for level in (scope, builder.conditions):
        clear_spacing = level.get_length("interval")
        centre_spacing = level.get_length("center_interval", "length_to_center")
        if clear_spacing or centre_spacing:
            return max(centre_spacing, clear_spacing and clear_spacing + bar_diameter)
    if builder.assumptions.get_value_and_mark_used("row_spacing"):
        return parse_length(builder.resolve_assumed_value("row_spacing", scope[0]))
    builder.remarks.append(
        Message("assumed row spacing of {count} bar diameters: the model gives no spacing", count=_DEFAULT_ROW_SPACING)
    )
    return _DEFAULT_ROW_SPACING * bar_diameter


def read_main_bar_grade(builder: MemberBuilder, bars: list[MainBarGroup], element: XmlElement) -> str:
    return builder.read_steel_grade([(group.raw_size, group.grade) for group in bars], element, "main_bars")


def build_short_form(
    top: list[MainBarRow], bottom: list[MainBarRow], side: list[MainBarGroup], covers: set[FaceCover]
) -> dict[str, Any] | None:
    """Return ``main_bars`` data with top, bottom and side keys, or None if that form would not be exact."""
    if not (top and bottom) or len(side) > 1 or any(len(row.bars) > 1 for row in top + bottom):
        return None
    row_spacings = {
        format_millimetres(inner.distance - outer.distance) for rows in (top, bottom) for outer, inner in pairwise(rows)
    }
    if len(row_spacings) > 1 or top[0].distance != bottom[0].distance:
        return None
    cover = next(iter(covers)) if len(covers) == 1 else FaceCover(0.0, top[0].distance)
    form: dict[str, Any] = (
        {"dt": format_millimetres(top[0].distance)} if cover.centre else {"cover": format_millimetres(cover.cover)}
    )
    for name, rows in (("top", top), ("bottom", bottom)):
        form[name] = [str(row.bars[0]) for row in rows] if len(rows) > 1 else str(rows[0].bars[0])
    if row_spacings:
        form["row_spacing"] = row_spacings.pop()
    if side:
        form["side"] = str(side[0].replace_count(2 * side[0].bar_count))
    return form


def build_layer_form(
    depth: float, top: list[MainBarRow], bottom: list[MainBarRow], side: list[MainBarRow]
) -> dict[str, Any]:
    """Return ``main_bars`` data as a list of layers. The distances in ``side`` are from the top face."""
    entries = [(row.distance, row, False) for row in top] + [(row.distance, row, True) for row in side]
    entries += [(depth - round(row.distance, 2), row, False) for row in bottom]
    return {
        "layers": [
            {"bars": str(bars), "depth": format_millimetres(layer_depth), **({"side": "true"} if is_side else {})}
            for layer_depth, row, is_side in sorted(entries, key=lambda entry: entry[0])
            for bars in row.bars
        ]
    }
