"""Symbolic formulas of a method, obtained by running it on example members."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from rccheck.checks.registry import Check
from rccheck.checks.result import Result
from rccheck.checks.settings import Settings
from rccheck.core.arithmetic import maximum, minimum
from rccheck.core.calculation_log import LIMIT_NOTE, CalculationLog
from rccheck.core.calculation_steps import Expr, Step
from rccheck.core.messages import Tag, has_tag
from rccheck.core.units import NUMBER, QuantityType
from rccheck.formulas.method import MethodMetadata
from rccheck.formulas.superposition import SUPERPOSED
from rccheck.model.loads import Load
from rccheck.model.member import Member
from rccheck.model.options import Options
from rccheck.pipeline.evaluation import bind_load, create_context, run_check
from rccheck.pipeline.planning import resolve_check_plan
from rccheck.pipeline.validation import build_member
from rccheck.readers import RawMember

_STEEL_SHAPE = {"shape": "H-400x200x8x13", "fy": 235}
_BEAM_VARIANTS: dict[str, dict[str, Any]] = {
    "a beam without hoops": {"stirrups": None, "clear_length": 30000},
    "a beam in tension": {"loads": [{"N": -100, "V": 100, "M": 100}]},
    "a short beam": {"clear_length": 900, "loads": [{"V": 100}]},
    "a beam with fc = 60 MPa": {"concrete": {"fc": 60}},
    "a beam with a steel shape": {"steel_shape": _STEEL_SHAPE},
    "a column with a steel shape": {"steel_shape": _STEEL_SHAPE, "type": "column"},
}


class _BoundRecordingLog(CalculationLog):
    """A calculation log that records every bound, whether or not it governs."""

    __slots__ = ()

    def apply_optional_bound(
        self,
        name: str,
        value: float,
        quantity_type: QuantityType = NUMBER,
        *,
        low: float | None = None,
        high: float | None = None,
    ) -> float:
        return self.apply_bound(name, value, quantity_type, low=low, high=high, rationale=LIMIT_NOTE)

    def apply_bound(
        self,
        name: str,
        value: float,
        quantity_type: QuantityType = NUMBER,
        *,
        low: float | None = None,
        high: float | None = None,
        rationale: str = "",
    ) -> float:
        if has_tag(rationale, Tag.FLOOR):
            return super().apply_bound(name, value, quantity_type, low=low, rationale=rationale)
        value = value if low is None else maximum(value, low)
        return self.record_step(f"{name}′", value if high is None else minimum(value, high), quantity_type, rationale)


def _create_bound_recording_log(options: Options) -> CalculationLog:
    return _BoundRecordingLog(explain=True)


class FormulaTrace(NamedTuple):
    """The calculation steps of a method for one example, excluding the steps shown for earlier examples."""

    example: str
    steps: list[Step]


def build_example_members(templates: Iterable[RawMember]) -> dict[str, Member]:
    """Build example members from ``templates``, keyed by description.

    The result has one member per template, followed by variants of the beam template that exercise other branches of
    the formulas.
    """
    # A design code would replace the research methods.
    templates_without_code = (
        replace(raw, data={k: v for k, v in raw.data.items() if k != "code"}) for raw in templates
    )
    templates_by_type = {raw.data["type"]: raw for raw in templates_without_code}
    examples = {f"a {name.replace('_', ' ')}": build_member(raw) for name, raw in templates_by_type.items()}
    beam = templates_by_type["beam"]
    for description, changes in _BEAM_VARIANTS.items():
        data = {key: value for key, value in (beam.data | changes).items() if value is not None}
        examples[description] = build_member(replace(beam, data=data))
    return examples


def trace_method(method: MethodMetadata, examples: Mapping[str, Member]) -> list[FormulaTrace]:
    """Return the calculation steps of ``method`` for the members in ``examples``, without duplicates.

    The list is empty if ``method`` uses the numerical section solver or applies to none of ``examples``.
    """
    if method.check.startswith("section") and method is not SUPERPOSED:
        return []
    traces: list[FormulaTrace] = []
    for description, member in examples.items():
        # A knee joint's legs are checked in shear like beams, so they add no steps.
        if traces and type(member) is not type(examples[traces[0].example]):
            continue
        results = (
            result
            for result in _iter_method_results(method, member)
            if result.method == method.name and result.capacity is not None
        )
        if result := next(results, None):
            traces.append(FormulaTrace(description, _select_contributing_steps(result._steps)))
    return remove_repeated_steps(traces)


def remove_repeated_steps(traces: Iterable[FormulaTrace]) -> list[FormulaTrace]:
    """Remove from each of ``traces`` the steps that occur in an earlier one; drop empty traces."""
    unique_traces: list[FormulaTrace] = []
    seen: set[Hashable] = set()
    for description, steps in traces:
        if new_steps := [step for step in steps if _get_step_key(step) not in seen]:
            unique_traces.append(FormulaTrace(description, new_steps))
        seen.update(map(_get_step_key, steps))
    return unique_traces


def _get_step_key(step: Step) -> Hashable:
    """Return a key that identifies ``step`` by name and formula, ignoring the example's values."""

    def get_expression_key(expr: Expr) -> Hashable:
        return expr.value if expr.op == "number" else (expr.op, expr.name, *map(get_expression_key, expr.args))

    return step.name, step.formula and get_expression_key(step.formula)


def _iter_method_results(method: MethodMetadata, member: Member) -> Iterator[Result]:
    """Yield the results of checking ``member`` with ``method`` as a comparison method, then as the selected method.

    The comparison comes first because it may give a capacity even where ``method`` cannot be selected to govern.
    """
    checks: list[Check[Any]] = [
        check
        for check in resolve_check_plan(member, Settings()).checks
        if f"{check.id}.".startswith(f"{method.check}.")
    ]
    for settings in (
        Settings(explain=True, is_nominal=True, compare=(method.name,)),
        Settings(explain=True, is_nominal=True, methods=(method.name,)),
    ):
        context = create_context(member, settings)
        context.create_log = _create_bound_recording_log  # type: ignore[method-assign]
        for check in checks[:1]:
            for load in (bind_load(load, member, context) for load in (*member.loads, Load())):
                if check.is_applicable is None or check.is_applicable(context, load):
                    yield from run_check(context, check, load)


def _iter_symbols(expr: Expr | None) -> Iterator[str]:
    if expr is not None and expr.op == "symbol":
        yield expr.name
    for arg in expr.args if expr else ():
        yield from _iter_symbols(arg)


def _select_contributing_steps(steps: Sequence[Step]) -> list[Step]:
    """Return the ``steps`` on which the capacity and demand depend, keeping the last of each name."""
    pending_names, selected_steps = {"capacity", "demand"}, []
    for step in reversed(steps):
        if step.name in pending_names:
            pending_names.remove(step.name)
            if has_tag(step.note, Tag.SPAN):  # the derivation of the span depends on the example, not on the method
                step = step._replace(formula=None, note="shear span")
            pending_names.update(_iter_symbols(step.formula))
            selected_steps.append(step)
    return [step for step in reversed(selected_steps) if step.name not in ("capacity", "safety_factor")]
