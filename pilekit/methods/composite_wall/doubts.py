"""Where the inputs or the result break an assumption of the model: warnings, and passes that must not stand."""

import math
from typing import TYPE_CHECKING

from pilekit.checks import site
from pilekit.codes import jgj94, jgj120
from pilekit.core.quantity import Text, listed
from pilekit.core.sheet import Sheet
from pilekit.core.supposition import STATED, Supposition
from pilekit.methods.composite_wall.excavation import Excavation
from pilekit.methods.composite_wall.stability import Stability

if TYPE_CHECKING:
    from pilekit.methods.composite_wall.case import CompositeWall

_WIDEST_SPACING = 3  # diameters. Further apart, piles do not stop the soil as a wall does.


def review(sheet: "Sheet[CompositeWall]", dug: Excavation, stability: Stability) -> None:
    case, ground = sheet.case, dug.ground.profile
    site.doubt_layers(sheet, ground, case.water)
    site.doubt_springs(sheet, ground, case.toe)
    _m_suits_the_movement(sheet, dug)
    _aquifer_is_counted(sheet, dug)
    _axial_stiffness_is_known(sheet, dug)
    _piles_make_a_wall(sheet)
    if case.supports and case.soft_ground == "not_soft" and stability.has_soft_layer(case.dig_depth):
        sheet.hold("soft_ground", "soft", site.OF_THE_TABLE)
    if stability.worst("piping"):
        _cutoff_is_known(sheet)
    _struts_push(sheet, dug)
    _base_holds(sheet, dug)
    _struts_come_in_time(sheet)


def _struts_push(sheet: "Sheet[CompositeWall]", dug: Excavation) -> None:
    """A strut's spring pulls as well as it pushes. The strut itself can pull only if it is tied to the wall."""
    unknown = [index for index, strut in enumerate(sheet.case.struts) if strut.connection == "unknown"]
    pulls = {index: -min(stage.struts.get(index, 0.0) for stage in dug.stages) for index in unknown}
    if pulled := tuple(f"struts.{index}.connection" for index, pull in pulls.items() if pull > dug.negligible_force):
        paths, pull = listed(pulled), max(pulls.values())
        to_give = Text(
            f'A strut is in tension, by {pull:.3g} kN/m. Give {paths}: "tied" if it is fixed to the wall for that '
            'force, or else "bearing".',
            f'支撑受拉 {pull:.3g} kN/m。请输入 {paths.zh}：连接能承受该拉力时为 "tied"，否则为 "bearing"。',
        )
        cautious = {f"struts.{index}.connection": "bearing" for index in unknown}
        supposing = Text("struts that cannot pull", "支撑不能受拉")
        sheet.suppose(Supposition("strut_tension", pulled, cautious, supposing, to_give, note=to_give))


def _base_holds(sheet: "Sheet[CompositeWall]", dug: Excavation) -> None:
    """The springs are linear, but the base slides at the soil's strength, and tips once the weight is on its edge."""
    wall = sheet.case.working_wall
    if not wall or not sheet.case.base:
        return
    layer = sheet.case.soil[int(dug.ground.profile.index(wall.length - 1e-6))]
    weight = wall.gamma * wall.length * wall.width
    friction = weight * math.tan(math.radians(layer.phi or 0.0))
    adhesion = (layer.c or 0.0) * wall.width
    force = dug.stiffness.sliding * max(map(abs, dug.at_depth("displacement", wall.length)))
    moment = dug.stiffness.rocking * max(map(abs, dug.at_depth("rotation", wall.length)))
    springs = {
        "base.k_h": (force, min(friction + adhesion, (layer.S_u or math.inf) * wall.width), "kN/m"),
        "base.k_v": (moment, weight * wall.width / 2, "kN·m/m"),
    }
    for path, (taken, most, unit) in springs.items():
        if taken > most:
            to_give = Text(
                f"Give a lower {path}, or leave base out. That spring takes {taken:.0f} {unit}, but the wall's base "
                f"can give only about {most:.0f} {unit}.",
                f"请减小 {path} 或不计墙底弹簧：该弹簧承担 {taken:.0f} {unit}，而墙底仅能提供约 {most:.0f} {unit}。",
            )
            supposing = Text(f"{path} = 0", f" {path} = 0 ")
            sheet.suppose(Supposition("base_springs", (path,), {path: 0.0}, supposing, to_give, note=to_give))


