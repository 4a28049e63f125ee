"""End releases of members, from their attributes or from the calculation data of versions 2.0 and 2.1."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

from rccheck.core.diagnostics import InputError
from rccheck.readers.stbridge.building import Building, FrameElement, ModelPoint, get_end_names
from rccheck.readers.stbridge.xml_tree import AttributeScope, XmlAttributeRef, XmlElement

PIN = "PIN"
_FIXED_CONDITIONS = ("FIX", "")
_ROTATION_AXES = {"X": "Y", "Y": "X", "": "Y"}
"""The rotation axis for each bending direction: X or Y of a column, or empty for a girder bent vertically."""


class EndReleases:
    def __init__(self, building: Building) -> None:
        self._building = building
        self._assignments: dict[tuple[str, str], list[tuple[XmlElement | None, XmlElement | None]]] = defaultdict(list)
        """The (end condition, segment) pairs assigned to each member, by member kind and ID.

        The condition is None if the model does not define it, and the segment is None if it applies to the whole
        member.
        """
        for data in building.calculation_data:
            for family in ("Column", "Girder"):
                self._read_assignments(data, family)

    def _read_assignments(self, data: XmlElement, family: str) -> None:
        tag_prefix = f"StbCal{family}Condition"
        conditions = {condition.get_attribute("id"): condition for condition in data.iter_descendants(tag_prefix)}
        segments = {segment.get_attribute("id"): segment for segment in data.iter_descendants(f"StbCal{family}")}
        for arrangement in data.iter_descendants(f"{tag_prefix}Arr"):
            condition_ids, member_ids, segment_ids = (
                [id_ for id_list in arrangement.find_children(tag_prefix + name) for id_ in id_list.text.split()]
                for name in ("List", "MemList", "CalMemList")
            )
            targets: list[tuple[str, XmlElement | None]] = [(id_, None) for id_ in member_ids]
            targets += [
                (segments[id_].get_attribute("id_parent"), segments[id_]) for id_ in segment_ids if id_ in segments
            ]
            assigned_conditions = list(dict.fromkeys(map(conditions.get, condition_ids)))
            for id_, segment in targets:
                self._assignments[family.lower(), id_] += [(condition, segment) for condition in assigned_conditions]

    def iter_releases(self, member: FrameElement, direction: str) -> Iterator[tuple[ModelPoint | None, str]]:
        """Yield the node and condition keyword of each release of ``member`` for bending in ``direction``.

        The node is None if the model does not define the condition or the node.
        """
        ends = get_end_names(member.kind)
        for end, node in zip(ends, member.nodes, strict=True):
            if (keyword := member.element.get_keyword(f"condition_{end}")) not in _FIXED_CONDITIONS:
                yield node, keyword
        for condition, segment in self._assignments.get((member.kind, member.element.get_attribute("id")), ()):
            if condition is None:
                yield None, ""
                continue
            for end, node in zip(ends, member.nodes, strict=True):
                ref = AttributeScope([condition]).find_attribute(f"{end}_{_ROTATION_AXES[direction]}", end)
                if ref and (keyword := ref.text.upper()) not in _FIXED_CONDITIONS:
                    yield self._find_node(XmlAttributeRef(segment, f"id_node_{end}")) if segment else node, keyword

    def _find_node(self, ref: XmlAttributeRef) -> ModelPoint | None:
        with suppress(InputError):
            return self._building.get_node(ref.text, ref)
        return None
