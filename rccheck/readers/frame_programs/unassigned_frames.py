"""Reporting of the frames that are not checked, so that none is omitted silently."""

from collections import Counter
from collections.abc import Iterator

from rccheck.core.diagnostics import InputDiagnostic, Notice, UncheckedInput
from rccheck.core.messages import Message
from rccheck.readers.case_selection import format_names
from rccheck.readers.frame_programs.export import ExportSection, ModelExport
from rccheck.readers.frame_programs.forces import ExportFrame


def iter_unchecked_frames(
    export: ModelExport, unassigned: list[tuple[ExportFrame, ExportSection | None]]
) -> Iterator[Notice]:
    """Yield the frames, piers, spandrels and section cuts that may be concrete and have no member or no forces."""
    file = export.forces.location.file
    no_member = Message("no member has the name or the section of these frames: add one, or use exclude")
    no_forces = Message("the export has no forces for these frames: export them, or use exclude")
    frames = [("member", no_member, frame.name, section.name if section else "") for frame, section in unassigned]
    loaded = {assignment[:2] for assignment in map(export.get_assignment, export.forces.frames) if assignment}
    frames += [
        ("loads", no_forces, "/".join(filter(None, assignment[:2])), assignment.section)
        for assignment in export.assignments.values()
        if assignment[:2] not in loaded
    ]
    with_forces = {(frame.kind, frame.story, frame.label) for frame in export.forces.frames}
    frames += [
        ("loads", no_forces, f"{story}/{label}", "")
        for kind, story, label in export.piers
        if label and (kind, story, label) not in with_forces
    ]
    no_check = Message(
        "a section cut needs the table Section Cut Forces - Design and a slab with its name; or use exclude"
    )
    frames += [
        ("member", no_check, name, "") for name in sorted(export.section_cuts - {label for *_, label in with_forces})
    ]
    other_sections: Counter[str] = Counter()
    for cause, message, name, section in frames:
        if section and export.is_concrete(section) is False:
            other_sections[section] += 1
        else:
            yield UncheckedInput(message, file, name, cause=cause, section=section, is_member=True)
    if other_sections:
        message = Message(
            "frames that are not concrete are not checked: {count}, with the sections {sections}",
            count=f"{other_sections.total():,}",
            sections=format_names(list(other_sections)),
        )
        yield Notice(message, file)


def make_no_match_error(
    export: ModelExport, unassigned: list[tuple[ExportFrame, ExportSection | None]]
) -> InputDiagnostic:
    frame = unassigned[0][0]
    sections = list(dict.fromkeys(section.name for _, section in unassigned if section))
    hint = (
        f"or after a section: {format_names(sections)}"
        if sections
        else "or export the frames' section assignments too, and name it after a section"
    )
    names = " or ".join(f"'{name}'" for name in dict.fromkeys((frame.name, frame.label)))
    message = f"no member matches any frame: name a member after a frame, such as {names}"
    message += f", {hint}" if frame.layout.is_csi else ""
    return InputDiagnostic(export.forces.location, None, message)
