"""Cell normalization: converts numbers to one notation and appends the unit of the header."""

import re
from collections.abc import Iterable, Sequence
from functools import cache, cached_property
from itertools import filterfalse, islice, zip_longest

from rccheck.core.bar_marks import CENTRES_SUFFIX
from rccheck.core.normalization import is_dash, normalize_unicode
from rccheck.core.number_parsing import is_unitless, parse_number
from rccheck.readers.keys import BAR_KEYS, POINT_KEYS, is_unit_dependent
from rccheck.readers.schedule.headers import Column
from rccheck.readers.tabular.cell_text import format_date_error, format_excel_error, is_number
from rccheck.readers.tabular.sheets import InvalidCell, NumberCell, Row

ABSENT = "-"
"""The normalized value of a cell that contains only a dash, which explicitly marks its key as absent."""

_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?P<digits>[.,]?\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*)"
    r"(?P<rest>(?:[eE][-+]?\d+)?(?: ?[^\W\d_].*| ?%)?)"
)
_UNAMBIGUOUS_NUMBER = re.compile(r"-?[0-9]+(?:\.(?:[0-9]{1,2}|[0-9]{4,}))?")
_PLAIN_NUMBERS = re.compile(r"(?:-?[0-9]{1,20}+(?:\.[0-9]{1,20}+)?+(?:\n|\Z)|\n)*+")
_THREE_DECIMALS = re.compile(r"\.[0-9]{3}$", re.MULTILINE)
_is_point_decimal = re.compile(r"-?[0-9]+\.[0-9]+").fullmatch
_is_unambiguous_decimal = re.compile(r"-?(?![1-9][0-9]{0,2}\.[0-9]{3}$)[0-9]+\.[0-9]+").fullmatch
_BRACKETED = re.compile(r"\( ?\d[\d.,]* ?\)")
_ALTERNATIVE_MINUS = re.compile(r"[▲△] ?(\d.*)|(\d[\d.,]*)-")
_AMBIGUOUS_NUMBER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_PATTERN_BY_DECIMAL_MARK = {
    ",": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+),\d+|[1-9]\d{0,2}(?:\.\d{3}){2,}"),
    ".": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[, '’]\d{3})+)\.\d+|[1-9]\d{0,2}(?:,\d{3}){2,}"),
}
_SPACE_GROUPED = re.compile(r"[1-9]\d{0,2}(?:[ '’]\d{3})+")
_COMMA_IN_BARS = re.compile(r"([φΦøØ@UTH]\d+),(\d{1,2})(?=$|@| ?[a-z]{1,2}$)", re.IGNORECASE)
_UNITLESS_SPACING = re.compile(rf"(?:@|[a-zφø]\d[\d.]*-) ?[\d.,]+(?=(?:{CENTRES_SUFFIX})?$)", re.IGNORECASE)
_STRENGTH = re.compile(r"fc ?=? ?[\d.]+", re.IGNORECASE)
_MONTH = "(?:jan|feb|m[aä]r|mrz|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*"
_DATE = re.compile(
    rf"\d{{1,2}}[-. ] ?{_MONTH}(?:[-. ]\d{{2,4}})?|{_MONTH}[-. ]\d{{1,4}}|(?:\d+年)?\d+月\d+日|\d+年\d+月"
    r"|(?:\d{4}([-/])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:\d\d){1,2})(?:[ T][\d:]+)?",
    re.IGNORECASE,
)
_EXCEL_ERROR = re.compile(r"#(?:N/A|NV|DIV/0!|NAME\?|(?:NULL|NUM|REF|VALUE|SPILL|CALC|WERT|BEZUG|ZAHL)!)|#{3,}")
_COORDINATE_END = re.compile(r"(?<=[\d.])(?=\s*(?:[,;)\]]|$))")
"""Zero-width pattern that matches at the end of each unitless coordinate, where the column's unit is inserted."""
_FORCED_TEXT = re.compile(r'="([^"]*)"')


class CellError(ValueError):
    """Error raised for an unreadable cell. The message names the cause."""


def has_number(cells: Iterable[str]) -> bool:
    """Return whether any of ``cells`` is a number, with or without a unit."""
    return any(is_number(cell) or parse_number(cell) is not None for cell in cells if cell)


def is_unitless_force(value: object) -> bool:
    """Return whether ``value`` is a nonzero unitless number, which depends on the member's units."""
    return isinstance(value, str) and is_unitless(value) and bool(value.strip("0.+-"))


