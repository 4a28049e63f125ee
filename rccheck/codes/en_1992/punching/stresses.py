"""Punching strengths and moment factors by clause 6.4, for slabs and footings."""

from math import pi

from rccheck.codes.en_1992 import materials
from rccheck.codes.en_1992.materials import DesignConcrete
from rccheck.core.arithmetic import clamp, minimum, sqrt
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import RATIO, STRESS
from rccheck.formulas.shear.eurocode import calculate_concrete_shear_stress, calculate_strut_efficiency
from rccheck.members.slab.strips import PlateStrip
from rccheck.model.layout import Sign


def calculate_concrete_stress(
    strips: tuple[PlateStrip, PlateStrip], sign: Sign, d: float, log: CalculationLog
) -> float:
    """Return vRd,c with the face ``sign`` in tension. A face without bars has vmin."""
    concrete: DesignConcrete = materials.calculate_design_concrete(strips[0], log)
    rho_y, rho_z = (
        layer.bars.area / (strip.layout.b * (strip.layout.D - layer.inset))
        if (layer := strip.layers.get(sign))
        else 0.0
        for strip in strips
    )
    rho = minimum(sqrt(log.record_input("rho_y", rho_y, RATIO) * log.record_input("rho_z", rho_z, RATIO)), 0.02)
    k, rho = (
        log.record_result("k", minimum(1 + sqrt(200 / d), 2), note="size effect"),
        log.record_result("rho_l", rho, RATIO),
    )
    return log.record_result(
        "vRd_c", calculate_concrete_shear_stress(k, rho, concrete.fck, concrete.gamma_c, 0), STRESS
    )


def calculate_max_stress(strip: PlateStrip, log: CalculationLog) -> float:
    concrete = materials.calculate_design_concrete(strip, log)
    return 0.4 * log.record_step("nu", calculate_strut_efficiency(concrete.fck)) * concrete.fcd


def interpolate_moment_factor(side_ratio: float) -> float:
    """Return k of Table 6.1 for c1 / c2."""
    return 0.45 + 0.3 * (clamp(side_ratio, 0.5, 1) - 0.5) + 0.1 * (clamp(side_ratio, 1, 3) - 1)


def calculate_interior_modulus(c1: float, c2: float, a: float) -> float:
    """Return W of the perimeter at ``a`` from an interior column, with ``c1`` along the eccentricity."""
    return c1**2 / 2 + c1 * c2 + 2 * c2 * a + 4 * a**2 + pi * a * c1
