"""Input model of a wall: a panel, either plain with optional boundary elements, or framed by two equal columns."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, field_validator, model_validator

from rccheck.core.calculation_log import is_above
from rccheck.core.messages import Message
from rccheck.core.units import LENGTH, UnitSystem
from rccheck.formulas import wall
from rccheck.formulas.method import AUTO
from rccheck.members.wall.boundary import Boundary, build_end_strip
from rccheck.members.wall.frame import FramePart
from rccheck.model.ambiguities import iter_width_ambiguities
from rccheck.model.bars import WallBars
from rccheck.model.base import (
    ChoiceParser,
    FieldValidationError,
    Flag,
    StrictModel,
    quote_input,
    raise_validation_errors,
)
from rccheck.model.force_table import ForceTable, list_rows
from rccheck.model.materials import Steel
from rccheck.model.member import InputAmbiguity, Member
from rccheck.model.options import MethodListParser, Options
from rccheck.model.quantity import (
    Count,
    CountParser,
    Dimension,
    Factor,
    Length,
    QuantityParser,
    Span,
    SteelRatio,
    describe_units,
    require_number,
)

_LENGTH_UNITS = describe_units(LENGTH)
_END_STRIP_RATIO = 0.1


class PanelBars(StrictModel):
    """The panel's bars in one direction, as bars or as a ratio."""

    steel: Steel = Field(description="Steel of the panel bars.")
    bars: WallBars | None = Field(
        None, description="layers-size@spacing, such as 2-D13@200; the spacing is in mm, or inches after a # bar."
    )
    ratio: SteelRatio | None = Field(
        None, description="Area of all layers / (thickness × spacing), in place of bars: a fraction, or with %."
    )

    @model_validator(mode="after")
    def _validate_bars_or_ratio(self) -> Self:
        if (self.bars is None) == (self.ratio is None):
            raise FieldValidationError(
                "give one of bars (such as 2-D13@200) and ratio", *(("ratio",) if self.bars else ())
            )
        return self

    def calculate_ratio(self, thickness: float) -> float:
        bars = self.bars
        return bars.area / (thickness * bars.spacing) if bars and bars.spacing else self.ratio or 0.0


_Offset = Annotated[float, QuantityParser(LENGTH, "not negative", low=20, likely_units=("m", "cm"))]


class Opening(StrictModel):
    """A rectangular opening. If every opening in the panel has x and y, aligned openings count once."""

    width: Dimension = Field(description=f"Along the wall, {_LENGTH_UNITS}.")
    height: Dimension = Field(description=f"Up the wall, {_LENGTH_UNITS}.")
    x: _Offset | None = Field(None, description=f"From the panel's left end to its left edge, {_LENGTH_UNITS}.")
    y: _Offset | None = Field(None, description=f"From the base to its lower edge, {_LENGTH_UNITS}.")

    @model_validator(mode="after")
    def _validate_position(self) -> Self:
        if (self.x is None) != (self.y is None):
            given, missing = ("x", "y") if self.y is None else ("y", "x")
            raise FieldValidationError(f"a position needs both x and y: add {missing}, or remove {given}", given)
        return self

    def has_overlap(self, other: Opening) -> bool:
        """Return whether this opening overlaps ``other``.

        Return False if they only touch, or if either has no position.
        """
        if self.x is None or self.y is None or other.x is None or other.y is None:
            return False
        overlaps_in_x = is_above(min(self.x + self.width, other.x + other.width), max(self.x, other.x))
        overlaps_in_y = is_above(min(self.y + self.height, other.y + other.height), max(self.y, other.y))
        return overlaps_in_x and overlaps_in_y


