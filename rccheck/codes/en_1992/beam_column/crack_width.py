"""Crack width at the faces that a service load puts in tension."""

from collections.abc import Iterator
from itertools import pairwise, product
from math import pi
from typing import NamedTuple

from rccheck import section as solver
from rccheck.checks import definitions
from rccheck.checks.biaxial_analysis import build_cross_section
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check
from rccheck.codes.common.bar_spacing import BarPositions, calculate_equivalent_end_spacing
from rccheck.codes.common.cracked_section import (
    BiaxialCrackedSection,
    ElasticStressPlane,
)
from rccheck.codes.common.effective_flange import limit_flange
from rccheck.codes.en_1992 import materials, methods
from rccheck.codes.en_1992.combinations import is_characteristic
from rccheck.codes.en_1992.equations import cracking as formulas
from rccheck.codes.en_1992.options import get_ec2_options
from rccheck.core.arithmetic import hypot, maximum, minimum, to_number
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, is_above, is_below
from rccheck.core.columns import where
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, LENGTH, RATIO, STRESS
from rccheck.members.beam_column.context import BeamColumnSectionContext, rotate_load
from rccheck.members.beam_column.torsion import exceeds_torsion_threshold
from rccheck.model.layout import LayoutBar
from rccheck.model.loads import DEFORMATION_KEYS, Load, MemberLoads, is_factored

_FACE_NORMALS = {"bottom": (0.0, -1.0), "top": (0.0, 1.0), "left": (-1.0, 0.0), "right": (1.0, 0.0)}
"""The outward normal of each face."""
_SOLVED_NOTE = Message("in the cracked section, without creep; solved", Tag.SOLVED)


class _Face(NamedTuple):
    name: str
    depth: float
    """The section dimension perpendicular to the face."""
    bars: list[tuple[float, LayoutBar]]
    """(distance from the face, bar) for the bars in the adjacent half of the section, nearest first."""
    outer_bars: list[LayoutBar]


def has_bar_sizes(context: BeamColumnSectionContext) -> bool:
    return context.get_cached(BarPositions).has_sizes


def _get_severity(result: CapacityResult) -> tuple[bool, float]:
    return result.is_forced_failure, (result.demand or 0.0) / (result.capacity or 1.0)


def _drop_repeats(moments: list[float]) -> list[float]:
    return [M for index, M in enumerate(moments) if M not in moments[:index]]


