"""The ``anchorage`` and ``anchorage.lap`` checks of beams, columns and slabs."""

from itertools import pairwise
from math import inf
from typing import ClassVar, NamedTuple

from rccheck.checks.capacity import CapacityResult
from rccheck.checks.definitions import ANCHORAGE, LAP
from rccheck.checks.registry import Check
from rccheck.codes.common.bar_spacing import BarPositions, find_tension_faces
from rccheck.core.arithmetic import clamp, maximum, minimum, to_number
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.core.units import LENGTH
from rccheck.formulas.method import MethodMetadata
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.layout import FACE_NAMES, Sign
from rccheck.model.loads import Load
lazy from rccheck.members.slab.strips import PlateStrip


class AnchoredBars(NamedTuple):
    """The geometry that determines the bond of the outer bars at one face."""

    diameter: float
    spacing: float
    """The minimum centre spacing."""
    cover: float
    side_cover: float
    height: float
    """The depth of fresh concrete below the bars; 0 in a column."""
    member_depth: float
    transverse_area: float
    """The area of hoop legs per bar and per mm of length."""


def _measure_face(context: BeamColumnSectionContext, sign: Sign) -> AnchoredBars:
    layout, positions, hoops = context.layout, context.get_cached(BarPositions), context.layout.hoops
    row, cover = positions.get_outer_row(sign), positions.calculate_cover(sign)
    diameter = max(bar.diameter for bar in row)
    if context.is_plate_strip and isinstance(context, PlateStrip):
        spacing, side_cover, hoops = context.layers[sign].spacing, 1e6, None
    elif layout.is_circular or layout.has_explicit_positions:
        spacing = min((gap.clear_distance + gap.diameter for gap in positions.gaps), default=layout.b)
        cover = side_cover = (layout.cover or 0.0) + (hoops.diameter if hoops and hoops.size else 0.0)
    else:
        spacing = row[0].pitch or min((b.x - a.x for a, b in pairwise(row)), default=layout.b)
        side_cover = min(min(bar.x, layout.b - bar.x) - bar.diameter / 2 for bar in row)
    height = 0.0 if context.member.type == "column" else layout.D - row[0].depth - diameter / 2
    has_legs = hoops and hoops.spacing and not (layout.is_circular or layout.outline)
    transverse_area = hoops.area / (hoops.spacing * len(row)) if has_legs and hoops and hoops.spacing else 0.0
    return AnchoredBars(diameter, spacing, cover, side_cover, height, layout.D, transverse_area)


def measure_anchored_bars(context: BeamColumnSectionContext) -> dict[Sign, AnchoredBars]:
    """Return the outer bars of each face that has bars; none if the bars are given as areas."""
    signs = context.faces if context.get_cached(BarPositions).has_sizes else ()
    return {sign: _measure_face(context, sign) for sign in signs}


def _estimate_bar_stress(context: BeamColumnSectionContext, load: Load, sign: Sign) -> float | None:
    if load.service or load.M is None or sign not in context.faces:
        return None
    face = context.faces[sign]
    return (sign * load.M - load.N * (context.layout.D / 2 - 0.1 * face.d)) / (0.9 * face.d * face.at)


