"""Exercises on the soil-cement wall of Shangguan et al."""

import math
from functools import cache, lru_cache
from typing import Any

from scipy.optimize import brentq

from pilekit.core.case import Case
from pilekit.core.sheet import Sheet
from pilekit.course.questions import Cheapest, Choice, Number, fails_no_check, require, trend
from pilekit.course.tasks.task import Problem, option, steps, task, value_of
from pilekit.files.cases import load
from pilekit.methods.composite_wall import calculation
from pilekit.methods.composite_wall.excavation import Excavation
from pilekit.methods.composite_wall.parts import STRUT_STIFFNESS


@task(
    "3.1",
    "By hand: three springs",
    E=steps(110, 190, 10),
    d=[0.6, 0.7, 0.8],
    spacing=[1.2, 1.5, 1.8, 2.0],
    span=steps(30, 60, 2),
)
def by_hand(E: float, d: float, spacing: float, span: float) -> Problem:
    changes = {"wall.E": f"{E} MPa", "pile.d": d, "pile.spacing": spacing, "struts.0.length": span}
    case = load("shangguan2014").replace(changes, rho=1)
    r = case.solve()
    text = f"""
        Soil-cement with $E$ = {E} MPa and $\\nu$ = 0.3 holds piles {d} m across and 12 m long,
        spaced {spacing} m apart. Take $L$ as the pile's length, $\\rho$ = 1 and $G_s = G / 2$.
        Steel struts with $E_R$ = 206 GPa and $A_R$ = 0.05961 m² span {span} m
        across a symmetric pit, every 9.9 m. Find:
    """
    whole, k, k_R = "The paper takes G_s as half of G.", r.k_interface, r.tables.columns("struts")["stiffness"][0]
    interface = {
        whole: 2 * k,
        "r_0 is the radius of the pile.": r.G_s / (d * math.log(r.r_m / d)),
        "Use the natural logarithm.": k * math.log(10),
    }
    slip = {whole: 2 * r.k_slip, "Divide by the spacing, for a metre of wall.": r.k_slip * spacing}
    strut = {"The middle of the strut stays still, so only half of it shortens for each wall.": k_R / 2}
    strut["Divide by the struts' spacing, for a metre of wall."] = k_R * 9.9
    stiffness = STRUT_STIFFNESS.but(en="strut stiffness for a metre of wall", show=None)
    return Problem(
        case,
        text,
        [value_of(r, "k_interface", interface), value_of(r, "k_slip", slip), Number("k_R", stiffness, k_R, strut)],
    )


@task(
    "3.2",
    "Predict, then slide: where do piles and strut go?",
    surcharge=steps(10, 30, 1),
    a=steps(0.8, 1.25, 0.05),
    lowered=steps(2.2, 3.0, 0.1),
)
def predict(surcharge: float, a: float, lowered: float) -> Problem:
    case = load("shangguan2014").replace({"pile.eccentricity": a}, surcharge=surcharge)
    before, mirrored = case.solve(), case.replace({"pile.eccentricity": -a}).solve()
    lower = case.replace({"struts.0.depth": lowered}).solve()
    text = f"""
        The paper's wall has a surcharge of {surcharge} kPa, and its piles {a} m off the axis, toward the pit.
        Starting from this each time, (a) move the piles as far to the other side of the axis, and (b) lower the strut
        from 1.5 m to {lowered} m. Predict the first two answers, then slide for the third.
    """
    symmetric = "Only a² enters the stiffness. The piles' axial force changes sign, and so does the soil-cement's."
    energy = "Change the signs of a and Δ in the energy W. What has changed?"
    nearer = "The strut is nearer the centre of the thrust, so it takes load from the soil in the pit."
    beam = "Think of a beam on two supports, the strut and the soil in the pit, and move one toward the load."
    require(lower.strut_force > before.strut_force)
    force = case.outputs["strut_force"].but(en="strut force in (b)")
    return Problem(
        case,
        text,
        [
            trend(
                "a", "the displacement in (a)", before.max_displacement, mirrored.max_displacement, symmetric, energy
            ),
            trend("b", "the strut force in (b)", before.strut_force, lower.strut_force, nearer, beam),
            Number("strut_force", force, lower.strut_force, {"That is before the strut moves.": before.strut_force}),
        ],
    )


