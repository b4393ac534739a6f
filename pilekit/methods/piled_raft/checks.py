"""The checks of a piled raft."""

import math
from typing import TYPE_CHECKING

import numpy as np

from pilekit.checks.bearing import SoilCapacity
from pilekit.checks.piles import check_piles, check_pull, check_weak_layer, counted_tip_share
from pilekit.codes import gb50007, jgj94
from pilekit.core.errors import InputError
from pilekit.core.quantity import Text, listed
from pilekit.core.sheet import Sheet
from pilekit.core.source import GB50007, JGJ94, ZHU
from pilekit.core.term import named
from pilekit.methods.piled_raft import blocks, equations
from pilekit.methods.piled_raft.calculation import RaftSolution
from pilekit.methods.piled_raft.capacity import Capacities, most_loaded
from pilekit.methods.piled_raft.concrete import check_raft
from pilekit.methods.piled_raft.continuum import layers_without_modulus
from pilekit.methods.piled_raft.elastic import ElasticRafts
from pilekit.piles.forces import PileForces
from pilekit.soil.profile import Array

if TYPE_CHECKING:
    from pilekit.methods.piled_raft.case import PiledRaft

SAGGING = 1.1  # a raft that settles this many times more than any pile is checked by itself
AGAINST_OVERTURNING = 1.6  # the factor of safety of a raft with no piles
_NEAR_TIP = JGJ94.clause("3.3.3", confirmed=False).noted(
    "r_tip is the share of q_pk that counts", "r_tip 为端阻力折减系数"
)


def of_the_raft(sheet: "Sheet[PiledRaft]", solution: RaftSolution) -> None:
    if solution.loads.size:
        of_the_piles(sheet, solution.loads, solution.capacities)
    if sheet.case.contact:
        _check_bearing(sheet, solution.bearing, solution.slab.resultant)
    _check_both_methods(sheet, solution.elastic)
    check_raft(sheet, solution.loads, sheet.result.arrays["raft_moments"])


def _which(raft: int | np.intp, count: int) -> str:
    return Text(f"raft {raft + 1}", f"{raft + 1} 号筏板") if count > 1 else ""


def of_the_piles(sheet: "Sheet[PiledRaft]", Q: Array, capacities: Capacities) -> None:
    """Check the loads Q, (rafts, piles), against the piles' capacities, and the piles' spacing."""
    case, given = sheet.case, sheet.given
    raft, Q_worst, R_a, R_mean = most_loaded(Q, capacities)
    means = Q.mean(axis=1)
    heaviest = _which(means.argmax(), len(Q)) if case.contact else ""
    source = JGJ94.whole().also(ZHU.section("2"))
    sheet.check("mean_pile_load", named("Q_mean", means.max()), R_mean, source, when=heaviest)
    sheet.check("max_pile_load", Q_worst, jgj94.EDGE_ALLOWANCE * R_a, source, when=_which(raft, len(Q)))
    if block := blocks.governing_block(case, Q, capacities):
        how = Text("sides and base of the block", "按实体基础的侧阻与端阻计算")
        which = Text(f"{block.piles} piles closer than 3 d", f"桩距小于 3d 的 {block.piles} 根桩")
        sheet.check("block_failure", named("N_b", block.load), named("R_b", block.capacity), how, when=which)
    if sheet.result.checks["mean_pile_load"].passed and sheet.result.checks["max_pile_load"].passed:
        _check_tips(sheet, Q, capacities)
    forces, (x, y, lengths) = _pile_forces(case, Q), case.piles().T
    check_pull(sheet, "uplift", forces, case.ground)
    check_piles(sheet, forces, case.ground)
    ends = case.depth, case.depth + float(np.median(lengths))
    check_weak_layer(sheet, case.ground, case.pile, ends, case.total_load, spread=(np.ptp(x), np.ptp(y)))
    if Q.shape[1] > 1:
        s_a, least = named("s_a", case.closest_piles()[0]), blocks.CLOSE * given.pile.d
        sheet.advise_at_least("spacing", s_a, least, JGJ94.whole(), change=f"{sheet.path}spacing_factor")


def _pile_forces(case: "PiledRaft", Q: Array) -> list[PileForces]:
    """Of each length of pile, the most loaded one and the least."""
    lengths, found = case.piles()[:, 2], []
    for length in np.unique(lengths).tolist():
        loads = Q[:, lengths == length]
        for load in (loads.max(), loads.min()):
            raft = _which(np.argwhere(loads == load)[0, 0], len(Q))
            found.append(PileForces.axial(case.pile, "pile", case.depth, length, load, raft))
    return found


