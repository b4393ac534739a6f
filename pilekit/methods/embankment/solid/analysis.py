"""The three-dimensional analyses of an embankment, written on the calculation sheet (Zhu et al., sections 3 and 4)."""

import copy
from typing import TYPE_CHECKING

import numpy as np

from pilekit.core.errors import InputError
from pilekit.core.quantity import Procedure, Text
from pilekit.core.result import Columns
from pilekit.core.sheet import Sheet
from pilekit.core.source import ZHU
from pilekit.core.term import named
from pilekit.methods.embankment import equations, rafts
from pilekit.methods.embankment.parts import young
from pilekit.methods.embankment.response import PileResponse
from pilekit.methods.embankment.solid import mesh as solid_mesh
from pilekit.methods.embankment.solid import solution as solid_solution
from pilekit.methods.embankment.solid.model import springs
from pilekit.soil.profile import Array

if TYPE_CHECKING:
    from pilekit.methods.embankment.case import Embankment

MODEL = Procedure("three-dimensional finite elements", "三维有限元")
_BELOW_ONE_ELEMENT = Procedure(f"{MODEL}, below one element's width", f"{MODEL.zh}，取一个单元宽度以下")
_LEAST_BOUNDARY = 2 / 3  # of a bridge pile's length. At a half, the paper's pile loses a fifth of its moment.
_TITLES = {
    "piles": Text("Heads of the embankment's piles", "围堤基桩桩顶荷载与沉降"),
    "stresses": Text("Added stress in the soil at the bridge pile", "桥桩处土体附加应力"),
    "steps": Text("Load steps", "加载过程"),
}


def ground_and_rafts(sheet: "Sheet[Embankment]") -> list[PileResponse]:
    """Solve the model, write what it gives for the ground and the rafts, and return each bridge pile's response."""
    case = sheet.case
    if case.piled and case.piled_raft.contact:
        raise InputError(
            "piled_raft.contact: in three dimensions the rafts stand clear of the ground. "
            'Switch it off, or use analysis = "simplified"'
        )
    solution = copy.deepcopy(solid_solution.solve(case))  # so that no two results share an array
    steps = solution.tables["steps"]
    sheet.attach(solid=solution.fields)
    for name, columns in solution.tables.items():
        sheet.table(name, _TITLES[name], columns)

    sheet.heading("Model", "计算模型")
    sheet.put("elements", solution.fields.yielded.size, MODEL)
    sheet.put("unknowns", solution.unknowns, MODEL)
    if case.piled:
        _springs(sheet)

    sheet.heading("Ground and embankment", "地基与围堤")
    sheet.put("applied_load", solution.applied_load, MODEL)
    sheet.put("base_reaction", solution.base_reaction, MODEL)
    sheet.put("iterations", int(steps["iterations"].sum()), MODEL)
    sheet.put("max_ground_settlement", steps["max_ground_settlement"][-1], MODEL)
    if case.analysis == "plastic_3d":
        sheet.put("yielded_volume", steps["yielded_volume"][-1], MODEL)
    if case.piled:
        field = rafts.with_pile_loads(sheet, solution.tables["piles"], MODEL)
    else:
        field = rafts.on_the_ground(sheet, solution.fields.surface_settlement, MODEL)
    _warn(sheet, steps["max_ground_settlement"][1:] / steps["load_fraction"][1:])

    each = zip(case.bridge_piles, solution.bridge_piles, solution.soil_stresses, strict=True)
    return [_response(field.stress_table(pile), along, soil) for pile, along, soil in each]


def _net_pressure(along: Columns) -> Array:
    return np.hypot(along["net_pressure_x"], along["net_pressure_y"])


def _response(free_field: Columns, along: Columns, soil: Columns) -> PileResponse:
    """Both the stress in the soil and the net pressure on the shaft count as lateral pressure."""
    in_soil = np.maximum(soil["pressure_x"], soil["pressure_y"]).clip(min=0)
    depths = np.r_[soil["z"], along["z"]]
    pressures = np.r_[in_soil, _net_pressure(along)]
    neutral_plane = along["z"][along["axial_force"].argmax()]
    return PileResponse(free_field, along, neutral_plane, depths, pressures)


