"""The ``rccheck schema`` command, which prints the JSON Schema of a member file."""

from rccheck.cli import options
from rccheck.cli.streams import write_output
lazy from rccheck.pipeline.schema import render_member_schema


def run_command(output: options.Output = None) -> None:
    """Print the JSON Schema of a member file, which gives an editor completion and each key's unit."""
    write_output(render_member_schema().encode(), output)
