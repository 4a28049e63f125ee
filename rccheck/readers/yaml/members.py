"""Members of a YAML or JSON file: a single member, several documents, or ``members`` with ``defaults``."""

import re
from collections import defaultdict
from dataclasses import replace
from typing import Any

from rccheck.core.diagnostics import InputDiagnostic, Notice, format_key_path
from rccheck.core.messages import Message, join_with_commas
from rccheck.core.normalization import normalize_key, suggest_name
from rccheck.readers.decoding import decode_source
from rccheck.readers.keys import MEMBER_MARKER_KEYS, find_key, get_member_name, get_value
from rccheck.readers.limits import MAX_NODES
from rccheck.readers.raw_member import RawMember
from rccheck.readers.report_headers import is_report_text
from rccheck.readers.selection import Exclusion
from rccheck.readers.source import FileContents, Source
from rccheck.readers.yaml.defaults import (
    apply_defaults,
    find_inherited_unitless_number,
    get_unit_system,
    infer_default_units,
    merge_mappings,
)
from rccheck.readers.yaml.documents import parse_documents
from rccheck.readers.yaml.locations import YamlLocator
from rccheck.readers.yaml.project import add_project, has_project
from rccheck.readers.yaml.shared_defaults import GROUP_KEYS, add_group_defaults, select_defaults
from rccheck.readers.yaml.syntax_hints import diagnose_unseparated_key
from rccheck.readers.yaml.tree import YamlDocument, make_node_limit_error

_SHARED_KEYS = ("version", "units")
_TOP_LEVEL_KEYS = ("members", "defaults", "exclude", "project", *_SHARED_KEYS)
_MEMBER_KEY_IN_TEXT = re.compile(rf"\b({'|'.join(sorted(MEMBER_MARKER_KEYS))})\s*[:：]", re.IGNORECASE)


def read_yaml(source: Source) -> FileContents:
    text = decode_source(source)
    if is_report_text(text):
        return FileContents(non_member_description="a report")
    is_json = source.name.lower().endswith(".json") or re.match(r'\s*\{\s*"', text) is not None
    contents = FileContents()
    is_relevant = source.is_explicit
    node_count = 0
    for document in parse_documents(source.name, text, is_json=is_json):
        if isinstance(document, InputDiagnostic):
            contents.errors.append(document)
            is_relevant = True
        elif document.value not in (None, "") or document.errors:
            is_relevant = is_relevant or _has_member_keys(document.value)
            node_count += _count_expanded_nodes(document)
            if node_count > MAX_NODES:
                raise make_node_limit_error(document.spans[()].get_location())
            _add_members(source, document, contents)
    return contents if is_relevant else FileContents(non_member_description="a file with no members")


def _has_member_keys(root: Any) -> bool:
    """Return whether ``root`` appears to describe members.

    Any of ``MEMBER_MARKER_KEYS`` is accepted at the top level. ``concrete`` and ``main_bars`` are also accepted up to
    two levels deeper, to detect a wrongly nested member.
    """
    if isinstance(root, str):
        return _MEMBER_KEY_IN_TEXT.search(root) is not None
    keys = set(map(normalize_key, root)) if isinstance(root, dict) else set()
    if "$schema" in keys and keys & {"properties", "$defs", "definitions"}:
        return False
    if "schema_version" in keys:
        return _has_key(root, {"concrete", "main_bars"}, depth=0)
    if isinstance(root, list):
        return _has_key(root, set(MEMBER_MARKER_KEYS), depth=1)
    return bool(keys & MEMBER_MARKER_KEYS) or has_project(root) or _has_key(root, {"concrete", "main_bars"}, depth=2)


def _has_key(value: Any, keys: set[str], depth: int) -> bool:
    if isinstance(value, dict):
        if not keys.isdisjoint(map(normalize_key, value)):
            return True
        value = list(value.values())
    return depth > 0 and isinstance(value, list) and any(_has_key(item, keys, depth - 1) for item in value)


def _count_expanded_nodes(document: YamlDocument) -> int:
    members = get_value(document.value, "members") if isinstance(document.value, dict) else None
    copies = len(members) if isinstance(members, list) else 0
    return document.node_counts[()] + copies * document.node_counts.get(("defaults",), 0)


def _add_members(source: Source, document: YamlDocument, contents: FileContents) -> None:
    root, locate = document.value, YamlLocator(document.spans[()])
    if isinstance(root, dict) and find_key(root, "members") is not None:
        _add_member_list(source, document, contents)
        return
    contents.errors += [error for _, error in document.errors]
    if not isinstance(root, dict):
        contents.errors.append(InputDiagnostic(locate(()), None, _describe_invalid_member(root)))
    elif root and set(map(normalize_key, _remove_schema_key(root))) <= {"exclude", "project"}:
        _add_exclusions(source, root, locate, contents)
        add_project(root, locate, contents)
    elif (key := find_key(root, "defaults") or find_key(root, "exclude") or find_key(root, "project")) is not None:
        message = f"'{normalize_key(key)}' needs a list of 'members' beside it, in the same document"
        contents.errors.append(InputDiagnostic(locate((key,), key=True), key, message))
    else:
        member = RawMember(_remove_schema_key(root), source.name, source.stem, locate)
        (contents.invalid_members if document.errors else contents.members).append(member)


