"""Template environment and page rendering shared by the full and brief HTML reports."""

import re
from base64 import b64encode
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from hashlib import sha256
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from rccheck import __version__
from rccheck.checks.result import STATUSES, Result
from rccheck.core.messages import (
    ACTIVE_CATALOGUE,
    JoinedMessage,
    Message,
    PluralMessage,
    Tag,
    Term,
    get_language,
    has_tag,
    join_with_commas,
    join_with_semicolons,
    to_message,
    translate,
)
from rccheck.core.normalization import escape_control_characters
from rccheck.core.units import AREA, STRESS, format_number
from rccheck.formulas.method import MethodMetadata
from rccheck.model.loads import LABEL_KEYS
from rccheck.readers.case_selection import format_names
from rccheck.reports import formatting, requirements, schedule
from rccheck.reports.calculation import steps
from rccheck.reports.calculation.notation import CHECK_NAME_CONTEXT, KEY_NAME_CONTEXT
from rccheck.reports.html import mathml
from rccheck.reports.html.basis import group_methods_by_source
from rccheck.reports.html.document import Document
from rccheck.reports.html.durations import format_load, format_parameters
from rccheck.reports.html.key_plans import UTILIZATION_BANDS, get_utilization_class
from rccheck.reports.html.member_report import MemberReport
from rccheck.reports.identity import format_position

_MAX_HEADER_LENGTH = 80
_UNIT_OR_SYMBOL = re.compile(r"(?<![\w.-])(?:MPa(?![A-Za-z])|fc(?= [=≤≥]))")
_NOTATION = {
    str(term): term
    for term in (Term("a unit", "MPa"), Term("a symbol", "fc"), Term("a symbol", "V"), Term("a symbol", "V_cross"))
}
"""The units and symbols for which a language may have its own notation."""


def render_page(
    template: str, document: Document, member_reports: Sequence[MemberReport], **template_variables: object
) -> bytes:
    """Render the Jinja ``template`` for ``document`` as UTF-8 HTML, with a page for each of ``member_reports``."""
    environment = _get_environment(get_language())
    member_template = environment.get_template("member.html")
    methods = {
        format_method_anchor(usage.metadata): usage.metadata for usage in document.method_usages if usage.metadata
    }
    pages = [
        Markup(member_template.render(member_report=member_report, calculations=member_report.build_calculations()))
        for member_report in document.view.track(member_reports, len(member_reports), "Writing")
    ]
    script = (Path(__file__).with_name("templates") / "filter.js").read_text("utf-8")
    variables = {
        "document": document,
        "member_reports": member_reports,
        "member_pages": pages,
        "methods": methods,
        "script": Markup(script),
        "script_hash": f"sha256-{b64encode(sha256(script.encode()).digest()).decode()}",
    }
    return environment.get_template(template).render(variables | template_variables).encode(errors="backslashreplace")


def _localize_symbol(symbol: str) -> str:
    return translate(_NOTATION.get(symbol, symbol))


def _localize_units(text: str) -> str:
    """Translate ``text``, and put its stress unit and concrete strength in the notation of the active language."""
    if not ACTIVE_CATALOGUE.get():
        return text
    return _UNIT_OR_SYMBOL.sub(lambda match: _localize_symbol(match[0]), translate(text))


def format_method_anchor(method: MethodMetadata) -> str:
    return f"{method.check}-{method.name}"


def _sanitize_value(value: object) -> object:
    """Translate ``value`` and escape its control characters if it is a plain string; otherwise return it unchanged.

    Jinja's HTML escaping does not handle control characters, which could reorder or hide text.
    """
    if isinstance(value, str) and not isinstance(value, Markup):
        return escape_control_characters(_localize_units(value) if isinstance(value, Message) else value)
    return value


def _translate_markup(template: str, /, **arguments: object) -> Markup:
    """Translate ``template``, which may contain markup, and insert the escaped ``arguments``."""
    return _format_message(to_message(template), arguments)


def _translate_plural(singular: str, plural: str, count: int, /, **arguments: object) -> Markup:
    return _format_message(PluralMessage(singular, plural, count=count, **arguments), {"count": count, **arguments})


def _format_message(message: Message, arguments: Mapping[str, object]) -> Markup:
    catalogue = ACTIVE_CATALOGUE.get()
    template = Markup(message.translate_template(catalogue) if catalogue else message.template)
    return template.format_map({name: _sanitize_value(value) for name, value in arguments.items()})


def _translate_check_name(check: str) -> str:
    """Return the translated description of ``check``, or an empty string if there is none."""
    translation = translate(Term(CHECK_NAME_CONTEXT, check))
    return "" if translation == check else translation


