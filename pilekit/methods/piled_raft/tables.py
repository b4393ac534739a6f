"""The tables of a piled raft."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from pilekit.core.quantity import Text
from pilekit.core.result import Columns
from pilekit.core.sheet import Sheet
from pilekit.fem.plate_mesh import Mesh
from pilekit.methods.piled_raft.contact import Cells
from pilekit.methods.piled_raft.elastic import ElasticRafts
from pilekit.methods.piled_raft.group import Group
from pilekit.soil.profile import Array

if TYPE_CHECKING:
    from pilekit.methods.piled_raft.case import PiledRaft

BOWL_POINTS = 25  # along each side of the plan


def add_piles(sheet: "Sheet[PiledRaft]", Q: Array, s: Array, stiffness: Array, **more: Array) -> None:
    x, y, length = sheet.case.piles().T
    columns = {"pile": np.arange(1, len(Q) + 1), "x": x, "y": y, "length": length}
    columns |= {"load": Q, "settlement": s, "stiffness": stiffness}
    sheet.table("piles", Text("Piles", "各桩结果"), columns | more)


def add_raft(sheet: "Sheet[PiledRaft]", mesh: Mesh, w: Array, M: Array, V: Array) -> None:
    x, y = mesh.nodes.T.copy()  # other results may share the mesh
    columns = {"x": x, "y": y, "deflection": w}
    columns |= {"moment_x": M[:, 0], "moment_y": M[:, 1], "moment_xy": M[:, 2], "shear_x": V[:, 0], "shear_y": V[:, 1]}
    sheet.table("raft", Text("Raft nodes", "筏板节点"), columns)
    sheet.attach(triangles=mesh.triangles.copy())


def add_below_tip(sheet: "Sheet[PiledRaft]", group: Group, Q: Array, deepest: float, pile: int) -> None:
    """The stresses under one pile, down to about twice the depth `deepest` at which compression ends."""
    reach = min(2 * deepest + 2, group.room[pile])
    shown = group.middles <= max(reach, group.middles[0])
    columns = {
        "z": group.tips[pile] + group.middles[shown],
        "added_stress": group.added_stress(Q)[pile, shown],
        "self_weight_stress": group.self_weight[pile, shown],
    }
    sheet.table("below_tip", Text("Under the tip of the most loaded pile", "最不利桩桩端以下的应力"), columns)


def add_contact(sheet: "Sheet[PiledRaft]", cells: Cells, forces: Array) -> None:
    x, y = cells.xy.T
    columns = {"x": x, "y": y, "contact_pressure": forces / cells.area, "contact_force": forces}
    sheet.table("contact", Text("Contact pressure", "基底反力"), columns)
    sheet.attach(cell_size=cells.size)


def add_elastic(sheet: "Sheet[PiledRaft]", elastic: ElasticRafts) -> None:
    """The bowl in the ground round the rafts, and the settlement of each raft if they belong to an embankment."""
    centres, heads = elastic.surroundings.centres, elastic.heads
    if sheet.path:
        columns = {"raft": np.arange(1, len(centres) + 1), "x": centres[:, 0], "y": centres[:, 1]}
        columns |= {"elastic_settlement": heads.mean(axis=1), "elastic_max_settlement": heads.max(axis=1)}
        sheet.table("raft_settlements", Text("Settlement of each raft", "各筏板的沉降"), columns)
    title = Text("Settlement bowl in elastic ground", "弹性地基的沉降盆")
    sheet.table("bowl", title, partial(_bowl, elastic))
    sheet.attach(raft_centres=centres)


def _bowl(elastic: ElasticRafts) -> Columns:
    """Settlement on a grid, at the level of the pile heads: of a raft where there is one, or else of the ground."""
    case, slab, centres = elastic.case, elastic.slab, elastic.surroundings.centres
    half = np.array([case.raft.size_x, case.raft.size_y]) / 2
    margin = max(2 * half.max(), case.piles()[:, 2].max(initial=0.0))
    outside = margin * np.linspace(0.1, 1, BOWL_POINTS // 3) ** 2

    def lines(low: float, high: float, rafts: int) -> Array:
        inside = np.linspace(low, high, min(BOWL_POINTS // 3 * rafts, BOWL_POINTS) // 2 * 2 + 1)
        return np.r_[low - outside[::-1], inside, high + outside]

    low, high = centres.min(axis=0) - half, centres.max(axis=0) + half
    along = [lines(low[axis], high[axis], len(np.unique(centres[:, axis]))) for axis in (0, 1)]
    x, y = np.meshgrid(*along)
    points = np.c_[x.ravel(), y.ravel()]
    settlement = elastic.ground_settlement(points)
    for centre, response in zip(centres, elastic.each, strict=True):
        on_raft = (np.abs(points - centre) <= half + 1e-9).all(axis=1)
        w = slab.deflection(response.loads, response.rigid_movement)
        settlement[on_raft] = w[slab.mesh.nearest(points[on_raft] - centre)]
    return {"x": points[:, 0], "y": points[:, 1], "settlement": settlement}
