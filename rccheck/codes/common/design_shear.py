"""Uniaxial and biaxial shear checks shared by the design codes. Each code implements the strength in one plane."""

from functools import partial
from typing import ClassVar

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult, select_governing_result
from rccheck.checks.registry import Check
from rccheck.core.calculation_log import CalculationLog
from rccheck.formulas.analysis import ELLIPSE
from rccheck.formulas.method import MethodMetadata
from rccheck.formulas.shear.inputs import ShearInputs
from rccheck.members.beam_column.biaxial import (
    check_cross_shear,
    check_shear_interaction,
    combine_ratios_elliptically,
    has_biaxial_shear,
    requires_cross_shear_check,
    try_plane_check,
)
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.shear import record_implied_shear, requires_shear_check
from rccheck.members.beam_column.web import build_web_inputs, discard_widely_spaced_hoops
from rccheck.model.layout import Sign
from rccheck.model.loads import Load


def get_shear_signs(context: BeamColumnSectionContext, load: Load) -> tuple[Sign, ...]:
    """Return the signs of the faces that may be in tension, at both ends if the load has a far end."""
    far_end = load.get_far_end_load() if load.M_far else None
    signs = (*context.select_bending_signs(load), *(context.select_bending_signs(far_end) if far_end else ()))
    return tuple(dict.fromkeys(signs)) or (1,)


def get_shear_force(context: BeamColumnSectionContext, load: Load) -> float:
    """Return the magnitude of the load's shear, given or implied."""
    return abs(load.V) if load.V is not None else context.calculate_implied_shear(load) or 0.0


class DesignShear:
    """Base class of code shear checks.

    ``context`` and ``load`` are rotated into the plane being checked, so a code implements its rule once.
    """

    method: ClassVar[MethodMetadata]
    clause: ClassVar[str]
    biaxial_clause: ClassVar[str | None] = None
    """The clause of the code's biaxial shear rule, or None if it has none and elliptical interaction is used."""

    # Hooks that each code implements.

    def calculate_strength(
        self, context: BeamColumnSectionContext, sign: Sign, load: Load, log: CalculationLog
    ) -> float:
        """Return the shear strength with the face ``sign`` in tension, or raise ``MethodNotApplicableError``."""
        raise NotImplementedError

    def combine_utilizations(self, context: BeamColumnSectionContext, along: float, across: float) -> float:
        """Return the biaxial utilization from the shear utilizations ``along`` (plane of D) and ``across`` (plane of
        b).

        A result above 1 is a failure.
        """
        return combine_ratios_elliptically(along, across)

    # Shared implementation.

    def build_web(self, context: BeamColumnSectionContext, sign: Sign, load: Load, log: CalculationLog) -> ShearInputs:
        """Return the web properties, with inclined stirrups as equivalent vertical ones and any tube ignored."""
        web = build_web_inputs(context, sign, load, log, allow_deepest_bars=True)
        return discard_widely_spaced_hoops(context, web, log)

    def check_shear(self, context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
        results = []
        for sign in get_shear_signs(context, load):
            log = context.create_log(context.member.checks.shear)
            results.append(CapacityResult(self.method, self.calculate_strength(context, sign, load, log), log))
        result = select_governing_result(results)
        record_implied_shear(context, load, result)
        return [result]

    def check_cross_shear(self, context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
        return check_cross_shear(context, load, self.check_shear)

    def has_cross_shear_demand(self, context: BeamColumnSectionContext, load: Load) -> bool:
        return requires_cross_shear_check(context, load, self.check_shear)

    def check_biaxial_shear(self, context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
        plane_results = [
            try_plane_check(check, context, load, self.method) for check in (self.check_shear, self.check_cross_shear)
        ]
        combine = partial(self.combine_utilizations, context)
        return check_shear_interaction(context, load, plane_results, self._biaxial_method, combine)

    @property
    def _biaxial_method(self) -> MethodMetadata:
        return self.method if self.biaxial_clause else ELLIPSE

    def build_checks(self) -> list[Check[BeamColumnSectionContext]]:
        return [
            Check(
                definitions.SHEAR,
                self.check_shear,
                (self.method,),
                lambda context, load: requires_shear_check(context, load, self.check_shear),
                clause=self.clause,
                get_implied_demand=BeamColumnSectionContext.calculate_implied_shear,
            ),
            Check(
                definitions.SHEAR_CROSS,
                self.check_cross_shear,
                (self.method,),
                self.has_cross_shear_demand,
                clause=self.clause,
            ),
            Check(
                definitions.SHEAR_BIAXIAL,
                self.check_biaxial_shear,
                (self._biaxial_method,),
                has_biaxial_shear,
                clause=self.biaxial_clause,
            ),
        ]
