"""Assignment of the loads on a model member to each part that they act on."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from rccheck.core.diagnostics import InputDiagnostic
from rccheck.core.normalization import normalize_key
from rccheck.readers.keys import CROSS_KEYS, find_key, get_member_name, normalize_member_name
from rccheck.readers.member_summary import accepts_loads, is_aij_member
from rccheck.readers.raw_member import RawMember
from rccheck.readers.schedule.case_names import is_possible_action
from rccheck.readers.schedule.envelopes import LoadRow
from rccheck.readers.schedule.headers import Column
from rccheck.readers.schedule.load_table import LoadGroup, LoadTable
from rccheck.readers.stbridge.parts import LoadAddress, ModelPart, join_names

_AddressedGroups = list[tuple[LoadGroup, LoadAddress]]


def assign_loads_to_parts(table: LoadTable, members: Sequence[RawMember]) -> None:
    """Regroup the rows of ``table`` under the names of the parts.

    A load on a skipped member adds an error to ``table``.
    """
    original_groups = dict(table.groups)
    members = [*filter(accepts_loads, members)]
    parts = [member for member in members if isinstance(member, ModelPart)]
    if None in original_groups and (len(original_groups) > 1 or any(map(_is_biaxial, original_groups[None].rows))):
        _expand_common_loads(table, members)
    other_member_keys = {
        normalize_member_name(get_member_name(member)) for member in members if not isinstance(member, ModelPart)
    }
    regrouped = {}
    for part in parts:
        keys = {normalize_member_name(name): address for name, address in part.addresses.items()}
        for key in keys.keys() - other_member_keys:
            table.groups.pop(key, None)
        matches = [(original_groups[key], address) for key, address in keys.items() if key in original_groups]
        if part.skip_reason:
            message = f"'{part.parent_name}' in {part.file} is not checked, as {part.skip_reason}; remove its loads"
            table.errors += [InputDiagnostic(group.location, "member", message) for group, _ in matches]
        if None in original_groups and None not in table.groups:
            matches.append((original_groups[None], LoadAddress(any(address.swaps_axes for address in keys.values()))))
        if not matches and not table.unselected_keys.isdisjoint(keys):
            table.unselected_keys.add(normalize_member_name(get_member_name(part)))
        if matches:
            group = regrouped[normalize_member_name(get_member_name(part))] = _merge_groups(part, matches)
            if _record_positions_and_check_conflict(part, matches):
                group.is_valid = False
                message = (
                    f"one table has actions on all of '{part.parent_name}' and another on a position along it, "
                    "so they cannot be combined: name the positions in both, or use one table"
                )
                table.errors.append(InputDiagnostic(group.location, "member", message))
    table.groups.update(regrouped.items())


def _record_positions_and_check_conflict(part: ModelPart, matches: _AddressedGroups) -> bool:
    """Append the positions of the actions in ``matches`` to ``part.action_positions``; return whether tables conflict.

    An action without a position is repeated only at the positions named in the same table. The tables therefore
    conflict if one has such an action and another names an additional position.
    """
    by_name = is_aij_member(part)
    named_positions = {
        address.position
        for group, address in matches
        if any(is_possible_action(row.data, by_name=by_name) for row in group.rows)
    }
    part.action_positions.append((named_positions - {"", part.position}, "" in named_positions))
    all_positions = set().union(*(positions for positions, _ in part.action_positions))
    return any(has_unpositioned and positions != all_positions for positions, has_unpositioned in part.action_positions)


def _expand_common_loads(table: LoadTable, members: Sequence[RawMember]) -> None:
    """Replace the group of ``table`` that applies to all members with a copy for each member that is not a model part.

    The group cannot remain shared, because some model parts require its rows with swapped axes or with a position.
    """
    common_group = table.groups.pop(None)
    other_members = {get_member_name(member): member for member in members if not isinstance(member, ModelPart)}
    for name, member in other_members.items():
        groups = [common_group, *table.get_groups(name)]
        table.groups[normalize_member_name(name)] = _merge_groups(member, [(group, LoadAddress()) for group in groups])


def _merge_groups(member: RawMember, matches: _AddressedGroups) -> LoadGroup:
    by_name = is_aij_member(member)
    combined_loads, actions = [], []
    for group, address in matches:
        action_rows = [row for row in group.rows if is_possible_action(row.data, by_name=by_name)]
        # Actions are summed, so if one is biaxial, all are treated as biaxial.
        is_biaxial = any(map(_is_biaxial, action_rows))
        actions += [
            (_swap_load_axes(row) if address.swaps_axes and is_biaxial else row, address.position)
            for row in action_rows
        ]
        combined_loads += [
            _swap_load_axes(row) if address.swaps_axes and _is_biaxial(row) else row
            for row in group.rows
            if not (action_rows and is_possible_action(row.data, by_name=by_name))
        ]
    position = member.position if isinstance(member, ModelPart) else ""
    rows = sorted([*combined_loads, *_assign_positions(actions, position)], key=lambda load: load.row.number)
    return LoadGroup(get_member_name(member), matches[0][0].location, rows, all(group.is_valid for group, _ in matches))


def _assign_positions(actions: list[tuple[LoadRow, str]], part_position: str) -> Iterator[LoadRow]:
    """Yield ``actions`` labelled by position, so that actions at different positions are not summed.

    One part may cover several positions. An action without a position is repeated at each of them.
    """
    all_positions = dict.fromkeys(filter(None, (part_position, *(position for _, position in actions)))) or [""]
    for load, position in actions:
        for target in [position] if position else all_positions:
            key = find_key(load.data, "at") or "at"
            station = join_names(target, str(load.data.get(key, "")))
            yield load if target == part_position else load._replace(data=load.data | {key: station})


def _is_biaxial(load: LoadRow) -> bool:
    return any(normalize_key(key) in ("v_cross", "m_cross") for key in load.data)


def _swap_load_axes(load: LoadRow) -> LoadRow:
    """Return ``load`` in the axes of the Y part. The header is swapped too, so errors locate the right cell."""
    data = {CROSS_KEYS.get(normalize_key(key), key): value for key, value in load.data.items()}
    return LoadRow(replace(load.header, columns=_swap_column_axes(load.header.columns)), load.row, data)


@lru_cache(maxsize=16)
def _swap_column_axes(columns: tuple[Column, ...]) -> tuple[Column, ...]:
    return tuple(
        replace(column, path=(key,), normalized_path=(normalize_key(key),))
        if (key := CROSS_KEYS.get(str(column.normalized_path[0])))
        else column
        for column in columns
    )
