"""The reinforcement schedule: each section with its size, its bars and its quantities."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from pydantic import BaseModel

from rccheck.core.units import INCH, LENGTH, RATIO, STRESS, UnitSystem, format_number
from rccheck.members import get_member_type
from rccheck.members.drawing.svg import Figure
from rccheck.members.quantities import STEEL_DENSITY, Quantities
from rccheck.model.bars import Bars, format_bar_mark
from rccheck.model.materials import Steel
from rccheck.model.member import Member
from rccheck.model.shape import Shape
from rccheck.model.steel_shape import HShape
from rccheck.reports.identity import POSITIONS
from rccheck.reports.overview import ListedMember

_END_KEYS = ("near_end", "far_end")
_OTHER_KEYS = ("checks", "code", "loads", "measured", "concrete", "steel")
_LENGTH_KEYS = ("thickness", "cover", "dt")
_END_SHARE = 0.25
"""The fraction of a frame's length that takes the bars of one end, as in the assignment of an export's stations."""
_CUBIC_YARD, _POUND = (36 * INCH) ** 3, 0.45359237
"""In mm³ and kg."""

KeyedText = tuple[str, str]


class SectionDescription(NamedTuple):
    """Texts by their keys in the member file."""

    sizes: tuple[KeyedText, ...]
    concrete: str
    bars: tuple[KeyedText, ...]


@dataclass
class SchedulePart:
    """A section at one position along its frames."""

    listed: ListedMember
    """The first member that has it."""
    description: SectionDescription
    frame_count: int = 0
    quantities: Quantities | None = None
    """The total of the frames that have quantities."""
    unmeasured_count: int = 0
    """The number of frames with no quantities, as they have no length."""


class ScheduleEntry(NamedTuple):
    parts: list[SchedulePart]

    @property
    def listed(self) -> ListedMember:
        return self.parts[0].listed

    @property
    def frame_count(self) -> int:
        return max(part.frame_count for part in self.parts)

    @property
    def unmeasured_count(self) -> int:
        return max(part.unmeasured_count for part in self.parts)

    @property
    def quantities(self) -> Quantities | None:
        return sum_quantities(part.quantities for part in self.parts)


def sum_quantities(items: Iterable[Quantities | None]) -> Quantities | None:
    known = [item for item in items if item is not None]
    return Quantities(*map(sum, zip(*known, strict=True))) if known else None


def convert_quantities(quantities: Quantities, system: UnitSystem) -> tuple[float, float, float]:
    """Return the volume of concrete and the masses of main and transverse bars, in ``get_quantity_units``."""
    volume_unit, mass_unit = (_CUBIC_YARD, _POUND) if system == "US" else (1e9, 1.0)
    concrete, main_bars, hoops = quantities
    return concrete / volume_unit, STEEL_DENSITY * main_bars / mass_unit, STEEL_DENSITY * hoops / mass_unit


def get_quantity_units(system: UnitSystem) -> tuple[str, str]:
    return ("yd³", "lb") if system == "US" else ("m³", "kg")


def build_schedule(members: Iterable[ListedMember]) -> list[ScheduleEntry]:
    """Return an entry for each section of ``members``, in which each frame is counted once."""
    frames: dict[tuple[object, ...], list[ListedMember]] = {}
    for listed in members:
        if listed.identity.position != "joint":  # A model's joint only repeats its beams and its column.
            # Typed members may have the same name by mistake.
            is_whole = listed.member.name == listed.identity.frame[1] and not listed.member._provenance.placement
            frames.setdefault((listed.identity.frame, listed.member.type, is_whole and listed.number), []).append(
                listed
            )
    descriptions: dict[object, SectionDescription] = {}
    entries: dict[object, ScheduleEntry] = {}
    for frame_members in frames.values():
        # The parts in the directions X and Y have the same concrete and bars.
        direction = frame_members[0].identity.direction
        parts = sorted(
            (item for item in frame_members if item.identity.direction == direction), key=_get_position_index
        )
        texts = [_get_description(listed, descriptions) for listed in parts]
        positions = [listed.identity.position for listed in parts]
        key = parts[0].identity.frame[0], parts[0].identity.section, parts[0].member.type, *positions, *texts
        entry = entries.setdefault(key, ScheduleEntry(list(map(SchedulePart, parts, texts, strict=True))))
        for part, listed, share in zip(entry.parts, parts, _calculate_shares(positions), strict=True):
            calculate_quantities = get_member_type(listed.member.type).quantities_function
            part.frame_count += 1
            if quantities := calculate_quantities and calculate_quantities(listed.member):
                part.quantities = (part.quantities or Quantities()).add_scaled(quantities, share)
            else:
                part.unmeasured_count += 1
    return list(entries.values())


def _get_position_index(listed: ListedMember) -> int:
    position = listed.identity.position
    return POSITIONS.index(position if position in POSITIONS else "centre")


def _calculate_shares(positions: Sequence[str]) -> list[float]:
    """Return the fraction of a frame's length that the part at each of ``positions`` stands for."""
    is_end = [bool(position) and not position.startswith("centre") for position in positions]
    if all(is_end) or sum(is_end) > 2:
        return [1 / len(positions)] * len(positions)
    middle_share = (1 - _END_SHARE * sum(is_end)) / is_end.count(False)
    return [_END_SHARE if flag else middle_share for flag in is_end]


