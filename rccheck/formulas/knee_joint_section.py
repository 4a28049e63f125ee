"""Plane-section analysis of a knee joint or its leg under a tension acting outside the bars."""

from functools import lru_cache
from typing import NamedTuple

from rccheck.core.arithmetic import minimum, sum_terms, to_number
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message, Tag
from rccheck.core.units import FORCE, LENGTH, RATIO, STRESS
from rccheck.section import ElasticPlastic, Layer, Parabola, Rectangle, Section, calculate_resultants, find_root

_MAX_TESTED_STRAIN = 0.004
"""The approximate maximum concrete edge strain that the model gives for the paper's specimens.

A larger strain is reported as out of range. The value is slightly above the parabola's crushing strain.
"""
_MAX_STRAIN = 0.01
"""The edge strain at which the concrete is treated as crushed. The stress is constant from the peak to this strain."""


class CrossingBars(NamedTuple):
    """Bars that cross the section, at ``depth`` from the compressed edge."""

    depth: float
    area: float
    fy: float
    Es: float
    strain_factor: float = 1.0
    """The ratio of the bar strain to the section strain at the same depth."""

    def calculate_force(self, strain: float) -> float:
        return self.area * minimum(self.Es * strain, self.fy)


class CutSection(NamedTuple):
    """A section through the joint or leg, with the tension acting at ``tension_depth`` from the compressed edge."""

    b: float
    fc: float
    tension_depth: float
    main: CrossingBars
    haunch: CrossingBars | None


class CutState(NamedTuple):
    """The edge and bar strains of a section, with the concrete resultant and its depth."""

    edge_strain: float
    bar_strain: float
    compression: float
    depth: float


def _calculate_concrete_resultant(cut: CutSection, edge_strain: float, bar_strain: float) -> CutState:
    main = cut.main
    section = Section(
        (Rectangle(cut.b, 0.0, 2 * main.depth),),
        Parabola(cut.fc),
        (Layer(main.depth, main.area),),
        ElasticPlastic(main.fy, main.Es),
    )
    for resultant in calculate_resultants(section, edge_strain, (edge_strain + bar_strain) / main.depth):
        if resultant.kind == "concrete" and resultant.force:
            return CutState(edge_strain, bar_strain, resultant.force, resultant.depth)
    return CutState(edge_strain, bar_strain, 0.0, 0.0)


def _calculate_haunch_strain(cut: CutSection, bars: CrossingBars, edge_strain: float, bar_strain: float) -> float:
    strain = (edge_strain + bar_strain) * bars.depth / cut.main.depth - edge_strain
    return strain if bars.strain_factor == 1 else bars.strain_factor * strain


def _calculate_moment_residual(cut: CutSection, edge_strain: float, bar_strain: float) -> float:
    """Calculate the moment of all internal forces about the line of action of the tension."""
    state = _calculate_concrete_resultant(cut, edge_strain, bar_strain)
    moment = cut.main.calculate_force(bar_strain) * (cut.tension_depth - cut.main.depth)
    if bars := cut.haunch:
        force = bars.calculate_force(_calculate_haunch_strain(cut, bars, edge_strain, bar_strain))
        moment += force * (cut.tension_depth - bars.depth)
    return moment - state.compression * (cut.tension_depth - state.depth)


@lru_cache(maxsize=256)
def _solve_equilibrium(cut: CutSection, bar_strain: float) -> CutState:
    """Return the equilibrium state of ``cut`` at ``bar_strain``, or at concrete crushing if that occurs first."""
    if _calculate_moment_residual(cut, _MAX_STRAIN, bar_strain) > 0:
        crushing_bar_strain = find_root(
            lambda strain: _calculate_moment_residual(cut, _MAX_STRAIN, strain), 0.0, bar_strain
        )
        return _calculate_concrete_resultant(cut, _MAX_STRAIN, crushing_bar_strain)
    edge_strain = find_root(lambda strain: _calculate_moment_residual(cut, strain, bar_strain), 0.0, _MAX_STRAIN)
    return _calculate_concrete_resultant(cut, edge_strain, bar_strain)


def _convert_to_floats(cut: CutSection) -> CutSection:
    haunch = cut.haunch and CrossingBars(*map(float, cut.haunch))
    return CutSection(
        to_number(cut.b), to_number(cut.fc), to_number(cut.tension_depth), CrossingBars(*map(float, cut.main)), haunch
    )


def calculate_tension(cut: CutSection, bar_strain: float, log: CalculationLog, state: str) -> float:
    """Calculate the tension on ``cut`` when its main bars reach ``bar_strain``.

    ``state`` labels the calculation steps.
    """
    solved = _solve_equilibrium(_convert_to_floats(cut), to_number(bar_strain))
    if solved.bar_strain < bar_strain:
        log.mark_out_of_range(
            Message(
                "the concrete crushes before the state '{state}' is reached, which occurred in no test; the "
                "moment at a strain of {last_strain} is used",
                state=state,
                last_strain=RATIO.format_quantity(_MAX_STRAIN),
            )
        )
        bar_strain = solved.bar_strain
    elif solved.edge_strain > _MAX_TESTED_STRAIN:
        log.mark_out_of_range(
            Message(
                "the concrete's strain in the state '{state}' is {edge_strain}, and was below "
                "{tested_strain} in every test: the capacity may be too high",
                state=state,
                edge_strain=RATIO.format_quantity(solved.edge_strain),
                tested_strain=RATIO.format_quantity(_MAX_TESTED_STRAIN),
            )
        )
    bar = log.record_step("epsilon_s", bar_strain, RATIO, Message("{state}: strain of the main bars", state=state))
    edge = log.record_step(
        "epsilon_e",
        solved.edge_strain,
        RATIO,
        Message("{state}: solved strain of the compressed edge", Tag.SOLVED, state=state),
    )
    x = log.record_step("x", cut.main.depth * edge / (edge + bar), LENGTH, "depth of the compressed concrete")
    stress = log.record_step(
        "sigma_c", solved.compression / to_number(cut.b * x), STRESS, "mean concrete stress, from the parabola"
    )
    C = log.record_step("C", cut.b * x * stress, FORCE, "concrete")
    yc = log.record_step("y_c", solved.depth, LENGTH, "depth of the concrete force")
    bar_forces = [(log.record_step("T_s", cut.main.calculate_force(bar), FORCE, "main bars"), cut.main.depth)]
    if bars := cut.haunch:
        strain = log.record_step("epsilon_h", _calculate_haunch_strain(cut, bars, edge, bar), RATIO, "haunch bars")
        bar_forces.append((log.record_step("T_h", bars.calculate_force(strain), FORCE, "haunch bars"), bars.depth))
    P = log.record_step(
        "P",
        sum_terms([force for force, _ in bar_forces]) - C,
        FORCE,
        Message("{state}: tension on the section", state=state),
    )
    if log.is_recording_steps:
        moment = sum_terms([force * depth for force, depth in bar_forces]) - C * yc
        log.record_step(
            "y_sum",
            moment / P,
            LENGTH,
            Message("equilibrium: P acts at y_P = {line}", line=LENGTH.format_quantity(cut.tension_depth)),
        )
    return P
