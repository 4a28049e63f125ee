"""Parsing of header cells into key paths and units."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import lru_cache

from rccheck.core.diagnostics import InputDiagnostic, KeyPath, format_key_path
from rccheck.core.normalization import normalize_key, normalize_name, normalize_unicode
from rccheck.readers.keys import DEMANDS, FORCES, MEMBER_MARKER_KEYS, TEXT_KEYS
from rccheck.readers.limits import MAX_NESTING
from rccheck.readers.raw_member import SignStatements
from rccheck.readers.tabular.sheets import InvalidCell, Row, SheetOrigin

KNOWN_HEADER_KEYS = (
    MEMBER_MARKER_KEYS | DEMANDS | {"name", "type", "member", "load", "loads", "hoops", "units", "clear_length"}
)
"""First key components that identify a header row."""

_MARK_HEADERS = frozenset({"mark", "符号"})
_COMMENT_HEADERS = frozenset({"no.", "remark", "remarks", "comment", "comments", "備考", "storey", "story", "階"})
"""Normalized headers of comment columns. "No." requires the period, because "No" may denote an axial force."""
_JAPANESE_HEADERS = {
    **dict.fromkeys(("部材", "部材名"), "member"),
    **dict.fromkeys(("荷重ケース", "荷重ケース名", "ケース", "荷重名"), "name"),
    **dict.fromkeys(("荷重種別", "荷重種類", "荷重の種類"), "kind"),
    **dict.fromkeys(("長短", "長期・短期", "長期/短期", "荷重期間"), "duration"),
    **dict.fromkeys(("位置", "検定位置"), "at"),
    **dict.fromkeys(("軸力", "軸力N", "軸方向力"), "N"),
    **dict.fromkeys(("せん断力", "せん断力Q"), "V"),
    **dict.fromkeys(("曲げモーメント", "曲げモーメントM"), "M"),
}
"""The load key for each Japanese header. If a sheet also has a row of keys, that row is the header instead."""
_TEXT_PATHS = frozenset({("member",), ("loads",), ("bound",), ("load", "bound")})
_BOUND_HEADERS = frozenset({"max/min", "min/max", "maxmin", "steptype", "bound"})
_UNIT = re.compile(r"(.+?) ?(?:\[([^\[\]]*)\]|\((.*)\))")
_INDEX = re.compile(r"\[(\d{1,6})\]")
_BOUND_KEY = re.compile(r"(.+)_(max|min)", re.IGNORECASE)
_KEY = re.compile(r"[a-z_0-9]+")


class TableType(Enum):
    SCHEDULE = "a member schedule"
    LOADS = "a load table"
    REPORT = "a report"
    OTHER = "a table with no members"


@dataclass(frozen=True, slots=True)
class Table:
    """A header row with the rows above and below it."""

    table_type: TableType
    origin: SheetOrigin
    titles: list[Row]
    header: Row
    """The header row. A multi-row header is merged into one row."""
    units: Mapping[int, str] = field(default_factory=dict)
    """Units by column index, from a unit row below the header."""
    rows: list[Row] = field(default_factory=list)
    remarks: list[Row] = field(default_factory=list)
    """Comments and footers between and below the data rows."""
    sheet_annotations: list[Row] = field(default_factory=list)
    """The titles and remarks of the whole sheet."""
    negated_columns: frozenset[int] = frozenset()
    """Indices of the columns that ``--map`` negates."""
    unmapped_forces: tuple[int, ...] = ()
    """Indices of the columns that appear to hold a force which ``--map`` does not assign."""
    uncombined_rows: frozenset[int] = frozenset()
    """Numbers of the rows whose case type is not a combination."""


@dataclass(frozen=True, slots=True)
class Column:
    index: int
    path: KeyPath
    """The key path as written."""
    normalized_path: KeyPath
    unit: str
    is_negated: bool = False
    bound: str = ""
    """``max`` or ``min`` for a header such as ``M max``, whose ``normalized_path`` is that of ``M``."""

    @property
    def is_text(self) -> bool:
        """Whether the cells are free text and are never parsed as numbers."""
        return is_text_path(self.normalized_path)

    @property
    def is_force(self) -> bool:
        """Whether the column contains a force or moment of a load."""
        return self.normalized_path[-1] in FORCES and self.normalized_path[:-1] in ((), ("load",))

    @property
    def key(self) -> str:
        """The last non-index component of the normalized key path."""
        return next(part for part in reversed(self.normalized_path) if isinstance(part, str))

    @property
    def field(self) -> str:
        return format_key_path(self.path)


@dataclass(frozen=True, slots=True)
class Header:
    origin: SheetOrigin
    row: Row
    columns: tuple[Column, ...]
    """The data columns, excluding comment columns and empty headers."""
    unmapped_forces: tuple[int, ...] = ()
    uncombined_rows: frozenset[int] = frozenset()
    sign_statements: SignStatements = ()
    ambiguous_titles: tuple[str, ...] = ()
    """The titles that name two unit systems for one quantity."""

    def find_column(self, key: str) -> Column | None:
        return next((column for column in self.columns if column.normalized_path == (key,)), None)


def normalize_path(path: KeyPath) -> KeyPath:
    return tuple(normalize_key(part) if isinstance(part, str) else part for part in path)


def split_bound(path: KeyPath) -> tuple[KeyPath, str]:
    """Split a force's ``path`` such as ``load.M_max`` into ``load.M`` and ``max``. Another path has no bound."""
    match = _BOUND_KEY.fullmatch(str(path[-1]))
    return ((*path[:-1], match[1]), match[2].lower()) if match and normalize_key(match[1]) in FORCES else (path, "")


