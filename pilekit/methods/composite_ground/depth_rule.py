"""Whether the sum of the settlement goes deep enough, and how much its depth matters (GB 50007, 5.3.7)."""

from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np

from pilekit.codes.gb50007 import last_slice
from pilekit.core.quantity import Text
from pilekit.core.sheet import Sheet
from pilekit.methods.composite_ground.outputs import METHODS
from pilekit.methods.composite_ground.settlement import Summation, rule_slice, rule_start, settlement_to
from pilekit.methods.composite_ground.slices import GroundSlices, paths_of
from pilekit.methods.composite_ground.stress import AddedStress
from pilekit.soil.settlement import LAST_SHARE

if TYPE_CHECKING:
    from pilekit.methods.composite_ground.case import CompositeGround

MATTERS = 1.05  # two settlements are worth showing side by side if one is this many times the other
SOFTER = 0.9  # a layer is softer than another below this share of its modulus
SOFTEST = 2.5e3  # kPa, taken for a layer of unknown modulus: where the table of ψ_s ends


def review(
    sheet: Sheet["CompositeGround"], slices: GroundSlices, stress: AddedStress, sums: dict[str, Summation]
) -> None:
    """Warn of a doubtful depth. Where the ground that is left out could fail the design, leave the depth unchecked."""
    case = sheet.case
    _review_inputs(sheet, stress)
    for method, one in sums.items():
        if _stops_short(case, one):
            _warn_rule_not_met(sheet, METHODS[method], one)
    if not (chosen := sums.get(case.settlement_method)):
        return
    if (case.z_n or case.dz) and _could_go_deeper(case, chosen):
        _compare_with_rule(sheet, stress, chosen)
    if _stops_short(case, chosen):
        if not case.z_n:
            sheet.leave_unchecked(
                "calculation_depth",
                f"Give {'alpha_bar' if case.alpha_bar else 'soil layers'} below {chosen.edges[-1]:.1f} m under the "
                "footing. If rock begins there, give that depth as z_n.",
                f"请补充基底以下 {chosen.edges[-1]:.1f} m 以深的{' alpha_bar' if case.alpha_bar else '土层'}；"
                "若其下为基岩，请将该深度输入为 z_n。",
            )
        return
    for method, one in sorted(sums.items(), key=lambda item: item[1] is chosen):  # its warning is the one that stays
        _warn_of_jump(sheet, slices, stress, one, METHODS[method])
    _warn_of_softer_layer(sheet, slices, stress, chosen)
    if slices.lacking and _could_break_rule(case, stress, chosen, slices.bottom):
        paths = paths_of(case, slices.lacking, "Es")
        sheet.leave_unchecked(
            "calculation_depth",
            f"Give {paths}, since soft ground there would add to the settlement. If it is rock, give z_n.",
            f"请输入 {paths.zh}，该处若为软土将增大沉降；若为基岩，请输入 z_n。",
        )


def _stops_short(case: "CompositeGround", one: Summation) -> bool:
    return one.last_share > LAST_SHARE and bool(case.z_n or one.edges[-1] >= one.column.bottom)


def _could_go_deeper(case: "CompositeGround", chosen: Summation) -> bool:
    """Whether the code's rule might ask for more than the z_n or the Δz that is given."""
    column, z_n = chosen.column, chosen.edges[-1]
    if z_n >= column.bottom - 1e-8:
        return False
    softer_below = column.moduli[len(chosen.dS) - 1 :].min() < chosen.moduli[-1]
    return bool(
        case.dz or z_n < case.treated_depth + rule_slice(case) or chosen.last_share > LAST_SHARE or softer_below
    )


def _could_break_rule(case: "CompositeGround", stress: AddedStress, chosen: Summation, top: float) -> bool:
    """Whether very soft ground from this depth down would carry the sum on."""
    above, below = stress.centre_area(np.array([top, top + rule_slice(case)]))
    return bool(stress.p0 * (below - above) / SOFTEST > LAST_SHARE * chosen.dS.sum())


def _review_inputs(sheet: Sheet["CompositeGround"], stress: AddedStress) -> None:
    case = sheet.case
    if case.z_n and case.z_n < case.treated_depth - 1e-8:
        sheet.warn(
            f"z_n = {case.z_n:g} m stops above the pile tips, so the ground under them is left out.",
            f"z_n = {case.z_n:g} m 小于加固区深度，未计入下卧层沉降。",
        )
        sheet.leave_unchecked(
            "calculation_depth",
            f"Leave z_n out, or give one that reaches the tips, {case.treated_depth:g} m under the footing.",
            f"请不输入 z_n，或使其不小于加固区深度 {case.treated_depth:g} m。",
        )
    if case.alpha_bar:
        depths, readings = np.array(case.alpha_bar).T
        error = abs(stress.base.centre_area(depths) / depths - readings).max()
        if error > 0.01:
            sheet.hold("alpha_bar", None, Text("left out, for the exact values", "不输入，取精确值"), quiet=True)
            sheet.warn(
                f"The readings alpha_bar are up to {error:.3f} from the exact values for this raft.",
                f"alpha_bar 的查表值与本基础的精确值最多相差 {error:.3f}。",
            )


