"""The preparation and rotation of a section, and the integration of stresses over it."""

from math import cos, inf, pi, sin, sqrt
from typing import NamedTuple

from rccheck.section.kernel.laws import (
    calculate_concrete_stress,
    calculate_steel_stress,
    integrate_law,
    store_breakpoints,
    tabulate_law,
)
from rccheck.section.kernel.records import (
    ELASTIC,
    MANDER,
    MAX_BREAKPOINTS,
    NEW_RC,
    NO_MATERIAL,
    PARABOLA,
    SOLVED,
    STRESS_BLOCK,
    Floats,
    Header,
    MutableFloats,
    Section,
)

# The Gauss-Legendre rules of 2, 3, 8 and 5 points, concatenated, and the index range of each.
_ABSCISSAS = (
    -0.5773502691896257, 0.5773502691896257,
    -0.7745966692414834, 0.0, 0.7745966692414834,
    -0.9602898564975362, -0.7966664774136267, -0.525532409916329, -0.18343464249564978,
    0.18343464249564978, 0.525532409916329, 0.7966664774136267, 0.9602898564975362,
    -0.906179845938664, -0.5384693101056831, 0.0, 0.5384693101056831, 0.906179845938664,
)  # fmt: skip
_WEIGHTS = (
    1.0, 1.0,
    0.5555555555555557, 0.8888888888888888, 0.5555555555555557,
    0.10122853629037706, 0.22238103445337443, 0.3137066458778869, 0.36268378337836166,
    0.36268378337836166, 0.3137066458778869, 0.22238103445337443, 0.10122853629037706,
    0.23692688505618928, 0.4786286704993663, 0.5688888888888887, 0.4786286704993663, 0.23692688505618928,
)  # fmt: skip
_TWO_POINTS, _THREE_POINTS, _EIGHT_POINTS, _FIVE_POINTS = (0, 2), (2, 5), (5, 13), (13, 18)
# On a circle, five points suffice for Mander's law up to this r (fc = 50 MPa) and this length of interval in t.
# The exception is a core's first segment, whose law is not smooth at zero strain.
_MAX_SMOOTH_R, _MAX_SHORT_INTERVAL = 3.5, 0.35
# The strain difference across the depth below which differences of antiderivatives retain fewer than ten digits.
_MIN_EXACT_STRAIN = 5e-6


class Resultants(NamedTuple):
    """The integrals of stress × (1, v, u), then of tangent modulus × (1, v, v², u, u v, u²).

    The last three are calculated only for elastic concrete.
    """

    N: float
    M: float
    M_cross: float
    EA: float
    ES: float
    EI: float
    ES_cross: float
    EI_product: float
    EI_cross: float


def prepare_section(section: Section) -> None:
    """Fill the fields of the workspace that depend only on the section."""
    header, materials, workspace = section.header, section.materials, section.workspace
    for index in range(header.concrete_count):
        workspace.concrete_areas[index] = 0.0
        store_breakpoints(workspace, index, materials[index])
        if materials[index].law >= NEW_RC:
            tabulate_law(workspace, index, materials[index])
    for edge in section.edges:
        area = pi * (edge.radius * edge.radius - edge.hole_radius * edge.hole_radius)
        area += 0.5 * (edge.x0 + edge.x1) * (edge.y1 - edge.y0)
        workspace.concrete_areas[edge.material_index] += edge.sign * area
    bar_force, fracture_strain = 0.0, inf
    for bar in section.bars:
        steel = materials[bar.material_index]
        bar_force += bar.area * min(steel.strength, steel.modulus * steel.limit_strain)
        fracture_strain = min(fracture_strain, steel.limit_strain)
        if bar.displaced_index != NO_MATERIAL:
            workspace.concrete_areas[bar.displaced_index] -= bar.area
    workspace.bar_force = workspace.force_scale = bar_force
    for index in range(header.concrete_count):
        workspace.force_scale += abs(workspace.concrete_areas[index]) * materials[index].strength
    workspace.fracture_strain = fracture_strain
    max_strain = min(fracture_strain, materials[0].limit_strain)
    if header.pivot_strain > 0.0:
        max_strain = min(max_strain, header.pivot_strain)
    tension_factor = calculate_reduction_factor(header, fracture_strain)
    workspace.min_force = tension_factor * calculate_uniform_force(section, -fracture_strain)[0]
    workspace.max_force = header.compression_factor * calculate_uniform_force(section, max_strain)[0]


def calculate_reduction_factor(header: Header, bar_tension: float) -> float:
    fraction = (bar_tension - header.compression_strain) / (header.tension_strain - header.compression_strain)
    return header.compression_factor + (header.tension_factor - header.compression_factor) * max(
        0.0, min(1.0, fraction)
    )


