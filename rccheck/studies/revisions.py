"""Comparison of two JSON reports: the governing result of each member and check, and the waivers."""

import json
import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from rccheck.checks.definitions import SEISMIC_SYSTEM, Category
from rccheck.checks.result import STATUSES, Status, calculate_severity
from rccheck.core.diagnostics import Waiver

_ROUND_OFF = 1e-12
_REGRESSED_STATUSES = ("fail", "unchecked", "waived")


class GoverningResult(NamedTuple):
    status: Status
    ratio: float | None
    has_demand: bool


class Revision(NamedTuple):
    """The part of a JSON report that is compared."""

    results: dict[str, dict[str, GoverningResult]]
    """The governing results by member and check."""
    waivers: list[Waiver]
    error_count: int


class CheckChange(NamedTuple):
    member: str
    check: str
    old: GoverningResult | None
    new: GoverningResult | None
    is_regression: bool


class RevisionDiff(NamedTuple):
    changes: list[CheckChange]
    added_members: list[str]
    removed_members: list[str]
    new_waivers: list[Waiver]
    """The new waivers and exclusions, and the existing ones with only the members that they newly cover."""

    @property
    def regression_count(self) -> int:
        return sum(change.is_regression for change in self.changes)


def parse_revision(content: bytes, max_schema_version: int) -> Revision:
    """Parse the JSON report ``content``. Raise ``ValueError`` if it is not one."""
    try:
        report = json.loads(content)
    except json.JSONDecodeError as error:
        raise ValueError(f"not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}") from None
    except ValueError, RecursionError:
        raise ValueError("not valid JSON") from None
    if not (isinstance(report, dict) and "summary" in report and type(report.get("schema_version")) is int):
        raise ValueError("expected a report that 'rccheck --format json' wrote")
    if report["schema_version"] > max_schema_version:
        raise ValueError(f"schema_version is {report['schema_version']}, which requires a later release of rccheck")
    results: dict[str, dict[str, GoverningResult]] = {}
    for path, row in _iter_records(report, "results"):
        check, result = _get_text(row, "check", path), _parse_result(row, path)
        for member in _list_member_names(row, path):
            by_check = results.setdefault(member, {})
            if check not in by_check or calculate_severity(*result[:2]) > calculate_severity(*by_check[check][:2]):
                by_check[check] = result
    waivers = [_parse_waiver(row, path) for path, row in _iter_records({"waivers": []} | report, "waivers")]
    return Revision(results, waivers, len(list(_iter_records({"errors": []} | report, "errors"))))


def _iter_records(report: Mapping[str, Any], key: str) -> Iterator[tuple[str, dict[str, Any]]]:
    if not isinstance(records := report.get(key), list):
        raise ValueError(f"{key}: expected a list")
    for index, record in enumerate(records):
        if not isinstance(record, dict):
            raise ValueError(f"{key}[{index}]: expected an object")
        yield f"{key}[{index}]", record


def _get_text(row: Mapping[str, Any], key: str, path: str) -> str:
    if not isinstance(text := row.get(key), str):
        raise ValueError(f"{path}.{key}: expected text")
    return text


def _parse_result(row: Mapping[str, Any], path: str) -> GoverningResult:
    status, ratio = row.get("status"), row.get("ratio")
    if status not in STATUSES:
        raise ValueError(f"{path}.status: expected one of {', '.join(STATUSES)}")
    if ratio is not None and not (type(ratio) in (int, float) and abs(ratio) < 1e308):
        raise ValueError(f"{path}.ratio: expected a finite number or null")
    return GoverningResult(status, ratio, ratio is not None or row.get("demand") is not None)


def _list_member_names(row: Mapping[str, Any], path: str) -> list[str]:
    """Return the members of ``row``. A result for input that no member covers stands for all that it names."""
    values = row.get("values")
    if _is_in_category(row["check"], Category.COVERAGE) and isinstance(values, dict) and "names" in values:
        return _get_text(values, "names", f"{path}.values").split(", ")
    return [_get_text(row, "member", path)]


def _parse_waiver(row: Mapping[str, Any], path: str) -> Waiver:
    kind, members = row.get("kind"), row.get("members", [])
    if kind not in ("waiver", "exclusion", "option"):
        raise ValueError(f"{path}.kind: expected waiver, exclusion or option")
    if not (isinstance(members, list) and all(isinstance(name, str) for name in members)):
        raise ValueError(f"{path}.members: expected a list of names")
    return Waiver(kind, _get_text(row, "subject", path), _get_text(row, "reason", path), tuple(members))


def _is_in_category(check: str, category: Category) -> bool:
    """Return whether the ID ``check`` starts with the name of ``category``. The JSON has no category."""
    return check.startswith(f"{category.name.lower()}.")


def compare_revisions(old: Revision, new: Revision, tolerance: float) -> RevisionDiff:
    """Return the changes from ``old`` to ``new``. A ratio changes if it moves by more than ``tolerance``."""
    new_waivers = list(_iter_new_waivers(old, new))
    excluded_names = {name for waiver in new_waivers if waiver.kind != "waiver" for name in waiver.members}
    changes = []
    for member in new.results | old.results:
        old_results, new_results = old.results.get(member, {}), new.results.get(member, {})
        for check in new_results | old_results:
            before, after = old_results.get(check), new_results.get(check)
            if before and not after:
                is_regression = _is_required(check, before, new_results, is_excluded=member in excluded_names)
            elif before and after and before.status == after.status:
                if not _has_ratio_moved(before.ratio, after.ratio, tolerance):
                    continue
                is_regression = False
            else:
                assert after
                # A check that lost its demand only lists a capacity, so it is gone in effect.
                has_lost_demand = before is not None and after.status == "info" and not after.has_demand
                is_regression = after.status in _REGRESSED_STATUSES or has_lost_demand
            changes.append(CheckChange(member, check, before, after, is_regression))
    return RevisionDiff(
        changes,
        [member for member in new.results if member not in old.results],
        [member for member in old.results if member not in new.results],
        new_waivers,
    )


def _has_ratio_moved(old: float | None, new: float | None, tolerance: float) -> bool:
    if old is None or new is None:
        return old is not new
    return not math.isclose(old, new, rel_tol=0.0, abs_tol=tolerance + _ROUND_OFF)


def _is_required(
    check: str, result: GoverningResult, remaining_results: Mapping[str, GoverningResult], *, is_excluded: bool
) -> bool:
    """Return whether it is a regression that ``check``, whose last result was ``result``, is gone."""
    if result.status == "info":
        return False
    # These exist only while there is a gap in the input.
    if _is_in_category(check, Category.COVERAGE) or check == SEISMIC_SYSTEM.id:
        return is_excluded
    return not (
        _is_in_category(check, Category.DETAILING)
        and any(_is_in_category(other, Category.DETAILING) for other in remaining_results)
    )


def _iter_new_waivers(old: Revision, new: Revision) -> Iterator[Waiver]:
    old_members: dict[tuple[str, str, str], set[str]] = {}
    for waiver in old.waivers:
        old_members.setdefault((waiver.kind, waiver.subject, waiver.reason), set()).update(waiver.members)
    for waiver in new.waivers:
        known_names = old_members.get((waiver.kind, waiver.subject, waiver.reason))
        if known_names is None:
            yield waiver
        elif names := tuple(name for name in waiver.members if name not in known_names):
            yield Waiver(waiver.kind, waiver.subject, waiver.reason, names)
