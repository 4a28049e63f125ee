"""Input model of a beam-column joint in one plane."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationInfo, ValidatorFunctionWrapHandler, field_validator, model_validator

from rccheck.core.diagnostics import KeyPath
from rccheck.core.units import FORCE, LENGTH, UnitSystem
from rccheck.model.base import (
    ChoiceParser,
    FieldValidationError,
    Flag,
    StrictModel,
    Text,
    parse_boolean,
    quote_input,
    raise_validation_errors,
)
from rccheck.model.layout import FACE_NAMES
from rccheck.model.materials import Concrete
from rccheck.model.member import Member
from rccheck.model.options import Options
from rccheck.model.quantity import Dimension, Factor, QuantityParser, Span, describe_units
from rccheck.model.reinforcement import Hoops, MainBars, ReinforcedSection
from rccheck.model.shape import Shape

_LENGTH_UNITS = describe_units(LENGTH)


@dataclass(frozen=True)
class _ForceRangeParser(QuantityParser):
    """A parser for one force, or for a list of the minimum and the maximum."""

    def validate_value(self, value: Any, info: Any) -> tuple[float, float]:
        values = value if isinstance(value, list) else [value]
        if len(values) not in (1, 2):
            raise FieldValidationError("expected one force, or a list of the minimum and the maximum")
        forces = [QuantityParser.validate_value(self, item, info) for item in values]
        return min(forces), max(forces)

    def get_json_schema(self) -> dict[str, Any]:
        force = QuantityParser.get_json_schema(self)
        return {"anyOf": [force, {"type": "array", "items": force}]}


class JointPart(StrictModel):
    """A column or beam of a joint, which may be given as the name of a member."""

    member: Text | None = Field(
        None, description="The name of a member of the run, which gives the section, bars, concrete and axial forces."
    )
    concrete: Concrete | None = Field(None, description="The member's concrete. That of the joint if absent.")

    @classmethod
    def expand_shorthand(cls, data: Any, system: UnitSystem) -> Any:
        if isinstance(data, str):
            raise FieldValidationError(
                f"expected a mapping, or the name of a member of the run, found {quote_input(data)}"
            )
        return data

    @classmethod
    def get_shorthand_schemas(cls) -> list[dict[str, Any]]:
        return [{"type": "string"}]


class JointColumn(JointPart):
    """A column of the joint."""

    section: Shape = Field(description="b and D, with D along the beams.")
    main_bars: MainBars | None = Field(None, description="The longitudinal bars, for the rules of a code.")
    hoops: Hoops | None = Field(None, description="The hoops that continue through the joint.")
    N: Annotated[tuple[float, float], _ForceRangeParser(FORCE, "any")] | None = Field(
        None, description=f"The factored axial force, or its minimum and maximum, {describe_units(FORCE)}."
    )
    along: Annotated[Literal["D", "b"], ChoiceParser("side", ("D", "b"))] = Field(
        "D", description="The side of the section that lies along the beams. D if absent."
    )

    @property
    def dimensions(self) -> tuple[float, float]:
        """The column's width across the beams, and its depth along them."""
        b, D = self.section.dimensions
        return (b, D) if self.along == "D" else (D, b)

    @field_validator("main_bars")
    @classmethod
    def _distribute_main_bars(cls, bars: MainBars, info: ValidationInfo) -> MainBars:
        section = info.data.get("section")
        return bars.distribute_over_width(section.dimensions[0]) if section else bars

    @property
    def reinforced_section(self) -> ReinforcedSection:
        """The section with its bars, which requires ``main_bars``."""
        assert self.main_bars
        return ReinforcedSection.model_construct(section=self.section, main_bars=self.main_bars, hoops=self.hoops)

    @model_validator(mode="after")
    def _validate_bar_fit(self) -> Self:
        if self.main_bars:
            self.reinforced_section._validate_bar_fit()  # type: ignore[operator]
        return self


class ColumnAbove(JointColumn):
    """The column above the joint."""

    @classmethod
    def get_shorthand_schemas(cls) -> list[dict[str, Any]]:
        return [*super().get_shorthand_schemas(), {"type": "boolean"}]


class JointBeam(ReinforcedSection, JointPart):
    """A beam, with the bars at its end."""

    offset: Annotated[float, QuantityParser(LENGTH, "any", low=1, likely_units=("m",))] = Field(
        0.0, description=f"From the column's centre line to the beam's, {_LENGTH_UNITS}."
    )