def is_text_path(normalized_path: KeyPath) -> bool:
    return normalized_path[-1] in TEXT_KEYS or normalized_path in _TEXT_PATHS or normalized_path[0] == "waive"


def _normalize_header(text: str) -> str:
    """Normalize ``text`` and remove whitespace, which Japanese headers often use as padding."""
    return "".join(normalize_name(text[:50]).split())


@lru_cache(maxsize=1024)
def translate_japanese_header(text: str) -> str:
    """Return the load key for the Japanese header ``text``, or an empty string."""
    normalized = _normalize_header("".join(map(str, split_header(text)[0]))).replace("_", "")
    return next((key for header, key in _JAPANESE_HEADERS.items() if _normalize_header(header) == normalized), "")


def is_comment(text: str) -> bool:
    return not isinstance(text, InvalidCell) and (
        normalize_unicode(text).startswith("#") or _normalize_header(text) in _COMMENT_HEADERS
    )


def is_bound_header(text: str) -> bool:
    """Return whether ``text`` is the header of a Max/Min column."""
    return _normalize_header(text).removeprefix("load.") in _BOUND_HEADERS


@lru_cache(maxsize=1024)
def split_header(text: str) -> tuple[KeyPath, str]:
    """Split a header such as ``panel.openings[0].width [m]`` into a key path and a unit.

    Spaces inside a key are read as underscores.
    """
    text = _INDEX.sub(r".\1", " ".join(normalize_unicode(text[:500]).split()))
    unit = ""
    if match := _UNIT.fullmatch(text):
        text, unit = match[1], (match[2] or match[3] or "").strip()
    first, *rest = (part.strip().replace(" ", "_") for part in text.split("."))
    if rest and normalize_key(first) == "waive":  # The rest is one check ID.
        return (first, ".".join(rest)), ""
    path = (first, *(int(part) if part.isdecimal() and len(part) < 7 else part for part in rest))
    return path, "" if unit == "-" else unit


