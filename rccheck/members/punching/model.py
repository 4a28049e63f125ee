"""Input model of a flat slab at one column."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal, Self, get_args

from pydantic import Field, model_validator

from rccheck.core.units import LENGTH
from rccheck.model.bars import BarGroup
from rccheck.model.base import ChoiceParser, FieldValidationError, StrictModel, raise_validation_errors
from rccheck.model.layout import FACE_NAMES
from rccheck.model.materials import Steel
from rccheck.model.options import Options
from rccheck.model.plate import CrossBars, Plate, PlateColumn
from rccheck.model.quantity import Count, Dimension, QuantityParser, describe_units

Position = Literal["interior", "edge", "corner"]
_LENGTH_UNITS = describe_units(LENGTH)
_Coordinate = Annotated[float, QuantityParser(LENGTH, "any", low=20, likely_units=("m",))]


class ShearBars(StrictModel):
    """Rows of vertical shear reinforcement around the column."""

    type: Annotated[Literal["studs", "stirrups"], ChoiceParser("type of shear bars", ("studs", "stirrups"))] = Field(
        description="Headed studs, or stirrups."
    )
    bars: BarGroup = Field(description="The studs or legs of one row, such as 12-T10.")
    first: Dimension = Field(description=f"From the column's face to the first row, {_LENGTH_UNITS}.")
    spacing: Dimension = Field(description=f"Between rows, {_LENGTH_UNITS}.")
    rows: Count = Field(description="The number of rows.")
    steel: Steel = Field(description="The shear bars' steel.")

    @property
    def last(self) -> float:
        """The distance from the column's face to the last row."""
        return self.first + (self.rows - 1) * self.spacing

    @model_validator(mode="after")
    def _validate_bars(self) -> Self:
        if not self.bars.size or self.bars.mixed_groups:
            raise FieldValidationError("expected a count and one size, such as 12-T10", "bars")
        return self


class SlabOpening(StrictModel):
    """A rectangular opening near the column."""

    x: _Coordinate = Field(description=f"Its centre from the column's, along D, {_LENGTH_UNITS}.")
    y: _Coordinate = Field(description=f"Its centre from the column's, along b, {_LENGTH_UNITS}.")
    width: Dimension = Field(description=f"Its size along x, {_LENGTH_UNITS}.")
    height: Dimension = Field(description=f"Its size along y, {_LENGTH_UNITS}.")


class PunchingChecks(StrictModel):
    """Options for each check of a slab at a column."""

    punching: Options = Field(default_factory=Options, description="Punching shear and its flexural limit.")
    detailing: Options = Field(default_factory=Options, description="The code's detailing rules.")


class Punching(Plate):
    """A flat slab at a column. The slab's interior lies toward positive x, and at a corner also toward positive y."""

    demand_keys: ClassVar = ("V", "M", "M_cross")

    type: Annotated[Literal["punching"], ChoiceParser("type", ("punching",))] = Field(description="The type of member.")
    position: Annotated[Position, ChoiceParser("position", get_args(Position))] = Field(
        description="The column's position. It is flush with any free edge."
    )
    column: PlateColumn = Field(description="The column. At an edge, D runs across the edge.")
    cross_bars: CrossBars = Field(description="The inner layers, at right angles to the main bars.")
    shear_bars: ShearBars | None = Field(None, description="Studs or stirrups. None if absent.")
    openings: tuple[SlabOpening, ...] = Field((), description="Openings in the slab.")
    checks: PunchingChecks = Field(default_factory=PunchingChecks, description="Options for each check.")

    @model_validator(mode="after")
    def _validate_punching(self) -> Self:
        raise_validation_errors(self._iter_punching_errors())
        return self

    def _iter_punching_errors(self) -> Iterator[FieldValidationError]:
        if self.shear_span:
            yield FieldValidationError("punching takes no span: remove shear_span", "shear_span")
        if not any(self.main_bars.get_face_bars(sign) and self.cross_bars.get_face_bars(sign) for sign in FACE_NAMES):
            yield FieldValidationError("punching needs bars in both directions at one face", "cross_bars")
        c1, c2 = self.column.equivalent_sides
        for index, (x, y, width, height) in enumerate((o.x, o.y, o.width, o.height) for o in self.openings):
            if 2 * abs(x) < c1 + width - 1e-6 and 2 * abs(y) < c2 + height - 1e-6:
                message = "the opening overlaps the column: x and y are its centre, from the column's centre"
                yield FieldValidationError(message, "openings", index)
            elif (self.position != "interior" and 2 * x < -c1) or (self.position == "corner" and 2 * y < -c2):
                message = "the opening lies beyond a free edge: the slab's interior is toward positive x and y"
                yield FieldValidationError(message, "openings", index)


MODEL = Punching
