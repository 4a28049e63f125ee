"""Input model of a pad footing."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, model_validator

from rccheck.core.number_parsing import split_dimensions
from rccheck.core.units import LENGTH, PRESSURE, UnitSystem
from rccheck.members.beam_column.options import SectionOptions, ShearOptions
from rccheck.model.base import (
    ChoiceParser,
    FieldValidationError,
    Flag,
    StrictModel,
    quote_input,
    raise_validation_errors,
)
from rccheck.model.options import Options
from rccheck.model.plate import CrossBars, Plate, PlateColumn
from rccheck.model.quantity import DIMENSION_PARSER, Dimension, QuantityParser, describe_units

_LENGTH_UNITS, _PRESSURE_UNITS = describe_units(LENGTH), describe_units(PRESSURE)
_UNIT_WEIGHT = 24e-6
"""Of reinforced concrete, in N/mm³."""


class FootingPlan(StrictModel):
    """The base, which may be written width×length."""

    width: Dimension = Field(description=f"Along the column's b, {_LENGTH_UNITS}.")
    length: Dimension = Field(description=f"Along the column's D, in the plane of M, {_LENGTH_UNITS}.")

    @classmethod
    def expand_shorthand(cls, data: Any, system: UnitSystem) -> Any:
        if not isinstance(data, str):
            return data
        if not (dimensions := split_dimensions(data)):
            raise FieldValidationError(f"expected width×length, such as 2400×3000, found {quote_input(data)}")
        for side in dimensions:
            DIMENSION_PARSER.parse_text(side, system)  # so that an error names `plan`, not `plan.width`
        return dict(zip(("width", "length"), dimensions, strict=True))

    @classmethod
    def get_shorthand_schemas(cls) -> list[dict[str, Any]]:
        return [{"type": "string", "examples": ["2400×3000"]}]


class FootingAnchorage(StrictModel):
    """The ends of the bottom bars."""

    hook: Flag = Field(description="true if the bars end in a standard hook or bend.")


class FootingChecks(StrictModel):
    """Options for each check of a footing."""

    footing: Options = Field(default_factory=Options, description="Soil pressure, overturning and bearing.")
    section: SectionOptions = Field(default_factory=SectionOptions, description="Flexure.")
    shear: ShearOptions = Field(default_factory=ShearOptions, description="One-way shear.")
    punching: Options = Field(default_factory=Options, description="Punching shear.")
    anchorage: Options = Field(default_factory=Options, description="Anchorage of the bottom bars.")
    detailing: Options = Field(default_factory=Options, description="The code's detailing rules.")


class Footing(Plate):
    """A pad footing under a concentric column, with loads at its top."""

    demand_keys: ClassVar = ("N", "V", "M", "V_cross", "M_cross")

    type: Annotated[Literal["footing"], ChoiceParser("type", ("footing",))] = Field(description="The type of member.")
    plan: FootingPlan = Field(description="The base. The main bars run along its length.")
    column: PlateColumn = Field(description="The column, with D along the length.")
    cross_bars: CrossBars = Field(description="The inner layers, which run along the width.")
    allowable_pressure: Annotated[float, QuantityParser(PRESSURE, low=0.01, high=20, likely_units=("MPa", "ksf"))] = (
        Field(description=f"The allowable gross soil pressure under service loads, {_PRESSURE_UNITS}.")
    )
    surcharge: Annotated[float, QuantityParser(PRESSURE, "not negative", high=0.5)] = Field(
        0.0, description=f"Permanent load on the whole plan, such as soil, {_PRESSURE_UNITS}."
    )
    anchorage: FootingAnchorage | None = Field(None, description="If absent, a need for hooks is only reported.")
    checks: FootingChecks = Field(default_factory=FootingChecks, description="Options for each check.")

    def get_strip_width(self, is_cross: bool) -> float:
        return self.plan.length if is_cross else self.plan.width

    def _calculate_row_spacing(self, width: float, count: int) -> float:
        side_cover = self.main_bars.cover or self.main_bars.dt or 0.0
        return (width - 2 * side_cover) / (count - 1) if count > 1 else width

    @property
    def dead_pressure(self) -> float:
        """The unfactored pressure of the footing's own weight and the surcharge."""
        return _UNIT_WEIGHT * self.thickness + self.surcharge

    @model_validator(mode="after")
    def _validate_footing(self) -> Self:
        raise_validation_errors(self._iter_footing_errors())
        return self

    def _iter_footing_errors(self) -> Iterator[FieldValidationError]:
        b, D = self.column.section.dimensions
        if b > self.plan.width or self.plan.length < D:
            yield FieldValidationError("the column is larger than the footing's plan", "column", "section")
        if self.shear_span:
            yield FieldValidationError("a footing has no span: remove shear_span", "shear_span")
        for key, bars in (("main_bars", self.main_bars), ("cross_bars", self.cross_bars)):
            if not bars.bottom:
                yield FieldValidationError("a footing needs bottom bars in both directions", key)


MODEL = Footing
