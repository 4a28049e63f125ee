"""Assignment of load table rows to members, with checks for lost or misassigned rows."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path

from rccheck.core.diagnostics import InputDiagnostic, InputError, Notice, SourceLocation, Waiver
from rccheck.core.messages import Message, PluralMessage, join_with_and
from rccheck.core.normalization import normalize_name, suggest_name
from rccheck.model.member import CoverageGap
from rccheck.readers.case_selection import CaseFilter, format_case_kinds, format_names
from rccheck.readers.discovery import format_path, resolve_path, walk_directory
from rccheck.readers.formats import find_load_reader, get_supported_suffixes, open_input, read_source
from rccheck.readers.keys import find_key, get_member_name, get_member_units, get_value, normalize_member_name
from rccheck.readers.member_summary import accepts_loads, is_aij_member
from rccheck.readers.model_reader import ModelReader
from rccheck.readers.raw_member import RawMember, ReadOptions
from rccheck.readers.reader import Reader, ReadResult
from rccheck.readers.schedule.case_names import classify_loads
from rccheck.readers.schedule.coverage import record_coverage_gaps
from rccheck.readers.schedule.envelopes import LoadRow, split_uncombined_loads
from rccheck.readers.schedule.load_table import (
    LoadGroup,
    LoadTable,
    TableLoadsLocator,
    find_unitless_force,
    read_load_table,
)
from rccheck.readers.source import MemberEntry, Source

_MAX_NEARBY_FILES = 2000
_MAX_NAME_COMPARISONS = 200_000
_MAX_UNKNOWN_NAME_ERRORS = 5
"""The maximum number of unknown member names that are reported separately. More are merged into one error."""


@dataclass(slots=True)
class _TableUsage:
    """One load table and the members that it applies to."""

    path: Path
    entries: list[MemberEntry] = field(default_factory=list)
    is_global: bool = False
    referrer_ids: set[int] = field(default_factory=set)
    """IDs of the entries whose ``loads`` value is the path of this table."""


def link_loads(entries: list[MemberEntry], options: ReadOptions, result: ReadResult) -> set[str]:
    """Read each load table once and assign its rows. Return the resolved paths of the tables.

    A load format may replace some of ``entries`` with other members.
    """
    usages: dict[str, _TableUsage] = {}
    resolved_paths: dict[Path, str] = {}
    for entry in entries:
        if path := _get_table_path(entry.member, entry.path):
            key = resolved_paths.get(path) or resolved_paths.setdefault(path, resolve_path(path))
            usage = usages.setdefault(key, _TableUsage(path))
            usage.entries.append(entry)
            usage.referrer_ids.add(id(entry))
    global_tables = {resolve_path(path): path for path in options.load_tables}
    for key, path in global_tables.items():
        # A global table's rows come last, and are added once even if the member also names it.
        referrer_ids = usages.pop(key).referrer_ids if key in usages else set()
        usages[key] = _TableUsage(path, entries, is_global=True, referrer_ids=referrer_ids)
    exports_by_reader: dict[Reader, list[tuple[_TableUsage, Source]]] = {}
    manual_tables: list[tuple[_TableUsage, Source | None]] = []
    for usage in usages.values():
        source, reader = _open_table(usage, options, result)
        if source and reader:
            exports_by_reader.setdefault(reader, []).append((usage, source))
        else:
            manual_tables.append((usage, source))
    # With an export, --case skips manual tables.
    case_filter = CaseFilter(() if exports_by_reader else options.cases)
    unselected_keys: set[str | None] = set()
    for usage, source in manual_tables:
        if source and (table := _read_table(usage, source, case_filter, result)):
            unselected_keys |= table.unselected_keys
            _TableLinker(usage, table, result).link_members(entries, options)
        else:
            for entry in usage.entries:
                entry.is_valid = False
    if case_filter.patterns and not result.errors:
        _report_case_selection(case_filter, entries, result)
    manual_members = {id(entry): entry.member for usage, _ in manual_tables for entry in usage.entries}
    _classify_load_cases(manual_members.values(), result)
    for reader, files in exports_by_reader.items():
        entries[:] = _assign_export_loads(reader, files, entries, result)
    if global_tables:
        table_names = [format_path(os.path.normpath(path)) for path in global_tables.values()]
        _report_unloaded_members(entries, table_names, unselected_keys, result)
    return set(usages)


def _classify_load_cases(members: Iterable[RawMember], result: ReadResult) -> None:
    """Infer load kinds and durations from case names for AIJ members.

    Call after all tables are linked, since the meaning of a name may depend on the member's other loads.
    """
    inferred: dict[tuple[str, str], None] = {}
    for member in filter(is_aij_member, members):
        key = find_key(member.data, "loads") or "loads"
        if isinstance(loads := member.data.get(key), list) and all(isinstance(load, dict) for load in loads):
            member.data[key], names = classify_loads(loads)
            inferred |= dict.fromkeys(names.items())
    if inferred:
        cases = format_case_kinds(inferred)
        result.notices.append(Notice(Message("load cases are classified by their names: {cases}", cases=cases)))


def _report_case_selection(case_filter: CaseFilter, entries: list[MemberEntry], result: ReadResult) -> None:
    result.used_options.add("--case")
    if messages := case_filter.find_errors():
        result.errors += [InputDiagnostic(SourceLocation("--case"), None, message) for message in messages]
        for entry in entries:
            entry.is_valid = False
    elif excluded := case_filter.get_excluded_cases():
        result.waivers.append(case_filter.build_waiver(excluded))
        for entry in entries:
            entry.member.has_unselected_cases = True


def _report_unloaded_members(
    entries: list[MemberEntry], tables: list[str], unselected_keys: set[str | None], result: ReadResult
) -> None:
    """Add a gap to each member that has no loads, or exclude it if ``--case`` selects none of its rows."""
    unselected_names = []
    for entry in entries:
        member, name = entry.member, get_member_name(entry.member)
        if (
            not (entry.is_valid and accepts_loads(member))
            or get_value(member.data, "loads")
            or member.pending_load_count
        ):
            continue
        if normalize_member_name(name) in unselected_keys:
            entry.is_valid = False
            unselected_names.append(name)
            continue
        message = PluralMessage(
            "the load table {tables} has no row for {name}: add its loads, or use exclude",
            "the load tables {tables} have no row for {name}: add its loads, or use exclude",
            count=len(tables),
            tables=join_with_and(tables),
            name=name,
        )
        member.coverage_gaps += (CoverageGap("loads", message),)
    if unselected_names:
        reason = Message("these members have no load in the selected cases")
        result.waivers.append(Waiver("option", "--case", reason, tuple(unselected_names)))


def _get_table_path(member: RawMember, member_file: Path | None) -> Path | None:
    """Return the load table path in ``loads``, or None. Backslashes are read as slashes for portability."""
    value = get_value(member.data, "loads")
    if not isinstance(value, str) or not value.strip():
        return None
    return (member_file.parent if member_file else Path()) / value.strip().replace("\\", "/").replace("\0", "?")


def _open_table(usage: _TableUsage, options: ReadOptions, result: ReadResult) -> tuple[Source | None, Reader | None]:
    """Return the table's source, or None if it is unreadable, and its reader, or None if it is a manual table."""
    name = format_path(os.path.normpath(usage.path))
    if not usage.is_global and not os.path.isfile(usage.path):  # noqa: PTH113 (Path.is_file raises for a long name)
        message = f"expected a list of loads, or the path of a load table; there is no file '{name}'"
        locations = dict.fromkeys(entry.member.locate(("loads",)) for entry in usage.entries)
        result.errors += [InputDiagnostic(location, "loads", message) for location in locations]
        return None, None
    try:
        source = open_input(name, usage.path, options)
        return source, find_load_reader(source)
    except InputError as error:
        result.errors += error.problems
        return None, None


