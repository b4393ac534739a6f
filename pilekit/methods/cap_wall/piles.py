"""The piles: their springs and joints, and the frame that they make with the cap."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from pilekit.checks import springs
from pilekit.codes import jgj94
from pilekit.core.quantity import Procedure, Text
from pilekit.core.sheet import Sheet
from pilekit.core.source import YANG
from pilekit.core.term import least, named
from pilekit.methods.cap_wall.frame import CapFrame, PileHeads, PlaneFrame, head_stiffness
from pilekit.methods.cap_wall.loads import CapLoads
from pilekit.piles import m_method
from pilekit.piles.forces import PileForces
from pilekit.piles.linear_pile import Response

if TYPE_CHECKING:
    from pilekit.methods.cap_wall.case import CapWall

FRAMES = {"plane": Procedure("plane frame", "平面刚架"), "space": Procedure("space frame", "空间刚架")}
BALANCED = Procedure("search for equal head and span moments", "试算至桩顶与桩身弯矩相等")


class PiledCap(NamedTuple):
    """What every load case shares."""

    pile: Response
    frame: CapFrame
    joint_fixity: float  # 0 for a hinge, and 1 for a head cast into the cap
    unit: PileHeads  # the frame's answers to a unit F, V and M
    sway: float  # m: the mean displacement at the ground under 1 kN on each pile


def set_up(sheet: "Sheet[CapWall]", on_piles: CapLoads) -> PiledCap:
    """Write the springs and the joint on the sheet, and solve the frame. A balanced joint suits these loads."""
    case = sheet.case
    sheet.heading("Piles and springs", "桩与土弹簧")
    EI = springs.bending_stiffness(sheet)
    _, pile = springs.embed(sheet, EI, _calculation_width(sheet))
    axial = _axial_stiffness(sheet)
    frame = _build_frame(case)

    if case.head == "balanced":
        fixity = _balanced_fixity(sheet, pile, frame, axial, on_piles)
        if fixity < 1:
            sheet.put("joint_stiffness", pile.joint(fixity), BALANCED)
    else:
        joint = m_method.joint_stiffness(case.head)
        fixity = pile.fixity(joint)
        if fixity < 1:
            sheet.put("joint_stiffness", named("k_θ", joint))
    unit = frame.solve(axial, head_stiffness(pile, fixity))
    mean_head_moment = float(frame.count @ unit.forces[:, 2, 1])  # under 1 kN on each pile
    return PiledCap(pile, frame, fixity, unit, sway=float(pile.ground_displacement(1.0, mean_head_moment)))


def analyse(sheet: "Sheet[CapWall]", foundation: PiledCap, on_piles: CapLoads) -> PileHeads:
    """Write the frame's answer to the piles' share of the unfactored loads."""
    case, pile, source = sheet.case, foundation.pile, FRAMES[sheet.case.frame]
    heads = foundation.unit.under(*on_piles)
    N, H, M_0 = heads.forces.T[:3].tolist()
    rotations = heads.movement[:, 2]

    sheet.heading("Frame", "刚架分析")
    sheet.put("head_displacement", float(heads.rigid[1]), source)
    if case.free_length:
        sheet.put("ground_displacement", max(map(pile.ground_displacement, H, M_0), key=abs), source)
    sheet.put("cap_rotation", float(foundation.frame.count @ rotations) / case.pile_count, source)
    sheet.put("max_pile_load", max(N), source)
    sheet.put("min_pile_load", min(N), source)
    sheet.put("max_pile_shear", max(map(abs, H)), source)
    sheet.put("head_moment", max(map(abs, M_0)), source)
    sheet.put("span_moment", max(_span_moments(pile, heads, on_piles.V)), source)
    return heads


def tabulate(sheet: "Sheet[CapWall]", foundation: PiledCap, heads: PileHeads, on_piles: CapLoads) -> None:
    """The forces on each head, and the diagrams of the pile that bends most."""
    pile, frame = foundation.pile, foundation.frame
    N, H, M_0 = heads.forces.T[:3]

    def each_pile() -> dict[str, Any]:
        forces = {"axial_load": N, "shear": H, "moment": M_0, "span_moment": _span_moments(pile, heads, on_piles.V)}
        if isinstance(frame, PlaneFrame):
            return {"x": frame.x, "count": frame.count.astype(int), **forces}
        along = {"shear_along": heads.forces[:, 3], "moment_along": heads.forces[:, 4]}
        return {"x": frame.x, "y": frame.y, **forces, **along}

    def worst_pile() -> dict[str, Any]:
        worst = np.maximum(np.abs(M_0), _span_moments(pile, heads, on_piles.V)).argmax()
        return pile.columns(H[worst], M_0[worst])

    sheet.table("piles", Text("Forces on one pile's head, unfactored", "单桩桩顶内力（标准值）"), each_pile)
    sheet.table("profile", Text("Along the pile with the largest moment", "弯矩最大的桩沿深度分布"), worst_pile)
    sheet.attach(pile=pile, **frame.fields(heads, float(on_piles.F), float(on_piles.M)))


def forces_along(case: "CapWall", foundation: PiledCap, heads: PileHeads, when: Text) -> list[PileForces]:
    """The forces down each pile of the frame."""
    found, z = [], foundation.pile.z
    for N, H, M_0 in heads.forces[:, :3].tolist():
        u, M, V = foundation.pile.diagrams(H, M_0)
        axial, in_service = np.full(len(z), N), case.sls_factor * u[:, 0]
        found.append(PileForces(case.pile, "pile", z, axial, M, V, when, case.uls_factor, in_service, cage_to=np.inf))
    return found


def _calculation_width(sheet: "Sheet[CapWall]") -> float:
    case = sheet.case
    width = jgj94.calculation_width(sheet.given.pile, case.b0)
    spacing = case.spacing_in_row
    if width <= spacing or case.pile_count == len(case.rows()[0]):  # a pile alone in its row has no neighbour
        return sheet.put("b0", width, springs.width_source(case.b0))
    sheet.warn(
        f"b0: the piles of a row are {spacing:.3g} m apart, so each has that width of ground, not {width:.3g} m.",
        f"b0：同排桩的中心距为 {spacing:.3g} m，计算宽度已由 {width:.3g} m 改取该值。",
    )
    return sheet.put("b0", least(width, named("s", spacing)), Text("s is the spacing in a row", "s 为同排桩的中心距"))


def _axial_stiffness(sheet: "Sheet[CapWall]") -> float:
    pile = sheet.given.pile
    if pile.axial_stiffness:
        return float(sheet.put("axial_stiffness", pile.axial_stiffness))
    length = pile.length + sheet.given.free_length if sheet.case.free_length else pile.length
    return float(sheet.put("axial_stiffness", pile.modulus * pile.area / length, YANG.section("2")))


def _build_frame(case: "CapWall") -> CapFrame:
    if case.frame == "plane":
        return PlaneFrame(case.cap, *case.rows())
    from pilekit.methods.cap_wall.space_frame import SpaceFrame  # its sparse solver is slow to import

    return SpaceFrame(case.cap, *case.positions(), d=case.pile.d)


def _span_moments(pile: Response, heads: PileHeads, V: float) -> list[float]:
    """Each pile's greatest moment in the sense that V gives a pile with a free head."""
    sense = -1.0 if V < 0 else 1.0
    return [max(pile.peak(sense * H, sense * M_0)[1], 0.0) for H, M_0 in heads.forces[:, 1:3].tolist()]


def _balanced_fixity(
    sheet: "Sheet[CapWall]", pile: Response, frame: CapFrame, axial: float, on_piles: CapLoads
) -> float:
    """The fixity at which the largest head and span moments are equal. With no push, that under a push alone."""
    acting = on_piles if on_piles.V else CapLoads(F=0.0, V=1.0, M=0.0)
    sense = -1.0 if acting.V < 0 else 1.0

    def excess(fixity: float) -> float:
        heads = frame.solve(axial, head_stiffness(pile, fixity)).under(*acting)
        head_moment = (-sense * heads.forces[:, 2]).max()
        return float(head_moment - max(_span_moments(pile, heads, acting.V)))

    return springs.balanced_fixity(sheet, excess)
