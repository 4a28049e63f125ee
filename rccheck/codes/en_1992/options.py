"""EN 1992-1-1 options that a national annex or a project may set."""

from typing import Annotated, Any, ClassVar, Literal, Self, get_args

from pydantic import Field, field_validator, model_validator

from rccheck.checks.context import MemberContext
from rccheck.codes.en_1998.options import En1998Options
from rccheck.core.units import LENGTH, NUMBER, UnitSystem
from rccheck.model.base import ChoiceParser, FieldValidationError, Flag
from rccheck.model.perimeter_rule import PerimeterRule
from rccheck.model.quantity import Factor, Length, QuantityParser, describe_units

Category = Literal["A", "B", "C", "D", "E", "F", "G"]


class _ExpressionParser(ChoiceParser):
    """A parser that also accepts 6.10 as a number, which loses its last digit."""

    def parse_text(self, text: str, system: UnitSystem) -> str:
        return super().parse_text("6.10" if text == "6.1" else text, system)

    def get_json_schema(self) -> dict[str, Any]:
        return {"enum": [6.1, *self.get_choices()]}


class Ec2Options(En1998Options):
    """EN 1992-1-1:2004, with its options."""

    perimeter_rule: ClassVar = PerimeterRule(2, "rounded", 1.5, "rounded", opening_depths=6)

    alpha_cc: Factor = Field(1.0, description="αcc, for long-term effects on the concrete; no unit.")
    gamma_c: Factor = Field(1.5, description="γc, the partial factor that divides the concrete strength; no unit.")
    gamma_s: Factor = Field(1.15, description="γs, the partial factor that divides the steel strength; no unit.")
    creep: Annotated[float, QuantityParser(NUMBER, "not negative")] = Field(
        2.0,
        description="The effective creep ratio φef of a slender column, a deflection and service stresses; no unit.",
    )
    category: Annotated[Category, ChoiceParser("category of imposed load", get_args(Category))] = Field(
        "B", description="The EN 1991-1-1 category of the live actions, which determines their ψ factors."
    )
    min_cover: Length | None = Field(
        None, description=f"The minimum clear cover, in place of the code's default, {describe_units(LENGTH)}."
    )
    high_snow: Flag = Field(False, description="true for a site above 1,000 m, or in a Nordic country.")
    combination: Annotated[str, _ExpressionParser("combination", ("6.10", "6.10ab"))] = Field(
        "6.10", description="The expression of EN 1990: 6.10, or the worse of 6.10a and 6.10b."
    )
    xi: Annotated[float, QuantityParser(NUMBER, low=0.75, high=1)] = Field(
        0.85, description="ξ, which reduces the unfavourable dead actions in 6.10b; no unit."
    )
    crack_limit: Annotated[float, QuantityParser(LENGTH, low=0.02, high=1, likely_units=("mm",))] = Field(
        0.3, description=f"The maximum allowable crack width, {describe_units(LENGTH)}. 0.3 mm if absent."
    )

    @model_validator(mode="after")
    def _validate_xi(self) -> Self:
        if "xi" in self.model_fields_set and self.combination != "6.10ab":
            raise FieldValidationError("applies only to 6.10b: add combination: 6.10ab", "xi")
        return self

    @field_validator("alpha_cc")
    @classmethod
    def _validate_alpha_cc(cls, factor: float) -> float:
        if factor > 1:
            raise FieldValidationError("must be 1 or less: national annexes give 0.8 to 1")
        return factor

    @field_validator("gamma_c", "gamma_s")
    @classmethod
    def _validate_partial_factor(cls, factor: float) -> float:
        if factor < 1:
            raise FieldValidationError(f"must be 1 or more, since the strength is divided by it: write 1/{factor:g}")
        return factor

    @field_validator("crack_limit")
    @classmethod
    def _validate_crack_limit(cls, width: float) -> float:
        if width > 1:
            raise FieldValidationError("must be 1 mm or less: the code recommends 0.2 to 0.4 mm")
        return width


def get_ec2_options(context: MemberContext[Any]) -> Ec2Options:
    options = context.member.code
    assert isinstance(options, Ec2Options)
    return options