class _CrackAnalysis:
    def __init__(self, context: BeamColumnSectionContext) -> None:
        self.context = context
        self.base_log = log = context.create_log(context.member.checks.crack_width)
        fck = materials.record_characteristic_strength(context, log)
        self.fyk = context.member.main_bars.steel.fy
        log.check_validity_range("fyk", self.fyk, STRESS, low=400, high=materials.MAX_FYK)
        self.layout, self.main_bars = limit_flange(context, materials.get_max_flange_overhang(context), log)
        self.fctm = materials.calculate_mean_tensile_strength(fck, log)
        self.Es = log.record_input("Es", materials.get_steel_modulus(context), STRESS)
        self.modular_ratio = log.record_result(
            "alpha_e", self.Es / materials.calculate_secant_modulus(fck, log), note="without creep"
        )
        self._sections: dict[bool, BiaxialCrackedSection] = {}

    def _get_cracked_section(self, hogging: bool) -> BiaxialCrackedSection:
        bars = self.main_bars
        if hogging not in self._sections:
            laws = solver.Parabola(self.context.member.concrete.fc), bars.steel.build_law()
            section_bars = build_cross_section(self.layout, bars, *laws, hogging=hogging).bars
            self._sections[hogging] = BiaxialCrackedSection(self.layout, section_bars, to_number(self.modular_ratio))
        return self._sections[hogging]

    def _iter_moment_pairs(self, load: Load) -> Iterator[tuple[float, float]]:
        """Yield the (M, M_cross) pairs to check for ``load``.

        An implied M has no known sign, so it is applied to each face that has bars; an implied M_cross is applied with
        both signs. For a circular section, each pair is (resultant moment, 0).
        """
        context, cross_load = self.context, rotate_load(load)
        candidates = (
            [sign * context.get_moment(load) for sign in context.faces or (1,)] if load.M is None else [load.M],
            [sign * context.get_moment(cross_load) for sign in (1, -1)] if cross_load.M is None else [cross_load.M],
        )
        significant_moments = (
            _drop_repeats([where(abs(M) >= context.round_off.moment, M, 0.0) for M in plane_moments])
            for plane_moments in candidates
        )
        for M, M_cross in product(*significant_moments):
            yield (hypot(M, M_cross), 0.0) if self.layout.is_circular else (M, M_cross)

    def _build_face(self, name: str) -> _Face:
        (nx, ny), layout = _FACE_NORMALS[name], self.layout
        depth = layout.width if nx else layout.D
        # The side faces of a T-section are those of its web.
        edge = (depth if nx + ny > 0 else 0.0) - (layout.web_offset if nx else 0.0)
        bars = sorted((edge - nx * bar.x - ny * bar.y, bar) for bar in layout.bars)
        bars = [(distance, bar) for distance, bar in bars if 0 < distance <= depth / 2 + 1e-6]
        outer_bars = [bar for distance, bar in bars if distance - bars[0][0] < bar.diameter]
        return _Face(name, depth, bars, sorted(outer_bars, key=lambda bar: bar.y if nx else bar.x))

    def check_load(self, load: Load) -> CapacityResult:
        limit, results = get_ec2_options(self.context).crack_limit, []
        for M, M_cross in self._iter_moment_pairs(load):
            section = self._get_cracked_section(bool(self.context.member.main_bars.slab and M < 0))
            N = where(abs(load.N) >= self.context.round_off.force, load.N, 0.0)
            plane = section.solve_stress_plane(N, M, M_cross)
            corner_stresses = [plane.calculate_stress(*point) for point in section.rings[0]]
            min_bar_stress = minimum(*(plane.calculate_stress(bar.x, bar.y) for bar in self.layout.bars))
            if min_bar_stress >= 0 and -minimum(*corner_stresses) <= self.fctm:
                continue
            for name in self._find_cracked_faces(plane, maximum(*corner_stresses) <= 0):
                log = self.base_log.create_branch()
                log.record_label("tension_face", name)
                results.append(self._check_face(self._build_face(name), section, plane, corner_stresses, load, log))
        if not results:
            log = self.base_log.create_branch()
            demand = log.record_step("demand", 0.0, LENGTH, "no tension")
            return CapacityResult(methods.CRACK_WIDTH, limit, log, demand=demand)
        return max(results, key=_get_severity)

    def _find_cracked_faces(self, plane: ElasticStressPlane, is_fully_in_tension: bool) -> list[str]:
        """Return the names of the faces at which to check the crack width under the stress ``plane``.

        A face is included if the tensile stress increases towards it by at least half of the maximum increase towards
        any face. If ``is_fully_in_tension``, the result is the top and bottom faces, plus the side faces if the stress
        varies across the width, excluding faces without bars. A circular section in full tension is checked at the
        bottom only.
        """
        layout = self.layout
        if is_fully_in_tension:
            has_lateral_gradient = abs(plane.gradient_x) * layout.width > 0.01 * abs(plane.at_origin)
            names = ["bottom", "top", *(["left", "right"] if has_lateral_gradient else [])]
            return ["bottom"] if layout.is_circular else [name for name in names if self._build_face(name).bars]
        stress_increase = {
            name: -nx * plane.gradient_x * layout.width - ny * plane.gradient_y * layout.D
            for name, (nx, ny) in _FACE_NORMALS.items()
        }
        return [name for name in _FACE_NORMALS if stress_increase[name] >= maximum(*stress_increase.values()) / 2]

    def _check_face(
        self,
        face: _Face,
        section: BiaxialCrackedSection,
        plane: ElasticStressPlane,
        corner_stresses: list[float],
        load: Load,
        log: CalculationLog,
    ) -> CapacityResult:
        if not face.bars:
            log.add_warning(Message("a cracked face has no bars"))
            return CapacityResult(methods.CRACK_WIDTH, 0.0, log, is_forced_failure=True)
        zone = self._build_tension_zone(face, section, plane, corner_stresses, log)
        kt = log.record_input("kt", 0.6 if load.duration == "short" else 0.4)
        width = formulas.calculate_crack_width(zone, self.fctm, self.Es, self.modular_ratio, kt, log)
        if is_yielding := is_above(zone.stress, self.fyk):
            log.add_warning(Message("the bars yield under this service load, so the cracks do not close"))
        limit, layout = get_ec2_options(self.context).crack_limit, self.layout
        if _FACE_NORMALS[face.name][1] and not (layout.is_circular or layout.outline):
            area, min_area = sum(bar.area for _, bar in face.bars), self._calculate_min_face_area(face, load)
            log.values["As_min"] = min_area
            if is_below(area, min_area) and min_area / area > width / limit and not is_yielding:
                log.record_result("wk", width, LENGTH)
                log.add_warning(
                    Message(
                        "the area of bars at the face is below the minimum of {area} (7.3.2)",
                        area=AREA.format_quantity(min_area),
                    )
                )
                demand = log.record_step("demand", min_area, AREA)
                return CapacityResult(methods.CRACK_WIDTH, area, log, demand, clause="7.3.2", quantity_type=AREA)
        demand = log.record_step("demand", width, LENGTH)
        return CapacityResult(methods.CRACK_WIDTH, limit, log, demand=demand, is_forced_failure=is_yielding)

    def _build_tension_zone(
        self,
        face: _Face,
        section: BiaxialCrackedSection,
        plane: ElasticStressPlane,
        corner_stresses: list[float],
        log: CalculationLog,
    ) -> formulas.TensionZone:
        layout, (nx, ny) = self.layout, _FACE_NORMALS[face.name]
        max_tension, min_tension = -minimum(*corner_stresses), -maximum(*corner_stresses)
        h = log.record_input("h", face.depth, LENGTH)
        stress = -minimum(*(plane.calculate_stress(bar.x, bar.y) for _, bar in face.bars))
        if layout.is_circular:
            stress = plane.gradient_y * (h / 2 - layout.dt) - plane.calculate_stress(h / 2, h / 2)
        stress = log.record_result(
            "sigma_s", to_number(self.modular_ratio) * maximum(stress, 0.0), STRESS, _SOLVED_NOTE
        )
        inset, bars = self._calculate_bar_inset(face), face.bars
        depth_limits = [2.5 * (h - log.record_result("d", face.depth - inset, LENGTH)), h / 2]
        if min_tension >= 0:
            cracked_depth, k2 = h, (max_tension + min_tension) / (2 * max_tension)
            k2 = log.record_result("k2", k2, note="the whole section is in tension")
        else:
            slope = abs(nx * plane.gradient_x + ny * plane.gradient_y)
            x = log.record_result("x", maximum(face.depth - max_tension / slope, 0.0), LENGTH, _SOLVED_NOTE)
            cracked_depth, k2 = h - x, 0.5
            depth_limits.append(cracked_depth / 3)
        hc = log.record_result("hc_ef", minimum(*depth_limits), LENGTH, "depth of the effective tension area")
        effective_bars = [bar for distance, bar in bars if distance <= hc or bar in face.outer_bars]
        if layout.is_circular:
            effective_bars, concrete_area = list(layout.bars), log.record_input("pi", pi) * (h - hc) * hc
        elif layout.outline or (ny and self._has_bars_in_flange(effective_bars)):
            band_start = float(hc) - (face.depth if nx + ny > 0 else 0.0)
            concrete_area = solver.calculate_compressed_area(section.rings, band_start, nx, ny)
        else:
            concrete_area = log.record_input("b", layout.D if nx else layout.b, LENGTH) * hc
        As = log.record_result("As", sum(bar.area for bar in effective_bars), AREA, "within the effective tension area")
        diameter = sum(bar.area for bar in effective_bars) / sum(bar.area / bar.diameter for bar in effective_bars)
        cover = max(distance - bar.diameter / 2 for distance, bar in bars if bar in face.outer_bars)
        return formulas.TensionZone(
            stress,
            log.record_result("rho_eff", As / log.record_step("Ac_eff", concrete_area, AREA), RATIO),
            log.record_result("phi", diameter, LENGTH, "of the bars"),
            log.record_result(
                "c", layout.dt - diameter / 2 if layout.is_circular else cover, LENGTH, "cover to the bars"
            ),
            log.record_result("spacing", self._calculate_bar_spacing(face), LENGTH, "of the bars"),
            cracked_depth,
            k2,
        )

    def _calculate_bar_inset(self, face: _Face) -> float:
        """Return h − d, the distance from ``face`` to its tension bars."""
        layout, (nx, ny) = self.layout, _FACE_NORMALS[face.name]
        if layout.is_circular:
            return layout.dt
        main_face = None if nx or layout.outline else self.context.faces.get(1 if ny < 0 else -1)
        return face.depth - main_face.d if main_face else face.bars[0][0]

    def _calculate_bar_spacing(self, face: _Face) -> float:
        layout = self.layout
        if layout.is_circular:
            return pi * (layout.D - 2 * layout.dt) / len(layout.bars)
        rows = [row for row in layout.rows if abs(layout.D - row.depth - face.outer_bars[0].y) < 1e-6]
        if len(rows) == 1 and rows[0].bars.strip_width and rows[0].bars.spacing and not _FACE_NORMALS[face.name][0]:
            return rows[0].bars.spacing
        max_spacing = max((hypot(b.x - a.x, b.y - a.y) for a, b in pairwise(face.outer_bars)), default=layout.b)
        return max(max_spacing, self._calculate_end_spacing(face)) if layout.has_explicit_positions else max_spacing

    def _has_bars_in_flange(self, bars: list[LayoutBar]) -> bool:
        """Return whether any of ``bars`` has an explicit position outside the web of a T-section."""
        layout = self.layout
        return layout.has_explicit_positions and any(
            not layout.web_offset < bar.x < layout.web_offset + layout.b for bar in bars
        )

    def _calculate_end_spacing(self, face: _Face) -> float:
        """Return the bar spacing equivalent to the unreinforced length at the ends of ``face``.

        Bars with explicit positions need not extend to the corners.
        """
        layout, bar = self.layout, face.outer_bars[0]
        if _FACE_NORMALS[face.name][0]:
            positions = [outer_bar.y for outer_bar in face.outer_bars]
            chord = layout.polygon.transposed.calculate_chord(bar.x)
        else:
            positions, chord = [outer_bar.x for outer_bar in face.outer_bars], layout.polygon.calculate_chord(bar.y)
            if not (layout.outline or self._has_bars_in_flange(face.outer_bars)):
                chord = [(layout.web_offset, layout.web_offset + layout.b)]
        return calculate_equivalent_end_spacing(positions, (chord[0][0], chord[-1][1]), face.bars[0][0])

    def _calculate_min_face_area(self, face: _Face, load: Load) -> float:
        """Return the part of As,min that the half of the section at ``face`` must provide.

        Bars of the other half that are in the tension zone reduce it, to no less than its share under pure tension.
        """
        layout, fctm = self.layout, to_number(self.fctm)
        b, h, sigma = layout.b, layout.D, load.N / layout.area
        min_area = formulas.calculate_min_reinforcement(b, h, sigma, fctm, self.fyk)
        if min_area <= (share := formulas.calculate_min_reinforcement(b, h, -fctm, fctm, self.fyk) / 2):
            return min_area
        depth = formulas.calculate_tension_depth(h, sigma, fctm)
        distances = ((bar.y if face.name == "bottom" else h - bar.y, bar.area) for bar in layout.bars)
        return maximum(min_area - sum(area for distance, area in distances if h / 2 + 1e-6 < distance <= depth), share)