def _get_description(listed: ListedMember, cache: dict[object, SectionDescription]) -> SectionDescription:
    provenance = listed.member._provenance
    # The other end of a frame that is divided into parts is one of those parts.
    omits_ends = bool(listed.identity.position or (provenance.placement and provenance.placement.points))
    if (key := (listed.definition_key, omits_ends)) not in cache:
        cache[key] = describe_section(listed.member, listed.system, _END_KEYS if omits_ends else ())
    return cache[key]


def describe_section(member: Member, system: UnitSystem, omitted_keys: Sequence[str] = ()) -> SectionDescription:
    """Describe ``member``, of any type, by the dimensions and the bars among its keys."""
    sizes: list[KeyedText] = []
    bars: list[KeyedText] = []
    for path, value, steel in _iter_values(member, "", None, (*_OTHER_KEYS, *omitted_keys)):
        key, label = path.rpartition(".")[2], path.replace("main_bars.", "").removesuffix(".bars")
        if isinstance(value, Shape):
            size = _format_lengths(value.dimensions[: 1 if value.diameter else 2], system)
            sizes.append((label.removesuffix(".section"), f"φ{size}" if value.diameter else size))
        elif key == "plan":
            sizes.append((label, _format_lengths((value.width, value.length), system)))
        elif key in _LENGTH_KEYS:
            (sizes if key == "thickness" else bars).append((label, LENGTH.format_quantity(value, system)))
        elif key == "cross_legs":
            bars.append((label, str(value)))
        elif text := _format_reinforcement(key, value, system):
            grade = steel and (steel.grade or STRESS.format_quantity(steel.fy, system))
            bars.append((label.removesuffix(".ratio"), f"{text} ({grade})" if grade else text))
    return SectionDescription(tuple(sizes), STRESS.format_quantity(member.concrete.fc, system), tuple(bars))


def _iter_values(
    model: BaseModel, prefix: str, steel: Steel | None, omitted_keys: Sequence[str]
) -> Iterator[tuple[str, Any, Steel | None]]:
    """Yield the key path of each value that ``model`` gives, the value, and the steel that applies to it."""
    values = vars(model)
    steel = values.get("steel") or (steel if prefix else getattr(values.get("main_bars"), "steel", None))
    for key, value in values.items():
        if not value or key in omitted_keys:
            continue
        if isinstance(value, Shape) or key == "plan":
            yield prefix + key, value, None
        elif isinstance(value, BaseModel):
            yield from _iter_values(value, f"{prefix}{key}.", None if key == "steel_shape" else steel, omitted_keys)
        elif type(value) is tuple and isinstance(value[0], BaseModel):
            for index, item in enumerate(value):
                yield from _iter_values(item, f"{prefix}{key}[{index}].", steel, omitted_keys)
        else:
            yield prefix + key, value, steel if isinstance(steel, Steel) else None


def _format_lengths(lengths: Iterable[float], system: UnitSystem) -> str:
    numbers = "×".join(format_number(LENGTH.convert_to(system, length)) for length in lengths)
    return f"{numbers} {LENGTH.get_unit(system)}"


def _format_reinforcement(key: str, value: Any, system: UnitSystem) -> str:
    if isinstance(value, Bars):
        return format_bar_mark(value, system)
    if type(value) is tuple and isinstance(value[0], Bars):
        return " / ".join(format_bar_mark(row, system) for row in value)
    if isinstance(value, HShape):
        return str(value)
    return RATIO.format_quantity(value) if key == "ratio" else ""


class SectionDrawings:
    """The first drawing of each member, which is made once for all members that have the same keys."""

    def __init__(self) -> None:
        self._figures: dict[object, Figure] = {}

    def draw_section(self, listed: ListedMember) -> Figure:
        member = listed.member
        if (key := listed.definition_key) not in self._figures:
            self._figures[key] = get_member_type(member.type).drawing_function(member, listed.system)[0]
        return self._figures[key]
