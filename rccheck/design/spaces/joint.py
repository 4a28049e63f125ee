"""The search space of a beam-column joint. The beams' bars determine its demand, and are not changed."""

from typing import Any

from rccheck.core.diagnostics import KeyPath
from rccheck.design.spaces.builder import Dimension, SpaceBuilder
from rccheck.members.joint.model import Joint

PLACEHOLDERS: dict[KeyPath, Any] = {}


def add_variables(builder: SpaceBuilder, joint: Joint) -> None:
    pass


def list_dimensions(joint: Joint, check: str) -> list[Dimension]:
    b, D = joint.column.section.dimensions
    beams = [beam.section.dimensions for beam in joint.beams]
    min_width = min(width for width, _ in beams)
    narrow_paths = tuple(
        ("beams", index, "section", "b") for index, (width, _) in enumerate(beams) if width == min_width
    )
    dimensions = [
        Dimension((("column", "section", "D"),), D, ("D",), b),
        Dimension((("column", "section", "b"),), b, ("b",), D),
        Dimension(narrow_paths, min_width, (), sum(depth for _, depth in beams), maximum=b),
    ]
    if not beams[1:]:
        # The hooks must stay inside the bars on the far face of the column.
        dimensions.append(Dimension((("anchorage",),), joint.anchorage or 0.75 * D, step=25, maximum=D - 100))
    return dimensions
