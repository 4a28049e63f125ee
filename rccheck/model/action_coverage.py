"""Loads that look like unfactored actions, and actions that cannot be combined. Each is a coverage gap."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from rccheck.core.messages import Message
from rccheck.core.normalization import normalize_unicode
from rccheck.model.force_table import ForceTable, list_rows
from rccheck.model.loads import FACTORED, FORCE_KEYS
from rccheck.model.member import CoverageGap

ACTION_CATEGORIES = frozenset(("dead", "variable"))
SHEAR_MOMENT_KEYS = (("V", "M"), ("V_cross", "M_cross"))
_SUFFIX = r"(?:loads?|荷重|力)?"
_DEAD_NAME = re.compile(
    rf"[dg]|(?:s?dl|si?d|sidl|sw|gk|(?:super(?:imposed)?)?dead|selfweight|permanent|固定){_SUFFIX}\d*"
)
_VARIABLE_NAME = re.compile(
    rf"[lqpswek]|[ewk][xy][pn]?\d*|(?:r?ll|llr|lr|qk|sl|(?:roof|floor)?live|roof|imposed|snow|積載|積雪){_SUFFIX}\d*"
    rf"|(?:wl|wind|eq|el|rsa?|spec|spectrum|seismic|(?:earth)?quake|風|地震){_SUFFIX}[xyz]?[pn]?\d*|r[xy]"
)
_CASE_NUMBER = re.compile(r"^(?:lc|(?:load\s*)?case|load)?\s*\d+(?:[\s:_-]+|\.\s+)(?=\D)")
_COMBINATION_NAME = re.compile(
    r"\w\.?\s*[+±&]\s*(?![xy]\b)\w|\d\.\d|\b[a-z]-[a-w]\b|comb|(?<!un)factored|組合"
    r"|(?<![a-z])(?:[su]ls|c?lcb|lrfd|ult(?:imate)?|strength|env(?:elope)?)(?![a-z])"
)
_POSITION_WORDS = frozenset(("left", "right", "start", "end", "mid", "centre", "center", "top", "bottom", "i", "j"))

_SHORT_TERM_SYMBOL = re.compile(
    rf"[+±-]?(?:[kew]|eq|[ew]l|(?:地震|風|積雪){_SUFFIX})[\s_(+-]*[xy]?(?:方向)?[正負+-]?(?:加力)?\)?"
)


@lru_cache(maxsize=4096)
def classify_action_name(name: str) -> str | None:
    """Return "dead" or "variable" if ``name`` is that of one action, "combination" if it is evidently one, else None.

    An action may have a case number before it and qualifiers after it, as in ``LC1 Dead (left)``.
    """
    text = normalize_unicode(name[:60]).casefold().partition("@")[0].strip()
    if _COMBINATION_NAME.search(text):
        return "combination"
    words = re.findall(r"[^\W_]+", _CASE_NUMBER.sub("", text))
    for word_count in range(len(words), 0, -1):
        stem, qualifiers = "".join(words[:word_count]), words[word_count:]
        if (category := _classify_word(stem)) and (len(stem) > 1 or _POSITION_WORDS.issuperset(qualifiers)):
            categories = {_classify_word(word) for word in qualifiers if len(word) > 1 and word != "roof"}
            return category if categories <= {category, None} else "combination"
    return None


def _classify_word(word: str) -> str | None:
    return "dead" if _DEAD_NAME.fullmatch(word) else "variable" if _VARIABLE_NAME.fullmatch(word) else None


def find_action_name_gaps(loads: ForceTable) -> Iterator[CoverageGap]:
    """Yield a gap if a load has no kind and an action's name, and ``loads`` have both a dead and a variable action."""
    names: list[str] = []
    categories: set[str | None] = set()
    for name, kind, _, duration, is_service in loads.labels.T.tolist() if len(loads) > 1 else ():
        if kind and kind != FACTORED:
            categories.add("dead" if kind == "dead" else "variable")
        elif (
            name
            and not (kind or duration or is_service)
            and (category := classify_action_name(name)) in ACTION_CATEGORIES
        ):
            categories.add(category)
            names.append(name)
    if names and len(categories) > 1:
        reason = Message(
            "the loads {names} have the names of actions and no kind, so they were not factored or combined: give "
            "each its kind, such as dead or live, or kind: factored",
            names=", ".join(f"'{name}'" for name in list(dict.fromkeys(names))[:4]),
        )
        yield CoverageGap("input", reason)


