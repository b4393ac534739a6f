"""Exercises on the long and short piles of Zhai and Ge."""

import math
from functools import cache

from pilekit.core.case import Case
from pilekit.course.questions import Cheapest, Choice, Number, require
from pilekit.course.tasks.task import Problem, option, steps, task
from pilekit.files.cases import load


def _site() -> Case:
    """The paper's case, without the measurement that belongs to its own design."""
    return load("zhai2012").replace(measured_settlement=None)


@task(
    "2.1",
    "By hand: capacity",
    d=[0.35, 0.4, 0.45, 0.5],
    length=steps(17.5, 22.5, 0.5),
    m_1=steps(0.05, 0.08, 0.005),
    m_2=steps(0.05, 0.08, 0.005),
)
def by_hand(d: float, length: float, m_1: float, m_2: float) -> Problem:
    case = _site().replace({"long.d": d, "long.length": length, "long.ratio": m_1, "short.ratio": m_2})
    r, A_p = case.solve(), math.pi * d**2 / 4
    text = f"""
        Long piles {d} m across pass 8.04 m of silt and 8.80 m of clay, and end in the sand: {length} m in all. The
        ultimate shaft resistances of these soils are 50, 55 and 55 kPa, and the tip takes a characteristic 250 kPa.
        The short piles carry 450 kPa on their section, and the soil 150 kPa. With $m_1$ = {m_1}, $m_2$ = {m_2} and
        $\\beta_1 = \\beta_2$ = 0.8, find:
    """
    shaft = r.R_a_long - 250 * A_p
    ultimate = "The shaft resistances are ultimate values. Halve them for a characteristic capacity."
    pile = {ultimate: r.R_a_long + shaft, "Add the tip.": shaft}
    ground = {
        ultimate: r.f_spk_gong + m_1 * shaft / A_p,
        "The short piles and the soil reach only β of their capacity.": r.f_spk_jgj79,
        "β does not apply to the long piles.": 0.8 * r.f_spk_jgj79,
    }
    tip = "The tip's 250 kPa is a characteristic value already, so do not halve it."
    questions = [
        Number("R_a_long", case.outputs["R_a_long"], r.R_a_long, pile, {tip: shaft + 125 * A_p}),
        Number("f_spk_gong", case.outputs["f_spk_gong"], r.f_spk_gong, ground, {tip: r.f_spk_gong - 125 * m_1}),
    ]
    return Problem(case, text, questions)


@task(
    "2.2",
    "Predict, then slide: longer piles, or more?",
    length=steps(14, 18, 0.5),
    ratio=steps(0.04, 0.08, 0.004),
    p0=steps(300, 420, 10),
)
def predict(length: float, ratio: float, p0: float) -> Problem:
    case = _site().replace({"long.length": length, "long.ratio": ratio}, p0=p0, z_n=38.64, psi_s=0.2)
    longer = case.replace({"long.length": 1.25 * length}).solve()
    more = case.replace({"long.ratio": 1.25 * ratio}).solve()
    text = f"""
        Under $p_0$ = {p0} kPa the long piles are {length} m long, with $m_1$ = {ratio}. You may spend a quarter more
        concrete on them: a length of {1.25 * length:g} m, or a ratio of {1.25 * ratio:g}. The sums stop at 38.64 m.
        Predict the first answer, then slide to see it, and type the exact value in the box for the second.
    """
    require(longer.S_gong < 0.97 * more.S_gong)
    reasons = {
        "longer": "Gong's treated zone hardly shortens, so only taking soil out of zone 3 helps.",
        "more": "Look at Gong's curve in the picture. Between which depths does the ground shorten?",
    }
    best = Choice("better", "which cuts Gong's settlement the more?", "longer", reasons)
    slips = {"That is about the settlement with more piles, or with no change.": more.S_gong}
    slips["Multiply the sum by ψ_s."] = longer.S_sum_gong
    settlement = case.outputs["S_gong"].but(en="settlement by Gong after the better change")
    return Problem(case, text, [best, Number("S_gong", settlement, longer.S_gong, slips)])


