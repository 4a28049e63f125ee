"""What a result requires, and what the member provides."""

from collections.abc import Iterator
from typing import NamedTuple

from rccheck.checks import definitions
from rccheck.checks.definitions import Category
from rccheck.checks.result import Result
from rccheck.core.messages import Message, Tag, get_tags, join_with_colons
from rccheck.core.units import NUMBER, RATIO, UnitSystem, format_number
from rccheck.pipeline.checked_member import CheckedMember

_DEFAULT_LIMITS = {
    definition.id: tag
    for tag, tagged_definitions in (
        (Tag.MINIMUM, (definitions.MIN_STEEL, definitions.MIN_HOOPS, definitions.HOOP_SIZE, definitions.COVER)),
        (Tag.MAXIMUM, (definitions.MAX_STEEL, definitions.HOOP_SPACING, definitions.LEG_SPACING)),
    )
    for definition in tagged_definitions
}
"""The kind of limit of a check's rules, where a rule's description has no tag."""
_MAX_DIGITS = 8


class Requirement(NamedTuple):
    """A limit and the value that must satisfy it, each formatted with its unit."""

    limit: Tag | None
    """``Tag.MINIMUM`` or ``Tag.MAXIMUM``. If unknown, ``required`` is the capacity and ``provided`` the demand."""
    required: str
    provided: str

    @property
    def sign(self) -> str:
        return {Tag.MINIMUM: "≥ ", Tag.MAXIMUM: "≤ "}.get(self.limit, "") if self.limit else ""


def get_rule(result: Result) -> str:
    """Return the description of the rule that governs ``result``, or an empty string if it checks no rules."""
    rule = result.values.get("rule")
    return rule if isinstance(rule, Message) else ""


def get_limit(result: Result) -> Tag | None:
    if rule := get_rule(result):
        # A description may wrap that of another rule, as for the columns of a wall.
        inner_rule = rule.arguments.get("rule") if isinstance(rule, Message) else None
        rule = inner_rule if isinstance(inner_rule, Message) else rule
        tags = (tag for tag in get_tags(rule) if tag in (Tag.MINIMUM, Tag.MAXIMUM))
        return next(tags, _DEFAULT_LIMITS.get(result.check))
    is_index = result._quantity_type is NUMBER and result._category is not Category.DUCTILITY
    return Tag.MAXIMUM if is_index or result._category is Category.SERVICEABILITY else Tag.MINIMUM


def _format_value(result: Result, value: float, system: UnitSystem, digits: int) -> str:
    quantity_type = result._quantity_type
    if quantity_type is RATIO:
        return f"{format_number(100 * value, digits)}%"
    number = quantity_type.convert_to(system, value * (quantity_type.result_scale or 1.0))
    return f"{format_number(number, digits)} {quantity_type.get_unit(system)}".rstrip()


def build_requirement(result: Result, system: UnitSystem) -> Requirement | None:
    """Return the requirement of ``result``, with enough digits to tell the two values of a failure apart."""
    if result.demand is None or result.capacity is None:
        return None
    for digits in range(3, _MAX_DIGITS):
        demand, capacity = (_format_value(result, value, system, digits) for value in (result.demand, result.capacity))
        if demand != capacity or result.demand <= result.capacity:
            break
    limit = get_limit(result)
    return Requirement(limit, demand, capacity) if limit is Tag.MINIMUM else Requirement(limit, capacity, demand)


def describe_shortfall(result: Result, system: UnitSystem) -> Message | None:
    """Return what ``result`` requires and what is provided, or None unless its demand exceeds its capacity."""
    if result.status not in ("fail", "waived") or (result.demand or 0.0) <= (result.capacity or 0.0):
        return None
    if not (requirement := build_requirement(result, system)):
        return None
    limit, required, provided = requirement
    if limit is Tag.MINIMUM:
        text = Message("required at least {required}, provided {provided}", required=required, provided=provided)
    elif limit is Tag.MAXIMUM:
        text = Message("required at most {required}, provided {provided}", required=required, provided=provided)
    else:
        text = Message("the demand of {demand} exceeds the capacity of {capacity}", demand=provided, capacity=required)
    return join_with_colons(get_rule(result), text)


def iter_shortfalls(checked_member: CheckedMember, system: UnitSystem) -> Iterator[tuple[Result, Message]]:
    """Yield each check's governing failure with its shortfall. That of a rule is among the result's remarks instead."""
    governing_ids = set(map(id, checked_member.governing_results))
    for result in checked_member.results:
        if id(result) in governing_ids and not get_rule(result) and (shortfall := describe_shortfall(result, system)):
            yield result, shortfall
