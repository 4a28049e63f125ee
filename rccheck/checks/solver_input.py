"""Conversion of a member's layout and materials to the uniaxial solver's section."""

import math

from rccheck import section as solver
from rccheck.checks import mander_core
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, is_above
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, LENGTH, RATIO, STRESS
from rccheck.formulas import confinement, mander
from rccheck.model.layout import SectionLayout, Sign
from rccheck.model.materials import Concrete
from rccheck.model.reinforcement import Hoops, MainBars
from rccheck.model.shape import Tube

_HIGH_STRENGTH_FY = 600.0
_FULL_RESTRAINT_SPACING, _NO_RESTRAINT_SPACING = 6.0, 8.0
"""Hoop spacings, in bar diameters, between which the buckling restraint falls from 1 to 0."""


def build_solver_section(
    log: CalculationLog,
    layout: SectionLayout,
    concrete: Concrete,
    main_bars: MainBars,
    sign: Sign,
    *,
    hoops: Hoops | None = None,
    tube: Tube | None = None,
    concrete_factor: float = 1.0,
    steel_factor: float = 1.0,
) -> solver.Section:
    """Build the solver's section with its compression face on top, and log material steps and warnings."""
    bars = [solver.Layer(row.depth, row.bars.area) for row in layout.rows]
    if sign < 0 and layout.flange_thickness:
        bars += _build_slab_layers(log, layout, main_bars)
    _log_steel_warnings(log, main_bars)
    if layout.has_explicit_positions and not layout.is_horizontally_symmetric:
        log.add_warning(
            Message("the section is not symmetric about this plane, and is assumed to be laterally restrained")
        )
    cover_concrete, core = _build_concrete_model(log, layout, concrete, concrete_factor, hoops, tube)
    restraint = 1.0 if tube or concrete.model == "parabola" else _calculate_buckling_restraint(log, layout, hoops, sign)
    steel = main_bars.steel.build_law(steel_factor)
    layers = tuple(sorted(bars, key=_get_layer_depth))
    section = solver.Section(_build_concrete_shapes(layout), cover_concrete, layers, steel, core, restraint)
    return section if sign > 0 else section.flip_vertically()


def _calculate_buckling_restraint(log: CalculationLog, layout: SectionLayout, hoops: Hoops | None, sign: Sign) -> float:
    """Return the buckling restraint factor, from 0 to 1, that ``hoops`` give the smallest compression bars.

    Add a warning to ``log`` if the hoops are absent or too widely spaced for full restraint.
    """
    if hoops and hoops.bars and hoops.bars.spacing:
        compression_rows = [row for row in layout.rows if not row.is_side and sign * (layout.D / 2 - row.depth) > 0]
        spacing_ratio = hoops.bars.spacing / min(row.bars.diameter for row in compression_rows or layout.rows)
        if not is_above(spacing_ratio, _FULL_RESTRAINT_SPACING):
            return 1.0
        transition_width = math.log(_NO_RESTRAINT_SPACING / _FULL_RESTRAINT_SPACING)
        restraint = max(math.log(_NO_RESTRAINT_SPACING / spacing_ratio) / transition_width, 0.0)
        cause = Message("hoops {spacing_ratio} bar diameters apart", spacing_ratio=f"{spacing_ratio:.3g}")
    elif hoops and hoops.ratio:
        return 1.0
    else:
        restraint, cause = 0.0, Message("no hoops")
    if restraint:
        log.add_warning(
            Message(
                "limit: with {cause}, bars buckle once the cover has crushed, so the curve is truncated",
                Tag.LIMIT,
                cause=cause,
            )
        )
    else:
        log.add_warning(
            Message(
                "limit: with {cause}, bars buckle once the cover has crushed, "
                "so the curve is limited to a strain of 0.4%",
                Tag.LIMIT,
                cause=cause,
            )
        )
    return restraint


def _get_layer_depth(layer: solver.Layer) -> float:
    return layer.depth


def _build_concrete_shapes(layout: SectionLayout) -> tuple[solver.Shape, ...]:
    if layout.is_circular:
        return (solver.Circle(layout.D, layout.D / 2),)
    if outline := layout.outline:
        return solver.Polygon(outline.rings[0], outline.rings[1:]).build_shapes(0.0)[1]
    web = solver.Rectangle(layout.b, layout.flange_thickness, layout.D)
    if not layout.flange_thickness:
        return (web,)
    return solver.Rectangle(layout.flange_width, 0.0, layout.flange_thickness), web


def _build_slab_layers(log: CalculationLog, layout: SectionLayout, main_bars: MainBars) -> list[solver.Layer]:
    """Return the slab bars of ``main_bars`` as a list of one solver layer, or an empty list if there are none.

    The solver supports only one steel per section, so the layer uses the main bars' steel. If the slab steel has a
    lower yield strength, the area is reduced to give the same yield force.
    """
    if not (slab := main_bars.slab):
        return []
    yield_ratio = slab.steel.fy / main_bars.steel.fy if slab.steel else 1.0
    if yield_ratio > 1:
        log.add_warning(
            Message("the slab bars are taken at the main bars' yield strength, which is lower than their own")
        )
    area = log.record_result("a_slab", slab.bars.area * min(yield_ratio, 1.0), AREA, "slab bars, as main-bar steel")
    return [solver.Layer(slab.depth or layout.flange_thickness / 2, float(area))]


