"""The calculation, in the paper's order: loads, model, load split, soil pressure, frame and design values.

The first load case is worked on the result's own sheet. Each further one has a sheet to itself, which joins the
report if that load case governs a check.
"""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pilekit.core.quantity import Procedure, Quantity, Text
from pilekit.core.sheet import Sheet
from pilekit.core.source import GB50007, YANG
from pilekit.core.term import greatest, least, named
from pilekit.methods.cap_wall import equations, loads, piles
from pilekit.methods.cap_wall.loads import CapLoads, Workings
from pilekit.piles.forces import PileForces

if TYPE_CHECKING:
    from pilekit.methods.cap_wall.case import CapWall

BASE_AREA = Quantity("A_c", "m²", "area of the base", "承台底面积")
PILE_AREA = Quantity("A_p", "m²", "area of a pile", "单桩截面积")
BASE_MODULUS = Quantity("W", "m³", "section modulus of the base", "承台底面抵抗矩")
LASTING_LOAD = Quantity("F_q", "kN", "quasi-permanent load", "竖向荷载准永久组合值")
ALL_PILES = Quantity("R_g", "kN", "ultimate capacity of all the piles", "各桩极限承载力之和")
TO_EDGE = Quantity("a", "m", "distance from the resultant to the pressed edge", "合力作用点至受压边缘的距离")

COMPOSITE = Text("composite", "复合桩基")
CONVENTIONAL = Text("conventional", "常规桩基")
NO_SOIL = Procedure("the soil carries nothing", "地基土不承担荷载")
LIFTED = Procedure("the base lifts at this edge", "该侧基底脱开")

# The values that the table of load cases shows.
COMPARED = (
    *("model", "F_k", "V_k", "M_k", "p_max", "pile_shear"),
    *("max_pile_load", "min_pile_load", "head_moment", "head_displacement"),
)
# The values that take their worst load case.
GOVERNING = "p_max", "pile_shear", "max_pile_load", "max_pile_shear", "head_displacement", "head_moment", "span_moment"
# The forces on a pile, each with the name of its design value.
FACTORED = {
    "max_pile_load": "pile_load_uls",
    "max_pile_shear": "pile_shear_uls",
    "head_moment": "head_moment_uls",
    "span_moment": "span_moment_uls",
}


class CapSolution(NamedTuple):
    foundation: piles.PiledCap
    workings: Workings
    pile_forces: list[PileForces]  # of each row or pile, in each load case


def solve(sheet: "Sheet[CapWall]") -> CapSolution:
    wall, given_wall = sheet.case.wall, sheet.given.wall
    if wall and given_wall:
        load_cases = loads.load_cases(sheet, wall, given_wall)
        first, *others = load_cases
        acting = loads.sum_forces(sheet, first, load_cases[first])
    else:
        first, others = loads.UNNAMED, []
        acting = loads.given_loads(sheet)

    on_piles = _share(sheet, acting)
    foundation = piles.set_up(sheet, on_piles)
    heads = piles.analyse(sheet, foundation, on_piles)
    piles.tabulate(sheet, foundation, heads, on_piles)
    _design_values(sheet, on_piles)

    workings = {first: sheet}
    pile_forces = piles.forces_along(sheet.case, foundation, heads, first)
    for name in others:  # on the same piles and joints
        other = workings[name] = sheet.load_case()
        on_piles = _share(other, loads.sum_forces(other, name, load_cases[name]))
        heads = piles.analyse(other, foundation, on_piles)
        _service_displacement(other)
        pile_forces += piles.forces_along(sheet.case, foundation, heads, name)
    return CapSolution(foundation, workings, pile_forces)


