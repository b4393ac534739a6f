"""The checks of one pile under an axial load, and the doubts about its inputs."""

from typing import TYPE_CHECKING

import numpy as np

from pilekit.checks import site
from pilekit.checks.piles import check_piles, counted_tip_share
from pilekit.codes import api, jgj94
from pilekit.codes.capacity import Capacity
from pilekit.core.quantity import Text
from pilekit.core.sheet import Sheet
from pilekit.core.source import JGJ94
from pilekit.core.term import named
from pilekit.fem import beam
from pilekit.methods.axial_pile.calculation import AxialSolution, by_method
from pilekit.piles.forces import PileForces

if TYPE_CHECKING:
    from pilekit.methods.axial_pile.case import AxialPile

_OF_THE_CODE = Text("as pilekit takes it from the code", "按规范取值")
_OF_THE_CLAY = Text("the most that its S_u allows", "不排水抗剪强度所允许的上限")
_IN_THE_TEST = Text("in the load test", "静载试验")


def of_the_pile(sheet: "Sheet[AxialPile]", solution: AxialSolution) -> None:
    case, capacity, N = sheet.case, solution.capacity, solution.N
    load = named("N_k" if case.load >= 0 else "T_k", abs(case.load))
    if case.load < 0:
        sheet.check("uplift_capacity", load, sheet.recall("T_a"), JGJ94.clause("5.4.5"))
    else:
        sheet.check("axial_capacity", load, sheet.recall("R_a"), JGJ94.clause("5.2.1"))
        _near_the_tip(sheet, capacity, load)
    if case.is_dragged:
        _below_the_neutral_plane(sheet, capacity, load)
        N, at = N.copy(), beam.nearest(capacity.z, sheet.recall("code_neutral_plane"))
        N[at] = max(N[at], case.load + sheet.recall("code_drag_load"))  # the shaft must take either drag
    if not case.is_tested:
        sheet.check("ultimate_load", load, sheet.recall("peak_load"))
    _settlement(sheet)
    is_whole = case.is_dragged or _bears_on_its_tip(sheet, capacity)
    forces = PileForces(case.pile, "pile", capacity.z, N, 0 * N, 0 * N, cage_to=np.inf if is_whole else 0.0)
    check_piles(sheet, [forces], capacity.as_table if case.load > 0 else None)


def _bears_on_its_tip(sheet: "Sheet[AxialPile]", capacity: Capacity) -> bool:
    on_hard_ground = sheet.case.soil[capacity.under_tip].soil_type in ("gravel", "rock")
    return on_hard_ground or sheet.result.values.get("Q_pk", 0) >= capacity.shaft


def _near_the_tip(sheet: "Sheet[AxialPile]", capacity: Capacity, load: float) -> None:
    """A socket's factor allows for its depth already, so only what lies under a socket counts."""
    case, tip = sheet.case, sheet.case.pile.length
    head = tip - 1e-6 if capacity.socket else 0.0
    share, layer = counted_tip_share(sheet, capacity.as_table, case.pile.d, head, tip)
    if capacity.socket and layer < capacity.under_tip:
        return
    if share < 1 and not case.is_tested:
        allowed = (sheet.recall("Q_sk") + named("η_p", share) * sheet.recall("Q_pk")) / sheet.given.safety_factor
        sheet.check(
            "tip_capacity", load, allowed, JGJ94.clause("3.3.3", confirmed=False), when=case.ground.describe(layer)
        )


def _below_the_neutral_plane(sheet: "Sheet[AxialPile]", capacity: Capacity, load: float) -> None:
    """Only a pile that bears on its tip must carry the drag as well."""
    shaft = np.r_[0, np.cumsum(capacity.friction * np.diff(capacity.z))] * float(sheet.case.pile.perimeter)
    above = named("Q_s,n", float(np.interp(sheet.recall("code_neutral_plane"), capacity.z, shaft)))
    demand = load + sheet.recall("code_drag_load") if _bears_on_its_tip(sheet, capacity) else load
    allowed = sheet.recall("R_a") - above / sheet.given.safety_factor
    sheet.check("drag_capacity", demand, allowed, JGJ94.clause("5.4.3", confirmed=False))


