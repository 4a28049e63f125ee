"""Envelope rows of a manual table, marked by a Max/Min column, or by max and min in names or headers."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from rccheck.core.diagnostics import InputDiagnostic, Notice, UncheckedInput
from rccheck.core.messages import Message
from rccheck.core.normalization import normalize_key, normalize_name, normalize_unicode
from rccheck.core.number_parsing import parse_number
from rccheck.model.loads import FACTORED, LATERAL_ACTIONS
from rccheck.readers.envelopes import iter_envelope_corners
from rccheck.readers.keys import DEMANDS, find_key, get_value
from rccheck.readers.schedule.headers import Header
from rccheck.readers.tabular.sheets import Row

_BOUND_SUFFIX = re.compile(r"(.*?)\s*\((max|min)\)", re.IGNORECASE | re.DOTALL)
_FORCE_PREFIX = re.compile(r"(?:^|[^a-z])[npvqmtf][uxyz23]?[ ,_-]*$")
"""Pattern of a force symbol that precedes max or min in a case name.

A name such as ``N max`` denotes the forces concurrent with the maximum N, and not an envelope bound.
"""
_MISSING_VALUE = "+0"
"""Placeholder for an empty cell. It is compared as zero, and is omitted from the resulting envelope corners."""
_BOUNDS = {"max": "max", "maximum": "max", "min": "min", "minimum": "min"}


class LoadRow(NamedTuple):
    header: Header
    row: Row
    data: dict[str, Any]


def split_case_name(data: dict[str, Any]) -> tuple[str, str]:
    """Return the load's name without its bound, and the bound: ``max``, ``min`` or an empty string."""
    name = get_value(data, "name")
    bound = _BOUNDS.get(normalize_name(str(data["bound"])), "") if "bound" in data else ""
    name = name if isinstance(name, str) else ""
    match = _BOUND_SUFFIX.fullmatch(normalize_unicode(name)) if name.endswith((")", "）")) else None
    return (match[1], bound or match[2].lower()) if match else (name, bound)


def has_bounds(header: Header, rows: Sequence[Row]) -> bool:
    """Return whether ``header`` has a column of bounds, or a load name in ``rows`` ends in (max) or (min)."""
    has_column = any(column.bound or column.normalized_path[-1] == "bound" for column in header.columns)
    return has_column or any(split_case_name({"name": name})[1] for name in _collect_load_case_names(header, rows))


def build_envelope_notices(header: Header, rows: Sequence[Row]) -> list[Notice]:
    """Return a notice if a load name in ``rows`` suggests an envelope that is not marked as one, or an empty list.

    Such names are ``ENV Max`` together with ``ENV Min``, and midas Gen's ``ENV(all)`` without ``ENV(max)``.
    """
    names = {
        name.lower(): name
        for name in _collect_load_case_names(header, rows)
        if name[-3:].lower() in ("max", "min", "ll)", "ax)")
    }
    candidates = [
        name
        for lowercase, name in names.items()
        if (lowercase.endswith("max") and f"{lowercase[:-3]}min" in names and not _FORCE_PREFIX.search(lowercase[:-3]))
        or (lowercase.endswith("(all)") and f"{lowercase[:-5]}(max)" not in names)
    ]
    if not candidates or any(column.normalized_path[-1] == "bound" for column in header.columns):
        return []
    message = Message(
        (
            "'{name}' may be an envelope, and is checked as concurrent forces. To check it as bounds, give two rows "
            "whose names end in (max) and (min); otherwise rename it"
        ),
        name=min(candidates),
    )
    return [UncheckedInput(message, header.origin.file, cause="input")]


def _collect_load_case_names(header: Header, rows: Sequence[Row]) -> set[str]:
    indices = [column.index for column in header.columns if column.normalized_path[-1] == "name"]
    cells = {row.cells[index] for index in indices for row in rows if index < len(row.cells)}
    return {cell.strip('="') for cell in cells}


