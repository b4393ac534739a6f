"""The checks of the anchors and of the struts' members, and the settlement of the ground behind the wall."""

from typing import TYPE_CHECKING

import numpy as np

from pilekit.checks.site import OF_THE_TABLE
from pilekit.codes import jgj120
from pilekit.core.quantity import Quantity, Text, joined
from pilekit.core.sheet import Sheet
from pilekit.core.source import JGJ120
from pilekit.core.term import PI, named
from pilekit.methods.composite_wall.excavation import Excavation
from pilekit.methods.composite_wall.outputs import BARE_STRUTS, GIVE_GRADE, OUTPUTS
from pilekit.methods.composite_wall.stability import Stability
from pilekit.methods.composite_wall.supports import STRAND_AREA, STRAND_STRENGTH
from pilekit.piles.pile import STEEL, unit_weight_of

if TYPE_CHECKING:
    from pilekit.methods.composite_wall.case import CompositeWall

_TO_PLANE = Quantity("l_p", "m", "length to the slip plane", "至理论滑动面的长度")
_HSIEH_OU = Text("after Hsieh and Ou (1998)†", "按 Hsieh 与 Ou（1998）†")
_FREE_LENGTH = JGJ120.clause("4.7.5", confirmed=False)  # its terms in the wall's thickness are recalled
_OF_ONE_MEMBER = Text("one member of that section", "按单根构件的截面")
_RECALLED = JGJ120.clause("4.9.7", confirmed=False)


def review(sheet: "Sheet[CompositeWall]", dug: Excavation, pit: Stability) -> None:
    case = sheet.case
    if case.anchors:
        sheet.heading("Anchors", "锚杆")
        pivot = _equal_pressures(dug)
        rows = [_anchor(sheet, dug, number, pivot) for number in range(1, len(case.anchors) + 1)]
        sheet.table("anchors", Text("Anchors", "锚杆"), {name: [row[name] for row in rows] for name in rows[0]})
        sheet.keep(anchor_force=max(row["anchor_force"] for row in rows))
    if case.slabs:
        forces = [dug.largest_force(index)[0] for index in range(len(case.supports))][-len(case.slabs) :]
        columns = {"z": [slab.depth for slab in case.slabs], "slab_force": forces}
        sheet.table("slabs", Text("Slabs", "换撑楼板"), columns)
    for index, strut in enumerate(case.struts):
        if strut.section:
            _strut(sheet, dug, index)
    sheet.cover(BARE_STRUTS, all(strut.section for strut in case.struts))
    _ground_behind(sheet, dug, pit)


def _equal_pressures(dug: Excavation) -> float:
    """The deepest place under the floor at which the active pressure still exceeds the passive one."""
    pressures = dug.pressures(dug.stages[-1])
    return float(dug.ends[pressures["active_pressure"] > pressures["passive_pressure"]].max(initial=dug.case.dig_depth))


def _anchor(sheet: "Sheet[CompositeWall]", dug: Excavation, number: int, pivot: float) -> dict[str, float]:
    case, ground, path = sheet.case, dug.ground.profile, f"anchors.{number - 1}"
    anchor = (sheet.given.anchors or ())[number - 1]
    F_h, stage = dug.largest_force(len(case.struts) + number - 1)
    name = Text(f"anchor {number}", f"第 {number} 道锚杆")
    when, pull = joined(name, stage), jgj120.anchor_force(named("F_h", F_h), anchor.spacing, anchor.cosine)
    N_k = sheet.step(OUTPUTS["anchor_force"].numbered(number), pull, JGJ120.clause("4.7.3"))

    a_1, a_2 = sheet.given.dig_depth - anchor.depth, named("a_2", pivot - case.dig_depth)
    thickness = named("B", case.wall.width if case.wall else case.pile.d)
    phi = ground.mean("phi", 0.0, pivot, 0.0)
    l_p = jgj120.to_slip_plane(a_1=a_1, a_2=a_2, d=thickness, alpha=anchor.angle, phi=phi)
    l_p = sheet.step(_TO_PLANE.numbered(number), l_p, _FREE_LENGTH)
    beyond = np.maximum(anchor.bond_length - np.maximum(l_p - anchor.free_length, 0), 0)
    R_k = sheet.step(OUTPUTS["pullout"].numbered(number), anchor.grip * beyond, JGJ120.clause("4.7.4"))
    K_t = named("K_t", jgj120.pullout_factor(case.grade))
    sheet.check_worst("pullout", K_t * N_k, R_k, JGJ120.clause("4.7.2", confirmed=case.grade != 2), when=when)
    least = np.maximum(l_p + 1.5, 5)
    sheet.check_worst("free_length", least, anchor.free_length, _FREE_LENGTH, when=name, at_least=True)
    if not case.grade:
        sheet.leave_unchecked("pullout", GIVE_GRADE, GIVE_GRADE.zh)

    if anchor.strands:
        strength = named("f_py", STRAND_STRENGTH) * anchor.strands * named("A_t", STRAND_AREA)
        design = named("γ_0γ_F", jgj120.design_factor(case.grade)) * N_k
        sheet.check_worst("tendon", design, strength, JGJ120.clause("4.7.6", confirmed=False), when=when)
        sheet.hold_within(f"{path}.stiffness", 0.0, float(anchor.tendon_spring), Text("from the tendon", "按杆体计算"))
    else:
        sheet.leave_unchecked("tendon", f"Give {path}.strands.", f"请输入 {path}.strands。")
    along = float(anchor.free_length) + float(anchor.bond_length) * np.linspace(0.025, 0.975, 20)
    layers = ground.index(float(anchor.depth) + along * np.sin(np.radians(float(anchor.angle))))
    most = np.mean([jgj120.MOST_BOND[case.soil[i].soil_type] for i in layers])
    sheet.hold_within(f"{path}.q_sk", 0.0, float(most), OF_THE_TABLE)
    if anchor.spacing < 1.5:
        sheet.advise_at_least("anchor_spacing", anchor.spacing, 1.5, change=f"{path}.spacing")
    if (cover := float(anchor.depth + anchor.free_length * np.sin(np.radians(float(anchor.angle))))) < 4:
        sheet.advise_at_least("anchor_cover", cover, 4, change=f"{path}.angle")
    row = {"anchor": number, "z": anchor.depth, "stiffness": anchor.spring, "anchor_force": N_k, "pullout": R_k}
    return {key: value if key == "anchor" else float(value) for key, value in row.items()}


