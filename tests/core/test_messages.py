"""Tests that messages retain their template, tags and arguments, and that no code parses their text."""

import ast
import json
import pickle
from string import Formatter

import pytest
from support import ROOT

from rccheck.core.calculation_log import WEB_CRUSHING, CalculationLog, MethodNotApplicableError
from rccheck.core.messages import Message, Tag, has_tag

NOTE_ARGUMENT_INDEX = {"record_result": 3, "record_step": 3, "record_input": 3, "Step": 4, "ForceTableCell": 4}
WARNING_CALLABLES = ("add_warning", "mark_out_of_range", "MethodNotApplicableError")
MESSAGE_VARIABLE_NAMES = {"warning", "warnings", "remark", "note", "rationale", "reason", "notice"}


def iter_ast_nodes(*packages):
    for package in packages:
        for path in sorted((ROOT / "rccheck" / package).rglob("*.py")):
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                yield f"{path.relative_to(ROOT).as_posix()}:{getattr(node, 'lineno', 0)}", node


@pytest.fixture(scope="module")
def source_nodes():
    packages = {path.parent.name for path in (ROOT / "rccheck").glob("*/__init__.py")}
    located = iter_ast_nodes(*packages - {"readers", "model", "section"})
    return [(location, node) for location, node in located if "core/messages.py" not in location]


def get_node_name(node):
    if isinstance(node, ast.Call):
        return get_node_name(node.func)
    if isinstance(node, ast.Subscript):
        return get_node_name(node.value)
    return getattr(node, "attr", getattr(node, "id", ""))


def is_node_type(node, *node_types):
    if isinstance(node, ast.IfExp):
        return is_node_type(node.body, *node_types) or is_node_type(node.orelse, *node_types)
    return isinstance(node, node_types)


def has_unstructured_text(node):
    """Return whether ``node`` passes a warning that is not a ``Message``, or a concatenated note."""
    if not isinstance(node, ast.Call):
        return False
    if get_node_name(node) in WARNING_CALLABLES:
        return any(is_node_type(argument, ast.JoinedStr, ast.BinOp, ast.Constant) for argument in node.args)
    notes = [keyword.value for keyword in node.keywords if keyword.arg in ("note", "rationale")]
    notes += node.args[NOTE_ARGUMENT_INDEX.get(get_node_name(node), len(node.args)) :]
    return any(is_node_type(note, ast.JoinedStr, ast.BinOp) for note in notes)


def is_message_text_inspection(node):
    """Return whether ``node`` compares or searches the text of a variable named like a message."""
    if isinstance(node, ast.Compare):
        operands = [node.left, *node.comparators]
        has_string_literal = any(
            isinstance(operand, ast.Constant) and isinstance(operand.value, str) for operand in operands
        )
        return has_string_literal and any(get_node_name(operand) in MESSAGE_VARIABLE_NAMES for operand in operands)
    if not (isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute)):
        return False
    if node.func.attr in ("match", "search", "fullmatch"):
        return any(get_node_name(argument) in MESSAGE_VARIABLE_NAMES for argument in node.args)
    if node.func.attr not in ("startswith", "endswith", "partition", "split", "removeprefix", "find"):
        return False
    prefixes = ("out of range", "limit", "brittle", "ambiguous input")
    return get_node_name(node.func.value) in MESSAGE_VARIABLE_NAMES or any(
        prefix in ast.unparse(node) for prefix in prefixes
    )


@pytest.mark.parametrize(
    ("rule", "code"),
    [
        (has_unstructured_text, 'log.add_warning(f"N = {N}")'),
        (has_unstructured_text, 'MethodNotApplicableError(message if N else "no value")'),
        (has_unstructured_text, 'log.record_result("a", a, LENGTH, "from " + source)'),
        (is_message_text_inspection, 'text.startswith("out of range")'),
        (is_message_text_inspection, '"solved" in step.note'),
        (is_message_text_inspection, "CAP.match(warning)"),
    ],
)
def test_lint_rules_detect_violations(rule, code):
    assert rule(ast.parse(code, mode="eval").body)


def test_warnings_and_notes_are_not_concatenated(source_nodes):
    assert [
        location for location, node in source_nodes if has_unstructured_text(node) and "reports" not in location
    ] == []


def test_source_does_not_parse_message_text(source_nodes):
    assert [location for location, node in source_nodes if is_message_text_inspection(node)] == []


def test_template_is_literal_with_matching_arguments(source_nodes):
    calls = [
        (location, node)
        for location, node in source_nodes
        if isinstance(node, ast.Call) and get_node_name(node) == "Message"
    ]
    assert calls
    for location, node in calls:
        assert isinstance(node.args[0], ast.Constant), location
        fields = {field for _, field, _, _ in Formatter().parse(node.args[0].value) if field is not None}
        argument_names = {keyword.arg for keyword in node.keywords}
        assert None in argument_names or fields == argument_names, location


def test_message_argument_braces_are_not_formatted():
    message = Message("no capacity: {reason}", reason=Message("the load '{name}' is blank", name="{0} {x"))
    assert json.dumps(message) == '''"no capacity: the load '{0} {x' is blank"'''


def test_message_survives_pickle_round_trip():
    error = MethodNotApplicableError(Message("out of range: {reason}", Tag.RANGE, reason=Message("N = {N}", N="{1}")))
    restored = pickle.loads(pickle.dumps(error)).message
    assert restored == "out of range: N = {1}"
    assert (restored.template, restored.tags) == ("out of range: {reason}", (Tag.RANGE,))
    assert restored.arguments["reason"].arguments == {"N": "{1}"}


def test_range_and_bound_warnings_expose_quantity_and_tags():
    log = CalculationLog()
    log.check_validity_range("fc", 70, high=60)
    log.check_validity_range("a/d", 1, low=2, rationale="in a beam")
    log.apply_bound("vs", 5, high=4, rationale=WEB_CRUSHING)
    assert [(warning.quantity, warning.tags) for warning in log.warnings] == [
        ("fc", (Tag.RANGE,)),
        ("a/d", (Tag.RANGE,)),
        ("vs", (Tag.LIMIT, Tag.CAP, Tag.CRUSHING)),
    ]


def test_plain_string_has_no_range_tag():
    assert not has_tag("out of range: a load's name", Tag.RANGE)
