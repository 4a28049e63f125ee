"""The yield moment on which Machida, Mutsuyoshi and Toyoda base their ductility factor."""

from rccheck.section import Elastic, ElasticPlastic, Section, calculate_forces, find_root

MODULAR_RATIO = 15
_MAX_STRAIN_RATIO = 1024.0
"""The upper limit of the search for the compressed-face strain, as a multiple of the yield strain."""


def calculate_cracked_yield_moment(section: Section, fy: float, N: float) -> float | None:
    """Calculate the moment at which the deepest bars of the cracked elastic ``section`` reach ``fy``.

    The moment is about the gross centroid, and each bar area is multiplied by ``MODULAR_RATIO``. Returns None if the
    bars cannot reach ``fy`` at a positive moment under the axial force ``N``.
    """
    d = max(bar.depth for bar in section.bars)

    # The steel modulus is normalized to 1, and the strength limits are set too high to be reached.
    concrete = Elastic(_MAX_STRAIN_RATIO * fy, 1 / MODULAR_RATIO)
    steel = ElasticPlastic(2 * _MAX_STRAIN_RATIO * fy, 1.0)
    elastic = Section(section.shapes, concrete, section.bars, steel, deduct_bar_area=False)

    def calculate_elastic_forces(slope: float) -> tuple[float, float]:
        """Return N and M for a steel stress that varies linearly from −fy at depth d to (``slope`` − 1) fy
        at the top.
        """
        return calculate_forces(elastic, fy * (slope - 1), fy * slope / d)

    high = 2.0
    while calculate_elastic_forces(high)[0] < N and high < _MAX_STRAIN_RATIO:
        high *= 2
    if not calculate_elastic_forces(0.0)[0] < N <= calculate_elastic_forces(high)[0]:
        return None
    moment = calculate_elastic_forces(find_root(lambda slope: calculate_elastic_forces(slope)[0] - N, 0.0, high))[1]
    return moment if moment > 0 else None
