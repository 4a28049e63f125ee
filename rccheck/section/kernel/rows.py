"""The compiled loop over the rows of a call."""

from collections.abc import Callable, MutableSequence, Sequence
from math import nan

from rccheck.section.kernel.integration import prepare_section
from rccheck.section.kernel.records import (
    SOLVED,
    Bar,
    Edge,
    Floats,
    Header,
    Material,
    MutableFloats,
    Section,
    Workspace,
)

type RowSolver = Callable[[Section, Floats, MutableFloats], int]

# The runtime compiles `solve_rows` once per entry point and binds this name, because numba cannot cache a function that
# takes another as an argument.
solve_row: RowSolver


def solve_rows(
    headers: Sequence[Header],
    materials: Sequence[Material],
    edges: Sequence[Edge],
    bars: Sequence[Bar],
    workspaces: Sequence[Workspace],
    offsets: MutableSequence[int],
    section_indices: Sequence[int],
    inputs: Sequence[Floats],
    outputs: Sequence[MutableFloats],
    statuses: MutableSequence[int],
) -> None:
    """Fill `outputs` and `statuses`. The records of all sections are concatenated; `offsets` is scratch space."""
    material = edge = bar = 0
    for index in range(len(headers)):
        offsets[3 * index], offsets[3 * index + 1], offsets[3 * index + 2] = material, edge, bar
        header = headers[index]
        material, edge, bar = material + header.material_count, edge + header.edge_count, bar + header.bar_count
    for row in range(len(section_indices)):
        index, row_inputs, row_outputs = section_indices[row], inputs[row], outputs[row]
        header, material, edge, bar = headers[index], offsets[3 * index], offsets[3 * index + 1], offsets[3 * index + 2]
        section = Section(
            header,
            materials[material : material + header.material_count],
            edges[edge : edge + header.edge_count],
            bars[bar : bar + header.bar_count],
            workspaces[0],
        )
        is_repeated = row > 0 and index == section_indices[row - 1]
        if not is_repeated:
            prepare_section(section)
        for column in range(len(row_inputs)):
            is_repeated = is_repeated and row_inputs[column] == inputs[row - 1][column]
        statuses[row] = statuses[row - 1] if is_repeated else solve_row(section, row_inputs, row_outputs)  # noqa: F821
        if is_repeated or statuses[row] != SOLVED:
            for column in range(len(row_outputs)):
                row_outputs[column] = outputs[row - 1][column] if is_repeated else nan
