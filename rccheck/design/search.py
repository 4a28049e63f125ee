"""The search for the cheapest candidate that passes every check.

It always tries the cheapest candidate that no earlier failure excludes, so the first one that passes is usually the
answer. Only the check plan decides whether a candidate passes; the cuts only choose the next trial.
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rccheck.checks.definitions import Category
from rccheck.checks.result import Result
from rccheck.checks.status import MAX_EXTRAPOLATED_UTILIZATION
from rccheck.design.cuts import RuleModel
from rccheck.design.edits import Edits
from rccheck.design.sensitivities import find_exponent_ranges, is_side_effect
from rccheck.design.space import Candidate, Constraint, SearchSpace
from rccheck.design.trials import Finding, Outcome, Rule, Search, Trial
from rccheck.formulas.method import NO_METHOD
from rccheck.readers.raw_member import RawMember

_MAX_TRIAL_COUNT, _MAX_WIDE_TRIAL_COUNT = 120, 50
_MIN_SAVING = 0.005
"""The fraction of the cost of a passing candidate that another must save to be tried."""
_RELAXATIONS = (2.0, 5.0, 30.0)
"""The factors by which the cuts are weakened if they exclude every candidate before one has passed."""
_MAX_STALLED_COUNT = 4
"""The number of trials under weakened cuts that come no closer to passing, after which the search gives up."""
_UNRATED_SEVERITY = 3.0
"""The excess by which a failure without a utilization is ranked."""


@dataclass(frozen=True)
class Problem:
    """A member definition, the frames that share it, and what counts as passing."""

    frames: Sequence[RawMember]
    governing_indices: list[int]
    """The frames against which each candidate is tried. Every search of the problem adds those that prove to govern."""
    max_utilization: float = 1.0
    allowed_range_violations: Collection[Rule] | None = None
    """If given, a result outside any other validity range counts as a failure."""


class SearchResult(NamedTuple):
    space: SearchSpace
    candidate: Candidate | None
    """The cheapest candidate that passes for all frames, or None."""
    edits: Edits
    outcome: Outcome
    """The outcome of ``candidate`` for all frames, or else that of the trial that came closest to passing."""
    blocking_result: Result | None = None
    """The worst result of that trial. It is None on success, and if no candidate is valid input."""


def is_independent_of_bars(result: Result) -> bool:
    """Return whether ``result`` is a gap in the input or in the code's rules, which no reinforcement closes."""
    return result._category is Category.COVERAGE or (result.status == "unchecked" and result.method == NO_METHOD)


def _calculate_excess(result: Result, max_utilization: float) -> float | None:
    """Return the logarithm of the utilization over its limit, or None if it does not explain the status."""
    limit = 1.0 if result._category is Category.DETAILING else max_utilization
    if result.status == "unchecked" and not result.in_range:
        limit = min(limit, MAX_EXTRAPOLATED_UTILIZATION)
    if result.status == "pass":
        excess = math.log(max(result.ratio or 0.0, 1e-3) / limit)
        return min(excess, 0.0) if limit == 1 else excess
    return math.log(result.ratio / limit) if result.ratio and result.ratio > limit else None


def measure_excesses(problem: Problem, outcome: Outcome) -> dict[Rule, tuple[float | None, Finding]]:
    """Return the excess and the finding of each rule. A rule is satisfied if its excess is at most 0."""
    excesses = {
        rule: (_calculate_excess(finding.result, problem.max_utilization), finding)
        for rule, finding in outcome.findings.items()
    }
    if problem.allowed_range_violations is not None:
        violations = outcome.range_violations.items()
        excesses |= {rule: (None, item) for rule, item in violations if rule not in problem.allowed_range_violations}
    return excesses


def search_space(
    problem: Problem,
    space: SearchSpace,
    base_edits: Edits | None = None,
    constraints: Sequence[Constraint] = (),
    *,
    stops_at_first_pass: bool = False,
    effort: float = 1.0,
) -> Search[SearchResult]:
    """Search ``space``, within ``constraints``, for the frames of ``problem`` with ``base_edits`` applied.

    ``effort`` scales the limit on the trials. If it is 1 and nothing passes, the search runs again, assuming that any
    bars may help with any rule.
    """
    state, base_edits = (
        _SearchState(problem, space, constraints, effort),
        base_edits or {},
    )
    frame_indices = list(problem.governing_indices)
    while True:
        frames = [problem.frames[index] for index in frame_indices]
        while not (stops_at_first_pass and state.best) and (candidate := state.select_candidate()) is not None:
            (outcome,) = yield [Trial(frames, base_edits | space.build_edits(candidate))]
            state.record_outcome(candidate, outcome)
        if state.best is None and effort == 1 and state.widen_ranges():
            continue
        if state.best is None:
            return SearchResult(space, None, {}, state.closest_outcome, state.blocking_result)
        candidate, outcome = state.best
        edits = base_edits | space.build_edits(candidate)
        if len(frames) == len(problem.frames):
            return SearchResult(space, candidate, edits, outcome)
        (outcome,) = yield [Trial(problem.frames, edits)]
        state.reset_trials()
        failures = state.record_outcome(candidate, outcome)
        if state.best:
            return SearchResult(space, candidate, edits, outcome)
        new_indices = {finding.frame_index for finding in failures} or set(range(len(problem.frames)))
        problem.governing_indices.extend(sorted(new_indices.difference(problem.governing_indices)))
        frame_indices += sorted(new_indices.difference(frame_indices))


