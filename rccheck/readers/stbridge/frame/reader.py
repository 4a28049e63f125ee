"""The interface of the frame package to the model reader."""

from collections.abc import Iterator

from rccheck.readers.stbridge.frame.beam_joints import has_joint, read_joint
from rccheck.readers.stbridge.frame.ends import assign_end_bars
from rccheck.readers.stbridge.frame.openings import OpeningIndex
from rccheck.readers.stbridge.frame.slabs import SlabIndex
from rccheck.readers.stbridge.frame.walls import read_wall
from rccheck.readers.stbridge.parts import MemberPart, PartReader
from rccheck.readers.stbridge.wall_geometry import WallIndex
from rccheck.readers.stbridge.xml_tree import XmlElement


class FrameReader:
    """A reader of members, walls and joints.

    The ``read_`` methods raise UnsupportedMemberError for an unsupported member, or an input error for an invalid one.
    """

    def __init__(self, reader: PartReader) -> None:
        self._reader = reader
        self._wall_index = WallIndex(reader.building)
        self._slab_index = SlabIndex(reader.building)
        self.openings = OpeningIndex(reader.building)

    def read_parts(self, member: XmlElement, kind: str) -> list[MemberPart]:
        parts = [part._replace(builder=part.builder.copy()) for part in self._reader.read_parts(member, kind)]
        assign_end_bars(self._reader, self._reader.connectivity.frame_elements[member], parts)
        return parts

    def read_wall_parts(self, member: XmlElement) -> list[MemberPart]:
        return [MemberPart("", "", read_wall(self._reader, self._wall_index, self.openings, member))]

    def iter_joint_directions(self, member: XmlElement) -> Iterator[str]:
        """Yield the directions in which the column ``member`` has a joint at its top."""
        frame_element = self._reader.connectivity.frame_elements.get(member)
        if frame_element and frame_element.kind == "column":
            yield from (
                direction for direction in "XY" if has_joint(self._reader.connectivity, frame_element, direction)
            )

    def read_joint_parts(self, member: XmlElement, direction: str) -> list[MemberPart]:
        column = self._reader.connectivity.frame_elements[member]
        return [MemberPart("", "", read_joint(self._reader, self._wall_index, self._slab_index, column, direction))]