def _strut(sheet: "Sheet[CompositeWall]", dug: Excavation, index: int) -> None:
    """A pinned member under its own weight and a built-in eccentricity. Perry's formula gives its φ."""
    strut = sheet.given.struts[index]
    section, E, A = strut.section, strut.E or 0.0, strut.area or 0.0
    assert section and strut.length and strut.spacing
    _hold_section(sheet, index)
    force, stage = dug.largest_force(index)
    name = Text(f"strut {index + 1}", f"第 {index + 1} 道支撑")
    when, length = joined(name, stage), section.buckling_length or strut.length
    gamma = named("γ_0γ_F", jgj120.design_factor(sheet.case.grade))
    sheet.heading(name.capitalize(), name.zh)
    N = sheet.step(OUTPUTS["design_N"], gamma * named("F_h", max(force, 0.0)) * strut.spacing)
    weight = named("γ", unit_weight_of(E)) * A
    e_0 = np.maximum(length / 1000, 0.04 if E >= STEEL else 0.02)
    M = sheet.step(OUTPUTS["design_M"], gamma * weight * length**2 / 8 + N * e_0, _RECALLED)
    W = named("W", A * section.gyration**2 / (section.d / 2))
    sheet.check_worst("strut_strength", N / A + M / W, section.strength, when=when)

    N_E = named("N_E", PI**2 * E * A * (section.gyration / length) ** 2)
    slenderness = float(A * section.strength / N_E) ** 0.5
    half_sum = (1 + 0.34 * max(slenderness - 0.2, 0) + slenderness**2) / 2
    phi = named("φ", 1 / (half_sum + max(half_sum**2 - slenderness**2, 0) ** 0.5))
    stress = N / (phi * A) + M / (W * np.maximum(1 - 0.8 * N / N_E, 0.01))
    sheet.check_worst("strut_buckling", stress, section.strength, _RECALLED, when=when)


def _hold_section(sheet: "Sheet[CompositeWall]", index: int) -> None:
    """More area than the section has may be a twin strut, or a slip. A solid bar with less has a thinner side."""
    strut, path = sheet.case.struts[index], f"struts.{index}"
    section, area = strut.section, strut.area
    assert section and area
    sheet.hold_within(f"{path}.area", 0.0, float(section.area), _OF_ONE_MEMBER)
    if not section.wall_thickness:
        thinner = Text("the other side of a bar of that area", "该面积矩形截面的短边")
        sheet.hold_within(f"{path}.section.d", 0.0, area / section.d, thinner)


def _ground_behind(sheet: "Sheet[CompositeWall]", dug: Excavation, pit: Stability) -> None:
    """A trough if the wall bulges, and a spandrel if its top moves most. Distances go with the depth of the pit."""
    case = sheet.case
    ratio = named("δ_v/δ_h", 1.0 if pit.has_soft_layer(case.dig_depth) else 0.75)
    sheet.heading("The ground behind the wall", "坑外地表沉降")
    most = sheet.put("ground_settlement", ratio * sheet.recall("max_displacement"), _HSIEH_OU)
    x = np.linspace(0, 4, 33)
    if sheet.recall("max_displacement_depth") < 0.1 * case.dig_depth:
        shape = np.maximum(1 - 0.636 * np.sqrt(x), 0.342 - 0.171 * np.sqrt(x))
    else:
        shape = np.interp(x, [0, 0.5, 2, 4], [0.5, 1, 0.1, 0])
    columns = {"distance": x * case.dig_depth, "settlement": float(most) * shape.clip(0)}
    sheet.table("ground_settlement", Text("Settlement behind the wall", "坑外地表沉降"), columns)
    if allowed := sheet.given.allowed_settlement:
        sheet.check("ground_settlement", most, allowed, _HSIEH_OU)
