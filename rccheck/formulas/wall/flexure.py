"""Flexural and axial strength of a framed wall."""

from rccheck.core.arithmetic import minimum
from rccheck.core.calculation_log import CalculationLog, is_above
from rccheck.core.units import FORCE, MOMENT
from rccheck.formulas.method import MethodMetadata, ValidityRange
from rccheck.formulas.wall import plane_sections
from rccheck.formulas.wall.inputs import (
    TOKUHIRO_PAPER,
    WallInputs,
    calculate_panel_yield_force,
    register_flexure_method,
)

SQUASH = MethodMetadata(
    check="wall.axial",
    name="squash",
    basis="analysis",
    source="The sum of the concrete and steel strengths",
    evidence=1,
    summary=(
        "In compression, 0.8 of the strength of the concrete and vertical steel; in tension, the strength of the "
        "steel. The method does not cover buckling, and is out of range for a slender wall."
    ),
)


def _evaluate_full_depth_formula(inputs: WallInputs, W: float) -> float:
    return (
        0.9 * inputs.T * inputs.D
        + 0.4 * W * inputs.D
        + 0.5 * inputs.N * inputs.D * (1 - inputs.N / (inputs.A * inputs.fc))
    )


_MAX_LEVER_ARM_RATIO = 0.9
_RECTANGULAR_WALL_RANGE = ValidityRange(
    "l/D",
    high=_MAX_LEVER_ARM_RATIO,
    getter=lambda inputs: None if is_above(inputs.bc, inputs.t) else inputs.length / inputs.D,
    rationale="(for columns no wider than the panel)",
)
"""The validity range of the lever arm divided by D, for a wall whose columns are no wider than its panel.

The paper uses a lever arm of 0.9 D for such a wall, regardless of the end bar positions.
"""


@register_flexure_method("column-centres", source=TOKUHIRO_PAPER, ranges=[_RECTANGULAR_WALL_RANGE])
def calculate_column_centres_moment(inputs: WallInputs, log: CalculationLog) -> float:
    """The moment about the centre of the compressed column, with all the steel yielding in tension.

    The method is out of range if W + N exceeds 0.85 fc bc Dc, the capacity of that column. Out of range, the result is
    limited to plane-sections.
    """
    W = calculate_panel_yield_force(inputs, log)
    moment = log.record_result("Mu", (inputs.T + 0.5 * W + 0.5 * inputs.N) * inputs.length, MOMENT)
    bounds = []
    if is_above(W + inputs.N, column_capacity := 0.85 * inputs.fc * inputs.bc * inputs.Dc):
        rationale = "(for the compression to stay within one column)"
        log.check_validity_range("W + N", W + inputs.N, FORCE, high=column_capacity, rationale=rationale)
        bounds.append(log.record_step("M_full", _evaluate_full_depth_formula(inputs, W), MOMENT, "full-depth"))
    if not log.limits or not (
        bounds or is_above(_RECTANGULAR_WALL_RANGE.value_getter(inputs) or 0.0, _MAX_LEVER_ARM_RATIO)
    ):
        return moment
    plane_sections_moment = plane_sections.calculate_flexural_strength(inputs, log, "M_plane")
    return log.apply_optional_bound(
        "Mu", moment, MOMENT, high=minimum(*bounds, plane_sections_moment) if bounds else plane_sections_moment
    )


@register_flexure_method("full-depth", source=TOKUHIRO_PAPER)
def calculate_full_depth_moment(inputs: WallInputs, log: CalculationLog) -> float:
    """The usual approximation for a column, applied over the wall's full length.

    The axial term is inferred to use the total area, since only that area reproduces the paper's results.
    """
    return log.record_result(
        "Mu", _evaluate_full_depth_formula(inputs, calculate_panel_yield_force(inputs, log)), MOMENT
    )


@register_flexure_method("superposed", source=TOKUHIRO_PAPER, uses_column_forces=True)
def calculate_superposed_moment(inputs: WallInputs, log: CalculationLog) -> float:
    """The force couple of the two columns, until one yields or the other crushes. The panel is neglected."""
    shape = inputs.column.shape
    steel = inputs.T + shape.tw * shape.web_depth * shape.web_fy if shape and not shape.lattice_area else inputs.T
    S = log.record_result("S", steel, FORCE, "yield force of all the steel in a column")
    N_tension_side, N_compression_side = (
        (inputs.N / 2, inputs.N / 2)
        if inputs.N_tension_column is None
        else (inputs.N_tension_column, inputs.N - inputs.N_tension_column)
    )
    return log.record_result(
        "Mu",
        minimum(S + N_tension_side, S + 0.75 * inputs.fc * inputs.bc * inputs.Dc - N_compression_side) * inputs.length,
        MOMENT,
    )


@register_flexure_method(
    "plane-sections", source="Plane sections, with the parabola of EN 1992-1-1", is_closed_form=False
)
def calculate_plane_sections_moment(inputs: WallInputs, log: CalculationLog) -> float:
    """The peak moment of the panel and its columns as one section.

    The panel's vertical bars are uniformly distributed, and a steel shape is modelled as bars. Strain hardening and
    confinement are neglected.
    """
    return plane_sections.calculate_flexural_strength(inputs, log, "Mu")


def calculate_axial_strength(inputs: WallInputs, log: CalculationLog) -> float:
    """Calculate the axial strength in tension if ``inputs.N`` is negative, and otherwise in compression."""
    steel_force = 2 * inputs.T + calculate_panel_yield_force(inputs, log)
    concrete_force = inputs.A * inputs.fc
    if inputs.steel_factor != 1:
        steel_force = log.record_input("steel_factor", inputs.steel_factor) * steel_force
    if inputs.concrete_factor != 1:
        concrete_force = log.record_input("concrete_factor", inputs.concrete_factor) * concrete_force
    log.record_label("direction", "tension" if inputs.N < 0 else "compression")
    return log.record_result("Nu", steel_force if inputs.N < 0 else 0.8 * (concrete_force + steel_force), FORCE)
