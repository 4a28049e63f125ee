"""The kernel's data. Interpreted, these are the classes below; compiled, numpy records with the same fields."""

from collections.abc import MutableSequence, Sequence
from math import inf
from typing import Annotated, NamedTuple

# Values of `Material.law`. The steels come first and the softening concretes last.
ELASTIC_PLASTIC, MENEGOTTO_PINTO, ELASTIC, STRESS_BLOCK, PARABOLA, NEW_RC, MANDER = range(7)
# The status of a row.
SOLVED, BEYOND_AXIAL_CAPACITY, NO_CONVERGENCE, UNSTABLE = range(4)
# The cause of an ultimate point, a first yield or a drift capacity.
CRUSHING, FRACTURE, BUCKLING, MOMENT_LOSS, COLLAPSE, SHEAR_LOSS, STEEL_YIELD, CONCRETE_YIELD = range(8)

SPALLING_STRAIN = 0.004
NO_MATERIAL = -1
MAX_MATERIALS, MAX_CONCRETES, MAX_BREAKPOINTS = 16, 2, 8
# The pieces of a tabulated law, before and after its peak. A multiple of 4 puts a knot where Mander's cover spalls.
RISING_PIECE_COUNT, FALLING_PIECE_COUNT = 80, 100
PIECE_COUNT = RISING_PIECE_COUNT + FALLING_PIECE_COUNT
PIECE_SIZE = 7
MAX_POINTS, POINT_SIZE = 2400, 5
MAX_SPLITS = 7  # The maximum depth to which a continuation step is subdivided.
CONTOUR_POINT_COUNT = 180
KEY_POINTS_SIZE = 11  # Three states, the ultimate cause and the yield cause.

type Floats = Sequence[float]
type MutableFloats = MutableSequence[float]


class Material(NamedTuple):
    """A stress-strain law. The meaning of three fields depends on `law`:

    | law             | reference_strain           | shape        | tail                                |
    |-----------------|----------------------------|--------------|-------------------------------------|
    | MENEGOTTO_PINTO | where the tangents meet    | the exponent | Q                                   |
    | STRESS_BLOCK    | where the block starts     |              |                                     |
    | PARABOLA        | the strain at peak stress  | the exponent |                                     |
    | NEW_RC          | the strain at peak stress  | A            | W                                   |
    | MANDER          | the strain at peak stress  | r            | 1 for cover, which spalls; else 0   |
    """

    law: int
    strength: float
    limit_strain: float  # Fracture of steel, or crushing of concrete.
    reference_strain: float = 0.0
    shape: float = 0.0
    tail: float = 0.0
    modulus: float = 0.0  # Steel and elastic concrete only.
    yield_strain: float = 0.0  # Steel only.
    zero_stress_strain: float = inf  # Softening concrete only.


class Edge(NamedTuple):
    """The concrete between a polygon's side and the line u = 0, or a circle about (`x0`, `y0`) if `radius` > 0."""

    x0: float
    y0: float
    x1: float
    y1: float
    radius: float
    hole_radius: float  # Makes a circle a ring. Only for concrete that softens.
    sign: float  # -1 subtracts the region, as for the cover's material inside a confined core.
    material_index: int


class Bar(NamedTuple):
    x: float
    y: float
    area: float
    material_index: int
    displaced_index: int  # The concrete whose stress is subtracted over `area`, or NO_MATERIAL.


class Header(NamedTuple):
    """A section's record counts and scalar parameters. Its materials are the outer concrete, any core, then steels."""

    material_count: int
    edge_count: int
    bar_count: int
    concrete_count: int
    origin_x: float = 0.0  # The point that was subtracted from all coordinates, about which moments are taken.
    origin_y: float = 0.0
    restraint: float = 1.0
    pivot_strain: float = 0.0  # 0 if there is no pivot.
    # The strength reduction factor is linear in the extreme bar's tensile strain between these two points.
    compression_strain: float = 0.0
    compression_factor: float = 1.0
    tension_strain: float = 1.0
    tension_factor: float = 1.0


class Workspace:
    """The mutable state of one call. An annotation's integer is the length of an array."""

    # Set by `prepare_section`.
    concrete_areas: Annotated[MutableFloats, MAX_CONCRETES]  # Net of the displaced concrete.
    breakpoints: Annotated[MutableFloats, MAX_CONCRETES * MAX_BREAKPOINTS]
    piece_scales: Annotated[MutableFloats, MAX_CONCRETES]
    pieces: Annotated[MutableFloats, MAX_CONCRETES * (PIECE_COUNT + 1) * PIECE_SIZE]
    bar_force: float  # The sum of the bars' yield forces.
    force_scale: float  # The nominal squash load.
    fracture_strain: float  # The minimum over the steels.
    min_force: float  # The factored force at the first limit under uniform tension; negative.
    max_force: float  # The same under uniform compression, for concrete that does not soften.
    # Set by `rotate_section`. The heights are values of v.
    cosine: float
    sine: float
    top: float
    bottom: float
    highest_bar: float
    lowest_bar: float
    lowest_steel_index: int
    # The fibre at `limit_heights[i]` fails at `limit_strains[i]`, which is negative in tension. Concretes come first.
    limit_count: int
    limit_heights: Annotated[MutableFloats, 2 * MAX_MATERIALS]
    limit_strains: Annotated[MutableFloats, 2 * MAX_MATERIALS]
    # The equilibrium path of the current row.
    N: float
    reference_height: float  # The fibre whose strain is the continuation parameter.
    point_count: int
    ultimate_cause: int
    points: Annotated[MutableFloats, MAX_POINTS * POINT_SIZE]
    split_slopes: Annotated[MutableFloats, MAX_SPLITS + 1]
    split_budgets: Annotated[MutableFloats, MAX_SPLITS + 1]
    # The moment contour of the current row: (angle, position, M, M_cross) of each point.
    contour: Annotated[MutableFloats, 4 * (CONTOUR_POINT_COUNT + 1)]


class Section(NamedTuple):
    header: Header
    materials: Sequence[Material]
    edges: Sequence[Edge]
    bars: Sequence[Bar]
    workspace: Workspace
