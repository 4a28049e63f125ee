"""Punching of a flat slab by clause 6.4."""

from collections.abc import Iterator
from math import pi
from typing import NamedTuple

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check
from rccheck.codes.en_1992 import materials, methods
from rccheck.codes.en_1992.beam_column.section import Ec2Section
from rccheck.codes.en_1992.options import Ec2Options
from rccheck.codes.en_1992.punching import stresses
from rccheck.codes.en_1992.punching.stresses import calculate_interior_modulus, interpolate_moment_factor
from rccheck.core.arithmetic import hypot, maximum, minimum
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, STRESS
from rccheck.members.punching import perimeters
from rccheck.members.punching.context import (
    PunchingContext,
    get_forces,
    has_forces,
    require_face_bars,
    select_governing_result,
)
from rccheck.members.slab.strips import PlateStrip
from rccheck.model.layout import Sign
from rccheck.model.loads import Load

_DEFAULT_BETA = {"interior": 1.15, "edge": 1.4, "corner": 1.5}
_YIELD_LINE_FACTORS = {"interior": 8.0, "edge": 4.0, "corner": 2.0}


class _Perimeters(NamedTuple):
    basic: perimeters.PerimeterProperties
    """Those of u1 without openings."""
    inner_fraction: float
    """The part of u0 and u1 that the openings leave."""
    outer_fraction: float


def _build_perimeters(context: PunchingContext) -> dict[Sign, _Perimeters]:
    member, rule, results = context.member, Ec2Options.perimeter_rule, {}
    solid = member.model_copy(update={"openings": ()})
    for sign, d in context.depths.items():
        inner, outer = (
            perimeters.calculate_length(perimeters.trace_control_perimeter(member, rule, d, is_outer))
            / perimeters.calculate_length(perimeters.trace_control_perimeter(solid, rule, d, is_outer))
            for is_outer in (False, True)
        )
        if not (inner and outer):
            raise MethodNotApplicableError(Message("the openings leave no control perimeter"))
        basic = perimeters.calculate_properties(perimeters.trace_control_perimeter(solid, rule, d))
        results[sign] = _Perimeters(basic, inner, outer)
    return results


def _calculate_interior_force(context: PunchingContext, forces: tuple[float, ...], d: float) -> float:
    (V, M, M_cross), (c1, c2) = forces, context.perimeter_sides
    if diameter := context.member.column.section.diameter:
        return V + 0.6 * pi * hypot(M, M_cross) / (diameter + 4 * d)
    if M and M_cross:
        return V + 1.8 * hypot(M / (c2 + 4 * d), M_cross / (c1 + 4 * d))
    moment, c1, c2 = (M_cross, c2, c1) if M_cross else (M, c1, c2)
    u1 = context.calculate_rounded_perimeter(2 * d)
    return V + interpolate_moment_factor(c1 / c2) * abs(moment) * u1 / calculate_interior_modulus(c1, c2, 2 * d)


def _calculate_edge_force(context: PunchingContext, forces: tuple[float, ...], sign: Sign, d: float) -> float:
    (V, M, M_cross), (c1, c2) = forces, context.perimeter_sides
    u1, is_corner = context.calculate_rounded_perimeter(2 * d), context.member.position == "corner"
    parallel = 0.0
    if is_corner:
        reduced = minimum(1.5 * d, c1 / 2) + minimum(1.5 * d, c2 / 2) + pi * d
    else:
        reduced = c2 + 2 * minimum(1.5 * d, c1 / 2) + 2 * pi * d
        W1 = c2**2 / 4 + c1 * c2 + 4 * c1 * d + 8 * d**2 + pi * d * c2
        parallel = interpolate_moment_factor(c1 / (2 * c2)) * abs(M_cross) * u1 / W1
    inward = V * u1 / reduced
    if M >= 0 and (not is_corner or M_cross >= 0):
        return inward + parallel
    basic, outward = context.get_cached(_build_perimeters)[sign].basic, V
    for index, (moment, side_ratio) in enumerate(((M, c1 / c2), (M_cross, c2 / c1))[: 1 + is_corner]):
        factor = interpolate_moment_factor(side_ratio) * u1 / basic.plastic_moduli[index]
        outward = outward + factor * abs(moment - V * basic.centroid[index])
    return maximum(inward, outward) + parallel


def _list_transfer_widths(context: PunchingContext) -> tuple[float, ...]:
    """Return be of Figure 9.9 for each direction whose bars end at a free edge, indexed by ``is_cross``."""
    c1, c2 = context.perimeter_sides
    return {"interior": (), "edge": (c2 + c1,), "corner": (c2 + c1 / 2, c1 + c2 / 2)}[context.member.position]


def _flag_edge_moments(context: PunchingContext, forces: tuple[float, ...], d: float, log: CalculationLog) -> None:
    """Mark ``log`` out of range above the moment that the slab can transfer across a free edge (I.1.2)."""
    for name, moment, width in zip(("M", "M_cross"), forces[1:], _list_transfer_widths(context), strict=False):
        max_moment = 0.17 * width * d**2 * context.member.concrete.fc
        log.check_validity_range(name, moment, MOMENT, high=max_moment, rationale="(0.17 be d² fck)")


def _calculate_demand(context: PunchingContext, load: Load, perimeter: float, d: float, log: CalculationLog) -> float:
    """Return β V / (u d), with the β of the basic control perimeter."""
    position, forces = context.member.position, get_forces(load)
    V = log.record_input("VEd", forces[0], FORCE)
    if load.M is None and load.M_cross is None:
        force = log.record_input("beta", _DEFAULT_BETA[position]) * V
        log.add_warning(Message("with no moment given, β is that of a braced frame with nearly equal spans"))
    else:
        moments = log.record_input("MEd", forces[1], MOMENT), log.record_input("MEd_cross", forces[2], MOMENT)
        if position == "interior":
            force = _calculate_interior_force(context, (V, *moments), d)
        else:
            force = _calculate_edge_force(context, (V, *moments), context.select_face(load), d)
            _flag_edge_moments(context, forces, d, log)
    force = log.record_result("beta_VEd", force, FORCE)
    return log.record_step("demand", force / (perimeter * d), STRESS)


