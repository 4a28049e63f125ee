"""Evaluation of one check under one load. The context and the load may stand for many rows."""

from functools import partial
from typing import Any

from rccheck.checks.bounds import assess_within_bounds, make_missing_key_warning
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.context import MemberContext, Variant
from rccheck.checks.registry import Check
from rccheck.checks.result import FAIL, Result
from rccheck.checks.result_table import Assessment, ResultSource
from rccheck.checks.settings import Settings
from rccheck.checks.status import assess_result, make_unchecked_assessment
from rccheck.core.calculation_log import MethodNotApplicableError
from rccheck.core.messages import Message, get_error_message
from rccheck.core.units import FORCE, MOMENT
from rccheck.members import get_member_type
from rccheck.model.load_batch import BatchMemberLoads, LoadBatch
from rccheck.model.loads import Load
from rccheck.model.member import Member
from rccheck.section import SolverError


def create_context(member: Member, settings: Settings) -> MemberContext[Any]:
    """Return a context for ``member`` and the members like it. Its member has no loads, so none is used by mistake."""
    return get_member_type(member.type, member.variant).context_class(
        member.model_copy(update={"loads": None}), settings
    )


def bind_load(load: Load, member: Member, context: MemberContext[Any]) -> Load:
    """Return ``load`` with the loads of ``member`` as its ``member_loads``, for calling a check outside a batch."""
    return load.__replace__(member_loads=BatchMemberLoads(LoadBatch([member.loads], [context]), 0))


def get_result_source(member: Member) -> ResultSource:
    provenance = member._provenance
    return ResultSource(provenance.location.file, member.name, provenance.assumptions)


def run_check(context: MemberContext[Any], check: Check[Any], load: Load) -> list[Result]:
    """Return the results of ``check`` under one bound ``load``, whether or not the check applies to it."""
    source = get_result_source(context.member)
    return [assessment.build_result(source, load.name) for assessment in assess_load(context, check, load)]


def assess_load(context: MemberContext[Any], check: Check[Any], load: Load) -> list[Assessment]:
    """Run ``check`` for ``load``. If the calculation fails, return an assessment without a capacity."""
    options = context.member.get_check_options(check.definition.options_key)
    try:
        results = list(check.calculate(context, load))
    except (MethodNotApplicableError, SolverError, ArithmeticError) as error:
        log = context.create_log(options)
        log.add_warning(
            error.message
            if isinstance(error, MethodNotApplicableError)
            else Message("the calculation found no solution: {reason}", reason=get_error_message(error))
        )
        method = check.get_selected_method(context) if check.get_selected_method else check.methods[0]
        demand = check.get_implied_demand(context, load) if check.get_implied_demand else None
        results = [CapacityResult(method, None, log, demand=demand)]
    if results and not results[0].capacity and _is_round_off(results[0], check, context, load):
        results[0].is_advisory = True
        results[0].log.add_warning(Message("the demand is only round-off, so no capacity is required"))
    return [assess_result(result, check, options, context, load) for result in results]


def _is_round_off(result: CapacityResult, check: Check[Any], context: MemberContext[Any], load: Load) -> bool:
    """Return whether the demand that ``load`` gives for ``check`` is below the round-off threshold.

    For a moment, the axial force must also be below its threshold, and ``result.capacity`` must be None. A moment
    capacity of zero is excluded because it may mean that the axial force alone overloads the section.
    """
    thresholds, definition = context.round_off, check.definition
    demand = getattr(load, definition.demand_key) if definition.demand_key and result.demand is None else None
    if demand is None or result.is_forced_failure:
        return False
    if definition.quantity_type is MOMENT:
        return result.capacity is None and abs(demand) < thresholds.moment and abs(load.N) < thresholds.force
    return definition.quantity_type is FORCE and bool(abs(demand) < thresholds.force)


def _list_applicable_variants(context: MemberContext[Any], check: Check[Any], load: Load) -> list[Variant]:
    return [
        variant for variant in context.list_variants(check, load) if check.applies_to(variant.context, variant.load)
    ]


def is_check_applicable(context: MemberContext[Any], check: Check[Any], load: Load) -> bool:
    return bool(_list_applicable_variants(context, check, load))


def _assess_governing_variant(check: Check[Any], context: MemberContext[Any], load: Load) -> list[Assessment]:
    governing: list[Assessment] = []
    for variant in _list_applicable_variants(context, check, load):
        assessments = assess_load(variant.context, check, variant.load)
        if assessments and (not governing or assessments[0].severity > governing[0].severity):
            governing = assessments
            if variant.note:
                for assessment in assessments:
                    assessment.log = assessment.log.create_branch()
                    assessment.log.warnings.insert(0, variant.note)
                    assessment.log.values |= {"end": variant.end} if variant.end else {}
    return governing


def assess_check(context: MemberContext[Any], check: Check[Any], load: Load) -> list[Assessment]:
    """Return the assessments of ``check`` under ``load``, with missing facts bounded; none if it does not apply."""
    if not check.definition.accepts_load(load.service):
        return []
    facts = [
        *context.find_missing_facts(check, load),
        *(check.find_missing_facts(context, load) if check.find_missing_facts else ()),
    ]
    assess = partial(_assess_governing_variant, check)
    assessments = assess_within_bounds(assess, context, load, [fact for fact in facts if fact.unfavourable])
    unbounded_keys = [fact.key for fact in facts if not fact.unfavourable]
    if unbounded_keys and not (assessments and assessments[0].status == FAIL):
        return [make_unchecked_assessment(check.definition, map(make_missing_key_warning, unbounded_keys))]
    return assessments
