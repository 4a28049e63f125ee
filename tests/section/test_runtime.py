"""The two modes of the kernel, the switch between them, and the rows of a batch."""

import math
import shutil
import subprocess
import sys
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest
from section.examples import HOOPED, NAMED_SECTIONS, REFERENCE, make_random_section
from section.outlines import OUTLINES, make_random_outline

import rccheck
from rccheck.section import (
    CrackedSection,
    ElasticBar,
    Parabola,
    RowStatus,
    SolverError,
    StressBlock,
    UltimateRule,
    UltimateSurface,
    calculate_axial_limits,
    runtime,
    solve_key_point_arrays,
)
from rccheck.section.kernel import axial, biaxial, curves, elastic, integration, planes
from rccheck.section.kernel.records import KEY_POINTS_SIZE
from rccheck.section.runtime import KernelRunner

requires_numba = pytest.mark.skipif(not find_spec("numba"), reason="numba is not installed")
ROW_COUNT = 60
CHILD_SCRIPT = """
import sys
from rccheck.section import *
from rccheck.section.runtime import RUNNER
RUNNER.switch_seconds = 0
section = Section((Rectangle(400, 0, 600),), Parabola(30), (Layer(540, 1000),), ElasticPlastic(345))
print(round(calculate_axial_limits(section)[0]), RUNNER.is_compiled)
"""


def generate_axial_forces(rng, limits):
    """Return one force per (tension, compression) pair in ``limits``, from just beyond one to just beyond the other."""
    ratios = rng.uniform(-1.1, 1.1, len(limits))
    return ratios * np.where(ratios < 0, *np.array(limits).T)


def generate_layered_rows(rng):
    sections = [*NAMED_SECTIONS.values(), *(make_random_section(rng) for _ in range(20))]
    sections += [replace(HOOPED, restraint=restraint) for restraint in (0.0, 0.5)]
    indices = rng.integers(len(sections), size=ROW_COUNT)
    limits = [calculate_axial_limits(sections[index]) for index in indices]
    return sections, indices, [generate_axial_forces(rng, limits)]


def generate_peak_rows(rng):
    sections, indices, (N,) = generate_layered_rows(rng)
    return sections, indices, [N, abs(N) * rng.uniform(1e5, 1e7, ROW_COUNT)]


def generate_drift_rows(rng):
    sections, indices, (N,) = generate_layered_rows(rng)
    return sections, indices, [N, 3000.0, 500.0]


def generate_cracked_rows(rng):
    outlines = [make_random_outline(rng) for _ in range(5)]
    sections = [
        CrackedSection(
            outline.outline.oriented_rings,
            [ElasticBar(*bar[:3], 215) for bar in outline.bars],
            15,
            8,
            origin=outline.outline.centroid,
        )
        for outline in outlines
    ]
    return sections, rng.integers(5, size=ROW_COUNT), list(rng.normal(size=(3, ROW_COUNT)) * [[1e6], [1e8], [1e8]])


def generate_surface_rows(rng):
    aci, en = UltimateRule(math.inf, factors=((0.002, 0.65), (0.005, 0.9))), UltimateRule(math.inf, 0.0023)
    sections = generate_cracked_rows(rng)[0]
    for outline in *OUTLINES.values(), *(make_random_outline(rng) for _ in range(4)):
        sections.append(UltimateSurface(outline))
        sections.append(UltimateSurface(replace(outline, concrete=StressBlock(25, 0.8)), aci))
        sections.append(UltimateSurface(replace(outline, concrete=Parabola(60)), en))
    indices = rng.integers(len(sections), size=ROW_COUNT)
    N = generate_axial_forces(rng, [sections[index].axial_limits for index in indices])
    return sections, indices, [N, *rng.normal(size=(2, ROW_COUNT))]


def generate_state_rows(rng):
    sections, indices, _ = generate_layered_rows(rng)
    return sections, indices, [0.0, rng.normal(0, 0.003, ROW_COUNT), rng.uniform(0, 1e-4, ROW_COUNT)]


ENTRY_POINTS = {
    "forces": (integration.integrate_stresses_row, generate_state_rows, 3),
    "axial limits": (axial.calculate_axial_limits_row, generate_layered_rows, 2),
    "key points": (curves.solve_key_points_row, generate_layered_rows, KEY_POINTS_SIZE),
    "curve": (curves.solve_curve_row, generate_layered_rows, KEY_POINTS_SIZE + 3 * 11),
    "peak state": (curves.solve_peak_state_row, generate_peak_rows, 3),
    "drift": (curves.solve_drift_capacity_row, generate_drift_rows, 4),
    "moment capacity": (planes.solve_moment_capacity_row, generate_surface_rows, planes.PLANE_SIZE),
    "contour point": (biaxial.solve_contour_point_row, generate_surface_rows, planes.PLANE_SIZE),
    "biaxial capacity": (biaxial.solve_biaxial_capacity_row, generate_surface_rows, planes.PLANE_SIZE + 3),
    "stress plane": (elastic.solve_stress_plane_row, generate_cracked_rows, 3),
}


