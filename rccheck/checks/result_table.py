"""The results of a batch, stored by column. A ``Result`` is built only for a row that is shown."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, repeat
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rccheck.checks.definitions import CheckDefinition
from rccheck.checks.result import FAIL, STATUSES, Result
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.columns import Column, IndexArray, Rows, RowValues, get_array, group_rows, select_values
from rccheck.core.messages import Message
from rccheck.core.units import QuantityType
from rccheck.formulas.method import MethodBasis

NO_LOAD = -1
"""The load index of a result for a whole member."""


@dataclass(slots=True)
class Assessment:
    """A capacity compared with its demand, in result units, for one row or as columns for several."""

    definition: CheckDefinition
    method: str
    basis: MethodBasis
    demand: float | None
    capacity: float | None
    ratio: float | None
    status: int
    """The index in ``STATUSES``."""
    log: CalculationLog
    clause: str | None
    quantity_type: QuantityType
    is_comparison: bool
    is_bounded: bool = False
    """Whether it fails at the favourable bound of a missing fact, or is unchecked between the bounds."""

    @property
    def severity(self) -> tuple[int, float]:
        """See ``get_severity``."""
        return self.status, (math.inf if self.status == FAIL else 0.0) if self.ratio is None else self.ratio

    def build_result(self, source: ResultSource, load_case: str | None) -> Result:
        """Build the result of an assessment of one row."""
        numbers = self.demand, self.capacity, self.ratio
        values = {name: _replace_non_finite(value) for name, value in self.log.values.items()}
        return self._build_row(source, load_case, *numbers, self.status, self.log.in_range, self.log.warnings, values)

    def iter_results(
        self, indices: IndexArray, sources: Iterable[ResultSource], load_cases: Iterable[Any], statuses: Iterable[int]
    ) -> Iterator[Result]:
        """Yield the results of the rows at ``indices`` in the assessment's columns."""
        log, row_count = self.log, len(indices)
        numbers = (select_values(number, indices) for number in (self.demand, self.capacity, self.ratio))
        warnings: Iterable[Iterable[Any]] = repeat(log.warnings, row_count)
        if any(isinstance(warning, RowValues) for warning in log.warnings):
            columns = (select_values(warning, indices) for warning in log.warnings)
            warnings = (dict.fromkeys(filter(None, row)) for row in zip(*columns, strict=True))
        common_values = {
            name: None if isinstance(value, RowValues) else _replace_non_finite(value)
            for name, value in log.values.items()
        }
        values = [common_values.copy() for _ in range(row_count)]
        for name, column in log.values.items():
            if isinstance(column, RowValues):
                cells = column.select_values(indices)
                if type(column) is Column and column.array.dtype == float and not np.isfinite(column.array).all():
                    cells = map(_replace_non_finite, cells)
                for row_values, cell in zip(values, cells, strict=True):
                    row_values[name] = cell
        in_range = select_values(log.in_range, indices)
        return map(self._build_row, sources, load_cases, *numbers, statuses, in_range, warnings, values, strict=True)

    def _build_row(
        self,
        source: ResultSource,
        load_case: str | None,
        demand: float | None,
        capacity: float | None,
        ratio: float | None,
        status: int,
        in_range: bool,
        warnings: Iterable[str],
        values: dict[str, Any],
    ) -> Result:
        return Result(
            source.file,
            source.member,
            load_case,
            self.definition.id,
            self.method,
            self.basis,
            demand,
            capacity,
            self.quantity_type.get_unit() or "-",
            ratio,
            STATUSES[status],
            in_range,
            (*warnings, *source.assumptions),
            values,
            self.clause,
            self.definition.category,
            self.quantity_type,
            self.is_comparison,
            tuple(self.log.steps or ()),
        )


def _replace_non_finite(value: Any) -> Any:
    return None if isinstance(value, float) and not math.isfinite(value) else value


class ResultSource(NamedTuple):
    """What every result of a member repeats."""

    file: str
    member: str
    assumptions: tuple[str, ...]


class ResultBlock(NamedTuple):
    assessment: Assessment
    members: Rows
    loads: Rows
    """The load of each row, or ``NO_LOAD``."""
    check_index: int
    """The position of the check in the plan."""
    phase: int
    """The group in which the result is listed. Within a group, results are listed by load and then by check."""


