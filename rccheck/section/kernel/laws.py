"""Stress-strain laws, which return the stress and the tangent modulus, and the tables of the softening laws."""

from math import inf

from rccheck.section.kernel.records import (
    ELASTIC,
    ELASTIC_PLASTIC,
    FALLING_PIECE_COUNT,
    MAX_BREAKPOINTS,
    NEW_RC,
    PARABOLA,
    PIECE_COUNT,
    PIECE_SIZE,
    RISING_PIECE_COUNT,
    STRESS_BLOCK,
    Material,
    Workspace,
)

# Mander's cover falls linearly to zero between these multiples of its peak strain.
SPALLING_START_RATIO, SPALLING_END_RATIO = 2.0, 3.0


def calculate_steel_stress(steel: Material, strain: float) -> tuple[float, float]:
    """The Menegotto-Pinto law has no branch on `strain`, so when interpreted it also accepts an array."""
    if steel.law == ELASTIC_PLASTIC:
        stress = steel.modulus * strain
        if abs(stress) <= steel.strength:
            return stress, steel.modulus
        return (steel.strength if stress > 0.0 else -steel.strength), 0.0
    final_modulus = steel.tail * steel.modulus
    transition = 1.0 + abs(strain / steel.reference_strain) ** steel.shape
    secant_modulus = (steel.modulus - final_modulus) * transition ** (-1.0 / steel.shape)
    return strain * (final_modulus + secant_modulus), final_modulus + secant_modulus / transition


def calculate_monotonic_stress(concrete: Material, strain: float) -> tuple[float, float]:
    """Evaluate a concrete law that does not soften, at a compressive `strain`."""
    fc, reference_strain = concrete.strength, concrete.reference_strain
    if concrete.law == ELASTIC:
        return concrete.modulus * strain, concrete.modulus
    if concrete.law == STRESS_BLOCK:
        return (fc if strain > reference_strain else 0.0), 0.0
    if strain >= reference_strain:
        return fc, 0.0
    reciprocal, n = 1.0 / reference_strain, concrete.shape
    remainder = (reference_strain - strain) * reciprocal
    power = remainder if n == 2.0 else remainder ** (n - 1.0)
    return fc * (1.0 - power * remainder), fc * n * power * reciprocal


def calculate_softening_stress(concrete: Material, strain: float) -> tuple[float, float]:
    """Evaluate NewRC's or Mander's law at a compressive `strain`."""
    if strain >= concrete.zero_stress_strain:
        return 0.0, 0.0
    fc, x = concrete.strength, strain / concrete.reference_strain
    secant_modulus = fc / concrete.reference_strain
    if concrete.law == NEW_RC:
        A, W = concrete.shape, concrete.tail
        linear_term = A - 2.0 + W * x
        quotient = (1.0 - x) / (1.0 + x * linear_term)
        return fc * (1.0 - (1.0 - x) * quotient), secant_modulus * quotient * (2.0 + quotient * (linear_term + W * x))
    r, is_spalling = concrete.shape, concrete.tail > 0.0 and x > SPALLING_START_RATIO
    curve_x = SPALLING_START_RATIO if is_spalling else x
    power = curve_x**r
    reciprocal = 1.0 / (r - 1.0 + power)
    ratio = curve_x * r * reciprocal
    if is_spalling:
        slope = ratio / (SPALLING_END_RATIO - SPALLING_START_RATIO)
        return fc * slope * (SPALLING_END_RATIO - x), -secant_modulus * slope
    return fc * ratio, secant_modulus * r * (r - 1.0) * (1.0 - power) * reciprocal * reciprocal


def calculate_stress(material: Material, strain: float) -> float:
    if material.law < ELASTIC:
        return calculate_steel_stress(material, strain)[0]
    if strain < 0.0:
        return 0.0
    return (calculate_monotonic_stress if material.law < NEW_RC else calculate_softening_stress)(material, strain)[0]


def store_breakpoints(workspace: Workspace, index: int, concrete: Material) -> None:
    """Store the increasing strains between which one Gauss rule integrates `concrete` accurately.

    The stress is zero below the first and above the last, which is repeated to fill the array.
    """
    peak, end = concrete.reference_strain, concrete.zero_stress_strain
    if concrete.law == ELASTIC:
        strains = 0.0, inf, inf, inf, inf, inf
    elif concrete.law == STRESS_BLOCK:
        strains = peak, inf, inf, inf, inf, inf
    elif concrete.law == PARABOLA:
        strains = 0.0, peak, inf, inf, inf, inf
    elif concrete.law != NEW_RC:
        strains = 0.0, peak, (SPALLING_START_RATIO if concrete.tail > 0.0 else 3.0) * peak, inf, inf, inf
    elif end < 2.0 * peak:  # A brittle law has a pole just beyond `end`.
        strains = 0.0, 0.25 * peak, 0.8 * peak, peak, end - 0.3 * (end - peak), end - 0.08 * (end - peak)
    else:
        strains = 0.0, 0.25 * peak, 0.8 * peak, peak, 2.0 * peak, 6.0 * peak
    for offset in range(MAX_BREAKPOINTS):
        workspace.breakpoints[index * MAX_BREAKPOINTS + offset] = min(strains[offset], end) if offset < 6 else end


