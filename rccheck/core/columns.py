"""Evaluation of code that is written for one row, with its ``if`` statements, on many rows at once.

The code receives a ``Column`` in place of each float that differs between rows. An operation that needs one answer for
all rows, such as a condition that is true for only some, raises ``RowSplit``. ``evaluate_rows`` then runs the code
again on each part, and on floats once a part is small. The code must therefore have no side effect but caching.

Any code gives correct results this way. To be fast, it should use ``rccheck.core.arithmetic`` instead of ``math``,
``float``, ``min`` and ``max``, and ``where``, ``&`` and ``|`` instead of a branch that only selects a value.
"""

import operator
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import repeat
from typing import Any, NoReturn, cast

import numpy as np
from numpy.typing import NDArray

type FloatArray = NDArray[np.float64]
type IndexArray = NDArray[np.intp]
type Rows = int | IndexArray
"""The index of one row, which is evaluated on floats, or the indices of several, which are evaluated as columns."""

MIN_COLUMN_LENGTH = 8
"""The number of rows below which floats are faster than columns."""


class RowSplit(BaseException):
    """Raised if the rows cannot continue together. Rows with equal ``keys`` can; without keys, none can.

    It is not an ``Exception``, so that no handler in the evaluated code catches it.
    """

    def __init__(self, keys: NDArray[Any] | None = None) -> None:
        self.keys = keys

    def partition_rows(self, rows: IndexArray) -> list[IndexArray]:
        parts = [] if self.keys is None else group_rows(rows, self.keys)
        return parts if len(parts) > 1 else list(rows[:, None])


class _FloatingPointSplit(RowSplit):
    """Raised if an unknown row divides by zero or overflows. Bisection isolates it, and floats then handle it."""

    def partition_rows(self, rows: IndexArray) -> list[IndexArray]:
        return np.array_split(rows, 2)


def _raise_floating_point_split(error: str, flag: int) -> NoReturn:
    raise _FloatingPointSplit


def group_rows(rows: IndexArray, keys: NDArray[Any]) -> list[IndexArray]:
    """Partition ``rows`` by their ``keys``, keeping the order within each part."""
    if keys.dtype == bool:
        return [part for part in (rows[keys], rows[~keys]) if part.size]
    keys = keys.astype(str) if keys.dtype == object else keys
    order = keys.argsort(kind="stable")
    sorted_keys = keys[order]
    return np.split(rows[order], np.flatnonzero(sorted_keys[1:] != sorted_keys[:-1]) + 1)


class RowValues:
    """Base class of the values that differ between rows."""

    __slots__ = ()
    __array_ufunc__ = None

    def select_values(self, indices: IndexArray) -> Iterable[Any]:
        """Return the values of the rows at ``indices``."""
        raise NotImplementedError

    def _split_by_value(self, *arguments: object) -> NoReturn:
        raise RowSplit

    def __init_subclass__(cls) -> None:
        for name in ("__hash__", "__str__", "__repr__", "__format__", "__float__", "__index__", "__round__"):
            if vars(cls).get(name) is None:
                setattr(cls, name, cls._split_by_value)


def _make_operator(operation: Callable[[Any, Any], Any], *, reflected: bool = False) -> Any:
    if reflected:
        return lambda self, other: Column(operation(other, self.array))
    return lambda self, other: Column(operation(self.array, other.array if type(other) is Column else other))


def _make_predicate(operation: Callable[[Any, Any], Any]) -> Any:
    def apply_predicate(self: Column, other: Any) -> Any:
        mask = operation(self.array, other.array if type(other) is Column else other)
        true_count = np.count_nonzero(mask)
        return Column(mask) if 0 < true_count < mask.size else bool(true_count)

    return apply_predicate


_add_numbers = partial(np.add, dtype=float)  # Without the type, the sum of two conditions would be their union.


