"""The horizontal capacity of a pile, as it stands under the cap and among the others."""

from typing import TYPE_CHECKING

from pilekit.checks import lateral, springs
from pilekit.codes import jgj94
from pilekit.core.quantity import Quantity, Text
from pilekit.core.sheet import Sheet
from pilekit.core.source import JGJ94
from pilekit.core.term import least, named
from pilekit.methods.cap_wall import equations
from pilekit.methods.cap_wall.piles import FRAMES, PiledCap

if TYPE_CHECKING:
    from pilekit.methods.cap_wall.case import CapWall

# The code's fixed head stands under a real cap, which always turns a little. A cap that leaves the heads this share
# of their joints' restraint takes the code's R_ha. What it does lose is caught by `frame_capacity`.
STIFF_CAP = 0.9

# The code's table and the frame differ by this much even for the paper's walls, so a smaller gap is not reported.
SAME_CAPACITY = 0.025

UNIT_SWAY = Quantity(
    "δ", "m/kN", "displacement at the ground under 1 kN on each pile", "每桩 1 kN 水平力下的地面处位移"
)


def horizontal_capacity(sheet: "Sheet[CapWall]", foundation: PiledCap) -> float:
    """Write the horizontal capacity of one pile, as it stands under this cap and among the others."""
    sheet.heading("Horizontal capacity", "水平承载力")
    EI, T = sheet.recall("EI"), sheet.recall("T")
    fixity = _head_fixity(sheet, foundation)
    if sheet.case.acts_as_group:
        R_ha = lateral.horizontal_capacity(sheet, EI, T, fixity=0.0)
        eta_i = _interaction_factor(sheet)
        eta_r = _restraint_factor(sheet, fixity)
        by_formula = sheet.put("group_capacity", eta_i * eta_r * R_ha, JGJ94.clause("5.7.3"))
        sheet.keep(horizontal_capacity=float(by_formula))
    else:
        by_formula = lateral.horizontal_capacity(sheet, EI, T, fixity)
    _capacity_by_frame(sheet, foundation, by_formula)
    return by_formula


def _capacity_by_frame(sheet: "Sheet[CapWall]", foundation: PiledCap, by_formula: float) -> None:
    """Write `frame_capacity` where it is the lower. The frame sees the cap turn, and each layer's own m."""
    case = sheet.case
    eta_i = sheet.result.values.get("group_factor", 1.0)
    by_frame = eta_i * equations.capacity_by_sway(case.allowed_displacement, foundation.sway)
    if by_frame >= (1 - SAME_CAPACITY) * float(by_formula):
        return
    sway = sheet.step(UNIT_SWAY, foundation.sway, FRAMES[case.frame])
    alone = equations.capacity_by_sway(sheet.given.allowed_displacement, sway)
    sheet.put("frame_capacity", sheet.recall("group_factor") * alone if case.acts_as_group else alone)


def _head_fixity(sheet: "Sheet[CapWall]", foundation: PiledCap) -> float:
    """How firmly a head is held against turning: by its joint, and then by the cap. One row leaves the cap free."""
    (f_HH, f_HM), (_, f_MM) = foundation.pile.flexibility
    free_sway = f_HH
    fixed_sway = f_HH - f_HM**2 / f_MM
    sway = float(foundation.unit.rigid[1, 1]) * sheet.case.pile_count  # under a unit push on each pile
    fixity = (free_sway - sway) / (free_sway - fixed_sway)
    if fixity >= STIFF_CAP * foundation.joint_fixity:
        return foundation.joint_fixity
    return fixity if fixity > 1e-6 else 0.0


def _interaction_factor(sheet: "Sheet[CapWall]") -> float:
    case, given = sheet.case, sheet.given
    in_line = named("n_rows", len(case.rows()[0]))
    across = sheet.recall("n") / in_line
    eta_i = jgj94.interaction_factor(named("s_row", case.row_spacing), given.pile.d, in_line, across)
    if given.group_factor is not None:
        sheet.hold_within("group_factor", 0.0, float(eta_i), Text("from JGJ 94", "按 JGJ 94"))
        return sheet.put("group_factor", given.group_factor)
    return sheet.put("group_factor", least(eta_i, 1), JGJ94.clause("5.7.3", confirmed=False))


def _restraint_factor(sheet: "Sheet[CapWall]", fixity: float) -> float:
    """The code's factor for heads cast into the cap, but no more than these heads gain over free ones."""
    case, T = sheet.case, sheet.result.T
    free, fixed = jgj94.displacement_coefficients(case.pile.length / T, case.free_length / T)
    r = sheet.step(springs.FIXITY, fixity, FRAMES[case.frame])
    nu_free, nu_fixed = named("ν_free", free), named("ν_fixed", fixed)
    gain = nu_free / (nu_free - r * (nu_free - nu_fixed))
    return sheet.put("restraint_factor", least(case.restraint_factor, gain), JGJ94.clause("5.7.3"))
