"""The log in which a formula records intermediate values, applied bounds and range violations."""

from typing import Any, Self, cast

from rccheck.core.arithmetic import TracedFloat, get_expression, maximum, minimum, to_number
from rccheck.core.calculation_steps import Expr, Step
from rccheck.core.columns import Column, OptionalColumn, RowValues, defer_call, where
from rccheck.core.messages import Message, Tag, get_error_message, get_tags, to_message
from rccheck.core.units import NUMBER, QuantityType

_RELATIVE_TOLERANCE = 1e-9
"""The relative tolerance for comparing a value with a bound.

It absorbs unit conversion error, so that a ratio such as 36 cm / 12 cm compares equal to 3 in every unit system.
"""


LIMIT_NOTE = Message("limit", Tag.LIMIT)
"""The default note of a step whose value was clamped to a bound."""
NEVER_NEGATIVE = Message("never negative", Tag.FLOOR)
WEB_CRUSHING = Message("web crushing", Tag.CRUSHING)
_PARTIAL_FACTOR = Message("partial factor", Tag.FACTOR)


class MethodNotApplicableError(Exception):
    """Raised when a method cannot calculate a capacity for a member. ``message`` states the reason."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


def get_failure_reason(error: Exception) -> Message:
    """Return the message of ``error``, which is either a ``MethodNotApplicableError`` or a solver exception."""
    if isinstance(error, MethodNotApplicableError):
        return error.message
    return Message("{error}", error=get_error_message(error))


def is_below(value: float, bound: float) -> bool:
    return value < bound - _RELATIVE_TOLERANCE * abs(bound)


def is_above(value: float, bound: float) -> bool:
    return value > bound + _RELATIVE_TOLERANCE * abs(bound)


def format_range(low: float | None, high: float | None, quantity_type: QuantityType) -> Message:
    """Format the range from ``low`` to ``high``, where None means unbounded."""
    format_bound = quantity_type.format_quantity
    if low is None:
        return Message("any value") if high is None else Message("up to {high}", high=format_bound(high))
    if high is None:
        return Message("{low} or more", low=format_bound(low))
    return Message("{low} to {high}", low=format_bound(low), high=format_bound(high))


def make_limit_warning(name: str, value: str, bound: str, rationale: str = "") -> Message:
    """Build the warning that the quantity ``name`` was clamped from ``value`` to ``bound``.

    If the reason ``rationale`` is given, its text and tags are added to the warning.
    """
    arguments = {"quantity": to_message(name), "value": value, "bound": bound}
    if not rationale:
        return Message("limit: {quantity} = {value} is limited to {bound}", Tag.LIMIT, Tag.CAP, **arguments)
    tags = (Tag.LIMIT, Tag.CAP, *get_tags(rationale))
    return Message(
        "limit: {quantity} = {value} is limited to {bound} ({rationale})",
        *tags,
        rationale=to_message(rationale),
        **arguments,
    )


def _is_text(warning: object) -> bool:
    return not isinstance(warning, RowValues)


class CalculationLog:
    """The values, warnings and calculation steps of one check result.

    Numbers are traced and steps are recorded only if ``explain`` is true. A log may serve many rows, in which case its
    entries can be columns.
    """

    __slots__ = ("figure_data", "in_range", "limits", "partial_factors", "steps", "values", "warnings")

    def __init__(self, *, limits: bool = True, partial_factors: bool = True, explain: bool = False) -> None:
        self.limits = limits
        self.partial_factors = partial_factors
        self.values: dict[str, float | str | None] = {}
        self.warnings: list[Message] = []
        self.in_range = True
        self.steps: list[Step] | None = [] if explain else None
        self.figure_data: object = None
        """The solver output from which the result's figure is drawn."""

    @property
    def is_recording_steps(self) -> bool:
        return self.steps is not None

    def create_branch(self) -> Self:
        """Return an independent copy of the log, so that several methods can each extend the same recorded steps."""
        branch = object.__new__(self.__class__)
        branch.limits, branch.partial_factors = self.limits, self.partial_factors
        branch.values, branch.warnings, branch.in_range = self.values.copy(), self.warnings.copy(), self.in_range
        branch.steps = None if self.steps is None else self.steps.copy()
        branch.figure_data = self.figure_data
        return branch

    copy_from_column = create_branch

    def record_input(self, name: str, value: float, quantity_type: QuantityType = NUMBER, note: str = "") -> float:
        """Record the input ``value`` as a calculation step, without adding it to ``values``."""
        if self.steps is None:
            return value
        self.steps.append(Step(name, float(value), quantity_type, None, note))
        return TracedFloat(Expr("symbol", float(value), name=name))

    def record_result(self, name: str, value: float, quantity_type: QuantityType = NUMBER, note: str = "") -> float:
        """Record ``value`` as a calculation step, and store it in ``values`` under ``name``, in result units.

        A value in a formula-specific unit is not stored in ``values``.
        """
        if scale := quantity_type.result_scale:
            self.values[name] = (value if self.steps is None else to_number(value)) / scale
        return value if self.steps is None else self.record_step(name, value, quantity_type, note)

    def record_step(self, name: str, value: float, quantity_type: QuantityType = NUMBER, note: str = "") -> float:
        """Record the intermediate ``value`` as a calculation step, without adding it to ``values``."""
        if self.steps is None:
            return value
        formula = value.expr if isinstance(value, TracedFloat) else None
        self.steps.append(Step(name, float(value), quantity_type, formula, note))
        return TracedFloat(Expr("symbol", get_expression(value).value, name=name))

    def record_partial_factor(self, name: str, value: float) -> float:
        """Record and return a code's material or member factor, or 1 if ``partial_factors`` is false."""
        return self.record_input(name, value if self.partial_factors else 1.0, note=_PARTIAL_FACTOR)

    def apply_optional_bound(
        self,
        name: str,
        value: float,
        quantity_type: QuantityType = NUMBER,
        *,
        low: float | None = None,
        high: float | None = None,
    ) -> float:
        """Clamp ``value`` between ``low`` and ``high``, unless the ``limits`` option is false."""
        return self.apply_bound(name, value, quantity_type, low=low, high=high) if self.limits else value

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
        """Clamp ``value`` to the formula's bounds ``low`` and ``high``, and warn if it changes."""
        for is_beyond, bound, limit in ((is_below, low, maximum), (is_above, high, minimum)):
            if bound is None or (is_limited := is_beyond(value, bound)) is False:
                continue
            clamped = where(is_limited, limit(value, bound), value)
            texts = quantity_type.format_quantity(value), quantity_type.format_quantity(clamped)
            self.add_warning(defer_call(make_limit_warning, name, *texts, rationale), is_limited)
            value = self.record_step(f"{name}′", clamped, quantity_type, rationale or LIMIT_NOTE)
        return value

    def check_validity_range(
        self,
        name: str,
        value: float,
        quantity_type: QuantityType = NUMBER,
        *,
        low: float | None = None,
        high: float | None = None,
        rationale: str = "",
    ) -> None:
        """Mark the result out of range if ``value`` is outside the calibration range ``low`` to ``high``."""
        is_outside = (False if low is None else is_below(value, low)) | (
            False if high is None else is_above(value, high)
        )
        if is_outside is False:
            return
        arguments = {
            "quantity": to_message(name),
            "value": quantity_type.format_quantity(value),
            "span": format_range(low, high, quantity_type),
        }
        self.mark_out_of_range(
            Message(
                "{quantity} = {value}; the range is {span} {rationale}", rationale=to_message(rationale), **arguments
            )
            if rationale
            else Message("{quantity} = {value}; the range is {span}", **arguments),
            is_outside,
        )

    def mark_out_of_range(self, reason: Message, condition: bool = True) -> None:
        """Mark the rows for which ``condition`` is true as out of range."""
        self.in_range = self.in_range & where(condition, False, True)
        self.add_warning(Message("out of range: {reason}", Tag.RANGE, reason=reason), condition)

    def add_warning(self, message: Message, condition: Any = True) -> None:
        """Add ``message`` to the rows for which ``condition`` is true. A result lists each distinct warning once."""
        if type(condition) is Column:
            self.warnings.append(cast(Message, OptionalColumn(condition, message)))
        elif condition and (isinstance(message, RowValues) or message not in filter(_is_text, self.warnings)):
            self.warnings.append(message)

    def record_label(self, name: str, label: str) -> None:
        """Store ``label``, such as a failure mode, in ``values`` under ``name``."""
        self.values[name] = label
