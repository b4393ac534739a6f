"""Demands against limits, and what is left unchecked for want of an input."""

import math
from typing import TYPE_CHECKING

from pilekit.codes import gb50007
from pilekit.codes.gb50007 import cover
from pilekit.core.quantity import Text, listed
from pilekit.core.sheet import Sheet
from pilekit.core.source import GB50007, JGJ79, ZHAI
from pilekit.methods.composite_ground import depth_rule, soft_layer
from pilekit.methods.composite_ground.calculation import GroundSolution
from pilekit.methods.composite_ground.capacity import Bearing
from pilekit.methods.composite_ground.contact import EDGE
from pilekit.methods.composite_ground.loads import GAMMA_FOOTING, BaseLoad, layers_without_weight
from pilekit.methods.composite_ground.outputs import METHODS, RULES, TYPES
from pilekit.methods.composite_ground.settlement import piles_without_modulus
from pilekit.methods.composite_ground.single_pile import SinglePile, body_area, lacking_resistance
from pilekit.methods.composite_ground.slices import GroundSlices, paths_of

if TYPE_CHECKING:
    from pilekit.methods.composite_ground.case import CompositeGround

PRESSURES = GB50007.clause("5.2.1", confirmed=False)
DEFORMATION = GB50007.clause("5.3")
STRENGTH = JGJ79.clause("7.1.6", confirmed=False)
REQUIREMENT = Text("required by the design", "设计要求")
NET_PRESSURE = Text("p_0 is a lower bound on p_k", "p_0 为 p_k 的下限")
EQUILIBRIUM = Text("the resultant must lie on the base", "合力须位于基底以内")

# Grade C20, the weakest structural concrete, in kPa. A pile as stiff as this is taken to be as strong.
CONCRETE_MODULUS, CONCRETE_STRENGTH = 2.55e7, 2e4


def of_the_ground(sheet: Sheet["CompositeGround"], solution: GroundSolution) -> None:
    _capacity(sheet, solution.load, solution.f_a)
    _piles(sheet, solution.bearing, solution.f_a, solution.surcharge)
    if solution.stress:
        depth_rule.review(sheet, solution.slices, solution.stress, solution.sums)
    _settlement(sheet, solution.slices, solution.load)
    _soft_layers(sheet, solution)


def _capacity(sheet: Sheet["CompositeGround"], load: BaseLoad, f_a: float) -> None:
    """The capacity must reach the pressure that is applied, and what is required if that is more."""
    case, required = sheet.case, sheet.given.required_capacity
    applied = load.p_k or load.p0 or 0.0
    if required and required >= applied:
        sheet.check_at_least("capacity", f_a, required, REQUIREMENT)
    elif load.p_k:
        sheet.check_at_least("capacity", f_a, applied, PRESSURES, when=Text("against p_k", "与 p_k 比较"))
    else:
        sheet.check_at_least("capacity", f_a, applied, NET_PRESSURE, when=Text("against p_0", "与 p_0 比较"))
    _name_method(sheet, "capacity", case.capacity_method)

    if not load.p_k and applied <= f_a < applied + GAMMA_FOOTING * case.depth:
        sheet.leave_unchecked(
            "total_pressure",
            "Give gamma of the soil above the base, or depth_correction with its gamma_m. The capacity reaches p0, "
            "but it may not reach p_k, which is p0 with the overburden added.",
            "请输入基底以上土层的 gamma，或 depth_correction 及其 gamma_m："
            "承载力特征值大于 p0，但 p_k 还包含土的自重压力。",
        )
    correction = (load.gamma_m or 0.0) * cover(case.depth)
    if load.p_k and not case.depth_correction and 0 < load.p_k - f_a < correction:
        sheet.warn(
            "depth_correction is not given. With it, the soil beside the footing would raise the capacity to p_k.",
            "未输入 depth_correction；计入基础两侧土的深度修正后，承载力特征值可达到 p_k。",
        )
    if load.moments.offset is not None:
        sheet.check("resultant", load.moments.offset, EDGE, EQUILIBRIUM)
    if load.moments.p_k_max is not None:
        sheet.check("edge_pressure", load.moments.p_k_max, gb50007.EDGE_FACTOR * f_a, PRESSURES)


def _piles(sheet: Sheet["CompositeGround"], bearing: Bearing, f_a: float, surcharge: float) -> None:
    """Each bonded pile must be held by the soil, and be strong enough for its load."""
    case = sheet.case
    if any(single.eta for single in bearing.piles.values()):
        sheet.heading("Strength of the piles", "桩体强度")
    for name, single in bearing.piles.items():
        pile = getattr(case, name)
        _layout(sheet, name)
        if single.n is None and single.by_soil is None and not pile.R_a:
            _leave_resistance_unchecked(sheet, name, lacking_resistance(case, pile))
        if single.eta:
            area = body_area(getattr(sheet.given, name), single.A_p)
            needed = bearing.lambdas[name] * single.R_a / (single.eta * area)
            if surcharge:
                needed = needed * (1 + surcharge / f_a)
            source = STRENGTH if single.eta == 0.25 else ZHAI.equation(2)  # the clause has 4 in place of 1 / η
            _strength(sheet, name, single, sheet.put(f"f_cu_{name}", needed, source), source)
        elif single.n is None and pile.R_a:
            _body(sheet, name, single)


