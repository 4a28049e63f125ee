"""Extract every translatable report message, and update each language's gettext catalogue."""

import ast
import io
import json
import re
from collections.abc import Iterator
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import NamedTuple, get_args

from babel.messages.catalog import Catalog
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

from rccheck.codes import get_all_codes
from rccheck.core.locale import DOMAIN, LOCALE_DIRECTORY
from rccheck.core.messages import LOAD_TERM_CONTEXT, Message
from rccheck.formulas.accuracy_records import load_accuracy_records
from rccheck.formulas.method import EVIDENCE_DESCRIPTIONS, MethodBasis
from rccheck.members import TYPES
from rccheck.model.loads import Duration, LoadKind
from rccheck.pipeline.catalogue import list_all_checks, list_method_metadata
from rccheck.pipeline.schema import render_member_schema
from rccheck.reports.calculation.notation import CHECK_NAME_CONTEXT, KEY_NAME_CONTEXT, STEP_NAME_CONTEXT, parse_symbol
from rccheck.reports.calculation.steps import list_recalled_remarks
from rccheck.reports.html.member_list import CHECK_FAMILY_CONTEXT, get_check_family

PACKAGE = LOCALE_DIRECTORY.parents[1]
ENGLISH_ONLY_PATHS = (
    "cli/sweep.py",
    "studies/",
    "reports/studies/",
    "reports/methods.py",
    "reports/schedule_template.py",
    "reports/formats/github.py",
    "reports/formats/xlsx.py",
)
"""The paths of the commands and formats that --lang does not affect."""

MESSAGE_CALLS = {
    "Message",
    "to_message",
    "JoinedMessage",
    "SolverError",
    "UnstableSectionError",
    "UnsupportedMemberError",
}
QUANTITY_CALLS = {"check_validity_range", "apply_bound", "apply_optional_bound", "make_limit_warning", "ValidityRange"}
"""The names of callables whose first argument names a quantity, as a symbol or as a translatable phrase."""
STEP_CALLS = {
    "record_result",
    "record_step",
    "record_input",
    "apply_bound",
    "apply_optional_bound",
    "record_partial_factor",
}
"""Callables whose first argument is a step name, which may consist of underscore-separated words."""
EXTRA_STEP_NAMES = ("sagging", "hogging", "steel_factor", "sum_My", "gap_min", "splitting", "split", "unsplit", "fc")
"""Step names that extraction misses, because they are not literals at the call site or resemble symbols."""
TRANSLATABLE_PARAMETERS = {"note", "rationale", "title"}
"""The names of parameters that take translatable text, possibly as a plain string literal."""
_PHRASE_PATTERN = re.compile(r"[a-z]{2} [a-z/]|/ [a-z]{3}|/[a-z] in ")
_CATALOGUE_DATE = datetime(2026, 1, 1, tzinfo=UTC)
"""A fixed date, so that the generated files are reproducible."""


class MessageKey(NamedTuple):
    id: str | tuple[str, str]
    context: str | None = None


def get_node_name(node: ast.expr) -> str:
    return getattr(node, "attr", getattr(node, "id", ""))


def iter_source_files(pattern: str) -> Iterator[tuple[str, Path]]:
    for name, path in sorted((path.relative_to(PACKAGE).as_posix(), path) for path in PACKAGE.rglob(pattern)):
        if not name.startswith(ENGLISH_ONLY_PATHS):
            yield name, path


@cache
def parse_nodes(source: bytes) -> list[ast.AST]:
    return list(ast.walk(ast.parse(source)))


@cache
def _find_translatable_positions() -> dict[str, set[int]]:
    """Map each unqualified function or class name to the indices of its ``TRANSLATABLE_PARAMETERS``."""
    positions: dict[str, set[int]] = {"ForceTableCell": {4}}
    for _, path in iter_source_files("*.py"):
        for node in parse_nodes(path.read_bytes()):
            if isinstance(node, ast.FunctionDef):
                names = [argument.arg for argument in node.args.args if argument.arg not in ("self", "cls")]
            elif isinstance(node, ast.ClassDef):
                names = [
                    get_node_name(statement.target) for statement in node.body if isinstance(statement, ast.AnnAssign)
                ]
            else:
                continue
            positions.setdefault(node.name, set()).update(
                index for index, name in enumerate(names) if name in TRANSLATABLE_PARAMETERS
            )
    return positions


