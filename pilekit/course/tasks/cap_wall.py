"""Exercises on the cap wall of Yang et al."""

from typing import Any

from pilekit.core.case import Case
from pilekit.course.questions import Cheapest, Choice, Number, require, trend
from pilekit.course.tasks.task import Problem, option, steps, task, value_of
from pilekit.files.cases import load
from pilekit.methods.cap_wall import equations
from pilekit.soil.profile import M


@task(
    "1.1",
    "By hand: split the load",
    F_k=steps(2900, 3400, 20),
    V_k=steps(720, 820, 10),
    R_k=steps(220, 280, 10),
    m=steps(3000, 8000, 500),
)
def by_hand(F_k: float, V_k: float, R_k: float, m: float) -> Problem:
    case = load("yang2012").replace(F_k=F_k, V_k=V_k, R_k=R_k, m=m)
    r = case.solve()
    require(r.model == "composite" and r.V_pk > 30)
    text = f"""
        A segment of wall carries $F_k$ = {F_k} kN and $V_k$ = {V_k} kN on six square piles of 250 mm, with
        $E$ = 30 GPa and an ultimate capacity $R_k$ = {R_k} kN each. Take $\\mu$ = 0.45, $K_c$ = 1.3 and
        $m$ = {m} kN/m⁴. Choose the model, then find:
    """
    on_soil = {
        "In the composite model each pile carries its ultimate capacity R_k, not the allowed R_k / 2.": F_k - 3 * R_k,
        "0.8 F_k only chooses the model. Split the whole of F_k.": 0.8 * F_k - 6 * R_k,
    }
    on_pile = {
        "That is the load on all six piles.": r.V_pk,
        "Divide the friction by K_c.": (V_k - 0.45 * r.F_sk) / 6,
        "Friction under the cap takes part of V_k.": V_k / 6,
    }
    reach = {
        "The springs act on b_0 = 2 d, not on d.": r.T * 2**0.2,
        "E or m is out by a factor of 1,000: E is in kPa, and m in kN/m⁴.": r.T / 1e3**0.2,
        "m or E is out by a factor of 1,000: m is in kN/m⁴, and E in kPa.": r.T * 1e3**0.2,
        "The pile is square, so I = d⁴ / 12.": r.T * 0.589**0.2,
    }
    return Problem(
        case, text, [value_of(r, "F_sk", on_soil), value_of(r, "pile_shear", on_pile), value_of(r, "T", reach)]
    )


@task(
    "1.2",
    "Predict, then slide: more piles",
    V_k=steps(700, 1000, 5),
    mu=steps(0.25, 0.45, 0.01),
    n2=[3, 4, 5],
)
def predict(V_k: float, mu: float, n2: int) -> Problem:
    case = load("yang2012").replace(V_k=V_k, mu=mu)
    before, after = case.solve(), case.replace(n2=n2).solve()
    text = f"""
        Take the paper's wall, with $V_k$ = {V_k} kN and $\\mu$ = {mu}. Its back row grows from 2 piles to {n2}.
        Predict the first answer, then slide for the second.
    """
    reason = "Each pile takes μ R_k / K_c + (V_k − μ F_k / K_c) / n, so the sign of that bracket decides."
    hint = "More piles share the push, but they also lift the cap off the soil. Write V_pk / n as a function of n."
    return Problem(
        case,
        text,
        [
            trend("change", "the horizontal load on each pile", before.pile_shear, after.pile_shear, reason, hint),
            value_of(after, "pile_shear", {"That is the load before the piles are added.": before.pile_shear}),
        ],
    )


@task(
    "1.3",
    "Design: the least concrete",
    F_k=steps(2900, 3600, 50),
    V_k=steps(700, 850, 10),
    M_k=steps(1500, 2100, 50),
    per_metre=[30, 35, 40, 45],
)
def design(F_k: float, V_k: float, M_k: float, per_metre: float) -> Problem:
    case: Any = load("yang2012").replace(F_k=F_k, V_k=V_k, M_k=M_k, R_k=6 * per_metre)
    text = f"""
        The paper's cap carries $F_k$ = {F_k} kN, $V_k$ = {V_k} kN and $M_k$ = {M_k} kN·m. Each metre of pile gives
        {per_metre} kN of $R_k$, so move $R_k$ whenever you move the length. Find the least total length
        of pile with which no check fails. The verdict stays "incomplete", as the paper gives nothing for a slip circle.
    """
    options = {
        "n1": option(case, "n1", 2, 8, 1),
        "n2": option(case, "n2", 1, 4, 1),
        "length": option(case, "pile.length", 5, 9, 0.5),
    }

    def build(n1: float, n2: float, L: float) -> Case:
        return case.replace({"pile.length": L}, n1=n1, n2=n2, R_k=per_metre * L)

    def sinks(n1: float, n2: float, L: float) -> bool:
        n, R_k = n1 + n2, per_metre * L
        if equations.is_composite(case.quasi_permanent * F_k, n, R_k):
            capacity = equations.composite_capacity(case.cap.width * case.cap.length, case.f_k, n, R_k, case.gamma_R)
        else:
            capacity = equations.conventional_capacity(n, R_k)
        return F_k > 1.001 * capacity

    return Problem(case, text, [Cheapest(options, build, sinks)])


@task(
    "1.4", "Critique: a verdict with no m", V_k=steps(700, 800, 5), allowed=[6, 8, 10, 12, 15], m=steps(3000, 4000, 100)
)
def critique(V_k: float, allowed: float, m: float) -> Problem:
    case = load("yang2012_example3").replace(V_k=V_k, allowed_displacement=f"{allowed} mm", m=m)
    check = case.solve().checks["horizontal_capacity"]
    require(check.ratio > 1.1)
    text = f"""
        The paper rejects its ten-pile wall for lack of horizontal capacity, but prints neither $m$ nor the allowed
        displacement. With $V_k$ = {V_k} kN, an allowed {allowed} mm and $m$ = {m} kN/m⁴, each pile takes
        {check.demand:.2f} kN against $R_{{ha}}$ = {check.limit:.2f} kN. Find the $m$ at which that verdict turns.
    """
    turning = Number(
        "m",
        M.but(en="least m at which the wall passes"),
        m * check.ratio ** (5 / 3),
        {"R_ha is not in proportion to m. It goes as 1 / T³.": m * check.ratio},
    )
    reasons = {
        "value": "Would the three verdicts change if m were 10 % higher?",
        "range": "The verdicts hold over a window of m, and they depend on the allowed displacement as well.",
        "nothing": "You have just found an m that the verdict rules out.",
    }
    learnt = Choice("learnt", "what do the paper's verdicts tell us of the authors' m?", "range", reasons)
    return Problem(case, text, [turning, learnt])


TASKS = by_hand, predict, design, critique
