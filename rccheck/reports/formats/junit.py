"""JUnit XML: one test suite per member, and one test case per result that is not comparison-only."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from rccheck.checks.definitions import Category
from rccheck.checks.result import Result
from rccheck.core.normalization import escape_control_characters
from rccheck.pipeline.checked_member import CheckedMember
from rccheck.pipeline.report import Report
from rccheck.reports.formatting import NOTHING_TO_VERIFY, format_result_line, format_waiver, iter_remarks
from rccheck.reports.view import DisplayOptions

_STATUS_TAGS = {"fail": "failure", "unchecked": "error", "waived": "skipped", "info": "skipped"}
_TAGS_BY_COUNT_ATTRIBUTE = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}


def _add_element(parent: Element, tag: str, lines: list[str] | None = None, **attributes: object) -> Element:
    xml_attributes = {
        key: escape_control_characters(str(value)) for key, value in attributes.items() if value is not None
    }
    element = SubElement(parent, tag, xml_attributes)
    element.text = "\n".join(map(escape_control_characters, lines)) if lines else None
    return element


def _build_class_names(members: Sequence[CheckedMember]) -> list[str]:
    """Return the JUnit ``classname`` of each of ``members``.

    It is the member's name, followed by the file if the name is not unique, and by the line number if that is still
    ambiguous.
    """
    locations = [(checked_member.member.name, checked_member.member._provenance.location) for checked_member in members]
    candidates = [
        (name, f"{name} ({location.file})", f"{name} ({location.file}:{location.line or 1})")
        for name, location in locations
    ]
    counts = Counter(candidate for member_candidates in candidates for candidate in member_candidates)
    return [
        next((candidate for candidate in member_candidates if counts[candidate] == 1), member_candidates[-1])
        for member_candidates in candidates
    ]


def _deduplicate_names(elements: Iterable[Element]) -> None:
    """Append a counter to the ``name`` of each of ``elements`` whose (``classname``, ``name``) pair is a duplicate.

    CI systems keep only one test per pair, so a passing duplicate could otherwise hide a failure.
    """
    used_keys: set[tuple[str | None, str]] = set()
    repeat_counts: Counter[tuple[str | None, str]] = Counter()
    for element in elements:
        key = original_key = element.get("classname"), element.attrib["name"]
        while key in used_keys:
            repeat_counts[original_key] += 1
            key = original_key[0], f"{original_key[1]} ({repeat_counts[original_key] + 1})"
        used_keys.add(key)
        element.set("name", key[1])


def _add_result_cases(suite: Element, results: Sequence[Result], attributes: Mapping[str, object]) -> None:
    """Add a test case for each of ``results``. A named method that runs beside the code's check is in its name."""
    code_checks = {(result.check, result.load_case) for result in results if result.clause}
    for result in results:
        name = result.check + (f" [{result.load_case}]" if result.load_case else "")
        if not result.clause and (result.check, result.load_case) in code_checks:
            name += f" by {result.method}"
        case = _add_element(suite, "testcase", None, name=name, **attributes)
        lines = [format_result_line(result), *iter_remarks(result, "SI")]
        if status_tag := _STATUS_TAGS.get(result.status):
            has_reason = result.status == "waived" or result._category is Category.COVERAGE
            _add_element(case, status_tag, lines, message=lines[1 if has_reason and lines[1:] else 0])
        else:
            _add_element(case, "system-out", lines)


def _add_member_suite(root: Element, checked_member: CheckedMember, class_name: str, strict: bool) -> None:
    name, location = checked_member.member.name, checked_member.member._provenance.location
    suite = _add_element(root, "testsuite", name=f"{name} ({location.file})")
    case_attributes = {"classname": class_name, "file": location.file, "line": location.line}
    _add_result_cases(
        suite, [result for result in checked_member.results if not result._is_comparison], case_attributes
    )
    if checked_member.status == "info":
        case = _add_element(suite, "testcase", None, name="has something to verify", **case_attributes)
        _add_element(case, "failure" if strict else "skipped", message=NOTHING_TO_VERIFY)
    if messages := [
        *(notice.message for notice in checked_member.notices),
        *(checked_member.suggestion_result.format_lines() if checked_member.suggestion_result else ()),
    ]:
        _add_element(suite, "system-out", messages)


def render_report(report: Report, view: DisplayOptions) -> bytes:
    root = Element("testsuites", name="rccheck")
    for checked_member, class_name in zip(report._members, _build_class_names(report._members), strict=True):
        _add_member_suite(root, checked_member, class_name, report._is_strict)
    notes = [*map(format_waiver, report.waivers), *map(str, report._run_notices)]
    if report.errors or report._coverage_results or notes:
        suite = _add_element(root, "testsuite", name="input")
        for error in report.errors:
            location = error.location
            name = f"{location} {error.field or ''}".strip()
            case = _add_element(suite, "testcase", name=name, classname="input", file=location.file, line=location.line)
            _add_element(case, "error", [str(error), location.excerpt or ""], message=error.located_message)
        _add_result_cases(suite, report._coverage_results, {"classname": "input"})
        if notes:
            _add_element(suite, "system-out", notes)
    for suite in root[:1]:
        suite.insert(0, properties := Element("properties"))
        _add_element(properties, "property", name="scope", value=report.scope)
    _deduplicate_names(root)
    _deduplicate_names(root.iter("testcase"))
    for group in (root, *root):
        for attribute, tag in _TAGS_BY_COUNT_ATTRIBUTE.items():
            group.set(attribute, str(sum(1 for _ in group.iter(tag))))
    indent(root)
    data: bytes = tostring(root, "utf-8" if view.utf8 else "us-ascii", xml_declaration=True)
    return data + b"\n"
