"""Flexural strength of a wall from the section solver, with the panel and both columns as one section."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import product

from rccheck import section as solver
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message, Tag
from rccheck.core.units import CURVATURE, FORCE, LENGTH, MOMENT
from rccheck.formulas.wall.encased import EncasedShape
from rccheck.formulas.wall.inputs import WallInputs

_PANEL_LAYERS, _WEB_LAYERS = 40, 4


def _iter_distributed_layers(area: float, start: float, length: float, count: int, fy: float) -> Iterator[solver.Layer]:
    steel = solver.ElasticPlastic(float(fy))
    for index in range(count if area else 0):
        yield solver.Layer(float(start + length * (index + 0.5) / count), float(area / count), steel)


def iter_shape_layers(shape: EncasedShape | None, centre: float) -> Iterator[solver.Layer]:
    """Yield bar layers equivalent to the steel H ``shape`` centred at depth ``centre``, ignoring any lattice."""
    if shape:
        top = centre - shape.H / 2
        for start in (top, top + shape.H - shape.tf):
            yield from _iter_distributed_layers(shape.B * shape.tf, start, shape.tf, 1, shape.fy)
        if not shape.lattice_area:
            depth = shape.web_depth
            yield from _iter_distributed_layers(shape.tw * depth, top + shape.tf, depth, _WEB_LAYERS, shape.web_fy)


def _iter_sections(inputs: WallInputs) -> Iterator[solver.Section]:
    """Yield a solver section for each distinct orientation of the two columns.

    The member file does not specify which column face is outermost.
    """
    bc, Dc, t, D = map(float, (inputs.bc, inputs.Dc, inputs.t, inputs.D))
    # Less than t in a section through the openings.
    mean_thickness = float((inputs.A - 2 * bc * Dc) / inputs.clear_length)
    shapes = (
        solver.Rectangle(bc, 0.0, Dc),
        solver.Rectangle(max(mean_thickness, 1e-3), Dc, D - Dc),
        solver.Rectangle(bc, D - Dc, D),
    )
    layers = (
        *_iter_distributed_layers(
            inputs.pv * t * inputs.clear_length, Dc, inputs.clear_length, _PANEL_LAYERS, inputs.fv
        ),
        *iter_shape_layers(inputs.column.shape, Dc / 2),
        *iter_shape_layers(inputs.column.shape, D - Dc / 2),
    )
    concrete, factor = solver.Parabola(float(inputs.fc), float(inputs.concrete_factor)), float(inputs.steel_factor)
    common_layers = [
        replace(layer, steel=replace(layer.steel, factor=factor)) if layer.steel else layer for layer in layers
    ]
    orientations = dict.fromkeys(
        tuple(sorted((round(abs(face - depth), 6), area) for depth, area in inputs.column.bar_layers))
        for face in (0.0, Dc)
    )
    for near, far in product(orientations, repeat=2):
        bars = [solver.Layer(*row) for row in near] + [solver.Layer(D - depth, area) for depth, area in far]
        layers = tuple(sorted((*bars, *common_layers), key=lambda layer: layer.depth))
        yield solver.Section(shapes, concrete, layers, solver.ElasticPlastic(inputs.column.fy, factor=factor))


@lru_cache(maxsize=64)
def _solve_peak_state(section: solver.Section, N: float) -> solver.SectionState | None:
    points = solver.solve_key_point_arrays([section], [0], N).get_row(0)
    return points.peak if points else None


def calculate_flexural_strength(inputs: WallInputs, log: CalculationLog, name: str) -> float:
    """Calculate the minimum peak moment about the wall centre over all column orientations, recorded as ``name``."""
    peaks = [_solve_peak_state(section, float(inputs.N)) for section in _iter_sections(inputs)]
    if not all(peaks):
        log.add_warning(Message("the section cannot carry N = {N}", N=FORCE.format_quantity(inputs.N)))
        return log.record_result(name, 0.0, MOMENT, Message("plane sections"))
    peak = min(filter(None, peaks), key=lambda state: state.moment)
    if peak.curvature > 0:
        log.record_step("phi", peak.curvature, CURVATURE, Message("curvature at the peak, solved", Tag.SOLVED))
        log.record_result("xn", peak.top_strain / peak.curvature, LENGTH, Message("depth of the neutral axis"))
    return log.record_result(name, peak.moment, MOMENT, Message("by plane sections, solved", Tag.SOLVED))
