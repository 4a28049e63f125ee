"""The strength of sections under axial force and biaxial bending.

Moments are about the gross centroid. A positive M compresses the top, and a positive M_cross the right face. An `angle`
identifies the compressed side: 0 is the top and π/2 is the right face. A function with ``section_indices`` solves one
row per index, for ``sections[index]``; a float stands for a constant column.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import pi

import numpy as np

from rccheck.section.arithmetic import Array, Indices, Numbers
from rccheck.section.kernel import biaxial, planes
from rccheck.section.kernel.records import NO_MATERIAL
from rccheck.section.materials import Steel
from rccheck.section.outline import CrossSection, Disc
from rccheck.section.packing import PackedSection, pack_bar, pack_material, pack_outline, pack_section
from rccheck.section.results import BiaxialCapacities, MomentCapacities, has_solution
from rccheck.section.roots import SolverError
from rccheck.section.runtime import RUNNER

_UNLIMITED_STRAIN = 100.0  # The finite value that represents an unlimited bar strain.


@dataclass(frozen=True)
class UltimateRule:
    """The definition of an ultimate plane: the top fibre at its `crushing_strain`, or a bar at its strain limit."""

    bar_strain: float | None = None
    """The tensile and compressive strain limit of every bar: inf for no limit, or None to use ``fracture_strain``."""
    pivot_strain: float | None = None
    """The concrete strain limit under uniform compression, or None to use the crushing strain.

    If the whole section is in compression, the ultimate plane has this strain at (1 − ``pivot_strain`` / crushing
    strain) times the section depth, as in EN 1992-1-1.
    """
    factors: tuple[tuple[float, float], ...] = ()
    """The strength reduction factor on N and the moments, as up to two (strain, factor) pairs for linear interpolation.

    The strains are those of the extreme tension bar, in ascending order.
    """

    def __post_init__(self) -> None:
        strain_limits = [limit for limit in (self.bar_strain, self.pivot_strain) if limit is not None]
        if not all(limit > 0 for limit in (*strain_limits, *(value for pair in self.factors for value in pair))):
            raise ValueError("a rule's strains and factors must be positive")
        if any(a[0] >= b[0] for a, b in pairwise(self.factors)):
            raise ValueError("the strains in a rule's factors must be strictly increasing")
        if len(self.factors) > 2 or any(a[1] > b[1] for a, b in pairwise(self.factors)):
            raise ValueError("a rule has at most two factors, and the second must not be below the first")


class LimitSurface:
    """The forces (N, M, M_cross) at which a section reaches its first strain limit."""

    packed: PackedSection

    @cached_property
    def axial_limits(self) -> tuple[float, float]:
        """The tension and compression capacities under uniform strain, both positive. Contours exist between them."""
        tension, compression = RUNNER.solve_rows(planes.get_force_limits_row, [self], [0], (), 2)[1][0].tolist()
        return tension, compression

    def solve_contour(self, N: float, points: int = 72) -> tuple[Array, Array] | None:
        """Return M and M_cross along the closed contour at ``N``, or None if ``N`` is outside the axial limits."""
        if points < 3:
            raise ValueError("a contour needs at least three points")
        _validate_loads([N])
        uniform_angles = 2 * pi * (np.arange(points + 1) % points) / points
        statuses, outputs = RUNNER.solve_rows(
            biaxial.solve_contour_point_row, [self], [0] * (points + 1), (N, uniform_angles), planes.PLANE_SIZE
        )
        return (outputs[:, 0], outputs[:, 1]) if all(map(has_solution, statuses.tolist())) else None


class UltimateSurface(LimitSurface):
    """The interaction surface of ``section``, whose ultimate strain planes ``rule`` defines."""

    def __init__(self, section: CrossSection, rule: UltimateRule | None = None) -> None:
        if section.concrete.is_softening:
            raise SolverError(
                "concrete that softens reaches its peak before its ultimate strain, so no ultimate strain plane is "
                "defined"
            )
        if not section.bars:
            raise SolverError("a biaxial strength analysis needs bars")
        self.section, outline, rule = section, section.outline, rule or UltimateRule()
        origin = x0, y0 = outline.centroid
        steel_indices: dict[Steel | None, int] = {}
        displaced_index = 0 if section.deduct_bar_area else NO_MATERIAL
        bars = [
            pack_bar(x - x0, y - y0, area, steel_indices.setdefault(steel, len(steel_indices) + 1), displaced_index)
            for x, y, area, steel in section.bars
        ]
        materials = [pack_material(*section.concrete.build_record())]
        for steel in (steel or section.steel for steel in steel_indices):
            limit_strain = min(rule.bar_strain or steel.fracture_strain, _UNLIMITED_STRAIN)
            materials.append(pack_material(*steel.build_record()._replace(limit_strain=limit_strain)))
        rings, radius = ((), outline.diameter / 2) if isinstance(outline, Disc) else (outline.oriented_rings, 0.0)
        factors = rule.factors or ((0.0, 1.0),)
        # A constant factor is a transition between equal factors.
        transition = (*factors[0], *factors[1]) if len(factors) > 1 else (0.0, factors[0][1], 1.0, factors[0][1])
        edges, restraint = pack_outline(rings, radius, origin), 1.0
        self.packed = pack_section(materials, edges, bars, 1, x0, y0, restraint, rule.pivot_strain or 0.0, *transition)


def _validate_loads(columns: Sequence[Numbers | float]) -> None:
    if not all(np.isfinite(column).all() for column in columns):
        raise SolverError("a load is not a finite number")


def solve_moment_capacities(
    sections: Sequence[LimitSurface], section_indices: Indices, N: Numbers | float, angle: Numbers | float
) -> MomentCapacities:
    """Solve for the limit plane under each axial force, with the neutral axis perpendicular to ``angle``.

    If a variable reduction factor gives several planes, the one with the minimum moment is returned.
    """
    _validate_loads(columns := (N, angle))
    status, outputs = RUNNER.solve_rows(
        planes.solve_moment_capacity_row, sections, section_indices, columns, planes.PLANE_SIZE
    )
    return MomentCapacities(status, *outputs.T)


def solve_biaxial_capacities(
    sections: Sequence[LimitSurface],
    section_indices: Indices,
    N: Numbers | float,
    M: Numbers | float,
    M_cross: Numbers | float,
) -> BiaxialCapacities:
    """Solve for the capacity in the direction of each load, with the neutral axis free to rotate.

    A load whose moment contour has zero area counts as beyond the axial capacity.
    """
    _validate_loads(columns := (N, M, M_cross))
    status, outputs = RUNNER.solve_rows(
        biaxial.solve_biaxial_capacity_row, sections, section_indices, columns, planes.PLANE_SIZE + 3
    )
    return BiaxialCapacities(status, *outputs.T)
