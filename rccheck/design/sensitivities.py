"""The features on which each rule depends, with the range of the exponent by which each reduces its utilization.

These ranges only steer the search. One that is too wide costs trials, and one that is too narrow costs steel.
"""

import re
from collections.abc import Collection, Mapping
from functools import cache

from rccheck.design.trials import Rule

type ExponentRanges = Mapping[str, tuple[float, float]]

_UP, _DOWN, _MAYBE_UP, _MAYBE_DOWN = (1.0, 1.0), (-1.0, -1.0), (0.0, 1.0), (-1.0, 0.0)
_DEPTH = {"tension.depth": (0.9, 1.3), "column.depth": (0.5, 1.5)}
_ALL_BARS = {"top.bulk": _MAYBE_UP, "bottom.bulk": _MAYBE_UP, "side.bulk": _MAYBE_UP}
_FLEXURE = {
    "tension.area": (0.75, 1.0),
    "compression.bulk": (0.0, 0.15),
    "side.bulk": (0.0, 1.0),
    "column.area": (0.2, 1.0),
    **_DEPTH,
}
_SHEAR = {
    "tension.area": (0.0, 0.2),
    "column.face_area": (0.0, 0.2),
    "tension.depth": (0.8, 1.2),
    "column.depth": (0.8, 1.2),
}
_CROSS_SHEAR = {"hoops.cross_amount": (0.2, 1.0), "column.side_area": (0.0, 0.2), "column.cross_depth": (0.8, 1.2)}
_BAR_COUNTS = {"tension.pitch": _DOWN, "column.pitch": _DOWN}

_WALL_BARS = {
    "vertical.bulk": (0.0, 1.0),
    "boundary.bulk": (0.0, 1.0),
    "boundary.lever": (0.0, 1.0),
    "column.area": (0.1, 1.0),
}
_TIES = {"ties.amount": _MAYBE_UP, "ties.cross_amount": _MAYBE_UP}
_PLATE_BARS = {
    "tension.area": (0.0, 0.2),
    "cross.area": (0.0, 0.2),
    "tension.depth": (0.0, 1.0),
    "cross.depth": _MAYBE_UP,
}
_CAPACITY_SHEAR = {"column.area": (-0.7, 0.0), "top.area": (-0.7, 0.0), "bottom.area": (-0.7, 0.0)}
_CONCRETE_SHEAR = {"column.face_area": (0.0, 3.0)}
"""The range of a rule that ceases to apply once the tension bars give the concrete enough shear strength."""
_EXEMPTION = {"diagonals.presence": (0.0, 20.0)}
"""The range of a rule from which diagonal bars may exempt a coupling beam."""

