"""Terminal text layout: columns that account for wide characters, wrapping and colour."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

lazy from rich.console import Console
lazy from rich.segment import Segment, Segments
lazy from rich.style import Style

from rccheck.core.messages import translate
from rccheck.core.normalization import escape_control_characters, escape_workflow_commands
from rccheck.reports.terminal.widths import measure_text_width, split_at_break_points, split_long_fragment
from rccheck.reports.view import DisplayOptions


class StyledText(NamedTuple):
    """Text with a rich style; the text is never parsed as markup."""

    text: str
    style: str = ""


StyledLine = Sequence[StyledText]


def wrap_text(
    text: str, width: int, first_prefix: str = "", style: str = "", continuation_prefix: str | None = None
) -> Iterator[StyledLine]:
    """Translate ``text`` and wrap it to ``width``, starting the first line with ``first_prefix``.

    Other lines start with ``continuation_prefix``, by default spaces of the same width.
    """
    continuation_prefix = " " * measure_text_width(first_prefix) if continuation_prefix is None else continuation_prefix
    available_width = max(width - max(measure_text_width(first_prefix), measure_text_width(continuation_prefix)), 10)
    for line in _wrap_words(escape_control_characters(translate(text)), available_width):
        yield [StyledText(first_prefix + line, style)]
        first_prefix = continuation_prefix


def _wrap_words(text: str, available_width: int) -> Iterator[str]:
    if measure_text_width(text) <= available_width:
        yield text.lstrip(" ")
        return
    line = ""
    for word in text.split(" "):
        separator = " "
        for fragment in split_at_break_points(word):
            for part in split_long_fragment(fragment, available_width):
                if line and measure_text_width(line) + len(separator) + measure_text_width(part) > available_width:
                    yield line
                    line = part
                else:
                    line = line + separator + part if line else part
            separator = ""
    yield line


def build_header_row(*titles: str) -> list[StyledText]:
    return [StyledText(translate(title), "dim") for title in titles]


def measure_column_widths(rows: Iterable[StyledLine]) -> list[int]:
    return [max(measure_text_width(cell.text) for cell in column) for column in zip(*rows, strict=True)]


def align_row(row: StyledLine, widths: Sequence[int], layout: str, indent: str = "", gap: int = 2) -> StyledLine:
    """Pad the cells of ``row`` to ``widths``.

    ``layout`` has one character per column: ``<`` aligns left, ``>`` aligns right, and ``=`` aligns left one space
    after the previous column, as for a unit after its number.
    """
    line, plain_text = list[StyledText](), indent
    for index, (cell, width, alignment) in enumerate(zip(row, widths, layout, strict=True)):
        if width:
            padding = " " * (width - measure_text_width(cell.text))
            plain_text += " " * (0 if index == 0 else 1 if alignment == "=" else gap) + (padding * (alignment == ">"))
            if cell.style:
                line += StyledText(plain_text), cell
                plain_text = ""
            else:
                plain_text += cell.text
            plain_text += padding * (alignment != ">")
    return [*line, StyledText(plain_text)]


def align_table(rows: Sequence[StyledLine], layout: str, indent: str = "") -> list[StyledLine]:
    widths = measure_column_widths(rows)
    return [align_row(row, widths, layout, indent) for row in rows]


def measure_line_width(line: StyledLine) -> int:
    return measure_text_width("".join(span.text for span in line).rstrip())


def render_lines(lines: Iterable[StyledLine], view: DisplayOptions) -> str:
    """Join ``lines`` into the output text, with colour if the output is a terminal that supports it."""
    if not view.is_terminal:
        return escape_workflow_commands("".join("".join(span.text for span in line).rstrip() + "\n" for line in lines))

    console, segments = Console(), []
    for line in lines:
        spans = list(line)
        while spans and not spans[-1].text.strip():
            spans.pop()
        is_unstyled = console.legacy_windows
        segments += [Segment(text, Style.parse(style) if style and not is_unstyled else None) for text, style in spans]
        segments.append(Segment.line())
    with console.capture() as captured:
        console.print(Segments(segments), end="", crop=False)
    return escape_workflow_commands(captured.get())
