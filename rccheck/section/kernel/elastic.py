"""The stress plane of a cracked elastic section under given forces."""

from math import atan2, sqrt

from rccheck.section.kernel.integration import integrate_stresses, rotate_section
from rccheck.section.kernel.records import NO_CONVERGENCE, SOLVED, Floats, MutableFloats, Section

# The fraction of the uncracked stiffness that is retained in tension, so that collinear bars give a unique solution.
_RESIDUAL_STIFFNESS_RATIO = 1e-9
_TOLERANCE = 1e-6  # On the change of the plane in one iteration. The remaining error is about its square.
_MAX_ITERATIONS = 100


def solve_stress_plane_row(section: Section, inputs: Floats, outputs: MutableFloats) -> int:
    """Convert (N, M, M_cross) to the strain at x = y = 0 and its gradients along x and y.

    Newton's method from the uncracked section: each iteration solves with the previous plane's compression zone.
    """
    header, workspace = section.header, section.workspace
    strain, gradient_x, gradient_y = 1.0, 0.0, 0.0
    for iteration in range(_MAX_ITERATIONS):
        rotate_section(section, atan2(gradient_x, gradient_y))
        cosine, sine, depth = workspace.cosine, workspace.sine, workspace.top - workspace.bottom
        cracked = integrate_stresses(section, strain, sqrt(gradient_x * gradient_x + gradient_y * gradient_y))
        uncracked, ratio = integrate_stresses(section, 1.0, 0.0), _RESIDUAL_STIFFNESS_RATIO

        # The stiffnesses and the moments are shifted to the centroid (u, v) of the stiffness.
        EA = cracked.EA + ratio * uncracked.EA
        u, v = (cracked.ES_cross + ratio * uncracked.ES_cross) / EA, (cracked.ES + ratio * uncracked.ES) / EA
        EI = cracked.EI + ratio * uncracked.EI - EA * v * v
        EI_product = cracked.EI_product + ratio * uncracked.EI_product - EA * u * v
        EI_cross = cracked.EI_cross + ratio * uncracked.EI_cross - EA * u * u
        N = inputs[0]
        M, M_cross = inputs[1] * cosine + inputs[2] * sine - N * v, inputs[2] * cosine - inputs[1] * sine - N * u
        determinant = EI * EI_cross - EI_product * EI_product
        if not determinant > 0.0:
            break
        along, across = (
            (M * EI_cross - M_cross * EI_product) / determinant,
            (M_cross * EI - M * EI_product) / determinant,
        )
        previous_strain, previous_x, previous_y = strain, gradient_x, gradient_y
        strain = N / EA - along * v - across * u
        gradient_x, gradient_y = along * sine + across * cosine, along * cosine - across * sine
        change = abs(strain - previous_strain) + depth * (abs(gradient_x - previous_x) + abs(gradient_y - previous_y))
        size = abs(strain) + depth * (abs(gradient_x) + abs(gradient_y))
        if size == 0.0 or (iteration > 0 and change <= _TOLERANCE * size):
            outputs[0] = strain - gradient_x * header.origin_x - gradient_y * header.origin_y
            outputs[1], outputs[2] = gradient_x, gradient_y
            return SOLVED
    return NO_CONVERGENCE