class JointOptions(Options):
    """Options of a joint's check."""

    margin: Factor = Field(1.1, description="Required ratio of the strength to the joint shear; no unit.")
    overstrength: Factor = Field(1.1, description="Multiplies the bars' yield strength; no unit.")

    @field_validator("margin", "overstrength")
    @classmethod
    def _validate_demand_factor(cls, factor: float) -> float:
        if factor < 1:
            raise FieldValidationError("must be 1 or more, since the demand is multiplied by it")
        return factor


class JointChecks(StrictModel):
    """Options for the check of a joint."""

    joint: JointOptions = Field(default_factory=JointOptions, description="Shear strength.")


class Joint(Member):
    """A joint of a column with one beam, or two in line. It has no loads: the beam bars determine its demand."""

    type: Annotated[Literal["joint"], ChoiceParser("type", ("joint",))] = Field(description="The type of member.")
    column: JointColumn = Field(description="The column below.")
    beams: tuple[JointBeam, ...] = Field(description="One or two beams, in the plane of the column's D.")
    column_above: ColumnAbove | None = Field(
        None, description="The column above; true repeats the one below. false if absent."
    )
    transverse_beams: Flag = Field(False, description="true with cross beams on both sides. false if absent.")
    storey_height: Span | None = Field(
        None, description=f"The mean of the storeys above and below, with a column above, {_LENGTH_UNITS}."
    )
    anchorage: Dimension | None = Field(
        None, description=f"With one beam, its hooked bars' projected length, {_LENGTH_UNITS}. 0.75 D if absent."
    )
    checks: JointChecks = Field(default_factory=JointChecks, description="Options for its check.")

    @field_validator("column_above", mode="wrap")
    @classmethod
    def _resolve_flag(cls, value: Any, handler: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
        if (flag := parse_boolean(value)) is None:
            return handler(value)
        column = info.data.get("column")
        return ColumnAbove.model_construct(**dict(column)) if flag and column else None

    def get_depth_and_area(self) -> tuple[float, float]:
        b, D = self.column.dimensions
        return D, b * D

    @model_validator(mode="after")
    def _validate_joint(self) -> Self:
        if len(self.beams) not in (1, 2):
            raise FieldValidationError(
                "expected one beam, or two in line: check the other direction as a separate joint", "beams"
            )
        raise_validation_errors([*self._iter_shape_errors(), *self._iter_beam_errors(), *self._iter_length_errors()])
        return self

    def _iter_shape_errors(self) -> Iterator[FieldValidationError]:
        shapes: dict[KeyPath, Shape] = {
            **(
                {("column_above",): above.section}
                if (above := self.column_above) and above.section != self.column.section
                else {}
            ),
            ("column",): self.column.section,
            **{("beams", i): beam.section for i, beam in enumerate(self.beams)},
        }
        for path, shape in shapes.items():
            if not (shape.b and shape.D) or (shape.flange and path[0] != "beams"):
                yield FieldValidationError("the joint formula requires a rectangle: give b and D", *path, "section")

    def _iter_beam_errors(self) -> Iterator[FieldValidationError]:
        for index, beam in enumerate(self.beams):
            if 2 * abs(beam.offset) >= self.column.dimensions[0] + beam.section.dimensions[0]:
                yield FieldValidationError("the beam lies outside the column's width", "beams", index, "offset")
            for sign, face in FACE_NAMES.items():
                if beam.layout.get_tension_face(sign) is None:
                    yield FieldValidationError(
                        f"the {face} face has no bars, and sway puts both faces in tension", "beams", index, "main_bars"
                    )

    def _iter_length_errors(self) -> Iterator[FieldValidationError]:
        max_beam_depth = max(beam.section.dimensions[1] for beam in self.beams)
        if self.shear_span:
            yield FieldValidationError("a joint has no span: remove shear_span", "shear_span")
        if self.column_above and not self.storey_height:
            yield FieldValidationError("needs storey_height, for the shear in the columns", "column_above")
        if self.storey_height and self.storey_height < 1.5 * max_beam_depth:
            yield FieldValidationError(
                f"is less than 1.5 times the beam's depth of {LENGTH.format_quantity(max_beam_depth)}: check its unit",
                "storey_height",
            )
        if self.anchorage and self.beams[1:]:
            yield FieldValidationError("with two beams the bars pass through the joint: remove anchorage", "anchorage")
        elif self.anchorage and self.anchorage > self.column.dimensions[1]:
            yield FieldValidationError("exceeds the column's D", "anchorage")


MODEL = Joint
