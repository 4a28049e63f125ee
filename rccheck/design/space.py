"""A discrete search space, and the branch-and-bound search for its cheapest candidate under linear constraints."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rccheck.core.columns import FloatArray, IndexArray
from rccheck.core.diagnostics import KeyPath
from rccheck.design.edits import Edits

type Candidate = tuple[int, ...]
"""The index of the selected option of each variable."""

_TOLERANCE = 1e-9
_FIRST_OPTION_COUNT = 10
"""The number of each variable's cheapest options among which a first solution is sought, to bound the full search."""
_MAX_BLOCK_SIZE = 60_000
"""The maximum number of partial candidates that one step creates."""
_MAX_COMPARISON_COUNT = 8_000_000
"""The work after which the search returns the best solution so far. While it has none, it may do four times as much."""


@dataclass(frozen=True, eq=False)
class Variable:
    """One choice of a design, such as the bars of a face. Each array has an element per option."""

    index: int
    penalties: FloatArray
    """The cost that is not steel, such as that of a change or of many small bars, in mm² of steel."""
    features: dict[str, FloatArray]
    """Positive quantities on which utilizations depend. A feature of several variables is their product."""
    volumes: dict[str, FloatArray] = field(default_factory=dict)
    """Terms of the steel volume per mm of length, in mm². A term of several variables is their product."""
    is_last_resort: bool = False
    """Whether a suggestion changes this variable only if nothing else passes."""


class Constraint(NamedTuple):
    """The condition that the ``weights`` of a candidate's options add up to at least ``threshold``."""

    weights: FloatArray
    threshold: float


class BarGroup(NamedTuple):
    """A group of bars whose area the report shows."""

    path: KeyPath
    feature: str
    """The feature that is its area in mm², or in mm² per mm if ``is_per_length``."""
    is_per_length: bool = False


class SearchSpace:
    """The product of some variables. The options of all variables are concatenated along one axis."""

    def __init__(
        self,
        variables: Sequence[Variable],
        requirements: Sequence[Mapping[Variable, FloatArray]],
        edit_builders: Sequence[Callable[[Candidate], Edits]],
        bar_groups: Sequence[BarGroup] = (),
    ) -> None:
        """Each of ``requirements`` gives weights by variable, whose sum must not be negative."""
        self.variables, self.bar_groups, self._edit_builders = variables, bar_groups, edit_builders
        self.sizes = np.array([len(variable.penalties) for variable in variables], np.intp)
        self.offsets = np.concatenate(([0], self.sizes.cumsum()))
        self._owners = np.repeat(np.arange(len(variables)), self.sizes)
        self.feature_names = dict.fromkeys(name for variable in variables for name in variable.features)
        self._log_features: dict[str, FloatArray] = {}
        self.constraints = [Constraint(self.concatenate(weights, 0.0), 0.0) for weights in requirements]
        self._penalties = self.concatenate({variable: variable.penalties for variable in variables}, 0.0)
        term_names = dict.fromkeys(name for variable in variables for name in variable.volumes)
        self._volumes = np.ones((len(term_names), self.offsets[-1]))
        for row, name in enumerate(term_names):
            self._volumes[row] = self.concatenate({v: v.volumes[name] for v in variables if name in v.volumes}, 1.0)

    def concatenate(self, arrays: Mapping[Variable, FloatArray], default: float) -> FloatArray:
        """Return an element per option: from ``arrays``, or ``default`` for the other variables."""
        values = np.full(self.offsets[-1], default)
        for variable, array in arrays.items():
            values[self.offsets[variable.index] : self.offsets[variable.index + 1]] = array
        return values

    def get_log_feature(self, name: str) -> FloatArray:
        if name not in self._log_features:
            factors = {v: v.features[name] for v in self.variables if name in v.features}
            self._log_features[name] = np.log(np.maximum(self.concatenate(factors, 1.0), _TOLERANCE))
        return self._log_features[name]

    def get_options(self, candidate: Candidate) -> IndexArray:
        return self.offsets[:-1] + np.array(candidate, np.intp)

    def calculate_feature(self, name: str, candidate: Candidate) -> float:
        return math.exp(self.get_log_feature(name)[self.get_options(candidate)].sum())

    def calculate_volume(self, candidate: Candidate) -> float:
        return float(self._volumes[:, self.get_options(candidate)].prod(axis=1).sum())

    def calculate_cost(self, candidate: Candidate) -> float:
        return self.calculate_volume(candidate) + float(self._penalties[self.get_options(candidate)].sum())

    def build_edits(self, candidate: Candidate) -> Edits:
        return {path: value for build in self._edit_builders for path, value in build(candidate).items()}

    def fix_variables(self, variables: Collection[Variable]) -> Constraint:
        """Return the constraint that each of ``variables`` takes its first option."""
        return Constraint(self.concatenate({v: -np.arange(len(v.penalties), dtype=float) for v in variables}, 0.0), 0.0)

    def find_cheapest(
        self, constraints: Sequence[Constraint], excluded: Collection[Candidate], max_cost: float, effort: float = 1.0
    ) -> Candidate | None:
        """Return the cheapest candidate below ``max_cost`` that satisfies the space's and the given ``constraints``.

        The work is bounded, in proportion to ``effort``, so in a very large space a cheaper one may exist.
        """
        if not self.variables:
            return None if excluded else ()
        if not self.sizes.all():
            return None
        constraints = [*self.constraints, *constraints]
        weights = np.array([constraint.weights for constraint in constraints]).reshape(-1, self.offsets[-1])
        thresholds = np.array([constraint.threshold for constraint in constraints]) - _TOLERANCE
        search = _BranchAndBound(self, weights, thresholds, excluded, max_cost)
        search.max_comparison_count = effort * _MAX_COMPARISON_COUNT
        if (options := search.prune_options(np.arange(self.offsets[-1]))) is not None:
            search.search_options([part[:_FIRST_OPTION_COUNT] for part in options])
            if (
                search._is_cheapest_excluded
                or any(
                    len(part) > _FIRST_OPTION_COUNT
                    and search.option_bounds[part[_FIRST_OPTION_COUNT]] < search.max_cost
                    for part in options
                )
            ) and (options := search.prune_options(np.concatenate(options))):
                search.search_options(options)
        return search.best


