"""The confinement of a ductile wall's boundary element (EN 1998-1, 5.4.3.4.2), in N, mm and MPa."""

from rccheck.core.arithmetic import maximum

CRUSHING_STRAIN = 0.0035


def calculate_effectiveness(*, gap_squares: float, b0: float, h0: float, s: float) -> float:
    """Return α. ``gap_squares`` is Σbi², over the distances between the bars that legs hold."""
    return maximum(1 - gap_squares / (6 * b0 * h0), 0) * maximum(1 - s / (2 * b0), 0) * maximum(1 - s / (2 * h0), 0)


def calculate_required_confinement(
    *, ductility: float, axial_ratio: float, yield_strain: float, width_ratio: float
) -> float:
    """Return the required α ωwd. ``axial_ratio`` is νd + ωv, and ``width_ratio`` is bc / b0."""
    return 30 * ductility * axial_ratio * yield_strain * width_ratio - 0.035


def calculate_confined_length(*, xu: float, confinement: float, lw: float, bw: float) -> float:
    """Return lc for the provided ``confinement``, α ωwd."""
    return maximum(xu * (1 - CRUSHING_STRAIN / (CRUSHING_STRAIN + 0.1 * confinement)), 0.15 * lw, 1.5 * bw)