def _assign_export_loads(
    reader: Reader, files: list[tuple[_TableUsage, Source]], entries: list[MemberEntry], result: ReadResult
) -> list[MemberEntry]:
    """Assign loads from ``files``, processing members that share the same files as one group."""
    assert reader.assign_loads, "a load format must define assign_loads"
    groups: dict[tuple[int, ...], list[MemberEntry]] = {}
    for entry in entries:
        file_indices = (
            index for index, (usage, _) in enumerate(files) if usage.is_global or id(entry) in usage.referrer_ids
        )
        groups.setdefault(tuple(file_indices), []).append(entry)
    assigned = groups.pop((), [])
    for indices, group in groups.items():
        sources = [files[index][1] for index in indices]
        try:
            assigned += reader.assign_loads(sources, group, result)
        except InputError as error:
            result.errors += error.problems
        result.files += [source.to_input_file() for source in sources]
    return assigned


def _read_table(usage: _TableUsage, source: Source, case_filter: CaseFilter, result: ReadResult) -> LoadTable | None:
    try:
        table = read_load_table(source, case_filter)
        result.used_options |= source.used_options
    except InputError as error:
        result.errors += error.problems
        return None
    for reader in dict.fromkeys(result.readers[entry.member.file] for entry in usage.entries):
        if isinstance(reader, ModelReader):
            reader.regroup_loads(table, [entry.member for entry in usage.entries])
    result.files.append(source.to_input_file())
    result.errors += table.errors
    result.notices += table.notices
    return table


