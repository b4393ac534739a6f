"""The formulas and tables of JGJ 94-2008, the code for pile foundations. They are taken second-hand."""

from collections.abc import Callable
from functools import partial

import numpy as np

from pilekit.core.term import named, tan_deg
from pilekit.piles.axial import AxialResistance, axial_resistance
from pilekit.piles.m_method import unit_flexibility
from pilekit.piles.pile import Pile, Section
from pilekit.soil.profile import GAMMA_W, Array, Layer, Profile

EDGE_ALLOWANCE = 1.2  # on R_a, for the most loaded pile under an eccentric load
LINEAR_LIMIT = 0.01  # m: the displacement at the ground up to which linear springs hold
CRACKED = 0.85  # the factor on the EI of reinforced concrete
STIFFEST_MUD = 6000.0  # kN/m⁴: the top of the range of m for mud
UNDER_TIP = 3  # diameters of the bearing layer that a tip needs under it. 3.3.3, recalled
_IN_BEARING_LAYER = {"sand": 1.5, "gravel": 1.0, "rock": 0.4}  # diameters; 2 in other soil. 3.3.3, recalled


def size_factor(pile: Pile, name: str, layer: Layer) -> float:
    """ψ of 5.3.6 on q_sk or q_pk, for a bored pile over 0.8 m. Unknown soil is taken as sand."""
    if pile.installation == "precast" or pile.d <= 0.8:
        return 1.0
    is_fine = layer.soil_type in ("mud", "clay", "silt")
    exponent = {"q_sk": 1 / 5, "q_pk": 1 / 4}[name] if is_fine else 1 / 3
    return (0.8 / float(pile.d)) ** exponent


def ultimate_resistance(ground: Profile, pile: Pile, head: float, length: float) -> AxialResistance:
    """Q_uk by 5.3.5, with its size factors."""
    return axial_resistance(ground, pile, head, length, factor=partial(size_factor, pile))


def cone_friction(f_s: float, is_sand: bool) -> float:
    """β f_s, from the friction on a cone's sleeve in kPa. 5.3.4."""
    return 5.05 * f_s**0.55 if is_sand else 10.04 * f_s**0.45


def socket_factor(f_rk: float, h_r_over_d: float) -> float:
    """ζ_r of table 5.3.9, for the side and the base of a socket together. Most of the table is recalled."""
    depths = [0, 0.5, 1, 2, 3, 4, 5, 6, 7, 8]
    soft = np.interp(h_r_over_d, depths, [0.60, 0.80, 0.95, 1.18, 1.35, 1.48, 1.57, 1.63, 1.66, 1.70])
    hard = np.interp(h_r_over_d, depths[:6], [0.45, 0.65, 0.81, 0.90, 1.00, 1.04])
    return float(np.interp(f_rk, [15e3, 30e3], [soft, hard]))


def open_tip_area(pile: Pile, h_b: float) -> float:
    """The area on which an open pipe bears, when it is h_b into the bearing layer. 5.3.7 and 5.3.8."""
    across = pile.d if pile.is_steel else pile.d - 2 * (pile.wall_thickness or 0.0)
    plugging = min(0.16 * h_b / max(across, 1e-9), 0.8)
    return plugging * pile.gross_area if pile.is_steel else pile.area + plugging * (pile.gross_area - pile.area)


def uplift_factor(layer: Layer, slenderness: float) -> float:
    """λ of 5.4.6, as published solutions take it. Unknown soil is taken as sand."""
    if layer.soil_type in ("mud", "clay", "silt", "rock"):
        return 0.7
    return 0.6 if slenderness >= 20 else 0.5


def uplift_factor_is_seen(layer: Layer, slenderness: float) -> bool:
    """Whether a source was seen for that λ. The others are recalled."""
    return layer.soil_type == "clay" or (layer.soil_type == "sand" and slenderness >= 20)


def uplift_resistance(ground: Profile, pile: Pile, head: float, length: float) -> float:
    """The pull that a pile may take, T_uk / 2 + G_p, with λ at the top of its range. 5.4.5 and 5.4.6."""
    T_uk = axial_resistance(ground, pile, head, length, factor=lambda _, layer: 0.7 if layer.is_granular else 0.8).shaft
    return float(T_uk / 2 + (pile.unit_weight - GAMMA_W) * pile.area * length)