def _remove_schema_key(mapping: dict[str, Any]) -> dict[str, Any]:
    """Return ``mapping`` without the ``$schema`` key, which JSON files use to associate a schema in editors."""
    return {key: value for key, value in mapping.items() if key != "$schema"}


def _describe_invalid_member(value: Any) -> str:
    if isinstance(value, list):
        return "expected a member's keys, not a list: several members go in one list under 'members:'"
    return (
        diagnose_unseparated_key(value or "")
        or "expected a member's keys, such as 'type: column' and 'concrete: {fc: 30}'"
    )


def _add_member_list(source: Source, document: YamlDocument, contents: FileContents) -> None:
    """Add each item of ``members`` to ``contents``, merged with ``defaults``.

    A member with an error is added to ``invalid_members``. An error in the shared keys invalidates all members.
    """
    root, root_span = document.value, document.spans[()]
    shared_errors = _validate_top_level_keys(root, YamlLocator(root_span))
    _add_exclusions(source, root, YamlLocator(root_span), contents)
    add_project(root, YamlLocator(root_span), contents)
    member_errors: defaultdict[str | int, list[InputDiagnostic]] = defaultdict(list)
    for key_path, error in document.errors:
        if len(key_path) > 1 and normalize_key(str(key_path[0])) == "members":
            member_errors[key_path[1]].append(replace(error, field=format_key_path(key_path[2:]) or None))
        else:
            shared_errors.append(error)
    contents.errors += shared_errors + [error for errors in member_errors.values() for error in errors]
    error_locations = [error.location for _, error in document.errors]

    defaults = {key: value for key, value in root.items() if normalize_key(key) in _SHARED_KEYS}
    inherited = [document.spans[("defaults",)]] if ("defaults",) in document.spans else []
    top_level_locations = {normalize_key(key): YamlLocator(root_span)((key,)) for key in defaults}
    if isinstance(explicit_defaults := get_value(root, "defaults"), dict):
        defaults = merge_mappings(defaults, explicit_defaults)
    items = get_value(root, "members")
    items = items if isinstance(items, list) else []
    units = infer_default_units(defaults, items)
    for index, item in enumerate(items):
        span = document.spans.get(("members", index))
        locate = YamlLocator(
            span or root_span, tuple(inherited), () if span else ("members", index), top_level_locations
        )
        if not isinstance(item, dict):
            contents.errors.append(InputDiagnostic(locate(()), f"members[{index}]", _describe_invalid_member(item)))
            continue
        inherited_defaults = select_defaults(defaults, item)
        data, dropped_options = apply_defaults(inherited_defaults, item)
        inherited_defaults |= {key: value for key, value in defaults.items() if normalize_key(key) in GROUP_KEYS}
        member = RawMember(add_group_defaults(defaults, data), source.name, source.stem, locate)
        if dropped_options:
            notice = Message(
                "the member's code differs from the code in the defaults, so it does not inherit {options}",
                options=join_with_commas(dropped_options),
            )
            contents.notices.append(Notice(notice, source.name, get_member_name(member)))
        if get_unit_system(item, units) != units and (path := find_inherited_unitless_number(inherited_defaults, item)):
            message = (
                f"this default has no unit, and '{get_member_name(member)}' has different units from the defaults: "
                "write the unit after the number"
            )
            member_errors[index].append(InputDiagnostic(locate(path), format_key_path(path), message))
            contents.errors.append(member_errors[index][-1])
        is_invalid = (
            shared_errors or index in member_errors or (error_locations and locate.span.references_any(error_locations))
        )
        (contents.invalid_members if is_invalid else contents.members).append(member)


def _add_exclusions(source: Source, root: dict[str, Any], locate: YamlLocator, contents: FileContents) -> None:
    key = find_key(root, "exclude") or "exclude"
    reasons = root.get(key) or {}
    if not isinstance(reasons, dict):
        message = 'expected a mapping of member names or patterns to reasons, such as {"Roof/*": "steel canopy"}'
        contents.errors.append(InputDiagnostic(locate((key,)), key, message))
        return
    for pattern, reason in reasons.items():
        if isinstance(reason, str) and reason.strip():
            contents.exclusions.append(Exclusion(pattern, reason.strip(), source.name))
        else:
            message = "an exclusion requires a reason, as text"
            contents.errors.append(InputDiagnostic(locate((key, pattern), key=True), f"{key}.{pattern}", message))


def _validate_top_level_keys(root: dict[str, Any], locate: YamlLocator) -> list[InputDiagnostic]:
    errors = []
    for key, value in _remove_schema_key(root).items():
        normalized_key = normalize_key(key)
        if normalized_key not in _TOP_LEVEL_KEYS:
            suggestion = suggest_name(key, _TOP_LEVEL_KEYS)
            hint = f"did you mean '{suggestion}'?" if suggestion else "put keys that all members share under 'defaults'"
            message = f"unknown key '{key}' beside 'members': {hint}"
        elif normalized_key == "members" and not (isinstance(value, list) and value):
            message = "expected a list of one or more members, each starting with '- '"
        elif normalized_key == "defaults" and value and not isinstance(value, dict):
            message = "expected a mapping of the keys that all members share"
        else:
            continue
        errors.append(InputDiagnostic(locate((key,), key=True), key, message))
    return errors
