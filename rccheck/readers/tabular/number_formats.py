"""The parts of an Excel number format that change a cell's meaning: dates, percent, units and prefixes."""

import re
from decimal import Decimal
from functools import lru_cache

from rccheck.readers.tabular.cell_text import parse_unit_label
from rccheck.readers.tabular.sheets import InvalidCell, NumberCell

BUILTIN_FORMATS = {
    **dict.fromkeys(range(164), "General"),
    **dict.fromkeys((9, 10), "0%"),
    **dict.fromkeys((*range(14, 23), 45, 46, 47), "yyyy-mm-dd"),
    **dict.fromkeys((*range(27, 37), *range(50, 59), *range(71, 82)), "yyyy-mm-dd"),  # East Asian and Thai.
}
"""A simplified format code for each built-in format ID, which distinguishes only general, percent and date formats."""

_FORMAT_TOKEN = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|[_*].|\[[^\]]*\]|(General|.)', re.IGNORECASE)
_LITERAL_OR_MODIFIER = re.compile(r'".*?"|\[(?!hh?\]|mm?\]|ss?\])[^\]]*\]')
_DATE_CODE = re.compile(r"(?<![_\\])[dmhysDMHYS]")


@lru_cache(maxsize=256)
def is_date_format(number_format: str) -> bool:
    return bool(_DATE_CODE.search(_LITERAL_OR_MODIFIER.sub("", number_format.partition(";")[0])))


@lru_cache(maxsize=4096)
def format_numeric_text(text: str, number_format: str) -> str:
    """Add the prefix or unit of `number_format`, as in ``@" tf"``, to a number that is stored as text."""
    text_section = next((section for section in number_format.split(";") if "@" in section), number_format)
    prefix, _, suffix = _parse_format(text_section)
    return prefix + text + suffix


@lru_cache(maxsize=4096)
def format_number(value: float, number_format: str) -> str:
    """Return `value` unrounded, with the percent sign, unit, prefix or leading zeros of `number_format`."""
    prefix, code, suffix = _parse_format(number_format)
    digits = str(int(value)) if value.is_integer() and abs(value) < 2**53 else f"{value:.15g}"
    if "%" in code:
        return NumberCell(f"{Decimal(digits).scaleb(2):f}%")
    if re.search(r"[0#],+(?![0#,])", code):
        return InvalidCell.from_text(digits, f"the cell's format shows {digits} in thousands: store the value as shown")
    if re.fullmatch("0{2,}", code) and digits.isdecimal():
        digits = digits.zfill(len(code))
    return NumberCell(prefix + digits + suffix)


@lru_cache(maxsize=256)
def _parse_format(number_format: str) -> tuple[str, str, str]:
    """Split the first section of `number_format` into literal prefix, format code and literal suffix."""
    prefix = code = suffix = ""
    for *literals, symbol in _FORMAT_TOKEN.findall(number_format):
        if symbol == ";":
            break
        if code:
            suffix += "".join(literals)
        else:
            prefix += "".join(literals)
        code += symbol.strip()
    # A one-letter prefix, as in "M 120", is a label and not a unit.
    if len(unit := parse_unit_label(prefix)) > 1 and not suffix.strip():
        prefix, suffix = "", f" {unit}"
    prefix = prefix if prefix.rstrip("-").isalpha() or prefix == "1/" else ""
    suffix = suffix if any(char.isalpha() or char == "%" for char in suffix) else ""
    return prefix, code, suffix.rstrip()
