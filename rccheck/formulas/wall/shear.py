"""Shear strength of a framed wall."""

from rccheck.core.arithmetic import clamp, maximum, minimum, sqrt
from rccheck.core.calculation_log import WEB_CRUSHING, CalculationLog, MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.core.units import AREA, FORCE, KGF, KGF_PER_CM2, LENGTH, RATIO, STRESS, make_formula_unit
from rccheck.formulas.method import ValidityRange
from rccheck.formulas.wall.frame import calculate_frame_strength, calculate_max_size_ratio
from rccheck.formulas.wall.inputs import TOKUHIRO_PAPER, WallInputs, calculate_panel_yield_force, register_shear_method

_CM, _KGF, _KGF_PER_CM2 = make_formula_unit("cm"), make_formula_unit("kgf"), make_formula_unit("kgf/cm²")

NO_TENSION_RANGE = ValidityRange(
    "N", low=0, quantity_type=FORCE, rationale="(the formula has no term for axial tension)"
)
UNTESTED_TENSION_RANGE = ValidityRange("N", low=0, quantity_type=FORCE, rationale="(no wall was tested in tension)")
FRAME_SIZE_RANGE = ValidityRange(
    "recommended / provided frame size",
    high=1,
    getter=calculate_max_size_ratio,
    rationale="(the formula overestimates walls with small frames)",
)
MAX_FRAME_SIZE_RATIO, MIN_CONCRETE_STRENGTH = 1.5, 13.5
HIROSAWA_RANGES = (
    ValidityRange(
        "recommended / provided frame size",
        high=MAX_FRAME_SIZE_RATIO,
        getter=calculate_max_size_ratio,
        rationale="(smaller frames were overestimated in tests)",
    ),
    ValidityRange("fc", MIN_CONCRETE_STRENGTH, 94, STRESS),
    UNTESTED_TENSION_RANGE,
)
"""This project's validity ranges for Hirosawa's formulas, derived from the walls in docs/accuracy.md."""


def _add_steel_shape_strength(inputs: WallInputs, log: CalculationLog, strength: float) -> float:
    return strength + 2 * inputs.column.shape.calculate_shear_strength(log) if inputs.column.shape else strength


def _calculate_span_ratio(inputs: WallInputs, log: CalculationLog) -> float:
    return log.apply_optional_bound(
        "a/D", log.record_result("a/D", inputs.get_shear_span(inputs.D, log) / inputs.D), low=1, high=3
    )


def _evaluate_hirosawa_formula(inputs: WallInputs, log: CalculationLog, c: float) -> float:
    be = log.record_result("be", inputs.A / inputs.D, LENGTH, "thickness of the rectangle of equal area")
    be = log.apply_optional_bound("be", be, LENGTH, high=1.5 * inputs.t)
    d = log.record_result("d", inputs.D - inputs.Dc / 2, LENGTH, "effective depth")
    j = log.record_result("j", 7 * d / 8, LENGTH, "lever arm")
    pte = log.record_result("pte", inputs.tension_area / (be * d), RATIO, "steel of the column in tension")
    pse = log.record_result(
        "pse", log.apply_optional_bound("ph", inputs.ph, RATIO, high=0.012) * inputs.t / be, RATIO, "horizontal bars"
    )
    sigma_0 = log.record_result("sigma_0", inputs.N / inputs.A, STRESS, "axial stress")
    sigma_0 = log.apply_optional_bound("sigma_0", sigma_0, STRESS, high=0.4 * inputs.fc)
    tau = c * (100 * pte) ** 0.23 * (inputs.fc + 18) + 0.85 * sqrt(pse * inputs.fh) + 0.1 * sigma_0
    return _add_steel_shape_strength(inputs, log, log.record_step("tau", tau, STRESS) * be * j)


@register_shear_method(
    "hirosawa-min", basis="lower-bound", source="Hirosawa's lower-bound formula for walls", ranges=HIROSAWA_RANGES
)
def calculate_hirosawa_min_strength(inputs: WallInputs, log: CalculationLog) -> float:
    """Arakawa's lower bound, on the rectangle that has the wall's area, plus the steel shapes' webs."""
    return _evaluate_hirosawa_formula(
        inputs, log, log.record_step("c", 0.053 / (_calculate_span_ratio(inputs, log) + 0.12))
    )


