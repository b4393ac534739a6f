"""The stiffness of one metre of wall: bending, the pile's couple, the interface, the struts and the base."""

from typing import TYPE_CHECKING

from pilekit.codes.jgj94 import calculation_width
from pilekit.core.errors import InputError
from pilekit.core.quantity import Procedure, Quantity, Text
from pilekit.core.sheet import Sheet
from pilekit.core.source import JGJ94, JGJ120, SHANGGUAN
from pilekit.core.term import PI, least, named
from pilekit.methods.composite_wall import equations
from pilekit.methods.composite_wall.parts import STRUT_STIFFNESS, SoilCement

if TYPE_CHECKING:
    from pilekit.methods.composite_wall.case import CompositeWall

_RADIUS = Quantity("r_0", "m", "radius of the pile", "桩半径")
_NO_INTERFACE = Procedure("this model has no interface", "本模型不计桩墙摩擦")


class WallStiffness:
    """The stiffnesses, which are worked out on the sheet. Whatever the model leaves out is zero."""

    def __init__(self, sheet: "Sheet[CompositeWall]") -> None:
        case, given = sheet.case, sheet.given
        pile, wall = given.pile, given.working_wall
        self.EI_wall = self.EA = self.k_slip = self.sliding = self.rocking = 0.0

        sheet.heading("Stiffness of one metre of wall", "每延米墙的刚度")
        self.EI_pile = float(sheet.put("EI_pile", pile.bending_stiffness / pile.spacing))
        if wall:
            self.EI_wall = float(sheet.put("EI_wall", wall.E * wall.width**3 / 12))
        if wall and case.model == "composite":
            self.EA = float(_axial_stiffness(sheet, wall))
            self.k_interface = _interface(sheet, wall)  # with its symbol, for formulas
            k_slip = equations.slip_spring(self.k_interface, pile.perimeter, pile.spacing)
            self.k_slip = float(sheet.put("k_slip", k_slip, SHANGGUAN.section("4")))
        else:
            self.k_interface = sheet.put("k_interface", 0.0, _NO_INTERFACE)
        self.bare_share = float(_bare_share(sheet))  # of each metre on which the soil bears, where piles stand alone
        if wall and given.base:
            self.sliding = float(sheet.put("base_sliding_spring", given.base.k_h * wall.width))
            self.rocking = float(sheet.put("base_rotation_spring", given.base.k_v * wall.width**3 / 12))
        self.struts = _strut_springs(sheet)


def _axial_stiffness(sheet: "Sheet[CompositeWall]", wall: SoilCement) -> float:
    """The piles' EA. If the soil-cement shortens as they stretch, the two are springs in series."""
    pile = sheet.given.pile
    EA = pile.axial_stiffness / pile.spacing
    if wall.extensible:
        EA = 1 / (1 / EA + 1 / (wall.E * wall.width))
    return sheet.put("EA", EA)


def _interface(sheet: "Sheet[CompositeWall]", wall: SoilCement) -> float:
    """Shear on the pile's face for a unit slip, by the shear displacement method."""
    case, given = sheet.case, sheet.given
    if given.k_interface is not None:
        whose = Text("left out, and so found from the soil-cement", "不输入，按水泥土计算")
        sheet.hold("k_interface", None, whose, quiet=True)
        return sheet.put("k_interface", given.k_interface)
    G = sheet.put("G", wall.E / (2 * (1 + wall.nu)))
    G_s = sheet.put("G_s", given.G_ratio * G, SHANGGUAN.section("3"))
    if given.r_m is None:
        rho = named("ρ", case.rho or 1.0)
        r_m = sheet.put("r_m", equations.influence_radius(given.pile.length, rho, wall.nu), SHANGGUAN.section("3"))
    else:
        r_m = sheet.put("r_m", given.r_m)
    if case.pile.shape == "round":
        r_0 = sheet.step(_RADIUS, given.pile.d / 2)
    else:
        r_0 = sheet.step(_RADIUS, 2 * given.pile.d / PI)  # of a round pile with the same perimeter
    if r_m <= r_0:
        raise InputError(f"r_m: {r_m:g} m must be greater than the radius of the pile, {r_0:g} m")
    return sheet.put("k_interface", equations.interface_spring(G_s, r_0, r_m), SHANGGUAN.equation(16))


def _bare_share(sheet: "Sheet[CompositeWall]") -> float:
    """Where piles stand with no soil-cement, the soil bears on the width b0 of each, up to their spacing."""
    case, pile = sheet.case, sheet.given.pile
    if case.wall and case.wall.length >= case.pile.length:
        return 1.0
    width = least(calculation_width(pile, case.b0), pile.spacing)
    source = JGJ94.whole() if case.b0 == "jgj94" else ""
    return sheet.put("b0", width, source) / case.pile.spacing


def _strut_springs(sheet: "Sheet[CompositeWall]") -> list[float]:
    springs = []
    for number, strut in enumerate(sheet.given.supports, 1):
        is_strut = number <= len(sheet.case.struts)
        source = "" if strut.stiffness else JGJ120.clause("4.1.10" if is_strut else "4.1.9", confirmed=is_strut)
        springs.append(float(sheet.step(STRUT_STIFFNESS.numbered(number), strut.spring, source)))
    return springs
