"""The interface that a design code implements."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from pydantic import Field

from rccheck.checks.definitions import (
    REQUIRED_CHECKS,
    SECOND_ORDER,
    SECOND_ORDER_BIAXIAL,
    SECOND_ORDER_CROSS,
    CheckDefinition,
)
from rccheck.core.messages import Message
from rccheck.model.base import FieldValidationError, Flag
from rccheck.model.force_table import ForceTable
from rccheck.model.loads import ActionKind, Duration, MemberLoads
from rccheck.model.member import CodeOptions

SECOND_ORDER_CHECKS = (SECOND_ORDER, SECOND_ORDER_CROSS, SECOND_ORDER_BIAXIAL)


class CombinationRule(NamedTuple):
    """One row of a code's load combination table."""

    terms: tuple[tuple[float, ActionKind], ...]
    """The (load factor, action kind) pairs, in the code's order. A term is skipped if the member has no such action."""
    optional_actions: tuple[ActionKind, ...] = ()
    """The action kinds that may be favourable, so combinations are generated both with and without each one."""
    required_actions: tuple[ActionKind, ...] = ()
    """Actions that must all be present for the rule to apply."""
    duration: Duration | None = None
    is_service: bool = False
    favourable_dead_factor: float | None = None
    """The factor that each dead action may take by itself, in place of the term's, where dead actions oppose."""


class SeismicCodeOptions(CodeOptions):
    """The options of a code that combines the two directions of an earthquake."""

    orthogonal: Flag = Field(
        True, description="false omits 100% + 30% of the seismic actions in a column's or wall's two planes."
    )


class DesignInteractionDiagram(NamedTuple):
    """A member's N-M interaction diagram in the plane of D, according to its design code."""

    curves: Sequence[Sequence[tuple[float, float]]]
    """Closed curves of (M, N) points."""
    caption: Message
    uses_design_moments: bool = False
    """True if loads are plotted at their design moments (the results' demands), not their input moments."""


class AllowableStress(NamedTuple):
    description: Message
    long_term: float
    short_term: float


def calculate_default_min_gap(member_type: str, diameter: float, aggregate: float) -> float:
    """Return the minimum clear spacing of bars in Japanese practice, in mm."""
    return max(1.5 * diameter, 1.25 * aggregate, 25.0)


def _return_empty_tuple(*arguments: Any) -> Iterable[Any]:
    return ()


@dataclass(frozen=True, kw_only=True)
class DesignCode:
    """A design code's load combinations and options. Its module also registers its checks."""

    name: str
    title: str
    options: type[CodeOptions] = CodeOptions
    combination_rules: Callable[[Any], Iterable[CombinationRule]]
    """Callback that returns the load combination rules for the code's options."""
    symbols: Mapping[ActionKind, str]
    """The symbol of each action in combination names."""
    required_checks: Mapping[str, Sequence[CheckDefinition]] = field(default_factory=lambda: REQUIRED_CHECKS)
    """The checks that the code requires, by member type. One that the code does not register is unchecked."""
    superseded_checks: tuple[CheckDefinition, ...] = SECOND_ORDER_CHECKS
    """The research checks that the code's other checks include."""
    calculate_min_gap: Callable[[str, float, float], float] = calculate_default_min_gap
    """Callback that returns the clear spacing with which a design places bars, by member type, diameter and aggregate.

    The code's detailing check still judges the result.
    """
    separate_types: tuple[str, ...] = ()
    """The member types whose subpackage has its own ``code`` module, which is imported only for such a member."""
    find_load_errors: Callable[[ForceTable], Iterable[FieldValidationError]] = _return_empty_tuple
    """Callback that validates a member's loads before its actions are combined."""
    iter_notices: Callable[[Any, MemberLoads], Iterable[Message]] = _return_empty_tuple
    iter_unchecked_requirements: Callable[[Any, MemberLoads], Iterable[Message]] = _return_empty_tuple
    """Callback that lists the code requirements that no check covers for a member."""
    joint_omissions: Mapping[str, tuple[Message, ...]] = field(default_factory=dict)
    """The requirements that no check covers, by type of joint. The two callbacks above are not called for a joint."""
    select_hinge_section: Callable[[Any], Any] = lambda context: None
    """Callback that returns the ``DesignSection`` class of a context's hinges, for capacity design."""
    build_interaction_diagram: Callable[[Any, ForceTable], DesignInteractionDiagram | None] = lambda *_: None
    """Callback that builds the diagram that the report draws instead of the section analysis diagram."""
    iter_allowable_stresses: Callable[[Any, Any], Iterable[AllowableStress]] | None = None
    """Callback that lists the allowable stresses of a material in the mapping that has it; None for strength design."""

    def copy_without_frame_rules(self, iter_unchecked: Callable[[Any, MemberLoads], Iterable[Message]]) -> DesignCode:
        """Return the code for a member type that has none of the notices of a beam or column."""
        return replace(self, iter_notices=_return_empty_tuple, iter_unchecked_requirements=iter_unchecked)


class DesignBasis(NamedTuple):
    """The design code information that a report shows with a member's verdict."""

    title: str
    options: CodeOptions
    not_checked: tuple[Message, ...]