def _settlement(sheet: "Sheet[AxialPile]") -> None:
    """A test knows nothing of drag, so the springs count beside it where the ground settles."""
    case, values = sheet.case, sheet.result.values
    found = [(abs(sheet.recall("head_settlement")), "")] if "head_settlement" in values else []
    if case.is_dragged and not found:
        en, zh = (
            "Give every layer its Es, and a load that the springs can carry.",
            "请输入各土层的 Es，且荷载不应超过曲线峰值。",
        )
        sheet.leave_unchecked("settlement", en, zh)
        return
    if case.is_tested:
        test = sheet.result.tables.columns("load_test")
        measured = named("s", float(np.interp(abs(case.load), np.abs(test["load"]), np.abs(test["settlement"]))))
        found = [(measured, _IN_THE_TEST), *(found if case.is_dragged else ())]
    if found:
        movement, when = max(found)
        sheet.check_or_ask("settlement", movement, "allowed_settlement", when=when)


def doubts(sheet: "Sheet[AxialPile]", solution: AxialSolution) -> None:
    case, capacity = sheet.case, solution.capacity
    site.doubt_layers(sheet, case.ground)
    if case.water_depth is None and (case.method == "api" or case.load < 0):
        site.suppose_water(sheet)
    if case.pile.wall_thickness and case.pile.end is None:
        sheet.hold("pile.end", "open", Text("since the end is not given", "因未输入桩端形式"))
    for name in ("uplift_factor", "drag_factor", "neutral_depth", "t_z", "q_z"):
        if getattr(case, name) and case.is_used(name):
            sheet.hold(name, None, _OF_THE_CODE, quiet=True)
    if case.is_tested:
        return
    if case.load_test:
        sheet.warn(
            "load_test: it was made in the other direction than load, so it does not govern. A pull is negative.",
            "load_test：试验方向与 load 相反，不作为依据。上拔荷载应为负值。",
        )
    if case.method != "jgj94" and case.pile.installation != "precast" and not case.is_confirmed("method"):
        sheet.leave_unchecked(
            "method_range",
            'The method is for driven piles. Give pile.installation = "precast" or a load_test, or confirm method.',
            '该方法适用于打入桩。请输入 pile.installation = "precast" 或 load_test，或将 method 列入 confirmed。',
        )
    _hold_resistances(sheet, capacity)
    if case.load > 0 and case.ground.bottom < case.pile.length + jgj94.UNDER_TIP * case.pile.d and not capacity.socket:
        sheet.leave_unchecked("weak_layer", "Give soil down to 3 d under the tip.", "soil 应延伸至桩端以下 3 d。")


def _hold_resistances(sheet: "Sheet[AxialPile]", capacity: Capacity) -> None:
    """A clay cannot grip with more than its strength, and no other method should give less than half as much."""
    case, ground = sheet.case, sheet.case.ground
    for i in capacity.lengths if case.method == "jgj94" else ():
        if (layer := case.soil[i]).S_u:
            name, mean = "q_sk" if layer.q_sa is None else "q_sa", (layer.S_u + (layer.S_u_bottom or layer.S_u)) / 2
            sheet.hold_within(f"soil.{i}.{name}", 0.0, mean if name == "q_sk" else mean / 2, _OF_THE_CLAY)
    S_u = ground.least_S_u(capacity.under_tip, case.pile.length, case.pile.length)
    if case.method == "jgj94" and S_u:
        most = api.N_C * S_u + 20 * case.pile.length  # with the weight of the ground above
        for name, share in (("q_pk", 1), ("q_pa", 0.5)):
            sheet.hold_within(f"soil.{capacity.under_tip}.{name}", 0.0, share * most, _OF_THE_CLAY)
    others = by_method(case, but=case.method)
    if len(others["method"]) and min(others["Q_uk"]) < sheet.result.values.get("Q_uk", 0) / 2:
        least = str(others["method"][np.argmin(others["Q_uk"])])
        sheet.hold("method", least, Text("which gives less than half the capacity", "其承载力不足一半"))
