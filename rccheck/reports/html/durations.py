"""Allowable stress design: the long-term and short-term results of each frame, by position."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from rccheck.checks.result import Result, get_severity
from rccheck.core.messages import Term, join_with_commas
from rccheck.core.units import AREA, UnitSystem, format_number
from rccheck.model.member import Member
from rccheck.reports.identity import POSITIONS, format_position, identify_member
lazy from rccheck.pipeline.design_codes import get_member_code

DURATIONS = ("long", "short")
_EXPORTED_STATION = re.compile(r"(-?[\d.]+) (?:mm|cm|m|in|ft)")
_POSITION_ALIASES = {"left": "start", "center": "centre", "midspan": "centre", "right": "end", "base": "bottom"}
_POSITION_ALIASES |= {"左端": "start", "中央": "centre", "右端": "end", "柱頭": "top", "柱脚": "bottom"}
_FAR_END = Term("a position along a member", "far end")
_EITHER_END = Term("a position along a member", "top or base")
_ANY_POSITION = Term("a position along a member", "any position")

DurationResults = dict[tuple[str, str], dict[str, Result]]
"""The governing result of each duration, by position and check."""


def uses_allowable_stresses(member: Member) -> bool:
    return bool(member.code and get_member_code(member).iter_allowable_stresses)


def name_seismic_actions(member: Member) -> Member:
    """Return ``member`` with each seismic action's own name in its combinations: ``G + P + KX`` for ``G + P + K``."""
    actions = member._provenance.actions
    if not (actions and uses_allowable_stresses(member)):
        return member
    action_names: dict[str, str] = {}
    for name, kind, station in zip(*map(actions.get_labels, ("name", "kind", "at")), strict=True):
        if kind == "seismic" and not re.fullmatch(r"load \d+", name):
            action_names[(station or "").strip().casefold()] = name
    symbol = get_member_code(member).symbols["seismic"]
    last_term = re.compile(rf"(^-?|(?<= [-+] )){re.escape(symbol)}(?:\((.*)\))?$")

    def rename_load(name: str, station: str | None) -> str:
        suffix = f" @ {station}" if station and name.endswith(f" @ {station}") else ""
        action_name = action_names.get((station or "").casefold(), symbol)
        return last_term.sub(lambda term: term[1] + (term[2] or action_name), name.removesuffix(suffix)) + suffix

    loads = member.loads
    names = [
        rename_load(name, station) if is_combination else name
        for name, station, is_combination in zip(
            *map(loads.get_labels, ("name", "at")), loads.is_combination, strict=True
        )
    ]
    return member.model_copy(update={"loads": loads.replace_names(names)}) if len(set(names)) == len(names) else member


def _find_positions(member: Member) -> dict[str | None, str]:
    """Return the position of each load of ``member``, by name. An export's stations become two ends and a centre."""
    names, stations = (member.loads.get_labels(key).tolist() for key in ("name", "at"))
    labels = {name: station or name.partition(" @ ")[2] for name, station in zip(names, stations, strict=True)}
    distances = {
        label: float(match[1]) for label in set(labels.values()) if (match := _EXPORTED_STATION.fullmatch(label))
    }
    first, last = min(distances.values(), default=0.0), max(distances.values(), default=0.0)
    end_names = ("bottom", "top") if member.type in ("column", "wall") else ("start", "end")
    part_position = identify_member(member).position
    unnamed_position = _EITHER_END if member.type == "column" else _ANY_POSITION

    def get_position(label: str) -> str:
        if label in distances and not part_position and first < last:
            return {first: end_names[0], last: end_names[1]}.get(distances[label], "centre")
        name = label.casefold()
        name = _POSITION_ALIASES.get(name, name)
        return name if name in POSITIONS else part_position or label or unnamed_position

    positions = {label: get_position(label) for label in set(labels.values())}
    return {name: positions[label] for name, label in labels.items()}


def select_duration_results(member: Member, results: Iterable[Result]) -> DurationResults:
    if not uses_allowable_stresses(member):
        return {}
    positions = _find_positions(member)
    durations = dict(zip(member.loads.get_labels("name"), member.loads.get_labels("duration"), strict=True))
    selected: DurationResults = {}
    for result in results:
        if duration := durations.get(result.load_case):
            by_duration = selected.setdefault((positions[result.load_case], result.check), {})
            if duration not in by_duration or get_severity(result) > get_severity(by_duration[duration]):
                by_duration[duration] = result
    return selected


class DurationRow(NamedTuple):
    position: str
    check: str
    results: Sequence[Result | None]
    """The governing result for each of ``DURATIONS``."""


def build_duration_rows(parts: Iterable[Mapping[tuple[str, str], Mapping[str, Result]]]) -> list[DurationRow]:
    """Return the rows of the ``parts`` of one frame, ordered by position."""
    rows = [
        DurationRow(position, check, list(map(by_duration.get, DURATIONS)))
        for part in parts
        for (position, check), by_duration in part.items()
    ]
    others = list(dict.fromkeys(row.position for row in rows if row.position not in POSITIONS))
    order = {position: index for index, position in enumerate((*POSITIONS, *others))}
    order |= {position: order["centre"] for position in others if position.startswith("centre")}
    return [
        row._replace(position=format_position(row.position))
        for row in sorted(rows, key=lambda row: order[row.position])
    ]


def format_load(result: Result) -> str:
    """Return the load of ``result`` without its station, and say if the result is for the other end of the member."""
    name = (result.load_case or "").partition(" @ ")[0]
    return join_with_commas((name, _FAR_END if result.values.get("end") == "far" else ""))


def format_parameters(result: Result, system: UnitSystem) -> list[str]:
    """Return at, pt and pw in percent, and α, each of which is empty unless ``result`` used it."""
    at, pt, pw, alpha = (
        value if isinstance(value := result.values.get(name), float | int) else None
        for name in ("at", "pt", "pw", "alpha")
    )
    return [
        "" if at is None else format_number(AREA.convert_to(system, at), 3),
        *("" if ratio is None else f"{100 * ratio:.2f}" for ratio in (pt, pw)),
        "" if alpha is None else f"{alpha:.2f}",
    ]
