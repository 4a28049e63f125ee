"""A member's design N-M interaction diagram, for the report."""

from math import cos, pi
from typing import Any

from rccheck.checks.context import MemberContext
from rccheck.codes.base import DesignInteractionDiagram
from rccheck.codes.common.design_section import DesignSection
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.force_table import ForceTable
from rccheck.model.loads import Load

_POINT_COUNT = 60


def build_design_interaction_diagram(
    section_class: type[DesignSection], context: MemberContext[Any], loads: ForceTable
) -> DesignInteractionDiagram | None:
    """Return the design N-M interaction diagram, truncated at the code's maximum axial strength.

    Returns None if ``context`` is not a beam or column.
    """
    if not isinstance(context, BeamColumnSectionContext):
        return None
    section = context.get_cached(section_class)
    tension, compression = section.get_analysis().surface.axial_limits
    log = CalculationLog(limits=section.base_log.limits, partial_factors=section.base_log.partial_factors)
    max_compression = min(compression, section.calculate_axial_strength(Load(), log))
    fractions = ((1 - cos(pi * (index + 0.5) / _POINT_COUNT)) / 2 for index in range(_POINT_COUNT))
    forces = [fraction * (max_compression + tension) - tension for fraction in fractions]

    def calculate_branch(hogging: bool) -> list[tuple[float, float]]:
        capacities = [section.get_analysis(hogging).solve_at_angle(N, pi if hogging else 0.0) for N in forces]
        return [(capacity[0], N) for N, capacity in zip(forces, capacities, strict=True) if capacity]

    curve = [*calculate_branch(False), *reversed(calculate_branch(True))]
    caption = Message("The line is the code's design strength, and each load is at its design moment.")
    return DesignInteractionDiagram([curve + curve[:1]], caption, uses_design_moments=True)
