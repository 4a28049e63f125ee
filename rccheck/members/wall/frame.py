"""Input model of a wall's boundary columns and beam."""

from collections.abc import Iterator
from typing import Self

from pydantic import Field, model_validator

from rccheck.model.base import FieldValidationError, raise_validation_errors
from rccheck.model.layout import FACE_NAMES
from rccheck.model.reinforcement import ReinforcedSection, iter_non_rectangular_errors
from rccheck.model.steel_shape import SteelShape


class FramePart(ReinforcedSection):
    """A column or the beam of a wall. D lies in the wall's plane, and b across it."""

    steel_shape: SteelShape | None = Field(None, description="An encased steel shape. None if absent.")

    @model_validator(mode="after")
    def _validate_frame_part(self) -> Self:
        errors = iter_non_rectangular_errors(self, "a wall")
        raise_validation_errors(error for error in errors if error.path != ("hoops", "cross_legs"))
        raise_validation_errors(self._iter_frame_part_errors())
        return self

    def _iter_frame_part_errors(self) -> Iterator[FieldValidationError]:
        layout = self.layout
        for sign, face in FACE_NAMES.items():
            if layout.get_tension_face(sign) is None:
                yield FieldValidationError(
                    f"the {face} face has no bars; a wall's frame bends in both directions", "main_bars"
                )
        if self.hoops and self.hoops.is_inclined:
            yield FieldValidationError(
                "a wall's frame carries shear in both directions, and requires perpendicular hoops", "hoops", "angle"
            )
        if self.steel_shape:
            yield from self.steel_shape.iter_fit_errors(layout)
            if self.steel_shape.web_along != "D":
                yield FieldValidationError(
                    "a wall's formulas require the web in the wall's plane, along D", "steel_shape", "web_along"
                )
