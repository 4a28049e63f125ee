"""Instantiation of a member for each matching frame, and reporting of the unassigned frames."""

from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from rccheck.core.diagnostics import InputDiagnostic, InputError, Notice, SourceLocation
from rccheck.core.messages import Message, join_with_and
from rccheck.core.units import FORCE, LENGTH, MOMENT
from rccheck.model.member import CoverageGap
from rccheck.model.placement import Placement
from rccheck.readers.case_selection import format_names
from rccheck.readers.frame_programs.cases import select_cases
from rccheck.readers.frame_programs.compatibility import (
    iter_frame_contradictions,
    iter_frame_notices,
    iter_mismatch_errors,
)
from rccheck.readers.frame_programs.export import ExportSection, ModelExport
from rccheck.readers.frame_programs.forces import ROW_WIDTH, CaseStep, ExportFrame
from rccheck.readers.frame_programs.joints import FramePart, JointBuilder
from rccheck.readers.frame_programs.layouts import FORCE_COLUMNS
from rccheck.readers.frame_programs.loads import FrameLocator, FrameMember, LoadExtractionPlan, get_stations
from rccheck.readers.frame_programs.matching import MemberIndex, MemberMatch
from rccheck.readers.frame_programs.point_layouts import find_point_kinds, has_member_type
from rccheck.readers.frame_programs.row_validation import validate_cases, validate_rows
from rccheck.readers.frame_programs.span_moments import (
    add_span_peak_rows,
    can_estimate_span_moments,
    find_span_peak_case,
)
from rccheck.readers.frame_programs.unassigned_frames import (
    iter_unchecked_frames,
    make_no_match_error,
)
from rccheck.readers.keys import find_key, get_member_name, get_value
from rccheck.readers.raw_member import MemberSummary
from rccheck.readers.reader import ReadResult
from rccheck.readers.selection import SECTION_PREFIX
from rccheck.readers.source import MemberEntry, Source, make_input_error

_MIN_SPAN_DEPTH_RATIO = 6
"""Minimum length-to-depth ratio at which a beam frame's length is used as ``clear_length``.

A shorter frame may be a segment of a span, and a short span would overestimate the shear strength.
"""
_FORCE_BY_KEY = {"N": "P", "V": "V2", "M": "M3", "V_cross": "V3", "M_cross": "M2", "T": "T"}
_FORCE_OFFSETS = {"V3": 5, "T": 6, "M2": 7}


def assign_frames(sources: Sequence[Source], entries: list[MemberEntry], result: ReadResult) -> list[MemberEntry]:
    result.used_options.add("--case")
    export = ModelExport(sources, point_kinds=find_point_kinds(entries))
    if not export.forces.frames:
        raise make_input_error(
            SourceLocation(", ".join(export.files)),
            "the export has no forces of frames, piers or spandrels: export the tables Element Forces, "
            "Pier Forces or Spandrel Forces too (in STAAD, PRINT MEMBER FORCES), and give each file with --loads",
        )
    result.notices += export.notices
    return _FrameAssigner(export, sources[0], result).assign_members(entries)


