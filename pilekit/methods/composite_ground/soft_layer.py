"""The pressure on a soft underlying layer, with the footing's load spread at an angle θ (GB 50007, 5.2.7)."""

from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from pilekit.checks.bearing import layer_capacity
from pilekit.checks.site import OF_THE_TABLE
from pilekit.codes.gb50007 import DEPTH_FACTORS, cover, spread_angle
from pilekit.core.errors import InputError
from pilekit.core.quantity import Procedure, Quantity, Text
from pilekit.core.sheet import Sheet
from pilekit.core.source import GB50007
from pilekit.core.term import greatest, named, tan_deg
from pilekit.methods.composite_ground.capacity import Bearing
from pilekit.methods.composite_ground.loads import mean_unit_weight
from pilekit.piles.axial import axial_resistance
from pilekit.soil.profile import Profile
from pilekit.soil.settlement import SoilColumn

if TYPE_CHECKING:
    from pilekit.methods.composite_ground.case import CompositeGround

CODE = GB50007.clause("5.2.7")
ANGLES = GB50007.table("5.2.7", confirmed=False)
ELASTIC = Text("Boussinesq, as the table of θ starts at E_s1/E_s2 = 3", "E_s1/E_s2 < 3，按 Boussinesq 解")
CONTRAST = Quantity("E_s1/E_s2", "", "mean modulus above over the soft layer's", "上下层压缩模量之比")

# With η_d = 1, a depth correction gives back all the overburden but that of 0.5 m of soil: at most about this, in kPa.
UNCORRECTED = 10.0
WEAKEST = 50.0  # kPa, taken as the f_ak of a layer that has none and is softer than the one under the footing


class SoftLevel(NamedTuple):
    """The check at one depth below ground. `contrast` is None where θ is given, and `theta` where none is used."""

    depth: float
    contrast: float | None
    theta: float | None
    p_z: float
    p_cz: float
    f_az: float


def depths_to_check(case: "CompositeGround") -> list[float]:
    """The depth given; else the level of the tips, and the top of each layer that is weaker than the one above."""
    ground, top = case.ground, round(case.depth + case.treated_depth, 9)
    if case.soft_layer and (depth := case.soft_layer.depth):
        if depth < top:
            raise InputError(f"soft_layer.depth: {depth:g} m is above the foot of the raft and its piles, {top:g} m")
        ground.reach(depth + 0.01, "the soft layer")
        return [depth]
    edges, layers = ground.cut(top, ground.bottom)
    weaker = edges[1:-1][np.diff(_capacities(case, ground, layers.tolist())) < 0].tolist()
    among_piles = [float(ground.edges[index]) for index in _soft_among_piles(case, ground)]
    return among_piles + ([top, *weaker] if case.treated_depth or not weaker else weaker)


def _capacity(case: "CompositeGround", ground: Profile, index: int) -> float | None:
    """A layer's f_ak, or what its strength gives, within one width of the footing below its top or the base."""
    top = max(float(ground.edges[index]), case.depth)
    return layer_capacity(ground, index, top, top + case.base().least_side)


def _capacities(case: "CompositeGround", ground: Profile, layers: list[int]) -> list[float]:
    found = {index: _capacity(case, ground, index) for index in layers}
    if lacking := [index for index, capacity in found.items() if capacity is None]:
        raise ground.lacking("f_ak", lacking)
    return [capacity or 0.0 for capacity in found.values()]


def _soft_among_piles(case: "CompositeGround", ground: Profile) -> list[int]:
    """The layers that the piles enter, and that are weaker than the soil on which the capacity counts."""
    layers = ground.cut(case.depth + case.head, case.depth + case.treated_depth)[1].tolist()[1:]
    return [index for index in layers if (_capacity(case, ground, index) or np.inf) < (case.f_sk or case.f_ak)]


def _left_to_soil(case: "CompositeGround", ground: Profile, bearing: Bearing, p0: float, depth: float) -> float:
    """The part of p0 that the piles do not carry past this depth, over the share of the plan that bears it."""
    head = case.depth + case.head
    on_soil, share = p0, 1.0
    for name, single in bearing.piles.items():
        pile = getattr(case, name)
        if depth >= head + pile.length - 1e-9:
            continue
        if single.n is None:
            given_back = axial_resistance(ground, pile, head, depth - head, "a").shaft
            carried = max(float(bearing.lambdas[name] * single.R_a - given_back), 0.0)
            on_soil = on_soil - named(f"p_{name}", float(single.m / single.A_p) * carried)
            share -= float(single.m)
        else:
            share += float(single.m * (single.n - 1))
    return on_soil if share == 1 else greatest(on_soil, 0) / named("a_s", share)


def has_moduli(case: "CompositeGround", depth: float) -> bool:
    """Whether every layer has a modulus, from the piles' heads down to the layer at this depth."""
    layers = case.ground.cut(case.depth + case.head, depth + 1e-6)[1]
    return all(case.soil[index].Es for index in layers.tolist())


def calculate(
    sheet: Sheet["CompositeGround"], column: SoilColumn | None, bearing: Bearing, p0: float, depths: list[float]
) -> SoftLevel:
    """Write down the level that governs. `column` has Yan's moduli, which are those of JGJ 79."""
    case, ground = sheet.case, sheet.case.ground
    levels = [_level(sheet, ground, column, _left_to_soil(case, ground, bearing, p0, depth), depth) for depth in depths]
    worst = max(levels, key=lambda level: (level.p_z + level.p_cz) / level.f_az)
    _hold_options(sheet, column, depths)
    sheet.heading("Soft underlying layer", "软弱下卧层验算")
    sheet.put("soft_layer_depth", worst.depth, Procedure("the level that governs", "控制深度"))
    if worst.contrast is not None:
        sheet.step(CONTRAST, worst.contrast, Procedure("Yan's moduli, by thickness", "阎明礼法模量，按厚度加权"))
    if worst.theta is not None:
        sheet.put("theta", worst.theta, "" if worst.contrast is None else ANGLES)
    p_z = sheet.put("p_z", worst.p_z, ELASTIC if worst.theta is None else CODE)
    p_cz = sheet.put("p_cz", worst.p_cz)
    f_az = sheet.put("f_az", worst.f_az, CODE)
    return worst._replace(p_z=p_z, p_cz=p_cz, f_az=f_az)


