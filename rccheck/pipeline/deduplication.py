"""Merging of input errors that have the same cause."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain

from rccheck.core.diagnostics import InputDiagnostic, format_row_numbers

_MAX_SEPARATE_ROWS = 5
"""The maximum number of table rows for which the same error is reported separately instead of merged."""
_UNIT_ERROR = re.compile(r"unknown unit '(.+?)'|'(.+?)' is a unit of")


def deduplicate_errors(errors: Iterable[InputDiagnostic]) -> tuple[InputDiagnostic, ...]:
    """Merge the ``errors`` that have the same cause, and sort them by file and line.

    An error in ``defaults`` or in a table header is otherwise reported once per member.
    """
    errors = list(errors)
    sheets_with_unknown_headers = {_get_sheet_key(error) for error in errors if _is_unknown_header(error)}
    by_cause: dict[object, list[InputDiagnostic]] = {}
    for error in errors:
        # A missing column is most likely the one with the unknown header.
        if not (_is_missing_column(error) and _get_sheet_key(error) in sheets_with_unknown_headers):
            by_cause.setdefault(_get_cause_key(error), []).append(error)
    repeated: dict[object, list[list[InputDiagnostic]]] = {}
    for cause, group in by_cause.items():
        first = group[0]
        repeat_key = (
            (_get_sheet_key(first), _get_unindexed_field(first), first.message)
            if first.location.cell and first.line
            else cause
        )
        repeated.setdefault(("in many rows", repeat_key), []).append(group)
    groups = [
        group
        for similar_groups in repeated.values()
        for group in ([[*chain(*similar_groups)]] if len(similar_groups) > _MAX_SEPARATE_ROWS else similar_groups)
    ]
    return tuple(sorted(map(_merge_errors, groups), key=lambda error: (error.file, error.line or 0)))


def _get_sheet_key(error: InputDiagnostic) -> tuple[str, str]:
    return error.file, (error.location.cell or "").rpartition("row ")[0]


def _is_unknown_header(error: InputDiagnostic) -> bool:
    return bool(error.location.cell) and error.message.startswith("unknown key")


def _is_missing_column(error: InputDiagnostic) -> bool:
    cell = error.location.cell
    return bool(cell and cell[-1].isdigit()) and error.message.startswith("is missing")


def _is_header_unit_error(error: InputDiagnostic) -> bool:
    match = _UNIT_ERROR.match(error.message) if error.location.cell else None
    if match is None:
        return False
    return not re.search(rf"\d ?{re.escape(match[1] or match[2])}(?!\w)", error.location.excerpt or "")


def _get_unindexed_field(error: InputDiagnostic) -> str:
    return re.sub(r"\[\d+]", "", error.field or "")


def _get_cause_key(error: InputDiagnostic) -> object:
    key = _get_unindexed_field(error)
    if _is_unknown_header(error):
        return error.location  # The hint differs between member types.
    if _is_missing_column(error) or _is_header_unit_error(error):
        return _get_sheet_key(error), key, error.message
    if key.endswith((".steel", ".cover")):
        key = key.rpartition(".")[2]  # One default may serve several groups of bars.
    return error.location, key, error.message


def _merge_errors(errors: list[InputDiagnostic]) -> InputDiagnostic:
    first = min(errors, key=lambda error: error.line or 0)
    other_lines = sorted({error.line or 0 for error in errors} - {first.line or 0})
    message = first.message + (". The unit comes from the column header" if _is_header_unit_error(first) else "")
    return replace(
        first, message=f"{message}. The same applies to {format_row_numbers(other_lines)}" if other_lines else message
    )