class _SearchState:
    def __init__(self, problem: Problem, space: SearchSpace, constraints: Sequence[Constraint], effort: float) -> None:
        self._problem, self._space, self._constraints, self._effort = problem, space, constraints, effort
        self._models: dict[Rule, RuleModel] = {}
        self._tried: set[Candidate] = set()
        self._passes: list[Candidate] = []
        self._trial_count = self._stalled_count = 0
        self._min_severity = math.inf
        self._is_relaxed = self._has_coverage_gap = self._has_wide_ranges = False
        self.best: tuple[Candidate, Outcome] | None = None
        self.closest_outcome = Outcome({}, is_valid=False)
        self.blocking_result: Result | None = None

    def reset_trials(self) -> None:
        """Discard what holds only for the frames that were tried so far. Their failures still hold."""
        self._tried.difference_update(self._passes)
        self.best, self._passes, self._min_severity = None, [], math.inf
        self._trial_count = self._stalled_count = 0
        for model in self._models.values():
            model.reset_observations()

    def widen_ranges(self) -> bool:
        """Discard the cuts in favour of weaker ones. Return False if that was done before, or cannot help."""
        if self._has_wide_ranges or self._has_coverage_gap:
            return False
        self._has_wide_ranges, self._models, self._tried = True, {}, set()
        self._trial_count, self._stalled_count = _MAX_TRIAL_COUNT - _MAX_WIDE_TRIAL_COUNT, 0
        return True

    def select_candidate(self) -> Candidate | None:
        if self._has_coverage_gap or self._trial_count >= self._effort * _MAX_TRIAL_COUNT:
            return None
        max_cost = self._space.calculate_cost(self.best[0]) * (1 - _MIN_SAVING) if self.best else math.inf
        may_relax = not self.best and self._stalled_count < _MAX_STALLED_COUNT
        for relaxation in (0.0, *_RELAXATIONS) if may_relax else (0.0,):
            cuts = [cut for model in self._models.values() for cut in model.list_constraints(relaxation)]
            candidate = self._space.find_cheapest([*self._constraints, *cuts], self._tried, max_cost, self._effort**2)
            if candidate is not None:
                self._is_relaxed = bool(relaxation)
                return candidate
        return None

    def record_outcome(self, candidate: Candidate, outcome: Outcome) -> list[Finding]:
        """Learn from the ``outcome`` of ``candidate``, and return its failures."""
        self._tried.add(candidate)
        self._trial_count += 1
        options, excesses = self._space.get_options(candidate), measure_excesses(self._problem, outcome)
        failures: list[tuple[float, Finding]] = []
        failed_rules = [rule for rule, (excess, _) in excesses.items() if excess is None or excess > 0]
        for rule, (excess, finding) in excesses.items():
            if rule in failed_rules:
                if is_side_effect(rule, failed_rules, self._space.feature_names):
                    continue
                failures.append((_UNRATED_SEVERITY if excess is None else excess, finding))
                if rule not in self._models:
                    ranges = find_exponent_ranges(rule, self._space.feature_names, is_wide=self._has_wide_ranges)
                    self._models[rule] = RuleModel(self._space, ranges)
            if excess is None:
                self._models[rule].add_unrated_failure(options)
            elif rule in self._models:
                self._models[rule].add_observation(options, excess)
        if outcome.is_valid and not failures:
            self.best = candidate, outcome
            self._passes.append(candidate)
            # A check reports only its governing rule, so an absent rule may still apply. Columns are worth a retry.
            checks = {rule.check for rule in excesses}
            for rule, model in self._models.items():
                if rule.check not in checks or (rule not in excesses and "column.area" in self._space.feature_names):
                    model.record_absence()
        severity = sum(excess for excess, _ in failures) if outcome.is_valid else math.inf
        self._stalled_count += self._is_relaxed and severity > 0.8 * self._min_severity
        gaps = [item for item in failures if is_independent_of_bars(item[1].result)]
        self._has_coverage_gap = bool(gaps)
        if failures and (gaps or severity <= self._min_severity):
            self._min_severity, self.closest_outcome = severity, outcome
            self.blocking_result = max(gaps or failures, key=lambda failure: failure[0])[1].result
        return [finding for _, finding in failures]
