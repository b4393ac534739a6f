"""The steps of the piled raft: capacity, pile loads and settlements, and the raft's forces."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pilekit.core.errors import InputError
from pilekit.core.quantity import Procedure, Quantity
from pilekit.core.sheet import Sheet
from pilekit.core.source import GB50007, JGJ94, ZHU
from pilekit.core.term import greatest, least, named
from pilekit.methods.piled_raft import contact, equations, tables
from pilekit.methods.piled_raft.capacity import Capacities, most_loaded, pile_capacities, resistances
from pilekit.methods.piled_raft.continuum import layers_without_modulus
from pilekit.methods.piled_raft.elastic import ElasticRafts, Surroundings
from pilekit.methods.piled_raft.free_plate import element_size
from pilekit.methods.piled_raft.group import Group
from pilekit.methods.piled_raft.iteration import iterate
from pilekit.methods.piled_raft.slab import Slab
from pilekit.soil.profile import Array

if TYPE_CHECKING:
    from pilekit.methods.piled_raft.case import PiledRaft

_SHAFT = Quantity("Q_sk", "kN", "ultimate shaft resistance", "总极限侧阻力")
_TIP = Quantity("Q_pk", "kN", "ultimate tip resistance", "总极限端阻力")
_SHORTENING = Quantity("s_p", "m", "shortening of that pile", "该桩桩身压缩量", show="mm")
_SOIL = Quantity("s_s", "m", "compression of the soil under it", "该桩桩端以下土体压缩量", show="mm")
_ON_SOIL = Quantity("P_c", "kN", "load on the soil under the raft", "筏板下地基土承担的荷载")

_ITERATED = ZHU.equation(26).procedure("iterated", "迭代求解")
_SUMMED = ZHU.equation(20, to=22).procedure("layer-wise summation", "分层总和法")
_PLATE = ZHU.equation(1, to=11).procedure("plate elements", "薄板有限元")
_COARSE_PLATE = _PLATE.noted("too low over the piles, until element_size is at most d", "单元大于桩径，桩顶处偏小")
_ELASTIC = Procedure("piles and raft in layered elastic ground", "层状弹性地基中的桩筏共同作用分析")
_WEAKEST = GB50007.clause("5.2.5", confirmed=False).procedure(
    "weakest layer within one width: its f_ak, or its strength, with M_b in closed form",
    "一倍筏宽深度内的最弱土层：取其 f_ak 或按抗剪强度计算，M_b 取理论值",
)


class RaftSolution(NamedTuple):
    loads: Array  # on the piles, (rafts, piles)
    capacities: Capacities
    bearing: contact.SoilCapacity
    slab: Slab
    elastic: ElasticRafts | None  # None if a layer has no modulus
    reaches_rock: bool  # whether the paper's compressing soil goes down to the end of the table


def solve(sheet: "Sheet[PiledRaft]", surroundings: Surroundings | None = None) -> RaftSolution:
    """Solve one raft, or the like rafts that `surroundings` places, and write the results on the sheet."""
    case, surroundings = sheet.case, surroundings or Surroundings()
    if case.total_load < 1e-3:
        raise InputError(f"load: {case.load:g} kN on a weightless raft leaves nothing to carry. Give some load")
    if case.depth >= case.ground.bottom and not len(case.piles()):
        raise InputError(f"depth: the raft at {case.depth:g} m has no soil under it. Add layers to the soil table")
    capacities = pile_capacities(case)
    slab = Slab(case)
    bearing = contact.bearing_capacity(case)

    elastic, reaches_rock = None, False
    if case.is_elastic:
        elastic = ElasticRafts(case, slab, bearing.capacity, surroundings)
        Q = _by_elasticity(sheet, elastic, capacities, bearing)
    else:
        Q, reaches_rock = _by_the_paper(sheet, slab, capacities)
        if not layers_without_modulus(case):
            elastic = ElasticRafts(case, slab, bearing.capacity, surroundings)
    if elastic:
        _write_elastic_settlement(sheet, elastic)
        tables.add_elastic(sheet, elastic)
    return RaftSolution(Q, capacities, bearing, slab, elastic, reaches_rock)


def _by_the_paper(sheet: "Sheet[PiledRaft]", slab: Slab, capacities: Capacities) -> tuple[Array, bool]:
    """Write the results of the paper's method. Return the pile loads, (1, piles), and whether it reaches rock."""
    case, given = sheet.case, sheet.given
    group = Group(case, case.piles(), capacities.alpha)
    solved = iterate(slab, group, case.total_load, case.max_iterations)
    Q, s, state = solved.loads, solved.settlements, solved.state

    worst = _write_capacity(sheet, Q[None], capacities)
    sheet.heading("Pile loads and settlements", "桩顶荷载与沉降")
    N = sheet.put("total_load", given.total_load)
    sheet.keep(raft_share=0.0)
    sheet.put("iterations", solved.iterations, _ITERATED)
    _write_pile_loads(sheet, N, Q[None], capacities, _ITERATED)

    load, length = named("Q", Q[worst]), named("L", case.piles()[worst, 2])
    EA = given.pile.modulus * given.pile.area
    s_p = equations.shortening(load, length, EA, sheet.recall("alpha"), given.beta)
    sheet.step(_SHORTENING, s_p, ZHU.equation(19))
    sheet.step(_SOIL, s[worst] - float(s_p), _SUMMED)
    sheet.put("max_compression_depth", state.thickness.max(), _SUMMED)
    sheet.put("min_settlement", s.min(), _SUMMED)
    sheet.put("max_settlement", s.max(), _SUMMED)
    sheet.put("mean_settlement", s.mean(), _SUMMED)

    stiffness = np.divide(Q, s, out=1 / state.flexibility.diagonal(), where=s != 0)
    tables.add_piles(sheet, Q, s, stiffness, compression_depth=state.thickness)
    _write_raft(sheet, slab, [(Q, solved.rigid_movement)], 0)
    tables.add_below_tip(sheet, group, Q, state.deepest[worst], worst)
    return Q[None], bool(((state.deepest > 0) & (state.deepest >= group.room)).any())


