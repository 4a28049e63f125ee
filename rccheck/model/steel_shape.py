"""A steel shape encased in the concrete."""

import re
from collections.abc import Iterator
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import Field, model_validator

from rccheck.core.normalization import normalize_name
from rccheck.core.units import ANGLE, AREA, LENGTH, STRESS, UnitSystem
from rccheck.model.base import ChoiceParser, FieldValidationError, ScalarParser, StrictModel, quote_input
from rccheck.model.layout import SectionLayout
from rccheck.model.quantity import QuantityParser, YieldStrength, describe_units
lazy from rccheck.formulas.wall.encased import EncasedShape

_DIMENSION = r"\s*([0-9]{1,4}(?:\.[0-9]{1,3})?)\s*"
_MARK = re.compile(rf"b?h\s*-?{'[x×*]'.join([_DIMENSION] * 4)}")


class HShape(NamedTuple):
    """A steel H section: depth, width, web thickness and flange thickness, in mm."""

    H: float
    B: float
    tw: float
    tf: float

    def __str__(self) -> str:
        return f"H-{'x'.join(f'{size:g}' for size in self)}"


class _HShapeParser(ScalarParser):
    def parse_text(self, text: str, system: UnitSystem) -> HShape:
        if not (match := _MARK.fullmatch(normalize_name(text))):
            raise FieldValidationError(
                f"expected H-depth x width x web x flange in mm, as in H-400x200x8x13, found {quote_input(text)}"
            )
        shape = HShape(*map(float, match.groups()))
        if not (0 < shape.tw < shape.B and 0 < 2 * shape.tf < shape.H):
            raise FieldValidationError(
                f"{shape} is not a valid H shape: its dimensions are depth x width x web x flange"
            )
        return shape

    def get_json_schema(self) -> dict[str, Any]:
        return {"type": "string", "examples": ["H-400x200x8x13"]}


class Lattice(StrictModel):
    """Diagonal bars in place of the shape's web."""

    area: Annotated[float, QuantityParser(AREA)] = Field(
        description=f"Total area of the diagonals in one cross-section, {describe_units(AREA)}."
    )
    angle: Annotated[float, QuantityParser(ANGLE, low=10, likely_units=("rad",))] = Field(
        description="Angle between the diagonals and the member's axis, in degrees."
    )

    @model_validator(mode="after")
    def _validate_angle(self) -> Self:
        if self.angle > 90:
            raise FieldValidationError("must be 90 degrees or less: it is measured from the member's axis", "angle")
        return self


class SteelShape(StrictModel):
    """A steel H at the centre of the section."""

    shape: Annotated[HShape, _HShapeParser()] = Field(
        description="H-depth x width x web x flange, such as H-400x200x8x13; always in mm."
    )
    fy: YieldStrength = Field(description=f"Yield strength of the flanges, {describe_units(STRESS)}.")
    web_fy: YieldStrength | None = Field(
        None, description=f"Yield strength of the web or the lattice, {describe_units(STRESS)}. fy if absent."
    )
    lattice: Lattice | None = Field(None, description="A lattice in place of the full web.")
    web_along: Annotated[Literal["D", "b"], ChoiceParser("side", ("D", "b"))] = Field(
        "D", description="With b, M bends the shape about its weak axis: flexure and shear are unchecked."
    )

    @property
    def dimensions(self) -> tuple[float, float]:
        """The shape's overall dimensions along b and along D."""
        return (self.shape.B, self.shape.H) if self.web_along == "D" else (self.shape.H, self.shape.B)

    @property
    def encased(self) -> EncasedShape:
        """The shape as an input to the formulas for encased members."""
        lattice = (self.lattice.area, self.lattice.angle) if self.lattice else (0.0, 0.0)
        return EncasedShape(*self.shape, self.fy, self.web_fy or self.fy, *lattice)

    def iter_fit_errors(self, layout: SectionLayout) -> Iterator[FieldValidationError]:
        """Yield an error, under the key ``steel_shape``, for each incompatibility with ``layout``."""
        shape, lattice = self.shape, self.lattice
        if layout.is_circular:
            yield FieldValidationError("the formulas for a steel shape take a rectangle: give b and D", "steel_shape")
        for key, size, side in zip("bD", self.dimensions, (layout.b, layout.D), strict=True):
            if size >= side:
                sizes = f"it measures {LENGTH.format_quantity(size)}, and {key} is {LENGTH.format_quantity(side)}"
                yield FieldValidationError(f"{shape} does not fit in the section: {sizes}", "steel_shape", "shape")
        if lattice and lattice.area > shape.H * shape.B:
            yield FieldValidationError(
                f"{AREA.format_quantity(lattice.area)} cannot fit in {shape}: check the unit",
                "steel_shape",
                "lattice",
                "area",
            )