class Column(RowValues):
    """A number, condition or label for each row. A comparison on which all rows agree returns a ``bool``."""

    __slots__ = ("array",)

    def __init__(self, array: NDArray[Any]) -> None:
        self.array = array

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """The class of the elements, for ``isinstance``."""
        return type(self.array.item(0))

    def select_values(self, indices: IndexArray) -> Iterable[Any]:
        return cast(list[Any], self.array[indices].tolist())

    def _split_by_value(self, *arguments: object) -> NoReturn:
        raise RowSplit(self.array)

    def __bool__(self) -> bool:
        true_count = np.count_nonzero(self.array)
        if 0 < true_count < self.array.size:
            raise RowSplit(self.array.astype(bool))
        return bool(true_count)

    def __float__(self) -> float:
        if type(value := make_column(self.array)) is Column:
            self._split_by_value()
        return float(value)

    def __index__(self) -> int:
        return int(float(self))

    def __neg__(self) -> Column:
        return Column(-self.array)

    def __abs__(self) -> Column:
        return Column(abs(self.array))

    __add__ = __radd__ = _make_operator(_add_numbers)
    __mul__ = __rmul__ = _make_operator(operator.mul)
    __sub__, __rsub__ = _make_operator(operator.sub), _make_operator(operator.sub, reflected=True)
    __truediv__, __rtruediv__ = _make_operator(operator.truediv), _make_operator(operator.truediv, reflected=True)
    __pow__, __rpow__ = _make_operator(operator.pow), _make_operator(operator.pow, reflected=True)
    __lt__, __le__ = _make_predicate(operator.lt), _make_predicate(operator.le)
    __gt__, __ge__ = _make_predicate(operator.gt), _make_predicate(operator.ge)
    __eq__, __ne__ = _make_predicate(operator.eq), _make_predicate(operator.ne)
    __and__ = __rand__ = _make_predicate(np.logical_and)
    __or__ = __ror__ = _make_predicate(np.logical_or)


class DeferredColumn(RowValues):
    """The result of a function, usually a text, that is called only for the rows that are shown."""

    __slots__ = ("_arguments", "_function")

    def __init__(self, function: Callable[..., Any], *arguments: Any) -> None:
        self._function, self._arguments = function, arguments

    def select_values(self, indices: IndexArray) -> Iterable[Any]:
        return map(self._function, *(select_values(argument, indices) for argument in self._arguments), strict=True)

    # Code that inspects the value needs the value itself.
    __eq__ = __getattr__ = RowValues._split_by_value
    __class__ = property(RowValues._split_by_value)


class OptionalColumn(DeferredColumn):
    """A value that is None, and is not evaluated, in the rows where a condition is false."""

    __slots__ = ("_mask", "_value")

    def __init__(self, condition: Column, value: Any) -> None:
        self._mask, self._value = condition.array, value

    def select_values(self, indices: IndexArray) -> Iterable[Any]:
        mask = self._mask[indices]
        values = iter(select_values(self._value, indices[mask]))
        return [next(values) if is_present else None for is_present in mask.tolist()]

    def __bool__(self) -> bool:
        raise RowSplit(self._mask)


def select_values(value: Any, indices: IndexArray) -> Iterable[Any]:
    """Return the values of the rows at ``indices``, where ``value`` may also be common to all rows."""
    return value.select_values(indices) if isinstance(value, RowValues) else repeat(value, len(indices))


def defer_call[Value](function: Callable[..., Value], *arguments: Any) -> Value:
    """Return ``function(*arguments)``, as a ``DeferredColumn`` if an argument differs between rows."""
    for argument in arguments:
        if isinstance(argument, RowValues):
            return cast(Value, DeferredColumn(function, *arguments))
    return function(*arguments)


def get_array(value: Any) -> Any:
    """Return the array of a column, or ``value`` itself."""
    return value.array if type(value) is Column else value


def make_column(array: NDArray[Any]) -> Any:
    """Return ``array`` as a column, or its first element if all elements are equal."""
    return Column(array) if np.count_nonzero(array != array[0]) else array.item(0)


def take_rows(array: NDArray[Any], rows: Rows) -> Any:
    """Return the elements of ``array`` at ``rows``, as a single value or a column."""
    return array.item(rows) if isinstance(rows, int) else make_column(array[rows])


def where[Value](condition: Any, if_true: Value, if_false: Value) -> Value:
    """Return ``if_true if condition else if_false`` without splitting the rows. The values are numbers or texts."""
    if type(condition) is not Column:
        return if_true if condition else if_false
    choices = (
        np.array(value, object) if isinstance(value, str) else value for value in map(get_array, (if_true, if_false))
    )
    return cast(Value, Column(np.where(condition.array, *choices)))


def evaluate_rows[Output](
    function: Callable[[Rows], Output], groups: Iterable[IndexArray], *, use_columns: bool = True
) -> Iterator[tuple[Rows, Output]]:
    """Yield ``(rows, function(rows))`` for a partition of each of ``groups``, in no particular order."""
    pending = list(groups)
    while pending:
        rows = pending.pop()
        if len(rows) < MIN_COLUMN_LENGTH or not use_columns:
            for row in rows.tolist():
                yield row, function(row)
            continue
        try:
            with np.errstate(all="call", under="ignore", call=_raise_floating_point_split):
                output = function(rows)
        except RowSplit as split:
            pending += split.partition_rows(rows)
        except Exception:
            # The code uses an operation that columns lack. A real error is raised again on floats.
            pending += RowSplit().partition_rows(rows)
        else:
            yield rows, output
