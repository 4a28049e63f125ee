"""Generation of a code's load combinations from unfactored actions."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import chain, islice, product
from typing import Any, NamedTuple

import numpy as np

from rccheck.codes.action_patterns import MAX_COMBINATION_COUNT, StationActions, Subset, describe_station
from rccheck.codes.base import CombinationRule
from rccheck.core.columns import FloatArray
from rccheck.model.action_coverage import SHEAR_MOMENT_KEYS, group_actions_by_station
from rccheck.model.base import FieldValidationError
from rccheck.model.force_table import CONTRIBUTION_SHAPE, ForceTable
from rccheck.model.loads import ACTION_KINDS, DEFORMATION_KEYS, DEMAND_KEYS, FORCE_KEYS, ActionKind

_FORCE_INDICES = [DEMAND_KEYS.index(key) for key in FORCE_KEYS]
_SHEAR_MOMENT_INDICES = [(FORCE_KEYS.index(shear), FORCE_KEYS.index(moment)) for shear, moment in SHEAR_MOMENT_KEYS]

type _Term = tuple[float, ActionKind, Subset]
"""A signed load factor, and the actions that it multiplies."""


class _CombinationMatrix(NamedTuple):
    """The combinations of the actions at a station."""

    names: list[str]
    rules: list[CombinationRule]
    factors: FloatArray
    """The signed factors, by action and combination."""
    kind_indices: list[int]
    """The index of each action's kind in ``ACTION_KINDS``."""


def build_combinations(
    rules: tuple[CombinationRule, ...], symbols: Mapping[ActionKind, str], actions: ForceTable, is_orthogonal: bool
) -> ForceTable:
    """Return the load combinations of ``actions`` at each station along the member.

    If ``is_orthogonal``, seismic actions in different planes also combine as 100% + 30%. Raise
    ``FieldValidationError`` if a station has more than ``MAX_COMBINATION_COUNT`` combinations.
    """
    names, kinds = actions.get_labels("name").tolist(), actions.get_labels("kind").tolist()
    forces, stations = np.array(list(map(actions.get_forces, FORCE_KEYS))), group_actions_by_station(actions)
    action_forces, splits_dead = forces.T.tolist(), any(rule.favourable_dead_factor for rule in rules)
    groups: dict[StationActions, dict[str | None, list[int]]] = {}
    for station, rows in stations.items():
        station_names, station_kinds = tuple(names[row] for row in rows), tuple(kinds[row] for row in rows)
        _validate_combination_count(2 * max(station_kinds.count("wind"), station_kinds.count("seismic")))
        station_forces = [action_forces[row] for row in rows]
        description = describe_station(station_names, station_kinds, station_forces, splits_dead, is_orthogonal)
        groups.setdefault(description, {})[station] = rows
    tables = [
        _combine_stations(actions, forces, group, matrix)
        for description, group in groups.items()
        if (matrix := _build_matrix(rules, description, tuple(symbols.items()))).names
    ]
    table = ForceTable.concatenate(tables or [actions.select_rows(slice(0))])
    if len(tables) > 1:
        positions = {station: position for position, station in enumerate(stations)}
        table = table.select_rows(np.argsort([positions[at] for at in table.get_labels("at")], kind="stable"))
    return table


def _validate_combination_count(count: int) -> None:
    if count > MAX_COMBINATION_COUNT:
        raise FieldValidationError(
            f"the actions at one station give more than {MAX_COMBINATION_COUNT:,} combinations: add together those "
            "that always act together, or give factored combinations",
            "loads",
        )


