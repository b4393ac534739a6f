"""The fill on slip circles, at the end of each stage and under traffic. x runs from the centre line."""

from collections.abc import Iterator
from functools import lru_cache, partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pilekit.checks import time
from pilekit.core.quantity import Procedure, Text, joined
from pilekit.core.sheet import Sheet
from pilekit.core.term import named
from pilekit.methods.road_fill.parts import Fill
from pilekit.soil import slip_circle
from pilekit.soil.consolidation import Consolidation
from pilekit.soil.profile import Layer
from pilekit.soil.slip_circle import Slices, Slip, Slope, Surcharge
from pilekit.soil.slip_search import critical_in_slope

if TYPE_CHECKING:
    from pilekit.methods.road_fill.case import RoadFill

FACE_FACTOR = 1.1  # on circles inside the fill. Our own: a shallow slip of the face is mended by upkeep
_SLICES = Procedure("ordinary slices, on the worst circle", "瑞典条分法，最危险滑弧")


class Help(NamedTuple):
    """What the slices do not know: the piles that carry some of the fill, and the strength that the clay has gained."""

    fill: Fill
    efficacy: float
    tip: float
    gained: tuple[tuple[float, ...], tuple[float, ...]]  # depths, and the gain of S_u for each unit of influence


def _factors(help_: Help, slices: Slices) -> np.ndarray:
    in_ground = slices.base > 0
    above_tips = in_ground & (slices.base < help_.tip)
    carried = help_.efficacy * above_tips
    W = slices.W - carried * help_.fill.gamma * -np.minimum(slices.top, 0) * slices.b
    c = slices.c
    if any(help_.gained[1]):
        gain = np.interp(slices.base, *help_.gained) * help_.fill.influence(slices.x, slices.base)
        c = c + gain * (in_ground & (slices.tan_phi == 0))
    return slip_circle.ordinary(slices._replace(W=W, Q=(1 - carried) * slices.Q, c=c))


@lru_cache(maxsize=64)
def _worst(slope: Slope, help_: Help | None) -> Slip:
    """With no `help_`, of the fill alone. The last few are remembered, since most sliders leave them as they are."""
    if help_ is None:
        return critical_in_slope(slope, halvings=3)
    slip = critical_in_slope(slope, reaching=1e-3, method=partial(_factors, help_), halvings=4)
    slip.factor = float(_factors(help_, slip.slices)[0])
    return slip


def _stages(case: "RoadFill") -> Iterator[tuple[Text, float, float, float]]:
    """The name, the day, the share and the traffic of each state that is checked."""
    days, shares = time.as_array(case.history)
    for number, end in enumerate(np.flatnonzero(np.diff(shares) > 1e-9) + 1, 1):
        name = Text(f"stage {number}, day {days[end]:g}", f"第 {number} 级，第 {days[end]:g} 天")
        yield name, days[end], shares[end], 0.0
    if case.traffic:
        yield Text("under traffic", "通车后"), case.opening or days[-1], 1.0, case.traffic


def _slope(case: "RoadFill", soil: tuple[Layer, ...], share: float, traffic: float, undrained: bool) -> Slope:
    fill, height = case.fill, max(share * case.fill.height, 0.01)
    crest = fill.toe - fill.slope * height
    surface = ((-fill.toe, 0.0), (-crest, -height), (crest, -height), (fill.toe, 0.0))
    body = Layer(thickness=height, gamma=fill.gamma, c=fill.c, phi=fill.phi)
    water = () if case.water_depth is None else ((0.0, case.water_depth),)
    return Slope(surface, soil, (body,), (Surcharge(-crest, crest, traffic),), water, undrained=undrained)


def check(sheet: "Sheet[RoadFill]", column: Consolidation | None) -> None:
    case, fill, rows = sheet.case, sheet.case.fill, []
    soil = slip_circle.described(case.soil)
    _ask_for_strengths(sheet, soil)
    efficacy = min(sheet.result.values.get(name, 0.0) for name in ("efficacy", "efficacy_bs8006"))
    for when, day, share, traffic in _stages(case):
        help_ = Help(fill, efficacy, case.piles.length if case.piles else 0.0, _gained(case, column, day))
        rock = (Layer(thickness=0.01, gamma=20, c=1e4, phi=0),)
        face = _worst(_slope(case, rock, share, traffic, False), None).factor
        sheet.check_worst("fill_face", FACE_FACTOR, named("K", min(face, 99)), _SLICES, when=when, at_least=True)
        for name, undrained in slip_circle.strengths(soil).items() if any(layer.thickness for layer in soil) else ():
            slip = _worst(_slope(case, soil, share, traffic, undrained), help_)
            rows.append((min(slip.factor, 99), joined(when, name), day, share * fill.height, slip))
    if not rows:
        return
    factor, when, _, _, slip = min(rows, key=lambda row: row[0])
    sheet.heading("Stability", "稳定性")
    sheet.check_at_least("stability", sheet.put("slip_factor", factor, _SLICES), sheet.given.required_factor, when=when)
    factors, names, days, heights, _ = zip(*rows, strict=True)
    columns = {"stage": list(names), "day": list(days), "height": list(heights), "slip_factor": list(factors)}
    sheet.table("stages", Text("Stability at each stage", "各级加载的稳定性"), columns)
    sheet.attach(slip=slip)


def _gained(case: "RoadFill", column: Consolidation | None, day: float) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """The ground under piles is given no gain, since they keep the load off it."""
    if not (column and case.strength_gain) or case.piles:
        return (), ()
    t = column.times(day)
    stress = column.greatest_stress(t[t <= day])[:, -1] / case.fill.influence(0.0, column.z)
    return tuple(column.z.tolist()), tuple((case.strength_gain * stress * column.slow).tolist())


def _ask_for_strengths(sheet: "Sheet[RoadFill]", described: tuple[Layer, ...]) -> None:
    """The ground counts as deep as the fill is wide. Clay is loaded faster than it drains, so it needs its S_u."""
    case, ground = sheet.case, sheet.case.ground
    for i in ground.cut(0.0, min(2 * case.fill.toe, ground.bottom))[1].tolist():
        layer = case.soil[i]
        if layer.soil_type == "rock":
            return
        if i >= len(described):
            sheet.leave_unchecked(
                "stability", f"Give soil.{i} its gamma, with S_u or c and phi.", f"请输入 soil.{i} 的重度和强度。"
            )
            return
        if layer.S_u is None and not layer.is_pervious:
            sheet.leave_unchecked("undrained", f"Give soil.{i}.S_u.", f"请输入 soil.{i}.S_u。")