class _FrameAssigner:
    def __init__(self, export: ModelExport, source: Source, result: ReadResult) -> None:
        assert source.options.summarize_member, "reading an export requires options.summarize_member"
        self._export, self._result, self._summarize = export, result, source.options.summarize_member
        self._cases = select_cases(export, source.options.cases)
        self._is_selected = np.isin(np.arange(len(export.forces.steps)), list(self._cases.steps))
        """Whether each step index is selected."""
        self._summaries: dict[int, MemberSummary | None] = {}
        self._errors: dict[InputDiagnostic, list[str]] = defaultdict(list)
        """Names of the affected frames, by error."""
        self._parts: list[FramePart] = []
        self._has_seismic_case = export.has_seismic_case

    def assign_members(self, entries: list[MemberEntry]) -> list[MemberEntry]:
        # Joints and frames are numbered separately, so a footing is matched only to a joint.
        export, member_index = (
            self._export,
            MemberIndex([entry for entry in entries if not has_member_type(entry, "footing")]),
        )
        footing_index = MemberIndex([entry for entry in entries if has_member_type(entry, "footing")])
        frames = export.forces.frames
        name_counts = Counter(frame.name for frame in frames)
        assigned: list[MemberEntry] = []
        unassigned, used_ids = [], set()
        for frame in frames:
            assignment = export.get_assignment(frame)
            section = export.sections[assignment.section] if assignment else None
            index = footing_index if frame.kind == "joint" else member_index
            matched_name, matches = index.match_frame(frame, section.name if section else "")
            used_ids |= {id(entry) for match in matches for entry in match.entries}
            if not matches:
                unassigned.append((frame, section))
                continue
            name = frame.name if name_counts[frame.name] == 1 else f"{frame.name} ({frame.unique_name or frame.kind})"
            is_ambiguous = (
                section is not None
                and matched_name != section.name
                and matched_name in export.sections
                and export.is_concrete(matched_name) is not False
                and not index.has_name(SECTION_PREFIX + matched_name)
            )
            for entry in self._iter_frame_entries(frame, name, section, matches):
                entry.member.coverage_gaps += (_build_name_conflict_gap(matched_name),) if is_ambiguous else ()
                assigned.append(entry)
        if len(unassigned) == len(frames):
            raise InputError([make_no_match_error(export, unassigned)])
        self._report_diagnostics(unassigned, has_checked_frames=bool(assigned))
        unused = [entry for entry in entries if id(entry) not in used_ids]
        for member in (entry.member for entry in unused if isinstance(get_value(entry.member.data, "loads"), str)):
            message = Message(
                "{name} matches no frame of the export that it references: rename it, or use exclude",
                name=get_member_name(member),
            )
            member.coverage_gaps += (CoverageGap("loads", message),)
        joints = JointBuilder(export, self._parts, unused, self._result).iter_joints()
        return [*assigned, *joints, *map(_remove_loads_path, unused)]

    def _iter_frame_entries(
        self, frame: ExportFrame, name: str, section: ExportSection | None, matches: list[MemberMatch]
    ) -> Iterator[MemberEntry]:
        location = self._export.forces.location
        row_errors, row_gaps = validate_rows(frame, self._cases, location)
        has_span_moment = any(map(_has_own_span_moment, matches))
        for match in matches:
            entry = match.entries[0]
            part_name = f"{name}/{match.part}" if match.part else name
            if not self._result.selection.is_included(
                part_name, section.name if section else "", entry.member.file, parent_name=name
            ):
                continue
            if (summary := self._get_summary(match)) is None:
                continue
            errors = [
                *row_errors,
                *iter_mismatch_errors(entry.member, summary, frame, section),
                *validate_cases(self._cases, summary, location),
            ]
            for error in errors:
                self._errors[error].append(name)
            for message in iter_frame_notices(summary, frame, section, self._export):
                self._add_notice(message, entry)
            if not errors:
                member = self._build_frame_member(frame, part_name, match, summary)
                if not has_span_moment and (case := find_span_peak_case(frame, self._cases.steps, summary)):
                    self._cover_span_moment(member, frame, case)
                contradictions = iter_frame_contradictions(summary, frame, section, self._export)
                member.coverage_gaps += (*row_gaps, *(CoverageGap("input", message) for message in contradictions))
                member.section_name = section.name if section else ""
                member.parent_name = name
                member.has_seismic_case = self._has_seismic_case
                self._parts.append(FramePart(MemberEntry(member, entry.path, is_valid=True), summary))
                yield self._parts[-1].entry

    def _get_summary(self, match: MemberMatch) -> MemberSummary | None:
        """Return the cached summary of the matched member, or None if it has an error (reported once)."""
        entry, *others = match.entries
        if id(entry) not in self._summaries:
            self._summaries[id(entry)] = None
            for other in others:
                message = (
                    f"'{get_member_name(other.member)}' is also the name of the member at "
                    f"{entry.member.locate(('name',))}, so the export cannot distinguish them: rename one"
                )
                self._result.errors.append(InputDiagnostic(other.member.locate(("name",)), "name", message))
            try:
                if entry.is_valid and not others:
                    self._summaries[id(entry)] = self._summarize(_remove_loads_path(entry).member)
            except InputError as error:
                self._result.errors += error.problems
        return self._summaries[id(entry)]

    def _build_frame_member(
        self, frame: ExportFrame, name: str, match: MemberMatch, summary: MemberSummary
    ) -> FrameMember:
        """Build the member that receives the stations of ``frame`` in ``match.intervals``."""
        raw, stations = _remove_loads_path(match.entries[0]).member, get_stations(frame)
        first, last = min(stations), max(stations)
        data, assumptions = raw.data | {find_key(raw.data, "name") or "name": name}, list(raw.assumptions)
        has_length = frame.layout.is_csi and not frame.station_names
        length = last - first if has_length and not summary.has_clear_length else 0.0
        if length and (summary.type == "column" or length >= _MIN_SPAN_DEPTH_RATIO * summary.D * (1 - 1e-9)):
            data[find_key(data, "clear_length") or "clear_length"] = f"{length:.10g} mm"
            if summary.type == "column":
                message = "clear_length = {length} is the distance from the export's first station to its last"
                assumptions.append(Message(message, length=LENGTH.format_quantity(length, summary.units)))
        if match.substituted_parts:
            message = "these bars also apply to the frame's {parts}, for which there is no member"
            assumptions.append(Message(message, parts=join_with_and(match.substituted_parts)))
        unchecked = dict(summary.negligible_forces)
        has_both_ends, intervals = bool(length or summary.has_clear_length), match.intervals
        if frame.station_names and first < last and (first, last) != (0, 1):
            has_both_ends = False
            intervals = tuple(
                ((start - first) / (last - first), (end - first) / (last - first)) for start, end in intervals
            )
        is_mirrored = summary.is_asymmetric and not frame.layout.is_csi
        plan = LoadExtractionPlan(
            self._steps_with_mirrors if is_mirrored else self._cases.steps,
            self._cases.kinds,
            tuple(
                key
                for key, force in _FORCE_BY_KEY.items()
                if key not in unchecked and force not in frame.missing_forces
            ),
            summary.slender_moments if summary.type == "column" and has_both_ends else (),
            intervals,
        )
        gaps = (*raw.coverage_gaps, *self._iter_dropped_forces(frame, summary))
        if not (get_value(data, "loads") or any(plan.includes_station(station, first, last) for station in stations)):
            message = Message(
                "the export has no station in this part of the frame: export more stations, add the part's loads, or "
                "use exclude"
            )
            gaps += (CoverageGap("loads", message),)
        frame = _add_mirrored_rows(frame, len(self._export.forces.steps)) if is_mirrored else frame
        member = FrameMember(
            data,
            raw.file,
            name,
            FrameLocator(raw.locate, len(get_value(data, "loads") or ())),
            raw.global_load_count,
            tuple(assumptions),
            coverage_gaps=gaps,
            sign_statements=raw.sign_statements,
            uncombined=raw.uncombined,
            storey=frame.story,
            placement=Placement(
                get_member_name(raw).removeprefix(SECTION_PREFIX), last - first if has_length else None
            ),
            pending_load_count=len(frame.rows) // ROW_WIDTH,
            frame=frame,
            plan=plan,
        )
        if self._cases.uncombined_steps and self._cases.uncombined_steps.keys() & set(frame.rows[::ROW_WIDTH]):
            member.uncombined = replace(
                member,
                data={key: value for key, value in data.items() if key != find_key(data, "loads")},
                global_load_count=0,
                plan=plan._replace(steps=self._cases.uncombined_steps),
            )
        return member

    def _cover_span_moment(self, member: FrameMember, frame: ExportFrame, case: str) -> None:
        """Give ``member`` an estimate of the peak moments of ``frame``, or else a gap that names ``case``."""
        if can_estimate_span_moments(frame, self._cases):
            offset = len(self._export.forces.steps)
            steps = {offset + index: step for index, step in self._cases.steps.items()}
            member.span_peak = replace(
                member,
                data={key: value for key, value in member.data.items() if key != find_key(member.data, "loads")},
                global_load_count=0,
                uncombined=None,
                frame=add_span_peak_rows(frame, offset),
                plan=member.plan._replace(steps=steps, far_end_moments=()),
            )
            return
        reason = Message(
            "the export has end forces only, and the shear of '{case}' shows a peak moment between the ends: add "
            "that section's forces to the member's loads, or use waive",
            case=case,
        )
        member.coverage_gaps += (CoverageGap("force", reason, "section.flexure"),)

    @cached_property
    def _steps_with_mirrors(self) -> dict[int, CaseStep]:
        """The selected steps, and those of the rows that ``_add_mirrored_rows`` adds."""
        offset = len(self._export.forces.steps)
        steps = self._cases.steps
        return steps | {offset + index: step._replace(label="(M_cross reversed)") for index, step in steps.items()}

    def _iter_dropped_forces(self, frame: ExportFrame, summary: MemberSummary) -> Iterator[CoverageGap]:
        """Yield a gap for each force of ``frame`` that the member has no check for, and that is not negligible."""
        for key, limit in summary.negligible_forces:
            matrix, force = frame.matrix, _FORCE_BY_KEY[key]
            forces = matrix[self._is_selected[matrix[:, 0].astype(int)], 3 + FORCE_COLUMNS.index(force.lower())]
            if (maximum := float(np.abs(forces).max())) > limit:
                message = Message(
                    "no check of this member takes {symbol}, which reaches {value}: check it elsewhere, and use waive",
                    symbol=force,
                    value=(MOMENT if key[0] in "MT" else FORCE).format_quantity(maximum, summary.units),
                )
                yield CoverageGap("torsion" if key == "T" else "force", message)

    def _add_notice(self, message: Message, entry: MemberEntry) -> None:
        self._result.notices.append(Notice(message, entry.member.file, get_member_name(entry.member)))

    def _report_diagnostics(
        self, unassigned: list[tuple[ExportFrame, ExportSection | None]], *, has_checked_frames: bool
    ) -> None:
        export, result = self._export, self._result
        causes: dict[object, tuple[InputDiagnostic, list[str]]] = {}
        for error, names in self._errors.items():
            is_cell_error = error.location.cell and error.location != export.forces.location
            cause = (error.file, error.message.partition("'")[0]) if is_cell_error else error
            causes.setdefault(cause, (error, []))[1].extend(names)
        result.errors += [
            replace(error, message=f"{error.message}. Not checked: {format_names(list(dict.fromkeys(names)), 5)}")
            for error, names in causes.values()
        ]
        result.waivers += self._cases.waivers
        result.notices += iter_unchecked_frames(export, unassigned)
        result.notices += self._cases.unchecked_inputs if has_checked_frames else ()
        messages = self._cases.notices if has_checked_frames else ()
        result.notices += [Notice(message, export.forces.location.file) for message in messages]


