"""Concrete and reinforcing steel models."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from rccheck.core.normalization import normalize_name, normalize_unicode
from rccheck.core.units import LENGTH, NUMBER, RATIO, STRESS, UnitSystem
from rccheck.model.base import ChoiceParser, FieldValidationError, StrictModel
from rccheck.model.grades import GRADES, STEEL_PRESETS, CylinderStrengthParser, GradeParser, get_grade_strain_at_fu
from rccheck.model.quantity import YIELD_STRENGTH_PARSER, QuantityParser, YieldStrength, describe_units
from rccheck.section import ElasticPlastic, MenegottoPinto

__all__ = ["GRADES", "Concrete", "Steel"]

_PRESET_PARSER = ChoiceParser("steel preset", STEEL_PRESETS.keys)


def _apply_preset(data: dict[str, Any], entries: dict[str, Any], system: UnitSystem) -> dict[str, Any]:
    try:
        properties = STEEL_PRESETS[_PRESET_PARSER.parse_text(str(entries["preset"]), system)]
    except FieldValidationError as error:
        raise FieldValidationError(str(error), "preset") from None
    for key in ("grade", *properties):
        if normalize_name(key) in entries:
            raise FieldValidationError("cannot be given with a preset, which sets fy, Es, fu and strain_at_fu", key)
    return data | properties | ({} if "model" in entries else {"model": "menegotto-pinto"})


class Steel(StrictModel):
    """A grade such as SD345, a preset, a yield strength alone, or a mapping."""

    grade: Annotated[str, GradeParser()] | None = Field(None, description="A grade, which gives fy.")
    preset: Annotated[str, _PRESET_PARSER] | None = Field(
        None, description="A tested menegotto-pinto bar. It gives mean test values, not design values."
    )
    fy: YieldStrength = Field(
        description=f"Yield strength or 0.2% proof stress, {describe_units(STRESS)}. Or give a grade."
    )
    Es: Annotated[
        float, QuantityParser(STRESS, low=1e4, high=5e5, likely_units=("GPa", "ksi", "MPa", "kgf/cm²", "psi"))
    ] = Field(205_000.0, description=f"Young's modulus, {describe_units(STRESS)}. 205,000 MPa if absent.")
    fu: (
        Annotated[float, QuantityParser(STRESS, low=150, high=2500, likely_units=YIELD_STRENGTH_PARSER.likely_units)]
        | None
    ) = Field(None, description=f"Tensile strength, {describe_units(STRESS)}.")
    strain_at_fu: Annotated[float, QuantityParser(RATIO, high=0.5, likely_units=("%",))] = Field(
        0.10,
        description=(
            "Strain at the tensile strength, where the bar fractures: a fraction, or with %. If absent, that of the "
            "grade's ductility class, or else 10%."
        ),
    )
    model: Annotated[
        Literal["elastic-plastic", "menegotto-pinto"],
        ChoiceParser("steel model", ("elastic-plastic", "menegotto-pinto")),
    ] = Field("elastic-plastic", description="menegotto-pinto is for bars with no yield plateau.")
    exponent: Annotated[float, QuantityParser(NUMBER)] = Field(
        3.0, description="Sharpness n of the Menegotto-Pinto curve's knee; no unit."
    )

    @classmethod
    def expand_shorthand(cls, data: Any, system: UnitSystem) -> Any:
        if isinstance(data, str | int | float):
            if normalize_name(str(data)).startswith("sun"):
                data = {"preset": _PRESET_PARSER.parse_text(str(data), system)}
            elif normalize_unicode(str(data))[:1].isalpha() or not normalize_unicode(str(data)):
                data = {"grade": GradeParser().parse_text(str(data), system)}
            else:
                YIELD_STRENGTH_PARSER.parse_text(str(data), system)  # so that an error names `steel`, not `steel.fy`
                return {"fy": data}
        if not isinstance(data, dict):
            return data
        entries = {normalize_name(key): value for key, value in data.items() if value is not None}
        if "preset" in entries:
            return _apply_preset(data, entries, system)
        if "grade" not in entries:
            return data
        if "fy" in entries:
            raise FieldValidationError("give either grade or fy, not both", "fy")
        try:
            grade = GradeParser().parse_text(str(entries["grade"]), system)
        except FieldValidationError as error:
            raise FieldValidationError(str(error), "grade") from None
        implied = {"fy": f"{GRADES[grade]!r} MPa"}
        if "strain_at_fu" not in entries and (strain := get_grade_strain_at_fu(grade)):
            implied["strain_at_fu"] = strain
        return data | implied

    @classmethod
    def get_shorthand_schemas(cls) -> list[dict[str, Any]]:
        return [{"type": "string", "examples": [*GRADES, *STEEL_PRESETS]}, {"type": "number", "exclusiveMinimum": 0}]

    @model_validator(mode="after")
    def _validate_curve(self) -> Self:
        if self.fu is not None and self.fu < self.fy:
            raise FieldValidationError(f"fu is below fy, {STRESS.format_quantity(self.fy)}", "fu")
        if self.strain_at_fu <= self.fy / self.Es:
            raise FieldValidationError(
                f"the bar would fracture before it yields, at {RATIO.format_quantity(self.fy / self.Es)}",
                "strain_at_fu",
            )
        if self.model == "menegotto-pinto":
            self._validate_menegotto_pinto()
        elif "exponent" in self.model_fields_set:
            raise FieldValidationError("exponent applies only to 'model: menegotto-pinto'", "exponent")
        return self

    def _validate_menegotto_pinto(self) -> None:
        if self.fu is None or "strain_at_fu" not in self.model_fields_set:
            hint = f"; or take a tested KSS785 bar, with 'preset:' {', '.join(STEEL_PRESETS)}" if self.grade else ""
            raise FieldValidationError(f"menegotto-pinto needs fu and strain_at_fu{hint}", "model")
        if not 0.5 <= self.exponent <= 50:
            raise FieldValidationError("expected an exponent from 0.5 to 50; tests gave about 3", "exponent")
        curve = MenegottoPinto(self.fy, self.Es, self.fu, self.strain_at_fu, self.exponent)
        if curve.Q >= 1 or curve.characteristic_strain <= 0:
            raise FieldValidationError("is too small for fu and Es: the curve's εch is not positive", "strain_at_fu")
        if curve.proof_stress > 1.05 * self.fy:
            raise FieldValidationError(
                f"the curve's proof stress, {STRESS.format_quantity(curve.proof_stress)}, is more than 5% "
                "above fy. Check fy, fu and strain_at_fu; a bar with a yield plateau is elastic-plastic",
                "fy",
            )

    def with_model(self, model: str) -> Self:
        """Return a copy that uses the stress-strain ``model``; raise ``ValueError`` if it is not applicable."""
        steel = self.model_copy(update={"model": model})
        if model == "menegotto-pinto":
            steel._validate_menegotto_pinto()
        return steel

    def build_law(self, factor: float = 1.0) -> ElasticPlastic | MenegottoPinto:
        """Build the stress-strain law, with the strength multiplied by ``factor``."""
        if self.model == "menegotto-pinto" and self.fu is not None:
            return MenegottoPinto(self.fy, self.Es, self.fu, self.strain_at_fu, self.exponent, factor)
        return ElasticPlastic(self.fy, self.Es, self.strain_at_fu, factor)


_FC_PARSER = CylinderStrengthParser(STRESS, low=5, high=150, likely_units=YIELD_STRENGTH_PARSER.likely_units)


class Concrete(StrictModel):
    """A mapping, or a class alone, such as Fc24 or C30/37."""

    fc: Annotated[float, _FC_PARSER] = Field(
        description=f"Cylinder strength, {describe_units(STRESS)}; or a class such as Fc24 or C30/37."
    )
    aggregate: Annotated[float, QuantityParser(LENGTH, low=1, high=150, likely_units=("mm", "m"))] = Field(
        20.0, description=f"Maximum aggregate size, {describe_units(LENGTH)}. 20 mm if absent."
    )
    splitting_strength: (
        Annotated[float, QuantityParser(STRESS, low=0.3, high=12, likely_units=YIELD_STRENGTH_PARSER.likely_units)]
        | None
    ) = Field(None, description=f"Splitting tensile strength, {describe_units(STRESS)}. 0.23 fc^(2/3) MPa if absent.")
    model: Annotated[
        Literal["parabola", "newrc", "mander"], ChoiceParser("concrete model", ("parabola", "newrc", "mander"))
    ] = Field(
        "parabola",
        description=(
            "Stress-strain curve. newrc has softening, and confinement by square hoops or a tube; mander has "
            "softening, and confinement by any hoops or a spiral."
        ),
    )

    @classmethod
    def expand_shorthand(cls, data: Any, system: UnitSystem) -> Any:
        if isinstance(data, str) and data[:1].isalpha():
            return {"fc": f"{_FC_PARSER.parse_text(data, system)!r} MPa"}
        return data

    @classmethod
    def get_shorthand_schemas(cls) -> list[dict[str, Any]]:
        return [{"type": "string", "examples": ["Fc24", "C30/37"]}]
