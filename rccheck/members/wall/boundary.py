"""The boundary elements of a plain wall, and the columns that stand for its ends."""

from collections.abc import Iterator
from typing import Self

from pydantic import Field, model_validator

from rccheck.core.units import LENGTH
from rccheck.members.wall.frame import FramePart
from rccheck.model.bars import BarGroup, Bars
from rccheck.model.base import FieldValidationError, StrictModel
from rccheck.model.materials import Steel
from rccheck.model.quantity import Dimension, describe_units
from rccheck.model.reinforcement import BarLayer, Hoops, MainBars
from rccheck.model.shape import Shape


class Boundary(StrictModel):
    """The boundary element at each end of a plain wall. It replaces the panel's vertical bars over its length."""

    length: Dimension = Field(description=f"Along the wall, from its end, {describe_units(LENGTH)}.")
    bars: BarGroup = Field(description="The vertical bars, such as 8-T25: half on each face, evenly spaced.")
    steel: Steel = Field(description="The vertical bars' steel.")
    hoops: Hoops | None = Field(
        None, description="The legs of bars run along the wall, and cross_legs through its thickness. None if absent."
    )

    @model_validator(mode="after")
    def _validate_bars(self) -> Self:
        if self.bars.mixed_groups or (self.bars.count or 0) < 4 or (self.bars.count or 0) % 2:
            raise FieldValidationError("expected an even number of bars of one size, at least 4, such as 8-T25", "bars")
        if self.hoops and not (self.hoops.bars and self.hoops.bars.size):
            raise FieldValidationError(
                "needs bars with a size, such as 2-T12@100, which position the main bars", "hoops"
            )
        if self.hoops and (self.hoops.spiral or self.hoops.is_inclined):
            key = "spiral" if self.hoops.spiral else "angle"
            raise FieldValidationError(
                "a boundary element takes horizontal, rectangular hoops: remove it", "hoops", key
            )
        return self

    def iter_fit_errors(self, thickness: float, cover: float) -> Iterator[FieldValidationError]:
        hoop_bars = self.hoops.bars if self.hoops else None
        inset, face_count = cover + (hoop_bars.diameter if hoop_bars else 0.0), (self.bars.count or 0) // 2
        for count, size in ((2, thickness), (face_count, self.length)):
            if 2 * inset + count * self.bars.diameter > size:
                message = f"{count} bars, the hoops and the cover do not fit in {LENGTH.format_quantity(size)}"
                yield FieldValidationError(message, "boundary", "bars")
                return
        if self.hoops and (self.hoops.cross_legs or 0) > face_count:
            message = f"each leg holds a bar, and each face has only {face_count}"
            yield FieldValidationError(message, "boundary", "hoops", "cross_legs")

    def build_column(self, thickness: float, cover: float) -> FramePart:
        """Return the boundary element as a column of width ``thickness``."""
        pair, side_count = (self.bars.replace_count(2),), (self.bars.count or 0) - 4
        side = self.bars.replace_count(side_count) if side_count else None
        main_bars = MainBars.model_construct(steel=self.steel, top=pair, bottom=pair, side=side, cover=cover)
        section = Shape.model_construct(b=thickness, D=self.length)
        return FramePart.model_construct(section=section, main_bars=main_bars, hoops=self.hoops)


def build_end_strip(thickness: float, length: float, ratio: float, bars: Bars | None, steel: Steel) -> FramePart:
    """Return the ``length`` at a panel's end as a column, with the panel's vertical ``bars`` in two layers."""
    area = ratio * thickness * length / 2
    layer_bars = Bars(area, None, bars.size, bars.diameter) if bars else Bars(area)
    layers = tuple(BarLayer.model_construct(bars=layer_bars, depth=share * length) for share in (0.25, 0.75))
    return FramePart.model_construct(
        section=Shape.model_construct(b=thickness, D=length),
        main_bars=MainBars.model_construct(steel=steel, layers=layers),
    )
