"""Inputs of the wall formulas, and the rules common to all wall methods."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import NamedTuple

from rccheck.core.calculation_log import NEVER_NEGATIVE, CalculationLog
from rccheck.core.units import FORCE, MOMENT
from rccheck.formulas.method import EvidenceLevel, Formula, Method, MethodBasis, MethodRegistry, ValidityRange
from rccheck.formulas.wall.encased import EncasedShape
from rccheck.formulas.wall.openings import PanelOpening, calculate_opening_factor

TOKUHIRO_PAPER = (
    "I. Tokuhiro, I. Mitani, H. Miyazaki, H. Sugiyama and M. Yatsuda, Experimental studies on elasto-plastic "
    "behaviors of reinforced concrete framed walls subjected to cyclic loading, part 2 (1983)"
)


class BoundaryMember(NamedTuple):
    """A boundary column or beam of a wall.

    ``at`` and ``d`` are the bar area and effective depth of the weaker face. The fields are not yet recorded in the
    calculation log; each formula records the fields that it uses.
    """

    b: float
    D: float
    at: float
    d: float
    fy: float
    pw: float
    fwy: float
    shape: EncasedShape | None
    bar_layers: tuple[tuple[float, float], ...] = ()
    """The (depth, area) of each layer of bars."""


class WallInputs(NamedTuple):
    """The geometry, reinforcement and axial force of a framed wall under one load."""

    fc: float
    t: float
    clear_length: float
    clear_height: float
    bc: float
    Dc: float
    length: float
    """The distance between the column centres."""
    D: float
    """The overall length of the wall."""
    h: float
    """The height from the base to the beam centre."""
    A: float
    ph: float
    fh: float
    pv: float
    fv: float
    tension_area: float
    """The area of one column's main bars and steel flanges."""
    T: float
    """The yield force of ``tension_area``."""
    N: float
    column: BoundaryMember
    beam: BoundaryMember | None
    openings: tuple[PanelOpening, ...]
    get_shear_span: Callable[[float, CalculationLog], float]
    """A function that takes the wall length D and a log, returns the shear span, and records the span's source."""
    N_tension_column: float | None = None
    """The axial force in the tension-side column, or None if the two columns share N equally."""
    concrete_factor: float = 1.0
    steel_factor: float = 1.0
    """The material factors of the axial and flexural strengths."""

    @property
    def axial_deficit(self) -> float:
        """N / 2 minus the axial force in the tension-side column."""
        return 0.0 if self.N_tension_column is None else self.N / 2 - self.N_tension_column


SHEAR_METHODS: MethodRegistry[WallInputs] = MethodRegistry("wall.shear")
FLEXURE_METHODS: MethodRegistry[WallInputs] = MethodRegistry("wall.flexure")

WallMethodDecorator = Callable[[Formula[WallInputs]], Method[WallInputs]]


def calculate_panel_yield_force(inputs: WallInputs, log: CalculationLog) -> float:
    return log.record_result(
        "W", inputs.pv * inputs.fv * inputs.t * inputs.clear_length, FORCE, "yield force of the vertical panel bars"
    )


def apply_opening_reduction(inputs: WallInputs, log: CalculationLog, solid_strength: float) -> float:
    """Multiply the shear strength ``solid_strength`` by the reduction factor for openings, if there are any."""
    if not inputs.openings:
        return solid_strength
    return log.record_step(
        "Qo", calculate_opening_factor(inputs.openings, inputs.length, inputs.h, log) * solid_strength, FORCE
    )


def register_shear_method(
    name: str,
    *,
    basis: MethodBasis = "mean",
    source: str,
    evidence: EvidenceLevel = 2,
    ranges: Sequence[ValidityRange] = (),
) -> WallMethodDecorator:
    """Return a decorator that registers a formula for the shear strength, in N, of a wall without openings."""

    def register_formula(formula: Formula[WallInputs]) -> Method[WallInputs]:
        @wraps(formula)
        def calculate_strength(inputs: WallInputs, log: CalculationLog) -> float:
            solid_strength = log.apply_bound(
                "Q", log.record_result("Q", formula(inputs, log), FORCE), FORCE, low=0.0, rationale=NEVER_NEGATIVE
            )
            return apply_opening_reduction(inputs, log, solid_strength)

        return SHEAR_METHODS.register_method(name, basis=basis, source=source, evidence=evidence, ranges=ranges)(
            calculate_strength
        )

    return register_formula


def register_flexure_method(
    name: str,
    *,
    source: str,
    ranges: Sequence[ValidityRange] = (),
    uses_column_forces: bool = False,
    is_closed_form: bool = True,
) -> WallMethodDecorator:
    """Return a decorator that registers a formula for the flexural strength in N·mm.

    Unless ``uses_column_forces`` is true, the formula assumes N at the wall centre, and the moment of an eccentric N is
    subtracted from the result. A closed form is evaluated for nominal materials, and multiplied by the steel factor.
    """

    def register_formula(formula: Formula[WallInputs]) -> Method[WallInputs]:
        @wraps(formula)
        def calculate_strength(inputs: WallInputs, log: CalculationLog) -> float:
            moment = formula(inputs._replace(concrete_factor=1.0, steel_factor=1.0) if is_closed_form else inputs, log)
            if is_closed_form and inputs.steel_factor != 1:
                moment = log.record_step("Md", log.record_input("steel_factor", inputs.steel_factor) * moment, MOMENT)
            if inputs.axial_deficit > 0 and not uses_column_forces:
                moment = log.record_result(
                    "Mu", moment - inputs.axial_deficit * inputs.length, MOMENT, "minus the moment of the eccentric N"
                )
            return log.apply_bound("Mu", moment, MOMENT, low=0.0, rationale=NEVER_NEGATIVE)

        return FLEXURE_METHODS.register_method(name, basis="analysis", source=source, evidence=2, ranges=ranges)(
            calculate_strength
        )

    return register_formula
