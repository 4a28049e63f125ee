"""The equilibrium path under one axial force, from zero curvature to the ultimate point.

If the curvature decreases and later recovers, a section under increasing curvature snaps through and the path
continues. If a limit is reached before recovery, the path ends at the maximum curvature.
"""

from math import isnan

from rccheck.section.kernel.axial import (
    EQUILIBRIUM_TOLERANCE,
    PEAK_MARGIN,
    find_force_maximum,
    interpolate_buckling_limit,
    solve_uniform_strain,
)
from rccheck.section.kernel.branch import (
    CURVATURE,
    NO_POINT,
    Measure,
    Point,
    build_point,
    calculate_value,
    get_point,
    integrate_state,
    make_strain_measure,
    set_point,
    solve_crossing,
)
from rccheck.section.kernel.continuation import NO_CAUSE, trace_branch
from rccheck.section.kernel.integration import calculate_uniform_force, rotate_section
from rccheck.section.kernel.planes import PLANE_TOLERANCE, estimate_position, solve_limit_plane
from rccheck.section.kernel.records import (
    BEYOND_AXIAL_CAPACITY,
    BUCKLING,
    COLLAPSE,
    CRUSHING,
    FRACTURE,
    MOMENT_LOSS,
    NO_CONVERGENCE,
    PARABOLA,
    SOLVED,
    SPALLING_STRAIN,
    UNSTABLE,
    Section,
    Workspace,
)

_SAMPLE_COUNT = 200


def get_yield_strains(section: Section) -> tuple[float, float]:
    """Return the strains that mark first yield: the top fibre's in compression, and the deepest bar's in tension."""
    materials, workspace = section.materials, section.workspace
    steel_strain = min(materials[workspace.lowest_steel_index].yield_strain, workspace.fracture_strain)
    return materials[section.header.concrete_count - 1].reference_strain, steel_strain


def is_monotonic(section: Section) -> bool:
    """Return whether the moment increases until the top fibre crushes or the deepest bar fractures."""
    header, concrete, workspace = section.header, section.materials[0], section.workspace
    is_parabolic = header.concrete_count == 1 and concrete.law == PARABOLA and header.restraint == 1.0
    deepest_limit = section.materials[workspace.lowest_steel_index].limit_strain
    return is_parabolic and concrete.limit_strain <= deepest_limit == workspace.fracture_strain


def find_max_curvature_index(workspace: Workspace, start: int, end: int, last: Point) -> int:
    """Return the index of the maximum curvature from `start` up to `end`, or `end` if the point `last` has it."""
    max_index, max_curvature = end, last.curvature / (1.0 - 1e-6)
    for index in range(start, end):
        curvature = get_point(workspace, index).curvature
        if curvature > max_curvature:
            max_index, max_curvature = index, curvature
    return max_index


def select_max_curvature_point(workspace: Workspace, count: int, last: Point) -> Point:
    """Return `last`, unless one of the path's first `count` points has a greater curvature."""
    index = find_max_curvature_index(workspace, 0, count, last)
    return get_point(workspace, index) if index < count else last


def _solve_first_crossing(section: Section, measure: Measure, level: float) -> tuple[int, Point]:
    """Return the path's first point at which `measure` reaches `level`, and the count of points before it.

    If `level` is not reached, return the point count and the last point.
    """
    workspace = section.workspace
    for index in range(workspace.point_count):
        point = get_point(workspace, index)
        if calculate_value(measure, point) >= level * (1.0 - 1e-12):
            if index > 0:
                point = solve_crossing(section, get_point(workspace, index - 1), point, measure, level)
            return index, point
    return workspace.point_count, get_point(workspace, workspace.point_count - 1)


def _solve_limit_point(section: Section, position: float) -> tuple[Point, int]:
    """Solve for the point at which one of the workspace's limits is first reached; also return that limit's index."""
    workspace = section.workspace
    plane = solve_limit_plane(section, workspace.N, position, -1.0, PLANE_TOLERANCE)
    if isnan(plane.N):
        return NO_POINT, 0
    forces = integrate_state(section, plane.top_strain, plane.curvature)
    return build_point(workspace, plane.top_strain, plane.curvature, forces), plane.limit_index