def tabulate_law(workspace: Workspace, index: int, concrete: Material) -> None:
    """Store a softening law as cubic Hermite pieces, which need no power function and have exact integrals.

    The knots are equally spaced in the strain up to the peak, and in its reciprocal beyond. A piece is its first
    strain, four coefficients, and the stress's first two antiderivatives there. The last is constant and unbounded.
    """
    pieces, peak = workspace.pieces, concrete.reference_strain
    end = min(concrete.zero_stress_strain, 2.0 * PIECE_COUNT * peak)
    scale = workspace.piece_scales[index] = FALLING_PIECE_COUNT * end / (end - peak)
    start = first_integral = second_integral = 0.0
    a, b = calculate_softening_stress(concrete, 0.0)
    for piece in range(PIECE_COUNT + 1):
        if piece < RISING_PIECE_COUNT:
            knot = peak * (piece + 1) / RISING_PIECE_COUNT
        else:
            knot = peak * scale / (scale - (piece + 1 - RISING_PIECE_COUNT)) if piece < PIECE_COUNT else 2.0 * start
        h, c, d = knot - start, 0.0, 0.0
        # The tangent can be discontinuous at a knot, so it is evaluated on this piece's side.
        stress, tangent = calculate_softening_stress(concrete, knot * (1.0 - 1e-14))
        if piece < PIECE_COUNT:
            reciprocal = 1.0 / h
            mean = (stress - a) * reciprocal
            c, d = (3.0 * mean - 2.0 * b - tangent) * reciprocal, (b + tangent - 2.0 * mean) * reciprocal * reciprocal
        else:
            a, b = (0.0 if end == concrete.zero_stress_strain else a), 0.0
        i = (index * (PIECE_COUNT + 1) + piece) * PIECE_SIZE
        pieces[i], pieces[i + 1], pieces[i + 2], pieces[i + 3], pieces[i + 4] = start, a, b, c, d
        pieces[i + 5], pieces[i + 6] = first_integral, second_integral
        first_integral, second_integral = _integrate_piece(workspace, i, h)
        start, a, b = knot, stress, tangent
        if abs(knot - SPALLING_START_RATIO * peak) < 1e-9 * peak:
            b = calculate_softening_stress(concrete, knot * (1.0 + 1e-14))[1]


def _integrate_piece(workspace: Workspace, i: int, h: float) -> tuple[float, float]:
    """Return the two antiderivatives at `h` beyond the start of the piece at offset `i`."""
    pieces = workspace.pieces
    a, b, c, d, first = pieces[i + 1], pieces[i + 2], pieces[i + 3], pieces[i + 4], pieces[i + 5]
    return (
        first + h * (a + h * (0.5 * b + h * (c * (1 / 3) + h * 0.25 * d))),
        pieces[i + 6] + h * (first + h * (0.5 * a + h * (b * (1 / 6) + h * (c * (1 / 12) + h * 0.05 * d)))),
    )


def _find_piece(workspace: Workspace, index: int, concrete: Material, strain: float) -> int:
    if strain < concrete.reference_strain:
        position = RISING_PIECE_COUNT * strain / concrete.reference_strain
    else:
        position = RISING_PIECE_COUNT + workspace.piece_scales[index] * (1.0 - concrete.reference_strain / strain)
    return (index * (PIECE_COUNT + 1) + (int(position) if 0.0 <= position < PIECE_COUNT else PIECE_COUNT)) * PIECE_SIZE


def calculate_concrete_stress(
    workspace: Workspace, index: int, concrete: Material, strain: float
) -> tuple[float, float]:
    """Evaluate `concrete`, which is material `index` of a prepared section, at any `strain`."""
    if strain < 0.0:
        return 0.0, 0.0
    if concrete.law < NEW_RC:
        return calculate_monotonic_stress(concrete, strain)
    pieces, i = workspace.pieces, _find_piece(workspace, index, concrete, strain)
    h, b, c, d = strain - pieces[i], pieces[i + 2], pieces[i + 3], pieces[i + 4]
    return pieces[i + 1] + h * (b + h * (c + h * d)), b + h * (2.0 * c + 3.0 * h * d)


def integrate_law(workspace: Workspace, index: int, concrete: Material, strain: float) -> tuple[float, float, float]:
    """Return the stress of a curved law at `strain`, and its first two antiderivatives from zero."""
    if strain <= 0.0:
        return 0.0, 0.0, 0.0
    if concrete.law == PARABOLA:
        fc, peak, n = concrete.strength, concrete.reference_strain, concrete.shape
        stress, remainder = calculate_monotonic_stress(concrete, strain)[0], peak - strain
        tail, first_scale = (fc - stress) * remainder, 1.0 / (n + 1.0)
        deficit = first_scale * (fc * peak * strain - (fc * peak * peak - tail * remainder) / (n + 2.0))
        return stress, fc * strain - first_scale * (fc * peak - tail), 0.5 * fc * strain * strain - deficit
    pieces, i = workspace.pieces, _find_piece(workspace, index, concrete, strain)
    h = strain - pieces[i]
    first, second = _integrate_piece(workspace, i, h)
    return pieces[i + 1] + h * (pieces[i + 2] + h * (pieces[i + 3] + h * pieces[i + 4])), first, second
