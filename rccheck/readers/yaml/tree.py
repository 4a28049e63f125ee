"""Conversion of parser events to dicts, lists and strings, without implicit typing of scalars."""

from dataclasses import dataclass, field
from typing import Any

from yaml import AliasEvent, MappingEndEvent, MappingStartEvent, ScalarEvent, SequenceEndEvent

from rccheck.core.diagnostics import InputDiagnostic, InputError, KeyPath, SourceLocation, format_key_path
from rccheck.core.normalization import normalize_key
from rccheck.readers.keys import BAR_KEYS, TEXT_KEYS
from rccheck.readers.limits import MAX_NESTING, MAX_NODES
from rccheck.readers.source import make_input_error
from rccheck.readers.yaml import syntax_hints
from rccheck.readers.yaml.locations import SourceSpan, create_event_reader, extract_line
from rccheck.readers.yaml.plain_loads import extract_plain_loads

_NULLS = frozenset({"null", "Null", "NULL", "~"})
_NULL_OR_EMPTY = _NULLS | {""}
_SUPPORTED_TAGS = {"!"} | {
    f"tag:yaml.org,2002:{kind}" for kind in ("str", "int", "float", "bool", "null", "map", "seq")
}


def make_node_limit_error(location: SourceLocation) -> InputError:
    return make_input_error(
        location, f"the file has more than the limit of {MAX_NODES:,} nodes once aliases and defaults are expanded"
    )


def make_nesting_error(location: SourceLocation) -> InputError:
    return make_input_error(location, f"the nesting is deeper than the limit of {MAX_NESTING} levels")


@dataclass(slots=True)
class YamlDocument:
    value: Any = None
    spans: dict[KeyPath, SourceSpan] = field(default_factory=dict)
    """The source spans of the root, its values and the items of ``members``, by normalized key path."""
    node_counts: dict[KeyPath, int] = field(default_factory=dict)
    """The number of nodes in each of ``spans``."""
    errors: list[tuple[KeyPath, InputDiagnostic]] = field(default_factory=list)
    """Errors that do not stop the parser, each with its path from the document root."""


@dataclass(frozen=True, slots=True)
class _AnchoredNode:
    value: Any
    span: SourceSpan
    node_count: int
    height: int


