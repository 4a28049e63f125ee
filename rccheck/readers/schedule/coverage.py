"""Detection of the forces of a table that are not read, or that the table leaves in doubt."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rccheck.core.diagnostics import Notice, UncheckedInput, format_row_numbers
from rccheck.core.messages import Message
from rccheck.core.normalization import is_dash
from rccheck.readers.keys import get_member_units
from rccheck.readers.raw_member import RawMember
from rccheck.readers.schedule.cells import is_unitless_force
from rccheck.readers.schedule.headers import Header
from rccheck.readers.schedule.titles import is_unit_of_system
from rccheck.readers.tabular.sheets import Row
lazy from rccheck.model.member import CoverageGap


class _TableRows(NamedTuple):
    """The rows that one table has for one member."""

    header: Header
    rows: list[Row]

    @property
    def name(self) -> str:
        file, sheet = self.header.origin.file, self.header.origin.sheet
        return Message("sheet '{sheet}' of {file}", sheet=sheet, file=file) if sheet else file

    def iter_nonzero_cells(self, index: int) -> Iterator[str]:
        cells = (row.cells[index] for row in self.rows if not _is_empty_cell(row, index))
        return (cell for cell in cells if cell.strip("0.,+-"))


def record_coverage_gaps(member: RawMember, rows: Sequence[tuple[Header, Row]]) -> None:
    """Add to ``member`` the gaps and the sign statements of the table ``rows`` that give its loads."""
    tables: dict[object, _TableRows] = {}
    previous_header = None
    for header, row in rows:
        if header is not previous_header:
            table = tables.setdefault((header.origin, header.row.number), _TableRows(header, []))
            previous_header = header
        table.rows.append(row)
    for table in tables.values():
        contradictions = (*_iter_blank_forces(table), *_iter_unit_conflicts(table, get_member_units(member) or "SI"))
        member.coverage_gaps += (
            *(CoverageGap("force", message) for message in _iter_unmapped_forces(table)),
            *(CoverageGap("input", message) for message in contradictions),
        )
        member.sign_statements += table.header.sign_statements


def extract_table_gaps(notices: list[Notice]) -> tuple[CoverageGap, ...]:
    """Remove from ``notices`` those that put a whole table in doubt, and return them as gaps for its members."""
    gaps = (CoverageGap(notice.cause, notice.text) for notice in notices if isinstance(notice, UncheckedInput))
    unique_gaps = tuple(dict.fromkeys(gaps))
    notices[:] = (notice for notice in notices if not isinstance(notice, UncheckedInput))
    return unique_gaps


def _iter_unmapped_forces(table: _TableRows) -> Iterator[Message]:
    for index in table.header.unmapped_forces:
        if any(table.iter_nonzero_cells(index)):
            yield Message(
                "the column '{header}' of {table} has a force that is not read: name it with --map KEY=HEADER (for "
                "N, with a minus before the header if tension is positive), or drop it with --ignore-column",
                header=table.header.row.cells[index].removeprefix("#"),
                table=table.name,
            )


def _iter_blank_forces(table: _TableRows) -> Iterator[Message]:
    """Yield a message for each force that is blank in some rows, where it may mean "as above", and not in others.

    A moment at the far end is exempt, since most stations have none.
    """
    for column in table.header.columns:
        if column.is_force and not column.key.endswith("_far"):
            numbers = [row.number for row in table.rows if _is_empty_cell(row, column.index)]
            if numbers and any(table.iter_nonzero_cells(column.index)):
                yield Message(
                    "{header} is blank in {rows} of {table}, although the member's other rows give it: write its "
                    "value, or 0",
                    header=table.header.row.cells[column.index],
                    rows=format_row_numbers(numbers),
                    table=table.name,
                )


def _iter_unit_conflicts(table: _TableRows, system: str) -> Iterator[Message]:
    """Yield a message if a force has no unit, and a title or another force suggests one that is not of ``system``."""
    forces = [column for column in table.header.columns if column.is_force]
    other = next((column for column in forces if column.unit and not is_unit_of_system(column.unit, system)), None)
    if not (other or table.header.ambiguous_titles):
        return
    unitless_columns = (
        column
        for column in forces
        if not column.unit and any(map(is_unitless_force, table.iter_nonzero_cells(column.index)))
    )
    if (unitless := next(unitless_columns, None)) is None:
        return
    if other:
        yield Message(
            "in {table}, {first} is in {unit}, but {second} has no unit: add a unit to every force header",
            table=table.name,
            first=other.field,
            unit=other.unit,
            second=unitless.field,
        )
    for title in table.header.ambiguous_titles:
        yield Message(
            "the title '{text}' of {table} names two unit systems: add a unit to every force header, as in 'V [tf]'",
            text=title,
            table=table.name,
        )


def _is_empty_cell(row: Row, index: int) -> bool:
    return index >= len(row.cells) or not row.cells[index] or is_dash(row.cells[index])
