"""The load on the footing, as the mean pressures p_k and p0 on its base."""

from typing import TYPE_CHECKING, NamedTuple

from pilekit.core.errors import InputError
from pilekit.core.quantity import Procedure, Quantity
from pilekit.core.sheet import Sheet
from pilekit.core.term import greatest, named
from pilekit.methods.composite_ground import contact
from pilekit.methods.composite_ground.parts import GAMMA_M
from pilekit.soil.profile import GAMMA_W, Profile

if TYPE_CHECKING:
    from pilekit.methods.composite_ground.case import CompositeGround

FROM_TABLE = Procedure("soil table and water level", "按土层表及地下水位")
AREA = Quantity("A", "m²", "area of the base", "基础底面积")

GAMMA_FOOTING = 20.0  # mean unit weight of a footing and the soil on it, kN/m³
LEAST_P0 = 1.0  # kPa


class BaseLoad(NamedTuple):
    """The pressures on the base. Without the weight of the soil above the base, only one of p0 and p_k is known."""

    p0: float | None
    p_k: float | None
    gamma_m: float | None
    moments: contact.Contact = contact.Contact()


def mean_unit_weight(ground: Profile, depth: float) -> float:
    """γ_m of the soil above a depth, from the soil table and the water level."""
    depth = max(depth, 1e-3)
    return max(float(ground.effective_stress(depth)), 0.0) / depth


def layers_without_weight(case: "CompositeGround") -> list[int]:
    """The layers above the base that have no unit weight."""
    above = case.ground.cut(0.0, case.depth)[1].tolist() if case.depth else []
    return [index for index in above if case.soil[index].gamma is None]


def calculate(sheet: Sheet["CompositeGround"]) -> BaseLoad:
    case, given = sheet.case, sheet.given
    if given.p0 and not (case.depth_correction or case.eccentric) and layers_without_weight(case):
        return BaseLoad(given.p0, None, None)

    sheet.heading("Pressure on the base", "基底压力")
    gamma_m = _unit_weight(sheet)
    p_c = None if gamma_m is None else sheet.put("p_c", gamma_m * given.depth)
    if given.p0 and p_c is not None:
        p0: float | None = given.p0
        p_k = sheet.put("p_k", given.p0 + p_c)
    else:
        p_k = sheet.put("p_k", given.p_k) if given.p_k else _from_force(sheet)
        p0 = None if p_c is None else _net_pressure(sheet, p_k, p_c)
    if not case.eccentric:
        return BaseLoad(p0, p_k, gamma_m)
    return BaseLoad(p0, p_k, gamma_m, contact.calculate(sheet, p_k))


def _unit_weight(sheet: Sheet["CompositeGround"]) -> float | None:
    """γ_m above the base. A given p_k or force can be checked against the capacity without it."""
    case, correction = sheet.case, sheet.given.depth_correction
    if correction and correction.gamma_m:
        return correction.gamma_m
    if not correction and layers_without_weight(case) and case.p0 is None:
        return None
    if not correction and not case.depth:
        return named("γ_m", 0.0)
    return sheet.step(GAMMA_M, mean_unit_weight(case.ground, case.depth), FROM_TABLE)


def _from_force(sheet: Sheet["CompositeGround"]) -> float:
    case, given = sheet.case, sheet.given
    A = sheet.step(AREA, case.base().area())
    G_k = given.G_k
    if G_k is None:
        weight = named("γ_G", GAMMA_FOOTING) * given.depth
        if given.water_depth is not None and given.water_depth < case.depth:
            weight -= named("γ_w", GAMMA_W) * (given.depth - given.water_depth)
        G_k = A * weight
    G_k = sheet.put("G_k", G_k, contact.CODE)
    p_k = ((given.F_k or 0) + G_k) / A
    if p_k < 1e-3:
        raise InputError("F_k: with the footing's weight G_k it puts no pressure on the ground. Give a larger force")
    return sheet.put("p_k", p_k, contact.CODE)


def _net_pressure(sheet: Sheet["CompositeGround"], p_k: float, p_c: float) -> float:
    if p_k - p_c >= LEAST_P0:
        return sheet.put("p0", p_k - p_c)
    sheet.warn(
        f"p_k = {p_k:.0f} kPa is no more than the weight of the soil dug out, {p_c:.0f} kPa, so p0 is taken as "
        f"{LEAST_P0:g} kPa. The settlement is then mostly reloading, which is not computed.",
        f"p_k = {p_k:.0f} kPa 不大于挖除土的自重压力 {p_c:.0f} kPa，p0 取 {LEAST_P0:g} kPa；"
        "此时沉降以回弹再压缩为主，未作计算。",
    )
    return sheet.put("p0", greatest(p_k - p_c, LEAST_P0))