def iter_string_literals(node: ast.expr, assignments: dict[str, list[ast.expr]]) -> Iterator[str]:
    """Yield the string literals that ``node`` may evaluate to, following conditionals and ``assignments``."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str) and node.value:
        yield node.value
    elif isinstance(node, ast.IfExp | ast.BoolOp):
        for operand in (node.body, node.orelse) if isinstance(node, ast.IfExp) else node.values:
            yield from iter_string_literals(operand, assignments)
    elif isinstance(node, ast.Name):
        other_assignments = {name: values for name, values in assignments.items() if name != node.id}
        for operand in assignments.get(node.id, ()):
            yield from iter_string_literals(operand, other_assignments)


def _iter_bindings(target: ast.expr, value: ast.expr) -> Iterator[tuple[str, ast.expr]]:
    if isinstance(value, ast.IfExp):
        yield from (*_iter_bindings(target, value.body), *_iter_bindings(target, value.orelse))
    elif isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple):
        yield from zip(map(get_node_name, target.elts), value.elts, strict=False)
    else:
        yield get_node_name(target), value


def collect_assignments(nodes: list[ast.AST]) -> dict[str, list[ast.expr]]:
    assignments: dict[str, list[ast.expr]] = {}
    for node in nodes:
        if isinstance(node, ast.Assign):
            for name, value in _iter_bindings(node.targets[0], node.value):
                assignments.setdefault(name, []).append(value)
    return assignments


def _is_translatable_step_name(name: str) -> bool:
    """Return whether the step ``name`` is displayed as words rather than as a symbol.

    Returns False for "demand" and "capacity", whose displayed labels depend on the check result and are extracted
    separately.
    """
    if not name.isidentifier() or name in ("demand", "capacity"):
        return False
    return bool(re.search("(?=[a-z]*[aeiou])[a-z]{4}|[a-z] [a-z]", parse_symbol(name).base))


def extract_python_messages(file, keywords, comment_tags, options):
    """Yield (line number, function name, message, comments) for each message in the Python source ``file``.

    This is a Babel extraction method. The function name is "gettext", "ngettext" or "pgettext", according to the
    message type.
    """
    nodes = parse_nodes(file.read())
    assignments = collect_assignments(nodes)
    for arguments in (node for node in nodes if isinstance(node, ast.arguments)):
        for parameter, default in zip(arguments.args[::-1], arguments.defaults[::-1], strict=False):
            if parameter.arg in TRANSLATABLE_PARAMETERS:
                yield from ((default.lineno, "gettext", text, []) for text in iter_string_literals(default, {}))
    for call in sorted((node for node in nodes if isinstance(node, ast.Call)), key=lambda node: node.lineno):
        name, arguments = get_node_name(call.func), call.args
        if name in ("PluralMessage", "Term"):
            if all(isinstance(argument, ast.Constant) for argument in arguments[:2]):
                first, second = (argument.value for argument in arguments[:2])
                form = ("ngettext", (first, second, None)) if name == "PluralMessage" else ("pgettext", (first, second))
                yield call.lineno, *form, []
            continue
        positions = _find_translatable_positions().get(name, set()) | ({0} if name in MESSAGE_CALLS else set())
        text_arguments = [argument for index, argument in enumerate(arguments) if index in positions]
        text_arguments += [keyword.value for keyword in call.keywords if keyword.arg in TRANSLATABLE_PARAMETERS]
        texts = [text for argument in text_arguments for text in iter_string_literals(argument, assignments)]
        if name in QUANTITY_CALLS and arguments:
            texts += filter(_PHRASE_PATTERN.search, iter_string_literals(arguments[0], assignments))
        yield from ((call.lineno, "gettext", text, []) for text in texts)
        if name in STEP_CALLS and arguments:
            names = filter(_is_translatable_step_name, iter_string_literals(arguments[0], assignments))
            yield from ((call.lineno, "pgettext", (STEP_NAME_CONTEXT, step_name), []) for step_name in names)


def _iter_source_messages() -> Iterator[tuple[str, MessageKey]]:
    for pattern, method in (("*.py", extract_python_messages), ("*.html", "jinja2.ext:babel_extract")):
        for name, path in iter_source_files(pattern):
            with path.open("rb") as file:
                for _, text, _, context in extract(method, file, DEFAULT_KEYWORDS, options={"silent": "false"}):
                    yield name, MessageKey(text, context)


def _list_translatable_keys() -> list[str]:
    """Return the member-file keys that are words rather than symbols, in sorted order.

    The list includes "member", which the report uses as the label for top-level keys.
    """
    keys = {"member"}

    def collect_properties(node: dict) -> dict:
        keys.update(node.get("properties", ()))
        return node

    json.loads(render_member_schema(), object_hook=collect_properties)
    return sorted(key for key in keys if re.match("[a-z]{3}|at$|to$", key))


def _iter_metadata_messages() -> Iterator[tuple[str, MessageKey]]:
    """Yield (location, message key) for the translatable strings in method metadata and lookup tables.

    ``Message`` instances are skipped, because they are extracted from the source files.
    """
    for metadata in list_method_metadata():
        candidates = [
            metadata.summary,
            metadata.source,
            *(validity_range.rationale for validity_range in metadata.ranges),
        ]
        candidates += [
            validity_range.name for validity_range in metadata.ranges if _PHRASE_PATTERN.search(validity_range.name)
        ]
        candidates += list_recalled_remarks(metadata)
        plain_texts = (text for text in candidates if text and not isinstance(text, Message))
        yield from ((f"method:{metadata.name}", MessageKey(text)) for text in plain_texts)
    tables = {
        "basis": get_args(MethodBasis),
        "type": [name.replace("_", " ") for name in TYPES],
        "evidence": EVIDENCE_DESCRIPTIONS.values(),
        "accuracy_records.json": [record.tests for record in load_accuracy_records()],
        "code": [code.title for code in get_all_codes() if not isinstance(code.title, Message)],
    }
    yield from ((name, MessageKey(text)) for name, texts in tables.items() for text in texts)
    yield from (("step", MessageKey(name, STEP_NAME_CONTEXT)) for name in EXTRA_STEP_NAMES)
    yield from (("load", MessageKey(word, LOAD_TERM_CONTEXT)) for word in (*get_args(LoadKind), *get_args(Duration)))
    yield from (("check", MessageKey(check.id, CHECK_NAME_CONTEXT)) for check in list_all_checks())
    yield from (("check", MessageKey(get_check_family(check.id), CHECK_FAMILY_CONTEXT)) for check in list_all_checks())
    yield from (("key", MessageKey(key, KEY_NAME_CONTEXT)) for key in _list_translatable_keys())


@cache
def collect_messages() -> dict[MessageKey, list[str]]:
    """Map each translatable message to its source locations, skipping those that are only a placeholder."""
    locations_by_key: dict[MessageKey, dict[str, None]] = {}
    for location, key in (*_iter_source_messages(), *_iter_metadata_messages()):
        if not (isinstance(key.id, str) and re.fullmatch(r"\{\w+\}\*?", key.id)):
            locations_by_key.setdefault(key, {})[location] = None
    return {key: list(locations) for key, locations in locations_by_key.items()}


def list_catalogue_files() -> list[Path]:
    return sorted(LOCALE_DIRECTORY.glob(f"*/LC_MESSAGES/{DOMAIN}.po"))


def build_updated_catalogue(path: Path) -> Catalog:
    """Return a catalogue of the current messages, with the translations found in ``path``.

    A changed message is left untranslated; there is no fuzzy matching.
    """
    locale = path.parents[1].name
    old = read_po(io.BytesIO(path.read_bytes()), locale=locale, abort_invalid=True)
    new = Catalog(
        locale,
        header_comment=old.header_comment if len(old) else "# rccheck's reports.",
        project=DOMAIN,
        version="",
        msgid_bugs_address=" ",
        creation_date=_CATALOGUE_DATE,
        revision_date=_CATALOGUE_DATE,
        last_translator=old.last_translator,
        language_team=locale,
        fuzzy=False,
    )
    for key, locations in collect_messages().items():
        existing = old.get(key.id, key.context)
        entry = new.add(
            key.id, existing and existing.string, [(location, None) for location in locations], context=key.context
        )
        entry.flags = {"fuzzy"} & existing.flags if existing else set()
        entry.user_comments = existing.user_comments if existing else []
    return new


def serialize_po(catalogue: Catalog) -> bytes:
    write_po(buffer := io.BytesIO(), catalogue, width=0, include_lineno=False)
    return re.sub(rb'(?m)^"Generated-By: .*\n', b"", buffer.getvalue())


def serialize_mo(catalogue: Catalog) -> bytes:
    write_mo(buffer := io.BytesIO(), catalogue)
    return buffer.getvalue()


def find_untranslated_entries(catalogue: Catalog) -> list:
    return [
        entry
        for entry in catalogue
        if entry.id and (entry.fuzzy or not all(entry.string if entry.pluralizable else [entry.string]))
    ]


def regenerate_catalogues() -> None:
    for path in list_catalogue_files():
        catalogue = build_updated_catalogue(path)
        path.write_bytes(serialize_po(catalogue))
        path.with_suffix(".mo").write_bytes(serialize_mo(catalogue))
        for entry in find_untranslated_entries(catalogue):
            context = f" ({entry.context})" if entry.context else ""
            print(f"  {catalogue.locale}: untranslated {entry.id!r}{context}")
