"""Symbolic formulas of the stress-strain laws, obtained by recording their calculation steps for example inputs."""

from collections.abc import Callable, Iterator

from rccheck import section as solver
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import RATIO
from rccheck.formulas import confinement, mander, material_laws
from rccheck.formulas.method import MethodMetadata
from rccheck.studies.formula_trace import FormulaTrace, remove_repeated_steps

Example = Callable[[CalculationLog], object]


def _record_strain(log: CalculationLog) -> float:
    return log.record_input("epsilon", 0.001, RATIO, "strain magnitude")


def _make_steel_example(law: solver.Steel) -> Example:
    return lambda log: material_laws.calculate_steel_stress(log, law, _record_strain(log), "")


def _make_concrete_example(law: solver.Concrete) -> Example:
    return lambda log: material_laws.calculate_concrete_stress(log, law, _record_strain(log), "")


def _record_inputs(log: CalculationLog, **inputs: tuple[str, float, str]) -> dict[str, float]:
    return {key: log.record_input(name, value, note=note) for key, (name, value, note) in inputs.items()}


def _record_newrc_hoops(log: CalculationLog) -> None:
    inputs = _record_inputs(
        log,
        bc=("bc", 500, "width of the hoop centre line"),
        dc=("dc", 500, "depth of the hoop centre line"),
        legs=("n", 4, "legs in each direction"),
        leg_area=("Aw", 127, "one leg"),
        dh=("dh", 13, "diameter of the hoops"),
        s=("s", 100, "hoop spacing"),
        fwy=("fwy", 295, "hoop yield strength, at most 685 MPa"),
    )
    _make_concrete_example(solver.NewRC(30, float(confinement.calculate_hoop_confinement(log, **inputs))))(log)


def _record_newrc_tube(log: CalculationLog) -> None:
    inputs = _record_inputs(
        log,
        b=("b", 250, "width of the concrete core"),
        t=("t", 9, "thickness of the tube"),
        fy=("fy_tube", 300, "yield strength of the tube"),
    )
    _make_concrete_example(solver.NewRC(30, float(confinement.calculate_tube_confinement(log, **inputs))))(log)


_MANDER_HOOP_INPUTS = {
    "fc": ("fc", 30, "cylinder strength"),
    "steel_area": ("ag", 6000, "all main bars"),
    "leg_area": ("Aw", 127, "one leg"),
    "dh": ("dh", 13, "diameter of the hoops"),
    "s": ("s", 100, "hoop spacing"),
    "fwy": ("fwy", 295, "hoop yield strength, at most 685 MPa"),
    "strain_at_fu": ("epsilon_suh", 0.1, "strain_at_fu of the hoops"),
}


def _make_mander_circular_example(*, spiral: bool) -> Example:
    def record_example(log: CalculationLog) -> None:
        inputs = _record_inputs(log, **_MANDER_HOOP_INPUTS, ds=("ds", 700, "diameter of the hoop centre line"))
        confined = mander.calculate_circular_confinement(log, spiral=spiral, **inputs)
        _make_concrete_example(solver.Mander(30, float(confined.fcc)))(log)

    return record_example


def _record_mander_hoops(log: CalculationLog) -> None:
    inputs = _record_inputs(
        log,
        **_MANDER_HOOP_INPUTS,
        bc=("bc", 500, "width of the hoop centre line"),
        dc=("dc", 500, "depth of the hoop centre line"),
        legs=("n_d", 4, "legs along the depth"),
        cross_legs=("n_b", 3, "legs along the width"),
        bars=("m_b", 4, "bars on the top or bottom face"),
        cross_bars=("m_d", 4, "bars on a side face"),
        db=("db", 25, "largest main bar"),
    )
    mander.calculate_rectangular_confinement(log, **inputs)


_EXAMPLES: dict[str, dict[str, Example]] = {
    material_laws.ELASTIC_PLASTIC.name: {"a bar": _make_steel_example(solver.ElasticPlastic(345))},
    material_laws.MENEGOTTO_PINTO.name: {
        "a bar": _make_steel_example(solver.MenegottoPinto(915, 175000, 1106, 0.0529))
    },
    material_laws.PARABOLA.name: {
        "concrete up to fc = 50 MPa": _make_concrete_example(solver.Parabola(30)),
        "concrete above fc = 50 MPa": _make_concrete_example(solver.Parabola(60)),
    },
    material_laws.NEWRC.name: {
        "a core in hoops, with K up to 1.5": _record_newrc_hoops,
        "a square tube, and for K above 1.5": _record_newrc_tube,
        "unconfined concrete": _make_concrete_example(solver.NewRC(30)),
    },
    material_laws.MANDER.name: {
        "a core in circular hoops": _make_mander_circular_example(spiral=False),
        "a core in a spiral": _make_mander_circular_example(spiral=True),
        "a core in rectangular hoops": _record_mander_hoops,
        "the cover": _make_concrete_example(solver.Mander(30)),
    },
}


def trace_material_law(law: MethodMetadata) -> list[FormulaTrace]:
    """Return the calculation steps of ``law`` on its examples, without duplicates."""

    def iter_traces() -> Iterator[FormulaTrace]:
        for description, example in _EXAMPLES[law.name].items():
            log = CalculationLog(explain=True)
            example(log)
            yield FormulaTrace(description, log.steps or [])

    return remove_repeated_steps(iter_traces())
