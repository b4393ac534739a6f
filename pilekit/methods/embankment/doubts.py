"""What the inputs leave in doubt: the fixity of a tip, the water level, and fill on a raft."""

import math
from typing import TYPE_CHECKING

from pilekit.checks import site
from pilekit.core.quantity import Text
from pilekit.core.sheet import Sheet
from pilekit.methods.embankment import layout, simplified
from pilekit.methods.embankment.calculation import EmbankmentSolution
from pilekit.methods.piled_raft import doubts as raft_doubts

if TYPE_CHECKING:
    from pilekit.methods.embankment.case import Embankment

_NEAR_ROCK = 3  # diameters
_ROCK_MODULUS = 2e5  # kPa, from which a layer counts as rock


def doubtful_tips(case: "Embankment") -> list[int]:
    """The bridge piles that end in or near the rock, and leave it to their length whether they are fixed."""
    rock = case.piled_raft.ground.bottom
    piles = enumerate(case.bridge_piles)
    return [index for index, pile in piles if pile.tip == "auto" and rock - pile.length < _NEAR_ROCK * pile.d]


def _warn_of_tips(sheet: "Sheet[Embankment]", solution: EmbankmentSolution, doubtful: list[int]) -> None:
    """Warn once, of the first doubtful tip. The simplified analysis is quick enough to try it both ways."""
    case, index = sheet.case, doubtful[0]
    rock, pile = case.piled_raft.ground.bottom, case.bridge_piles[index]
    if pile.reaches(rock):
        en = f"the tip is taken as fixed, because the pile reaches the end of the soil table at {rock:g} m. "
        zh = f"桩端到达土层表底部（{rock:g} m），按固接于基岩考虑。"
    else:
        en = f"the tip is taken as floating, not fixed, because it stops just above the rock at {rock:g} m. "
        zh = f"桩端略高于基岩面（{rock:g} m），按弹性支承而非固接考虑。"
    if solution.movements:
        field = solution.responses[index].free_field, solution.movements[index]
        both_ways = [simplified.respond(case, pile.replace(tip=tip), *field).values for tip in ("fixed", "floating")]
        moments = [f"{values['bridge_max_moment']:,.0f}" for values in both_ways]
        drags = [f"{values['drag_load']:,.0f}" for values in both_ways]
        en += f"Fixed, the moment is {moments[0]} kN·m and the drag {drags[0]} kN; "
        en += f"floating, they are {moments[1]} kN·m and {drags[1]} kN. "
        zh += (
            f"固接时弯矩为 {moments[0]} kN·m、下拉荷载为 {drags[0]} kN；弹性支承时为 {moments[1]} kN·m、{drags[1]} kN。"
        )
    else:
        en += "Fixing a tip can greatly raise the moment and the drag. "
        zh += "桩端固接可使弯矩和下拉荷载显著增大。"
    en += 'Choose its fixity: "fixed", "pinned" or "floating".'
    zh += '请指定桩端约束："fixed"、"pinned" 或 "floating"。'
    if len(doubtful) > 1:
        en += f" {len(doubtful)} bridge piles need this choice."
        zh += f"共有 {len(doubtful)} 根桥桩需要指定。"
    sheet.warn(f"bridge_piles.{index}.tip: {en}", f"bridge_piles.{index}.tip：{zh}")


def review(sheet: "Sheet[Embankment]", solution: EmbankmentSolution) -> None:
    case, raft = sheet.case, sheet.case.piled_raft
    one_raft = sheet.part("piled_raft", raft)
    if solution.rafts:
        raft_doubts.review(one_raft, solution.rafts)
        if raft.alpha is not None:
            one_raft.hold("alpha", None, Text("left out, and so from the soil table", "不输入，按土层表"), quiet=True)
    site.doubt_layers(one_raft, raft.ground, "separate" if case.banks else None)
    if math.isinf(raft.water_depth):
        site.suppose_water(one_raft)
    _held_in_soil(sheet)
    _fill_on_rafts(sheet)

    doubtful = doubtful_tips(case)
    if doubtful and sheet.result.verdict == "passes":
        for index in doubtful:
            other = "pinned" if case.bridge_piles[index].reaches(raft.ground.bottom) else "fixed"
            sheet.hold(f"bridge_piles.{index}.tip", other, Text("as it ends at the rock", "桩端位于基岩面附近"))
    elif doubtful:
        _warn_of_tips(sheet, solution, doubtful)


def _held_in_soil(sheet: "Sheet[Embankment]") -> None:
    """A tip that is held cannot sink, which is true only in rock: at the end of the soil table, or as a layer of it."""
    ground = sheet.case.piled_raft.ground
    for index, pile in enumerate(sheet.case.bridge_piles):
        if pile.fixity(ground.bottom) == "floating" or pile.rests_on_rock(ground.bottom):
            continue
        if ground.at("Es", pile.length) < _ROCK_MODULUS:
            path = f"bridge_piles.{index}.tip"
            sheet.warn(
                f'{path}: "{pile.tip}" keeps the tip from sinking, but it stands in soil. The settlement is too small.',
                f'{path}："{pile.tip}" 使桩端不能刺入，但桩端位于土层中，沉降计算值偏小。',
            )
            sheet.leave_unchecked(
                "bridge_settlement",
                f'Set {path} = "floating", or make the pile long enough to reach the rock.',
                f'请取 {path} = "floating"，或加长桩身使其嵌岩。',
            )
            return


def _fill_on_rafts(sheet: "Sheet[Embankment]") -> None:
    if over := layout.banks_over_rafts(sheet.case):
        paths = ", ".join(f"banks.{index}" for index in over)
        sheet.warn(
            f"{paths}: this fill lies over a raft, but it loads the ground as if the raft were not there.",
            f"{paths}：填土压在筏板上，但计算中按直接作用于地面考虑，未计入筏板荷载。",
        )
        sheet.leave_unchecked(
            "fill_on_rafts",
            f"End {paths} at the edge of the rafts, and add the fill on each raft to piled_raft.load.",
            f"请使 {paths} 止于筏板边缘，并将筏板上的填土重量计入 piled_raft.load。",
        )
