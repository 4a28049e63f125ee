"""Adapters that build an rccheck section in each reference solver.

The parabolic concrete law in these adapters is valid for fc up to 50 MPa.
"""

import contextlib
import io
import math
import os
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
lazy import fiberkit
lazy import openseespy.opensees as ops
lazy import shapely
lazy from concreteproperties import stress_strain_profile as profiles
lazy from concreteproperties.concrete_section import ConcreteSection
lazy from concreteproperties.material import Concrete, Steel, SteelBar
lazy from concreteproperties.pre import add_bar
lazy from sectionproperties.pre.geometry import Geometry
lazy from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
lazy from structuralcodes.materials.basic import GenericMaterial
lazy from structuralcodes.materials.constitutive_laws import ElasticPlastic as Plastic
lazy from structuralcodes.materials.constitutive_laws import ParabolaRectangle
lazy from structuralcodes.sections import BeamSection

from rccheck.section import Circle, ElasticPlastic, Layer, Mander, NewRC, Rectangle, Section, Shape

LAYER_COUNT = 25
CIRCLE_SIDE_COUNT = 180  # Sides of the polygon that approximates a circle.


def solve_opensees_curve(
    section: Section,
    N: float,
    ultimate_curvature: float,
    steps: int,
    layers: int = LAYER_COUNT,
    *,
    path_dependent: bool = True,
) -> list[tuple[float, float]]:
    """Return the axial strain and moment at each step for a symmetric ``section``, or [] if a step fails."""
    _define_opensees_section(ops, section, layers, path_dependent)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, 0.0)
    ops.fix(1, 1, 1, 1)
    ops.fix(2, 0, 1, 0)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, -N, 0.0, 0.0)
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    # The fastest tested criterion that completes every curve.
    ops.test("NormDispIncr", 1e-8, 50)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    failed = ops.analyze(1)
    ops.timeSeries("Linear", 2)
    ops.pattern("Plain", 2, 2)
    ops.load(2, 0.0, 0.0, 1.0)
    ops.integrator("DisplacementControl", 2, 3, (ultimate_curvature - ops.nodeDisp(2, 3)) / steps)
    states = []
    for _ in range(steps):
        failed = failed or ops.analyze(1)
        states.append((ops.nodeDisp(2, 1), ops.getLoadFactor(2)))
    return [] if failed else states


@cache
def _suppress_opensees_log(ops: Any) -> None:
    """Discard OpenSeesPy's log, which has thousands of lines about curves that do not converge."""
    ops.logFile(os.devnull, "-noEcho")


def _define_opensees_section(ops: Any, section: Section, layers: int, path_dependent: bool) -> None:
    _suppress_opensees_log(ops)
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    steel, half, core = section.steel, section.depth / 2, section.core
    if isinstance(steel, ElasticPlastic):
        ops.uniaxialMaterial("Steel01", 1, steel.fy, steel.Es, 0.0)
    else:
        knee = steel.Es * steel.characteristic_strain
        ops.uniaxialMaterial("Steel02", 1, knee, steel.Es, steel.Q, steel.exponent, 0.0, 0.15)
    for tag, law in enumerate([section.concrete, *([core.concrete] if core else [])], 2):
        if isinstance(law, Mander):
            define_concrete04(ops, tag, law, 1 if layers == LAYER_COUNT else 20)
        elif isinstance(law, NewRC):
            # Kent and Park's falling line, through NewRC's stress at four times the peak strain.
            end = 4 * law.peak_strain
            ops.uniaxialMaterial(
                "Concrete01", tag, -law.peak_stress, -law.peak_strain, -law.calculate_stress(end), -end
            )
        else:
            ops.uniaxialMaterial("Concrete01", tag, -law.fc, -law.peak_strain, -law.fc, -law.crushing_strain)
    if not path_dependent:
        _make_materials_path_independent(ops, 3 if core else 2)
    ops.section("Fiber", 1)

    def add_patch(tag: int, count: int, width: float, top: float, bottom: float) -> None:
        ops.patch("rect", tag, count, 1, half - bottom, -width / 2, half - top, width / 2)

    (outline,) = section.shapes
    if isinstance(outline, Circle):
        depths = np.linspace(0.0, section.depth, layers + 1)
        core_slices = _integrate_circle_slices(core.shape, depths) if core else 0.0
        for tag, (areas, moments) in enumerate(
            [_integrate_circle_slices(outline, depths) - core_slices, *([core_slices] if core else [])], 2
        ):
            for area, moment in zip(areas.tolist(), moments.tolist(), strict=True):
                if area > 0:
                    ops.fiber(moment / area, 0.0, area, tag)
    elif core and isinstance(inner := core.shape, Rectangle):
        cover_layer_count = max(round(layers * inner.top / section.depth), 2)
        add_patch(2, cover_layer_count, outline.width, 0.0, inner.top)
        add_patch(2, layers - 2 * cover_layer_count, outline.width - inner.width, inner.top, inner.bottom)
        add_patch(3, layers - 2 * cover_layer_count, inner.width, inner.top, inner.bottom)
        add_patch(2, cover_layer_count, outline.width, inner.bottom, outline.bottom)
    else:
        add_patch(2, layers, outline.width, 0.0, outline.bottom)
    for bar in section.bars:
        ops.fiber(half - bar.depth, 0.0, bar.area, 1)
        ops.fiber(half - bar.depth, 0.0, -bar.area, 3 if core else 2)


