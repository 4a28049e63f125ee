"""Execution of the check command.

This code is separate from ``rccheck.cli.check`` so that ``--help`` does not import the checking pipeline.
"""

from dataclasses import replace
from functools import partial
from itertools import filterfalse
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import Any

from rccheck.checks.settings import Settings
from rccheck.cli.inputs import print_abridged_diagnostics, print_input_diagnostics
from rccheck.cli.progress import show_progress, track_progress
from rccheck.cli.streams import exit_with_error, print_diagnostic, write_output
from rccheck.core.messages import Message, translate
from rccheck.model.member import Compression
from rccheck.pipeline.batch import CheckTask, run_batch
from rccheck.pipeline.catalogue import validate_settings
from rccheck.readers import ReadResult
from rccheck.reports.formats import ReportFormat
from rccheck.reports.formatting import format_summary_line
from rccheck.reports.notices import is_from_checks, merge_notices
from rccheck.reports.view import MAX_FULL_REPORT_MEMBERS, MAX_SUMMARY_LINES, MAX_TERMINAL_BLOCKS, DisplayOptions
lazy from rccheck.design.suggestions import suggest_changes

_SPOOL_MEMORY_BYTES = 1 << 26
_CHUNK_BYTES = 1 << 20
_MAX_DIAGNOSTIC_LINES = 30
_CLOSING_LINES = 3
"""The lines that are reserved for the message that names the output file."""


def build_task(*, suggest: bool, compression: Compression, **options: Any) -> CheckTask:
    try:
        settings = validate_settings(Settings(**options))
    except ValueError as error:
        exit_with_error(str(error))
    if not suggest:
        return CheckTask(settings, compression)

    return CheckTask(settings, compression, suggest_changes)


def build_display_options(output: Path | None, **options: Any) -> DisplayOptions:
    return DisplayOptions.from_output(output, track=track_progress, **options)


def run_checks(
    read_result: ReadResult,
    task: CheckTask,
    report_format: ReportFormat,
    view: DisplayOptions,
    output: Path | None,
    jobs: int | None,
    *,
    has_selection: bool = False,
) -> int:
    """Check the members of ``read_result``, write the report to ``output`` and return the exit code.

    ``has_selection`` is whether ``--member`` was given.
    """
    if (
        not (view.verbose or view.explain)
        and len(read_result.members) > MAX_FULL_REPORT_MEMBERS
        and (brief_format := report_format.brief_format)
    ):
        report_format, view = brief_format, replace(view, brief=True)
        task = replace(task, settings=replace(task.settings, explain=False))
    has_details = view.verbose or view.explain or task.suggest_changes or task.settings.compare or has_selection
    is_summary = report_format.has_summary_form and len(read_result.members) > MAX_TERMINAL_BLOCKS and not has_details
    writer = report_format.writer
    task = replace(task, prepare_member=getattr(writer, "prepare_member", None))
    if hasattr(writer, "encode_rows"):
        task = replace(task, encode_rows=partial(writer.encode_rows, utf8=view.utf8))
    if not view.verbose:
        task = replace(
            task,
            summarize_member=getattr(writer, "summarize_member", None),
            max_result_count=getattr(writer, "MAX_RESULT_COUNT", None),
        )
    with SpooledTemporaryFile(_SPOOL_MEMORY_BYTES) as spool:
        report = run_batch(read_result, task, jobs=jobs, track=track_progress, spool=spool)
        report = merge_notices(report) if report_format.merges_notices else report
        notices = report.notices if report_format.is_results_only else filterfalse(is_from_checks, report._run_notices)
        if is_summary:
            line_count = print_abridged_diagnostics(report.errors, notices, view.width, _MAX_DIAGNOSTIC_LINES)
            view = replace(view, max_line_count=MAX_SUMMARY_LINES - _CLOSING_LINES - line_count)
        else:
            print_input_diagnostics(report.errors, notices)
        if task.encode_rows:
            spool.write(task.encode_rows(report._coverage_results))
        spool.seek(0)
        encoded_rows = iter(partial(spool.read, _CHUNK_BYTES), b"")
        if task.encode_rows:
            write_output(writer.assemble_report(report, view, encoded_rows), output)
        else:
            with show_progress("Writing"):
                content = writer.render_report(report, view)
            write_output(content, output)
    if output:
        message = Message("{summary} Written to {file}.", summary=format_summary_line(report.summary), file=output)
        print_diagnostic(translate(message))
    return report.exit_code
