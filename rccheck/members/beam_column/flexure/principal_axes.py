"""Second-order analysis about the principal axes of a section whose axes are skew, such as an L section."""

from cmath import exp
from collections.abc import Iterator
from math import degrees
from typing import NamedTuple

from rccheck.checks.capacity import CapacityResult
from rccheck.core.arithmetic import to_number
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message
from rccheck.core.units import ANGLE, LENGTH, MOMENT
from rccheck.members.beam_column.flexure.buckling_context import BucklingContext
from rccheck.members.beam_column.flexure.buckling_length import BucklingLength, calculate_buckling_length
from rccheck.model.layout import rotate_layout
from rccheck.model.loads import Load


class MagnifiedMoments(NamedTuple):
    M: float
    M_cross: float


class PrincipalAxisAnalysis:
    """Model-column analysis in each principal plane, with the weak direction rotated to the top."""

    def __init__(self, context: BucklingContext) -> None:
        self._context = context
        outline = context.layout.outline
        self.angle = outline.skew_angle if outline and context.member.checks.section.second_order else None
        self._columns: dict[float, BucklingContext] = {}

    def get_buckling_length(self, load: Load) -> BucklingLength | None:
        """Return the longer buckling length of the two planes, or None if no check is required."""
        if self.angle is None or self._context.round_off.force > load.N:
            return None
        lengths = (calculate_buckling_length(self._context, load, cross=cross) for cross in (False, True))
        return max(filter(None, lengths), default=None)

    def _build_principal_load(self, N: float, M: float, M_cross: float) -> Load:
        moment = complex(M, M_cross) * exp(-1j * (self.angle or 0.0))
        return Load(N=N, M=moment.real, M_cross=moment.imag)

    def _get_rotated_column(self, l0: float) -> BucklingContext:
        if l0 not in self._columns:
            context = self._context
            changes = {"type": "column", "effective_length": l0, "effective_length_cross": l0}
            column = BucklingContext(context.member.model_copy(update=changes), context.settings)
            column.layout = rotate_layout(context.layout, self.angle or 0.0)
            self._columns[l0] = column
        return self._columns[l0]

    def is_slender(self, load: Load, M: float, M_cross: float) -> bool:
        effective_length = self.get_buckling_length(load)
        principal_load = self._build_principal_load(load.N, M, M_cross)
        return effective_length is not None and any(
            self._get_rotated_column(effective_length.length).is_slender(side, principal_load) for side in "Db"
        )

    def magnify_moments(self, load: Load, M: float, M_cross: float, log: CalculationLog) -> MagnifiedMoments | None:
        """Return the first-order moments ``M`` and ``M_cross`` magnified for second-order effects under ``load``.

        In each slender principal plane, the moment is scaled so that the section's utilization equals that of the model
        column. Return None if the member buckles under N alone.
        """
        effective_length = self.get_buckling_length(load)
        principal_load = self._build_principal_load(load.N, M, M_cross)
        assert effective_length
        l0, source = effective_length
        log.record_label("l0_from", source)
        log.record_result("l0", l0, LENGTH, Message("effective length, from {source}", source=source))
        log.record_result("weak_direction", degrees(self.angle or 0.0), ANGLE, Message("clockwise from the top"))
        log.add_warning(
            Message(
                "about the principal axes, with l0 = {length} from {source}; creep and twisting are neglected",
                length=LENGTH.format_quantity(l0),
                source=source,
            )
        )
        moments = []
        for name, first_order_moment, result in self._iter_plane_results(self._get_rotated_column(l0), principal_load):
            if result is None:
                moments.append(first_order_moment)
                continue
            if not result.capacity:
                log.add_warning(Message("the member buckles under N, and has no remaining moment capacity"))
                return None
            if not result.log.in_range:
                log.mark_out_of_range(Message("the moment-curvature curve is outside the range of its material laws"))
            values = result.log.values
            peak_moment = float(values["peak_moment"] or 0.0) * MOMENT.unit_factors[MOMENT.get_unit()]
            magnitude = to_number(result.demand or 0.0) / to_number(result.capacity) * peak_moment
            moments.append(magnitude if values["tension_face"] == "bottom" else -magnitude)
            log.record_result(f"M_{name}", first_order_moment, MOMENT, Message("first order, in that principal plane"))
            log.record_result(f"M_{name}_raised", moments[-1], MOMENT, Message("by the model column"))
        moment = complex(*moments) * exp(1j * (self.angle or 0.0))
        return MagnifiedMoments(moment.real, moment.imag)

    @staticmethod
    def _iter_plane_results(
        column: BucklingContext, principal_load: Load
    ) -> Iterator[tuple[str, float, CapacityResult | None]]:
        for side, name, moment in (("D", "weak", principal_load.M), ("b", "strong", principal_load.M_cross)):
            is_slender = column.is_slender(side, principal_load)
            yield name, moment or 0.0, column.buckling_planes[side].check_load(principal_load) if is_slender else None