def _translate_key_path(path: str) -> str:
    """Translate a member-file key ``path`` such as ``beams[0].main_bars``.

    Return an empty string if any key has no translation, as is the case for symbols.
    """
    if path in _NOTATION:
        return "" if (symbol := _localize_symbol(path)) == path else symbol
    parts = []
    for key, index in re.findall(r"(\w+)(?:\[(\d+)\])?", path) if ACTIVE_CATALOGUE.get() else ():
        if (translated := translate(Term(KEY_NAME_CONTEXT, key))) == key:
            return ""
        parts.append(f"{translated} {int(index) + 1}" if index else translated)
    return translate(JoinedMessage("{first} › {second}", parts)) if parts else ""


def _render_name(name: str, translation: str) -> Markup:
    """Render the check ID or key ``name``, after its ``translation`` if it has one."""
    return Markup("{} <small>{}</small>").format(translation, name) if translation else Markup.escape(name)


def _render_verdict(status: str, label: Message) -> Markup:
    return Markup('<b class="tag {}">{}</b>').format(status, translate(label))


def _format_ratio_or_rank(result: Result) -> str:
    """Format the ratio of ``result``, or the rank of a result that has one instead."""
    return str(result.values.get("rank") or formatting.format_ratio(result.ratio))


def _quote_css_string(text: str) -> Markup:
    """Quote ``text`` for a style sheet, escaping every character that could terminate the string."""
    escaped = (
        char if char.isascii() and char.isalnum() else f"\\{ord(char):06x}"
        for char in escape_control_characters(text)[:_MAX_HEADER_LENGTH]
    )
    return Markup(f'"{"".join(escaped)}"')


@cache
def _get_environment(language: str) -> Environment:
    """Return the environment for ``language``, whose caches hold translated text."""
    environment = Environment(
        loader=PackageLoader("rccheck.reports.html"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_sanitize_value,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
    )
    render_verdict = cache(_render_verdict)
    # These are filters, not macros, because a report calls them for every result.
    filters: dict[str, Callable[..., object]] = {
        "render_check_name": cache(lambda check: _render_name(check, _translate_check_name(check))),
        "render_key_name": cache(lambda key: _render_name(key, _translate_key_path(key))),
        "render_result_verdict": lambda result: render_verdict(result.status, formatting.format_verdict(result)),
        "render_member_verdict": lambda member: render_verdict(
            member.status, formatting.format_member_verdict(member.checked_member)
        ),
        "format_ratio": formatting.format_ratio,
        "format_ratio_or_rank": _format_ratio_or_rank,
        "format_result_value": formatting.format_result_value,
        "get_display_unit": formatting.get_display_unit,
        "format_method_anchor": format_method_anchor,
        "quote_css_string": _quote_css_string,
        "capitalize_translation": formatting.capitalize_translation,
        "translate_check_name": cache(_translate_check_name),
        "label_key_path": cache(lambda path: _translate_key_path(path) or path),
        "format_check_option": lambda check: f"{_translate_check_name(check)} {check}".strip(),
        "format_position": format_position,
        "format_status": formatting.STATUS_LABELS.get,
        "index_keys": lambda keys: {key: index for index, key in enumerate(dict.fromkeys(keys))},
        "localize_symbol": _localize_symbol,
        "localize_units": _localize_units,
        "join_with_commas": join_with_commas,
        "to_check_term": lambda check: Term(CHECK_NAME_CONTEXT, check),
        "join_with_semicolons": join_with_semicolons,
        "to_message": to_message,
        "translate": translate,
        "render_symbol": mathml.render_symbol,
        "render_right_hand_side": mathml.render_right_hand_side,
        "render_numeral": mathml.render_numeral,
    }
    environment.filters |= filters
    environment.tests["out_of_range"] = lambda text: has_tag(text, Tag.RANGE)
    environment.globals |= {
        "_": _translate_markup,
        "ngettext": _translate_plural,
        "pgettext": Term,
        "get_language": get_language,
        "version": __version__,
        "formatting": formatting,
        "steps": steps,
        "build_requirement": requirements.build_requirement,
        "convert_quantities": schedule.convert_quantities,
        "format_load": format_load,
        "format_names": format_names,
        "format_number": format_number,
        "format_parameters": format_parameters,
        "get_quantity_units": schedule.get_quantity_units,
        "get_rule": requirements.get_rule,
        "get_utilization_class": get_utilization_class,
        "group_methods_by_source": group_methods_by_source,
        "AREA": AREA,
        "STRESS": STRESS,
        "STATUSES": STATUSES,
        "UTILIZATION_BANDS": UTILIZATION_BANDS,
        "LABEL_KEYS": LABEL_KEYS,
        "COMMA": Message("{first}, {second}", first="", second=""),
        "COLON": Message("{first}: {second}", first="", second=""),
    }
    return environment
