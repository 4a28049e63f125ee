"""Expansion of ditto marks, which repeat the row above."""

from rccheck.readers.keys import normalize_member_name
from rccheck.readers.schedule.headers import Header
from rccheck.readers.tabular.sheets import InvalidCell, Row

_DITTO_MARKS = frozenset(
    {"〃", "″", "”", "“", '"', "＂", "''", "々", "仝", "同上", "do.", "Do.", "ditto", "Ditto", "DITTO"}
)
_NO_VALUE_ABOVE_MESSAGE = "the ditto mark has no value above it to repeat: write the value, or leave the cell empty"


def expand_dittos(header: Header, rows: list[Row]) -> list[Row]:
    """Replace the ditto marks in ``rows``.

    A load column repeats the cell above. Other columns repeat the value of the member above, from any of its rows.
    """
    if all(_DITTO_MARKS.isdisjoint(row.cells) for row in rows):
        return rows
    name_column = None if header.find_column("member") else header.find_column("name")
    is_schedule = any(len(column.normalized_path) > 1 for column in header.columns)
    member_indices = {
        column.index for column in header.columns if name_column and is_schedule and column.normalized_path[0] != "load"
    }
    free_text_paths = {("notes",), ("load", "name") if is_schedule else ("name",)}
    label_indices = {column.index for column in header.columns if column.normalized_path in free_text_paths}
    members: dict[str, dict[int, str]] = {}
    above: dict[int, str] = {}
    result = []
    for row in rows:
        cells = list(row.cells)
        for index, cell in enumerate(cells):
            if cell in _DITTO_MARKS:
                fallback = cell if index in label_indices else InvalidCell.from_text(cell, _NO_VALUE_ABOVE_MESSAGE)
                cells[index] = above.get(index, fallback)
        above = {index: cell for index, cell in enumerate(cells) if cell}
        if name_column and name_column.index in above:
            member = members.setdefault(normalize_member_name(above[name_column.index]), {})
            member.update((index, above[index]) for index in member_indices & above.keys())
            above = member | above
        result.append(Row(row.number, tuple(cells)))
    return result
