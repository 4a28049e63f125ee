"""A slow reference solver that uses thin layers and small curvature steps.

Only a section's input fields are read. The laws are transcribed from their publications: EN 1992-1-1 for the parabola,
Sakino and Sun for NewRC, Mander et al. for Mander concrete, and Sun et al. for bars without a yield plateau.
"""

import math
from typing import NamedTuple

import numpy as np

from rccheck.section import Circle, ElasticPlastic, Mander, Parabola


def calculate_steel_stress(steel, strain):
    if isinstance(steel, ElasticPlastic):
        return np.clip(steel.Es * strain, -steel.factor * steel.fy, steel.factor * steel.fy)
    Q, n = 0.1 * (100 * steel.fracture_strain) ** -2.5, steel.exponent
    characteristic_strain = (steel.factor * steel.fu - Q * steel.Es * steel.fracture_strain) / (steel.Es * (1 - Q))
    return steel.Es * strain * (Q + (1 - Q) / (1 + np.abs(strain / characteristic_strain) ** n) ** (1 / n))


def calculate_yield_strain(steel):
    return steel.factor * steel.fy / steel.Es + (0 if isinstance(steel, ElasticPlastic) else 0.002)


def calculate_concrete_strains(concrete):
    """Return the peak strain and the crushing strain of ``concrete``."""
    fc = concrete.fc
    if isinstance(concrete, Mander):
        return 0.002 * (1 + 5 * ((concrete.fcc or fc) / fc - 1)), concrete.crushing_strain
    if not isinstance(concrete, Parabola):
        K = 1 + 23 * concrete.confinement / fc
        return 0.00094 * fc**0.25 * (1 + 4.7 * (K - 1) if K <= 1.5 else 3.35 + 20 * (K - 1.5)), math.inf
    if fc <= 50:
        return 0.002, 0.0035
    peak = (2 + 0.085 * (min(fc, 90) - 50) ** 0.53) / 1000
    return peak, max(peak, (2.6 + 35 * ((90 - min(fc, 90)) / 100) ** 4) / 1000)


def calculate_concrete_stress(concrete, strain):
    fc, peak = concrete.fc, calculate_concrete_strains(concrete)[0]
    X = np.maximum(strain, 0) / peak
    if isinstance(concrete, Parabola):
        n = 2 if fc <= 50 else 1.4 + 23.4 * ((90 - min(fc, 90)) / 100) ** 4
        return concrete.factor * fc * (1 - (1 - np.minimum(X, 1)) ** n)
    if isinstance(concrete, Mander):
        fcc, Ec = concrete.fcc or fc, 5000 * math.sqrt(fc)
        r, x = Ec / (Ec - fcc / peak), X if concrete.fcc else np.minimum(X, 2)
        return concrete.factor * fcc * x * r / (r - 1 + x**r) * (1 if concrete.fcc else np.clip(3 - X, 0, 1))
    fcc = fc + 23 * concrete.confinement
    A = (6900 + 3320 * math.sqrt(fc)) * peak / fcc
    W = max(1.5 - 0.0171 * fc + 2.39 * math.sqrt(concrete.confinement), 1.05 - A)
    numerator, denominator = X * (A + (W - 1) * X), 1 + X * (A - 2 + W * X)
    return concrete.factor * fcc * np.maximum(numerator, 0) / np.where(numerator > 0, denominator, 1)


def _get_depth_range(shape):
    if isinstance(shape, Circle):
        return shape.centre - shape.diameter / 2, shape.centre + shape.diameter / 2
    return shape.top, shape.bottom


def _calculate_width(shape, depth):
    if isinstance(shape, Circle):
        return 2 * np.sqrt(np.maximum(shape.diameter**2 / 4 - (depth - shape.centre) ** 2, 0))
    return shape.width


class SteppedCurve(NamedTuple):
    curvature: np.ndarray
    moment: np.ndarray
    top: np.ndarray
    ultimate_by: str