_SENSITIVITIES: tuple[tuple[str, ExponentRanges], ...] = (
    (
        r"wall\.shear\.cross",
        {"vertical.area": (0.0, 0.4), "vertical.max_size": (-0.1, 0.0), "vertical.layers": _MAYBE_UP},
    ),
    (
        r"wall\.shear",
        {"horizontal.area": (0.15, 1.0), **dict.fromkeys(_WALL_BARS, (0.0, 0.3)), "hoops.amount": (0.0, 0.3)},
    ),
    (r"wall\.flexure\.", _WALL_BARS | {"vertical.bulk": (0.1, 1.8), "vertical.layers": _MAYBE_UP}),
    (r"wall\.(flexure|axial)", _WALL_BARS | {"vertical.bulk": (0.0, 1.5)}),
    (r"\S+ .*hoop ratio along b, in the columns", {"ties.cross_amount": _UP, "hoops.cross_amount": _UP}),
    (r"\S+ .*hoop ratio, in the columns", {"ties.amount": _UP, "hoops.amount": _UP}),
    (r"detailing\.min_steel: .*in the columns", {"boundary.ratio": _UP, "column.area": _UP}),
    (r"\S+ .*layers of (vertical|horizontal)", {"direction.layers": _UP}),
    (r"\S+ .*spacing of the (vertical|horizontal)", {"direction.pitch": _DOWN}),
    (r"\S+ .*vertical bars, against", {"vertical.area": _UP, "horizontal.area": _MAYBE_DOWN}),
    (r"\S+ .*vertical bars in the boundary", {"boundary.ratio": _UP, "column.area": _UP}),
    (r"\S+ .*within 0.15", {"vertical.area": _MAYBE_UP, "boundary.area": _MAYBE_UP}),
    (r"\S+ .*ratio of the (vertical|horizontal)", {"direction.area": _UP, "hoops.amount": _UP}),
    (r"\S+ .*steel in the web", {"vertical.area": _DOWN}),
    (
        r"\S+ .*ratio of the end bars",
        {
            "vertical.area": _MAYBE_DOWN,
            "boundary.ratio": _MAYBE_DOWN,
            "ties.amount": (0.0, 0.5),
            "ties.spacing": _MAYBE_DOWN,
        },
    ),
    (r"\S+ .*legs along the wall", {"ties.amount": _UP, "hoops.amount": _UP}),
    (r"\S+ .*legs through the wall", {"ties.cross_amount": _UP, "hoops.cross_amount": _UP}),
    (
        r"\S+ .*(restrained bars|hoop legs hold|leg at every|spacing of hoop legs)",
        {
            "column.held_pitch": (-1.1, -1.0),
            "boundary.held_pitch": _DOWN,
            "beam.legs": (0.0, 3.0),
            "hoops.cross_legs": _MAYBE_UP,
        },
    ),
    (r"seismic\.boundary: .*hoops", {"ties.amount": _UP}),
    (r"seismic\.boundary", {"boundary.length": (0.9, 1.1), "vertical.bulk": (-0.6, 0.0), "boundary.bulk": (-0.2, 0.3)}),
    (r"seismic\.diagonals", {"diagonals.area": _UP}),
    (r"seismic\.shear\.cross: .*between", {"hoops.cross_amount": (0.3, 1.0), **_CAPACITY_SHEAR}),
    (r"seismic\.shear\.cross", {"hinge.cross_amount": (0.3, 1.0), **_CAPACITY_SHEAR}),
    (r"seismic\.shear: .*between", {"hoops.amount": (0.3, 1.0), **_CAPACITY_SHEAR}),
    (
        r"seismic\.shear",
        {"hinge.amount": (0.3, 1.0), "horizontal.area": (0.2, 1.0), **_CAPACITY_SHEAR, **_EXEMPTION}
        | dict.fromkeys(("vertical.bulk", "boundary.bulk"), (-0.7, 0.0)),
    ),
    (r"seismic\.\w+: .*length of end_hoops", {"hinge.length": _UP}),
    (r"seismic\.\w+: .*between the hinge", {"hoops.spacing": _DOWN, "tension.depth": _UP, "column.size": _MAYBE_UP}),
    (
        r"seismic\.\w+: .*hoop spacing",
        {
            "hinge.spacing": _DOWN,
            "ties.spacing": _DOWN,
            "column.held_pitch": (-0.8, 0.0),
            "boundary.held_pitch": (-0.8, 0.0),
        }
        | dict.fromkeys(("column.size", "boundary.size", "tension.min_size", "tension.depth", "hinge.size"), _MAYBE_UP),
    ),
    (r"seismic\.\w+: .*diameter", {"hinge.size": _UP, "ties.size": _UP}),
    (
        r"seismic\.\w+: .*(alternate|restrain)",
        {"column.bars_per_leg": _MAYBE_DOWN, "column.side_bars_per_leg": _MAYBE_DOWN}
        | {"beam.legs": (1.0, 3.0), "tension.count": (-3.0, 0.0)},
    ),
    (r"seismic\.confinement: .*along D", {"hinge.amount": _UP, "column.held_count": (0.0, 0.5)}),
    (r"seismic\.confinement: .*along b", {"hinge.cross_amount": _UP, "column.held_count": (0.0, 0.5)}),
    (
        r"seismic\.confinement",
        {"hinge.amount": _MAYBE_UP, "hinge.cross_amount": _MAYBE_UP, "hinge.spacing": (-0.7, 0.0), **_TIES}
        | {"ties.spacing": (-1.0, 0.0), "column.held_pitch": (-0.8, 0.0), "boundary.held_pitch": (-0.8, 0.0)},
    ),
    (r"seismic\.\w+: .*between the corners", {"column.pitch": (-5.0, 0.0), "column.lever": (-9.0, 0.0)}),
    (
        r"seismic\.\w+: .*development",
        {"column.size": (-2.0, -1.0), "hinge.amount": (0.0, 0.5), "column.gap": _MAYBE_UP},
    ),
    (r"seismic\.\w+: .*sagging strength", {"bottom.area": (0.8, 1.0), "top.area": (-1.0, 0.0)}),
    (r"seismic\.\w+: .*hogging strength", {"top.area": (0.8, 1.0), "bottom.area": (-1.0, 0.0)}),
    (r"seismic\.\w+: .*compression bars", dict.fromkeys(("top.area", "bottom.area"), (-1.0, 1.0))),
    (r"seismic\.\w+: .*maximum", {"tension.area": _DOWN, "compression.area": _MAYBE_UP, "column.area": _DOWN}),
    (r"seismic\.steel_ratio", {"tension.area": _UP, "column.area": _UP, **_EXEMPTION}),
    (r"joint\.hoops", {"joint_stirrups.area": (0.5, 9.0), "joint_stirrups.count": _MAYBE_UP}),
    (r"joint\.shear", {"tension.area": _DOWN}),
    (r"punching\.shear", {"studs.amount": (0.0, 0.9), **_PLATE_BARS}),
    (r"punching\.outer", {"studs.reach": (0.3, 1.0), "studs.count": (0.0, 0.5), **_PLATE_BARS}),
    (r"punching\.maximum", {"studs.amount": (0.0, 0.1), "studs.spacing": (-0.5, 0.0), **_PLATE_BARS}),
    (r"punching\.flexure", dict.fromkeys(_PLATE_BARS, _MAYBE_UP)),
    (r"detailing\.shear_bars: .*number of rows", {"studs.rows": _UP}),
    (r"detailing\.shear_bars: .*of rows", {"studs.spacing": _DOWN}),
    (r"detailing\.shear_bars: .*within a row", {"studs.count": (0.8, 1.3), "studs.reach": _MAYBE_DOWN}),
    (r"detailing\.shear_bars", {"studs.amount": _UP, "studs.reach": _MAYBE_DOWN}),
    (r"detailing\.\w+: .*spacing of the cross", {"cross.pitch": _DOWN}),
    (r"detailing\.\w+: .*(cross|short) bars", {"cross.area": _UP, "tension.area": (-1.0, 1.0)}),
    (r"detailing\.\w+: .*spacing of .*(skin|side) bars", {"side.pitch": (-1.5, -0.7), "side.area": (0.0, 0.1)}),
    (r"detailing\.\w+: .*(skin|side) bars$", {"side.area": _UP}),
    (r"detailing\.\w+: .*spacing of a deep", {"hoops.spacing": _DOWN}),
    (r"detailing\.\w+: .*minimum size of bars", {"column.size": _UP, "tension.min_size": _UP, "cross.min_size": _UP}),
    (r"detailing\.min_horizontal_steel", {"horizontal.area": _UP, "hoops.amount": _UP, "side.area": _UP}),
    (
        r"anchorage",
        {"tension.max_size": (-2.0, 0.0), "cross.max_size": (-2.0, 0.0), "column.size": (-2.0, -0.5)}
        | dict.fromkeys(("tension.area", "cross.area", "column.area"), _MAYBE_UP),
    ),
    (r"deflection", {"bottom.area": _MAYBE_UP, "top.bulk": _MAYBE_UP, "tension.depth": (0.0, 2.5)}),
    (r"stress_limit", _FLEXURE | {"tension.area": (0.2, 1.0), "compression.bulk": (0.0, 0.8)}),
    (r"shear\.size_effect", {"hoops.amount": (0.0, 3.0), **_SHEAR}),
    (r"section\.axial", {"column.area": (0.05, 1.0), **_ALL_BARS}),
    (
        r"section\.\w+\.cross",
        {"column.area": (0.2, 1.0), "column.cross_lever": (0.1, 1.0), "column.cross_depth": (0.5, 1.5), **_ALL_BARS}
        | {"cross.area": (0.75, 1.0), "cross.depth": (0.9, 1.3)},
    ),
    (
        r"section\.\w+\.biaxial",
        _FLEXURE
        | {"tension.area": (0.3, 1.0), "compression.bulk": _MAYBE_UP}
        | {"column.lever": (0.0, 0.7), "column.cross_lever": (0.0, 0.7)},
    ),
    (r"section\.(flexure|second_order|stability)", _FLEXURE | {"column.lever": (0.1, 1.0)}),
    (
        r"shear\.(\w+\.)?biaxial",
        {"hoops.amount": (0.1, 0.9), **_CROSS_SHEAR, "hoops.cross_amount": (0.1, 0.9), **_SHEAR},
    ),
    (r"shear\.(margin|safety)\.cross", _CROSS_SHEAR | {"column.area": (-0.7, 0.0)}),
    (r"shear\.cross", _CROSS_SHEAR | {"cross.area": (0.0, 0.35), "cross.depth": _UP}),
    (
        r"shear\.(margin|safety)",
        {"hoops.amount": (0.15, 1.0), "column.area": (-0.7, 0.0), "top.area": (-0.7, 0.1), "bottom.area": (-0.7, 0.1)},
    ),
    (r"shear", {"hoops.amount": (0.2, 1.0), **_SHEAR, "tension.area": (0.0, 0.35), **_EXEMPTION}),
    (r"torsion", {"hoops.leg_amount": _MAYBE_UP, "hoops.amount": _MAYBE_UP, "column.area": _MAYBE_UP, **_ALL_BARS}),
    (r"bond\.cross", {"column.side_perimeter": _UP, "column.cross_depth": _UP}),
    (r"bond", {"tension.perimeter": (0.8, 1.2), "column.perimeter": _UP, **_DEPTH}),
    (
        r"crack_width",
        {"tension.area": (0.9, 2.0), "tension.max_size": (-0.7, 0.0), "tension.pitch": (-0.5, 0.0)}
        | {"column.face_area": (0.7, 2.0), "column.size": (-0.7, 0.0), **_DEPTH},
    ),
    (r"detailing\.min_steel: .*size", {"column.size": _UP}),
    (
        r"detailing\.min_steel",
        {"tension.area": _UP, "tension.depth": (-1.0, 1.0), "column.area": _UP, "cross.area": _MAYBE_UP},
    ),
    (
        r"detailing\.max_steel: .*strain",
        {"tension.area": (-2.5, -1.0), "compression.bulk": (0.7, 4.0), "tension.depth": (0.0, 2.0)},
    ),
    (r"detailing\.max_steel", {"tension.area": _DOWN, "column.area": _DOWN, "boundary.ratio": _DOWN}),
    (r"detailing\.min_hoops: .*along b", {"hoops.cross_amount": _UP}),
    (r"detailing\.min_hoops", {"hoops.amount": _UP, **_CONCRETE_SHEAR}),
    (r"detailing\.hoop_size", {"hoops.size": _UP, "column.size": (-3.0, 0.0), "tension.max_size": (-3.0, 0.0)}),
    (
        r"detailing\.hoop_spacing: .*for shear",
        {"hoops.spacing": _DOWN, "tension.depth": _UP, "column.depth": _UP, **_CONCRETE_SHEAR},
    ),
    (
        r"detailing\.hoop_spacing: .*compressed",
        {"hoops.spacing": _DOWN, "column.size": _MAYBE_UP, "tension.min_size": _MAYBE_UP, "hoops.size": _MAYBE_UP},
    ),
    (r"detailing\.hoop_spacing", {"hoops.spacing": _DOWN, "tension.depth": _UP, "column.size": _MAYBE_UP}),
    (r"detailing\.leg_spacing: .*across the web", {"hoops.leg_gaps": _UP, "tension.depth": _UP}),
    (
        r"detailing\.leg_spacing: .*alternate side",
        {"column.side_bars_per_leg": _DOWN, "side.bulk": (-5.0, 0.0), "hoops.cross_legs": _UP},
    ),
    (
        r"detailing\.leg_spacing: .*alternate",
        {"column.bars_per_leg": _DOWN, "beam.legs": _UP, "tension.count": (-1.0, -0.6)},
    ),
    (
        r"detailing\.leg_spacing",
        {"column.unrestrained": (-1.2, -1.0), "beam.legs": (1.0, 5.0), "tension.count": (-5.0, 5.0)},
    ),
    (
        r"detailing\.bar_spacing: .*gap",
        {"tension.gap": _UP, "column.gap": _UP, "cross.gap": _MAYBE_UP, "boundary.gap": _UP, "hoops.size": (-0.3, 0.0)},
    ),
    (r"detailing\.bar_spacing: .*around", {**_BAR_COUNTS, "side.pitch": _MAYBE_DOWN}),
    (
        r"detailing\.bar_spacing: .*size of bars",
        {"hoops.spacing": _MAYBE_DOWN, "tension.min_size": _UP, "side.size": _MAYBE_UP, "column.size": _UP},
    ),
    (r"detailing\.bar_spacing", _BAR_COUNTS | {"hoops.size": (0.0, 0.1)}),
    (r"detailing\.cover", {"cover": (0.5, 1.5), "tension.max_size": _MAYBE_DOWN, "column.size": _MAYBE_DOWN}),
    (
        r"knee_joint\.(yield|splitting)",
        {"bottom.area": _MAYBE_UP, "haunch.area": _MAYBE_UP, "joint_stirrups.area": _MAYBE_UP},
    ),
    (r"knee_joint\.closing", {"top.area": (0.7, 1.0), "top.depth": _UP, "bottom.bulk": (0.0, 0.15)}),
    (r"knee_joint\.leg", _FLEXURE),
    (
        r"knee_joint\.hinge",
        {"bottom.area": _MAYBE_DOWN, "haunch.area": _MAYBE_UP, "joint_stirrups.area": _MAYBE_UP},
    ),
)
"""A pattern of "check ID: description", and the ranges of the rules that match it first.

``tension`` and ``compression`` stand for ``top`` or ``bottom``, by the load's sign or by the face that the rule names,
and ``cross`` for the cross bars at the tension face. ``direction`` is that of the panel bars that the rule names.
``hinge`` stands for ``hoops`` in a member without ``end_hoops``.
"""
_TIE_RULES = re.compile(r"detailing\.\w+: .*(compressed|restrain)")
"""The rules that apply to a beam only if it relies on its compression bars, which a little more steel may avoid."""
_TIE_RANGES = dict.fromkeys(("top.area", "bottom.area"), (0.0, 20.0))
_AMOUNT_SUFFIXES = (".area", ".amount", ".cross_amount")
"""The features that any rule may depend on if no pattern covers it."""


