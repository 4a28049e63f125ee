"""The allowable moment and axial force of a wall, treating its whole section as a column."""

from collections.abc import Iterator
from functools import cached_property
from math import pi

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult, select_governing_result
from rccheck.checks.registry import Check
from rccheck.codes.aij import allowable_strength
from rccheck.codes.aij.elastic_section import ElasticSection, Ring
from rccheck.codes.aij.equations import stresses
from rccheck.codes.aij.methods import COLUMN_FLEXURE, WALL
from rccheck.codes.aij.options import is_long_term
from rccheck.core.arithmetic import minimum, to_number
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message
from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, STRESS
from rccheck.formulas.wall.openings import find_opening_ratio_error
from rccheck.members.wall import forces
from rccheck.members.wall.context import WallContext
from rccheck.members.wall.geometry import get_geometry
from rccheck.model.loads import Load
from rccheck.section import ElasticBar

_STRIP_COUNT = 40
"""The number of positions at which the panel's vertical bars are lumped."""
_BISECTION_COUNT = 16


def _build_rectangle(width: float, low: float, high: float) -> Ring:
    return (-width / 2, low), (width / 2, low), (width / 2, high), (-width / 2, high)


class AllowableWallSection:
    """A wall's horizontal section for one load duration. y is measured along the wall from its centre."""

    def __init__(self, wall: WallContext, long_term: bool) -> None:
        member, (inputs, log) = wall.member, wall.build_inputs(Load())
        if log.steps:
            log.steps.pop()  # remove the step for N, which is recorded per load
        self.wall, self.inputs, self.base_log, self.column = wall, inputs, log, wall.column.layout
        steel = wall.column.main_bars.steel
        stresses.check_material_ranges(member.concrete, steel, log)
        log.record_label("duration", "long" if long_term else "short")
        self.sigma_c = stresses.calculate_allowable_compression(inputs.fc, long_term, log)
        self.ft = stresses.calculate_allowable_bar_stress(steel, [row.bars for row in self.column.rows], long_term, log)
        self.wft = stresses.calculate_allowable_web_bar_stress(inputs.fv, long_term, log)
        self.n = log.record_result("n", stresses.get_modular_ratio(inputs.fc), note="modular ratio")
        self.opening_width = get_geometry(wall).opening_width
        if self.opening_width:
            log.record_result("cut", self.opening_width, LENGTH, "the maximum width of openings in one section")
            if reason := find_opening_ratio_error(inputs.openings, inputs.length, inputs.h):
                log.mark_out_of_range(reason)

    def _build_section(self, low: float, high: float, flipped: bool) -> ElasticSection:
        """Build the section with the panel extending from y = ``low`` to y = ``high``."""
        inputs, column = self.inputs, self.column
        half_length, t = to_number(inputs.clear_length) / 2, to_number(inputs.t)
        rings = [
            _build_rectangle(column.b, half_length, half_length + column.D),
            _build_rectangle(column.b, -half_length - column.D, -half_length),
        ]
        row_positions = [(half_length + (row.depth if flipped else column.D - row.depth), row) for row in column.rows]
        bars = [
            ElasticBar(0.0, side * y, row.bars.area, to_number(self.ft)) for y, row in row_positions for side in (1, -1)
        ]
        if (strip_width := (high - low) / _STRIP_COUNT) > 0:
            rings.append(_build_rectangle(t, low, high))
            area, wft = to_number(inputs.pv) * t * strip_width, to_number(self.wft)
            bars += [ElasticBar(0.0, low + (index + 0.5) * strip_width, area, wft) for index in range(_STRIP_COUNT)]
        return ElasticSection(rings, bars, to_number(self.n), to_number(self.sigma_c))

    @cached_property
    def sections(self) -> list[ElasticSection]:
        """The elastic sections to check, of which the weakest governs.

        There is one section for each position of the openings (at either end of the panel) and, if the columns' bars
        are asymmetric, for each column orientation.
        """
        half_length = to_number(self.inputs.clear_length) / 2
        panels = dict.fromkeys(
            ((-half_length + self.opening_width, half_length), (-half_length, half_length - self.opening_width))
        )
        orientations = (False,) if self.column.is_vertically_symmetric else (False, True)
        return [self._build_section(*panel, flipped) for panel in panels for flipped in orientations]

    def create_log(self, load: Load) -> CalculationLog:
        log = self.base_log.create_branch()
        log.record_input("N", load.N, FORCE, "on the whole wall")
        return log

    def iter_moment_capacities(self, N: float, demand: float, base_log: CalculationLog) -> Iterator[CapacityResult]:
        for section in self.sections:
            log = base_log.create_branch()
            allowable = allowable_strength.calculate_allowable_moment(
                section, N, pi, demand, log, is_symmetric=not self.opening_width
            )
            yield CapacityResult(WALL, allowable, log)


