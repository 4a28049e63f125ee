"""The search space of a beam or column."""

from rccheck.design.spaces import seismic
from rccheck.design.spaces.builder import Dimension, SpaceBuilder
from rccheck.design.spaces.cover import add_cover_variable
from rccheck.design.spaces.section import add_section, build_placeholders, list_section_dimensions
from rccheck.members.beam_column.model import FrameMember

PLACEHOLDERS = build_placeholders() | seismic.PLACEHOLDERS


def add_variables(builder: SpaceBuilder, member: FrameMember) -> None:
    is_column, bars = member.type == "column", member.main_bars
    section = add_section(builder, member, is_column=is_column, has_cross_legs=is_column)
    seismic.add_seismic_variables(builder, member, section)
    add_cover_variable(builder, ("main_bars", "dt" if bars.dt else "cover"), bars.dt or bars.cover)


def list_dimensions(member: FrameMember, check: str) -> list[Dimension]:
    return list_section_dimensions(member, is_square=member.tube is not None)
