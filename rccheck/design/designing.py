"""``rccheck design``: the reinforcement of each member of a run, for all of the frames that share it."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import batched, chain, product
from typing import NamedTuple

import numpy as np

from rccheck.checks.result import Result
from rccheck.checks.settings import Settings
from rccheck.core.diagnostics import InputDiagnostic, InputError, KeyPath, Notice, SourceLocation
from rccheck.core.units import UnitSystem
from rccheck.design.edits import Edits, apply_edits, resolve_path
from rccheck.design.requests import DesignRequest, RequestCollector, RequestKey
from rccheck.design.search import Problem, SearchResult, is_independent_of_bars, measure_excesses, search_space
from rccheck.design.sensitivities import find_exponent_ranges
from rccheck.design.sizing import find_smallest_sizes
from rccheck.design.space import Constraint
from rccheck.design.spaces import build_space, get_space_module
from rccheck.design.trials import Search, Trial, TrialRunner, run_concurrently
from rccheck.model.member import Compression, Member
from rccheck.pipeline.deduplication import deduplicate_errors
from rccheck.pipeline.validation import MemberBuilder, build_member
from rccheck.readers.keys import get_member_name
from rccheck.readers.member_summary import has_type
from rccheck.readers.raw_member import ProgressTracker, RawMember, skip_progress_tracking
from rccheck.readers.reader import ReadResult

type InputReader = Callable[[RequestCollector], ReadResult]
"""A function that reads the run's input, with the given hook applied to the members before their loads are linked."""

_KG_PER_METRE_PER_MM2 = 7.85e-3
_MAX_GROWTH, _SIZING_EFFORT = 3.0, 0.25
_MAX_CONCURRENT_SEARCHES = 250
_MAX_PASS_COUNT = 4
_ZONE_WEIGHTS = {"start": 0.25, "centre": 0.5, "end": 0.25}
_FACES = ("top", "bottom")


class BarArea(NamedTuple):
    """The area of a group of bars, in mm² or in mm² per mm."""

    path: KeyPath
    provided: float
    required: float | None
    """The provided area times the largest utilization among the rules that depend mainly on it."""
    is_per_length: bool


@dataclass(frozen=True)
class Design:
    request: DesignRequest
    member_type: str
    units: UnitSystem
    frames: tuple[str, ...]
    edits: Edits | None
    """The value of each ``auto`` key and of each added key, or None if the member is blocked."""
    result: Result | None
    """The governing result, or the blocking one. It is None if no bars fit, or if nothing is verified."""
    steel_mass: float | None = None
    """In kg per metre."""
    areas: tuple[BarArea, ...] = ()
    smallest_section: dict[str, float] | None = None
    smallest_section_edits: Edits = field(default_factory=dict)

    @property
    def check(self) -> str | None:
        return self.result.check if self.result else "detailing.bar_spacing" if self.edits is None else None


@dataclass(frozen=True)
class DesignReport:
    designs: tuple[Design, ...]
    errors: tuple[InputDiagnostic, ...]
    read_result: ReadResult

    @property
    def notices(self) -> list[Notice]:
        return self.read_result.notices

    @property
    def blocked_count(self) -> int:
        return sum(design.edits is None for design in self.designs)

    @property
    def exit_code(self) -> int:
        return 2 if self.errors else 1 if self.blocked_count else 0


