"""``rccheck curve PATH...``: moment-curvature curves, N-M envelopes and M-M contours."""

from collections.abc import Sequence
from typing import Annotated

import typer

from rccheck.cli import options
from rccheck.cli.streams import exit_with_error, print_diagnostic, write_output
lazy from rccheck.cli.inputs import parse_unit_system, read_inputs, select_members, validate_members
lazy from rccheck.cli.progress import track_progress
lazy from rccheck.core.normalization import escape_control_characters
lazy from rccheck.model.base import match_choice
lazy from rccheck.reports.charts.image import render_charts_image
lazy from rccheck.reports.studies import curve_data, curve_text
lazy from rccheck.reports.studies.curve_charts import (
    build_member_chart,
    collect_errors,
    collect_warnings,
    group_messages,
)
lazy from rccheck.reports.studies.curve_data import HINGE_MODEL_NOTE
lazy from rccheck.reports.view import DisplayOptions
lazy from rccheck.studies.member_curves import MemberCurves, analyze_member, analyze_member_contours

FORMATS = ("plot", "csv", "json", "svg", "png")

_MAX_STEPS = 10_000
_MAX_PANELS = 24


def run_command(
    paths: options.Paths,
    interaction: Annotated[
        bool, typer.Option("--interaction", help="Show the N-M envelope and the loads instead.")
    ] = False,
    contour: Annotated[
        bool, typer.Option("--contour", help="Show the M-M contour at each load's N, and the load, instead.")
    ] = False,
    drift: Annotated[
        bool, typer.Option("--drift", help="Show lateral force against drift (lumped hinge) instead.")
    ] = False,
    compare: Annotated[
        str | None,
        typer.Option("--compare", metavar="LAW", help="Compare with elastic-plastic or menegotto-pinto bars."),
    ] = None,
    steps: Annotated[
        int, typer.Option("--steps", metavar="N", help="Steps of curvature, of N on an envelope, or around a contour.")
    ] = 100,
    member: Annotated[
        list[str] | None, typer.Option("--member", metavar="NAME", help="Only this member. May be repeated.")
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
    """Analyse each beam and column in bending under each load's N, in the direction of its M; with no loads, under
    N = 0.

    The exit code is 2 for bad input or a member with no section to analyse, else 1 if a section cannot carry a load,
    else 0. This is not a design check: for pass or fail, run rccheck on the same files.
    """
    name = options.select_format(format_name, output, FORMATS)
    if not 2 <= steps <= _MAX_STEPS:
        exit_with_error(f"--steps takes a number from 2 to {_MAX_STEPS:,}")
    if drift and interaction:
        exit_with_error("give one of --drift and --interaction")
    if contour and (drift or interaction or compare is not None):
        exit_with_error("--contour cannot be given together with --drift, --interaction or --compare")
    law = None if compare is None else _parse_steel_law(compare)
    view = DisplayOptions.from_output(output, units=parse_unit_system(units))
    if name == "png" and view.is_terminal:
        exit_with_error("a png cannot be shown in the terminal: add -o FILE")

    read_result = read_inputs(paths, output, loads=loads, encoding=encoding, assume=assume, cases=case, columns=columns)
    members, exit_code = validate_members(read_result, compression)
    members = select_members(members, member) if members and member else members
    all_curves = [
        analyze_member_contours(selected_member, steps)
        if contour
        else analyze_member(selected_member, steps, interaction=interaction, drift=drift, comparison_model=law)
        for selected_member in track_progress(members, len(members), "Solving")
    ]
    if name != "plot" or not view.is_terminal:
        _print_curve_diagnostics(all_curves, name)
    if any(member_curves.has_curves for member_curves in all_curves) or (all_curves and name not in ("svg", "png")):
        write_output(_render_output(all_curves, name, interaction, view), output)
        if output:
            print_diagnostic(f"Written to {output}.")
    elif output:
        print_diagnostic(f"There is nothing to draw, so {output} was not written.")
    error_exit_codes = (error.exit_code for member_curves in all_curves for error in member_curves.errors)
    raise SystemExit(max([exit_code, *error_exit_codes]))


def _parse_steel_law(name: str) -> str:
    try:
        return match_choice(name, ("elastic-plastic", "menegotto-pinto"), "steel model")
    except ValueError as error:
        exit_with_error(f"--compare: {error}")


def _print_curve_diagnostics(members: Sequence[MemberCurves], format_name: str) -> None:
    """Print the errors of ``members`` to standard error.

    Also print their warnings, unless ``format_name`` is ``plot`` or ``json``, whose output already includes them.
    """
    lines, uses_hinge_model = [], False
    for member_curves in members:
        notes = collect_warnings(member_curves) if format_name not in ("plot", "json") else []
        if format_name == "csv":
            curves = [(response.load.name, response.curve) for response in member_curves.responses if response.curve]
            top_tension_note = "the top face is in tension, so top_strain and neutral_axis are from the bottom face"
            notes += group_messages(
                member_curves, [(name, top_tension_note) for name, curve in curves if curve.tension_face == "top"]
            )
            uses_hinge_model |= any(curve.V is not None for _, curve in curves)
        member_label = f"{member_curves.member._provenance.location.file}: {member_curves.member.name}"
        lines += [f"error: {member_label}: {error}" for error in collect_errors(member_curves)]
        lines += [f"note: {member_label}: {note}" for note in notes]
    lines += [f"note: {HINGE_MODEL_NOTE}"] if uses_hinge_model else []
    if lines:
        print_diagnostic("\n".join(map(escape_control_characters, lines)))


def _render_output(
    members: Sequence[MemberCurves], format_name: str, interaction: bool, view: DisplayOptions
) -> str | bytes:
    if format_name == "plot":
        return curve_text.render_curves_report(members, view)
    if format_name == "csv":
        return curve_data.render_csv(members, interaction)
    if format_name == "json":
        return curve_data.render_json(members, interaction, view.utf8)

    drawable = [member_curves for member_curves in members if member_curves.has_curves]
    if len(drawable) > _MAX_PANELS:
        print_diagnostic(
            f"note: the figure shows only {_MAX_PANELS} of the {len(drawable):,} members: choose others with --member"
        )
    charts = [
        build_member_chart(member_curves, view.units or member_curves.member.units)
        for member_curves in drawable[:_MAX_PANELS]
    ]
    footnote = f"{len(charts)} of {len(members):,} members are drawn." if len(charts) < len(members) else ""
    return render_charts_image(charts, format_name, footnote)
