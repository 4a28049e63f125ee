"""The context of a beam or column that may buckle."""

from functools import cached_property

from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.flexure.buckling_length import has_cross_buckling_plane
from rccheck.members.beam_column.flexure.second_order import BucklingPlane
from rccheck.model.loads import Load


class BucklingContext(BeamColumnSectionContext):
    """A section's context, with the planes in which the member may buckle."""

    @cached_property
    def buckling_planes(self) -> dict[str, BucklingPlane]:
        if not self.member.checks.section.second_order:
            return {}
        cross_planes = {"b": BucklingPlane(self, cross=True)} if has_cross_buckling_plane(self) else {}
        return {"D": BucklingPlane(self, cross=False), **cross_planes}

    def is_slender(self, side: str, load: Load) -> bool:
        return load.N > 0 and side in self.buckling_planes and self.buckling_planes[side].is_slender(load)
