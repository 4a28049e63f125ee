"""Axial strength of an encased member, with the steel shape treated as reinforcement."""

import numpy as np

from rccheck.checks.capacity import CapacityResult
from rccheck.core.arithmetic import to_number
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, FORCE, RATIO, STRESS
from rccheck.formulas.wall.encased import EncasedShape
from rccheck.members.beam_column.encased.context import EncasedMemberContext
from rccheck.members.beam_column.encased.flexure import calculate_min_moment
from rccheck.members.beam_column.flexure.strength import build_axial_result
from rccheck.model.layout import FACE_NAMES
from rccheck.model.loads import Load
from rccheck.section import Section, calculate_forces
from rccheck.section.geometry import SPALLING_STRAIN

_STEEL_MODULUS = 205_000.0
_STRAIN_SAMPLE_COUNT = 400


def check_axial(context: EncasedMemberContext, load: Load) -> list[CapacityResult]:
    analysis = context.rc_context.get_analysis(1)
    log = analysis.log.create_branch()
    shape = context.build_shape_inputs(log, context.record_material_factors(log)[1])
    parts = [(log.record_step("af", shape.flange_area, AREA, "both flanges"), shape.fy)]
    if not shape.lattice_area:
        parts.append((log.record_step("a_web", shape.tw * shape.web_depth, AREA, "the steel web"), shape.web_fy))
    if load.N < 0:
        rc_force = log.record_result("rN", analysis.axial_limits[0], FORCE, "the bars")
        part_forces = [area * fy for area, fy in parts]
    else:
        rc_force, part_forces = _calculate_compression_forces(analysis.section, parts, log)
    sN = log.record_result("sN", sum(part_forces[1:], part_forces[0]), FORCE, "the steel shape")
    result = build_axial_result(context, load, rc_force + sN, log)
    # Without M the flexure check does not run, so check equilibrium here.
    has_no_moment = load.M is None and not context.calculate_implied_moment(load)
    if has_no_moment and _requires_balancing_moment(context, load.N, shape, sN):
        log.add_warning(
            Message("with unequal faces, N = {N} cannot be carried without a moment", N=FORCE.format_quantity(load.N))
        )
        result.is_forced_failure = True
    return [result]


def _calculate_compression_forces(
    section: Section, parts: list[tuple[float, float]], log: CalculationLog
) -> tuple[float, list[float]]:
    """Return the axial forces in ``section`` and in each of ``parts`` at the uniform strain that maximizes their sum.

    ``parts`` lists the (area, yield strength) of the shape's flanges and web. The maximum is taken over sampled strains
    that include every breakpoint of the material laws, so the sampling error is conservative.
    """
    surrounding_concrete = section.core.concrete if section.core else section.concrete
    breakpoints = [section.concrete.peak_strain, surrounding_concrete.peak_strain, section.steel.yield_strain]
    breakpoints += [to_number(fy) / _STEEL_MODULUS for _, fy in parts]
    max_strain = min(section.concrete.crushing_strain, section.steel.fracture_strain)
    max_strain = section.interpolate_buckling_limit(SPALLING_STRAIN, max_strain)
    sampled_strains = np.geomspace(min(breakpoints), max_strain, _STRAIN_SAMPLE_COUNT)
    strains = np.minimum(np.append(sampled_strains, breakpoints), max_strain)
    rc_forces = calculate_forces(section, strains, 0.0)[0]
    displaced_stresses = surrounding_concrete.calculate_stress(strains)
    stresses = [np.minimum(_STEEL_MODULUS * strains, to_number(fy)) for _, fy in parts]
    shape_forces = sum(
        to_number(area) * (stress - displaced_stresses) for (area, _), stress in zip(parts, stresses, strict=True)
    )
    peak_index = int(np.argmax(rc_forces + shape_forces))
    log.record_step("epsilon", strains.item(peak_index), RATIO, Message("uniform strain, solved", Tag.SOLVED))
    concrete_stress = log.record_input(
        "sigma_c", displaced_stresses.item(peak_index), STRESS, "the concrete that the shape displaces"
    )
    part_forces = [
        area * (log.record_input(name, stress.item(peak_index), STRESS, "at that strain") - concrete_stress)
        for (area, _), stress, name in zip(parts, stresses, ("sigma_flange", "sigma_web"), strict=False)
    ]
    rc_force = log.record_result("rN", rc_forces.item(peak_index), FORCE, "concrete and bars at that strain")
    return rc_force, part_forces


def _requires_balancing_moment(context: EncasedMemberContext, N: float, shape: EncasedShape, sN: float) -> bool:
    """Return whether an unsymmetric section cannot carry ``N`` without an external moment.

    The steel shape may resist either the unbalanced moment or its share ``sN`` of the axial force.
    """
    rc_context = context.rc_context
    if rc_context.is_symmetric or abs(N) <= sN:
        return False

    def is_in_equilibrium(force: float, moment: float) -> bool:
        has_solution = rc_context.get_analysis(1).solve_key_points(force) is not None
        return has_solution and all(calculate_min_moment(rc_context, sign, force) <= moment for sign in FACE_NAMES)

    remaining_force = N - to_number(sN) if N > 0 else N + to_number(sN)
    sM = (
        to_number(shape.calculate_plastic_moment(CalculationLog(), "sM"))
        if context.steel_shape.web_along == "D"
        else 0.0
    )
    return not (is_in_equilibrium(N, sM) or is_in_equilibrium(remaining_force, 0.0))