def _build_long_term_section(wall: WallContext) -> AllowableWallSection:
    return AllowableWallSection(wall, True)


def _build_short_term_section(wall: WallContext) -> AllowableWallSection:
    return AllowableWallSection(wall, False)


def get_allowable_section(wall: WallContext, load: Load) -> AllowableWallSection:
    return wall.get_cached(_build_long_term_section if is_long_term(load) else _build_short_term_section)


def check_flexure(wall: WallContext, load: Load) -> list[CapacityResult]:
    get_geometry(wall).require_undivided_panel()
    section = get_allowable_section(wall, load)
    log = section.create_log(load)
    demand = log.record_step("demand", forces.record_moment(get_geometry(wall), load, log), MOMENT)
    result = select_governing_result(list(section.iter_moment_capacities(load.N, to_number(demand), log)))
    result.demand = demand if forces.requires_flexure_check(wall, load) else None
    return [result]


def _solve_central_force(section: AllowableWallSection, N: float) -> float:
    """Return the magnitude of the largest force up to ``N`` that the wall allows at its centre, by bisection."""

    def is_allowed(force: float) -> bool:
        return all(result.capacity for result in section.iter_moment_capacities(force, 0.0, CalculationLog()))

    if is_allowed(N):
        return abs(N)
    low, high = 0.0, float(N)
    for _ in range(_BISECTION_COUNT):
        middle = (low + high) / 2
        low, high = (middle, high) if is_allowed(middle) else (low, middle)
    return abs(low)


def check_axial_force(wall: WallContext, load: Load) -> list[CapacityResult]:
    section = get_allowable_section(wall, load)
    inputs, log = section.inputs, section.create_log(load)
    ft = log.record_step("ft_least", minimum(section.ft, section.wft), STRESS, "the weaker bars govern")
    panel_steel_area = to_number(inputs.pv * inputs.t * (inputs.clear_length - section.opening_width))
    area, steel_area = inputs.A, 2 * section.column.steel_area + panel_steel_area
    if section.opening_width:
        area = log.record_step("A_net", area - inputs.t * section.opening_width, AREA)
    allowable = allowable_strength.calculate_allowable_axial_force(
        load.N, area, steel_area, (section.sigma_c, ft, section.n), log
    )
    result = CapacityResult(WALL, allowable, log)
    # With no flexure check, verify here that a central N does not overstress the end with the openings.
    if section.opening_width and load.M is None and abs(load.N) <= (result.capacity or 0.0):
        central_force = _solve_central_force(section, load.N)
        if central_force < abs(load.N):
            result.capacity = log.record_input("N_central", central_force, FORCE, "allowed at the wall's centre")
            log.add_warning(
                Message("with the openings at one end, N exceeds the allowable stress at that end of the wall")
            )
    return [result]


CHECKS = (
    Check(definitions.WALL_FLEXURE, check_flexure, (WALL,), forces.requires_flexure_check, clause=COLUMN_FLEXURE),
    Check(definitions.WALL_AXIAL, check_axial_force, (WALL,), clause=COLUMN_FLEXURE),
)
