"""The search space of a knee joint."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from rccheck.core.diagnostics import KeyPath
from rccheck.design.catalogue import list_counts, list_spaced_bars, make_row
from rccheck.design.space import Variable
from rccheck.design.spaces.builder import Dimension, SpaceBuilder
from rccheck.design.spaces.faces import BAR_PENALTY, BULK_RATIO
from rccheck.design.spaces.section import add_section, build_placeholders, is_strip, list_section_dimensions
from rccheck.members.knee_joint.model import KneeJoint
from rccheck.model.bars import Bars

PLACEHOLDERS: dict[KeyPath, Any] = {
    **build_placeholders(),
    **build_placeholders(("second_leg",)),
    ("haunch", "bars"): "2-T6",
    ("joint_stirrups",): {"bars": "2-T6"},
    ("joint_stirrups", "bars"): "2-T6",
}
_LEG_LENGTH = 6.0
"""The length of the legs, in depths, over which the cost of what lies only in the corner is spread."""
_MAX_STIRRUP_COUNT = 24


def add_variables(builder: SpaceBuilder, joint: KneeJoint) -> None:
    layout, haunch = joint.layout, joint.haunch
    catalogue = add_section(builder, joint, has_optional_hoops=True).catalogue
    if joint.second_leg and builder.has_free_key(("second_leg",)):
        add_section(builder, joint.second_leg, ("second_leg",), has_optional_hoops=True)
    if is_strip(joint):
        spaced_bars = list_spaced_bars(catalogue.bars, 100, 300)
        rows = [replace(bar, strip_width=bar.spacing).distribute_over_width(layout.b) for bar in spaced_bars]
    else:
        space = builder.create_row_space(layout.b - 2 * layout.dt, is_between_centres=True)
        rows = [make_row(bar, n) for bar in catalogue.bars for n in list_counts(2, space.calculate_max_count(bar, 0))]
    # Haunch bars with a steel of their own cannot be removed.
    candidates = rows if haunch and haunch.steel else [None, *rows]
    length = layout.D + (haunch.size if haunch else 0.0)
    variable = _add_corner_bars(builder, joint, "haunch", haunch.bars if haunch else None, candidates, 2 * length)
    if not haunch:
        builder.add_edit_builder(lambda candidate: {("haunch", "size"): "0"} if candidate[variable.index] else {})
    if stirrups := joint.joint_stirrups:
        sets = [make_row(bar, count) for bar in catalogue.hoops for count in range(2, _MAX_STIRRUP_COUNT + 1, 2)]
        _add_corner_bars(builder, joint, "joint_stirrups", stirrups.bars, [None, *sets], 2 * (layout.b + layout.D))


def _add_corner_bars(
    builder: SpaceBuilder,
    joint: KneeJoint,
    key: str,
    current: Bars | None,
    candidates: Sequence[Bars | None],
    bar_length: float,
) -> Variable:
    path, layout, current_area = (key, "bars"), joint.layout, current.area if current else 0.0
    options = builder.select_options(path, current, candidates, lambda bars: bool(bars and bars.area > current_area))
    areas = [bars.area if bars else 0.0 for bars in options]
    variable = builder.add_variable(
        {f"{key}.area": [area + 0.2 * BULK_RATIO * layout.area for area in areas]}
        | {f"{key}.count": [(bars and bars.count) or 1 for bars in options]},
        {key: [area * bar_length / (_LEG_LENGTH * layout.D) for area in areas]},
        [BAR_PENALTY * ((bars.count if bars else 0) or 0) for bars in options],
    )
    builder.add_marks(variable, path, options, lambda bars: bars and str(bars))
    if key == "joint_stirrups" and builder.is_auto(path):
        builder.add_edit_builder(lambda candidate: {} if options[candidate[variable.index]] else {(key,): None})
    return variable


def list_dimensions(joint: KneeJoint, check: str) -> list[Dimension]:
    layout, leg, haunch = joint.layout, joint.second_leg, joint.haunch
    depth, width = list_section_dimensions(joint)
    if (leg and is_strip(leg)) or (haunch and haunch.bars and haunch.bars.strip_width):
        width = width._replace(paths=())
    size = haunch.size if haunch else 0.0
    haunch_size = Dimension((("haunch", "size"),), size, (), layout.b / (2 * _LEG_LENGTH), maximum=0.8 * layout.D)
    leg_depths = list_section_dimensions(leg, ("second_leg",))[:1] if leg else []
    return [depth, width, haunch_size, *(leg_depth._replace(names=()) for leg_depth in leg_depths)]
