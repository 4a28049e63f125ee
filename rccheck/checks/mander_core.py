"""The confined core of a section in Mander's concrete model; the cover is unconfined."""

from itertools import pairwise

from rccheck import section as solver
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message
from rccheck.core.units import AREA, LENGTH, RATIO, STRESS
from rccheck.formulas import mander
from rccheck.model.bars import Bars
from rccheck.model.layout import SectionLayout
from rccheck.model.reinforcement import Hoops


def build_confined_core(
    log: CalculationLog, layout: SectionLayout, fc: float, factor: float, hoops: Hoops
) -> solver.Core | None:
    """Build the core confined by ``hoops``, or return None if they provide no confinement.

    The hoops must be sized bars, perpendicular to the axis of a rectangular, T or circular section.
    """
    bars, inset = hoops.bars, layout.hoop_inset
    if not (bars and bars.count and bars.spacing):
        return None
    common_inputs = {
        "fc": log.record_input("fc", fc, STRESS),
        "steel_area": log.record_input("ag", layout.web_layout.steel_area, AREA, Message("all main bars")),
        "leg_area": log.record_input("Aw", bars.area / bars.count, AREA, Message("one leg")),
        "dh": log.record_input("dh", bars.diameter, LENGTH),
        "s": log.record_input("s", bars.spacing, LENGTH),
        "fwy": log.record_input("fwy", hoops.steel.fy, STRESS),
        "strain_at_fu": log.record_input("epsilon_suh", hoops.steel.strain_at_fu, RATIO, Message("of the hoops")),
    }
    shape: solver.Shape
    if layout.is_circular:
        shape = solver.Circle(layout.D - 2 * inset, layout.D / 2)
        ds = log.record_input("ds", shape.diameter, LENGTH, Message("diameter of the hoop centre line"))
        confined = mander.calculate_circular_confinement(log, ds=ds, spiral=hoops.spiral, **common_inputs)
    else:
        shape = solver.Rectangle(layout.b - 2 * inset, inset, layout.D - inset)
        if not (restraint_inputs := _record_restraint_inputs(log, layout, hoops, bars)):
            return None
        bc = log.record_input("bc", shape.width, LENGTH, Message("width of the hoop centre line"))
        dc = log.record_input("dc", shape.bottom - shape.top, LENGTH, Message("depth of the hoop centre line"))
        confined = mander.calculate_rectangular_confinement(log, bc=bc, dc=dc, **restraint_inputs, **common_inputs)
    return solver.Core(shape, solver.Mander(fc, float(confined.fcc), float(confined.crushing_strain), factor))


def _count_effective_bars(positions: list[float]) -> int:
    """Return the number of bars that would span ``positions`` if all were spaced at the widest gap.

    The widest gap governs the arching of the confined concrete, so closely spaced bars do not increase the count.
    """
    max_gap = max((b - a for a, b in pairwise(sorted(positions))), default=0.0)
    return 1 + int((max(positions) - min(positions)) / max_gap + 0.25) if max_gap else 1


def _record_restraint_inputs(
    log: CalculationLog, layout: SectionLayout, hoops: Hoops, legs: Bars
) -> dict[str, float] | None:
    """Record and return the leg count and the minimum restrained bar count in each direction.

    Warn and return None if a corner has no bar.
    """
    web_bars = [bar for bar in layout.bars if layout.web_offset < bar.x < layout.web_offset + layout.b]
    db = max(row.bars.diameter for row in layout.rows)

    def count_face_bars(positions: list[tuple[float, float]]) -> int:
        """Return the smaller effective bar count of two opposite faces.

        Each item of ``positions`` is a bar's coordinates normal and parallel to those faces.
        """
        ends = min(positions)[0], max(positions)[0]
        return min(
            _count_effective_bars([parallel for normal, parallel in positions if abs(normal - end) < db])
            for end in ends
        )

    heights = [bar.y for bar in web_bars]
    has_bars_at_both_faces = web_bars and min(heights) < layout.D / 4 and max(heights) > 3 * layout.D / 4
    top_bar_count = side_bar_count = 0
    if has_bars_at_both_faces:
        top_bar_count = count_face_bars([(bar.y, bar.x) for bar in web_bars])
        side_bar_count = count_face_bars([bar[:2] for bar in web_bars])
    if min(top_bar_count, side_bar_count) < 2:
        log.add_warning(Message("the hoops give no confinement: a bar is required in each corner"))
        return None
    if not hoops.cross_legs and (legs.count or 0) > 2:
        log.add_warning(Message("only the outer hoop's two legs are counted along b: give hoops.cross_legs for more"))
    return {
        "legs": log.record_input("n_d", legs.count or 0, note=Message("legs along the depth")),
        "cross_legs": log.record_input("n_b", hoops.cross_legs or 2, note=Message("legs along the width")),
        "bars": log.record_input("m_b", top_bar_count, note=Message("bars on the top or bottom face")),
        "cross_bars": log.record_input("m_d", side_bar_count, note=Message("bars on a side face")),
        "db": log.record_input("db", db, LENGTH, Message("largest main bar")),
    }
