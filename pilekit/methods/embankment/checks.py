"""Demands against limits, and what is left unchecked. Each rule takes the bridge pile that comes off worst."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from pilekit.checks.piles import check_weak_layer, counted_tip_share
from pilekit.codes import jgj94
from pilekit.core.errors import InputError
from pilekit.core.quantity import Text, listed
from pilekit.core.sheet import Sheet
from pilekit.core.source import ZHU
from pilekit.core.term import least, named
from pilekit.methods.embankment import banks, equations
from pilekit.methods.embankment.calculation import EmbankmentSolution
from pilekit.methods.embankment.parts import BridgePile, drains_at_once, undrained_strength
from pilekit.methods.embankment.response import PileResponse
from pilekit.methods.piled_raft import PiledRaft
from pilekit.methods.piled_raft import checks as raft_checks
from pilekit.methods.piled_raft.capacity import pile_capacities
from pilekit.methods.piled_raft.equations import pile_capacity
from pilekit.piles.forces import PileForces
from pilekit.soil.profile import Array

if TYPE_CHECKING:
    from pilekit.methods.embankment.case import Embankment


_GIVEN = Text("the limit that is given", "给定的限值")
_N_C = 5.14  # bearing capacity factor of clay under a strip
_BEARING_SAFETY = 2
_STIFFEST_CONCRETE = 5e7  # kPa, which the paper's rule turns into a strength of 110 MPa


def of_the_rafts(sheet: "Sheet[Embankment]", solution: EmbankmentSolution) -> None:
    case, one_raft = sheet.case, sheet.part("piled_raft", sheet.case.piled_raft)
    if solution.rafts:
        raft_checks.of_the_raft(one_raft, solution.rafts)
        return
    if case.piled:
        loads = sheet.result.tables.columns("piles")["load"]
        _piles_in_three_dimensions(one_raft, loads.reshape(len(case.raft_centres), -1))
    else:
        _raft_bearing(sheet)
    settlement = sheet.result.values.get("max_settlement" if case.piled else "ground_settlement", 0.0)
    one_raft.check_or_ask("settlement", named("s_max", settlement), "allowed_settlement")


def _piles_in_three_dimensions(sheet: Sheet[PiledRaft], Q: Array) -> None:
    try:
        capacities = pile_capacities(sheet.case.replace(alpha=None, beta=0))
    except InputError:  # the model itself needs neither resistance
        for rule in ("mean_pile_load", "max_pile_load"):
            sheet.leave_unchecked(
                rule,
                "Give piled_raft.soil its q_sk in every layer along the rafts' piles, and q_pk at their tips.",
                "请在 piled_raft.soil 中输入围堤基桩桩身范围内各土层的 q_sk 及桩端土层的 q_pk。",
            )
    else:
        raft_checks.of_the_piles(sheet, Q, capacities)
    raft_checks.check_raft(sheet, Q)


def bridge_piles(sheet: "Sheet[Embankment]", responses: Sequence[PileResponse]) -> None:
    """The paper's tests (Zhu et al., §4.2 and §4.3), then each pile's own load and movements."""
    paper = ZHU.section("4.3")
    for index, (pile, response) in enumerate(zip(sheet.given.bridge_piles, responses, strict=True)):
        when = _which(sheet, index)
        ratio, moment = named("η_max", response.stress_ratio), named("M_b,max", response.values["bridge_max_moment"])
        M_cr = pile.cracking_moment if index else sheet.recall("M_cr_low")
        sheet.check_worst("negative_friction", ratio, equations.STRESS_RATIO_LIMIT, ZHU.section("1.6"), when=when)
        _lateral_pressure(sheet, response, pile.d, when)
        sheet.check_worst("cracking_moment", moment, M_cr, paper, when=when)
        M_ult = equations.ULTIMATE_LOW * M_cr
        sheet.check_worst("ultimate_moment", equations.MOMENT_SAFETY * moment, M_ult, paper, when=when)
        _load_and_movements(sheet, pile, response, when)
        _bearing_of_the_soil(sheet, index, response)
    _ask_for_concrete(sheet)
    _ask(sheet, "bridge_capacity", ("head_load", "capacity"), Text("load and capacity", "桩顶荷载和承载力特征值"))
    _ask(
        sheet, "bridge_settlement", ("head_load", "allowed_settlement"), Text("load and limit", "桩顶荷载和沉降允许值")
    )
    _ask(sheet, "bridge_displacement", ("allowed_displacement",), Text("limit", "水平位移允许值"))
    _ask_for_friction(sheet)


def _which(sheet: "Sheet[Embankment]", index: int) -> str:
    return Text(f"bridge pile {index + 1}", f"{index + 1} 号桥桩") if len(sheet.case.bridge_piles) > 1 else ""


def _ask_for(sheet: "Sheet[Embankment]", rule: str, missing: list[str], en: str, zh: str) -> None:
    """Leave a rule unchecked if any inputs are `missing`. Their paths end the sentence that asks for them."""
    if missing:
        paths = listed(missing)
        sheet.leave_unchecked(rule, f"{en}: {paths}.", f"{zh}{paths.zh}。")


def _ask_for_concrete(sheet: "Sheet[Embankment]") -> None:
    """The strength is inferred from E, so the modulus of steel or of a composite section would invent strength."""
    piles = enumerate(sheet.case.bridge_piles)
    if too_stiff := [f"bridge_piles.{index}.E" for index, pile in piles if pile.modulus > _STIFFEST_CONCRETE]:
        paths, most = listed(too_stiff), _STIFFEST_CONCRETE / 1e6
        for rule in ("cracking_moment", "ultimate_moment"):
            sheet.leave_unchecked(
                rule,
                f"Give the modulus of the concrete itself, at most {most:g} GPa: {paths}. "
                "The strength is found from it, and that rule does not hold for steel.",
                f"请输入混凝土本身的弹性模量（不大于 {most:g} GPa）：{paths.zh}。"
                "抗弯能力由该模量推算，不适用于钢桩和组合截面。",
            )


def _lateral_pressure(sheet: "Sheet[Embankment]", response: PileResponse, d: float, when: str) -> None:
    """Clay offers 9 S_u only below three diameters. Sand has no S_u, and needs none."""
    case, ground = sheet.case, sheet.case.piled_raft.ground
    deep = response.pressure_depths >= 3 * float(d)
    layers, pressures = ground.index(response.pressure_depths[deep]), response.pressures[deep]
    S_u = ground.undrained_strength(response.pressure_depths[deep], layers, case.S_u or np.inf)
    known = np.isfinite(S_u)
    if known.any():
        worst = (pressures[known] / S_u[known]).argmax()
        limit = equations.limiting_pressure(named("S_u", S_u[known][worst]))
        sheet.check_worst("lateral_pressure", named("p", pressures[known][worst]), limit, ZHU.section("4.3"), when=when)
    lacking = {int(layer) for layer in layers[~known] if not drains_at_once(ground.layers[layer])}
    missing = [f"piled_raft.soil.{index}.S_u" for index in sorted(lacking)]
    en = "Give S_u, the undrained strength of the clay, or each layer's own"
    _ask_for(sheet, "lateral_pressure", missing, en, "请输入黏性土的不排水抗剪强度 S_u，或分层输入 ")


def _load_and_movements(sheet: "Sheet[Embankment]", pile: BridgePile, response: PileResponse, when: str) -> None:
    """A limit is checked wherever it is given: what fails with no head load would fail with one."""
    values, head_load = response.values, response.head_load(pile)
    if pile.capacity is not None:
        drag = named("Q_n", values["drag_load"])
        force = drag if head_load is None else head_load + drag
        sheet.check_worst("bridge_capacity", force, pile.capacity, Text("at the neutral plane", "中性点处"), when=when)
    if pile.allowed_settlement is not None:
        settlement = named("u_z,0", values["bridge_settlement"])
        sheet.check_worst("bridge_settlement", settlement, pile.allowed_settlement, _GIVEN, when=when)
    if pile.allowed_displacement is not None:
        sideways = named("u_max", values["bridge_max_displacement"])
        sheet.check_worst("bridge_displacement", sideways, pile.allowed_displacement, _GIVEN, when=when)


def _ask_for_friction(sheet: "Sheet[Embankment]") -> None:
    """In the simplified analysis a layer with no q_sk never slips, so a loaded pile would settle too little."""
    case, ground = sheet.case, sheet.case.piled_raft.ground
    if case.slow or "bridge_settlement" in sheet.result.unchecked:
        return
    deepest = min(max(pile.length for pile in case.bridge_piles), ground.bottom)
    along_shafts = dict.fromkeys(ground.cut(0, deepest)[1])
    missing = [f"piled_raft.soil.{i}.q_sk" for i in along_shafts if ground.layers[i].value("q_sk") is None]
    en = "Give the shaft resistance of every layer along the bridge piles"
    _ask_for(sheet, "bridge_settlement", missing, en, "请输入桥桩桩身范围内各土层的极限侧阻力：")


def _bearing_of_the_soil(sheet: "Sheet[Embankment]", index: int, response: PileResponse) -> None:
    """Whatever `capacity` says, a pile that does not rest on rock needs soil that can carry its load and its drag."""
    ground, pile = sheet.case.piled_raft.ground, sheet.given.bridge_piles[index]
    if pile.head_load is None or pile.rests_on_rock(ground.bottom):
        return
    length = min(float(pile.length), ground.bottom)
    resistance = jgj94.ultimate_resistance(ground, pile, 0.0, length)
    if not resistance.missing:
        force = (response.head_load(pile) or 0.0) + named("Q_n", response.values["drag_load"])
        of_the_soil = sheet.part("piled_raft", sheet.case.piled_raft)
        share, _ = counted_tip_share(of_the_soil, ground, float(pile.d), 0.0, length)
        tip = resistance.tip if share == 1 else named("r_tip", share) * resistance.tip
        capacity = pile_capacity(resistance.shaft, tip)
        source = Text("half of what q_sk and q_pk give the whole pile", "按 q_sk、q_pk 算得的全桩极限承载力的一半")
        sheet.check_worst("bridge_bearing", force, capacity, source, when=_which(sheet, index))
    else:
        sheet.leave_unchecked(
            "bridge_bearing",
            f"Give piled_raft.soil its q_sk in every layer along bridge_piles.{index}, and q_pk at its tip.",
            f"请在 piled_raft.soil 中输入 bridge_piles.{index} 桩身范围内各土层的 q_sk 及桩端土层的 q_pk。",
        )


def under_the_tips(sheet: "Sheet[Embankment]", forces: Sequence[PileForces]) -> None:
    raft = sheet.case.piled_raft
    for one in forces:
        ends = 0.0, float(one.z[-1])
        check_weak_layer(sheet.part("piled_raft", raft), raft.ground, one.pile, ends, float(one.N.max()), when=one.when)


def _ask(sheet: "Sheet[Embankment]", rule: str, names: tuple[str, ...], what: Text) -> None:
    """Leave a rule unchecked if some bridge pile lacks one of the inputs `names`."""
    missing = [
        f"bridge_piles.{index}.{name}"
        for index, pile in enumerate(sheet.case.bridge_piles)
        for name in names
        if getattr(pile, name) is None
    ]
    _ask_for(sheet, rule, missing, f"Give each bridge pile its {what}", f"请输入各桥桩的{what.zh}：")


def bank_stability(sheet: "Sheet[Embankment]", critical: banks.BankSlip | None) -> None:
    """With a strength missing, the factor is too high if anything: so it can fail, but it cannot pass."""
    missing = banks.missing_strengths(sheet.case) if banks.loaded_banks(sheet.case) else []
    if critical:
        factor, required = sheet.recall("bank_factor"), sheet.given.required_bank_factor
        if not missing or factor < required:
            source = Text("ordinary slices", "瑞典条分法")
            sheet.check_at_least("bank_stability", factor, required, source, when=critical.when)
    if missing:
        paths = listed(missing)
        sheet.leave_unchecked(
            "bank_stability",
            f"Give the strength of the fill and of the ground under it: {paths}. Any factor shown may be too high.",
            f"请输入填土及其下地基土的强度：{paths.zh}；缺少时安全系数可能偏高。",
        )


def _raft_bearing(sheet: "Sheet[Embankment]") -> None:
    """Rafts with no piles. Their pressure spreads at 1 in 2 across the embankment, to each layer within two widths."""
    case, raft = sheet.case, sheet.case.piled_raft.raft
    ground = case.piled_raft.ground
    width = named("B", max(raft.size_x, raft.size_y) if len(case.raft_centres) > 1 else min(raft.size_x, raft.size_y))
    pressure = _effective_pressure(sheet)
    edges, layers = ground.cut(0, min(2 * float(width), ground.bottom))

    missing = []
    source = Text("f_ak with no correction, and half of 5.14 S_u", "不作深宽修正的 f_ak，及 5.14 S_u 的一半")
    for depth, index in zip(edges, layers, strict=False):
        layer = ground.layers[index]
        limits = []
        if layer.f_ak is None:
            missing.append(f"piled_raft.soil.{index}.f_ak")
        else:
            limits.append(named("f_ak", layer.f_ak))
        if S_u := ground.least_S_u(index, depth, edges[-1]) or undrained_strength(case, layer):
            limits.append(_N_C * named("S_u", S_u) / _BEARING_SAFETY)
        if limits:
            on_layer = pressure * width / (width + named("z", depth)) if depth else pressure
            limit = least(*limits) if len(limits) > 1 else limits[0]
            when = Text(f"layer {index + 1}", f"第 {index + 1} 层")
            sheet.check_worst("raft_bearing", on_layer, limit, source, when=when)
    en = "Give the bearing capacity of the layers under the rafts"
    _ask_for(sheet, "raft_bearing", missing, en, "请输入筏板下各土层的地基承载力特征值：")


def _effective_pressure(sheet: "Sheet[Embankment]") -> float:
    """The load over the part of a raft that is centred under it."""
    case, raft = sheet.case.piled_raft, sheet.given.piled_raft.raft
    moments = case.load * np.array([case.e_x, case.e_y])
    for load in case.local_loads:
        moments += load.force * np.array([load.x, load.y])
    if not moments.any():
        return sheet.recall("raft_pressure")
    half = np.array([case.raft.size_x, case.raft.size_y]) / 2
    e_x, e_y = np.minimum(np.abs(moments) / case.total_load, 0.999 * half)
    area = (raft.size_x - 2 * named("e_N,x", e_x)) * (raft.size_y - 2 * named("e_N,y", e_y))
    return sheet.recall("total_load") / area
