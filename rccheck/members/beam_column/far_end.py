"""Input model of a member end whose main bars differ from those of the checked section."""

from collections.abc import Iterator

from pydantic import Field

from rccheck.model.base import FieldValidationError, MultipleValidationError, StrictModel
from rccheck.model.reinforcement import MainBars, ReinforcedSection


class FarEnd(StrictModel):
    """A member end with its own main bars, and the same section and hoops."""

    main_bars: MainBars = Field(description="The longitudinal bars at that end.")

    def resolve_bars(self, member: ReinforcedSection) -> MainBars:
        return self.main_bars.distribute_over_width(member.section.dimensions[0])

    def iter_fit_errors(self, member: ReinforcedSection, key: str) -> Iterator[FieldValidationError]:
        end = ReinforcedSection.model_construct(
            section=member.section, main_bars=self.resolve_bars(member), hoops=member.hoops
        )
        try:
            end._validate_bar_fit()  # type: ignore[operator]
        except FieldValidationError as error:
            for field_error in error.errors if isinstance(error, MultipleValidationError) else (error,):
                field_path = field_error.path if field_error.path[:1] == ("main_bars",) else ("main_bars",)
                yield FieldValidationError(str(field_error), key, *field_path)
