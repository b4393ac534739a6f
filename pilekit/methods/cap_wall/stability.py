"""Overall stability: the worst slip circle that passes under the whole cap.

The piles are left out. They neither resist the slide nor carry the wall's weight below it, which is on the safe side.
Depth z starts at the ground in front, which lies `free_length` below the cap's underside.
"""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pilekit.checks import site
from pilekit.core.quantity import Procedure, Quantity, Text, joined
from pilekit.core.sheet import Sheet
from pilekit.core.source import JGJ120
from pilekit.core.term import named
from pilekit.methods.cap_wall.loads import OFF_HEEL, ON_HEEL, UNNAMED
from pilekit.methods.cap_wall.parts import DrawnWall
from pilekit.soil import slip_circle
from pilekit.soil.profile import Array, Layer, Profile
from pilekit.soil.slip_circle import Point, Slices, Slip, Slope, Surcharge, described
from pilekit.soil.slip_search import critical_under, kept_critical

if TYPE_CHECKING:
    from pilekit.methods.cap_wall.case import CapWall

CENTRE_X = Quantity("x_O", "m", "centre of the circle, in front of the cap's centre", "圆心至承台中心的水平距离")
CENTRE_HEIGHT = Quantity("h_O", "m", "centre of the circle, above the ground in front", "圆心高出墙前地面")
RADIUS = Quantity("r_O", "m", "radius of the circle", "滑弧半径")
RESISTING = Quantity("ΣR", "kN/m", "sum of the resisting forces", "抗滑力之和")
DRIVING = Quantity("ΣT", "kN/m", "sum of the driving forces", "滑动力之和")
FROM_MOORING = Quantity("T_P", "kN/m", "driving force of the mooring line", "系缆力产生的滑动力")

SEARCH = Procedure("search over circles under the cap", "搜索承台以下的滑弧")
SLICES = Procedure("table of slices", "土条计算表")
BISHOP = Procedure("Bishop's simplified method, for information", "简化毕肖普法，供参考")


class _Trial(NamedTuple):
    """The worst circle of one load case, with the arm of the mooring line about its centre."""

    when: Text
    slip: Slip
    mooring_arm: float


def check_slip_circle(sheet: "Sheet[CapWall]") -> None:
    case, wall = sheet.case, sheet.case.wall
    soil = described(case.soil or ())
    if wall is None:
        sheet.leave_unchecked(
            "overall_factor",
            "Give wall, the section with its backfill, and soil, with gamma, c and phi in each layer.",
            "请输入 wall（挡墙断面及填土）和 soil（各土层的 gamma、c、phi）。",
        )
        return
    if not any(layer.thickness for layer in soil):
        _ask_for_strength(sheet, known_layers=0)
        return
    corners = [(-case.cap.width / 2, 0.0), (case.cap.width / 2, 0.0)]
    worst = _worst_under(case, wall, soil, corners)
    if math.isinf(worst.slip.factor):
        sheet.leave_unchecked(
            "overall_factor",
            "Give the real unit weights and water levels: with these, nothing drives the ground towards the front.",
            "请输入实际的重度和水位：按现有输入，土体没有向墙前滑动的趋势。",
        )
        return
    _write(sheet, wall, worst, known_layers=len(soil))
    if worst.slip.factor < case.required_overall_factor:
        _explain_failure(sheet, wall, worst.slip, soil)


def _ask_for_strength(sheet: "Sheet[CapWall]", known_layers: int) -> None:
    where = f"soil.{known_layers}" if known_layers else "soil"
    sheet.leave_unchecked(
        "overall_factor",
        f"Give gamma, with c and phi or with S_u, in each layer of {where}{' and below' if known_layers else ''}.",
        f"请输入 {where} {'及以下' if known_layers else ''}各土层的 gamma，以及 c、phi 或 S_u。",
    )


