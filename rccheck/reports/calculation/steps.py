"""Layout of one result's calculation steps, shared by the terminal and the HTML report."""

import math
from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from functools import cache
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from rccheck.checks.definitions import Category
from rccheck.checks.result import Result
from rccheck.checks.section_log import TOTAL_LABEL, ForceTableCell
from rccheck.core.calculation_log import format_range
from rccheck.core.calculation_steps import Expr, Step
from rccheck.core.messages import (
    ENGLISH,
    Message,
    Tag,
    Term,
    get_language,
    has_tag,
    join_with_colons,
    join_with_semicolons,
    to_message,
    translate,
)
from rccheck.core.units import FORCE, MOMENT, NUMBER, RATIO, STRESS, QuantityType, UnitSystem
from rccheck.formulas.accuracy_records import describe_method_accuracy
from rccheck.formulas.method import EVIDENCE_DESCRIPTIONS, MethodMetadata, ValidityRange
from rccheck.pipeline.catalogue import list_method_metadata
from rccheck.reports.calculation.notation import PRIME, STEP_NAME_CONTEXT, format_quantity_name
from rccheck.reports.calculation.substitution import (
    build_number_formatter,
    format_value_and_unit,
    get_display_value,
    iter_leaves,
)
from rccheck.reports.formatting import capitalize_translation, iter_remarks
from rccheck.reports.requirements import get_limit, get_rule

UNITS_NOTE = Message("Values are substituted in N, mm and MPa, and percentages as fractions.")
FORCE_TABLE_NOTE = Message(
    "Depths y are measured from the compression face, and compression is positive. For concrete, A is the "
    "compressed area, σc its mean stress and y the depth of its force; for bars, σc is in the displaced concrete."
)
_FINAL_STEP_NAMES = frozenset(("capacity", "demand"))
_AS_ABOVE = Message("as calculated above", Tag.REPEATED)
_StepKey = tuple[str, float, Expr | None]
_get_step_key = attrgetter("name", "value", "formula")
_COLUMNS = ("y", "epsilon", "sigma_s", "sigma_c", "A", "F", "M")


class Equation(NamedTuple):
    """One displayed step: symbol = formula = substituted values = result."""

    name: str
    formula: Expr | None
    number_formatter: Callable[[Expr], str] | None
    """Function that formats each value substituted into ``formula``.

    None if the substituted form is omitted because it would repeat the formula or the result.
    """
    results: list[tuple[str, str]]
    """The result as (number, unit) pairs: first in SI, then in the display unit system if its unit differs."""
    note: str


class SectionForceTable(NamedTuple):
    """Table of the internal forces of a solved section."""

    formulas: list[tuple[str, Expr]]
    columns: list[tuple[str, str]]
    """Symbol and unit of each column."""
    rows: list[tuple[str, list[str]]]

    def is_total(self, label: str) -> bool:
        return label == TOTAL_LABEL


class Calculation(NamedTuple):
    inputs: list[Equation]
    lines: list[Equation | SectionForceTable]
    ratio: Equation | None
    remarks: list[str]
    method: MethodMetadata | None
    source: list[tuple[str, str]]
    """(heading, sentence) pairs for the method's source and evidence."""
    test_record: list[tuple[str, str]]


def iter_calculations(results: Iterable[Result], system: UnitSystem) -> Iterator[Calculation]:
    """Yield a ``Calculation`` for each of ``results``, with display units from ``system``.

    A step that was already derived for an earlier result is shown as a value, without its formula.
    """
    earlier_steps: set[_StepKey] = set()
    for result in results:
        yield build_calculation(result, system, earlier_steps)
        earlier_steps.update(map(_get_step_key, result._steps))


