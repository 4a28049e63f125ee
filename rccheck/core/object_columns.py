"""Columns of objects, with which the rows of different members are evaluated together.

An ``ObjectColumn`` stands for one object per row, all of one class. Its attributes are those of the objects: a value
that they share, a ``Column`` of their numbers, or another ``ObjectColumn``. Any other difference, such as a text, a
flag, None or the length of a tuple, splits the rows. The objects must not change, because what is read from each is
cached. Two of them must not be compared with ``is``.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import partial
from operator import attrgetter, itemgetter, methodcaller
from types import FunctionType, MethodType, NoneType
from typing import Any, NamedTuple, NoReturn

import numpy as np

from rccheck.core.columns import Column, IndexArray, Rows, RowSplit, RowValues

_NUMBER_TYPES = frozenset((float, int, np.float64))
_CONSTANT_TYPES = frozenset((*_NUMBER_TYPES, bool, str, NoneType, type, FunctionType, MethodType, partial))
_NOT_EVALUATED = -1


class _Selection(NamedTuple):
    """The distinct objects that some rows refer to."""

    object_indices: IndexArray
    row_positions: IndexArray
    """The position in ``object_indices`` of each row's object."""


def _get_structure(value: Any) -> tuple[Any, Any]:
    """Return the kind of column that ``value`` can be part of, and what all values of that column must share."""
    value_type = type(value)
    if value_type in _NUMBER_TYPES:
        return Column, None
    if value_type is tuple or value_type is list:
        return value_type, len(value)
    if value_type is dict:
        return dict, tuple(value)
    if isinstance(value, Exception):
        return Exception, (value_type, str(value))
    if isinstance(value, str):
        return None, value
    if callable(value) or value_type.__module__ in ("builtins", "numpy"):
        return None, id(value)
    return ObjectColumn, value_type


class ObjectTable:
    """A value for each of some objects, which is evaluated when a row first needs it."""

    def __init__(self, size: int, evaluate_value: Callable[[int], Any]) -> None:
        self._evaluate_value = evaluate_value
        self.values: list[Any] = [None] * size
        self._structures: dict[tuple[Any, Hashable], int] = {}
        self._structure_indices = np.full(size, _NOT_EVALUATED)
        self.numbers = np.empty(size)
        """Each value if it is a number, and otherwise its identity."""
        self._derived_tables: dict[Hashable, ObjectTable] = {}

    @classmethod
    def from_objects(cls, objects: Sequence[Any]) -> ObjectTable:
        return cls(len(objects), objects.__getitem__)

    def select_objects(self, indices: Rows) -> Any:
        """Return the object at each of ``indices``: the object itself if there is only one, or else a column."""
        if isinstance(indices, int):
            return self._evaluate_value(indices)
        is_selected = np.zeros(len(self.values), bool)
        is_selected[indices] = True
        return self.gather_values(_Selection(is_selected.nonzero()[0], (is_selected.cumsum() - 1)[indices]))

    def derive_table(self, key: Hashable, function: Callable[[Any], Any]) -> ObjectTable:
        """Return the table of ``function`` of each value, which is cached under ``key``."""
        if key not in self._derived_tables:
            values = self.values
            self._derived_tables[key] = ObjectTable(len(values), lambda index: function(values[index]))
        return self._derived_tables[key]

    def _evaluate_values(self, indices: list[int]) -> None:
        structures, structure_indices, numbers = self._structures, [], []
        for index in indices:
            try:
                value = self._evaluate_value(index)
                if type(value) is not float and isinstance(value, Iterator):
                    value = list(value)
            except Exception as error:
                value = error
            self.values[index], structure = value, _get_structure(value)
            structure_indices.append(structures.setdefault(structure, len(structures)))
            numbers.append(value if structure[0] is Column else id(value))
        self._structure_indices[indices], self.numbers[indices] = structure_indices, numbers

    def gather_values(self, selection: _Selection) -> Any:
        """Return the values for ``selection`` as one value or column, or raise the exception that they raised."""
        indices = selection.object_indices
        structure_indices = self._structure_indices[indices]
        if (missing := indices[structure_indices == _NOT_EVALUATED]).size:
            self._evaluate_values(missing.tolist())
            structure_indices = self._structure_indices[indices]
        if len(self._structures) > 1 and np.count_nonzero(structure_indices != structure_indices[0]):
            raise RowSplit(structure_indices[selection.row_positions])
        first = self.values[indices[0]]
        kind = _get_structure(first)[0]
        if kind is None:
            return first
        if kind is Exception:
            raise first
        if kind is dict:
            return {key: self._gather_item(key, selection) for key in first}
        if kind is tuple or kind is list:
            return kind([self._gather_item(index, selection) for index in range(len(first))])
        if copy_mutable := getattr(type(first), "copy_from_column", None):
            return copy_mutable(ObjectColumn(self, selection))
        numbers = self.numbers[indices]
        if not np.count_nonzero(numbers != numbers[0]):
            return first
        return Column(numbers[selection.row_positions]) if kind is Column else ObjectColumn(self, selection)

    def _gather_item(self, key: Hashable, selection: _Selection) -> Any:
        return self.derive_table((itemgetter, key), itemgetter(key)).gather_values(selection)


class ObjectColumn(RowValues):
    """An object for each row. A mutable class avoids being one by defining ``copy_from_column``."""

    _table: ObjectTable
    _selection: _Selection

    def __init__(self, table: ObjectTable, selection: _Selection) -> None:
        vars(self).update(_table=table, _selection=selection)

    def select_values(self, indices: IndexArray) -> Iterable[Any]:
        objects, positions = self.get_distinct_objects()
        return map(objects.__getitem__, positions[indices].tolist())

    def get_distinct_objects(self) -> tuple[list[Any], IndexArray]:
        """Return the objects, and the position among them of each row's object."""
        indices, positions = self._selection
        return list(map(self._table.values.__getitem__, indices.tolist())), positions

    def _split_by_value(self, *arguments: object) -> NoReturn:
        indices, positions = self._selection
        raise RowSplit(self._table.numbers[indices][positions])

    __eq__ = __setattr__ = __copy__ = _split_by_value

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """The class of the objects, for ``isinstance`` and ``super``."""
        return type(self._table.values[self._selection.object_indices[0]])

    def _gather_derived(self, key: Hashable, function: Callable[[Any], Any]) -> Any:
        return self._table.derive_table(key, function).gather_values(self._selection)

    def __getattr__(self, name: str) -> Any:
        method = next((vars(cls)[name] for cls in self.__class__.__mro__ if name in vars(cls)), None)
        if type(method) is FunctionType:
            value = partial(self._call_method, name, method)
        else:
            value = self._gather_derived(name, attrgetter(name))
        vars(self)[name] = value
        return value

    def _call_method(self, name: str, method: FunctionType, /, *arguments: Any, **keywords: Any) -> Any:
        """Call the method of each object if the arguments are constants, and otherwise run it once on this column."""
        if _CONSTANT_TYPES.issuperset(map(type, (*arguments, *keywords.values()))):
            key = (name, arguments, *keywords.items())
            return self._gather_derived(key, methodcaller(name, *arguments, **keywords))
        return method(self, *arguments, **keywords)

    def __bool__(self) -> bool:
        return bool(self._gather_derived(bool, bool))

    def __iter__(self) -> Iterator[Any]:
        return iter(tuple(self._gather_derived(tuple, tuple)))

    def __getitem__(self, key: Any) -> Any:
        return self._gather_derived((itemgetter, key), itemgetter(key))