def _make_materials_path_independent(ops: Any, material_count: int) -> None:
    """Replace each material with a nonlinear elastic one that follows its monotonic loading curve."""
    # Midpoints of the spalling steps, which make the cover's descending branch linear.
    spalling_strains = np.linspace(0.004, 0.006, 21)
    strains, tables = [1e-9, *np.linspace(0, 0.004, 400)[1:-1], *spalling_strains, *np.geomspace(0.0061, 0.2, 400)], []
    for tag in range(1, material_count + 1):
        ops.testUniaxialMaterial(tag)
        stresses = []
        for strain in strains:
            ops.setStrain(-strain)
            stresses.append(ops.getStress())
        tables.append([*stresses[::-1], 0.0, *(-stress if tag == 1 else -stresses[0] for stress in stresses)])
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    signed_strains = [*(-strain for strain in strains[::-1]), 0.0, *strains]
    for tag, table in enumerate(tables, 1):
        ops.uniaxialMaterial("ElasticMultiLinear", tag, "-strain", *signed_strains, "-stress", *table)


def _integrate_circle_slices(circle: Shape, depths: Any) -> Any:
    """Return the area of ``circle`` between consecutive ``depths``, and its first moment about the centre."""
    radius = circle.centre - circle.top
    angles = np.arccos(np.clip((circle.centre - depths) / radius, -1, 1))
    return np.diff([radius**2 * (angles - np.sin(2 * angles) / 2), 2 / 3 * (radius * np.sin(angles)) ** 3])


def define_concrete04(ops: Any, tag: int, law: Mander, step_count: int) -> None:
    """Define ``law`` as OpenSees material ``tag``, using Concrete04.

    Concrete04 loses all strength at once, so spalling is modelled by ``step_count`` parallel materials that crush in
    sequence.
    """
    curve = -law.peak_stress, -law.peak_strain
    modulus = 5000 * math.sqrt(law.fc)
    if step_count == 1 or not law.is_cover:
        ops.uniaxialMaterial("Concrete04", tag, *curve, -0.005 if law.is_cover else -1.0, modulus)
        return
    strain_ratios = 2 + np.arange(step_count + 1) / step_count
    residual_fractions = (
        (3 - strain_ratios) * (2 / strain_ratios) * (law.r - 1 + strain_ratios**law.r) / (law.r - 1 + 2**law.r)
    )
    tags = range(100, 100 + step_count)
    for step_tag, strain_ratio in zip(tags, strain_ratios.tolist(), strict=False):
        ops.uniaxialMaterial(
            "Concrete04", step_tag, *curve, -law.peak_strain * (strain_ratio + 0.5 / step_count), modulus
        )
    ops.uniaxialMaterial("Parallel", tag, *tags, "-factors", *(-np.diff(residual_fractions)).tolist())


def solve_fiberkit_moment(section: Section, N: float, ultimate_curvature: float, steps: int) -> float:
    """Return fiberkit's final moment for a rectangular ``section``.

    fiberkit uses Hognestad's parabola, which softens after its peak.
    """
    (outline,) = section.shapes
    assert isinstance(outline, Rectangle)
    concrete = fiberkit.patchfiber.Hognestad(section.concrete.fc / 0.9, Ec=30000.0, eo=0.002)
    steel = fiberkit.nodefiber.Bilinear(section.steel.fy, section.steel.Es, fu=section.steel.fy)
    model = fiberkit.section.Section()
    model.add_patch(0.0, 0.0, outline.width, section.depth, 1, LAYER_COUNT, concrete)
    for bar in section.bars:
        model.add_bar([outline.width / 2, section.depth - bar.depth], bar.area, steel)
    with contextlib.redirect_stdout(io.StringIO()):
        model.run_moment_curvature(ultimate_curvature, P=-N, N_step=steps + 1)
    return abs(float(model.momentx[-1]))


