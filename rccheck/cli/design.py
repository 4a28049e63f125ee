"""The ``rccheck design`` command, which replaces each ``auto`` of a member file with reinforcement that passes."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from rccheck.cli import options
from rccheck.cli.progress import track_progress
from rccheck.cli.streams import exit_with_error, print_diagnostic, write_output
lazy from rccheck.cli import inputs
lazy from rccheck.core.diagnostics import InputError, Notice
lazy from rccheck.core.locale import list_languages, use_language
lazy from rccheck.core.messages import Message, translate
lazy from rccheck.design.designing import DesignReport, design_members
lazy from rccheck.pipeline.coverage import build_coverage_results
lazy from rccheck.readers import ReadOptions
lazy from rccheck.readers.discovery import format_path
lazy from rccheck.readers.formats import open_input, read_source
lazy from rccheck.reports.design import summary
lazy from rccheck.reports.design.member_file import build_member_file
lazy from rccheck.reports.view import DisplayOptions

_FORMATS = ("table", "json", "csv")
_SUFFIX_FAMILIES = ({".yaml", ".yml"}, {".json"}, {".csv"}, {".tsv"}, {".xlsx"}, {".xlsm"})


def run_command(
    path: Annotated[Path, typer.Argument(metavar="FILE", help="A member file or schedule with auto reinforcement.")],
    output: options.Output = None,
    format_name: Annotated[
        str, typer.Option("--format", "-f", metavar="NAME", help="The summary's format: table, json or csv.")
    ] = "table",
    zones: Annotated[
        bool, typer.Option("--zones", help="Design each exported beam as its start, centre and end parts.")
    ] = False,
    code: Annotated[
        str | None, typer.Option("--code", metavar="NAME", help="The design code for members without one.")
    ] = None,
    exclude: Annotated[
        list[str] | None,
        typer.Option("--exclude", metavar="PATTERN=REASON", help="Leave out members or sections. May be repeated."),
    ] = None,
    lang: Annotated[str, typer.Option("--lang", metavar="NAME", help="The summary's language, such as ja.")] = "en",
    units: options.Units = None,
    loads: options.Loads = None,
    case: options.Cases = None,
    columns: options.ColumnMapOption = None,
    ignore_column: options.IgnoredColumns = None,
    compression: options.Compression = "positive",
    encoding: options.Encoding = None,
) -> None:
    """Select the lightest reinforcement that passes every check, for each key that is auto.

    -o writes a copy of FILE with the bars. The exit code is 2 for bad input, else 1 if a member cannot be designed,
    else 0. Results need a qualified engineer's review.
    """
    lang = lang if lang == "en" else options.parse_choice(lang, list_languages(), "--lang")
    format_name = options.parse_choice(format_name, _FORMATS, "--format")
    view = DisplayOptions.from_output(None, units=inputs.parse_unit_system(units))
    _validate_paths(path, output)
    read_inputs = partial(
        inputs.read_inputs,
        [str(path)],
        output,
        loads=loads,
        encoding=encoding,
        code=code,
        cases=case,
        columns=columns,
        exclusions=exclude,
        ignored_columns=ignore_column,
    )
    report = design_members(
        lambda collector: read_inputs(prepare_members=collector),
        inputs.parse_compression(compression),
        has_zones=zones,
        track=track_progress,
    )
    is_written = False
    if output and (report.designs or not report.errors):
        read_options = ReadOptions(
            encodings=encoding or (), map=inputs.parse_column_map(columns), ignored_columns=ignore_column or ()
        )
        try:
            source = open_input(format_path(path), path, read_options)
            write_output(build_member_file(source, read_source(source)[1].members, report.designs), output)
            is_written = True
        except InputError as error:
            report = replace(report, errors=(*report.errors, *error.problems))
    with use_language(lang):
        _print_summary(report, format_name, view)
        if is_written:
            print_diagnostic(translate(Message("Written to {file}.", file=output)))
    raise SystemExit(report.exit_code)


def _validate_paths(path: Path, output: Path | None) -> None:
    if str(path) == "-" or path.is_dir():
        exit_with_error("design takes one member file or schedule, not a directory or standard input")
    families = (family for family in _SUFFIX_FAMILIES if path.suffix.lower() in family)
    if output and output.suffix and output.suffix.lower() not in next(families, {output.suffix.lower()}):
        exit_with_error(f"--output is a copy of {path.name} in the same format, so it must end in {path.suffix}")


def _print_summary(report: DesignReport, format_name: str, view: DisplayOptions) -> None:
    gaps = build_coverage_results(report.read_result.unchecked_inputs)
    notices = [*report.notices, *(Notice(result.warnings[0], result.file) for result in gaps)]
    if not (report.designs or report.errors):
        notices.append(Notice(Message("no member has auto reinforcement, so there is nothing to design")))
    inputs.print_input_diagnostics(report.errors, notices)
    if format_name == "json":
        write_output(summary.render_json(report, view))
    elif report.designs:
        write_output(summary.render_csv(report, view) if format_name == "csv" else summary.render_table(report, view))