def _warn_rule_not_met(sheet: Sheet["CompositeGround"], method: Text, one: Summation) -> None:
    case, z_n, dz = sheet.case, one.edges[-1], rule_slice(sheet.case)
    if case.z_n:
        reason = Text("z_n is too shallow", "z_n 过浅")
    elif case.alpha_bar and z_n >= case.alpha_bar[-1][0]:
        reason = Text("the readings alpha_bar end first", "alpha_bar 的查表值深度不足")
    else:
        reason = Text("the soil table ends first", "土层表深度不足")
    sheet.warn(
        f"The depth rule is not met for {method}'s settlement, as {reason}: at {z_n:.2f} m below the raft, "
        f"the last {dz:g} m gives {one.last_share:.3f} of the sum, above {LAST_SHARE}.",
        f"{method.zh}的沉降计算深度不满足要求（{reason.zh}）：基底以下 {z_n:.2f} m 处，"
        f"最后 {dz:g} m 的沉降占 {one.last_share:.3f}，大于 {LAST_SHARE}。",
    )


def _both_ways(z_n: float, S: float, other_z: float, other_S: float) -> Text:
    return Text(
        f"The settlement is {1e3 * S:.1f} mm to z_n = {z_n:.1f} m, and {1e3 * other_S:.1f} mm to {other_z:.1f} m.",
        f"算至 z_n = {z_n:.1f} m 时沉降为 {1e3 * S:.1f} mm，算至 {other_z:.1f} m 时为 {1e3 * other_S:.1f} mm。",
    )


def _compare_with_rule(sheet: Sheet["CompositeGround"], stress: AddedStress, chosen: Summation) -> None:
    """A z_n or a Δz of the user's own may leave out ground that the code's rule would count."""
    case, column = sheet.case, chosen.column
    depth = column.depth(min(rule_start(case), column.bottom), last_slice(stress.base.least_side))
    S = settlement_to(case, stress, column, depth)
    name = "z_n" if case.z_n else "dz"
    both = _both_ways(chosen.edges[-1], chosen.S, depth, S)
    if chosen.S * MATTERS < S:
        sheet.warn(
            f"With the {name} given, the sum stops above the depth that the code's depth rule asks for. {both}",
            f"按给定的 {name}，沉降计算深度小于规范要求的深度。{both.zh}",
        )
    if case.allowed_settlement and chosen.S <= case.allowed_settlement < S:
        sheet.leave_unchecked(
            "calculation_depth",
            f"Leave {name} out, or give rock its modulus. The ground that is left out fails the design. {both}",
            f"请不输入 {name}，或输入基岩的模量：计入其下土层后沉降超过允许值。{both.zh}",
        )


def _warn_of_jump(
    sheet: Sheet["CompositeGround"], slices: GroundSlices, stress: AddedStress, chosen: Summation, method: Text
) -> None:
    case, z_n = sheet.case, chosen.edges[-1]
    if chosen.first_met >= z_n:
        return
    shallow = settlement_to(case, stress, chosen.column, chosen.first_met)
    if shallow * MATTERS < chosen.S and (case.allowed_settlement or 0) < chosen.S:
        passed = range(int(slices.edges.searchsorted(chosen.first_met)) - 1, len(chosen.dS))
        index = slices.layers[min(passed[1:] or passed, key=lambda i: slices.Es[i])]
        layer, both = case.ground.describe(index), _both_ways(z_n, chosen.S, chosen.first_met, shallow)
        sheet.warn(
            f"For {method}'s sum, the depth rule is met at {chosen.first_met:.1f} m, then jumps to the softer {layer}, "
            f"whose soil.{index}.Es breaks it again. {both} Give z_n to compare designs at one depth.",
            f"{method.zh}的沉降计算深度在 {chosen.first_met:.1f} m 处已满足要求，"
            f"但其下{layer.zh}较软（soil.{index}.Es），故继续向下计算。{both.zh}比较方案时可输入 z_n 固定计算深度。",
            key="jump",
        )


def _warn_of_softer_layer(
    sheet: Sheet["CompositeGround"], slices: GroundSlices, stress: AddedStress, chosen: Summation
) -> None:
    """The other sum goes through the softer ground that matters most, but at most one footing's width into it."""
    case, last = sheet.case, len(chosen.dS) - 1
    edges = np.minimum(slices.edges, chosen.column.bottom).tolist()
    found = []
    deeper = range(last + 1, len(slices.Es))
    for is_softer, together in groupby(deeper, key=lambda i: slices.Es[i] < SOFTER * slices.Es[last]):
        run = list(together)
        top, bottom = edges[run[0]], edges[run[-1] + 1]
        if is_softer and bottom > top:
            softest = min(run, key=lambda i: slices.Es[i])
            depth = min(bottom, edges[softest] + stress.base.least_side)
            above, below = chosen.column.compression(np.array([top, depth])).tolist()
            found.append((below - above, depth, slices.layers[softest]))
    if not found:
        return
    compression, depth, index = max(found)
    if stress.p0 * compression > (MATTERS - 1) * chosen.dS.sum():
        layer = case.ground.describe(index)
        S = settlement_to(case, stress, chosen.column, depth)
        both = _both_ways(chosen.edges[-1], chosen.S, depth, S)
        if (case.allowed_settlement or 0) < S:
            sheet.warn(
                f"The depth rule stops above the softer {layer}, with its soil.{index}.Es. {both}",
                f"沉降计算深度以下的{layer.zh}较软（soil.{index}.Es）。{both.zh}",
            )
