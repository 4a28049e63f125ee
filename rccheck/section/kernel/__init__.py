"""The section solver as scalar loops, which `rccheck.section.runtime` interprets or compiles with numba.

Every function here must stay within the subset of Python that numba compiles: no allocation, exception, closure,
generator, recursion or `:=`. A failed iteration returns NaN or a status. Both modes must execute the same
floating-point operations, so do not use `math.hypot`, `sum` or integer powers, which numba implements differently.

Compression is positive. With the neutral axis at `angle`, a point has the rotated coordinates

    u = x cos(angle) - y sin(angle),    v = x sin(angle) + y cos(angle)

and the strain `axial_strain + curvature * v`. A function whose name ends in `_row` is an entry point: it reads one row
of `inputs`, fills one row of `outputs`, and returns a status.
"""
