"""Application of a design code to a member: code lookup, load combination and notices."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from rccheck import codes
from rccheck.checks.context import MemberContext
from rccheck.checks.definitions import DEFLECTION, FLEXURE, SECOND_ORDER
from rccheck.checks.registry import get_registered_checks
from rccheck.checks.settings import Settings
from rccheck.codes import actions, combinations
from rccheck.codes.base import DesignBasis, DesignCode, SeismicCodeOptions
from rccheck.core.columns import select_values
from rccheck.core.messages import Message
from rccheck.core.normalization import normalize_name
from rccheck.members import get_member_type
from rccheck.model.base import ChoiceParser, FieldValidationError, raise_validation_errors
from rccheck.model.force_table import ForceTable
from rccheck.model.load_batch import LoadBatch
from rccheck.model.loads import Load, MemberLoads
from rccheck.model.member import Member


def parse_code_entry(entry: Any) -> tuple[DesignCode, dict[str, Any]]:
    """Parse ``entry``, the value of the ``code`` key, into the design code and its unvalidated options."""
    options = entry if isinstance(entry, dict) else {"name": entry}
    key = next((key for key in options if normalize_name(str(key)) == "name"), None)
    path = ("code", key) if key and options is entry else ("code",)
    if key is None:
        raise FieldValidationError(f"needs a name: one of {', '.join(codes.get_code_packages())}", *path)
    try:
        code = codes.get_code(ChoiceParser("code", codes.get_code_packages).validate_value(options[key], None))
    except FieldValidationError as error:
        raise FieldValidationError(str(error), *path) from None
    return code, options | {key: code.name}


def get_member_code(member: Member) -> DesignCode:
    assert member.code
    return codes.get_code(member.code.name, member.type)


def build_design_basis(member: Member) -> DesignBasis | None:
    return build_design_bases([member])[0]


def build_design_bases(members: Sequence[Member]) -> list[DesignBasis | None]:
    """Return the design basis of each of ``members``, or None for one that has no code."""
    bases: list[DesignBasis | None] = [None] * len(members)
    contexts: dict[object, MemberContext[Any]] = {}
    batches: dict[tuple[str, str], dict[int, MemberContext[Any]]] = {}
    for index, member in enumerate(members):
        if not member.code:
            continue
        code, reason = get_member_code(member), member.get_code_exclusion_reason()
        if not (reason or get_registered_checks(member.type, code=code.name)):
            reason = Message("all of its rules for this type of member")
        not_checked = (reason,) if reason else code.joint_omissions.get(member.type)
        bases[index] = DesignBasis(code.title, member.code, not_checked or ())
        if not_checked is None:
            if (key := member._provenance.get_context_key() or index) not in contexts:
                contexts[key] = get_member_type(member.type).context_class(member, Settings())
            batches.setdefault((code.name, member.type), {})[index] = contexts[key]
    for batch_contexts in batches.values():
        indices = np.array(list(batch_contexts))
        batch = LoadBatch([members[index].loads for index in indices], list(batch_contexts.values()))
        list_requirements = partial(_list_unchecked_requirements, get_member_code(members[indices[0]]))
        for rows, messages in batch.evaluate_members(list_requirements, np.arange(len(indices))):
            rows = np.atleast_1d(rows)
            columns = [select_values(message, np.arange(len(rows))) for message in messages]
            for index, *texts in zip(indices[rows].tolist(), *columns, strict=True):
                basis = bases[index]
                bases[index] = basis and basis._replace(not_checked=tuple(texts))
    return bases


def _list_unchecked_requirements(code: DesignCode, context: MemberContext[Any], load: Load) -> list[Message]:
    return list(code.iter_unchecked_requirements(context, load.member_loads))


def build_load_combinations(member: Member, input_loads: ForceTable, loads: ForceTable) -> ForceTable:
    """Return the factored ``loads`` of ``member``, followed by the combinations generated from the actions among them.

    ``input_loads`` are the same loads before unique names were assigned. Raise ``FieldValidationError`` if they are
    invalid under the code.
    """
    code, is_action = get_member_code(member), loads.is_action
    errors = list(code.find_load_errors(loads))
    if not is_action.any():
        raise_validation_errors(errors)
        return loads
    raise_validation_errors([*errors, *actions.find_duplicate_actions(input_loads), *actions.validate_actions(loads)])
    assert member.code
    checks = get_registered_checks(member.type, code=code.name)
    has_service_checks = DEFLECTION in checks or any(definition.checks_service_loads for definition in checks)
    rules = tuple(rule for rule in code.combination_rules(member.code) if has_service_checks or not rule.is_service)
    is_orthogonal = (
        member.type in ("column", "wall") and isinstance(member.code, SeismicCodeOptions) and member.code.orthogonal
    )
    generated = combinations.build_combinations(rules, code.symbols, loads.select_rows(is_action), is_orthogonal)
    return ForceTable.concatenate([loads.select_rows(~is_action), generated]).assign_unique_names()


def iter_code_notices(context: MemberContext[Any], loads: MemberLoads) -> Iterator[Message]:
    member: Member = context.member
    code, is_selected = get_member_code(member), context.settings.is_selected
    if not (checks := get_registered_checks(member.type, code=code.name)):
        return
    if FLEXURE in checks and is_selected(SECOND_ORDER.id) and not is_selected(FLEXURE.id):
        yield Message("under a code, second-order effects are part of section.flexure, which this run excludes")
    for key in dict.fromkeys(definition.options_key for definition in checks):
        for option in ("limits", "partial_factors"):
            if not getattr(member.get_check_options(key), option):
                yield Message(
                    "with checks.{options}.{option} false, those results are not the code's checks",
                    options=key,
                    option=option,
                )
    if member.type not in code.joint_omissions:
        yield from code.iter_notices(context, loads)
