"""The slab bars beside a girder, which yield with its top bars and so load the joint."""

import math
import re
from collections import defaultdict
from contextlib import suppress
from typing import Any, NamedTuple

from rccheck.core.diagnostics import InputError
from rccheck.core.messages import Message
from rccheck.readers.stbridge.bars import format_millimetres, get_bar_area
from rccheck.readers.stbridge.building import Building, ModelPoint, get_node_ids
from rccheck.readers.stbridge.connectivity import NodeConnection
from rccheck.readers.stbridge.member_builder import MemberBuilder, select_highest_grade
from rccheck.readers.stbridge.wall_geometry import COLLINEAR_COSINE
from rccheck.readers.stbridge.xml_tree import AttributeScope, XmlAttributeRef, XmlElement

_EFFECTIVE_WIDTH = 1000.0
"""The width of slab on each side of a girder whose bars are counted, in mm."""
_SIZE = re.compile(r"[A-Za-zφΦ#]+[0-9.]+")


class _SlabStrip(NamedTuple):
    width: float
    thickness: float
    bar_area: float
    grades: tuple[str, ...]


class SlabIndex:
    """An index by node of the concrete slabs."""

    def __init__(self, building: Building) -> None:
        self._building = building
        self._slabs_by_node: dict[ModelPoint, list[tuple[XmlElement, list[ModelPoint]]]] = defaultdict(list)
        for slab in building.members:
            if slab.has_tag("StbSlab") and slab.get_keyword("kind_structure") in ("RC", ""):
                with suppress(InputError):  # Such a slab is reported as skipped.
                    nodes = [building.get_node(id_, XmlAttributeRef(slab)) for id_ in get_node_ids(slab)]
                    for node in dict.fromkeys(nodes):
                        self._slabs_by_node[node].append((slab, nodes))

    def add_slab_bars(self, builder: MemberBuilder, girder: NodeConnection, beam: dict[str, Any]) -> None:
        """Add to ``beam``, the data of ``girder`` in a joint, the flange and the bars of the slabs along it."""
        b, D = (float(beam["section"][key]) for key in ("b", "D"))
        strips: dict[bool, _SlabStrip] = {}
        for slab, nodes in self._slabs_by_node.get(girder.node, ()):
            # The real axis is along the girder.
            points, index = (
                [(node.plan - girder.node.plan) / girder.heading for node in nodes],
                nodes.index(girder.node),
            )
            edges = points[index - 1], points[(index + 1) % len(points)]
            if not any(
                (abs(edge.real) if girder.end is None else edge.real) > COLLINEAR_COSINE * abs(edge) for edge in edges
            ):
                continue
            extent = max((point.imag for point in points), key=abs)
            length = max(point.real for point in points) - min(point.real for point in points)
            if (width := min(_EFFECTIVE_WIDTH, abs(extent) - b / 2)) <= 0:
                continue
            crosswise = "" if math.isclose(length, abs(extent)) else "SHORT" if length > abs(extent) else "LONG"
            if strip := self._read_strip(builder, slab, width, crosswise):
                strips[extent > 0] = max(strip, strips.get(extent > 0, strip), key=lambda item: item.bar_area)
            else:
                builder.gap_reasons.append(
                    Message(
                        "the model does not give the bars of a slab at the joint: use import, and add main_bars.slab"
                    )
                )
        if strips:
            thickness = min(D / 2, *(strip.thickness for strip in strips.values()))
            flange = {"width": b + sum(strip.width for strip in strips.values()), "thickness": thickness}
            beam["section"] = beam["section"] | {
                "flange": {key: format_millimetres(size) for key, size in flange.items()}
            }
            slab_bars = {
                "bars": f"{math.ceil(sum(strip.bar_area for strip in strips.values()))} mm2",
                "steel": select_highest_grade(grade for strip in strips.values() for grade in strip.grades),
            }
            beam["main_bars"] = beam["main_bars"] | {"slab": slab_bars}

    def _read_strip(self, builder: MemberBuilder, slab: XmlElement, width: float, crosswise: str) -> _SlabStrip | None:
        """Return the strip with the densest bars of each face, or None if the model does not give them.

        The bars whose position starts with ``crosswise`` are perpendicular to the girder.
        """
        sections = self._building.find_elements("StbSecSlab_RC", slab.get_attribute("id_section"))
        elements = [
            *sections,
            *(child for section in sections for group in section.children for child in group.children),
        ]
        thickness = max(
            (AttributeScope([element]).get_length("depth", "depth_base") or 0.0 for element in elements), default=0.0
        )
        densities: dict[bool, float] = {}
        grades: list[str] = []
        for element in elements:
            scope, position = AttributeScope([element]), element.get_keyword("pos")
            sizes, pitch = _SIZE.findall(element.get_attribute("D")), scope.get_length("pitch")
            if not (sizes and pitch) or (crosswise and position.startswith(crosswise)):
                continue
            density = sum(get_bar_area(builder.normalize_bar_size(size)) for size in sizes) / len(sizes) / pitch
            densities["TOP" in position] = max(density, densities.get("TOP" in position, 0.0))
            refs = (scope.find_attribute("strength") or self._building.get_default_grade(size) for size in sizes)
            grades += [ref.text if ref else builder.resolve_assumed_value("steel", element) for ref in refs]
        if not (thickness and densities and all(densities.values())):
            return None
        return _SlabStrip(width, thickness, width * sum(densities.values()), tuple(grades))