class LayerSolver:
    """A reference solver that divides each shape into `count` layers between its top and the neutral axis."""

    def __init__(self, section, count=5000):
        self.section, self.midpoints = section, (np.arange(count) + 0.5) / count
        self.parts = [(shape, section.concrete, 1) for shape in section.shapes]
        if core := section.core:
            self.parts += [(core.shape, section.concrete, -1), (core.shape, core.concrete, 1)]
        spans = np.array([_get_depth_range(shape) for shape in section.shapes])
        widths = [math.pi * s.diameter / 4 if isinstance(s, Circle) else s.width for s in section.shapes]
        areas = widths * (spans[:, 1] - spans[:, 0])
        self.depth, self.centroid = spans.max(), areas @ spans.mean(axis=1) / areas.sum()
        self.depths, self.areas = np.array([(bar.depth, bar.area) for bar in section.bars]).T
        low, high = _get_depth_range(core.shape) if core else (math.inf, math.inf)
        self.in_core = (low <= self.depths) & (self.depths <= high)
        self.force_scale = areas.sum() * section.concrete.fc + self.areas.sum() * section.steel.fy
        """The reference force for absolute tolerances."""

    def calculate_forces(self, top, curvature):
        """Calculate N and M for the top strain ``top`` and a non-negative ``curvature``."""
        section = self.section
        top, curvature = (np.asarray(a, dtype=float)[..., None] for a in (top, curvature))
        strain = top - curvature * self.depths
        displaced = calculate_concrete_stress(section.concrete, strain)
        if section.core:
            displaced = np.where(self.in_core, calculate_concrete_stress(section.core.concrete, strain), displaced)
        force = (calculate_steel_stress(section.steel, strain) - displaced) * self.areas
        N, M = force.sum(axis=-1), force @ (self.centroid - self.depths)
        axis = top / np.maximum(curvature, 1e-30)
        for shape, concrete, sign in self.parts:
            start, end = _get_depth_range(shape)
            height = np.clip(axis, start, end) - start
            depth = start + height * self.midpoints
            area = sign * _calculate_width(shape, depth) * height / len(self.midpoints)
            force = calculate_concrete_stress(concrete, top - curvature * depth) * area
            N, M = N + force.sum(axis=-1), M + (force * (self.centroid - depth)).sum(axis=-1)
        return N, M

    def calculate_axial_limits(self):
        fracture_strain = self.section.steel.fracture_strain
        inner_concrete = (self.section.core or self.section).concrete
        strains = np.geomspace(1e-4, min(fracture_strain, calculate_concrete_strains(inner_concrete)[1]), 4000)
        coarse_solver = LayerSolver(self.section, 1000 if isinstance(self.section.shapes[0], Circle) else 1)
        compression = coarse_solver.calculate_forces(strains, 0 * strains)[0].max()
        return -float(self.calculate_forces(-fracture_strain, 0)[0]), float(compression)

    def solve_top_strain(self, N, curvature, initial_strain):
        """Return a top strain at which the axial force equals ``N`` at ``curvature``, or None if none is found.

        The search starts at ``initial_strain``, and increases the strain if the force there is below ``N`` or decreases
        it otherwise.
        """
        direction = 1 if self.calculate_forces(initial_strain, curvature)[0] < N else -1
        scale = max(abs(initial_strain), 1e-4)
        spans = [(0, 0.06 * scale, 7), (0, 0.1 * scale, 150), (0.1 * scale, scale, 100), (scale, scale + 0.3, 1000)]
        for start, end, count in spans:
            tops = initial_strain + direction * (np.geomspace if start else np.linspace)(start, end, count)
            if (direction * (force := self.calculate_forces(tops, curvature)[0] - N) >= 0).any():
                break
        else:
            return None
        for _ in range(3):
            i = max(int(np.argmax(direction * force >= 0)), 1)
            low, high, before, after = tops[i - 1], tops[i], force[i - 1], force[i]
            if abs(after - before) < 1e-3 * self.force_scale * self.areas.sum() / self.depth**2:
                break
            tops = np.linspace(low, high, 9)
            force = self.calculate_forces(tops, curvature)[0] - N
        return low + (high - low) * before / (before - after) if before != after else low

    def _find_exceeded_limit(self, top, curvature):
        strain = top - curvature * self.depths
        if top > min(calculate_concrete_strains(self.section.concrete)[1], 0.25):
            return "concrete crushing"
        if core := self.section.core:
            core_strain = top - curvature * _get_depth_range(core.shape)[0]
            if core_strain > calculate_concrete_strains(core.concrete)[1]:
                return "concrete crushing"
        return "bar fracture" if np.abs(strain).max() > self.section.steel.fracture_strain else None

    def trace_curve(self, N, growth=0.03):
        """Trace the curve under ``N``, halving the step to locate the ultimate point."""
        top = self.solve_top_strain(N, 0.0, 0.0)
        states = [(0.0, float(self.calculate_forces(top, 0)[1]), top)]
        peak, step, ultimate_by = states[0][1], math.inf, ""
        while step > 1e-5 * states[-1][0] + 1e-15:
            last, _, last_top = states[-1]
            step = min(step, growth * (last + 3e-4 / self.depth))
            top = self.solve_top_strain(N, last + step, last_top)
            event = "axial collapse" if top is None else self._find_exceeded_limit(top, last + step)
            if not event:
                moment = float(self.calculate_forces(top, last + step)[1])
                has_moment_loss = peak - moment > max(0.2 * abs(peak), 1e-6 * self.force_scale * self.depth)
                event = "moment loss" if has_moment_loss else None
            if event:
                step, ultimate_by = step / 2, event
            else:
                states.append((last + step, moment, top))
                peak, step = max(peak, moment), 1.3 * step
        return SteppedCurve(*np.array(states).T, ultimate_by)

    def interpolate_yield_curvature(self, curve):
        """Interpolate the first-yield curvature between two steps of ``curve``."""
        section = self.section
        concrete = section.core.concrete if section.core else section.concrete
        steel = (curve.curvature * self.depths.max() - curve.top) / calculate_yield_strain(section.steel)
        yield_ratio = np.maximum.accumulate(np.maximum(steel, curve.top / calculate_concrete_strains(concrete)[0]))
        return float(np.interp(1, yield_ratio, curve.curvature))
