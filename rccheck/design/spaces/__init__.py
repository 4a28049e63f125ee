"""The search space of each member type. Each module of ``SPACE_MODULES`` is imported on first use, and defines:

| Name | |
|---|---|
| ``PLACEHOLDERS`` | Each key path that may be ``auto``, with a valid value that stands in for it during validation |
| ``add_variables(builder, member)`` | Adds the member's reinforcement to a ``SpaceBuilder`` |
| ``list_dimensions(member, check)`` | The sizes that may grow if the check with the ID ``check`` fails |
"""

from collections.abc import Collection
from importlib import import_module
from typing import Any, Protocol, cast

from rccheck.core.diagnostics import KeyPath
from rccheck.design.space import SearchSpace
from rccheck.design.spaces.builder import Dimension, SpaceBuilder
from rccheck.model.member import Member

SPACE_MODULES = {
    "beam": "rccheck.design.spaces.beam_column",
    "column": "rccheck.design.spaces.beam_column",
    "wall": "rccheck.design.spaces.wall",
    **dict.fromkeys(("slab", "punching", "footing"), "rccheck.design.spaces.plate"),
    "knee_joint": "rccheck.design.spaces.knee_joint",
    "joint": "rccheck.design.spaces.joint",
}


class SpaceModule(Protocol):
    PLACEHOLDERS: dict[KeyPath, Any]

    def add_variables(self, builder: SpaceBuilder, member: Any) -> None: ...

    def list_dimensions(self, member: Any, check: str) -> list[Dimension]: ...


def get_space_module(member_type: str) -> SpaceModule:
    return cast(SpaceModule, import_module(SPACE_MODULES[member_type]))


def build_space(member: Member, auto_paths: Collection[KeyPath] | None) -> SearchSpace:
    """Return the space of the reinforcement at ``auto_paths``, or if that is None, of additions to all of it."""
    builder = SpaceBuilder(member, auto_paths)
    get_space_module(member.type).add_variables(builder, member)
    return builder.build_space()
