"""Links between the members of a run: joints that name their beams and columns, and the parts of one beam."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from rccheck.checks.context import MemberContext
from rccheck.checks.settings import Settings
from rccheck.core.calculation_log import MethodNotApplicableError
from rccheck.core.diagnostics import InputDiagnostic, InputError, KeyPath, format_key_path
from rccheck.core.normalization import normalize_key, suggest_name
from rccheck.model.base import parse_boolean
from rccheck.model.linked_values import LinkedValue
from rccheck.model.load_batch import BatchMemberLoads, LoadBatch
from rccheck.model.member import Compression, Member
from rccheck.pipeline.evaluation import create_context
from rccheck.pipeline.validation import MemberBuilder
from rccheck.readers.beam_parts import PART_SUFFIXES
from rccheck.readers.keys import find_key, get_explicit_name, get_member_name, get_value, normalize_member_name
from rccheck.readers.member_summary import has_type
from rccheck.readers.raw_member import RawMember
from rccheck.readers.reader import ReadResult
lazy from rccheck.codes.common import capacity_design, joint_frame, seismic_system
lazy from rccheck.pipeline.design_codes import get_member_code
lazy from rccheck.section import SolverError

_COPIED_KEYS = ("section", "main_bars", "hoops", "concrete")


def link_members(read_result: ReadResult, compression: Compression) -> ReadResult:
    """Return ``read_result`` with the names in its joints resolved, and each member's linked values set."""
    joints = [raw for raw in read_result.members if has_type(raw, "joint")]
    has_parts = any(get_member_name(raw).endswith(PART_SUFFIXES) for raw in read_result.members)
    if not (joints or has_parts):
        return read_result
    linker, errors = (
        _MemberLinker([*read_result.members, *read_result.unselected_members], compression),
        list[InputDiagnostic](),
    )
    resolved: dict[int, RawMember | None] = {}
    for joint in (*joints, *(raw for raw in read_result.unselected_members if has_type(raw, "joint"))):
        try:
            resolved[id(joint)] = linker.resolve_joint(joint)
        except InputError as error:
            resolved[id(joint)] = None
            errors += error.problems if len(resolved) <= len(joints) else ()
    linker.link_beam_parts()
    members = (resolved[id(raw)] if id(raw) in resolved else linker.apply_values(raw) for raw in read_result.members)
    return replace(read_result, members=list(filter(None, members)), errors=[*read_result.errors, *errors])


def _iter_part_paths(joint: RawMember) -> Iterator[tuple[KeyPath, Any]]:
    for name in ("column", "column_above"):
        if (key := find_key(joint.data, name)) and parse_boolean(joint.data[key]) is None:
            yield (key,), joint.data[key]
    if (key := find_key(joint.data, "beams")) and isinstance(beams := joint.data[key], list):
        yield from (((key, index), beam) for index, beam in enumerate(beams))


def _extract_part_data(raw: RawMember) -> dict[str, Any]:
    """Return the keys of ``raw`` that a joint uses, with the hoops of its ends."""
    data = {key: value for key in _COPIED_KEYS if (value := get_value(raw.data, key)) is not None}
    if isinstance(end_hoops := get_value(raw.data, "end_hoops"), dict):
        data["hoops"] = {key: value for key, value in end_hoops.items() if normalize_key(key) != "length"}
    return data


