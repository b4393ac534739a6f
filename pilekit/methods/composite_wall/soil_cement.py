"""Stresses in the soil-cement: along the whole wall, and traced on the sheet where each is largest."""

from typing import TYPE_CHECKING, Any

import numpy as np

from pilekit.core.quantity import Procedure, Quantity
from pilekit.core.sheet import Sheet
from pilekit.core.term import greatest
from pilekit.methods.composite_wall.excavation import Excavation, Stage
from pilekit.methods.composite_wall.outputs import DIAGRAMS, STRESSES
from pilekit.methods.composite_wall.parts import SoilCement
from pilekit.soil.profile import DEPTH, Array

if TYPE_CHECKING:
    from pilekit.methods.composite_wall.case import CompositeWall

_ACTIONS = {
    "z": DEPTH,
    "N": Quantity("N", "kN/m", "pull of the piles", "每延米桩拉力"),
    "M_w": Quantity("M_w", "kN·m/m", "moment in the soil-cement", "水泥土承担的弯矩"),
    "V_w": Quantity("V_w", "kN/m", "shear in the soil-cement", "水泥土承担的剪力"),
    "slip": DIAGRAMS["slip"],
}


# The actions that the formula of each stress takes.
_TAKES = {
    "compression": ("z", "N", "M_w"),
    "tension": ("z", "N", "M_w"),
    "shear_stress": ("V_w",),
    "bond_stress": ("slip",),
}


def _formulas(wall: SoilCement, k: float, z: Any, N: Any, M_w: Any, V_w: Any, slip: Any) -> dict[str, Any]:
    """Each stress, from the interface spring k and the actions at one depth or at many."""
    bending = 6 * M_w / wall.width**2
    return {
        "compression": bending + wall.gamma * z + N / wall.width,
        "tension": bending - wall.gamma * z - N / wall.width,
        "shear_stress": V_w / wall.width,
        "bond_stress": k * slip,
    }


def stresses(dug: Excavation, stage: Stage) -> dict[str, Array]:
    assert dug.case.wall
    found = _formulas(dug.case.wall, float(dug.stiffness.k_interface), **stage.on_wall)
    return {name: np.maximum(stress, 0.0) for name, stress in found.items()}


def largest_stresses(sheet: "Sheet[CompositeWall]", dug: Excavation) -> dict[str, Stage]:
    """Write the largest stresses of any stage, and return the stage of each."""
    wall = sheet.given.working_wall
    if not wall:
        return {}
    sheet.heading("Stresses in the soil-cement", "水泥土应力")
    by_stage = [stresses(dug, stage) for stage in dug.stages]
    worst = {}
    for name, keys in _TAKES.items():
        every = np.array([stage[name].ravel() for stage in by_stage])
        number, place = divmod(int(every.argmax()), every.shape[1])
        stage = worst[name] = dug.stages[number]
        symbol = STRESSES[name].symbol
        where = Procedure(f"where {symbol} is largest", f"{symbol} 最大处")
        actions = {key: float(action.flat[place]) for key, action in stage.on_wall.items()}
        actions |= {key: sheet.step(_ACTIONS[key], actions[key], where) for key in keys}
        stress = _formulas(wall, dug.stiffness.k_interface, **actions)[name]
        sheet.put(f"max_{name}", stress if stress >= 0 else greatest(stress, 0))
    return worst
