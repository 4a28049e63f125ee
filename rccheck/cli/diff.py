"""The ``rccheck diff`` command, which compares two JSON reports."""

import math
import sys
from pathlib import Path
from typing import Annotated

import typer

from rccheck.cli import options
from rccheck.cli.overwrite_guard import validate_output_path
from rccheck.cli.streams import exit_with_error, print_diagnostic, write_output
lazy from rccheck.core.normalization import escape_control_characters
lazy from rccheck.reports.formatting import format_error_count
lazy from rccheck.reports.records import SCHEMA_VERSION
lazy from rccheck.reports.studies.diff import render_diff_json, render_diff_markdown, render_diff_table
lazy from rccheck.reports.terminal.text import render_lines
lazy from rccheck.reports.terminal.widths import use_width_function
lazy from rccheck.reports.view import DisplayOptions
lazy from rccheck.studies.revisions import Revision, compare_revisions, parse_revision

FORMATS = ("table", "markdown", "json")


def run_command(
    paths: Annotated[list[str], typer.Argument(metavar="OLD.json NEW.json", help="Two reports; - is standard input.")],
    tolerance: Annotated[
        float, typer.Option("--tolerance", metavar="NUMBER", help="Ignore ratios that move by at most this much.")
    ] = 0.01,
    format_name: Annotated[str | None, options.make_format_option(FORMATS)] = None,
    output: options.Output = None,
) -> None:
    """Compare two JSON reports by each member's governing result of each check.

    The exit code is 2 for bad input, else 1 if a check newly fails, is newly unchecked or waived, or is gone, else 0.
    """
    name = options.select_format(format_name, output, FORMATS)
    if len(paths) != 2:
        exit_with_error(f"diff takes two reports, OLD.json and NEW.json, not {len(paths)}")
    old_path, new_path = paths
    if not 0 <= tolerance < math.inf:
        exit_with_error(f"--tolerance must be a finite number of at least 0, not {tolerance}")
    if old_path == new_path == "-":
        exit_with_error("only one of the two reports can be standard input")
    validate_output_path(output, paths)
    diff = compare_revisions(_read_revision(old_path), _read_revision(new_path), tolerance)
    view = DisplayOptions.from_output(output)
    if name == "table":
        with use_width_function(view.width_function):
            write_output(render_lines(render_diff_table(diff, view.width), view), output)
    else:
        write_output(render_diff_json(diff, view.utf8) if name == "json" else render_diff_markdown(diff), output)
    raise SystemExit(1 if diff.regression_count else 0)


def _read_revision(path: str) -> Revision:
    label = escape_control_characters(path)
    try:
        revision = parse_revision(sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes(), SCHEMA_VERSION)
    except OSError as error:
        exit_with_error(f"{label}: cannot be read: {error.strerror}")
    except ValueError as error:
        exit_with_error(f"{label}: {error}")
    if revision.error_count:
        print_diagnostic(f"note: {label} has {format_error_count(revision.error_count)}, so it may lack members")
    return revision
