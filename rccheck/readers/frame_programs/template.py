"""Templates for ``rccheck import``: one member per concrete section, pier and spandrel, with ``auto`` reinforcement."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import PurePosixPath
from typing import Any

from rccheck.core.diagnostics import SourceLocation
from rccheck.readers.frame_programs.export import ExportSection, ModelExport
from rccheck.readers.reader import MemberFile
from rccheck.readers.selection import SECTION_PREFIX
from rccheck.readers.source import Source, make_input_error

_AUTO = "auto"
_TYPE_BY_LABEL_PREFIX = {"B": "beam", "C": "column", "D": "brace"}
"""Prefixes of the frame labels that ETABS generates."""


def build_member_template(sources: Sequence[Source]) -> MemberFile:
    export = ModelExport(sources, with_forces=False)
    design_types: dict[str, Counter[str]] = defaultdict(Counter)
    for assignment in export.assignments.values():
        is_generated_label = assignment.story and re.fullmatch(r".\d+", assignment.label)
        type_from_label = _TYPE_BY_LABEL_PREFIX.get(assignment.label[0], "") if is_generated_label else ""
        design_types[assignment.section][assignment.use or type_from_label] += 1
    labels = {name for assignment in export.assignments.values() for name in (assignment.label, assignment.unique)}
    sections = [section for section in export.sections.values() if _is_concrete(export, section)]
    sections = [section for section in sections if design_types[section.name] or not export.assignments]
    if not (sections or export.piers):
        raise make_input_error(
            SourceLocation(", ".join(export.files)),
            "the export has no concrete section: export the frame sections and their assignments too",
        )
    has_name_conflict = any(section.name in labels for section in sections)
    members = [
        _build_member(export, section, design_types[section.name], SECTION_PREFIX if has_name_conflict else "")
        for section in sections
    ]
    members += _iter_pier_members(export)
    heading = (
        f"The concrete sections of {' and '.join(PurePosixPath(name).name for name in export.files)}. "
        "Fill in each empty value. Then run rccheck design, or replace each auto with your own bars. "
        "Each frame is checked with the member that has the name of its section, and each pier or spandrel with "
        "the member that has its storey and label, or else its label. "
        "fc is the export's Fc, and must be a cylinder strength: "
        "the materials of some codes have a cube strength there."
    )
    return MemberFile("sections", heading, members, _extract_defaults(members))


def _extract_defaults(members: list[dict[str, Any]]) -> dict[str, Any]:
    """Return the values that the export lacks, and remove from ``members`` those that would be repeated."""
    defaults: dict[str, Any] = {"steel": "", "cover": ""}
    if any(member["type"] in ("column", "") for member in members):
        defaults["bracing"] = ""
    for member in members:
        if not member["concrete"]["fc"]:
            defaults["concrete"] = member.pop("concrete")
        if member["type"] == "wall" and not member["panel"]["clear_height"]:
            defaults["panel"] = {"clear_height": member["panel"].pop("clear_height")}
    return defaults


def _is_concrete(export: ModelExport, section: ExportSection) -> bool:
    is_concrete = export.is_concrete(section.name)
    return is_concrete or (is_concrete is None and (section.is_rectangular or section.is_circular or not section.shape))


def _format_value(value: float | None) -> str:
    return f"{value:.6g}" if value else ""


def _iter_pier_members(export: ModelExport) -> Iterator[dict[str, Any]]:
    """Yield a member for the most frequent section of each pier or spandrel label, and for each storey that differs."""
    storeys: dict[tuple[str, str], dict[str, tuple[str, ...]]] = defaultdict(dict)
    for (kind, story, label), section in export.piers.items():
        length = section.length or (export.storey_heights.get(story) if kind == "pier" else None)
        numbers = section.width, section.depth, export.concrete_strengths.get(section.material), length
        storeys[kind, label][story] = tuple(map(_format_value, numbers))
    label_counts = Counter([*(label for _, label in storeys), *export.sections])
    for (kind, label), sections in storeys.items():
        # Every storey takes the height of the whole wall, which is the conservative value for the upper ones.
        heights = [values[-1] for values in sections.values()]
        extent = (
            {"wall_height": _format_value(sum(map(float, heights))), "storeys": str(len(heights))}
            if all(heights)
            else {}
        )
        usual_section = Counter(sections.values()).most_common(1)[0][0] if label_counts[label] == 1 else None
        named_sections = {label: usual_section} if usual_section else {}
        named_sections |= {f"{story}/{label}": values for story, values in sections.items() if values != usual_section}
        for name, values in named_sections.items():
            yield _build_wall(name, *values) | extent if kind == "pier" else _build_coupling_beam(name, *values)


def _build_wall(name: str, thickness: str, length: str, fc: str, height: str) -> dict[str, Any]:
    panel: dict[str, Any] = {"thickness": thickness, "length": length, "clear_height": height}
    panel |= {direction: {"bars": _AUTO} for direction in ("vertical", "horizontal")}
    return {"name": name, "type": "wall", "concrete": {"fc": fc}, "panel": panel, "boundary": _AUTO}


def _build_coupling_beam(name: str, width: str, depth: str, fc: str, length: str) -> dict[str, Any]:
    return {
        "name": name,
        "type": "beam",
        "coupling": True,
        "concrete": {"fc": fc},
        "section": {"b": width, "D": depth},
        "main_bars": dict.fromkeys(("top", "bottom", "side"), _AUTO),
        "hoops": {"bars": _AUTO},
        "diagonal_bars": _AUTO,
        "clear_length": length,
    }


def _build_member(
    export: ModelExport, section: ExportSection, design_types: Counter[str], prefix: str
) -> dict[str, Any]:
    """Build the template member for ``section``. Empty strings are values for the user to fill in."""
    member_type = section.design_type if section.design_type in ("beam", "column") else ""
    if design_types["column"] or design_types["brace"]:
        member_type = "column"
    elif design_types["beam"]:
        member_type = "beam"
    size = {"b": _format_value(section.width if section.is_rectangular else None), "D": _format_value(section.depth)}
    bars = dict.fromkeys(("top", "bottom", "side"), _AUTO)
    if section.is_circular:
        size, bars = {"diameter": size["D"]}, {"ring": _AUTO}
    return {
        "name": prefix + section.name,
        "type": member_type,
        "concrete": {"fc": _format_value(export.concrete_strengths.get(section.material))},
        "section": size,
        "main_bars": bars,
        "hoops": {"bars": _AUTO},
        "end_hoops": _AUTO,
    }
