"""Steel and concrete materials, in MPa, with compression positive. The kernel evaluates their laws."""

from dataclasses import dataclass
from functools import cached_property
from math import inf, sqrt
from typing import cast

import numpy as np

from rccheck.core.messages import Message
from rccheck.section.arithmetic import Array
from rccheck.section.kernel import laws, records
from rccheck.section.kernel.records import Material as Record
from rccheck.section.roots import SolverError, find_root

PROOF_STRAIN = 0.002
_MAX_MANDER_FC = 90.0


class Material:
    """The base class of the steel and concrete materials."""

    def build_record(self) -> Record:
        """Return the law's parameters for the kernel."""
        raise NotImplementedError

    def calculate_stress[Strain: (float, Array)](self, strain: Strain) -> Strain:
        """Calculate the stress at ``strain``. Fracture and crushing limits are applied by the solver, not here."""
        record = self.build_record()
        if isinstance(strain, int | float):
            return laws.calculate_stress(record, float(strain))
        strains = np.asarray(strain, dtype=float)
        if record.law == records.MENEGOTTO_PINTO:
            return cast(Array, laws.calculate_stress(record, cast(float, strains)))
        stresses = [laws.calculate_stress(record, value) for value in strains.ravel().tolist()]
        return np.array(stresses).reshape(strains.shape)


class _Concrete(Material):
    """The defaults for concrete, whose stress is zero outside `start_strain` to `zero_stress_strain`."""

    is_softening = False

    @property
    def start_strain(self) -> float:
        return 0.0

    @property
    def zero_stress_strain(self) -> float:
        return inf


@dataclass(frozen=True)
class ElasticPlastic(Material):
    """Steel with a yield plateau. `factor` multiplies fy but not Es."""

    fy: float
    Es: float = 205000.0
    fracture_strain: float = 0.10
    factor: float = 1.0

    def build_record(self) -> Record:
        fy, Es = self.factor * self.fy, self.Es
        return Record(records.ELASTIC_PLASTIC, fy, self.fracture_strain, 0.0, 0.0, 0.0, Es, fy / Es)

    @property
    def yield_strain(self) -> float:
        return self.factor * self.fy / self.Es


@dataclass(frozen=True)
class MenegottoPinto(Material):
    """Steel with no yield plateau, after Sun, Sakino, Kitajima and Fukuhara.

    fy is the 0.2% proof stress, and `fracture_strain` is the strain at fu. `factor` multiplies fy and fu.
    """

    fy: float
    Es: float
    fu: float
    fracture_strain: float
    exponent: float = 3.0
    factor: float = 1.0

    def build_record(self) -> Record:
        Q, characteristic = self.Q, self.characteristic_strain
        if Q >= 1 or characteristic <= 0:
            raise SolverError("no Menegotto-Pinto curve reaches this fu: the strain at fu is too small")
        parameters = characteristic, self.exponent, Q, self.Es, self.yield_strain
        return Record(records.MENEGOTTO_PINTO, self.factor * self.fy, self.fracture_strain, *parameters)

    @property
    def Q(self) -> float:
        """The ratio of the final slope to Es."""
        return float(0.1 * (100 * self.fracture_strain) ** -2.5)

    @property
    def characteristic_strain(self) -> float:
        """The strain εch at which the initial and final tangents intersect."""
        Q = self.Q
        return (self.factor * self.fu - Q * self.Es * self.fracture_strain) / (self.Es * (1 - Q))

    @property
    def yield_strain(self) -> float:
        return self.factor * self.fy / self.Es + PROOF_STRAIN

    @property
    def proof_stress(self) -> float:
        """The 0.2% proof stress of the curve, which may differ from fy."""
        record = self.build_record()
        upper_bound = self.characteristic_strain + 2 * PROOF_STRAIN / (1 - self.Q)
        strain = find_root(lambda e: laws.calculate_stress(record, e) - self.Es * (e - PROOF_STRAIN), 0.0, upper_bound)
        return laws.calculate_stress(record, strain)


@dataclass(frozen=True)
class Parabola(_Concrete):
    """The parabola-rectangle law of EN 1992-1-1. `factor` scales the stress without changing the shape."""

    fc: float
    factor: float = 1.0

    def build_record(self) -> Record:
        return Record(records.PARABOLA, self.peak_stress, self.crushing_strain, self.peak_strain, self.exponent)

    @property
    def peak_stress(self) -> float:
        return self.factor * self.fc

    @property
    def peak_strain(self) -> float:
        return 0.002 if self.fc <= 50 else float(2 + 0.085 * (min(self.fc, 90) - 50) ** 0.53) / 1000

    @property
    def crushing_strain(self) -> float:
        return 0.0035 if self.fc <= 50 else max((2.6 + 35 * self._strength_term) / 1000, self.peak_strain)

    @property
    def exponent(self) -> float:
        return 2.0 if self.fc <= 50 else 1.4 + 23.4 * self._strength_term

    @property
    def _strength_term(self) -> float:
        return ((90 - min(self.fc, 90)) / 100) ** 4


