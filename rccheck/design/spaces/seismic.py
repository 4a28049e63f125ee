"""The hoops of the hinge regions, and the diagonal bars of a coupling beam."""

import math
from typing import Any

import numpy as np

from rccheck.core.diagnostics import KeyPath
from rccheck.design.catalogue import list_counts, make_row
from rccheck.design.edits import Edits
from rccheck.design.space import Candidate
from rccheck.design.spaces import hoops
from rccheck.design.spaces.builder import SpaceBuilder, format_length, format_steel
from rccheck.design.spaces.faces import BAR_PENALTY
from rccheck.design.spaces.section import HOOP_PLACEHOLDER, SectionVariables
from rccheck.members.beam_column.model import FrameMember

PLACEHOLDERS: dict[KeyPath, Any] = {
    ("end_hoops",): None,
    ("end_hoops", "bars"): HOOP_PLACEHOLDER,
    ("diagonal_bars",): None,
    ("diagonal_bars", "bars"): "4-T6",
}
_HINGE_SYSTEMS = ("intermediate", "special", "dcm")
_LENGTH_STEP, _MAX_HINGE_SPACING, _MAX_DIAGONAL_COUNT = 50.0, 300.0, 16
_DIAGONAL_INSET = 75.0
"""The distance in mm from the cover to the centre of a diagonal group, at the face of the wall."""


def add_seismic_variables(builder: SpaceBuilder, member: FrameMember, section: SectionVariables) -> None:
    system = getattr(member.code, "system", None)
    may_have_diagonals = member.coupling and system == "special" and builder.has_free_key(("diagonal_bars",))
    if member.diagonal_bars or (may_have_diagonals and member.clear_length):
        _add_diagonals(builder, member, section)
    elif member.hoops and (member.end_hoops or (system in _HINGE_SYSTEMS and builder.is_auto(("end_hoops",)))):
        _add_end_hoops(builder, member, section)


def _add_end_hoops(builder: SpaceBuilder, member: FrameMember, section: SectionVariables) -> None:
    """Add the hinge regions' hoops. If they are ``auto``, they have the size and the legs of the other hoops."""
    path, typed, legs = ("end_hoops",), member.end_hoops, section.legs
    current = member.copy_at_hinge().hoops if typed else None
    options = hoops.list_hoop_options(
        builder, path, hoops.get_hoop_leg(current, member.layout.b), section.catalogue.hoops, _MAX_HINGE_SPACING
    )
    variable = hoops.add_hoop_variable(builder, options, (), "hinge")
    if builder.is_auto((*path, "bars")):
        for name, signs in (("size", (1, -1)), ("spacing", (1,))) if builder.is_auto(("hoops", "bars")) else ():
            values = section.hoops.features[f"hoops.{name}"], variable.features[f"hinge.{name}"]
            for sign in signs:
                builder.add_requirement({section.hoops: sign * values[0], variable: -sign * values[1]})
    else:
        count, cross_count = hoops.get_leg_counts(current)
        legs = hoops.LegCounts(builder.add_variable({"hinge.legs": [count]}, {}), [count], [cross_count])
    leg_length = np.array(legs.counts) * member.layout.D + np.array(legs.cross_counts) * member.layout.b
    builder.add_factors(
        legs.variable,
        {"hinge.amount": legs.counts, "hinge.cross_amount": legs.cross_counts},
        {"hinge": legs.variable.volumes.get("hoops", leg_length)},
    )
    span = member.clear_length or 6 * member.layout.D
    lengths = [typed.length] if typed else []
    if not typed or builder.is_suggestion:
        counts = range(6, math.ceil(max(span, 2 * member.layout.D) / _LENGTH_STEP) + 1)
        lengths += [count * _LENGTH_STEP for count in counts if not typed or count * _LENGTH_STEP > typed.length]
    fractions = np.minimum(2 * np.array(lengths) / span, 0.99)
    length = builder.add_variable(
        {"hinge.length": lengths}, {"hinge": fractions, "hoops": 1 - fractions}, np.array(lengths) / 1e4
    )
    assert member.hoops
    hoops.add_hoop_marks(builder, path, current, variable, options, legs, format_steel(member.hoops.steel))
    builder.add_edit_builder(
        lambda candidate: (
            {(*path, "length"): format_length(lengths[index], member.units)}
            if (index := candidate[length.index]) or not typed
            else {}
        )
    )
    builder.add_bar_group((*path, "bars"), "hinge.amount", is_per_length=True)


def _add_diagonals(builder: SpaceBuilder, member: FrameMember, section: SectionVariables) -> None:
    path, typed, layout = ("diagonal_bars", "bars"), member.diagonal_bars, member.layout
    current, cover = typed.bars if typed else None, member.main_bars.cover or layout.dt
    rise = layout.D - 2 * (cover + _DIAGONAL_INSET)
    angle = (
        typed.angle if typed else min(max(math.floor(math.degrees(math.atan2(rise, member.clear_length or 1))), 5), 60)
    )
    groups = [make_row(bar, n) for bar in section.catalogue.bars for n in range(4, _MAX_DIAGONAL_COUNT + 1, 2)]
    options = builder.select_options(
        path, current, [None, *groups], lambda bars: bool(bars and bars.area > (current.area if current else 0.0))
    )
    areas = np.array([bars.area if bars else 0.0 for bars in options])
    variable = builder.add_variable(
        {"diagonals.area": np.maximum(areas, 1.0), "diagonals.presence": 1.0 + (areas > 0)},
        {"diagonals": 2 * areas / math.cos(math.radians(angle))},
        [BAR_PENALTY * ((bars and bars.count) or 0) for bars in options],
    )
    # Diagonal bars need the whole section confined, so the beam may take legs along b.
    cross_count = hoops.get_leg_counts(member.hoops)[1]
    is_free = member.hoops and (builder.is_suggestion or not member.hoops.cross_legs)
    counts = list_counts(cross_count, max(int(layout.D / 100), cross_count) if is_free else cross_count)
    legs = builder.add_variable(
        {"hoops.cross_amount": np.array(counts) / cross_count, "hoops.cross_legs": [max(n - 1, 1) for n in counts]},
        {"cross_legs": [(count - cross_count) * (layout.b - 2 * cover) for count in counts]},
    )
    builder.add_factors(section.hoops, {}, {"cross_legs": section.hoops.volumes["hoops"]})

    def build_edits(candidate: Candidate) -> Edits:
        bars, count = options[candidate[variable.index]], counts[candidate[legs.index]]
        edits: Edits = {("hoops", "cross_legs"): count} if count != cross_count else {}
        if bars is None:
            return edits | ({("diagonal_bars",): None} if builder.is_auto(path) else {})
        values = {"bars": str(bars)} if bars != current else {}
        values |= {} if typed else {"angle": f"{angle:g}", "steel": format_steel(member.main_bars.steel)}
        return edits | {("diagonal_bars", key): value for key, value in values.items()}

    builder.add_edit_builder(build_edits)
    builder.add_bar_group(path, "diagonals.area")
