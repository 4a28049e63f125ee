"""Terminal formatting of an input error: location, message and source line."""

from rich.cells import cell_len

from rccheck.core.diagnostics import InputDiagnostic
from rccheck.core.normalization import escape_control_characters

_EXCERPT_WIDTH = 68
"""Number of characters of a long source line to show around the error column."""
_MAX_LIST_LENGTH = 24


def truncate_long_list(line: str) -> str:
    """Omit the middle of a long comma-separated list in ``line`` so that the message stays readable."""
    parts = line.split(", ")
    if len(parts) <= _MAX_LIST_LENGTH:
        return line
    return ", ".join([*parts[:8], f"[{len(parts) - 9} more: -f json has all]", parts[-1]])


def format_input_error(error: InputDiagnostic) -> str:
    location = error.location
    text = f"error: {escape_control_characters(str(error))}"
    if not location.excerpt:
        return text
    line = location.excerpt.replace("\t", " ").rstrip()
    column = 0 if location.cell else (location.column or 1) - 1
    start = max(min(column - _EXCERPT_WIDTH // 2, len(line) - _EXCERPT_WIDTH), 0)
    before = ("..." if start else "") + escape_control_characters(line[start:column])
    end = start + _EXCERPT_WIDTH
    after = escape_control_characters(line[column:end]) + ("..." if end < len(line) else "")
    text += f"\n{location.line:>5} | {before}{after}"
    return text if location.cell or not location.column else f"{text}\n{'':>5} | {' ' * cell_len(before)}^"