def find_short_term_action_gaps(loads: ForceTable) -> Iterator[CoverageGap]:
    """Yield a gap if a short-term load with no kind is named as one action, such as KX, beside a long-term load."""
    rows = [
        (name or "", kind, duration)
        for name, kind, _, duration, is_service in (loads.labels.T.tolist() if len(loads) > 1 else ())
        if duration and not is_service
    ]
    names = [
        name
        for name, kind, duration in rows
        if duration == "short" and not kind and _SHORT_TERM_SYMBOL.fullmatch(normalize_unicode(name[:40]).casefold())
    ]
    if names and any(duration == "long" for *_, duration in rows):
        reason = Message(
            "the short-term load '{name}' has the name of one action, and was not added to the long-term load: give "
            "each its kind, such as dead or seismic, or kind: factored",
            name=names[0],
        )
        yield CoverageGap("input", reason)


def group_actions_by_station(loads: ForceTable) -> dict[str | None, list[int]]:
    """Return the rows of the actions among ``loads``, by the first spelling of their station, ignoring letter case."""
    stations: dict[str | None, list[int]] = {}
    spellings: dict[str, str] = {}
    labels = loads.get_labels("at").tolist()
    for row in list_rows(loads.is_action):
        label = (labels[row] or "").strip()
        stations.setdefault(spellings.setdefault(label.casefold(), label) or None, []).append(row)
    return stations


def find_incomplete_actions(
    loads: ForceTable, stations: Mapping[str | None, Sequence[int]], given_key: str, missing_key: str
) -> Iterator[tuple[int, str]]:
    """Yield the row and the key of each action that has a nonzero ``given_key``, at either end, but no ``missing_key``.

    A combination would treat the omitted value as 0. A station at which no action gives ``missing_key`` is skipped.
    """
    is_given = loads.is_given(missing_key)
    if not is_given.all():
        keys = {key: loads.is_nonzero(key) for key in (given_key, f"{given_key}_far") if key in FORCE_KEYS}
        for rows in stations.values() if is_given.any() else ():
            for row in rows if is_given[rows].any() else ():
                if not is_given[row] and (key := next((key for key, mask in keys.items() if mask[row]), None)):
                    yield row, key


def find_missing_shear_gaps(actions: ForceTable) -> Iterator[CoverageGap]:
    """Yield a gap for each of ``actions`` that has a moment and no shear, at a station where another has that shear."""
    names, stations = actions.get_labels("name"), group_actions_by_station(actions)
    for shear, moment in SHEAR_MOMENT_KEYS:
        for row, key in find_incomplete_actions(actions, stations, moment, shear):
            reason = Message(
                "the action '{name}' gives {moment} and no {shear}, which other actions at its station give: add "
                "{shear}, even if it is 0",
                name=names[row],
                moment=key,
                shear=shear,
            )
            yield CoverageGap("input", reason)


def find_station_gaps(loads: ForceTable) -> Iterator[CoverageGap]:
    """Yield a gap for each station of ``loads`` that has no dead action, and for actions that may lack their ``at``.

    Actions with no ``at`` are evidently a separate station only if a named station has the same kinds and names.
    """
    kinds, stations = loads.get_labels("kind").tolist(), group_actions_by_station(loads)
    if None in stations and len(stations) > 1:
        names = loads.get_labels("name").tolist()
        labels = {station: {(kinds[row], names[row]) for row in rows} for station, rows in stations.items()}
        if labels.pop(None) not in labels.values():
            yield CoverageGap(
                "input",
                Message(
                    "the actions with no at are not combined with those at '{station}': give each action its at",
                    station=next(iter(labels)),
                ),
            )
    for station, rows in stations.items():
        if all(kinds[row] != "dead" for row in rows):
            reason = (
                Message(
                    "the actions at '{station}' have no dead action: add one, with kind: dead and N: 0 if it is zero",
                    station=station,
                )
                if station
                else Message(
                    "the actions with no at have no dead action: add one, with kind: dead and N: 0 if it is zero"
                )
            )
            yield CoverageGap("input", reason)
