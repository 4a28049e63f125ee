"""Keep the category of every notice and warning, so that none stands in for a result.

`python tools/regenerate.py notices` adds each new text to notice_categories.tsv with the category `?`. Replace that
with one of CATEGORIES. If none is true of the text, it must become a result or an input error.
"""

import ast
from collections.abc import Iterator
from pathlib import Path

import catalogues

TABLE = Path(__file__).with_suffix(".tsv")
UNCATEGORIZED = "?"
CATEGORIES = {
    "result": "It explains a status that a result has: fail, unchecked, waived or info.",
    "conservative": "It states an assumption or a limit that cannot turn a failure into a pass.",
    "input": "It restates what the user typed, or how a documented notation or option is read.",
    "scope": "It concerns what the report's scope statement leaves out, or what needs no check.",
    "remark": "It describes the calculation or the run, and is no reason to doubt a result.",
    "fragment": "It is a label, or a part of another text.",
}
_INPUT_PATHS = ("readers/", "cli/", "pipeline/", "model/", "api.py")
"""The paths in which every message needs a category."""
_WARNING_CALLS = {"add_warning", "Notice", "InputAmbiguity"}
_RESULT_CALLS = {"CoverageGap", "UncheckedInput", "UnsupportedMemberError", "MethodNotApplicableError"}
"""The callables whose messages always come with an unchecked result."""


def _iter_templates(node: ast.AST, assignments: dict[str, list[ast.expr]], *, is_notice: bool) -> Iterator[str]:
    if isinstance(node, ast.FunctionDef):
        is_notice |= "notice" in node.name or "warning" in node.name
    elif isinstance(node, ast.Call):
        name = catalogues.get_node_name(node.func)
        if name in _RESULT_CALLS:
            return
        if name in _WARNING_CALLS and node.args and isinstance(variable := node.args[0], ast.Name):
            for value in assignments.get(variable.id, ()):
                yield from _iter_templates(value, {}, is_notice=True)
        is_notice |= name in _WARNING_CALLS
        if is_notice and name in ("Message", "PluralMessage") and node.args:
            yield from catalogues.iter_string_literals(node.args[0], assignments)
            return
    for child in ast.iter_child_nodes(node):
        yield from _iter_templates(child, assignments, is_notice=is_notice)


def collect_templates() -> set[str]:
    """Return the template of every notice and warning in the source."""
    templates = set()
    for name, path in catalogues.iter_source_files("*.py"):
        if not name.startswith("reports/"):
            nodes = catalogues.parse_nodes(path.read_bytes())
            is_input = name.startswith(_INPUT_PATHS)
            templates.update(_iter_templates(nodes[0], catalogues.collect_assignments(nodes), is_notice=is_input))
    return templates


def read_categories() -> dict[str, str]:
    """Return the category of each template in the table. After a merge, a category takes precedence over `?`."""
    rows = (line.split("\t", 1) for line in sorted(TABLE.read_text("utf-8").splitlines()))
    return {template: category for category, template in rows}


def regenerate_table() -> None:
    known = read_categories()
    categories = {template: known.get(template, UNCATEGORIZED) for template in sorted(collect_templates())}
    TABLE.write_text("".join(f"{value}\t{key}\n" for key, value in categories.items()), "utf-8", newline="\n")
    for template in (template for template, category in categories.items() if category == UNCATEGORIZED):
        print(f"  {TABLE.name}: no category for {template!r}")