@task(
    "2.3",
    "Design: capacity and settlement",
    required=steps(400, 520, 10),
    p0=steps(320, 400, 10),
    allowed=steps(28, 40, 1),
)
def design(required: float, p0: float, allowed: float) -> Problem:
    case = _under(p0).replace(required_capacity=required, allowed_settlement=f"{allowed} mm")
    text = f"""
        The ground must carry {required} kPa by JGJ 79, and settle at most {allowed} mm by Yan's method under
        $p_0$ = {p0} kPa, summed to 38.64 m. Keep the short piles. The long piles are of 30 MPa concrete, and stand in
        squares. Find the least volume of them with which no check fails.
    """
    options = {
        "spacing": option(case, "long.spacing", 1.2, 2.0, 0.1),
        "length": option(case, "long.length", 12, 23, 1),
    }

    def surely_fails(s: float, L: float) -> bool:
        f_a, S = _capacity_and_settlement(p0, s, L)
        return f_a < 0.999 * required or 1.001 * allowed < 1e3 * S

    cheapest = Cheapest(options, lambda s, L: case.replace({"long.spacing": s, "long.length": L}), surely_fails)
    return Problem(case, text, [cheapest])


@cache
def _under(p0: float) -> Case:
    return _site().replace({"long.spacing": 1.2, "long.f_cu": "30 MPa"}, p0=p0, z_n=38.64)


@cache
def _capacity_and_settlement(p0: float, spacing: float, length: float) -> tuple[float, float]:
    """Neither depends on its limit, so the students of a class share them."""
    result = _under(p0).replace({"long.spacing": spacing, "long.length": length}).solve()
    return result.checks["capacity"].limit, result.S


@task(
    "2.4",
    "Critique: an unequal comparison",
    spacing=steps(1.1, 1.5, 0.05),
    R_a1=steps(540, 700, 10),
    f_sk=steps(130, 170, 10),
)
def critique(spacing: float, R_a1: float, f_sk: float) -> Problem:
    ratio = math.pi * 0.2**2 / spacing**2
    case = _site().replace({"long.ratio": ratio, "short.ratio": ratio, "long.R_a": R_a1}, f_ak=f_sk)
    r, halved = case.solve(), case.replace({"long.ratio": ratio / 2, "short.ratio": ratio / 2}).solve()
    text = f"""
        The paper finds Ma's capacity far below Gong's. Test that on piles 0.4 m across, each type in squares at
        $s$ = {spacing} m, with $R_{{a1}}$ = {R_a1} kN, $R_{{a2}}$ = 56.5 kN and $f_{{sk}}$ = {f_sk} kPa. Gong's method
        gives {r.f_spk_gong:.0f} kPa. Work out Ma's, with $\\alpha$ = 1 and $\\beta$ = 0.95, twice:
    """
    quantity, first = case.outputs["f_spk_ma"], "That is the first step. Now put the long piles into that ground."
    paper = quantity.but(en="capacity with the paper's area for each pile, 2 s²")
    fair = quantity.but(en="capacity with the area that Gong's ratio implies, s²")
    reasons = {
        "method": "Set your second answer beside Gong's value.",
        "density": "For the same number of piles the two methods are within a few per cent.",
    }
    require(abs(r.f_spk_ma / r.f_spk_gong - 1) < 0.05)
    return Problem(
        case,
        text,
        [
            Number("as_printed", paper, halved.f_spk_ma, {first: halved.f_spk_ma_short}),
            Number("like_for_like", fair, r.f_spk_ma, {first: r.f_spk_ma_short}),
            Choice("cause", "where does the paper's gap come from?", "density", reasons),
        ],
    )


TASKS = by_hand, predict, design, critique
