"""Recording of a solved section's key points and force equilibrium in the calculation log."""

from rccheck.core.arithmetic import sum_terms
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.calculation_steps import Step
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, CURVATURE, FORCE, LENGTH, MOMENT, RATIO, STRESS
from rccheck.formulas.material_laws import calculate_concrete_stress, calculate_steel_stress
from rccheck.section import KeyPoints, Resultant, Section, SectionState, calculate_resultants

ANALYSIS_SCOPE = "first order, about one axis"
TOTAL_LABEL, APPLIED_LABEL = Message("sum"), Message("applied")
ULTIMATE_EVENTS: dict[str, Message] = {
    str(event): event
    for event in (
        Message("concrete crushing"),
        Message("bar fracture"),
        Message("bar buckling"),
        Message("moment loss"),
        Message("axial collapse"),
    )
}
"""The translatable message for each event that ends a curve, by the solver's event name."""
_PART_LABELS = {"concrete": Message("concrete"), "core": Message("core")}
_KEY_POINT_NAMES = [(f"{name}_curvature", f"{name}_moment") for name in ("yield", "peak", "ultimate")]
_KILONEWTON_METRE = MOMENT.unit_factors[MOMENT.get_unit()]


class ForceTableCell(Step):
    """A step that is a cell of the force table: ``name`` is the column and ``note`` is the row."""

    __slots__ = ()


def record_key_points(log: CalculationLog, points: KeyPoints) -> None:
    values = log.values
    for (curvature, moment), state in zip(_KEY_POINT_NAMES, points[:3], strict=True):
        values[curvature], values[moment] = state.curvature, state.moment / _KILONEWTON_METRE
    values["ultimate_by"] = points.ultimate_by
    values["analysis"] = ANALYSIS_SCOPE


def record_equilibrium(
    log: CalculationLog, section: Section, state: SectionState, N: float, state_label: Message
) -> None:
    """Record the strains and internal forces at ``state``, and their sums for comparison with ``N`` and M."""
    if log.steps is None:
        return
    phi = log.record_step(
        "phi", state.curvature, CURVATURE, Message("curvature {at}, solved", Tag.SOLVED, at=state_label)
    )
    top_strain = log.record_step(
        "epsilon_top", state.top_strain, RATIO, Message("compression face {at}, solved", Tag.SOLVED, at=state_label)
    )
    centroid = log.record_step("yg", section.centroid, LENGTH, "depth of the centroid")
    if state.curvature > 0:
        log.record_step("xn", top_strain / phi, LENGTH, "depth of the neutral axis")
    _record_material_laws(log, section, top_strain, phi)
    forces, moments, layer_count = [], [], 0
    for part in calculate_resultants(section, state.top_strain, state.curvature):
        row_log = CalculationLog(explain=True)
        depth = row_log.record_input("y", part.depth, LENGTH)
        if part.kind == "bars":
            layer_count += 1
            force = _calculate_bar_force(row_log, section, part, top_strain - phi * depth)
        else:
            force = row_log.record_input("A", part.area, AREA) * row_log.record_input("sigma_c", part.stress, STRESS)
        forces.append(row_log.record_step("F", force, FORCE))
        moments.append(row_log.record_step("M", forces[-1] * (centroid - depth), MOMENT))
        label = Message("bars {layers}", layers=layer_count) if part.kind == "bars" else _PART_LABELS[part.kind]
        log.steps += [ForceTableCell(*step[:-1], label) for step in row_log.steps or ()]
    log.steps += [
        ForceTableCell("F", float(sum_terms(forces)), FORCE, None, TOTAL_LABEL),
        ForceTableCell("M", float(sum_terms(moments)), MOMENT, None, TOTAL_LABEL),
        ForceTableCell("F", float(N), FORCE, None, APPLIED_LABEL),
    ]


def _calculate_bar_force(row_log: CalculationLog, section: Section, part: Resultant, strain: float) -> float:
    """Return a bar layer's force, net of the stress in the concrete that the bars displace."""
    row_log.record_step("epsilon", strain, RATIO)
    bar_stress = float(section.steel.calculate_stress(float(part.strain)))
    concrete_stress_at_bar = bar_stress - part.stress if part.strain > 0 else 0.0
    steel_stress = row_log.record_input("sigma_s", part.stress + concrete_stress_at_bar, STRESS)
    area = row_log.record_input("A", part.area, AREA)
    return area * (steel_stress - row_log.record_input("sigma_c", concrete_stress_at_bar, STRESS))


def _record_material_laws(log: CalculationLog, section: Section, top_strain: float, phi: float) -> None:
    """Record each stress-strain law, evaluated at the material's most strained fibre."""
    depth = log.record_input("y_s", max(layer.depth for layer in section.bars), LENGTH, "depth of the extreme bars")
    strain = log.record_step("epsilon_s", abs(top_strain - phi * depth), RATIO, "magnitude of their strain")
    calculate_steel_stress(log, section.steel, strain, "magnitude of their stress")
    if top_strain > 0:
        calculate_concrete_stress(log, section.concrete, top_strain, "at the compression face")
    if core := section.core:
        core_strain = top_strain - phi * log.record_input("y_core", core.shape.top, LENGTH, "top of the core")
        if core_strain > 0:
            strain = log.record_step("epsilon_core", core_strain, RATIO)
            calculate_concrete_stress(log, core.concrete, strain, "at the top of the core", "_core")
