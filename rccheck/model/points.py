"""Parsing and validation of points and outlines in a member file."""

import re
from collections.abc import Iterator, Sequence
from typing import Annotated, Any

from pydantic import BeforeValidator, WithJsonSchema
lazy import shapely

from rccheck.core.units import LENGTH
from rccheck.model.base import FieldValidationError, quote_input
from rccheck.model.outline import Outline, Point, Ring
from rccheck.model.quantity import DIMENSION_PARSER, QuantityParser

MAX_CORNERS = 2000
_MAX_SECTION_SIZE = 1e6
"""The maximum width or depth of a section, in mm."""

_BRACKETED = re.compile(r"[\[(]([^\[\]()]*)[\])]")
_NUMBER_SCHEMA = {"type": ["number", "string"]}
_POINT_SCHEMA = {"type": ["array", "string"], "items": _NUMBER_SCHEMA, "minItems": 2, "maxItems": 2}


def _split_point(value: Any) -> Any:
    """Return the two coordinates of the point ``value``, given as a list or as text such as ``150, 150``."""
    parts = value.strip(" []()").split(",") if isinstance(value, str) else value
    if not isinstance(parts, list | tuple) or len(parts) != 2:
        suffix = f", found {quote_input(value)}" if isinstance(value, str) else ""
        raise FieldValidationError(f"expected a point, as [x, y] with no commas in its numbers{suffix}")
    return parts


def _split_ring(value: Any) -> Any:
    """Return the list of corner points in ``value``, after validating their number.

    If ``value`` is text, its points are either enclosed in brackets or separated by semicolons.
    """
    if isinstance(value, str):
        is_bracketed = not _BRACKETED.sub("", value).strip(" ,;[]\n")
        value = _BRACKETED.findall(value) if is_bracketed else value.strip("; ").split(";")
    if not isinstance(value, list | tuple) or len(value) < 3:
        raise FieldValidationError("expected three corners or more, as in [[0, 0], [600, 0], [0, 600]]")
    if len(value) > MAX_CORNERS + (value[0] == value[-1]):
        raise FieldValidationError(f"has {len(value):,} corners; the maximum is {MAX_CORNERS:,}")
    return value


def _normalize_rings(value: Any) -> Any:
    if isinstance(value, str):
        return [value]
    if isinstance(value, list) and value and isinstance(first := value[0], list):
        is_point = len(first) == 2 and not any(isinstance(item, list) for item in first)
        if is_point:
            raise FieldValidationError("expected a list of outlines: put one more pair of brackets around this one")
    return value


_Coordinate = Annotated[float, QuantityParser(LENGTH, "any")]
PointInput = Annotated[tuple[_Coordinate, _Coordinate], BeforeValidator(_split_point), WithJsonSchema(_POINT_SCHEMA)]
RingInput = Annotated[
    tuple[PointInput, ...],
    BeforeValidator(_split_ring),
    WithJsonSchema({"type": ["array", "string"], "items": _POINT_SCHEMA, "minItems": 3}),
]
RingsInput = Annotated[tuple[RingInput, ...], BeforeValidator(_normalize_rings)]


def format_point(point: Point) -> str:
    return f"x = {LENGTH.format_quantity(point[0])}, y = {LENGTH.format_quantity(point[1])}"


def iter_outline_errors(outline: Ring, holes: Sequence[Ring]) -> Iterator[FieldValidationError]:
    """Yield the geometry errors of ``outline`` and ``holes``, at the key paths ``outline`` and ``holes``."""
    if (count := sum(len(set(ring)) for ring in (outline, *holes))) > MAX_CORNERS:
        yield FieldValidationError(f"the outline and holes have {count:,} corners; the maximum is 2,000", "holes")
        return
    paths = [("outline",), *(("holes", index) for index in range(len(holes)))]
    shapes = [shapely.Polygon(ring) for ring in (outline, *holes)]
    for path, shape in zip(paths, shapes, strict=True):
        if shape.convex_hull.area <= 1e-9 * shape.length**2:
            yield FieldValidationError("encloses no area: its corners lie on one line", *path)
            return
        if not shape.is_valid:
            match = re.search(r"\[(\S+) (\S+)\]", shapely.is_valid_reason(shape))
            location = f" at {format_point((float(match[1]), float(match[2])))}" if match else ""
            yield FieldValidationError(
                f"crosses or touches itself{location}: give the corners in order around it", *path
            )
            return
    sizes = Outline((outline,)).bounds[1]
    if min(sizes) < DIMENSION_PARSER.low:
        yield FieldValidationError(
            f"is only {LENGTH.format_quantity(min(sizes))} across: probably metres. Give each number its unit, "
            "as in [2.4 m, 0]",
            "outline",
        )
    elif max(sizes) > _MAX_SECTION_SIZE:
        yield FieldValidationError(
            f"is {LENGTH.format_quantity(max(sizes))} across: check its corners, and their unit", "outline"
        )
    for index, hole in enumerate(shapes[1:]):
        if not shapes[0].contains_properly(hole):
            yield FieldValidationError(
                "the hole is not wholly inside the outline: draw a notch as corners", "holes", index
            )
        elif intersecting := shapely.intersects(hole, shapes[1 : index + 1]).nonzero()[0].tolist():
            yield FieldValidationError(
                f"the hole intersects holes[{intersecting[0]}]: draw the two as one", "holes", index
            )
