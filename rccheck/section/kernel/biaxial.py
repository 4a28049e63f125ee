"""The capacity along a load's direction in the moment plane, with the neutral axis free to rotate."""

from math import atan2, cos, inf, isnan, nan, pi, sin, sqrt
from typing import NamedTuple

from rccheck.section.kernel.integration import rotate_section
from rccheck.section.kernel.planes import (
    NO_PLANE,
    PLANE_SIZE,
    PLANE_TOLERANCE,
    Plane,
    calculate_limit_plane,
    estimate_position,
    get_axial_margin,
    is_within_axial_limits,
    select_weakest_plane,
    solve_limit_plane,
    store_moment_capacity,
    store_plane,
)
from rccheck.section.kernel.records import (
    BEYOND_AXIAL_CAPACITY,
    CONTOUR_POINT_COUNT,
    ELASTIC,
    NO_CONVERGENCE,
    SOLVED,
    Floats,
    MutableFloats,
    Section,
)

# The point counts of the contour that tests whether the origin is enclosed, and of the coarse contour.
_TEST_POINT_COUNT, _COARSE_POINT_COUNT = 4, 16
_TEST_TOLERANCE = 0.02  # On the axial force of a test point, as a fraction of the distance to the nearer axial limit.
# A coarse contour suffices if the origin's distance from each side is at least this fraction of the mean point's.
_MIN_ORIGIN_CLEARANCE = 0.3
# Beyond this fraction of an axial limit a contour can overlap itself, so each load starts from a contour.
_MAX_REGULAR_LOAD_RATIO = 0.9
_DIRECTION_TOLERANCE = 1e-7  # In radians, between the resisting moment and the load.
_MIN_BRACKET = 1e-10
_MAX_ITERATIONS = 120


class Ray(NamedTuple):
    """A half-line in the moment plane: its origin, and the angle of its direction from M toward M_cross."""

    M: float
    M_cross: float
    angle: float


class Crossing(NamedTuple):
    """The point where a ray leaves the contour. `distance` is NaN if the search failed."""

    distance: float
    angle: float
    plane: Plane


def calculate_distortion(section: Section) -> tuple[float, float]:
    """Return the outline's elongation as the parts of a complex number, whose magnitude is 0 for a square or circle."""
    difference = product = polar = 0.0
    for edge in section.edges:
        x0, y0, x1, y1 = edge.x0, edge.y0, edge.x1, edge.y1
        double_area, xx, yy = x0 * y1 - x1 * y0, x0 * x0 + x0 * x1 + x1 * x1, y0 * y0 + y0 * y1 + y1 * y1
        difference, polar = difference + double_area * (yy - xx), polar + double_area * (yy + xx)
        product += double_area * (2.0 * (x0 * y0 + x1 * y1) + x0 * y1 + x1 * y0)
    scale = 1.0 / (polar + sqrt(max(polar * polar - difference * difference - product * product, 0.0)) + 1e-30)
    return difference * scale, product * scale


def distort_angle(angle: float, distortion: tuple[float, float]) -> float:
    """Map equally spaced angles to ones that are denser where an elongated section's moment turns rapidly."""
    cosine, sine = cos(2.0 * angle), sin(2.0 * angle)
    real, imaginary = distortion
    return angle + atan2(real * sine - imaginary * cosine, 1.0 - real * cosine - imaginary * sine)


def is_concentric(section: Section) -> bool:
    """Return whether the concrete and each steel have their centroid at the origin.

    Stress increases with v, so every moment then has a positive component along its curvature, and every contour
    encloses the origin.
    """
    area = first_x = first_y = 0.0
    for edge in section.edges:
        double_area = edge.x0 * edge.y1 - edge.x1 * edge.y0
        area += 0.5 * double_area + pi * edge.radius * edge.radius
        first_x, first_y = first_x + double_area * (edge.x0 + edge.x1), first_y + double_area * (edge.y0 + edge.y1)
    offset = (abs(first_x) + abs(first_y)) / area
    for index in range(section.header.concrete_count, section.header.material_count):
        steel_area = first_x = first_y = 0.0
        for bar in section.bars:
            if bar.material_index == index:
                steel_area += bar.area
                first_x, first_y = first_x + bar.area * bar.x, first_y + bar.area * bar.y
        offset += (abs(first_x) + abs(first_y)) / max(steel_area, 1e-30)
    return offset < 1e-9 * sqrt(area)


