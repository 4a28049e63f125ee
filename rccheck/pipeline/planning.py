"""Selection of the implementation of each check of a member."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from rccheck.checks.capacity import CapacityResult
from rccheck.checks.context import MemberContext
from rccheck.checks.definitions import CheckDefinition
from rccheck.checks.registry import Check, get_registered_checks
from rccheck.checks.settings import Settings
from rccheck.codes import get_code
from rccheck.core.calculation_log import MethodNotApplicableError, get_failure_reason
from rccheck.core.messages import Message
from rccheck.formulas.method import AUTO, NO_METHOD, MethodMetadata
from rccheck.members import get_member_type
from rccheck.model.loads import Load
from rccheck.model.member import Member

UNIMPLEMENTED = MethodMetadata(
    check="coverage",
    name=NO_METHOD,
    basis="design",
    source="None",
    evidence=1,
    summary="A required check with no rule.",
)


class CheckPlan(NamedTuple):
    """The checks of a member. Members with the same type, code and choices have the same plan object."""

    checks: tuple[Check[Any], ...]
    """The implementations, in report order."""


class _MethodChoice(NamedTuple):
    """The research methods that the user named for a check that the code also implements."""

    definition: CheckDefinition
    override: str | None
    comparisons: tuple[str, ...]


def resolve_check_plan(member: Member, settings: Settings) -> CheckPlan:
    """Return the plan of ``member``. No other function selects an implementation."""
    if not member.code:
        return _build_research_plan(member.type, member.variant)
    choices = tuple(_iter_method_choices(member, member.code.name, settings))
    return _build_code_plan(member.type, member.variant, member.code.name, member.get_code_exclusion_reason(), choices)


@cache
def _build_research_plan(member_type: str, variant: str | None) -> CheckPlan:
    return CheckPlan(tuple(get_member_type(member_type, variant).checks.values()))


def _iter_method_choices(member: Member, code_name: str, settings: Settings) -> Iterator[_MethodChoice]:
    code_checks = get_registered_checks(member.type, code=get_code(code_name, member.type).name)
    for definition, check in get_member_type(member.type, member.variant).checks.items():
        if check.method_choices and definition in code_checks:
            options = member.get_check_options(definition.options_key)
            file_method = getattr(options, check.method_key) if check.method_key in options.model_fields_set else None
            name = settings.select_method(check.method_choices, file_method or AUTO)
            comparisons = settings.select_comparison_methods(check.method_choices, getattr(options, "compare", ()))
            if (override := None if name in (AUTO, code_name) else name) or comparisons:
                yield _MethodChoice(definition, override, tuple(comparisons))


@cache
def _build_code_plan(
    member_type: str, variant: str | None, code_name: str, exclusion: Message | None, choices: tuple[_MethodChoice, ...]
) -> CheckPlan:
    """Return the research checks with each replaced by the code's, followed by the checks that only the code has.

    A research check still runs beside the code's if the user named its method, or if the code's cannot run.
    """
    code, research_checks = get_code(code_name, member_type), get_member_type(member_type, variant).checks
    code_checks = {} if exclusion else dict(get_registered_checks(member_type, code=code_name))
    superseded = code.superseded_checks if code_checks else ()
    named = {choice.definition for choice in choices if choice.override}
    for definition, _, comparisons in choices:
        if comparisons and definition in code_checks and definition not in named:
            code_checks[definition] = _add_comparison_methods(
                code_checks[definition], research_checks[definition], comparisons
            )
    reason = exclusion or Message("{code} has no rule here for this type of member", code=code.name)
    for definition in code.required_checks.get(member_type, ()):
        if definition not in code_checks:
            code_checks[definition] = _make_unimplemented_check(definition, research_checks.get(definition), reason)
            named.add(definition)
    checks = []
    for definition, research_check in research_checks.items():
        if code_check := code_checks.pop(definition, None):
            checks += [code_check, research_check] if definition in named else [code_check]
        elif definition not in superseded:
            checks.append(research_check)
    return CheckPlan((*checks, *code_checks.values()))


def _make_unimplemented_check(
    definition: CheckDefinition, research_check: Check[Any] | None, reason: Message
) -> Check[Any]:
    """Return a check that is unchecked wherever ``research_check``, or else a demand, shows that it applies."""

    def raise_not_applicable(context: MemberContext[Any], load: Load) -> list[CapacityResult]:
        raise MethodNotApplicableError(Message("{reason}: check it elsewhere, and use waive", reason=reason))

    check = research_check or Check(definition, raise_not_applicable, ())
    return replace(
        check,
        calculate=raise_not_applicable,
        methods=(UNIMPLEMENTED,),
        get_selected_method=None,
        method_choices=(),
        is_supported=False,
        measured_key=None,
    )


def _add_comparison_methods(code_check: Check[Any], research_check: Check[Any], names: tuple[str, ...]) -> Check[Any]:
    """Return ``code_check``, extended to report the research methods ``names`` for comparison."""

    def calculate_with_comparisons(context: MemberContext[Any], load: Load) -> list[CapacityResult]:
        results = list(code_check.calculate(context, load))
        try:
            research_results = list(research_check.calculate(context, load))
        except MethodNotApplicableError as error:
            results[0].log.add_warning(
                Message("no comparison method gives a value: {reason}", reason=get_failure_reason(error))
            )
            return results
        reported_methods = {result.method.name for result in results}
        return results + [
            replace(result, is_comparison=True)
            for result in research_results
            if result.method.name in set(names) - reported_methods
        ]

    return replace(code_check, calculate=calculate_with_comparisons)