class _BranchAndBound:
    """A depth-first search that extends a block of partial candidates by one variable at a time."""

    def __init__(
        self,
        space: SearchSpace,
        weights: FloatArray,
        thresholds: FloatArray,
        excluded: Collection[Candidate],
        max_cost: float,
    ) -> None:
        self._space, self._weights, self._thresholds, self._excluded = space, weights, thresholds, excluded
        self.max_cost, self._block_count, self._is_cheapest_excluded = max_cost, 0, False
        self._comparison_count, self.max_comparison_count = 0, math.inf
        self.best: Candidate | None = None
        self.option_bounds = np.zeros(space.offsets[-1])
        """A lower bound of the cost of any candidate that has each option."""

    def prune_options(self, options: IndexArray) -> list[IndexArray] | None:
        """Return each variable's ``options``, cheapest first, without those that no solution can have.

        ``options`` must be sorted by variable. Return None if a variable has none left.
        """
        space, variable_indices = self._space, np.arange(len(self._space.sizes))
        options = options[self.option_bounds[options] < self.max_cost]
        for is_last_pass in (False, False, True):
            owners = space._owners[options]
            starts = owners.searchsorted(variable_indices)
            if not np.bincount(owners, minlength=len(starts)).all():
                return None
            if is_last_pass:
                break
            weights = self._weights.take(options, axis=1)
            maxima = np.maximum.reduceat(weights, starts, axis=1)
            minimum_weights = maxima + (self._thresholds - maxima.sum(axis=1))[:, None]
            options = options[(weights >= minimum_weights.take(owners, axis=1)).all(axis=0)]
        volumes, penalties = space._volumes.take(options, axis=1), space._penalties[options]
        min_volumes = np.maximum(np.minimum.reduceat(volumes, starts, axis=1), 1e-30)
        min_penalties = np.minimum.reduceat(penalties, starts)
        other_factors = (min_volumes.prod(axis=1)[:, None] / min_volumes).take(owners, axis=1)
        bounds = (volumes * other_factors).sum(axis=0) + penalties + (min_penalties.sum() - min_penalties)[owners]
        self.option_bounds[options] = bounds
        options = options[np.lexsort((bounds, owners))]
        return [options[start:end] for start, end in pairwise([*starts.tolist(), len(options)])]

    def search_options(self, options: list[IndexArray]) -> None:
        # A variable on which no constraint depends any more takes its cheapest option.
        weights = self._weights.take(np.concatenate(options), axis=1)
        starts = np.cumsum([0, *map(len, options[:-1])])
        maxima, minima = (extreme.reduceat(weights, starts, axis=1).T for extreme in (np.maximum, np.minimum))
        is_binding = minima.sum(axis=0) < self._thresholds
        is_constrained = (maxima > minima)[:, is_binding].any(axis=1) | bool(self._is_cheapest_excluded)
        options = [part if flag else part[:1] for part, flag in zip(options, is_constrained.tolist(), strict=True)]
        space, sizes = self._space, list(map(len, options))
        self._order = np.argsort(sizes, kind="stable")
        self._options = [options[index] for index in self._order.tolist()]
        all_options, starts = np.concatenate(self._options), np.cumsum([0, *sorted(sizes)[:-1]])
        self._binding_weights = self._weights[is_binding]
        # Column i of each array is the best that the variables after the i-th can contribute.
        maxima = maxima[self._order][:, is_binding].T
        self._level_thresholds = self._thresholds[is_binding, None] - _accumulate_remainders(np.add, maxima)
        min_volumes = np.minimum.reduceat(space._volumes.take(all_options, axis=1), starts, axis=1)
        self._remaining_volumes = _accumulate_remainders(np.multiply, min_volumes)
        min_penalties = np.minimum.reduceat(space._penalties[all_options], starts)
        self._remaining_penalties = _accumulate_remainders(np.add, min_penalties[None])[0]
        self._extend_block(
            np.zeros((0, 1), np.intp), np.zeros((len(maxima), 1)), np.ones((len(min_volumes), 1)), np.zeros(1)
        )

    def _extend_block(self, chosen: IndexArray, sums: FloatArray, volumes: FloatArray, penalties: FloatArray) -> None:
        """Extend the partial candidates whose options are the columns of ``chosen`` by the next variable."""
        self._block_count += 1
        space, level = self._space, len(chosen)
        options = self._options[level]
        option_volumes, option_weights = space._volumes[:, options], self._binding_weights[:, options]
        new_penalties = penalties[:, None] + space._penalties[options]
        bounds = (volumes.T * self._remaining_volumes[:, level]) @ option_volumes
        bounds += new_penalties + self._remaining_penalties[level]
        deficits = self._level_thresholds[:, level, None] - sums
        is_feasible = (option_weights[:, None, :] >= deficits[:, :, None]).all(axis=0) & (bounds < self.max_cost)
        self._comparison_count += (is_feasible.size + 2000) * (len(deficits) + 10)
        parents, children = is_feasible.nonzero()
        order = bounds[parents, children].argsort(kind="stable")
        parents, children = parents[order], children[order]
        is_complete = level == len(self._options) - 1
        block_size = min(_MAX_BLOCK_SIZE, 1000 * self._block_count)  # Small blocks find a first solution sooner.
        step = 1 if is_complete else max(block_size // len(self._options[level + 1]), 1)
        for start in range(0, len(order), step):
            rows, columns = parents[start : start + step], children[start : start + step]
            if (bound := bounds.item(rows[0], columns[0])) >= self.max_cost:
                return
            extended = np.concatenate((chosen[:, rows], options[None, columns]))
            if is_complete:
                candidate = tuple((np.sort(extended[:, 0]) - space.offsets[:-1]).tolist())
                if candidate in self._excluded:
                    self._is_cheapest_excluded = True
                else:
                    self.best, self.max_cost = candidate, bound - _TOLERANCE
            elif start and self._comparison_count > self.max_comparison_count * (1 if self.best else 4):
                return
            else:
                self._extend_block(
                    extended,
                    sums[:, rows] + option_weights[:, columns],
                    volumes[:, rows] * option_volumes[:, columns],
                    new_penalties[rows, columns],
                )


def _accumulate_remainders(operation: np.ufunc, values: FloatArray) -> FloatArray:
    """Return, for each column of ``values``, the reduction by ``operation`` of the columns after it."""
    remainders = np.full(values.shape, float(operation.identity))
    remainders[:, :-1] = operation.accumulate(values[:, :0:-1], axis=1)[:, ::-1]
    return remainders