def _by_elasticity(
    sheet: "Sheet[PiledRaft]", elastic: ElasticRafts, capacities: Capacities, bearing: contact.SoilCapacity
) -> Array:
    """Write the results in elastic ground, and return the pile loads, (rafts, piles)."""
    count, shown = elastic.continuum.count, elastic.each[elastic.worst()]
    Q, s = elastic.loads[:, :count], elastic.heads

    if count:
        _write_capacity(sheet, Q, capacities)
    sheet.heading("Pile loads and settlements", "桩顶荷载与沉降")
    on_piles = sheet.put("total_load", sheet.given.total_load)
    sheet.put("iterations", shown.iterations, _ELASTIC)
    if sheet.case.contact:
        on_piles = on_piles - _write_contact(sheet, elastic, bearing)
    else:
        sheet.keep(raft_share=0.0)
    if count:
        _write_pile_loads(sheet, on_piles, Q, capacities, _ELASTIC)
    sheet.put("min_settlement", s.min(), _ELASTIC)
    sheet.put("max_settlement", s.max(), _ELASTIC)
    sheet.put("mean_settlement", s.mean(), _ELASTIC)

    loads, settlements = shown.loads[:count], shown.settlements[:count]
    stiffness = np.divide(loads, settlements, out=1 / elastic.continuum.alone, where=settlements != 0)
    tables.add_piles(sheet, loads, settlements, stiffness)
    supports = [(response.loads, response.rigid_movement) for response in elastic.each]
    _write_raft(sheet, elastic.slab, supports, elastic.worst())
    return Q


def _write_capacity(sheet: "Sheet[PiledRaft]", Q: Array, capacities: Capacities) -> int:
    """Work out the pile that is most loaded for its capacity, and return its index."""
    case, given = sheet.case, sheet.given
    lengths = case.piles()[:, 2]
    worst = int((Q.max(axis=0) / capacities.R_a).argmax())
    if np.ptp(lengths) == 0:
        sheet.heading("One pile", "单桩承载力")
    else:
        sheet.heading(f"Pile {worst + 1}, the most loaded for its capacity", f"荷载与承载力之比最大的 {worst + 1} 号桩")
    Q_sk, Q_pk = resistances(case.ground, given.pile, case.depth, lengths[worst])
    source = JGJ94.clause("5.3.6") if case.pile.d > 0.8 and case.pile.installation != "precast" else ""
    Q_sk = sheet.step(_SHAFT, Q_sk, source)
    Q_pk = sheet.step(_TIP, Q_pk, source)
    sheet.put("pile_capacity", equations.pile_capacity(Q_sk, Q_pk), ZHU.section("2"))
    if given.alpha is None:
        alpha = sheet.put("alpha", equations.tip_share(Q_sk, Q_pk), ZHU.equation(16))
    else:
        alpha = sheet.put("alpha", given.alpha)
    sheet.put("triangular_share", equations.triangular_share(alpha, given.beta), ZHU.equation(15))
    return worst