def _check_tips(sheet: "Sheet[PiledRaft]", Q: Array, capacities: Capacities) -> None:
    """The same two checks, with less under each tip that lies near a weaker layer."""
    case, ground, lengths = sheet.case, sheet.case.ground, sheet.case.piles()[:, 2]
    for length in np.unique(lengths).tolist():
        share, layer = counted_tip_share(sheet, ground, case.pile.d, case.depth, case.depth + length)
        if share == 1:
            continue
        alike = lengths == length
        Q_sk, Q_pk = named("Q_sk", capacities.Q_sk[alike][0]), named("Q_pk", capacities.Q_pk[alike][0])
        R_a = equations.pile_capacity(Q_sk, named("r_tip", share) * Q_pk)
        Q_mean, Q_max = named("Q_mean", Q[:, alike].mean(axis=1).max()), named("Q_max", Q[:, alike].max())
        when = ground.describe(layer)
        sheet.check_worst("tip_capacity", Q_mean, R_a, _NEAR_TIP, when=when)
        sheet.check_worst("tip_capacity", Q_max, jgj94.EDGE_ALLOWANCE * R_a, _NEAR_TIP, when=when)


def _check_both_methods(sheet: "Sheet[PiledRaft]", elastic: ElasticRafts | None) -> None:
    """Check the settlement by the method chosen. The paper's method may not pass what the elastic ground fails."""
    case, values, allowed = sheet.case, sheet.result.values, sheet.given.allowed_settlement
    sheet.check_or_ask("settlement", sheet.recall("max_settlement"), "allowed_settlement")
    if elastic is None:
        missing = listed([f"{sheet.path}soil.{index}.Es" for index in layers_without_modulus(case)])
        sheet.leave_unchecked(
            "elastic_settlement",
            f"Give {missing}. The elastic settlement needs the modulus of every layer.",
            f"请输入 {missing.zh}；计算弹性沉降需要各土层的压缩模量。",
        )
    if elastic is None or allowed is None:
        return

    of_piles, of_raft = values["max_settlement"], values["max_raft_deflection"]
    if not case.is_elastic:
        sheet.check("elastic_settlement", sheet.recall("elastic_max_settlement"), allowed)
        of_piles = max(of_piles, values["elastic_max_settlement"])
        of_raft = max(of_raft, *(elastic.slab.deflection(one.loads, one.rigid_movement).max() for one in elastic.each))
    if of_raft > SAGGING * of_piles:
        sheet.check("raft_deflection", named("w_max", of_raft), allowed)


def _check_bearing(sheet: "Sheet[PiledRaft]", bearing: SoilCapacity, resultant: Array) -> None:
    """With piles, the pressure is held to the soil's capacity, so that must be known. Without, it is checked."""
    fails_as_known = not len(sheet.case.piles()) and _check_footing(sheet, bearing, resultant)
    if bearing.unknown and not fails_as_known:
        layers = listed([f"{sheet.path}soil.{index}" for index in bearing.unknown])
        sheet.leave_unchecked(
            "bearing",
            f"Give {sheet.path}contact_capacity, or else f_ak, S_u, or c and phi for {layers}.",
            f"请输入筏板下地基承载力特征值 {sheet.path}contact_capacity，或 {layers.zh} 的 f_ak、S_u 或 c 与 phi。",
        )


def _check_footing(sheet: "Sheet[PiledRaft]", bearing: SoilCapacity, resultant: Array) -> bool:
    """A raft with no piles: overturning, and the mean and edge pressures. Return whether the mean is too high."""
    raft, N = sheet.given.raft, sheet.recall("total_load")
    e_x = named("e_N,x", abs(resultant[1] / resultant[0]))
    e_y = named("e_N,y", abs(resultant[2] / resultant[0]))
    effective_area = (raft.size_x - 2 * e_x) * (raft.size_y - 2 * e_y)
    if effective_area <= 0:
        raise InputError("e_x, e_y: the load stands on the raft's edge, so the raft overturns")
    e, width = (e_x, raft.size_x) if e_x / raft.size_x > e_y / raft.size_y else (e_y, raft.size_y)
    if e > width / 6:
        sheet.check_at_least("raft_overturning", width / (2 * e), AGAINST_OVERTURNING, Text("customary", "按工程惯例"))
    if math.isinf(bearing.capacity):
        return False

    f_a = sheet.recall("contact_capacity")
    if not bearing.unknown or f_a * effective_area < N:
        sheet.check("bearing", N / effective_area, f_a, Text("on the effective area", "按有效面积计算"))
    mean = N / (raft.size_x * raft.size_y)
    at_edge = mean * _edge_factor(e_x, raft.size_x) * _edge_factor(e_y, raft.size_y)
    sheet.check("edge_pressure", at_edge, gb50007.EDGE_FACTOR * f_a, GB50007.whole(confirmed=False))
    return bool(f_a * effective_area < N)


def _edge_factor(e: float, width: float) -> float:
    """Pressure at the edge of a rigid base over the mean. Past a sixth of the width, part of the base lifts."""
    if e <= width / 6:
        return 1 + 6 * e / width
    return 2 * width / (3 * (width / 2 - e))
