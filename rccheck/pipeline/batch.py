"""Batch validation and checking of raw members. An invalid member does not stop the others."""

import math
import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import chain
from typing import IO

from rccheck.checks.definitions import Category
from rccheck.checks.result import Result
from rccheck.checks.settings import Settings
from rccheck.core.diagnostics import InputDiagnostic, InputError, Notice
from rccheck.core.messages import Message, PluralMessage
from rccheck.core.normalization import normalize_key
from rccheck.model.force_table import NO_LOADS
from rccheck.model.member import Compression, Member
from rccheck.pipeline.checked_member import CheckedMember
from rccheck.pipeline.checking import check_members
from rccheck.pipeline.coverage import add_trial_load_gaps
from rccheck.pipeline.deduplication import deduplicate_errors
from rccheck.pipeline.member_links import link_members
from rccheck.pipeline.report import Report
from rccheck.pipeline.suggestions import SuggestionResult
from rccheck.pipeline.unused_options import build_unused_option_notices
from rccheck.pipeline.validation import MemberBuilder
from rccheck.pipeline.workers import map_parallel
from rccheck.readers.raw_member import ProgressTracker, RawMember, skip_progress_tracking
from rccheck.readers.reader import ReadResult

_MIN_COST_PER_WORKER = 60_000
"""The cost, in loads, below which starting a worker and loading the compiled kernel takes longer than it saves."""
_MAX_GROUP_COST = 120_000
"""The cost of a batch, which bounds its memory. Each batch repeats the overhead of every branch that its loads take."""
_MEMBER_COST, _SEARCH_COST_FACTOR = 10, 50


