"""Detection of input values that are valid but have another plausible interpretation."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cache
from typing import Any, cast, get_args

from rccheck.core.bar_marks import BarDesignation
from rccheck.core.diagnostics import KeyPath, format_key_path
from rccheck.core.messages import Message, join_with_colons, join_with_commas
from rccheck.core.units import INCH, LENGTH, UnitSystem, format_number
from rccheck.model.bars import MIN_PLAUSIBLE_SPACING, Bars, build_bars
from rccheck.model.base import StrictModel
from rccheck.model.member import CoverageGap, InputAmbiguity, Member
from rccheck.model.reinforcement import ReinforcedSection

MIN_SPAN_DEPTH_RATIOS = {"clear_length": 1.0, "effective_length": 1.0, "effective_length_cross": 1.0, "shear_span": 0.5}
"""The span-to-depth ratio, by member key, below which a unitless span is reported as a likely unit error.

The ratio for ``shear_span`` is halved, because a shear span is typically half the member's length.
"""

_MIN_FULL_SCALE_BAR, _MIN_FULL_SCALE_SECTION = 6.0, 200.0
"""The minimum bar diameter and section dimension of a full-scale member, in mm.

A smaller member may be a scale model, in which a very small bar spacing is plausible.
"""
_SHORT_SPAN_DEPTH_RATIO = 1.5
"""The ratio of a unitless ``clear_length`` to the section depth below which a notice is issued.

A length intended as cm or ft, but read as mm or inches, can still slightly exceed the depth.
"""
_WALL_DEPTH_RATIO = 4
"""The depth-to-thickness ratio above which a section is a wall, whose length may well be less than its depth."""
_MAX_SIDE_COVER = 40.0
"""The maximum side cover, in mm, when the cover is inferred from the depth of the bars."""
_MIN_COVER, _MIN_FULL_SCALE_DEPTH = 10, 300
"""The clear cover below which the input is a likely unit error, and the minimum depth D to which that applies, in mm.

