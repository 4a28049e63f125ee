"""The EN 1992-1-1 checks, and the code requirements that they do not cover."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from rccheck.checks.definitions import KNEE_CLOSING, REQUIRED_CHECKS, UNCOVERED_TORSION
from rccheck.checks.registry import register_checks
from rccheck.codes.base import SECOND_ORDER_CHECKS, DesignCode
from rccheck.codes.common.end_moments import is_compression_member, iter_far_end_notices
from rccheck.codes.common.interaction_diagram import build_design_interaction_diagram
from rccheck.codes.common.knee_legs import build_leg_checks
from rccheck.codes.common.material_limits import build_concrete_check
from rccheck.codes.common.section_checks import build_section_checks
from rccheck.codes.common.seismic_system import get_system
from rccheck.codes.common.size_effect import build_size_effect_check
from rccheck.codes.common.wall_columns import register_wall_checks
from rccheck.codes.common.walls import iter_wall_scope
from rccheck.codes.en_1992 import combinations, methods
from rccheck.codes.en_1992.beam_column import crack_width, end_support
from rccheck.codes.en_1992.beam_column.detailing import DETAILING, calculate_min_hoop_ratio
from rccheck.codes.en_1992.beam_column.section import Ec2Section
from rccheck.codes.en_1992.beam_column.service import checks as service
from rccheck.codes.en_1992.beam_column.shear import SHEAR
from rccheck.codes.en_1992.beam_column.torsion import TORSION
from rccheck.codes.en_1992.materials import MIN_FCK
from rccheck.codes.en_1992.options import Ec2Options
from rccheck.codes.en_1992.wall.checks import WALL_CHECKS
from rccheck.codes.en_1992.wall.detailing import TIE_RATIO
from rccheck.codes.en_1998.beam_column import build_seismic_checks
from rccheck.codes.en_1998.joint import build_joint_checks
from rccheck.core.messages import Message
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.loads import Load, MemberLoads

_ALWAYS_NOT_CHECKED = (
    Message("curtailment, with the tension that shear adds to the bars"),
    Message("fire"),
)


def _is_lightly_compressed(context: BeamColumnSectionContext, load: Load) -> bool:
    return context.round_off.force <= load.N and not is_compression_member(context, load)


def _iter_notices(context: Any, loads: MemberLoads) -> Iterator[Message]:
    if context.member.type == "wall":
        return
    member = context.member
    if member.checks.section.second_order:
        yield from iter_far_end_notices(context, loads)
        has_length = member.effective_length or member.clear_length or member.shear_span
        if not has_length and loads.has_any(_is_lightly_compressed):
            yield Message("second order is not checked: add effective_length, clear_length or shear_span")
    if member.checks.crack_width.enabled:
        yield from crack_width.iter_notices(context, loads)


def _iter_unchecked_requirements(context: Any, loads: MemberLoads) -> Iterator[Message]:
    if context.member.type == "wall":
        yield from iter_wall_scope(context, loads)
        return
    member, layout = context.member, context.layout
    yield from service.iter_unchecked_requirements(context, loads)
    yield from _ALWAYS_NOT_CHECKED
    if get_system(context):
        yield Message("the positions of splices and of the first hoop, and the hooks of hoops")
    else:
        yield Message("seismic detailing")
    yield from crack_width.iter_unchecked_requirements(context, loads)
    if member.type == "beam" and loads.has_any(is_compression_member):
        yield Message("column detailing, although the beam has column-level compression")
    if member.type == "beam":
        yield Message("lateral stability, and the hoops that restrain compression bars")
    if layout.flange_thickness:
        yield Message("the shear between web and flange, and the effective width limit from the web spacing")
    if layout.outline and member.type == "beam":
        yield Message("the effective width of an outline's flanges, and the shear between them and its web")
    if layout.outline and member.type == "column":
        yield Message("a bar in each corner of the outline")


_STRENGTH_CHECKS = (*build_section_checks(Ec2Section), *SHEAR.build_checks(), TORSION.build_check(), crack_width.CHECK)
for _member_type, _rule_set in DETAILING.items():
    register_checks([*_STRENGTH_CHECKS, *_rule_set.build_checks()], _member_type, code=methods.NAME)
    register_checks(service.build_service_checks(_member_type), _member_type, code=methods.NAME)
register_checks([build_size_effect_check(calculate_min_hoop_ratio), end_support.CHECK], "beam", code=methods.NAME)
CONCRETE_CHECK = build_concrete_check(methods.SECTION, "3.1.2", lambda context: MIN_FCK)
register_checks([CONCRETE_CHECK], "beam", "column", "wall", code=methods.NAME)
for _member_type in DETAILING:
    register_checks(build_seismic_checks(_member_type), _member_type, code=methods.NAME)
register_checks(build_joint_checks(), "joint", code=methods.NAME)
register_checks(build_leg_checks(_STRENGTH_CHECKS, ("dcm",)), "knee_joint", code=methods.NAME)
register_wall_checks(WALL_CHECKS, methods.NAME, TIE_RATIO)

CODE = DesignCode(
    name=methods.NAME,
    title=methods.TITLE,
    calculate_min_gap=lambda member_type, db, aggregate: max(db, aggregate + 5, 20),
    options=Ec2Options,
    combination_rules=combinations.iter_combination_rules,
    symbols=combinations.SYMBOLS,
    superseded_checks=(*SECOND_ORDER_CHECKS, UNCOVERED_TORSION, KNEE_CLOSING),
    required_checks={**REQUIRED_CHECKS, "joint": ()},  # The code has no rule for a joint's shear.
    joint_omissions={
        "joint": (Message("anchorage and laps"),),
        "knee_joint": (
            Message("the detailing of the legs, and the development of their bars"),
            Message("the strut-and-tie models of Annex J"),
        ),
    },
    select_hinge_section=lambda context: Ec2Section,
    separate_types=("slab", "punching", "footing"),
    iter_notices=_iter_notices,
    iter_unchecked_requirements=_iter_unchecked_requirements,
    build_interaction_diagram=partial(build_design_interaction_diagram, Ec2Section),
)