class AnchorageRules:
    """Base class of a code's development lengths. ``fraction`` is the bars' stress over their design strength."""

    method: ClassVar[MethodMetadata]
    clause: ClassVar[str]
    lap_clause: ClassVar[str]

    def calculate_straight_length(
        self, context: BeamColumnSectionContext, bars: AnchoredBars, log: CalculationLog, fraction: float = 1.0
    ) -> float:
        raise NotImplementedError

    def calculate_hooked_length(
        self, context: BeamColumnSectionContext, bars: AnchoredBars, log: CalculationLog, fraction: float = 1.0
    ) -> float:
        raise NotImplementedError

    def calculate_lap_length(self, context: BeamColumnSectionContext, bars: AnchoredBars, log: CalculationLog) -> float:
        raise NotImplementedError

    def _list_faces(self, context: BeamColumnSectionContext, load: Load) -> list[tuple[Sign, AnchoredBars]]:
        faces = context.get_cached(measure_anchored_bars)
        if not faces and (context.member.anchorage or context.member.lap_length):
            raise MethodNotApplicableError(Message("anchorage needs the main bars as counts and sizes, not as areas"))
        # A column's moments may reverse, and a twist puts both faces of a slab in tension.
        has_both_faces = context.member.type == "column" or load.member_loads.has_any(_has_twist)
        signs = FACE_NAMES if has_both_faces else find_tension_faces(context, load.member_loads)
        return [(sign, faces[sign]) for sign in signs if sign in faces]

    def _create_log(self, context: BeamColumnSectionContext, sign: Sign) -> CalculationLog:
        log = context.create_log(context.member.checks.anchorage)
        log.record_label("tension_face", FACE_NAMES[sign])
        return log

    def _check_face(
        self, context: BeamColumnSectionContext, load: Load, sign: Sign, bars: AnchoredBars
    ) -> CapacityResult:
        member, log = context.member, self._create_log(context, sign)
        if anchorage := member.anchorage:
            calculate_length = self.calculate_hooked_length if anchorage.hook else self.calculate_straight_length
            demand = log.record_step("demand", calculate_length(context, bars, log), LENGTH)
            return CapacityResult(self.method, anchorage.length, log, demand=demand)
        span = member.shear_span or (member.clear_length or 0.0) / 2
        if member.support == "cantilever" and not member.shear_span:
            span *= 2
        straight = self.calculate_straight_length(context, bars, log)
        hooked = self.calculate_hooked_length(context, bars, CalculationLog())
        if span and span < minimum(straight, hooked):
            stress = load.member_loads.find_maximum(_estimate_bar_stress, sign) or 0.0
            if stress > 0 and (result := self._check_span(context, sign, bars, stress, span)):
                return result
        lap = self.calculate_lap_length(context, bars, CalculationLog())
        log.values |= {"straight": to_number(straight), "hooked": hooked, "lap": lap}
        return CapacityResult(
            self.method, None, log, demand=log.record_step("demand", straight, LENGTH), is_advisory=True
        )

    def _check_span(
        self, context: BeamColumnSectionContext, sign: Sign, bars: AnchoredBars, stress: float, span: float
    ) -> CapacityResult | None:
        """Return a failure if no straight or well-confined hooked bar can develop ``stress`` within ``span``."""
        log, fraction = self._create_log(context, sign), clamp(stress / (0.9 * context.member.main_bars.steel.fy), 0, 1)
        confined = bars._replace(spacing=maximum(bars.spacing, 6 * bars.diameter))
        hooked = self.calculate_hooked_length(context, confined, log, log.record_input("stress_ratio", fraction))
        if span >= minimum(hooked, self.calculate_straight_length(context, bars, CalculationLog(), fraction)):
            return None
        log.add_warning(Message("even a hooked bar cannot develop its stress within the span"))
        return CapacityResult(self.method, span, log, demand=log.record_step("demand", hooked, LENGTH))

    def _check_anchorage(self, context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
        results = [self._check_face(context, load, *face) for face in self._list_faces(context, load)]
        return _select_longest([result for result in results if not result.is_advisory] or results)

    def _check_lap(self, context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
        results = []
        for sign, bars in self._list_faces(context, load):
            log = self._create_log(context, sign)
            demand = log.record_step("demand", self.calculate_lap_length(context, bars, log), LENGTH)
            results.append(CapacityResult(self.method, context.member.lap_length, log, demand=demand))
        return _select_longest(results)

    def build_checks(self) -> list[Check[BeamColumnSectionContext]]:
        return [
            Check(ANCHORAGE, self._check_anchorage, (self.method,), clause=self.clause),
            Check(
                LAP,
                self._check_lap,
                (self.method,),
                lambda context, _: bool(context.member.lap_length),
                clause=self.lap_clause,
            ),
        ]


def _has_twist(context: object, load: Load) -> bool:
    return load.M_twist is not None and load.M_twist != 0


def _select_longest(results: list[CapacityResult]) -> list[CapacityResult]:
    return [max(results, key=lambda result: result.demand or -inf)] if results else []
