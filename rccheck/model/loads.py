"""Load cases, load combinations and measured test results."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Annotated, Any, ClassVar, Final, Literal, NamedTuple, Protocol, Self, cast, get_args

from pydantic import Field

from rccheck.core.columns import FloatArray, Rows, take_rows
from rccheck.core.units import FORCE, MOMENT, RATIO
from rccheck.model.base import ChoiceParser, Flag, StrictModel, Text
from rccheck.model.linked_values import LinkedValue
from rccheck.model.quantity import Drift, Factor, Force, Moment, QuantityParser, describe_units

_FORCE_UNITS, _MOMENT_UNITS = describe_units(FORCE), describe_units(MOMENT)

ActionKind = Literal["dead", "live", "roof", "snow", "wind", "seismic"]
FACTORED: Final = "factored"
"""The ``kind`` of a load that is not an action, although its name may suggest one."""
LoadKind = Literal[ActionKind, "factored"]
Duration = Literal["long", "short"]
ACTION_KINDS: tuple[ActionKind, ...] = get_args(ActionKind)
LATERAL_ACTIONS: tuple[ActionKind, ...] = ("wind", "seismic")
GRAVITY_ACTIONS: tuple[ActionKind, ...] = ("dead", "live", "roof", "snow")


class LoadInput(StrictModel):
    """One factored load case, or with a kind an unfactored action. Each demand that it gives is checked."""

    key_aliases: ClassVar[tuple[str, ...]] = ("Q", "Q_cross")

    name: Text | None = Field(None, description="The load case's name. Its position in the list if absent.")
    N: Force = Field(0.0, description=f"Axial force, compression positive, {_FORCE_UNITS}.")
    N_left: Force | None = Field(
        None, description=f"The part of a wall's N that acts on its left column; half if absent, {_FORCE_UNITS}."
    )
    V: Force | None = Field(None, description=f"Shear force along D, {_FORCE_UNITS}.")
    M: Moment | None = Field(
        None, description=f"Moment in the plane of D; positive compresses the top face, {_MOMENT_UNITS}."
    )
    V_cross: Force | None = Field(None, description=f"Shear force along b, {_FORCE_UNITS}.")
    M_cross: Moment | None = Field(
        None, description=f"Moment in the plane of b; positive compresses the right, {_MOMENT_UNITS}."
    )
    ductility: Factor | None = Field(None, description="Displacement ductility demanded; no unit.")
    curvature_ductility: Factor | None = Field(None, description="Curvature ductility demanded; no unit.")
    drift: Drift | None = Field(None, description="Drift angle demanded: a fraction such as 1/100, or with %.")
    T: Moment | None = Field(None, description=f"Torsion, which needs a code, {_MOMENT_UNITS}.")
    M_twist: Moment | None = Field(None, description=f"A slab's twisting moment, {_MOMENT_UNITS}.")
    M_far: Moment | None = Field(
        None,
        description="M at the other end of a braced column, where the same sign means single curvature. "
        f"The same as M if absent, {_MOMENT_UNITS}.",
    )
    M_cross_far: Moment | None = Field(None, description=f"M_cross at the other end, {_MOMENT_UNITS}.")
    kind: Annotated[LoadKind, ChoiceParser("kind of action", get_args(LoadKind))] | None = Field(
        None, description="Makes it an unfactored action, which the code combines; factored states that it is not."
    )
    at: Text | None = Field(None, description="A station along the member. Actions combine at one station only.")
    duration: Annotated[Duration, ChoiceParser("duration", get_args(Duration))] | None = Field(
        None, description="Duration of a load with no kind, for an allowable stress code."
    )
    service: Flag = Field(
        False, description="true marks a quasi-permanent combination; on a footing, a characteristic one."
    )


LABEL_KEYS = ("name", "kind", "at", "duration", "service")
DEMAND_KEYS = tuple(key for key in LoadInput.model_fields if key not in LABEL_KEYS)
AXIAL_KEYS = ("N", "N_left")
"""The load keys of axial forces, whose sign convention is set by the ``compression`` option."""
DEFORMATION_KEYS = ("ductility", "curvature_ductility", "drift")
FORCE_KEYS = tuple(key for key in DEMAND_KEYS if key not in DEFORMATION_KEYS)
ZERO_MEANS_ABSENT = frozenset(("N", "V_cross", "M_cross", "T", "M_twist", "M_far", "M_cross_far"))


class MemberLoads(Protocol):
    """All loads of a member, or of several members that are evaluated together.

    Each query takes a function of ``(context, load, *arguments)`` that is not a closure, because the query is answered
    for the whole batch at once and cached under the function's code. The context is the member's own, not rotated.
    """

    @property
    def has_max_shear(self) -> bool:
        """Whether a rule takes each shear that the input does not give at its upper bound."""

    def has_any(self, predicate: Callable[..., object], *arguments: object) -> bool:
        """Return whether ``predicate`` is true for any load."""

    def find_maximum(self, function: Callable[..., float | None], *arguments: object) -> float | None:
        """Return the maximum of ``function`` over the loads for which it is not None, or None if there are none."""

    def find_maxima(
        self, function: Callable[..., tuple[float, ...] | None], *arguments: object
    ) -> tuple[float, ...] | None:
        """Return ``find_maximum`` of each element of the tuples that ``function`` returns."""

    def select_maximum(self, function: Callable[..., float | None], *arguments: object) -> Load | None:
        """Return the first load that gives ``find_maximum``."""

    def get_linked_value(self, key: LinkedValue) -> float | None:
        """Return a value that the member receives from its frame or its joints, or None."""

    def make_empty_load(self) -> Load:
        """Return a load of the member that has no demand."""

    def copy_with_context(self, context: object) -> MemberLoads:
        """Return the same loads, with queries that receive ``context``."""

    def __bool__(self) -> bool: ...

    def __iter__(self) -> Iterator[Load]:
        """Iterate over the loads. This evaluates each member separately, so prefer a query."""


class ActionContributions(NamedTuple):
    """The factored part that each kind of action contributes to the forces of a combination."""

    array: FloatArray
    """Indexed by kind, force key and row. One more key is the load factor of that kind, or 0 if absent."""
    rows: Rows


@dataclass(eq=False)
class Load:
    """A ``LoadInput``, an exported row or a combination, as the checks see it. It must not be modified."""

    name: str | None = None
    kind: LoadKind | None = None
    at: str | None = None
    duration: Duration | None = None
    service: bool = False
    N: float = 0.0
    N_left: float | None = None
    V: float | None = None
    M: float | None = None
    V_cross: float | None = None
    M_cross: float | None = None
    ductility: float | None = None
    curvature_ductility: float | None = None
    drift: float | None = None
    T: float | None = None
    M_twist: float | None = None
    M_far: float | None = None
    M_cross_far: float | None = None
    contributions: ActionContributions | None = field(default=None, repr=False)
    member_loads: MemberLoads = field(default=cast(MemberLoads, None), repr=False)
    """All loads of the same member. It is set only on the loads that are passed to checks."""
    is_far_end: bool = False
    is_restrained: bool = False
    """Whether bracing or lateral support that the input does not state is assumed to exist."""
    has_max_shear: bool = False
    """Whether a shear that the input does not give is taken at its upper bound."""
    has_max_moment: bool = False
    """Whether a moment that the input does not give is taken at one of its bounds."""

    def __replace__(self, **changes: Any) -> Self:
        load = object.__new__(type(self))
        load.__dict__ = self.__dict__ | changes
        return load

    def has_demand(self, key: str) -> bool:
        """Return whether the load gives the demand ``key``. Zero does not count for ``ZERO_MEANS_ABSENT``."""
        value = getattr(self, key)
        return bool(value) if key in ZERO_MEANS_ABSENT else value is not None

    def get_far_end_load(self) -> Load | None:
        """Return a copy with the near-end and far-end moments swapped, or None if it has no far-end moment."""
        if self.M_far is None and self.M_cross_far is None:
            return None
        key_pairs = [(key, f"{key}_far") for key in ("M", "M_cross") if getattr(self, f"{key}_far") is not None]
        swapped = {a: getattr(self, b) for pair in key_pairs for a, b in (pair, pair[::-1])}
        return self.__replace__(is_far_end=not self.is_far_end, **swapped)

    @property
    def is_combination(self) -> bool:
        """Whether a design code generated the load from actions."""
        return self.contributions is not None

    def _get_contribution(self, kind: ActionKind, key_index: int) -> float:
        assert self.contributions
        array, rows = self.contributions
        contribution: float = take_rows(array[ACTION_KINDS.index(kind), key_index], rows)
        return contribution

    def calculate_contribution(self, key: str, *kinds: ActionKind) -> float:
        """Return the factored contribution of the actions of ``kinds`` to the force ``key`` of a combination."""
        return sum(self._get_contribution(kind, FORCE_KEYS.index(key)) for kind in kinds)

    def get_action_factor(self, kind: ActionKind) -> float:
        """Return the minimum load factor of the combination's actions of ``kind``, or 0 if it has none."""
        return self._get_contribution(kind, -1)

    def has_action(self, kind: ActionKind) -> bool:
        return self._get_contribution(kind, -1) > 0

    def has_lateral_action(self) -> bool:
        """Return whether this load is a generated combination that includes a wind or seismic action."""
        return self.is_combination and any(map(self.has_action, LATERAL_ACTIONS))


def get_magnitude(force: float | None) -> float:
    """Return the absolute value of ``force``, or 0 if it is absent."""
    return 0.0 if force is None else abs(force)


def is_factored(context: object, load: Load) -> bool:
    """The ``MemberLoads`` query for a load that is not a service load."""
    return not load.service


class Measured(StrictModel):
    """Test results, for `rccheck accuracy`."""

    V: Annotated[float, QuantityParser(FORCE)] | None = Field(None, description=f"Shear strength, {_FORCE_UNITS}.")
    M: Annotated[float, QuantityParser(MOMENT)] | None = Field(None, description=f"Flexural strength, {_MOMENT_UNITS}.")
    ductility: Factor | None = Field(None, description="Displacement ductility reached; no unit.")
    drift: Annotated[float, QuantityParser(RATIO, high=0.25, likely_units=("%",))] | None = Field(
        None, description="Ultimate drift angle: a fraction, or with %."
    )
    splitting_moment: Annotated[float, QuantityParser(MOMENT)] | None = Field(
        None, description=f"The moment at which a knee joint split, {_MOMENT_UNITS}."
    )