@cache
def _match_rule(rule: Rule) -> tuple[ExponentRanges, dict[str, tuple[str, ...]]]:
    """Return the ranges of ``rule``, and the faces that ``tension`` and ``compression`` may be."""
    text = f"{rule.check}: {rule.description}"
    ranges = next((ranges for pattern, ranges in _SENSITIVITIES if re.match(pattern, text)), {})
    ranges = {**ranges, **_TIE_RANGES} if _TIE_RULES.match(text) else ranges
    sign = ("bottom" in rule.description) - ("top" in rule.description) or rule.sign
    sign = 0 if rule.check.startswith("punching") else sign
    faces = ("top", "bottom") if sign < 0 else ("bottom", "top")
    tension_faces = faces[:1] if sign else faces
    return ranges, {
        "tension": tension_faces,
        "compression": faces[1:] if sign else faces,
        "cross": tuple(f"cross_{face}" for face in tension_faces),
        "direction": ("vertical",) if "vertical" in rule.description else ("horizontal",),
    }


def is_side_effect(rule: Rule, failed_rules: Collection[Rule], feature_names: Collection[str]) -> bool:
    """Return whether ``rule`` may apply only because the beam's flexure is among ``failed_rules``."""
    is_tie_rule = "top.area" in feature_names and _TIE_RULES.match(f"{rule.check}: {rule.description}")
    return bool(is_tie_rule) and any(failed.check == "section.flexure" for failed in failed_rules)


