"""Section shapes (rectangular, T, circular or polygonal) and the enclosing steel tube."""

from collections.abc import Iterator
from typing import Any, ClassVar, Self

from pydantic import Field, model_validator

from rccheck.core.number_parsing import split_dimensions
from rccheck.core.units import LENGTH, UnitSystem
from rccheck.model.base import FieldValidationError, StrictModel, quote_input, raise_validation_errors
from rccheck.model.materials import Steel
from rccheck.model.outline import Outline, build_tee_outline, simplify_ring
from rccheck.model.points import RingInput, RingsInput, iter_outline_errors
from rccheck.model.quantity import DIMENSION_PARSER, Dimension, Length, describe_units

_LENGTH_UNITS = describe_units(LENGTH)


class Flange(StrictModel):
    """The slab that acts with a beam, at its top face."""

    width: Dimension = Field(description=f"Effective width, the web included, {_LENGTH_UNITS}.")
    thickness: Dimension = Field(description=f"Slab thickness, {_LENGTH_UNITS}.")


class ShearWeb(StrictModel):
    """The part of an outline that carries a shear."""

    b: Dimension = Field(description=f"Web thickness; the total of all webs in a hollow section, {_LENGTH_UNITS}.")
    d: Dimension = Field(description=f"Effective depth in the direction of the shear, {_LENGTH_UNITS}.")


class Shape(StrictModel):
    """b and D, with a flange for a T; a diameter; or an outline. A rectangle may be written b×D."""

    key_aliases: ClassVar[tuple[str, ...]] = ("h",)

    b: Dimension | None = Field(None, description=f"Width, of the web in a T, {_LENGTH_UNITS}.")
    D: Dimension | None = Field(None, description=f"Overall depth, in the plane of bending, {_LENGTH_UNITS}.")
    diameter: Dimension | None = Field(None, description=f"Diameter of a circular section, {_LENGTH_UNITS}.")
    flange: Flange | None = Field(None, description="The slab of a T section.")
    outline: RingInput | None = Field(
        None, description=f"The corners of any section, in order, each as [x, y] with y up, {_LENGTH_UNITS}."
    )
    holes: RingsInput = Field((), description="The outlines of the section's holes.")
    web: ShearWeb | None = Field(None, description="The part of an outline that carries V.")
    web_cross: ShearWeb | None = Field(None, description="The part that carries V_cross.")

    @classmethod
    def expand_shorthand(cls, data: Any, system: UnitSystem) -> Any:
        if not isinstance(data, str):
            return data
        if not (dimensions := split_dimensions(data)):
            raise FieldValidationError(
                f"expected b×D, such as 400×700, or a mapping of b and D, found {quote_input(data)}"
            )
        for side in dimensions:
            DIMENSION_PARSER.parse_text(side, system)  # so that an error names `section`, not `section.b`
        return dict(zip(("b", "D"), dimensions, strict=True))

    @classmethod
    def get_shorthand_schemas(cls) -> list[dict[str, Any]]:
        return [{"type": "string", "examples": ["400×700"]}]

    @property
    def dimensions(self) -> tuple[float, float]:
        """The section's width and depth (b, D), in mm.

        Both equal the diameter for a circular section. For an outline, they are those of its bounding box.
        """
        if self.outline:
            return Outline((self.outline,)).bounds[1]
        return self.b or self.diameter or 0.0, self.D or self.diameter or 0.0

    @property
    def polygon(self) -> Outline:
        """The outline of a non-circular section, in the coordinate system of ``main_bars.lines``."""
        if self.outline:
            return Outline(tuple(map(simplify_ring, (self.outline, *self.holes))))
        return build_tee_outline(*self.dimensions, *((self.flange.width, self.flange.thickness) if self.flange else ()))

    def _iter_web_errors(self) -> Iterator[FieldValidationError]:
        polygon = self.polygon
        for key, web, outline in (("web", self.web, polygon), ("web_cross", self.web_cross, polygon.transposed)):
            if web and web.d > (depth := outline.bounds[1][1]):
                yield FieldValidationError(
                    f"is more than the outline's {LENGTH.format_quantity(depth)} in that direction", key, "d"
                )
            if web and web.b > 1.001 * (max_width := outline.mid_depth_width):
                yield FieldValidationError(
                    f"is more than the {LENGTH.format_quantity(max_width)} of concrete across the middle of the "
                    "outline",
                    key,
                    "b",
                )

    @model_validator(mode="after")
    def _validate_shape(self) -> Self:
        if self.outline:
            for key in ("b", "D", "diameter", "flange"):
                if getattr(self, key):
                    raise FieldValidationError("cannot be given together with an outline", key)
            raise_validation_errors(iter_outline_errors(self.outline, self.holes))
            raise_validation_errors(self._iter_web_errors())
        elif self.holes or self.web or self.web_cross:
            key = "holes" if self.holes else "web" if self.web else "web_cross"
            raise FieldValidationError("needs an outline: give the section as its corners", key)
        elif self.diameter is not None:
            if self.b or self.D or self.flange:
                raise FieldValidationError("a circular section has a diameter, and no b, D or flange", "diameter")
        elif self.b is None or self.D is None:
            raise FieldValidationError(
                "is missing: give b and D, or a diameter or an outline", "b" if self.b is None else "D"
            )
        elif self.flange and self.flange.width < self.b:
            raise FieldValidationError("is less than b: give the whole width, the web included", "flange", "width")
        elif self.flange and self.flange.thickness >= self.D:
            raise FieldValidationError("must be less than D, which includes the slab", "flange", "thickness")
        return self


class Tube(StrictModel):
    """A square steel tube that confines the concrete and carries no axial load."""

    thickness: Length = Field(description=f"Wall thickness, {_LENGTH_UNITS}.")
    steel: Steel = Field(description="The tube's steel.")
