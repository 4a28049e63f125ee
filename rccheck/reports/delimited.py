"""CSV output that Excel decodes as UTF-8, with text escaped against formulas and control characters."""

import codecs
import csv
import io
from collections.abc import Iterable, Sequence

from rccheck.core.normalization import escape_control_characters


def _format_cell(value: object) -> object:
    if isinstance(value, bool):
        return "true" if value else "false"
    if not isinstance(value, str):
        return value
    text = escape_control_characters(value)
    return f"'{text}" if text != "-" and text.lstrip().startswith(("=", "+", "-", "@", "::", "##[")) else text


def encode_csv_rows(rows: Iterable[Iterable[object]]) -> bytes:
    """Encode ``rows`` as UTF-8 CSV lines; None becomes an empty cell."""
    buffer = io.StringIO()
    csv.writer(buffer).writerows(map(_format_cell, row) for row in rows)
    return buffer.getvalue().encode(errors="backslashreplace")


def encode_csv_file(header: Sequence[str], rows: Iterable[Iterable[object]]) -> bytes:
    """Encode ``header`` and ``rows`` as a CSV file with the byte-order mark that Excel needs for UTF-8."""
    return codecs.BOM_UTF8 + encode_csv_rows([header]) + encode_csv_rows(rows)
