"""The ``rccheck import`` command, which writes member files from an ST-Bridge model or an analysis export."""

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

import typer

from rccheck.cli import options
from rccheck.cli.streams import exit_with_error, print_diagnostic
lazy from rccheck.cli import inputs
lazy from rccheck.cli.inputs import print_input_diagnostics
lazy from rccheck.cli.wildcards import expand_wildcards
lazy from rccheck.codes import get_code
lazy from rccheck.core.diagnostics import InputError
lazy from rccheck.model.member import NOMINAL
lazy from rccheck.readers import ReadOptions
lazy from rccheck.readers.discovery import format_path
lazy from rccheck.readers.formats import find_load_reader, open_input
lazy from rccheck.readers.reader import MemberFile
lazy from rccheck.reports.member_file import format_member_file, make_file_names


def run_command(
    models: Annotated[
        list[str], typer.Argument(metavar="MODEL...", help="An ST-Bridge file, or an ETABS or SAP2000 export.")
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="PATH", help="Output path; existing files are never overwritten.")
    ],
    assume: options.AssumptionOption = None,
    code: Annotated[
        str | None,
        typer.Option("--code", metavar="NAME", help="The members' design code. aij-2018 adds walls and joints."),
    ] = None,
    loads: options.Loads = None,
    case: options.Cases = None,
    columns: options.ColumnMapOption = None,
    ignore_column: options.IgnoredColumns = None,
    compression: options.Compression = "positive",
    encoding: options.Encoding = None,
) -> None:
    """Write a member file for each RC column, post, girder and beam of an ST-Bridge model.

    The files go into a directory. From an export, write one file with a member for each concrete section, whose bars
    are auto, for rccheck design.

    The exit code is 2 if the model or the loads have an error. The other members are still written.
    """
    compression_sign = inputs.parse_compression(compression)
    if template := _build_template([*models, *map(str, loads or ())], encoding):
        if code:
            template = template._replace(defaults={"code": _build_code_entry(code), **(template.defaults or {})})
        _write_template(template, output)
        return
    read_result = inputs.read_inputs(
        models,
        None,
        loads=loads,
        encoding=encoding,
        assume=assume,
        code=code,
        cases=case,
        columns=columns,
        ignored_columns=ignore_column,
    )
    files = []
    for name, reader in read_result.readers.items():
        if not reader.split_members:
            exit_with_error(f"{name} is not an ST-Bridge model, and can be checked as it is")
        files += reader.split_members([member for member in read_result.members if member.file == name])
    _, exit_code = inputs.validate_members(read_result, compression_sign)
    if not files:
        exit_with_error("there is no member to write")
    texts = [
        format_member_file(file.heading, [_add_compression_sign(data, compression_sign) for data in file.members])
        for file in files
    ]
    paths = [output / name for name in make_file_names(file.name for file in files)]
    written_count = _write_new_files(output, {path: text.encode() for path, text in zip(paths, texts, strict=True)})
    existing_note = f"; {len(paths) - written_count:,} more already existed" if written_count < len(paths) else ""
    print_diagnostic(
        f"Wrote {written_count:,} member file{'' if written_count == 1 else 's'} to {output}{existing_note}."
    )
    raise SystemExit(exit_code)


def _build_template(paths: list[str], encoding: list[str] | None) -> MemberFile | None:
    """Build a member-file template from the analysis exports in ``paths``.

    Return None if ``paths[0]`` is not a file in a format that supports templates.
    """
    paths = expand_wildcards(paths)
    if not os.path.isfile(paths[0]):  # noqa: PTH113 (Path.is_file raises for a long name)
        return None
    sources = (open_input(format_path(path), Path(path), ReadOptions(encodings=encoding or ())) for path in paths)
    try:
        reader = find_load_reader(first_source := next(sources))
        if not (reader and reader.build_template):
            return None
        other_sources = list(sources)
        for source in other_sources:
            if find_load_reader(source) is not reader:
                exit_with_error(f"{source.name} is not an export, unlike {first_source.name}")
        return reader.build_template([first_source, *other_sources])
    except InputError as error:
        print_input_diagnostics(error.problems)
        raise SystemExit(2) from None


def _build_code_entry(code: str) -> str | dict[str, str]:
    """Return the value of ``code`` in a template, with an empty ``system`` if the code has that option."""
    name = inputs.resolve_code_name(code)
    has_system = name != NOMINAL and "system" in get_code(name).options.model_fields
    return {"name": name, "system": ""} if has_system else name


def _write_template(template: MemberFile, output: Path) -> None:
    path = output if output.suffix.lower() in (".yaml", ".yml") else output / f"{template.name}.yaml"
    _write_new_files(path.parent, {path: format_member_file(*template[1:]).encode()})
    count = len(template.members)
    print_diagnostic(f"Wrote {count:,} section{'' if count == 1 else 's'} to {path}. Fill in the empty values.")


def _add_compression_sign(data: dict[str, Any], compression: str) -> dict[str, Any]:
    return data | ({"compression": compression} if compression != "positive" and "loads" in data else {})


def _write_new_files(directory: Path, files: Mapping[Path, bytes]) -> int:
    """Write ``files``, a mapping of paths in ``directory`` to contents, and return the number of files created.

    An existing file with identical content is skipped. If an existing file differs or a write fails, exit with an error
    and leave no new files.
    """
    created_paths: list[Path] = []
    try:
        new_files = {path: content for path, content in files.items() if not (path.exists() or path.is_symlink())}
        for path in files:
            if path not in new_files and not (path.is_file() and path.read_bytes() == files[path]):
                exit_with_error(f"{path} already exists, so nothing was written: choose another --output")
        directory.mkdir(parents=True, exist_ok=True)
        for path, content in new_files.items():
            with path.open("xb") as file:
                created_paths.append(path)
                file.write(content)
        created_paths.clear()
    except OSError as error:
        exit_with_error(f"cannot write to {directory}, so nothing was written: {error.strerror}")
    finally:
        for path in created_paths:
            with suppress(OSError):
                path.unlink()
    return len(new_files)
