"""Flat records for errors and notices, and CSV or JSON encoding of records other than check results."""

import json
from collections.abc import Sequence
from typing import Any

from rccheck.core.diagnostics import InputDiagnostic, Notice, Waiver
from rccheck.reports.delimited import encode_csv_file
from rccheck.reports.notices import SharedNotice

SCHEMA_VERSION = 1

Record = dict[str, Any]


def encode_records(format_name: str, records: Sequence[Record], utf8: bool) -> bytes:
    """Encode ``records`` one per line; ``format_name`` is ``csv`` or ``json``."""
    if format_name == "csv":
        cells = (
            ["; ".join(value) if isinstance(value, list) else value for value in record.values()] for record in records
        )
        return encode_csv_file(list(records[0]), cells)
    rows = ",\n".join(f"    {json.dumps(record, ensure_ascii=not utf8, allow_nan=False)}" for record in records)
    text = f'{{\n  "schema_version": {SCHEMA_VERSION},\n  "results": [\n{rows}\n  ]\n}}\n'
    return text.encode(errors="backslashreplace")


def build_error_record(error: InputDiagnostic) -> dict[str, Any]:
    location_fields = {"file": error.file, "line": error.line, "column": error.column}
    return location_fields | {"field": error.field, "message": error.located_message}


def build_notice_record(notice: Notice) -> dict[str, Any]:
    member = ", ".join(notice.members) if isinstance(notice, SharedNotice) else notice.member
    return {"file": notice.file, "member": member, "message": notice.message}


def build_waiver_record(waiver: Waiver) -> dict[str, Any]:
    return {"kind": waiver.kind, "subject": waiver.subject, "reason": str(waiver.reason), "members": waiver.members}
