"""Reading of all members of a model, with a reason for each member that is skipped."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

from rccheck.core.diagnostics import InputDiagnostic, InputError, KeyPath, Notice, SourceLocation, UncheckedInput
from rccheck.core.messages import Message, PluralMessage, Term, join_with_commas
from rccheck.model.member import CoverageGap
from rccheck.readers.keys import normalize_member_name
from rccheck.readers.member_summary import AIJ_CODE_NAME
from rccheck.readers.raw_member import RawMember
from rccheck.readers.source import FileContents, Source, make_input_error
from rccheck.readers.stbridge.assumptions import GRADE_PREFIX, Assumptions, get_assumption_key
from rccheck.readers.stbridge.building import Building, NoCheckRequiredError, UnsupportedMemberError, get_member_kind
from rccheck.readers.stbridge.grid import Grid
from rccheck.readers.stbridge.parts import (
    LoadAddress,
    MemberPart,
    ModelPart,
    PartLocator,
    PartReader,
    build_addresses,
    iter_address_names,
    join_names,
)
from rccheck.readers.stbridge.xml_text import decode_xml
from rccheck.readers.stbridge.xml_tree import XmlAttributeRef, XmlDocument, XmlElement
lazy from rccheck.readers.stbridge.frame.reader import FrameReader

_CONCRETE_MATERIALS = ("RC", "SRC", "")
_OTHER_MATERIALS = ("S", "CFT", "UNDEFINED", "LOAD")
"""The values of ``kind_structure`` that need no check. Any other may be concrete."""
_SKIP_REASON_BY_MATERIAL = {
    "S": Message("the section is steel"),
    "CFT": Message("the section is a filled steel tube (CFT)"),
    "UNDEFINED": Message("a dummy member (UNDEFINED) has no section and supports nothing"),
}
_MEMBER_TERMS = {
    str(noun): noun
    for noun in (
        Term("ST-Bridge", "column"),
        Term("ST-Bridge", "post"),
        Term("ST-Bridge", "girder"),
        Term("ST-Bridge", "beam"),
        Term("ST-Bridge", "brace"),
        Term("ST-Bridge", "slab"),
        Term("ST-Bridge", "wall"),
        Term("ST-Bridge", "footing"),
        Term("ST-Bridge", "strip footing"),
        Term("ST-Bridge", "pile"),
        Term("ST-Bridge", "foundation column"),
        Term("ST-Bridge", "parapet"),
        Term("ST-Bridge", "open"),
        Term("ST-Bridge", "joint"),
    )
}
_PLOT_STYLE_SIGNATURE = b"PIAFILEVERSION"
"""The first bytes of an AutoCAD plot style table, which also has the ``.stb`` suffix."""


def read_model(source: Source) -> FileContents:
    assumptions = Assumptions(source.options.assume)
    if source.content.startswith(_PLOT_STYLE_SIGNATURE) and not source.is_explicit:
        return FileContents(non_member_description="a plot style table")
    text, notices = decode_xml(source)
    document = XmlDocument(source.name, text)
    _validate_version(document)
    reader = _ModelReader(document, Building(document.root), assumptions)
    if source.options.code == AIJ_CODE_NAME:
        reader.read_frame()
    else:
        reader.read_line_members()
    contents = reader.build_contents()
    if not (contents.members or contents.errors):
        contents.notices.append(Notice(reader.describe_empty_result(), source.name))
    contents.notices += notices
    return contents


def _validate_version(document: XmlDocument) -> None:
    root = document.root
    location = document.locate_attribute(XmlAttributeRef(root, "version"))[0]
    if not root.has_tag("ST_BRIDGE"):
        raise make_input_error(
            location, f"expected an ST-Bridge model, which starts with <ST_BRIDGE>, not <{root.name}>"
        )
    if not re.match(r"(1|2\.[01])(\.|$)|2?$", root.get_attribute("version")):
        raise make_input_error(
            location, f"ST-Bridge {root.get_attribute('version')} cannot be read: export 1.x, 2.0 or 2.1"
        )


def _get_supported_kind(member: XmlElement) -> str:
    kind, material = get_member_kind(member), member.get_keyword("kind_structure")
    if member.has_tag("StbWall"):
        raise UnsupportedMemberError("walls are read only with --code aij-2018")
    if kind is None:
        raise UnsupportedMemberError("only columns, posts, girders and beams are read")
    if material not in _CONCRETE_MATERIALS:
        raise UnsupportedMemberError(
            _SKIP_REASON_BY_MATERIAL.get(material, Message("kind_structure is {material}", material=material))
        )
    return kind


def _read_member_parts(reader: PartReader | FrameReader, member: XmlElement) -> list[MemberPart]:
    return reader.read_parts(member, _get_supported_kind(member))


def _convert_tag_to_noun(member: XmlElement) -> str:
    """Convert the tag of ``member`` to a noun, such as ``StbStripFooting`` to "strip footing"."""
    return " ".join(re.findall("[A-Z][a-z]*", member.name.rpartition(":")[2])[1:]).lower() or member.name


def _format_count(count: int, noun: str) -> str:
    return PluralMessage("{count:,} {noun}", "{count:,} {noun}s", count=count, noun=_MEMBER_TERMS.get(noun, noun))


@dataclass
class _ModelReader:
    document: XmlDocument
    building: Building
    assumptions: Assumptions
    read_members: dict[str, tuple[XmlElement, list[MemberPart]]] = field(default_factory=dict)
    skipped_members: dict[str, tuple[XmlElement, str | None]] = field(default_factory=dict)
    """The element and skip reason by member name. The reason is None if an error is reported instead."""
    errors: dict[InputDiagnostic, list[str]] = field(default_factory=lambda: defaultdict(list))
    missing_assumptions: dict[str, tuple[XmlAttributeRef, list[str]]] = field(default_factory=dict)
    joint_names: set[str] = field(default_factory=set)
    """The names that denote the joint at the top of a column rather than the column."""
    inapplicable_names: set[str] = field(default_factory=set)
    """The names of the skipped joints that need no check."""
    orphan_openings: list[str] = field(default_factory=list)
    """The IDs of the openings that belong to no wall or slab."""

    def read_line_members(self) -> None:
        reader = PartReader(self.building, self.assumptions)
        for name, member in self._assign_unique_names():
            self._add_member(name, member, partial(_read_member_parts, reader, member))

    def read_frame(self) -> None:
        """Read all members, including walls, joints and the reinforcement at the ends of each span."""
        frame_reader = FrameReader(PartReader(self.building, self.assumptions))
        named_members = self._assign_unique_names()
        for name, member in named_members:
            read_parts = (
                partial(frame_reader.read_wall_parts, member)
                if member.has_tag("StbWall")
                else partial(_read_member_parts, frame_reader, member)
            )
            self._add_member(name, member, read_parts)
        for parent_name, member in named_members:
            for direction in frame_reader.iter_joint_directions(member):
                self.joint_names.add(name := join_names(parent_name, direction, "joint"))
                self._add_member(name, member, partial(frame_reader.read_joint_parts, member, direction))
        self.orphan_openings = frame_reader.openings.find_orphan_ids()

    def _add_member(self, name: str, member: XmlElement, read_parts: Callable[[], list[MemberPart]]) -> None:
        try:
            parts = read_parts()
        except UnsupportedMemberError as unsupported:
            self.skipped_members[name] = member, unsupported.reason
            if isinstance(unsupported, NoCheckRequiredError):
                self.inapplicable_names.add(name)
        except InputError as error:
            for diagnostic in error.problems:
                self.errors[diagnostic].append(name)
            self.skipped_members[name] = member, None
        else:
            missing = {key: ref for part in parts for key, ref in part.builder.missing_assumptions.items()}
            for key, ref in missing.items():
                self.missing_assumptions.setdefault(key, (ref, []))[1].append(name)
            if missing:
                self.skipped_members[name] = member, None
            else:
                self.read_members[name] = member, parts

    def _assign_unique_names(self) -> list[tuple[str, XmlElement]]:
        """Return each member with a unique name.

        IDs are unique only within a member kind, so a duplicate name gets a suffix from ``(2)`` up.
        """
        name_counts: Counter[str] = Counter()
        named_members = []
        for member in self.building.members:
            name = self.building.format_member_name(member)
            key = normalize_member_name(name)
            name_counts[key] += 1
            named_members.append((name if name_counts[key] == 1 else f"{name}({name_counts[key]})", member))
        return named_members

    def build_contents(self) -> FileContents:
        errors = self._build_errors()
        if not self.building.members:
            errors.append(InputDiagnostic(SourceLocation(self.document.file), None, "the model has no members"))
        return FileContents(self._build_raw_members(), errors, self._build_notices(), self._build_skipped_members())

    def describe_empty_result(self) -> str:
        if any(
            get_member_kind(member) and member.get_keyword("kind_structure") in _CONCRETE_MATERIALS
            for member in self.building.members
        ):
            return Message(
                "none of the model's reinforced-concrete members can be checked: see the notes for the reasons"
            )
        return Message("the model has no reinforced-concrete (RC) column, post, girder or beam, so nothing is checked")

    def _build_raw_members(self) -> list[RawMember]:
        """Return a raw member for each part that was read.

        The location of a shared value names all members that use it, so an error in it is reported once.
        """
        members_by_ref: dict[XmlAttributeRef, dict[str, None]] = defaultdict(dict)
        for name, (_, parts) in self.read_members.items():
            for origin in (origin for part in parts for origin in part.builder.origins.values()):
                if isinstance(origin, XmlAttributeRef):
                    members_by_ref[origin][name] = None
        locations = {
            ref: self.document.locate_attribute(ref, f"in {', '.join(names)}")[0]
            for ref, names in members_by_ref.items()
        }
        members: list[RawMember] = []
        grid = Grid(self.building)
        for parent_name, (element, parts) in self.read_members.items():
            placement = grid.locate_member(element)
            member_location: dict[KeyPath, SourceLocation] = {
                (): self.document.locate_attribute(XmlAttributeRef(element))[0]
            }
            for part in parts:
                builder, name = part.builder, join_names(parent_name, part.direction, part.position)
                origins = {
                    path: locations[origin] if isinstance(origin, XmlAttributeRef) else origin
                    for path, origin in builder.origins.items()
                }
                members.append(
                    ModelPart(
                        {"name": name, **builder.data},
                        self.document.file,
                        name,
                        PartLocator(member_location | origins),
                        assumptions=tuple(dict.fromkeys(builder.remarks)),
                        coverage_gaps=tuple(
                            CoverageGap("input", reason) for reason in dict.fromkeys(builder.gap_reasons)
                        ),
                        section_name=self.building.get_mark(element),
                        unreadable_parts=tuple(builder.unreadable_reasons),
                        storey=self.building.get_storey_name(element),
                        placement=placement,
                        parent_name=parent_name,
                        position=part.position,
                        addresses=build_addresses(parent_name, part, parts),
                    )
                )
        return members

    def _build_skipped_members(self) -> list[RawMember]:
        """Return a placeholder for each skipped member, so that a load on it reports the skip reason."""
        return [
            ModelPart(
                {"name": f"{name} (not read)"},
                self.document.file,
                name,
                PartLocator({(): self.document.locate_attribute(XmlAttributeRef(element))[0]}),
                parent_name=name,
                addresses=dict.fromkeys(iter_address_names(name), LoadAddress()),
                skip_reason=reason,
            )
            for name, (element, reason) in self.skipped_members.items()
        ]

    def _build_errors(self) -> list[InputDiagnostic]:
        errors = dict(self.errors)
        for key, (ref, names) in self.missing_assumptions.items():
            definition = get_assumption_key(key)
            none_hint = " (or hoops=none)" if key == "hoops" else ""
            prefix = "there is" if key.startswith(GRADE_PREFIX) else "the model gives"
            message = (
                f"{prefix} no {definition.description}: add --assume {key}=VALUE, such as "
                f"{key}={definition.example}{none_hint}"
            )
            errors[self.document.build_diagnostic(ref, message)] = names
        return [
            replace(error, location=replace(error.location, cell=f"{error.location.cell}: {', '.join(names)}"))
            for error, names in errors.items()
        ]

    def _build_notices(self) -> list[Notice]:
        read_counts = Counter(
            _convert_tag_to_noun(element)
            for name, (element, _) in self.read_members.items()
            if name not in self.joint_names
        )
        count = {"read": f"{read_counts.total():,}", "total": f"{len(self.building.members):,}"}
        kinds = join_with_commas(_format_count(number, noun) for noun, number in read_counts.items())
        messages = [
            Message("members read: {read} of {total} ({kinds})", **count, kinds=kinds)
            if kinds
            else Message("members read: {read} of {total}", **count)
        ]
        if self.joint_names:
            messages.append(
                Message(
                    "joints read: {read} of {total}",
                    read=f"{len(self.joint_names & self.read_members.keys()):,}",
                    total=f"{len(self.joint_names):,}",
                )
            )
        groups, unchecked = defaultdict(list), []
        for name, (element, reason) in self.skipped_members.items():
            noun = "joint" if name in self.joint_names else _convert_tag_to_noun(element)
            if reason and (
                name in self.inapplicable_names or element.get_keyword("kind_structure") in _OTHER_MATERIALS
            ):
                groups[noun, reason].append(name)
            elif reason:
                message = Message(
                    "a concrete {noun} is skipped, as {reason}: check it elsewhere, and use --exclude",
                    noun=_MEMBER_TERMS.get(noun, noun),
                    reason=reason,
                )
                section = self.building.get_mark(element)
                unchecked.append(
                    UncheckedInput(message, self.document.file, name, cause="model", section=section, is_member=True)
                )
        messages += [
            Message(
                "{members} not checked, as {reason}: {names}",
                members=_format_count(len(names), noun),
                reason=reason,
                names=", ".join(names),
            )
            for (noun, reason), names in groups.items()
        ]
        if self.orphan_openings:
            message = Message("these openings are in no wall or slab: correct the model, or use --exclude")
            unchecked += [
                UncheckedInput(message, self.document.file, f"StbOpen/{id_}", cause="model")
                for id_ in self.orphan_openings
            ]
        messages += [
            Message("--assume {key} was not used, as no member lacks it", key=key)
            for key in self.assumptions.unused_keys
        ]
        return [*(Notice(message, self.document.file) for message in messages), *unchecked]