class _MemberLinker:
    def __init__(self, members: list[RawMember], compression: Compression) -> None:
        self._builder, self._compression = MemberBuilder(compression), compression
        self._by_name: dict[str, list[RawMember]] = defaultdict(list)
        for raw in members:
            self._by_name[normalize_member_name(get_member_name(raw))].append(raw)
        self._members: dict[int, Member | InputError] = {}
        self._axial_ranges: dict[int, tuple[float, float] | None] = {}
        self._contexts: dict[str, MemberContext[Any]] = {}
        self._values: dict[int, dict[LinkedValue, float]] = defaultdict(dict)

    def apply_values(self, raw: RawMember) -> RawMember:
        return replace(raw, linked_values=self._values[id(raw)]) if id(raw) in self._values else raw

    def _build_member(self, raw: RawMember) -> Member | InputError:
        if id(raw) not in self._members:
            self._members[id(raw)] = self._builder.try_build_member(raw)
        return self._members[id(raw)]

    def _get_context(self, member: Member) -> MemberContext[Any]:
        if (key := member._provenance.definition_key) not in self._contexts:
            self._contexts[key] = create_context(member, Settings())
        return self._contexts[key]

    def _find_part(self, joint: RawMember, path: KeyPath, name: str) -> tuple[RawMember, Member]:
        """Return the member ``name``, preferably from the file of ``joint``, or raise ``InputError``."""
        candidates = self._by_name.get(normalize_member_name(name), [])
        candidates = [raw for raw in candidates if raw.file == joint.file] or candidates
        member_type = "beam" if path[1:] else "column"
        if not candidates:
            suggestion = suggest_name(name, list(self._by_name))
            message = f"there is no member '{name}' in this run" + (
                f": did you mean '{suggestion}'?" if suggestion else ""
            )
        elif candidates[1:]:
            message = f"{len(candidates)} members have the name '{name}': rename all but one"
        elif not has_type(candidates[0], member_type):
            message = f"the member '{name}' is not a {member_type}"
        elif isinstance(member := self._build_member(candidates[0]), InputError):
            message = f"the member '{name}' has an input error"
        elif member.variant == "encased":
            message = f"the member '{name}' has a steel shape, which a joint does not support"
        elif member.units.lower() != str(get_value(joint.data, "units") or "SI").strip().lower():
            message = f"the member '{name}' has the units {member.units}: give the joint the same"
        else:
            return candidates[0], member
        raise InputError([InputDiagnostic(joint.locate(path), format_key_path(path), message)])

    def _find_axial_range(self, raw: RawMember, member: Member) -> tuple[float, float] | None:
        if id(raw) not in self._axial_ranges:
            self._axial_ranges[id(raw)] = seismic_system.find_table_axial_range(member.loads)
        return self._axial_ranges[id(raw)]

    def resolve_joint(self, joint: RawMember) -> RawMember:
        """Return ``joint`` with the keys and axial forces of each member that it names."""
        data, values, columns = dict(joint.data), dict[LinkedValue, float](), dict[str, RawMember]()
        if self._compression != "positive" and get_value(data, "compression") is None:
            data[find_key(data, "compression") or "compression"] = self._compression
        for path, part in _iter_part_paths(joint):
            part = {"member": part} if isinstance(part, str) and part.strip() else part
            if not (isinstance(part, dict) and isinstance(name := get_value(part, "member"), str)):
                continue
            raw, member = self._find_part(joint, path, name)
            copied = {key: value for key, value in _extract_part_data(raw).items() if find_key(part, key) is None}
            if not get_explicit_name(joint):  # Without the names, an export's equal joints share one context.
                part = {key: value for key, value in part.items() if normalize_key(key) != "member"}
            key = str(path[0])
            if path[1:]:
                data[key] = [copied | part if index == path[1] else beam for index, beam in enumerate(data[key])]
                continue
            data[key], columns[normalize_key(key)] = copied | part, raw
            if axial_range := self._find_axial_range(raw, member):
                keys = (
                    normalize_key(key),
                    *(["column_above"] if parse_boolean(get_value(data, "column_above")) else []),
                )
                for column_key in keys:
                    values |= zip(joint_frame.AXIAL_RANGE_VALUES[column_key], axial_range, strict=True)
        joint = replace(joint, data=data, linked_values=values)
        if columns and isinstance(built := self._builder.try_build_member(joint), Member):
            self._limit_column_moments(built, columns)
        return joint

    def _limit_column_moments(self, joint: Member, columns: dict[str, RawMember]) -> None:
        """Record the moment that the beams of ``joint`` deliver to the end of each of ``columns``."""
        context = self._get_context(joint)
        if seismic_system.get_system(context) not in ("special", "dcm"):
            return
        section_class = get_member_code(joint).select_hinge_section(context)
        try:
            limit = joint_frame.calculate_column_moment_limit(context, section_class)
        except MethodNotApplicableError, SolverError:
            return
        for key, raw in columns.items():
            column = self._build_member(raw)
            if isinstance(column, Member) and column.code == joint.code:
                value_key = capacity_design.END_MOMENT_LIMITS[getattr(joint, key).along][key == "column_above"]
                values = self._values[id(raw)]
                values[value_key] = max(values.get(value_key, 0.0), limit)

    def link_beam_parts(self) -> None:
        """Mark each midspan part of a beam, and give each end part the hinge moments of the other end."""
        beams: dict[str, dict[str, RawMember]] = defaultdict(dict)
        for name, (raw, *_) in self._by_name.items():
            code = get_value(raw.data, "code")
            if isinstance(code, dict) and get_value(code, "system") and has_type(raw, "beam"):
                beam_name, _, position = name.rpartition("/") if name.endswith(PART_SUFFIXES) else (name, "", "")
                beams[beam_name][position] = raw
        for parts in beams.values():
            start, end = (parts.get(position) or parts.get("") for position in ("start", "end"))
            for raw in parts.values() if start or end else ():
                if raw is not start and raw is not end:
                    self._values[id(raw)][LinkedValue.IS_MIDSPAN_PART] = 1.0
            if start and end and start is not end:
                self._link_far_end(start, end)
                self._link_far_end(end, start)

    def _link_far_end(self, near: RawMember, far: RawMember) -> None:
        if isinstance(member := self._build_member(far), InputError) or not member.code or member.variant:
            return
        context: Any = self._get_context(member)
        if section_class := get_member_code(member).select_hinge_section(context):
            with suppress(MethodNotApplicableError, SolverError):
                loads = BatchMemberLoads(LoadBatch([member.loads], [context]), 0)
                _, moments = capacity_design.calculate_peak_moments(context, section_class, loads, "D")
                self._values[id(near)] |= {
                    capacity_design.FAR_MOMENTS[sign]: moment for sign, moment in moments.items()
                }
