"""The input of a design run with each ``auto`` replaced, in its own format, encoding and line endings."""

import codecs
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

lazy from ruamel.yaml.error import YAMLError

from rccheck.core.diagnostics import InputError, SourceLocation
from rccheck.core.normalization import is_dash, normalize_key
from rccheck.design.designing import Design
from rccheck.design.edits import apply_edits
from rccheck.design.requests import find_placeholders
from rccheck.readers.decoding import decode_source, select_encoding
from rccheck.readers.formats import read_source
from rccheck.readers.raw_member import RawMember
from rccheck.readers.source import Source, make_input_error
from rccheck.readers.tabular.sheets import ZIP_SIGNATURE
from rccheck.readers.yaml.locations import YamlLocator
from rccheck.reports.design.yaml_editing import MemberChange, edit_yaml
lazy from rccheck.readers.schedule.members import ScheduleLocator
lazy from rccheck.reports.design import schedule_editing

type _Changes = Mapping[SourceLocation, Sequence[MemberChange]]


def build_member_file(source: Source, members: Sequence[RawMember], designs: Sequence[Design]) -> bytes:
    """Return the content of ``source``, whose members are ``members``, with ``designs`` applied.

    Raise ``InputError`` unless the content reads back as exactly those members.
    """
    changes: dict[SourceLocation, list[MemberChange]] = defaultdict(list)
    for design in designs:
        request = design.request
        edits = (design.edits or {}) | ({("name",): request.name} if request.zone else {})
        changes[request.raw.locate(())].append(MemberChange(request.raw.data, edits))
    if not changes:
        return source.content
    expected = [
        _normalize_data(apply_edits(data, edits))
        for member in members
        for data, edits in changes.get(member.locate(()), [(member.data, {})])
    ]
    try:
        if isinstance(members[0].locate, YamlLocator):
            is_complete = all(design.edits is not None for design in designs) and all(
                member.locate(()) in changes or not find_placeholders(member) for member in members
            )
            content = _edit_text(source, members, changes, is_complete=is_complete)
        else:
            content = _edit_schedule(source, members, changes)
        _, contents = read_source(replace(source, content=content))
        if [_normalize_data(member.data) for member in contents.members] == expected:
            return content
    except InputError, KeyError, UnicodeError, YAMLError:
        pass
    message = (
        "the bars cannot be written into a copy of this file: in YAML, give shared keys under 'defaults' instead of "
        "anchors; in a schedule, use one header row, and with --zones use YAML"
    )
    raise make_input_error(SourceLocation(source.name), message)


def _normalize_data(value: Any) -> Any:
    """Return ``value`` as text, without absent values and without the code, which an option may have added."""
    if isinstance(value, list):
        return list(map(_normalize_data, value))
    if not isinstance(value, dict):
        return None if value is None or is_dash(value) else str(value)
    entries = {normalize_key(key): _normalize_data(item) for key, item in value.items()}
    return {key: item for key, item in entries.items() if item not in (None, {}) and key != "code"}


def _encode_text(source: Source, text: str) -> bytes:
    encoding = select_encoding(source)
    encoding = "utf-8-sig" if source.content.startswith(codecs.BOM_UTF8) else encoding
    has_crlf = "\r\n" in source.content.decode(encoding, "replace")
    return (text.replace("\n", "\r\n") if has_crlf else text).encode(encoding)


def _edit_text(source: Source, members: Sequence[RawMember], changes: _Changes, *, is_complete: bool) -> bytes:
    text = decode_source(source)
    if re.search(r"[\s\[{,]\*\w", text):  # A member that keeps auto may share it with one that is designed.
        kept = {member.locate(()): dict.fromkeys(find_placeholders(member), "auto") for member in members}
        changes = {
            location: [change._replace(edits=kept[location] | change.edits) for change in items]
            for location, items in changes.items()
        }
    is_json = re.match(r'\s*\{\s*"', text) is not None
    return _encode_text(source, edit_yaml(text, changes, is_json=is_json, is_complete=is_complete))


def _edit_schedule(source: Source, members: Sequence[RawMember], changes: _Changes) -> bytes:
    edited = [
        (member.locate, changes[member.locate(())][0].edits)
        for member in members
        if isinstance(member.locate, ScheduleLocator) and member.locate(()) in changes
    ]
    sheets = schedule_editing.collect_cell_changes(edited)
    if source.content.startswith(ZIP_SIGNATURE):
        return schedule_editing.edit_workbook(source.content, sheets)
    delimiter = (edited and edited[0][0].header.origin.delimiter) or ","
    return _encode_text(source, schedule_editing.edit_delimited(decode_source(source), delimiter, sheets[None]))
