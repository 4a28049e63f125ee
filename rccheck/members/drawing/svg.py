"""Builder for small inline SVG figures. The report's CSS classes set colours and line widths."""

from collections.abc import Iterable
from html import escape
from typing import Literal, NamedTuple
from unicodedata import east_asian_width

from markupsafe import Markup

from rccheck.core.messages import translate
from rccheck.core.normalization import escape_control_characters

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]
_FULL_WIDTH_RATIO = 1.9


class Figure(NamedTuple):
    svg: Markup
    caption: str
    is_wide: bool = False
    """Whether the figure spans the full page width."""


def _format_coordinate(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def measure_text_width(text: str) -> float:
    """Return the width of the translated ``text``, in units of one Latin character.

    A full-width (CJK) character has a width of ``_FULL_WIDTH_RATIO``.
    """
    return sum(_FULL_WIDTH_RATIO if east_asian_width(character) in "WF" else 1 for character in translate(text))


class SvgCanvas:
    """An SVG image under construction. Coordinates are in pixels from the top left."""

    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self._elements: list[str] = []

    def _add_element(self, tag: str, style: str, content: str = "", extra_attributes: str = "", **sizes: float) -> None:
        attributes = "".join(f' {name}="{_format_coordinate(size)}"' for name, size in sizes.items())
        attributes += (f' class="{style}"' if style else "") + extra_attributes
        self._elements.append(f"<{tag}{attributes}>{content}</{tag}>" if content else f"<{tag}{attributes}/>")

    def add_lines(self, style: str, *lines: Iterable[Point], closed: bool = False) -> None:
        point_strings = (
            " ".join(dict.fromkeys(f"{_format_coordinate(x)},{_format_coordinate(y)}" for x, y in line))
            for line in lines
        )
        if path := "".join(f"M{points}{'Z' if closed else ''}" for points in point_strings if points):
            self._add_element("path", style, extra_attributes=f' d="{path}"')

    def add_rectangle(self, style: str, first_corner: Point, opposite_corner: Point, radius: float = 0.0) -> None:
        (left, right), (top, bottom) = (sorted(pair) for pair in zip(first_corner, opposite_corner, strict=True))
        radius_attribute = f' rx="{_format_coordinate(radius)}"' if radius else ""
        self._add_element(
            "rect", style, extra_attributes=radius_attribute, x=left, y=top, width=right - left, height=bottom - top
        )

    def add_circle(self, style: str, centre: Point, radius: float, title: str = "") -> None:
        tooltip = f"<title>{escape(escape_control_characters(title))}</title>" if title else ""
        self._add_element("circle", style, tooltip, cx=centre[0], cy=centre[1], r=radius)

    def add_text(
        self, position: Point, text: str, anchor: Anchor = "start", style: str = "", *, is_vertical: bool = False
    ) -> None:
        """Add the translated ``text`` at ``position``. With ``is_vertical`` the text reads upwards."""
        x, y = position
        transform = f' transform="rotate(-90 {_format_coordinate(x)} {_format_coordinate(y)})"' if is_vertical else ""
        style = f"{style} {'' if anchor == 'start' else anchor}".strip()
        self._add_element("text", style, escape(escape_control_characters(translate(text))), transform, x=x, y=y)

    def to_figure(self, caption: str, *, is_wide: bool = False) -> Figure:
        width, height = round(self.width), round(self.height)
        opening_tag = f'<svg viewBox="0 0 {width} {height}" width="{width}" height="{height}" role="img"'
        label = escape(escape_control_characters(translate(caption).partition(". ")[0]))
        return Figure(Markup(f'{opening_tag} aria-label="{label}">{"".join(self._elements)}</svg>'), caption, is_wide)