def _is_moment_unknown(context: BeamColumnSectionContext, load: Load) -> bool:
    if load.M is not None or load.M_cross is not None or context.calculate_implied_moment(load) is not None:
        return False
    return not load.N or abs(load.V or 0.0) >= context.round_off.force


def _is_crack_check_applicable(context: BeamColumnSectionContext, load: Load) -> bool:
    """Return whether the crack width check applies to the service ``load``.

    It always applies to a user-defined service load. It applies to a generated combination only if the bar sizes and
    the moment are given or assumed at a bound.
    """
    if is_characteristic(load):
        return False
    return not load.is_combination or (has_bar_sizes(context) and not _is_moment_unknown(context, load))


def _check_crack_width(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
    if not has_bar_sizes(context):
        raise MethodNotApplicableError(Message("crack width requires the main bars as counts and sizes, not as areas"))
    if _is_moment_unknown(context, load):
        raise MethodNotApplicableError(Message("crack width requires the service load's M, even if it is 0"))
    return [context.get_cached(_CrackAnalysis).check_load(load)]


def _is_service_load(context: BeamColumnSectionContext, load: Load) -> bool:
    return load.service


def _is_skipped(context: BeamColumnSectionContext, load: Load) -> bool:
    """Return whether ``load`` is a generated service combination whose moment is neither given nor bounded."""
    is_bounded = bool(context.member.clear_length) and abs(load.V or 0.0) >= context.round_off.force
    is_generated = load.service and load.is_combination and not is_characteristic(load)
    return is_generated and _is_moment_unknown(context, load) and not is_bounded


def _list_ignored_keys(load: Load) -> list[str]:
    return [key for key in DEFORMATION_KEYS if load.service and not load.is_combination and load.has_demand(key)]


def iter_notices(context: BeamColumnSectionContext, loads: MemberLoads) -> Iterator[Message]:
    if loads and not loads.has_any(is_factored):
        yield Message("no strength is checked, since every load is a service load")
    for load in loads if loads.has_any(lambda _, load: bool(_list_ignored_keys(load))) else ():
        if keys := _list_ignored_keys(load):
            yield Message(
                "the service load '{name}' is for crack width only: its {key} is not checked",
                name=load.name,
                key=", ".join(keys),
            )


def iter_unchecked_requirements(context: BeamColumnSectionContext, loads: MemberLoads) -> Iterator[Message]:
    if not loads.has_any(_is_service_load):
        yield Message("crack width, as no load is a service load or an action")
        return
    if loads.has_any(_is_skipped):
        yield Message("crack width, which needs the actions' M")
    if context.layout.flange_thickness and loads.has_any(lambda _, load: load.service and (load.M or 0.0) < 0):
        yield Message("the width of cracks in the flange")
    if loads.has_any(lambda beam, load: load.service and exceeds_torsion_threshold(beam, load)):
        yield Message("torsional cracking in service")
    if context.layout.outline:
        yield Message("the minimum crack control reinforcement of 7.3.2, in an outline")


CHECK = Check(
    definitions.CRACK_WIDTH,
    _check_crack_width,
    (methods.CRACK_WIDTH,),
    _is_crack_check_applicable,
    clause="7.3.4",
    checks_both_ends=True,
)
