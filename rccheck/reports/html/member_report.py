"""Content of one member's pages in the HTML report."""

from functools import cached_property
from typing import NamedTuple

from rccheck.checks.result import Result
from rccheck.checks.settings import Settings
from rccheck.core.messages import Message, Tag, Term, has_tag, join_with_commas
from rccheck.members import get_member_type
from rccheck.members.drawing.svg import Figure
from rccheck.pipeline.checked_member import CheckedMember
from rccheck.pipeline.planning import resolve_check_plan
from rccheck.reports.calculation.notation import CHECK_NAME_CONTEXT
from rccheck.reports.calculation.steps import Calculation, iter_calculations
from rccheck.reports.design_codes import get_display_priority
from rccheck.reports.formatting import format_member_type, iter_remarks
from rccheck.reports.html.comparison_figure import draw_comparison
from rccheck.reports.html.durations import uses_allowable_stresses
from rccheck.reports.html.figures import iter_member_figures
from rccheck.reports.html.inputs import FormattedLoadTable, InputValue, build_load_table, list_input_groups
from rccheck.reports.identity import identify_member
from rccheck.reports.requirements import get_rule
from rccheck.reports.view import MAX_UNABRIDGED_ROWS, DisplayOptions

_SOLVER_KEYS = ("model", "Es", "strain_at_fu")
"""The keys of a material that only the section analysis reads."""


class LabelledWarning(NamedTuple):
    """A warning with a label naming the checks and loads that it applies to."""

    text: str
    scope_label: str
    is_severe: bool


class MemberReport:
    """One member's report content. Figures and calculation steps are built on demand and not cached."""

    def __init__(self, number: int, checked_member: CheckedMember, view: DisplayOptions) -> None:
        self.id = f"m{number}"
        self.checked_member, self.member, self.status = checked_member, checked_member.member, checked_member.status
        self.type_name = format_member_type(checked_member.member)
        self.location = checked_member.member._provenance.location
        self.system = view.get_unit_system(checked_member)
        self.primary_results = [result for result in checked_member.results if not result._is_comparison]
        self.results = view.select_results(
            checked_member, abridged=not view.verbose and len(self.primary_results) > MAX_UNABRIDGED_ROWS
        )
        """The results listed in the table."""
        governing_ids = set(map(id, checked_member.governing_results))
        self.detailed_results = [result for result in self.results if view.verbose or id(result) in governing_ids]
        self.governing_result = max(checked_member.governing_results, key=get_display_priority, default=None)
        self._lists_all_loads = view.verbose or len(checked_member.member.loads) <= MAX_UNABRIDGED_ROWS
        self._lists_all_combinations = not view.brief
        self.rule_results = [result for result in self.results if get_rule(result)]
        self.other_results = [result for result in self.results if not get_rule(result)]
        self.grid_label = identify_member(self.member).grid_label
        self.has_clauses = any(result.clause for result in self.results)

    def get_anchor(self, result: Result) -> str | None:
        """Return the anchor of the calculation steps of ``result``, or None if they are not shown."""
        return self._anchors.get(id(result))

    @cached_property
    def _anchors(self) -> dict[int, str]:
        return {id(result): f"{self.id}-{number}" for number, result in enumerate(self.detailed_results, 1)}

    @cached_property
    def unlisted_results(self) -> list[Result]:
        listed_ids = set(map(id, self.results))
        return [result for result in self.primary_results if id(result) not in listed_ids]

    @cached_property
    def labelled_warnings(self) -> list[LabelledWarning]:
        """The member's distinct remarks and notices, each labelled with its checks and loads, severe ones first.

        Notices and warnings that satisfy ``is_severe_warning`` are severe.
        """
        results_by_remark: dict[str, list[Result]] = {}
        for result in self.results:
            for remark in iter_remarks(result, self.system):
                results_by_remark.setdefault(remark, []).append(result)
        warnings = [
            LabelledWarning(text, self._format_scope_label(results), is_severe_warning(text, results))
            for text, results in results_by_remark.items()
        ]
        warnings += [LabelledWarning(notice.message, "", is_severe=True) for notice in self.checked_member.notices]
        if out_of_range_count := sum(not result.in_range for result in self.unlisted_results):
            text = Message("out of range in {count} of the rows that are not listed", count=out_of_range_count)
            warnings.append(LabelledWarning(text, "", is_severe=True))
        return sorted(warnings, key=lambda warning: not warning.is_severe)

    def _format_scope_label(self, results: list[Result]) -> str:
        if len(results) == len(self.results) > 2:
            return Message("every row")
        checks = list(dict.fromkeys(result.check for result in results))
        names = join_with_commas(Term(CHECK_NAME_CONTEXT, check) for check in checks)
        if len(results) == sum(result.check in checks for result in self.results):
            return names
        loads = join_with_commas(dict.fromkeys(result.load_case or "" for result in results))
        return Message("{checks} ({loads})", checks=names, loads=loads)

    def list_inputs(self) -> list[tuple[str, list[InputValue]]]:
        """Return the dotted key and formatted values of each input group of the member.

        A group under ``checks`` is omitted if its check did not run and all of its options have default values.
        """
        executed_checks = {result.check for result in self.primary_results}
        used_option_paths = {
            f"checks.{check.definition.options_key}"
            for check in resolve_check_plan(self.member, Settings()).checks
            if check.id in executed_checks
        }
        uses_solver = not uses_allowable_stresses(self.member) or any(
            result.basis == "analysis" and result.capacity is not None for result in self.primary_results
        )
        return [
            (path, [value for value in values if uses_solver or not (value.is_default and value.key in _SOLVER_KEYS)])
            for path, values in list_input_groups(self.member, self.system)
            if path in used_option_paths
            or not (path.startswith("checks.") and all(value.is_default for value in values))
        ]

    def tabulate_loads(self) -> FormattedLoadTable:
        listed_names = {result.load_case for result in self.results}
        loads = [
            load
            for load in self.member.loads
            if self._lists_all_loads
            or load.name in listed_names
            or (self._lists_all_combinations and load.is_combination)
        ]
        return build_load_table(loads, self.system)

    def tabulate_actions(self) -> FormattedLoadTable:
        return build_load_table(self.member._provenance.actions, self.system)

    def build_drawings(self) -> list[Figure]:
        return get_member_type(self.member.type).drawing_function(self.member, self.system)

    def build_figures(self) -> list[Figure]:
        figures = list(iter_member_figures(self.checked_member, self.system))
        for result in self.detailed_results:
            if alternatives := self.checked_member.get_comparison_results(result):
                figures.append(draw_comparison(result, alternatives, self.system))
        return figures

    def build_calculations(self) -> list[tuple[Result, Calculation]]:
        order = {result.check: index for index, result in enumerate(self.checked_member.governing_results)}
        results = sorted(self.detailed_results, key=lambda result: order[result.check])
        return list(zip(results, iter_calculations(results, self.system), strict=True))


def is_severe_warning(warning: str, results: list[Result]) -> bool:
    if has_tag(warning, Tag.RANGE, Tag.BRITTLE):
        return True
    has_unexplained_failure = any(
        result.status in ("fail", "unchecked") and (result.ratio or 0.0) <= 1 for result in results
    )
    return has_unexplained_failure and not has_tag(warning, Tag.LIMIT)
