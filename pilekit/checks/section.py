"""The checks of a pile's section, written on the sheet with the working of the section that governs."""

import math
from collections.abc import Sequence

import numpy as np

from pilekit.checks import strength
from pilekit.checks.strength import Demands, Judged
from pilekit.codes import gb50010, jgj94
from pilekit.codes.sections import Caged
from pilekit.core.case import Case
from pilekit.core.quantity import Procedure, Quantity, Text
from pilekit.core.sheet import Sheet
from pilekit.core.source import GB50010, JGJ94
from pilekit.core.term import named
from pilekit.piles.forces import PileForces

NOT_CHECKED = Text("strength and cracking of piles that have no reinforcement given", "未输入配筋的桩的桩身强度与裂缝")

OUTPUTS = {
    "bars": Quantity("n_s", "", "number of bars", "纵筋根数"),
    "steel_ratio": Quantity("ρ", "", "ratio of steel", "配筋率", show="%"),
    "moment_capacity": Quantity("M_u", "kN·m", "design moment that the section resists", "正截面受弯承载力设计值"),
    "cage_depth": Quantity("z_s", "m", "depth that the cage must reach", "钢筋笼底深度"),
    "steel_mass": Quantity("m_s", "kg", "steel in one pile", "单桩用钢量"),
    "cage_of": Quantity("", "", "pile", "桩"),
    "design_N": Quantity("N", "kN", "design axial force", "轴力设计值"),
    "design_M": Quantity("M", "kN·m", "design moment", "弯矩设计值"),
}
RULES = {
    "pile_strength": Quantity("M", "kN·m", "pile under N and M", "桩身正截面承载力"),
    "pile_shear_strength": Quantity("V", "kN", "pile in shear", "桩身斜截面受剪承载力"),
    "crack_width": Quantity("w", "m", "width of cracks in the pile", "桩身裂缝宽度", show="mm"),
    "pile_cracking": Quantity("M_k", "kN·m", "cracking of a prestressed pile", "预应力桩抗裂"),
    "least_steel": Quantity("ρ", "", "least steel in the pile", "桩身最小配筋率", show="%"),
    "most_steel": Quantity("ρ", "", "most steel in the pile", "桩身最大配筋率", show="%"),
    "bar_spacing": Quantity("s_n", "m", "clear spacing of the bars", "纵筋净距", show="mm"),
    "bar_count": Quantity("n_s", "", "least number of bars", "纵筋最少根数"),
    "bar_size": Quantity("d_s", "m", "least diameter of a bar", "纵筋最小直径", show="mm"),
    "bar_cover": Quantity("c_s", "m", "least cover", "最小保护层厚度", show="mm"),
    "hoop_spacing": Quantity("s_v", "m", "widest spacing of hoops", "箍筋最大间距", show="mm"),
}

_AXIAL = Quantity("N", "kN", "pile under N", "桩身轴向承载力")
_FACTOR = Quantity("γ_F", "", "factor to design forces", "作用分项系数")
_STEEL = Quantity("A_s", "m²", "area of the bars", "纵筋总面积", show="mm²")
_ADDED = Quantity("e_a", "m", "added eccentricity", "附加偏心距", show="mm")
_ALPHA = Quantity("α", "", "compressed zone's angle, over 2π", "受压区圆心角与 2π 的比值")
_ALPHA_T = Quantity("α_t", "", "share of the bars in tension", "受拉钢筋面积比")
_BALANCE = Quantity("N_α", "kN", "axial force at that angle, which equals N", "该圆心角对应的轴力（等于 N）")
_BAR_STRESS = Quantity("σ_s", "kPa", "stress in the most pulled bar", "受拉钢筋最大应力", show="MPa")
_PSI = Quantity("ψ", "", "factor for uneven strain", "钢筋应变不均匀系数")

_OF_THE_KIND = Text("the factor of this kind of design", "该类设计的分项系数")
_E04 = GB50010.clause("E.0.4")
_PLANE = Procedure("plane sections, in strips", "平截面假定，条带法")
_CRACKED = Procedure("cracked elastic section, under the characteristic forces", "标准组合下的开裂截面弹性分析")
_CHOSEN = Procedure("the fewest that pass", "满足验算的最少根数")
_CAGE = Procedure(
    "as far as plain concrete will not do, and two thirds of the pile at least", "至素混凝土可承受处，且不小于 2/3 桩长"
)
_MASS = Procedure("bars and hoops, with no laps", "纵筋与箍筋，不含搭接")
_ADAPTED = GB50010.clause("7.1.2").noted("adapted to bars all round the section", "按周边均匀配筋截面推广")
_UNGIVEN = Text("with the most steel that it could have", "按可能的最大配筋或最高钢材强度")