def drag_factor(layer: Layer) -> float:
    """ξ_n of table 5.4.4-1, at the top of each range. Recalled."""
    return {"mud": 0.25, "clay": 0.4, "silt": 0.4}.get(layer.soil_type or "", 0.5)


def neutral_depth(ground: Profile, tip: float) -> float:
    """l_n by table 5.4.4-2, at the top of each range. l_0 ends with the last soft layer on the pile."""
    edges, index = ground.cut(0.0, tip)
    is_firm = [ground.layers[i].soil_type in ("sand", "gravel", "rock") for i in index]
    l_0 = max((bottom for bottom, firm in zip(edges[1:], is_firm, strict=True) if not firm), default=tip)
    under_tip = ground.layers[ground.under(tip)].soil_type
    return float(l_0) * {"sand": 0.8, "gravel": 0.9, "rock": 1.0}.get(under_tip or "", 0.6)


def neutral_depth_is_seen(ground: Profile, tip: float) -> bool:
    return ground.layers[ground.under(tip)].soil_type in ("gravel", "rock")


def drag_load(
    ground: Profile, l_n: float, added: Callable[[Array], Array], q_s: Callable[[int], float], xi: float | None = None
) -> float:
    """Σ q_n l above the neutral point. A layer drags with ξ_n σ′ at its middle, and at most with its q_s. 5.4.4."""
    edges, index = ground.cut(0.0, l_n)
    middles = (edges[:-1] + edges[1:]) / 2
    stresses = np.maximum(ground.effective_stress(middles) + added(middles), 0)
    total: float = 0
    for i, l_i, stress in zip(index.tolist(), np.diff(edges), stresses, strict=True):
        q_n = named("ξ_n", xi or drag_factor(ground.layers[i])) * named(f"σ_{i + 1}", stress)
        total += np.minimum(q_n, q_s(i)) * named(f"l_{i + 1}", l_i)
    return total


def tip_share(ground: Profile, d: float, head: float, tip: float) -> tuple[float, int]:
    """The share of its layer's tip resistance on which a pile can count, and the layer that sets it. After 3.3.3.

    A tip at the edge of a weaker layer has that layer's resistance. It gains its own in step with the distance, and has
    all of it at the least embedment, or 3 d above. A layer with no q_pk has none, if anything shows that it is weaker.
    """
    own = ground.under(tip)
    bearing = ground.layers[own]
    above, below = _IN_BEARING_LAYER.get(bearing.soil_type or "", 2.0) * d, UNDER_TIP * d
    shares = [(1.0, own)]
    for index in ground.cut(max(tip - above, head), min(tip + below, ground.bottom))[1].tolist():
        layer = ground.layers[index]
        clear = (tip - ground.edges[index + 1]) / above if index < own else (ground.edges[index] - tip) / below
        q_pk, own_q_pk = layer.value("q_pk"), bearing.value("q_pk")
        if q_pk is not None and own_q_pk:
            at_edge = min(q_pk / own_q_pk, 1.0)
        else:
            at_edge = 0.0 if weakness(layer, bearing, "f_ak", "Es", "q_sk", "S_u") < 0.8 else 1.0
        shares.append((float(1 - (1 - at_edge) * (1 - clear)), index))
    return min(shares, key=lambda share: share[0])


def weakness(layer: Layer, other: Layer, *names: str) -> float:
    """The least ratio of a layer's property to another's, of those that both have. Mud beside other soil has 0."""
    if layer.soil_type == "mud" != other.soil_type:
        return 0.0
    pairs = ((layer.value(name), other.value(name)) for name in names)
    return min((own / others for own, others in pairs if own is not None and others), default=1.0)


def weak_layers(ground: Profile, tip: float) -> list[int]:
    """The layers under a tip with less than a third of the bearing layer's strength or stiffness. 5.4.1."""
    own = ground.under(tip)
    below = [(index, layer) for index, layer in enumerate(ground.layers) if index > own and layer.thickness]
    return [index for index, layer in below if weakness(layer, ground.layers[own], "f_ak", "q_pk", "Es", "S_u") < 1 / 3]


def spread_under_tips(contrast: float, t_over_B: float) -> float:
    """θ in degrees, for E_s1 / E_s2 and the thickness of the hard layer under the tips over B_0. Table 5.4.1."""
    if t_over_B < 0.25:
        return 0.0
    thin, thick = (np.interp(contrast, [1, 3, 5, 10], row) for row in ([4, 6, 10, 20], [12, 23, 25, 30]))
    return float(np.interp(t_over_B, [0.25, 0.5], [thin, thick]))


