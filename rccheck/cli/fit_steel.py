"""The ``rccheck fit-steel`` command, which derives a member file's ``steel`` mapping from a tensile test record."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from rccheck.cli import options
from rccheck.cli.overwrite_guard import validate_output_path
from rccheck.cli.streams import exit_with_error, print_diagnostic, write_output
from rccheck.cli.wildcards import expand_wildcards
lazy from rccheck.cli.inputs import print_input_diagnostics
lazy from rccheck.core.diagnostics import InputError
lazy from rccheck.core.number_parsing import parse_number
lazy from rccheck.core.units import AREA, LENGTH
lazy from rccheck.model.bars import parse_bars
lazy from rccheck.model.base import FieldValidationError
lazy from rccheck.model.quantity import QuantityParser
lazy from rccheck.readers import ReadOptions
lazy from rccheck.readers.source import STDIN_NAME, open_source
lazy from rccheck.reports.charts.image import render_charts_image
lazy from rccheck.reports.studies import steel_fit as report
lazy from rccheck.studies.steel_fit.columns import STRAIN_AXIS, STRESS_AXIS, AxisOptions
lazy from rccheck.studies.steel_fit.fit import fit_record
lazy from rccheck.studies.steel_fit.record import read_record

FORMATS = ("yaml", "json", "svg", "png")


def _parse_dimension(option: str, text: str | None) -> float | None:
    """Parse ``text``, the value of the command-line ``option``, and return an area in mm² or a length in mm.

    For ``--area``, ``text`` is an area or a bar name such as D13; otherwise it is a length. A unitless number is in mm²
    or mm. Return None if ``text`` is None, and exit with an error if it is invalid.
    """
    if text is None:
        return None
    try:
        if option == "--area" and text.strip() and not parse_number(text):
            return parse_bars(text, default_count=1).area
        return QuantityParser(AREA if option == "--area" else LENGTH).parse_text(text, "SI")
    except FieldValidationError as error:
        exit_with_error(f"{option}: {error}")


def run_command(
    path: Annotated[
        str,
        typer.Argument(
            metavar="FILE", help="Strain and stress, or extension and force, as CSV, TSV or xlsx; - is standard input."
        ),
    ],
    area: Annotated[
        str | None, typer.Option("--area", metavar="AREA", help="For a record of force: such as '126.7 mm2', or D13.")
    ] = None,
    gauge_length: Annotated[
        str | None,
        typer.Option("--gauge-length", metavar="LENGTH", help="For a record of extension: such as '100 mm'."),
    ] = None,
    strain_unit: Annotated[
        str | None,
        typer.Option(
            "--strain-unit",
            "--extension-unit",
            metavar="UNIT",
            help="%, microstrain, fraction or mm, if not in the header.",
        ),
    ] = None,
    stress_unit: Annotated[
        str | None,
        typer.Option(
            "--stress-unit", "--force-unit", metavar="UNIT", help="Such as MPa, ksi or kN, if not in the header."
        ),
    ] = None,
    strain_column: Annotated[
        str | None,
        typer.Option(
            "--strain-column",
            "--extension-column",
            metavar="COLUMN",
            help="The column's letter, or part of its header.",
        ),
    ] = None,
    stress_column: Annotated[
        str | None,
        typer.Option(
            "--stress-column", "--force-column", metavar="COLUMN", help="The column's letter, or part of its header."
        ),
    ] = None,
    format_name: Annotated[str | None, options.make_format_option(FORMATS)] = None,
    output: options.Output = None,
    encoding: options.Encoding = None,
) -> None:
    """Fit the Menegotto-Pinto curve to a bar's tensile test, and print it as a member file's steel mapping.

    The svg and png formats plot the curve and the test data. The exit code is 2 if there is no fit, else 0.
    """
    name = options.select_format(format_name or ("yaml" if str(output).endswith(".yml") else None), output, FORMATS)
    if name == "png" and output is None and sys.stdout.isatty():
        exit_with_error("a png cannot be shown in the terminal: add -o FILE")
    strain = STRAIN_AXIS.parse_unit(strain_unit) if strain_unit else None
    stress = STRESS_AXIS.parse_unit(stress_unit) if stress_unit else None
    if strain_unit and not strain:
        exit_with_error(f"--strain-unit takes %, microstrain, permille, fraction or a length; not '{strain_unit}'")
    if stress_unit and not stress:
        exit_with_error(f"--stress-unit takes a unit such as MPa, kgf/cm2, ksi, psi or kN; not '{stress_unit}'")
    axis_options = (
        AxisOptions(STRAIN_AXIS, strain_column, strain, _parse_dimension("--gauge-length", gauge_length)),
        AxisOptions(STRESS_AXIS, stress_column, stress, _parse_dimension("--area", area)),
    )
    path, *extra_paths = expand_wildcards([path])
    if extra_paths:
        exit_with_error(f"give one record, not {len(extra_paths) + 1}")
    validate_output_path(output, [path])

    file, location = (STDIN_NAME, None) if path == "-" else (path, Path(path))
    try:
        source = open_source(file, location, ReadOptions(encodings=encoding or ()))
        fit = fit_record(read_record(source, *axis_options))
    except InputError as error:
        print_input_diagnostics(error.problems)
        raise SystemExit(2) from None

    if name in ("svg", "png"):
        write_output(render_charts_image([report.build_fit_chart(fit, file)], name), output)
    else:
        write_output(report.render_json(fit, file) if name == "json" else report.render_yaml(fit, file), output)
    if output or name in ("svg", "png"):
        print_diagnostic(report.render_yaml(fit, file) + (f"Written to {output}." if output else ""))