class Panel(StrictModel):
    """The wall between any columns, and below any beam."""

    thickness: Dimension = Field(description=f"Thickness, {_LENGTH_UNITS}.")
    clear_length: Dimension | None = Field(
        None, description=f"Between the columns' faces, or the whole length without columns, {_LENGTH_UNITS}."
    )
    length: Dimension | None = Field(
        None, description=f"The whole length of a wall without columns, in place of clear_length, {_LENGTH_UNITS}."
    )
    clear_height: Dimension = Field(description=f"From the base to the underside of the beam or slab, {_LENGTH_UNITS}.")
    cover: Length | None = Field(
        None, description=f"Clear cover to the horizontal bars, which lie outside the vertical ones, {_LENGTH_UNITS}."
    )
    vertical: PanelBars = Field(description="The vertical bars.")
    horizontal: PanelBars = Field(description="The horizontal bars.")
    openings: tuple[Opening, ...] = Field((), description="Doors, windows and ducts. None if absent.")

    @property
    def width(self) -> float:
        """The panel's size along the wall, whichever key gives it."""
        return self.clear_length or self.length or 0.0

    @model_validator(mode="after")
    def _validate_bars_and_openings(self) -> Self:
        if (self.clear_length is None) == (self.length is None):
            message = "give one of length (a wall without columns) and clear_length (between the columns)"
            raise FieldValidationError(message, *(("length",) if self.length else ()))
        raise_validation_errors([*self._iter_bar_errors(), *self._iter_opening_errors()])
        if sum(opening.width * opening.height for opening in self.openings) > self.width * self.clear_height:
            raise FieldValidationError("the total area of the openings exceeds the panel area", "openings")
        return self

    def _iter_bar_errors(self) -> Iterator[FieldValidationError]:
        for key, bars in (("vertical", self.vertical.bars), ("horizontal", self.horizontal.bars)):
            if bars and bars.count and bars.count * bars.diameter > self.thickness:
                panel_description = f"a panel {LENGTH.format_quantity(self.thickness)} thick"
                yield FieldValidationError(
                    f"{bars.count} layers of {bars.size} do not fit in {panel_description}", key, "bars"
                )
        vertical, horizontal = self.vertical.bars, self.horizontal.bars
        layer_depth = (vertical.diameter if vertical else 0.0) + (horizontal.diameter if horizontal else 0.0)
        layer_count = min((vertical.count if vertical else None) or 1, 2)
        if self.cover and 2 * self.cover + layer_count * layer_depth > self.thickness:
            message = f"the cover and the bars do not fit in a panel {LENGTH.format_quantity(self.thickness)} thick"
            yield FieldValidationError(message, "cover")

    def _iter_opening_errors(self) -> Iterator[FieldValidationError]:
        for index, opening in enumerate(self.openings):
            for key, size, position_key, start, panel_key, panel_size in (
                ("width", opening.width, "x", opening.x, "length" if self.length else "clear_length", self.width),
                ("height", opening.height, "y", opening.y, "clear_height", self.clear_height),
            ):
                limit_text = f"and the {panel_key} is {LENGTH.format_quantity(panel_size)}"
                if size > panel_size:
                    message = f"the opening is larger than its panel: {LENGTH.format_quantity(size)}, {limit_text}"
                    yield FieldValidationError(message, "openings", index, key)
                elif start is not None and is_above(start + size, panel_size):
                    extent_text = f"{position_key} + {key} is {LENGTH.format_quantity(start + size)}, {limit_text}"
                    message = (
                        f"the opening extends outside its panel: {extent_text}. x and y locate its lower left corner"
                    )
                    yield FieldValidationError(message, "openings", index, position_key)
            overlapping_indices = (
                other_index for other_index in range(index) if opening.has_overlap(self.openings[other_index])
            )
            if (other_index := next(overlapping_indices, None)) is not None:
                message = (
                    f"the opening overlaps openings[{other_index}]: move one, or give one opening that encloses both"
                )
                yield FieldValidationError(message, "openings", index, "x")


