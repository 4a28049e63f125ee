"""The slab-column connections whose drift capacity ACI 318-19 requires to be shown (18.4.5.8, 18.14.5)."""

from dataclasses import replace

from rccheck.checks.capacity import CapacityResult
from rccheck.checks.definitions import SEISMIC_SHEAR
from rccheck.codes.aci_318.equations.beam_column import PHI_SHEAR
from rccheck.codes.aci_318.punching import strength, stresses
from rccheck.codes.common.seismic_system import SYSTEM_CHECK, get_system, is_seismic_load
from rccheck.core.arithmetic import sqrt
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, is_above, is_below
from rccheck.core.messages import Message
from rccheck.formulas.aci_units import get_aci_units
from rccheck.members.punching.context import PunchingContext
from rccheck.model.loads import GRAVITY_ACTIONS, Load, get_magnitude

_MAX_GRAVITY_SHEAR_RATIO = 0.4


def _get_gravity_shear(context: PunchingContext, load: Load, is_seismic_only: bool) -> float | None:
    if load.service or (is_seismic_only and not is_seismic_load(context, load)):
        return None
    return abs(load.calculate_contribution("V", *GRAVITY_ACTIONS)) if load.is_combination else get_magnitude(load.V)


def _calculate_max_gravity_shear(context: PunchingContext) -> float | None:
    """Return 0.4 φ Vc, or None if the shear bars satisfy 18.14.5.3 or there is no critical section."""
    member, log = context.member, CalculationLog()
    units, fc = get_aci_units(member.units), member.concrete.fc
    try:
        section = strength.get_section(context, Load())
    except MethodNotApplicableError:
        return None  # punching.shear reports it.
    if (bars := member.shear_bars) and not is_below(bars.last, 4 * member.thickness):
        min_stress = units.select_root_factor(0.29, 3.5) * sqrt(fc)
        if not is_below(strength.calculate_reinforcement_stress(context, log), min_stress):
            return None
    sides = member.column.equivalent_sides
    vc = stresses.calculate_concrete_stress(log, section, fc=fc, sides=sides, position=member.position, units=units)
    vc = vc * stresses.calculate_size_factor(section.d, units)
    return _MAX_GRAVITY_SHEAR_RATIO * PHI_SHEAR * vc * section.b0 * section.d


def _needs_drift_check(context: PunchingContext, load: Load) -> bool:
    if get_system(context) not in ("intermediate", "special"):
        return False
    shear = load.member_loads.find_maximum(_get_gravity_shear, True)
    if shear is None:
        shear = load.member_loads.find_maximum(_get_gravity_shear, False)
    max_shear = context.get_cached(_calculate_max_gravity_shear)
    return shear is not None and max_shear is not None and bool(is_above(shear, max_shear))


def _raise_missing_drift_check(context: PunchingContext, load: Load) -> list[CapacityResult]:
    raise MethodNotApplicableError(
        Message(
            "the gravity shear exceeds 0.4 φVc, so the connection depends on the storey drift (18.14.5): give "
            "shear_bars with vs of at least 0.29 √fc over 4 slab thicknesses, or check the drift and use waive"
        )
    )


CHECKS = (
    SYSTEM_CHECK,
    replace(
        SYSTEM_CHECK, definition=SEISMIC_SHEAR, calculate=_raise_missing_drift_check, is_applicable=_needs_drift_check
    ),
)
