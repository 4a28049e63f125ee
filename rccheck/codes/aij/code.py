"""The AIJ checks by member type, and the code requirements that they do not cover."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from rccheck.checks.bounds import MissingFact
from rccheck.checks.context import MemberContext
from rccheck.checks.registry import Check, register_checks
from rccheck.codes.aij import allowable_stresses, methods, options
from rccheck.codes.aij.beam_column import bond, detailing, flexure, interaction, rank, shear, slenderness
from rccheck.codes.aij.equations import stresses
from rccheck.codes.aij.wall import detailing as wall_detailing
from rccheck.codes.aij.wall import flexure as wall_flexure
from rccheck.codes.aij.wall import out_of_plane as wall_out_of_plane
from rccheck.codes.aij.wall import shear as wall_shear
from rccheck.codes.base import DesignCode
from rccheck.codes.common.material_limits import build_concrete_check
from rccheck.codes.common.size_effect import build_size_effect_check
from rccheck.core.messages import Message
from rccheck.formulas.shear.inputs import MIN_HOOP_RATIO
from rccheck.members.beam_column import checks as research_checks
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.missing_facts import bound_bar_sizes
from rccheck.members.joint import checks as joint_checks
from rccheck.model.loads import Load, MemberLoads, is_factored

_DETAILING = {"beam": detailing.BEAM_RULES, "column": detailing.COLUMN_RULES, "wall": wall_detailing.WALL_RULES}


def _bound_allowable_bar_stress(context: BeamColumnSectionContext, load: Load) -> list[MissingFact]:
    is_relevant = options.is_long_term(load) and stresses.depends_on_bar_size(context.member.main_bars.steel)
    return bound_bar_sizes(context, load) if is_relevant else []


_FRAME_CHECKS = (
    *(replace(check, find_missing_facts=_bound_allowable_bar_stress) for check in flexure.CHECKS),
    *shear.CHECKS,
    *bond.CHECKS,
)


def _restrict_check_to_lightly_compressed_beams(check: Check[Any]) -> Check[Any]:
    is_applicable = check.is_applicable
    assert is_applicable
    return replace(
        check,
        is_research=True,
        is_applicable=lambda beam, load: (
            slenderness.is_lightly_compressed_beam(beam, load) and is_applicable(beam, load)
        ),
    )


_BEAM_SECOND_ORDER_CHECKS = [
    _restrict_check_to_lightly_compressed_beams(check) for check in research_checks.SECOND_ORDER_CHECKS
]
"""The research second-order checks (model column method), restricted to lightly compressed beams.

The AIJ standard has no second-order rule for such beams.
"""


def _iter_unchecked_requirements(context: MemberContext[Any], loads: MemberLoads) -> Iterator[Message]:
    member = context.member
    if member.type == "joint":
        yield from (Message("the joint's hoops"), Message("anchorage"))
        return
    has_loads = loads.has_any(is_factored)
    if has_loads and not loads.has_any(lambda _, load: not load.service and options.is_long_term(load)):
        yield Message("the long-term stresses, as no load is long-term")
    if has_loads and not loads.has_any(lambda _, load: not load.service and options.may_be_seismic(load)):
        yield Message("earthquake loading, as no load includes it")
    if isinstance(context, BeamColumnSectionContext):
        # In an imported frame model, each end is a separate member.
        if member.far_end and not context.provenance.storey:
            yield Message("an end with different bars, unless it is also given as a separate member")
        yield from filter(None, (bond.get_not_checked_reason(context),))
        yield Message("bond splitting, cut-offs and anchorage")
        yield Message("cover in contact with soil, and fire")
        if member.type == "beam":
            yield Message("deflection, and the bars around any opening")
    else:
        yield Message("the detailing of the wall's beam")
        yield Message("the panel's cover, anchorage and fire")
        if member.panel.openings:
            yield Message("the bars around the openings")
    route = options.get_aij_options(member).route
    yield Message("the conditions of route {route} on the building as a whole", route=route)
    if route == "3":
        yield Message("the building's ultimate lateral capacity")


def _iter_notices(context: MemberContext[Any], loads: MemberLoads) -> Iterator[Message]:
    aij_options = options.get_aij_options(context.member)
    if context.member.type == "wall" and (aij_options.shear_factor or 0.0) > aij_options.wall_factor:
        yield Message(
            "shear_factor applies only to beams and columns: the wall factor is {factor}",
            factor=f"{aij_options.wall_factor:g}",
        )
    if not isinstance(context, BeamColumnSectionContext):
        return
    if aij_options.frame_factor < aij_options.route_factor:
        yield Message(
            "shear_factor is below the route {route} value of {factor}, so the design shear deviates from the code",
            factor=f"{aij_options.route_factor:g}",
            route=aij_options.route,
        )
    if loads.has_any(
        lambda beam, load: (
            slenderness.is_lightly_compressed_beam(beam, load) and not slenderness.get_max_buckling_length(beam, load)
        )
    ):
        yield Message("second order is not checked: add effective_length, clear_length or shear_span")


for _member_type, _checks in {
    "beam": (*_FRAME_CHECKS, *_BEAM_SECOND_ORDER_CHECKS, *detailing.BEAM_RULES.build_checks(), rank.FRAME_CHECK),
    "column": (*_FRAME_CHECKS, *detailing.COLUMN_RULES.build_checks(), rank.FRAME_CHECK),
    "wall": (
        wall_shear.CHECK,
        *wall_flexure.CHECKS,
        *wall_out_of_plane.CHECKS,
        *wall_detailing.WALL_RULES.build_checks(),
        rank.WALL_CHECK,
    ),
    "joint": (replace(joint_checks.SHEAR_CHECK, clause=methods.JOINT_CLAUSE),),
}.items():
    register_checks(_checks, _member_type, code=methods.NAME)
register_checks([build_size_effect_check(lambda context, log: MIN_HOOP_RATIO)], "beam", code=methods.NAME)
CONCRETE_CHECK = build_concrete_check(methods.DETAILING, methods.ORDER_CONCRETE, lambda context: methods.MIN_FC)
register_checks([CONCRETE_CHECK], "beam", "column", "wall", code=methods.NAME)

CODE = DesignCode(
    name=methods.NAME,
    title=Message("AIJ standard for structural calculation of reinforced concrete structures, 2018"),
    options=options.AijOptions,
    combination_rules=options.iter_combination_rules,
    symbols=options.SYMBOLS,
    iter_allowable_stresses=allowable_stresses.iter_allowable_stresses,
    find_load_errors=options.validate_load_durations,
    separate_types=("slab",),
    iter_notices=_iter_notices,
    iter_unchecked_requirements=_iter_unchecked_requirements,
    build_interaction_diagram=interaction.build_interaction_diagram,
)