@register_shear_method(
    "hirosawa",
    source=Message("Hirosawa's mean formula for walls, as given in {paper}", paper=TOKUHIRO_PAPER),
    ranges=HIROSAWA_RANGES,
)
def calculate_hirosawa_mean_strength(inputs: WallInputs, log: CalculationLog) -> float:
    """Arakawa's mean, on the rectangle that has the wall's area, plus the steel shapes' webs."""
    return _evaluate_hirosawa_formula(
        inputs, log, log.record_step("c", 0.068 / sqrt(_calculate_span_ratio(inputs, log) + 0.12))
    )


def evaluate_gulec_whittaker_formula(inputs: WallInputs, log: CalculationLog) -> float:
    """Calculate Gulec and Whittaker's shear strength of a panel without openings, in N."""
    a = inputs.get_shear_span(inputs.D, log)
    span_ratio = log.apply_optional_bound("a/D", log.record_result("a/D", a / inputs.D), low=0.25, high=1)
    width = log.record_step("bf", minimum(inputs.bc, maximum(a / 2, inputs.t)), LENGTH, "effective width of a column")
    area = log.record_result("Ae", inputs.t * inputs.clear_length + 2 * width * inputs.Dc, AREA, "effective area")
    contribution_sum = (
        0.04 * inputs.fc * area + 0.40 * calculate_panel_yield_force(inputs, log) + 0.30 * inputs.T + 0.35 * inputs.N
    )
    if inputs.column.shape:
        log.add_warning(Message("gulec-whittaker counts the steel shapes' flanges as bars, and leaves out their webs"))
    strength = log.record_step("Q_0", contribution_sum / sqrt(span_ratio), FORCE)
    return log.apply_bound("Q_0", strength, FORCE, high=1.25 * sqrt(inputs.fc) * area, rationale=WEB_CRUSHING)


@register_shear_method(
    "gulec-whittaker",
    source="C. K. Gulec and A. S. Whittaker's formula for walls with boundary elements; recalled, not read",
    evidence=1,
    ranges=[
        ValidityRange(
            "a/D", 0.25, 2, getter=lambda inputs: inputs.get_shear_span(inputs.D, CalculationLog()) / inputs.D
        ),
        ValidityRange("fc", 10, 104, STRESS),
        UNTESTED_TENSION_RANGE,
    ],
)
def calculate_gulec_whittaker_strength(inputs: WallInputs, log: CalculationLog) -> float:
    """A fit to squat walls with columns or flanges, from the concrete, the vertical steel and N.

    The horizontal bars do not contribute. The form of the effective area and the limit on a/D are this project's.
    """
    if inputs.column.shape:
        log.mark_out_of_range(Message("the columns have a steel shape, which is outside the tested range"))
    return evaluate_gulec_whittaker_formula(inputs, log)


def _reduce_panel_stress(log: CalculationLog, name: str, stress: float) -> float:
    """Convert ``stress`` to kgf/cm², counting only 40% of the excess over 30 kgf/cm²."""
    stress = log.record_step(name, stress / KGF_PER_CM2, _KGF_PER_CM2)
    return log.record_step(f"{name}′", 0.4 * stress + 18, _KGF_PER_CM2, "above 30") if stress > 30 else stress


def _calculate_column_failure_stress(inputs: WallInputs, log: CalculationLog) -> float:
    """Calculate the mean panel shear stress at which the columns fail in shear, in kgf/cm².

    The stress acts on the area ``inputs.t`` × ``inputs.length``. A 45° crack is assumed.
    """
    sizes = {
        "t_cm": inputs.t,
        "l_cm′": inputs.clear_length,
        "h_cm′": inputs.clear_height,
        "bc_cm": inputs.bc,
        "Dc_cm": inputs.Dc,
    }
    t, length, height, bc, Dc = (log.record_step(name, size / 10, _CM) for name, size in sizes.items())
    N, T = log.record_step("N_kgf", inputs.N / KGF, _KGF), log.record_step("T_kgf", inputs.T / KGF, _KGF)
    if 80 * bc * Dc < T:
        T = log.record_step("T_kgf′", 0.3 * T + 56 * bc * Dc, _KGF, "above 80 bc Dc")
    horizontal = _reduce_panel_stress(log, "sigma_h", inputs.ph * inputs.fh)
    vertical = _reduce_panel_stress(log, "sigma_v", inputs.pv * inputs.fv)
    X = log.record_step(
        "X",
        horizontal * (height - 2 * Dc) / length
        + 8.58 * (2 * bc * Dc) / (t * length)
        + 0.374 * (2 * T) / (t * length)
        + 0.262 * (vertical + N / (t * length)),
        _KGF_PER_CM2,
    )
    Y = log.record_step("Y", 1 + Dc / length - 0.738 * (1 + 2 * Dc / length - height / length))
    if Y <= 0:
        raise MethodNotApplicableError(
            Message("tomii-esaki does not apply to a panel this short relative to the column depth: Y is not positive")
        )
    return X / Y