def _append_unit(cell: str, column: Column) -> str:
    """Append the unit of ``column`` to a unitless number, or to the unitless spacing of a bar mark."""
    text, unit = normalize_unicode(cell), column.unit
    if is_unitless(cell) or _STRENGTH.fullmatch(text):
        is_ratio = "/" in text and (unit in ("%", "‰") or not is_unit_dependent(column.key))
        return str(cell) if is_ratio else f"{cell}{'' if unit == '%' else ' '}{unit}"
    if ("@" in text or column.key in BAR_KEYS) and (spacing := _UNITLESS_SPACING.search(text)):
        return f"{text[: spacing.end()]} {unit}{text[spacing.end() :]}"
    return str(cell)


def _detect_decimal_mark(digits: str) -> str | None:
    """Return the decimal mark of ``digits``, or None if it is absent or ambiguous."""
    if _AMBIGUOUS_NUMBER.fullmatch(digits):
        return None
    return next((mark for mark, pattern in _PATTERN_BY_DECIMAL_MARK.items() if pattern.fullmatch(digits)), None)


class CellReader:
    """Cell parser for one sheet, whose other numbers determine whether ``1,200`` has a decimal comma."""

    def __init__(self, columns: Sequence[Column], rows: list[Row], delimiter: str | None) -> None:
        self._numeric_indices = [
            column.index for column in columns if not column.is_text and column.key not in POINT_KEYS
        ]
        width = max((column.index + 1 for column in columns), default=0)
        self._columns = [*islice(zip_longest(*(row.cells for row in rows), fillvalue=""), width)]
        """The cells of ``rows`` by column index."""
        self._columns += [("",) * len(rows)] * (width - len(self._columns))
        self._delimiter = delimiter
        self.ambiguous_force = ""
        """The first force cell, such as 1.800, that a workbook stores as text with an undetermined decimal mark, or
        empty.
        """

    def read_column(self, column: Column) -> Sequence[str | CellError]:
        """Return the normalized text of each cell of ``column``, or its error. An empty cell stays empty."""
        cells = self._columns[column.index]
        if not (column.is_text or column.key in POINT_KEYS or column.is_negated) and self._has_plain_numbers(cells):
            suffix = column.unit if column.unit in ("", "%") else f" {column.unit}"
            return [cell and f"{cell}{suffix}" for cell in cells]

        def read_or_fail(cell: str) -> str | CellError:
            try:
                return cell and self.read_cell(cell, column)
            except CellError as error:
                return error

        read_cached = cache(read_or_fail)
        return [read_cached(cell) if type(cell) is str else read_or_fail(cell) for cell in cells]

    def _has_plain_numbers(self, cells: Sequence[str]) -> bool:
        """Return whether each of ``cells`` is empty, an integer, or a number whose point is certainly decimal."""
        text = "\n".join(cells)
        if (
            InvalidCell in (types := set(map(type, cells)))
            or text.count("\n") >= len(cells)
            or not _PLAIN_NUMBERS.fullmatch(text)
        ):
            return False
        return str not in types or not _THREE_DECIMALS.search(text) or self._detected_marks == {"."}

    def read_cell(self, cell: str, column: Column) -> str:
        """Return the normalized text of a non-empty ``cell``. Raise CellError if it is unreadable."""
        text = self._normalize_cell(cell, column)
        if not column.is_negated or parse_number(text) is None:
            return text
        text = normalize_unicode(text)
        return text[1:] if text[0] == "-" else f"-{text.removeprefix('+')}"

    def _normalize_cell(self, cell: str, column: Column) -> str:
        if column.is_text:
            return str(cell if column.normalized_path == ("notes",) else _validate_cell(cell))
        if column.key in POINT_KEYS:
            text = normalize_unicode(_validate_cell(cell))
            return ABSENT if is_dash(text) else _COORDINATE_END.sub(lambda _: f" {column.unit}".rstrip(), text)
        if isinstance(cell, InvalidCell) or not _UNAMBIGUOUS_NUMBER.fullmatch(cell):
            if is_dash(cell := _validate_cell(cell)):
                return ABSENT
            if not isinstance(cell, NumberCell):
                cell = self._normalize_number(original := cell)
                if column.is_force and self._is_ambiguous(original):
                    self.ambiguous_force = self.ambiguous_force or original
            return _append_unit(cell, column) if column.unit else str(cell)
        return f"{cell}{column.unit}" if column.unit in ("", "%") else f"{cell} {column.unit}"

    def _is_ambiguous(self, cell: str) -> bool:
        is_ambiguous_text = self._delimiter is None and "." in cell and _AMBIGUOUS_NUMBER.fullmatch(cell.lstrip("-"))
        return bool(is_ambiguous_text) and not self._detected_marks

    def _normalize_number(self, cell: str) -> str:
        text = normalize_unicode(cell)
        if _DATE.fullmatch(text):
            raise CellError(format_date_error(cell))
        if text.startswith("="):
            raise CellError(f"the cell contains the formula {cell}, not its value: save the values from Excel")
        if _BRACKETED.fullmatch(text):
            raise CellError(
                f"'{cell}' is in brackets, as some Excel formats show a negative number: "
                "write it with a minus sign, or without the brackets"
            )
        if negative := _ALTERNATIVE_MINUS.fullmatch(text):
            cell = text = f"-{negative[1] or negative[2]}"
        match = _NUMBER.fullmatch(text)
        if not match:
            return _COMMA_IN_BARS.sub(r"\1.\2", cell)
        digits = match["digits"]
        if _AMBIGUOUS_NUMBER.fullmatch(digits):
            mark = self._resolve_decimal_mark(cell, "," if "," in digits else ".", has_unit=bool(match["rest"]))
        else:
            mark = _detect_decimal_mark(digits) or ("." if _SPACE_GROUPED.fullmatch(digits) else "")
        if not mark:
            return _COMMA_IN_BARS.sub(r"\1.\2", cell)
        normalized = re.sub(rf"[^\d{mark}]", "", digits).replace(mark, ".")
        return cell if normalized == digits else match["sign"] + normalized + match["rest"]

    def _resolve_decimal_mark(self, cell: str, separator: str, *, has_unit: bool) -> str:
        """Return the decimal mark for an ambiguous number such as 1,200 or 1.200, or raise CellError."""
        marks = self._detected_marks
        may_group_thousands = separator == "." and not has_unit and self._is_point_grouping_possible
        is_ambiguous = self._delimiter == ";" or may_group_thousands
        if marks == {"."} or not (marks or is_ambiguous):
            return "."
        # A spreadsheet localizes numeric cells, but leaves text such as "2.136 cm2" unchanged.
        if marks == {","} and self._delimiter in (";", "\t") and (separator == "," or not has_unit):
            return ","
        integer_text = normalize_unicode(cell).replace(separator, "", 1)
        raise CellError(
            f"'{cell}' is ambiguous: in this table '{separator}' may mark decimals or thousands. Write "
            f"{integer_text} for the larger value, or add a trailing 0 to the decimals for the smaller"
        )

    @cached_property
    def _digit_strings(self) -> set[str]:
        """Digits of every number that the sheet stores as text, but of only one that has an unambiguous point."""
        cells = {cell for index in self._numeric_indices for cell in self._columns[index] if type(cell) is str}
        # Most cells are plain decimals, of which one is sufficient evidence.
        cells = {*filterfalse(_is_point_decimal, cells), *islice(filter(_is_unambiguous_decimal, cells), 1)}
        return {number["digits"] for cell in cells if (number := _NUMBER.fullmatch(normalize_unicode(cell)))}

    @cached_property
    def _detected_marks(self) -> set[str]:
        return set(filter(None, map(_detect_decimal_mark, self._digit_strings)))

    @cached_property
    def _is_point_grouping_possible(self) -> bool:
        """Whether a point may be a thousands separator.

        This requires a tab-delimited file with at least one integer stored as text, and none with over three digits.
        A tab delimiter does not indicate the locale, so in such a file 1.800 may mean 1800.
        """
        max_integer_length = max((len(digits) for digits in self._digit_strings if digits.isdecimal()), default=0)
        return self._delimiter == "\t" and 0 < max_integer_length < 4


def _validate_cell(cell: str) -> str:
    if isinstance(cell, InvalidCell):
        raise CellError(cell.cause)
    if cell[0] == "#" and _EXCEL_ERROR.fullmatch(cell):
        raise CellError(format_excel_error(cell))
    match = _FORCED_TEXT.fullmatch(cell) if cell[0] == "=" else None
    return match[1] if match else cell