def _share(sheet: "Sheet[CapWall]", acting: CapLoads) -> CapLoads:
    """Choose the model, share the loads between the piles and the soil, and return the piles' part."""
    n = _choose_model(sheet, acting.F)
    composite = sheet.result.model == COMPOSITE

    sheet.heading("Load split", "桩土荷载分担")
    on_piles, on_soil = _split_composite(sheet, acting, n) if composite else _split_conventional(sheet, acting)
    sheet.put("pile_shear", on_piles.V / n, YANG.section("4"))
    carriers = [Text("piles", "桩基"), Text("soil", "地基土"), Text("total", "合计")]
    F, V, M = np.transpose([on_piles, on_soil, acting])
    sheet.table("split", Text("Load split", "桩土荷载分担"), {"carried_by": carriers, "F": F, "V": V, "M": M})

    if composite:
        _soil_pressure(sheet, on_soil, n)
    else:
        sheet.keep(p_mean=0.0, p_max=0.0, p_min=0.0)
    return on_piles


def _choose_model(sheet: "Sheet[CapWall]", F_k: float) -> float:
    """Write the model on the sheet, and return the number of piles."""
    case, given = sheet.case, sheet.given
    sheet.heading("Choice of model", "计算模型的判别")
    extra_piles = [named(f"n_{i}", row.count) for i, row in enumerate(case.extra_rows, 3)]
    n = sheet.put("n", sum(extra_piles, given.n1 + given.n2))
    sheet.keep(n=case.pile_count)  # a whole number

    if case.free_length:
        sheet.put_word("model", CONVENTIONAL, Text("the cap is clear of the ground", "承台底面脱离地基土"))
        return n
    sheet.step(LASTING_LOAD, given.quasi_permanent * F_k, YANG.section("5"))
    sheet.step(ALL_PILES, n * given.R_k)
    if case.is_composite(F_k):
        sheet.put_word("model", COMPOSITE, YANG.section("1").noted("F_q > R_g"))
    else:
        sheet.put_word("model", CONVENTIONAL, YANG.section("1").noted("F_q ≤ R_g"))
    return n


def _split_composite(sheet: "Sheet[CapWall]", acting: CapLoads, n: float) -> tuple[CapLoads, CapLoads]:
    given, source = sheet.given, YANG.section("2.2")
    F_pk = sheet.put("F_pk", equations.load_on_piles(n, given.R_k), source)
    F_sk = sheet.put("F_sk", acting.F - F_pk, source)

    # Friction only answers a push: the soil never takes more than V_k.
    friction = least(equations.base_friction(given.mu, F_sk, given.K_c), abs(acting.V))
    V_sk = sheet.put("V_sk", friction if acting.V >= 0 else -friction, source)
    V_pk = sheet.put("V_pk", acting.V - V_sk, source)

    moment = equations.moment_on_piles(given.R_k, given.n1, given.b1, given.n2, given.b2)
    for i, row in enumerate(sheet.case.extra_rows, 3):
        moment += named(f"n_{i}", row.count) * given.R_k * named(f"x_{i}", row.x)
    M_pk = sheet.put("M_pk", moment, source)
    M_sk = sheet.put("M_sk", acting.M - M_pk, source)
    return CapLoads(F_pk, V_pk, M_pk), CapLoads(F_sk, V_sk, M_sk)


def _split_conventional(sheet: "Sheet[CapWall]", acting: CapLoads) -> tuple[CapLoads, CapLoads]:
    source = YANG.section("2.1")
    on_piles = CapLoads(
        F=sheet.put("F_pk", acting.F, source),
        V=sheet.put("V_pk", acting.V, source),
        M=sheet.put("M_pk", acting.M, source),
    )
    on_soil = CapLoads(
        F=sheet.put("F_sk", 0.0, NO_SOIL),
        V=sheet.put("V_sk", 0.0, NO_SOIL),
        M=sheet.put("M_sk", 0.0, NO_SOIL),
    )
    return on_piles, on_soil


