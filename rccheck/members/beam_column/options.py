"""Check options of a beam or column."""

from typing import Annotated, Literal

from pydantic import Field, field_validator

from rccheck.core.units import LENGTH, RATIO
from rccheck.formulas import drift, ductility, shear
from rccheck.formulas.analysis import LINEAR_INTERACTION, MOMENT_CURVATURE, RESULTANT, SURFACE
from rccheck.formulas.method import AUTO
from rccheck.model.base import ChoiceParser, FieldValidationError, Flag, StrictModel
from rccheck.model.options import MethodListParser, Options
from rccheck.model.quantity import Count, Dimension, Factor, QuantityParser, describe_units

BIAXIAL_METHODS = (AUTO, SURFACE.name, LINEAR_INTERACTION.name, RESULTANT.name)
DRIFT_METHODS = (AUTO, *drift.METHODS, MOMENT_CURVATURE.name)


class ShearOptions(Options):
    """Options of the shear check."""

    method: Annotated[str, ChoiceParser("shear method", lambda: (AUTO, *shear.METHODS))] = Field(
        AUTO, description="The method that decides pass or fail."
    )
    compare: Annotated[tuple[str, ...], MethodListParser("shear method", shear.METHODS.keys)] = Field(
        (), description="all, or a list of methods to report for comparison."
    )
    margin: Factor | None = Field(
        None, description="Required ratio of the shear strength to the shear at flexural strength; no unit."
    )
    plastic_rotation: Annotated[float, QuantityParser(RATIO, "not negative", high=0.1, likely_units=("%",))] = Field(
        0.0, description="Hinge rotation Rp for the AIJ truss-and-arch methods, in radians."
    )
    motion: Annotated[Literal["I", "II", "none"], ChoiceParser("ground motion", ("I", "II", "none"))] = Field(
        "II", description="Type of ground motion, for jra-seismic."
    )

    @field_validator("margin")
    @classmethod
    def _validate_margin(cls, margin: float | None) -> float | None:
        if margin is not None and margin < 1:
            raise FieldValidationError("must be 1 or more: below 1 the member would fail in shear before it yields")
        return margin


class DuctilityOptions(Options):
    """Options of the ductility check."""

    method: Annotated[str, ChoiceParser("ductility method", lambda: (AUTO, *ductility.METHODS))] = Field(
        AUTO, description="auto is machida within its range, else en1998-3-calibrated; reduced for a large D."
    )
    safety_factor: Factor = Field(1.5, description="The capacity is divided by it; no unit.")
    cycles: Count = Field(10, description="Number of load cycles at each amplitude, for machida.")


class SectionOptions(Options):
    """Options of the section checks: flexure, axial force, curvature ductility and drift."""

    concrete_factor: Factor = Field(1.0, description="Multiplies the concrete's strength; no unit.")
    steel_factor: Factor = Field(1.0, description="Multiplies the main bars' strength; no unit.")
    drift_method: Annotated[str, ChoiceParser("drift method", DRIFT_METHODS)] = Field(
        AUTO, description="auto is hoop-span; moment-curvature is the lumped hinge alone."
    )
    biaxial_method: Annotated[str, ChoiceParser("biaxial method", BIAXIAL_METHODS)] = Field(
        AUTO, description="For moments about both axes. auto is surface, unless the concrete softens."
    )
    second_order: Flag = Field(
        True, description="false states that the loads already include the member's second-order effects."
    )
    hinge_length: Dimension | None = Field(
        None, description=f"Length of the lumped hinge, {describe_units(LENGTH)}. D if absent."
    )

    @field_validator("concrete_factor")
    @classmethod
    def _validate_concrete_factor(cls, factor: float) -> float:
        """Reject a ``factor`` above 1.

        ``steel_factor`` has no such limit, because bars are often credited with 1.1 times their grade.
        """
        if factor > 1:
            raise FieldValidationError(f"must be 1 or less, since the strength is multiplied by it: write 1/{factor:g}")
        return factor


class FrameChecks(StrictModel):
    """Options for each check of a beam or column."""

    shear: ShearOptions = Field(default_factory=ShearOptions, description="Shear strength and margin.")
    ductility: DuctilityOptions = Field(default_factory=DuctilityOptions, description="Displacement ductility.")
    section: SectionOptions = Field(default_factory=SectionOptions, description="Moment-curvature checks.")
    torsion: Options = Field(default_factory=Options, description="Torsion, by the code.")
    crack_width: Options = Field(default_factory=Options, description="Crack width, by the code.")
    deflection: Options = Field(default_factory=Options, description="Deflection, by the code.")
    stress_limit: Options = Field(default_factory=Options, description="Service stresses, by the code.")
    anchorage: Options = Field(default_factory=Options, description="Anchorage and laps, by the code.")
    bond: Options = Field(default_factory=Options, description="Flexural bond, by the code.")
    seismic: Options = Field(default_factory=Options, description="The seismic rules of the code's system.")
    detailing: Options = Field(default_factory=Options, description="The code's detailing rules.")
