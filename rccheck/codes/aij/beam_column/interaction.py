"""A column's allowable N-M interaction diagram, for the report."""

from collections.abc import Iterator
from math import cos, pi
from typing import Any

from rccheck.checks.context import MemberContext
from rccheck.codes.aij.beam_column.section import get_allowable_section
from rccheck.codes.aij.options import is_long_term
from rccheck.codes.base import DesignInteractionDiagram
from rccheck.core.messages import Message
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.force_table import ForceTable

_POINT_COUNT = 60
_CAPTIONS = {
    (False,): Message("The line is the short-term allowable strength."),
    (True,): Message("The line is the long-term allowable strength."),
    (False, True): Message("The outer line is the short-term allowable strength, and the inner line the long-term."),
}


def build_interaction_diagram(context: MemberContext[Any], member_loads: ForceTable) -> DesignInteractionDiagram | None:
    """Return a column's diagram, with one curve per load duration present; None for other members."""
    if not (isinstance(context, BeamColumnSectionContext) and context.member.type == "column"):
        return None
    loads = {is_long_term(load): load for load in member_loads if load.duration}
    durations = tuple(sorted(loads))

    def iter_curve_points(long_term: bool) -> Iterator[tuple[float, float]]:
        section = get_allowable_section(context, loads[long_term]).section
        low, high = section.axial_limits
        forces = [low + (high - low) * (1 - cos(pi * (i + 0.5) / _POINT_COUNT)) / 2 for i in range(_POINT_COUNT)]
        yield from ((section.solve_state_at_angle(N, 0.0).M, N) for N in forces)
        yield from ((section.solve_state_at_angle(N, pi).M, N) for N in reversed(forces))
        yield section.solve_state_at_angle(forces[0], 0.0).M, forces[0]

    curves = [list(iter_curve_points(long_term)) for long_term in durations]
    return DesignInteractionDiagram(curves, _CAPTIONS[durations]) if durations else None
