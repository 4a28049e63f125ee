"""Validation of unfactored actions, and notices about them."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from rccheck.core.messages import Message
from rccheck.model.action_coverage import SHEAR_MOMENT_KEYS, find_incomplete_actions, group_actions_by_station
from rccheck.model.base import FieldValidationError
from rccheck.model.force_table import ForceTable
from rccheck.model.loads import AXIAL_KEYS, DEMAND_KEYS, FORCE_KEYS, LATERAL_ACTIONS

_STATION_FORCE_KEYS = tuple(key for key in FORCE_KEYS if key not in AXIAL_KEYS)


def find_duplicate_actions(loads: ForceTable) -> Iterator[FieldValidationError]:
    """Yield an error for the first action in ``loads`` that repeats the kind, name and station of an earlier action.

    A duplicate usually means that the actions belong to two stations, whose moments would cancel if summed.
    """
    names, kinds = loads.get_labels("name").tolist(), loads.get_labels("kind").tolist()
    for rows in group_actions_by_station(loads).values():
        seen = set()
        for row in rows:
            if names[row] and (kinds[row], names[row]) in seen:
                message = (
                    f"the action '{names[row]}' is given twice at one station: distinguish the stations with at, or "
                    "give each action a unique name"
                )
                yield FieldValidationError(message, "loads", row, "name")
                return
            seen.add((kinds[row], names[row]))


def _find_unassigned_action(loads: ForceTable, stations: Mapping[str | None, Sequence[int]]) -> int | None:
    """Return the row of the first action that has a demand but no station, if other actions have a station.

    Returns None if any action without a station gives a non-axial force, because those actions are then treated as a
    separate, unnamed station.
    """
    rows = stations.get(None)
    if not rows or len(stations) < 2 or any(loads.is_given(key)[rows].any() for key in _STATION_FORCE_KEYS):
        return None
    return next((row for row in rows if any(map(loads[row].has_demand, DEMAND_KEYS))), None)


def validate_actions(loads: ForceTable) -> Iterator[FieldValidationError]:
    """Yield input errors for actions with a missing station, shear or moment.

    A shear always requires a moment, and the moment of a lateral action requires a shear.
    """
    stations = group_actions_by_station(loads)
    if (unassigned_row := _find_unassigned_action(loads, stations)) is not None:
        message = (
            "this action has no station, so it would be omitted from the combinations at "
            f"'{next(filter(None, stations))}': give it once for each station, with at"
        )
        yield FieldValidationError(message, "loads", unassigned_row, "kind")
    for shear, moment in SHEAR_MOMENT_KEYS:
        for given_key, missing_key in ((shear, moment), (moment, shear)):
            for row, key in find_incomplete_actions(loads, stations, given_key, missing_key):
                if given_key == shear or loads.get_labels("kind")[row] in LATERAL_ACTIONS:
                    message = (
                        f"other actions at this station give {missing_key}, so this action must give it too, even "
                        "if it is 0"
                    )
                    yield FieldValidationError(message, "loads", row, key)


def iter_action_notices(actions: ForceTable, loads: ForceTable) -> Iterator[Message]:
    """Yield the notices about a member's ``actions``, whose combinations are among ``loads``."""
    names, kinds, stations = actions.get_labels("name"), actions.get_labels("kind"), group_actions_by_station(actions)
    for name in names[np.isnan(actions.demands).all(axis=0)]:
        yield Message("the load '{name}' gives no force or deformation", name=name)
    is_classified = (
        loads.is_combination | loads.get_labels("service").astype(bool) | loads.get_labels("kind").astype(bool)
    )
    for name in loads.get_labels("name")[~is_classified][:1]:
        yield Message(
            "loads with no kind, such as '{name}', are taken as combinations: no action is added to them", name=name
        )
    for station in filter(None, stations) if "dead" in kinds[stations.get(None, [])] else ():
        yield Message("the actions with no station are not combined with those at '{station}'", station=station)
