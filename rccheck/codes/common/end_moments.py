"""A member's end moments, effective length l0 and design moment in one plane of bending."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from rccheck.core.arithmetic import to_number
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, is_above
from rccheck.core.messages import Message
from rccheck.core.units import LENGTH, MOMENT
from rccheck.members.beam_column.context import BeamColumnSectionContext, is_column_load, is_compressed, rotate_load
from rccheck.members.beam_column.flexure.buckling_length import (
    MISSING_LENGTH_MESSAGE,
    BucklingLength,
    calculate_buckling_length,
)
from rccheck.members.beam_column.flexure.strength import calculate_first_order_moment
from rccheck.model.layout import Sign
from rccheck.model.loads import Load, MemberLoads

BendingPlane = Literal["D", "b"]
"""The plane of bending, identified by the section dimension that lies in it."""
BENDING_PLANES: tuple[BendingPlane, BendingPlane] = ("D", "b")
_FAR_END_KEYS: dict[BendingPlane, str] = {"D": "M_far", "b": "M_cross_far"}


class EndMoments(NamedTuple):
    larger_moment: float
    """M2, the magnitude of the larger end moment."""
    smaller_moment: float
    """M1, the smaller end moment, positive in single curvature. It equals ``larger_moment`` unless ``is_braced``."""
    is_braced: bool
    """True if the load gives the far-end moment and the effective length does not exceed ``clear_length``."""
    signs: Sequence[Sign]
    """The possible signs of the larger moment."""
    opposite_moment: float = 0.0
    """The magnitude of the smaller end moment of an asymmetric section in double curvature, otherwise 0."""


@dataclass(slots=True)
class DesignMoment:
    """The design moment in one plane of bending."""

    uniaxial: float
    """The magnitude used in the uniaxial check of this plane."""
    accompanying: float
    """The magnitude used in the biaxial check when the imperfection or minimum eccentricity is in the other plane."""
    signs: Sequence[Sign]
    """The possible signs of the moment; the most unfavourable governs."""
    opposite_moment: float = 0.0
    """The magnitude of an additional moment of opposite sign, checked because its tension face may be weaker; 0 if
    none.
    """

    def get_signed_moments(self, magnitude: float) -> list[tuple[Sign, float]]:
        """Return the (sign, magnitude) pairs to check, including any opposite end moment."""
        signed_moments = [(sign, magnitude) for sign in self.signs]
        if self.opposite_moment and not signed_moments[1:]:
            signed_moments.append((-1 if self.signs[0] > 0 else 1, self.opposite_moment))
        return signed_moments


class BucklingError(MethodNotApplicableError):
    """The member is unstable, so it has no design moment and its flexure check fails."""


def is_compression_member(context: BeamColumnSectionContext, load: Load) -> bool:
    """Return whether the member is a column in compression, or a beam with N >= 0.1 fc Ag."""
    if context.member.type == "column":
        return context.round_off.force <= load.N
    return is_column_load(context, load)


def rotate_inputs_to_plane(
    context: BeamColumnSectionContext, load: Load, side: BendingPlane
) -> tuple[BeamColumnSectionContext, Load]:
    """Return ``context`` and ``load`` rotated into the bending plane ``side``."""
    return (context, load) if side == "D" else (context.rotated, rotate_load(load))


def _get_moment_signs(
    member_context: BeamColumnSectionContext,
    load: Load,
    side: BendingPlane,
    find_stronger_face: Callable[[float], Sign],
) -> Sequence[Sign]:
    """Return the moment signs to check for ``load`` in the plane ``side``.

    If ``load`` has no significant moment in that plane, an asymmetric column is checked for both signs.
    """
    plane_context, plane_load = rotate_inputs_to_plane(member_context, load, side)
    if abs(plane_load.M or 0.0) >= plane_context.round_off.moment:
        return plane_context.select_bending_signs(plane_load)
    if plane_context.is_symmetric:
        return (1,)
    if plane_context.member.type != "beam" or side == "b":
        return (1, -1)
    if plane_context.calculate_implied_moment(plane_load) is None:
        return plane_context.select_bending_signs(plane_load) or (1,)
    return (find_stronger_face(load.N),)


def calculate_end_moments(
    member_context: BeamColumnSectionContext,
    load: Load,
    side: BendingPlane,
    log: CalculationLog,
    find_stronger_face: Callable[[float], Sign],
) -> EndMoments:
    """Return the first-order end moments, given or implied, and record them in ``log``.

    ``find_stronger_face`` returns the sign of the stronger face for an axial force N.
    """
    plane_context, plane_load = rotate_inputs_to_plane(member_context, load, side)
    near_moment = calculate_first_order_moment(
        plane_context, plane_load, log, both_faces=plane_context.member.type != "beam"
    )
    log.values["M_first_order"] = MOMENT.convert_to("SI", to_number(near_moment))
    signs = _get_moment_signs(member_context, load, side, find_stronger_face)
    if plane_load.M_far is None:
        return EndMoments(near_moment, near_moment, False, signs)
    far_moment = log.record_input("M_far", abs(plane_load.M_far), MOMENT, "at the far end")
    larger, smaller = (far_moment, near_moment) if far_moment > near_moment else (near_moment, far_moment)
    if far_moment > near_moment:
        log.values |= {"end": "far", "M_first_order": MOMENT.convert_to("SI", to_number(far_moment))}
        log.add_warning(Message("the far end has the greater moment"))
        # Without M, the sign at the near end is unknown.
        signs = (
            _get_moment_signs(member_context, load.get_far_end_load() or load, side, find_stronger_face)
            if plane_load.M is not None or not near_moment
            else (1, -1)
        )
    is_double_curvature = (plane_load.M or 0.0) * plane_load.M_far < 0
    opposite_moment = smaller if is_double_curvature and not plane_context.is_symmetric else 0.0
    if is_braced(member_context, load, side):
        return EndMoments(larger, -smaller if is_double_curvature else smaller, True, signs, opposite_moment)
    return EndMoments(larger, larger, False, signs, opposite_moment)


def is_braced(context: BeamColumnSectionContext, load: Load, side: BendingPlane) -> bool:
    """Return whether the plane ``side`` is braced: it has a far-end moment and l0 <= ``clear_length``."""
    if getattr(load, _FAR_END_KEYS[side]) is None or not (clear_length := context.member.clear_length):
        return False
    return not is_above((get_effective_length(context, load, side) or (0.0,))[0], clear_length)


def get_effective_length(context: BeamColumnSectionContext, load: Load, side: BendingPlane) -> BucklingLength | None:
    """Return the effective length l0 in the plane ``side``, or None if the member's input gives no length.

    ``context`` and ``load`` must not be rotated.
    """
    return calculate_buckling_length(context, load, cross=side == "b")


def record_effective_length(
    context: BeamColumnSectionContext, load: Load, side: BendingPlane, log: CalculationLog
) -> float:
    """Return l0 and record it in ``log``. Raises ``MethodNotApplicableError`` if there is no length."""
    if (effective_length := get_effective_length(context, load, side)) is None:
        raise MethodNotApplicableError(MISSING_LENGTH_MESSAGE)
    log.record_label("l0_from", effective_length.source)
    return log.record_result(
        "l0", effective_length.length, LENGTH, Message("from {source}", source=effective_length.source)
    )


def _has_far_moment_in_compression(context: BeamColumnSectionContext, load: Load, key: str) -> bool:
    return getattr(load, key) is not None and is_compressed(context, load)


def iter_far_end_notices(context: BeamColumnSectionContext, loads: MemberLoads) -> Iterator[Message]:
    """Yield a notice for each far-end moment that is excluded from the slenderness check of an unbraced column."""
    for side, key in _FAR_END_KEYS.items():
        if loads.has_any(_has_far_moment_in_compression, key) and not is_braced(
            context, Load(M_far=0.0, M_cross_far=0.0, is_restrained=True), side
        ):
            yield (
                Message(
                    "{key} is ignored in slenderness, since an l0 above clear_length means that the column "
                    "sways; flexure is still checked at both ends",
                    key=key,
                )
                if context.member.clear_length
                else Message(
                    "{key} is ignored in slenderness, since there is no clear_length; flexure is still "
                    "checked at both ends",
                    key=key,
                )
            )
