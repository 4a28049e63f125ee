"""Rasterization of a member's drawing, without its dimensions and labels, for a workbook."""

import io
import re
from collections.abc import Iterator
from typing import NamedTuple

from PIL import Image, ImageDraw

from rccheck.members.drawing.svg import Figure, Point

WIDTH, HEIGHT = 300, 200
"""The image size in pixels."""
_MARGIN = 8
_PALETTE = bytes.fromhex("ffffff 1b2128 eceef0 17508c 6d7b8a")
_WHITE, _INK, _GREY, _BLUE, _STEEL = range(5)
_COLOURS = {
    "concrete": (_GREY, _INK),
    "panel": (_GREY, _INK),
    "opening": (_WHITE, _INK),
    "steel": (_STEEL, _STEEL),
    "bar": (_INK, _INK),
    "hoop": (None, _BLUE),
    "mesh": (None, _STEEL),
}
"""The fill and the stroke for each of the drawing's CSS classes."""
_ELEMENT = re.compile(r"<(path|rect|circle) ([^>]*)>")
_ATTRIBUTE = re.compile(r'(\w+)="([^"]*)"')


class _Shape(NamedTuple):
    kind: str
    """``polygon``, ``line`` or ``ellipse``, whose points are two corners of its bounding box."""
    style: str
    points: list[Point]


def _iter_shapes(svg: str) -> Iterator[_Shape]:
    for tag, text in _ELEMENT.findall(svg):
        attributes = dict(_ATTRIBUTE.findall(text))
        style = attributes.get("class", "").partition(" ")[0]
        if style == "thin":
            continue
        if tag == "circle":
            x, y, radius = (float(attributes[name]) for name in ("cx", "cy", "r"))
            yield _Shape("ellipse", style, [(x - radius, y - radius), (x + radius, y + radius)])
        elif tag == "rect":
            x, y, width, height = (float(attributes[name]) for name in ("x", "y", "width", "height"))
            yield _Shape("polygon", style, [(x, y), (x + width, y), (x + width, y + height), (x, y + height)])
        else:
            for line in attributes["d"].split("M")[1:]:
                points = [(float(x), float(y)) for x, y in (pair.split(",") for pair in line.rstrip("Z").split())]
                yield _Shape("polygon" if line.endswith("Z") and points[2:] else "line", style, points)


def render_thumbnail(figure: Figure) -> bytes:
    """Return a PNG of the shapes in ``figure``."""
    shapes = list(_iter_shapes(str(figure.svg)))
    xs, ys = zip(*(point for shape in shapes for point in shape.points), strict=True)
    centre_x, centre_y = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
    scale = min((WIDTH - 2 * _MARGIN) / (max(xs) - min(xs) or 1), (HEIGHT - 2 * _MARGIN) / (max(ys) - min(ys) or 1))
    image = Image.new("P", (WIDTH, HEIGHT), _WHITE)
    image.putpalette(_PALETTE)
    canvas = ImageDraw.Draw(image)
    for kind, style, points in shapes:
        fill, stroke = _COLOURS.get(style, (None, _INK))
        pixels = [(WIDTH / 2 + scale * (x - centre_x), HEIGHT / 2 + scale * (y - centre_y)) for x, y in points]
        if kind == "ellipse":
            canvas.ellipse(pixels, fill, stroke, 2)
            continue
        if kind == "polygon" and fill is not None:
            canvas.polygon(pixels, fill)
        canvas.line([*pixels, pixels[0]] if kind == "polygon" else pixels, stroke, 1 if style == "mesh" else 2)
    image.save(file := io.BytesIO(), "PNG", compress_level=1)
    return file.getvalue()
