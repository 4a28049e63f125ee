"""Batch evaluation of the candidates of many searches.

A search is a generator. It yields the trials that it needs next, receives their outcomes, and returns its result.
"""

import math
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from rccheck.checks.definitions import Category
from rccheck.checks.result import Result, get_severity
from rccheck.checks.settings import Settings
from rccheck.core.diagnostics import InputError
from rccheck.core.messages import Message, Tag
from rccheck.design.edits import Edits, apply_edits
from rccheck.model.member import Compression, Member
from rccheck.pipeline.checking import check_members
from rccheck.pipeline.validation import MemberBuilder
from rccheck.readers.raw_member import RawMember

type Search[Output] = Generator[list[Trial], list[Outcome], Output]

_MAX_BATCH_COST, _MEMBER_COST = 60_000, 30
"""The size of a batch, in loads, which bounds its memory; and the number of loads that a member counts as."""


class Trial(NamedTuple):
    """The request to check some frames of one member definition with ``edits``."""

    frames: Sequence[RawMember]
    edits: Edits


class Rule(NamedTuple):
    """What distinguishes the results that depend on the reinforcement in the same way."""

    check: str
    description: str = ""
    """The rule that governs a check of several rules, such as "the clear gap between bars"."""
    sign: int = 0
    """The sign of the load's moment in the check's plane, or 0 if it has none."""


class Finding(NamedTuple):
    """The most severe result of a rule."""

    result: Result
    frame_index: int


@dataclass(frozen=True)
class Outcome:
    findings: dict[Rule, Finding]
    """Empty if the candidate is invalid input."""
    is_valid: bool = True

    @property
    def range_violations(self) -> dict[Rule, Finding]:
        """The findings outside a validity range, each under a rule whose description is the quantity."""
        return {
            Rule(rule.check, f"range of {warning.quantity}"): finding
            for rule, finding in self.findings.items()
            if not finding.result.in_range
            for warning in finding.result.warnings
            if isinstance(warning, Message) and Tag.RANGE in warning.tags
        }

    def select_governing(self) -> Result | None:
        """Return the most severe result. Detailing is often met exactly, so it governs only if nothing else does."""
        results = [finding.result for finding in self.findings.values()]
        strength_results = [result for result in results if result._category is not Category.DETAILING]
        return max(strength_results or results, key=get_severity, default=None)


class _BatchItem(NamedTuple):
    member: Member
    outcome: Outcome
    frame_index: int
    is_uncombined: bool = False
    """Whether the loads are the cases that no combination includes. A failure under one leaves a member unchecked."""


def _has_own_moments(member: Member) -> bool:
    """Return whether the checks of ``member`` derive their moments, so that a load's sign does not give the face."""
    return member.type == "footing" or (member.type == "slab" and bool(member.loads.is_nonzero("M_twist").any()))


def _describe_rule(result: Result) -> str:
    return str(result.values.get("rule", ""))


def run_concurrently[Output](searches: Sequence[Search[Output]]) -> Search[list[Output]]:
    """Advance ``searches`` in lockstep, so that their trials are evaluated together. Return their results."""
    outputs: dict[int, Output] = {}
    replies: dict[int, list[Outcome] | None] = dict.fromkeys(range(len(searches)))
    while True:
        requests: dict[int, list[Trial]] = {}
        for index, reply in replies.items():
            try:
                requests[index] = next(searches[index]) if reply is None else searches[index].send(reply)
            except StopIteration as stop:
                outputs[index] = stop.value
        if not requests:
            return [outputs[index] for index in range(len(searches))]
        outcomes = iter((yield [trial for trials in requests.values() for trial in trials]))
        replies = {index: list(islice(outcomes, len(trials))) for index, trials in requests.items()}


class TrialRunner:
    """The evaluation of trials by the same validation and check plan as ``rccheck check``."""

    def __init__(self, settings: Settings, compression: Compression) -> None:
        # Every check must pass, including those that this run does not report.
        self._settings = replace(settings, only=(), explain=False, compare=())
        self.compression: Compression = compression

    def iter_outputs[Output](self, searches: Sequence[Search[Output]]) -> Iterator[tuple[int, Output]]:
        """Run ``searches`` together, and yield the index and the result of each as it finishes."""
        finished: list[tuple[int, Output]] = []

        def record_output(index: int) -> Search[None]:
            finished.append((index, (yield from searches[index])))

        combined = run_concurrently(list(map(record_output, range(len(searches)))))
        try:
            trials = next(combined)
            while True:
                yield from finished
                finished.clear()
                trials = combined.send(self.run_trials(trials))
        except StopIteration:
            yield from finished

    def run_trials(self, trials: Sequence[Trial]) -> list[Outcome]:
        outcomes = [Outcome({}) for _ in trials]
        builder, cost = MemberBuilder(self.compression), 0
        pending: list[_BatchItem] = []
        for trial_index, (frames, edits) in enumerate(trials):
            for frame_index, frame in enumerate(frames):
                member = builder.try_build_member(replace(frame, data=apply_edits(frame.data, edits)))
                if isinstance(member, InputError):
                    outcomes[trial_index] = Outcome({}, is_valid=False)
                    break
                pending.append(_BatchItem(member, outcomes[trial_index], frame_index))
                if loads := member._provenance.uncombined_loads:
                    uncombined = member.model_copy(update={"loads": loads})
                    pending.append(_BatchItem(uncombined, outcomes[trial_index], frame_index, is_uncombined=True))
                if (cost := cost + _MEMBER_COST + len(member.loads)) > _MAX_BATCH_COST:
                    self._check_batch(pending)
                    pending, cost = [], 0
        self._check_batch(pending)
        return outcomes

    def _check_batch(self, items: list[_BatchItem]) -> None:
        checked_members = check_members([item.member for item in items], self._settings, 0, is_trial=True)
        for (member, outcome, frame_index, is_uncombined), checked in zip(items, checked_members, strict=True):
            rows = {name: row for row, name in enumerate(member.loads.get_labels("name").tolist())}
            for result in checked.results:
                if result.status in ("info", "waived") or result.check == "coverage.joints":
                    continue
                if is_uncombined and not (result.status == "fail" and result.load_case):
                    continue
                sign = 0
                if result.load_case in rows and not _has_own_moments(member):
                    key = "M_cross" if result.check.endswith(".cross") else "M"
                    key += "_far" if result.values.get("end") == "far" else ""
                    moment = member.loads.get_demands(key).item(rows[result.load_case])
                    sign = int(math.copysign(1, moment)) if abs(moment) > 0 else 0
                rule = Rule(result.check, _describe_rule(result), sign)
                if rule not in outcome.findings or get_severity(result) > get_severity(outcome.findings[rule].result):
                    outcome.findings[rule] = Finding(result, frame_index)
