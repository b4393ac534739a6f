"""The load cases: F_k, V_k and M_k as given, or summed from a drawn wall with each passing load on and off."""

from itertools import product
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pilekit.core.quantity import Procedure, Quantity, Text, joined
from pilekit.core.sheet import Sheet
from pilekit.core.source import YANG
from pilekit.core.term import named
from pilekit.methods.cap_wall import forces
from pilekit.methods.cap_wall.forces import BackPressures, WallForce
from pilekit.methods.cap_wall.parts import DrawnWall

if TYPE_CHECKING:
    from pilekit.methods.cap_wall.case import CapWall

Workings = dict[Text, "Sheet[CapWall]"]  # the sheet of each load case, by its name

ON_HEEL = Text("surcharge on the heel", "均布荷载作用于底板上方")
OFF_HEEL = Text("surcharge off the heel", "均布荷载仅作用于底板后方")
NO_SURCHARGE = Text("no surcharge", "无均布荷载")
MOORED = Text("mooring force", "有系缆力")
NOT_MOORED = Text("no mooring force", "无系缆力")
UNNAMED = Text("")

FROM_CENTRE = Procedure("centroid, in front of the cap's centre", "形心至承台中心的距离（向前为正）")
ABOVE_BASE = Procedure("line of action, above the cap's underside", "作用线至承台底面的高度")


class CapLoads(NamedTuple):
    """A vertical load, a horizontal load and a moment, at the centre of the cap's underside."""

    F: float
    V: float
    M: float


def given_loads(sheet: "Sheet[CapWall]") -> CapLoads:
    """The three loads of a case that has no drawn wall."""
    F_k, V_k, M_k = (getattr(sheet.given, name) or named(name, 0.0) for name in ("F_k", "V_k", "M_k"))
    sheet.keep(F_k=float(F_k), V_k=float(V_k), M_k=float(M_k))
    return CapLoads(F_k, V_k, M_k)


def load_cases(sheet: "Sheet[CapWall]", wall: DrawnWall, given_wall: DrawnWall) -> dict[Text, list[WallForce]]:
    """Write the forces of the drawn wall on the sheet, and combine them. In the first load case, all of them act.

    A load case's name is empty if the wall has no other.
    """
    cap, length = sheet.case.cap, sheet.given.cap.length
    pressures = forces.back_pressures(wall, wall.surcharge)

    sheet.heading("Forces on the wall", "挡墙所受作用")
    vertical = _write(sheet, *forces.vertical_forces(wall, cap, given_wall, sheet.given.cap))
    earth = _write(sheet, forces.earth_thrust(wall, pressures, length))
    water = _write(sheet, forces.water_thrust(wall, pressures, length))
    mooring = _write(sheet, *forces.mooring_forces(wall, cap, given_wall))
    _tabulate(sheet, vertical + earth + water + mooring, pressures)

    surcharges = {UNNAMED: vertical + earth + water}
    if wall.surcharge:
        bare = forces.earth_thrust(wall, forces.back_pressures(wall, surcharge=0.0), length)
        name = Text("earth pressure with no surcharge", "无均布荷载时的主动土压力")
        bare_earth = _write(sheet, bare._replace(name=name, symbol="E_a0"))
        unloaded = [force for force in vertical if force.symbol != "Q"]
        surcharges = {
            ON_HEEL: vertical + earth + water,
            OFF_HEEL: unloaded + earth + water,
            NO_SURCHARGE: unloaded + bare_earth + water,
        }
    lines = {MOORED: mooring, NOT_MOORED: []} if mooring else {UNNAMED: []}
    return {joined(load, line): surcharges[load] + lines[line] for line, load in product(lines, surcharges)}


def sum_forces(sheet: "Sheet[CapWall]", name: Text, acting: list[WallForce]) -> CapLoads:
    """Write F_k, V_k and M_k of one load case on the sheet."""
    if name:
        sheet.heading(f"Load case: {name}", f"荷载工况：{name.zh}")
    source = YANG.section("2.1")
    F_k = sheet.put("F_k", sum(force.size for force in acting if force.vertical), source)
    V_k = sheet.put("V_k", sum(force.size for force in acting if not force.vertical) or 0.0, source)
    M_k = sheet.put("M_k", sum(force.size * force.arm for force in acting), source)
    return CapLoads(F_k, V_k, M_k)


def _write(sheet: "Sheet[CapWall]", *acting: WallForce) -> list[WallForce]:
    """Write each force that is not zero, with its lever arm. In the forces returned, both are symbols."""
    written = []
    for force in acting:
        if force.size:
            en, zh = str(force.name), force.name.zh
            size = sheet.step(Quantity(force.symbol, "kN", en, zh), force.size, force.key)
            symbol = ("x_" if force.vertical else "y_") + force.symbol.replace("_", ",")
            lever = Quantity(symbol, "m", f"lever arm of the {en}", f"{zh}的力臂")
            arm = sheet.step(lever, force.arm, FROM_CENTRE if force.vertical else ABOVE_BASE)
            written.append(force._replace(size=size, arm=arm))
    return written


def _tabulate(sheet: "Sheet[CapWall]", acting: list[WallForce], pressures: BackPressures) -> None:
    sheet.attach(forces=acting)
    sheet.table(
        "forces",
        Text("Forces and lever arms", "作用与力臂"),
        lambda: {
            "force": [force.name for force in acting],
            "F": [float(force.size) if force.vertical else 0.0 for force in acting],
            "V": [0.0 if force.vertical else float(force.size) for force in acting],
            "lever_arm": [float(force.arm) for force in acting],
            "M": [float(force.size * force.arm) for force in acting],
        },
    )
    depth, earth, water = (np.ravel(ends.T) for ends in pressures)
    title = Text("Rankine pressures at the top and bottom of each slice", "各分段顶、底面的朗肯土压力与水压力")
    sheet.table("pressures", title, {"wall_depth": depth, "earth_pressure": earth, "water_pressure": water})


def largest(workings: Workings, value: str) -> tuple[Text, float]:
    """The load case in which a value is greatest, and the value there."""
    when = max(workings, key=lambda name: workings[name].result.values[value])
    return when, workings[when].recall(value)