def _log_steel_warnings(log: CalculationLog, main_bars: MainBars) -> None:
    steel = main_bars.steel
    if steel.model == "menegotto-pinto":
        log.check_validity_range(
            "strain_at_fu", steel.strain_at_fu, RATIO, low=0.02, high=0.08, rationale="for menegotto-pinto"
        )
    elif steel.fy > _HIGH_STRENGTH_FY:
        log.add_warning(
            Message(
                "bars above 600 MPa seldom have a yield plateau: 'model: menegotto-pinto' gives nearly "
                "the same strength, but a larger curvature at peak"
            )
        )


def _build_concrete_model(
    log: CalculationLog,
    layout: SectionLayout,
    concrete: Concrete,
    factor: float,
    hoops: Hoops | None,
    tube: Tube | None,
) -> tuple[solver.Concrete, solver.Core | None]:
    if tube and concrete.model != "newrc":
        log.add_warning(Message("the tube's confinement is not counted: it requires 'concrete.model: newrc'"))
    if concrete.model == "mander":
        mander.validate_concrete_strength(log, concrete.fc)
        core = None
        if hoops and _check_confinement(log, layout, hoops):
            core = mander_core.build_confined_core(log, layout, concrete.fc, factor, hoops)
        return solver.Mander(concrete.fc, factor=factor), core
    if concrete.model == "parabola":
        if concrete.fc > 90:
            log.add_warning(
                Message(
                    "limit: {quantity} = {value} is limited to 90 MPa in the parabola's strains",
                    Tag.LIMIT,
                    Tag.CAP,
                    quantity="fc",
                    value=STRESS.format_quantity(concrete.fc),
                )
            )
        return solver.Parabola(concrete.fc, factor), None

    def build_newrc_law(stress: float) -> solver.NewRC:
        law = solver.NewRC(concrete.fc, float(stress), factor)
        if law.is_W_clamped:
            log.mark_out_of_range(
                Message(
                    "fc = {fc} is beyond the range of newrc's descending branch; W is limited to 1.05 − A",
                    fc=STRESS.format_quantity(concrete.fc),
                )
            )
        return law

    if tube:
        tube_stress = confinement.calculate_tube_confinement(
            log,
            b=log.record_input("b", layout.b, LENGTH),
            t=log.record_input("t", tube.thickness, LENGTH, "tube"),
            fy=log.record_input("fy_tube", tube.steel.fy, STRESS),
        )
        return build_newrc_law(tube_stress), None
    if layout.is_circular and hoops:
        raise MethodNotApplicableError(Message("newrc's confinement by circular hoops is not available: use mander"))
    stress = _calculate_confining_stress(log, layout, hoops) if hoops else 0.0
    if not stress:
        return build_newrc_law(0.0), None
    inset = layout.hoop_inset
    core_shape = solver.Rectangle(layout.b - 2 * inset, inset, layout.D - inset)
    return build_newrc_law(0.0), solver.Core(core_shape, build_newrc_law(stress))


def _count_confining_legs(hoops: Hoops) -> int:
    """Return the smaller of the leg counts of ``hoops`` along D and along b, or 0 if they have no leg count."""
    count = (hoops.bars.count if hoops.bars else None) or 0
    return min(count, hoops.cross_legs or count)


def _check_confinement(log: CalculationLog, layout: SectionLayout, hoops: Hoops) -> bool:
    """Return whether ``hoops`` confine the core; if not, add the reason to ``log``."""
    leg_count = _count_confining_legs(hoops)
    if hoops.is_inclined:
        log.add_warning(Message("inclined stirrups give no confinement"))
    elif layout.outline:
        log.add_warning(Message("the hoops' confinement is not counted: their shape in this section is not known"))
    elif not (leg_count if layout.is_circular else layout.hoop_line and leg_count > 1):
        log.add_warning(Message("the hoops give no confinement: a bar size and at least two legs are required"))
    elif layout.has_explicit_positions and layout.corner_bar_count < 4:
        log.add_warning(Message("the hoops give no confinement: a bar is required in each corner"))
    else:
        return True
    return False


def _calculate_confining_stress(log: CalculationLog, layout: SectionLayout, hoops: Hoops) -> float:
    bars, line, legs = hoops.bars, layout.hoop_line, _count_confining_legs(hoops)
    if not (_check_confinement(log, layout, hoops) and bars and bars.count and bars.spacing and line):
        return 0.0
    return confinement.calculate_hoop_confinement(
        log,
        bc=log.record_input("bc", line[0], LENGTH, "width of the hoop centre line"),
        dc=log.record_input("dc", line[1], LENGTH, "depth of the hoop centre line"),
        legs=log.record_input("n", legs, note="legs in each direction"),
        leg_area=log.record_input("Aw", bars.area / bars.count, AREA, "one leg"),
        dh=log.record_input("dh", bars.diameter, LENGTH),
        s=log.record_input("s", bars.spacing, LENGTH),
        fwy=log.record_input("fwy", hoops.steel.fy, STRESS),
    )