def _check_shear(context: PunchingContext, load: Load) -> list[CapacityResult]:
    log, sign, d = context.start_calculation(load)
    capacity, full = (
        stresses.calculate_concrete_stress(context.strips, sign, d, log),
        context.calculate_rounded_perimeter(2 * context.depths[sign]),
    )
    u1 = log.record_result("u1", full * context.get_cached(_build_perimeters)[sign].inner_fraction, LENGTH)
    if bars := context.member.shear_bars:
        fywd = materials.calculate_design_hoop_yield(
            context.strips[0], log.record_input("fywk", bars.steel.fy, STRESS), log
        )
        stress = log.record_step("fywd_ef", minimum(250 + 0.25 * d, fywd), STRESS)
        area, spacing = log.record_input("Asw", bars.bars.area, AREA), log.record_input("sr", bars.spacing, LENGTH)
        reinforced = log.record_result("vRd_cs", 0.75 * capacity + 1.5 * area * stress / (spacing * full), STRESS)
        capacity = maximum(capacity, minimum(reinforced, 1.5 * capacity))
    if not has_forces(context, load):
        return [CapacityResult(methods.PUNCHING, capacity * u1 * d, log, quantity_type=FORCE)]
    return [CapacityResult(methods.PUNCHING, capacity, log, demand=_calculate_demand(context, load, u1, d, log))]


def _check_maximum(context: PunchingContext, load: Load) -> list[CapacityResult]:
    (log, sign, d), (c1, c2) = context.start_calculation(load), context.perimeter_sides
    outlines = {"interior": 2 * (c1 + c2), "edge": c2 + minimum(3 * d, 2 * c1), "corner": minimum(3 * d, c1 + c2)}
    u0 = outlines[context.member.position] * context.get_cached(_build_perimeters)[sign].inner_fraction
    capacity = stresses.calculate_max_stress(context.strips[0], log)
    demand = _calculate_demand(context, load, log.record_result("u0", u0, LENGTH), d, log)
    return [CapacityResult(methods.PUNCHING, capacity, log, demand=demand)]


def _check_outer(context: PunchingContext, load: Load) -> list[CapacityResult]:
    (log, sign, d), bars = context.start_calculation(load), context.member.shear_bars
    assert bars
    perimeter = context.calculate_rounded_perimeter(maximum(bars.last + 1.5 * d, 2 * d))
    perimeter = log.record_result(
        "u_out", perimeter * context.get_cached(_build_perimeters)[sign].outer_fraction, LENGTH
    )
    capacity = stresses.calculate_concrete_stress(context.strips, sign, d, log)
    return [CapacityResult(methods.PUNCHING, capacity, log, demand=_calculate_demand(context, load, perimeter, d, log))]


def _calculate_unit_strength(strip: PlateStrip, sign: Sign) -> float:
    strength = strip.get_cached(Ec2Section).calculate_moment_strength(0.0, "D", sign)
    return strength[0] / strip.layout.b if strength else 0.0


def _check_reversed_moments(context: PunchingContext, load: Load) -> Iterator[CapacityResult]:
    """Check each moment at a free edge that puts the other face in tension against that face's bars within be."""
    for strip, moment, width in zip(context.strips, get_forces(load)[1:], _list_transfer_widths(context), strict=False):
        if (sign := context.select_transfer_face(load, moment, strip.is_cross)) == context.select_face(load):
            continue
        log = context.create_log(context.member.checks.punching)
        m = log.record_result("m", _calculate_unit_strength(strip, sign), FORCE, "per unit width")
        capacity = m * log.record_result("be", width, LENGTH)
        demand = log.record_step("demand", abs(moment), MOMENT)
        result = CapacityResult(methods.PUNCHING, capacity, log, demand=demand, clause="9.4.2", quantity_type=MOMENT)
        yield require_face_bars(result, strip, sign)


def _check_flexure(context: PunchingContext, load: Load) -> list[CapacityResult]:
    log, sign, _ = context.start_calculation(load)
    moments = [_calculate_unit_strength(strip, sign) for strip in context.strips]
    m = log.record_result("m", minimum(*moments), FORCE, "per unit width")
    demand = log.record_step("demand", get_forces(load)[0], FORCE)
    result = CapacityResult(methods.PUNCHING, _YIELD_LINE_FACTORS[context.member.position] * m, log, demand=demand)
    return select_governing_result([result, *_check_reversed_moments(context, load)])


_METHODS = (methods.PUNCHING,)
CHECKS = (
    Check(
        definitions.PUNCHING_SHEAR,
        _check_shear,
        _METHODS,
        has_forces,
        clause="6.4.4, 6.4.5",
        get_implied_demand=PunchingContext.calculate_face_stress,
        measured_key="V",
    ),
    Check(definitions.PUNCHING_MAXIMUM, _check_maximum, _METHODS, has_forces, clause="6.4.5(3)"),
    Check(
        definitions.PUNCHING_OUTER,
        _check_outer,
        _METHODS,
        lambda context, load: bool(context.member.shear_bars) and has_forces(context, load),
        clause="6.4.5(4)",
    ),
    Check(definitions.PUNCHING_FLEXURE, _check_flexure, _METHODS, has_forces, clause="Model Code 2010"),
)
