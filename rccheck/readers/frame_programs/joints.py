"""The beam-column joints of an export, which name the members of its frames."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from rccheck.core.diagnostics import KeyPath, Notice, SourceLocation, UncheckedInput
from rccheck.core.messages import Message
from rccheck.core.normalization import normalize_name
from rccheck.readers.frame_programs.connectivity import BeamEnd, ColumnTop
from rccheck.readers.frame_programs.export import ModelExport
from rccheck.readers.frame_programs.loads import FrameMember
from rccheck.readers.keys import find_key, get_member_name, get_value
from rccheck.readers.member_summary import has_type
from rccheck.readers.raw_member import MemberSummary, RawMember
from rccheck.readers.reader import ReadResult
from rccheck.readers.source import MemberEntry

_DUCTILE_SYSTEMS = ("intermediate", "special", "dcm")
_IN_PLANE_COSINE = math.cos(math.radians(30)) - 1e-9
_NO_CONNECTIVITY = Message(
    "the system has rules for joints, and the export does not locate these columns: export the connectivity of "
    "points, beams and columns, or define the joints"
)
_ASSUMPTION = Message("the beams are taken as centred on the column and rigidly connected to it")


class FramePart(NamedTuple):
    """A member that was assigned to a frame, or to a part of it."""

    entry: MemberEntry
    summary: MemberSummary


class _UnsupportedJointError(Exception):
    pass


class _FixedLocator(NamedTuple):
    location: SourceLocation

    def __call__(self, path: KeyPath, *, key: bool = False) -> SourceLocation:
        return self.location


def _requires_joints(member: RawMember) -> bool:
    code = get_value(member.data, "code")
    return isinstance(code, dict) and normalize_name(str(get_value(code, "system"))) in _DUCTILE_SYSTEMS


def _get_named_column(joint: RawMember) -> tuple[str, str]:
    """Return the member that the typed ``joint`` names as its column, and the side that lies along its beams."""
    column = get_value(joint.data, "column")
    if not isinstance(column, dict):
        return str(column), "d"
    return str(get_value(column, "member")), normalize_name(str(get_value(column, "along") or "D"))


class JointBuilder:
    """Builder of the joints at the top of each column, in the planes of its D and its b."""

    def __init__(
        self, export: ModelExport, parts: Sequence[FramePart], others: Sequence[MemberEntry], result: ReadResult
    ) -> None:
        self._export, self._connectivity, self._result = export, export.connectivity, result
        self._parts: dict[str, list[FramePart]] = defaultdict(list)
        for part in parts:
            assert isinstance(part.entry.member, FrameMember)
            frame = part.entry.member.frame
            assignment = export.get_assignment(frame)
            if frame.kind not in ("pier", "spandrel") and part.summary.type in ("beam", "column"):
                self._parts[frame.unique_name or (assignment and assignment.unique) or frame.name].append(part)
        self._typed_joints = {_get_named_column(entry.member) for entry in others if has_type(entry.member, "joint")}

    def iter_joints(self) -> Iterator[MemberEntry]:
        for frame, parts in self._parts.items():
            if parts[0].summary.type != "column":
                continue
            column = self._select_part(frame, self._connectivity.get_top_position(frame)) or parts[-1]
            name = get_member_name(column.entry.member)
            sides = [side for side in ("D", "b") if (name, side.lower()) not in self._typed_joints]
            if not self._connectivity.is_column(frame):
                if sides[1:] and _requires_joints(column.entry.member):
                    self._report_joint(column, name, _NO_CONNECTIVITY)
                continue
            top = self._connectivity.find_column_top(frame)
            if top.has_intermediate_beams:
                self._report_joint(
                    column, name, Message("a beam frames into the column between its ends: divide the column there")
                )
            for side in sides:
                try:
                    if data := self._build_joint(frame, column, top, side):
                        raw, joint_name = column.entry.member, f"{name}/joint-{side}"
                        locator = _FixedLocator(raw.locate(()))
                        joint = RawMember(
                            data, raw.file, joint_name, locator, assumptions=(_ASSUMPTION,), storey=raw.storey
                        )
                        yield MemberEntry(joint, column.entry.path, is_valid=True)
                except _UnsupportedJointError as error:
                    reason = Message("{reason}: define the joint, or use exclude", reason=error.args[0])
                    self._report_joint(column, f"{name}/joint-{side}", reason)

    def _report_joint(self, column: FramePart, name: str, reason: Message) -> None:
        file = self._export.forces.location.file
        if _requires_joints(column.entry.member):
            joint_name = name if "/joint-" in name else f"{name}/joint"
            self._result.notices.append(UncheckedInput(reason, file, joint_name, cause="joints", is_member=True))
        else:
            self._result.notices.append(Notice(Message("some joints are not checked: {reason}", reason=reason), file))

    def _select_part(self, frame: str, position: float) -> FramePart | None:
        for part in self._parts.get(frame, ()):
            assert isinstance(part.entry.member, FrameMember)
            if part.entry.member.plan.includes_station(position, 0.0, 1.0):
                return part
        return None

    def _require_part(self, frame: str, position: float, member_type: str) -> FramePart:
        part = self._select_part(frame, position)
        if not part or part.summary.type != member_type:
            raise _UnsupportedJointError(Message("a frame of the joint has no beam or column that is checked"))
        if (
            part.summary.is_circular
            or part.summary.web_width is None
            or get_value(part.entry.member.data, "steel_shape")
        ):
            raise _UnsupportedJointError(Message("the joint's rules need rectangular members without a steel shape"))
        return part

    def _get_axis(self, frame: str, column: FramePart) -> complex:
        if (axis := self._connectivity.get_axis(frame)) is not None:
            return axis
        if not column.summary.is_square:
            raise _UnsupportedJointError(
                Message("the export has no local axes, so the column's orientation is unknown")
            )
        return 1

    def _build_joint(self, frame: str, column: FramePart, top: ColumnTop, side: str) -> dict[str, Any] | None:
        if not top.beams:
            return None
        axis = self._get_axis(frame, column) * (1 if side == "D" else 1j)
        in_plane = [end for end in top.beams if abs((end.heading / axis).real) >= abs((end.heading / axis).imag) - 1e-9]
        if not in_plane:
            return None
        if any(abs((end.heading / axis).real) < _IN_PLANE_COSINE for end in in_plane):
            raise _UnsupportedJointError(Message("a beam lies more than 30° off the joint's plane"))
        if len({(end.heading / axis).real > 0 for end in in_plane}) < len(in_plane):
            raise _UnsupportedJointError(Message("two beams frame into one face of the column"))
        self._require_part(frame, self._connectivity.get_top_position(frame), "column")
        beams = [self._require_part(end.frame, end.position, "beam") for end in in_plane]
        column_data = column.entry.member.data
        weakest = min((column, *beams), key=lambda part: part.summary.fc)
        data: dict[str, Any] = {
            key: column_data[key] for name in ("code", "units", "waive") if (key := find_key(column_data, name))
        }
        data |= {
            "type": "joint",
            "concrete": get_value(weakest.entry.member.data, "concrete"),
            "column": {"member": get_member_name(column.entry.member), "along": side},
            "beams": [get_member_name(beam.entry.member) for beam in beams],
        }
        if any(beam.summary.units != column.summary.units for beam in beams):
            raise _UnsupportedJointError(Message("the members of the joint differ in units"))
        if above := top.column_above:
            part = self._require_part(above, 1 - self._connectivity.get_top_position(above), "column")
            is_along_D = abs((self._get_axis(above, part) / axis).real) >= math.sqrt(0.5)
            height = (self._connectivity.get_height(frame) + self._connectivity.get_height(above)) / 2
            if height < 1.5 * max(beam.summary.D for beam in beams):
                raise _UnsupportedJointError(
                    Message("the storey height at the joint is only slightly greater than the girder depth")
                )
            data["column_above"] = {"member": get_member_name(part.entry.member), "along": "D" if is_along_D else "b"}
            data["storey_height"] = f"{height:.6g} mm"
        face_width = column.summary.D if side == "D" else column.summary.b
        if all(self._has_cross_beam(top.beams, heading, face_width) for heading in (1j * axis, -1j * axis)):
            data["transverse_beams"] = "true"
        return data

    def _has_cross_beam(self, ends: Sequence[BeamEnd], heading: complex, face_width: float) -> bool:
        parts = (
            self._select_part(end.frame, end.position)
            for end in ends
            if (end.heading / heading).real >= _IN_PLANE_COSINE
        )
        return any(part and part.summary.b >= 0.75 * face_width - 1e-6 for part in parts)
