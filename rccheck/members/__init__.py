"""Registry of member types. Each type is a package whose modules are imported on first use.

| Module | Defines |
|---|---|
| ``model`` | ``MODEL``, a subclass of ``Member`` |
| ``checks`` | ``CONTEXT``, a subclass of ``MemberContext``. It also registers the research checks. |
| ``drawing`` | ``draw_member(member, system)`` |
| ``quantities`` | Optional: ``calculate_quantities(member)``, for the reinforcement schedule |
| ``TYPE.yaml`` | The template that ``rccheck init TYPE`` prints |

A variant of a type, such as a column with a steel shape, is a subpackage with its own ``checks`` module.
``Member.variant`` selects the variant.
"""

from collections.abc import Callable, Mapping
from functools import cache, cached_property
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any, cast

from rccheck.checks.definitions import CheckDefinition
lazy from rccheck.checks.context import MemberContext
lazy from rccheck.checks.registry import Check, get_registered_checks
lazy from rccheck.core.units import UnitSystem
lazy from rccheck.members.drawing.svg import Figure
lazy from rccheck.members.quantities import Quantities
lazy from rccheck.model.member import Member

TYPES = {
    "beam": "rccheck.members.beam_column",
    "column": "rccheck.members.beam_column",
    "wall": "rccheck.members.wall",
    "knee_joint": "rccheck.members.knee_joint",
    "joint": "rccheck.members.joint",
    "slab": "rccheck.members.slab",
    "punching": "rccheck.members.punching",
    "footing": "rccheck.members.footing",
}
VARIANTS = {"beam": ("encased",), "column": ("encased",)}


class MemberType:
    """Lazy access to a member type's model, context class, checks, drawing function and template."""

    def __init__(self, name: str, variant: str | None = None) -> None:
        self.name, self._variant, self._package = name, variant, TYPES[name]
        self._checks_module = f"{variant}.checks" if variant else "checks"

    def _import_attribute(self, module: str, name: str) -> Any:
        return getattr(import_module(f"{self._package}.{module}"), name)

    @cached_property
    def model(self) -> type[Member]:
        return cast("type[Member]", self._import_attribute("model", "MODEL"))

    @cached_property
    def context_class(self) -> type[MemberContext[Any]]:
        return cast("type[MemberContext[Any]]", self._import_attribute(self._checks_module, "CONTEXT"))

    @cached_property
    def checks(self) -> Mapping[CheckDefinition, Check[Any]]:
        """The research checks, in report order."""
        import_module(f"{self._package}.{self._checks_module}")
        return get_registered_checks(self.name, variant=self._variant)

    @property
    def drawing_function(self) -> Callable[[Any, UnitSystem], list[Figure]]:
        return cast("Callable[[Any, UnitSystem], list[Figure]]", self._import_attribute("drawing", "draw_member"))

    @cached_property
    def quantities_function(self) -> Callable[[Any], Quantities | None] | None:
        has_module = find_spec(f"{self._package}.quantities")
        return self._import_attribute("quantities", "calculate_quantities") if has_module else None

    @property
    def template_path(self) -> Path:
        return Path(str(import_module(self._package).__file__)).with_name(f"{self.name}.yaml")


@cache
def get_member_type(name: str, variant: str | None = None) -> MemberType:
    return MemberType(name, variant)


def list_member_types() -> list[MemberType]:
    """Return every member type and every variant of a type."""
    return [get_member_type(name, variant) for name in TYPES for variant in (None, *VARIANTS.get(name, ()))]