A shallower member may be a laboratory specimen with a scaled-down cover.
"""
_TOLERANCE = 1e-6


def find_ambiguities(member: Member, unitless_keys: Collection[str]) -> tuple[InputAmbiguity | CoverageGap, ...]:
    """Return the input ambiguities and the contradictory lengths of ``member``.

    ``unitless_keys`` are the keys of ``MIN_SPAN_DEPTH_RATIOS`` whose values were written without a unit.
    """
    ambiguities: list[InputAmbiguity | CoverageGap] = []
    bar_entries: list[tuple[KeyPath, Bars, ReinforcedSection | None]] = []
    sections: list[tuple[KeyPath, ReinforcedSection]] = []
    _collect_reinforcement(member, (), None, bar_entries, sections)
    for path, section in sections:
        ambiguities += _iter_row_fit_ambiguities(path, section)
        ambiguities += () if member.measured else _iter_cover_gaps(section)
    for path, bars, part in bar_entries:
        if bars.zone_spacings:
            ambiguities.append(_build_zone_ambiguity(path, bars, bars.zone_spacings))
        elif bars.unitless_spacing:
            ambiguities += _iter_spacing_ambiguities(member, path, bars, part)
        if "slab" in path:
            ambiguities += _iter_slab_fit_ambiguities(path, bars, part)
    ambiguities += member.find_type_ambiguities()
    if member.units != "US" and sections:
        ambiguities += _iter_astm_size_ambiguities(bar_entries, sections[0][1])
    if isinstance(member, ReinforcedSection):
        ambiguities += _iter_span_ambiguities(member, unitless_keys)
    return tuple(ambiguities)


def find_reinforced_sections(member: Member) -> list[ReinforcedSection]:
    """Return every reinforced section of ``member``, for any member type."""
    sections: list[tuple[KeyPath, ReinforcedSection]] = []
    _collect_reinforcement(member, (), None, [], sections)
    return [section for _, section in sections]


def replace_at_path(model: Any, path: KeyPath, value: Any) -> Any:
    """Return a copy of ``model`` with ``value`` at ``path``, without any cached derived values."""
    if not path:
        return value
    key, rest = path[0], path[1:]
    if isinstance(key, int):
        return (*model[:key], replace_at_path(model[key], rest, value), *model[key + 1 :])
    fields = {name: getattr(model, name) for name in type(model).model_fields}
    fields[key] = replace_at_path(fields[key], rest, value)
    return type(model).model_construct(model.model_fields_set, **fields)


def _contains_bars(annotation: Any) -> bool:
    if isinstance(annotation, type) and issubclass(annotation, StrictModel):
        return bool(_find_bar_keys(annotation))
    return annotation is Bars or any(map(_contains_bars, get_args(annotation)))


@cache
def _find_bar_keys(model: type[StrictModel]) -> tuple[str, ...]:
    return tuple(name for name, field in model.model_fields.items() if _contains_bars(field.annotation))


def _collect_reinforcement(
    value: Any,
    path: KeyPath,
    section: ReinforcedSection | None,
    bar_entries: list[tuple[KeyPath, Bars, ReinforcedSection | None]],
    sections: list[tuple[KeyPath, ReinforcedSection]],
) -> None:
    """Recursively append the bars in ``value`` to ``bar_entries``, and its sections to ``sections``."""
    if type(value) is Bars:
        bar_entries.append((path, value, section))
    elif type(value) is tuple:
        for index, item in enumerate(value):
            _collect_reinforcement(item, (*path, index), section, bar_entries, sections)
    else:
        model: type[StrictModel] = type(value)
        keys = _find_bar_keys(model)
        if "main_bars" in keys and "section" in model.model_fields and value.main_bars:
            section = getattr(value, "reinforced_section", value)
            sections.append((path, section))
        for key in keys:
            if child := getattr(value, key):
                _collect_reinforcement(child, (*path, key), section, bar_entries, sections)


def _build_zone_ambiguity(path: KeyPath, bars: Bars, zone_spacings: tuple[float, float]) -> InputAmbiguity:
    system: UnitSystem = "US" if bars.is_astm else "SI"
    message = Message(
        "{key}: the spacing may be {quotient}, or two zones at {first} and {second}: write a single spacing",
        key=format_key_path(path),
        quotient=LENGTH.format_quantity(bars.spacing or 0.0, system),
        first=format_number(LENGTH.convert_to(system, zone_spacings[0])),
        second=LENGTH.format_quantity(zone_spacings[1], system),
    )
    return InputAmbiguity(message, "unchecked", (path, bars.with_spacing(max(zone_spacings))))


def _iter_spacing_ambiguities(
    member: Member, path: KeyPath, bars: Bars, part: ReinforcedSection | None
) -> Iterator[InputAmbiguity]:
    text, spacing = bars.unitless_spacing or "", bars.spacing or 0.0
    if not bars.is_astm and spacing >= MIN_PLAUSIBLE_SPACING:
        return
    source_text = f"{format_key_path(path)}: '@{text}'"
    if not bars.is_astm:
        if part is None or max(part.section.dimensions) >= _MIN_FULL_SCALE_SECTION:
            interpretations = Message(
                "{written} may be {spacing} mm or {spacing} cm", written=source_text, spacing=format_number(spacing)
            )
            hint = Message("write '@{spacing} cm', or '@{spacing} mm' if that is meant", spacing=f"{spacing:g}")
            if bars.diameter >= _MIN_FULL_SCALE_BAR:
                alternative_bars = bars.with_spacing(10 * spacing)
                yield InputAmbiguity(join_with_colons(interpretations, hint), "unchecked", (path, alternative_bars))
            elif not member.measured:
                message = Message(
                    "{interpretations}, and is read as mm: {advice}", interpretations=interpretations, advice=hint
                )
                yield InputAmbiguity(message, "notice")
        return
    inches = spacing / INCH
    if member.units != "US":
        alternative = f"{inches:g} {'cm' if inches < MIN_PLAUSIBLE_SPACING else 'mm'}"
        message = Message(
            "{written} after a # bar is taken as {inches} in ({length}), not as {other}: write "
            "'@{inches} in' or '@{other}'",
            written=source_text,
            inches=f"{inches:g}",
            length=LENGTH.format_quantity(spacing),
            other=alternative,
        )
        yield InputAmbiguity(message, "notice")


def _iter_astm_size_ambiguities(
    bar_entries: list[tuple[KeyPath, Bars, ReinforcedSection | None]], main_part: ReinforcedSection
) -> Iterator[InputAmbiguity]:
    """Yield ambiguities for the ``#`` bar sizes in ``bar_entries``, which are read as ASTM sizes.

    In Indian and soft metric notation, the number after ``#`` is instead a diameter in mm.
    """
    astm_diameters: dict[str, float] = {}
    for path, bars, part in bar_entries:
        if not any(group.is_astm for group in bars.groups):
            continue
        is_transverse = (bars.spacing and not bars.strip_width) or "joint_stirrups" in path
        max_main_diameter = max(row.bars.diameter for row in (part or main_part).layout.rows) if is_transverse else None
        if max_main_diameter and bars.size and bars.diameter > max_main_diameter + _TOLERANCE:
            number = bars.size[1:]
            metric_bars = replace(build_bars(bars.count, BarDesignation("φ", number)), spacing=bars.spacing)
            message = Message(
                "{key}: {size} may be the ASTM bar of {diameter} mm, which is thicker than the main bars, or "
                "a {number} mm bar: write φ{number}, or φ{diameter} if that is meant",
                key=format_key_path(path),
                size=bars.size,
                diameter=format_number(bars.diameter, 3),
                number=number,
            )
            yield InputAmbiguity(message, "unchecked", (path, metric_bars))
        else:
            astm_diameters |= {str(group.size): group.diameter for group in bars.groups if group.is_astm}
    if astm_diameters:
        sizes = join_with_commas(
            Message("{size} as {diameter} mm", size=size, diameter=format_number(diameter, 3))
            for size, diameter in astm_diameters.items()
        )
        example = next(iter(astm_diameters))[1:]
        message = Message(
            "# bars are taken as ASTM sizes: {sizes}. For a diameter in mm, write φ{example} or T{example}",
            sizes=sizes,
            example=example,
        )
        yield InputAmbiguity(message, "notice")


def calculate_side_inset(part: ReinforcedSection) -> float:
    """Return the distance from a side face of ``part`` to the inside of the hoops, in mm."""
    hoops, bars = part.hoops.bars if part.hoops else None, part.main_bars
    hoop_diameter = hoops.diameter if hoops and hoops.size else 0.0
    if bars.cover:
        return bars.cover + hoop_diameter
    depth = part.section.dimensions[1]
    clear_cover = min(min(row.depth, depth - row.depth) - row.bars.diameter / 2 for _, row in part.iter_rows())
    return max(min(clear_cover, _MAX_SIDE_COVER + hoop_diameter), 0.0)


def iter_width_ambiguities(
    path: KeyPath, required_width: float, available_width: float, location: str, hint: str
) -> Iterator[InputAmbiguity]:
    """Yield an ambiguity for the bars at ``path`` if ``required_width`` exceeds ``available_width``."""
    if required_width and required_width > available_width + _TOLERANCE:
        message = Message(
            (
                "{key}: the bars need {required_width} side by side, but only {available_width} is available {where}. "
                "{advice}"
            ),
            key=format_key_path(path),
            required_width=LENGTH.format_quantity(required_width),
            available_width=LENGTH.format_quantity(max(available_width, 0.0)),
            where=location,
            advice=hint,
        )
        yield InputAmbiguity(message, "unchecked")


def _iter_row_fit_ambiguities(path: KeyPath, part: ReinforcedSection) -> Iterator[InputAmbiguity]:
    bars, (b, depth) = part.main_bars, part.section.dimensions
    if bars.ring or bars.lines:
        return
    hoops = part.hoops.bars if part.hoops else None
    max_deduction = 2 * ((bars.cover or _MAX_SIDE_COVER) + (hoops.diameter if hoops else 0.0))
    location = Message("inside the hoops") if hoops else Message("inside the cover")
    if bars.layers or any(row.width > b - max_deduction for row in (*bars.top, *bars.bottom)):
        levels: dict[float, tuple[KeyPath, float]] = {}
        for key, row in part.iter_rows():
            if key != ("side",):
                first_key, width = levels.get(row.depth, (key, 0.0))
                levels[row.depth] = first_key, width + row.bars.width
        available_width = b - 2 * calculate_side_inset(part)
        hint = Message("They may be one row in a wider section, or two rows: correct b, or give the rows separately")
        for key, width in levels.values():
            yield from iter_width_ambiguities((*path, "main_bars", *key), width, available_width, location, hint)
    if bars.side:
        required_depth = bars.side.width / 2 + sum(row.diameter for row in (*bars.top, *bars.bottom))
        if required_depth > depth - max_deduction:
            hint = Message("The bar count or D may be wrong: side is the total of both faces")
            yield from iter_width_ambiguities(
                (*path, "main_bars", "side"), required_depth, depth - 2 * calculate_side_inset(part), location, hint
            )


def _iter_cover_gaps(part: ReinforcedSection) -> Iterator[CoverageGap]:
    """Yield a gap for an implausible cover, with which the effective depth would be overestimated."""
    cover = part.layout.cover
    if cover is None or cover >= _MIN_COVER - _TOLERANCE or part.layout.D < _MIN_FULL_SCALE_DEPTH:
        return
    yield CoverageGap(
        "input",
        Message(
            "the clear cover is only {cover}: check main_bars.dt or cover, and its unit",
            cover=LENGTH.format_quantity(cover),
        )
        if cover > 0
        else Message("the hoops lie outside the concrete face: check main_bars.dt or cover, and its unit"),
    )


def _iter_slab_fit_ambiguities(path: KeyPath, bars: Bars, part: ReinforcedSection | None) -> Iterator[InputAmbiguity]:
    if part and part.section.flange:
        hint = Message("The bar count or the flange width may be wrong")
        yield from iter_width_ambiguities(path, bars.width, part.section.flange.width, Message("in the flange"), hint)


def _iter_span_ambiguities(
    member: ReinforcedSection, unitless_keys: Collection[str]
) -> Iterator[InputAmbiguity | CoverageGap]:
    system, measured = cast(Member, member).units, cast(Member, member).measured
    for key in unitless_keys:
        if measured and key == "shear_span":
            continue  # Deep beam specimens have such short shear spans.
        thickness, depth = member.section.dimensions[:: -1 if key.endswith("cross") else 1]
        span = getattr(member, key)
        if span < MIN_SPAN_DEPTH_RATIOS[key] * depth - _TOLERANCE:
            span_text, depth_text = LENGTH.format_quantity(span, system), LENGTH.format_quantity(depth, system)
            minimum_text = (
                Message("the depth of {depth}", depth=depth_text)
                if MIN_SPAN_DEPTH_RATIOS[key] == 1
                else Message("half the depth of {depth}", depth=depth_text)
            )
            message = Message(
                "{key} = {span} is less than {minimum}, a likely unit error: write its unit, as in '{example}' "
                "if that is meant",
                key=key,
                span=span_text,
                minimum=minimum_text,
                example=span_text.replace(",", ""),
            )
            is_wall = depth > _WALL_DEPTH_RATIO * thickness
            yield InputAmbiguity(message, "notice") if is_wall else CoverageGap("input", message)
        elif key == "clear_length" and not measured and span < _SHORT_SPAN_DEPTH_RATIO * depth - _TOLERANCE:
            message = Message(
                "clear_length = {span} only slightly exceeds the depth of {depth}: if it is in {other}, write its unit",
                span=LENGTH.format_quantity(span, system),
                depth=LENGTH.format_quantity(depth, system),
                other={"SI": "cm", "US": "ft"}.get(system, "m"),
            )
            yield InputAmbiguity(message, "notice")
