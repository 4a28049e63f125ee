"""Arguments and options that several commands share."""

from collections.abc import Collection
from pathlib import Path
from typing import Annotated, Any

import typer

from rccheck.cli.overwrite_guard import validate_output_file
from rccheck.cli.streams import exit_with_error
from rccheck.core.normalization import normalize_name
from rccheck.reports.formats import get_format_for_suffix

Paths = Annotated[
    list[str],
    typer.Argument(metavar="PATH...", help="Member files, schedules, models or directories; - is standard input."),
]
Output = Annotated[
    Path | None,
    typer.Option(
        "--output",
        "-o",
        metavar="FILE",
        callback=validate_output_file,
        readable=False,
        help="Write to this file, atomically.",
    ),
]
Units = Annotated[
    str | None,
    typer.Option("--units", metavar="SI|kgf|US", help="Units to show; the file's own by default. Data is always SI."),
]
Loads = Annotated[
    list[Path] | None,
    typer.Option("--loads", metavar="FILE", help="A load table, or a frame program's export. May be repeated."),
]
Cases = Annotated[
    list[str] | None,
    typer.Option("--case", metavar="PATTERN", help="Only these load cases, such as ULS*. May be repeated."),
]
ColumnMapOption = Annotated[
    list[str] | None,
    typer.Option("--map", metavar="KEY=HEADER", help="Name a table's column, as in N=-Axial. May be repeated."),
]
IgnoredColumns = Annotated[
    list[str] | None,
    typer.Option("--ignore-column", metavar="HEADER", help="Drop this column of a table. May be repeated."),
]
Compression = Annotated[
    str, typer.Option("--compression", metavar="positive|negative", help="The sign of a compressive N in the loads.")
]
Encoding = Annotated[
    list[str] | None,
    typer.Option("--encoding", metavar="[PATTERN=]NAME", help="If not UTF-8, as in *.csv=cp932. May be repeated."),
]
AssumptionOption = Annotated[
    list[str] | None,
    typer.Option("--assume", metavar="KEY=VALUE", help="A value that an ST-Bridge model lacks, such as cover=40."),
]


def make_format_option(formats: Collection[str]) -> Any:
    return typer.Option(
        "--format", "-f", metavar="NAME", help=f"{', '.join(formats)}. By default, inferred from the suffix of -o."
    )


def parse_choice(value: str, choices: Collection[str], option: str) -> str:
    """Return the element of ``choices`` that matches ``value`` case-insensitively.

    If there is no match, exit with an error message that names the command-line ``option``.
    """
    for choice in choices:
        if normalize_name(choice) == normalize_name(value):
            return choice
    exit_with_error(f"{option} takes {', '.join(choices)}; not '{value}'")


def select_format(requested: str | None, output: Path | None, formats: Collection[str]) -> str:
    """Return the name of the output format, which is an element of ``formats``.

    Use ``requested`` if it is given, and otherwise infer the format from the suffix of ``output``. With no suffix or a
    plain-text suffix, default to the first of ``formats``. Exit with an error if the name or suffix is unknown.
    """
    if requested:
        return parse_choice(requested, formats, "--format")
    suffix = output.suffix.lower() if output else ""
    name = get_format_for_suffix(suffix)
    if name in formats:
        return name
    if suffix in ("", ".txt", ".log", ".out"):
        return next(iter(formats))
    exit_with_error(f"cannot infer the format from '{suffix}': add --format with one of {', '.join(formats)}")


def split_option_values(values: list[str] | None) -> tuple[str, ...]:
    """Flatten the ``values`` of an option that may be repeated or comma-separated."""
    return tuple(part.strip() for value in values or () for part in value.split(",") if part.strip())
