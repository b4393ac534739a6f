"""The equations of Zhu et al. for the bridge pile. Those of the raft, (1) to (26), are in `piled_raft.equations`.

The yield function (27) and the plastic potential (28) are written in `fem.mohr_coulomb`, beside the elements that call
them at every point. Equations (29) and (30) are missing from the copy of the paper that was used.
"""

from typing import TypeVar

import numpy as np

from pilekit.core.term import PI, sqrt
from pilekit.fem.mohr_coulomb import plastic_potential as plastic_potential
from pilekit.fem.mohr_coulomb import yield_function as yield_function

Values = TypeVar("Values", float, np.ndarray)  # one number, or one for each depth

STRESS_RATIO_LIMIT = 0.1  # soil is taken not to compress below this ratio: Zhu et al., §1.6
RUPTURE_LOW, RUPTURE_HIGH = 19.7, 31.5  # k_r of normal concrete: Zhu et al., (33)
ULTIMATE_LOW, ULTIMATE_HIGH = 1.7, 6.5  # ultimate over cracking moment: Zhu et al., §4.3
MOMENT_SAFETY = 1.5  # on the ultimate moment: Zhu et al., §4.3


def stress_ratio(sigma_z: Values, sigma_s: Values) -> Values:
    """Added vertical stress over the effective stress from the soil's own weight. Zhu et al., §1.6."""
    return sigma_z / sigma_s


def lateral_pressure(sigma: Values) -> Values:
    """Pressure on a pile that does not give way, from the added horizontal stress, in kPa. Zhu et al., §1.6."""
    return 2 * sigma


def limiting_pressure(S_u: Values) -> Values:
    """Greatest pressure that clay can put on a pile below three diameters, in kPa. Zhu et al., §4.3."""
    return 9 * S_u


def shear_modulus(E: Values, nu: float) -> Values:
    """Shear modulus G_s of the soil, for the two springs below, in kPa."""
    return E / (2 * (1 + nu))


def normal_spring(E_p: float, G_s: Values, nu: float, d: float) -> Values:
    """Stress across the shaft for each metre of relative movement, k_n in kN/m³. Zhu et al., (31)."""
    G = G_s * (1 + 0.75 * nu)
    return 10.925 * G * (E_p / G) ** (-1 / 7) / (PI * d)


def shear_spring(E_p: float, E_s: Values, G_s: Values, L: float, d: float) -> Values:
    """The spring along the shaft as it is printed, k_s in kN/m³. Zhu et al., (32)."""
    slenderness = 1 + 7 * (L / d) ** -0.6
    return 1.3 * G_s * (E_p / E_s) ** (-1 / 40) * slenderness / d


def shaft_spring(E_p: float, E_s: Values, G_s: Values, L: float, d: float) -> Values:
    """Stress along the shaft for each metre of relative movement, in kN/m³. Zhu et al., (32), corrected.

    The printed (32) divides the spring of a metre of pile by d. A stress needs the perimeter π d, as in (31).
    """
    return shear_spring(E_p, E_s, G_s, L, d) / PI


def cylinder_strength(E_c: float) -> float:
    """Strength f'_c of concrete from its Young's modulus, both in kPa. Zhu et al., §4.3."""
    return (E_c / 151000) ** 2


def cracking_moment(k_r: float, f_c: float, I_g: float, z_t: float) -> float:
    """Moment M_cr at which the concrete cracks, a distance z_t from the axis, in kN·m. Zhu et al., (33)."""
    return k_r * sqrt(f_c) * I_g / z_t
