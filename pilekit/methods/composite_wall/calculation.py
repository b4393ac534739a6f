"""The order of the calculation: stiffness (§3), loads and springs (§1), then the beam (14) at each stage."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pilekit.codes import jgj120
from pilekit.core.quantity import Procedure, Quantity
from pilekit.core.sheet import Sheet
from pilekit.core.source import JGJ120
from pilekit.core.term import named
from pilekit.methods.composite_wall import soil_cement
from pilekit.methods.composite_wall.excavation import Excavation, Stage, sequence
from pilekit.methods.composite_wall.ground import EarthPressures
from pilekit.methods.composite_wall.outputs import DIAGRAMS, OUTPUTS
from pilekit.methods.composite_wall.stiffness import WallStiffness
from pilekit.piles.forces import PileForces

if TYPE_CHECKING:
    from pilekit.methods.composite_wall.case import CompositeWall

_ELEMENTS = Procedure("beam elements (14) on springs k_s = m (z − h)", "弹性支点法，单元 (14)，k_s = m (z − h)")
_RANKINE = JGJ120.whole().procedure("Rankine pressure", "朗肯土压力")
_NO_STRUTS = Procedure("no strut carries load", "无受力支撑")
_AT_STRUT = Quantity("v_R", "m", "displacement at that strut", "该支撑处墙体位移", show="mm")


class WallSolution(NamedTuple):
    """The solved wall, and the stages that govern."""

    dug: Excavation
    most_reaction: Stage  # where the soil's reaction is nearest to the passive resistance
    most_stress: dict[str, Stage]  # for each stress in the soil-cement
    pile_forces: list[PileForces]  # at each stage


def excavate(sheet: "Sheet[CompositeWall]") -> Excavation:
    """Find the wall's displacement and forces at every stage."""
    case = sheet.case
    springs = WallStiffness(sheet)

    sheet.heading("Earth pressure and soil springs", "土压力与土弹簧")
    ground = EarthPressures(sheet, first_dig=sequence(case)[0].depth)
    dug = Excavation(case, springs, ground)
    sheet.put("active_resultant", dug.thrust, _RANKINE)
    dug.dig()
    return dug


def solve(sheet: "Sheet[CompositeWall]") -> WallSolution:
    dug = excavate(sheet)
    sheet.heading("Response, the largest of any stage", "内力与变形（各工况最大值）")
    _strut_force(sheet, dug)
    _response(sheet, dug)
    most_reaction = _passive_resistance(sheet, dug)
    most_stress = soil_cement.largest_stresses(sheet, dug)
    return WallSolution(dug, most_reaction, most_stress, [_pile_forces(dug, stage) for stage in dug.stages])


def _pile_forces(dug: Excavation, stage: Stage) -> PileForces:
    on_pile = dug.ends.mean(axis=1) < dug.case.pile.length
    pull, M, V = (stage.diagrams[f"pile_{name}"][on_pile].ravel() for name in ("axial_force", "moment", "shear"))
    z, factor = dug.ends[on_pile].ravel(), jgj120.design_factor(dug.case.grade)
    return PileForces(dug.case.pile, "pile", z, -pull, M, V, stage.name, factor, cage_to=np.inf)


def _strut_force(sheet: "Sheet[CompositeWall]", dug: Excavation) -> None:
    forces = [(force, index) for stage in dug.stages for index, force in stage.struts.items()]
    forces = [one for one in forces if one[1] < len(sheet.case.struts)] or forces
    if not any(force for force, _ in forces):
        sheet.put("strut_force", 0.0, _NO_STRUTS)
        return
    force, index = max(forces)
    k_R = named(f"k_R,{index + 1}", dug.stiffness.struts[index])
    preload = sheet.given.supports[index].preload
    shortening = float((force - preload) / k_R)
    v_R = sheet.step(_AT_STRUT, dug.fitted_at[index] + shortening, _ELEMENTS)
    v_0 = sheet.step(OUTPUTS["fitted_at"], dug.fitted_at[index], _ELEMENTS)
    sheet.put("strut_force", jgj120.strut_force(k_R, v_R, v_0, preload), JGJ120.whole(confirmed=False))


def _response(sheet: "Sheet[CompositeWall]", dug: Excavation) -> None:
    for name in DIAGRAMS:
        sheet.put(f"max_{name}", max(stage.largest(name) for stage in dug.stages), _ELEMENTS)
    moved = np.abs(dug.worst("displacement").diagrams["displacement"])
    sheet.put("max_displacement_depth", dug.ends.flat[moved.argmax()], _ELEMENTS)
    sheet.put("top_displacement", dug.stages[-1].diagrams["displacement"][0, 0], _ELEMENTS)


def _passive_resistance(sheet: "Sheet[CompositeWall]", dug: Excavation) -> Stage:
    """Write the soil's reaction and its limit at the stage where they are closest, and return that stage."""
    sheet.heading("Passive resistance, at the worst stage", "被动抗力（最不利工况）")
    worst = max(dug.stages, key=lambda stage: stage.soil_resultant / max(stage.passive_resultant, 1e-9))
    sheet.put("soil_resultant", worst.soil_resultant, _ELEMENTS)
    sheet.put("passive_resultant", worst.passive_resultant, _RANKINE)
    if sheet.case.passive_limit:
        sheet.put("yielded_length", max(stage.yielded_length for stage in dug.stages), _ELEMENTS)
    return worst
