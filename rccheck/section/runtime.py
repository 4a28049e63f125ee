"""Execution of the kernel: interpreted at first, and compiled by numba once the work repays loading it."""

from collections.abc import Callable, Sequence
from functools import cache
from math import inf, nan
from time import thread_time
from types import FunctionType
from typing import Any
lazy import hashlib
lazy import importlib
lazy from pathlib import Path

import numpy as np
lazy from numba import njit
lazy from numba.extending import register_jitable

from rccheck.section.arithmetic import Array, Indices, IntegerArray, Numbers
from rccheck.section.kernel import laws, rows
from rccheck.section.kernel.integration import prepare_section
from rccheck.section.kernel.records import NO_CONVERGENCE, SOLVED, Section, Workspace
from rccheck.section.packing import RECORD_TYPES, STRUCTS, PackableSection, PackedSection

# The CPU time that importing numba and loading a cached solver takes, and that compiling one takes.
LOAD_SECONDS, COMPILE_SECONDS = 0.5, 10.0
# A call's time is extrapolated once it has run this long, so that a large call switches at once.
_SAMPLE_SECONDS = 0.01
# A lower bound on the time to interpret one load.
_INTERPRETED_LOAD_SECONDS = 1e-4
# The kernel allocates nothing, so reference counting is turned off, which makes it faster to compile and to run.
_NUMBA_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_ARRAY_LENGTHS = {
    name: annotation.__metadata__[0]
    for name, annotation in Workspace.__annotations__.items()
    if annotation not in (int, float)
}


def _build_dtype(record_type: type) -> np.dtype[Any]:
    fields = record_type.__annotations__.items()
    return np.dtype(
        [(name, "i8" if kind is int else "f8", _ARRAY_LENGTHS.get(name, ())) for name, kind in fields], True
    )


_DTYPES, _WORKSPACE_DTYPE = [_build_dtype(record_type) for record_type in RECORD_TYPES], _build_dtype(Workspace)


@cache
def _register_kernel() -> str:
    """Make the kernel's functions callable from compiled code, and return a hash of their source files."""
    paths = sorted(Path(rows.__file__).parent.glob("[!_]*.py"))
    for module in (importlib.import_module(f"{rows.__package__}.{path.stem}") for path in paths):
        for function in vars(module).values():
            if isinstance(function, FunctionType) and function.__module__ == module.__name__:
                register_jitable(forceinline=module is laws, **_NUMBA_OPTIONS)(function)
    return hashlib.sha256(b"".join(path.read_bytes() for path in (Path(__file__), *paths))).hexdigest()[:16]


@cache
def _compile_row_loop(solve_row: rows.RowSolver, is_cached: bool) -> Callable[..., None]:
    """Return ``rows.solve_rows`` for ``solve_row``. Its first call compiles it, or loads it from the disk cache."""
    loop = FunctionType(rows.solve_rows.__code__, vars(rows) | {"solve_row": solve_row})
    # numba names the cache files after the function, and itself detects changes to only that function's module.
    loop.__qualname__ = f"{solve_row.__name__}_{_register_kernel()}"
    compiled: Callable[..., None] = njit(cache=is_cached, nogil=True, **_NUMBA_OPTIONS)(loop)
    return compiled


def _unpack_section(packed: PackedSection, workspace: Workspace) -> Section:
    (header,), materials, edges, bars = (
        list(map(record_type._make, struct.iter_unpack(data)))
        for record_type, struct, data in zip(RECORD_TYPES, STRUCTS, packed, strict=True)
    )
    return Section(header, materials, edges, bars, workspace)


