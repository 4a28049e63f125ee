"""Text formatting shared by human-readable reports: numbers, verdicts, remarks and the summary."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from unicodedata import east_asian_width

from rccheck.checks.definitions import Category
from rccheck.checks.result import Result
from rccheck.core.diagnostics import Waiver
from rccheck.core.messages import (
    ENGLISH,
    Message,
    PluralMessage,
    Term,
    get_language,
    join_with_colons,
    join_with_commas,
    join_with_semicolons,
    to_message,
    translate,
)
from rccheck.core.units import FORCE, LENGTH, MOMENT, RATIO, UnitSystem, format_number
from rccheck.model.member import Member
from rccheck.pipeline.checked_member import CheckedMember
from rccheck.readers.case_selection import format_names
from rccheck.reports.requirements import describe_shortfall, get_rule

STATUS_LABELS = {
    "pass": Message("PASS"),
    "fail": Message("FAIL"),
    "unchecked": Message("UNCHECKED"),
    "waived": Message("WAIVED"),
    "info": Message("info"),
}
_OUT_OF_RANGE_LABELS = {status: Message("{verdict}*", verdict=verdict) for status, verdict in STATUS_LABELS.items()}
WAIVERS_TITLE = Message("Waivers and exclusions")
UNCHECKED_INPUT_TITLE = Message("Input that no member covers")
NOTHING_TO_VERIFY = Message("nothing to verify: no load gives a demand that was checked")
_CAPACITY_TITLES = {
    frozenset([True]): Term("allowable", "Capacity"),
    frozenset([True, False]): Term("some allowable, some not", "Capacity"),
}


def format_result_value(result: Result, value: float | None, system: UnitSystem) -> str:
    """Format ``value``, a demand or capacity of ``result``, in the unit from ``get_display_unit``."""
    if value is None:
        return "-"
    if result._quantity_type is RATIO:
        return f"{100 * value:.2f}"
    quantity_type = result._quantity_type
    value = quantity_type.convert_to(system, value * (quantity_type.result_scale or 1.0))
    if value >= 1e9 or 0 < value < 0.1:
        return format_number(value, 2)
    return f"{value:,.{0 if value >= 999.95 else 1 if value >= 9.995 else 2}f}"


def get_display_unit(result: Result, system: UnitSystem) -> str:
    return "%" if result._quantity_type is RATIO else result._quantity_type.get_unit(system)


def format_ratio(ratio: float | None, decimals: int = 2) -> str:
    """Format ``ratio`` with ``decimals`` places, never rounding a value above 1 down to 1.00."""
    if ratio is None:
        return "-"
    if ratio > 999:
        return ">999"
    return (
        f"{ratio:.0f}" if ratio >= 99.995 else f"{max(ratio, 1 + 10**-decimals) if ratio > 1 else ratio:.{decimals}f}"
    )


def format_verdict(result: Result) -> str:
    """Return the verdict of ``result``, with an asterisk if it is outside its method's validity range."""
    return (STATUS_LABELS if result.in_range else _OUT_OF_RANGE_LABELS)[result.status]


def format_member_verdict(checked_member: CheckedMember) -> str:
    """Return the verdict of ``checked_member``, with an asterisk if a result that determines it is out of range."""
    if checked_member.status == "info":
        return Message("nothing to verify")
    return (_OUT_OF_RANGE_LABELS if checked_member.out_of_range_count else STATUS_LABELS)[checked_member.status]


def format_member_status(status: str) -> Message:
    return Message("nothing to verify") if status == "info" else STATUS_LABELS[status]


def format_member_type(member: Member) -> Message:
    return to_message(member.type.replace("_", " "))


def describe_member(member: Member) -> Message:
    """Return the type of ``member`` for its heading, which tells if a beam is checked only as a section."""
    if member.type == "beam" and not (member.shear_span or getattr(member, "clear_length", None)):
        return Message("beam, section check")
    return format_member_type(member)


def format_check_label(result: Result) -> str:
    if not result.load_case:
        return result.check
    return Message("{check} under {load}", check=result.check, load=result.load_case)


def get_capacity_title(results: Iterable[Result]) -> Message:
    """Return the title of the capacity column for ``results``.

    The translation depends on whether all, some or none of the strengths in ``results`` are allowable values.
    """
    strengths = (
        result
        for result in results
        if result._quantity_type in (FORCE, MOMENT) and result._category is not Category.DETAILING
    )
    allowable_flags = frozenset(result.basis == "allowable" for result in strengths)
    return _CAPACITY_TITLES.get(allowable_flags) or to_message("Capacity")


def get_translation_note() -> Message | None:
    """Return the machine-translation disclaimer, or None if the report is in English."""
    if get_language() == ENGLISH:
        return None
    return Message("A language model translated this text, and no engineer has reviewed it.")


def format_waiver(waiver: Waiver) -> Message:
    text = join_with_colons(waiver.subject, waiver.reason)
    if waiver.members and waiver.members != (waiver.subject,):
        text = Message("{text} ({members})", text=text, members=format_names(waiver.members, 5))
    if waiver.kind == "waiver":
        return Message("waived: {reason}", reason=text)
    return Message("excluded: {reason}", reason=text)