class WallOptions(Options):
    """Options of a wall's checks."""

    shear: Annotated[str, ChoiceParser("wall shear method", lambda: (AUTO, *wall.SHEAR_METHODS))] = Field(
        AUTO,
        description="The shear method that decides pass or fail. "
        "auto is the lesser of hirosawa-min and 0.7 times gulec-whittaker.",
    )
    flexure: Annotated[str, ChoiceParser("wall flexure method", wall.FLEXURE_METHODS.keys)] | None = Field(
        None,
        description="The flexure method that decides pass or fail. If absent, column-centres; "
        "or superposed, where the columns have a steel shape.",
    )
    compare: Annotated[
        tuple[str, ...], MethodListParser("wall method", lambda: (*wall.SHEAR_METHODS, *wall.FLEXURE_METHODS))
    ] = Field((), description="all, or a list of shear and flexure methods to report for comparison.")
    frame_size: Flag = Field(False, description="true makes the recommended frame size a requirement.")
    concrete_factor: Factor | None = Field(
        None, description="Multiplies the concrete's strength; no unit. With no code, 0.85/1.5 if absent."
    )
    steel_factor: Factor | None = Field(
        None,
        description="Multiplies the bars' strength, and a closed-form flexural strength; no unit. "
        "With no code, 1/1.15 if absent.",
    )

    @field_validator("concrete_factor")
    @classmethod
    def _validate_concrete_factor(cls, factor: float | None) -> float | None:
        if factor and factor > 1:
            raise FieldValidationError(f"must be 1 or less, since the strength is multiplied by it: write 1/{factor:g}")
        return factor


class WallChecks(StrictModel):
    """Options for the checks of a wall."""

    wall: WallOptions = Field(default_factory=WallOptions, description="Shear, flexure, axial force, drift and frame.")
    detailing: Options = Field(default_factory=Options, description="The code's detailing rules.")
    seismic: Options = Field(default_factory=Options, description="The code's seismic rules.")


class _ColumnCountParser(CountParser):
    """Parser of a number of boundary columns: 0, 1 or 2."""

    def parse_text(self, text: str, system: UnitSystem) -> int:
        number, unit, _ = require_number(text)
        if unit or number not in (0, 1, 2):
            raise FieldValidationError(f"expected 0, 1 or 2, found {quote_input(text)}")
        return int(number)

    def get_json_schema(self) -> dict[str, Any]:
        return {"type": "integer", "minimum": 0, "maximum": 2}


