"""What the composite ground's calculation gives: values, columns of tables and checks, and what it leaves out."""

from pilekit.checks import time
from pilekit.checks.piles import PILE_OUTPUTS, PILE_RULES
from pilekit.checks.site import WATER_RULE
from pilekit.core.inputs import fields
from pilekit.core.quantity import Quantity, Text
from pilekit.methods.composite_ground import parts, piles
from pilekit.soil.profile import Layer

METHODS = {
    "gong": Text("Gong", "龚晓南法"),
    "ma": Text("Ma", "马骥法"),
    "jgj79": Text("JGJ 79", "JGJ 79 规范法"),
    "yan": Text("Yan", "阎明礼法"),
}
TYPES = {"long": Text("long piles", "长桩"), "short": Text("short piles", "短桩")}
INDEX = {"long": 1, "short": 2}  # the subscript of each type of pile

CAPACITY = Quantity("f_spk", "kPa", "bearing capacity", "复合地基承载力特征值")
SETTLEMENT = Quantity("S", "m", "settlement", "沉降", show="mm")
EDGE_PRESSURE = Quantity("p_k,max", "kPa", "largest pressure on the base", "基底边缘最大压力")
TILT = Quantity("i", "", "tilt", "倾斜")


def _of_type(name: str) -> dict[str, Quantity]:
    i, en, zh = INDEX[name], TYPES[name], TYPES[name].zh
    return {
        f"m_{name}": Quantity(f"m_{i}", "", f"replacement ratio of the {en}", f"{zh}置换率"),
        f"count_{name}": Quantity(f"N_{i}", "", f"number of {en} under the raft", f"基础下{zh}数量"),
        f"per_metre_{name}": Quantity(f"N_{i}", "", f"{en} under each metre of the strip", f"每延米{zh}数量"),
        f"lambda_{name}": fields(parts.Jgj79)[f"lambda_{name}"].quantity,
        f"zeta_{name}": piles.ZETA.but(en=f"tip factor α_p of the {en}", zh=f"{zh}端阻力发挥系数 α_p"),
        f"eta_{name}": piles.ETA.but(en=f"strength reduction factor of the {en}", zh=f"{zh}桩身强度折减系数"),
        f"n_{name}": piles.STRESS_RATIO.but(en=f"stress ratio of the {en}", zh=f"{zh}桩土应力比"),
        f"R_a_{name}": Quantity(f"R_a{i}", "kN", f"capacity of a {name} pile", f"{zh}单桩竖向承载力特征值"),
        f"f_cu_{name}": Quantity(f"f_cu,{i}", "kPa", f"strength that the {en} need", f"{zh}所需桩体强度", show="MPa"),
        f"f_spk_{name}": Quantity(
            f"f_spk,{i}", "kPa", f"capacity with the {en} alone", f"仅{zh}的复合地基承载力特征值"
        ),
    }


def _by_method(name: str) -> dict[str, Quantity]:
    en, zh, letter = f"by {METHODS[name]}", f"（{METHODS[name].zh}）", name[0].upper()
    return {
        f"z_n_{name}": Quantity("z_n", "m", f"calculation depth {en}", f"沉降计算深度{zh}"),
        f"S_sum_{name}": SETTLEMENT.but(symbol="S′", en=f"summed settlement {en}", zh=f"分层总和沉降{zh}"),
        f"Es_bar_{name}": Quantity("Ē_s", "kPa", f"equivalent modulus {en}", f"压缩模量当量值{zh}", show="MPa"),
        f"psi_s_{name}": Quantity("ψ_s", "", f"empirical factor {en}", f"沉降计算经验系数{zh}"),
        f"S_{name}": SETTLEMENT.but(symbol=f"S_{letter}", en=f"settlement {en}", zh=f"沉降{zh}"),
        f"dS_{name}": SETTLEMENT.but(symbol="ΔS′", en=f"compression {en}", zh=f"分区沉降{zh}"),
        f"share_{name}": Quantity("", "", f"share {en}", f"沉降比例{zh}", show="%"),
    }


