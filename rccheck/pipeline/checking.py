"""Checking of validated members, in batches of those that have the same plan."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import Any

import numpy as np

from rccheck.checks.context import MemberContext
from rccheck.checks.definitions import Category, Scope
from rccheck.checks.registry import Check
from rccheck.checks.result import FAIL, INFO, STATUSES, UNCHECKED, ResultCounts
from rccheck.checks.result_table import NO_LOAD, Assessment, ResultBlock, ResultTable
from rccheck.checks.settings import Settings
from rccheck.checks.status import assess_coverage_gaps, settle_bounded_results, waive_results, withhold_passes
from rccheck.core.columns import IndexArray, Rows, select_values
from rccheck.core.diagnostics import Notice
from rccheck.core.messages import Message
from rccheck.model.force_table import list_rows
from rccheck.model.load_batch import LoadBatch
from rccheck.model.loads import Load
from rccheck.model.member import CoverageGap, Member
from rccheck.model.waivers import find_waiver
from rccheck.pipeline.checked_member import CheckedMember
from rccheck.pipeline.evaluation import (
    assess_check,
    assess_load,
    create_context,
    get_result_source,
    is_check_applicable,
)
from rccheck.pipeline.planning import CheckPlan, resolve_check_plan
from rccheck.pipeline.unused_options import find_used_options
from rccheck.section.runtime import RUNNER
lazy from rccheck.codes import actions
lazy from rccheck.pipeline import design_codes

_CAPACITY_PHASE, _LOAD_PHASE, _MEMBER_PHASE = range(3)


def check_members(
    members: Sequence[Member], settings: Settings, max_result_count: int | None = None, *, is_trial: bool = False
) -> list[CheckedMember]:
    """Check ``members``. One with more than ``max_result_count`` results keeps only each check's governing result.

    For a design's trial, it keeps one for each sign of the moment in the check's plane, and collects no notices.
    """
    contexts: dict[object, tuple[MemberContext[Any], CheckPlan]] = {}
    batches: dict[CheckPlan, dict[int, MemberContext[Any]]] = {}
    for index, member in enumerate(members):
        if (key := member._provenance.get_context_key() or index) not in contexts:
            contexts[key] = create_context(member, settings), resolve_check_plan(member, settings)
        context, plan = contexts[key]
        batches.setdefault(plan, {})[index] = context
    RUNNER.expect_loads(sum(len(member.loads) for member in members))
    checked_members: dict[int, CheckedMember] = {}
    for plan, batch_contexts in batches.items():
        run = _BatchRun(plan, [members[index] for index in batch_contexts], list(batch_contexts.values()), settings)
        checked_members.update(zip(batch_contexts, run.check_members(max_result_count, is_trial), strict=True))
    return [checked_members[index] for index in range(len(members))]


def check_member(member: Member, settings: Settings) -> CheckedMember:
    return check_members([member], settings)[0]


class _BatchRun:
    """The evaluation of one plan for some members."""

    def __init__(
        self, plan: CheckPlan, members: list[Member], contexts: list[MemberContext[Any]], settings: Settings
    ) -> None:
        self._plan, self._members, self._settings = plan, members, settings
        self._batch = LoadBatch([member.loads for member in members], contexts, use_columns=not settings.explain)
        self._all_members = np.arange(len(members))
        self._unloaded_members = np.flatnonzero(self._batch.load_counts == 0)
        self._blocks: list[ResultBlock] = []
        self._messages: list[list[str]] = [list(member._provenance.notices) for member in members]
        self._gaps = [
            [gap for gap in member._provenance.coverage_gaps if not gap.check or settings.is_selected(gap.check)]
            for member in members
        ]
        self._has_demands = np.zeros(len(members), bool)
        self._has_enabled_demands = np.zeros(len(members), bool)

    def check_members(self, max_result_count: int | None, is_trial: bool) -> list[CheckedMember]:
        if not is_trial:
            self._collect_notices()
        for index, check in enumerate(self._plan.checks):
            self._run_check(index, check)
        self._list_capacities(np.flatnonzero(~self._has_demands))
        definitions = [check.definition for check in self._plan.checks]
        for index, gaps in enumerate(self._gaps):
            for assessment in assess_coverage_gaps(gaps):
                if assessment.definition not in definitions:
                    definitions.append(assessment.definition)
                check_index = definitions.index(assessment.definition)
                self._blocks.append(ResultBlock(assessment, index, NO_LOAD, check_index, _MEMBER_PHASE))
        sources = list(map(get_result_source, self._members))
        table = ResultTable(self._blocks, sources, self._batch.table.get_labels("name"))
        # If no load is checked, detailing can fail a member but cannot make it pass.
        is_detailing = np.array([definition.category is Category.DETAILING for definition in definitions])
        withhold_passes(table, is_detailing[table.check_indices] & ~self._has_enabled_demands[table.members])
        if any(member.waive for member in self._members):
            find_waivers = cache(lambda waivers: [find_waiver(waivers, item.id) for item in definitions])
            reasons = np.array([find_waivers(member.waive) for member in self._members], object)
            waive_results(table, reasons[table.members, table.check_indices])
        settle_bounded_results(table)
        if is_trial:
            is_cross = np.array([definition.id.endswith(".cross") for definition in definitions])
            moments = np.array([np.append(self._batch.table.get_forces(key), 0.0) for key in ("M", "M_cross")])
            table.subgroups = moments[is_cross[table.check_indices].astype(int), table.loads] < 0
        return list(self._iter_checked_members(table, max_result_count))

    def _add_messages(self, members: Rows, messages: Sequence[str]) -> None:
        for message in messages:
            indices = np.atleast_1d(members)
            for index, text in zip(indices.tolist(), select_values(message, np.arange(len(indices))), strict=True):
                self._messages[index].append(text)

    def _collect_notices(self) -> None:
        batch, has_code = self._batch, bool(self._members[0].code)
        for members, messages in batch.evaluate_members(
            lambda context, load: context.collect_notices(load.member_loads), self._all_members
        ):
            self._add_messages(members, messages)
        has_service_checks = any(check.definition.checks_service_loads for check in self._plan.checks)
        is_empty = np.isnan(batch.table.demands).all(axis=0)
        names = batch.table.get_labels("name")
        for row in list_rows(is_empty):
            message = Message("the load '{name}' gives no force or deformation", name=names[row])
            self._messages[batch.member_indices[row]].append(message)
        is_typed_service = batch.table.get_labels("service").astype(bool) & ~batch.table.is_combination
        for row in () if has_service_checks else list_rows(is_typed_service & ~is_empty):
            self._gaps[batch.member_indices[row]].append(
                CoverageGap(
                    "force",
                    Message(
                        "no check of this member takes the service load '{name}': remove it, or use waive",
                        name=names[row],
                    ),
                )
            )
        if has_service_checks and any(
            check.definition.category is Category.STRENGTH
            and not check.definition.checks_service_loads
            and self._settings.is_selected(check.definition.id)
            for check in self._plan.checks
        ):
            for index, member in enumerate(self._members):
                if member._provenance.lacks_factored_loads:
                    reason = Message(
                        "the member has only service loads, so its strength is not checked: add its factored loads, "
                        "or select the service checks with --check"
                    )
                    self._gaps[index].append(CoverageGap("loads", reason))
        if not has_code:
            return
        for member, messages in zip(self._members, self._messages, strict=True):
            if member._provenance.actions:
                messages += actions.iter_action_notices(member._provenance.actions, member.loads)
        for members, messages in batch.evaluate_members(
            lambda context, load: list(design_codes.iter_code_notices(context, load.member_loads)), self._all_members
        ):
            self._add_messages(members, messages)

    def _run_check(self, index: int, check: Check[Any]) -> None:
        definition, batch = check.definition, self._batch
        is_selected, is_per_member = self._settings.is_selected(check.id), definition.scope is Scope.MEMBER
        if not (is_selected or definition.demand_key):
            return

        def evaluate(context: MemberContext[Any], load: Load) -> tuple[bool, list[Assessment]] | None:
            """Return whether the check is enabled and its assessments, or None if it does not apply."""
            is_enabled = context.member.get_check_options(definition.options_key).enabled
            if is_enabled and is_selected:
                return (True, assessments) if (assessments := assess_check(context, check, load)) else None
            return (is_enabled, []) if is_check_applicable(context, check, load) else None

        outputs: list[tuple[Rows, Rows, tuple[bool, list[Assessment]]]] = [
            (members, NO_LOAD, output)
            for members, output in batch.evaluate_members(
                evaluate, self._all_members if is_per_member else self._unloaded_members
            )
            if output
        ]
        if not is_per_member:
            outputs += [
                (batch.get_members(rows), rows, output) for rows, output in batch.evaluate_loads(evaluate) if output
            ]
        phase = _MEMBER_PHASE if is_per_member else _LOAD_PHASE
        for members, rows, (is_enabled, assessments) in outputs:
            self._blocks += [ResultBlock(assessment, members, rows, index, phase) for assessment in assessments]
            if definition.demand_key:
                self._has_demands[members] = True
                self._has_enabled_demands[members] |= is_enabled

    def _list_capacities(self, members: IndexArray) -> None:
        """Add the capacities under an empty load, as information, for ``members``, which have no demand."""
        for index, check in enumerate(self._plan.checks) if members.size else ():
            definition = check.definition
            if (
                definition.lists_capacity
                and definition.demand_key
                and check.is_supported
                and self._settings.is_selected(check.id)
            ):
                for rows, (assessments, messages) in self._batch.evaluate_members(
                    partial(_assess_capacity, check), members
                ):
                    self._blocks += [ResultBlock(item, rows, NO_LOAD, index, _CAPACITY_PHASE) for item in assessments]
                    self._add_messages(rows, messages)

    def _iter_checked_members(self, table: ResultTable, max_result_count: int | None) -> Iterator[CheckedMember]:
        is_counted, is_kept = ~table.is_comparison, np.ones(len(table.members), bool)
        if max_result_count is not None:
            is_kept = (table.count_by_member(is_counted) <= max_result_count)[table.members]
            is_kept |= table.find_governing_rows()
        is_omitted = is_counted & ~is_kept
        masks = (
            is_omitted,
            is_omitted & (table.statuses == FAIL),
            is_omitted & (table.statuses == UNCHECKED),
            is_omitted & ~table.in_range,
            ~table.in_range & (table.statuses != INFO),
            *(table.statuses == status for status in range(len(STATUSES))),
        )
        counts = np.array([table.count_by_member(mask) for mask in masks]).T.tolist()
        axial_forces = np.bincount(self._batch.member_indices, self._batch.table.get_forces("N"), len(self._members))
        used_options = find_used_options(self._settings, self._plan, self._blocks)
        for member, results, messages, member_counts, axial_force in zip(
            self._members, table.build_results(is_kept), self._messages, counts, axial_forces.tolist(), strict=True
        ):
            file = member._provenance.location.file
            yield CheckedMember(
                member,
                tuple(results),
                tuple(Notice(message, file, member.name) for message in dict.fromkeys(messages)),
                Counter(dict(zip(STATUSES, member_counts[5:], strict=True))),
                axial_force,
                used_options=used_options,
                out_of_range_count=member_counts[4],
                omitted_counts=ResultCounts(*member_counts[:4]),
            )


def _assess_capacity(
    check: Check[Any], context: MemberContext[Any], load: Load
) -> tuple[list[Assessment], list[Message]]:
    """Return the assessments of ``check`` under the empty ``load``, and the reason if it gives no capacity."""
    if not context.member.get_check_options(check.definition.options_key).enabled:
        return [], []
    assessments = assess_load(context, check, load)
    if assessments[0].capacity is not None:
        return assessments, []
    reason = next(filter(None, reversed(assessments[0].log.warnings)))
    return assessments[1:], [Message("no capacity for {check}: {reason}", check=check.id, reason=reason)]
