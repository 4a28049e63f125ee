"""A flat plate with bars in two directions, as in a slab or a footing."""

from collections.abc import Iterator
from math import pi, sqrt
from typing import NamedTuple, Self

from pydantic import Field, model_validator

from rccheck.core.units import INCH, LENGTH, UnitSystem
from rccheck.model.bars import BarRow, Bars
from rccheck.model.base import FieldValidationError, StrictModel, raise_validation_errors
from rccheck.model.layout import FACE_NAMES, Sign
from rccheck.model.materials import Steel
from rccheck.model.member import Member
from rccheck.model.quantity import Dimension, Length, describe_units
from rccheck.model.shape import Shape

_LENGTH_UNITS = describe_units(LENGTH)
BAR_KEYS = ("main_bars", "cross_bars")
"""The key of each direction's bars, indexed by ``is_cross``."""


class CrossBars(StrictModel):
    """The inner layers, at right angles to the main bars and of the same steel."""

    top: BarRow | None = Field(None, description="By spacing, as T12@200, or a count across the width.")
    bottom: BarRow | None = Field(None, description="By spacing, as T12@200, or a count across the width.")

    def get_face_bars(self, sign: Sign) -> Bars | None:
        return self.bottom if sign > 0 else self.top

    @model_validator(mode="after")
    def _validate_faces(self) -> Self:
        if not (self.top or self.bottom):
            raise FieldValidationError("has no bars: give top or bottom")
        for sign, face in FACE_NAMES.items():
            if (bars := self.get_face_bars(sign)) and (not bars.size or bars.mixed_groups):
                raise FieldValidationError("expected bars of one size, such as T12@200 or 10-T20", face)
        return self


class OuterBars(CrossBars):
    """The outer layers."""

    steel: Steel = Field(description="The steel of the bars in both directions.")
    cover: Length | None = Field(None, description=f"Clear cover to these bars, or to any stirrups, {_LENGTH_UNITS}.")
    dt: Length | None = Field(None, description=f"From the face to these bars' centre, {_LENGTH_UNITS}.")

    @model_validator(mode="after")
    def _validate_inset(self) -> Self:
        if (self.dt is None) == (self.cover is None):
            raise FieldValidationError("give one of cover (clear cover) and dt (face to bar centre)", "cover")
        return self


class PlateLayer(NamedTuple):
    """The bars of one direction at one face, across the whole width of that direction's strip."""

    bars: Bars
    inset: float
    """The distance from the face to the bars' centre."""
    spacing: float

    @property
    def cover(self) -> float:
        return self.inset - self.bars.diameter / 2


class Plate(Member):
    """A member that is a plate. Each direction is analysed as a strip."""

    thickness: Dimension = Field(description=f"Overall thickness, {_LENGTH_UNITS}.")
    main_bars: OuterBars = Field(description="The outer layers, which resist M.")
    cross_bars: CrossBars | None = Field(None, description="The inner layers, which resist M_cross.")

    def get_strip_width(self, is_cross: bool) -> float:
        """Return the width across which the bars of one direction are distributed."""
        return get_unit_width(self.units)

    @property
    def stirrup_diameter(self) -> float:
        return 0.0

    def build_layers(self, is_cross: bool) -> dict[Sign, PlateLayer]:
        """Return the layers of one direction, by the sign of the moment that puts each in tension."""
        main, width, layers = self.main_bars, self.get_strip_width(is_cross), {}
        mesh = self.cross_bars if is_cross else main
        for sign in FACE_NAMES:
            if not (bars := mesh.get_face_bars(sign) if mesh else None):
                continue
            outer_bars = main.get_face_bars(sign) or bars
            cover = main.dt - outer_bars.diameter / 2 if main.dt else (main.cover or 0.0) + self.stirrup_diameter
            if is_cross and main.get_face_bars(sign):
                cover += outer_bars.diameter
            spacing = bars.spacing or self._calculate_row_spacing(width, bars.count or 1)
            layers[sign] = PlateLayer(bars.distribute_over_width(width), cover + bars.diameter / 2, spacing)
        return layers

    def _calculate_row_spacing(self, width: float, count: int) -> float:
        """Return the centre spacing of ``count`` bars across a strip of ``width`` within a continuous plate."""
        return width / count

    def get_depth_and_area(self) -> tuple[float, float]:
        inset = min(layer.inset for layer in self.build_layers(False).values())
        return self.thickness - inset, self.thickness * self.get_strip_width(False)

    @model_validator(mode="after")
    def _validate_layers(self) -> Self:
        raise_validation_errors(self._iter_layer_errors())
        return self

    def _iter_layer_errors(self) -> Iterator[FieldValidationError]:
        depths: dict[Sign, float] = {}
        for is_cross in (False, True):
            for sign, layer in self.build_layers(is_cross).items():
                path = BAR_KEYS[is_cross], FACE_NAMES[sign]
                depths[sign] = layer.inset + layer.bars.diameter / 2
                if layer.cover < self.stirrup_diameter:
                    yield FieldValidationError("the bars protrude from the concrete", "main_bars", "dt")
                    return
                if layer.inset >= self.thickness / 2 and not is_cross:
                    yield FieldValidationError("the bars reach past mid-depth; measure from their own face", *path)
                if layer.spacing < layer.bars.diameter:
                    width = LENGTH.format_quantity(self.get_strip_width(is_cross), self.units)
                    yield FieldValidationError(f"the bars {layer.bars} do not fit in a width of {width}", *path)
        if (total := sum(depths.values())) > self.thickness:
            yield FieldValidationError(
                f"the layers of bars overlap: with their cover they need {LENGTH.format_quantity(total, self.units)}",
                "thickness",
            )


def get_unit_width(system: UnitSystem) -> float:
    """Return 1 m, or 1 ft under US units, in mm."""
    return 12 * INCH if system == "US" else 1000.0


class PlateColumn(StrictModel):
    """The column that bears on a plate."""

    section: Shape = Field(description="b and D, with D in the plane of M; or a diameter.")

    @model_validator(mode="after")
    def _validate_shape(self) -> Self:
        if self.section.outline or self.section.flange:
            raise FieldValidationError("expected a rectangle or a circle: give b and D, or a diameter", "section")
        return self

    @property
    def equivalent_sides(self) -> tuple[float, float]:
        """The sides (along x, along y); for a circle, those of the square of equal area."""
        b, D = self.section.dimensions
        return (D * sqrt(pi) / 2,) * 2 if self.section.diameter else (D, b)

    @property
    def perimeter_sides(self) -> tuple[float, float]:
        """The same sides; for a circle, those of the square of equal perimeter."""
        b, D = self.section.dimensions
        return (D * pi / 4,) * 2 if self.section.diameter else (D, b)
