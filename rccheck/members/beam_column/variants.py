"""The other states in which a beam or column must pass a check, beside the one that its input gives."""

from copy import replace

from rccheck.checks import definitions
from rccheck.checks.context import Variant
from rccheck.checks.definitions import CheckDefinition
from rccheck.core.arithmetic import maximum
from rccheck.core.calculation_log import is_above
from rccheck.core.columns import where
from rccheck.core.messages import Message
from rccheck.members.beam_column.context import BeamColumnSectionContext, is_column_load, is_compressed, rotate_load
from rccheck.members.beam_column.missing_facts import PLANES_BY_MOMENT_CHECK
from rccheck.model.layout import build_ring_rows
from rccheck.model.loads import Load

_MIN_ECCENTRICITY, _MIN_ECCENTRICITY_DIVISOR = 20.0, 30
_OTHER_END_NOTE = Message(
    "this is the other end, whose moment is at least |V| × clear_length − |M|: give M_far if it is less"
)
_RING_NOTE = Message("the ring of bars is taken in its weakest rotation")
_ECCENTRICITY_NOTE = Message("the minimum eccentricity governs: the greater of 20 mm and 1/30 of the depth")


def add_variants(definition: CheckDefinition, variants: list[Variant]) -> list[Variant]:
    """Return ``variants``, which are a load's ends, with the others in which the check ``definition`` runs."""
    if not (planes := PLANES_BY_MOMENT_CHECK.get(definition)) or definition in (
        definitions.TORSION,
        definitions.CRACK_WIDTH,
    ):
        return variants
    context, load = variants[0][:2]
    if other_end := _find_other_end(context, load, planes):
        variants = [*variants, Variant(context, other_end, _OTHER_END_NOTE, "far")]
    if definition in (definitions.FLEXURE, definitions.FLEXURE_CROSS) and context.uses_default_factors:
        variants = [*variants, *_list_eccentric_variants(context, load, planes == "b")]
    if context.layout.is_circular:
        turned_context = context.get_cached(_turn_ring)
        contexts = (turned_context, context.get_cached(_align_ring)) if planes == "Db" else (turned_context,)
        variants = [
            *variants,
            *(
                Variant(ring, variant.load, variant.note or _RING_NOTE, variant.end)
                for ring in contexts
                for variant in variants
            ),
        ]
    return variants


def _find_other_end(context: BeamColumnSectionContext, load: Load, planes: str) -> Load | None:
    """Return the load at the other end of a column, if the shears prove that it may be the worse end.

    A typed load acts at an end. An export gives each end itself.
    """
    length = context.member.clear_length
    if context.member.type != "column" or not length or context.provenance.has_exported_loads or load.has_max_moment:
        return None
    moments, may_govern = {}, False
    for plane, key, V, M, M_far in (
        ("D", "M", load.V, load.M, load.M_far),
        ("b", "M_cross", load.V_cross, load.M_cross, load.M_cross_far),
    ):
        if plane in planes and V is not None and M is not None and M_far is None:
            magnitude = maximum(abs(V) * length - abs(M), 0.0)
            moments[key] = where(M > 0, -magnitude, magnitude)
            may_govern |= is_above(
                magnitude, abs(M) if context.plane_symmetry[plane == "D"] else context.round_off.moment
            )
    return replace(load, **moments) if may_govern else None  # type: ignore[arg-type]


def _list_eccentric_variants(context: BeamColumnSectionContext, load: Load, is_cross: bool) -> list[Variant]:
    """Return ``load`` with the moment of the minimum eccentricity in each sign, if that exceeds its own."""
    layout, plane_load = context.layout, rotate_load(load) if is_cross else load
    if not is_compressed(context, load) or (is_cross and context.member.steel_shape):
        return []
    # Where a load has no moment, the axial check covers the planes that are not the weakest.
    is_weakest_plane = layout.is_rotatable and layout.width < layout.D if is_cross else True
    if not plane_load.M and not (
        is_weakest_plane and (context.member.type == "column" or is_column_load(context, load))
    ):
        return []
    depth = layout.width if is_cross else layout.D
    moment = load.N * maximum(depth / _MIN_ECCENTRICITY_DIVISOR, _MIN_ECCENTRICITY)
    if moment <= context.get_moment(plane_load):
        return []
    key, signs = "M_cross" if is_cross else "M", (context.rotated if is_cross else context).sway_signs
    return [Variant(context, replace(load, **{key: sign * moment}), _ECCENTRICITY_NOTE) for sign in signs]  # type: ignore[arg-type]


def _align_ring(context: BeamColumnSectionContext, turn: float = 0.0) -> BeamColumnSectionContext:
    """Return a context whose ring is turned by ``turn`` bar spacings from the direction of the resultant moment."""
    ring, layout = context.member.main_bars.ring, context.layout
    assert ring
    turned_context = context.copy_with_rows(build_ring_rows(ring, layout.D, layout.rows[0].depth, turn))
    turned_context.is_aligned_with_moment = True
    return turned_context


def _turn_ring(context: BeamColumnSectionContext) -> BeamColumnSectionContext:
    return _align_ring(context, 0.5)
