"""Watanabe and Kawano's model of a knee joint under an opening moment."""

import math
from typing import NamedTuple

from rccheck.core.arithmetic import maximum, minimum
from rccheck.core.calculation_log import CalculationLog, is_below
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, RATIO, STRESS
from rccheck.formulas.knee_joint_section import CrossingBars, CutSection, calculate_tension
from rccheck.formulas.method import MethodMetadata, ValidityRange

WATANABE_KAWANO = MethodMetadata(
    check="knee_joint",
    name="watanabe-kawano",
    basis="analysis",
    source=(
        "H. Watanabe and H. Kawano, Study on the strength and deformational properties of RC knee joints "
        "(in Japanese, 1999)"
    ),
    evidence=2,
    summary=(
        "Plane sections on the joint's diagonal, before and after the inner bars split it. The tested legs were "
        "equal, and their inner bars ended in 90° hooks at the far side. The hook's position and the specimens' "
        "size are inferred from the forces that the paper quotes, and are not compared with its drawings. Its "
        "tension stiffening is neglected."
    ),
    ranges=(
        ValidityRange("pt", 0.005, 0.015, RATIO, getter=lambda inputs: inputs.at / (inputs.b * inputs.d)),
        ValidityRange("fc", 24, 45, STRESS),
        ValidityRange("D", high=1000, quantity_type=LENGTH),
        ValidityRange("haunch size / D", high=0.8, getter=lambda inputs: inputs.size / inputs.D),
    ),
    remarks=(
        (
            "Paper",
            (
                "(1) √2·T = π·ldc·b·κ·fsp / 2: the force T in the inner bars that splits the joint",
                "(2) fspc = 1.2·fsp, so κ = 1.2: a cube has a higher splitting strength than a cylinder",
                "(3) Fcy = √2·Ty: the strut when the inner bars yield, with Ty = at·fy",
                (
                    "(4) tan α = 0.5·Sy / Fcy: the strut's rotation due to joint stirrups, with Sy their yield force "
                    "along the diagonal"
                ),
                "(5) Δd = d / √2·tan α: the concrete depth recovered by this rotation, which lowers ξe",
            ),
        ),
        (
            "Tested",
            (
                "Outer bars bent to a radius of 10 bar diameters.",
                "Inner D19 bars with 90° hooks, and tails of 320 mm past the bend.",
            ),
        ),
    ),
)

DUCTILE_HAUNCH_RATIO = 0.6
"""The minimum ratio of haunch size to D for a ductile joint.

The value is that of the only specimen that retained its strength under reversed loading.
"""


class HaunchBars(NamedTuple):
    area: float
    fy: float
    Es: float


class KneeJointInputs(NamedTuple):
    """The geometry, reinforcement and materials of a knee joint loaded at the shear span ``a``.

    ``at`` is the area of one leg's inner bars, and ``dt`` is the distance from the inner face to their centroid.
    """

    b: float
    D: float
    dt: float
    d: float
    at: float
    fy: float
    Es: float
    fc: float
    fsp: float
    a: float
    size: float
    haunch_bars: HaunchBars | None
    stirrup_force: float
    """The yield force n Aw fwy of the joint stirrups."""
    root2: float = math.sqrt(2)
    """The constant √2, stored as a field so that the calculation steps can print it as a symbol."""

    @property
    def haunch_force_ratio(self) -> float:
        """The ratio of the haunch bars' yield force to the main bars' yield force."""
        return self.haunch_bars.area * self.haunch_bars.fy / (self.at * self.fy) if self.haunch_bars else 0.0

    @property
    def has_small_haunch(self) -> bool:
        return is_below(self.size, DUCTILE_HAUNCH_RATIO * self.D)


class DiagonalSection(NamedTuple):
    """Bar positions on the diagonal, from the joint centre toward the inside corner, and the splitting force."""

    main_position: float
    haunch_position: float
    hook_length: float
    bar_area: float
    splitting_force: float


def build_diagonal_section(inputs: KneeJointInputs, log: CalculationLog) -> DiagonalSection:
    main_position = log.record_step(
        "xi_s", inputs.root2 * (inputs.D / 2 - inputs.dt), LENGTH, "main bars, along the diagonal"
    )
    haunch_position = (inputs.D + inputs.size) / inputs.root2 - inputs.dt
    if inputs.haunch_bars:
        haunch_position = log.record_step("xi_h", haunch_position, LENGTH, "haunch bars, along the diagonal")
    area = log.record_step("A_s", inputs.root2 * inputs.at, AREA, "main bars of both legs, at 45°")
    hook_length = log.record_result("lh", 0.68 * (inputs.D - 2 * inputs.dt), LENGTH, "hook length; 0.68 is inferred")
    splitting_length = log.record_result("ldc", inputs.root2 * hook_length, LENGTH, "splitting length")
    force = (
        log.record_input("pi", math.pi) * splitting_length * inputs.b * log.record_input("kappa", 1.2) * inputs.fsp / 2
    )
    force = log.record_result("Fsp", force, FORCE, "bar force that splits the joint")
    return DiagonalSection(main_position, haunch_position, hook_length, area, force)