class KernelRunner:
    """The choice between the interpreted and the compiled kernel, which give identical results.

    It interprets until the CPU time spent and foreseen exceeds ``switch_seconds``: 0 compiles from the first call, and
    inf never does.
    """

    def __init__(self, switch_seconds: float = LOAD_SECONDS) -> None:
        self.switch_seconds, self.interpreted_seconds = switch_seconds, 0.0
        self.is_compiled, self._is_cached = False, True

    def expect_loads(self, load_count: int) -> None:
        """Count the time to interpret ``load_count`` loads as spent, so that a large job compiles at once."""
        self.interpreted_seconds += load_count * _INTERPRETED_LOAD_SECONDS

    def _try_switch(self, solve_row: rows.RowSolver, foreseen_seconds: float) -> bool:
        """Switch to the compiled kernel if that is possible and saves time. Return whether it is in use."""
        if not self.is_compiled and self.interpreted_seconds + foreseen_seconds >= self.switch_seconds:
            try:
                _compile_row_loop(solve_row, self._is_cached)
                self.is_compiled = True
            except ImportError:
                self.switch_seconds = inf
            except RuntimeError:  # No cache directory is writable, so every process must compile.
                if not self._is_cached:
                    raise
                self._is_cached, self.switch_seconds = False, self.switch_seconds * COMPILE_SECONDS / LOAD_SECONDS
                return self._try_switch(solve_row, foreseen_seconds)
        return self.is_compiled

    def solve_rows(
        self,
        solve_row: rows.RowSolver,
        sections: Sequence[PackableSection],
        section_indices: Indices,
        columns: Sequence[Numbers | float],
        output_count: int,
    ) -> tuple[IntegerArray, Array]:
        """Call the kernel entry point ``solve_row`` for each row of ``columns``; a float is a constant column.

        Return each row's status, and its ``output_count`` values, which are NaN unless the status is SOLVED.
        """
        indices = np.array(section_indices, dtype=np.int64)
        count = len(indices)
        inputs, outputs = np.empty((count, len(columns))), np.empty((count, output_count))
        statuses = np.empty(count, dtype=np.int64)
        for index, column in enumerate(columns):
            if not isinstance(column, (float, int)) and np.ndim(column) and np.size(column) != count:
                raise ValueError(f"a column has {np.size(column)} values, but section_indices has {count}")
            inputs[:, index] = column
        if not count:
            return statuses, outputs
        # The compiled kernel checks no bounds. As unsigned integers, negative indices are too large.
        if (indices.view(np.uint64).max() if count > 1 else indices.item() % 2**64) >= len(sections):
            raise IndexError(f"section_indices must be from 0 to {len(sections) - 1}")
        packed, start = [section.packed for section in sections], 0
        if not self._try_switch(solve_row, 0.0):
            start = self._interpret_rows(solve_row, packed, indices, inputs, outputs, statuses)
        if start < count:
            records = map(np.frombuffer, map(b"".join, zip(*packed, strict=True)), _DTYPES, strict=True)
            scratch = np.empty(1, _WORKSPACE_DTYPE), np.empty(3 * len(packed), np.int64)
            row_arrays = indices, inputs, outputs, statuses
            arguments = *records, *scratch, *([array[start:] for array in row_arrays] if start else row_arrays)
            try:
                _compile_row_loop(solve_row, self._is_cached)(*arguments)
            except OSError:  # The cache cannot be read or written, as when the disk is full.
                self._is_cached = False
                _compile_row_loop(solve_row, False)(*arguments)
        return statuses, outputs

    def _interpret_rows(
        self,
        solve_row: rows.RowSolver,
        packed: list[PackedSection],
        indices: IntegerArray,
        inputs: Array,
        outputs: Array,
        statuses: IntegerArray,
    ) -> int:
        """Solve rows until all are done or the runner switches to the compiled kernel. Return their count."""
        start_time, elapsed, workspace = thread_time(), 0.0, Workspace()
        vars(workspace).update({name: [0.0] * length for name, length in _ARRAY_LENGTHS.items()})
        row, previous_index, previous_inputs, values = 0, -1, None, [nan] * outputs.shape[1]
        while row < len(indices):
            index, row_inputs = indices.item(row), inputs[row].tolist()
            if index != previous_index:
                prepare_section(section := _unpack_section(packed[index], workspace))
            if index != previous_index or row_inputs != previous_inputs:
                try:
                    status = solve_row(section, row_inputs, values)
                except ArithmeticError, ValueError:  # Python raises where compiled code continues with NaN.
                    status = NO_CONVERGENCE
            statuses[row], outputs[row] = status, (values if status == SOLVED else nan)
            row, previous_index, previous_inputs, elapsed = row + 1, index, row_inputs, thread_time() - start_time
            is_measurable = elapsed > _SAMPLE_SECONDS and row < len(indices)
            if is_measurable and self._try_switch(solve_row, elapsed * len(indices) / row):
                break
        self.interpreted_seconds += elapsed
        return row


RUNNER = KernelRunner()
"""The runner of this process."""
