"""Stress-strain laws as traceable formulas, for the calculation steps and ``rccheck methods``.

The solver has a separate, faster implementation of each law; a test verifies that the two agree.
"""

from rccheck import section as solver
from rccheck.core.arithmetic import maximum, minimum, sqrt
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message
from rccheck.core.units import RATIO, STRESS
from rccheck.formulas.method import MethodMetadata, ValidityRange

_SUN_PAPER = Message(
    "Y. Sun, K. Sakino, H. Kitajima and T. Fukuhara's paper on the stress-strain relation of high-strength "
    "bars without a yield plateau"
)

ELASTIC_PLASTIC = MethodMetadata(
    check="steel.model",
    name="elastic-plastic",
    basis="analysis",
    source="The usual law for bars with a yield plateau",
    evidence=2,
    summary="The default. The bars do not harden, and fracture at strain_at_fu.",
)
MENEGOTTO_PINTO = MethodMetadata(
    check="steel.model",
    name="menegotto-pinto",
    basis="analysis",
    source=Message("{paper}, eqs. 1 to 3", paper=_SUN_PAPER),
    evidence=2,
    summary=(
        "For bars with no yield plateau. The curve changes smoothly from the slope Es to the slope Q Es, and "
        "needs only Es, fu and the strain at fu, where the bars fracture. The exponent n is 3 unless given. The "
        "paper's own bars are the presets sun-d6, sun-d10 and sun-d13."
    ),
    ranges=(ValidityRange("strain_at_fu", 0.02, 0.08, RATIO),),
)
PARABOLA = MethodMetadata(
    check="concrete.model",
    name="parabola",
    basis="analysis",
    source="EN 1992-1-1, with no code factor",
    evidence=2,
    summary="The default. The stress increases to fc, and remains constant until the concrete crushes.",
)
NEWRC = MethodMetadata(
    check="concrete.model",
    name="newrc",
    basis="analysis",
    source=Message("Sakino and Sun's law from the New RC project, which is used in {paper}", paper=_SUN_PAPER),
    evidence=1,
    summary=(
        "The law softens beyond its peak, and includes confinement by hoops or a tube. Where W is limited to 1.05 "
        "− A, from about fc = 97 MPa without confinement, it is out of range."
    ),
)
MANDER = MethodMetadata(
    check="concrete.model",
    name="mander",
    basis="analysis",
    source=(
        "J. B. Mander, M. J. N. Priestley and R. Park, Theoretical stress-strain model for confined concrete "
        "(1988), with Chang and Mander's fit for unequal pressures and Paulay and Priestley's ultimate "
        "strain; from general knowledge, and not compared with their texts"
    ),
    evidence=1,
    summary=(
        "A cover that spalls, and a core confined by rectangular hoops, circular hoops or a spiral. The core "
        "crushes when the first hoop fractures. There is no curve above fc = 90 MPa."
    ),
    ranges=(ValidityRange("fc", high=50, quantity_type=STRESS),),
)
LAWS = (ELASTIC_PLASTIC, MENEGOTTO_PINTO, PARABOLA, NEWRC, MANDER)


def _record_factored_strength(
    log: CalculationLog, name: str, value: float, note: str, factor: tuple[str, float]
) -> float:
    strength = log.record_input(name, value, STRESS, note)
    return strength if factor[1] == 1 else log.record_input(*factor) * strength


def calculate_steel_stress(log: CalculationLog, steel: solver.Steel, strain: float, note: str) -> float:
    """Calculate the magnitude of the stress in ``steel`` for a strain of magnitude ``strain``."""
    factor, Es = ("steel_factor", steel.factor), log.record_input("Es", steel.Es, STRESS, "modulus of the bars")
    if isinstance(steel, solver.ElasticPlastic):
        fy = _record_factored_strength(log, "fy", steel.fy, "yield strength of the bars", factor)
        return log.record_step("sigma_s", minimum(Es * strain, fy), STRESS, note)
    fu = _record_factored_strength(log, "fu", steel.fu, "tensile strength: the bars harden past fy", factor)
    ultimate_strain = log.record_input("epsilon_su", steel.fracture_strain, RATIO, "strain at fu")
    n = log.record_input("n_s", steel.exponent, note="sharpness of the yield transition")
    Q = log.record_step("Q", 0.1 * (100 * ultimate_strain) ** -2.5, note="final slope over Es")
    characteristic_strain = log.record_step(
        "epsilon_ch", (fu - Q * Es * ultimate_strain) / (Es * (1 - Q)), RATIO, "strain at the tangents' intersection"
    )
    stress = Es * strain * (Q + (1 - Q) / (1 + (strain / characteristic_strain) ** n) ** (1 / n))
    return log.record_step("sigma_s", stress, STRESS, note)