class Wall(Member):
    """One storey of a structural wall."""

    demand_keys: ClassVar = ("N", "N_left", "V", "M", "V_cross", "M_cross", "T", "drift")

    type: Annotated[Literal["wall"], ChoiceParser("type", ("wall",))] = Field(description="The type of member.")
    panel: Panel = Field(description="The wall itself, between any columns.")
    columns: FramePart | None = Field(
        None, description="Each of the two equal columns of a framed wall; D lies along the wall."
    )
    boundary: Boundary | None = Field(None, description="Each of the two boundary elements of a wall without columns.")
    beam: FramePart | None = Field(None, description="The beam above the panel; D is its depth.")
    shared_columns: Annotated[int, _ColumnCountParser()] = Field(
        0, description="Number of columns shared with an adjacent wall in line; aij-2018 counts half of each."
    )
    wall_height: Span | None = Field(
        None, description=f"The height of the whole wall above this section, {_LENGTH_UNITS}. Bounded if absent."
    )
    storeys: Count | None = Field(None, description="The number of storeys above this section. Bounded if absent.")
    design_displacement: Length | None = Field(
        None,
        description=f"The design displacement at the top of a special wall, {_LENGTH_UNITS}. "
        "If absent, the stress method decides whether it needs boundary elements.",
    )
    checks: WallChecks = Field(default_factory=WallChecks, description="Options for each check.")

    @property
    def length(self) -> float:
        """The overall length."""
        return self.panel.width + (2 * self.columns.layout.D if self.columns else 0.0)

    def build_end_column(self) -> FramePart:
        """Return what acts as each column: a column, a boundary element, or the outer tenth of the panel."""
        panel, vertical = self.panel, self.panel.vertical
        if self.columns:
            return self.columns
        if self.boundary:
            return self.boundary.build_column(panel.thickness, panel.cover or 0.0)
        ratio = vertical.calculate_ratio(panel.thickness)
        return build_end_strip(panel.thickness, _END_STRIP_RATIO * panel.width, ratio, vertical.bars, vertical.steel)

    def get_depth_and_area(self) -> tuple[float, float]:
        return self.length, self.panel.thickness * self.panel.width + (
            2 * self.columns.layout.area if self.columns else 0.0
        )

    def get_code_exclusion_reason(self) -> Message | None:
        encased = self.columns and self.columns.steel_shape
        return Message("the code's rules apply only to members without a steel shape") if encased else None

    def validate_loads(self, loads: ForceTable) -> ForceTable:
        message = "N_left is the part of N that acts on the left column: also give N, on the whole wall"
        rows = list_rows(super().validate_loads(loads).is_nonzero("N_left") & ~loads.is_given("N"))
        raise_validation_errors(FieldValidationError(message, "loads", index, "N_left") for index in rows)
        return loads

    def find_type_ambiguities(self) -> Iterator[InputAmbiguity]:
        yield from self.iter_unused_key_notices("shared_columns", code_name="aij-2018")
        yield from self.iter_unused_key_notices("design_displacement", code_name="aci-318-19")
        panel = self.panel
        if bars := panel.horizontal.bars:
            required_thickness = bars.width + (panel.vertical.bars.width if panel.vertical.bars else 0.0)
            hint = Message("The number of layers or the thickness may be wrong")
            location_text = Message("in the panel thickness for the layers of both directions")
            yield from iter_width_ambiguities(
                ("panel", "horizontal", "bars"), required_thickness, panel.thickness, location_text, hint
            )

    @model_validator(mode="after")
    def _validate_wall(self) -> Self:
        raise_validation_errors(self._iter_wall_errors())
        return self

    def _iter_plain_wall_errors(self) -> Iterator[FieldValidationError]:
        panel, boundary = self.panel, self.boundary
        if self.shared_columns:
            yield FieldValidationError("needs columns", "shared_columns")
        if boundary and 2 * boundary.length >= panel.width:
            message = f"the two boundary elements leave no web in a wall {LENGTH.format_quantity(panel.width)} long"
            yield FieldValidationError(message, "boundary", "length")
            return
        if boundary and not panel.cover:
            yield FieldValidationError("needs panel.cover, which positions its bars", "boundary")
        elif boundary and panel.cover:
            yield from boundary.iter_fit_errors(panel.thickness, panel.cover)
        end = boundary.length if boundary else _END_STRIP_RATIO * panel.width
        for index, opening in enumerate(panel.openings):
            start = end if opening.x is None else opening.x
            if is_above(end, start) or is_above(start + opening.width, panel.width - end):
                message = (
                    f"the opening cuts the {LENGTH.format_quantity(end)} at the wall's end that acts as its column"
                )
                yield FieldValidationError(message, "panel", "openings", index, "width" if opening.x is None else "x")

    def _iter_wall_errors(self) -> Iterator[FieldValidationError]:
        if not self.columns:
            yield from self._iter_plain_wall_errors()
        elif self.boundary:
            yield FieldValidationError("the columns are the boundary elements: give one of the two", "boundary")
        elif self.panel.length:
            yield FieldValidationError("with columns, give clear_length, between their faces", "panel", "length")
        if self.beam and self.beam.hoops and self.beam.hoops.cross_legs:
            yield FieldValidationError(
                "a wall's beam is checked in its own plane only: remove it", "beam", "hoops", "cross_legs"
            )
        for key, part in (("columns", self.columns), ("beam", self.beam)):
            if part and self.panel.thickness > (width := part.section.dimensions[0]):
                detail = (
                    f"{LENGTH.format_quantity(self.panel.thickness)}, and {key}.section.b is "
                    f"{LENGTH.format_quantity(width)}"
                )
                yield FieldValidationError(
                    f"the panel thickness exceeds the frame width: {detail}", "panel", "thickness"
                )
                break
        if self.concrete.model != "parabola":
            yield FieldValidationError(
                "a wall's formulas use only fc, not a stress-strain curve: remove concrete.model", "concrete", "model"
            )
        if self.checks.wall.shear == "tokuhiro" and not self.beam:
            yield FieldValidationError(
                "tokuhiro adds the frame's strength, and needs a beam", "checks", "wall", "shear"
            )


MODEL = Wall
