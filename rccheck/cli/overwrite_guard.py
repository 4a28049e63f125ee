"""Refusal of an ``--output`` path that would destroy an input."""

import os
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from rccheck.cli.streams import exit_with_error, is_regular_output
lazy from rccheck.core.diagnostics import InputError
lazy from rccheck.readers import ReadOptions
lazy from rccheck.readers.decoding import decode_source
lazy from rccheck.readers.formats import find_load_reader
lazy from rccheck.readers.report_headers import is_report_header, is_report_text
lazy from rccheck.readers.source import Source
lazy from rccheck.readers.tabular.sheets import WORKBOOK_SIGNATURES
lazy from rccheck.readers.tabular.streaming import StreamingWorkbook

_SAMPLE_BYTES = 1 << 20
_IMAGE_OR_PAGE = rb"(?i)\x89PNG|\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype (?:html|svg)|html|svg|testsuite)"
_JSON_OUTPUT = r'\s*\{\s*"schema_version"|\s*\{\s*"\$schema": "https?://json-schema\.org'
_MEMBER_KEY = r"""(?im)(?:^[ \t-]*|[{,]\s*)["']?(?:concrete|main_bars|panel|members|defaults)["']?\s*[:：]"""
_TABLE_ROW = r"(?m)^.*[,;\t]-?[\d.]+(?=[,;\t]|$)"
"""Pattern of a line in which a cell after a delimiter is a number."""
_DATA_SUFFIXES = (".csv", ".tsv", ".anl", ".s2k", ".e2k")


def validate_output_file(output: Path | None) -> Path | None:
    """Return ``output``, or exit with an error if it is a file that is read-only or may contain members or loads."""
    if output and is_regular_output(output) and output.exists():
        if not (os.access(output, os.W_OK) and output.stat().st_mode & 0o222):
            exit_with_error(f"{output} is read-only: choose another --output")
        if _may_contain_input(output):
            exit_with_error(f"{output} already exists, and may contain members or loads: choose another --output")
    return output


def validate_output_path(output: Path | None, inputs: Iterable[str | Path | None]) -> None:
    """Exit with an error if ``output`` is the same file as any of ``inputs``, in which "-" is standard input."""
    for path in filter(None, inputs) if output and output.is_file() else ():
        with suppress(OSError, ValueError):
            if output and os.path.samestat(output.stat(), os.stat(sys.stdin.fileno() if path == "-" else path)):  # noqa: PTH116
                exit_with_error(f"{output} is an input of this run, and is never overwritten: choose another --output")


def _may_contain_input(path: Path) -> bool:
    """Return whether the file at ``path`` may be an input.

    The test is wider than the readers', because the file may need ``--map`` or ``--encoding``, or have a syntax error.
    """
    with path.open("rb") as file:
        content = file.read(_SAMPLE_BYTES)
        content += file.read() if content.startswith(WORKBOOK_SIGNATURES) else b""
    if re.match(_IMAGE_OR_PAGE, content):
        return False
    try:
        if content.startswith(WORKBOOK_SIGNATURES):
            sheets = StreamingWorkbook(Source(path.name, path, content, ReadOptions())).read_first_rows().values()
            return not all(is_report_header([str(cell) for cell in rows[0] if cell != ""]) for rows in sheets if rows)
        if len(content) == _SAMPLE_BYTES:
            content = content[: content.rfind(b"\n")]  # Do not end within a character.
        text = decode_source(source := Source(path.name, path, content, ReadOptions()))
    except InputError:
        return True
    if is_report_text(text) or re.match(_JSON_OUTPUT, text):
        return False
    if path.suffix.lower() in _DATA_SUFFIXES:
        return bool(re.search(r"\n.*\d", text))
    rows = re.findall(_TABLE_ROW, text[:20_000])
    is_numeric_table = 2 * len(rows) >= text[:20_000].strip().count("\n") > 0
    return bool(is_numeric_table or "<ST_BRIDGE" in text or re.search(_MEMBER_KEY, text) or find_load_reader(source))