def rotate_section(section: Section, angle: float) -> None:
    """Set the direction of the compressed side, and store the section's extents and strain limits for it."""
    header, materials, workspace = section.header, section.materials, section.workspace
    heights, strains = workspace.limit_heights, workspace.limit_strains
    cosine, sine = cos(angle), sin(angle)
    workspace.cosine, workspace.sine, bottom, count = cosine, sine, inf, header.concrete_count
    for index in range(count):
        heights[index], strains[index] = -inf, materials[index].limit_strain
    for edge in section.edges:
        v0, v1 = edge.x0 * sine + edge.y0 * cosine, edge.x1 * sine + edge.y1 * cosine
        heights[edge.material_index] = max(heights[edge.material_index], max(v0, v1) + edge.radius)
        bottom = min(bottom, min(v0, v1) - edge.radius)
    workspace.top, workspace.bottom, workspace.highest_bar, workspace.lowest_bar = heights[0], bottom, -inf, inf
    for index in range(header.concrete_count, header.material_count):
        lowest, highest = inf, -inf
        for bar in section.bars:
            if bar.material_index == index:
                v = bar.x * sine + bar.y * cosine
                lowest, highest = min(lowest, v), max(highest, v)
        heights[count], strains[count] = lowest, -materials[index].limit_strain
        heights[count + 1], strains[count + 1] = highest, materials[index].limit_strain
        workspace.highest_bar, count = max(workspace.highest_bar, highest), count + 2
        if lowest < workspace.lowest_bar:
            workspace.lowest_bar, workspace.lowest_steel_index = lowest, index
    if header.pivot_strain > 0.0:
        heights[count] = heights[0] - (heights[0] - bottom) * (1.0 - header.pivot_strain / strains[0])
        strains[count], count = header.pivot_strain, count + 1
    workspace.limit_count = count


def calculate_uniform_force(section: Section, strain: float) -> tuple[float, float]:
    """Return the axial force and the axial stiffness under the uniform `strain`."""
    materials, workspace, N, EA = section.materials, section.workspace, 0.0, 0.0
    for index in range(section.header.concrete_count):
        stress, tangent = calculate_concrete_stress(workspace, index, materials[index], strain)
        N, EA = N + stress * workspace.concrete_areas[index], EA + tangent * workspace.concrete_areas[index]
    steel_index, stress, tangent = NO_MATERIAL, 0.0, 0.0
    for bar in section.bars:
        if bar.material_index != steel_index:
            steel_index = bar.material_index
            stress, tangent = calculate_steel_stress(materials[steel_index], strain)
        N, EA = N + stress * bar.area, EA + tangent * bar.area
    return N, EA