def solve_crossing_plane(
    section: Section, N: float, ray: Ray, bracket: tuple[float, float], angle: float, position: float, slope: float
) -> Crossing:
    """Solve for the neutral-axis angle within `bracket` whose moment lies on `ray`, by a bracketed secant method.

    `angle`, `position` and `slope` (the rotation of the moment per unit of `angle`) are initial estimates.
    """
    cosine, sine, (low, high) = cos(ray.angle), sin(ray.angle), bracket
    below = above = Crossing(nan, nan, NO_PLANE)
    previous_angle = previous_residual = previous_position = nan
    # The scan for a weaker plane is costly, so it runs at every angle only after it has once changed a solution.
    always_scan, step, previous_step = False, inf, inf
    for _ in range(_MAX_ITERATIONS):
        rotate_section(section, angle)
        plane = solve_limit_plane(section, N, position, -1.0, PLANE_TOLERANCE)
        if always_scan:
            plane = select_weakest_plane(section, N, plane)
        if isnan(plane.N):
            break
        M, M_cross = plane.M - ray.M, plane.M_cross - ray.M_cross
        crossing = Crossing(M * cosine + M_cross * sine, angle, plane)
        residual = atan2(M_cross * cosine - M * sine, crossing.distance)
        low, high, below, above = (angle, high, crossing, above) if residual < 0.0 else (low, angle, below, crossing)
        if abs(residual) <= _DIRECTION_TOLERANCE or high - low <= _MIN_BRACKET:
            if not always_scan and select_weakest_plane(section, N, plane).position != plane.position:
                always_scan, (low, high), step, previous_step, previous_angle = True, bracket, inf, inf, nan
                below = above = Crossing(nan, nan, NO_PLANE)
                continue
            if abs(residual) <= _DIRECTION_TOLERANCE:
                return crossing
            if isnan(below.distance) or isnan(above.distance):
                break
            # The contour is discontinuous at the ray, as when a bar enters a stress block. Use the nearer side.
            return below if below.distance < above.distance else above
        position_rate = 0.0
        if abs(angle - previous_angle) > 0.0:
            slope = (residual - previous_residual) / (angle - previous_angle)
            position_rate = (plane.position - previous_position) / (angle - previous_angle)
        secant_step = residual / max(slope, 1e-100)
        is_usable = low < angle - secant_step < high and abs(secant_step) <= 0.5 * abs(previous_step)
        previous_step, step = step, (secant_step if is_usable else angle - 0.5 * (low + high))
        previous_angle, previous_residual, previous_position = angle, residual, plane.position
        angle -= step
        position = max(-1.0, min(1.0, plane.position - max(-0.02, min(0.02, step * position_rate))))
    return Crossing(nan, nan, NO_PLANE)


def store_contour(section: Section, N: float, count: int, tolerance: float) -> bool:
    """Store `count` points of the contour at `N` and then the first again. Return whether all converged."""
    contour, position, distortion = (
        section.workspace.contour,
        estimate_position(section, N),
        calculate_distortion(section),
    )
    for index in range(count):
        angle, i = distort_angle(2.0 * pi * index / count, distortion), 4 * index
        rotate_section(section, angle)
        plane = select_weakest_plane(section, N, solve_limit_plane(section, N, position, -1.0, tolerance))
        position = plane.position
        if isnan(position):
            return False
        contour[i], contour[i + 1], contour[i + 2], contour[i + 3] = angle, position, plane.M, plane.M_cross
    for offset in range(4):
        contour[4 * count + offset] = contour[offset]
    contour[4 * count] += 2.0 * pi
    return True


def measure_contour(contour: Floats, count: int, M: float, M_cross: float) -> tuple[bool, float, float, float]:
    """Return whether the contour winds around (`M`, `M_cross`), twice its area, and its centroid."""
    winding = double_area = first = first_cross = 0.0
    for i in range(0, 4 * count, 4):
        x0, y0, x1, y1 = contour[i + 2] - M, contour[i + 3] - M_cross, contour[i + 6] - M, contour[i + 7] - M_cross
        sector = x0 * y1 - x1 * y0
        winding, double_area = winding + atan2(sector, x0 * x1 + y0 * y1), double_area + sector
        first, first_cross = first + (x0 + x1) * sector, first_cross + (y0 + y1) * sector
    scale = 1.0 / (3.0 * double_area) if double_area != 0.0 else 0.0
    return winding > pi, double_area, M + first * scale, M_cross + first_cross * scale


def select_centre(section: Section, N: float, count: int) -> tuple[int, float, float]:
    """Return a status and the point within the stored contour from which the utilization is measured.

    That is the origin if the contour encloses it. A coarse contour that leaves this in doubt gives NO_CONVERGENCE.
    """
    contour, mean, mean_cross = section.workspace.contour, 0.0, 0.0
    for i in range(0, 4 * count, 4):
        mean, mean_cross = mean + contour[i + 2] / count, mean_cross + contour[i + 3] / count
    has_clearance, size = True, 0.0
    for i in range(0, 4 * count, 4):
        x0, y0, x1, y1 = contour[i + 2], contour[i + 3], contour[i + 6], contour[i + 7]
        sector = (x0 - mean) * (y1 - mean_cross) - (x1 - mean) * (y0 - mean_cross)
        has_clearance = has_clearance and sector >= 0.0 and x0 * y1 - x1 * y0 > _MIN_ORIGIN_CLEARANCE * sector
        size = max(size, abs(x0 - mean) + abs(y0 - mean_cross))
    if count < CONTOUR_POINT_COUNT:
        return (SOLVED if has_clearance else NO_CONVERGENCE), 0.0, 0.0
    _, double_area, M, M_cross = measure_contour(contour, count, mean, mean_cross)
    if abs(double_area) <= get_axial_margin(section) * sqrt(section.workspace.concrete_areas[0]) * size:
        return BEYOND_AXIAL_CAPACITY, 0.0, 0.0
    if measure_contour(contour, count, 0.0, 0.0)[0]:
        return SOLVED, 0.0, 0.0
    if section.materials[0].law == ELASTIC:  # The moments that, with N, give a uniform stress.
        uniform = calculate_limit_plane(section, 1.0 if N > 0.0 else -1.0)
        uniform_M, uniform_M_cross = uniform.M * N / uniform.N, uniform.M_cross * N / uniform.N
        if measure_contour(contour, count, uniform_M, uniform_M_cross)[0]:
            return SOLVED, uniform_M, uniform_M_cross
    return (SOLVED if measure_contour(contour, count, M, M_cross)[0] else NO_CONVERGENCE), M, M_cross