def build_calculation(result: Result, system: UnitSystem, earlier_steps: Container[_StepKey] = ()) -> Calculation:
    steps = _select_steps(result, earlier_steps)
    translations = _translate_step_names(result, steps)
    quantity_types = {
        translations.get(step.name, step.name): step.quantity_type
        for step in steps
        if not isinstance(step, ForceTableCell)
    }
    inputs = _select_input_steps(steps, result)
    lines: list[Equation | SectionForceTable] = []
    derived_steps = (step for step in steps if step not in inputs)
    for is_tabulated, group in groupby(derived_steps, lambda step: isinstance(step, ForceTableCell)):
        if is_tabulated:
            lines.append(_build_force_table(list(group)))
        else:
            lines += [_build_equation(step, quantity_types, system, translations) for step in group]
    method = find_method_metadata(result.check, result.method)
    return Calculation(
        [_build_equation(step, quantity_types, system, translations) for step in inputs],
        lines,
        _build_ratio_equation(result, translations),
        [*_iter_value_remarks(result), *iter_remarks(result, system)],
        method,
        _describe_source(method) if method and result.capacity is not None else [],
        _describe_test_record(method, result.check) if method and result.capacity is not None else [],
    )


def _select_steps(result: Result, earlier_steps: Container[_StepKey]) -> list[Step]:
    """Return the steps of ``result`` to display, omitting duplicates and unused inputs.

    A step in ``earlier_steps`` is included only if a displayed formula uses it, and then without its own formula. A
    step for the demand is appended if ``result`` has a demand and a capacity but no such step.
    """
    is_new_flags = [
        step.name in _FINAL_STEP_NAMES or _get_step_key(step) not in earlier_steps for step in result._steps
    ]
    used_symbols = {
        (leaf.name, leaf.value)
        for step, is_new in zip(result._steps, is_new_flags, strict=True)
        if step.formula and (is_new or isinstance(step, ForceTableCell))
        for leaf in iter_leaves(step.formula)
    }
    steps: list[Step] = []
    latest_values: dict[str, float] = {}
    for step, is_new in zip(result._steps, is_new_flags, strict=True):
        is_standalone = step.formula or step.name in result.values or step.name in _FINAL_STEP_NAMES
        if isinstance(step, ForceTableCell):
            steps.append(step)
        elif latest_values.get(step.name) != step.value and (
            (is_new and is_standalone) or (step.name, step.value) in used_symbols
        ):
            steps.append(step if is_new or not step.formula else step._replace(formula=None, note=_AS_ABOVE))
            latest_values[step.name] = step.value
    if result.demand is not None and result.capacity is not None and "demand" not in latest_values:
        quantity_type = result._quantity_type
        steps.append(Step("demand", result.demand * (quantity_type.result_scale or 1.0), quantity_type))
    return steps


def _select_input_steps(steps: Sequence[Step], result: Result) -> list[Step]:
    """Return the ``steps`` to list as inputs, before the derivation.

    A step qualifies if its name is unique and it is either not derived or repeated from an earlier calculation. The
    search stops at the first solver output or force table cell, because the order of the later steps shows the
    derivation.
    """
    name_counts = Counter(step.name for step in steps if not isinstance(step, ForceTableCell))
    final_names = _FINAL_STEP_NAMES | {
        step.formula.name for step in steps if step.name in _FINAL_STEP_NAMES and step.formula
    }
    inputs: list[Step] = []
    has_seen_formula = False
    for step in steps:
        if isinstance(step, ForceTableCell) or has_tag(step.note, Tag.SOLVED):
            break
        has_seen_formula = has_seen_formula or step.formula is not None
        is_derived = step.formula or step.name in final_names or (has_seen_formula and step.name in result.values)
        if name_counts[step.name] == 1 and (has_tag(step.note, Tag.REPEATED) or not is_derived):
            inputs.append(step)
    return inputs


