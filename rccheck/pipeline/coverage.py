"""The account of a run's input: results for what no member covers, and the list of what was waived."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from rccheck.checks.result import Result
from rccheck.checks.result_table import ResultSource
from rccheck.checks.settings import Settings
from rccheck.checks.status import assess_coverage_gaps
from rccheck.core.diagnostics import UncheckedInput, Waiver
from rccheck.core.messages import Message, join_with_semicolons
from rccheck.model.force_table import NO_LOADS
from rccheck.model.member import CoverageGap, Member
from rccheck.pipeline.checking import check_members
from rccheck.readers.case_selection import format_names


def build_coverage_results(inputs: Iterable[UncheckedInput]) -> list[Result]:
    """Return an unchecked result for each file and reason among ``inputs``, which lists their names by section."""
    groups: dict[tuple[str, str, str], list[UncheckedInput]] = defaultdict(list)
    for item in inputs:
        groups[item.file or "", item.cause, item.message].append(item)
    results = []
    for (file, cause, message), items in groups.items():
        names = [item.member or "" for item in items]
        reason = Message("{reason}. Not checked: {names}", reason=message, names=_format_by_section(items))
        (assessment,) = assess_coverage_gaps([CoverageGap(cause, reason)])
        result = assessment.build_result(ResultSource(file, format_names(names, 3), ()), None)
        results.append(replace(result, values={"count": len(names), "names": ", ".join(names)}))
    return results


def _format_by_section(items: Iterable[UncheckedInput]) -> str:
    names_by_section = defaultdict(list)
    for item in items:
        names_by_section[item.section].append(item.member or "")
    return join_with_semicolons(
        Message("{names} (section {section})", names=format_names(names, 3), section=section)
        if section
        else format_names(names)
        for section, names in names_by_section.items()
    )


def _build_uncombined_case_gap(result: Result) -> CoverageGap:
    reason = Message(
        "{load} alone fails {check}, and no combination is shown to include it: export the combinations' "
        "definitions, or select the combinations with --case",
        load=result.load_case,
        check=result.check,
    )
    return CoverageGap("case", reason)


def _build_span_peak_gap(result: Result) -> CoverageGap:
    reason = Message(
        "the export has end forces only, and the peak moment of {load} may fail {check}: export more stations, or add "
        "that section's forces to the member's loads",
        load=result.load_case,
        check=result.check,
    )
    return CoverageGap("force", reason)


_GAP_BUILDERS = {"uncombined_loads": _build_uncombined_case_gap, "span_peak_loads": _build_span_peak_gap}
"""The builder of the gap for a failing result, by the field of the provenance that holds the trial loads."""


def add_trial_load_gaps(members: Sequence[Member], settings: Settings) -> list[Member]:
    """Return ``members``, each with a gap if it fails under loads that may act on it, but are not known to."""
    updated = list(members)
    for field_name, build_gap in _GAP_BUILDERS.items():
        trials = {
            index: member.model_copy(update={"loads": loads})
            for index, member in enumerate(members)
            if (loads := getattr(member._provenance, field_name))
        }
        checked_trials = check_members(list(trials.values()), replace(settings, explain=False, compare=()), 0)
        for index, checked in zip(trials, checked_trials, strict=True):
            gaps = [
                build_gap(result)
                for result in checked.governing_results
                if result.status == "fail" and result.load_case
            ]
            member = updated[index] = updated[index].model_copy()
            provenance = member._provenance
            member._provenance = provenance._replace(
                coverage_gaps=(*provenance.coverage_gaps, *gaps), uncombined_loads=NO_LOADS, span_peak_loads=NO_LOADS
            )
    return updated


def collect_waivers(members: Iterable[Member], settings: Settings) -> Iterator[Waiver]:
    """Yield each distinct waiver and disabled check of ``members``, and the selection of checks by ``--check``."""
    names: dict[Waiver, list[str]] = defaultdict(list)
    for member in members:
        for pattern, reason in member.waive:
            names[Waiver("waiver", pattern, reason)].append(member.name)
        checks = getattr(member, "checks", None)
        for key in sorted(checks.model_fields_set) if checks else ():
            if not member.get_check_options(key).enabled:
                names[Waiver("option", f"checks.{key}: false", Message("the check is turned off"))].append(member.name)
    yield from (replace(waiver, members=tuple(member_names)) for waiver, member_names in names.items())
    if settings.only:
        option = " ".join(f"--check {prefix}" for prefix in settings.only)
        yield Waiver("option", option, Message("only the checks whose IDs start with these names were run"))
