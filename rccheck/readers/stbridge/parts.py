"""Splitting of model members into parts: one per column direction and per position with distinct bars."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

from rccheck.core.diagnostics import KeyPath, SourceLocation
from rccheck.core.messages import Message
from rccheck.core.normalization import normalize_key
from rccheck.readers.raw_member import RawMember
from rccheck.readers.stbridge import bars, columns, encased, girders
from rccheck.readers.stbridge.assumptions import Assumptions
from rccheck.readers.stbridge.building import Building, FrameElement, UnsupportedMemberError
from rccheck.readers.stbridge.connectivity import Connectivity
from rccheck.readers.stbridge.member_builder import MemberBuilder
from rccheck.readers.stbridge.outlines import ConcreteOutline, get_section_ends, read_outlines
from rccheck.readers.stbridge.spandrels import SpandrelIndex
from rccheck.readers.stbridge.spans import Span, calculate_column_span, calculate_girder_span
from rccheck.readers.stbridge.xml_tree import AttributeScope, XmlAttributeRef, XmlElement

_OUTER_AND_INNER = ("outer", "inner")
_GIRDER_POSITIONS = ("start", "centre", "center", "end", *_OUTER_AND_INNER)
_COLUMN_POSITIONS = ("bottom", "top")


class LoadAddress(NamedTuple):
    swaps_axes: bool = False
    """Whether a biaxial load's axes must be swapped: the part is a Y part and the name specifies no direction."""
    position: str = ""
    """The position along the member that the name specifies; empty if none."""


@dataclass(slots=True)
class ModelPart(RawMember):
    """A raw member that is one part of a building model's member."""

    position: str = ""
    addresses: dict[str, LoadAddress] = field(default_factory=dict)
    """The address for each name by which a load table can refer to this part."""
    action_positions: list[tuple[set[str], bool]] = field(default_factory=list)
    """Per load table: the positions that its actions name, and whether any action has no position."""
    skip_reason: str | None = None
    """The reason why the member is not checked although it is valid; otherwise None."""


@dataclass(frozen=True, slots=True)
class PartLocator:
    locations: dict[KeyPath, SourceLocation]

    def __call__(self, path: KeyPath, *, key: bool = False) -> SourceLocation:
        normalized_path = tuple(normalize_key(part) if isinstance(part, str) else part for part in path)
        return next(
            self.locations[normalized_path[:depth]]
            for depth in range(len(path), -1, -1)
            if normalized_path[:depth] in self.locations
        )


class MemberPart(NamedTuple):
    direction: str
    position: str
    """The position along the member; empty if the reinforcement is uniform."""
    builder: MemberBuilder
    alias: str = ""
    """``outer`` or ``inner`` if the model identifies this end as such; otherwise empty."""
    section_builder: MemberBuilder | None = None
    """The builder that contains only the section and reinforcement; None for a wall or joint."""
    span: Span | None = None


class PartReader:
    """A reader of member parts that caches the reinforcement of each section."""

    def __init__(self, building: Building, assumptions: Assumptions) -> None:
        self.building = building
        self.assumptions = assumptions
        self.connectivity = Connectivity(building)
        self._spandrels = SpandrelIndex(building)
        self._parts: dict[XmlElement, list[MemberPart]] = {}
        self._sections: dict[tuple[AttributeScope, str, AttributeScope], MemberBuilder] = {}

    def read_parts(self, member: XmlElement, kind: str) -> list[MemberPart]:
        """Return the cached parts of ``member``, reading them on first use.

        Raise UnsupportedMemberError if the member is unsupported, or an input error if it is invalid.
        """
        if member not in self._parts:
            self._parts[member] = self._build_parts(member, kind)
        return self._parts[member]

    def _build_parts(self, member: XmlElement, kind: str) -> list[MemberPart]:
        building, connectivity = self.building, self.connectivity
        frame_element = connectivity.frame_elements.get(member) or building.build_frame_element(member, kind)
        section, conditions = building.get_section(member), building.get_default_conditions(frame_element)
        outline, *other_outlines = read_outlines(frame_element)
        if any(other[:2] != outline[:2] for other in other_outlines):
            raise UnsupportedMemberError("the section is haunched or tapered")
        shape = None
        if member.get_keyword("kind_structure") == "SRC":
            shape = encased.read_steel_shape(building, section, outline, is_vertical=frame_element.is_vertical)
        aliases = {}
        if frame_element.is_vertical:
            scopes = columns.find_bar_scopes(section, outline)
            spans = {
                direction: self._spandrels.shorten_span(
                    calculate_column_span(connectivity, frame_element, direction), frame_element, direction
                )
                for direction in "XY"
            }
        else:
            spans = {"": calculate_girder_span(connectivity, frame_element)}
            ends = get_section_ends(frame_element, spans[""].root_end)
            scopes = girders.find_bar_scopes(ends, section)
            if ends and section.get_bool("isOutin"):
                aliases = {"start": _OUTER_AND_INNER[ends[0]], "end": _OUTER_AND_INNER[ends[1]]}
        parts = []
        for direction, span in spans.items():
            builders = {
                position: self._read_section(scope, direction, conditions, outline)
                for position, scope in scopes.items()
            }
            first = next(iter(builders.values()))
            if all(_is_equivalent(first, builder) for builder in builders.values()):
                builders = {"": first}
            parts += [
                MemberPart(
                    direction,
                    position,
                    _apply_member_context(builder, frame_element, span),
                    aliases.get(position, ""),
                    builder,
                    span,
                )
                for position, builder in builders.items()
            ]
        for part in parts:
            if shape:
                encased.set_steel_shape(part.builder, shape, part.direction)
        return parts

    def _read_section(
        self, scope: AttributeScope, direction: str, conditions: AttributeScope, outline: ConcreteOutline
    ) -> MemberBuilder:
        key = scope, direction, conditions
        if key not in self._sections:
            builder = MemberBuilder(self.building, self.assumptions, conditions)
            builder.origins |= {
                ("section",): XmlAttributeRef(outline.element),
                ("main_bars",): XmlAttributeRef(scope[0]),
            }
            # Preserve the key order of a member file.
            builder.data = dict.fromkeys(("type", "concrete", "section", "main_bars"))
            if direction:
                columns.read_section(builder, scope, outline, direction)
            else:
                girders.read_section(builder, scope, outline)
            bars.record_uncounted_bars(builder, scope)
            self._sections[key] = builder
        return self._sections[key]


