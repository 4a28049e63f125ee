"""The ``rccheck methods`` command, which lists the calculation methods or describes one in detail."""

from collections.abc import Iterator, Sequence
from typing import Annotated

import typer

from rccheck.cli import options
from rccheck.cli.streams import exit_with_error, write_output
lazy from rccheck.core.normalization import normalize_name
lazy from rccheck.formulas.material_laws import LAWS
lazy from rccheck.formulas.method import MethodMetadata
lazy from rccheck.members import TYPES, get_member_type
lazy from rccheck.model.base import match_choice
lazy from rccheck.pipeline.catalogue import list_method_metadata
lazy from rccheck.readers import read_input_files
lazy from rccheck.reports import methods as report
lazy from rccheck.reports.records import encode_records
lazy from rccheck.reports.terminal.text import StyledLine, render_lines
lazy from rccheck.reports.view import DisplayOptions
lazy from rccheck.studies.formula_trace import build_example_members, trace_method
lazy from rccheck.studies.law_trace import trace_material_law

FORMATS = ("table", "markdown", "json")


def run_command(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="A method to show in full, or a check to list.")
    ] = None,
    check: Annotated[
        str | None, typer.Option("--check", metavar="NAME", help="Only this check's methods, by prefix.")
    ] = None,
    format_name: Annotated[str | None, options.make_format_option(FORMATS)] = None,
    output: options.Output = None,
) -> None:
    """List every check's methods and the material laws, or show one's formula, range and source."""
    output_format, view = options.select_format(format_name, output, FORMATS), DisplayOptions.from_output(output)
    methods, is_selected_by_name = _select_methods(name, check)
    if output_format == "markdown":
        write_output(report.render_markdown(methods).encode(), output)
    elif output_format == "json":
        records = [report.build_method_record(method) for method in methods]
        write_output(encode_records(output_format, records, view.utf8), output)
    else:
        render_methods = _render_details if is_selected_by_name else report.render_method_list
        write_output(render_lines(render_methods(methods, view.width), view), output)


def _select_methods(name: str | None, check: str | None) -> tuple[list[MethodMetadata], bool]:
    """Return the methods matching ``name`` and ``check``, and whether ``name`` is a method name."""

    def find_methods_by_prefix(prefix: str) -> list[MethodMetadata]:
        return [*list_method_metadata(prefix), *(law for law in LAWS if f"{law.check}.".startswith(prefix))]

    methods = [*list_method_metadata(), *LAWS]
    checks = list(dict.fromkeys(method.check for method in methods))
    if check is not None:
        methods = find_methods_by_prefix(normalize_name(check))
        if not methods:
            exit_with_error(f"--check takes {', '.join(checks)}; not {check!r}")
    if name is None:
        return methods, False
    method_names = {method.name for method in methods}
    check_methods = [
        method for method in find_methods_by_prefix(f"{normalize_name(name)}.") if method.name in method_names
    ]
    if check_methods:
        return check_methods, False
    try:
        name = match_choice(name, dict.fromkeys(method.name for method in methods), "method")
    except ValueError as error:
        exit_with_error(str(error))
    return [method for method in methods if method.name == name], True


def _render_details(methods: Sequence[MethodMetadata], width: int) -> Iterator[StyledLine]:
    template_paths = [get_member_type(name).template_path for name in sorted(TYPES)]
    examples = build_example_members(read_input_files(template_paths).members)
    for index, method in enumerate(methods):
        if index:
            yield []
        traces = trace_material_law(method) if method in LAWS else trace_method(method, examples)
        yield from report.render_method_details(method, traces, width)
