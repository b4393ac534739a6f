"""The settlement under the centre line: in the end, with time, and as the readings forecast it."""

from typing import TYPE_CHECKING

import numpy as np

from pilekit.checks import site, time
from pilekit.core.errors import IncompleteInput
from pilekit.core.quantity import Procedure, Quantity, Text
from pilekit.core.sheet import Sheet
from pilekit.core.source import JGJ79
from pilekit.core.term import named
from pilekit.soil import consolidation
from pilekit.soil.consolidation import Consolidation
from pilekit.soil.profile import Array

if TYPE_CHECKING:
    from pilekit.methods.road_fill.case import RoadFill

_RULE = "settlement_after_opening"
_LEAST_SHARE = 0.1  # of the ground's own stress: an endless layer is summed down to where the added stress is less
_SUMMED = Procedure("Boussinesq's stress over E_s, summed over the depth", "分层总和法")
_LAYERED = Procedure("layered consolidation", "成层地基固结计算")
_REACH = Quantity("d_e", "m", "diameter that a drain serves", "有效排水直径")
_DRAIN_FACTOR = Quantity("F", "", "factor of the drains", "井径比与涂抹因子")
_RATE = Quantity("β", "1/d", "rate of consolidation", "固结参数")


def solve(sheet: "Sheet[RoadFill]") -> Consolidation | None:
    sheet.heading("Settlement under the centre line", "路堤中心沉降")
    column = _by_the_soil_table(sheet)
    _forecast(sheet)
    _check_readings(sheet)
    return column


def _by_the_soil_table(sheet: "Sheet[RoadFill]") -> Consolidation | None:
    """Without the inputs for time, all of the settlement is taken to come after the opening."""
    case, ground = sheet.case, sheet.case.ground
    breaks = [case.drains.length] if case.drains else []
    breaks += [sheet.recall("neutral_plane"), case.piles.length] if case.piles else []
    edges = consolidation.cells(ground, 0.0, _depth(sheet), breaks)
    z = (edges[:-1] + edges[1:]) / 2
    m_v, stress = 1 / ground.at("Es", z), _added_stress(sheet, z)
    try:
        c_v = time.coefficients(ground, z)
    except IncompleteInput as lacking:
        final = sheet.put("final_settlement", float((m_v * stress) @ np.diff(edges)), _SUMMED)
        _check_without_time(sheet, final, ", ".join(f"soil.{gap.place}.c_v" for gap in getattr(lacking, "gaps", ())))
        return None

    radial = _radial_rate(sheet, z)
    is_open = case.drainage == "both"
    column = Consolidation(edges, m_v, c_v, radial, stress, is_open, time.as_array(case.history))
    t = column.times(case.opening or 0.0)
    s = time.write_table(sheet, column, t)
    final = sheet.put("final_settlement", s[-1], _SUMMED)
    if case.opening is None:
        _check_without_time(sheet, final, "opening")
        return column

    at_opening = sheet.put("settlement_at_opening", np.interp(case.opening, t, s), _LAYERED)
    sheet.put("degree_at_opening", at_opening / final if final else named("U", 1.0))
    _by_one_term(sheet, column, np.diff(edges), c_v, radial)
    sheet.check_or_ask(_RULE, sheet.put(_RULE, final - at_opening), "allowed_settlement")
    u = column.pore_pressure(np.array([case.opening]))[:, 0]
    sheet.table(
        "profile", Text("The ground at opening", "通车时的地基"), {"z": z, "added_stress": stress, "pore_pressure": u}
    )
    return column


def _depth(sheet: "Sheet[RoadFill]") -> float:
    """Down to rock, or to the end of the table."""
    case, ground = sheet.case, sheet.case.ground
    for layer, top in zip(case.soil, ground.edges, strict=False):
        if layer.soil_type == "rock" and layer.thickness and top > 0:
            return float(top)
    if np.isfinite(ground.bottom):
        if not case.soil[-1].is_granular:
            note = Text("soil: the table ends in ground that still settles.", "soil：土层表底部仍有压缩变形。")
            site.suppose_deeper(sheet, ground, note)
        return ground.bottom
    z = max(ground.edges[-2], case.piles.length if case.piles else 0) + np.geomspace(0.5, 300, 200)
    counts = _added_stress(sheet, z) > _LEAST_SHARE * ground.effective_stress(z)
    return float(z[counts].max(initial=z[0]))


def _added_stress(sheet: "Sheet[RoadFill]", z: Array) -> Array:
    """Piles have taken up all the load by the neutral plane, and hand it back between there and the tips."""
    case, fill = sheet.case, sheet.case.fill
    if not case.piles:
        return fill.gamma * fill.height * fill.influence(0.0, z)
    l_n, tip = float(sheet.recall("neutral_plane")), case.piles.length
    on_soil = 0.0 if case.geogrid else sheet.recall("soil_stress") / (fill.gamma * fill.height + case.traffic)
    share = np.interp(z, [0, min(l_n, tip - 1e-6), tip], [on_soil, 0, 1])
    return fill.gamma * fill.height * share * fill.influence(0.0, z - tip)