class _MemberDesigner:
    """The searches for one request."""

    def __init__(
        self, request: DesignRequest, frames: Sequence[RawMember], members: Sequence[Member], compression: Compression
    ) -> None:
        self.request, self._member, self._compression = request, members[0], compression
        self._problem = Problem(frames, _select_first_frames(members), self._member.design.max_utilization)

    def search_bars(self, corner_sizes: Sequence[float] = ()) -> Search[SearchResult]:
        """Search for the bars. ``corner_sizes`` fixes the diameter of the corner bars of each face."""
        space, constraints = build_space(self._member, self.request.placeholders), []
        for face, size in zip(_FACES, corner_sizes, strict=False):
            feature = space.get_log_feature(f"{face}.corner_size")
            constraints += [Constraint(sign * feature, sign * math.log(size)) for sign in (1, -1)]
        return (yield from search_space(self._problem, space, {}, constraints))

    def verify_values(self) -> Search[bool]:
        """Return whether the frames pass with the values that they have."""
        (outcome,) = yield [Trial(self._problem.frames, {})]
        excesses = measure_excesses(self._problem, outcome).values()
        return outcome.is_valid and all(excess is not None and excess <= 0 for excess, _ in excesses)

    def build_design(self, result: SearchResult) -> Search[Design]:
        member, frames = self._member, tuple(map(get_member_name, self._problem.frames))
        design = Design(self.request, member.type, member.units, frames, None, result.blocking_result)
        if result.candidate is not None:
            return replace(
                design,
                edits=self.request.complete_edits(result.edits),
                result=result.outcome.select_governing(),
                steel_mass=_KG_PER_METRE_PER_MM2 * result.space.calculate_volume(result.candidate),
                areas=tuple(self._iter_areas(result)),
            )
        if design.result and is_independent_of_bars(design.result):
            return design
        all_dimensions = get_space_module(member.type).list_dimensions(member, design.check or "")
        dimensions = [dimension for dimension in all_dimensions if dimension.names]
        sizing = dimensions and (yield from find_smallest_sizes(dimensions, member.units, self._try_sizes, _MAX_GROWTH))
        if not sizing:
            return design
        sizes = {name: size for item, size in zip(dimensions, sizing.sizes, strict=False) for name in item.names}
        return replace(design, smallest_section={"b": sizes["b"], "D": sizes["D"]}, smallest_section_edits=sizing.edits)

    def _try_sizes(self, edits: Edits) -> Search[SearchResult | None]:
        frame = self._problem.frames[0]
        try:
            member = build_member(replace(frame, data=apply_edits(frame.data, edits)), self._compression)
        except InputError:
            return None
        space = build_space(member, self.request.placeholders)
        result = yield from search_space(self._problem, space, edits, stops_at_first_pass=True, effort=_SIZING_EFFORT)
        return None if result.candidate is None else result

    def _iter_areas(self, result: SearchResult) -> Iterator[BarArea]:
        space, utilizations = result.space, defaultdict[str, float](float)
        assert result.candidate is not None
        for rule, finding in result.outcome.findings.items():
            for name, (low, _) in find_exponent_ranges(rule, space.feature_names).items():
                if low > 0 and finding.result.ratio:
                    utilizations[name] = max(utilizations[name], finding.result.ratio)
        data = apply_edits(self._problem.frames[0].data, result.edits)
        for path, feature, is_per_length in space.bar_groups:
            if resolve_path(data, path)[1]:
                area = space.calculate_feature(feature, result.candidate)
                yield BarArea(path, area, area * utilizations[feature] or None, is_per_length)


def _select_first_frames(members: Sequence[Member]) -> list[int]:
    """Return the frames with the largest moment of each sign, which are the first guess of those that govern."""
    moments = [np.append(member.loads.get_forces("M"), 0.0) for member in members] if members[1:] else [np.zeros(1)]
    return sorted({int(np.argmax([(sign * values).max() for values in moments])) for sign in (1, -1)})


def _design_member(designer: _MemberDesigner) -> Search[list[Design]]:
    return [(yield from designer.build_design((yield from designer.search_bars())))]


def _design_zones(designers: Sequence[_MemberDesigner]) -> Search[list[Design]]:
    """Design the zones of a beam, with the same corner bars in each."""

    def get_corner_sizes(result: SearchResult) -> tuple[float, ...]:
        return tuple(
            round(result.space.calculate_feature(f"{face}.corner_size", result.candidate or ()), 9) for face in _FACES
        )

    def redesign_zone(
        designer: _MemberDesigner, result: SearchResult, sizes: tuple[float, ...]
    ) -> Search[SearchResult]:
        return result if get_corner_sizes(result) == sizes else (yield from designer.search_bars(sizes))

    def calculate_cost(results: Sequence[SearchResult]) -> float:
        return sum(
            math.inf
            if result.candidate is None
            else _ZONE_WEIGHTS[item.request.zone] * result.space.calculate_cost(result.candidate)
            for item, result in zip(designers, results, strict=True)
        )

    results = yield from run_concurrently([designer.search_bars() for designer in designers])
    if passing := [result for result in results if result.candidate is not None]:
        searches = [
            run_concurrently(
                [
                    redesign_zone(designer, result, sizes) if result.candidate is not None else _return_result(result)
                    for designer, result in zip(designers, results, strict=True)
                ]
            )
            for sizes in product(
                *(sorted(set(face_sizes)) for face_sizes in zip(*map(get_corner_sizes, passing), strict=True))
            )
        ]
        results = min((yield from run_concurrently(searches)), key=calculate_cost)
    return (yield from run_concurrently(list(map(_MemberDesigner.build_design, designers, results, strict=True))))


