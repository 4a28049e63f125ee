"""The ACI 318-19 checks, and the code requirements that they do not cover."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from rccheck.checks import definitions
from rccheck.checks.definitions import KNEE_CLOSING, KNEE_SHEAR, UNCOVERED_TORSION, CheckDefinition
from rccheck.checks.registry import register_checks
from rccheck.codes.aci_318 import methods
from rccheck.codes.aci_318.beam_column import deep_beam, longitudinal_detailing, transverse_detailing
from rccheck.codes.aci_318.beam_column.section import AciSection
from rccheck.codes.aci_318.beam_column.service import checks as service
from rccheck.codes.aci_318.beam_column.shear import SHEAR
from rccheck.codes.aci_318.beam_column.stability import LATERAL_SUPPORT_CHECK, STABILITY_CHECKS
from rccheck.codes.aci_318.beam_column.torsion import AciTorsion
from rccheck.codes.aci_318.equations.beam_column import get_min_concrete_strength
from rccheck.codes.aci_318.joint.checks import build_joint_checks
from rccheck.codes.aci_318.knee_joint.checks import build_knee_checks
from rccheck.codes.aci_318.options import SYMBOLS, AciOptions, iter_combination_rules
from rccheck.codes.aci_318.seismic.checks import build_seismic_checks
from rccheck.codes.aci_318.seismic.hinge_moments import select_section_class
from rccheck.codes.aci_318.wall.checks import WALL_CHECKS
from rccheck.codes.aci_318.wall.detailing import TIE_RATIO
from rccheck.codes.base import SECOND_ORDER_CHECKS, DesignCode
from rccheck.codes.common.detailing import DetailingRuleSet, RequirementProvider, chain_providers
from rccheck.codes.common.end_moments import get_effective_length, is_compression_member, iter_far_end_notices
from rccheck.codes.common.interaction_diagram import build_design_interaction_diagram
from rccheck.codes.common.knee_legs import build_leg_checks
from rccheck.codes.common.material_limits import build_concrete_check
from rccheck.codes.common.section_checks import build_section_checks
from rccheck.codes.common.seismic_system import get_system
from rccheck.codes.common.size_effect import build_size_effect_check
from rccheck.codes.common.wall_columns import register_wall_checks
from rccheck.codes.common.walls import iter_wall_scope
from rccheck.core.messages import Message
from rccheck.formulas.aci_units import get_aci_units
from rccheck.model.loads import Load, MemberLoads

_COMMON_DETAILING_RULES: dict[CheckDefinition, RequirementProvider] = {
    definitions.MIN_HOOPS: chain_providers(deep_beam.check_vertical_steel, transverse_detailing.check_min_hoops),
    definitions.MIN_HORIZONTAL_STEEL: deep_beam.check_horizontal_steel,
    definitions.HOOP_SPACING: chain_providers(
        deep_beam.check_vertical_spacing, transverse_detailing.check_hoop_spacing
    ),
    definitions.LEG_SPACING: transverse_detailing.check_hoop_legs,
    definitions.HOOP_SIZE: transverse_detailing.check_hoop_size,
    definitions.BAR_SPACING: longitudinal_detailing.check_bar_spacing,
}
_DETAILING = {
    member_type: DetailingRuleSet(
        methods.DETAILING,
        clause,
        {definitions.MIN_STEEL: check_min_steel, definitions.MAX_STEEL: check_max_steel, **_COMMON_DETAILING_RULES},
    )
    for member_type, clause, check_min_steel, check_max_steel in (
        ("beam", "9.6, 9.7", longitudinal_detailing.check_beam_min_steel, longitudinal_detailing.check_beam_max_steel),
        (
            "column",
            "10.6, 10.7",
            longitudinal_detailing.check_column_min_steel,
            longitudinal_detailing.check_column_max_steel,
        ),
    )
}
_STRENGTH_CHECKS = (
    *SHEAR.build_checks(),
    *build_section_checks(AciSection),
    *STABILITY_CHECKS,
    AciTorsion().build_check(),
)
for _member_type, _rule_set in _DETAILING.items():
    register_checks([*_STRENGTH_CHECKS, *_rule_set.build_checks()], _member_type, code=methods.NAME)
    register_checks(service.build_service_checks(_member_type), _member_type, code=methods.NAME)
register_checks([LATERAL_SUPPORT_CHECK], "beam", code=methods.NAME)
register_checks([build_size_effect_check(transverse_detailing.calculate_min_hoop_ratio)], "beam", code=methods.NAME)
CONCRETE_CHECK = build_concrete_check(
    methods.SECTION, "19.2.1.1", lambda context: get_min_concrete_strength(get_aci_units(context.member.units))
)
register_checks([CONCRETE_CHECK], "beam", "column", "wall", code=methods.NAME)
for _member_type in _DETAILING:
    register_checks(build_seismic_checks(_member_type), _member_type, code=methods.NAME)
register_checks(build_joint_checks(), "joint", code=methods.NAME)
register_checks(
    [*build_leg_checks(_STRENGTH_CHECKS, ("intermediate", "special")), *build_knee_checks()],
    "knee_joint",
    code=methods.NAME,
)


def _is_length_missing(context: Any, load: Load) -> bool:
    is_lightly_compressed = context.round_off.force <= load.N and not is_compression_member(context, load)
    return is_lightly_compressed and not get_effective_length(context, load, "D")


def _iter_notices(context: Any, loads: MemberLoads) -> Iterator[Message]:
    if context.member.type == "wall":
        return
    yield from iter_far_end_notices(context, loads)
    if context.member.checks.section.second_order and loads.has_any(_is_length_missing):
        yield Message("second order is not checked: add effective_length, clear_length or shear_span")


def _iter_unchecked_requirements(context: Any, loads: MemberLoads) -> Iterator[Message]:
    if context.member.type == "wall":
        yield from iter_wall_scope(context, loads)
        return
    member, layout = context.member, context.layout
    yield Message("bar cutoffs")
    yield from service.iter_unchecked_requirements(context, loads)
    if member.type == "beam":
        yield Message("bars for structural integrity")
        if loads.has_any(is_compression_member):
            yield Message("minimum and maximum column reinforcement, although the beam has column-level compression")
        if layout.outline:
            yield Message("the effective width of an outline's flanges, and the shear between them and its web")
        if layout.flange_thickness:
            yield Message(
                "the flange width limit from the clear distance to the next web, and the flange's transverse bars"
            )
            yield Message("the increased minimum reinforcement of a determinate beam whose flange is in tension")
    else:
        yield Message("second-order sway moments, which must come from the frame analysis")
        yield Message("the joints at the column ends")
    yield Message("fire")
    if get_system(context):
        yield Message("the positions of splices and of the first hoop, and the hooks of hoops")
    else:
        yield Message("seismic detailing and capacity design (chapter 18)")


register_wall_checks(WALL_CHECKS, methods.NAME, TIE_RATIO)

CODE = DesignCode(
    name=methods.NAME,
    title="ACI 318-19",
    calculate_min_gap=lambda member_type, db, aggregate: max(
        4 * aggregate / 3, *((40, 1.5 * db) if member_type == "column" else (25.4, db))
    ),
    options=AciOptions,
    combination_rules=iter_combination_rules,
    symbols=SYMBOLS,
    superseded_checks=(*SECOND_ORDER_CHECKS, UNCOVERED_TORSION, KNEE_CLOSING, KNEE_SHEAR),
    joint_omissions={
        "joint": (Message("the development of bars, except in a special joint or one that gives anchorage"),),
        "knee_joint": (Message("the detailing of the legs, and the development of their bars"),),
    },
    select_hinge_section=select_section_class,
    separate_types=("slab", "punching", "footing"),
    iter_notices=_iter_notices,
    iter_unchecked_requirements=_iter_unchecked_requirements,
    build_interaction_diagram=partial(build_design_interaction_diagram, AciSection),
)
