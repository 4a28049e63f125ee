"""The EN 1998-1 options, and the curvature ductility that they give."""

from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, field_validator, model_validator

from rccheck.codes.base import SeismicCodeOptions
from rccheck.core.calculation_log import CalculationLog, is_below
from rccheck.core.units import NUMBER
from rccheck.model.base import ChoiceParser, FieldValidationError
from rccheck.model.materials import Steel
from rccheck.model.quantity import QuantityParser

DuctilityClass = Literal["dcl", "dcm"]
CLASS_B_STRAIN, CLASS_C_STRAIN = 0.05, 0.075
"""The minimum strain at the tensile strength of each class of steel (EN 1992-1-1, Table C.1)."""


def get_class_strain(steel: Steel) -> float | None:
    """Return the strain that gives the class of ``steel``, or None if neither its grade nor its keys state it."""
    return steel.strain_at_fu if "strain_at_fu" in steel.model_fields_set else None


class En1998Options(SeismicCodeOptions):
    system: Annotated[DuctilityClass, ChoiceParser("ductility class", get_args(DuctilityClass))] | None = Field(
        None, description="The ductility class, whose EN 1998-1 rules then apply whatever the loads."
    )
    q0: Annotated[float, QuantityParser(NUMBER, low=1, high=8)] | None = Field(
        None, description="The basic behaviour factor, which dcm requires; no unit."
    )
    T1: Annotated[float, QuantityParser(NUMBER, high=20)] | None = Field(
        None, description="The building's fundamental period in seconds, which dcm requires; no unit."
    )
    TC: Annotated[float, QuantityParser(NUMBER, high=3)] | None = Field(
        None, description="The period in seconds at the end of the spectrum's plateau, which dcm requires; no unit."
    )

    @field_validator("system", mode="before")
    @classmethod
    def _reject_high_ductility(cls, system: Any) -> Any:
        if isinstance(system, str) and system.strip().lower() == "dch":
            raise FieldValidationError("dch is not supported, because its rules are unconfirmed: use dcl or dcm")
        return system

    @model_validator(mode="after")
    def _validate_ductility_inputs(self) -> Self:
        if self.system == "dcm" and (keys := [key for key in ("q0", "T1", "TC") if getattr(self, key) is None]):
            raise FieldValidationError(f"dcm needs {', '.join(keys)}, to calculate the curvature ductility", "system")
        return self

    def calculate_curvature_ductility(self, steel: Steel, log: CalculationLog, moment_ratio: float = 1.0) -> float:
        """Return μφ (5.2.3.4) for main bars of ``steel``. For a wall, q0 is multiplied by ``moment_ratio``, MEd/MRd."""
        q0, T1, TC = (log.record_step(key, getattr(self, key)) for key in ("q0", "T1", "TC"))
        if moment_ratio != 1:
            q0 = log.record_step("q0_reduced", q0 * moment_ratio)
        ductility = 2 * q0 - 1 if T1 >= TC else 1 + 2 * (q0 - 1) * TC / T1
        is_class_c = not is_below(get_class_strain(steel) or 0.0, CLASS_C_STRAIN)
        return log.record_result("mu_phi", ductility if is_class_c else 1.5 * ductility)
