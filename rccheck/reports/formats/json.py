"""The JSON report, with one flat result per line."""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

from pydantic_core import PydanticSerializationError, to_json

from rccheck.checks.result import Result
from rccheck.pipeline.checked_member import CheckedMember
from rccheck.pipeline.report import Report
from rccheck.reports.records import SCHEMA_VERSION, build_error_record, build_notice_record, build_waiver_record
from rccheck.reports.view import DisplayOptions

_ITEM_SEPARATOR = b",\n    "


def _encode_value(value: Any, utf8: bool) -> bytes:
    """Encode ``value`` as compact JSON.

    Non-ASCII characters are escaped if ``utf8`` is false, or if ``value`` contains invalid Unicode, as a file name may.
    """
    try:
        data = to_json(value, inf_nan_mode="null")
        if utf8 or data.isascii():
            return data
    except PydanticSerializationError:
        pass
    return json.dumps(value, separators=(",", ":"), allow_nan=False).encode()


def _encode_items(values: Iterable[Any], utf8: bool) -> bytes:
    return b"".join([_ITEM_SEPARATOR + _encode_value(value, utf8) for value in values])


def encode_rows(results: Sequence[Result], utf8: bool) -> bytes:
    return _encode_items(map(Result.as_dict, results), utf8)


def _iter_array_chunks(name: str, items: Iterable[bytes]) -> Iterator[bytes]:
    chunks = filter(None, items)
    first = next(chunks, b"")
    return chain([f',\n  "{name}": ['.encode(), first[1:]], chunks, [b"\n  ]" if first else b"]"])


def _iter_suggestion_records(checked_member: CheckedMember) -> Iterator[dict[str, Any]]:
    for suggestion in checked_member.suggestion_result.suggestions if checked_member.suggestion_result else ():
        member_fields = {"file": checked_member.member._provenance.location.file, "member": checked_member.member.name}
        yield member_fields | suggestion._asdict() | {"changes": [change._asdict() for change in suggestion.changes]}


def assemble_report(report: Report, view: DisplayOptions, encoded_rows: Iterable[bytes]) -> Iterator[bytes]:
    yield f'{{\n  "schema_version": {SCHEMA_VERSION},\n  "summary": {json.dumps(report.summary)}'.encode()
    yield from _iter_array_chunks("results", encoded_rows)
    yield from _iter_array_chunks("errors", [_encode_items(map(build_error_record, report.errors), view.utf8)])
    yield from _iter_array_chunks("notices", [_encode_items(map(build_notice_record, report.notices), view.utf8)])
    yield from _iter_array_chunks(
        "suggestions",
        (_encode_items(_iter_suggestion_records(checked_member), view.utf8) for checked_member in report._members),
    )
    yield from _iter_array_chunks("waivers", [_encode_items(map(build_waiver_record, report.waivers), view.utf8)])
    yield b',\n  "scope": ' + _encode_value(report.scope, view.utf8) + b"\n}\n"