@dataclass(frozen=True, slots=True)
class _TableLinker:
    usage: _TableUsage
    table: LoadTable
    result: ReadResult

    def link_members(self, all_entries: list[MemberEntry], options: ReadOptions) -> None:
        by_name = _group_by_name(self.usage.entries)
        for key, duplicates in by_name.items():
            if len(duplicates) > 1 and key in self.table.groups:
                self._reject_duplicate_names(duplicates)
        self._validate_units()
        unmatched = {key: group for key, group in self.table.groups.items() if key and key not in by_name}
        if unmatched:
            self._report_unmatched_rows(unmatched, all_entries, options)
        for entry in self.usage.entries:
            self._assign_rows(entry)

    def _reject_duplicate_names(self, duplicates: list[MemberEntry]) -> None:
        locations = [entry.member.locate(("name",)) for entry in duplicates]
        for index, entry in enumerate(duplicates):
            entry.is_valid = False
            message = (
                f"'{get_member_name(entry.member)}' is also the name of the member at {locations[index - 1]}, so "
                f"the load table {self.table.file} cannot distinguish them: rename one"
            )
            self.result.errors.append(InputDiagnostic(locations[index], "name", message))

    def _validate_units(self) -> None:
        loaded_entries = [entry for entry in self.usage.entries if self.table.get_groups(get_member_name(entry.member))]
        systems = {
            normalize_name(units): (units, entry)
            for entry in loaded_entries
            if (units := get_member_units(entry.member))
        }
        for header, title in self.table.titles:
            conflicts = (
                conflict
                for entry in loaded_entries
                if (conflict := title.find_conflict(get_member_units(entry.member) or "SI"))
                and find_unitless_force(self.table.get_groups(get_member_name(entry.member)), header)
            )
            if conflict := next(conflicts, None):
                self.result.errors.append(conflict)
                self.table.is_valid = False
                return
            self.result.notices += title.notices
        if len(systems) < 2 or not (unitless := find_unitless_force(self.table.groups.values())):
            return
        load, column = unitless
        member_units = " and ".join(
            f"'{get_member_name(entry.member)}' in {units}" for units, entry in systems.values()
        )
        unit = "kN·m" if str(column.normalized_path[0]).startswith("m") else "kN"
        message = (
            f"this number has no unit, and the table applies to members with different units ({member_units}): put "
            f"the unit in the header, as in '{column.field} [{unit}]'"
        )
        location = load.header.origin.get_location(load.row, column.index)
        self.result.errors.append(InputDiagnostic(location, column.field, message))
        for entry in loaded_entries:
            entry.is_valid = False

    def _report_unmatched_rows(
        self, unmatched: dict[str, LoadGroup], all_entries: list[MemberEntry], options: ReadOptions
    ) -> None:
        """Report the ``unmatched`` row groups, which name members that do not use this table.

        Rows for a member in ``all_entries`` are reported as unused, and rows for an unknown member are errors. Unless
        the table is global, rows for a member in a nearby file outside the run are listed as an exclusion.
        """
        entries_by_name = _group_by_name(all_entries)
        missing = set(unmatched) - set(entries_by_name)
        for key in filter(entries_by_name.__contains__, unmatched):
            self._report_unused_rows(entries_by_name[key][0], unmatched[key])
        if missing and not self.usage.is_global:
            for nearby_member in _iter_nearby_members(self.usage, all_entries, options):
                missing.discard(normalize_member_name(get_member_name(nearby_member)))
                if not missing:
                    break
        if excluded := tuple(
            unmatched[key].name for key in unmatched if key not in missing and key not in entries_by_name
        ):
            reason = Message("the table's rows for members in files outside this run are not checked")
            self.result.waivers.append(Waiver("exclusion", self.table.file, reason, excluded))
        names = [get_member_name(entries[0].member) for entries in entries_by_name.values()]
        groups = [unmatched[key] for key in unmatched if key in missing]
        is_aggregated = len(groups) > _MAX_UNKNOWN_NAME_ERRORS
        for group in groups[:1] if is_aggregated else groups:
            suggestion = suggest_name(group.name, names) if len(missing) * len(names) < _MAX_NAME_COMPARISONS else None
            scope = "in this run" if self.usage.is_global else "in this run or in nearby files"
            message = f"there is no member '{group.name}' {scope}"
            if suggestion and suggestion.startswith(f"{group.name}/"):
                message += f": give each of its parts its own rows, such as '{suggestion}'"
            elif suggestion:
                message += f": did you mean '{suggestion}'?"
            if is_aggregated:
                message += f"{'' if message.endswith('?') else '.'} The same applies to "
                message += format_names([other.name for other in groups[1:]])
            self.result.errors.append(InputDiagnostic(group.location, "member", message))

    def _report_unused_rows(self, entry: MemberEntry, group: LoadGroup) -> None:
        member = entry.member
        if get_value(member.data, "loads"):
            reason = Message(
                "the rows for this member in {file} are not used, as it has loads of its own: give the table with "
                "--loads, or use waive",
                file=self.table.file,
            )
            member.coverage_gaps += (CoverageGap("table", reason),)
        else:
            message = (
                f"the member '{group.name}' in {member.file} does not name this table, so its loads would be lost: "
                "set its 'loads:' to the table's path, or give the table with --loads"
            )
            self.result.errors.append(InputDiagnostic(group.location, "member", message))

    def _assign_rows(self, entry: MemberEntry) -> None:
        member = entry.member
        key = find_key(member.data, "loads") or "loads"
        inline_loads = member.data.get(key) or []
        groups = self.table.get_groups(get_member_name(member))
        if not accepts_loads(member) and not any(group.name for group in groups):
            if isinstance(inline_loads, str):
                member.data = {name: value for name, value in member.data.items() if name != key}
            return
        entry.is_valid &= self.table.is_valid and all(group.is_valid for group in groups)
        if isinstance(inline_loads, dict):
            entry.is_valid = False
            message = "expected a list of loads, each starting with '- ', or the path of a load table"
            self.result.errors.append(InputDiagnostic(member.locate((key,)), "loads", message))
        if not entry.is_valid:
            return
        if not groups and id(entry) in self.usage.referrer_ids:
            entry.is_valid = False
            message = f"the load table {self.table.file} has no row for the member '{get_member_name(member)}'"
            self.result.errors.append(InputDiagnostic(member.locate((key,)), "loads", message))
        elif groups:
            inline_loads = inline_loads if isinstance(inline_loads, list) else []
            rows, uncombined = split_uncombined_loads([load for group in groups for load in group.rows])
            if uncombined:
                member.uncombined = member.uncombined or replace(member, data=member.data | {key: []})
                self._append_loads(member.uncombined, key, member.uncombined.data[key], uncombined)
            self._append_loads(member, key, inline_loads, rows)
            record_coverage_gaps(member, [load[:2] for load in rows])
            member.coverage_gaps += self.table.gaps

    def _append_loads(self, member: RawMember, key: str, existing_loads: list[object], rows: list[LoadRow]) -> None:
        member.data = member.data | {key: existing_loads + [load.data for load in rows]}
        member.locate = TableLoadsLocator(member.locate, len(existing_loads), [load[:2] for load in rows])
        member.global_load_count += len(rows) if self.usage.is_global else 0


