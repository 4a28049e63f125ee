"""Wall openings: nested in the wall (1.x), referenced by it (2.0), or referencing it (2.1)."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from rccheck.core.diagnostics import InputError
from rccheck.core.messages import Message
from rccheck.readers.stbridge.bars import format_millimetres
from rccheck.readers.stbridge.building import Building
from rccheck.readers.stbridge.member_builder import MemberBuilder
from rccheck.readers.stbridge.spans import calculate_dot_product
from rccheck.readers.stbridge.wall_geometry import TOLERANCE, WallPlane, calculate_bounding_box
from rccheck.readers.stbridge.xml_tree import AttributeScope, XmlAttributeRef, XmlElement, make_xml_error

BoundingBox = tuple[complex, complex]
"""The lower left and upper right corners of a rectangle."""


class _UnreadableOpeningError(Exception):
    """An opening cannot be read. The argument is the reason."""


class OpeningIndex:
    def __init__(self, building: Building) -> None:
        self._building = building
        self._by_id: dict[str, list[XmlElement]] = defaultdict(list)
        self._by_wall: dict[str, list[XmlElement]] = defaultdict(list)
        for opening in building.openings:
            if opening.has_tag("StbOpen"):
                self._by_id[opening.get_attribute("id")].append(opening)
            elif opening.get_keyword("kind_member") != "SLAB":
                self._by_wall[opening.get_attribute("id_member")].append(opening)

    def find_orphan_ids(self) -> list[str]:
        """Return the IDs of the openings that belong to no wall or slab of the model."""
        members = self._building.members
        referenced_ids = {
            reference.get_attribute("id") for member in members for reference in member.iter_descendants("StbOpenId")
        }
        wall_ids = {member.get_attribute("id") for member in members if member.has_tag("StbWall")}
        orphans = [
            opening for id_, openings in self._by_wall.items() if id_ and id_ not in wall_ids for opening in openings
        ]
        unreferenced_ids = [id_ for id_ in self._by_id if id_ not in referenced_ids]
        return unreferenced_ids + [opening.get_attribute("id") for opening in orphans]

    def add_openings(self, builder: MemberBuilder, wall: XmlElement, plane: WallPlane, panel: BoundingBox) -> None:
        """Add the openings of ``wall`` to the panel in ``builder``.

        Rotated or overlapping openings are replaced by their bounding rectangle. An unreadable opening is recorded in
        ``builder.unreadable_reasons``.
        """
        boxes = []
        for id_, elements in self._iter_wall_openings(wall):
            try:
                bounds = self._calculate_bounds(builder, id_, elements, plane)
                boxes.append(_clamp_to_panel(builder, id_, bounds, panel))
            except _UnreadableOpeningError as error:
                builder.unreadable_reasons.append(error.args[0])
            except InputError:
                message = Message("opening {id} has a size or position that is not a valid number", id=id_)
                builder.unreadable_reasons.append(message)
        while pair := next((candidate for candidate in combinations(boxes, 2) if _has_overlap(*candidate)), None):
            boxes = [bounds for bounds in boxes if bounds not in pair] + [calculate_bounding_box([*pair[0], *pair[1]])]
            builder.remarks.append(Message("overlapping openings are merged into their bounding rectangle"))
        if boxes:
            builder.data["panel"]["openings"] = [_format_opening(low - panel[0], high - low) for low, high in boxes]

    def _iter_wall_openings(self, wall: XmlElement) -> Iterator[tuple[str, list[XmlElement]]]:
        """Yield the ID of each opening of ``wall`` and the elements with that ID.

        An opening that references no member is included, because it may be in any wall.
        """
        referencing = self._by_wall.get(wall.get_attribute("id"), ())
        for opening in (*wall.iter_descendants("StbOpen"), *referencing, *self._by_wall[""]):
            yield opening.get_attribute("id"), [opening]
        for id_ in dict.fromkeys(reference.get_attribute("id") for reference in wall.iter_descendants("StbOpenId")):
            yield id_, self._by_id.get(id_, [])

    def _calculate_bounds(
        self, builder: MemberBuilder, id_: str, elements: list[XmlElement], plane: WallPlane
    ) -> BoundingBox:
        """Return the bounding box of an opening in the coordinates of ``plane``.

        The opening's X runs from the wall's first point to its second, and its Y points into the wall.
        """
        if len(elements) != 1:
            message = Message("the model has {number} openings with the id {id}", number=len(elements), id=id_)
            raise _UnreadableOpeningError(message if elements else Message("opening {id} is not in the model", id=id_))
        opening = elements[0]
        if opening.has_tag("StbOpenArrangement") and not opening.get_attribute("id_member"):
            raise _UnreadableOpeningError(Message("opening {id} does not specify its wall", id=id_))
        sections = self._building.find_elements("StbSecOpen_RC", opening.get_attribute("id_section"))
        scope = AttributeScope([opening, *sections[:1]])
        width, height = scope.get_length("length_X"), scope.get_length("length_Y")
        if min(width, height) < 1:
            raise _UnreadableOpeningError(Message("opening {id} has no width or no height", id=id_))
        if not (opening.get_attribute("position_X") and opening.get_attribute("position_Y")):
            raise _UnreadableOpeningError(Message("opening {id} has no position", id=id_))
        first, second = plane.outline[:2]
        if first == second:
            raise make_xml_error(XmlAttributeRef(opening), "the wall's first two points coincide")
        x = (second - first) / abs(second - first)
        y = 1j * x * math.copysign(1, calculate_dot_product(sum(plane.outline) / len(plane.outline) - first, 1j * x))
        start = complex(opening.get_number("position_X"), opening.get_number("position_Y"))
        rotation = cmath.rect(1, math.radians(opening.get_number("rotate")))
        if round(opening.get_number("rotate"), 2) % 90:
            message = Message("opening {id} is rotated, and is taken as its axis-aligned bounding rectangle", id=id_)
            builder.remarks.append(message)
        corners = [start + rotation * corner for corner in (0, width, 1j * height, complex(width, height))]
        low, high = calculate_bounding_box([first + point.real * x + point.imag * y for point in corners])
        wall_low, wall_high = calculate_bounding_box(
            [*plane.outline, *map(plane.to_local, (*plane.bottom_nodes, *plane.top_nodes))]
        )
        if any(max(overhang.real, overhang.imag) > TOLERANCE for overhang in (wall_low - low, high - wall_high)):
            raise _UnreadableOpeningError(Message("opening {id} lies partly outside the wall", id=id_))
        return low, high


def _clamp_to_panel(builder: MemberBuilder, id_: str, opening: BoundingBox, panel: BoundingBox) -> BoundingBox:
    """Move ``opening`` inside ``panel``, keeping its size up to the size of the panel."""
    (low, high), (panel_low, panel_high) = opening, panel
    opening_size, panel_size = high - low, panel_high - panel_low
    size = complex(min(opening_size.real, panel_size.real), min(opening_size.imag, panel_size.imag))
    max_start = panel_high - size
    start = complex(
        min(max(low.real, panel_low.real), max_start.real), min(max(low.imag, panel_low.imag), max_start.imag)
    )
    if abs(start - low) + abs(start + size - high) > 1:
        builder.remarks.append(Message("opening {id} extends into the frame, and is moved into the panel", id=id_))
    return _round_point(start - panel_low) + panel_low, _round_point(start + size - panel_low) + panel_low


def _round_point(point: complex) -> complex:
    """Round ``point`` to whole millimetres, the precision of the panel size, so that adjacent edges do not overlap."""
    return complex(round(point.real), round(point.imag))


def _has_overlap(first: BoundingBox, second: BoundingBox) -> bool:
    return all(min(gap.real, gap.imag) > 0.5 for gap in (first[1] - second[0], second[1] - first[0]))


def _format_opening(start: complex, size: complex) -> dict[str, str]:
    """Return the member data of an opening, with explicit units so that no size is reported as a unit error."""
    values = {"width": size.real, "height": size.imag, "x": start.real, "y": start.imag}
    return {key: f"{format_millimetres(round(value))} mm" for key, value in values.items()}