def integrate_stresses(section: Section, axial_strain: float, curvature: float) -> Resultants:
    """Integrate over the section in its rotated coordinates. `curvature` must not be negative.

    By Green's theorem, each edge contributes the strip between itself and the line u = 0. A strip is split at its
    material's breakpoints, with one Gauss rule per segment. A curved law over a constant width has a closed form.
    """
    materials, workspace = section.materials, section.workspace
    cosine, sine, breakpoints = workspace.cosine, workspace.sine, workspace.breakpoints
    N = M = M_cross = EA = ES = EI = ES_cross = EI_product = EI_cross = 0.0
    reciprocal, is_elastic = 1.0 / max(curvature, 1e-30), materials[0].law == ELASTIC
    for edge in section.edges:
        index, radius, hole = edge.material_index, edge.radius, edge.hole_radius
        concrete, first_breakpoint, centre = materials[index], index * MAX_BREAKPOINTS, edge.y0 * cosine
        v0, v1 = edge.x0 * sine + centre - radius, edge.x1 * sine + edge.y1 * cosine + radius
        v_min, v_max, sign = (v0, v1, edge.sign) if v1 > v0 else (v1, v0, -edge.sign)
        if v_max - v_min < 1e-9 or axial_strain + curvature * v_max < breakpoints[first_breakpoint]:
            continue
        u0 = edge.x0 * cosine - edge.y0 * sine
        taper = (edge.x1 * cosine - edge.y1 * sine - u0) / (v1 - v0)
        is_rectangle, law = radius == 0.0 and abs(taper) < 1e-12, concrete.law
        if law >= PARABOLA and is_rectangle and curvature * (workspace.top - workspace.bottom) > _MIN_EXACT_STRAIN:
            s0, f0, g0 = integrate_law(workspace, index, concrete, axial_strain + curvature * v_min)
            s1, f1, g1 = integrate_law(workspace, index, concrete, axial_strain + curvature * v_max)
            scale = sign * u0 * reciprocal
            force, moment = scale * (f1 - f0), scale * (f1 * v_max - f0 * v_min - (g1 - g0) * reciprocal)
            N, M, M_cross, EA = N + force, M + moment, M_cross + 0.5 * u0 * force, EA + scale * (s1 - s0)
            ES += scale * (s1 * v_max - s0 * v_min) - force * reciprocal
            EI += scale * (s1 * v_max * v_max - s0 * v_min * v_min) - 2.0 * moment * reciprocal
            continue
        start = (breakpoints[first_breakpoint] - axial_strain) * reciprocal
        if law == STRESS_BLOCK and v_min < start < v_max:  # The block's stiffness is the movement of its boundary.
            width = 2.0 * sqrt((start - v0) * (v1 - start)) if radius > 0.0 else u0 + taper * (start - v0)
            stiffness = sign * width * concrete.strength * reciprocal
            EA, ES, EI = EA + stiffness, ES + stiffness * start, EI + stiffness * start * start
        start, segment = max(start, v_min), 1
        while start < v_max and segment < MAX_BREAKPOINTS:
            end = min(v_max, (breakpoints[first_breakpoint + segment] - axial_strain) * reciprocal)
            is_polynomial = law < PARABOLA or (law == PARABOLA and (concrete.shape == 2.0 or segment > 1))
            is_smooth = law == MANDER and concrete.shape <= _MAX_SMOOTH_R and (segment > 1 or concrete.tail > 0.0)
            # A circle is also split at its centre, and a ring at the ends of its hole.
            split = centre - hole if start < centre - hole else centre if start < centre else centre + hole
            if radius > 0.0 and start < split < end:
                end = split
            else:
                segment += 1
            if end <= start:
                continue
            low, high, start = start, end, end
            first, last = _EIGHT_POINTS
            is_beside_hole = abs(0.5 * (low + high) - centre) < hole
            R = hole if is_beside_hole else radius
            if radius > 0.0:  # Substitute v = 2 R t / (1 + t²), which removes the square root from the chord.
                low, high = max(low - centre, -R), min(high - centre, R)
                low, high = low / (R + sqrt(abs(R * R - low * low))), high / (R + sqrt(abs(R * R - high * high)))
                if is_smooth and high - low < _MAX_SHORT_INTERVAL:
                    first, last = _FIVE_POINTS
            elif is_polynomial:
                first, last = _TWO_POINTS if is_rectangle else _THREE_POINTS
            middle, half_length = 0.5 * (low + high), 0.5 * (high - low)
            for point in range(first, last):
                v, area = middle + half_length * _ABSCISSAS[point], sign * half_length * _WEIGHTS[point]
                if radius > 0.0:
                    scale = 1.0 / (1.0 + v * v)
                    chord, offset = 2.0 * R * (1.0 - v * v) * scale, 2.0 * R * v * scale
                    width = 2.0 * sqrt(radius * radius - offset * offset) - chord if is_beside_hole else chord
                    u, v, area = 0.0, centre + offset, area * width * chord * scale
                else:
                    width = u0 + taper * (v - v0)
                    u, area = 0.5 * width, area * width
                stress, tangent = calculate_concrete_stress(workspace, index, concrete, axial_strain + curvature * v)
                force, stiffness = stress * area, tangent * area
                N, M, M_cross = N + force, M + force * v, M_cross + force * u
                EA, ES, EI = EA + stiffness, ES + stiffness * v, EI + stiffness * v * v
                if is_elastic:
                    ES_cross, EI_product = ES_cross + stiffness * u, EI_product + stiffness * u * v
                    EI_cross += stiffness * (u * u + width * width / 12.0)
    for bar in section.bars:
        u, v = bar.x * cosine - bar.y * sine, bar.x * sine + bar.y * cosine
        strain, index = axial_strain + curvature * v, bar.displaced_index
        stress, tangent = calculate_steel_stress(materials[bar.material_index], strain)
        if index != NO_MATERIAL and strain >= 0.0:
            concrete_stress, concrete_tangent = calculate_concrete_stress(workspace, index, materials[index], strain)
            stress, tangent = stress - concrete_stress, tangent - concrete_tangent
        force, stiffness = stress * bar.area, tangent * bar.area
        N, M, M_cross = N + force, M + force * v, M_cross + force * u
        EA, ES, EI = EA + stiffness, ES + stiffness * v, EI + stiffness * v * v
        if is_elastic:
            ES_cross, EI_product = ES_cross + stiffness * u, EI_product + stiffness * u * v
            EI_cross += stiffness * u * u
    return Resultants(N, M, M_cross, EA, ES, EI, ES_cross, EI_product, EI_cross)


def integrate_stresses_row(section: Section, inputs: Floats, outputs: MutableFloats) -> int:
    """Convert (angle, axial strain, curvature) to (N, M, EA)."""
    rotate_section(section, inputs[0])
    resultants = integrate_stresses(section, inputs[1], inputs[2])
    outputs[0], outputs[1], outputs[2] = resultants.N, resultants.M, resultants.EA
    return SOLVED
