"""The cover, which only a suggestion may increase."""

from rccheck.core.diagnostics import KeyPath
from rccheck.core.units import INCH
from rccheck.design.spaces.builder import SpaceBuilder, format_length

_STEP_COUNT = 12


def add_cover_variable(builder: SpaceBuilder, path: KeyPath, current: float | None) -> None:
    """Add the cover or ``dt`` at ``path``, if a design code has a rule for it."""
    member = builder.member
    if not (builder.is_suggestion and member.code and current):
        return
    step = INCH / 4 if member.units == "US" else 5.0
    covers = [current, *((int(current / step + 1e-6) + count) * step for count in range(1, _STEP_COUNT))]
    variable = builder.add_variable({"cover": covers}, {}, [cover - current for cover in covers])
    builder.add_marks(variable, path, covers, lambda cover: format_length(cover, member.units))
