"""Reading of all input files of one run."""

from collections import Counter
from collections.abc import Sequence
from itertools import starmap
from pathlib import Path

from rccheck.core.diagnostics import InputDiagnostic, InputError, Notice, SourceLocation, UncheckedInput, Waiver
from rccheck.core.gc_control import pause_collector
from rccheck.core.messages import Message
from rccheck.readers.beam_parts import PART_SUFFIXES, share_end_bars
from rccheck.readers.discovery import DiscoveredFile, find_files, format_path, resolve_path
from rccheck.readers.formats import UNREADABLE_SPREADSHEETS, get_supported_suffixes, open_input, read_source
from rccheck.readers.keys import find_key, get_explicit_name, get_member_name, get_value
from rccheck.readers.raw_member import RawMember, ReadOptions
from rccheck.readers.reader import Reader, ReadResult
from rccheck.readers.selection import Exclusion, MemberSelection
from rccheck.readers.source import FileContents, MemberEntry
lazy from rccheck.readers.linking import link_loads

_DEFAULT_OPTIONS = ReadOptions()


def read_input_files(paths: Sequence[str | Path], options: ReadOptions = _DEFAULT_OPTIONS) -> ReadResult:
    """Read the members and load tables in ``paths``, which are files, directories or ``-`` for standard input.

    Invalid input is reported in the result's ``errors`` and never raises an exception.
    """
    files, errors = find_files(paths, UNREADABLE_SPREADSHEETS.union(get_supported_suffixes()))
    result = ReadResult(errors=errors, selection=MemberSelection(options.members))
    result.selection.add_exclusions(starmap(Exclusion, options.exclusions.items()))
    with pause_collector():
        parsed_files = [
            (discovered, *file_result)
            for discovered in files
            if (file_result := _read_file(discovered, options, result))
        ]
        entries = [entry for discovered, _, contents in parsed_files for entry in _build_entries(discovered, contents)]
        table_paths = _link_load_tables(entries, options, result)
    for discovered, _, contents in parsed_files:
        if not (discovered.path and table_paths and resolve_path(discovered.path) in table_paths):
            _report_unused_file(discovered, contents, result)
    if len(parsed_files) == len(files) and not any(reader.supports_assume for _, reader, _ in parsed_files):
        result.notices += [
            Notice(
                Message(
                    "--assume {key} was not used, as it applies only to ST-Bridge models, and the run has none", key=key
                )
            )
            for key in options.assume
        ]
    _report_unused_options(options, result)
    _apply_selection(entries, result)
    result.errors = list(dict.fromkeys(result.errors))
    result.notices = list(dict.fromkeys(result.notices))
    result.files = list({file.path and resolve_path(file.path): file for file in result.files}.values())
    if not (result.members or result.errors):
        result.errors.append(_make_no_members_error(paths, result))
    return result


def _apply_selection(entries: list[MemberEntry], result: ReadResult) -> None:
    """Store in ``result`` the members and the unchecked input that are selected and not excluded."""
    selection, notices, result.notices = result.selection, dict.fromkeys(result.notices), []
    for member in (entry.member for entry in entries if entry.is_valid):
        is_included = selection.is_included(
            get_member_name(member), member.section_name, member.file, parent_name=member.parent_name
        )
        (result.members if is_included else result.unselected_members).append(member)
    for notice in notices:
        if not isinstance(notice, UncheckedInput):
            result.notices.append(notice)
        elif selection.is_included(notice.member or "", notice.section, is_member=notice.is_member):
            result.unchecked_inputs.append(notice)
    if not result.errors:  # Otherwise a pattern may match a member that could not be read.
        result.errors += selection.iter_errors()
        result.notices += selection.iter_notices()
    result.waivers = [*selection.iter_waivers(), *dict.fromkeys(result.waivers)]


