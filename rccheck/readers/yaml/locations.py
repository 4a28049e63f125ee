"""Source locations of the values in a YAML or JSON file.

Few locations are ever requested, so none are stored. Each member keeps its span of the source text, which is parsed
again when a diagnostic needs a location.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import yaml

from rccheck.core.diagnostics import KeyPath, SourceLocation
from rccheck.core.normalization import normalize_key

_EXCERPT_RADIUS = 200


def create_event_reader(text: str) -> Callable[[], Any]:
    """Return a function that returns the next parser event of ``text``, using the C parser if available."""
    loader: Any = getattr(yaml, "CBaseLoader", yaml.BaseLoader)(text)
    return loader.get_event  # type: ignore[no-any-return]


def extract_line(text: str, index: int) -> str | None:
    """Return the line of ``text`` that contains ``index``, or None if it starts too far before ``index``."""
    window_start = max(index - _EXCERPT_RADIUS, 0)
    start = text.rfind("\n", window_start, index) + 1
    if start == 0 and window_start > 0:
        return None
    return text[start : index + _EXCERPT_RADIUS].partition("\n")[0]


@dataclass(slots=True, eq=False)
class SourceSpan:
    """The source text of one node, with enough of its first and last lines to show an excerpt."""

    file: str
    text: str
    start: int
    end: int
    line: int
    column: int
    """The 0-based column of the start of the node."""
    anchors: dict[str, SourceSpan]
    """The spans of the anchored nodes that aliases in this node refer to, by anchor name."""

    @classmethod
    def from_marks(cls, file: str, text: str, start: Any, end: Any, anchors: dict[str, SourceSpan]) -> SourceSpan:
        """Return the span of ``text`` between the parser marks ``start`` and ``end``."""
        first = start.index - min(start.column, _EXCERPT_RADIUS + 1)
        tail = text[end.index : end.index + _EXCERPT_RADIUS].partition("\n")[0]
        body = text[first : end.index]
        return cls(file, body + tail, start.index - first, len(body), start.line, start.column, anchors)

    def get_location(self, line: int = 0, column: int = 0, index: int = 0) -> SourceLocation:
        """Return the file location of ``line``, ``column`` and ``index``, which are relative to the node start."""
        column = column if line else column + self.column
        return SourceLocation(self.file, self.line + line + 1, column + 1, extract_line(self.text, self.start + index))

    def references_any(self, locations: list[SourceLocation]) -> bool:
        """Return whether any of ``locations`` is in a node that this node includes through aliases."""
        pending, seen = list(self.anchors.values()), set()
        while pending:
            if (span := pending.pop()) not in seen:
                seen.add(span)
                pending += span.anchors.values()
        return any(span._contains_location(location) for span in seen for location in locations)

    def _contains_location(self, location: SourceLocation) -> bool:
        line_count = self.text.count("\n", 0, self.end)
        end_column = (
            self.end - self.text.rfind("\n", 0, self.end) - 1 if line_count else self.column + self.end - self.start
        )
        position = (location.line or 0) - 1, (location.column or 0) - 1
        return (self.line, self.column) <= position < (self.line + line_count, end_column)


@dataclass(slots=True)
class _Node:
    span: SourceSpan
    offset: tuple[int, int, int]
    children: dict[str | int, tuple[_Node, _Node]] = field(default_factory=dict)
    """The key and value nodes by normalized key or list index. A list item is its own key node."""
    alias: str | None = None

    def resolve_alias(self) -> _Node:
        anchored = self.span.anchors.get(self.alias) if self.alias else None
        return _parse_node_tree(anchored) if anchored else self

    def find_child(self, part: str | int) -> tuple[_Node, _Node] | None:
        node = self.resolve_alias()
        if part in node.children:
            return node.children[part]
        return next((entry for base in node.iter_merge_bases() if (entry := base.find_child(part))), None)

    def iter_merge_bases(self) -> Iterator[_Node]:
        if "<<" in self.children:
            bases = self.children["<<"][1].resolve_alias()
            yield from (item for _, item in bases.children.values()) if 0 in bases.children else [bases]


@lru_cache(maxsize=16)
def _parse_node_tree(span: SourceSpan) -> _Node:
    body = span.text[span.start : span.end]
    indent = 0 if body.startswith(("{", "[")) else span.column
    next_event = create_event_reader(" " * indent + body)

    def build_node(event: Any) -> _Node:
        mark = event.start_mark
        node = _Node(span, (mark.line, mark.column - (0 if mark.line else indent), mark.index - indent))
        if isinstance(event, yaml.AliasEvent):
            node.alias = event.anchor
        elif isinstance(event, yaml.CollectionStartEvent):
            while not isinstance(first := next_event(), yaml.CollectionEndEvent):
                key = build_node(first)
                if isinstance(event, yaml.SequenceStartEvent):
                    node.children[len(node.children)] = key, key
                else:
                    node.children[normalize_key(getattr(first, "value", ""))] = key, build_node(next_event())
        return node

    try:
        while not isinstance(event := next_event(), yaml.NodeEvent | yaml.StreamEndEvent):
            pass
        return build_node(event)
    # The node depends on an earlier directive: fall back to its start.
    except yaml.YAMLError:
        return _Node(span, (0, 0, 0))


@dataclass(frozen=True, slots=True)
class YamlLocator:
    """A locator that searches the member's own span first, then the spans that it inherits from."""

    span: SourceSpan
    inherited: tuple[SourceSpan, ...] = ()
    prefix: KeyPath = ()
    """The key path from ``span`` to the member, if the member has no span of its own."""
    top_level_locations: dict[str, SourceLocation] = field(default_factory=dict)
    """The locations of the top-level values next to ``members``, which apply to all members."""

    def __call__(self, path: KeyPath, *, key: bool = False) -> SourceLocation:
        if not path and not self.prefix:
            return self.span.get_location()
        best = _follow_path(self.span, self.prefix + path)
        depth = best[0] - len(self.prefix)
        for span in self.inherited:
            if not any(isinstance(part, int) for part in path[: depth + 1]):  # Lists replace; they do not merge.
                candidate = _follow_path(span, path)
                if candidate[0] > depth:
                    best, depth = candidate, candidate[0]
            # The defaults' own steel and cover apply to every group of bars.
            if depth < len(path) and path[-1] in ("steel", "cover") and (shared := _follow_path(span, path[-1:]))[0]:
                best, depth = shared, len(path)
        if depth == 0 and path and (shared_location := self.top_level_locations.get(normalize_key(str(path[0])))):
            return shared_location
        _, key_node, value_node = best
        node = key_node if key or depth < len(path) or value_node.children else value_node
        return node.span.get_location(*node.offset)


def _follow_path(span: SourceSpan, path: KeyPath) -> tuple[int, _Node, _Node]:
    """Return how many components of ``path`` exist in ``span``, and the last one's key and value nodes."""
    key = value = _parse_node_tree(span)
    for depth, part in enumerate(path):
        entry = value.find_child(normalize_key(part) if isinstance(part, str) else part)
        if entry is None:
            return depth, key, value
        key, value = entry
    return len(path), key, value
