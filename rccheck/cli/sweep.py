"""The ``rccheck sweep`` command, which shows how shear strength varies with member size."""

from collections.abc import Sequence
from typing import Annotated

import typer

from rccheck.cli import options
from rccheck.cli.streams import OutputContent, exit_with_error, print_diagnostic, write_output
from rccheck.core.messages import Message
lazy from rccheck.cli.inputs import parse_unit_system, read_inputs, select_members, validate_members
lazy from rccheck.core.calculation_log import MethodNotApplicableError
lazy from rccheck.core.normalization import escape_control_characters
lazy from rccheck.formulas.method import ALL, AUTO
lazy from rccheck.formulas.shear import METHODS
lazy from rccheck.members.beam_column.model import FrameMember
lazy from rccheck.model.base import match_choice
lazy from rccheck.model.member import Member
lazy from rccheck.reports.formatting import format_count
lazy from rccheck.reports.records import encode_records
lazy from rccheck.reports.studies import sweep as report
lazy from rccheck.reports.studies.sweep_figure import render_factors_figure, render_sweep_figure
lazy from rccheck.reports.terminal.text import render_lines
lazy from rccheck.reports.view import DisplayOptions
lazy from rccheck.studies.sweep import AUTO_METHOD, SizeSweep, calculate_size_sweep

FORMATS = ("table", "csv", "json", "svg", "png")


def run_command(
    paths: Annotated[list[str] | None, typer.Argument(metavar="[PATH...]", help="Files of beams or columns.")] = None,
    size_factors: Annotated[
        bool, typer.Option("--size-factors", help="Show the codes' size factors instead. It needs no file.")
    ] = False,
    method: Annotated[
        list[str] | None,
        typer.Option("--method", metavar="NAMES", help="Only these shear methods; auto is the default check."),
    ] = None,
    member: Annotated[str | None, typer.Option("--member", metavar="NAME", help="Only this member.")] = None,
    load: Annotated[
        str | None, typer.Option("--load", metavar="NAME", help="Use this load instead of the one that governs shear.")
    ] = None,
    format_name: Annotated[str | None, options.make_format_option(FORMATS)] = None,
    output: options.Output = None,
    units: options.Units = None,
    loads: options.Loads = None,
    case: options.Cases = None,
    columns: options.ColumnMapOption = None,
    compression: options.Compression = "positive",
    encoding: options.Encoding = None,
    assume: options.AssumptionOption = None,
) -> None:
    """Scale a member from d = 100 mm to 5 m with its ratios fixed, and show V / (b d) by each method."""
    name = options.select_format(format_name, output, FORMATS)
    view = DisplayOptions.from_output(output, units=parse_unit_system(units))
    if name == "png" and view.is_terminal:
        exit_with_error("a PNG cannot be shown in a terminal: add --output FILE")
    if size_factors and method:
        exit_with_error("--method does not apply to --size-factors: give one or the other")
    if not paths and not size_factors:
        exit_with_error("give a member file, or --size-factors")
    sweeps: list[SizeSweep] = []
    exit_code = 0
    if paths:
        read_result = read_inputs(
            paths, output, loads=loads, encoding=encoding, assume=assume, cases=case, columns=columns
        )
        members, exit_code = validate_members(read_result, compression)
        selected_members = select_members(members, [member]) if members and member else members
        sweeps, is_complete = _run_sweeps(selected_members, options.split_option_values(method), load)
        exit_code = exit_code if is_complete else 2
        if not sweeps:
            raise SystemExit(2)
    if len(sweeps) > 1 and (size_factors or name in ("svg", "png")):
        print_diagnostic(f"note: this shows the first of {len(sweeps)} members; choose another with --member")
    write_output(
        _render_size_factors(sweeps, name, view) if size_factors else _render_strengths(sweeps, name, view), output
    )
    raise SystemExit(exit_code)


def _run_sweeps(members: Sequence[Member], names: Sequence[str], load: str | None) -> tuple[list[SizeSweep], bool]:
    """Run a size sweep for each beam and column in ``members``, using the shear methods in ``names``.

    ``load`` names the load case; None selects the one that governs shear. Return the successful sweeps, and whether all
    sweeps succeeded.
    """
    try:
        requested = [match_choice(name, (ALL, AUTO, *METHODS), "shear method") for name in names or (ALL,)]
    except ValueError as error:
        exit_with_error(str(error))
    methods = [AUTO_METHOD] if AUTO in requested else []
    methods += [method for name, method in METHODS.items() if ALL in requested or name in requested]
    sweeps, is_complete = [], True
    frames = [member for member in members if isinstance(member, FrameMember)]
    if skipped_count := len(members) - len(frames):
        print_diagnostic(
            f"note: only beams and columns can be swept; {format_count(skipped_count, 'other member')} left out"
        )
    for member in frames:
        loads = {member_load.name: member_load for member_load in member.loads}
        try:
            if load is not None and load not in loads:
                names = ", ".join(map(str, loads)) or Message("none")
                raise MethodNotApplicableError(
                    Message("it has no load {load}, only: {names}", load=repr(load), names=names)
                )
            sweeps.append(calculate_size_sweep(member, methods, loads.get(load)))
        except MethodNotApplicableError as error:
            location, is_complete = member._provenance.location, False
            print_diagnostic(
                escape_control_characters(f"{location.file}:{location.line or 1}: cannot sweep {member.name}: {error}")
            )
    return sweeps, is_complete


def _render_strengths(sweeps: Sequence[SizeSweep], format_name: str, view: DisplayOptions) -> OutputContent:
    if format_name == "table":
        tables = (
            report.render_sweep_table(member_sweep, view.units or member_sweep.member.units, view.width)
            for member_sweep in sweeps
        )
        return "\n".join(render_lines(table, view) for table in tables)
    if format_name in ("csv", "json"):
        return encode_records(format_name, report.build_sweep_records(sweeps), view.utf8)
    return render_sweep_figure(sweeps[0], view.units or sweeps[0].member.units, format_name)


def _render_size_factors(sweeps: Sequence[SizeSweep], format_name: str, view: DisplayOptions) -> OutputContent:
    member_depth = sweeps[0].inputs.d if sweeps else None
    system = view.units or (sweeps[0].member.units if sweeps else "SI")
    if format_name == "table":
        return render_lines(report.render_factors_table(member_depth, system, view.width), view)
    if format_name in ("csv", "json"):
        return encode_records(format_name, report.build_factor_records(member_depth), view.utf8)
    return render_factors_figure(member_depth, system, format_name)
