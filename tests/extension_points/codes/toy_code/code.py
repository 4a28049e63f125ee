from rccheck.checks.capacity import CapacityResult
from rccheck.checks.definitions import MIN_SIZE, SHEAR
from rccheck.checks.registry import Check, register_checks
from rccheck.codes.base import CombinationRule, DesignCode
from rccheck.core.messages import Message
from rccheck.core.units import FORCE, LENGTH
from rccheck.formulas.method import MethodMetadata
from rccheck.model.member import CodeOptions
from rccheck.model.quantity import Factor

TOY = MethodMetadata(check="shear", name="toy-2000", basis="design", source="A toy", evidence=1, summary="τ b D.")


class ToyOptions(CodeOptions):
    tau: Factor = 1.0


def check_shear(context, load):
    log, layout = context.create_log(context.member.checks.shear), context.layout
    return [CapacityResult(TOY, log.record_result("V", context.member.code.tau * layout.b * layout.D, FORCE), log)]


def check_min_width(context, load):
    log = context.create_log(context.member.get_check_options("detailing"))
    return [CapacityResult(TOY, context.layout.b, log, demand=200.0, quantity_type=LENGTH)]


CHECKS = (Check(SHEAR, check_shear, (TOY,), clause="1.1"), Check(MIN_SIZE, check_min_width, (TOY,), clause="2.1"))
register_checks(CHECKS, "column", code="toy-2000")

CODE = DesignCode(
    name="toy-2000",
    title="The toy code of 2000",
    options=ToyOptions,
    combination_rules=lambda options: [
        CombinationRule(((1.2, "dead"), (1.6, "live")), optional_actions=("live",)),
        CombinationRule(((0.9, "dead"), (1, "seismic")), required_actions=("seismic",)),
    ],
    symbols={"dead": "D", "live": "L", "seismic": "E"},
    iter_unchecked_requirements=lambda context, loads: [Message("anchorage")],
)