def _struts_come_in_time(sheet: "Sheet[CompositeWall]") -> None:
    """No strut is in place before the pit is dug down to it. So a wall that passes in one step is tried in stages."""
    case = sheet.case
    if case.supports and not case.staged and sheet.result.verdict == "passes":
        supposing = Text("the pit dug in stages", "分步开挖")
        to_give = Text(
            "Set staged = true, since no strut is there from the start.", "请设 staged = true，按实际开挖顺序计算。"
        )
        sheet.suppose(Supposition("stages", ("staged",), {"staged": True}, supposing, to_give))


def _m_suits_the_movement(sheet: "Sheet[CompositeWall]", dug: Excavation) -> None:
    case = sheet.case
    if not dug.ground.estimates_m:
        return
    at_floor = dug.at_depth("displacement", case.dig_depth)[-1]
    if at_floor > 1.1 * max(case.v_b, jgj120.LEAST_V_B):
        sheet.hold("v_b", at_floor, Text("as far as the wall moves at the floor", "坑底处的墙体位移"))


def _aquifer_is_counted(sheet: "Sheet[CompositeWall]", dug: Excavation) -> None:
    case, ground = sheet.case, dug.ground
    aquifer = case.aquifer
    if aquifer and aquifer.depth < case.toe and aquifer.depth - aquifer.head < ground.water_depth:
        sheet.warn(
            "The wall reaches into the aquifer, whose water rises above water_depth. That extra pressure counts only "
            "for uplift, and not on the wall or on the slip circle.",
            "墙体进入承压含水层 aquifer，且承压水位高于 water_depth。"
            "超出的水压力仅用于突涌验算，未计入墙体荷载和滑弧计算。",
        )


def _axial_stiffness_is_known(sheet: "Sheet[CompositeWall]", dug: Excavation) -> None:
    pile = sheet.case.pile
    if dug.stiffness.EA and pile.eccentricity and not (pile.E or pile.EA):
        least = pile.bending_stiffness / (pile.d / 2) ** 2  # with all the material in two flanges
        to_give = Text(
            "Give pile.EA. It is worked out from pile.EI as for a solid section, and a steel section has less.",
            "请输入 pile.EA：现按实心截面由 pile.EI 换算，型钢的实际值较小。",
        )
        supposing = Text("the least EA of such a section", "该截面可能的最小 EA")
        sheet.suppose(Supposition(STATED, ("pile.EA",), {"pile.EA": max(least, 100.0)}, supposing, to_give, to_give))


def _piles_make_a_wall(sheet: "Sheet[CompositeWall]") -> None:
    """Heave and the circles are taken at the toe, although soil can pass between piles that stand far apart."""
    case, pile = sheet.case, sheet.case.pile
    halfway_to_toe = (case.dig_depth + case.toe) / 2
    mostly_bare = not case.wall or case.wall.length < halfway_to_toe
    is_continuous = not isinstance(case.b0, str) and case.b0 >= pile.spacing
    if pile.E and "b0" in sheet.result.values and sheet.result.b0 > 1.005 * jgj94.calculation_width(pile, "jgj94"):
        sheet.hold("b0", "jgj94", Text("the code's width", "规范的计算宽度"))
    if mostly_bare and not is_continuous and pile.spacing > _WIDEST_SPACING * pile.d + 1e-9:
        sheet.warn(
            f"pile.spacing is more than {_WIDEST_SPACING} diameters, so soil can pass between the piles below the "
            "floor. The factors for heave and for the circles take the row as a solid wall, and may be too high.",
            f"桩间距 pile.spacing 大于 {_WIDEST_SPACING} 倍桩径，坑底以下土体可能从桩间挤出。"
            "抗隆起与圆弧滑动验算按连续墙体计算，安全系数可能偏高。",
        )


def _cutoff_is_known(sheet: "Sheet[CompositeWall]") -> None:
    """Water stands above the floor, so something must hold it back."""
    case, pile = sheet.case, sheet.case.pile
    has_gaps = not case.wall and pile.E and pile.spacing > pile.d
    if has_gaps and case.cutoff is None:
        to_give = Text(
            "Give cutoff, the depth of what holds the water back. It stands above the floor, and the piles have gaps.",
            "请输入截水帷幕深度 cutoff：地下水位高于坑底，且排桩有桩间缝隙。",
        )
        supposing = Text("no cut-off below the floor", "坑底以下无帷幕")
        sheet.suppose(Supposition("piping", ("cutoff",), {"cutoff": case.dig_depth}, supposing, to_give, note=to_give))
