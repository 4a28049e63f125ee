"""The ``rccheck init`` command, which writes a template for a member file or a schedule."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from rccheck.cli import options
from rccheck.cli.streams import exit_with_error, is_regular_output, write_output
from rccheck.core.normalization import normalize_name
from rccheck.members import TYPES, get_member_type
lazy from rccheck.reports.schedule_template import build_schedule_template

_SCHEDULE = "schedule"


def run_command(
    member_type: Annotated[str, typer.Argument(metavar="TYPE", help=f"One of {', '.join(TYPES)}, {_SCHEDULE}.")],
    output: options.Output = None,
) -> None:
    """Print a commented member file that passes as it is; for a schedule, write a workbook."""
    name = options.parse_choice(normalize_name(member_type).replace("-", "_"), (*TYPES, _SCHEDULE), "TYPE")
    if name == _SCHEDULE and output is None and sys.stdout.isatty():
        output = Path("schedule.xlsx")
    if output and is_regular_output(output) and output.exists():
        exit_with_error(f"{output} already exists: choose another --output")
    if name == _SCHEDULE:
        write_output(build_schedule_template(as_csv=output is not None and output.suffix.lower() == ".csv"), output)
    else:
        write_output(get_member_type(name).template_path.read_bytes(), output)
