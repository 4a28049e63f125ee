"""The loads of many members, on which a function of one member and one load is evaluated by columns."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from rccheck.core.columns import (
    Column,
    FloatArray,
    IndexArray,
    Rows,
    RowSplit,
    evaluate_rows,
    get_array,
    group_rows,
    make_column,
    take_rows,
)
from rccheck.core.object_columns import ObjectTable
from rccheck.model.force_table import ForceTable
from rccheck.model.linked_values import LinkedValue
from rccheck.model.loads import DEMAND_KEYS, ActionContributions, Load


class _Maxima(NamedTuple):
    """The answer to a query of ``MemberLoads``."""

    by_row: FloatArray
    """The elements that the function returned, by element and row. They are NaN where it returned None."""
    by_member: FloatArray
    errors: dict[int, Exception]
    """The error that the function raised, by member index."""


class LoadBatch:
    """The loads of several members, each with the context in which it is checked. Members may share a context."""

    def __init__(self, tables: Sequence[ForceTable], contexts: Sequence[object], *, use_columns: bool = True) -> None:
        self._evaluate_rows = partial(evaluate_rows, use_columns=use_columns)
        self.table = ForceTable.concatenate(tables)
        self.load_counts = np.array([len(table) for table in tables])
        self.offsets = np.concatenate(([0], self.load_counts.cumsum()))
        self.member_indices = np.repeat(np.arange(len(tables)), self.load_counts)
        """The member of each row."""
        positions = {context: position for position, context in enumerate(dict.fromkeys(contexts))}
        self._contexts = ObjectTable.from_objects(list(positions))
        self._context_indices = np.array([positions[context] for context in contexts])
        self.linked_values: dict[LinkedValue, FloatArray] = {}
        for index, table in enumerate(tables):
            for key, value in table.linked_values.items() if table.linked_values else ():
                if key not in self.linked_values:
                    self.linked_values[key] = np.full(len(tables), np.nan)
                self.linked_values[key][index] = value
        self._loads: dict[int, Load] = {}
        self._maxima: dict[Hashable, _Maxima] = {}

    @cached_property
    def _shapes(self) -> IndexArray:
        """A key for each row that is equal where the same fields are absent, and the flags are equal."""
        table, durations = self.table, self.table.get_labels("duration")
        flags = (
            table.is_combination,
            table.get_labels("service").astype(bool),
            durations == "long",
            durations == "short",
        )
        bits = np.vstack((*flags, *(table.is_given(key) for key in DEMAND_KEYS if key != "N")))
        return (1 << np.arange(len(bits))) @ bits  # type: ignore[no-any-return]

    @cached_property
    def _row_groups(self) -> list[IndexArray]:
        return group_rows(np.arange(len(self.table)), self._shapes)

    @cached_property
    def _demands(self) -> dict[str, FloatArray]:
        return {key: self.table.get_demands(key) for key in DEMAND_KEYS} | {"N": self.table.get_forces("N")}

    def get_context(self, members: Rows) -> Any:
        indices = self._context_indices[members]
        return self._contexts.select_objects(int(indices) if isinstance(members, int) else indices)

    def get_members(self, rows: Rows) -> Rows:
        return self.member_indices.item(rows) if isinstance(rows, int) else self.member_indices[rows]

    def get_load(self, rows: Rows) -> Load:
        """Return the load of one row, or a load of columns for several rows of one shape."""
        if isinstance(rows, int):
            if rows not in self._loads:
                self._loads[rows] = self.table[rows]
                self._loads[rows].member_loads = BatchMemberLoads(self, self.get_members(rows))
            return self._loads[rows]
        load = self.table[rows.item(0)]
        for key, demands in self._demands.items():
            if getattr(load, key) is not None:
                setattr(load, key, make_column(demands[rows]))
        load.name, load.at = (_LabelColumn(self.table.get_labels(key), rows) for key in ("name", "at"))  # type: ignore[assignment]
        load.contributions = load.contributions and ActionContributions(load.contributions.array, rows)
        load.member_loads = BatchMemberLoads(self, self.get_members(rows))
        return load

    def evaluate_loads[Output](self, function: Callable[[Any, Load], Output]) -> Iterator[tuple[Rows, Output]]:
        """Yield ``(rows, function(context, load))`` for a partition of the rows."""
        return self._evaluate_rows(
            lambda rows: function(self.get_context(self.get_members(rows)), self.get_load(rows)), self._row_groups
        )

    def evaluate_members[Output](
        self, function: Callable[[Any, Load], Output], members: IndexArray
    ) -> Iterator[tuple[Rows, Output]]:
        """Yield ``(members, function(context, empty_load))`` for a partition of ``members``."""
        return self._evaluate_rows(
            lambda rows: function(self.get_context(rows), BatchMemberLoads(self, rows).make_empty_load()), [members]
        )

    def get_maxima(self, function: Callable[..., Any], arguments: tuple[object, ...]) -> _Maxima:
        key = function.__code__, *arguments
        if key not in self._maxima:
            assert function.__closure__ is None, f"{function} is cached by its code, so it must not be a closure"
            self._maxima[key] = self._calculate_maxima(function, arguments)
        return self._maxima[key]

    def _calculate_maxima(self, function: Callable[..., Any], arguments: tuple[object, ...]) -> _Maxima:
        def calculate_elements(context: object, load: Load) -> Sequence[Any] | Exception:
            try:
                output = function(context, load, *arguments)
            except Exception as error:
                if type(load.name) is _LabelColumn:  # type: ignore[comparison-overlap]
                    raise
                return error
            elements = () if output is None else output if isinstance(output, tuple) else (output,)
            return [element.array if type(element) is Column else float(element) for element in elements]

        outputs, errors = [], dict[int, Exception]()
        for rows, output in self.evaluate_loads(calculate_elements):
            if isinstance(output, Exception):
                errors.setdefault(self.member_indices.item(rows), output)
            elif output:
                outputs.append((rows, output))
        by_row = np.full((len(outputs[0][1]) if outputs else 1, len(self.table)), np.nan)
        for rows, elements in outputs:
            for index, element in enumerate(elements):
                by_row[index, rows] = element
        by_member, is_loaded = np.full((len(by_row), len(self.load_counts)), np.nan), self.load_counts > 0
        by_member[:, is_loaded] = np.fmax.reduceat(by_row, self.offsets[:-1][is_loaded], axis=1)
        return _Maxima(by_row, by_member, errors)

    def select_load(self, rows: Rows) -> Load:
        """Return ``get_load`` of rows whose shapes may differ."""
        if not isinstance(rows, int) and type(shapes := make_column(self._shapes[rows])) is Column:
            raise RowSplit(get_array(shapes))
        return self.get_load(rows)


class _LabelColumn(Column):
    """A label of several rows, which is rarely read."""

    __slots__ = ("_labels", "_rows")

    def __init__(self, labels: Any, rows: IndexArray) -> None:
        self._labels, self._rows = labels, rows

    @property
    def array(self) -> Any:  # type: ignore[override]
        return self._labels[self._rows]


@dataclass(frozen=True, slots=True)
class BatchMemberLoads:
    """The ``MemberLoads`` of the members at ``members`` in ``batch``."""

    batch: LoadBatch
    members: Rows
    has_max_shear: bool = False

    def _get_maxima(self, function: Callable[..., Any], arguments: tuple[object, ...]) -> _Maxima:
        maxima = self.batch.get_maxima(function, arguments)
        if maxima.errors and (has_error := np.isin(self.members, list(maxima.errors))).any():
            raise maxima.errors[self.members] if isinstance(self.members, int) else RowSplit(has_error)
        return maxima

    def find_maxima(self, function: Callable[..., Any], *arguments: object) -> tuple[float, ...] | None:
        by_member = self._get_maxima(function, arguments).by_member
        if (first := take_rows(by_member[0], self.members)) != first:  # NaN
            return None
        return first, *(take_rows(elements, self.members) for elements in by_member[1:])

    def find_maximum(self, function: Callable[..., Any], *arguments: object) -> float | None:
        maxima = self.find_maxima(function, *arguments)
        return maxima and maxima[0]  # type: ignore[return-value]

    def has_any(self, predicate: Callable[..., object], *arguments: object) -> bool:
        return bool((maximum := self.find_maximum(predicate, *arguments)) is not None and maximum != 0)

    def select_maximum(self, function: Callable[..., Any], *arguments: object) -> Load | None:
        if self.find_maximum(function, *arguments) is None:
            return None
        batch, (by_row, by_member, _) = self.batch, self._get_maxima(function, arguments)
        if isinstance(self.members, int):
            start, end = batch.offsets[self.members : self.members + 2]
            return batch.get_load(int(start + np.nanargmax(by_row[0, start:end])))
        maximum_rows = np.flatnonzero(by_row[0] == by_member[0, batch.member_indices])
        return batch.select_load(maximum_rows[maximum_rows.searchsorted(batch.offsets[self.members])])

    def get_linked_value(self, key: LinkedValue) -> float | None:
        if key not in self.batch.linked_values:
            return None
        value: float = take_rows(self.batch.linked_values[key], self.members)
        return value if value == value else None

    def make_empty_load(self) -> Load:
        return Load(member_loads=self)

    def __bool__(self) -> bool:
        return bool(take_rows(self.batch.load_counts, self.members) > 0)

    def _get_row_range(self) -> range:
        member = self.members if isinstance(self.members, int) else int(make_column(self.members))
        return range(*self.batch.offsets[member : member + 2])

    def __iter__(self) -> Iterator[Load]:
        return map(self.batch.get_load, self._get_row_range())

    def copy_with_context(self, context: object) -> BatchMemberLoads:
        rows = self._get_row_range()
        return BatchMemberLoads(LoadBatch([self.batch.table.select_rows(slice(rows.start, rows.stop))], [context]), 0)