class TreeBuilder:
    """A builder of the documents in one text.

    It raises InputError if a size limit is exceeded, and YAMLError for invalid syntax.
    """

    def __init__(
        self,
        file: str,
        text: str,
        *,
        first_line: int = 0,
        node_count: int = 0,
        is_json: bool = False,
        extracts_loads: bool = False,
    ) -> None:
        self.file, self.text, self.first_line, self.is_json = file, text, first_line, is_json
        self.node_count = node_count
        parser_text, self.plain_loads = extract_plain_loads(text) if extracts_loads else (text, {})
        """The loads that the parser has not yet reached."""
        self._next_event = create_event_reader(parser_text)
        self._key_cache: dict[str, tuple[str, str]] = {}
        self._path: list[str | int] = []
        self._anchors: dict[str, _AnchoredNode] = {}
        self._aliases: list[tuple[str, SourceSpan]] = []
        self._max_depth = 0
        self._end_mark: Any = None
        self._document = YamlDocument()
        self._next_event()

    def parse_next_document(self) -> YamlDocument | None:
        # Any event but a document start is the stream end.
        if not hasattr(self._next_event(), "explicit"):
            return None
        self._document = document = YamlDocument()
        self._anchors.clear()
        self._aliases.clear()
        document.value = self._parse_and_record_span(self._next_event())
        self._next_event()
        return document

    def locate_mark(self, mark: Any) -> SourceLocation:
        line = self.first_line + mark.line + 1
        return SourceLocation(self.file, line, mark.column + 1, extract_line(self.text, mark.index))

    def _add_error(self, event: Any, message: str, *path_suffix: str | int) -> None:
        path = (*self._path, *path_suffix)
        error = InputDiagnostic(self.locate_mark(event.start_mark), format_key_path(path) or None, message)
        self._document.errors.append((path, error))

    def _parse_node(self, event: Any) -> Any:
        path = self._path
        is_member_item = len(path) == 2 and type(path[1]) is int and normalize_key(str(path[0])) == "members"
        if event.anchor or is_member_item or len(path) == 1:
            return self._parse_and_record_span(event, store_span=is_member_item or len(path) == 1)
        return self._parse_value(event)

    def _parse_and_record_span(self, event: Any, *, store_span: bool = True) -> Any:
        """Parse the node at ``event`` and record its source span, for a locator or for aliases to the node."""
        depth, previous_max_depth = len(self._path), self._max_depth
        initial_count, alias_count = self.node_count, len(self._aliases)
        self._max_depth = depth
        value = self._parse_value(event)
        end = event.end_mark if type(event) in (ScalarEvent, AliasEvent) else self._end_mark
        span = SourceSpan.from_marks(self.file, self.text, event.start_mark, end, dict(self._aliases[alias_count:]))
        span.line += self.first_line
        if event.anchor and type(event) is not AliasEvent:
            height = self._max_depth - depth
            self._anchors[event.anchor] = _AnchoredNode(value, span, self.node_count - initial_count, height)
        if store_span:
            normalized_path = tuple(normalize_key(part) if isinstance(part, str) else part for part in self._path)
            self._document.spans[normalized_path] = span
            self._document.node_counts[normalized_path] = self.node_count - initial_count
        self._max_depth = max(previous_max_depth, self._max_depth)
        return value

    def _parse_value(self, event: Any) -> Any:
        event_type = type(event)
        if event_type is AliasEvent:
            return self._resolve_alias(event)
        if event.tag and event.tag not in _SUPPORTED_TAGS:
            self._add_error(event, f"the YAML tag '{event.tag}' is not supported: write the value itself")
        if event_type is ScalarEvent:
            self.node_count += 1
            return self._parse_scalar(event)
        self._enforce_limits(event, len(self._path) + 1, 1)
        return self._parse_mapping(event) if event_type is MappingStartEvent else self._parse_sequence()

    def _enforce_limits(self, event: Any, depth: int, added_count: int) -> None:
        """Add ``added_count`` nodes, and raise InputError if the node count or ``depth`` exceeds its limit."""
        self.node_count += added_count
        if self.node_count > MAX_NODES:
            raise make_node_limit_error(self.locate_mark(event.start_mark))
        if depth > self._max_depth:
            self._max_depth = depth
            if depth > MAX_NESTING:
                raise make_nesting_error(self.locate_mark(event.start_mark))

    def _resolve_alias(self, event: Any) -> Any:
        anchored = self._anchors.get(event.anchor)
        if anchored is None:
            self._add_error(event, f"the alias *{event.anchor} has no complete anchor &{event.anchor} above it")
            return {}
        self._enforce_limits(event, len(self._path) + anchored.height, anchored.node_count)
        self._aliases.append((event.anchor, anchored.span))
        return anchored.value

    def _parse_scalar(self, event: Any) -> str | None:
        text: str = event.value
        if event.style or event.tag == "tag:yaml.org,2002:str":
            return text
        key = next((normalize_key(part) for part in reversed(self._path) if isinstance(part, str)), "")
        if text in _NULLS and (self.is_json or key not in TEXT_KEYS):
            return None
        may_be_bars = self._path and (not text or key in BAR_KEYS)
        if may_be_bars and (hint := syntax_hints.diagnose_commented_bars(self.text, event)):
            self._add_error(event, hint)
        return text

    def _parse_sequence(self) -> list[Any]:
        items: list[Any] = []
        path = self._path
        path.append(0)
        while type(event := self._next_event()) is not SequenceEndEvent:
            path[-1] = len(items)
            if self.plain_loads and (loads := self.plain_loads.pop(event.start_mark.index, None)):
                self._enforce_limits(event, len(path) + 1, len(loads) + 2 * sum(map(len, loads)))
                items += loads
            else:
                items.append(self._parse_node(event))
        path.pop()
        self._end_mark = event.end_mark
        return items

    def _parse_mapping(self, start: Any) -> dict[str, Any]:
        """Parse the mapping that begins at the event ``start``.

        This is the hot loop: an ordinary scalar under a cached key is handled inline, without a call.
        """
        result: dict[str, Any] = {}
        key_events: dict[str, Any] = {}
        next_event, key_cache = self._next_event, self._key_cache
        while (event_type := type(key_event := next_event())) is not MappingEndEvent:
            cached_key = key_cache.get(key_event.value) if event_type is ScalarEvent else None
            key, normalized_key = cached_key or self._parse_key(key_event)
            event = next_event()
            if (
                type(event) is ScalarEvent
                and (value := event.value) not in _NULL_OR_EMPTY
                and event.anchor is event.tag is None
                and ":" not in value
                and "：" not in value
                and normalized_key not in BAR_KEYS
            ):
                self.node_count += 2
            elif start.flow_style and self._report_spurious_key(key_event, event, result):
                continue
            else:
                value = self._parse_entry(key_event, key, event)
            if normalized_key in key_events:
                self._report_duplicate_key(key_events[normalized_key], key_event, key)
            key_events[normalized_key] = key_event
            result[key] = value
        self._end_mark = key_event.end_mark
        return self._apply_merge_key(result, key_events["<<"]) if "<<" in result else result

    def _parse_key(self, event: Any) -> tuple[str, str]:
        key = event.value if type(event) is ScalarEvent else self._parse_complex_key(event)
        if hint := syntax_hints.diagnose_key_characters(key):
            self._add_error(event, hint, key.strip())
            return key, key
        return self._key_cache.setdefault(key, (key, normalize_key(key)))

    def _parse_complex_key(self, event: Any) -> str:
        self._path.append("?")
        key = self._parse_value(event)
        self._path.pop()
        if isinstance(key, str):
            return key
        self._add_error(event, "a key must be plain text, not a list or a mapping")
        return "?"

    def _parse_entry(self, key_event: Any, key: str, event: Any) -> Any:
        self.node_count += 1
        self._path.append(key)
        value = self._parse_node(event)
        is_on_later_line = event.start_mark.line > key_event.end_mark.line
        if (
            is_on_later_line
            and type(event) is ScalarEvent
            and not event.style
            and normalize_key(key) not in TEXT_KEYS
            and (hint := syntax_hints.diagnose_unseparated_key(event.value))
        ):
            self._add_error(event, hint)
        self._path.pop()
        return value

    def _report_spurious_key(self, key_event: Any, event: Any, entries: dict[str, Any]) -> bool:
        """Record an error and return True if the flow mapping key ``key_event`` results from a syntax mistake.

        Examples are the ``200`` of ``{V: 1,200}`` and the ``fc:30`` of ``{fc:30}``, which YAML parses as keys without
        values.
        """
        if type(event) is not ScalarEvent or event.value or event.style or type(key_event) is not ScalarEvent:
            return False
        previous_key = next(reversed(entries), None)
        previous_value = None if previous_key is None else entries[previous_key]
        hint = syntax_hints.diagnose_valueless_key(key_event.value, previous_value)
        if hint and not syntax_hints.diagnose_key_characters(key_event.value):
            self._add_error(key_event, hint, *([previous_key] if previous_key and key_event.value[0].isdigit() else []))
        return hint is not None

    def _report_duplicate_key(self, first: Any, second: Any, key: str) -> None:
        first_key = getattr(first, "value", key)
        spelling = "" if first_key == key else f" as '{first_key}'"
        line = self.first_line + first.start_mark.line + 1
        self._add_error(second, f"duplicate key '{key}': it is already given{spelling} on line {line}", key)

    def _apply_merge_key(self, result: dict[str, Any], key_event: Any) -> dict[str, Any]:
        """Apply the YAML merge key ``<<`` to ``result``. Explicit keys take precedence, then earlier bases."""
        bases = result.pop("<<")
        existing_keys = set(map(normalize_key, result))
        for base in bases if isinstance(bases, list) else [bases]:
            if not isinstance(base, dict):
                self._add_error(key_event, "'<<' expects a mapping or a list of mappings, such as *name")
                continue
            result.update({key: value for key, value in base.items() if normalize_key(key) not in existing_keys})
            existing_keys.update(map(normalize_key, base))
        return result
