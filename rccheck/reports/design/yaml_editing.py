"""Replacement of values in a YAML or JSON member file. The text around each replaced value stays as it is."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

lazy from ruamel.yaml import YAML, events

from rccheck.core.diagnostics import SourceLocation
from rccheck.core.normalization import normalize_key
from rccheck.design.edits import Edits, apply_edits, resolve_path
from rccheck.model.base import is_auto
from rccheck.readers.yaml.whitespace import normalize_whitespace
from rccheck.reports.member_file import format_flow_value


class MemberChange(NamedTuple):
    """One member of the output."""

    data: dict[str, Any]
    """The member as it was read, with its defaults."""
    edits: Edits


class _Splice(NamedTuple):
    start: int
    end: int
    text: str


@dataclass(slots=True)
class _Node:
    start: int
    end: int
    line: int
    column: int
    value: str | None = None
    """The text of a scalar."""
    is_flow: bool = False
    entries: dict[str, tuple[_Node, _Node]] | None = None
    """The key and value nodes of a mapping, by normalized key."""
    items: list[_Node] = field(default_factory=list)


def _build_node(event: Any, remaining: Iterator[Any], text: str) -> _Node:
    mark = event.start_mark
    node = _Node(mark.index, event.end_mark.index, mark.line, mark.column, getattr(event, "value", None))
    if not isinstance(event, events.CollectionStartEvent):
        # A block scalar ends after its trailing blank lines.
        node.end = node.start + len(text[node.start : node.end].rstrip())
        return node
    while not isinstance(child := next(remaining), events.CollectionEndEvent):
        node.items.append(_build_node(child, remaining, text))
    node.is_flow = bool(event.flow_style)
    node.end = child.end_mark.index if node.is_flow else node.items[-1].end
    if isinstance(event, events.MappingStartEvent):
        pairs = zip(node.items[::2], node.items[1::2], strict=True)
        node.entries = {normalize_key(key.value or ""): (key, value) for key, value in pairs}
    return node


class _Editor:
    def __init__(self, text: str, *, is_json: bool) -> None:
        self._text, self._is_json = text, is_json
        # Tabs are replaced for the parser only, which keeps every position.
        remaining = iter(YAML().parse(text.replace("\t", " ")))
        self.roots = [_build_node(event, remaining, text) for event in remaining if isinstance(event, events.NodeEvent)]

    def _format_value(self, value: Any) -> str:
        return json.dumps(value, ensure_ascii=False) if self._is_json else format_flow_value(value)

    def _find_line_end(self, index: int) -> int:
        return self._text.find("\n", index) % (len(self._text) + 1)

    def iter_splices(self, node: _Node, data: Any, edits: Edits) -> Iterator[_Splice]:
        """Yield the changes that apply ``edits`` to the mapping ``node``, whose value then is ``data``."""
        assert node.entries is not None
        for key in dict.fromkeys(str(path[0]) for path in edits):
            nested_edits = {path[1:]: value for path, value in edits.items() if path[0] == key}
            (written_key,), value = resolve_path(data, (key,))
            if normalize_key(key) not in node.entries:
                # Defaults are merged key by key, whereas a key beside "<<" replaces the inherited one whole.
                is_partial = () not in nested_edits and "<<" not in node.entries
                yield self._insert_entry(node, str(written_key), apply_edits({}, nested_edits) if is_partial else value)
                continue
            key_node, value_node = node.entries[normalize_key(key)]
            if value_node.entries is not None and () not in nested_edits:
                yield from self.iter_splices(value_node, value, nested_edits)
            elif value_node.items and not value_node.is_flow:
                yield _Splice(key_node.end, value_node.end, f": {self._format_value(value)}")
            else:
                separator = " " * (value_node.start == value_node.end)
                yield _Splice(value_node.start, value_node.end, separator + self._format_value(value))

    def _insert_entry(self, node: _Node, key: str, value: Any) -> _Splice:
        entry = f"{self._format_value(key)}: {self._format_value(value)}"
        if not node.is_flow:
            end = self._find_line_end(node.end)
            return _Splice(end, end, f"\n{' ' * node.items[0].column}{entry}")
        if not node.items:
            return _Splice(node.end - 1, node.end - 1, f"{entry}, " if not self._is_json else entry)
        if node.items[0].line > node.line:  # With one key per line, a new first line changes no other.
            return _Splice(node.items[0].start, node.items[0].start, f"{entry},\n{' ' * node.items[0].column}")
        return _Splice(node.items[-1].end, node.items[-1].end, f", {entry}")

    def replace_member(self, node: _Node, changes: Sequence[MemberChange], parent: _Node | None) -> _Splice:
        """Return the change that replaces the member ``node`` with one edited copy for each of ``changes``."""
        end = node.end if node.is_flow and (not parent or parent.is_flow) else self._find_line_end(node.end)
        copies = [
            apply_splices(self._text, list(self.iter_splices(node, apply_edits(data, edits), edits)), node.start, end)
            for data, edits in changes
        ]
        prefix = self._text[node.start - node.column : node.start]
        if parent is None:
            separator = "\n---\n" + " " * node.column
        elif parent.is_flow:
            separator = ", " if prefix.strip() else f",\n{prefix}"
        else:
            separator = "\n" + (" " * parent.column + "-").ljust(node.column)
        return _Splice(node.start, end, separator.join(copies))


def apply_splices(text: str, splices: list[_Splice], start: int, end: int) -> str:
    parts: list[str] = []
    for splice in sorted(splices, key=lambda splice: splice[:2]):
        parts += text[start : splice.start], splice.text
        start = splice.end
    return "".join(parts) + text[start:end]


def _iter_auto_nodes(node: _Node) -> Iterator[_Node]:
    for key, (_, value) in (node.entries or {}).items():
        if key not in ("checks", "code", "name", "notes", "waive"):
            yield from [value] if is_auto(value.value) else _iter_auto_nodes(value)


def edit_yaml(
    original: str, changes: Mapping[SourceLocation, Sequence[MemberChange]], *, is_json: bool, is_complete: bool
) -> str:
    """Return ``original`` with ``changes`` to the members at their locations.

    If ``is_complete``, no member inherits an ``auto`` any more, and those under ``defaults`` become null.
    """
    text = original if is_json else normalize_whitespace(original)
    editor, splices = _Editor(text, is_json=is_json), []
    changes_by_position = {(location.line, location.column): items for location, items in changes.items()}
    for root in editor.roots:
        entries = {key: value for key, (_, value) in (root.entries or {}).items()}
        parent = entries.get("members")
        for node in parent.items if parent else [root]:
            if node.entries is not None and (items := changes_by_position.get((node.line + 1, node.column + 1))):
                splices.append(editor.replace_member(node, items, parent))
        if is_complete and "defaults" in entries:
            splices += [_Splice(node.start, node.end, "null") for node in _iter_auto_nodes(entries["defaults"])]
    # Lines that only the normalization changed get their full-width characters back.
    original_lines = dict(zip(text.split("\n"), original.split("\n"), strict=True))
    return "\n".join(original_lines.get(line, line) for line in apply_splices(text, splices, 0, len(text)).split("\n"))