def check_sections(sheet: Sheet[Case], forces: Sequence[PileForces]) -> None:
    """The values are those of the pile whose strength is nearest to its limit. The table `cages` has each."""
    found, arrays = [], sheet.result.arrays
    for path in sorted({one.path for one in forces}):
        of_one = [one for one in forces if one.path == path]
        if of_one[0].pile.has_strength:
            judged = strength.judge(Demands(of_one))
            _hold_stated(sheet, judged.demands)
            found.append(judged)
            arrays.setdefault("sections", {})[sheet.path + path] = judged
        elif hasattr(of_one[0].pile, "EI"):
            arrays["has_bare_pile"] = True
            if (hopeless := strength.beyond_help(of_one)) and f"{path}.d" not in sheet.case.unused():
                _check_strength(sheet, hopeless, _UNGIVEN)
    is_covered = "sections" in arrays and "has_bare_pile" not in arrays
    sheet.cover(NOT_CHECKED, is_covered)
    for judged in found:
        _check(sheet, judged)
    if found:
        _write_values(sheet, max(found, key=lambda judged: judged.ratio))


def _hold_stated(sheet: Sheet[Case], demands: Demands) -> None:
    pile, path = demands.pile, demands.path
    sheet.hold_within(f"{path}.load_factor", max(one.factor for one in demands.forces), math.inf, _OF_THE_KIND)
    if pile.reinforcement:
        of_the_code = Text("the most in JGJ 94", "JGJ 94 的上限")
        most = max(jgj94.casting_factor(getattr(pile, "installation", None)), 0.8)
        sheet.hold_within(f"{path}.reinforcement.psi_c", 0.0, most, of_the_code)
        sheet.hold_within(f"{path}.reinforcement.allowed_crack", 0.0, 0.0003, of_the_code)


def _check(sheet: Sheet[Case], judged: Judged) -> None:
    demands, section = judged.demands, judged.section
    rated = demands.pile.rated
    if rated and not rated.tension and demands.N.min() < -1e-3:
        path = f"{sheet.path}{demands.path}.rated.tension"
        sheet.leave_unchecked("pile_strength", f"The pile is pulled. Give {path}.", f"桩身受拉，请输入 {path}。")
    else:
        _check_strength(sheet, judged)
    if demands.V.max() > 1e-6:
        at = int((demands.V / section.shear(demands.N)).argmax())
        source = (
            GB50010.clause("6.3.15" if section.is_round else "6.3.4", section.is_round)
            if isinstance(section, Caged)
            else ""
        )
        V_u = section.shear(named("N", demands.N[at]))
        sheet.check_worst("pile_shear_strength", named("V", demands.V[at]), V_u, source, when=demands.where(at))
    if rated and demands.bends:
        at = int(demands.M_k.argmax())
        M_k, M_cr = named("M_k", demands.M_k[at]), named("M_cr", rated.cracking_moment)
        pull = max(-demands.N_k.min(), 0.0) / (rated.tension or math.inf)  # which uses up the prestress
        sheet.check_worst("pile_cracking", M_k, M_cr * (1 - pull) if pull else M_cr, when=demands.where(at))
    if isinstance(section, Caged):
        if (width := judged.cracks[at := int(judged.cracks.argmax())]) > 1e-9:
            w_lim = named("w_lim", section.cage.allowed_crack)
            sheet.check_worst("crack_width", named("w", width), w_lim, _ADAPTED, when=demands.where(at))
        _check_details(sheet, demands, section)


def _check_strength(sheet: Sheet[Case], judged: Judged, source: str = "") -> None:
    demands, section, before = judged.demands, judged.section, sheet.result.checks.get("pile_strength")
    is_cage = isinstance(section, Caged)
    if judged.is_axial:
        at = int(judged.axial.argmax())
        is_pushed = demands.N[at] > 0
        sides = (
            named("N" if is_pushed else "T", abs(demands.N[at])),
            section.compression if is_pushed else section.tension,
        )
        source = source or (_shaft_rule(section) if isinstance(section, Caged) and is_pushed else "")
    else:
        at = int(judged.bending.argmax())
        M, N = named("M", demands.M[at]), named("N", demands.N[at])
        sides = (
            M + N * named("e_a", section.eccentricity) if is_cage and N > 0 else M,
            named("M_u", judged.capacities[at]),
        )
        source = source or (_E04 if isinstance(section, Caged) and section.is_round else _PLANE if is_cage else "")
    sheet.check_worst("pile_strength", *sides, source, when=demands.where(at))
    if judged.is_axial and sheet.result.checks["pile_strength"] is not before:
        sheet.rename("pile_strength", _AXIAL)


def _shaft_rule(section: Caged) -> str:
    """The rule for wide hoops is recalled, and so is ψ_c of a precast pile."""
    has_seen_factor = bool(section.cage.psi_c) or getattr(section.pile, "installation", None) != "precast"
    return JGJ94.clause("5.8.2", confirmed=has_seen_factor and section.cage.hoop_spacing <= 0.1 + 1e-9)