OUTPUTS = {
    "G_k": parts.G_K,
    "p_k": parts.P_K,
    "p_c": Quantity("p_c", "kPa", "overburden at the base", "基底处土的自重压力"),
    "p0": parts.PRESSURE,
    "e_x": Quantity("e_x", "m", "eccentricity along the length", "长度方向偏心距"),
    "e_y": Quantity("e_y", "m", "eccentricity across the width", "宽度方向偏心距"),
    "p_k_max": EDGE_PRESSURE,
    "p_k_min": Quantity("p_k,min", "kPa", "least pressure on the base", "基底边缘最小压力"),
    **_of_type("long"),
    **_of_type("short"),
    "beta": fields(parts.Jgj79)["beta"].quantity,
    "f_spk_gong": CAPACITY.but(symbol="f_spk,G", en="capacity by Gong", zh="复合地基承载力特征值（龚晓南法）"),
    "f_spk_ma_short": CAPACITY.but(
        symbol="f_sp,k1", en="Ma's first step: short piles", zh="短桩复合地基承载力特征值（马骥法）"
    ),
    "f_spk_ma": CAPACITY.but(symbol="f_spk,M", en="capacity by Ma", zh="复合地基承载力特征值（马骥法）"),
    "f_spk_jgj79": CAPACITY.but(symbol="f_spk,J", en="capacity by JGJ 79", zh="复合地基承载力特征值（JGJ 79）"),
    "f_spk": CAPACITY,
    "f_a": Quantity("f_a", "kPa", "capacity for design", "修正后的地基承载力特征值"),
    "xi_1": Quantity("ξ_1", "", "modulus factor of zone 1", "加固区 1 模量提高系数"),
    "xi_2": Quantity("ξ_2", "", "modulus factor of zone 2", "加固区 2 模量提高系数"),
    **_by_method("gong"),
    **_by_method("yan"),
    "S": SETTLEMENT,
    "S_over_measured": Quantity("", "", "computed over measured settlement", "计算沉降与实测沉降之比"),
    "S_max": SETTLEMENT.but(symbol="S_max", en="largest settlement of the raft", zh="基础最大沉降"),
    "S_min": SETTLEMENT.but(symbol="S_min", en="least settlement of the raft", zh="基础最小沉降"),
    "S_point": SETTLEMENT.but(symbol="S_P", en="settlement at the point", zh="计算点沉降"),
    "differential_settlement": SETTLEMENT.but(symbol="δ", en="differential settlement", zh="沉降差"),
    "tilt_x": TILT.but(symbol="i_x", en="tilt along the length", zh="纵向倾斜"),
    "tilt_y": TILT.but(symbol="i_y", en="tilt across the width", zh="横向倾斜"),
    "tilt": TILT,
    "soft_layer_depth": parts.SOFT_DEPTH,
    "theta": parts.THETA,
    "p_z": Quantity("p_z", "kPa", "added pressure on the soft layer", "下卧层顶面附加压力"),
    "p_cz": Quantity("p_cz", "kPa", "overburden on the soft layer", "下卧层顶面自重压力"),
    "f_az": Quantity("f_az", "kPa", "corrected capacity of the soft layer", "下卧层经深度修正后的承载力特征值"),
    "method": Quantity("", "", "method", "计算方法"),
    "layer": Quantity("", "", "layer", "土层"),
    "zone": Quantity("", "", "zone", "分区"),
    "x": parts.X,
    "y": parts.Y,
    "z": parts.Z,
    "z_ratio": Quantity("2z/b", "", "depth over half the width", "深度与半宽之比"),
    "alpha_bar": parts.ALPHA_BAR,
    "Es": fields(Layer)["Es"].quantity,
    "E_sp": Quantity("E_sp", "kPa", "composite modulus", "复合模量", show="MPa"),
    "dS": SETTLEMENT.but(symbol="ΔS′", en="compression of slice", zh="分层沉降"),
    "sum_dS": SETTLEMENT.but(symbol="ΣΔS′", en="running sum", zh="累计沉降"),
}