def _group_by_name(entries: list[MemberEntry]) -> dict[str, list[MemberEntry]]:
    by_name = defaultdict(list)
    for entry in entries:
        by_name[normalize_member_name(get_member_name(entry.member))].append(entry)
    return dict(by_name)


def _iter_nearby_members(
    usage: _TableUsage, all_entries: list[MemberEntry], options: ReadOptions
) -> Iterator[RawMember]:
    """Yield the members of nearby files outside the run, so that one file can be checked alone."""
    seen = {resolve_path(path) for path in {entry.path for entry in all_entries} if path} | {resolve_path(usage.path)}
    for directory in _find_nearby_directories(usage):
        for path in islice(walk_directory(directory, get_supported_suffixes(), []), _MAX_NEARBY_FILES):
            if (real_path := resolve_path(path)) not in seen:
                seen.add(real_path)
                try:
                    _, contents = read_source(open_input(format_path(path), path, options, is_explicit=False))
                except InputError:
                    continue
                yield from contents.members + contents.invalid_members


def _find_nearby_directories(usage: _TableUsage) -> list[Path]:
    """Return the members' directories, then their common ancestors with the table, up to two levels up."""
    table_path = Path(resolve_path(usage.path))
    member_paths = {entry.path for entry in usage.entries if entry.path}
    member_directories = sorted({Path(resolve_path(path.parent)) for path in member_paths})
    ancestors = [
        next((parent for parent in [directory, *directory.parents][:3] if parent in table_path.parents), directory)
        for directory in member_directories
    ]
    return list(dict.fromkeys(member_directories + ancestors)) or [table_path.parent]
