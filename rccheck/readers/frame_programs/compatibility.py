"""Consistency checks between a member and the frame whose forces it receives."""

from collections.abc import Iterator

from rccheck.core.diagnostics import InputDiagnostic
from rccheck.core.messages import Message, to_message
from rccheck.core.units import LENGTH, STRESS
from rccheck.readers.frame_programs.export import ExportSection, ModelExport
from rccheck.readers.frame_programs.forces import ExportFrame
from rccheck.readers.frame_programs.point_layouts import MEMBER_TYPES_BY_KIND
from rccheck.readers.keys import get_member_name, get_value
from rccheck.readers.raw_member import MemberSummary, RawMember

_TOLERANCE = 0.01


def _is_different(member_value: float, export_value: float | None) -> bool:
    return export_value is not None and abs(member_value - export_value) > _TOLERANCE * export_value * (1 + 1e-9)


def iter_mismatch_errors(
    member: RawMember, summary: MemberSummary, frame: ExportFrame, section: ExportSection | None
) -> Iterator[InputDiagnostic]:
    allowed_types: tuple[str, ...] = ("wall", "column") if frame.kind == "pier" else ("beam", "column")
    if frame.layout.point_kind:
        allowed_types = (MEMBER_TYPES_BY_KIND[frame.kind],)
    if frame.kind == "cut" and summary.type == "slab" and get_value(member.data, "width") is None:
        message = "is missing: a section cut's forces are totals, so give the length of the cut"
        yield InputDiagnostic(member.locate(()), "width", message)
    elif summary.type not in allowed_types:
        message = f"a {frame.kind} of the export has this member's name, and needs a {' or a '.join(allowed_types)}"
        yield InputDiagnostic(member.locate(("type",)), "type", message)
    elif section and section.depth and (message := _describe_size_mismatch(summary, section, get_member_name(member))):
        yield InputDiagnostic(member.locate(("section",)), "section", message)


def _describe_size_mismatch(summary: MemberSummary, section: ExportSection, name: str) -> str:
    """Return a message if the section dimensions differ, else an empty string.

    For a shape other than a rectangle or circle, only the depth is compared.
    """
    depth = section.depth or 0.0
    width = depth if section.is_circular else section.width if section.is_rectangular else None
    if width is None and "concrete" not in section.shape and section.shape != "tee":
        return ""
    is_other_shape = width is not None and summary.is_circular != section.is_circular
    if not (is_other_shape or _is_different(summary.b, width) or _is_different(summary.D, depth)):
        return ""

    def format_size(b: float | None, D: float, is_circular: bool) -> str:
        size = LENGTH.format_quantity(D, summary.units)
        if is_circular or b is None:
            return f"a diameter of {size}" if is_circular else f"D = {size}"
        return f"b = {LENGTH.format_quantity(b, summary.units)} and D = {size}"

    is_swapped = width and not (is_other_shape or _is_different(summary.b, depth) or _is_different(summary.D, width))
    return (
        f"'{name}' has {format_size(summary.b, summary.D, summary.is_circular)}, but the export's section "
        f"'{section.name}' has {format_size(width, depth, section.is_circular)}"
    ) + (": the sides are swapped. D is Depth (t3), along local axis 2" if is_swapped else "")


def iter_frame_contradictions(
    summary: MemberSummary, frame: ExportFrame, section: ExportSection | None, export: ModelExport
) -> Iterator[Message]:
    if {frame.kind, summary.type} == {"beam", "column"}:
        yield Message(
            "the frame is a {frame_type}, and its member is a {member_type}: correct type, or use waive",
            frame_type=to_message(frame.kind),
            member_type=to_message(summary.type),
        )
    size = export.get_pier_section(frame)
    if (material_section := section or size) and material_section.material in export.lightweight_materials:
        yield Message(
            "the export's material '{material}' is lightweight concrete, to which the formulas do not apply: "
            "check the member elsewhere, and use waive",
            material=material_section.material,
        )
    fc = export.concrete_strengths.get(material_section.material) if material_section else None
    if material_section and fc and summary.fc > fc and _is_different(summary.fc, fc):
        yield Message(
            "fc = {member_fc} exceeds the {export_fc} of the export's material '{material}': correct concrete.fc, or "
            "use waive",
            member_fc=STRESS.format_quantity(summary.fc, summary.units),
            export_fc=STRESS.format_quantity(fc, summary.units),
            material=material_section.material,
        )
    if not (size and size.width and size.depth):
        return
    # One pier label spans storeys with different walls, and modelled walls may end at centre lines.
    max_length = size.depth + size.width * (frame.kind == "pier")
    if (summary.web_width or 0) > size.width * (1 + _TOLERANCE) or max_length * (1 + _TOLERANCE) < summary.D:
        yield Message(
            "the member is larger than the export's {kind} {name}, which is {width} by {depth}: correct its size, or "
            "use waive",
            kind=frame.kind,
            name=frame.name,
            width=LENGTH.format_quantity(size.width, summary.units),
            depth=LENGTH.format_quantity(size.depth, summary.units),
        )


def iter_frame_notices(
    summary: MemberSummary, frame: ExportFrame, section: ExportSection | None, export: ModelExport
) -> Iterator[Message]:
    if summary.is_asymmetric and not frame.layout.is_csi:
        yield Message(
            "the section is not symmetric left to right, and the export's left and right are unconfirmed, so both "
            "signs of M_cross are checked"
        )
    elif summary.is_asymmetric:
        yield Message(
            "the section is not symmetric left to right. Its x is local axis 3 and its y is local axis 2, viewed "
            "from end I: a column or pier is viewed from below, the mirror image of a plan"
        )
    if section and export.is_concrete(section.name) is False:
        yield Message("the member is assigned to frames whose section '{name}' is not concrete", name=section.name)
