import numpy as np
import pytest
from section import layers
from section.examples import D13

from rccheck.section import ElasticPlastic, MenegottoPinto, NewRC, Parabola, SolverError, find_root

# The KSS785 coupons of Sun et al.: Es, proof stress, fu and strain at fu. Then, calculated independently from
# their formulas: Q, εch, the stresses at 0.5, 1 and 2%, and the proof stress of the curve.
COUPONS = {
    "D6": ((187e3, 1042, 1209, 0.0518), 0.0016375, 0.0063909, (820.85, 1107.44, 1186.56), 1014.5),
    "D10": ((177e3, 997, 1169, 0.0279), 0.0076911, 0.0064395, (779.49, 1058.83, 1145.93), 969.5),
    "D13": ((175e3, 915, 1106, 0.0529), 0.0015537, 0.0062475, (762.43, 1017.75, 1086.18), 931.2),
}


@pytest.mark.parametrize("size", COUPONS)
def test_menegotto_pinto_matches_paper_coupons(size):
    (Es, fy, fu, strain_at_fu), Q, characteristic, stresses, proof = COUPONS[size]
    bar = MenegottoPinto(fy, Es, fu, strain_at_fu)
    assert (bar.Q, bar.characteristic_strain) == pytest.approx((Q, characteristic), abs=5e-8)
    assert [bar.calculate_stress(strain) for strain in (0.005, 0.01, 0.02)] == pytest.approx(stresses, abs=0.005)
    assert bar.proof_stress == pytest.approx(proof, abs=0.05)


@pytest.mark.parametrize(
    ("fc", "peak", "crushing", "n"),
    [(50, 2.0, 3.5, 2.0), (55, 2.2, 3.1, 1.75), (60, 2.3, 2.9, 1.6), (70, 2.4, 2.7, 1.45), (90, 2.6, 2.6, 1.4)],
)
def test_parabola_strains_match_en_1992_table_3_1(fc, peak, crushing, n):
    law = Parabola(fc)
    assert (1000 * law.peak_strain, 1000 * law.crushing_strain) == pytest.approx((peak, crushing), abs=0.05)
    assert law.exponent == pytest.approx(n, abs=0.025)
    assert law.crushing_strain >= law.peak_strain


@pytest.mark.parametrize(
    "law",
    [
        ElasticPlastic(500, factor=0.87),
        D13,
        MenegottoPinto(915, 175000, 1106, 0.0529, exponent=7, factor=0.9),
        *(Parabola(fc, 0.6) for fc in (30, 70, 120)),
        *(NewRC(fc, confinement, 0.9) for fc in (20, 60, 120) for confinement in (0, 0.3, 3)),
    ],
    ids=repr,
)
def test_scalar_and_array_stresses_match_published_laws(law):
    published = layers.calculate_concrete_stress if isinstance(law, Parabola | NewRC) else layers.calculate_steel_stress
    strains = np.linspace(-0.01, 0.05, 241)
    expected = pytest.approx(published(law, strains), abs=1e-8)
    assert law.calculate_stress(strains) == expected
    assert [law.calculate_stress(strain) for strain in strains.tolist()] == expected


def test_menegotto_pinto_rejects_unreachable_fu():
    with pytest.raises(SolverError, match="no Menegotto-Pinto curve"):
        MenegottoPinto(400, 205000, 450, 0.003).calculate_stress(0.001)


def test_find_root_requires_bracketed_root():
    assert find_root(lambda x: x * x - 2, 0, 2) == pytest.approx(2**0.5, rel=1e-13)
    with pytest.raises(SolverError, match="no root is bracketed"):
        find_root(lambda x: x * x + 1, 0, 2)
