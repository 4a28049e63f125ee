"""Classification of cell text, and the error messages that CSV and workbook cells share."""

import re

from rccheck.core.normalization import normalize_unicode
from rccheck.core.number_parsing import is_numeral

_UNIT_LABEL = re.compile(
    r"(?:(?:[kM]?N|[kMG]?Pa|kgf?|m?ton(?:ne)?[fs]?|t[fn]?|トン|kips?|lbf?|[pk]si|mm|cm|m(?!m)|in|ft|rad|deg|%)"
    r"(?:\^?2)?[-·⋅・*./ ]?){1,3}",
    re.IGNORECASE,
)


def is_number(cell: str) -> bool:
    """Return whether `cell` is a unitless number, ignoring the negative notations ▲, △, parentheses and minus."""
    return is_numeral(cell.strip("▲△()- "))


def parse_unit_label(cell: str) -> str:
    """Return the unit if `cell` contains only a unit, optionally in brackets; otherwise an empty string."""
    text = normalize_unicode(cell[:50]).strip("[]() ")
    return text if _UNIT_LABEL.fullmatch(text) else ""


def format_date_error(date_text: str) -> str:
    return (
        f"the cell contains a date ({date_text}): Excel converts entries such as 4-13 or 1/50 to dates. Format the "
        "column as Text and type the value again"
    )


def format_excel_error(error_code: str) -> str:
    return f"the cell contains the Excel error {error_code}, not a value: fix its formula"