def _write(sheet: "Sheet[CapWall]", wall: DrawnWall, worst: _Trial, known_layers: int) -> None:
    """Write the circle and check it. In part of the soil table a circle can prove a failure, but not a pass."""
    case, slip = sheet.case, worst.slip
    sheet.heading("Overall stability", "整体稳定性")
    sheet.step(CENTRE_X, slip.x, SEARCH)
    sheet.step(CENTRE_HEIGHT, -slip.z, SEARCH)
    radius = sheet.step(RADIUS, slip.radius, SEARCH)
    resisting = sheet.step(RESISTING, slip.resisting, SLICES)
    driving = sheet.step(DRIVING, slip.driving, SLICES)
    if worst.mooring_arm:
        moment = named("P_h", _mooring_pull(wall)) * named("a_P", worst.mooring_arm)
        key = Text("a_P is the line's arm about the centre", "a_P 为系缆力对圆心的力臂")
        driving += sheet.step(FROM_MOORING, moment / (sheet.given.cap.length * radius), key)
    factor = sheet.put("overall_factor", resisting / driving, JGJ120.clause("4.2.3"))
    if math.isfinite(bishop := slip.bishop):
        sheet.put("bishop_factor", bishop, BISHOP)
    sheet.table("slices", Text("Slices of the worst circle", "最危险滑弧的土条"), slip.columns)
    sheet.attach(slip=slip)

    required = sheet.given.required_overall_factor
    whole_table = known_layers == len(case.soil or ())
    if whole_table or factor < required:
        source = Text("ordinary slices, with the piles left out", "瑞典条分法，不计桩的作用")
        sheet.check_at_least("overall_factor", factor, required, source, when=worst.when)
    else:
        _ask_for_strength(sheet, known_layers)
    if whole_table and slip.reaches_bottom and case.ground:
        note = Text(
            "soil: the worst slip circle touches the end of the table, so a deeper one may be worse. Add layers.",
            "soil：最危险滑弧已触及土层表底部，更深的滑弧可能更不利，请补充土层。",
        )
        site.suppose_deeper(sheet, case.ground, note)


def _explain_failure(sheet: "Sheet[CapWall]", wall: DrawnWall, slip: Slip, soil: Sequence[Layer]) -> None:
    """Say that the piles are left out, and whether counting them could save the wall."""
    case = sheet.case
    required, tips = case.required_overall_factor, case.pile.length
    en = f"The slip circle leaves the piles out, and its factor of {slip.factor:.2f} is that of the ground alone."
    zh = f"整体稳定验算未计桩的作用，安全系数 {slip.factor:.2f} 仅为土体自身的值。"
    if Profile(soil).bottom > tips:
        x, _ = case.rows()
        deep = _worst_under(case, wall, soil, [(x[-1], tips), (x[0], tips)]).slip.factor
        if deep < required:
            sheet.warn(
                f"{en} A circle under the pile tips gives only {deep:.2f}, so these piles cannot save the wall. "
                "Raise pile.length, lower the wall or its surcharge, or improve the ground.",
                f"{zh}桩端以下滑弧的安全系数也仅为 {deep:.2f}，计入现有桩仍不能满足。"
                "应加大 pile.length、降低墙高或均布荷载，或进行地基处理。",
            )
            return
        en += f" Circles under the pile tips reach the required {required:g}."
        zh += f"桩端以下的滑弧满足限值 {required:g}。"
    shortfall = slip.resisting * (required / slip.factor - 1) if slip.factor else required * slip.driving
    each = shortfall * case.cap.length / case.pile_count
    sheet.warn(
        f"{en} The wall may be sound if each pile can resist {each:.0f} kN along the worst circle, which is "
        f"{slip.lowest:.1f} m deep; other circles may ask for more. Check the piles for that by other means, "
        "lower wall.height, or improve the ground.",
        f"{zh}最危险滑弧深 {slip.lowest:.1f} m，需每根桩沿滑面提供 {each:.0f} kN 抗滑力，其他滑弧所需可能更大。"
        "请另按抗滑桩验算、降低 wall.height，或进行地基处理。",
    )


def _worst_under(case: "CapWall", wall: DrawnWall, soil: Sequence[Layer], points: Sequence[Point]) -> _Trial:
    """With the surcharge on and off the heel. Layers that have both kinds of strength are tried with each."""
    heel = -case.cap.width / 2
    crest, _ = wall.faces(0.0, case.cap)
    surcharge_ends = {ON_HEEL: crest, OFF_HEEL: heel} if wall.surcharge else {UNNAMED: heel}

    trials = [
        _worst_circle(case, wall, _slope(case, wall, soil, end, undrained), points, joined(surcharge, strength))
        for strength, undrained in slip_circle.strengths([*wall.backfill, *soil]).items()
        for surcharge, end in surcharge_ends.items()
    ]
    return min(trials, key=lambda trial: trial.slip.factor)


