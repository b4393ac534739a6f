"""The order of the calculation: the rafts, the free field, the bridge piles in it, and the banks (Zhu et al., §1.6)."""

import copy
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pilekit.core.quantity import Procedure, Quantity, Text
from pilekit.core.result import Columns
from pilekit.core.sheet import Sheet
from pilekit.core.source import ZHU
from pilekit.core.term import named
from pilekit.methods.embankment import banks, equations, layout, rafts, simplified
from pilekit.methods.embankment.free_field import FreeField
from pilekit.methods.embankment.response import PileResponse
from pilekit.methods.piled_raft.calculation import RaftSolution
from pilekit.piles.forces import PileForces

if TYPE_CHECKING:
    from pilekit.methods.embankment.case import Embankment

_PLAN = Procedure("plan", "平面布置")
_PROFILE = Procedure("stress profile", "应力沿深度分布")
_SPRINGS = Procedure("pile on springs (31), (32) in moving ground", "位移土体中的弹簧 (31)、(32) 支承桩")
_SLICES = Procedure("ordinary slices, on the worst circle", "瑞典条分法，最危险滑弧")
_BISHOP = Procedure("Bishop's simplified method, for information", "简化毕肖普法，供参考")

_WORST_DEPTH = Quantity("z", "m", "depth of the greatest stress ratio", "最大应力比所在深度")
_RESISTING = Quantity("ΣR", "kN/m", "resisting forces on the circle", "抗滑力之和")
_DRIVING = Quantity("ΣT", "kN/m", "driving forces on the circle", "滑动力之和")
_TIPS = {"fixed": Text("fixed", "固接"), "pinned": Text("pinned", "铰接"), "floating": Text("floating", "弹性支承")}


class EmbankmentSolution(NamedTuple):
    rafts: RaftSolution | None  # of the simplified analysis, for rafts on piles
    responses: list[PileResponse]  # of each bridge pile
    movements: list[Columns]  # of the free field at each, in the simplified analysis
    slip: banks.BankSlip | None
    pile_forces: list[PileForces]  # of the bridge piles


def solve(sheet: "Sheet[Embankment]") -> EmbankmentSolution:
    case = sheet.case
    layout.refuse_overlaps(case)
    solved_rafts, movements = None, []
    if case.slow:
        responses = _in_three_dimensions(sheet)
    else:
        field, solved_rafts = rafts.on_piles(sheet) if case.piled else (rafts.on_the_ground(sheet), None)
        movements = simplified.ground_movements(case, field)
        responses = _simplified(sheet, field, movements)
    _strength(sheet)
    sheet.table("bridge_piles", Text("Every bridge pile", "各桥桩结果"), _every_pile(case, responses))
    if case.slow:
        _reserve(sheet)
    forces = [response.forces(case.bridge_piles[index], index) for index, response in enumerate(responses)]
    return EmbankmentSolution(solved_rafts, responses, movements, _banks(sheet), forces)


def _simplified(sheet: "Sheet[Embankment]", field: FreeField, movements: list[Columns]) -> list[PileResponse]:
    case = sheet.case
    responses = simplified.respond_together(case, [field.stress_table(pile) for pile in case.bridge_piles], movements)
    first = responses[0]

    _stress_ratio(sheet, first)
    for axis in "xy":
        sigma = max(first.free_field[f"pressure_{axis}"].max(), 0) / 2
        sheet.put(f"max_pressure_{axis}", equations.lateral_pressure(named(f"σ_{axis}", sigma)), ZHU.section("1.6"))
    sheet.table("stresses", Text("Stresses at the bridge pile", "桥桩处的应力"), first.free_field)

    _movement(sheet, first, _SPRINGS)
    sheet.table("free_field", Text("Movement of the ground without the pile", "自由场土体位移"), movements[0])
    return responses


def _in_three_dimensions(sheet: "Sheet[Embankment]") -> list[PileResponse]:
    from pilekit.methods.embankment.solid import analysis  # only here, so that the simplified analysis starts quickly

    responses = analysis.ground_and_rafts(sheet)
    _stress_ratio(sheet, responses[0])
    sheet.table("free_stresses", Text("Stresses in the free field", "自由场应力"), responses[0].free_field)
    analysis.soil_round_the_pile(sheet, responses[0])
    _movement(sheet, responses[0], analysis.MODEL)
    return responses