@task(
    "3.3",
    "Design: a limit on movement",
    dig_depth=steps(6.4, 7.4, 0.1),
    surcharge=steps(10, 30, 2),
    allowed=steps(8, 14, 0.5),
)
def design(dig_depth: float, surcharge: float, allowed: float) -> Problem:
    pit = _pit(dig_depth, surcharge)
    least, most = _movement(pit, d=1.0, spacing=1.0), _movement(pit, d=0.5, spacing=3.0)
    require(least <= allowed / 1e3 < most)  # the limit is one that the piles decide
    case = _stable_pit(dig_depth, surcharge).replace(allowed_displacement=f"{allowed} mm")
    length = case.entry("wall.length").value
    text = f"""
        The pit is {dig_depth} m deep under a surcharge of {surcharge} kPa, with soil and water taken together. The
        soil-cement goes down to {length:g} m, which is enough for the pit to stand. A metro line nearby allows the
        wall to move {allowed} mm. Keep the wall, the strut and the piles' length, and fail no check, with the least
        volume of piles.
    """
    options = {"d": option(case, "pile.d", 0.5, 1.0, 0.1), "spacing": option(case, "pile.spacing", 1.0, 3.0, 0.2)}

    def build(d: float, s: float) -> Case:
        return case.replace({"pile.d": d, "pile.spacing": s})

    def moves_too_far(d: float, s: float) -> bool:
        return 1e3 * _movement(_stable_pit(dig_depth, surcharge), d, s) > 1.001 * allowed

    return Problem(case, text, [Cheapest(options, build, moves_too_far)])


@cache
def _pit(dig_depth: float, surcharge: float) -> Case:
    return load("shangguan2014").replace(dig_depth=dig_depth, surcharge=surcharge, water="combined")


def _dug(case: Any) -> Excavation:
    """The wall's forces and movements. Its checks would take several times as long."""
    return calculation.excavate(Sheet(case))


@lru_cache(maxsize=8192)
def _movement(pit: Case, d: float, spacing: float) -> float:
    """How far the wall moves with these piles, in m. Students who have the same pit share it."""
    dug = _dug(pit.replace({"pile.d": d, "pile.spacing": spacing}))
    return float(dug.worst("displacement").largest("displacement"))


@cache
def _stable_pit(dig_depth: float, surcharge: float) -> Case:
    """No choice of piles mends an unstable pit. So a deep pit gets a longer wall than the paper's, in whole metres."""
    case = _pit(dig_depth, surcharge)
    for length in (15, 16, 17):
        longer = case.replace({"wall.length": length})
        if fails_no_check(longer):
            return longer
    lowest_m = "soil.4.m"  # the paper gives none for the clay below 17 m, which takes that of the softer clay above
    return case.replace({"wall.length": 18, lowest_m: 2000}, assumed=[*case.assumed, lowest_m])


@task("3.4", "Critique: many ways to 213", surcharge=steps(5, 35, 1), below_dig=steps(0, 1.5, 0.1))
def critique(surcharge: float, below_dig: float) -> Problem:
    case = load("shangguan2014").replace(surcharge=surcharge, water_below_dig=below_dig)

    @cache
    def miss(depth: float) -> float:
        force, _ = _dug(case.replace(water_depth=depth)).largest_force(0)
        return force - 213

    require(miss(0.6) > 0 > miss(3))
    text = f"""
        The paper prints a strut force of 213 kN/m, but no loads. Suppose that the surcharge was {surcharge} kPa, and
        the water in the pit {below_dig} m below its floor. Find the water depth outside that gives 213, to three
        digits. Your neighbour has other numbers, and will match 213 as well.
    """
    depth = case.entry("water_depth").field.quantity
    reasons = {
        "reproduced": "That needs inputs which the paper prints.",
        "assumed": "Did you choose the water depth before you saw the number, or from it?",
        "calibrated": "An input was fitted to the number, so the match shows only that 213 is plausible.",
    }
    status = Choice("status", "what is such a match?", "calibrated", reasons)
    return Problem(case, text, [Number("water_depth", depth, brentq(miss, 0.6, 3, xtol=1e-6)), status])


TASKS = by_hand, predict, design, critique
