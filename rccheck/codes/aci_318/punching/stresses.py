"""Two-way shear stresses and strengths by ACI 318-19, for slabs and footings."""

from rccheck.codes.aci_318.equations.development import calculate_root_strength
from rccheck.core.arithmetic import maximum, minimum, sqrt
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import FORCE, LENGTH, MOMENT, STRESS, make_formula_unit
from rccheck.formulas.aci_units import AciUnits
from rccheck.members.punching.perimeters import PerimeterProperties, Point, Segment, calculate_properties

_INERTIA = make_formula_unit("mm⁴")
POSITION_FACTORS = {"interior": 40.0, "edge": 30.0, "corner": 20.0}
"""αs by the column's position."""


class CriticalSection:
    """A critical section, with the stress that a unit moment in each plane causes at each of its vertices."""

    def __init__(self, segments: list[Segment], extents: Point, d: float) -> None:
        perimeter: PerimeterProperties = calculate_properties(segments)
        self.b0, self.centroid, self.d = perimeter.length, perimeter.centroid, d
        b1, b2 = extents
        self.gamma_v = tuple(1 - 1 / (1 + 2 / 3 * sqrt(ratio)) for ratio in (b1 / b2, b2 / b1))
        Jx, Jy = (d * perimeter.inertias[i] + d**3 * perimeter.projections[i] / 12 for i in (0, 1))
        Jxy = d * perimeter.product_of_inertia
        self.inertias, determinant = (Jx, Jy), Jx * Jy - Jxy**2
        self.unit_stresses = tuple(
            ((Jy * x - Jxy * y) / determinant, (Jx * y - Jxy * x) / determinant) for x, y in perimeter.vertices
        )


def calculate_shear_stress(section: CriticalSection, V: float, M: float, M_cross: float, log: CalculationLog) -> float:
    """Return the maximum shear stress vu. The moments are about the column's centre."""
    Vu, b0 = log.record_input("Vu", V, FORCE), log.record_result("b0", section.b0, LENGTH)
    stress = log.record_result("vuv", Vu / (b0 * log.record_input("d", section.d, LENGTH)), STRESS)
    transferred = []
    for index, (suffix, moment) in enumerate((("", M), ("_cross", M_cross))):
        Msc = log.record_result(f"Msc{suffix}", moment - V * section.centroid[index], MOMENT, "about the centroid")
        log.record_input(f"Jc{suffix}", section.inertias[index], _INERTIA)
        transferred.append(log.record_result(f"gamma_v{suffix}", section.gamma_v[index]) * Msc)
    parts = [transferred[0] * x + transferred[1] * y for x, y in section.unit_stresses]
    highest = log.record_step("v_max", maximum(*parts), STRESS, "from the moments")
    lowest = log.record_step("v_min", minimum(*parts), STRESS, "from the moments")
    return maximum(abs(stress + highest), abs(stress + lowest))


def calculate_size_factor(d: float, units: AciUnits) -> float:
    return minimum(sqrt(2 / (1 + d / units.select_length(250, 10))), 1)


def calculate_concrete_stress(
    log: CalculationLog, section: CriticalSection, *, fc: float, sides: Point, position: str, units: AciUnits
) -> float:
    """Return vc by Table 22.6.5.2, without λs."""
    r = calculate_root_strength(log, log.record_input("fc", fc, STRESS), units)
    beta = log.record_input("beta", maximum(*sides) / minimum(*sides), note="the column's aspect ratio")
    d, b0 = log.record_input("d", section.d, LENGTH), log.record_input("b0", section.b0, LENGTH)
    factors = (
        units.select_root_factor(0.33, 4),
        units.select_root_factor(0.17, 2) * (1 + 2 / beta),
        units.select_root_factor(0.083, 1) * (2 + POSITION_FACTORS[position] * d / b0),
    )
    return log.record_step("vc", minimum(*factors) * r, STRESS)