def _translate_step_names(result: Result, steps: Sequence[Step]) -> dict[str, str]:
    """Map the names of ``steps``, and "demand", "capacity" and "ratio", to their translations.

    The terms for demand and capacity depend on the type of ``result``. Return an empty mapping if the language is
    English.
    """
    if get_language() == ENGLISH:
        return {}
    if limit := get_rule(result) and get_limit(result):
        required, provided = Term("of a detailing rule", "required"), Term("of a detailing rule", "provided")
        terms = (required, provided) if limit is Tag.MINIMUM else (provided, required)
    elif result._category is Category.DETAILING:
        terms = Term("of a detailing rule", "demand"), Term("of a detailing rule", "capacity")
    elif result._quantity_type not in (FORCE, MOMENT, STRESS):
        terms = Term("of a deformation or a ratio", "demand"), Term("of a deformation or a ratio", "capacity")
    elif result.basis == "allowable":
        terms = Term("of a force", "demand"), Term("allowable", "capacity")
    else:
        terms = Term("of a force", "demand"), Term("of a force", "capacity")
    names = {step.name: step.name.rstrip(PRIME) for step in steps}
    translations = {
        name: translate(Term(STEP_NAME_CONTEXT, unprimed)) + name[len(unprimed) :] for name, unprimed in names.items()
    }
    final_terms = zip(("demand", "capacity", "ratio"), (*terms, to_message("ratio")), strict=True)
    return translations | {name: translate(term) for name, term in final_terms}


def _rename_symbols(formula: Expr, translations: dict[str, str]) -> Expr:
    args = tuple(_rename_symbols(arg, translations) for arg in formula.args)
    return formula._replace(name=translations.get(formula.name, formula.name), args=args)


def _build_equation(
    step: Step, quantity_types: dict[str, QuantityType], system: UnitSystem, translations: dict[str, str]
) -> Equation:
    if translations:
        step = step._replace(
            name=translations.get(step.name, step.name),
            formula=step.formula and _rename_symbols(step.formula, translations),
        )
    value = get_display_value(step)
    formatted_values = (format_value_and_unit(value, step.quantity_type, unit_system) for unit_system in ("SI", system))
    results = {unit: number for number, unit in formatted_values}
    is_symbolic = step.formula and step.formula.args and any(leaf.name for leaf in iter_leaves(step.formula))
    return Equation(
        step.name,
        step.formula,
        build_number_formatter(step, quantity_types) if is_symbolic else None,
        [(number, unit) for unit, number in results.items()],
        translate(to_message(step.note)),
    )


def _build_ratio_equation(result: Result, translations: dict[str, str]) -> Equation | None:
    if result.ratio is None or result.demand is None or result.capacity is None:
        return None
    quantity_type = result._quantity_type
    ratio, demand, capacity = (translations.get(name, name) for name in ("ratio", "demand", "capacity"))
    terms = {demand: result.demand, capacity: result.capacity}
    symbols = tuple(
        Expr("symbol", value * (quantity_type.result_scale or 1.0), name=name) for name, value in terms.items()
    )
    # As in the results table, a ratio above 1 is never rounded to 1.
    digits = 4 if result.ratio <= 1 else max(4, 2 - math.floor(math.log10(result.ratio - 1)))
    step = Step(ratio, result.ratio, NUMBER, Expr("/", result.ratio, symbols))
    number_formatter = build_number_formatter(step, dict.fromkeys(terms, quantity_type), digits)
    return Equation(
        step.name, step.formula, number_formatter, [format_value_and_unit(result.ratio, NUMBER, digits=digits)], ""
    )


def _build_force_table(entries: Sequence[Step]) -> SectionForceTable:
    rows: list[tuple[str, dict[str, Step]]] = []
    for entry in entries:
        if not rows or rows[-1][0] != entry.note or entry.name in rows[-1][1]:
            rows.append((entry.note, {}))
        rows[-1][1][entry.name] = entry
    columns = {
        name: column_entries
        for name in _COLUMNS
        if (column_entries := [entry for entry in entries if entry.name == name])
    }
    # The bar entries come last and have the general formula, so they take precedence.
    formulas = {entry.name: entry.formula for entry in entries if entry.formula}
    formatters = {name: _build_column_formatter(cells) for name, cells in columns.items()}
    return SectionForceTable(
        [(name, formulas[name]) for name in columns if name in formulas],
        [(name, format_value_and_unit(0.0, cells[0].quantity_type)[1]) for name, cells in columns.items()],
        [
            (label, [formatters[name](cells[name]) if name in cells else "" for name in columns])
            for label, cells in rows
        ],
    )


