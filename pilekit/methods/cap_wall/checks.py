"""Demands against limits. Each check takes the load case that is worst for it, and names it."""

from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np

from pilekit.checks import lateral
from pilekit.checks.piles import check_pull, check_weak_layer
from pilekit.codes import jgj94
from pilekit.core.quantity import Text
from pilekit.core.sheet import Sheet
from pilekit.core.source import GB50007, JGJ94, YANG
from pilekit.core.term import named
from pilekit.methods.cap_wall import equations, head_moments
from pilekit.methods.cap_wall.calculation import CapSolution
from pilekit.methods.cap_wall.capacity import horizontal_capacity
from pilekit.methods.cap_wall.loads import Workings, largest

if TYPE_CHECKING:
    from pilekit.methods.cap_wall.case import CapWall


def of_the_foundation(sheet: "Sheet[CapWall]", solution: CapSolution) -> None:
    """Every check but the slip circle. The load cases need not all have the same model."""
    foundation, workings, pile_forces = solution
    R_h = horizontal_capacity(sheet, foundation)
    composite = {name: one for name, one in workings.items() if one.result.model == "composite"}
    conventional = {name: one for name, one in workings.items() if name not in composite}
    if composite:
        _check_soil(sheet, composite)
    _check_vertical_capacity(sheet, composite, conventional)
    if conventional:
        when, load = largest(conventional, "max_pile_load")
        source = JGJ94.whole().noted("eccentric load", "偏心荷载")
        sheet.check("pile_load", load, jgj94.EDGE_ALLOWANCE * sheet.given.R_k / 2, source, when=when)
    check_pull(sheet, "uplift_capacity", pile_forces, sheet.case.ground)
    _check_weak_layer(sheet, workings)
    _check_sideways(sheet, workings, R_h)
    if composite:
        head_moments.check_soil_holds_heads(sheet, composite, foundation)
    _check_layout(sheet, piles_alone=bool(conventional))


def _furthest(workings: Workings, value: str) -> tuple[Text, float]:
    """The load case in which a value is furthest from zero, and its size there."""
    when = max(workings, key=lambda name: abs(workings[name].result.values[value]))
    return when, abs(workings[when].recall(value))


def _check_soil(sheet: "Sheet[CapWall]", composite: Workings) -> None:
    given = sheet.given
    f_a, B = given.f_a, given.cap.width
    when, p_mean = largest(composite, "p_mean")
    sheet.check("mean_pressure", p_mean, f_a, YANG.equation(2), when=when)

    when, p_max = largest(composite, "p_max")
    lifts = composite[when].result.contact_width < B
    source = GB50007.whole(confirmed=False) if lifts else YANG.equation(3)
    sheet.check("edge_pressure", p_max, 1.2 * f_a, source, when=when)

    when, e = largest(composite, "eccentricity")
    sheet.check("resultant", e, B / 2, Text("the resultant lies on the base", "合力作用点位于基底以内"), when=when)
    if e > B / 6:
        _warn_of_lifting(sheet, composite[when].result.contact_width, when)

    _, load = largest(composite, "max_pile_load")
    if load > 1.2 * given.R_k:
        sheet.warn(
            f"The linear frame gives a pile {load:.0f} kN, well above R_k = {given.R_k:g} kN. The pile would sink, "
            "so the cap would turn and move more than is shown. Raise b1 and b2.",
            f"线性刚架算得单桩轴力 {load:.0f} kN，明显大于 R_k = {given.R_k:g} kN。该桩将下沉，"
            "承台的实际转角和位移大于计算值，宜加大 b1、b2。",
        )

    when, F_k = largest(composite, "F_k")
    limit = equations.base_area_limit(given.eta, _base_area(sheet), f_a)
    sheet.check("base_area", F_k, limit, YANG.equation(6), when=when)


def _warn_of_lifting(sheet: "Sheet[CapWall]", contact_width: float, when: Text) -> None:
    en, zh = (f" ({when})", f"（{when.zh}）") if when else ("", "")
    if sheet.result.checks["resultant"].passed:
        width = sheet.case.cap.width
        sheet.warn(
            f"The base lifts{en}: only {contact_width:.2f} m of cap.width = {width:g} m bears on the soil.",
            f"基底部分脱开{zh}：cap.width = {width:g} m 中仅 {contact_width:.2f} m 受压。",
        )
    else:
        sheet.warn(
            f"The soil's resultant lies outside cap.width{en}, so the wall overturns. No edge pressure can hold it: "
            "the one shown only marks the failure.",
            f"地基反力合力位于 cap.width 以外{zh}，挡墙将倾覆。任何基底压力都不能使其平衡，所列边缘压力仅表示破坏。",
        )


def _base_area(sheet: "Sheet[CapWall]") -> float:
    return named("A_c", sheet.case.cap.width * sheet.case.cap.length)


