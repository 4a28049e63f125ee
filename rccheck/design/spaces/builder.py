"""Assembly of a search space from the groups of bars of a member."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rccheck.codes import get_code
from rccheck.codes.base import calculate_default_min_gap
from rccheck.core.columns import FloatArray
from rccheck.core.diagnostics import KeyPath
from rccheck.core.units import INCH, LENGTH, UnitSystem
from rccheck.design.catalogue import RowSpace
from rccheck.design.edits import Edits
from rccheck.design.space import BarGroup, Candidate, SearchSpace, Variable
from rccheck.model.materials import Steel
from rccheck.model.member import Member

type Numbers = Sequence[float] | NDArray[Any]

_PENALTY_UNIT = 1e-5
"""The unit of penalties, as a fraction of the gross area. It is about 0.1% of a typical member's steel."""
_CHANGE_PENALTY = 20.0
CONCRETE_COST = 0.05
"""The cost of added concrete relative to the same volume of steel, which includes formwork and room space."""


class Dimension(NamedTuple):
    """A size of a member that may grow in steps."""

    paths: tuple[KeyPath, ...]
    """The keys that take the size; none if it is only reported."""
    current: float
    names: tuple[str, ...] = ()
    """Which of ``b`` and ``D`` it is in ``smallest_section``."""
    other_side: float = 0.0
    """The concrete area that each mm adds."""
    step: float = 50.0
    maximum: float = math.inf
    build_extra_edits: Callable[[float], Edits] | None = None

    def get_size(self, step_count: int, system: UnitSystem) -> float:
        """Return the ``step_count``-th multiple of the step above the current size, which is step 0."""
        step = max(round(self.step / INCH), 1) * INCH if system == "US" else self.step
        return (math.floor(self.current / step + 1e-6) + step_count) * step if step_count else self.current

    def build_edits(self, size: float, system: UnitSystem) -> Edits:
        if size == self.current:
            return {}
        edits: Edits = dict.fromkeys(self.paths, format_length(size, system))
        return edits | (self.build_extra_edits(size) if self.build_extra_edits else {})


def format_length(length: float, system: UnitSystem) -> str:
    return f"{LENGTH.convert_to(system, length):g} {LENGTH.get_unit(system)}"


def format_steel(steel: Steel) -> str:
    return steel.grade or f"{steel.fy:.10g} MPa"


def round_up_length(length: float, system: UnitSystem) -> float:
    """Round ``length`` up to a multiple of 5 mm, or of 1/4 in."""
    step = INCH / 4 if system == "US" else 5.0
    return math.ceil(length / step - 1e-6) * step


class SpaceBuilder:
    """The variables of one member.

    In a design, the bars at ``auto_paths`` are free and the others are fixed. In a suggestion, ``auto_paths`` is None:
    all bars may increase, and the first option of each variable leaves them unchanged.
    """

    def __init__(self, member: Member, auto_paths: Collection[KeyPath] | None) -> None:
        self.member, self.is_suggestion, self._auto_paths = member, auto_paths is None, auto_paths or ()
        self._variables: list[Variable] = []
        self._requirements: list[Mapping[Variable, FloatArray]] = []
        self._edit_builders: list[Callable[[Candidate], Edits]] = []
        self._bar_groups: list[BarGroup] = []

    def is_auto(self, path: KeyPath) -> bool:
        return any(path[: len(auto_path)] == auto_path for auto_path in self._auto_paths)

    def is_free(self, path: KeyPath) -> bool:
        return self.is_suggestion or self.is_auto(path)

    def has_free_key(self, prefix: KeyPath) -> bool:
        return self.is_free(prefix) or any(path[: len(prefix)] == prefix for path in self._auto_paths)

    def select_options[Option](
        self, path: KeyPath, current: Option, candidates: Iterable[Option], is_increase: Callable[[Option], bool]
    ) -> list[Option]:
        """Return the options for ``path``: ``candidates``, or ``current``, or both in a suggestion."""
        if self.is_auto(path):
            return list(candidates)
        return [current, *(filter(is_increase, candidates) if self.is_suggestion else ())]

    def create_row_space(self, length: float, *, is_between_centres: bool = False, is_column: bool = False) -> RowSpace:
        member = self.member
        calculate_min_gap = get_code(member.code.name).calculate_min_gap if member.code else calculate_default_min_gap
        member_type = "column" if is_column else "beam"
        return RowSpace(length, is_between_centres, member.concrete.aggregate, calculate_min_gap, member_type)

    def add_variable(
        self,
        features: Mapping[str, Numbers],
        volumes: Mapping[str, Numbers],
        penalties: Numbers | float = 0.0,
        *,
        prefix: KeyPath = (),
        is_last_resort: bool = False,
    ) -> Variable:
        """Add a variable. ``prefix`` distinguishes its names from those of the member's other sections."""
        name_prefix = "".join(f"{key}/" for key in prefix)
        feature_arrays, volume_arrays = (
            {name_prefix + name: np.asarray(values, float) for name, values in arrays.items()}
            for arrays in (features, volumes)
        )
        total_penalties = np.zeros(len(next(iter(features.values())))) + penalties
        if self.is_suggestion:
            total_penalties[0], total_penalties[1:] = 0.0, total_penalties[1:] + _CHANGE_PENALTY
        index, costs = len(self._variables), _PENALTY_UNIT * self.member.get_depth_and_area()[1] * total_penalties
        self._variables.append(Variable(index, costs, feature_arrays, volume_arrays, is_last_resort))
        return self._variables[-1]

    def add_factors(self, variable: Variable, features: Mapping[str, Numbers], volumes: Mapping[str, Numbers]) -> None:
        """Make ``variable`` a factor of further features and volume terms."""
        for arrays, additions in ((variable.features, features), (variable.volumes, volumes)):
            arrays.update({name: np.asarray(values, float) for name, values in additions.items()})

    def penalize_changes(self, is_changed: Iterable[bool]) -> FloatArray:
        """Return the penalties with which a suggestion prefers to keep a detail, such as the bar size."""
        return np.fromiter(is_changed, float) * (_CHANGE_PENALTY * self.is_suggestion)

    def add_requirement(self, weights: Mapping[Variable, Numbers]) -> None:
        """Require that the ``weights`` of the selected options add up to zero or more."""
        self._requirements.append({variable: np.asarray(values, float) for variable, values in weights.items()})

    def add_edit_builder(self, build_edits: Callable[[Candidate], Edits]) -> None:
        self._edit_builders.append(build_edits)

    def add_marks[Option](
        self, variable: Variable, path: KeyPath, options: Sequence[Option], format_option: Callable[[Option], Any]
    ) -> None:
        """Write the selected one of ``options`` to ``path``, unless it is the typed value."""
        is_auto = self.is_auto(path)
        self.add_edit_builder(
            lambda candidate: (
                {path: format_option(options[index])} if (index := candidate[variable.index]) or is_auto else {}
            )
        )

    def add_bar_group(self, path: KeyPath, feature: str, prefix: KeyPath = (), *, is_per_length: bool = False) -> None:
        self._bar_groups.append(BarGroup(path, "".join(f"{key}/" for key in prefix) + feature, is_per_length))

    def build_space(self) -> SearchSpace:
        return SearchSpace(self._variables, self._requirements, self._edit_builders, self._bar_groups)
