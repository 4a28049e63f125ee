"""A wall's allowable shear."""

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check
from rccheck.codes.aij.beam_column.shear import amplify_seismic_shear
from rccheck.codes.aij.equations import stresses
from rccheck.codes.aij.methods import WALL, WALL_CLAUSE
from rccheck.codes.aij.options import get_aij_options, is_long_term, may_be_seismic
from rccheck.core.arithmetic import maximum, minimum, to_number
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.core.units import FORCE, LENGTH, RATIO, STRESS
from rccheck.formulas.wall.inputs import WallInputs, apply_opening_reduction
from rccheck.members.wall import forces
from rccheck.members.wall.context import WallContext
from rccheck.members.wall.geometry import get_geometry
from rccheck.model.loads import Load


def _calculate_column_shear(inputs: WallInputs, fs: float, log: CalculationLog) -> float:
    column, stress = inputs.column, 1.5 * fs
    j = stresses.calculate_lever_arm(log.record_input("d", column.d, LENGTH, "a column's effective depth"), log)
    if column.pw:
        pw = log.record_input("pw", column.pw, RATIO, "the column's hoops")
        fwy = log.record_input("fwy", column.fwy, STRESS)
        stress = stress + stresses.calculate_hoop_contribution(pw, fwy, False, log)
    return log.record_result("Qc", inputs.bc * j * stress, FORCE, "one column")


def _calculate_solid_wall_shear(
    inputs: WallInputs, long_term: bool, shared_column_count: int, log: CalculationLog
) -> float:
    fs = stresses.calculate_allowable_shear_stress(inputs.fc, long_term, log)
    uncracked = log.record_result("Q1", inputs.t * inputs.length * fs, FORCE, "the concrete alone")
    if long_term:
        return uncracked
    ps = log.record_result("ps", minimum(inputs.ph, inputs.pv), RATIO, "the smaller of the two directions")
    ps = log.apply_optional_bound("ps", ps, RATIO, high=0.012)
    wft = stresses.calculate_allowable_web_bar_stress(minimum(inputs.fh, inputs.fv), False, log, "wft_panel")
    panel = log.record_result("Qw", ps * inputs.t * inputs.clear_length * wft, FORCE, "the panel's bars")
    column_count = log.record_result("columns", 2 - shared_column_count / 2, note="a shared column counts as half")
    Qc = _calculate_column_shear(inputs, fs, log)
    cracked = log.record_result("Q2", panel + column_count * Qc, FORCE, "panel and columns")
    return log.record_result("Qa", maximum(uncracked, cracked), FORCE, "allowable shear")


def _calculate_shear_demand(wall: WallContext, load: Load, log: CalculationLog) -> float | None:
    """Return the amplified or implied shear; None if the load's V applies unchanged or there is no shear."""
    V, coefficients, span = load.V, {"V": 1.0}, wall.member.shear_span
    if span and load.M and forces.is_shear_missing(get_geometry(wall), load):
        log.record_label("V_from", "implied: M / ah")
        log.add_warning(Message("the load has no V: V is taken as |M| / shear_span"))
        V, coefficients = load.M / span, {"M": 1 / span}
    if V is None:
        return None
    factor = get_aij_options(wall.member).wall_factor
    if factor > 1 and may_be_seismic(load):
        QD, _ = amplify_seismic_shear(load, V, coefficients, factor, log)
        return log.record_result("QD", QD, FORCE, "design shear")
    return None if "V" in coefficients else log.record_step("demand", abs(V), FORCE, "implied")


def check_shear(wall: WallContext, load: Load) -> list[CapacityResult]:
    get_geometry(wall).require_undivided_panel()
    member, (inputs, log) = wall.member, wall.build_inputs(load)
    stresses.check_material_ranges(member.concrete, wall.column.main_bars.steel, log)
    log.record_label("duration", "long" if is_long_term(load) else "short")
    demand = _calculate_shear_demand(wall, load, log)
    if inputs.N < 0:
        wft = stresses.calculate_allowable_web_bar_stress(inputs.fh, is_long_term(load), CalculationLog())
        bar_shear = to_number(inputs.ph * wft * inputs.t * inputs.clear_length)
        stresses.flag_axial_tension(inputs.N, inputs.A, inputs.fc, demand or load.V or 0.0, bar_shear, log)
    try:
        solid_strength = _calculate_solid_wall_shear(inputs, is_long_term(load), member.shared_columns, log)
        allowable = apply_opening_reduction(inputs, log, solid_strength)
    except MethodNotApplicableError as error:
        log.add_warning(error.message)
        return [CapacityResult(WALL, None, log, demand=demand)]
    return [CapacityResult(WALL, allowable, log, demand=demand)]


CHECK = Check(definitions.WALL_SHEAR, check_shear, (WALL,), forces.requires_shear_check, clause=WALL_CLAUSE)
