"""A fill on capped piles: its arch, the load on a pile, and the geogrid or the ground that holds its edge."""

from typing import TYPE_CHECKING

import numpy as np

from pilekit.checks.piles import check_piles, check_weak_layer, counted_tip_share
from pilekit.codes import jgj94
from pilekit.core.quantity import Quantity, Text
from pilekit.core.sheet import Sheet
from pilekit.core.source import BS8006, HEWLETT, JGJ94
from pilekit.core.term import named, sqrt, tan_deg
from pilekit.methods.road_fill.parts import CappedPiles
from pilekit.piles.forces import PileForces
from pilekit.soil import arching

if TYPE_CHECKING:
    from pilekit.methods.road_fill.case import RoadFill

_K_P = Quantity("K_p", "", "passive coefficient of the fill", "填料被动土压力系数")
_STRESS = Quantity("σ_v", "kPa", "stress of the fill and its traffic", "填土与交通荷载")
_AT_CROWN = Quantity("r_1", "", "share of it on the soil, if the crown yields", "拱顶屈服时的桩间土应力比")
_AT_CAP = Quantity("r_2", "", "share of it on the soil, if the foot yields", "拱脚屈服时的桩间土应力比")
_CELL = Quantity("W", "kN", "load on one cell of the grid", "单桩处理面积上的荷载")
_ON_GRID = Quantity("W_T", "kN/m", "load on the geogrid between two caps", "桩帽间格栅上的分布荷载")
_THRUST = Quantity("E_a", "kN/m", "thrust of the fill", "填土侧向推力")


def end_bearing(case: "RoadFill", piles: CappedPiles) -> bool:
    return case.soil[int(case.ground.index(piles.length))].soil_type in ("sand", "gravel", "rock")


def solve(sheet: "Sheet[RoadFill]") -> None:
    case, fill, piles = sheet.case, sheet.given.fill, sheet.given.piles
    assert piles and case.piles
    a, s, H = piles.cap, piles.spacing, fill.height
    sheet.heading("The arch", "土拱效应")
    K_p = sheet.step(_K_P, arching.passive_coefficient(fill.phi))
    stress = sheet.step(_STRESS, fill.gamma * H + sheet.given.traffic)
    at_crown = sheet.step(_AT_CROWN, arching.share_at_crown(K_p, a, s, H), HEWLETT.whole())
    at_cap = sheet.step(_AT_CAP, arching.share_at_cap(K_p, a / s), HEWLETT.whole())
    share = np.minimum(np.maximum(at_crown, at_cap), 1)
    sheet.put("soil_stress", share * stress)
    sheet.put("efficacy", arching.efficacy(np.maximum(at_crown, at_cap), a / s))
    sheet.put("efficacy_bs8006", arching.marston(a, s, H, end_bearing(case, case.piles)), BS8006.whole())
    sheet.check_at_least("arch_height", H, np.maximum(1.4 * (s - a), s / sqrt(2)))
    _pile(sheet, case.piles, stress)
    _edge(sheet, piles, K_p)


def _pile(sheet: "Sheet[RoadFill]", piles: CappedPiles, stress: float) -> None:
    """It takes the greater of the two efficacies, and then drag, up to the whole load. A geogrid brings it all."""
    case, ground, L = sheet.case, sheet.case.ground, piles.length
    sheet.heading("One pile", "单桩")
    whole = jgj94.ultimate_resistance(ground, piles, 0.0, L)
    whole.refuse_if_missing(ground, but="q_pk")
    W = sheet.step(_CELL, stress * named("s", piles.spacing) ** 2)
    on_cap = W if case.geogrid else W * np.maximum(sheet.recall("efficacy"), sheet.recall("efficacy_bs8006"))
    l_n = named("l_n", jgj94.neutral_depth(ground, L))
    l_n = sheet.put("neutral_plane", l_n, JGJ94.table("5.4.4-2", jgj94.neutral_depth_is_seen(ground, L)))
    p = float(sheet.recall("soil_stress"))
    drag = jgj94.drag_load(ground, l_n, lambda z: p + 0 * z, lambda i: named("q_sk", float(ground.of("q_sk", i))))
    drag = np.minimum(named("u", piles.perimeter) * drag, W - on_cap)
    drag = sheet.put("drag_load", drag, JGJ94.clause("5.4.4", confirmed=False))  # its ξ_n is recalled
    load = sheet.put("pile_load", on_cap + drag)

    above = named("Q_s,n", jgj94.ultimate_resistance(ground, piles, 0.0, l_n).shaft)
    share, _ = counted_tip_share(sheet, ground, piles.d, 0.0, L)
    R_a = sheet.put("R_a", (named("Q_sk", whole.shaft) - above + named("η_p", share) * named("Q_pk", whole.tip)) / 2)
    sheet.check("pile_capacity", load, R_a, JGJ94.clause("5.4.3", confirmed=False))
    z, N = np.array([0, l_n, L]), np.array([on_cap, load, load])
    check_piles(sheet, [PileForces(piles, "piles", z, N, 0 * z, 0 * z, cage_to=np.inf)], ground)
    width, length = 2 * case.fill.toe, 20 * case.fill.toe
    mean_stress = stress * (case.fill.crest_width / width + 1) / 2
    check_weak_layer(
        sheet, ground, piles, (0.0, L), mean_stress * width * length, (width, length), Text("all the piles", "群桩")
    )


def _edge(sheet: "Sheet[RoadFill]", piles: CappedPiles, K_p: float) -> None:
    """Piles take no thrust. A geogrid takes it all, or else the soil between the caps must hold the side slope."""
    fill, traffic, grid = sheet.given.fill, sheet.given.traffic, sheet.given.geogrid
    a, s, H = piles.cap, piles.spacing, fill.height
    sheet.heading("The edge", "路堤边缘")
    thrust = sheet.step(_THRUST, arching.spreading(K_p, fill.gamma, H, traffic))
    if grid:
        E = sheet.recall("efficacy_bs8006")
        W_T = arching.grid_load(a=a, s=s, H=H, gamma=fill.gamma, traffic=traffic, E=E)
        W_T = sheet.step(_ON_GRID, W_T, BS8006.whole())
        T = sheet.put("grid_tension", arching.grid_tension(W_T, a, s, grid.strain) + arching.LOAD_FACTOR * thrust)
        sheet.check("geogrid", T, grid.strength, BS8006.whole())
        return
    top = sheet.case.soil[int(sheet.case.ground.index(0.0))]
    grips = [named("S_u", top.S_u)] if top.S_u else []
    if top.phi is not None:
        grips.append(named("c", top.c or 0.0) + sheet.recall("soil_stress") / 2 * tan_deg(named("φ", top.phi)))
    if grips:
        held = min(grips) * (1 - (a / s) ** 2) * fill.slope * H
        sheet.check_at_least("spreading", held / thrust, sheet.given.required_factor)
