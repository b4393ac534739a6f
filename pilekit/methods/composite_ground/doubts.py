"""Inputs that are ignored, left out, or more favourable than the soil table and JGJ 79 allow."""

import math
from typing import TYPE_CHECKING, Literal

from pilekit.checks import site
from pilekit.checks.bearing import layer_capacity
from pilekit.codes import jgj94
from pilekit.codes.gb50007 import DEPTH_FACTORS, empirical_factor
from pilekit.codes.jgj79 import NAMES, PAPERS_FACTORS, CodeSpan, span_of, stress_ratios
from pilekit.core.quantity import Text, listed
from pilekit.core.sheet import Sheet
from pilekit.core.supposition import Supposition
from pilekit.methods.composite_ground.calculation import GroundSolution
from pilekit.methods.composite_ground.capacity import Bearing
from pilekit.methods.composite_ground.loads import layers_without_weight, mean_unit_weight
from pilekit.methods.composite_ground.outputs import TYPES
from pilekit.methods.composite_ground.single_pile import SinglePile, bonded_type
from pilekit.soil.profile import Profile

if TYPE_CHECKING:
    from pilekit.methods.composite_ground.case import CompositeGround

MARGIN = 1.01  # a smaller difference is not worth a trial
_OF_THE_CODE = Text("as the code has it", "按规范")


def review(sheet: Sheet["CompositeGround"], solution: GroundSolution) -> None:
    case, ground, bearing = sheet.case, sheet.case.ground, solution.bearing
    _warn_of_ignored(sheet)
    site.doubt_layers(sheet, ground)
    if case.water_depth is None and (case.p0 is None or case.depth_correction or case.soft_layer or case.eccentric):
        site.suppose_water(sheet)
    _hold_ground(sheet, ground)
    for name, single in bearing.piles.items():
        _hold_pile(sheet, ground, name, single)
    _hold_factors(sheet, bearing)
    _suppose_types(sheet, bearing)
    if case.capacity_method != "jgj79" and bearing.piles:
        sheet.hold("capacity_method", "jgj79", _OF_THE_CODE, quiet=sheet.result.f_spk <= MARGIN * bearing.together)
    if solution.stress and case.settlement_method in solution.sums:
        _hold_settlement(sheet, solution.stress.p0)


def _warn_of_ignored(sheet: Sheet["CompositeGround"]) -> None:
    """Inputs that look as if they set the result, and do not."""
    case = sheet.case
    ignored = {"length": case.shape == "strip" and case.length, "G_k": case.G_k is not None and case.F_k is None}
    for name, pile in case.piles().items():
        ignored[f"{name}.spacing_y"] = pile.pattern != "rectangular" and pile.spacing_y
        ignored |= {f"{name}.{key}": pile.granular and getattr(pile, key) for key in ("f_cu", "f_pk")}
    for path in (path for path, is_ignored in ignored.items() if is_ignored):
        sheet.warn(f"{path} is ignored, as it does not apply to this design.", f"{path} 不适用于本设计，未被采用。")
    if case.long and case.long.present and case.long.E and case.long.E < 5e4 and not case.long.granular:
        sheet.warn(
            f"long.E is only {case.long.E / 1e3:g} MPa. A bare number is in kPa.",
            f"long.E 仅为 {case.long.E / 1e3:g} MPa。不带单位的数值按 kPa 计。",
        )


def _hold_ground(sheet: Sheet["CompositeGround"], ground: Profile) -> None:
    case, correction = sheet.case, sheet.case.depth_correction
    own = layer_capacity(ground, case.bearing_layer, case.depth, case.depth + case.base().least_side / 2)
    # Too low an f_ak flatters the settlement, since Yan's moduli grow as f_spk / f_ak does.
    least = own if own and case.piles() and case.soil[case.bearing_layer].f_ak else 0.0
    sheet.hold_within("f_ak", least, own or math.inf, site.OF_THE_TABLE)
    if case.piles():
        sheet.hold_within("f_sk", 0.0, own or case.f_ak, Text("that of the natural soil", "天然地基的承载力特征值"))
    if correction:
        most = 1.0 if case.piles() else DEPTH_FACTORS.get(case.soil[case.bearing_layer].soil_type or "mud", 4.4)
        sheet.hold_within("depth_correction.eta_d", 0.0, most, _OF_THE_CODE)
        sheet.hold_within("depth_correction.depth", 0.0, case.depth, Text("the footing's own", "基础埋深"))
        if case.depth and not layers_without_weight(case):
            sheet.hold_within("depth_correction.gamma_m", 0.0, mean_unit_weight(ground, case.depth), site.OF_THE_TABLE)