def _combine_stations(
    actions: ForceTable, forces: FloatArray, stations: Mapping[str | None, list[int]], matrix: _CombinationMatrix
) -> ForceTable:
    rows, combination_count = np.array(list(stations.values())), len(matrix.names)
    is_included, station_forces = matrix.factors != 0, forces[:, rows, None]
    contributions = np.zeros((*CONTRIBUTION_SHAPE, len(stations), combination_count))
    # A matrix product could fuse the operations, and leave round-off where two actions cancel exactly.
    for action, kind in enumerate(matrix.kind_indices):
        contributions[kind, :-1] += station_forces[:, :, action] * matrix.factors[action]
        factors, previous = abs(matrix.factors[action]), contributions[kind, -1]
        contributions[kind, -1] = np.where((factors > 0) & ((previous == 0) | (factors < previous)), factors, previous)
    is_action_given = ~np.isnan(actions.demands[_FORCE_INDICES][:, rows])
    sums = np.where(is_action_given.any(axis=-1, keepdims=True), contributions[:, :-1].sum(axis=0), np.nan)
    # A combination that has a moment, and none of the actions that give the shear, has an unknown shear.
    for shear, moment in _SHEAR_MOMENT_INDICES:
        if not is_action_given[shear].all():
            sums[shear, ~(is_action_given[shear] @ is_included) & (abs(sums[moment]) > 0)] = np.nan
    columns: dict[str, Any] = dict(zip(FORCE_KEYS, sums.reshape(len(FORCE_KEYS), -1), strict=True))
    columns["N"] = np.nan_to_num(columns["N"])
    for key in DEFORMATION_KEYS:
        if actions.is_given(key).any():
            magnitudes = np.where(is_included.T, abs(actions.get_demands(key))[rows][:, None], np.nan)
            columns[key] = np.fmax.reduce(magnitudes, axis=-1).ravel()
    columns |= {
        "name": [f"{name} @ {station}" if station else name for station in stations for name in matrix.names],
        "at": [station for station in stations for _ in matrix.names],
        "duration": [rule.duration for rule in matrix.rules] * len(stations),
        "service": [rule.is_service for rule in matrix.rules] * len(stations),
    }
    row_count = len(stations) * combination_count
    return ForceTable.from_columns(row_count, columns, contributions.reshape(*CONTRIBUTION_SHAPE, row_count))


@lru_cache(maxsize=256)
def _build_matrix(
    rules: tuple[CombinationRule, ...], station: StationActions, symbols: tuple[tuple[ActionKind, str], ...]
) -> _CombinationMatrix:
    """Return the combinations that ``rules`` give. They are cached, because most members of a building share them."""
    combinations = _expand_rules(rules, station)
    factors = np.zeros((len(station.names), len(combinations)))
    for index, (_, terms) in enumerate(combinations):
        for factor, _, subset in terms:
            factors[subset, index] = factor
    names = [_format_combination_name(rule, terms, station, dict(symbols)) for rule, terms in combinations]
    kind_indices = [ACTION_KINDS.index(kind) for kind in station.kinds]
    return _CombinationMatrix(names, [rule for rule, _ in combinations], factors, kind_indices)


def _list_alternatives(
    rule: CombinationRule, factor: float, kind: ActionKind, station: StationActions
) -> list[tuple[_Term, ...]]:
    """Return the alternatives for the term ``factor`` × ``kind`` of ``rule``; an empty one omits it."""
    favourable_weight = rule.favourable_dead_factor and rule.favourable_dead_factor / factor
    patterns = islice(station.iter_patterns(kind, favourable_weight), MAX_COMBINATION_COUNT + 1)
    alternatives = [tuple((round(factor * weight, 9), kind, subset) for weight, subset in parts) for parts in patterns]
    return [*alternatives, ()] if kind in rule.optional_actions else alternatives


def _expand_rules(
    rules: tuple[CombinationRule, ...], station: StationActions
) -> list[tuple[CombinationRule, tuple[_Term, ...]]]:
    """Return the distinct combinations that result from applying ``rules`` to the actions at ``station``."""
    combinations: dict[object, tuple[CombinationRule, tuple[_Term, ...]]] = {}
    for rule in rules:
        if not all(map(station.get_indices, rule.required_actions)):
            continue
        alternatives = [
            _list_alternatives(rule, factor, kind, station)
            for factor, kind in rule.terms
            if factor and station.get_indices(kind)
        ]
        for selection in product(*alternatives):
            if terms := tuple(chain.from_iterable(selection)):
                combinations.setdefault((frozenset(terms), rule.duration, rule.is_service), (rule, terms))
                _validate_combination_count(len(combinations))
    return list(combinations.values())


def _format_combination_name(
    rule: CombinationRule, terms: Sequence[_Term], station: StationActions, symbols: Mapping[ActionKind, str]
) -> str:
    name = ""
    for factor, kind, subset in terms:
        sign = (" + " if factor > 0 else " - ") if name else "" if factor > 0 else "-"
        is_partial = len(subset) < len(station.get_indices(kind))
        action_names = f"({', '.join(station.names[index] for index in subset)})" if is_partial else ""
        name += f"{sign}{'' if abs(factor) == 1 else format(abs(factor), '.5g')}{symbols[kind]}{action_names}"
    return name + ((" (characteristic)" if rule.duration else " (service)") if rule.is_service else "")