@register_shear_method(
    "tomii-esaki",
    source=Message("Tomii and Esaki's formulas, as given in {paper}", paper=TOKUHIRO_PAPER),
    ranges=[
        ValidityRange(
            "clear height / clear length", high=1, getter=lambda inputs: inputs.clear_height / inputs.clear_length
        ),
        UNTESTED_TENSION_RANGE,
    ],
)
def calculate_tomii_esaki_strength(inputs: WallInputs, log: CalculationLog) -> float:
    """The minimum of the strengths for panel slip and for shear failure of the columns.

    For the latter, a cotangent is inferred where the paper has a cosine; it gives the lower strength.
    """
    fc = log.record_step("fc_kgf", inputs.fc / KGF_PER_CM2, _KGF_PER_CM2)
    tau_s = log.record_step("tau_s", 2.4 * sqrt(fc) + 3400 * minimum(inputs.ph, inputs.pv), _KGF_PER_CM2, "at slip")
    tau_c = log.record_step(
        "tau_c", _calculate_column_failure_stress(inputs, log), _KGF_PER_CM2, "at shear failure of the columns"
    )
    slip = log.record_result("slip", KGF_PER_CM2 * tau_s * inputs.t * inputs.length, FORCE)
    columns = log.record_result(
        "column_shear", _add_steel_shape_strength(inputs, log, KGF_PER_CM2 * tau_c * inputs.t * inputs.length), FORCE
    )
    if columns < slip:
        log.add_warning(
            Message("column shear governs, and its formula is inferred: no result in the paper confirms it")
        )
    return minimum(slip, columns)


@register_shear_method(
    "sugano",
    source=Message("Sugano's formula, as given in {paper}", paper=TOKUHIRO_PAPER),
    ranges=[FRAME_SIZE_RANGE, NO_TENSION_RANGE],
)
def calculate_sugano_strength(inputs: WallInputs, log: CalculationLog) -> float:
    """A diagonal strut whose width is 5.6 times the panel thickness, plus the horizontal bars."""
    strut = log.record_result(
        "Qc", 5.6 * inputs.t**2 * inputs.fc * inputs.length / sqrt(inputs.length**2 + inputs.h**2), FORCE, "the strut"
    )
    return strut + log.record_result("Qs", inputs.ph * inputs.fh * inputs.t * inputs.h, FORCE, "horizontal bars")


@register_shear_method(
    "yamada",
    source=Message("Yamada's formula, as given in {paper}", paper=TOKUHIRO_PAPER),
    ranges=[FRAME_SIZE_RANGE, NO_TENSION_RANGE],
)
def calculate_yamada_strength(inputs: WallInputs, log: CalculationLog) -> float:
    """Crushing of a diagonal strut; the bars do not contribute."""
    diagonal = log.record_step("ld", sqrt(inputs.length**2 + inputs.h**2), LENGTH, "the diagonal")
    sine = log.record_step("sin_theta", inputs.h / diagonal)
    cosine = log.record_step("cos_theta", inputs.length / diagonal)
    return 2 * inputs.fc * inputs.length * inputs.t * sine * cosine / 3


@register_shear_method(
    "tokuhiro",
    source=TOKUHIRO_PAPER,
    ranges=[
        ValidityRange("t/bc", 0.3, 0.5, getter=lambda inputs: inputs.t / inputs.bc),
        ValidityRange(
            "clear length / clear height", 0.8, 1.25, getter=lambda inputs: inputs.clear_length / inputs.clear_height
        ),
        UNTESTED_TENSION_RANGE,
    ],
)
def calculate_tokuhiro_strength(inputs: WallInputs, log: CalculationLog) -> float:
    """The sum of the frame and panel strengths, fitted to eight square panels.

    The form of the columns' shear strength is inferred from the paper's results.
    """
    if inputs.beam is None:
        raise MethodNotApplicableError(Message("tokuhiro adds the frame's strength, and needs a beam"))
    frame = calculate_frame_strength(inputs, inputs.beam, log)
    k = log.record_result("k", 0.22 - 0.3 * (clamp(inputs.t / inputs.bc, 0.3, 0.5) - 0.3), note="concrete contribution")
    panel = (minimum(inputs.ph * inputs.fh, inputs.pv * inputs.fv) + k * inputs.fc) * inputs.t * inputs.clear_length
    return frame + log.record_result("Qw", panel, FORCE, "the panel")
