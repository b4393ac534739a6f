"""Bearing capacity of the treated ground: by Gong, by Ma, and in the form of JGJ 79."""

from typing import TYPE_CHECKING, NamedTuple

from pilekit.codes.gb50007 import cover
from pilekit.codes.jgj79 import is_mud, span_of
from pilekit.core.quantity import Quantity, Text
from pilekit.core.sheet import Sheet
from pilekit.core.source import GB50007, JGJ79, ZHAI
from pilekit.core.term import named
from pilekit.methods.composite_ground import equations, single_pile
from pilekit.methods.composite_ground.outputs import INDEX, METHODS
from pilekit.methods.composite_ground.single_pile import SinglePile, factor, of_type

if TYPE_CHECKING:
    from pilekit.methods.composite_ground.case import CompositeGround

SHARE = Quantity("A", "m²", "ground area for each pile", "每根桩分担的面积")


class Bearing(NamedTuple):
    """The piles, with what the form of JGJ 79 makes of them."""

    piles: dict[str, SinglePile]
    f_sk: float
    in_mud: bool
    lambdas: dict[str, float]  # of the bonded types
    beta: float
    together: float  # the capacity with all the piles
    alone: dict[str, float]  # and with each type by itself


def calculate(sheet: Sheet["CompositeGround"]) -> Bearing:
    case, given = sheet.case, sheet.given
    f_sk = named("f_sk", case.f_sk or case.f_ak)
    piles = {name: single_pile.calculate(sheet, name, f_sk) for name in case.piles()}
    in_mud = is_mud(case.soil[case.bearing_layer], case.f_ak)

    sheet.heading("Bearing capacity", "复合地基承载力特征值")
    lambdas, beta = _code_factors(sheet, piles, in_mud)
    if piles:
        found = {"gong": _gong(sheet, piles, f_sk), "ma": _ma(sheet, piles, f_sk)}
        source = JGJ79.clause("7.1.5") if len(piles) == 1 else JGJ79.clause("7.9.6", confirmed=False)
        found["jgj79"] = sheet.put("f_spk_jgj79", by_jgj79(piles, f_sk, lambdas, beta), source)
    else:
        found = {method: sheet.put(f"f_spk_{method}", given.f_ak) for method in ("gong", "ma", "jgj79")}
    alone = {}
    for name, pile in piles.items():
        alone[name] = sheet.put(f"f_spk_{name}", by_jgj79({name: pile}, f_sk, lambdas, beta), JGJ79.clause("7.1.5"))
    columns = {"method": [METHODS[method] for method in found], "f_spk": list(found.values())}
    sheet.table("capacity", Text("Bearing capacity by each method", "各方法的承载力特征值"), columns)
    return Bearing(piles, f_sk, in_mud, lambdas, beta, found["jgj79"], alone)


def for_design(sheet: Sheet["CompositeGround"], gamma_m: float | None) -> tuple[float, float]:
    """f_a by the method chosen, and the surcharge γ_m (d − 0.5) that it counts on."""
    case, given = sheet.case, sheet.given
    chosen = METHODS[case.capacity_method]
    sheet.heading(f"Capacity for design, by {chosen}", f"承载力验算（{chosen.zh}）")
    f_spk = sheet.put("f_spk", sheet.recall(f"f_spk_{case.capacity_method}"), chosen)
    correction = given.depth_correction
    if not correction or gamma_m is None:
        return (sheet.put("f_a", f_spk) if "p_k" in sheet.result.values else f_spk), 0.0
    surcharge = gamma_m * cover(given.depth if correction.depth is None else correction.depth)
    return sheet.put("f_a", f_spk + correction.eta_d * surcharge, GB50007.clause("5.2.4")), surcharge


def by_jgj79(piles: dict[str, SinglePile], f_sk: float, lambdas: dict[str, float], beta: float) -> float:
    """Bonded piles carry λ R_a each. Granular piles count as soil that is n times as strong."""
    bonded = {name: pile for name, pile in piles.items() if pile.n is None}
    soil_share: float = 1
    for pile in piles.values():
        soil_share = soil_share - pile.m if pile.n is None else soil_share + pile.m * (pile.n - 1)
    if not bonded:
        return soil_share * f_sk
    in_piles = sum(lambdas[name] * pile.m * pile.R_a / pile.A_p for name, pile in bonded.items())
    return in_piles + beta * soil_share * f_sk


def _code_factors(
    sheet: Sheet["CompositeGround"], piles: dict[str, SinglePile], in_mud: bool
) -> tuple[dict[str, float], float]:
    """λ of each bonded type, and β."""
    given = sheet.given.jgj79
    types = {name: getattr(sheet.case, name).type for name, pile in piles.items() if pile.n is None}
    lambdas = {}
    for name, pile_type in types.items():
        output = f"lambda_{name}"
        lambdas[name] = factor(sheet, output, getattr(given, output), span_of("lambda", [pile_type]))
    return lambdas, factor(sheet, "beta", given.beta, span_of("beta", types.values(), in_mud))


def _gong(sheet: Sheet["CompositeGround"], piles: dict[str, SinglePile], f_sk: float) -> float:
    factors = sheet.given.gong
    long, short = (piles.get(name) or _absent(name) for name in ("long", "short"))
    f_spk = equations.gong_capacity(
        m_1=long.m,
        R_a1=long.R_a,
        A_p1=long.A_p,
        m_2=short.m,
        R_a2=short.R_a,
        A_p2=short.A_p,
        f_sk=f_sk,
        beta_1=factors.beta_1,
        beta_2=factors.beta_2,
    )
    return sheet.put("f_spk_gong", f_spk, ZHAI.equation(1))


def _absent(name: str) -> SinglePile:
    """A type of pile that is not there. Its ratio is nought, so its area does not matter."""
    i = INDEX[name]
    return SinglePile(m=named(f"m_{i}", 0.0), R_a=named(f"R_a{i}", 0.0), A_p=named(f"A_p{i}", 1.0))


def _ma(sheet: Sheet["CompositeGround"], piles: dict[str, SinglePile], f_sk: float) -> float:
    """The short piles improve the soil, and that ground is then the soil between the long piles."""
    alpha, beta = sheet.given.ma.alpha, sheet.given.ma.beta
    between = f_sk
    if short := piles.get("short"):
        A = sheet.step(of_type(SHARE, "short"), short.A_p / short.m)
        between = equations.ma_first_step(f_k=f_sk, R_k=short.R_a, A=A, A_p=short.A_p, alpha=alpha, beta=beta)
        between = sheet.put("f_spk_ma_short", between, ZHAI.equation(4))
    if not (long := piles.get("long")):
        return sheet.put("f_spk_ma", between)
    A = sheet.step(of_type(SHARE, "long"), long.A_p / long.m)
    f_spk = equations.ma_second_step(f_spk1=between, R_k=long.R_a, A=A, A_p=long.A_p, alpha=alpha, beta=beta)
    return sheet.put("f_spk_ma", f_spk, ZHAI.equation(5))