def _stress_ratio(sheet: "Sheet[Embankment]", first: PileResponse) -> None:
    case, table = sheet.case, first.free_field
    worst = table["stress_ratio"].argmax()
    sigma_z = named("σ_z", table["added_stress"][worst])
    sigma_s = named("σ_s", table["self_weight_stress"][worst])
    sheet.heading("Stresses at the bridge pile", "桥桩处的附加应力")
    sheet.put("distance", case.distance(case.bridge_piles[0]), _PLAN)
    sheet.step(_WORST_DEPTH, table["z"][worst], _PROFILE)
    sheet.put("max_stress_ratio", equations.stress_ratio(sigma_z, sigma_s), ZHU.section("1.6"))


def _movement(sheet: "Sheet[Embankment]", first: PileResponse, source: Procedure) -> None:
    sheet.heading("The bridge pile in the moving ground", "土体位移作用下的桥桩")
    for name, value in first.values.items():
        sheet.put(name, value, source)
    if (head_load := first.head_load(sheet.given.bridge_piles[0])) is not None:
        sheet.put("max_axial_force", head_load + sheet.recall("drag_load"))
    sheet.table("bridge_pile", Text("Along the bridge pile", "沿桥桩分布"), first.along)


def _strength(sheet: "Sheet[Embankment]") -> None:
    pile = sheet.given.bridge_piles[0]
    sheet.heading("Strength of the bridge pile", "桥桩抗弯能力")
    f_c = sheet.put("f_c", equations.cylinder_strength(pile.modulus), ZHU.section("4.3"))
    I_g = sheet.put("I_g", pile.inertia)
    low = equations.cracking_moment(equations.RUPTURE_LOW, f_c, I_g, z_t=pile.d / 2)
    high = equations.cracking_moment(equations.RUPTURE_HIGH, f_c, I_g, z_t=pile.d / 2)
    low = sheet.put("M_cr_low", low, ZHU.equation(33))
    high = sheet.put("M_cr_high", high, ZHU.equation(33))
    sheet.put("M_ult_low", equations.ULTIMATE_LOW * low, ZHU.section("4.3"))
    sheet.put("M_ult_high", equations.ULTIMATE_HIGH * high, ZHU.section("4.3"))


def _reserve(sheet: "Sheet[Embankment]") -> None:
    """How many times the moment goes into the ultimate one, which the paper prints for its 3D analysis."""
    moment, low, high = map(sheet.recall, ("bridge_max_moment", "M_ult_low", "M_ult_high"))
    if moment > 1e-6 * low:
        sheet.put("ultimate_ratio_low", low / moment, ZHU.section("4.3"))
        sheet.put("ultimate_ratio_high", high / moment, ZHU.section("4.3"))


def _every_pile(case: "Embankment", responses: list[PileResponse]) -> dict[str, list]:
    rock, rows = case.piled_raft.ground.bottom, []
    for number, (pile, response) in enumerate(zip(case.bridge_piles, responses, strict=True), 1):
        values = response.values
        row = {"pile": number, "x": pile.x, "y": pile.y, "tip": _TIPS[pile.fixity(rock)]}
        row["max_stress_ratio"] = response.stress_ratio
        row["max_pressure"] = response.pressures.max()
        row["bridge_max_displacement"] = values["bridge_max_displacement"]
        row["bridge_max_moment"] = values["bridge_max_moment"]
        row["M_cr_low"] = float(pile.cracking_moment)
        row |= {name: values[name] for name in ("drag_load", "neutral_plane", "bridge_settlement")}
        row["max_axial_force"] = float(response.head_load(pile) or 0.0) + values["drag_load"]
        if any(one.pier for one in case.bridge_piles):
            row["head_load"] = float(response.head_load(pile) or 0.0)
        rows.append(row)
    return {name: [row[name] for row in rows] for name in rows[0]}


def _banks(sheet: "Sheet[Embankment]") -> banks.BankSlip | None:
    critical = banks.critical_slip(sheet.case)
    if critical is None or not np.isfinite(critical.slip.factor):
        return None
    slip = critical.slip
    sheet.heading(f"Slip circle: {critical.when}", f"圆弧滑动：{critical.when.zh}")
    sheet.put("slip_radius", slip.radius, _SLICES)
    sheet.put("slip_depth", slip.lowest, _SLICES)
    resisting = sheet.step(_RESISTING, slip.resisting, _SLICES)
    driving = sheet.step(_DRIVING, slip.driving, _SLICES)
    sheet.put("bank_factor", resisting / driving)
    sheet.put("bank_bishop_factor", slip.bishop, _BISHOP)
    sheet.table("slices", Text("Slices of the critical circle", "最危险滑弧的土条"), copy.deepcopy(slip.columns()))
    sheet.attach(bank_slip=critical)
    return critical
