"""A cross-section: concrete shapes and layers of bars, with depths in mm from the top face."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import pi

from rccheck.section.kernel.axial import interpolate_buckling_limit
from rccheck.section.kernel.records import NO_MATERIAL
from rccheck.section.kernel.records import SPALLING_STRAIN as SPALLING_STRAIN
from rccheck.section.materials import Concrete, Elastic, Steel, StressBlock
from rccheck.section.packing import PackedSection, pack_bar, pack_edge, pack_material, pack_section
from rccheck.section.roots import SolverError


@dataclass(frozen=True)
class Rectangle:
    """A concrete rectangle of constant `width` between the depths `top` and `bottom`."""

    width: float
    top: float
    bottom: float

    @property
    def area(self) -> float:
        return self.width * (self.bottom - self.top)

    @property
    def centre(self) -> float:
        return (self.top + self.bottom) / 2

    def pack_edge(self, centroid: float, sign: float, material_index: int) -> bytes:
        return pack_edge(
            self.width, centroid - self.bottom, self.width, centroid - self.top, 0.0, 0.0, sign, material_index
        )

    def flip_vertically(self, depth: float) -> Rectangle:
        """Return this shape mirrored top to bottom within a section of the given ``depth``."""
        return Rectangle(self.width, depth - self.bottom, depth - self.top)


@dataclass(frozen=True)
class Trapezoid:
    """A concrete trapezoid whose width varies linearly from `width` at the top to `bottom_width`."""

    width: float
    bottom_width: float
    top: float
    bottom: float

    @property
    def area(self) -> float:
        return (self.width + self.bottom_width) / 2 * (self.bottom - self.top)

    @property
    def centre(self) -> float:
        a, b = self.width, self.bottom_width
        return self.top + (self.bottom - self.top) * (a + 2 * b) / (3 * (a + b))

    def pack_edge(self, centroid: float, sign: float, material_index: int) -> bytes:
        bottom, top = centroid - self.bottom, centroid - self.top
        return pack_edge(self.bottom_width, bottom, self.width, top, 0.0, 0.0, sign, material_index)

    def flip_vertically(self, depth: float) -> Trapezoid:
        """Return this shape mirrored top to bottom within a section of the given ``depth``."""
        return Trapezoid(self.bottom_width, self.width, depth - self.bottom, depth - self.top)


@dataclass(frozen=True)
class Circle:
    """A concrete circle with its centre at the depth `centre`."""

    diameter: float
    centre: float

    @property
    def area(self) -> float:
        return pi * self.diameter**2 / 4

    @property
    def top(self) -> float:
        return self.centre - self.diameter / 2

    @property
    def bottom(self) -> float:
        return self.centre + self.diameter / 2

    def pack_edge(self, centroid: float, sign: float, material_index: int, hole_radius: float = 0.0) -> bytes:
        y = centroid - self.centre
        return pack_edge(0.0, y, 0.0, y, self.diameter / 2, hole_radius, sign, material_index)

    def flip_vertically(self, depth: float) -> Circle:
        """Return this shape mirrored top to bottom within a section of the given ``depth``."""
        return Circle(self.diameter, depth - self.centre)


Shape = Rectangle | Trapezoid | Circle


@dataclass(frozen=True)
class Layer:
    """The bars at one depth, with their total area. If `steel` is None, the section's steel applies."""

    depth: float
    area: float
    steel: Steel | None = None


@dataclass(frozen=True)
class Core:
    """A confined region of a section, whose concrete replaces the outer concrete."""

    shape: Shape
    concrete: Concrete