class ResultTable:
    """The results of the members of a batch, in no particular order. Each array has an element per result."""

    def __init__(
        self, blocks: Iterable[ResultBlock], sources: Sequence[ResultSource], load_names: NDArray[Any]
    ) -> None:
        self._blocks = sorted(blocks, key=lambda block: not isinstance(block.members, int))
        self._single_count = sum(isinstance(block.members, int) for block in self._blocks)
        self._sources, self._load_names = sources, np.append(load_names, [None])
        sizes = [1] * self._single_count + [np.size(block.members) for block in self._blocks[self._single_count :]]
        self._block_indices = np.repeat(np.arange(len(sizes)), sizes)
        self._block_offsets = np.cumsum([0, *sizes])
        self.members = self._build_array(lambda block: block.members, np.intp)
        self.loads = self._build_array(lambda block: block.loads, np.intp)
        self.check_indices = self._build_array(lambda block: block.check_index, np.intp)
        self._phases = self._build_array(lambda block: block.phase, np.intp)
        self.statuses = self._build_array(lambda block: block.assessment.status, np.intp)
        self.in_range = self._build_array(lambda block: block.assessment.log.in_range, bool)
        self.is_comparison = self._build_array(lambda block: block.assessment.is_comparison, bool)
        self.is_bounded = self._build_array(lambda block: block.assessment.is_bounded, bool)
        self.subgroups = np.zeros(len(self.members), bool)
        """A flag that divides the results of a member and check into two groups, each with its governing result."""
        self.leading_warnings: dict[int, Message] = {}
        """A warning to list first, by result index."""

    def _build_array(self, get_field: Callable[[ResultBlock], Any], dtype: Any) -> NDArray[Any]:
        array, offsets, count = np.empty(len(self._block_indices), dtype), self._block_offsets, self._single_count
        array[:count] = list(map(get_field, self._blocks[:count]))
        for index, block in enumerate(self._blocks[count:], count):
            array[offsets[index] : offsets[index + 1]] = get_array(get_field(block))
        return array

    def count_by_member(self, mask: NDArray[np.bool_]) -> NDArray[np.intp]:
        return np.bincount(self.members[mask], minlength=len(self._sources))

    def find_governing_rows(self) -> NDArray[np.bool_]:
        """Return a mask of the first most severe result of each member and check, and of its comparison results."""
        ratios = self._build_array(lambda block: block.assessment.ratio, float)
        ratios = np.where(ratios == ratios, ratios, np.where(self.statuses == FAIL, np.inf, 0.0))
        groups = 2 * (self.members * (self.check_indices.max(initial=0) + 1) + self.check_indices) + self.subgroups
        rows = np.flatnonzero(~self.is_comparison)
        for key in (self.statuses, ratios, -self.loads):
            maxima, values = np.full(groups.max(initial=0) + 1, -np.inf), key[rows].astype(float)
            np.maximum.at(maxima, groups[rows], values)
            rows = rows[values == maxima[groups[rows]]]
        return -self.loads == maxima[groups]  # type: ignore[no-any-return]

    def build_results(self, mask: NDArray[np.bool_]) -> list[list[Result]]:
        """Return each member's results for which ``mask`` is true, in report order."""
        rows = np.flatnonzero(mask)
        sources = list(map(self._sources.__getitem__, self.members[rows].tolist()))
        load_cases, statuses = self._load_names[self.loads[rows]].tolist(), self.statuses[rows].tolist()
        results: list[Result] = []
        single_count = int(rows.searchsorted(self._single_count))
        for position, row in enumerate(rows[:single_count].tolist()):
            assessment = self._blocks[row].assessment
            assessment.status = statuses[position]
            results.append(assessment.build_result(sources[position], load_cases[position]))
        column_rows = rows[single_count:]
        for block_rows in group_rows(column_rows, self._block_indices[column_rows]) if column_rows.size else ():
            block_index, span = self._block_indices[block_rows[0]], slice(len(results), len(results) + len(block_rows))
            results += self._blocks[block_index].assessment.iter_results(
                block_rows - self._block_offsets[block_index], sources[span], load_cases[span], statuses[span]
            )
        for row, warning in self.leading_warnings.items():
            if mask[row]:
                position = int(rows.searchsorted(row))
                results[position] = replace(results[position], warnings=(warning, *results[position].warnings))
        keys = (self.check_indices, self.loads, self._phases, self.members)
        results = list(map(results.__getitem__, np.lexsort([key[rows] for key in keys]).tolist()))
        offsets = np.cumsum([0, *self.count_by_member(mask)]).tolist()
        return [results[start:end] for start, end in pairwise(offsets)]
