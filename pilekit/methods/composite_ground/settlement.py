"""Settlement under the footing's centre, by Gong's moduli and by Yan's. Depth z is below the footing."""

from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pilekit.codes.gb50007 import empirical_factor, last_slice
from pilekit.core.errors import InputError
from pilekit.core.quantity import Procedure, Quantity, Text
from pilekit.core.result import Columns
from pilekit.core.sheet import Sheet
from pilekit.core.source import GB50007, JGJ79, ZHAI
from pilekit.core.term import named
from pilekit.methods.composite_ground import equations
from pilekit.methods.composite_ground.capacity import Bearing
from pilekit.methods.composite_ground.outputs import METHODS, OUTPUTS
from pilekit.methods.composite_ground.slices import CUSHION, GroundSlices
from pilekit.methods.composite_ground.stress import AddedStress
from pilekit.soil.profile import Array
from pilekit.soil.settlement import SoilColumn

if TYPE_CHECKING:
    from pilekit.methods.composite_ground.case import CompositeGround

GIVEN = Procedure("given", "给定")
RULE = "ΔS′_n ≤ 0.025 S′ here and below", "该深度及以下 ΔS′_n ≤ 0.025 S′"
SAME_SUM = Procedure("the same sum, over the last Δz", "分层总和法，取最后 Δz 厚土层")
ADDED_UP = Procedure("the sum of the slices above", "以上各分层沉降之和")
PSI_TABLES = {"gb50007": GB50007.table("5.3.5"), "jgj79": JGJ79.table("7.1.8")}
SUMS = {"gong": ZHAI.equation(6), "yan": ZHAI.equation(9)}
LAST = Quantity("ΔS′_n/S′", "", "share of the last slice Δz", "最后 Δz 厚土层的沉降比例")
MOST_TERMS = 30  # in a sum that is written out


class Working(NamedTuple):
    """A line for the sheet, kept back until it is known that the sum can be finished."""

    value: float
    source: str = ""


@dataclass(frozen=True)
class Summation:
    """One method's sum: the whole column, and its slices down to z_n."""

    column: SoilColumn
    edges: Array
    moduli: Array
    natural: Array
    dS: Array
    first_met: float  # where the depth rule first holds; above z_n if a softer layer breaks it again
    last_share: float
    psi_s: float
    S: float


def rule_slice(case: "CompositeGround") -> float:
    """Δz of the depth rule, in m."""
    return case.dz or last_slice(case.base().least_side)


def rule_start(case: "CompositeGround") -> float:
    """The depth rule is tried under the tips only, since the stiff treated zone meets it too early."""
    return max(case.treated_depth, 1e-3)


def psi_s_for(case: "CompositeGround", p0: float, modulus: float) -> float:
    """ψ_s for an equivalent modulus."""
    return empirical_factor(case.psi_s, float(modulus), p0 / case.f_ak) if isinstance(case.psi_s, str) else case.psi_s


def settlement_to(case: "CompositeGround", stress: AddedStress, column: SoilColumn, z: float) -> float:
    """The settlement if the sum were to stop at another depth, with the ψ_s that goes with it."""
    depth = np.array(z)
    compression = float(column.compression(depth))
    modulus = float(column.area(depth)) / compression
    return psi_s_for(case, stress.p0, modulus) * stress.p0 * compression


def check_reach(case: "CompositeGround") -> None:
    """Refuse a calculation depth that the soil table or the readings do not reach."""
    if case.z_n:
        case.ground.reach(case.depth + case.z_n, "the calculation depth z_n")
    needed = case.z_n or case.treated_depth + 0.01
    if case.alpha_bar and case.alpha_bar[-1][0] < needed:
        raise InputError(f"alpha_bar: the readings end at {case.alpha_bar[-1][0]:g} m; they must reach {needed:g} m")


def piles_without_modulus(case: "CompositeGround") -> list[str]:
    """The types whose E Gong's method needs, and is not given."""
    return [name for name, pile in case.piles().items() if pile.E is None and not pile.granular]