def _write_pile_loads(sheet: "Sheet[PiledRaft]", on_piles: float, Q: Array, capacities: Capacities, how: str) -> None:
    mean = sheet.put("mean_pile_load", on_piles / named("n", Q.shape[1]))
    sheet.put("min_pile_load", Q.min(), how)
    sheet.put("max_pile_load", Q.max(), how)
    _, Q_worst, R_a, R_mean = most_loaded(Q, capacities)
    sheet.put("mean_load_ratio", mean / R_mean)
    sheet.put("max_load_ratio", Q_worst / R_a)


def _write_contact(sheet: "Sheet[PiledRaft]", elastic: ElasticRafts, bearing: contact.SoilCapacity) -> float:
    """Write what the soil under the raft carries, and return that load."""
    cells, count = elastic.slab.cells, elastic.continuum.count
    forces = elastic.loads[:, count:]
    if sheet.given.contact_capacity is not None:
        sheet.put("contact_capacity", sheet.given.contact_capacity)
    elif np.isfinite(bearing.capacity):
        sheet.put("contact_capacity", bearing.capacity, _WEAKEST)
    on_soil = sheet.step(_ON_SOIL, forces[elastic.worst()].sum(), _ELASTIC)
    # Piles that pull can press the soil with more than the whole load.
    sheet.put("raft_share", least(on_soil / sheet.recall("total_load"), 1))
    sheet.put("max_contact_pressure", forces.max() / cells.area, _ELASTIC)
    tables.add_contact(sheet, cells, forces[elastic.worst()])
    return on_soil


def _write_raft(sheet: "Sheet[PiledRaft]", slab: Slab, rafts: list[tuple[Array, Array]], shown: int) -> None:
    """`rafts` holds the loads on the supports of each raft, and its rigid movement. The table is of one of them."""
    raft, pile = sheet.given.raft, sheet.given.pile
    w = np.array([slab.deflection(loads, movement) for loads, movement in rafts])
    M, V = map(np.array, zip(*(slab.forces(loads) for loads, _ in rafts), strict=True))

    sheet.heading("Raft", "筏板")
    sheet.put("span_ratio", least(raft.size_x, raft.size_y) / raft.thickness)
    sheet.put("max_raft_deflection", w.max(), _PLATE)
    is_coarse = len(slab.xy) and element_size(sheet.case) > pile.d
    sheet.put("max_raft_moment", np.abs(M[..., :2]).max(), _COARSE_PLATE if is_coarse else _PLATE)
    # Elements smooth over the peak at a pile's face, which equilibrium shows to be at least Q over the perimeter.
    heaviest = max(np.abs(loads[: len(slab.xy)]).max(initial=0.0) for loads, _ in rafts)
    at_face = named("|Q|_max", heaviest) / pile.perimeter
    in_plate = named("V_plate", np.linalg.norm(V, axis=-1).max())
    sheet.put("max_raft_shear", greatest(in_plate, at_face), _PLATE)
    sheet.attach(raft_moments=M)
    tables.add_raft(sheet, slab.mesh, w[shown], M[shown], V[shown])


def _write_elastic_settlement(sheet: "Sheet[PiledRaft]", elastic: ElasticRafts) -> None:
    sheet.heading("Settlement in layered elastic ground", "层状弹性地基中的沉降")
    if elastic.continuum.count:
        mean_load = sheet.case.total_load / elastic.continuum.count
        sheet.put("single_pile_settlement", mean_load * elastic.continuum.alone.mean(), _ELASTIC)
    if sheet.path:
        sheet.put("elastic_settlement_alone", elastic.at_heads(elastic.alone).mean(), _ELASTIC)
    sheet.put("elastic_settlement", elastic.heads.mean(), _ELASTIC)
    sheet.put("elastic_max_settlement", elastic.heads.max(), _ELASTIC)
