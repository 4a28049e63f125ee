"""Input model of a knee joint, the L-shaped corner of a box culvert or a portal frame."""

from collections.abc import Iterator
from math import isclose
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, ValidationInfo, ValidatorFunctionWrapHandler, field_validator, model_validator

from rccheck.core.messages import Message
from rccheck.core.normalization import normalize_name
from rccheck.core.units import LENGTH, UnitSystem
from rccheck.members.beam_column.model import FrameMember
from rccheck.members.beam_column.options import FrameChecks, ShearOptions
from rccheck.members.knee_joint.second_leg import merge_second_leg
from rccheck.model.ambiguities import calculate_side_inset, iter_width_ambiguities
from rccheck.model.bars import BarGroup, BarRow
from rccheck.model.base import ChoiceParser, FieldValidationError, Flag, StrictModel, raise_validation_errors
from rccheck.model.force_table import ForceTable
from rccheck.model.materials import Steel
from rccheck.model.member import InputAmbiguity, Member
from rccheck.model.options import Options
from rccheck.model.quantity import Factor, QuantityParser, describe_units
from rccheck.model.reinforcement import MainBars, ReinforcedSection, iter_non_rectangular_errors
from rccheck.model.round_off import RoundOffThresholds


class LegBars(MainBars):
    """The bars of each leg. bottom, or inner, is the inside face; top, or outer, is the outside face."""

    key_aliases: ClassVar[tuple[str, ...]] = ("inner", "outer")


class SecondLeg(ReinforcedSection):
    """The second leg. It inherits b and every omitted key from the first leg."""

    main_bars: LegBars = Field(description="The second leg's bars, where they differ from the first leg's.")

    @model_validator(mode="after")
    def _validate_leg_shape(self) -> Self:
        raise_validation_errors(iter_non_rectangular_errors(self, "a knee joint"))
        return self


class Haunch(StrictModel):
    """A 45° fillet in the inside corner, and bars along its face."""

    size: Annotated[float, QuantityParser(LENGTH, "not negative", low=20, likely_units=("m", "cm"))] = Field(
        description=f"From the inside corner along each leg, {describe_units(LENGTH)}. It may be 0."
    )
    bars: BarRow | None = Field(None, description="Diagonal bars, such as 3-D19 or D16@250. None if absent.")
    steel: Steel | None = Field(None, description="Steel of the haunch bars, if it differs from that of the main bars.")

    @model_validator(mode="after")
    def _validate_steel_has_bars(self) -> Self:
        if self.steel and not self.bars:
            raise FieldValidationError("there are no haunch bars for this steel: add bars, such as 3-D19", "steel")
        return self


class JointStirrups(StrictModel):
    """Closed stirrups inside the joint, each with two legs."""

    bars: BarGroup = Field(description="Total count in both directions, and size, such as 10-D6.")
    steel: Steel = Field(description="Steel of the joint stirrups.")


class KneeJointOptions(Options):
    """Options of a knee joint's checks."""

    splitting: Flag = Field(False, description="true requires that the joint does not split.")
    ductile: Flag = Field(False, description="true requires a hinge in the leg, for reversed loading.")
    margin: Factor = Field(
        1.1, description="With ductile: required ratio of the joint's splitting moment to the hinge moment."
    )

    @field_validator("margin")
    @classmethod
    def _validate_margin(cls, margin: float) -> float:
        if margin < 1:
            raise FieldValidationError("must be 1 or more: below 1 the joint would split before the leg yields")
        return margin

    @model_validator(mode="after")
    def _validate_margin_is_used(self) -> Self:
        if "margin" in self.model_fields_set and "ductile" not in self.model_fields_set:
            raise FieldValidationError("applies only to the hinge check: add 'ductile: true'", "margin")
        return self


class KneeJointChecks(StrictModel):
    """Options for each check of a knee joint."""

    knee_joint: KneeJointOptions = Field(
        default_factory=KneeJointOptions, description="Yield, splitting, closing and the hinge."
    )
    shear: ShearOptions = Field(default_factory=ShearOptions, description="Shear strength of the legs.")