def calculate(
    sheet: Sheet["CompositeGround"], slices: GroundSlices, bearing: Bearing, stress: AddedStress
) -> dict[str, Summation]:
    """The sum of each method that has the moduli that it needs."""
    case = sheet.case
    if slices.bottom < (case.z_n or case.treated_depth + 0.005) - 1e-8:
        return {}
    soil = [
        named("E_c" if layer == CUSHION else f"E_s,{layer + 1}", Es)
        for layer, Es in zip(slices.layers, slices.Es, strict=True)
    ]
    moduli = {} if piles_without_modulus(case) else {"gong": _gong_moduli(sheet, slices, soil, bearing)}
    factors = _yan_factors(sheet, bearing)
    moduli["yan"] = _yan_moduli(slices, soil, factors)

    sums = {}
    for method, composite in moduli.items():
        if summed := _sum(sheet, method, slices, stress, composite, factors if method == "yan" else {}):
            sums[method] = summed

    def zones() -> Columns:
        columns: Columns = {"zone": [1, 2, 3]}
        for method, one in sums.items():
            dS = np.bincount(slices.zones[: len(one.dS)], one.dS, 4)[1:]
            columns |= {f"dS_{method}": dS, f"share_{method}": dS / dS.sum()}
        return columns

    if sums:
        sheet.table("zones", Text("Settlement of each zone, before ψ_s", "各区沉降（未乘 ψ_s）"), zones)
    return sums


def _gong_moduli(
    sheet: Sheet["CompositeGround"], slices: GroundSlices, soil: list[float], bearing: Bearing
) -> list[Working]:
    """Piles and soil, averaged by area. A granular pile with no E is n times as stiff as the soil."""
    given = {name: getattr(sheet.given, name).modulus for name in bearing.piles}
    moduli = []
    for names, E_s in zip(slices.piles, soil, strict=True):
        m = [bearing.piles[name].m for name in names]
        E_p = [given[name] or (bearing.piles[name].n or 1) * E_s for name in names]
        if len(names) == 2:
            E_sp = equations.gong_modulus_zone_1(m_1=m[0], E_p1=E_p[0], m_2=m[1], E_p2=E_p[1], E_s=E_s)
            moduli.append(Working(E_sp, ZHAI.equation(7)))
        elif names:
            moduli.append(Working(equations.gong_modulus_zone_2(m_1=m[0], E_p1=E_p[0], E_s=E_s), ZHAI.equation(8)))
        else:
            moduli.append(Working(E_s))
    return moduli


def _yan_factors(sheet: Sheet["CompositeGround"], bearing: Bearing) -> dict[str, Working]:
    """Yan's ξ, by the names of their outputs. The soil's modulus grows as the bearing capacity does."""
    piles, f_ak = sheet.case.piles(), sheet.given.f_ak
    factors = {}
    if piles:
        factors["xi_1"] = Working(equations.yan_factor_zone_1(f_spk2=bearing.together, f_k=f_ak), ZHAI.equation(10))
    if len(piles) == 2:
        deeper, shallower = sorted(piles, key=lambda name: -piles[name].length)
        if sheet.case.xi_2_rule == "table_4":
            xi_2 = equations.yan_factor_of_table_4(f_spk_long=bearing.alone[deeper], f_k=f_ak)
            factors["xi_2"] = Working(xi_2, ZHAI.table("4"))
        else:
            xi_2 = equations.yan_factor_zone_2(f_spk2=bearing.together, f_spk1=bearing.alone[shallower])
            factors["xi_2"] = Working(xi_2, ZHAI.equation(11))
    return factors


def _yan_moduli(slices: GroundSlices, soil: list[float], factors: dict[str, Working]) -> list[Working]:
    xi = {name: named(OUTPUTS[name].symbol, factor.value) for name, factor in factors.items()}
    moduli = []
    for names, zone, E_s in zip(slices.piles, slices.zones, soil, strict=True):
        if names:
            moduli.append(Working(equations.yan_modulus(xi=xi[f"xi_{zone}"], E_s=E_s), ZHAI.equation(9)))
        else:
            moduli.append(Working(E_s))
    return moduli


