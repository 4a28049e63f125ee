"""Selection of the output cases to check. An unfactored case is never treated as factored."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rccheck.core.diagnostics import InputDiagnostic, InputError, UncheckedInput, Waiver
from rccheck.core.messages import Message
from rccheck.model.action_coverage import ACTION_CATEGORIES, classify_action_name
from rccheck.model.member import CoverageGap
from rccheck.readers.case_selection import CaseFilter, format_case_kinds, format_names
from rccheck.readers.frame_programs.export import ModelExport
from rccheck.readers.frame_programs.forces import CaseStep
from rccheck.readers.frame_programs.layouts import COMBINATION
from rccheck.readers.frame_programs.table_types import normalize_header

LATERAL_KINDS = ("wind", "seismic")
_KIND_BY_PATTERN_TYPE = {
    **dict.fromkeys(("dead", "superdead", "superimposeddead"), "dead"),
    **dict.fromkeys(("live", "reduciblelive", "reducelive"), "live"),
    **dict.fromkeys(("seismic", "quake"), "seismic"),
    "rooflive": "roof",
    "snow": "snow",
    "wind": "wind",
}
_MODAL = re.compile(r"(?:lin)?(?:modal|modeigen|modritz|buckling).*")
_ABSOLUTE_ENVELOPE = re.compile(r"(.+?)\s*\((?:CB\w?:)?all\)", re.IGNORECASE)
_STATIC_CASE_TYPES = ("linstatic", "linearstatic", "linmsstat", "")


class SelectedCases(NamedTuple):
    steps: dict[int, CaseStep]
    """The selected steps, by the step index stored in the force rows."""
    kinds: dict[str, str]
    """Action kind by case name. Empty if the cases are combinations."""
    notices: list[Message]
    uncombined_steps: dict[int, CaseStep]
    """The steps of the unfactored cases that none of the selected combinations is shown to include."""
    waivers: list[Waiver]
    gaps: tuple[CoverageGap, ...]
    """The gaps of every frame."""
    unchecked_inputs: list[UncheckedInput]
    """The combinations and load patterns that the export defines, and that have no forces."""


def _get_case_names(steps: Iterable[CaseStep]) -> list[str]:
    return list(dict.fromkeys(step.case for step in steps))


def select_cases(export: ModelExport, patterns: Sequence[str]) -> SelectedCases:
    """Select the cases of ``export`` that match the ``--case`` ``patterns``.

    Raise InputError if the factored loads cannot be identified.
    """
    steps = [step for step in export.forces.steps if not _is_modal(step)]
    if not steps:
        raise _make_export_error(export, "all forces are from modal or buckling cases: export the combinations")
    case_filter = CaseFilter(patterns)
    # midas Gen's ENV(all) repeats the larger of ENV(max) and ENV(min).
    envelopes = {step.case for step in steps if step.bound == "min"}
    steps = [
        step
        for step in steps
        if case_filter.is_selected(step.combination) | case_filter.is_selected(step.case)
        and not ((match := _ABSOLUTE_ENVELOPE.fullmatch(step.case)) and match[1] in envelopes)
    ]
    if messages := case_filter.find_errors():
        raise InputError(InputDiagnostic(export.forces.location, None, message) for message in messages)
    if not patterns and not all(step.type for step in steps):
        example = next((step.case for step in steps if not _is_unfactored_case(export, step.case)), "COMB*")
        raise _make_export_error(
            export,
            "this table does not distinguish a combination from an unfactored case. Name the factored "
            f'combinations, as in --case "{example}". It has {format_names(_get_case_names(steps), 60)}',
        )
    combinations = [
        step
        for step in steps
        if step.type.startswith("combin") or not (step.type or _is_unfactored_case(export, step.case))
    ]
    selected = set(combinations or steps)
    selected_names = set(_get_case_names(selected))
    excluded = [name for name in _get_case_names(export.forces.steps) if name not in selected_names]
    kinds = {} if combinations else _infer_action_kinds(export, steps)
    steps_by_index = {index: step for step, index in export.forces.steps.items() if step in selected}
    notices = _build_notices(export, _get_case_names(steps_by_index.values()), kinds, excluded)
    included = _find_included_cases(export, {step.combination for step in selected})
    uncombined_steps = {
        export.forces.steps[step]: step
        for step in steps
        if step not in selected and included.isdisjoint((step.case, _strip_step_number(export, step.case)))
    }
    unselected = [name for name in case_filter.get_excluded_cases() if name in excluded]
    if kinds:
        absent = _find_absent_actions(export, kinds)
        message = Message(
            "no combined case includes this load pattern: export its case, or select the others with --case"
        )
    else:
        absent = _find_absent_combinations(export, included)
        message = Message(
            "the export defines this combination and has no forces for it: export it, or select the others with --case"
        )
    unchecked_inputs = []
    for name, case_names in absent.items():
        if any(map(case_filter.is_selected, case_names)):
            unchecked_inputs.append(UncheckedInput(message, export.forces.location.file, name, cause="combination"))
        elif name not in unselected:
            unselected.append(name)
    waivers = [case_filter.build_waiver(unselected)] if unselected else []
    gaps = tuple(_iter_action_name_gaps(export, combinations))
    return SelectedCases(steps_by_index, kinds, notices, uncombined_steps, waivers, gaps, unchecked_inputs)


def _find_absent_patterns(export: ModelExport, kinds: dict[str, str]) -> list[str]:
    """Return the load patterns that none of the cases in ``kinds`` includes."""
    cases = {_strip_step_number(export, name) for name in kinds}
    used = {pattern for name in cases for pattern in export.cases.get(name) or [name]}
    return [name for name in export.patterns if name not in used and not name.startswith("~")]


def _find_absent_actions(export: ModelExport, kinds: dict[str, str]) -> dict[str, list[str]]:
    """Return each absent load pattern whose type is an action, with the names of the cases that would supply it."""
    return {
        pattern: [name for name, factors in export.cases.items() if pattern in factors] or [pattern]
        for pattern in _find_absent_patterns(export, kinds)
        if normalize_header(export.patterns[pattern]) in _KIND_BY_PATTERN_TYPE
    }


def _find_absent_combinations(export: ModelExport, included: set[str]) -> dict[str, list[str]]:
    """Return each combination that has no forces although all of its cases do, with its own name as its case.

    The names in ``included`` are exempt, and so is an envelope of combinations, which are examined individually.
    """
    read_names = {name for step in export.forces.steps for name in (step.combination, step.case)}
    read_names |= {_strip_step_number(export, name) for name in read_names}
    absent = {}
    for name, components in export.combinations.items():
        if name in included or name in read_names:
            continue
        if name in export.envelopes and components <= export.combinations.keys():
            continue
        cases = _find_included_cases(export, {name}) - export.combinations.keys()
        if components and (components <= read_names or (cases and cases <= read_names)):
            absent[name] = [name]
    return absent


def _iter_action_name_gaps(export: ModelExport, steps: list[CaseStep]) -> Iterator[CoverageGap]:
    """Yield a gap if the factored ``steps`` are named as dead and variable actions, and none is evidently combined."""
    categories = {name: classify_action_name(name) for name in _get_case_names(steps)}
    if not ACTION_CATEGORIES.issubset(categories.values()) or "combination" in categories.values():
        return
    names = [name for name, category in categories.items() if category]
    has_case_types = all(frame.layout.case_type != COMBINATION for frame in export.forces.frames)
    if not (has_case_types and any(step.type and step.case not in names for step in steps)):
        reason = Message(
            "the cases {names} have the names of actions, and were checked as factored loads: export the "
            "combinations and select them with --case, or use waive",
            names=format_names(names, 4),
        )
        yield CoverageGap("input", reason)


def _find_included_cases(export: ModelExport, combinations: set[str]) -> set[str]:
    """Return the names that the definitions of ``combinations`` include, directly or through other combinations."""
    included, pending = set(), list(combinations)
    while pending:
        if (name := pending.pop()) not in included:
            included.add(name)
            pending += export.combinations.get(name, ())
    return included


def _build_notices(export: ModelExport, names: list[str], kinds: dict[str, str], excluded: list[str]) -> list[Message]:
    if kinds:
        actions = format_case_kinds(kinds.items())
        notices = [Message("the code combines these cases by their load pattern types: {cases}", cases=actions)]
        if absent := _find_absent_patterns(export, kinds):
            message = "no combined case includes these load patterns of the model: {patterns}"
            notices.append(Message(message, patterns=format_names(absent, 60)))
        return notices + ([Message("excluded: {cases}", cases=format_names(excluded))] if excluded else [])
    if excluded:
        return [
            Message(
                (
                    "these combinations are checked as factored loads: {names}. If some are service combinations, "
                    "select the others with --case. Excluded: {cases}"
                ),
                names=format_names(names, 60),
                cases=format_names(excluded),
            )
        ]
    return [
        Message(
            "these combinations are checked as factored loads: {names}. If some are for service, "
            "choose the others with --case",
            names=format_names(names, 60),
        )
    ]


def _make_export_error(export: ModelExport, message: str) -> InputError:
    return InputError([InputDiagnostic(export.forces.location, None, message)])


def _is_modal(step: CaseStep) -> bool:
    if not step.type and re.fullmatch(r"modal(mode)?\d*", normalize_header(step.case)):
        return True
    return step.label.split(" ")[0] == "mode" or (bool(_MODAL.fullmatch(step.type)) and "hist" not in step.type)


def _is_unfactored_case(export: ModelExport, name: str) -> bool:
    """Return whether ``name`` is a load case rather than a combination, for a table without a Case Type column.

    If ``export`` lists its combinations, every other name is a load case. Otherwise ``name`` must be defined in
    ``export``, or be Dead or Live, the default cases of a new model.
    """
    name = _strip_step_number(export, name)
    if export.combinations:
        return name not in export.combinations
    return export.has_definition(name) or normalize_header(name) in ("dead", "live")


def _strip_step_number(export: ModelExport, name: str) -> str:
    """Return ``name`` without its trailing number if ``export`` defines only the name without the number.

    Older tables write step 2 of the case ``Wind`` as ``Wind 2``.
    """
    stem = re.sub(r" \d+$", "", name)
    return stem if export.has_definition(stem) and not export.has_definition(name) else name


def _infer_action_kinds(export: ModelExport, steps: list[CaseStep]) -> dict[str, str]:
    kinds, unknown = {}, {}
    counts = Counter(step.case for step in steps)
    case_by_pattern: dict[str, str] = {}
    for step in steps:
        case = step.case if step.type else _strip_step_number(export, step.case)
        pattern_factors = export.cases.get(case, {}) if export.cases else {case: 1.0}
        pattern = next(iter(pattern_factors), "")
        kind = _KIND_BY_PATTERN_TYPE.get(normalize_header(export.patterns.get(pattern, "")))
        if step.type not in _STATIC_CASE_TYPES or not pattern_factors:
            unknown[step.case] = "not linear static"
        elif list(pattern_factors.values()) != [1.0]:
            unknown[step.case] = "several patterns" if len(pattern_factors) > 1 else "a factor"
        elif kind is None:
            unknown[step.case] = f"type {export.patterns[pattern]}" if pattern in export.patterns else "no type"
        elif kind not in LATERAL_KINDS and (counts[step.case] > 1 or step.bound or case != step.case):
            unknown[step.case] = "several steps"
        elif kind not in LATERAL_KINDS and case_by_pattern.setdefault(pattern, step.case) != step.case:
            unknown[step.case] = f"the pattern of {case_by_pattern[pattern]}"
        else:
            kinds[step.case] = kind
    if unknown:
        remedy = "exclude them with --case" if export.patterns else "the table Load Pattern Definitions"
        remedy = f", or {remedy}" if any(frame.layout.is_csi for frame in export.forces.frames) else ""
        raise _make_export_error(
            export,
            "there is no combination among the cases, and these are unfactored and of unknown type, so "
            f"no code can combine them: {format_names([f'{name} ({reason})' for name, reason in unknown.items()])}. "
            f"Export the combinations{remedy}",
        )
    return kinds