def _hold_pile(sheet: Sheet["CompositeGround"], ground: Profile, name: str, single: SinglePile) -> None:
    """What is stated of one pile against the soil table, and its tip against the ground near it."""
    case, pile = sheet.case, getattr(sheet.case, name)
    if single.n is not None:
        most = stress_ratios(case.soil[case.bearing_layer])[1]
        sheet.hold_within(f"{name}.n", 0.0, most, _OF_THE_CODE)
        sheet.hold_within(f"{name}.R_a", 0.0, float(single.R_a / single.n) * most, _OF_THE_CODE)
        return
    if single.by_soil is None:
        return
    head = case.depth + case.head
    at_tip = case.soil[ground.under(head + pile.length)]
    share, layer = jgj94.tip_share(ground, pile.d, head, head + pile.length)
    whose, near = site.OF_THE_TABLE, ground.describe(layer)
    if share < 1:
        whose = Text(f"as the weaker {near} lies near the tip", f"桩端附近的{near.zh}较弱")
    q_p = at_tip.value("q_pa") or pile.q_p or at_tip.f_ak or 0.0
    assured = max(share * q_p, min(q_p, case.soil[layer].f_ak or 0.0) if share < 1 else 0.0)
    if pile.R_a:
        lost = ((pile.q_p or q_p) - assured) * float(single.A_p)
        sheet.hold_within(f"{name}.R_a", 0.0, float(single.by_soil) - lost, whose)
    elif (pile.q_p or q_p) > MARGIN * assured and pile.q_p != 0:
        sheet.hold(f"{name}.q_p", assured, whose)


def _hold_factors(sheet: Sheet["CompositeGround"], bearing: Bearing) -> None:
    """Each stated factor against the top of the code's range, for piles of their type or of the type they seem."""
    case = sheet.case
    types = {name: _type_of(case, bearing, name) for name in bearing.lambdas}
    spans: dict[str, CodeSpan | None] = {"jgj79.beta": span_of("beta", types.values(), bearing.in_mud)}
    for name, pile_type in types.items():
        spans[f"jgj79.lambda_{name}"] = span_of("lambda", [pile_type])
        spans |= {f"{name}.{factor}": span_of(factor, [pile_type]) for factor in ("zeta", "eta")}
    for path, span in spans.items():
        if span:
            piles = NAMES[span.pile_type]
            whose = Text(f"the most for {piles} in JGJ 79", f"JGJ 79 对{piles.zh}的上限")
            sheet.hold_within(path, 0.0, span.high, whose)


def _type_of(case: "CompositeGround", bearing: Bearing, name: str) -> str | None:
    """The code's table has no row for a weak body with an f_pk, unless it stands in mud."""
    pile = getattr(case, name)
    if pile.type or (pile.f_pk and not pile.f_cu and not bearing.in_mud):
        return pile.type
    return bonded_type(pile, bearing.piles[name])


def _suppose_types(sheet: Sheet["CompositeGround"], bearing: Bearing) -> None:
    """Bonded piles of no stated type take the paper's factors, which are more hopeful than the code's."""
    case = sheet.case
    cautious, factors, as_what = {}, [], []
    for name in bearing.lambdas:
        pile = getattr(case, name)
        pile_type = bonded_type(pile, bearing.piles[name])
        if not pile.type and (lowered := _lowered_factors(case, bearing, name, pile_type)):
            cautious[f"{name}.type"] = pile_type
            factors += [path for path in lowered if path not in factors]
            piles = NAMES[pile_type]
            as_what.append(Text(f"the {TYPES[name]} as {piles}", f"{TYPES[name].zh}为{piles.zh}"))
    if cautious:
        to_give = Text(
            f"Give {' and '.join(cautious)}, or your own {', '.join(factors)}.",
            f"请输入桩型 {'、'.join(cautious)}，或直接输入 {'、'.join(factors)}。",
        )
        sheet.suppose(Supposition("pile_factors", tuple(factors), cautious, listed(as_what), to_give))


def _lowered_factors(case: "CompositeGround", bearing: Bearing, name: str, pile_type: str) -> list[str]:
    """The paths of the factors that are not given, and that this type would lower to some effect."""
    pile, single = getattr(case, name), bearing.piles[name]
    spans = {factor: span_of(factor, [pile_type], bearing.in_mud) for factor in PAPERS_FACTORS}
    low = {factor: span.low for factor, span in spans.items() if span}
    soil_may_govern = not pile.R_a and single.by_soil and low["zeta"] * single.by_soil < single.R_a
    paths = []
    if getattr(case.jgj79, f"lambda_{name}") is None and low["lambda"] < bearing.lambdas[name]:
        paths.append(f"jgj79.lambda_{name}")
    if case.jgj79.beta is None and low["beta"] < bearing.beta:
        paths.append("jgj79.beta")
    if pile.zeta is None and soil_may_govern and low["zeta"] < PAPERS_FACTORS["zeta"]:
        paths.append(f"{name}.zeta")
    if pile.eta is None and single.eta and low["eta"] < single.eta:
        paths.append(f"{name}.eta")
    return paths


def _hold_settlement(sheet: Sheet["CompositeGround"], p0: float) -> None:
    """ψ_s, and Gong's moduli, against the code: JGJ 79 for treated ground, and GB 50007 for natural ground."""
    case, values = sheet.case, sheet.result.values
    method = case.settlement_method
    table: Literal["jgj79", "gb50007"] = "jgj79" if case.piles() else "gb50007"
    if empirical_factor(table, values[f"Es_bar_{method}"], p0 / case.f_ak) > MARGIN * values[f"psi_s_{method}"]:
        sheet.hold("psi_s", table, _OF_THE_CODE)
    if method == "gong" and values.get("S_yan", 0.0) > MARGIN * values["S"]:
        sheet.hold("settlement_method", "yan", _OF_THE_CODE)