def _read_file(
    discovered: DiscoveredFile, options: ReadOptions, result: ReadResult
) -> tuple[Reader, FileContents] | None:
    if discovered.path and not discovered.is_explicit and discovered.path.suffix.lower() in UNREADABLE_SPREADSHEETS:
        message = Message(
            "skipped, as this kind of file cannot be read: if it contains members, save it as .xlsx or CSV"
        )
        result.notices.append(Notice(message, discovered.name))
        result.skipped.append(discovered.name)
        return None
    try:
        source = open_input(discovered.name, discovered.path, options, is_explicit=discovered.is_explicit)
        reader, contents = read_source(source)
    except InputError as error:
        result.errors += error.problems
        return None
    result.used_options |= source.used_options
    if contents.members or contents.invalid_members:
        result.files.append(source.to_input_file())
        result.readers[discovered.name] = reader
    elif contents.project or contents.exclusions:
        result.files.append(source.to_input_file())
    elif discovered.is_explicit and not (contents.non_member_description or contents.errors or contents.notices):
        location = SourceLocation(discovered.name)
        contents.errors.append(InputDiagnostic(location, None, "the file is empty: expected a member"))
    for member in contents.members if options.code else ():
        if get_value(member.data, "code") is None:
            member.data[find_key(member.data, "code") or "code"] = options.code
    if options.prepare_members:
        contents.members = options.prepare_members(contents.members)
    if any(get_member_name(member).endswith(PART_SUFFIXES) for member in contents.members):
        share_end_bars(contents.members)
    result.selection.add_exclusions(contents.exclusions)
    result.project += contents.project
    result.errors += contents.errors
    result.notices += contents.notices + _build_duplicate_name_notices(contents.members)
    return reader, contents


def _report_unused_options(options: ReadOptions, result: ReadResult) -> None:
    """Add an error to ``result`` for each unused ``--map`` option, and a notice for an unused ``--case``.

    An unused ``--map`` is an error because the intended column may contain a force. Nothing is added if ``result``
    already has errors, because the option might apply to a file that could not be read.
    """
    if result.errors:
        return
    result.errors += [
        InputDiagnostic(
            SourceLocation(f"--map {key}={header}"), None, "no schedule or load table of the run has this header"
        )
        for key, header in options.map.items()
        if f"--map {key}" not in result.used_options
    ]
    for header in options.ignored_columns:
        if (option := f"--ignore-column {header}") in result.used_options:
            result.waivers.append(Waiver("option", option, Message("this column is not read")))
        else:
            message = "no schedule or load table of the run has this header"
            result.errors.append(InputDiagnostic(SourceLocation(option), None, message))
    if options.cases and "--case" not in result.used_options:
        message = Message("--case was not used, as it applies only to load tables, and the run has none")
        result.notices.append(Notice(message))


def _build_entries(discovered: DiscoveredFile, contents: FileContents) -> list[MemberEntry]:
    entries = [MemberEntry(member, discovered.path, is_valid=True) for member in contents.members]
    return entries + [MemberEntry(member, discovered.path, is_valid=False) for member in contents.invalid_members]


def _build_duplicate_name_notices(members: list[RawMember]) -> list[Notice]:
    name_counts = Counter(filter(None, map(get_explicit_name, members)))
    return [
        Notice(
            Message("{count} members of this file have this name, so their results are ambiguous", count=count),
            members[0].file,
            name,
        )
        for name, count in name_counts.items()
        if count > 1
    ]


def _link_load_tables(entries: list[MemberEntry], options: ReadOptions, result: ReadResult) -> set[str]:
    if not options.load_tables and not any(isinstance(get_value(entry.member.data, "loads"), str) for entry in entries):
        return set()
    return link_loads(entries, options, result)


def _report_unused_file(discovered: DiscoveredFile, contents: FileContents, result: ReadResult) -> None:
    """Record in ``result`` that the file ``discovered`` has no members or has an unused load table.

    A file without members is an error if it was named on the command line, and is otherwise listed as skipped. An
    unused load table is unchecked.
    """
    usage_hint = Message("name it in a member's 'loads', or give it with --loads")
    if contents.non_member_description and discovered.is_explicit:
        schedule_hint = "a schedule's headers are keys such as concrete.fc and section.b"
        hint = usage_hint if contents.has_loads else schedule_hint
        message = f"expected members, but this is {contents.non_member_description}"
        full_message = message if contents.non_member_description == "a report" else f"{message}: {hint}"
        result.errors.append(InputDiagnostic(SourceLocation(discovered.name), None, full_message))
        return
    if contents.non_member_description:
        result.skipped.append(discovered.name)
    if contents.has_loads:
        result.unused_tables += [discovered.path] if discovered.path else []
        message = Message("no member uses the load table: {advice}", advice=usage_hint)
        result.notices.append(UncheckedInput(message, discovered.name, discovered.name, cause="table"))


def _make_no_members_error(paths: Sequence[str | Path], result: ReadResult) -> InputDiagnostic:
    message = f"no member was found: looked for {', '.join(get_supported_suffixes())} files"
    if result.readers:
        message = "there is no reinforced-concrete member that can be checked"
    if any(waiver.kind == "exclusion" for waiver in result.waivers):
        message = "every member is excluded, so there is nothing to check"
    if result.skipped:
        message += f", and skipped {len(result.skipped)} with no member keys"
    return InputDiagnostic(SourceLocation(", ".join(map(format_path, paths)) or "."), None, message)