def find_exponent_ranges(rule: Rule, feature_names: Collection[str], *, is_wide: bool = False) -> ExponentRanges:
    """Return the ranges of ``rule`` for ``feature_names``, which may have a prefix such as ``second_leg/``.

    If ``is_wide``, or if the rule has none of the features, every amount of reinforcement may help.
    """
    ranges, faces = _match_rule(rule)
    resolved: dict[str, tuple[float, float]] = {}
    for name, (low, high) in ranges.items():
        role, _, quantity = name.partition(".")
        names = [f"{face}.{quantity}" for face in faces[role]] if role in faces else [name]
        names += [f"ties.{quantity}"] * (role == "hoops" and rule.check.startswith("detailing.hoop"))
        names += [f"boundary.{quantity}"] * (name == "column.size")
        names += [f"hoops.{quantity}"] * (role == "hinge" and name not in feature_names)
        matches = [feature for feature in feature_names if feature.rpartition("/")[2] in names]
        # Of several features that the name may mean, any one may have no effect.
        resolved |= dict.fromkeys(matches, (min(low, 0.0), max(high, 0.0)) if matches[1:] else (low, high))
    if is_wide or not resolved:
        for name in (name for name in feature_names if name.endswith(_AMOUNT_SUFFIXES)):
            low, high = resolved.get(name, _MAYBE_UP)
            resolved[name] = min(low, 0.0), high if high < 0 else max(high, 1.0)
    return resolved