def _radial_rate(sheet: "Sheet[RoadFill]", z: Array) -> Array:
    if not (drains := sheet.given.drains):
        return np.zeros(len(z))
    d_e = sheet.step(_REACH, drains.reach)
    F = consolidation.drain_factor(d_e / drains.d, drains.smear_ratio, drains.smear_permeability)
    F = sheet.step(_DRAIN_FACTOR, F)
    c_h = time.coefficients(sheet.case.ground, z, "c_h")
    return np.where(z < drains.length, 8 * c_h / (F * d_e**2), 0.0)


def _by_one_term(sheet: "Sheet[RoadFill]", column: Consolidation, h: Array, c_v: Array, radial: Array) -> None:
    """The code's formula knows one layer, so the clays are averaged by their thickness."""
    case, slow = sheet.case, column.slow
    if not slow.any() or case.piles:
        return
    faces = 2 if case.drainage == "both" or not slow[-1] else 1
    c, eta = (float(np.average(one[slow], weights=h[slow])) for one in (c_v, radial))
    rate = consolidation.one_term_rate(named("c_v", c), named("H_d", h[slow].sum() / faces), eta and named("β_r", eta))
    beta = sheet.step(_RATE, rate, JGJ79.clause("5.2.7"))
    source = JGJ79.clause("5.2.7").procedure("summed over the stages", "各级荷载叠加")
    sheet.put("code_degree", consolidation.one_term_degree(float(beta), column.history, case.opening or 0.0), source)


def _check_without_time(sheet: "Sheet[RoadFill]", final: float, missing: str) -> None:
    limit = sheet.case.allowed_settlement
    if limit and final <= limit:
        sheet.check(_RULE, final, sheet.given.allowed_settlement or limit, when=Text("all of it", "按全部沉降计"))
    else:
        missing += "" if limit else ", allowed_settlement"
        sheet.leave_unchecked(_RULE, f"Give {missing}.", f"请输入 {missing}。")


def _steady_readings(case: "RoadFill") -> Array:
    last_change = time.as_array(case.history)[0, -1]
    readings = {one.day: one.settlement for one in case.monitoring or () if one.day >= last_change}
    return np.array(sorted(readings.items())).reshape(-1, 2).T


def _forecast(sheet: "Sheet[RoadFill]") -> None:
    """From the readings that were taken under the final load."""
    t, s = _steady_readings(sheet.case)
    source = Procedure("the readings under the final load", "恒载期观测值")
    for name, method in (("asaoka", consolidation.asaoka), ("hyperbolic", consolidation.hyperbolic)):
        if len(t) >= 4 and (final := method(t, s)):
            sheet.put(f"{name}_settlement", final, source)
    if sheet.case.monitoring and "asaoka_settlement" not in sheet.result.values:
        sheet.warn(
            "monitoring: a forecast needs four readings under the final load, which must be slowing down.",
            "monitoring：推算最终沉降需要至少四个恒载期观测值，且沉降已趋缓。",
        )


def _check_readings(sheet: "Sheet[RoadFill]") -> None:
    """Readings that show or forecast more than the soil table does must count."""
    case, values = sheet.case, sheet.result.values
    limit, opening = case.allowed_settlement, case.opening
    if not (case.monitoring and limit):
        return
    if "asaoka_settlement" not in values:
        if max(one.settlement for one in case.monitoring) > max(values["final_settlement"], limit):
            sheet.leave_unchecked(
                _RULE,
                "The readings are past the computed final settlement. Give more monitoring, or correct Es in soil.",
                "观测沉降已超过计算的最终沉降。请补充 monitoring，或修正 soil 中的 Es。",
            )
        return
    t, s = _steady_readings(case)
    final = sheet.recall("asaoka_settlement")
    left_first, left_last = max(final - s[0], 1e-9), max(final - s[-1], 1e-9)
    if opening is None:
        if left_first > limit and _RULE not in sheet.result.unchecked:
            sheet.leave_unchecked(_RULE, "Give opening.", "请输入 opening。")
        return
    left = left_last * min(left_last / left_first, 1) ** ((max(opening, t[0]) - t[-1]) / (t[-1] - t[0]))
    sheet.check_worst(_RULE, named("s_r", left), named("[s]", limit), when=Text("by the readings", "按观测值推算"))


def doubt_drainage(sheet: "Sheet[RoadFill]") -> None:
    """Rock and endless clay do not drain a base, and clay is seldom five times as pervious across as down."""
    case = sheet.case
    if case.drainage == "both" and (np.isinf(case.ground.bottom) or any(one.soil_type == "rock" for one in case.soil)):
        sheet.hold("drainage", "top", site.OF_THE_TABLE, quiet=True)
    for index, layer in enumerate(case.soil if case.drains else ()):
        if layer.c_v:
            sheet.hold_within(f"soil.{index}.c_h", 0.0, 5 * layer.c_v, Text("five times its c_v", "c_v 的五倍"))