def _return_result(result: SearchResult) -> Search[SearchResult]:
    yield from ()
    return result


class _DesignRun:
    def __init__(self, read_input: InputReader, compression: Compression, track: ProgressTracker) -> None:
        self._read_input, self._compression, self._track = read_input, compression, track
        self._runner = TrialRunner(Settings(), compression)

    def design_members(self, *, has_zones: bool) -> DesignReport:
        read_result = self._read_input(collector := RequestCollector())
        if has_zones and (locations := _find_exported_beams(collector, read_result)):
            read_result = self._read_input(collector := RequestCollector(locations))
        designers, errors = self._create_designers(collector, read_result)
        designs = self._run_designers(designers)
        # The parts of a beam, and the members at a joint, are checked with each other's bars.
        is_coupled = collector.zoned_locations or any(map(_depends_on_other_members, read_result.members))
        for pass_index in range(_MAX_PASS_COUNT) if is_coupled else ():
            values = {key: design.edits for key, design in designs.items() if design.edits is not None}
            coupled_collector = RequestCollector(collector.zoned_locations, values)
            designers, _ = self._create_designers(coupled_collector, self._read_input(coupled_collector))
            keys = [key for key in designers if key in values]
            verdicts = self._runner.iter_outputs([designers[key].verify_values() for key in keys])
            if not (failed_locations := {keys[index][0] for index, is_passed in verdicts if not is_passed}):
                break
            redesigns = self._run_designers(
                {key: item for key, item in designers.items() if key[0] in failed_locations}
            )
            if pass_index == _MAX_PASS_COUNT - 1:  # The values did not settle, so they are not written.
                redesigns = {
                    key: replace(item, edits=None, steel_mass=None, areas=()) for key, item in redesigns.items()
                }
            designs |= redesigns
        ordered_designs = tuple(designs[key] for key in collector.requests if key in designs)
        return DesignReport(ordered_designs, deduplicate_errors(errors), read_result)

    def _create_designers(
        self, collector: RequestCollector, read_result: ReadResult
    ) -> tuple[dict[RequestKey, _MemberDesigner], list[InputDiagnostic]]:
        builder, errors = MemberBuilder(self._compression), list(read_result.errors)
        frames: dict[RequestKey | None, list[RawMember]] = defaultdict(list)
        for raw in read_result.members:
            frames[collector.find_key(raw)].append(raw)
        designers = {}
        for key, raws in frames.items():
            built = list(map(builder.try_build_member, raws))
            errors += [error for item in built if isinstance(item, InputError) for error in item.problems]
            members = [item for item in built if isinstance(item, Member)]
            if key and len(members) == len(raws):
                designers[key] = _MemberDesigner(collector.requests[key], raws, members, self._compression)
        return designers, errors

    def _run_designers(self, designers: dict[RequestKey, _MemberDesigner]) -> dict[RequestKey, Design]:
        groups: dict[SourceLocation, list[_MemberDesigner]] = defaultdict(list)
        for (location, _), designer in designers.items():
            groups[location].append(designer)
        searches = (_design_zones(group) if group[1:] else _design_member(group[0]) for group in groups.values())
        outputs = chain.from_iterable(
            map(self._runner.iter_outputs, batched(searches, _MAX_CONCURRENT_SEARCHES, strict=False))
        )
        return {
            (design.request.raw.locate(()), design.request.zone): design
            for _, designs in self._track(outputs, len(groups), "Designing")
            for design in designs
        }


def _depends_on_other_members(raw: RawMember) -> bool:
    return has_type(raw, "joint") or get_member_name(raw).endswith(("/start", "/end", "/centre", "/center"))


def _find_exported_beams(collector: RequestCollector, read_result: ReadResult) -> set[SourceLocation]:
    """Return the locations of the beams that have the stations of an export, and are not yet parts."""
    return {
        key[0]
        for raw in read_result.members
        if raw.pending_load_count and has_type(raw, "beam") and not _depends_on_other_members(raw)
        if (key := collector.find_key(raw)) and resolve_path(raw.data, ("main_bars", "top"))[1]
    }


def design_members(
    read_input: InputReader,
    compression: Compression = "positive",
    *,
    has_zones: bool = False,
    track: ProgressTracker = skip_progress_tracking,
) -> DesignReport:
    """Design each member that has an ``auto`` value. With ``has_zones``, an exported beam has three parts."""
    return _DesignRun(read_input, compression, track).design_members(has_zones=has_zones)
