"""The ``rccheck accuracy`` command, which compares calculated values with laboratory test results."""

from typing import Annotated

import typer

from rccheck.cli import options
from rccheck.cli.streams import OutputContent, exit_with_error, write_output
lazy from rccheck.cli.inputs import parse_compression, print_input_diagnostics, read_inputs
lazy from rccheck.cli.progress import track_progress
lazy from rccheck.core.normalization import escape_control_characters
lazy from rccheck.pipeline.deduplication import deduplicate_errors
lazy from rccheck.reports.studies import accuracy as report
lazy from rccheck.reports.studies.accuracy_figure import render_accuracy_figure
lazy from rccheck.reports.view import DisplayOptions
lazy from rccheck.studies import accuracy as study

FORMATS = ("table", "csv", "json", "svg", "png")


def run_command(
    paths: options.Paths,
    by: Annotated[
        str | None,
        typer.Option("--by", metavar="NAME", help="Group by depth, a/d, axial-ratio or a schedule's # column."),
    ] = None,
    design: Annotated[
        bool, typer.Option("--design", help="Keep safety_factor and partial_factors, as a check does.")
    ] = False,
    per_test: Annotated[bool, typer.Option("--each", help="List each test against each method.")] = False,
    check: Annotated[
        list[str] | None, typer.Option("--check", metavar="NAMES", help="Only these checks, by prefix.")
    ] = None,
    method: Annotated[list[str] | None, typer.Option("--method", metavar="NAMES", help="Only these methods.")] = None,
    code: Annotated[
        str | None, typer.Option("--code", metavar="NAME", help="The design code of punching tests that name none.")
    ] = None,
    format_name: Annotated[str | None, options.make_format_option(FORMATS)] = None,
    output: options.Output = None,
    compression: options.Compression = "positive",
    encoding: options.Encoding = None,
) -> None:
    """Compare every method with the members' measured values: test / calculated, and the unsafe fraction.

    The exit code is 2 for bad input or nothing to compare, else 0.
    """
    name, view = options.select_format(format_name, output, FORMATS), DisplayOptions.from_output(output)
    if name == "png" and view.is_terminal:
        exit_with_error("a PNG cannot be shown in a terminal: add --output FILE")
    read_result = read_inputs(paths, output, encoding=encoding, code=code)
    specimens, errors = study.build_specimens(read_result, parse_compression(compression))
    errors = list(deduplicate_errors(errors))
    print_input_diagnostics(errors, [*read_result.notices, *study.collect_notices(specimens)])
    try:
        selection = study.parse_comparison_options(
            options.split_option_values(check), options.split_option_values(method), design
        )
        groups = study.build_grouping(by, specimens) if by is not None and specimens else None
    except ValueError as error:
        exit_with_error(escape_control_characters(str(error)))
    predictions = [
        prediction
        for specimen in track_progress(specimens, len(specimens), "Comparing")
        for prediction in study.calculate_predictions(specimen, selection)
    ]
    accuracies, by = study.summarize_predictions(predictions, groups), groups.name if groups else None
    if not accuracies and not (errors and name == "json"):
        hint = " for these checks and methods" if check or method else ", such as 'measured: {V: 520}'"
        exit_with_error(f"there is nothing to compare: no valid member has a measured value{hint}")

    content: OutputContent
    if name == "table":
        content = report.render_table(accuracies, view, by=by, design=design, per_test=per_test)
    elif name == "csv":
        content = report.render_csv(accuracies, per_test=per_test)
    elif name == "json":
        content = report.render_json(accuracies, errors, by=by, design=design, per_test=per_test)
    elif any(accuracy.overall.n for accuracy in accuracies):
        content = render_accuracy_figure(accuracies, name, by=by, design=design)
    else:
        exit_with_error("there is nothing to draw: no method has a value for these members")
    write_output(content, output)
    raise SystemExit(2 if errors else 0)
