"""Loads stored by column, so that a large export needs no object per row."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from rccheck.core.columns import FloatArray, IndexArray
from rccheck.model.linked_values import LinkedValue
from rccheck.model.loads import (
    ACTION_KINDS,
    AXIAL_KEYS,
    DEMAND_KEYS,
    FACTORED,
    FORCE_KEYS,
    LABEL_KEYS,
    ZERO_MEANS_ABSENT,
    ActionContributions,
    Load,
    LoadInput,
)

type Mask = NDArray[np.bool_]

CONTRIBUTION_SHAPE = (len(ACTION_KINDS), len(FORCE_KEYS) + 1)
_DEMAND_INDICES = {key: index for index, key in enumerate(DEMAND_KEYS)}
_get_labels, _get_demands = attrgetter(*LABEL_KEYS), attrgetter(*DEMAND_KEYS)


@dataclass(frozen=True, eq=False)
class ForceTable:
    """A sequence of loads. The last axis of each array is the row."""

    labels: NDArray[np.object_]
    """The values of ``LABEL_KEYS``."""
    demands: FloatArray
    """The values of ``DEMAND_KEYS``, which are NaN where absent."""
    contributions: FloatArray | None = None
    """See ``ActionContributions``. It is NaN for a row that is not a combination, and None if none is."""
    linked_values: Mapping[LinkedValue, float] | None = None
    """The values that belong to the table's member as a whole."""

    @classmethod
    def from_inputs(cls, loads: Sequence[LoadInput]) -> Self:
        labels = np.array(list(map(_get_labels, loads)), object).reshape(-1, len(LABEL_KEYS))
        demands = np.array(list(map(_get_demands, loads)), float).reshape(-1, len(DEMAND_KEYS))
        demands[["N" not in load.model_fields_set for load in loads], _DEMAND_INDICES["N"]] = np.nan
        return cls(labels.T, demands.T)

    @classmethod
    def from_columns(cls, row_count: int, columns: Mapping[str, Any], contributions: FloatArray | None = None) -> Self:
        """Build a table from a sequence, or a value for all rows, for each load key in ``columns``."""
        labels, demands = np.empty((len(LABEL_KEYS), row_count), object), np.full((len(DEMAND_KEYS), row_count), np.nan)
        labels[LABEL_KEYS.index("service")] = False
        for key, column in columns.items():
            if key in _DEMAND_INDICES:
                demands[_DEMAND_INDICES[key]] = column
            else:
                labels[LABEL_KEYS.index(key)] = column
        return cls(labels, demands, contributions)

    @staticmethod
    def concatenate(tables: Sequence[ForceTable]) -> ForceTable:
        tables = [table for table in tables if len(table)] or tables[:1]
        if len(tables) == 1:
            return tables[0]
        contributions = None
        if any(table.contributions is not None for table in tables):
            parts = [
                np.full((*CONTRIBUTION_SHAPE, len(table)), np.nan)
                if table.contributions is None
                else table.contributions
                for table in tables
            ]
            contributions = np.concatenate(parts, -1)
        labels, demands = np.hstack([table.labels for table in tables]), np.hstack([table.demands for table in tables])
        return ForceTable(labels, demands, contributions)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, ForceTable)
            and np.array_equal(self.labels, other.labels)
            and np.array_equal(self.demands, other.demands, equal_nan=True)
        )

    def __len__(self) -> int:
        return len(self.demands[0])

    def __iter__(self) -> Iterator[Load]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, row: int) -> Load:
        load = Load(*self.labels[:, row].tolist())
        for key, value in zip(DEMAND_KEYS, self.demands[:, row].tolist(), strict=True):
            if value == value:
                setattr(load, key, value)
        if self.contributions is not None and self.contributions[0, -1, row] >= 0:
            load.contributions = ActionContributions(self.contributions, row)
        return load

    def select_rows(self, rows: IndexArray | Mask | slice) -> ForceTable:
        contributions = None if self.contributions is None else self.contributions[..., rows]
        return ForceTable(self.labels[:, rows], self.demands[:, rows], contributions)

    def get_labels(self, key: str) -> NDArray[np.object_]:
        return self.labels[LABEL_KEYS.index(key)]  # type: ignore[no-any-return]

    def get_demands(self, key: str) -> FloatArray:
        """Return the demand ``key`` of each row, which is NaN where absent."""
        return self.demands[_DEMAND_INDICES[key]]  # type: ignore[no-any-return]

    def get_forces(self, key: str) -> FloatArray:
        """Return the force ``key``, where absent N / 2 for ``N_left``, the near end's for a far end, and else 0."""
        forces = self.get_demands(key)
        if key == "N_left":
            default = self.get_forces("N") / 2
        else:
            default = self.get_forces(key.removesuffix("_far")) if key.endswith("_far") else np.zeros(1)
        return np.where(forces == forces, forces, default)

    def is_given(self, key: str) -> Mask:
        return ~np.isnan(self.get_demands(key))

    def is_nonzero(self, key: str) -> Mask:
        return abs(self.get_demands(key)) > 0

    def has_demand(self, key: str) -> Mask:
        """Return ``Load.has_demand`` of each row."""
        return self.is_nonzero(key) if key in ZERO_MEANS_ABSENT else self.is_given(key)

    @property
    def is_action(self) -> Mask:
        kinds = self.get_labels("kind")
        return kinds.astype(bool) & (kinds != FACTORED)  # type: ignore[no-any-return]

    @property
    def is_combination(self) -> Mask:
        return np.zeros(len(self), bool) if self.contributions is None else self.contributions[0, -1] >= 0

    def replace_demands(self, columns: Mapping[str, FloatArray]) -> ForceTable:
        demands = self.demands.copy()
        for key, column in columns.items():
            demands[_DEMAND_INDICES[key]] = column
        return replace(self, demands=demands)

    def negate_axial_forces(self) -> ForceTable:
        return self.replace_demands({key: 0.0 - self.get_demands(key) for key in AXIAL_KEYS})

    def assign_unique_names(self) -> ForceTable:
        """Return the table with unique names, so that the results of its loads can be distinguished.

        The name of an unfactored action need only be unique among the actions at its station, because the names of the
        generated combinations include the station.
        """
        names, stations = (
            self.get_labels("name").tolist(),
            np.where(self.is_action, self.get_labels("at"), np.array(None)).tolist(),
        )
        used_names = set(zip(stations, names, strict=True))
        if len(used_names) == len(names) and all(names):
            return self
        name_counts: dict[tuple[str | None, str], int] = {}
        for index, (station, name) in enumerate(zip(stations, names, strict=True)):
            if not name or (station, name) in name_counts:
                name = stem = name or f"load {index + 1}"
                while (station, name) in used_names:
                    name_counts[station, stem] = name_counts.get((station, stem), 1) + 1
                    name = f"{stem} ({name_counts[station, stem]})"
                used_names.add((station, name))
                names[index] = name
            name_counts.setdefault((station, name), 1)
        return self.replace_names(names)

    def replace_names(self, names: Sequence[str]) -> ForceTable:
        labels = self.labels.copy()
        labels[LABEL_KEYS.index("name")] = names
        return replace(self, labels=labels)


NO_LOADS = ForceTable.from_inputs(())


def list_rows(mask: Mask) -> list[int]:
    """Return the indices at which ``mask`` is true."""
    return mask.nonzero()[0].tolist()
