from typing import Annotated, ClassVar, Literal

from pydantic import Field

from rccheck.model.base import ChoiceParser, StrictModel
from rccheck.model.member import Member
from rccheck.model.options import Options
from rccheck.model.quantity import Span


class PadChecks(StrictModel):
    """Options for the checks of a pad."""

    bearing: Options = Field(default_factory=Options, description="Bearing.")


class Pad(Member):
    """A square pad."""

    demand_keys: ClassVar = ("N",)

    type: Annotated[Literal["pad"], ChoiceParser("type", ("pad",))] = Field(description="The type of member.")
    side: Span = Field(description="The length of each side.")
    checks: PadChecks = Field(default_factory=PadChecks, description="Options.")


MODEL = Pad