def _rules_of_type(name: str) -> dict[str, Quantity]:
    en, zh = TYPES[name], TYPES[name].zh
    return {
        f"strength_{name}": Quantity("f_cu", "kPa", f"strength of the {en}", f"{zh}桩体强度", show="MPa"),
        f"layout_{name}": Quantity("N", "", f"number of {en} under the footing", f"基础下{zh}数量"),
        f"resistance_{name}": Quantity(
            "R_a", "kN", f"soil's resistance to the {en}", f"由土阻力确定的{zh}承载力特征值"
        ),
    }


OUTPUTS |= PILE_OUTPUTS
RULES = PILE_RULES | {
    "capacity": CAPACITY,
    "total_pressure": Quantity("p_k", "kPa", "whole pressure on the base", "含自重压力的基底平均压力"),
    "edge_pressure": EDGE_PRESSURE,
    "resultant": Quantity("", "", "eccentricity over the distance to the edge", "偏心距与形心至基础边缘距离之比"),
    **_rules_of_type("long"),
    **_rules_of_type("short"),
    "pile_factors": Quantity("", "", "design with the factors of the piles' type", "按桩型取用系数的验算"),
    "water_level": WATER_RULE,
    "settlement": SETTLEMENT,
    "calculation_depth": Quantity("z_n", "m", "depth to which the settlement is summed", "沉降计算深度"),
    "tilt": TILT,
    "soft_layer": Quantity("p_z + p_cz", "kPa", "pressure on the soft layer", "软弱下卧层顶面压力"),
    "other_soft_layers": Quantity("p_z + p_cz", "kPa", "pressure on other soft layers", "其他软弱下卧层顶面压力"),
}

OVERRIDES: dict[str, tuple[float, float] | None] = dict.fromkeys(
    [
        *("f_ak", "f_sk", "psi_s", "capacity_method", "settlement_method", "alpha_bar"),
        *("jgj79.lambda_long", "jgj79.lambda_short", "jgj79.beta"),
        *(f"{name}.{key}" for name in TYPES for key in ("R_a", "q_p", "zeta", "eta", "n")),
        *(f"depth_correction.{key}" for key in ("eta_d", "gamma_m", "depth")),
        *(f"soft_layer.{key}" for key in ("eta_d", "gamma_m", "theta")),
    ]
)

OUTPUTS |= time.OUTPUTS | {
    "settlement_at_completion": Quantity(
        "S_c", "m", "settlement when the load is complete", "加载结束时的沉降", show="mm"
    ),
    "t_90": Quantity("t_90", "d", "day of 90 % of the settlement", "完成 90% 沉降的时间"),
    "settlement": SETTLEMENT.but(symbol="s"),
}
WITH_TIME = Text("settlement with time, unless history is given", "沉降随时间的发展（输入 history 时除外）")
NOT_COVERED = (
    Text("liquefaction and earthquake load", "液化及地震作用"),
    WITH_TIME,
    Text("heave and reloading of the pit", "基坑回弹再压缩"),
    Text("the stiffness, strength and reinforcement of the footing", "基础的刚度、强度及配筋"),
    Text("sliding, overturning, flotation and overall stability", "抗滑、抗倾覆、抗浮及整体稳定性"),
    Text("the design of the cushion", "褥垫层设计"),
    Text("the width correction of the capacity", "承载力特征值的宽度修正"),
    Text("pressure from neighbours and moments on a soft layer", "相邻荷载及弯矩对软弱下卧层的附加压力"),
    Text("load tests of the piles and the treated ground", "单桩及复合地基静载荷试验"),
)
