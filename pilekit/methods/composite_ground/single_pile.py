"""The capacity of one pile of each type: the least that the soil and the pile's own body allow."""

from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from pilekit.codes.jgj79 import FROM_TYPE, PAPERS_FACTORS, CodeSpan, PileType, span_of, stress_ratios
from pilekit.core.quantity import Procedure, Quantity
from pilekit.core.sheet import Sheet
from pilekit.core.source import JGJ79, ZHAI
from pilekit.core.term import least, named
from pilekit.methods.composite_ground import equations
from pilekit.methods.composite_ground.outputs import INDEX, OUTPUTS, TYPES
from pilekit.methods.composite_ground.piles import Piles
from pilekit.piles.axial import axial_resistance

if TYPE_CHECKING:
    from pilekit.methods.composite_ground.case import CompositeGround

COUNT = Procedure("m A / A_p, rounded", "m A / A_p，取整")
EQUATION_3 = ZHAI.equation(3).noted("q_sa = q_sk / 2")
AREA = Quantity("A_p", "m²", "section area", "桩截面面积")
BY_SOIL = Quantity("R_soil", "kN", "capacity from the soil", "由土阻力确定的单桩承载力特征值")
BY_STRENGTH = Quantity("R_cu", "kN", "capacity from the cube strength", "由桩身强度确定的单桩承载力特征值")
BY_BODY = Quantity("R_pk", "kN", "capacity from the pile body", "由桩体确定的单桩承载力特征值")


class SinglePile(NamedTuple):
    """One type of pile, as the capacity formulas see it."""

    m: float
    R_a: float
    A_p: float
    n: float | None = None  # the stress ratio, of a granular pile only
    eta: float | None = None  # of a pile that needs a cube strength only
    by_soil: float | None = None  # what the soil allows, where the soil table tells
    strength_governs: bool = False


@cache
def of_type(quantity: Quantity, name: str) -> Quantity:
    """A quantity of the long or of the short piles."""
    symbol = f"{quantity.symbol}{'' if '_' in quantity.symbol else '_'}{INDEX[name]}"
    return quantity.but(symbol=symbol, en=f"{quantity.en}, {TYPES[name]}", zh=f"{quantity.zh}（{TYPES[name].zh}）")


def factor(sheet: Sheet["CompositeGround"], output: str, given: float | None, span: CodeSpan | None) -> float:
    """The factor with this output's name: as given, else the low end of the code's range, else the paper's."""
    if given is not None:
        return sheet.put(output, given) if span else given
    if span:
        return sheet.put(output, span.low, FROM_TYPE)
    return named(OUTPUTS[output].symbol, PAPERS_FACTORS[output.partition("_")[0]])


def body_area(pile: Piles, A_p: float) -> float:
    """The area that carries a pile's load: all of A_p, or the wall of a pipe."""
    return pile.area if pile.wall_thickness else A_p


def bonded_type(pile: Piles, single: SinglePile) -> PileType:
    """What bonded piles of no stated type seem to be: by their modulus, else their strength, else their stress."""
    if pile.E:
        rigid = pile.E >= 1e6
    elif pile.f_cu:
        rigid = pile.f_cu >= 8e3
    else:
        rigid = single.R_a / single.A_p >= 2e3
    return "cfg" if rigid else "cement_soil_mixing"


def lacking_resistance(case: "CompositeGround", pile: Piles) -> list[int]:
    """The layers that lack a resistance which this pile needs."""
    missing = axial_resistance(case.ground, pile, case.depth + case.head, pile.length, "a").missing
    at_tip = [index for index in missing.get("q_pa", ()) if pile.q_p is None and case.soil[index].f_ak is None]
    return sorted({*missing.get("q_sa", ()), *at_tip})