@lru_cache(maxsize=1024)
def parse_key(cell: str) -> KeyPath:
    """Return the normalized key path of header ``cell``, or an empty path if it is not a valid key."""
    path = (
        ("name",) if _normalize_header(cell) in _MARK_HEADERS else normalize_path(split_bound(split_header(cell)[0])[0])
    )
    return path if all(_KEY.fullmatch(str(part)) for part in path) else ()


def parse_keys(cells: Sequence[str]) -> set[KeyPath]:
    return {path for cell in cells[:500] if cell and (path := parse_key(cell))}


def count_known_headers(cells: Sequence[str]) -> int:
    return sum(path[0] in KNOWN_HEADER_KEYS for path in parse_keys(cells))


def read_header(table: Table, label_units: Mapping[int, str]) -> tuple[Header, list[InputDiagnostic]]:
    """Return the header of ``table`` and its errors.

    ``label_units`` maps column indices to the units found in label rows above the header, for columns with no other
    unit.
    """
    columns: list[Column] = []
    errors = []
    registered: dict[KeyPath, tuple[Column, type | None]] = {}
    name_key = "member" if table.table_type is TableType.LOADS else "name"
    has_name_column = any(
        parse_key(text) == (name_key,) and _normalize_header(text) not in _MARK_HEADERS for text in table.header.cells
    )
    has_name_column |= (
        name_key in map(translate_japanese_header, table.header.cells) and table.table_type is TableType.LOADS
    )
    for index, text in enumerate(table.header.cells):
        is_mark = _normalize_header(text) in _MARK_HEADERS
        if not text or is_comment(text) or (is_mark and has_name_column):
            continue
        path, unit = ((name_key,), "") if is_mark else split_header(text)
        if table.table_type is TableType.LOADS and (key := translate_japanese_header(text)):
            path = (key,)
        path = ("load", "bound") if is_bound_header(text) else path
        if table.table_type is TableType.LOADS and len(path) > 1 and normalize_path(path)[0] == "load":
            path = path[1:]
        row_unit = table.units.get(index, "")
        column_unit = unit or row_unit or label_units.get(index, "")
        is_load = table.table_type is TableType.LOADS or normalize_path(path)[0] == "load"
        key_path, bound = split_bound(path) if is_load else (path, "")
        column = Column(index, path, normalize_path(key_path), column_unit, index in table.negated_columns, bound)
        message = _validate_column(text, column) or _register_column(column, registered)
        if not message and row_unit and normalize_name(row_unit) != normalize_name(column.unit):
            message = f"the header says '{unit}' and the row below it says '{row_unit}': keep one"
        if message:
            errors.append(
                InputDiagnostic(table.origin.get_location(table.header, index), column.field or None, message)
            )
        else:
            columns.append(column)
    return Header(table.origin, table.header, tuple(columns), table.unmapped_forces, table.uncombined_rows), errors


def _validate_column(text: str, column: Column) -> str | None:
    if isinstance(text, InvalidCell):
        return text.cause
    if len(column.path) > MAX_NESTING:
        return f"the nesting is deeper than the limit of {MAX_NESTING} levels"
    if "" in column.path:
        return f"the header '{text}' is not a key: expected keys joined with dots, or # to start a comment"
    return None


def _register_column(column: Column, registered: dict[KeyPath, tuple[Column, type | None]]) -> str | None:
    """Add ``column`` to ``registered`` and return an error message on conflict, or None.

    Two columns conflict if they have the same key, or make one key both a list and a mapping.
    """
    for bound in [column.bound] if column.bound else ["max", "min"]:
        if (existing := registered.setdefault((*column.normalized_path, "", bound), (column, None))[0]) is not column:
            return f"duplicate header: '{existing.field}' is already a column"
    for depth in range(1, len(column.normalized_path)):
        key_type = type(column.normalized_path[depth])
        other, other_key_type = registered.setdefault((*column.normalized_path[:depth], ""), (column, key_type))
        if other_key_type is not key_type:
            return f"this header conflicts with '{other.field}': one uses a list index and the other a key"
    return None