def _settlement(sheet: Sheet["CompositeGround"], slices: GroundSlices, load: BaseLoad) -> None:
    """The settlement of the centre, and the tilt where something makes the footing tilt."""
    case, given, values = sheet.case, sheet.given, sheet.result.values
    lacking = [] if "S" in values else _lacking_for_sum(case, slices, load)
    tilts = case.neighbours or case.eccentric or case.allowed_tilt
    for rule, output, allowed in (("settlement", "S", given.allowed_settlement), ("tilt", "tilt", given.allowed_tilt)):
        if rule == "tilt" and not tilts:
            continue
        if allowed and not lacking:
            sheet.check(rule, sheet.recall(output), allowed, DEFORMATION)
            _name_method(sheet, rule, case.settlement_method)
        else:
            limit = Text(f"allowed_{rule}, the limit on the {rule}", f"{RULES[rule].zh}允许值 allowed_{rule}")
            _ask_for(sheet, rule, lacking if allowed else [*lacking, limit])
    if not lacking and case.allowed_settlement and values["S"] <= case.allowed_settlement < values["S_max"] / 1.01:
        sheet.warn(
            f"The centre meets allowed_settlement, but another point of the footing "
            f"settles {1e3 * values['S_max']:.1f} mm.",
            f"基础中心的沉降满足 allowed_settlement，但基础最大沉降为 {1e3 * values['S_max']:.1f} mm。",
        )


def _soft_layers(sheet: Sheet["CompositeGround"], solution: GroundSolution) -> None:
    """The check that is asked for. Where none is, or one level only, a rough look at the layers under the piles."""
    case, options = sheet.case, sheet.case.soft_layer
    load, bearing = solution.load, solution.bearing
    column = solution.sums["yan"].column if "yan" in solution.sums else None
    if options:
        depths = soft_layer.depths_to_check(case)
        knows_angle = options.theta is not None or (column and soft_layer.has_moduli(case, max(depths)))
        if load.p0 and knows_angle:
            level = soft_layer.calculate(sheet, column, bearing, load.p0, depths)
            sheet.check("soft_layer", level.p_z + level.p_cz, level.f_az, soft_layer.CODE)
        else:
            angle = Text("soft_layer.theta, or Es of every layer", "soft_layer.theta 或各土层的压缩模量 Es")
            _ask_for(sheet, "soft_layer", _lacking_weights(case, load) + [angle] * (not knows_angle))
        if not options.depth:
            return

    suspects = soft_layer.overloaded_layers(case, column, bearing, float(load.p0 or load.p_k or 0.0))
    if options:
        suspects = [index for index in suspects if index != case.ground.index(options.depth or 0.0)]
    if not suspects:
        return
    names = listed([case.ground.describe(index) for index in suspects], most=len(suspects))
    if options:
        sheet.leave_unchecked(
            "other_soft_layers",
            f"Leave soft_layer.depth out, so that every level is tried: {names} may be overloaded too.",
            f"请不输入 soft_layer.depth，以验算各层：{names.zh}的承载力也可能不足。",
        )
    else:
        sheet.leave_unchecked(
            "soft_layer",
            f"Give soft_layer, and f_ak of the layers below the footing: {names} may be overloaded.",
            f"请输入 soft_layer 及基底以下各土层的 f_ak：{names.zh}的承载力可能不足。",
        )


def _strength(sheet: Sheet["CompositeGround"], name: str, single: SinglePile, needed: float, source: str) -> None:
    pile, piles, rule = getattr(sheet.given, name), TYPES[name], f"strength_{name}"
    if not pile.f_cu:
        en, zh = f"They need {needed / 1e3:.3g} MPa.", f"所需强度为 {needed / 1e3:.3g} MPa。"
        if (pile.E or 0) >= CONCRETE_MODULUS and needed <= CONCRETE_STRENGTH:
            sheet.leave_out(
                rule,
                f"{name}.f_cu is not given. By their modulus, the {piles} are taken as concrete of C20 or better. {en}",
                f"未输入 {name}.f_cu，按桩体模量视{piles.zh}为不低于 C20 的混凝土桩。{zh}",
            )
        else:
            sheet.leave_unchecked(
                rule,
                f"Give {name}.f_cu, the cube strength of the {piles}. {en}",
                f"请输入{piles.zh}桩体强度 {name}.f_cu。{zh}",
            )
        return
    if not single.strength_governs:
        sheet.check_at_least(rule, pile.f_cu, needed, source)
        return
    # To pass f_cu against the R_a that it set would prove nothing. A depth correction can still ask for more than it.
    en = f"Strength governs the {piles}: {name}.f_cu sets R_a = {single.R_a:.0f} kN."
    zh = f"{piles.zh}的承载力特征值由桩身强度控制：R_a = {single.R_a:.0f} kN 由 {name}.f_cu 确定，"
    if needed > pile.f_cu * (1 + 1e-9):
        sheet.check_at_least(rule, pile.f_cu, needed, source)
        sheet.warn(
            f"{en} With the depth correction or λ, that is too much: give a lower {name}.R_a.",
            f"{zh}计入深度修正或 λ 后强度不足，请输入较小的 {name}.R_a。",
        )
    else:
        sheet.leave_out(rule, f"{en} A check of f_cu against that R_a would prove nothing.", f"{zh}故不再另行验算。")


