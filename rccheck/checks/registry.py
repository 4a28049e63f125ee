"""The implementations of the checks, registered by member type and design code.

A member type registers its research checks when its ``checks`` module is imported, and a code registers its own when
its ``code`` module is. ``rccheck.pipeline.planning`` selects among them.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

from rccheck.checks.bounds import MissingFact
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.definitions import CheckDefinition
from rccheck.formulas.method import MethodMetadata
from rccheck.model.loads import Load


@dataclass(frozen=True, eq=False)
class Check[ContextType]:
    """An implementation of a check. Its functions are written for one load, and may be called with columns."""

    definition: CheckDefinition
    calculate: Callable[[ContextType, Load], Iterable[CapacityResult]]
    """The function that returns the capacity results for a context and a load, with the governing result first.

    If the load has no demand for this check, the function returns the capacity under the load's axial force. A check of
    the whole member receives a load with no demand, and returns nothing if it does not apply.
    """
    methods: Sequence[MethodMetadata]
    """The metadata of every method that can appear in this check's results."""
    is_applicable: Callable[[ContextType, Load], bool] | None = None
    """The predicate that decides whether the check applies to a load.

    If None, the check applies to each load that has its demand, or to every load if it calculates its own.
    """
    _: KW_ONLY
    clause: str | None = None
    """The clause of the design code that defines the check."""
    get_implied_demand: Callable[[ContextType, Load], float | None] | None = None
    """The function that derives the demand from a load, for the result reported if ``calculate`` fails."""
    checks_both_ends: bool = False
    """Whether the check also runs at a load's far end, and reports the governing end."""
    is_supported: bool = True
    """False if the check can only report that it has no method for the member."""
    method_choices: tuple[str, ...] = ()
    """The method names that the user can select."""
    method_key: str = "method"
    """The name of the check option with which the user selects a method."""
    get_selected_method: Callable[[ContextType], MethodMetadata] | None = None
    """The function that returns the method to report if ``calculate`` fails; by default, ``methods[0]``."""
    supports_comparison: bool = False
    """Whether the methods can be evaluated together, each giving the same value as when it is selected."""
    measured_key: str | None = None
    """The key under ``measured`` of the test result that the capacity is compared with."""
    find_missing_facts: Callable[[ContextType, Load], Sequence[MissingFact]] | None = None
    """The function that returns the missing facts that only this check needs; see also ``MemberContext``."""
    is_research: bool = False
    """Whether a design code registers the check although it is a research formula, with a calibration range."""
    code: str | None = None
    """The design code under which the check was registered, or None for a research check."""

    @property
    def id(self) -> str:
        return self.definition.id

    def applies_to(self, context: ContextType, load: Load) -> bool:
        definition = self.definition
        if not definition.accepts_load(load.service):
            return False
        if self.is_applicable:
            return bool(self.is_applicable(context, load))
        return load.has_demand(definition.demand_key) if definition.demand_key else True


_CHECKS: defaultdict[tuple[str, str | None, str | None], dict[CheckDefinition, Check[Any]]] = defaultdict(dict)


def register_checks(
    checks: Sequence[Check[Any]], *member_types: str, variant: str | None = None, code: str | None = None
) -> None:
    """Register ``checks``, in report order, as those of the design code ``code``, or else as research checks."""
    for member_type in member_types:
        _CHECKS[member_type, variant, code] |= {
            check.definition: replace(check, code=None if check.is_research else code) for check in checks
        }


def get_registered_checks(
    member_type: str, *, variant: str | None = None, code: str | None = None
) -> Mapping[CheckDefinition, Check[Any]]:
    return _CHECKS[member_type, variant, code]