def _build_column_formatter(cells: Sequence[Step]) -> Callable[[Step], str]:
    """Return a function that formats each of ``cells`` with the same number of decimal places.

    Equal precision lets the reader verify the sum of the column.
    """
    quantity_type = cells[0].quantity_type
    scale = 0.01 if quantity_type is RATIO else quantity_type.result_scale or 1.0
    max_magnitude = max(abs(cell.value) / scale for cell in cells) or 1.0
    decimals = min(max(4 - math.floor(math.log10(max_magnitude)), 1), 4)
    return lambda cell: f"{round(cell.value / scale, decimals) + 0.0:,.{decimals}f}"


def _iter_value_remarks(result: Result) -> Iterator[str]:
    """Yield remarks for the text values of ``result``: the tension face and the governing rule."""
    if face := result.values.get("tension_face"):
        yield Message("calculated with the {face} face in tension", face=to_message(str(face)))
    if result._category is Category.DETAILING and (rule := get_rule(result)):
        yield Message("the rule on {description} governs: the demand must not exceed the capacity", description=rule)


@cache
def find_method_metadata(check: str, method: str) -> MethodMetadata | None:
    """Return the metadata of the method named ``method``, or None if no method has that name.

    If several checks register that name, select the one whose dotted name best matches ``check``. An exact match is not
    required, because a check such as ``shear.margin`` reuses the methods of another check.
    """

    def count_matching_parts(metadata: MethodMetadata) -> int:
        pairs = zip(metadata.check.split("."), check.split("."), strict=False)
        return sum(declared_part == requested_part for declared_part, requested_part in pairs)

    candidates = (metadata for metadata in list_method_metadata() if metadata.name == method)
    return max(candidates, key=count_matching_parts, default=None)


def describe_evidence(method: MethodMetadata) -> Message:
    return Message("the method as coded {evidence}", evidence=to_message(EVIDENCE_DESCRIPTIONS[method.evidence]))


def list_recalled_remarks(method: MethodMetadata) -> list[str]:
    """Return the remarks of ``method`` on the values that were recalled, and not read from a source."""
    return [line for _, lines in method.remarks for line in lines if "recalled" in line.lower()]


def _describe_source(method: MethodMetadata) -> list[tuple[str, str]]:
    return _format_sentences(
        (Message("Source"), to_message(method.source)), (Message("Evidence"), describe_evidence(method))
    )


def _describe_test_record(method: MethodMetadata, check: str) -> list[tuple[str, str]]:
    return _format_sentences((Message("In tests"), join_with_semicolons(describe_method_accuracy(check, method.name))))


def describe_method(method: MethodMetadata) -> list[tuple[str, str]]:
    """Return (heading, sentence) pairs for the summary, validity ranges and test record of ``method``."""
    ranges = join_with_semicolons(map(_format_range, method.ranges))
    return [
        *_format_sentences((Message("Summary"), to_message(method.summary))),
        *([(Message("Range"), _ensure_full_stop(translate(ranges)))] if ranges else []),
        *_describe_test_record(method, method.check),
    ]


def _format_range(validity_range: ValidityRange) -> Message:
    span = format_range(validity_range.low, validity_range.high, validity_range.quantity_type)
    if validity_range.rationale:
        span = Message("{span} {rationale}", span=span, rationale=to_message(validity_range.rationale))
    return join_with_colons(format_quantity_name(validity_range.name), span)


def _ensure_full_stop(text: str) -> str:
    full_stop = translate(Message("{text}.", text=""))
    return text.rstrip("." + full_stop) + full_stop


def format_sentence(text: str) -> str:
    return _ensure_full_stop(capitalize_translation(text))


def _format_sentences(*pairs: tuple[str, str]) -> list[tuple[str, str]]:
    return [(heading, format_sentence(text)) for heading, text in pairs if text]
