"""Check context of a footing, and the forces in it."""

from functools import cached_property
from typing import NamedTuple

from rccheck.checks.context import MemberContext
from rccheck.core.arithmetic import maximum, to_number
from rccheck.members.footing.model import Footing
from rccheck.members.footing.pressure import PressurePlane, integrate_overhang, solve_pressure_plane
from rccheck.members.slab.strips import PlateStrip
from rccheck.model.loads import Load


class BaseForces(NamedTuple):
    """The forces at the underside of a footing."""

    N: float
    """The column's force with the factored weight and surcharge."""
    M: float
    M_cross: float
    dead_pressure: float
    """The factored pressure of the weight and surcharge."""


class FootingContext(MemberContext[Footing]):
    @cached_property
    def strips(self) -> tuple[PlateStrip, PlateStrip]:
        return PlateStrip(self.member, self.settings), PlateStrip(self.member, self.settings, True)

    @cached_property
    def sides(self) -> tuple[float, float]:
        """The length and the width, indexed by ``is_cross``."""
        return self.member.plan.length, self.member.plan.width

    @cached_property
    def overhangs(self) -> tuple[float, float]:
        """The distances from the column's faces to the edges, indexed by ``is_cross``."""
        (length, width), (c1, c2) = self.sides, self.member.column.equivalent_sides
        return (length - c1) / 2, (width - c2) / 2

    @cached_property
    def mean_depth(self) -> float:
        return self.member.thickness - sum(strip.layers[1].inset for strip in self.strips) / 2

    def calculate_base_forces(self, load: Load) -> BaseForces:
        footing, (length, width) = self.member, self.sides
        if load.is_combination:
            factor = load.get_action_factor("dead")
        else:
            factor = 1.0 if load.service else getattr(footing.code, "favourable_dead_factor", 1.0)
        M, M_cross = (
            (0.0 if M is None else M) + (0.0 if V is None else V * footing.thickness)
            for M, V in ((load.M, load.V), (load.M_cross, load.V_cross))
        )
        dead_pressure = factor * footing.dead_pressure
        return BaseForces(load.N + dead_pressure * length * width, M, M_cross, dead_pressure)

    def solve_pressure(self, load: Load) -> tuple[PressurePlane, BaseForces]:
        forces = self.calculate_base_forces(load)
        return solve_pressure_plane(forces.N, forces.M, forces.M_cross, *self.sides), forces

    def calculate_overhang_forces(self, load: Load, is_cross: bool, length: float) -> list[tuple[float, float]]:
        """Return the net shear and sagging moment at ``length`` from the more loaded edge, then from the other."""
        (plane, forces), side, width = self.solve_pressure(load), self.sides[is_cross], self.sides[not is_cross]
        along, across = (abs(gradient) for gradient in (plane.gradient_x, plane.gradient_y)[:: -1 if is_cross else 1])
        length, results = to_number(length), []
        for gradient in (along, -along):
            at_start = plane.at_centre + gradient * (side / 2 - length)
            V, M = integrate_overhang(at_start, gradient, across * width / 2, length, has_uplift=plane.has_uplift)
            dead_force = forces.dead_pressure * length
            results.append((width * (V - dead_force), width * (M - dead_force * length / 2)))
        return results

    def calculate_central_pressure(self, load: Load) -> float:
        """Return the net pressure at the centre, which is a lower bound on the mean within any centred perimeter."""
        plane, forces = self.solve_pressure(load)
        return maximum(plane.at_centre, 0.0) - forces.dead_pressure
