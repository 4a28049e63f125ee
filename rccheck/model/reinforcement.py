"""Main bar and hoop models, with validation of their fit in the section."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, ClassVar, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from rccheck.core.diagnostics import KeyPath
from rccheck.core.units import ANGLE, AREA, LENGTH
from rccheck.model.bar_lines import BarLine, build_rows_from_lines, iter_line_errors
from rccheck.model.bars import BarGroup, BarRow, BarRows, Bars, HoopBars
from rccheck.model.base import FieldValidationError, Flag, StrictModel, raise_validation_errors
from rccheck.model.layout import LayoutRow, SectionLayout, WebDimensions, build_ring_rows
from rccheck.model.materials import Steel
from rccheck.model.quantity import Count, Length, QuantityParser, SteelRatio, describe_units
from rccheck.model.shape import Shape

_LENGTH_UNITS = describe_units(LENGTH)
_DEFAULT_ROW_SPACING = 2.7
"""The default centre-to-centre distance between rows, in bar diameters."""


class BarLayer(StrictModel):
    """Bars at one depth."""

    bars: BarRow = Field(description="A bar mark such as 4-D25 or D16@250, or an area with its unit.")
    depth: Length = Field(description=f"From the top face to the bars' centre, {_LENGTH_UNITS}.")
    side: Flag = Field(False, description="Side bars count in flexure, but not in at and d.")

    @model_validator(mode="after")
    def _validate_side_bars(self) -> Self:
        if self.side and self.bars.strip_width:
            raise FieldValidationError(
                "side bars take no spacing: give the bar count at this depth, as in 2-D13", "bars"
            )
        return self


class SlabBars(StrictModel):
    """Bars in the flange of a T section, which count in hogging."""

    bars: BarGroup = Field(description="All the slab bars within the flange width, such as 8-D10.")
    depth: Length | None = Field(None, description=f"From the top face, {_LENGTH_UNITS}. Mid-slab if absent.")
    steel: Steel | None = Field(None, description="The slab bars' steel, if it differs from that of the main bars.")


class MainBars(StrictModel):
    """top, bottom and side with dt or cover; or layers; or lines; or, in a circular section, a ring."""

    steel: Steel = Field(description="The main bars' steel.")
    top: BarRows = Field((), description="4-D25, or by spacing D16@250; or a list of rows, outermost first.")
    bottom: BarRows = Field((), description="4-D25, or by spacing D16@250; or a list of rows, outermost first.")
    side: BarGroup | None = Field(None, description="Both side faces together, spread evenly over the depth.")
    ring: BarGroup | None = Field(None, description="The bars of a circular section, such as 16-D25.")
    dt: Length | None = Field(None, description=f"From the face to the outer bars' centre, {_LENGTH_UNITS}.")
    cover: Length | None = Field(None, description=f"Clear cover to the hoops, in place of dt, {_LENGTH_UNITS}.")
    row_spacing: Length | None = Field(
        None, description=f"Between the centres of rows, {_LENGTH_UNITS}. 2.7 bar diameters if absent."
    )
    layers: tuple[BarLayer, ...] = Field((), description="Each layer with its own depth.")
    lines: tuple[BarLine, ...] = Field(
        (), description="Bars by x and y: an outline's own, or from the lower left of the bounding box."
    )
    slab: SlabBars | None = Field(None, description="Bars in the flange of a T section.")

    @model_validator(mode="after")
    def _validate_arrangement(self) -> Self:
        if self.lines:
            for key in ("top", "bottom", "side", "row_spacing", "ring", "dt", "cover", "layers"):
                if getattr(self, key):
                    raise FieldValidationError("cannot be given together with lines", key)
            return self
        if self.layers or self.ring:
            form, excluded_keys = ("layers", ("ring", "dt", "cover")) if self.layers else ("ring", ())
            for key in ("top", "bottom", "side", "row_spacing", *excluded_keys):
                if getattr(self, key):
                    raise FieldValidationError(f"cannot be given together with {form}", key)
        elif not self.top and not self.bottom:
            raise FieldValidationError("has no bars: give top or bottom, layers, lines, or a ring")
        if not self.layers and (self.dt is None) == (self.cover is None):
            raise FieldValidationError("give one of dt (face to bar centre) and cover (clear cover to the hoops)", "dt")
        for key in ("side", "ring"):
            if (bars := getattr(self, key)) and bars.mixed_groups:
                raise FieldValidationError(
                    "takes bars of one size: the mark does not give the position of each size", key
                )
        if self.side and (self.side.count is None or self.side.count % 2):
            raise FieldValidationError("expected an even number of bars, such as 4-D25: both faces together", "side")
        if self.ring and (self.ring.count or 0) < 6:
            raise FieldValidationError("expected six bars or more, such as 16-D25", "ring")
        return self

    def distribute_over_width(self, width: float) -> Self:
        """Return the main bars with each row that is specified by spacing scaled to a section of ``width``."""
        if not any(bars.strip_width for bars in (*self.top, *self.bottom, *(layer.bars for layer in self.layers))):
            return self
        distributed = {
            "top": tuple(bars.distribute_over_width(width) for bars in self.top),
            "bottom": tuple(bars.distribute_over_width(width) for bars in self.bottom),
            "layers": tuple(
                layer.model_copy(update={"bars": layer.bars.distribute_over_width(width)}) for layer in self.layers
            ),
        }
        return self.model_copy(update={key: rows for key, rows in distributed.items() if rows})

    def iter_rows(self, depth: float, hoop_diameter: float) -> Iterator[tuple[KeyPath, LayoutRow]]:
        """Yield (key path, row) for each row in a section of ``depth``.

        A row with two bar sizes is yielded as two rows at the same depth.
        """

        def calculate_inset(bars: Bars) -> float:
            return self.dt or (self.cover or 0.0) + hoop_diameter + bars.diameter / 2

        for index, layer in enumerate(self.layers):
            for group in layer.bars.groups:
                yield ("layers", index), LayoutRow(layer.depth, group, layer.side)
        if self.ring:
            yield from ((("ring",), row) for row in build_ring_rows(self.ring, depth, calculate_inset(self.ring)))
        for key, rows in (("top", self.top), ("bottom", self.bottom)):
            distance = 0.0
            for index, bars in enumerate(rows):
                if index == 0:
                    distance = calculate_inset(bars)
                else:
                    distance += self.row_spacing or _DEFAULT_ROW_SPACING * max(bars.diameter, rows[index - 1].diameter)
                path: KeyPath = (key, index) if len(rows) > 1 else (key,)
                for group in bars.groups:
                    yield path, LayoutRow(distance if key == "top" else depth - distance, group)
        if self.side and self.side.count:
            first = calculate_inset((self.top or self.bottom)[0])
            last = depth - calculate_inset((self.bottom or self.top)[0])
            gap_count = self.side.count // 2 + 1
            for index in range(1, gap_count):
                row_depth = first + (last - first) * index / gap_count
                yield ("side",), LayoutRow(row_depth, self.side.replace_count(2), is_side=True)


class Hoops(StrictModel):
    """Hoops or stirrups, as bars or as a ratio."""

    steel: Steel = Field(description="The hoops' steel.")
    bars: HoopBars | None = Field(
        None, description="legs-size@spacing, such as 2-D10@100; the spacing is in mm, or inches after a # bar."
    )
    ratio: SteelRatio | None = Field(
        None, description="Area of all legs / (b × spacing), in place of bars: a fraction, or with %."
    )
    cross_legs: Count | None = Field(
        None, description="Legs that run along b, and resist V_cross. The two of the outer hoop if absent."
    )
    spiral: Flag = Field(False, description="In a circular section: a spiral, whose pitch is the spacing.")
    angle: Annotated[float, QuantityParser(ANGLE)] = Field(
        90.0,
        description="Angle to the member's axis, from 45 to 90 degrees. Inclined hoops act in one direction only.",
    )

    @field_validator("angle")
    @classmethod
    def _validate_angle(cls, angle: float) -> float:
        if not 45 <= round(angle, 2) <= 90:
            raise FieldValidationError("must be from 45 to 90 degrees, measured from the member's axis")
        return min(max(angle, 45.0), 90.0)

    @property
    def is_inclined(self) -> bool:
        return self.angle < 90

    @model_validator(mode="after")
    def _validate_amount(self) -> Self:
        if (self.bars is None) == (self.ratio is None):
            raise FieldValidationError(
                "give one of bars (such as 2-D10@100) and ratio", *(("ratio",) if self.bars else ())
            )
        if self.cross_legs and not (self.bars and self.bars.count):
            raise FieldValidationError("needs bars with a size, such as 4-D13@100", "cross_legs")
        return self

    def calculate_pw(self, width: float) -> float:
        """Return the shear reinforcement ratio pw of the hoops in a web of ``width``."""
        return self.bars.area / (width * self.bars.spacing) if self.bars and self.bars.spacing else self.ratio or 0.0

    def swap_leg_directions(self) -> Hoops:
        """Return the hoops with the leg counts along D and along b exchanged."""
        if not (self.bars and self.bars.count):
            return self
        legs = self.cross_legs or min(self.bars.count, 2)
        return self.model_copy(update={"bars": self.bars.replace_count(legs), "cross_legs": self.bars.count})


class ReinforcedSection(StrictModel):
    """A section with its main bars and hoops."""

    # Model copies do not inherit slots, so a modified copy cannot have a stale layout.
    __slots__ = ("_layout",)
    key_aliases: ClassVar[tuple[str, ...]] = ("stirrups",)

    section: Shape = Field(description="The concrete's outline.")
    main_bars: MainBars = Field(description="The longitudinal bars.")
    hoops: Hoops | None = Field(None, description="Hoops or stirrups. None if absent.")

    @field_validator("main_bars")
    @classmethod
    def _distribute_main_bars(cls, bars: MainBars, info: ValidationInfo) -> MainBars:
        section = info.data.get("section")
        return bars.distribute_over_width(section.dimensions[0]) if section else bars

    @property
    def layout(self) -> SectionLayout:
        try:
            layout: SectionLayout = object.__getattribute__(self, "_layout")
        except AttributeError:
            object.__setattr__(self, "_layout", layout := self._build_layout())
        return layout

    def _build_layout(self) -> SectionLayout:
        section, flange = self.section, self.section.flange
        if section.outline:
            web_along, web_across = (
                WebDimensions(web.b, web.d) if web else None for web in (section.web, section.web_cross)
            )
            hoops = self.hoops.bars if self.hoops else None
            return SectionLayout.from_outline(
                section.polygon.move_to_origin(), self._build_line_rows(), hoops, (web_along, web_across)
            )
        return SectionLayout(
            *self.section.dimensions,
            rows=tuple(row for _, row in self.iter_rows()),
            hoops=self.hoops.bars if self.hoops else None,
            is_circular=self.section.diameter is not None,
            flange_width=flange.width if flange else 0.0,
            flange_thickness=flange.thickness if flange else 0.0,
        )

    def _build_line_rows(self) -> tuple[LayoutRow, ...]:
        section = self.section
        (left, bottom), (width, depth) = section.polygon.bounds
        corner = left + (width - section.dimensions[0]) / 2, bottom + depth
        return build_rows_from_lines(self.main_bars.lines, corner, depth, detect_side_bars=not section.outline)

    def iter_rows(self) -> Iterator[tuple[KeyPath, LayoutRow]]:
        if self.main_bars.lines:
            return ((("lines",), row) for row in self._build_line_rows())
        hoop_diameter = self.hoops.bars.diameter if self.hoops and self.hoops.bars else 0.0
        return self.main_bars.iter_rows(self.section.dimensions[1], hoop_diameter)

    def get_depth_and_area(self) -> tuple[float, float]:
        layout = self.layout
        face = layout.get_tension_face(1) or layout.get_tension_face(-1)
        return face.d if face else layout.D, layout.area

    @model_validator(mode="after")
    def _validate_bar_fit(self) -> Self:
        raise_validation_errors(self._iter_compatibility_errors())
        if self.main_bars.lines:
            raise_validation_errors(iter_line_errors(self.main_bars.lines, self.section.polygon))
        else:
            raise_validation_errors(self._iter_ring_errors() if self.main_bars.ring else self._iter_row_errors())
        layout = self.layout
        if layout.steel_area > layout.area / 2:
            raise FieldValidationError(
                f"{AREA.format_quantity(layout.steel_area)} of bars cannot fit in the section", "main_bars"
            )
        return self

    def _iter_compatibility_errors(self) -> Iterator[FieldValidationError]:
        bars, flange, is_circular = self.main_bars, self.section.flange, self.section.diameter is not None
        if is_circular and not bars.ring:
            yield FieldValidationError("a circular section takes a ring of bars, such as 'ring: 16-D25'", "main_bars")
        if self.section.outline and not bars.lines:
            yield FieldValidationError(
                "an outline takes 'lines' of bars, each such as {bars: 7-D25, from: [60, 60], to: [900, 60]}",
                "main_bars",
            )
        if bars.ring and not is_circular:
            yield FieldValidationError("needs a circular section: 'section: {diameter: ...}'", "main_bars", "ring")
        if self.hoops and self.hoops.spiral and not is_circular:
            yield FieldValidationError("needs a circular section", "hoops", "spiral")
        if self.hoops and self.hoops.is_inclined and is_circular:
            yield FieldValidationError(
                "a circular section's hoops are perpendicular to its axis: remove it", "hoops", "angle"
            )
        if self.hoops and self.hoops.cross_legs and is_circular:
            yield FieldValidationError(
                "a circular section's hoops are the same in both directions", "hoops", "cross_legs"
            )
        if bars.slab and not flange:
            yield FieldValidationError(
                "needs a flange: 'section: {b, D, flange: {width, thickness}}'", "main_bars", "slab"
            )
        if bars.slab and flange and (bars.slab.depth or 0.0) >= flange.thickness:
            yield FieldValidationError("the bars lie below the slab", "main_bars", "slab", "depth")
        legs = self.hoops.bars if self.hoops else None
        webs = self.section.web, self.section.web_cross
        width, depth = (web.b if web else side for web, side in zip(webs, self.section.dimensions, strict=True))
        if legs and (legs.count or 0) * legs.diameter > width:
            yield FieldValidationError(f"{legs.count} legs do not fit across the section", "hoops", "bars")
        cross_legs = self.hoops.cross_legs if self.hoops else None
        if legs and cross_legs and cross_legs * legs.diameter > depth:
            yield FieldValidationError(f"{cross_legs} legs do not fit in the section's depth", "hoops", "cross_legs")
        if bars.cover and self.hoops and not (self.hoops.bars and self.hoops.bars.size):
            yield FieldValidationError(
                "needs the hoops' diameter: give hoops.bars a size, or give dt", "main_bars", "cover"
            )

    @property
    def _inset_key(self) -> str:
        return "dt" if self.main_bars.dt else "cover"

    def _iter_ring_errors(self) -> Iterator[FieldValidationError]:
        row = next(self.iter_rows())[1]
        radius = self.section.dimensions[1] / 2 - row.depth
        if radius <= 0 or row.depth < row.bars.diameter / 2:
            yield FieldValidationError("puts the ring of bars outside the section", "main_bars", self._inset_key)
        elif (ring := self.main_bars.ring) and (ring.count or 0) * ring.diameter > 2 * math.pi * radius:
            yield FieldValidationError(
                f"{ring} do not fit on a ring of radius {LENGTH.format_quantity(radius)}", "main_bars", "ring"
            )

    def _iter_row_errors(self) -> Iterator[FieldValidationError]:
        b, depth = self.section.dimensions
        widths: dict[tuple[float, bool], float] = {}
        for path, row in self.iter_rows():
            bars = row.bars
            face_distance = min(row.depth, depth - row.depth)
            if face_distance <= 0 or (bars.size and face_distance < bars.diameter / 2):
                key = (*path, "depth") if self.main_bars.layers else (self._inset_key,)
                location = (
                    f"{LENGTH.format_quantity(row.depth)} below the top of a section {LENGTH.format_quantity(depth)} "
                    "deep"
                )
                yield FieldValidationError(
                    f"the bars lie outside the section: their centre is {location}", "main_bars", *key
                )
                return
            if path[0] in ("top", "bottom") and (row.depth - depth / 2) * (1 if path[0] == "top" else -1) >= 0:
                key = path if path[1:] not in ((), (0,)) else (self._inset_key,)
                yield FieldValidationError(
                    f"the {path[0]} bars reach past mid-depth; measure from their own face", "main_bars", *key
                )
                return
            level = (row.depth, path[0] == "side")
            widths[level] = widths.get(level, 0.0) + bars.width
            if widths[level] > b:
                detail = (
                    f"their diameters add up to {LENGTH.format_quantity(widths[level])}, and b is "
                    f"{LENGTH.format_quantity(b)}"
                )
                yield FieldValidationError(f"{bars} do not fit in one row: {detail}", "main_bars", *path)
        side = self.main_bars.side
        if side and (side.count or 0) / 2 * side.diameter > depth:
            yield FieldValidationError(
                f"{side} do not fit along two faces {LENGTH.format_quantity(depth)} deep", "main_bars", "side"
            )
        if self.main_bars.row_spacing and any(
            (outer.diameter + inner.diameter) / 2 > self.main_bars.row_spacing and outer.size and inner.size
            for rows in (self.main_bars.top, self.main_bars.bottom)
            for outer, inner in pairwise(rows)
        ):
            yield FieldValidationError(
                "is less than a bar's diameter: it is measured centre to centre", "main_bars", "row_spacing"
            )


def iter_non_rectangular_errors(part: ReinforcedSection, label: str) -> Iterator[FieldValidationError]:
    """Yield an error for each feature of ``part`` that rectangle-only formulas do not support.

    ``label`` names the member in the messages.
    """
    if part.main_bars.lines and not part.section.outline:
        yield FieldValidationError(
            f"the formulas for {label} take rows: give top and bottom, or layers", "main_bars", "lines"
        )
    for key in ("diameter", "flange", "outline"):
        if getattr(part.section, key):
            yield FieldValidationError(f"the formulas for {label} take a rectangle: give b and D alone", "section", key)
    if part.hoops and part.hoops.cross_legs:
        yield FieldValidationError(f"{label} is checked in its own plane only: remove it", "hoops", "cross_legs")
