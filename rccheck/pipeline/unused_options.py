"""Detection of ``--method`` and ``--compare`` options that have no effect on a run."""

from collections.abc import Iterable, Sequence

from rccheck.checks.result_table import ResultBlock
from rccheck.checks.settings import Settings
from rccheck.core.diagnostics import Notice
from rccheck.core.messages import Message
from rccheck.formulas.method import ALL, AUTO
from rccheck.pipeline.planning import CheckPlan


def find_used_options(settings: Settings, plan: CheckPlan, blocks: Sequence[ResultBlock]) -> frozenset[str]:
    """Return the ``--method`` and ``--compare`` options in ``settings`` that affected the results in ``blocks``."""
    if not (settings.methods or settings.compare):
        return frozenset()
    assessments = [block.assessment for block in blocks]
    auto_definitions = {check.definition for check in plan.checks if AUTO in check.method_choices}
    governing = {assessment.method for assessment in assessments if not assessment.is_comparison}
    governing |= {AUTO for item in assessments if item.definition in auto_definitions}
    reported = {item.method for item in assessments} | {ALL for item in assessments if item.is_comparison}
    return frozenset(
        [f"--method {name}" for name in settings.methods if name in governing]
        + [f"--compare {name}" for name in settings.compare if name in reported]
    )


def build_unused_option_notices(settings: Settings, used: Iterable[frozenset[str]]) -> list[Notice]:
    all_used = frozenset[str]().union(*used)
    requested = [(f"--method {name}", name) for name in settings.methods]
    requested += [(f"--compare {name}", name) for name in settings.compare]
    return [
        Notice(
            Message("{option} was not used, as no check of this run has another method", option=option)
            if name == ALL
            else Message("{option} was not used, as no check of this run has that method", option=option)
        )
        for option, name in dict.fromkeys(requested)
        if option not in all_used
    ]