def _calculate_diagonal_moment(
    inputs: KneeJointInputs, diagonal: DiagonalSection, log: CalculationLog, state: str, strain: float, edge: float = 0
) -> float:
    """Calculate the moment about the joint centre at which the main bars on the diagonal reach ``strain``.

    ``edge`` is the position of the compressed edge, measured from the joint centre toward the inside corner. ``state``
    labels the calculation steps.
    """

    def record_depth(name: str, position: float, label: str) -> float:
        note = Message("{state}: {description}, from the edge", state=state, description=label)
        return log.record_step(name, position - edge if edge else position, LENGTH, note)

    main = CrossingBars(
        record_depth("y_s", diagonal.main_position, Message("main bars")), diagonal.bar_area, inputs.fy, inputs.Es
    )
    haunch = inputs.haunch_bars and CrossingBars(
        record_depth("y_h", diagonal.haunch_position, Message("haunch bars")), *inputs.haunch_bars
    )
    tension_depth = record_depth("y_P", inputs.a / inputs.root2, Message("line of action of the tension"))
    tension = calculate_tension(CutSection(inputs.b, inputs.fc, tension_depth, main, haunch), strain, log, state)
    return log.record_result(str(state), tension * inputs.a / inputs.root2, MOMENT)


def calculate_splitting_moment(inputs: KneeJointInputs, diagonal: DiagonalSection, log: CalculationLog) -> float:
    """Calculate the moment at which the hooks split the joint, or the main bars yield if that occurs first."""
    strain = minimum(diagonal.splitting_force / diagonal.bar_area, inputs.fy) / inputs.Es
    return _calculate_diagonal_moment(inputs, diagonal, log, Message("splitting"), strain)


def calculate_unsplit_moment(inputs: KneeJointInputs, diagonal: DiagonalSection, log: CalculationLog) -> float:
    """Calculate the moment at which the main bars yield in a joint that has not split."""
    return _calculate_diagonal_moment(inputs, diagonal, log, Message("unsplit"), inputs.fy / inputs.Es)


def calculate_split_moment(inputs: KneeJointInputs, diagonal: DiagonalSection, log: CalculationLog) -> float:
    """Calculate the moment at which the main bars yield in a joint that has split.

    Splitting moves the compression strut toward the inside corner; joint stirrups reduce that movement.
    """
    edge = diagonal.main_position - diagonal.hook_length / inputs.root2
    if inputs.stirrup_force:
        Sy = log.record_result(
            "Sy", 2 * inputs.stirrup_force / inputs.root2, FORCE, "joint stirrups, along the diagonal"
        )
        slope = log.record_result(
            "tan_alpha", 0.5 * Sy / (diagonal.bar_area * inputs.fy), note="outward strut rotation due to stirrups"
        )
        edge = edge - log.record_result("delta_d", inputs.d / inputs.root2 * slope, LENGTH)
        if edge < 0:
            log.add_warning(Message("limit: the joint stirrups are counted only up to the unsplit strength", Tag.LIMIT))
    edge = log.record_result("xi_e", maximum(edge, 0), LENGTH, "edge of the effective concrete after splitting")
    return _calculate_diagonal_moment(inputs, diagonal, log, Message("split"), inputs.fy / inputs.Es, edge)


def calculate_hinge_moment(inputs: KneeJointInputs, log: CalculationLog) -> float:
    """Calculate the moment at which a leg's inner bars yield at the start of the haunch."""
    haunch = None
    if bars := inputs.haunch_bars:
        depth = log.record_step(
            "y_h", inputs.D - inputs.root2 * inputs.dt, LENGTH, "hinge: haunch bars, from the outside face"
        )
        area = log.record_step("A_h45", bars.area / inputs.root2, AREA, "haunch bars crossing the leg at 45°")
        haunch = CrossingBars(depth, area, bars.fy, bars.Es, strain_factor=0.5)
    tension_depth = log.record_step(
        "y_P", inputs.a - inputs.size, LENGTH, "hinge: line of action of the tension, from the outside face"
    )
    cut_section = CutSection(
        inputs.b, inputs.fc, tension_depth, CrossingBars(inputs.d, inputs.at, inputs.fy, inputs.Es), haunch
    )
    return log.record_result(
        "hinge", calculate_tension(cut_section, inputs.fy / inputs.Es, log, Message("hinge")) * inputs.a, MOMENT
    )


def is_splitting_prevented(inputs: KneeJointInputs, diagonal: DiagonalSection) -> bool:
    """Return whether the splitting force is at least 1.25 times the yield force of the main bars."""
    return not is_below(diagonal.splitting_force, 1.25 * diagonal.bar_area * inputs.fy)
