"""Size-effect sweep: the shear stress at failure of one member scaled to many depths, by method."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rccheck.checks.capacity import evaluate_method
from rccheck.checks.settings import Settings
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.formulas.method import Method
from rccheck.formulas.shear import ShearInputs, calculate_default_strength
from rccheck.formulas.shear.auto import BLEND
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.model import FrameMember
from rccheck.members.beam_column.shear import build_shear_inputs, check_shear
from rccheck.model.layout import FACE_NAMES, Sign
from rccheck.model.loads import Load
from rccheck.pipeline.evaluation import bind_load

DEPTHS = (100, 125, 160, 200, 250, 300, 400, 500, 600, 800, 1000, 1250, 1600, 2000, 2500, 3000, 4000, 5000)
"""Effective depths in mm, at or near the breakpoints of the methods' size factors up to 5,000 mm."""


def _calculate_auto_strength(inputs: ShearInputs, log: CalculationLog) -> float:
    _, strength, governing_log = calculate_default_strength(inputs, log)
    log.warnings, log.in_range = governing_log.warnings, governing_log.in_range
    return strength


AUTO_METHOD = Method(**vars(BLEND), formula=_calculate_auto_strength)
"""The default shear strength as one method, although the formula that governs it may change with the depth."""


class SweepPoint(NamedTuple):
    d: float
    b: float
    capacity: float | None
    """The shear capacity in N, after all factors."""
    in_range: bool
    warnings: tuple[str, ...]

    @property
    def stress(self) -> float | None:
        return None if self.capacity is None else self.capacity / (self.b * self.d)


class SweepSeries(NamedTuple):
    method: Method[ShearInputs]
    points: tuple[SweepPoint, ...]


class SizeSweep(NamedTuple):
    member: FrameMember
    load: Load
    tension_face: str
    inputs: ShearInputs
    """The shear inputs of the unscaled member."""
    series: tuple[SweepSeries, ...]

    @property
    def demand(self) -> float | None:
        """The load's shear stress V / (b d), which is invariant under scaling; None if V is not given."""
        return None if self.load.V is None else abs(self.load.V) / (self.inputs.b * self.inputs.d)


def get_sweep_depths(member_depth: float | None) -> list[float]:
    """Return ``DEPTHS`` with ``member_depth`` inserted, replacing any depth within 0.5 mm of it."""
    if member_depth is None:
        return list(map(float, DEPTHS))
    return sorted([member_depth, *(float(d) for d in DEPTHS if abs(d - member_depth) >= 0.5)])


def scale_inputs(inputs: ShearInputs, d: float) -> ShearInputs:
    """Scale ``inputs`` to effective depth ``d``, keeping ratios, stresses and aggregate size constant."""
    scale = d / inputs.d
    return inputs._replace(
        d=d,
        b=scale * inputs.b,
        D=scale * inputs.D,
        jt=scale * inputs.jt,
        a=scale * inputs.a,
        L=scale * inputs.L,
        at=scale**2 * inputs.at,
        N=scale**2 * inputs.N,
        spacing=inputs.spacing and scale * inputs.spacing,
        be=inputs.be and scale * inputs.be,
        je=inputs.je and scale * inputs.je,
    )


def calculate_size_sweep(
    member: FrameMember, methods: Sequence[Method[ShearInputs]], load: Load | None = None
) -> SizeSweep:
    """Evaluate ``methods`` at each depth under ``load``, by default the load that governs shear.

    Raise ``MethodNotApplicableError`` if ``member`` has no span, or no bars on the tension face.
    """
    context, options = BeamColumnSectionContext(member, Settings(is_nominal=True)), member.checks.shear
    load = bind_load(load, member, context) if load else _select_governing_load(context)
    face = str(check_shear(context, load)[0].log.values["tension_face"])
    sign: Sign = 1 if face == FACE_NAMES[1] else -1
    log = context.create_log(options)
    inputs = build_shear_inputs(context, sign, load, log)
    scaled_inputs = [scale_inputs(inputs, d) for d in get_sweep_depths(inputs.d)]
    series = (
        SweepSeries(method, tuple(_iter_sweep_points(method, scaled_inputs, log, options.safety_factor)))
        for method in methods
    )
    return SizeSweep(member, load, face, inputs, tuple(series))


def _iter_sweep_points(
    method: Method[ShearInputs], scaled_inputs: Sequence[ShearInputs], base_log: CalculationLog, safety_factor: float
) -> Iterable[SweepPoint]:
    for inputs in scaled_inputs:
        result = evaluate_method(method, inputs, base_log.create_branch())
        capacity = None if result.capacity is None else result.capacity / safety_factor
        yield SweepPoint(inputs.d, inputs.b, capacity, result.log.in_range, tuple(result.log.warnings))


def _select_governing_load(context: BeamColumnSectionContext) -> Load:
    def calculate_utilization(load: Load) -> float:
        try:
            capacity = check_shear(context, load)[0].capacity
        except MethodNotApplicableError:
            return -1.0
        return abs(load.V or 0.0) / capacity if capacity else float("inf")

    empty_load = bind_load(Load(), context.member, context)
    loads = (load for load in empty_load.member_loads if load.V is not None)
    return max(loads, key=calculate_utilization, default=empty_load)