@dataclass(frozen=True)
class NewRC(_Concrete):
    """Sakino and Sun's concrete, which softens beyond the peak stress.

    `confinement` is the effective lateral stress σre. `factor` scales the stress without changing the shape.
    """

    fc: float
    confinement: float = 0.0
    factor: float = 1.0

    crushing_strain = inf
    is_softening = True

    def build_record(self) -> Record:
        parameters = self.peak_stress, inf, self.peak_strain, self.A, self.W
        return Record(records.NEW_RC, *parameters, zero_stress_strain=self.zero_stress_strain)

    @property
    def K(self) -> float:
        """The strength ratio fcc / fc due to confinement."""
        return 1 + 23 * self.confinement / self.fc

    @property
    def peak_stress(self) -> float:
        return self.factor * self.K * self.fc

    @cached_property
    def peak_strain(self) -> float:
        K = self.K
        return 0.00094 * sqrt(sqrt(self.fc)) * (1 + 4.7 * (K - 1) if K <= 1.5 else 3.35 + 20 * (K - 1.5))

    @cached_property
    def A(self) -> float:
        """The ratio of the initial modulus to the secant modulus at the peak."""
        return (6900 + 3320 * sqrt(self.fc)) * self.peak_strain / (self.K * self.fc)

    @cached_property
    def W(self) -> float:
        """The shape parameter of the descending branch; larger values give flatter softening."""
        return max(self._fitted_W, 1.05 - self.A)

    @property
    def zero_stress_strain(self) -> float:
        """The strain at which the stress has fallen to zero, or inf if the stress never reaches zero."""
        return self.peak_strain * self.A / (1 - self.W) if self.W < 1 else inf

    @property
    def is_W_clamped(self) -> bool:
        """Whether W is clamped to its lower bound, below which the curve would have no descending branch."""
        return self._fitted_W < 1.05 - self.A

    @property
    def _fitted_W(self) -> float:
        return 1.5 - 0.0171 * self.fc + 2.39 * sqrt(self.confinement)


@dataclass(frozen=True)
class Mander(_Concrete):
    """Mander, Priestley and Park's concrete. `factor` scales the stress without changing the shape.

    A core has a confined strength `fcc` and a `crushing_strain`. If `fcc` is None the concrete is cover, which follows
    the same curve to twice the peak strain, then falls linearly to zero at three times the peak strain.
    """

    fc: float
    fcc: float | None = None
    crushing_strain: float = inf
    factor: float = 1.0

    is_softening = True

    def build_record(self) -> Record:
        parameters = self.peak_stress, self.crushing_strain, self.peak_strain, self.r, float(self.is_cover)
        return Record(records.MANDER, *parameters, zero_stress_strain=self.zero_stress_strain)

    @property
    def is_cover(self) -> bool:
        return self.fcc is None

    @property
    def peak_stress(self) -> float:
        return self.factor * (self.fcc or self.fc)

    @property
    def peak_strain(self) -> float:
        return 0.002 * (1 + 5 * ((self.fcc or self.fc) / self.fc - 1))

    @property
    def r(self) -> float:
        """The curve's shape parameter Ec / (Ec − Esec), with Ec = 5000 √fc; larger values give steeper softening.

        The expression is singular at fc = 100 MPa. Raises ``SolverError`` if fc exceeds 90 MPa or fcc is below fc.
        """
        if self.fc > _MAX_MANDER_FC or (self.fcc or self.fc) < self.fc:
            raise SolverError(
                Message(
                    "Mander's curve needs fc of at most {strongest_mander} MPa, and fcc of at least fc",
                    strongest_mander=f"{_MAX_MANDER_FC:g}",
                )
            )
        return 1 / (1 - (self.fcc or self.fc) / self.peak_strain / (5000 * sqrt(self.fc)))

    @property
    def zero_stress_strain(self) -> float:
        return laws.SPALLING_END_RATIO * self.peak_strain if self.is_cover else inf


@dataclass(frozen=True)
class _CodeConcrete(_Concrete):
    """A design code's limit-state stress distribution, which defines no moment-curvature curve."""

    peak_stress: float

    @property
    def fc(self) -> float:
        return self.peak_stress


@dataclass(frozen=True)
class StressBlock(_CodeConcrete):
    """A uniform stress over `depth_ratio` of the compression depth, with the top fibre at `crushing_strain`."""

    depth_ratio: float
    crushing_strain: float = 0.003

    def build_record(self) -> Record:
        return Record(records.STRESS_BLOCK, self.peak_stress, self.crushing_strain, self.peak_strain)

    @property
    def peak_strain(self) -> float:
        return (1 - self.depth_ratio) * self.crushing_strain

    @property
    def start_strain(self) -> float:
        return self.peak_strain


@dataclass(frozen=True)
class Elastic(_CodeConcrete):
    """Cracked elastic concrete, whose limit state is `peak_stress` at the extreme fibre."""

    modulus: float

    def build_record(self) -> Record:
        return Record(records.ELASTIC, self.peak_stress, self.peak_strain, self.peak_strain, modulus=self.modulus)

    @property
    def peak_strain(self) -> float:
        return self.peak_stress / self.modulus

    crushing_strain = peak_strain


Steel = ElasticPlastic | MenegottoPinto
Concrete = Parabola | NewRC | Mander | StressBlock | Elastic
