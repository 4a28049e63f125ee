"""Load tables: one row per load, with an optional member column."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from rccheck.core.diagnostics import InputDiagnostic, KeyPath, Notice, SourceLocation, UncheckedInput
from rccheck.core.messages import Message
from rccheck.readers.case_selection import CaseFilter, format_names
from rccheck.readers.formats import reject_unreadable_spreadsheet
from rccheck.readers.keys import DEMANDS, find_key, get_value, normalize_member_name
from rccheck.readers.raw_member import CoverageGaps, Locator
from rccheck.readers.schedule.cells import is_unitless_force
from rccheck.readers.schedule.coverage import extract_table_gaps
from rccheck.readers.schedule.envelopes import (
    LoadRow,
    build_envelope_notices,
    expand_envelopes,
    has_bounds,
    split_case_name,
)
from rccheck.readers.schedule.headers import Column, Header, Table, TableType, parse_keys
from rccheck.readers.schedule.mapping import diagnose_unknown_headers, is_third_party_table
from rccheck.readers.schedule.reader import make_unread_notice, read_tables
from rccheck.readers.schedule.records import ShapeError, get_load_index, iter_records, locate_cell, nest_values
from rccheck.readers.schedule.titles import UnitsTitle, build_header, find_unit_titles
from rccheck.readers.source import Source, make_input_error
from rccheck.readers.tabular.cell_text import is_number
from rccheck.readers.tabular.sheets import Row


@dataclass(slots=True)
class LoadGroup:
    """The rows for one member, or the rows that apply to every member."""

    name: str
    location: SourceLocation
    """Location of the first row."""
    rows: list[LoadRow] = field(default_factory=list)
    is_valid: bool = True


@dataclass(slots=True)
class LoadTable:
    file: str
    groups: dict[str | None, LoadGroup] = field(default_factory=dict)
    """Groups by normalized member name. The key is None for a table with no ``member`` column."""
    errors: list[InputDiagnostic] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    titles: list[tuple[Header, UnitsTitle]] = field(default_factory=list)
    is_valid: bool = True
    """False if an error invalidates all rows."""
    has_bounds: bool = False
    gaps: CoverageGaps = ()
    """The gaps of every member that has a row in the table."""
    unselected_keys: set[str | None] = field(default_factory=set)
    """The keys of the groups of which ``--case`` selects no row."""

    def get_groups(self, name: str) -> list[LoadGroup]:
        return [self.groups[key] for key in (None, normalize_member_name(name)) if key in self.groups]


@dataclass(frozen=True, slots=True)
class TableLoadsLocator:
    """Locator for table loads from ``start_index`` onward. Other paths go to ``member_locator``."""

    member_locator: Locator
    start_index: int
    rows: list[tuple[Header, Row]]

    def __call__(self, path: KeyPath, *, key: bool = False) -> SourceLocation:
        load_index = get_load_index(path)
        if load_index is None or not 0 <= load_index - self.start_index < len(self.rows):
            return self.member_locator(path, key=key)
        header, row = self.rows[load_index - self.start_index]
        return locate_cell(header, [row], path[2:], key=key) if path[2:] else header.origin.get_location(row)


def read_load_table(source: Source, case_filter: CaseFilter) -> LoadTable:
    """Merge the load tables on all sheets of ``source``. Raise InputError if there is none."""
    reject_unreadable_spreadsheet(source.name, source.path.suffix.lower() if source.path else "")
    result = LoadTable(source.name)
    tables = read_tables(source, result.notices)
    for table in tables:
        if table.table_type is TableType.LOADS:
            if header_error := _find_header_error([table]):
                raise make_input_error(*header_error)
            _add_rows(table, result)
    for table in tables:
        if table.table_type is TableType.SCHEDULE:
            _reject_misclassified_loads(table, result)
        elif table.table_type is not TableType.LOADS:
            _report_skipped_table(table, result)
    if not any(table.table_type is TableType.LOADS for table in tables):
        message = "not a load table: expected a header row with name, any of N, V and M, and optionally member"
        if any(table.table_type is TableType.SCHEDULE for table in tables):
            message += ". This table has member keys, such as section; start a header with # to make it a comment"
        elif header_error := _find_header_error(tables):
            raise make_input_error(*header_error)
        raise make_input_error(SourceLocation(source.name), message)
    if not (result.groups or result.errors):
        raise make_input_error(SourceLocation(source.name), "the load table has a header but no loads")
    _finalize_groups(result, case_filter)
    result.gaps = extract_table_gaps(result.notices)
    return result


def _find_header_error(tables: list[Table]) -> tuple[SourceLocation, str] | None:
    for table in tables:
        is_unknown = table.table_type is TableType.OTHER or (
            table.table_type is TableType.LOADS and is_third_party_table(table)
        )
        if is_unknown and (header_error := diagnose_unknown_headers([table.header, *table.rows[:50]])):
            return table.origin.get_location(header_error[0]), header_error[1]
    return None


def _finalize_groups(result: LoadTable, case_filter: CaseFilter) -> None:
    """Apply ``case_filter`` and replace Max/Min pairs with their envelope corners."""
    reversing_names = [group.name for group in result.groups.values() if _has_axial_reversal(group.rows)]
    if reversing_names:
        message = Message(
            "N changes its sign within one case{members}. If these are end forces, whose signs reverse at the far "
            "end, negate N and M at that end; otherwise give each row its own name",
            members=f" ({format_names(reversing_names, 5)})" if any(reversing_names) else "",
        )
        result.notices.append(UncheckedInput(message, result.file, cause="input"))
    for key, group in list(result.groups.items()):
        if case_filter.patterns and group.rows:
            group.rows = [load for load in group.rows if case_filter.is_selected(split_case_name(load.data)[0])]
            if group.is_valid and not group.rows:
                del result.groups[key]
                result.unselected_keys.add(key)
        if result.has_bounds:
            error_count = len(result.errors)
            group.rows = expand_envelopes(group.rows, result.errors, result.notices)
            group.is_valid &= len(result.errors) == error_count


def _has_axial_reversal(loads: list[LoadRow]) -> bool:
    """Return whether any case in ``loads`` has both tension and compression."""
    if not (loads and (name_key := find_key(loads[0].data, "name"))):
        return False
    if len({str(load.data.get(name_key)) for load in loads}) == len(loads):
        return False
    signs: dict[tuple[object, object], bool] = {}
    axial_key = next(filter(None, (find_key(load.data, "n") for load in loads)), "")
    for data in (load.data for load in loads):
        case, force = data.get(name_key), data.get(axial_key)
        if isinstance(case, str) and isinstance(force, str) and force.partition(" ")[0].strip("-+0."):
            is_tension = force[0] == "-"
            if signs.setdefault((case, str(data.get("bound"))), is_tension) != is_tension:
                return True
    return False


def _reject_misclassified_loads(table: Table, result: LoadTable) -> None:
    """Add an error to ``result`` if ``table``, classified as a schedule, has a ``member`` column or a top-level demand.

    Such a table is a load table with an extra column such as ``section``. An actual schedule in the same file is not an
    error.
    """
    if not parse_keys(table.header.cells).isdisjoint((key,) for key in ("member", *DEMANDS)):
        message = (
            "these loads would be lost, as their header also has member keys, such as section: start such a "
            "header with # to make it a comment"
        )
        result.errors.append(InputDiagnostic(table.origin.get_location(table.header), None, message))
        result.is_valid = False


def _report_skipped_table(table: Table, result: LoadTable) -> None:
    """Add a notice to ``result`` that ``table`` was not read, or an error if a row has a member's name and numbers.

    Such a row may contain loads under an unrecognized header.
    """
    notice = make_unread_notice(table, Message("a load table"))
    for row in (table.header, *table.rows) if table.table_type is TableType.OTHER else ():
        group = next(filter(None, map(result.groups.get, map(normalize_member_name, row.cells[:3]))), None)
        if group and sum(map(is_number, row.cells)) > is_number(group.name):
            message = f"this row may contain loads of '{group.name}', but {notice.message}"
            result.errors.append(InputDiagnostic(table.origin.get_location(row), None, message))
            result.is_valid = False
            return
    result.notices.append(notice)


def _add_rows(table: Table, result: LoadTable) -> None:
    header, errors = build_header(table)
    result.errors += errors
    result.titles += [(header, title) for title in find_unit_titles(table, header)]
    result.notices += build_envelope_notices(header, table.rows)
    result.is_valid &= not errors
    result.has_bounds |= has_bounds(header, table.rows)
    member_column = header.find_column("member")
    group = None
    for record in iter_records(header, table.rows, result.notices):
        name, values = None, []
        for entry in record.values:
            if entry[0] is member_column:
                name = entry[1]
            else:
                values.append(entry)
        if member_column and not name:
            if record.values and not any(error.field == member_column.field for error in record.errors):
                message = "the load has no member: repeat the member's name on each of its rows"
                location = header.origin.get_location(record.row, member_column.index)
                record.errors.append(InputDiagnostic(location, member_column.field, message))
        elif (group := result.groups.get(key := name and normalize_member_name(name))) is None:
            location = header.origin.get_location(record.row, member_column.index if member_column else None)
            group = result.groups[key] = LoadGroup(name or "", location)
        try:
            data = nest_values(values)
        except ShapeError as error:
            location = header.origin.get_location(record.row, error.column.index)
            record.errors.append(InputDiagnostic(location, error.column.field, str(error)))
        result.errors += record.errors
        if group and record.errors:
            group.is_valid = False  # A row with no member probably belongs to the previous one.
        elif group:
            group.rows.append(LoadRow(header, record.row, data))


def find_unitless_force(groups: Iterable[LoadGroup], header: Header | None = None) -> tuple[LoadRow, Column] | None:
    """Return the first force or moment without a unit, or None. ``header`` limits the search to one table."""
    for group in groups:
        for load in group.rows:
            if header and (load.header.origin, load.header.row) != (header.origin, header.row):
                continue
            for column in load.header.columns:
                if column.is_force and is_unitless_force(get_value(load.data, column.key)):
                    return load, column
    return None