def calculate_concrete_stress(
    log: CalculationLog, concrete: solver.Concrete, strain: float, note: str, suffix: str = ""
) -> float:
    """Calculate the stress in ``concrete`` at the compressive ``strain``.

    ``suffix`` is appended to each step name to distinguish the core from the cover.
    """
    if not isinstance(concrete, solver.Parabola | solver.NewRC | solver.Mander):
        return log.record_step(f"sigma_c{suffix}", concrete.calculate_stress(float(strain)), STRESS, note)
    fc = log.record_input("fc", concrete.fc, STRESS, "cylinder strength")
    if isinstance(concrete, solver.Parabola):
        stress = _calculate_parabola_stress(log, fc, strain)
    elif isinstance(concrete, solver.Mander):
        stress = _calculate_mander_stress(log, fc, concrete.fcc, strain, suffix)
    else:
        stress = _calculate_newrc_stress(log, fc, concrete.confinement, strain, suffix)
    if concrete.factor != 1:
        stress = log.record_input("concrete_factor", concrete.factor) * stress
    return log.record_step(f"sigma_c{suffix}", stress, STRESS, note)


def _calculate_parabola_stress(log: CalculationLog, fc: float, strain: float) -> float:
    if fc <= 50:
        peak_strain = log.record_input("epsilon_0", 0.002, RATIO, "strain at the peak: 0.2% up to fc = 50 MPa")
        log.record_step("epsilon_cu", 0.0035, RATIO, "crushing strain: 0.35% up to fc = 50 MPa")
        n = 2.0
    else:
        limited_fc = minimum(fc, 90)
        x = log.record_step("x_c", ((90 - limited_fc) / 100) ** 4)
        peak_strain = log.record_step(
            "epsilon_0", (2 + 0.085 * (limited_fc - 50) ** 0.53) / 1000, RATIO, "strain at the peak"
        )
        log.record_step("epsilon_cu", maximum((2.6 + 35 * x) / 1000, peak_strain), RATIO, "crushing strain")
        n = log.record_step("n_c", 1.4 + 23.4 * x, note="degree of the parabola")
    deficit: float = (1 - minimum(strain / peak_strain, 1)) ** n
    return fc * (1 - deficit)


def _calculate_mander_stress(log: CalculationLog, fc: float, fcc: float | None, strain: float, suffix: str) -> float:
    """Calculate the concrete stress at the compressive ``strain`` by Mander's law.

    ``fcc`` is the confined strength, or None for cover concrete. The stress in cover concrete decreases linearly to
    zero between two and three times the peak strain.
    """
    Ec = log.record_step("Ec", 5000 * sqrt(fc), STRESS, "initial modulus")
    peak_stress = fc if fcc is None else log.record_input("fcc", fcc, STRESS, "confined strength")
    peak_strain = 0.002 if fcc is None else 0.002 * (1 + 5 * (peak_stress / fc - 1))
    peak_strain = log.record_step(f"epsilon_co{suffix}", peak_strain, RATIO, "strain at the peak")
    r = log.record_step(
        f"r{suffix}", Ec / (Ec - peak_stress / peak_strain), note="larger values give steeper softening"
    )
    X = log.record_step(f"X{suffix}", strain / peak_strain)
    if fcc is None and X > 2:
        spalling_stress: float = peak_stress * 2 * r / (r - 1 + 2**r) * maximum(3 - X, 0)
        return spalling_stress
    stress: float = peak_stress * X * r / (r - 1 + X**r)
    return stress


def _calculate_newrc_stress(log: CalculationLog, fc: float, confinement: float, strain: float, suffix: str) -> float:
    Ec = log.record_step("Ec", 6900 + 3320 * sqrt(fc), STRESS, "initial modulus")
    peak_strain, fitted_W, fcc = 0.00094 * fc**0.25, 1.5 - 0.0171 * fc, fc
    if confinement:
        confining_stress = log.record_input("sigma_re", confinement, STRESS, "confining stress")
        K = log.record_step("K", 1 + 23 * confining_stress / fc, note="strength gained by confinement")
        fcc = log.record_step("fcc", K * fc, STRESS, "confined strength")
        peak_strain = peak_strain * (1 + 4.7 * (K - 1) if K <= 1.5 else 3.35 + 20 * (K - 1.5))
        fitted_W = fitted_W + 2.39 * sqrt(confining_stress)
    peak_strain = log.record_step(f"epsilon_co{suffix}", peak_strain, RATIO, "strain at the peak")
    A = log.record_step(f"A{suffix}", Ec * peak_strain / fcc, note="initial over secant modulus")
    W = log.record_step(f"W{suffix}", maximum(fitted_W, 1.05 - A), note="larger values give flatter softening")
    X = log.record_step(f"X{suffix}", strain / peak_strain)
    return fcc * maximum(A * X + (W - 1) * X**2, 0) / (1 + (A - 2) * X + W * X**2)
