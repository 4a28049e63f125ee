from rccheck.checks.capacity import evaluate_method
from rccheck.checks.context import MemberContext
from rccheck.checks.definitions import Category, CheckDefinition
from rccheck.checks.registry import Check, register_checks
from rccheck.core.units import FORCE, LENGTH, STRESS
from rccheck.formulas.method import MethodRegistry

METHODS = MethodRegistry("pad.bearing")


@METHODS.register_method("half-fc", basis="allowable", source="Made up for the tests", evidence=1)
def calculate_bearing_strength(pad, log):
    """Half of the concrete's strength, over the whole face."""
    fc, side = log.record_input("fc", pad.concrete.fc, STRESS), log.record_input("s", pad.side, LENGTH)
    return log.record_result("N_b", 0.5 * fc * side**2, FORCE)


def check_bearing(context, load):
    return [
        evaluate_method(calculate_bearing_strength, context.member, context.create_log(context.member.checks.bearing))
    ]


CONTEXT = MemberContext
BEARING = CheckDefinition("pad.bearing", Category.STRENGTH, FORCE, "bearing", "N")
register_checks([Check(BEARING, check_bearing, (calculate_bearing_strength,))], "pad")