def calculate(sheet: Sheet["CompositeGround"], name: str, f_sk: float) -> SinglePile:
    pile = getattr(sheet.given, name)
    sheet.heading(TYPES[name].capitalize(), TYPES[name].zh)
    A_p = sheet.step(of_type(AREA, name), pile.gross_area)
    m = sheet.put(f"m_{name}", pile.m, JGJ79.clause("7.1.5") if pile.spacing else "")
    count = m * sheet.case.base().area() / A_p
    if sheet.case.shape == "strip":
        sheet.put(f"per_metre_{name}", count)
    else:
        sheet.put(f"count_{name}", round(count), COUNT)
    if pile.granular:
        return _granular(sheet, name, m, A_p, f_sk)
    return _bonded(sheet, name, m, A_p)


def _granular(sheet: Sheet["CompositeGround"], name: str, m: float, A_p: float, f_sk: float) -> SinglePile:
    """A granular pile carries n times the stress of the soil."""
    pile = getattr(sheet.given, name)
    if pile.R_a:
        R_a = sheet.put(f"R_a_{name}", pile.R_a)
        return SinglePile(m, R_a, A_p, n=sheet.put(f"n_{name}", R_a / (f_sk * A_p)))
    lowest, _ = stress_ratios(sheet.case.soil[sheet.case.bearing_layer])
    n = pile.n or sheet.put(f"n_{name}", lowest, Procedure("the low end of usual values†", "取常用值的下限†"))
    return SinglePile(m, sheet.put(f"R_a_{name}", n * f_sk * A_p, JGJ79.clause("7.1.5")), A_p, n=n)


def _bonded(sheet: Sheet["CompositeGround"], name: str, m: float, A_p: float) -> SinglePile:
    case, pile = sheet.case, getattr(sheet.given, name)
    has_cube_strength = pile.f_cu or not pile.f_pk
    eta = factor(sheet, f"eta_{name}", pile.eta, span_of("eta", [pile.type])) if has_cube_strength else None
    span = span_of("zeta", [pile.type])
    if pile.R_a:
        by_soil = None
        if not lacking_resistance(case, getattr(case, name)):
            by_soil = _from_soil(case, pile, A_p, zeta=span.high if span else 1.0)
        return SinglePile(m, sheet.put(f"R_a_{name}", pile.R_a), A_p, eta=eta, by_soil=by_soil)

    by_soil = by_strength = by_body = None
    if not (pile.f_pk and lacking_resistance(case, getattr(case, name))):
        zeta = factor(sheet, f"zeta_{name}", pile.zeta, span)
        by_soil = sheet.step(of_type(BY_SOIL, name), _from_soil(case, pile, A_p, zeta), EQUATION_3)
    if pile.f_cu and eta:
        by_strength = equations.capacity_from_strength(eta=eta, f_cu=pile.f_cu, A_p=body_area(pile, A_p))
        by_strength = sheet.step(of_type(BY_STRENGTH, name), by_strength, ZHAI.equation(2))
    if pile.f_pk:
        by_body = sheet.step(of_type(BY_BODY, name), pile.f_pk * body_area(pile, A_p), ZHAI.section("3.3.1"))
    limits = [limit for limit in (by_soil, by_strength, by_body) if limit is not None]
    R_a = sheet.put(f"R_a_{name}", least(*limits) if len(limits) > 1 else limits[0])
    return SinglePile(m, R_a, A_p, eta=eta, by_soil=by_soil, strength_governs=R_a == by_strength)


def _from_soil(case: "CompositeGround", pile: Piles, A_p: float, zeta: float) -> float:
    """Without q_p, the tip's layer gives its q_pa, or else its f_ak as in the paper."""
    resistance = axial_resistance(case.ground, pile, case.depth + case.head, pile.length, "a")
    q_p = pile.q_p
    if q_p is None and "q_pa" in resistance.missing:
        f_ak = case.soil[resistance.missing["q_pa"][0]].f_ak
        q_p = named("f_ak,tip", f_ak) if f_ak else None
    resistance.refuse_if_missing(case.ground, but="" if q_p is None else "q_pa")
    q_p = resistance.q_p if q_p is None else q_p
    return equations.capacity_from_soil(u_p=pile.perimeter, sum_q_l=resistance.sum_q_l, zeta=zeta, A_p=A_p, q_p=q_p)
