"""Display width of text in terminal cells, and line breaking for scripts without spaces."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from rich.cells import cell_len, chop_cells

from rccheck.core.messages import ENGLISH, Term, get_language, translate
from rccheck.reports.view import WidthFunction

_WIDTH_FUNCTION: ContextVar[WidthFunction | None] = ContextVar("width_function", default=None)
_FULL_WIDTH_CHARS = "\u3000-\u30ff\u3400-\u9fff\uff01-\uff60"
_NO_BREAK_AFTER = "（「『［【("
_NO_BREAK_BEFORE = "、。，．・：；？！）」』］】ー々ぁぃぅぇぉっゃゅょァィゥェォッャュョヵヶ),.:;"
# Not precompiled, because compiling this pattern is slow.
_UNBREAKABLE_PATTERN = f"[{_NO_BREAK_AFTER}]*(?:[{_FULL_WIDTH_CHARS}]|[^{_FULL_WIDTH_CHARS}]+)[{_NO_BREAK_BEFORE}]*"
"""Pattern for text that a line break must not split.

It matches one full-width character or a run of other characters, with the adjacent punctuation that JIS X 4051 requires
on the same line.
"""
_DOT, _SQUARED = Term("in a terminal’s column of units", "·"), Term("in a terminal’s column of units", "²")


@contextmanager
def use_width_function(width_function: WidthFunction | None) -> Iterator[None]:
    token = _WIDTH_FUNCTION.set(width_function)
    try:
        yield
    finally:
        _WIDTH_FUNCTION.reset(token)


def measure_text_width(text: str) -> int:
    return len(text) if text.isascii() else (_WIDTH_FUNCTION.get() or cell_len)(text)


def pad_text(text: str, width: int) -> str:
    return text + " " * (width - measure_text_width(text))


def localize_unit_symbols(unit: str) -> str:
    """Replace · and ² in ``unit`` with their substitutes from the active translation catalogue.

    The display width of these two characters varies between East Asian terminals, which would misalign columns.
    """
    return unit if unit.isascii() else unit.replace(_DOT, translate(_DOT)).replace(_SQUARED, translate(_SQUARED))


def split_at_break_points(word: str) -> list[str]:
    """Split ``word`` at the permitted line breaks; in an English report a word is never split."""
    return [word] if word.isascii() or get_language() == ENGLISH else re.findall(_UNBREAKABLE_PATTERN, word)


def split_long_fragment(fragment: str, available_width: int) -> list[str]:
    if measure_text_width(fragment) <= available_width:
        return [fragment]
    excess_width = max(map(_measure_excess_width, chop_cells(fragment, available_width)))
    return chop_cells(fragment, available_width - excess_width)


def _measure_excess_width(text: str) -> int:
    return min(max(measure_text_width(text) - cell_len(text), 0), cell_len(text) // 2)
