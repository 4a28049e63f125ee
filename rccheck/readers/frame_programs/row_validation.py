"""Validation of a frame's force rows before they become member loads."""

from collections import Counter, defaultdict

from rccheck.core.diagnostics import InputDiagnostic, SourceLocation
from rccheck.core.messages import JoinedMessage, Message
from rccheck.model.member import CoverageGap
from rccheck.readers.case_selection import format_names
from rccheck.readers.frame_programs.cases import SelectedCases
from rccheck.readers.frame_programs.forces import ROW_WIDTH, CaseStep, ExportFrame
from rccheck.readers.frame_programs.layouts import FORCE_COLUMNS
from rccheck.readers.raw_member import MemberSummary

_ROUND_OFF = 1e-3
"""The magnitude in N or N·mm up to which a negative force is zero."""


def validate_rows(
    frame: ExportFrame, cases: SelectedCases, location: SourceLocation
) -> tuple[list[InputDiagnostic], list[CoverageGap]]:
    """Return the errors in the rows of ``frame``, and the forces that they lack."""
    errors = [error for step, error in frame.errors.items() if step in cases.steps]
    steps = [cases.steps[index] for index in frame.get_step_indices() if index in cases.steps]
    gaps = list(cases.gaps)
    if frame.missing_forces:
        names = [frame.layout.force_names[FORCE_COLUMNS.index(force.lower())] for force in frame.missing_forces]
        forces = JoinedMessage("{first} or {second}", names)
        reason = Message("the export has no column for {forces}: export it, or use waive", forces=forces)
        gaps.append(CoverageGap("force", reason))
    if absent := {step.combination for step in cases.steps.values()} - {step.combination for step in steps}:
        reason = Message(
            "the export lacks these cases for the frame: {cases}. Export them, or select the others with --case",
            cases=format_names(sorted(absent)),
        )
        gaps.append(CoverageGap("combination", reason))
    if not steps:
        message = "the frame has no rows for the selected cases: export those cases for every frame"
        return [InputDiagnostic(location, None, message)], gaps
    if errors or not (cases.kinds or any(step.bound for step in steps)):
        return errors[:1], gaps
    counts: dict[CaseStep, dict[float, int]] = defaultdict(dict)
    keys = zip(frame.rows[::ROW_WIDTH], frame.rows[1::ROW_WIDTH], strict=True)
    for (index, station), count in Counter(keys).items():
        if step := cases.steps.get(int(index)):
            counts[step][station] = count
    if cases.kinds and (len(counts) < len(cases.steps) or len(set(map(frozenset, counts.values()))) > 1):
        message = "the cases cannot be combined, because their stations differ: export all rows"
        errors.append(InputDiagnostic(location, None, message))
    if any(step.bound and step._replace(bound="") in counts for step in counts):
        message = "a case has Max or Min in some rows only, as if merged cells were saved as CSV: fill in Step Type"
        errors.append(InputDiagnostic(location, None, message))
    matrix = frame.matrix
    signed_steps = {
        cases.steps.get(int(index)) for index in set(matrix[matrix[:, 3:].min(1) < -_ROUND_OFF, 0].tolist())
    }
    unpaired = [
        step.case
        for step, step_counts in counts.items()
        if step.bound
        and step_counts != (opposite := counts.get(step._replace(bound="min" if step.bound == "max" else "max")))
        # Alone, Max rows with no negative force are magnitudes.
        and (opposite or step.bound == "min" or step in signed_steps)
    ]
    if unpaired:
        template = (
            "{cases}: a Max row has no matching Min row, or vice versa, so governing forces may be missing: export both"
        )
        gaps.append(CoverageGap("input", Message(template, cases=format_names(list(dict.fromkeys(unpaired))))))
    return errors, gaps


def validate_cases(cases: SelectedCases, summary: MemberSummary, location: SourceLocation) -> list[InputDiagnostic]:
    """Return the errors that prevent the member described by ``summary`` from using ``cases``.

    Unfactored cases require a design code, and a code that requires load durations cannot use combinations.
    """
    if cases.kinds and not summary.code:
        message = (
            f"the cases are unfactored ({format_names(list(cases.kinds))}), and there is no combination: "
            "export the combinations, or name a design code to combine them, as with --code"
        )
    elif summary.requires_durations and not cases.kinds:
        message = (
            f"{summary.code} needs each load's duration, long or short, which an export lacks: export "
            "the unfactored cases and their load patterns, with no combination, for the code to combine"
        )
    else:
        return []
    return [InputDiagnostic(location, None, message)]