def solve_nearest_crossing(section: Section, N: float, ray: Ray, count: int) -> Crossing:
    """Solve each exit of `ray` from the stored contour of `count` points, and return the nearest."""
    contour, cosine, sine = section.workspace.contour, cos(ray.angle), sin(ray.angle)
    nearest = Crossing(nan, nan, NO_PLANE)
    for i in range(0, 4 * count, 4):
        x0, y0 = contour[i + 2] - ray.M, contour[i + 3] - ray.M_cross
        x1, y1 = contour[i + 6] - ray.M, contour[i + 7] - ray.M_cross
        before = atan2(y0 * cosine - x0 * sine, x0 * cosine + y0 * sine)
        after = atan2(y1 * cosine - x1 * sine, x1 * cosine + y1 * sine)
        if before <= 0.0 < after < before + pi:
            fraction, span = before / (before - after), contour[i + 4] - contour[i]
            angle = contour[i] + fraction * span
            position = contour[i + 1] + fraction * (contour[i + 5] - contour[i + 1])
            bracket = contour[i] - 1e-6, contour[i + 4] + 1e-6
            crossing = solve_crossing_plane(section, N, ray, bracket, angle, position, (after - before) / span)
            if not crossing.distance > 0.0:
                return crossing
            if not crossing.distance >= nearest.distance:
                nearest = crossing
    return nearest


def solve_contour_point_row(section: Section, inputs: Floats, outputs: MutableFloats) -> int:
    """Solve for the limit plane under (N, undistorted angle)."""
    return store_moment_capacity(section, inputs[0], distort_angle(inputs[1], calculate_distortion(section)), outputs)


def solve_biaxial_capacity_row(section: Section, inputs: Floats, outputs: MutableFloats) -> int:
    """Solve for the capacity under (N, M, M_cross), and write the fields of `BiaxialCapacities` after its status."""
    N, M, M_cross, workspace = inputs[0], inputs[1], inputs[2], section.workspace
    if not is_within_axial_limits(section, N):
        return BEYOND_AXIAL_CAPACITY
    ray, crossing = Ray(0.0, 0.0, atan2(M_cross, M)), Crossing(nan, nan, NO_PLANE)
    is_regular = _MAX_REGULAR_LOAD_RATIO * workspace.min_force < N < _MAX_REGULAR_LOAD_RATIO * workspace.max_force
    encloses_origin = is_regular and is_concentric(section)
    if is_regular and not encloses_origin:
        clearance = min(N - workspace.min_force, workspace.max_force - N) / workspace.force_scale
        if store_contour(section, N, _TEST_POINT_COUNT, _TEST_TOLERANCE * clearance):
            encloses_origin = select_centre(section, N, _TEST_POINT_COUNT)[0] == SOLVED
    if encloses_origin:
        # Two distortions give the neutral axis of an elastic section.
        distortion = calculate_distortion(section)
        angle = distort_angle(distort_angle(ray.angle, distortion), distortion)
        slope = 0.01 / (distort_angle(distort_angle(ray.angle + 0.01, distortion), distortion) - angle)
        bracket = ray.angle - 0.5 * pi, ray.angle + 0.5 * pi
        crossing = solve_crossing_plane(section, N, ray, bracket, angle, estimate_position(section, N), slope)
    status = NO_CONVERGENCE
    for count in (_COARSE_POINT_COUNT, CONTOUR_POINT_COUNT):
        if not crossing.distance > 0.0 and store_contour(section, N, count, PLANE_TOLERANCE):
            status, centre, centre_cross = select_centre(section, N, count)
            if status == SOLVED:
                ray = Ray(centre, centre_cross, atan2(M_cross - centre_cross, M - centre))
                crossing = solve_nearest_crossing(section, N, ray, count)
    distance = crossing.distance
    if not distance > 0.0:
        return NO_CONVERGENCE if status == SOLVED else status
    rotate_section(section, crossing.angle)
    store_plane(section, crossing.angle, crossing.plane, outputs)
    outputs[0], outputs[1] = ray.M + distance * cos(ray.angle), ray.M_cross + distance * sin(ray.angle)
    M, M_cross = M - ray.M, M_cross - ray.M_cross
    outputs[PLANE_SIZE] = sqrt(M * M + M_cross * M_cross) / distance
    outputs[PLANE_SIZE + 1], outputs[PLANE_SIZE + 2] = ray.M, ray.M_cross
    return SOLVED