@dataclass(frozen=True)
class Section:
    """A section of non-overlapping concrete shapes and layers of bars.

    `restraint` is the degree of lateral restraint of the bars after softening cover has crushed. At 1 the bars never
    buckle; at 0 the curve ends when the top face reaches `SPALLING_STRAIN`. If `deduct_bar_area` is false, the concrete
    has its gross area.
    """

    shapes: tuple[Shape, ...]
    concrete: Concrete
    bars: tuple[Layer, ...]
    steel: Steel
    core: Core | None = None
    restraint: float = 1.0
    deduct_bar_area: bool = True

    def interpolate_buckling_limit(self, unrestrained: float, restrained: float) -> float:
        """Interpolate the buckling strain or curvature geometrically between ``unrestrained`` and ``restrained``."""
        return interpolate_buckling_limit(self.restraint, unrestrained, restrained)

    @property
    def depth(self) -> float:
        """The depth of the bottom face."""
        return max([shape.bottom for shape in self.shapes])

    @property
    def area(self) -> float:
        """The gross area."""
        return sum(shape.area for shape in self.shapes)

    @property
    def centroid(self) -> float:
        """The depth of the gross section's centroid, about which moments are taken."""
        area = moment = 0.0
        for shape in self.shapes:
            part = shape.area
            area, moment = area + part, moment + part * shape.centre
        return moment / area

    def flip_vertically(self) -> Section:
        """Return the section mirrored top to bottom, for a moment that compresses the bottom face."""
        depth = self.depth
        return replace(
            self,
            shapes=tuple(shape.flip_vertically(depth) for shape in reversed(self.shapes)),
            bars=tuple(Layer(depth - bar.depth, bar.area, bar.steel) for bar in reversed(self.bars)),
            core=self.core and Core(self.core.shape.flip_vertically(depth), self.core.concrete),
        )

    def validate_for_bending(self) -> None:
        """Raise ``SolverError`` if the section has no moment-curvature curve, or a material has no valid law."""
        for bar in self.bars:
            if bar.depth > 0 and bar.area > 0:
                break
        else:
            raise SolverError("a moment-curvature curve needs bars below the top face")
        if isinstance(self.concrete, (StressBlock, Elastic)):
            raise SolverError("a design code's stress law applies at its limit state only, and has no curve")
        _ = self.packed

    def find_displaced_concrete(self, depth: float) -> int:
        """Return 0 if a bar at ``depth`` displaces the outer concrete, 1 for the core, or else NO_MATERIAL."""
        if self.deduct_bar_area:
            if (core := self.core) and core.shape.top <= depth <= core.shape.bottom:
                return 1
            for shape in self.shapes:
                if shape.top <= depth <= shape.bottom:
                    return 0
        return NO_MATERIAL

    @cached_property
    def packed(self) -> PackedSection:
        """The kernel's records, with y upward from the centroid. Each shape is one edge at x = its width."""
        centroid, materials = self.centroid, [pack_material(*self.concrete.build_record())]
        edges = [shape.pack_edge(centroid, 1.0, 0) for shape in self.shapes]
        if core := self.core:
            materials.append(pack_material(*core.concrete.build_record()))
            outer, inner = self.shapes[0], core.shape
            if (
                isinstance(outer, Circle)
                and isinstance(inner, Circle)
                and outer.centre == inner.centre
                and outer.diameter > inner.diameter
                and self.concrete.is_softening
            ):  # One ring integrates faster than two circles.
                edges[0] = outer.pack_edge(centroid, 1.0, 0, inner.diameter / 2)
            else:
                edges.append(inner.pack_edge(centroid, -1.0, 0))
            edges.append(inner.pack_edge(centroid, 1.0, 1))
        concrete_count, bars = len(materials), []
        steel_indices: dict[Steel | None, int] = {}
        for bar in self.bars:
            if (index := steel_indices.get(bar.steel)) is None:
                index = steel_indices[bar.steel] = len(materials)
                materials.append(pack_material(*(bar.steel or self.steel).build_record()))
            bars.append(pack_bar(0.0, centroid - bar.depth, bar.area, index, self.find_displaced_concrete(bar.depth)))
        return pack_section(materials, edges, bars, concrete_count, 0.0, -centroid, self.restraint)
