"""Reading of a command's input files, and reporting of their errors."""

import math
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import cast

from rccheck.cli.options import parse_choice
from rccheck.cli.overwrite_guard import validate_output_path
from rccheck.cli.progress import show_progress, track_progress
from rccheck.cli.streams import exit_with_error, is_regular_output, print_diagnostic
from rccheck.cli.wildcards import expand_wildcards
from rccheck.core.diagnostics import InputDiagnostic, Notice
from rccheck.core.messages import Message, translate
from rccheck.core.normalization import escape_control_characters, normalize_name, suggest_name
from rccheck.core.units import UNIT_SYSTEMS, UnitSystem
from rccheck.model.member import NOMINAL, Compression, Member
from rccheck.pipeline.batch import build_members
from rccheck.pipeline.coverage import build_coverage_results
from rccheck.pipeline.member_summary import build_member_summary
from rccheck.readers import ReadOptions, ReadResult, read_input_files
from rccheck.readers.raw_member import RawMember
from rccheck.reports.terminal.diagnostics import format_input_error, truncate_long_list
from rccheck.reports.terminal.widths import measure_text_width
lazy from rccheck import codes


def read_inputs(
    paths: Sequence[str],
    output: Path | None,
    *,
    loads: Sequence[Path] | None = None,
    encoding: Sequence[str] | None = None,
    assume: Sequence[str] | None = None,
    code: str | None = None,
    cases: Sequence[str] | None = None,
    columns: Sequence[str] | None = None,
    members: Sequence[str] | None = None,
    exclusions: Sequence[str] | None = None,
    ignored_columns: Sequence[str] | None = None,
    prepare_members: Callable[[list[RawMember]], list[RawMember]] | None = None,
) -> ReadResult:
    """Read ``paths`` and ``loads``.

    Exit with an error if ``output`` is one of them, or if it is a file and none of ``paths`` exists.
    """
    paths, tables = expand_wildcards(paths), [*map(Path, expand_wildcards(loads or ()))]
    validate_output_path(output, [*paths, *tables])
    options = ReadOptions(
        encodings=encoding or (),
        loads=tables,
        assume=_parse_key_values(assume, "--assume", "KEY=VALUE, such as cover=40"),
        code=code and resolve_code_name(code),
        cases=tuple(cases or ()),
        map=parse_column_map(columns),
        members=tuple(members or ()),
        exclusions=_parse_key_values(exclusions, "--exclude", 'a pattern and a reason, such as "Roof/*=steel canopy"'),
        ignored_columns=tuple(ignored_columns or ()),
        summarize_member=build_member_summary,
        prepare_members=prepare_members,
        track_progress=track_progress,
    )
    with nullcontext() if "-" in paths else show_progress("Reading"):  # Standard input may be the terminal.
        read_result = read_input_files(paths, options)
    invalid_files = {error.location.file for error in read_result.errors}
    validate_output_path(output, [*(file.path for file in read_result.files), *invalid_files])
    if (
        output
        and is_regular_output(output)
        and not any(path == "-" or (path and Path(path).exists()) for path in paths)
    ):
        print_input_diagnostics(read_result.errors)
        raise SystemExit(2)
    return read_result


def parse_column_map(columns: Sequence[str] | None) -> dict[str, str]:
    return _parse_key_values(columns, "--map", "KEY=HEADER, such as N=-Axial", reject_conflicts=True)


def _parse_key_values(
    arguments: Sequence[str] | None, option: str, usage: str, *, reject_conflicts: bool = False
) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for pair in arguments or ():
        key, _, value = map(str.strip, pair.partition("="))
        if not (key and value):
            exit_with_error(f"{option} takes {usage}; not '{pair}'")
        if reject_conflicts and pairs.get(key, value) != value:
            exit_with_error(f"{option} gives {key} twice")
        pairs[key] = value
    return pairs


def resolve_code_name(name: str) -> str:
    return codes.resolve_code_name(parse_choice(name, (*codes.get_code_packages(), NOMINAL), "--code"))


def validate_members(read_result: ReadResult, compression: str = "positive") -> tuple[list[Member], int]:
    """Return the valid members and the exit code (2 on errors, else 0), printing errors to stderr."""
    members, errors = build_members(read_result, parse_compression(compression))
    gap_notices = [
        Notice(gap.reason, member._provenance.location.file, member.name)
        for member in members
        for gap in member._provenance.coverage_gaps
    ]
    gap_notices += [
        Notice(result.warnings[0], result.file) for result in build_coverage_results(read_result.unchecked_inputs)
    ]
    print_input_diagnostics(errors, [*read_result.notices, *gap_notices])
    return members, 2 if errors else 0


def select_members(members: list[Member], names: Sequence[str]) -> list[Member]:
    """Return those of ``members`` that have one of ``names``, ignoring case. Exit if a name matches none."""
    names_by_key = {normalize_name(member.name): member.name for member in members}
    for name in names:
        if normalize_name(name) not in names_by_key:
            suggestion = suggest_name(name, names_by_key.values())
            hint = f"; did you mean '{suggestion}'?" if suggestion else ""
            exit_with_error(f"no valid member is named '{name}'{hint}")
    requested = set(map(normalize_name, names))
    return [member for member in members if normalize_name(member.name) in requested]


def _format_diagnostics(errors: Iterable[InputDiagnostic], notices: Iterable[Notice]) -> list[str]:
    notes = (Message("note: {text}", text=notice.text) for notice in notices)
    return [*map(format_input_error, errors), *(escape_control_characters(translate(note)) for note in notes)]


def print_abridged_diagnostics(
    errors: Iterable[InputDiagnostic], notices: Iterable[Notice], width: int, max_line_count: int
) -> int:
    """Print the diagnostics that fit in ``max_line_count`` lines of ``width``, and return the number of lines."""
    texts, line_count = _format_diagnostics(errors, notices), 0
    for index, text in enumerate(texts):
        lines = [truncate_long_list(line) for line in text.split("\n")]
        height = sum(math.ceil(measure_text_width(line) / width) for line in lines)
        if line_count + height >= max_line_count:
            message = Message("{count:,} more errors and notes with --verbose", count=len(texts) - index)
            print_diagnostic(translate(message))
            return line_count + 1
        print_diagnostic("\n".join(lines))
        line_count += height
    return line_count


def print_input_diagnostics(errors: Iterable[InputDiagnostic], notices: Iterable[Notice] = ()) -> None:
    if lines := _format_diagnostics(errors, notices):
        text = "\n".join(lines)
        print_diagnostic("\n".join(map(truncate_long_list, text.split("\n"))) if sys.stderr.isatty() else text)


def parse_compression(value: str) -> Compression:
    return cast(Compression, parse_choice(value, ("positive", "negative"), "--compression"))


def parse_unit_system(value: str | None) -> UnitSystem | None:
    return cast(UnitSystem, parse_choice(value, UNIT_SYSTEMS, "--units")) if value else None