@requires_numba
@pytest.mark.parametrize(("solve_row", "generate_rows", "output_count"), ENTRY_POINTS.values(), ids=ENTRY_POINTS)
def test_compiled_equals_interpreted_in_any_row_order(solve_row, generate_rows, output_count):
    sections, indices, columns = generate_rows(rng := np.random.default_rng(1))
    statuses, outputs = KernelRunner(math.inf).solve_rows(solve_row, sections, indices, columns, output_count)
    assert (statuses == RowStatus.SOLVED).mean() > 0.7
    assert (np.isfinite(outputs) == (statuses == RowStatus.SOLVED)[:, None]).all()
    for order in np.argsort(indices).repeat(2), rng.permutation(ROW_COUNT), [7]:
        reordered = [column if isinstance(column, float) else column[order] for column in columns]
        compiled = KernelRunner(0).solve_rows(solve_row, sections, indices[order], reordered, output_count)
        assert compiled[0].tolist() == statuses[order].tolist()
        np.testing.assert_allclose(compiled[1], outputs[order], rtol=1e-12)


@requires_numba
def test_large_call_switches_at_once_and_small_calls_switch_cumulatively():
    def solve_rows(runner, count):
        return runner.solve_rows(planes.solve_moment_capacity_row, [surface], [0] * count, [N[:count], 0.0], 9)[1]

    surface, N = UltimateSurface(OUTLINES["L"]), np.linspace(0, 1e6, 50_000)
    outputs = solve_rows(runner := KernelRunner(), len(N))
    assert runner.is_compiled
    assert runner.interpreted_seconds < 0.1
    np.testing.assert_allclose(outputs, solve_rows(KernelRunner(0), len(N)), rtol=1e-12)
    solve_rows(runner := KernelRunner(0.05), 1)
    assert not runner.is_compiled
    while runner.interpreted_seconds < 0.05:
        solve_rows(runner, 1)
    solve_rows(runner, 1)
    assert runner.is_compiled


def run_python(script, **options):
    return subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True, **options).stdout


def test_kernel_is_interpreted_without_numba():
    assert run_python("import sys; sys.modules['numba'] = None" + CHILD_SCRIPT).split() == ["345000", "False"]


def test_one_member_check_does_not_import_numba():
    sample = Path(__file__).resolve().parents[2] / "samples" / "column.yaml"
    script = f"import sys, rccheck; print(len(rccheck.check({str(sample)!r}).results) > 0, 'numba' in sys.modules)"
    assert run_python(script).split() == ["True", "False"]


@requires_numba
def test_cache_follows_every_kernel_module_and_is_optional(tmp_path, monkeypatch):
    package = tmp_path / "rccheck"
    shutil.copytree(Path(rccheck.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__"))
    cache, source = package / "section" / "kernel" / "__pycache__", package / "section" / "kernel" / "axial.py"
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    assert run_python(CHILD_SCRIPT, cwd=tmp_path).split() == ["345000", "True"]
    assert list(cache.glob("*.nbc"))
    source.write_text(source.read_text("utf-8").replace("= -section.workspace", "= -2 * section.workspace"), "utf-8")
    assert run_python(CHILD_SCRIPT, cwd=tmp_path).split() == ["690000", "True"]

    # A file in the place of each cache directory makes it unwritable, even for root.
    shutil.rmtree(cache)
    cache.touch()
    for name in "HOME", "XDG_CACHE_HOME":
        monkeypatch.setenv(name, str(cache))
    assert run_python(CHILD_SCRIPT, cwd=tmp_path).split() == ["690000", "True"]


def test_row_that_does_not_converge_is_not_returned(monkeypatch):
    monkeypatch.setattr(planes, "_MAX_ITERATIONS", 1)
    monkeypatch.setattr(runtime.RUNNER, "is_compiled", False)
    monkeypatch.setattr(runtime.RUNNER, "switch_seconds", math.inf)
    results = solve_key_point_arrays([REFERENCE, HOOPED], [0, 1, 0], [0.0, 0.0, 1e9])
    assert results.status.tolist() == [RowStatus.NO_CONVERGENCE, RowStatus.SOLVED, RowStatus.BEYOND_AXIAL_CAPACITY]
    assert np.isnan(results.peak_moment).tolist() == [True, False, True]
    with pytest.raises(SolverError, match="did not converge"):
        results.get_row(0)


def test_invalid_indices_and_column_lengths_raise_errors():
    for indices in [1], [-1], [0, -1], [0, 1]:
        with pytest.raises(IndexError, match="section_indices"):
            solve_key_point_arrays([REFERENCE], indices, 0.0)
    with pytest.raises(ValueError, match="a column has 1 values"):
        solve_key_point_arrays([REFERENCE], [0, 0], [0.0])