def _solve_monotonic_path(section: Section) -> int:
    """Add first yield and the ultimate point to the origin. Each is at a known strain, so it needs no continuation."""
    workspace = section.workspace
    position, (concrete_strain, steel_strain) = estimate_position(section, workspace.N), get_yield_strains(section)
    ultimate, limit_index = _solve_limit_point(section, position)
    workspace.ultimate_cause, count = (CRUSHING if limit_index == 0 else FRACTURE), 1
    if -steel_strain < get_point(workspace, 0).strain < concrete_strain:
        workspace.limit_count, workspace.limit_heights[1] = 2, workspace.lowest_bar
        workspace.limit_strains[0], workspace.limit_strains[1] = concrete_strain, -steel_strain
        first_yield = _solve_limit_point(section, position + 0.1 * (1.0 - position))[0]
        if isnan(first_yield.strain):
            return NO_CONVERGENCE
        if first_yield.curvature < ultimate.curvature:
            set_point(workspace, 1, first_yield)
            count = 2
    set_point(workspace, count, ultimate)
    workspace.point_count = count + 1
    return NO_CONVERGENCE if isnan(ultimate.strain) else SOLVED


def _has_equilibrium_beyond(section: Section, strain: float, curvature: float) -> bool:
    """Return whether a state at `curvature` with a reference strain above `strain` carries N."""
    workspace = section.workspace
    increment, growth = 1e-6, (workspace.fracture_strain / 1e-6) ** (1.0 / (_SAMPLE_COUNT - 1))
    for _ in range(_SAMPLE_COUNT):
        force = integrate_state(section, strain + increment, curvature).N
        if force > workspace.N + EQUILIBRIUM_TOLERANCE * workspace.force_scale:
            return True
        increment *= growth
    return False


def _solve_softening_path(section: Section, is_at_capacity: bool) -> int:
    workspace = section.workspace
    count, cause = 1, NO_CAUSE
    if not is_at_capacity:
        count, cause = trace_branch(section)
    if count < 0:
        return NO_CONVERGENCE
    last = get_point(workspace, count - 1)
    workspace.point_count = find_max_curvature_index(workspace, 0, count - 1, last) + 1
    max_curvature = get_point(workspace, workspace.point_count - 1).curvature
    if workspace.point_count < count or cause == NO_CAUSE:
        cause = MOMENT_LOSS if cause == NO_CAUSE else cause
        cause = cause if _has_equilibrium_beyond(section, last.strain, max_curvature) else COLLAPSE
    workspace.ultimate_cause = cause
    return _apply_buckling_limit(section, max_curvature) if 0.0 < section.header.restraint < 1.0 else SOLVED


def _apply_buckling_limit(section: Section, max_curvature: float) -> int:
    """End the path between the curvature at which the cover spalls and `max_curvature`, according to the restraint."""
    workspace = section.workspace
    count, spalling = _solve_first_crossing(
        section, make_strain_measure(workspace, workspace.top, SPALLING_STRAIN), 1.0
    )
    if isnan(spalling.strain):
        return NO_CONVERGENCE
    unrestrained = select_max_curvature_point(workspace, count, spalling).curvature
    curvature = interpolate_buckling_limit(section.header.restraint, unrestrained, max_curvature)
    if curvature >= max_curvature * (1.0 - 1e-9):
        return SOLVED
    index, buckling = _solve_first_crossing(section, CURVATURE, curvature)
    set_point(workspace, index, buckling)
    workspace.point_count, workspace.ultimate_cause = index + 1, BUCKLING
    return NO_CONVERGENCE if isnan(buckling.strain) else SOLVED


def solve_path(section: Section, N: float) -> int:
    """Store the path under `N` in the workspace, and return a status."""
    workspace = section.workspace
    rotate_section(section, 0.0)
    workspace.N, workspace.reference_height = N, workspace.top
    if is_monotonic(section):
        low, high, max_force = -workspace.fracture_strain, section.materials[0].limit_strain, workspace.max_force
    else:
        low, high, max_force = find_force_maximum(section, N)
    if not workspace.min_force <= N <= max_force:
        return BEYOND_AXIAL_CAPACITY
    strain = solve_uniform_strain(section, N, low, high)
    if isnan(strain):
        return NO_CONVERGENCE
    forces = integrate_state(section, strain, 0.0)
    set_point(workspace, 0, build_point(workspace, strain, 0.0, forces))
    if is_monotonic(section):
        return _solve_monotonic_path(section)
    is_at_capacity = max_force <= N + PEAK_MARGIN * workspace.force_scale
    is_at_capacity = is_at_capacity or calculate_uniform_force(section, strain)[1] <= 0.0 or forces.EA <= 0.0
    if not is_at_capacity and workspace.top * forces.EA <= forces.ES:
        # The top strain decreases as the curvature increases. Unless the moment decreases too, a fibre above the
        # centroid of the stiffness serves as the reference.
        if forces.EI * forces.EA <= forces.ES * forces.ES:
            return UNSTABLE
        workspace.reference_height = 2.0 * forces.ES / forces.EA
        set_point(workspace, 0, build_point(workspace, strain, 0.0, forces))
    return _solve_softening_path(section, is_at_capacity)
