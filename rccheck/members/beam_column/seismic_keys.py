"""The keys of a beam or column for seismic design, coupling beams and compatibility torsion."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Self

from pydantic import Field, model_validator

from rccheck.core.messages import Message
from rccheck.core.units import ANGLE, FORCE, LENGTH
from rccheck.model.bars import BarGroup, HoopBars
from rccheck.model.base import FieldValidationError, Flag, StrictModel, raise_validation_errors
from rccheck.model.materials import Steel
from rccheck.model.member import CodeOptions, InputAmbiguity
from rccheck.model.quantity import Count, QuantityParser, Span, describe_units
from rccheck.model.reinforcement import Hoops, ReinforcedSection

_BEAM_KEYS = ("gravity_shear", "coupling", "diagonal_bars")
_SYSTEMS_BY_KEY = {
    "end_hoops": ("ordinary", "intermediate", "special", "dcm"),
    "gravity_shear": ("intermediate", "special", "dcm"),
    "diagonal_bars": ("special",),
    "base": ("dcm",),
}
"""The values of the code option ``system`` under which each key is used."""


class EndHoops(StrictModel):
    """The hoops of the hinge region at each end."""

    bars: HoopBars = Field(description="legs-size@spacing, such as 4-D13@100.")
    cross_legs: Count | None = Field(None, description="Legs that run along b. The two of the outer hoop if absent.")
    steel: Steel = Field(description="The hoops' steel.")
    length: Span = Field(description=f"From the face of each support, {describe_units(LENGTH)}.")

    @model_validator(mode="after")
    def _validate_bar_size(self) -> Self:
        if not self.bars.count:
            raise FieldValidationError("needs bars with a size, such as 4-D13@100", "bars")
        return self


class DiagonalBars(StrictModel):
    """One of the two diagonal groups of a coupling beam."""

    bars: BarGroup = Field(description="The bars of one group, such as 4-D25.")
    angle: Annotated[float, QuantityParser(ANGLE)] = Field(description="Angle to the beam's axis, in degrees.")
    steel: Steel = Field(description="The diagonal bars' steel.")

    @model_validator(mode="after")
    def _validate_group(self) -> Self:
        if not self.bars.count:
            raise FieldValidationError("expected a count and a size, such as 4-D25", "bars")
        if not 5 <= self.angle <= 60:
            raise FieldValidationError("must be from 5 to 60 degrees, measured from the beam's axis", "angle")
        return self


class SeismicSection(ReinforcedSection):
    """A reinforced section with the keys that the seismic rules of a code read."""

    if TYPE_CHECKING:
        type: str
        code: CodeOptions | None

    end_hoops: EndHoops | None = Field(
        None, description="The hoops of the hinge regions. If absent, hoops runs the whole length."
    )
    gravity_shear: Annotated[float, QuantityParser(FORCE, "not negative")] | None = Field(
        None,
        description=f"A beam's factored gravity shear at a face, {describe_units(FORCE)}. If absent, it comes from "
        "the actions or the export, or is bounded by the maximum V.",
    )
    compatibility_torsion: Flag = Field(
        False, description="true if the structure can redistribute T after cracking. false if absent."
    )
    coupling: Flag = Field(False, description="true for a beam that couples two walls. false if absent.")
    diagonal_bars: DiagonalBars | None = Field(None, description="One diagonal group of a coupling beam.")
    base: Flag = Field(True, description="false for a dcm column that is not at the building's base. true if absent.")

    def copy_at_hinge(self) -> Self:
        """Return the member with ``end_hoops`` in place of its hoops."""
        if not (end := self.end_hoops):
            return self
        hoops = Hoops.model_construct(
            steel=end.steel, bars=end.bars, cross_legs=end.cross_legs, spiral=bool(self.hoops and self.hoops.spiral)
        )
        return self.model_copy(update={"hoops": hoops, "end_hoops": None})

    def iter_unused_seismic_keys(self) -> Iterator[InputAmbiguity]:
        for key, systems in _SYSTEMS_BY_KEY.items():
            if key in self.model_fields_set and getattr(self.code, "system", None) not in systems:
                yield InputAmbiguity(
                    Message("{key} is not used: the code's system has no rule for it", key=key), "notice"
                )

    @model_validator(mode="after")
    def _validate_seismic_keys(self) -> Self:
        raise_validation_errors(
            [*self._iter_type_errors(), *self._iter_end_hoop_errors(), *self._iter_diagonal_errors()]
        )
        return self

    def _iter_type_errors(self) -> Iterator[FieldValidationError]:
        if self.type == "beam" and not self.base:
            yield FieldValidationError("applies only to a column: remove it", "base")
        for key in _BEAM_KEYS if self.type == "column" else ():
            if getattr(self, key):
                yield FieldValidationError("applies only to a beam: remove it", key)

    def _iter_end_hoop_errors(self) -> Iterator[FieldValidationError]:
        if not self.end_hoops:
            return
        if not self.hoops:
            yield FieldValidationError("also requires hoops, for the length between the hinge regions", "end_hoops")
            return
        for error in self.copy_at_hinge()._iter_compatibility_errors():
            yield FieldValidationError(str(error), "end_hoops", *(error.path[1:] if error.path[0] == "hoops" else ()))

    def _iter_diagonal_errors(self) -> Iterator[FieldValidationError]:
        if self.diagonal_bars and not self.coupling:
            yield FieldValidationError("applies only to a coupling beam: add 'coupling: true'", "diagonal_bars")