def _body(sheet: Sheet["CompositeGround"], name: str, single: SinglePile) -> None:
    """An f_pk vouches for the strength only as far as the load that it allows."""
    pile = getattr(sheet.case, name)
    allowed = pile.f_pk * float(pile.area)
    if single.R_a > 1.01 * allowed:
        sheet.leave_unchecked(
            f"strength_{name}",
            f"Give {name}.f_cu, or a lower {name}.R_a: {name}.f_pk allows only {allowed:.0f} kN on a pile.",
            f"请输入桩体强度 {name}.f_cu，或减小 {name}.R_a：按 {name}.f_pk，单桩承载力特征值仅为 {allowed:.0f} kN。",
        )


def _layout(sheet: Sheet["CompositeGround"], name: str) -> None:
    """The ratio from a spacing is that of a wide field of piles. A small footing may have room for fewer."""
    case, base, pile = sheet.case, sheet.case.base(), getattr(sheet.case, name)
    if sheet.result.values.get(f"count_{name}") == 0 or pile.d > base.least_side:
        path = f"{name}.{'spacing' if pile.spacing else 'ratio'}"
        sheet.leave_unchecked(
            f"layout_{name}",
            f"Give a {path} and a {name}.d that put at least one whole pile under the footing.",
            f"请调整 {path} 及 {name}.d，使基础下至少有一根完整的桩。",
        )
    elif pile.spacing:
        along, across = pile.pitch
        share = _share_that_fits(base.width, across, pile.d)
        if case.shape != "strip":
            share *= _share_that_fits(base.length, along, pile.d)
        if share < 0.9:
            sheet.leave_unchecked(
                f"layout_{name}",
                f"Give {name}.ratio, the piles' true share of the base. At this {name}.spacing the footing has room "
                f"for only {100 * share:.0f} % of the piles that the capacity counts on.",
                f"请按实际布桩输入置换率 {name}.ratio：按此 {name}.spacing，"
                f"基础下只能布置计算桩数的 {100 * share:.0f}%。",
            )


def _share_that_fits(side: float, pitch: float, d: float) -> float:
    """The whole rows of piles that fit in a side, over the side / pitch rows that the ratio stands for."""
    rows = math.floor((side - d) / pitch + 1e-9) + 1
    return rows * pitch / side


def _leave_resistance_unchecked(sheet: Sheet["CompositeGround"], name: str, layers: list[int]) -> None:
    piles = TYPES[name]
    names = [sheet.case.ground.describe(index) for index in layers]
    sheet.warn(
        f"The soil table lacks the resistances along the {piles}, so their body alone sets R_a, by {name}.f_pk.",
        f"土层表缺少{piles.zh}的侧阻力或端阻力，R_a 仅由桩体（{name}.f_pk）确定。",
    )
    sheet.leave_unchecked(
        f"resistance_{name}",
        f"Give q_sk, and q_pk at the tip, for {', '.join(names)}; or give {name}.R_a from a load test.",
        f"请输入{'、'.join(one.zh for one in names)}的 q_sk 及桩端 q_pk，或输入静载荷试验确定的 {name}.R_a。",
    )


def _lacking_weights(case: "CompositeGround", load: BaseLoad) -> list[Text]:
    return [] if load.p0 else [paths_of(case, layers_without_weight(case), "gamma")]


def _lacking_for_sum(case: "CompositeGround", slices: GroundSlices, load: BaseLoad) -> list[Text]:
    """Every input that the chosen settlement needs and does not have."""
    lacking = _lacking_weights(case, load)
    if slices.lacking:
        lacking.append(paths_of(case, slices.lacking, "Es"))
    if case.settlement_method == "gong":
        lacking += [Text(f"{name}.E") for name in piles_without_modulus(case)]
    return lacking


def _ask_for(sheet: Sheet["CompositeGround"], rule: str, inputs: list[Text]) -> None:
    sheet.leave_unchecked(rule, f"Give {'; '.join(inputs)}.", f"请输入 {'；'.join(one.zh for one in inputs)}。")


def _name_method(sheet: Sheet["CompositeGround"], rule: str, method: str) -> None:
    """Let a check's name in words say which method it rests on."""
    quantity, name = RULES[rule], METHODS[method]
    sheet.rename(rule, quantity.but(en=f"{quantity.en} by {name}", zh=f"{quantity.zh}（{name.zh}）"))