@cache
def _numbered(name: str, index: int) -> Quantity:
    return OUTPUTS[name].numbered(index)


def _sum(
    sheet: Sheet["CompositeGround"],
    method: str,
    slices: GroundSlices,
    stress: AddedStress,
    composite: list[Working],
    factors: dict[str, Working],
) -> Summation | None:
    """Write one method's `factors`, its `composite` moduli and its sum, unless a missing modulus cuts the sum short."""
    case = sheet.case
    column = SoilColumn(slices.edges, np.array([float(E.value) for E in composite]), stress.centre_area)
    if case.alpha_bar:
        column.bottom = min(column.bottom, case.alpha_bar[-1][0])
    first_met, z_n = (case.z_n, case.z_n) if case.z_n else column.depths(rule_start(case), rule_slice(case))
    if slices.lacking and z_n >= slices.bottom:
        return None

    sheet.heading(f"Settlement by {METHODS[method]}", f"沉降计算（{METHODS[method].zh}）")
    for name, (value, source) in factors.items():
        sheet.put(name, value, source)
    moduli = [
        sheet.step(_numbered("E_sp", i), value, source) if source else value
        for i, (value, source) in enumerate(composite, 1)
    ]

    is_seen = bool(case.dz) or rule_slice(case) not in (0.3, 0.8)  # those two slices are recalled
    sheet.put(f"z_n_{method}", z_n, GIVEN if case.z_n else GB50007.clause("5.3.7", is_seen).procedure(*RULE))
    last_share = float(column.last_share(np.array(z_n), rule_slice(case)))
    sheet.step(LAST, last_share, SAME_SUM)
    count = int(column.tops.searchsorted(z_n - 1e-8))
    edges = np.append(column.tops[:count], z_n)
    alpha_bar = column.area(edges[1:]) / edges[1:]

    p0 = named("p_0", stress.p0)
    terms = []
    z_alpha: float = 0
    for i, (z, alpha, E_sp) in enumerate(zip(edges[1:].tolist(), alpha_bar.tolist(), moduli, strict=False), 1):
        z_alpha_above, z_alpha = z_alpha, named(f"z_{i}", z) * named(f"ᾱ_{i}", alpha)
        term = equations.slice_compression(p0=p0, E_sp=E_sp, z_alpha=z_alpha, z_alpha_above=z_alpha_above)
        terms.append(sheet.step(_numbered("dS", i), term, SUMS[method]))
    dS = np.array([float(term) for term in terms])
    if count <= MOST_TERMS:
        S_sum = sheet.put(f"S_sum_{method}", sum(terms))
    else:
        S_sum = sheet.put(f"S_sum_{method}", dS.sum(), ADDED_UP)

    modulus = sheet.put(f"Es_bar_{method}", p0 * z_alpha / S_sum, GB50007.clause("5.3.6"))
    psi_s = sheet.put(f"psi_s_{method}", psi_s_for(case, stress.p0, modulus), PSI_TABLES.get(str(case.psi_s), GIVEN))
    S = sheet.put(f"S_{method}", equations.final_settlement(psi_s=psi_s, S_sum=S_sum), SUMS[method])

    def columns() -> Columns:
        cushion = Text("cushion", "褥垫层")
        names = [cushion if i == CUSHION else f"{i + 1} {case.soil[i].name}".strip() for i in slices.layers[:count]]
        return {
            "layer": np.array(names, dtype=object),
            "z": edges[1:],
            "z_ratio": 2 * edges[1:] / stress.base.least_side,
            "alpha_bar": alpha_bar,
            "Es": slices.Es[:count],
            "E_sp": column.moduli[:count],
            "dS": dS,
            "sum_dS": dS.cumsum(),
        }

    sheet.table(method, Text(f"Settlement by {METHODS[method]}", f"沉降计算表（{METHODS[method].zh}）"), columns)
    natural = np.array(slices.natural[:count])
    return Summation(column, edges, column.moduli[:count], natural, dS, first_met, last_share, float(psi_s), S)
