"""Member schedules: one row per member and load case."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from rccheck.core.diagnostics import InputDiagnostic, KeyPath, Notice, SourceLocation
from rccheck.core.normalization import normalize_key, normalize_name, suggest_name
from rccheck.readers.keys import BAR_KEYS, FORCES, find_key, get_member_units, normalize_member_name
from rccheck.readers.raw_member import RawMember
from rccheck.readers.schedule.cells import ABSENT, is_unitless_force
from rccheck.readers.schedule.coverage import extract_table_gaps, record_coverage_gaps
from rccheck.readers.schedule.envelopes import LoadRow, expand_envelopes, has_bounds, split_uncombined_loads
from rccheck.readers.schedule.headers import Column, Header, Table
from rccheck.readers.schedule.records import (
    ColumnValues,
    RowRecord,
    ShapeError,
    get_load_index,
    iter_records,
    locate_cell,
    nest_values,
)
from rccheck.readers.schedule.titles import UnitsTitle, build_header, find_unit_titles
from rccheck.readers.source import FileContents
from rccheck.readers.tabular.sheets import Row


@dataclass(frozen=True, slots=True)
class ScheduleLocator:
    header: Header
    rows: list[Row]
    load_rows: list[Row]

    def __call__(self, path: KeyPath, *, key: bool = False) -> SourceLocation:
        origin = self.header.origin
        if not path:
            return origin.get_location(self.rows[0])
        if self.load_rows and normalize_key(str(path[0])) == "loads":
            row = self.load_rows[min(get_load_index(path) or 0, len(self.load_rows) - 1)]
            return locate_cell(self.header, [row], ("load", *path[2:]), key=key and len(path) > 2)
        if path == ("type",) and not self.header.find_column("name") and self.header.find_column("type"):
            # May be a later row of a member whose name did not match.
            return origin.get_location(self.rows[0])
        if len(path) == 1 and not self.header.find_column("type") and suggest_name("type", [str(path[0])]):
            # There is no type column, so the error is located in the header.
            typo_column = self.header.find_column(normalize_key(str(path[0])))
            return origin.get_location(self.header.row, typo_column.index if typo_column else None)
        return locate_cell(self.header, self.rows, path, key=key)


@dataclass(slots=True)
class _ScheduleMemberBuilder:
    """Accumulator for the rows of one member."""

    header: Header
    rows: list[Row] = field(default_factory=list)
    values: dict[int, tuple[Column, str, Row]] = field(default_factory=dict)
    loads: list[dict[str, object]] = field(default_factory=list)
    load_rows: list[Row] = field(default_factory=list)
    errors: list[InputDiagnostic] = field(default_factory=list)
    bar_rows: dict[frozenset[int], Row] = field(default_factory=dict)
    """The first row that fills each distinct set of bar columns."""
    last_values: ColumnValues = field(default_factory=list)
    """Member (non-load) values of the previous row, which most rows repeat."""

    def add_record(self, record: RowRecord, roles: _ColumnRoles) -> None:
        self.rows.append(record.row)
        self.errors += record.errors
        member_values: ColumnValues = []
        load_values: ColumnValues = []
        load_columns = roles.loads
        for entry in record.values:
            (load_values if entry[0].index in load_columns else member_values).append(entry)
        if member_values != self.last_values:
            self._merge_member_values(member_values, record, roles)
            self.last_values = member_values
        if load_values and (data := self._nest_values(load_values, record.row, skip=1)):
            self.loads.append(data)
            self.load_rows.append(record.row)

    def _merge_member_values(self, member_values: ColumnValues, record: RowRecord, roles: _ColumnRoles) -> None:
        is_type_dashed = any(value == ABSENT and column.normalized_path == ("type",) for column, value in member_values)
        if self.values and is_type_dashed:
            # The dashes are only padding.
            member_values = [entry for entry in member_values if entry[1] != ABSENT]
        # An unreadable cell does not count as empty.
        bar_indices = frozenset() if record.errors else roles.find_filled_bar_columns(member_values)
        if self.values and (conflict := self.find_conflict(member_values, bar_indices, record.row)):
            self.errors.append(conflict)
        for column, value in member_values:
            if column.index not in self.values:
                self.values[column.index] = column, value, record.row
        if bar_indices:
            self.bar_rows.setdefault(bar_indices, record.row)

    def find_conflict(
        self, member_values: ColumnValues, bar_indices: frozenset[int], row: Row
    ) -> InputDiagnostic | None:
        """Return the first conflict between ``row`` and the member's earlier rows, or None.

        Only one is reported, since all conflicting cells have the same cause.
        """
        for column, value in member_values:
            earlier = self.values.get(column.index)
            if earlier and earlier[1] != value and not _is_same_value(earlier[1], value, column):
                message = (
                    f"'{value}' differs from '{earlier[1]}' in row {earlier[2].number}. Rows with the same name "
                    "are one member: leave the cell empty, or give this row another name"
                )
                return self._make_error(row, column, message)
        for other, other_row in self.bar_rows.items():
            if other != bar_indices and other & bar_indices:
                column = next(column for column in self.header.columns if column.index in other ^ bar_indices)
                blank_row, filled_row = (row, other_row) if column.index in other else (other_row, row)
                message = (
                    f"row {row.number} restates bars of row {other_row.number}, but row {blank_row.number} "
                    f"leaves this column blank, and would take '{filled_row.cells[column.index]}' from row "
                    f"{filled_row.number}. Give all the bars in both rows or in one only, or use another name"
                )
                return self._make_error(row, column, message)
        return None

    def has_unitless_force(self) -> bool:
        measured = (value for column, value, _ in self.values.values() if column.key in FORCES)
        loads = (value for load in self.loads for key, value in load.items() if normalize_key(key) in FORCES)
        return any(map(is_unitless_force, (*measured, *loads)))

    def expand_bounds(self, notices: list[Notice]) -> None:
        load_rows = [LoadRow(self.header, *pair) for pair in zip(self.load_rows, self.loads, strict=True)]
        loads = expand_envelopes(load_rows, self.errors, notices)
        self.loads, self.load_rows = [load.data for load in loads], [load.row for load in loads]

    def build_member(self, stem: str) -> RawMember:
        values = _preserve_second_leg_dashes([entry[:2] for entry in self.values.values()])
        data = self._nest_values(_drop_unreinforced_groups(values), self.rows[0])
        if self.loads and find_key(data, "loads") is not None:
            column, _, row = next(entry for entry in self.values.values() if entry[0].normalized_path[0] == "loads")
            self._add_error(row, column, "the member has both 'loads' and 'load.' cells: give one or the other")
        loads = [LoadRow(self.header, *pair) for pair in zip(self.load_rows, self.loads, strict=True)]
        combined, uncombined = split_uncombined_loads(loads)
        member = self._attach_loads(data, stem, combined)
        member.uncombined = self._attach_loads(data, stem, uncombined) if uncombined else None
        record_coverage_gaps(member, [load[:2] for load in combined] or [(self.header, row) for row in self.rows])
        return member

    def _attach_loads(self, data: dict[str, object], stem: str, loads: list[LoadRow]) -> RawMember:
        if loads and find_key(data, "loads") is None:
            data = data | {"loads": [load.data for load in loads]}
        locate = ScheduleLocator(self.header, self.rows, [load.row for load in loads])
        return RawMember(data, self.header.origin.file, stem, locate)

    def _nest_values(self, values: ColumnValues, row: Row, skip: int = 0) -> dict[str, object]:
        try:
            return nest_values(values, skip)
        except ShapeError as error:
            self._add_error(row, error.column, str(error))
            return nest_values([entry for entry in values if entry[0].normalized_path == ("name",)])

    def _make_error(self, row: Row, column: Column, message: str) -> InputDiagnostic:
        return InputDiagnostic(self.header.origin.get_location(row, column.index), column.field, message)

    def _add_error(self, row: Row, column: Column, message: str) -> None:
        self.errors.append(self._make_error(row, column, message))


class _ColumnRoles(NamedTuple):
    """Indices of the load columns and of the bar columns."""

    loads: frozenset[int]
    bars: frozenset[int]

    @classmethod
    def from_header(cls, header: Header) -> _ColumnRoles:
        loads = frozenset(
            column.index for column in header.columns if column.normalized_path[0] == "load" and len(column.path) > 1
        )
        keys = BAR_KEYS | {"ratio", "cross_legs"}
        # In a layer, side is a flag.
        bars = (
            column
            for column in header.columns
            if column.key in keys and (column.key != "side" or "layers" not in column.normalized_path)
        )
        return cls(loads, frozenset(column.index for column in bars))

    def find_filled_bar_columns(self, values: ColumnValues) -> frozenset[int]:
        return frozenset([column.index for column, value in values if column.index in self.bars and value != ABSENT])


def _preserve_second_leg_dashes(values: ColumnValues) -> ColumnValues:
    """Return ``values`` with each dash in the bar columns of a knee joint's ``second_leg`` replaced by ``--``.

    A single dash would be dropped, and the second leg would then inherit the first leg's bars. If the leg has other
    columns and all of its cells are dashes, they are placeholders, and ``values`` is returned unchanged.
    """
    leg_values = [(column, value) for column, value in values if column.normalized_path[0] == "second_leg"]
    member_types = (normalize_name(value) for column, value in values if column.normalized_path == ("type",))
    if not (leg_values and any("knee" in member_type for member_type in member_types)):
        return values
    keys = BAR_KEYS | {"ratio", "hoops"}
    bar_indices = {
        column.index for column, _ in leg_values if column.key in keys and "layers" not in column.normalized_path
    }
    if len(bar_indices) < len(leg_values) and all(value == ABSENT for _, value in leg_values):
        return values
    # Unlike ABSENT, a double dash is not dropped.
    return [(column, "--" if value == ABSENT and column.index in bar_indices else value) for column, value in values]


def _drop_unreinforced_groups(values: ColumnValues) -> ColumnValues:
    """Return ``values`` without each key group whose ``bars`` cell is a dash and that has no ``ratio``.

    For example, a dash for ``hoops.bars`` means no hoops, even if ``hoops.steel`` is filled.
    """
    empty_groups = {column.normalized_path[:-1] for column, value in values if value == ABSENT and column.key == "bars"}
    if not empty_groups:
        return values
    empty_groups -= {
        column.normalized_path[:-1] for column, value in values if value != ABSENT and column.key == "ratio"
    }
    return [
        (column, value)
        for column, value in values
        if not any(group and column.normalized_path[: len(group)] == group for group in empty_groups)
    ]


def _is_same_value(first: str, second: str, column: Column) -> bool:
    """Return whether two cells are spellings of the same value, such as 30 and 30.0."""
    if column.is_text:
        return column.normalized_path == ("name",)
    number, _, unit = normalize_name(first).partition(" ")
    other, _, other_unit = normalize_name(second).partition(" ")
    try:
        return unit == other_unit and (number == other or float(number) == float(other))
    except ValueError:
        return False


def read_schedule(table: Table, stem: str, contents: FileContents) -> None:
    """Add the members of ``table`` to ``contents``. A header error invalidates all of them."""
    header, header_errors = build_header(table)
    contents.errors += header_errors
    name_column, roles = header.find_column("name"), _ColumnRoles.from_header(header)
    builders: list[_ScheduleMemberBuilder] = []
    by_name: dict[str, _ScheduleMemberBuilder] = {}
    by_normalized_name: dict[str, _ScheduleMemberBuilder] = {}
    builder = None
    for record in iter_records(header, table.rows, contents.notices):
        name = next((value for column, value in record.values if column is name_column), None)
        if name_column is None or name:
            builder = by_name.get(name) if name else None
            if name and builder is None:
                builder = _match_equivalent_name(by_normalized_name.get(normalize_member_name(name)), record, roles)
            if builder is None:
                builders.append(builder := _ScheduleMemberBuilder(header))
            if name and name not in by_name:
                by_name[name] = builder
                by_normalized_name.setdefault(normalize_member_name(name), builder)
            builder.add_record(record, roles)
            continue
        # A row with only loads belongs to the member above, which must not pass without that load.
        has_only_loads = record.values and all(column.index in roles.loads for column, _ in record.values)
        errors = builder.errors if builder and has_only_loads else contents.errors
        errors += record.errors
        if record.values and not any(error.field == name_column.field for error in record.errors):
            message = "the row has data but no name: repeat the member's name on each of its rows"
            location = table.origin.get_location(record.row, name_column.index)
            errors.append(InputDiagnostic(location, name_column.field, message))
    titles = find_unit_titles(table, header)
    conflicts: dict[UnitsTitle, InputDiagnostic] = {}
    for builder in builders if has_bounds(header, table.rows) else ():
        builder.expand_bounds(contents.notices)
    table_gaps = extract_table_gaps(contents.notices)
    for builder in builders:
        member = builder.build_member(stem)
        member.coverage_gaps += table_gaps
        member_conflicts = _find_unit_conflicts(titles, builder, member)
        conflicts = member_conflicts | conflicts
        contents.errors += builder.errors
        is_invalid = builder.errors or header_errors or member_conflicts
        (contents.invalid_members if is_invalid else contents.members).append(member)
    contents.errors += list(conflicts.values())[:1]
    contents.notices += [notice for title in titles if not conflicts for notice in title.notices]


def _match_equivalent_name(
    builder: _ScheduleMemberBuilder | None, record: RowRecord, roles: _ColumnRoles
) -> _ScheduleMemberBuilder | None:
    """Return ``builder`` if ``record`` continues its member, or None if ``record`` defines a different member.

    The two names are equal only after normalization, such as Ｇ１ and G1. ``record`` defines a different member if
    it has a ``type`` and conflicts with the values in ``builder``.
    """
    if builder and any(column.normalized_path == ("type",) for column, _ in record.values):
        member_values = [entry for entry in record.values if entry[0].index not in roles.loads]
        if builder.find_conflict(member_values, roles.find_filled_bar_columns(member_values), record.row):
            return None
    return builder


def _find_unit_conflicts(
    titles: list[UnitsTitle], builder: _ScheduleMemberBuilder, member: RawMember
) -> dict[UnitsTitle, InputDiagnostic]:
    """Return the error for each of ``titles`` that conflicts with the units of ``member``.

    A conflict is reported if the member has a unitless force. It is also reported if the title names kgf, tf or kip and
    the table specifies no units, because the title may then apply to the dimensions.
    """
    return {
        title: conflict
        for title in titles
        if (conflict := title.find_conflict(get_member_units(member) or "SI"))
        and (
            builder.has_unitless_force()
            or (not title.has_table_units and re.search("kgf|tf|kip", normalize_name(title.text)))
        )
    }