def _has_own_span_moment(match: MemberMatch) -> bool:
    """Return whether the member of ``match`` covers midspan, and has a typed M that is not for service."""
    return any(start <= 0.5 <= end for start, end in match.intervals) and any(
        isinstance(load, dict)
        and get_value(load, "M") is not None
        and str(get_value(load, "service") or "false").casefold() in ("false", "no")
        for load in get_value(match.entries[0].member.data, "loads") or ()
    )


def _add_mirrored_rows(frame: ExportFrame, step_offset: int) -> ExportFrame:
    """Return ``frame`` with a copy of each row that has left and right exchanged, and its step index increased."""
    mirrored = frame.matrix.copy()
    mirrored[:, 0] += step_offset
    mirrored[:, list(_FORCE_OFFSETS.values())] *= -1
    return replace(frame, rows=frame.rows + array("d", mirrored.tobytes()))


def _build_name_conflict_gap(name: str) -> CoverageGap:
    reason = Message(
        "'{name}' names both this frame and a section that it does not have: name the section's member '{section}', "
        "or use waive if the member is this frame's",
        name=name,
        section=SECTION_PREFIX + name,
    )
    return CoverageGap("input", reason)


def _remove_loads_path(entry: MemberEntry) -> MemberEntry:
    """Return ``entry`` without its ``loads`` key if the value is the path of the export."""
    data = entry.member.data
    if not isinstance(data.get(key := find_key(data, "loads") or ""), str):
        return entry
    return replace(entry, member=replace(entry.member, data={k: v for k, v in data.items() if k != key}))