def soil_round_the_pile(sheet: "Sheet[Embankment]", first: PileResponse) -> None:
    """Write the stresses that the model has round the first bridge pile, which that pile disturbs."""
    soil = sheet.result.tables.columns("stresses")
    # Nearer the surface than an element is wide, the mesh's error in the added stress rivals the self-weight stress.
    resolved = soil["z"] >= min(solid_mesh.element_size(sheet.case), soil["z"][-1])
    sheet.put("stress_ratio_at_pile", soil["stress_ratio"][resolved].max(), _BELOW_ONE_ELEMENT)
    sheet.put("max_pressure_x", max(soil["pressure_x"].max(), 0.0), MODEL)
    sheet.put("max_pressure_y", max(soil["pressure_y"].max(), 0.0), MODEL)
    sheet.put("max_net_pressure", _net_pressure(first.along).max(), MODEL)


def _springs(sheet: "Sheet[Embankment]") -> None:
    """The springs of the rafts' first pile, with their formulas. Every pile has its own, from its own length."""
    given, head, ground = sheet.given, sheet.case.piled_raft.depth, sheet.case.piled_raft.ground
    pile, L = given.piled_raft.pile, named("L", sheet.case.piled_raft.piles()[0, 2])
    E_m = sheet.put("mean_E", young(given, named("E_s", ground.mean("Es", head, head + L))))
    G_m = sheet.put("mean_G", equations.shear_modulus(E_m, given.piled_raft.nu_soil))
    E_tip = young(given, named("E_s,b", float(ground.at("Es", head + L))))
    k_n, k_s, k_tip = springs(given, pile.modulus, pile.d, L, E_m, G_m, E_tip)
    sheet.put("k_n", k_n, ZHU.equation(31))
    sheet.put("k_s", k_s, ZHU.equation(32))
    sheet.put("k_tip", k_tip, Text("a rigid disc on an elastic half-space", "弹性半空间上的刚性圆板"))


def _warn(sheet: "Sheet[Embankment]", compliance: Array) -> None:
    """`compliance` is the ground's settlement over the share of the load, at each step."""
    case = sheet.case
    h, gap = solid_mesh.element_size(case), min(map(case.distance, case.bridge_piles))
    if h > gap / 2:
        sheet.warn(
            f"mesh: elements of {h:g} m cannot resolve the {gap:.3g} m between the rafts and a bridge pile. "
            "Give a finer mesh.",
            f"mesh：单元尺寸 {h:g} m 相对于筏板至桥桩的距离 {gap:.3g} m 过大，请加密网格。",
        )
    longest = min(max(pile.length for pile in case.bridge_piles), case.piled_raft.ground.bottom)
    if case.boundary_distance < _LEAST_BOUNDARY * longest:
        sheet.warn(
            f"boundary_distance: sides only {case.boundary_distance:g} m away stop the deep soil from spreading, so "
            f"the bridge piles' moments come out too small. Give about {longest:.0f} m, their length in the soil.",
            f"boundary_distance：侧向边界仅 {case.boundary_distance:g} m，限制了深层土体的侧向变形，桥桩弯矩偏小。"
            f"宜取桥桩入土长度，约 {longest:.0f} m。",
        )
    if case.spring_scale > 3:
        sheet.warn(
            "spring_scale: springs this stiff make the bridge pile follow the kinks between elements, "
            "so its moment, net pressure and friction come out too large unless the mesh is fine.",
            "spring_scale：弹簧过硬时桥桩随单元间的折角变形；除非网格很密，其弯矩、净侧压力和摩阻力偏大。",
        )
    if compliance[-1] > 1.5 * compliance[0]:
        sheet.warn(
            "The ground is yielding fast. A coarse mesh overestimates the load at which it collapses, so this result "
            "does not show that it is stable. Try a finer mesh.",
            "地基塑性变形发展很快。粗网格会高估破坏荷载，本结果不能证明地基稳定，请加密 mesh。",
        )