def expand_envelopes(loads: Sequence[LoadRow], errors: list[InputDiagnostic], notices: list[Notice]) -> list[LoadRow]:
    """Return one member's ``loads`` with each Max/Min pair replaced by the corners of its envelope.

    Rows are paired by case and ``at``, then in row order.
    """
    loads = [bound for load in loads for bound in _split_bound_columns(load)]
    for header, _, data in loads:
        word = normalize_name(str(data.get("bound", "")))[:3]
        if word in ("max", "min") and not split_case_name(data)[1]:
            message = Message("a row such as '{word} P' is checked as concurrent forces", word=word.title())
            notices.append(Notice(message, header.origin.file))
    unpaired: dict[tuple[str, str, str], list[list[LoadRow]]] = defaultdict(list)
    groups: list[list[LoadRow]] = []
    for load in loads:
        (case, bound), station = split_case_name(load.data), str(get_value(load.data, "at") or "")
        if bound and (partners := unpaired[case, station, "min" if bound == "max" else "max"]):
            partners.pop(0).append(load)
            continue
        groups.append([load])
        if bound:
            unpaired[case, station, bound].append(groups[-1])
    if any(unpaired.values()):
        unpaired_message = Message("a Max row lacks its Min row, or the reverse: add it, or use waive")
        notices.append(UncheckedInput(unpaired_message, loads[0].header.origin.file, cause="input"))
    return [load for group in groups for load in _expand_pair(group, errors)]


def _split_bound_columns(load: LoadRow) -> Iterator[LoadRow]:
    """Yield a Max and a Min row if ``load`` has keys such as ``M_max`` and ``M_min``, and otherwise ``load``.

    A force that has only one of the two columns has that value in both rows.
    """
    columns = {str(column.path[-1]): column for column in load.header.columns if column.bound}
    if columns.keys().isdisjoint(load.data):
        yield load
        return
    keys = [column.key for column in columns.values()]
    paired = {name: column.bound for name, column in columns.items() if keys.count(column.key) > 1}
    for bound in ("max", "min") if paired else ("",):
        data = {
            name.rpartition("_")[0] if name in columns else name: value
            for name, value in load.data.items()
            if paired.get(name, bound) == bound
        }
        yield load._replace(data=data | {"bound": bound} if bound else data)


def _expand_pair(pair: list[LoadRow], errors: list[InputDiagnostic]) -> list[LoadRow]:
    unmarked_loads = [load._replace(data={k: v for k, v in load.data.items() if k != "bound"}) for load in pair]
    if len(pair) == 1:
        return unmarked_loads
    keys = {normalize_key(key): key for load in unmarked_loads for key in load.data if normalize_key(key) in DEMANDS}
    keys = {normalized_key: key for normalized_key, key in keys.items() if not normalized_key.endswith("_far")}
    bounds = [
        {key: get_value(load.data, normalized_key) or _MISSING_VALUE for normalized_key, key in keys.items()}
        for load in unmarked_loads
    ]
    numbers = {
        text: parse_number(text) if isinstance(text, str) else None for bound in bounds for text in bound.values()
    }
    values = {text: number.value for text, number in numbers.items() if number}
    if len(values) < len(numbers):
        return unmarked_loads  # Model validation reports the error at its cell.
    first, second = (
        {normalize_key(k): v for k, v in load.data.items() if normalize_key(k) not in (*DEMANDS, "name")}
        for load in unmarked_loads
    )
    units = ({n.unit for bound in bounds if (n := numbers[bound[key]]) and n.value} for key in keys.values())
    if first != second or any(len(unit_set) > 1 for unit_set in units):
        message = "this row and row {row} are a Max/Min pair: give them the same units, and the same other keys"
    elif normalize_name(str(first.get("kind", "wind"))) not in (*LATERAL_ACTIONS, FACTORED):
        message = "this row and row {row} are a Max/Min pair, which only wind and seismic actions can have"
    else:
        case = split_case_name(pair[0].data)[0]
        other_items = {k: v for k, v in unmarked_loads[0].data.items() if normalize_key(k) in first}
        name = find_key(unmarked_loads[0].data, "name") or "name"
        envelope_corners = iter_envelope_corners(
            *bounds, magnitude=lambda text: abs(values[text]), sort_key=values.__getitem__
        )
        return [
            unmarked_loads[number % 2]._replace(
                data={name: f"{case} ({corner or 'max, min'})".strip()} | other_items | _drop_missing_values(load)
            )
            for number, (corner, load) in enumerate(envelope_corners)
        ]
    location = pair[1].header.origin.get_location(pair[1].row)
    errors.append(InputDiagnostic(location, None, message.format(row=pair[0].row.number)))
    return unmarked_loads


def _drop_missing_values(load: dict[str, str]) -> dict[str, str]:
    return {key: text for key, text in load.items() if text is not _MISSING_VALUE}


def split_uncombined_loads(loads: Sequence[LoadRow]) -> tuple[list[LoadRow], list[LoadRow]]:
    """Return those of ``loads`` that are to be checked, and those whose case type is not a combination."""
    uncombined = [load for load in loads if load.row.number in load.header.uncombined_rows]
    return [load for load in loads if load.row.number not in load.header.uncombined_rows], uncombined
