"""Summation of the concrete and hoop contributions, the final step of most shear methods."""

from rccheck.core.arithmetic import minimum
from rccheck.core.calculation_log import WEB_CRUSHING, CalculationLog, is_above, make_limit_warning
from rccheck.core.units import FORCE


def sum_contributions(log: CalculationLog, concrete: float, hoops: float, crushing: float | None = None) -> float:
    """Record ``concrete`` as Vc and ``hoops`` as Vs, and return their sum, limited to ``crushing`` if given."""
    strength = log.record_result("Vc", concrete, FORCE, "concrete") + log.record_result("Vs", hoops, FORCE, "hoops")
    return strength if crushing is None else limit_to_web_crushing(log, "Vc + Vs", strength, crushing)


def limit_to_web_crushing(log: CalculationLog, name: str, strength: float, crushing: float) -> float:
    crushing = log.record_result("Vmax", crushing, FORCE, "web crushing")
    if is_above(strength, crushing):
        log.add_warning(
            make_limit_warning(name, FORCE.format_quantity(strength), FORCE.format_quantity(crushing), WEB_CRUSHING)
        )
    return minimum(strength, crushing)
