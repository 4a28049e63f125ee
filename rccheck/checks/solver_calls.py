"""Calls of the section solvers for one row or for columns, with a cache of their solutions.

Several checks need the same solution, and a check runs again whenever its rows split.
"""

from collections.abc import Callable, Hashable, Sequence
from functools import cache
from typing import Any

import numpy as np

from rccheck.core.columns import Column, FloatArray, IndexArray, get_array, make_column
from rccheck.core.object_columns import ObjectColumn
from rccheck.section import has_solution

type ArraySolver = Callable[..., Sequence[Any]]
"""A function of sections, their indices by row and a column per argument. It returns a status array, then results."""

_MAX_ROW_SOLUTIONS = 10_000
_SLOT_BITS = 18
_HASH_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)  # 2⁶⁴ divided by the golden ratio
_row_solutions: dict[Hashable, list[float]] = {}


class _ColumnCache:
    """A direct-mapped cache of one solver's solutions. A collision only causes a row to be solved again."""

    def __init__(self, solver: ArraySolver, argument_count: int) -> None:
        self._solver = solver
        self._keys = np.zeros((1 << _SLOT_BITS, 1 + argument_count), np.uint64)
        self._solutions: FloatArray | None = None

    def solve_rows(self, sections: Sequence[Any], indices: IndexArray, arguments: Sequence[Any]) -> FloatArray:
        """Return the status and the results of each row."""
        keys = np.empty((len(indices), self._keys.shape[1]), np.uint64)
        keys[:, 0] = np.array([hash(section.packed) for section in sections])[indices]
        hashes = keys[:, 0] * _HASH_MULTIPLIER
        for position, argument in enumerate(arguments, 1):
            keys.view(float)[:, position] = argument
            hashes = (hashes ^ (hashes >> 29) ^ keys[:, position]) * _HASH_MULTIPLIER
        slots: IndexArray = (hashes >> (64 - _SLOT_BITS)).astype(np.intp)
        missing = np.flatnonzero((self._keys.take(slots, axis=0) != keys).any(axis=1))
        if not missing.size and self._solutions is not None:
            return self._solutions.take(slots, axis=0)
        # The solver repeats the previous row's solution if its section and arguments are the same.
        missing = missing[np.lexsort((hashes[missing], indices[missing]))]
        used, positions = np.unique(indices[missing], return_inverse=True)
        sections = list(map(sections.__getitem__, used.tolist()))
        solved = np.array(self._solver(sections, positions, *keys[missing].view(float).T[1:]), float).T
        if self._solutions is None:
            self._solutions = np.zeros((len(self._keys), solved.shape[1]))
        solutions = self._solutions.take(slots, axis=0)
        solutions[missing] = solved
        stored = missing[np.unique(slots[missing], return_index=True)[1]]
        self._keys[slots[stored]], self._solutions[slots[stored]] = keys[stored], solutions[stored]
        return solutions


_get_column_cache = cache(_ColumnCache)


def call_solver(solver: ArraySolver, section: Any, *arguments: float) -> list[float] | None:
    """Return the results of ``solver``, or None beyond the axial capacity. Raise ``SolverError`` if it fails.

    ``section`` and ``arguments`` may be columns, and then so may the results.
    """
    if type(section) is ObjectColumn:
        sections, indices = section.get_distinct_objects()
    elif column := [argument for argument in arguments if type(argument) is Column]:  # type: ignore[comparison-overlap]
        sections, indices = [section], np.zeros(len(get_array(column[0])), np.intp)
    else:
        if (key := (solver, section.packed, *arguments)) not in _row_solutions:
            if len(_row_solutions) >= _MAX_ROW_SOLUTIONS:
                _row_solutions.clear()
            _row_solutions[key] = [array.item() for array in solver([section], [0], *map(float, arguments))]
        status, *results = _row_solutions[key]
        return results if has_solution(status) else None
    with np.errstate(all="ignore"):
        solutions = _get_column_cache(solver, len(arguments)).solve_rows(
            sections, indices, [*map(get_array, arguments)]
        )
    statuses, *columns = np.ascontiguousarray(solutions.T)
    return list(map(make_column, columns)) if has_solution(make_column(statuses)) else None
