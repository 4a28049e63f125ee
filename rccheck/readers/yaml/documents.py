"""Parsing of YAML or JSON text into documents and syntax errors."""

import re
from collections.abc import Iterator
from contextlib import suppress

import yaml

from rccheck.core.diagnostics import InputDiagnostic, SourceLocation
from rccheck.readers.limits import MAX_NODES
from rccheck.readers.source import make_input_error
from rccheck.readers.yaml.locations import extract_line
from rccheck.readers.yaml.syntax_hints import diagnose_line
from rccheck.readers.yaml.tree import TreeBuilder, YamlDocument, make_nesting_error, make_node_limit_error
from rccheck.readers.yaml.whitespace import normalize_whitespace

_DOCUMENT_START = re.compile(r"^---(?=\s|$)", re.MULTILINE)
_CONTROL_CHARACTER = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]")
_JSON_STRING = re.compile(r'("(?:[^"\\\n]++|\\.)*+")(\s*+:)?')
_JSON_ONLY_SYNTAX = re.compile(r'[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]|\\u[dD]|"(?:\s++:|[^"\n]{500})')
_JSON_ONLY_CHARACTER = re.compile(
    r"[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]|(?:\\u[dD][89a-fA-F][0-9a-fA-F]{2})+|\\\\"
)
_MAX_IMPLICIT_KEY_LENGTH = 1000
_INSIGNIFICANT_TABS = re.compile(r"^ *\t[ \t]*(?=#|$)", re.MULTILINE)
_MAX_SYNTAX_ERRORS = 100


def parse_documents(file: str, text: str, *, is_json: bool) -> Iterator[YamlDocument | InputDiagnostic]:
    """Yield each document in ``text``, or its syntax error. After an error, resume at the next ``---``."""
    if len(text) > MAX_NODES and _estimate_node_count(text) > MAX_NODES:
        raise make_node_limit_error(SourceLocation(file))
    text = _convert_json_to_yaml(text) if is_json else _replace_insignificant_tabs(normalize_whitespace(text))
    _reject_control_characters(file, text)
    if "loads:\n" in text:
        with suppress(yaml.YAMLError):
            builder = TreeBuilder(file, text, is_json=is_json, extracts_loads=True)
            documents = list(iter(builder.parse_next_document, None))
            if not builder.plain_loads:  # Otherwise some were text inside a scalar.
                yield from documents
                return
    first_line = node_count = 0
    for _ in range(_MAX_SYNTAX_ERRORS):
        builder = TreeBuilder(file, text, first_line=first_line, node_count=node_count, is_json=is_json)
        try:
            yield from iter(builder.parse_next_document, None)
        except yaml.MarkedYAMLError as error:
            yield _build_syntax_diagnostic(builder, error)
            restart = _DOCUMENT_START.search(text, max(error.problem_mark.index if error.problem_mark else 0, 1))
            if restart:
                first_line += text.count("\n", 0, restart.start())
                text, node_count = text[restart.start() :], builder.node_count
                continue
        return
    yield InputDiagnostic(
        SourceLocation(file, first_line + 1), None, "too many syntax errors: the rest of the file was not read"
    )


def _estimate_node_count(text: str) -> int:
    """Estimate the node count of ``text`` from its punctuation, so that an oversized file is rejected
    without parsing.
    """
    colon_count = text.count(":") + text.count("：")
    block_count = max(text.count("- ") + text.count("-\n"), min(colon_count, text.count("\n")))
    return colon_count + block_count + sum(map(text.count, ",[{"))


def _reject_control_characters(file: str, text: str) -> None:
    if match := _CONTROL_CHARACTER.search(text):
        index = match.start()
        location = SourceLocation(file, text.count("\n", 0, index) + 1, index - text.rfind("\n", 0, index))
        raise make_input_error(location, f"the control character U+{ord(match[0]):04X} is not allowed: delete it")


def _convert_json_to_yaml(text: str) -> str:
    """Convert JSON ``text`` to YAML with the same line numbers.

    YAML forbids or folds some characters that a JSON string may contain, and has no surrogate pairs. A key that is long
    or has a line break before its colon needs the indicator ``?``.
    """

    def convert_character(match: re.Match[str]) -> str:
        if match[0] == "\\\\":
            return match[0]
        if match[0].startswith("\\u"):
            characters = bytes.fromhex(match[0].replace("\\u", "")).decode("utf-16-be", "replace")
        else:
            characters = match[0]
        return characters.encode("unicode_escape").decode()

    def convert_string(match: re.Match[str]) -> str:
        text = _JSON_ONLY_CHARACTER.sub(convert_character, match[0])
        return f"? {text}" if match[2] and ("\n" in text or len(text) > _MAX_IMPLICIT_KEY_LENGTH) else text

    text = text.replace("\t", " ")
    return _JSON_STRING.sub(convert_string, text) if _JSON_ONLY_SYNTAX.search(text) else text


def _replace_insignificant_tabs(text: str) -> str:
    """Replace tabs on blank lines and before comments with spaces, because the parser rejects them."""
    return _INSIGNIFICANT_TABS.sub(lambda tabs: " " * len(tabs[0]), text) if "\t" in text else text


def _build_syntax_diagnostic(builder: TreeBuilder, error: yaml.MarkedYAMLError) -> InputDiagnostic:
    mark = error.problem_mark or error.context_mark
    if mark is None:
        return InputDiagnostic(SourceLocation(builder.file), None, f"not valid YAML: {error}")
    # libyaml's lookahead hit its own, higher limit first.
    if "nesting depth" in (error.problem or ""):
        raise make_nesting_error(builder.locate_mark(mark))
    if not builder.is_json and (diagnostic := _diagnose_nearby_lines(builder, error, mark)):
        return diagnostic
    message = f"not valid {'JSON' if builder.is_json else 'YAML'}: {error.problem}"
    if error.context and error.context_mark and "next token" not in error.context:
        message += f" {error.context} that starts on line {builder.locate_mark(error.context_mark).line}"
        if "flow" in error.context or "quoted" in error.context:
            message += "; look for a missing comma, closing bracket or quote"
    if "block" in (error.context or "") or "mapping values" in (error.problem or ""):
        message += "; check the indentation"
    return InputDiagnostic(builder.locate_mark(mark), None, message)


def _diagnose_nearby_lines(
    builder: TreeBuilder, error: yaml.MarkedYAMLError, mark: yaml.Mark
) -> InputDiagnostic | None:
    """Return a diagnostic for a known syntax mistake near ``mark``, or None.

    The line of ``mark``, the preceding line and the line of ``error.context_mark`` are searched, because the parser
    often fails one line after the cause, or far below an unclosed bracket.
    """
    line_starts = [(mark.line, mark.index - mark.column)]
    if mark.line:
        line_starts.append((mark.line - 1, builder.text.rfind("\n", 0, max(line_starts[0][1] - 1, 0)) + 1))
    if context := error.context_mark:
        line_starts.append((context.line, context.index - context.column))
    for line_index, start in sorted(line_starts):
        line = extract_line(builder.text, start) or ""
        if hint := diagnose_line(line):
            location = SourceLocation(builder.file, builder.first_line + line_index + 1, hint[0] + 1, line)
            return InputDiagnostic(location, None, hint[1])
    return None