def capitalize_translation(text: str) -> str:
    """Translate ``text`` and capitalize its first letter, unless the translation contains East Asian wide characters.

    In such text, a leading Latin letter is a mathematical symbol, whose case must not change.
    """
    translation = translate(text)
    has_wide_chars = any(east_asian_width(char) == "W" for char in translation)
    return translation if has_wide_chars else translation[:1].upper() + translation[1:]


def format_result_line(result: Result, system: UnitSystem = "SI") -> str:
    """Format the check, load, demand, capacity, ratio and method of ``result`` on one line."""
    unit = f" {get_display_unit(result, system)}".rstrip()
    parts = [
        f"{label} {format_result_value(result, value, system)}{unit}"
        for label, value in (("demand", result.demand), ("capacity", result.capacity))
        if value is not None
    ]
    parts += [] if result.ratio is None else [f"ratio {format_ratio(result.ratio)}"]
    load_suffix = f" under {result.load_case}" if result.load_case else ""
    return f"{result.check}{load_suffix}: {', '.join(parts)} ({result.method}, {result.basis})"


def iter_remarks(result: Result, system: UnitSystem, *, include_spans: bool = False) -> Iterator[str]:
    """Yield the warnings of ``result``, then remarks on its basis and notable values.

    The warning that a rule is violated is replaced by what the rule requires and what is provided.
    """
    shortfall = describe_shortfall(result, system) if (rule := get_rule(result)) else None
    for warning in result.warnings:
        if not (shortfall and isinstance(warning, Message) and warning.arguments.get("description") == rule):
            yield warning
    if shortfall:
        yield shortfall
    if result.basis == "mean" and result.status in ("pass", "fail"):
        yield Message(
            "{method} is a mean value here: about half of real members have a lower capacity", method=result.method
        )
    if mode := result.values.get("mode"):
        yield (
            Message("flexural strength is reached first")
            if mode == "flexure"
            else Message("shear strength is reached first")
        )
    if isinstance(moment := result.values.get("M_implied"), float):
        yield Message(
            "the load gives no M, so M is taken as V × ah = {moment}",
            moment=MOMENT.format_quantity(moment * 1000000.0, system),
        )
    if isinstance(efficiency := result.values.get("efficiency"), float):
        yield Message(
            "efficiency {efficiency}: ratio of the corner strength to the strength of a plain leg",
            efficiency=f"{efficiency:.0%}",
        )
    for name in ("a", "ah") if include_spans else ():
        if isinstance(span := result.values.get(name), float) and (source := result.values.get(f"{name}_from")):
            yield Message(
                "span {name} = {span}, from {source}",
                name=name,
                span=LENGTH.format_quantity(span, system),
                source=source,
            )


def get_message_key(message: object) -> Hashable:
    """Return a hashable key for ``message`` that ignores its numeric arguments."""
    if not isinstance(message, Message):
        return message
    arguments = (
        get_message_key(value)
        for name, value in message.arguments.items()
        if isinstance(value, Message) or name == "quantity" or not _starts_with_number(str(value))
    )
    return message.template, *arguments


def _starts_with_number(text: str) -> bool:
    return text.lstrip("-−")[:1].isdigit()


def format_count(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def format_member_count(count: int) -> Message:
    return PluralMessage("{count:,} member", "{count:,} members", count=count)


def format_error_count(count: int) -> Message:
    return PluralMessage("{count:,} input error", "{count:,} input errors", count=count)


def format_summary_line(summary: Mapping[str, int]) -> Message:
    """Format the ``summary`` counts, for example as ``2 members: 11 checks pass, 1 fails.``"""
    passed, failed = summary["pass"], summary["fail"]
    status_counts: list[Message] = []
    if passed or failed or summary["unchecked"] or summary["waived"]:
        status_counts.append(PluralMessage("{count:,} check passes", "{count:,} checks pass", count=passed))
        status_counts.append(PluralMessage("{count:,} fails", "{count:,} fail", count=failed))
    if summary["unchecked"]:
        status_counts.append(Message("{count:,} unchecked", count=summary["unchecked"]))
    if summary["waived"]:
        status_counts.append(Message("{count:,} waived", count=summary["waived"]))
    if unverified_count := summary["nothing_to_verify"]:
        status_counts.append(
            Message("{members} with nothing to verify", members=format_member_count(unverified_count))
            if status_counts
            else Message("nothing to verify")
        )
    parts = [join_with_colons(format_member_count(summary["members"]), join_with_commas(status_counts))]
    if out_of_range_count := summary["out_of_range"]:
        parts.append(Message("{count:,} out of range (*)", count=out_of_range_count))
    if summary["errors"]:
        parts.append(format_error_count(summary["errors"]))
    if unassigned_count := summary.get("frames_left_out"):
        parts.append(
            PluralMessage("{count:,} frame with no member", "{count:,} frames with no member", count=unassigned_count)
        )
    if skipped_count := summary["skipped_files"]:
        parts.append(
            PluralMessage("{count:,} other file skipped", "{count:,} other files skipped", count=skipped_count)
        )
    return Message("{text}.", text=join_with_semicolons(parts))


STATUS_STYLES = {"pass": "green", "fail": "bold red", "unchecked": "bold yellow", "waived": "cyan", "info": "dim"}
