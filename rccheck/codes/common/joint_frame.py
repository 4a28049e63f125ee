"""The beams and columns of a joint as sections under the joint's code, and the rules that both codes share."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from rccheck.checks.bounds import MissingFact, assume_nothing
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.context import MemberContext
from rccheck.codes.common.capacity_design import SWAY_SIGNS, calculate_hinge_moment
from rccheck.codes.common.design_section import DesignSection
from rccheck.core.arithmetic import maximum, minimum, sum_terms
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, is_below
from rccheck.core.messages import Message
from rccheck.core.units import FORCE, MOMENT
from rccheck.formulas.method import MethodMetadata
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.model import FrameMember
from rccheck.members.joint.model import Joint, JointBeam, JointColumn
from rccheck.model.layout import Sign
from rccheck.model.linked_values import LinkedValue
from rccheck.model.loads import Load, MemberLoads

type JointContext = MemberContext[Joint]

_COLUMN_KEYS = ("column", "column_above")
AXIAL_RANGE_VALUES = {
    "column": (LinkedValue.MIN_N_BELOW, LinkedValue.MAX_N_BELOW),
    "column_above": (LinkedValue.MIN_N_ABOVE, LinkedValue.MAX_N_ABOVE),
}


class JointFrame(NamedTuple):
    """The contexts of a joint's members. A column without ``main_bars`` has None."""

    beams: tuple[BeamColumnSectionContext, ...]
    columns: dict[str, BeamColumnSectionContext | None]


def _build_part_context(
    context: JointContext, part: JointBeam | JointColumn, member_type: str
) -> BeamColumnSectionContext:
    joint = context.member
    fields: dict[str, Any] = {key: getattr(part, key) for key in ("section", "main_bars", "hoops")}
    fields |= {
        "type": member_type,
        "units": joint.units,
        "code": joint.code,
        "concrete": part.concrete or joint.concrete,
    }
    return BeamColumnSectionContext(FrameMember.model_construct(**fields), context.settings)


def build_joint_frame(context: JointContext) -> JointFrame:
    """Return the joint's members. Obtain them with ``context.get_cached``."""
    joint = context.member
    columns = {key: column for key in _COLUMN_KEYS if (column := getattr(joint, key))}
    return JointFrame(
        tuple(_build_part_context(context, beam, "beam") for beam in joint.beams),
        {
            key: _build_part_context(context, column, "column") if column.main_bars else None
            for key, column in columns.items()
        },
    )


def create_joint_log(context: JointContext) -> CalculationLog:
    return context.create_log(context.member.checks.joint)


def get_column_context(context: JointContext, key: str = "column") -> BeamColumnSectionContext:
    if (column := context.get_cached(build_joint_frame).columns[key]) is None:
        raise MethodNotApplicableError(Message("the check needs {key}", key=f"{key}.main_bars"))
    return column


def get_axial_range(context: JointContext, loads: MemberLoads, key: str = "column") -> tuple[float, float]:
    """Return the minimum and maximum N of the column ``key``."""
    if (forces := getattr(context.member, key).N) is not None:
        return (forces[0], forces[1]) if context.member.compression == "positive" else (-forces[1], -forces[0])
    low, high = map(loads.get_linked_value, AXIAL_RANGE_VALUES[key])
    if low is None or high is None:
        raise MethodNotApplicableError(Message("the check needs {key}", key=f"{key}.N"))
    return low, high


def get_hoop_spacing(joint: Joint) -> float:
    hoops = joint.column.hoops
    if not (hoops and hoops.bars and hoops.bars.spacing):
        raise MethodNotApplicableError(Message("the check needs {key}", key="column.hoops.bars"))
    return hoops.bars.spacing


def has_wide_beams_on_all_faces(joint: Joint) -> bool:
    """Return whether four beams frame into the joint, each at least 3/4 as wide as its face."""
    if not (joint.transverse_beams and joint.beams[1:]):
        return False
    return not any(is_below(beam.section.dimensions[0], 0.75 * joint.column.dimensions[0]) for beam in joint.beams)


def calculate_beam_moments(
    context: JointContext, section_class: type[DesignSection], signs: tuple[Sign, Sign], log: CalculationLog
) -> float:
    """Return the sum of the beams' hinge moments, with the faces ``signs`` in tension."""
    beams = context.get_cached(build_joint_frame).beams
    moments = (
        calculate_hinge_moment(beam.get_cached(section_class), 0.0, "D", sign)
        for beam, sign in zip(beams, signs, strict=False)
    )
    return sum_terms(
        [log.record_result(f"Mb{number}", moment, MOMENT, "hinge moment") for number, moment in enumerate(moments, 1)]
    )


def calculate_column_moment_limit(context: JointContext, section_class: type[DesignSection]) -> float:
    """Return the maximum moment that the beams deliver to one column, with equal shares for two."""
    moment = maximum(*(calculate_beam_moments(context, section_class, signs, CalculationLog()) for signs in SWAY_SIGNS))
    return moment / 2 if context.member.column_above else moment


def check_strong_column(
    context: JointContext, load: Load, section_class: type[DesignSection], factor: float, method: MethodMetadata
) -> list[CapacityResult]:
    """Check ``factor`` times the beams' strengths against the columns' minimum strengths over their ranges of N."""
    log, strengths = create_joint_log(context), []
    for number, key in enumerate(context.get_cached(build_joint_frame).columns, 1):
        section, side = get_column_context(context, key).get_cached(section_class), getattr(context.member, key).along
        forces = get_axial_range(context, load.member_loads, key)
        for name, N in zip(("min", "max"), forces, strict=True):
            log.record_result(f"N{number}_{name}", N, FORCE)
        strength = minimum(*(calculate_hinge_moment(section, N, side, sign) for N in forces for sign, _ in SWAY_SIGNS))
        strengths.append(log.record_result(f"Mc{number}", strength, MOMENT, "the column's minimum over its range of N"))
    results = []
    for signs in SWAY_SIGNS:
        branch = log.create_branch()
        demand = branch.record_step(
            "demand", factor * calculate_beam_moments(context, section_class, signs, branch), MOMENT
        )
        results.append(CapacityResult(method, sum_terms(strengths), branch, demand=demand))
    return [select_larger_demand(results)]


def select_larger_demand(results: Sequence[CapacityResult]) -> CapacityResult:
    return max(results, key=lambda result: result.demand or 0.0)


def _extend_hooks(context: JointContext) -> JointContext:
    """Return the context of the joint with its hooks at the far face of the column's core."""
    joint = context.member
    beam_cover = min(beam.layout.hoop_inset for beam in joint.beams)
    cover = joint.column.reinforced_section.layout.hoop_inset if joint.column.main_bars else beam_cover
    return type(context)(joint.model_copy(update={"anchorage": joint.column.dimensions[1] - cover}), context.settings)


def find_missing_anchorage(context: JointContext, load: Load) -> Sequence[MissingFact]:
    if context.member.anchorage or context.member.beams[1:]:
        return ()
    note = Message("the hooks' projected length is taken as 0.75 D: give anchorage")
    return [
        MissingFact("anchorage", [assume_nothing], [lambda joint, load: (joint.get_cached(_extend_hooks), load)], note)
    ]
