"""Derived web properties shared by the shear and ductility formulas."""

from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, is_above
from rccheck.core.columns import where
from rccheck.core.messages import Message, Tag
from rccheck.core.units import ANGLE, AREA, FORCE, LENGTH, RATIO, STRESS
from rccheck.formulas.aci_units import get_aci_units
from rccheck.formulas.shear.inputs import ShearInputs, warn_about_equivalent_square
from rccheck.members.beam_column import inclined_stirrups
from rccheck.members.beam_column.context import FACE_LABELS, BeamColumnSectionContext
from rccheck.model.layout import FACE_NAMES, Sign
from rccheck.model.loads import Load


def build_web_inputs(
    context: BeamColumnSectionContext,
    sign: Sign,
    load: Load,
    log: CalculationLog,
    *,
    allow_deepest_bars: bool = False,
    handles_inclination: bool = False,
    handles_circle: bool = False,
) -> ShearInputs:
    """Build the inputs of the equivalent rectangular web under ``load``, with face ``sign`` in tension.

    If ``allow_deepest_bars`` is true and the tension half has no main bars, the bars furthest from the compression face
    are used. If ``handles_inclination`` is true, the caller accounts for the angle of inclined stirrups; otherwise
    their ratio is converted to a smaller equivalent ratio of perpendicular hoops. If ``handles_circle`` is true, the
    caller warns about the equivalent square of a circular section, or replaces it.
    """
    member, layout, hoops = context.member, context.layout, context.hoops
    width, depth = layout.web_size
    if context.is_rotated and hoops and not layout.is_circular and not (hoops.bars and hoops.bars.count):
        raise MethodNotApplicableError(
            Message("hoops that are given as a ratio or an area apply to one direction only")
        )
    if allow_deepest_bars and sign not in context.faces:
        face = context.deepest_bars[sign]
        log.add_warning(
            Message(
                "the {face} half has no main bars, so d and at are those of the deepest bars", face=FACE_LABELS[sign]
            )
        )
    else:
        face = context.get_face(sign)
        face = (layout.has_separate_web and layout.web_layout.get_tension_face(sign)) or face
    log.record_label("tension_face", FACE_NAMES[sign])
    if web := layout.webs[0]:
        if width < web.b:
            log.add_warning(
                Message("the web's b is limited to the outline's minimum width, {b}", b=LENGTH.format_quantity(width))
            )
        if is_above(web.d, face.d):
            bar_depth = LENGTH.format_quantity(face.d)
            log.add_warning(Message("the web's d is limited to the depth of the deepest bars, {d}", d=bar_depth))
    b, D = log.record_input("b", width, LENGTH), log.record_input("D", depth, LENGTH)
    if layout.is_circular and not handles_circle:
        warn_about_equivalent_square(width, log)
    d = log.record_result("d", face.d, LENGTH, "effective depth")
    at = log.record_result("at", face.at, AREA, "tension bars")
    pt = log.record_result("pt", at / (b * d), RATIO)
    pw = hoops.calculate_pw(width) if hoops else 0.0
    if log.is_recording_steps and hoops and hoops.bars and hoops.bars.spacing:
        aw = log.record_input("aw", hoops.bars.area, AREA, "all legs")
        pw = aw / (b * log.record_input("s", hoops.bars.spacing, LENGTH))
    pw = log.record_result("pw", pw, RATIO)
    angle = None
    if hoops and hoops.is_inclined:
        inclined_stirrups.validate_shear_direction(context, load, log)
        # Stirrups are not inclined in the plane of b.
        if handles_inclination and not context.is_rotated:
            angle = log.record_input("alpha_w", hoops.angle, ANGLE, "of the stirrups")
        else:
            pw = inclined_stirrups.calculate_equivalent_hoop_amount(context, pw, log)
    N = log.record_input("N", where((load.N < 0) & (context.round_off.force > -load.N), 0.0, load.N), FORCE)
    if layout.flange_thickness or layout.outline:
        area = log.record_input("A", layout.area, AREA)
        N = log.record_step("N_web", N * b * D / area, FORCE, "portion of N on the web")
    return ShearInputs(
        is_column=member.type == "column",
        b=b,
        D=D,
        d=d,
        jt=log.record_input("jt", face.jt, LENGTH, "between tension and compression bars"),
        at=at,
        pt=pt,
        fc=log.record_input("fc", member.concrete.fc, STRESS),
        fy=log.record_input("fy", member.main_bars.steel.fy, STRESS),
        pw=pw,
        fwy=log.record_input("fwy", hoops.steel.fy if hoops and pw else 0.0, STRESS),
        N=N,
        sigma_0=log.record_result("sigma_0", N / (b * D), STRESS, "axial stress"),
        angle=angle,
        is_circular=layout.is_circular,
        aci_units=get_aci_units(member.units),
    )


def discard_widely_spaced_hoops(
    context: BeamColumnSectionContext, web: ShearInputs, log: CalculationLog
) -> ShearInputs:
    """Return ``web`` with no hoops if limits are enabled and the hoop spacing exceeds ``web.d``, else unchanged.

    A shear crack can pass between hoops at such a spacing.
    """
    bars = context.layout.hoops
    if not (log.limits and bars and bars.spacing and is_above(bars.spacing, web.d)):
        return web
    log.add_warning(
        Message(
            "limit: hoop spacing {spacing} exceeds d, so the hoops are neglected",
            Tag.LIMIT,
            spacing=LENGTH.format_quantity(bars.spacing),
        )
    )
    return web._replace(pw=log.record_result("pw", 0.0, RATIO, "hoop spacing exceeds d"), fwy=0.0, angle=None)