def _build_polygon(section: Section) -> Any:
    """Return the outline of ``section``, with the centroid at the origin and the top face upward."""
    parts = []
    for shape in section.shapes:
        level = section.centroid - shape.centre
        if isinstance(shape, Circle):
            radius = math.sqrt(2 * shape.area / (CIRCLE_SIDE_COUNT * math.sin(2 * math.pi / CIRCLE_SIDE_COUNT)))
            parts.append(shapely.Point(0.0, level).buffer(radius, quad_segs=CIRCLE_SIDE_COUNT // 4))
        else:
            low, high = section.centroid - shape.bottom, section.centroid - shape.top
            parts.append(shapely.box(-shape.width / 2, low, shape.width / 2, high))
    return shapely.union_all(parts)


def _get_bar_positions(section: Section) -> list[tuple[float, float, float]]:
    """Return the (x, y, area) of discrete bars that represent each bar layer of ``section`` as four adjacent bars."""
    positions = []
    for bar in section.bars:
        pitch = 0.75 * math.sqrt(bar.area)
        positions += [(pitch * i, section.centroid - bar.depth, bar.area / 4) for i in (-1.5, -0.5, 0.5, 1.5)]
    return positions


def distribute_bar_layers(section: Section, slice_count: int = 40) -> Section:
    """Return a copy of ``section`` with each bar layer divided into ``slice_count`` thin layers.

    The thin layers reproduce the area distribution of the rotated square bars that concreteproperties uses.
    """
    offsets = ((np.arange(slice_count) + 0.5) * 2 / slice_count - 1).tolist()
    bars = [
        Layer(bar.depth + offset * math.sqrt(bar.area / 8), bar.area * (1 - abs(offset)) * 2 / slice_count)
        for bar in section.bars
        for offset in offsets
    ]
    return replace(section, bars=tuple(bars))


def solve_structuralcodes_moment(section: Section, N: float, ultimate_curvature: float, steps: int) -> float:
    """Return the final moment of structuralcodes' moment-curvature curve for ``section``.

    This uses the fibre integrator, which is the faster of its two integrators. Bar areas are not deducted from the
    concrete.
    """
    steel = GenericMaterial(7850, Plastic(section.steel.Es, section.steel.fy, eps_su=0.1))
    concrete = GenericMaterial(2400, ParabolaRectangle(section.concrete.fc))
    geometry = SurfaceGeometry(_build_polygon(section), concrete, concrete=True)
    for x, y, area in _get_bar_positions(section):
        geometry = add_reinforcement(geometry, (x, y), math.sqrt(4 * area / math.pi), steel)
    calculator = BeamSection(geometry, integrator="fiber").section_calculator
    result = calculator.calculate_moment_curvature(n=-N, chi=-np.linspace(0, ultimate_curvature, steps + 1)[1:])
    return abs(float(result.m_y[-1]))


def build_concreteproperties_section(section: Section, segment_count: int = 10, *, lumped: bool = True) -> Any:
    """Build ``section`` in concreteproperties, with the parabola in ``segment_count`` linear segments.

    Each bar is a square rotated by 45° and cut out of the concrete. If ``lumped`` is true, the steel acts at the bar's
    centre, while the hole keeps its shape.
    """
    fc, bars = section.concrete.fc, section.steel
    ultimate = profiles.EurocodeParabolicUltimate(fc, 0.002, 0.0035, 2.0, segment_count)
    service = profiles.ConcreteServiceProfile([*ultimate.strains, 0.01], [*ultimate.stresses, fc], 0.0035)
    service.elastic_modulus = 1000 * fc
    concrete = Concrete("concrete", 2.4e-6, service, "grey", ultimate, 0.0)
    law = profiles.SteelElasticPlastic(bars.fy, bars.Es, 0.1)
    steel = (SteelBar if lumped else Steel)("steel", 7.85e-6, law, "black")
    geometry = Geometry(_build_polygon(section), concrete)
    for x, y, area in _get_bar_positions(section):
        geometry = add_bar(geometry, area, steel, x, y)
    return ConcreteSection(geometry, moment_centroid=(0.0, 0.0))


def solve_concreteproperties_moment(section: Section, N: float, ultimate_curvature: float, steps: int) -> float:
    """Return the final moment of concreteproperties' moment-curvature curve for ``section``."""
    step = ultimate_curvature / steps
    result = build_concreteproperties_section(section).moment_curvature_analysis(
        n=N, kappa_inc=step, kappa_mult=1, kappa_inc_max=step, progress_bar=False
    )
    return abs(float(result.m_x[-1]))