def _is_equivalent(first: MemberBuilder, second: MemberBuilder) -> bool:
    has_same_missing_keys = first.missing_assumptions.keys() == second.missing_assumptions.keys()
    has_same_messages = (first.remarks, first.unreadable_reasons) == (second.remarks, second.unreadable_reasons)
    return first.data == second.data and has_same_messages and has_same_missing_keys


def _apply_member_context(section_builder: MemberBuilder, member: FrameElement, span: Span) -> MemberBuilder:
    """Return a copy of ``section_builder`` with the type, concrete, span and rotation of ``member``."""
    builder = section_builder.copy()
    builder.data |= {
        "type": "column" if member.is_vertical else "beam",
        "concrete": builder.read_concrete(member.concrete_source),
    }
    for key in ("clear_length", "shear_span") if span.has_single_hinge else ("clear_length",):
        # The explicit unit prevents a unit error on a very short length.
        builder.data[key] = f"{bars.format_millimetres(span.length)} mm"
    if member.is_vertical and (bracing := builder.assumptions.get_value_and_mark_used("bracing")):
        builder.data["bracing"] = bracing
    if member.rotation:
        axes = Message("X and Y are its local axes") if member.is_vertical else Message("V and M act in its local axes")
        builder.remarks.append(
            Message(
                "the member is rotated by {rotation}°: {axes}, not the global axes",
                rotation=f"{member.rotation:g}",
                axes=axes,
            )
        )
    builder.remarks += span.remarks
    return builder


def join_names(*names: str) -> str:
    return "/".join(filter(None, names))


def build_addresses(parent_name: str, part: MemberPart, siblings: list[MemberPart]) -> dict[str, LoadAddress]:
    """Return the load address for each name by which a load table can refer to ``part``.

    A name without a direction or position refers to the parts in all directions or positions. A position that none of
    ``siblings`` has is resolved by ``_resolve_position``.
    """
    if not part.span:
        return {parent_name: LoadAddress()}
    available_positions = {sibling.position for sibling in siblings if sibling.direction == part.direction}
    standard_positions = _COLUMN_POSITIONS if part.direction else _GIRDER_POSITIONS
    aliases = {sibling.alias for sibling in siblings}
    position_names = ["", part.position, part.alias]
    position_names += [
        name
        for name in standard_positions
        if name not in aliases and part.position in _resolve_position(name, available_positions)
    ]
    canonical_positions = {"center": "centre"} | ({part.alias: part.position} if part.alias else {})
    return {
        join_names(parent_name, direction, position): LoadAddress(
            part.direction == "Y" and not direction, canonical_positions.get(position, position)
        )
        for direction, position in product(("", part.direction), position_names)
    }


def _resolve_position(position: str, available_positions: set[str]) -> set[str]:
    """Return the elements of ``available_positions`` to which a load at ``position`` applies.

    Without an exact match, a centre load applies to the centre positions, or to all positions if there are none. Any
    other load applies to all positions except the centre ones.
    """
    if position in available_positions:
        return {position}
    centres = {name for name in available_positions if name.startswith("centre")}
    return (centres or available_positions) if position.startswith("cent") else available_positions - centres


def iter_address_names(parent_name: str) -> Iterator[str]:
    """Yield every name by which a load table could refer to the skipped member ``parent_name``."""
    for direction, position in product(("", "X", "Y"), ("", *_COLUMN_POSITIONS)):
        yield join_names(parent_name, direction, position)
    for position in _GIRDER_POSITIONS:
        yield join_names(parent_name, position)
