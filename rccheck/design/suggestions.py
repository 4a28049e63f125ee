"""``--suggest``: the search for small additions to the bars or the dimensions of a member that does not pass."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from rccheck.checks.settings import Settings
from rccheck.core.diagnostics import InputError, KeyPath, format_key_path
from rccheck.design.edits import Edits, apply_edits, resolve_path
from rccheck.design.search import Problem, SearchResult, measure_excesses, search_space
from rccheck.design.sensitivities import find_exponent_ranges
from rccheck.design.sizing import Sizing, find_smallest_sizes
from rccheck.design.space import Constraint, SearchSpace
from rccheck.design.spaces import build_space, get_space_module
from rccheck.design.spaces.builder import CONCRETE_COST, Dimension
from rccheck.design.trials import Rule, Search, Trial, TrialRunner, run_concurrently
from rccheck.model.member import Compression
from rccheck.pipeline.suggestions import Change, Suggestion, SuggestionResult
from rccheck.pipeline.validation import build_member, expand_shorthands
from rccheck.readers.raw_member import RawMember

_MAX_SUGGESTIONS = 3
_MAX_GROWTH = 1.6
_BAR_EFFORT, _SIZING_EFFORT = 0.2, 0.06
_NO_VARIABLES = SearchSpace((), (), ())

type _Solution = tuple[float, SearchResult]
"""An added cost, and the result that has it."""


def suggest_changes(raws: Sequence[RawMember], settings: Settings, compression: Compression) -> list[SuggestionResult]:
    """Return up to three sets of changes that make every check pass, cheapest first, for each of ``raws``."""
    searches = [_SuggestionSearch(raw, compression).find_suggestions() for raw in raws]
    results = dict(TrialRunner(settings, compression).iter_outputs(searches))
    return [results[index] for index in range(len(raws))]


class _SuggestionSearch:
    def __init__(self, raw: RawMember, compression: Compression) -> None:
        self._raw, self._compression = replace(raw, data=expand_shorthands(raw.data)), compression
        self._member = build_member(self._raw, compression)
        self._problem = Problem([self._raw], [0])

    def find_suggestions(self) -> Search[SuggestionResult]:
        (baseline,) = yield [Trial([self._raw], {})]
        # A new violation of a validity range must not count as a pass.
        self._problem = replace(self._problem, allowed_range_violations=baseline.range_violations.keys())
        excesses = measure_excesses(self._problem, baseline).items()
        rules = [rule for rule, (excess, _) in excesses if excess is None or excess > 0]
        governing = baseline.select_governing()
        all_dimensions = get_space_module(self._member.type).list_dimensions(
            self._member, governing.check if governing else ""
        )
        dimensions = [dimension for dimension in all_dimensions if dimension.paths]
        space = build_space(self._member, None)
        indirect = _exclude_indirect_changes(space, rules)
        # Each later stage runs only if nothing passed: indirect changes, then bars with one or two dimensions.
        stages = (
            [self._add_bars(space, indirect), *(self._enlarge([item], has_bars=False) for item in dimensions)],
            [self._add_bars(space, [])],
            [self._enlarge([item], has_bars=True) for item in dimensions if space.variables],
            [self._enlarge(dimensions[:2], has_bars=True)] if dimensions[1:] else [],
        )
        solutions: list[_Solution] = []
        for searches in stages:
            solutions = solutions or list(filter(None, (yield from run_concurrently(searches))))
        solutions.sort(key=lambda solution: solution[0])
        return SuggestionResult(tuple(self._build_suggestion(result) for _, result in solutions[:_MAX_SUGGESTIONS]))

    def _add_bars(self, space: SearchSpace, constraints: Sequence[Constraint]) -> Search[_Solution | None]:
        result = yield from search_space(self._problem, space, {}, constraints, effort=_BAR_EFFORT)
        return (_calculate_added_cost(result), result) if result.edits else None

    def _enlarge(self, dimensions: Sequence[Dimension], *, has_bars: bool) -> Search[_Solution | None]:
        attempt = partial(self._try_dimensions, has_bars=has_bars)
        sizing: Sizing | None = yield from find_smallest_sizes(dimensions, self._member.units, attempt, _MAX_GROWTH)
        if not sizing:
            return None
        area = sum(
            (size - item.current) * item.other_side for size, item in zip(sizing.sizes, dimensions, strict=False)
        )
        return CONCRETE_COST * area + _calculate_added_cost(sizing.result), sizing.result

    def _try_dimensions(self, edits: Edits, *, has_bars: bool) -> Search[SearchResult | None]:
        space = _NO_VARIABLES
        if has_bars:
            try:
                member = build_member(replace(self._raw, data=apply_edits(self._raw.data, edits)), self._compression)
            except InputError:
                return None
            space = build_space(member, None)
        result = yield from search_space(self._problem, space, edits, effort=_SIZING_EFFORT)
        return None if result.candidate is None else result

    def _build_suggestion(self, result: SearchResult) -> Suggestion:
        changes = (_build_change(self._raw.data, path, value) for path, value in result.edits.items())
        governing = result.outcome.select_governing()
        return Suggestion(
            tuple(change for change in changes if change.old != change.new),
            governing.check if governing else "",
            (governing.ratio if governing else None) or 0.0,
            not result.outcome.range_violations,
        )


def _exclude_indirect_changes(space: SearchSpace, rules: Sequence[Rule]) -> list[Constraint]:
    """Return constraints against changes that are no usual remedy for ``rules``, such as main bars for shear."""
    remedies: set[str] = set()
    for rule in rules:
        ranges = find_exponent_ranges(rule, space.feature_names)
        relevant = {name: item for name, item in ranges.items() if not name.endswith("depth")}
        remedies.update([name for name, (low, high) in relevant.items() if low * high > 0] or relevant)
    fixed = [item for item in space.variables if item.is_last_resort or remedies.isdisjoint(item.features)]
    constraints = [space.fix_variables(fixed)]
    # A column's bars and legs are one variable.
    if "column.area" in space.feature_names and not any(name.startswith("column.") for name in remedies):
        areas = space.get_log_feature("column.area")
        constraints.append(Constraint(-areas, -areas[space.offsets[:-1]].sum()))
    return constraints


def _calculate_added_cost(result: SearchResult) -> float:
    assert result.candidate is not None
    return result.space.calculate_cost(result.candidate) - result.space.calculate_cost((0,) * len(result.candidate))


def _build_change(data: Any, path: KeyPath, value: Any) -> Change:
    written_path, old_value = resolve_path(data, path)
    return Change(format_key_path(written_path), _format_value(old_value), _format_value(value))


def _format_value(value: Any) -> str | None:
    if isinstance(value, list):
        return f"[{', '.join(map(str, value))}]"
    return None if value is None else str(value)
