"""Input model of a beam or column."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from rccheck.core.calculation_log import is_above
from rccheck.core.messages import Message
from rccheck.core.units import LENGTH
from rccheck.members.beam_column.far_end import FarEnd
from rccheck.members.beam_column.options import FrameChecks
from rccheck.members.beam_column.seismic_keys import SeismicSection
from rccheck.members.beam_column.service_keys import ServiceKeys, iter_cantilever_gaps
from rccheck.model.base import ChoiceParser, FieldValidationError, raise_validation_errors
from rccheck.model.force_table import ForceTable, list_rows
from rccheck.model.loads import DEMAND_KEYS
from rccheck.model.member import CoverageGap, InputAmbiguity, Member
from rccheck.model.quantity import Span, describe_units
from rccheck.model.round_off import RoundOffThresholds
from rccheck.model.shape import Tube
from rccheck.model.steel_shape import SteelShape

_CROSS_FORCE_KEYS = ("V_cross", "M_cross", "M_cross_far")


class FrameMember(ServiceKeys, SeismicSection, Member):
    """A beam or a column."""

    demand_keys: ClassVar = tuple(key for key in DEMAND_KEYS if key not in ("N_left", "M_twist"))

    type: Annotated[Literal["beam", "column"], ChoiceParser("type", ("beam", "column"))] = Field(
        description="The type of member."
    )
    tube: Tube | None = Field(None, description="A square steel tube that confines the concrete.")
    steel_shape: SteelShape | None = Field(None, description="An encased steel shape. None if absent.")
    near_end: FarEnd | None = Field(
        None, description="For a section between the ends: the bars of the end opposite far_end, for aij-2018."
    )
    far_end: FarEnd | None = Field(
        None, description="The other end's bars, for the design shear of aij-2018. The same as this end's if absent."
    )
    clear_length: Span | None = Field(None, description=f"Between the faces of the supports, {describe_units(LENGTH)}.")
    bracing: Annotated[Literal["braced", "cantilever"], ChoiceParser("bracing", ("braced", "cantilever"))] | None = (
        Field(
            None,
            description="braced, also if the analysis includes P-Δ, gives a buckling length of clear_length, and "
            "cantilever twice that. If absent, a column passes only if it passes with both.",
        )
    )
    effective_length: Span | None = Field(
        None, description=f"The buckling length l0 in the plane of D, {describe_units(LENGTH)}. It replaces bracing."
    )
    effective_length_cross: Span | None = Field(
        None,
        description="A column's buckling length in the plane of b, or the spacing of a beam's lateral supports, "
        f"{describe_units(LENGTH)}.",
    )
    checks: FrameChecks = Field(default_factory=FrameChecks, description="Options for each check.")

    @model_validator(mode="after")
    def _validate_frame_member(self) -> Self:
        raise_validation_errors(self._iter_frame_member_errors())
        return self

    def validate_loads(self, loads: ForceTable) -> ForceTable:
        loads = self._zero_cross_round_off(super().validate_loads(loads))
        raise_validation_errors(self._iter_load_errors(loads))
        return loads

    @property
    def variant(self) -> str | None:
        return "encased" if self.steel_shape else None

    def get_code_exclusion_reason(self) -> Message | None:
        return Message("the code's rules apply only to members without a steel shape") if self.steel_shape else None

    def copy_at_far_end(self) -> Self:
        """Return a copy of the member with the main bars of ``far_end``."""
        return self.copy_at_end(self.far_end)

    def copy_at_end(self, end: FarEnd | None) -> Self:
        bars = end.resolve_bars(self) if end else self.main_bars
        return self.model_copy(update={"main_bars": bars, "near_end": None, "far_end": None})

    def find_type_ambiguities(self) -> Iterator[InputAmbiguity | CoverageGap]:
        yield from self.iter_unused_seismic_keys()
        yield from self.iter_unused_key_notices("near_end", code_name="aij-2018")
        if self.steel_shape and not self.measured:
            layout, (width, depth) = self.layout, self.steel_shape.dimensions
            if is_above(2 * layout.hoop_inset, min(layout.D - depth, layout.b - width)):
                reason = Message("the steel shape extends outside the line of the hoops: check its size, and b and D")
                yield CoverageGap("input", reason)

    def find_load_ambiguities(self) -> Iterator[InputAmbiguity]:
        for ambiguity in self.iter_unused_key_notices("far_end", code_name="aij-2018"):
            has_far_end_load = (self.loads.is_given("M_far") | self.loads.is_given("M_cross_far")).any()
            if has_far_end_load and self.copy_at_far_end().main_bars != self.main_bars:
                reason = Message(
                    "a load's far end would be checked with this end's bars, as only aij-2018 uses far_end: "
                    "define each end as a separate member"
                )
                yield InputAmbiguity(reason, "unchecked")
            else:
                yield ambiguity

    def find_load_gaps(self) -> Iterator[CoverageGap]:
        if self.support == "cantilever":
            rows, middle = self.layout.rows, self.layout.D / 2
            top_area = sum(row.bars.area for row in rows if is_above(middle, row.depth))
            bottom_area = sum(row.bars.area for row in rows if is_above(row.depth, middle))
            yield from iter_cantilever_gaps(self.loads, top_area, bottom_area)

    def _get_round_off_threshold(self, key: str) -> float:
        layout = self.layout
        depth = layout.width if key.startswith("M_cross") else layout.D
        round_off = RoundOffThresholds(layout.area, depth, self.concrete.fc)
        return round_off.moment if key.startswith("M") else round_off.force

    def _zero_cross_round_off(self, loads: ForceTable) -> ForceTable:
        """Return ``loads`` with each force in the plane of b set to zero if it is below the round-off threshold.

        Such forces would otherwise cause spurious results or input errors. The loads of a symmetric column that can be
        checked in the plane of b are returned unchanged.
        """
        keys = [key for key in _CROSS_FORCE_KEYS if loads.is_nonzero(key).any()]
        if not keys or (
            self.type == "column"
            and self.layout.is_vertically_symmetric
            and not self._find_cross_force_error("V_cross")
        ):
            return loads
        # Use zero, not NaN: an absent force defaults to the other end's value or to an implied value.
        forces = {key: loads.get_demands(key) for key in keys}
        return loads.replace_demands(
            {
                key: np.where(abs(force) < self._get_round_off_threshold(key), 0.0, force)
                for key, force in forces.items()
            }
        )

    def _iter_frame_member_errors(self) -> Iterator[FieldValidationError]:
        section = self.section
        if self.tube and (not section.b or section.b != section.D or section.flange):
            yield FieldValidationError("the tube's confinement is defined only for a square section", "tube")
        if self.steel_shape and self.main_bars.lines:
            yield FieldValidationError(
                "the formulas for a steel shape require a rectangle with rows of bars", "steel_shape"
            )
        elif self.steel_shape:
            yield from self.steel_shape.iter_fit_errors(self.layout)
        for key, end in (("near_end", self.near_end), ("far_end", self.far_end)):
            if end:
                yield from end.iter_fit_errors(self, key)
        if self.near_end and not self.far_end:
            yield FieldValidationError("also requires far_end, since both ends yield", "near_end")

    def _iter_load_errors(self, loads: ForceTable) -> Iterator[FieldValidationError]:
        if self.shear_span is None and self.clear_length is None:
            yield from self._iter_missing_span_errors(loads)
        errors = [
            FieldValidationError(reason, "loads", rows[0], key)
            for key in _CROSS_FORCE_KEYS
            if (rows := list_rows(loads.is_nonzero(key))) and (reason := self._find_cross_force_error(key))
        ]
        yield from sorted(errors, key=lambda error: error.path[1])[:1]

    def _iter_missing_span_errors(self, loads: ForceTable) -> Iterator[FieldValidationError]:
        hint, checks = "needs a span: add clear_length or shear_span", self.checks
        has_load_span = loads.is_nonzero("M") & loads.is_nonzero("V")
        if checks.shear.enabled and checks.shear.margin and not (loads and has_load_span.all()):
            yield FieldValidationError(f"{hint}, or give each load M and V", "checks", "shear", "margin")
        if checks.shear.enabled and not self.code:
            for shear_key, moment_key in (("V", "M"), ("V_cross", "M_cross")):
                is_significant = abs(loads.get_demands(shear_key)) >= self._get_round_off_threshold("V")
                for index in list_rows(is_significant & ~loads.is_given(moment_key)):
                    message = f"shear {hint}, or give the load its {moment_key}"
                    yield FieldValidationError(message, "loads", index, shear_key)
        for key, options in (("ductility", checks.ductility), ("drift", checks.section)):
            for index in list_rows(loads.is_given(key) & ~has_load_span) if options.enabled else ():
                yield FieldValidationError(f"{key} {hint}, or give the load M and V", "loads", index, key)

    def _find_cross_force_error(self, key: str) -> str | None:
        """Return the reason that force ``key`` cannot be checked in the plane of b, or None."""
        layout = self.layout
        if self.section.flange and self.steel_shape:
            return "a T section with a steel shape supports loads only in its own plane"
        if layout.is_circular:
            return None
        if not all(row.bars.count for row in layout.rows):
            return "needs the position of each bar: give the main bars as counts and sizes, not as areas"
        if key == "V_cross" and self.hoops and not (self.hoops.bars and self.hoops.bars.count):
            return "needs the hoops as bars, such as 4-D13@100: a ratio applies to one direction only"
        return None


MODEL = FrameMember