def _mooring_pull(wall: DrawnWall) -> float:
    return float(wall.mooring_force * math.cos(math.radians(wall.mooring_angle)))


def _worst_circle(case: "CapWall", wall: DrawnWall, slope: Slope, points: Sequence[Point], when: Text) -> _Trial:
    pull = _mooring_pull(wall) / case.cap.length
    if not pull:
        return _Trial(when, kept_critical(slope, tuple(points)), mooring_arm=0.0)

    line_z = -(case.free_length + wall.height + wall.mooring_height)

    def moored(slices: Slices) -> Array:
        """Ordinary slices, with the line's moment where it drives. Any two slices give their circle."""
        run = slices.x[:, -1] - slices.x[:, 0]
        radius = np.maximum(run, 1e-9) / np.maximum(slices.sin_theta[:, 0] - slices.sin_theta[:, -1], 1e-9)
        centre_z = slices.base[:, 0] - radius * slices.cos_theta[:, 0]
        driving = slip_circle.driving(slices).sum(axis=1) + pull * np.maximum(line_z - centre_z, 0.0) / radius
        return np.where(driving > 1e-9, slip_circle.resisting(slices).sum(axis=1) / np.maximum(driving, 1e-9), np.inf)

    slip = critical_under(slope, points, method=moored)
    arm = max(line_z - slip.z, 0.0)
    driving = slip.driving + pull * arm / slip.radius
    slip.factor = slip.resisting / driving if driving > 0 else math.inf
    return _Trial(when, slip, arm)


def _slope(case: "CapWall", wall: DrawnWall, soil: Sequence[Layer], surcharge_end: float, undrained: bool) -> Slope:
    """The section as layers of soil. What the concrete weighs more than the fill in its place is a load."""
    cap = case.cap
    toe = cap.width / 2
    underside = -case.free_length
    top = underside - wall.height
    cap_top = underside - cap.thickness
    _, front_top = wall.faces(0.0, cap)
    front_foot = toe - wall.toe
    surface = (front_top, top), (front_foot, cap_top), (toe, cap_top), (toe, 0.0)

    edges, index = Profile(wall.backfill).cut(0.0, wall.height)
    fill = [wall.backfill[i].model_copy(update={"thickness": h}) for i, h in zip(index, np.diff(edges), strict=True)]
    if case.free_length:  # behind the toe the scoured ground still stands, and is like the top layer
        top_layer = next(layer for layer in soil if layer.thickness)
        fill.append(top_layer.model_copy(update={"thickness": case.free_length}))

    loads = Surcharge(-math.inf, surcharge_end, wall.surcharge), *_concrete(case, wall)
    return Slope(surface, tuple(soil), tuple(fill), loads, _water_table(case, wall), undrained=undrained)


def _concrete(case: "CapWall", wall: DrawnWall) -> list[Surcharge]:
    cap = case.cap
    fill = Profile(wall.backfill)
    stem_height = wall.height - cap.thickness
    cap_excess = (cap.gamma - fill.mean("gamma", stem_height, wall.height)) * cap.thickness

    edges, index = fill.cut(0.0, stem_height)
    back, front = wall.faces((edges[:-1] + edges[1:]) / 2, cap)
    stem_excess = float((wall.gamma - fill.of("gamma", index)) @ ((front - back) * np.diff(edges)))
    back_foot, front_foot = wall.faces(stem_height, cap)
    return [
        Surcharge(-cap.width / 2, cap.width / 2, cap_excess),
        Surcharge(back_foot, front_foot, stem_excess / wall.bottom_width),
    ]


def _water_table(case: "CapWall", wall: DrawnWall) -> tuple[Point, Point]:
    """A straight line under the cap. A level that is not given lies at the cap's underside, or the ground in front."""
    toe = case.cap.width / 2
    top = -case.free_length - wall.height
    behind = -case.free_length if wall.water_behind is None else top + wall.water_behind
    in_front = max(behind, 0.0) if wall.water_in_front is None else top + wall.water_in_front
    return (-toe, behind), (toe, in_front)