def _check_vertical_capacity(sheet: "Sheet[CapWall]", composite: Workings, conventional: Workings) -> None:
    given, n = sheet.given, sheet.recall("n")
    if composite:
        when, F_k = largest(composite, "F_k")
        f_k = 2 * given.f_a if given.f_k is None else given.f_k
        limit = equations.composite_capacity(_base_area(sheet), f_k, n, given.R_k, given.gamma_R)
        sheet.check_worst("vertical_capacity", F_k, limit, YANG.equation(5), when=when)
    if conventional:
        when, F_k = largest(conventional, "F_k")
        limit = equations.conventional_capacity(n, given.R_k)
        sheet.check_worst("vertical_capacity", F_k, limit, YANG.section("3.2"), when=when)
        if F_k > limit and not sheet.case.free_length:
            sheet.warn(
                "R_k: the piles are too strong for the composite model and too weak for the conventional one. "
                "Use more pile capacity, or less.",
                "R_k：桩基承载力之和对复合桩基过大，对常规桩基又不足，应增大或减小桩基承载力。",
            )


def _check_weak_layer(sheet: "Sheet[CapWall]", workings: Workings) -> None:
    case, (x, y) = sheet.case, sheet.case.positions()
    if ground := case.ground:
        when, F_k = largest(workings, "F_k")
        check_weak_layer(sheet, ground, case.pile, (0.0, case.pile.length), F_k, (np.ptp(x), np.ptp(y)), when)


def _check_sideways(sheet: "Sheet[CapWall]", workings: Workings, capacity: float) -> None:
    case, given = sheet.case, sheet.given
    # The capacity is a characteristic value, so it meets the unfactored load.
    when, shear = _furthest(workings, "pile_shear")
    source = JGJ94.clause("5.7.3", confirmed=False) if case.acts_as_group else lateral.capacity_source(sheet)
    sheet.check("horizontal_capacity", shear, capacity, source, when=when)
    if "frame_capacity" in sheet.result.values:
        source = Text("with the cap's turning and each layer's own m", "计入承台转动及各土层的 m 值")
        sheet.check("frame_capacity", shear, sheet.recall("frame_capacity"), source, when=when)

    when, at_head = _furthest(workings, "head_displacement_sls")
    when_at_ground, at_ground = when, at_head
    if case.free_length:
        when_at_ground, unfactored = _furthest(workings, "ground_displacement")
        at_ground = given.sls_factor * unfactored
    lateral.check_displacements(sheet, at_head, at_ground, YANG.section("2.2"), when, when_at_ground)

    sheet.check_at_least("embedment", given.pile.length, 4 * sheet.recall("T"), YANG.section("3.1"))


def _check_layout(sheet: "Sheet[CapWall]", piles_alone: bool) -> None:
    """The paper's rules on sizes and spacings. `piles_alone` is whether any load case has the conventional model."""
    case, d = sheet.case, sheet.given.pile.d
    row_spacing = case.row_spacing
    if row_spacing < np.inf:
        sheet.advise_at_least("row_spacing", named("s_row", row_spacing), 6 * d, YANG.section("3.1"), change="b1, b2")

    in_row = case.spacing_in_row
    spacing = named("s", in_row if in_row <= row_spacing else min(in_row, _closest_across_rows(case)))
    precast = case.pile.installation == "precast"
    least_spacing = (3 if precast else 2.5) * d
    if piles_alone or spacing < least_spacing:  # no model lets the piles stand closer than this
        sheet.check_at_least("pile_spacing", spacing, least_spacing, YANG.section("3.2"))
    else:
        sheet.advise_at_least("pile_spacing", spacing, 5 * d, YANG.section("3.3"), change="n1, n2, pile.d")
    if not piles_alone:
        sheet.advise("pile_size", d, 0.3, YANG.section("3.3"), change="pile.d")
        if not (precast and case.pile.shape == "square"):
            sheet.warn(
                "Advice not met: the composite model is meant for precast square piles "
                "(pile.installation, pile.shape).",
                "未满足建议：复合桩基宜采用预制方桩（pile.installation、pile.shape）。",
            )
    sheet.advise_at_least("cap_thickness", sheet.given.cap.thickness, 0.4, YANG.section("2"), change="cap.thickness")


def _closest_across_rows(case: "CapWall") -> float:
    """The least distance between two piles of different rows."""
    x, count = case.rows()
    y = [(np.arange(n) + 0.5) * case.cap.length / n for n in count]
    closest = np.inf
    for front, back in combinations(range(len(x)), 2):
        apart = x[front] - x[back]
        if apart < closest:
            along = np.abs(y[front][:, None] - y[back]).min()
            closest = min(closest, float(np.hypot(apart, along)))
    return closest