class KneeJoint(ReinforcedSection, Member):
    """The corner where two legs meet. A positive moment opens it."""

    demand_keys: ClassVar = ("N", "V", "M")

    type: Annotated[Literal["knee_joint"], ChoiceParser("type", ("knee_joint",))] = Field(
        description="The type of member."
    )
    main_bars: LegBars = Field(description="The bars of each leg; the inner ones end in 90° hooks.")
    second_leg: SecondLeg | None = Field(
        None, description="The section.D, main_bars and hoops of the other leg, where they differ."
    )
    haunch: Haunch | None = Field(None, description="A haunch, haunch bars, or both. None if absent.")
    joint_stirrups: JointStirrups | None = Field(None, description="Stirrups in the joint. None if absent.")
    checks: KneeJointChecks = Field(default_factory=KneeJointChecks, description="Options for each check.")

    @classmethod
    def expand_shorthand(cls, data: Any, system: UnitSystem) -> Any:
        if not isinstance(data, dict):
            return data
        return {
            key: merge_second_leg(data, value)
            if isinstance(value, dict) and normalize_name(str(key)) == "second_leg"
            else value
            for key, value in data.items()
        }

    @field_validator("second_leg", mode="wrap")
    @classmethod
    def _validate_second_leg(cls, leg: Any, handler: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
        """Validate the second leg ``leg``, or return None if the first leg is invalid.

        Skipping validation avoids reporting the errors of inherited keys twice.
        """
        return handler(leg) if info.data.keys() >= {"section", "main_bars", "hoops"} else None

    def copy_with_equal_legs(self, leg: ReinforcedSection) -> Self:
        """Return a copy in which both legs have the section, main bars and hoops of ``leg``."""
        leg_fields = {key: getattr(leg, key) for key in ("section", "main_bars", "hoops")}
        return self.model_copy(update={**leg_fields, "second_leg": None})

    @field_validator("haunch")
    @classmethod
    def _resolve_haunch_bar_count(cls, haunch: Haunch | None, info: ValidationInfo) -> Haunch | None:
        if not (haunch and haunch.bars and (section := info.data.get("section"))):
            return haunch
        return haunch.model_copy(update={"bars": haunch.bars.distribute_over_width(section.dimensions[0])})

    @property
    def leg(self) -> FrameMember:
        """One leg without the haunch, modelled as a beam."""
        keys = ("name", "units", "concrete", "section", "main_bars", "hoops", "shear_span")
        shared_fields: dict[str, Any] = {key: getattr(self, key) for key in keys}
        checks = FrameChecks.model_construct(shear=self.checks.shear)
        # Legs are never checked as columns, so the section checks and their notices are disabled.
        changes = {"enabled": False, "partial_factors": self.checks.knee_joint.partial_factors}
        checks = checks.model_copy(update={"section": checks.section.model_copy(update=changes)})
        return FrameMember.model_construct(type="beam", checks=checks, **shared_fields)

    def find_type_ambiguities(self) -> Iterator[InputAmbiguity]:
        if self.haunch and (bars := self.haunch.bars):
            hint = Message(
                "They may be one row in a wider section, or two rows: correct b, or give only the bars that fit"
            )
            available_width = self.section.dimensions[0] - 2 * calculate_side_inset(self)
            yield from iter_width_ambiguities(
                ("haunch", "bars"), bars.width, available_width, Message("inside the cover and hoops"), hint
            )

    @model_validator(mode="after")
    def _validate_knee_joint(self) -> Self:
        raise_validation_errors(iter_non_rectangular_errors(self, "a knee joint"))
        raise_validation_errors([*self._iter_material_model_errors(), *self._iter_joint_bar_errors()])
        if leg := self.second_leg:
            raise_validation_errors(
                FieldValidationError(str(error), "second_leg", *error.path)
                for error in self._iter_second_leg_errors(leg)
            )
        return self

    def validate_loads(self, loads: ForceTable) -> ForceTable:
        raise_validation_errors(self._iter_missing_span_errors(super().validate_loads(loads)))
        return loads

    def _iter_second_leg_errors(self, leg: SecondLeg) -> Iterator[FieldValidationError]:
        (b, D), (second_b, second_D) = self.section.dimensions, leg.section.dimensions
        if not isclose(b, second_b, rel_tol=1e-6):
            yield FieldValidationError(
                "both legs must have the same width: give only D, and the smaller b for both", "section", "b"
            )
            return
        if leg.main_bars.layers and leg.main_bars.layers == self.main_bars.layers and second_D != D:
            yield FieldValidationError(
                "needs its own main_bars.layers, with depths measured from the outside face", "section"
            )
        equal_leg_joint = self.copy_with_equal_legs(leg)
        yield from (*equal_leg_joint._iter_material_model_errors(), *equal_leg_joint._iter_joint_bar_errors())

    def _iter_material_model_errors(self) -> Iterator[FieldValidationError]:
        if self.concrete.model != "parabola":
            yield FieldValidationError(
                "the knee joint model supports only the concrete model 'parabola'", "concrete", "model"
            )
        for key, part in (("main_bars", self.main_bars), ("haunch", self.haunch)):
            if part and part.steel and part.steel.model != "elastic-plastic":
                yield FieldValidationError(
                    "the knee joint model supports only elastic-plastic bars", key, "steel", "model"
                )

    def _iter_joint_bar_errors(self) -> Iterator[FieldValidationError]:
        layout = self.layout
        if layout.get_tension_face(1) is None:
            yield FieldValidationError("the inside face has no bars: give inner, or bottom", "main_bars")
        if not (self.haunch and (bars := self.haunch.bars)):
            return
        if (required_width := bars.width) > layout.b:
            detail = (
                f"their diameters add up to {LENGTH.format_quantity(required_width)}, and b is "
                f"{LENGTH.format_quantity(layout.b)}"
            )
            yield FieldValidationError(f"{bars} do not fit in one row: {detail}", "haunch", "bars")

    def _iter_missing_span_errors(self, loads: ForceTable) -> Iterator[FieldValidationError]:
        if self.shear_span:
            return
        joint_options, shear_options = self.checks.knee_joint, self.checks.shear
        hint = "needs a span: add shear_span"
        round_off = RoundOffThresholds(self.layout.area, self.layout.D, self.concrete.fc)
        has_moment_and_shear = [bool(load.M and load.V) for load in loads]
        if joint_options.enabled and joint_options.ductile and not any(has_moment_and_shear):
            yield FieldValidationError(f"{hint}, or give a load M and V", "checks", "knee_joint", "ductile")
        if shear_options.enabled and shear_options.margin and not (has_moment_and_shear and all(has_moment_and_shear)):
            yield FieldValidationError(f"{hint}, or give each load M and V", "checks", "shear", "margin")
        for index, load in enumerate(loads):
            if joint_options.enabled and (load.M or 0.0) >= round_off.moment and not load.V:
                yield FieldValidationError(f"an opening moment {hint}, or give the load its V", "loads", index, "M")
            if shear_options.enabled and abs(load.V or 0.0) >= round_off.force and load.M is None:
                yield FieldValidationError(f"shear {hint}, or give the load its M", "loads", index, "V")


MODEL = KneeJoint