def _check_details(sheet: Sheet[Case], demands: Demands, section: Caged) -> None:
    """The least steel and the spacing are always listed. The other rules are listed where they are broken."""
    pile, cage, rules = section.pile, section.cage, JGJ94.clause("4.1.1")
    is_precast = getattr(pile, "installation", None) == "precast"
    rho, (count, bar_d) = section.A_s / section.A, strength.least_bars(demands)
    recalled = JGJ94.whole(confirmed=False)
    sheet.check_worst("least_steel", strength.least_ratio(pile), rho, recalled if is_precast else rules, at_least=True)
    gap = named("s_n", pile.clear_spacing(section.bars))
    sheet.check_worst("bar_spacing", strength.CLEAR_SPACING, gap, rules, at_least=True)
    for name, smaller, larger, at_least, source in (
        ("bar_count", count, section.bars, True, rules),
        ("bar_size", bar_d, cage.bar_d, True, rules),
        ("bar_cover", 0.03 if is_precast else 0.035, cage.cover, True, recalled),
        ("hoop_spacing", cage.hoop_spacing, 0.3, False, rules),
        ("most_steel", rho, strength.MOST_STEEL, False, GB50010.whole(confirmed=False)),
    ):
        if smaller > larger * (1 + 1e-9):
            sheet.check_worst(name, smaller, larger, source, at_least=at_least)


def _write_values(sheet: Sheet[Case], judged: Judged) -> None:
    every: dict[str, Judged] = sheet.result.arrays["sections"]
    if cages := {path: one for path, one in every.items() if isinstance(one.section, Caged)}:
        sheet.table("cages", Text("The cage of each pile", "各桩配筋"), lambda: _cages(cages))
    if judged.ratio < max(one.ratio for one in every.values()):
        return
    demands, section = judged.demands, judged.section
    at = int(judged.bending.argmax())
    sheet.heading(f"The pile's section ({demands.where(at)})", f"桩身截面（{demands.where(at).zh}）")
    factor = sheet.step(_FACTOR, named("γ_F", demands.factor), "" if demands.pile.load_factor else _OF_THE_KIND)
    place = at % len(demands.N_k)
    N_k = named("N_k", demands.N_k[place])
    N = sheet.step(OUTPUTS["design_N"], factor * N_k if at == place else N_k)
    sheet.step(OUTPUTS["design_M"], factor * named("M_k", demands.M_k[place]))
    if isinstance(section, Caged):
        _write_cage(sheet, judged, section, N)
    else:
        sheet.put("moment_capacity", section.moment(N))


def _write_cage(sheet: Sheet[Case], judged: Judged, section: Caged, N: float) -> None:
    demands = judged.demands
    sheet.put("bars", section.bars, "" if section.cage.bars else _CHOSEN)
    sheet.put("steel_ratio", sheet.step(_STEEL, section.steel_area) / section.A)
    if N > 0:
        sheet.step(_ADDED, section.eccentricity, GB50010.whole(confirmed=False))
    if section.is_round:
        alpha = sheet.step(_ALPHA, float(section.alpha(N)), _E04.procedure("found from N", "由轴力平衡解得"))
        alpha_t = sheet.step(_ALPHA_T, gb50010.pulled_share(alpha), _E04)
        sheet.step(_BALANCE, gb50010.round_axial_force(alpha, alpha_t, **section.strengths), _E04)
        sheet.put("moment_capacity", section.round_moment(alpha, alpha_t), _E04)
    else:
        sheet.put("moment_capacity", float(section.moment(N)), _PLANE)

    if judged.cracks[at := int(judged.cracks.argmax())] > 1e-9:
        in_service = demands.N_k[at], demands.M_k[at]
        sigma_s = sheet.step(_BAR_STRESS, float(section.cracked.bar_stress(*in_service)), _CRACKED)
        f_tk, rho_te = named("f_tk", section.grade.f_tk), named("ρ_te", section.rho_te)
        psi = sheet.step(_PSI, gb50010.uneven_strain(f_tk, rho_te, sigma_s), GB50010.clause("7.1.2"))
        alpha_cr = named("α_cr", float(section.crack_factor(*in_service)))
        sheet.step(RULES["crack_width"], section.crack_width(alpha_cr, sigma_s, psi), _ADAPTED)
    depth = sheet.put("cage_depth", strength.cage_depth(judged), _CAGE)
    sheet.put("steel_mass", strength.steel_mass(section, float(depth - demands.z.min())), _MASS)


def _cages(every: dict[str, Judged]) -> dict[str, list]:
    rows = []
    for path, judged in every.items():
        section, depth = judged.section, strength.cage_depth(judged)
        assert isinstance(section, Caged)
        row = {"cage_of": path, "bars": section.bars, "steel_ratio": float(section.A_s / section.A)}
        row["moment_capacity"] = float(judged.capacities[np.argmax(judged.bending)])
        rows.append(
            row | {"cage_depth": depth, "steel_mass": strength.steel_mass(section, depth - judged.demands.z.min())}
        )
    return {name: [row[name] for row in rows] for name in rows[0]}