def _soil_pressure(sheet: "Sheet[CapWall]", on_soil: CapLoads, n: float) -> None:
    """The pressure under the cap in the composite model."""
    cap = sheet.given.cap
    B, length = cap.width, cap.length
    sheet.heading("Soil under the cap", "承台下地基土")
    A_c = sheet.step(BASE_AREA, B * length)
    A_p = sheet.step(PILE_AREA, sheet.given.pile.gross_area)
    W = sheet.step(BASE_MODULUS, length * B**2 / 6)
    p_mean = sheet.put("p_mean", equations.mean_pressure(on_soil.F, A_c, n, A_p), YANG.equation(2))
    e = sheet.put("eccentricity", abs(on_soil.M) / on_soil.F)
    linear = equations.edge_pressure(p_mean, on_soil.M, W)
    if e <= B / 6:
        sheet.put("p_max", linear, YANG.equation(3))
        sheet.put("p_min", p_mean - abs(on_soil.M) / W)
        sheet.put("contact_width", B)
        return

    # With the resultant off the base no pressure is enough. A thousandth of the width keeps the number finite.
    a = sheet.step(TO_EDGE, greatest(B / 2 - e, B / 1000))
    sheet.put("contact_width", 3 * a)
    lifted = equations.lifted_edge_pressure(on_soil.F, length, a)
    # Just past B / 6, equation (3) is the larger, because it leaves out the area of the piles.
    sheet.put("p_max", greatest(linear, lifted), YANG.equation(3).also(GB50007.whole(confirmed=False)))
    sheet.put("p_min", 0.0, LIFTED)


def _design_values(sheet: "Sheet[CapWall]", on_piles: CapLoads) -> None:
    """The piles' share, factored after the split. The frame is linear, so its results take the same factors."""
    uls, sls, source = sheet.given.uls_factor, sheet.given.sls_factor, YANG.section("2.2")
    sheet.heading("Design values", "设计值")
    for state, factor in (("uls", uls), ("sls", sls)):
        sheet.put(f"F_{state}", factor * on_piles.F, source)
        sheet.put(f"V_{state}", factor * on_piles.V, source)
        sheet.put(f"M_{state}", factor * on_piles.M, source)
    for force, factored in FACTORED.items():
        sheet.put(factored, uls * sheet.recall(force), source)
    _service_displacement(sheet)


def _service_displacement(sheet: "Sheet[CapWall]") -> None:
    in_service = sheet.given.sls_factor * sheet.recall("head_displacement")
    sheet.put("head_displacement_sls", in_service, YANG.section("2.2"))


def gather(sheet: "Sheet[CapWall]", workings: Workings) -> None:
    """Add the working of each governing load case, the worst design values, and a table of all the load cases."""
    if len(workings) == 1:
        return
    governing = {check.when for check in sheet.result.checks.values()}
    for name, other in workings.items():
        if other is not sheet and name in governing:
            sheet.include(other)

    sheet.heading("Design values in the worst load case", "最不利工况的设计值")
    for force, factored in FACTORED.items():
        when, worst = loads.largest(workings, force)
        sheet.put(f"worst_{factored}", sheet.given.uls_factor * worst, when)

    values = [other.result.values for other in workings.values()]
    columns = {"load_case": list(workings)} | {name: [one[name] for one in values] for name in COMPARED}
    columns["model"] = [COMPOSITE if model == COMPOSITE else CONVENTIONAL for model in columns["model"]]
    sheet.table("load_cases", Text("Each load case, unfactored", "各荷载工况（标准值）"), columns)
    _let_worst_govern(sheet, workings)


def _let_worst_govern(sheet: "Sheet[CapWall]", workings: Workings) -> None:
    """Each main result becomes the greatest of any load case. The split of the loads stays that of the first."""
    first, uls, sls = next(iter(workings)), sheet.case.uls_factor, sheet.case.sls_factor
    sheet.attach(first_load_case=dict(sheet.result.values))
    for name in ("model", "F_sk", "V_pk"):
        sheet.govern(name, sheet.result.values[name], first)
    for name in GOVERNING:
        when, worst = loads.largest(workings, name)
        sheet.govern(name, float(worst), when)
        if name in FACTORED:
            sheet.govern(FACTORED[name], uls * float(worst), when)
        elif name == "head_displacement":
            sheet.govern("head_displacement_sls", sls * float(worst), when)