def stress_on_weak_layer(*, load: float, A_0: float, B_0: float, sum_q_l: float, t: float, theta: float) -> float:
    """σ_z at t under the tips of a group A_0 × B_0, in kPa. Friction on its sides takes some of the load. 5.4.1."""
    on_sides = 1.5 * (A_0 + B_0) * sum_q_l
    spread = 2 * t * tan_deg(theta)
    return (load - on_sides) / ((A_0 + spread) * (B_0 + spread))


def weighted_gradient(ground: Profile, d: float, length: float, m: float | None = None) -> float:
    """m = Σ m_i (z_i² − z_(i−1)²) / h_m², over the depth h_m = 2 (d + 1) or a shorter pile's length. Appendix C."""
    h_m = min(2 * (d + 1), length)
    z, index = ground.cut(0.0, h_m)
    return float(ground.of("m", index, m) @ np.diff(z**2)) / h_m**2


def calculation_width(pile: Section, b0: float | str) -> float:
    """The width b0 of ground that resists the pile, in m: the paper's 2d, that of JGJ 94, or a number."""
    if b0 == "2d":
        return 2 * pile.d
    if b0 == "jgj94":
        width = 1.5 * pile.d + 0.5 if pile.d <= 1 else pile.d + 1
        return 0.9 * width if pile.shape == "round" else width
    return named("b_0", float(b0))


def capacity_by_displacement(EI: float, T: float, x_0a: float, nu_x: float) -> float:
    """R_ha in kN: three quarters of the force that moves the pile by x_0a. JGJ 94, (5.7.2-2), with α = 1 / T."""
    return 0.75 * EI * x_0a / (nu_x * T**3)


def displacement_coefficients(alpha_h: float, alpha_l0: float = 0.0) -> tuple[float, float]:
    """ν_x of JGJ 94 table 5.7.2 for a free and a fixed head. Below αh = 4 they are computed as the table's were.

    With a free length of `alpha_l0` times T, they give the displacement at the ground from a force at the head.
    """
    f_HH, f_HM, f_MM = unit_flexibility(min(alpha_h, 4.0))
    free, fixed = (2.441, 0.940) if alpha_h >= 4 else (f_HH, f_HH - f_HM**2 / f_MM)
    # The free length adds a moment at the ground. Under a fixed head, less of the head's restraint arrives there.
    restraint = (f_HM + f_MM * alpha_l0 + alpha_l0**2 / 2) / (f_MM + alpha_l0)
    added_if_fixed = alpha_l0 - restraint + f_HM / f_MM
    return free + f_HM * alpha_l0, fixed + f_HM * added_if_fixed


def interaction_factor(s: float, d: float, in_line: float, across: float) -> float:
    """η_i of a group: `in_line` piles follow each other at the spacing s, `across` stand abreast. JGJ 94, 5.7.3."""
    exponent = 0.015 * across + 0.45
    crowding = 0.15 * in_line + 0.10 * across + 1.9
    return (s / d) ** exponent / crowding


def casting_factor(installation: str | None) -> float:
    """ψ_c of 5.8.3: the low end for a pile bored under slurry, or that of a precast one."""
    return 0.85 if installation == "precast" else 0.7


def shaft_compression(*, psi_c: float, f_c: float, A: float, f_y: float, A_s: float, hoop_spacing: float) -> float:
    """The design force that a shaft takes. Its bars count only inside hoops at 100 mm or less. 5.8.2."""
    return psi_c * f_c * A + 0.9 * f_y * A_s if hoop_spacing <= 0.1 + 1e-9 else psi_c * f_c * A


def least_steel(d: float, installation: str | None) -> float:
    """4.1.1 gives 0.65 % at 0.3 m and 0.2 % at 2 m, and we join them by a line. A precast pile's is recalled."""
    return 0.006 if installation == "precast" else round(float(np.interp(d, [0.3, 2.0], [0.0065, 0.002])), 5)


def punching_factor(a_0: float, h_0: float, top: float = 0.84) -> float:
    """β_0 of a cone's side that spans a_0. At a corner pile, `top` is 0.56. 5.9.7 and 5.9.8."""
    return top / (min(max(a_0 / h_0, 0.25), 1.0) + 0.2)


def thickness_factor(h: float) -> float:
    """β_hp. 5.9.7."""
    return float(np.interp(h, [0.8, 2.0], [1.0, 0.9]))