@dataclass(frozen=True)
class CheckTask:
    """The processing applied to each group of members, in the main process or a worker."""

    settings: Settings
    compression: Compression = "positive"
    suggest_changes: Callable[[Sequence[RawMember], Settings, Compression], list[SuggestionResult]] | None = None
    """The function that searches for changes to each of some members that do not pass."""
    encode_rows: Callable[[Sequence[Result]], bytes] | None = None
    """The function that serializes results immediately, so that a large run need not retain them."""
    summarize_member: Callable[[CheckedMember], CheckedMember] | None = None
    """The function that retains only what the output format needs of a member's results."""
    prepare_member: Callable[[Member], Member] | None = None
    """The function that renames a member's loads for the output format, before they are checked."""
    max_result_count: int | None = None
    """The number of results above which a member keeps only each check's governing result."""

    def __call__(self, group: Sequence[RawMember]) -> list[tuple[CheckedMember, bytes] | InputError]:
        builder = MemberBuilder(self.compression)
        built = [builder.try_build_member(raw) for raw in group]
        members = add_trial_load_gaps([item for item in built if isinstance(item, Member)], self.settings)
        members = list(map(self.prepare_member, members)) if self.prepare_member else members
        checked_members = check_members(members, self.settings, self.max_result_count)
        if self.suggest_changes:
            raws = [raw for raw, item in zip(group, built, strict=True) if isinstance(item, Member)]
            indices = [index for index, checked in enumerate(checked_members) if _needs_suggestions(checked)]
            results = self.suggest_changes([raws[index] for index in indices], self.settings, self.compression)
            for index, result in zip(indices, results, strict=True):
                checked_members[index] = replace(checked_members[index], suggestion_result=result)
        processed = map(self._process_member, checked_members)
        return [item if isinstance(item, InputError) else next(processed) for item in built]

    def _process_member(self, checked: CheckedMember) -> tuple[CheckedMember, bytes]:
        if self.encode_rows or checked.omitted_counts.total:
            member = checked.member.model_copy(update={"loads": NO_LOADS})
            member._provenance = member._provenance._replace(actions=NO_LOADS)
            checked = replace(checked, member=member)
        if self.encode_rows:
            return replace(checked, results=()), self.encode_rows(checked.results)
        return self.summarize_member(checked) if self.summarize_member else checked, b""

    def _estimate_cost(self, raw: RawMember) -> int:
        """Estimate the cost of checking ``raw``, in loads."""
        load_lists = (
            value for key, value in raw.data.items() if normalize_key(key) == "loads" and isinstance(value, list)
        )
        cost = _MEMBER_COST + raw.pending_load_count + sum(map(len, load_lists))
        return cost * (_SEARCH_COST_FACTOR if self.suggest_changes else 1)

    def split_into_groups(self, members: Sequence[RawMember]) -> list[list[RawMember]]:
        """Split ``members`` into consecutive groups of similar cost, each of which is solved in one batch.

        The grouping is independent of the worker count, so the numerical results are the same for any ``--jobs``.
        """
        groups: list[list[RawMember]] = []
        costs, remaining = list(map(self._estimate_cost, members)), 0.0
        group_cost = sum(costs) / (math.ceil(sum(costs) / _MAX_GROUP_COST) or 1)
        for raw, cost in zip(members, costs, strict=True):
            if remaining <= 0:
                groups.append([])
                remaining = group_cost
            groups[-1].append(raw)
            remaining -= cost
        return groups

    def select_worker_count(self, members: Sequence[RawMember]) -> int:
        """Return the number of processes to use for ``members``.

        This is 1 if all results are retained, since transferring them costs as much as calculating them.
        """
        if not (self.suggest_changes or self.encode_rows or self.summarize_member or self.max_result_count):
            return 1
        cost = sum(map(self._estimate_cost, members))
        return max(min(os.process_cpu_count() or 1, cost // _MIN_COST_PER_WORKER), 1)


def _needs_suggestions(checked: CheckedMember) -> bool:
    """Return whether a result does not pass. No change to a member can close a gap in its input."""
    return any(
        result.status in ("fail", "unchecked") and result._category is not Category.COVERAGE
        for result in checked.results
    )


def build_members(
    read_result: ReadResult, compression: Compression = "positive"
) -> tuple[list[Member], list[InputDiagnostic]]:
    """Return the valid members of ``read_result`` and all input errors."""
    read_result = link_members(read_result, compression)
    built = list(map(MemberBuilder(compression).try_build_member, read_result.members))
    errors = [
        *read_result.errors,
        *(error for item in built if isinstance(item, InputError) for error in item.problems),
    ]
    return [item for item in built if isinstance(item, Member)], list(deduplicate_errors(errors))


def run_batch(
    read_result: ReadResult,
    task: CheckTask,
    *,
    jobs: int | None = 1,
    track: ProgressTracker = skip_progress_tracking,
    spool: IO[bytes] | None = None,
) -> Report:
    """Check every member of ``read_result``, and return the report.

    Results that ``task`` encodes are written to ``spool``. If ``jobs`` is None, the worker count depends on the
    workload.
    """
    read_result = link_members(read_result, task.compression)
    members, errors = [], list(read_result.errors)
    groups = task.split_into_groups(read_result.members)
    worker_count = jobs or task.select_worker_count(read_result.members)
    with closing(map_parallel(task, groups, worker_count)) as group_results:
        for item in track(chain.from_iterable(group_results), len(read_result.members), "Checking"):
            if isinstance(item, InputError):
                errors += item.problems
                continue
            members.append(item[0])
            if spool:
                spool.write(item[1])
    used_options = (checked.used_options for checked in members)
    unused_option_notices = build_unused_option_notices(task.settings, used_options) if members else []
    notices = (*read_result.notices, *unused_option_notices, *build_axial_sign_notices(members))
    return Report(
        tuple(members),
        deduplicate_errors(errors),
        notices,
        tuple(read_result.files),
        tuple(read_result.skipped),
        task.settings,
        _unchecked_inputs=tuple(read_result.unchecked_inputs),
        _input_waivers=tuple(read_result.waivers),
        _project=tuple(read_result.project),
    )


def build_axial_sign_notices(members: Iterable[CheckedMember]) -> list[Notice]:
    """Return a notice if most loaded columns are in tension, which suggests that the sign of N is reversed."""
    loaded_columns = [checked for checked in members if checked.member.type == "column" and checked.total_axial_force]
    in_tension = [checked.member for checked in loaded_columns if checked.total_axial_force < 0]
    if 2 * len(in_tension) <= len(loaded_columns):
        return []
    hint = Message(
        "Check the sign of N: for loads that give compression as negative, use --compression "
        "negative or 'compression: negative'"
    )
    if all(member._provenance.has_exported_loads for member in in_tension):
        hint = Message("In an export a positive P is tension: if its sign was reversed, restore it")
    message = PluralMessage(
        "{count} of {loaded} loaded columns is mostly in tension. {advice}",
        "{count} of {loaded} loaded columns are mostly in tension. {advice}",
        count=len(in_tension),
        loaded=len(loaded_columns),
        advice=hint,
    )
    return [Notice(message)]
