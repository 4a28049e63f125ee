"""Synthetic tensile test records from the published Menegotto-Pinto formula, implemented independently of rccheck."""

import numpy as np

D13 = {"Es": 175_000, "fu": 1106, "esu": 0.0529, "n": 3.0}
"""The KSS785 D13 bar of Sun et al. The proof stress of its curve is 931.2 MPa."""


def calculate_menegotto_pinto_stress(strain, Es, fu, esu, n):
    Q = 0.1 * (100 * esu) ** -2.5
    characteristic_strain = (fu - Q * Es * esu) / (Es * (1 - Q))
    return Es * strain * (Q + (1 - Q) / (1 + np.abs(strain / characteristic_strain) ** n) ** (1 / n))


def generate_coupon(bar=D13, *, point_count=600, noise=3.0, strain_offset=0.001, post_peak="necking", seed=1):
    """Return the strain (a fraction) and stress (MPa) arrays of a synthetic tensile test of ``bar``.

    ``post_peak`` selects the branch after the peak: "necking", "unloading", or None for no branch.
    """
    rng = np.random.default_rng(seed)
    strain = np.linspace(0, bar["esu"], point_count)
    stress = calculate_menegotto_pinto_stress(strain, **bar)
    strain = strain + strain_offset * (1 - np.exp(-stress / 40))
    tail = np.linspace(0, 1, point_count // 4)[1:]
    if post_peak == "necking":
        strain = np.append(strain, strain[-1] + 0.25 * bar["esu"] * tail)
        stress = np.append(stress, stress[-1] * (1 - 0.2 * tail**2))
    elif post_peak == "unloading":
        strain = np.append(strain, strain[-1] - tail * stress[-1] / bar["Es"])
        stress = np.append(stress, stress[-1] * (1 - tail))
    return strain + rng.normal(0, noise * 2e-6, len(strain)), stress + rng.normal(0, noise, len(stress))


def format_coupon_table(strain, stress, header="strain [%],stress [MPa]", scales=(100, 1), delimiter=","):
    rows = (f"{e * scales[0]:.7g}{delimiter}{s * scales[1]:.7g}" for e, s in zip(strain, stress, strict=True))
    return "\n".join([header, *rows]) + "\n"