def overloaded_layers(case: "CompositeGround", column: SoilColumn | None, bearing: Bearing, p0: float) -> list[int]:
    """The layers under the piles that may not carry the added pressure, judged without their unit weights."""
    ground, top = case.ground, round(case.depth + case.treated_depth, 9)
    above = np.inf if case.piles() else case.f_ak  # under piles, the level of the tips is always tried
    levels = [
        (index, float(ground.edges[index]), _capacity(case, ground, index) or 0.0)
        for index in _soft_among_piles(case, ground)
    ]
    for index, (upper, lower) in enumerate(pairwise(ground.edges.tolist())):
        if lower > max(upper, top):
            f_ak = _capacity(case, ground, index) or _guessed_f_ak(case, ground, index)
            if f_ak < above:
                levels.append((index, max(upper, top), f_ak))
            above = f_ak
    suspects = []
    for index, depth, f_ak in levels:
        on_soil = _left_to_soil(case, ground, bearing, p0, depth)
        if f_ak < on_soil + UNCORRECTED:
            contrast = _contrast(case, column, depth, case.soil[index].Es)
            if _added_pressure(case, on_soil, depth, _angle(case, depth, contrast)) + UNCORRECTED > f_ak:
                suspects.append(index)
    return list(dict.fromkeys(suspects))


def _hold_options(sheet: Sheet["CompositeGround"], column: SoilColumn | None, depths: list[float]) -> None:
    """The stated θ and η_d, against those of the code for each level that is checked."""
    case, ground = sheet.case, sheet.case.ground
    layers = [case.soil[int(ground.index(depth))] for depth in depths]
    eta_d = min(DEPTH_FACTORS.get(layer.soil_type or "mud", 4.4) for layer in layers)
    sheet.hold_within("soft_layer.eta_d", 0.0, eta_d, OF_THE_TABLE)
    if all(case.soil[index].gamma for index in ground.cut(0.0, max(depths))[1]):
        sheet.hold_within("soft_layer.gamma_m", 0.0, mean_unit_weight(ground, max(depths)), OF_THE_TABLE)
    if case.soft_layer and case.soft_layer.theta is not None:
        if column and has_moduli(case, max(depths)):
            whose = Text("left out, and so taken from the code", "不输入，按规范取值")
            sheet.hold("soft_layer.theta", None, whose, quiet=True)
        else:
            sheet.hold_within("soft_layer.theta", 0.0, 30.0, Text("the most in the code's table", "规范表中的最大值"))


def _guessed_f_ak(case: "CompositeGround", ground: Profile, index: int) -> float:
    """For a layer that has none: from the layer under the footing, in proportion to their moduli."""
    under_footing = case.bearing_layer
    if index == under_footing:
        return case.f_ak
    Es, Es_under_footing = case.soil[index].Es, case.soil[under_footing].Es
    if Es is None or Es_under_footing is None:
        return np.inf
    return min(WEAKEST, case.f_ak) if Es < Es_under_footing else case.f_ak * Es / Es_under_footing


def _contrast(case: "CompositeGround", column: SoilColumn | None, depth: float, Es: float | None) -> float | None:
    """The mean modulus of the ground above this depth, over `Es`."""
    if column is None or Es is None:
        return None
    z = max(depth - case.depth, 1e-6)
    edges = [min(top, z) for top in column.tops.tolist()] + [z]
    weighted = sum(E * (foot - top) for E, (top, foot) in zip(column.moduli.tolist(), pairwise(edges), strict=True))
    return weighted / z / Es


def _angle(case: "CompositeGround", depth: float, contrast: float | None) -> float | None:
    if contrast is None or contrast < 3:
        return None
    return spread_angle(contrast, (depth - case.depth) / case.base().least_side)


def _added_pressure(case: "CompositeGround", p0: float, depth: float, theta: float | None) -> float:
    """p_z: spread at θ, or with no θ, Boussinesq's stress under the centre."""
    if theta is None:
        return case.base().centre_stress(depth - case.depth) * p0
    z = named("d_z", depth) - named("d_f", case.depth)
    return case.base().spread_pressure(p0, 2 * z * tan_deg(named("θ", theta)))


def _level(
    sheet: Sheet["CompositeGround"], ground: Profile, column: SoilColumn | None, p0: float, depth: float
) -> SoftLevel:
    case = sheet.case
    options: Any = sheet.given.soft_layer
    contrast, theta = None, options.theta
    if theta is None:
        contrast = _contrast(case, column, depth, float(ground.at("Es", depth)))
        theta = _angle(case, depth, contrast)
    d_z = named("d_z", depth)
    gamma_m = options.gamma_m or named("γ_m", mean_unit_weight(ground, depth))
    (f_ak,) = _capacities(case, ground, [int(ground.index(depth))])
    f_az = named("f_ak,z", f_ak) + options.eta_d * gamma_m * cover(d_z)
    return SoftLevel(depth, contrast, theta, _added_pressure(case, p0, depth, theta), gamma_m * d_z, f_az)
