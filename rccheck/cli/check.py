"""``rccheck PATH...``: the default command, which checks members."""

import sys
from typing import Annotated

import typer

from rccheck import __version__
from rccheck.cli import options
from rccheck.cli.streams import exit_with_error, print_diagnostic, write_output
from rccheck.reports.formats import FORMATS
lazy from rccheck.cli import check_runner, inputs
lazy from rccheck.core.locale import list_languages, use_language


def _print_version(is_requested: bool) -> None:
    if is_requested:
        write_output(f"rccheck {__version__}\n")
        raise typer.Exit


def run_command(
    paths: options.Paths,
    format_name: Annotated[str | None, options.make_format_option(FORMATS)] = None,
    output: options.Output = None,
    check: Annotated[
        list[str] | None, typer.Option("--check", metavar="NAME", help="Only these checks, by prefix. May be repeated.")
    ] = None,
    member: Annotated[
        list[str] | None,
        typer.Option("--member", metavar="PATTERN", help="Only these members, such as 2F/*. May be repeated."),
    ] = None,
    exclude: Annotated[
        list[str] | None,
        typer.Option("--exclude", metavar="PATTERN=REASON", help="Leave out members or sections. May be repeated."),
    ] = None,
    strict: Annotated[
        bool,
        typer.Option("--strict", help="Fail out-of-range passes and members with nothing to verify."),
    ] = False,
    explain: Annotated[bool, typer.Option("--explain", help="Show every formula with its values substituted.")] = False,
    suggest: Annotated[
        bool, typer.Option("--suggest", help="Find small changes that make a failing member pass.")
    ] = False,
    method: Annotated[
        list[str] | None,
        typer.Option("--method", metavar="NAME", help="Use this method, overriding the file."),
    ] = None,
    compare: Annotated[
        list[str] | None,
        typer.Option("--compare", metavar="all|NAMES", help="Also show these methods, for comparison."),
    ] = None,
    code: Annotated[
        str | None,
        typer.Option(
            "--code",
            metavar="NAME",
            help="The design code for members without one, such as aci-318-19, ec2-2004 or aij-2018.",
        ),
    ] = None,
    quiet: Annotated[bool, typer.Option("--quiet", "-q", help="Show failures only.")] = False,
    verbose: Annotated[bool, typer.Option("--verbose", "-v", help="Show every member and load case.")] = False,
    brief: Annotated[
        bool, typer.Option("--brief", help="Write a condensed HTML report: a short block for each member.")
    ] = False,
    lang: Annotated[
        str, typer.Option("--lang", metavar="NAME", help="The reports' language, such as ja. Data stays English.")
    ] = "en",
    units: options.Units = None,
    loads: options.Loads = None,
    case: options.Cases = None,
    columns: options.ColumnMapOption = None,
    ignore_column: options.IgnoredColumns = None,
    compression: options.Compression = "positive",
    encoding: options.Encoding = None,
    assume: options.AssumptionOption = None,
    jobs: Annotated[
        int | None,
        typer.Option("--jobs", "-j", metavar="N", help="Worker processes. The default depends on the input size."),
    ] = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Check reinforced-concrete beams, columns, walls and joints.

    The exit code is 2 for bad input or a demand that could not be checked, else 1 for a failure, else 0.
    Results need a qualified engineer's review.
    """
    lang = lang if lang == "en" else options.parse_choice(lang, list_languages(), "--lang")
    name = options.select_format(format_name, output, FORMATS)
    if quiet and verbose:
        exit_with_error("give --quiet or --verbose, not both")
    if jobs is not None and jobs < 1:
        exit_with_error("--jobs must be at least 1")
    report_format = FORMATS[name]
    if brief:
        if verbose:
            exit_with_error("give --brief or --verbose, not both")
        report_format = report_format.brief_format or exit_with_error(
            f"--brief applies to the HTML report, not to {name}: add -o report.html"
        )
    if report_format.binary_description and output is None and sys.stdout.isatty():
        description, suffix = report_format.binary_description, report_format.suffixes[0]
        exit_with_error(f"{description} cannot be shown in a terminal: add -o report{suffix}")
    if explain and report_format.step_mode == "never":
        formats_with_steps = " and in ".join(
            other_name for other_name, other_format in FORMATS.items() if other_format.step_mode != "never"
        )
        print_diagnostic(f"note: calculation steps are shown in the {formats_with_steps}, not in {name}")
    if suggest and report_format.is_results_only:
        print_diagnostic(f"note: {name} cannot include suggestions; every other format shows them")
    task = check_runner.build_task(
        only=options.split_option_values(check),
        methods=options.split_option_values(method),
        compare=options.split_option_values(compare),
        strict=strict,
        explain=report_format.needs_steps(explain),
        suggest=suggest,
        compression=inputs.parse_compression(compression),
    )
    view = check_runner.build_display_options(
        output, units=inputs.parse_unit_system(units), quiet=quiet, verbose=verbose, brief=brief, explain=explain
    )
    read_result = inputs.read_inputs(
        paths,
        output,
        loads=loads,
        encoding=encoding,
        assume=assume,
        cases=case,
        columns=columns,
        code=code,
        members=member,
        exclusions=exclude,
        ignored_columns=ignore_column,
    )
    with use_language(lang):
        raise SystemExit(
            check_runner.run_checks(read_result, task, report_format, view, output, jobs, has_selection=bool(member))
        )
