"""How site-investigation reports and borehole logs head their columns, in Chinese and English."""

import re

from pilekit.core.inputs import fields
from pilekit.core.quantity import Quantity
from pilekit.files.table.cells import RATIO
from pilekit.files.table.header import HeadingPattern, Vocabulary
from pilekit.files.table.reading import Likely
from pilekit.soil.profile import Layer

_DEPTH = Quantity("z", "m", "depth", "深度", (-5000, 5000))
_LEVEL = Quantity("", "m", "elevation", "标高", (-11000, 9000))
GEOMETRY = {
    "thickness": fields(Layer)["thickness"].quantity,
    "top": _DEPTH.but(en="depth of the top"),
    "bottom": _DEPTH.but(en="depth of the bottom"),
    "depth": _DEPTH,
    "top_level": _LEVEL.but(en="elevation of the top"),
    "bottom_level": _LEVEL.but(en="elevation of the bottom"),
    "ground_level": _LEVEL.but(en="elevation of the ground"),
}
PROPERTIES = [key for key, field in fields(Layer).items() if field.number and key != "thickness"]
SELDOM_USED = ("q_c", "f_s", "f_rk", "c_v", "c_h")  # a doubt about one of these leaves it out, and stops nothing

_TOP, _BOTTOM = "top|from|upper|start|上限|上界", "bottom|base|bot|to|lower|end|下限|下界"
# Where each borehole has a column of its own. ZK1 alone is not the depth z of a borehole K1.
_HOLE = r"(?<!^[a-z])(?<!^[a-z]{2})(?:[a-z]{1,3}|孔)\d{1,3}(?:号?孔)?|\d{1,3}号孔"
_DOWN = f"depth|bgl|bgs|below(?:ground|gl)(?:level|surface)?|boundary|limit|geol|[深埋]深?度?|埋藏深度|位置|{_HOLE}"
_UP = "(?:reduced)?level|elevation|elev|el|rl|标高|高程"
_DATUM = f"a?od|ahd|asl|msl|绝对|相对|黄海|吴淞|{_HOLE}"
_TEST = (
    "effective|drained|peak|total|shear|strength|parameters?|direct|triaxial|cu|cd|consolidated(?:undrained)?|"
    "test|抗剪强度|指标|直剪|直接|[固直]快|固结|快剪|慢剪|三轴|试验|不?排水剪?|有效|总应力|峰值"
)
_PILE = (
    "pile|unit|bored|driven|precast|cfa|桩的?|单桩|桩周土?|(?:混凝土)?预制|(?:预应力)?管|灌注|泥浆护壁|干作业|"
    "[钻冲挖]{1,2}孔|人工|沉管|搅拌|cfg|phc|旋挖|成孔|冲击|回[转旋]|夯扩|预应力|长?螺旋|压灌|静压|锤击|打入式?|方|钢管?|空心|旋喷|水泥土|水下|"
    "drilled|steel|concrete|auger|castinplace|displacement"
)
_SHAFT = "(?:shaft|skin|side)(?:resistance|friction)|侧?摩?擦?阻力|侧摩?阻|摩擦力"
_TIP = "(?:tip|end|base|toe)(?:bearing)?(?:resistance|bearing|capacity|pressure)|(?:端|桩[尖底])土?的?(?:阻力?|承载?力)"
_UNDRAINED = "undrained(?:shear)?(?:strength|cohesion)|不排水(?:抗剪)?强度"
_HEAD, _BASE = "top|层?顶[面部]?", "bottom|base|bot|层?底[面部]?"
_CONE = "cpt|cone|静力触探|静探|双桥"
_CONSOLIDATION = "coefficientofconsolidation|consolidationcoefficient|固结系数"
_HALF = "characteristic|allowable"


def _elevation_of(side: str, zh: str) -> str:
    """The names of the elevation of a layer's top or its bottom, with the side first or last."""
    first = f"(?:{side}|层?{zh}[面板部]?)(?:of)?(?:layer|stratum)?(?:{_UP}|{_DATUM})"
    return f"{first}|(?:{_UP})(?:of|at)?(?:the)?(?:layer)?(?:{side})"


def _strength_at(side: str) -> str:
    """The same for the undrained strength there."""
    return f"(?:{_UNDRAINED}|[sc]u)(?:at)?(?:the)?(?:{side})|(?:{side})(?:{_UNDRAINED}|[sc]u)"


def _resistances(part: str, words: str) -> list[HeadingPattern]:
    """Whether a resistance is ultimate or half of that must be said by a word or by the symbol."""
    ultimate, half = f"q{part}i?k|q{part}u(?:lt)?", f"q{part}i?a"
    named = f"(?:ultimate|limiting|极限)(?:unit|桩)?(?:{words})|(?:{words})(?:ultimate|极限值?|标准值)"
    named += "|侧极限摩?阻力" if part == "s" else "|端极限(?:阻力|承载力)"
    halved = f"(?:{_HALF})(?:unit)?(?:{words})|(?:{words})(?:特征值|{_HALF})"
    return [
        HeadingPattern(f"q_{part}k", named, ultimate, f"{_PILE}|[qf]{part}i?|qb|qik"),
        HeadingPattern(f"q_{part}a", halved, half, f"{_PILE}|q{part}i?"),
        HeadingPattern(f"q_{part}k", "", ultimate, f"{_PILE}|{words}"),
        HeadingPattern(f"q_{part}a", "", half, f"{_PILE}|{words}|特征值"),
    ]


_TERMS = [
    HeadingPattern(
        "borehole",
        "bore(?:hole|ing)|holeid|hole|locaid|location|bh|point(?:id)?|井号|钻探?孔|孔编?号|孔名|孔位|"
        "勘[探察][点孔]|[测探]点|点号|探井|(?:trial|test)pit",
        "",
        "id|no|number|name|ref|编?号|名称",
    ),
    HeadingPattern(
        "number", "层[号序次]|层编号|层代号|编号|(?:layer|stratum|unit)(?:no|nr|number|id|code)", "", "地|土|岩|序?号"
    ),
    HeadingPattern(
        "name",
        "name|soiltype|(?:地层|岩性|层)?名称?|定名|土名|土类型?|土质|岩性|土性",
        "",
        "material|type|及其?|编号|层号|代号|与|和|岩土|特征|性质|状态|性状|描述|description",
    ),
    HeadingPattern(
        "name",
        "description|desc|material|lithology|soils?|type|岩?土层?类[型别]|描述|土壤(?:种类|描述)|土层说明",
        "",
        "geol|material|main|岩性|岩土|地质|特征|类别|及其?|简要",
        1,
    ),
    HeadingPattern(
        "name",
        "layers?|strat(?:um|a)|formation|geology|unit|class(?:ification)?|uscs|(?:统一)?土壤分类|岩?土层|地层|类[型别]",
        "",
        "geological|geotechnical",
        2,
    ),
    HeadingPattern(
        "thickness",
        "(?:mean|average|avg)(?:layer)?thickness|thickness(?:mean|average|avg)|平均(?:层厚度?|厚度)|(?:层厚度?|厚度)平均值?",
        "hi?",
        rank=-1,
    ),
    HeadingPattern(
        "thickness",
        "thickness|thick|thk|layerheight|层厚度?|厚度?",
        "hi?|δh|dh|δz|dz",
        f"揭露|范围值?|range|{_HOLE}",
    ),
    HeadingPattern("thickness", "thickness|层厚度?|厚度", "", "[tdl]i?"),
    HeadingPattern("top_level", _elevation_of(_TOP, "顶"), "", _DATUM),
    HeadingPattern("bottom_level", _elevation_of(_BOTTOM, "底"), "", _DATUM),
    HeadingPattern("ground_level", f"(?:ground|surface|groundsurface|collar|孔口|地面)(?:{_UP})", "gl", _DATUM),
    HeadingPattern("top", f"{_TOP}|层?顶[面板部]?|起始?|自|从", "z(?:top|1|from)", f"{_DOWN}|to(?=top)|at|z"),
    HeadingPattern(
        "bottom",
        f"{_BOTTOM}|层?底[面板部]?|终?止|至|到|换层|累计厚?度?|cumulative(?:thickness)?",
        "z(?:bot|bottom|base|2|to)",
        f"{_DOWN}|at|z",
    ),
    HeadingPattern("depth", "depths?|深度|埋深|层深|埋藏深度|fromto", "z", f"{_DOWN}|range|interval|范围|起止|区间"),
    HeadingPattern("bottom_level", _UP, "", _DATUM, 1),
    HeadingPattern(
        "gamma",
        "(?:unit|volumetric|specific)(?:weight|wt)|weightdensity|bulkweight|重度|容重|重力密度|单位重量?",
        "γ[0tbni]?|gamm?a[0tb]?|uw",
        "total|bulk|moist|wet|湿|统体|总|土壤",
    ),
    HeadingPattern("gamma", "unitweight|重度|容重", "", "[ryg]|total|bulk"),  # γ as it is typed without Greek letters
    HeadingPattern("gamma", "density|密度", "ρ[0b]?|rho", "total|bulk|moist|wet|mass|湿|质量", 1),
    HeadingPattern("gamma", "", "γsat|gammasat", "saturated|饱和|unitweight|重度", 2),
    HeadingPattern("gamma", "(?:saturated|sat)(?:unitweight|density)|饱和(?:重度|容重|密度)", "", rank=2),
    HeadingPattern(
        "Es",
        "(?:compression|compressive|compressibility|constrained|oedometer|oedometric|confined)modulus|modulusofcompress(?:ion|ibility)|压缩模量",
        "esi?(?:12)?|eoed",
        "侧限|压缩性?指标|12",
    ),
    HeadingPattern("Es", "", "esi?|eoed", "modulus|模量|stiffness"),
    HeadingPattern("Es", "constrainedmodulus", "", "[md]"),
    HeadingPattern(
        "m",
        "(?:水平)?(?:抗力|反力|基床)?(?:系数的?)?比例系数|subgrademodulusgradient|(?:proportional|proportionality)(?:coefficient|factor)",
        "m",
        "地基|水平|horizontal|lateral|subgrade|reaction|coefficient|subgrademodulus|method|系数|法",
    ),
    HeadingPattern(
        "S_u",
        f"{_UNDRAINED}|cohesion[cs]u|十字板(?:抗剪|剪切)?强度",
        "su|cu",
        "shear|strength|vane|field|test|原状|十字板(?:剪切)?|试验",
    ),
    HeadingPattern("S_u", _strength_at(_HEAD), "[sc]u", _UNDRAINED),
    HeadingPattern("S_u_bottom", _strength_at(_BASE), "[sc]ub?", _UNDRAINED),
    HeadingPattern("S_u_bottom", "", "[sc]ub", f"{_UNDRAINED}|{_BASE}"),
    HeadingPattern(
        "eps50",
        "strainfactor|strainathalf(?:the)?(?:peak|maximum)stress|最大主应力差一半时的应变",
        "(?:ε|ϵ|eps|epsilon)(?:50|c)",
        "strain|at|应变",
    ),
    HeadingPattern("eps50", "strainfactor|strain|应变", "", "e50|at50"),
    HeadingPattern(
        "k_py",
        "initial(?:modulusof)?subgrade(?:reaction|modulus)|pymodulus|初始(?:地基反力|土反力|基床)?模量",
        "kpy",
        "k|modulus",
    ),
    HeadingPattern("curve", "(?:py)?(?:curves?|曲线)|py(?:model|type|模型)?", "", "type|model|类型"),
    HeadingPattern("c", "cohesion(?:intercept)?|[黏内凝]聚力|黏结力", "c(?:k|q|cq|cu|d|eff)?'?", _TEST),
    HeadingPattern(
        "phi",
        "(?:internal)?frictionangle|angleof(?:internal)?friction|angleofshear(?:ing)?resistance|internalfriction|内?摩擦角",
        "(?:φ|phi|fai)(?:k|q|cq|cu|d|eff)?'?",
        _TEST,
    ),
    HeadingPattern("phi", "frictionangle|内?摩擦角", "", "[fj]"),  # φ as it comes out of the Symbol font
    HeadingPattern("f_ak", "bearing(?:capacity|pressure|value)|承载力", "fak", "allowable|地基土?|特征值|基本|容许"),
    HeadingPattern("q_c", "cone(?:tip)?resistance|锥[尖头]阻力", "qc", _CONE),
    HeadingPattern("f_s", "sleeve(?:friction|resistance)|侧壁摩?擦?阻力", "", f"{_CONE}|fs"),
    HeadingPattern(
        "f_rk", "(?:uniaxial|unconfined)(?:compressive)?strengthofrock|单轴抗压强度", "frk", "岩石|饱和|标准值"
    ),
    HeadingPattern("c_h", f"(?:horizontal|radial|水平向?|径向)(?:{_CONSOLIDATION})", "ch", _CONSOLIDATION),
    HeadingPattern("c_v", _CONSOLIDATION, "cv", "vertical|[竖垂][向直]"),
    *_resistances("s", _SHAFT),
    *_resistances("p", _TIP),
    HeadingPattern(
        "water", "水土(?:分算?|合算?|计算){0,2}|分算或?合算|soilandwater(?:taken)?", "water", "或|方法|方式"
    ),
]
_QUANTITIES = {key: field.quantity for key, field in fields(Layer).items() if not field.many} | GEOMETRY
_QUANTITIES["eps50"] = _QUANTITIES["eps50"].but(unit=RATIO)
_LABELS = {"borehole": "钻孔", "number": "层号", "statistic": "统计项目"}
SOIL = Vocabulary(
    _TERMS,
    _QUANTITIES | {key: Quantity("", "", key, zh) for key, zh in _LABELS.items()},
    frozenset(GEOMETRY) - {"ground_level"},
)

LIKELY: dict[str, Likely] = {
    "thickness": {"m": (0, 100)},
    **{key: {"m": (0, 300)} for key in ("top", "bottom", "depth")},
    **{key: {"m": (0, 6000)} for key in ("top_level", "bottom_level", "ground_level")},
    "gamma": {"kN/m³": (8, 35), "g/cm³": (0.9, 3.3), "pcf": (60, 190), "kg/m³": (900, 3300)},
    "Es": {"MPa": (0.3, 1000), "kPa": (300, 1e6)},
    "m": {"MN/m⁴": (0.1, 300), "kN/m⁴": (100, 2e6)},
    "phi": {"°": (2, 55)},
    "f_ak": {"kPa": (10, 20000)},
    **{key: {"kPa": (1, 1000)} for key in ("c", "S_u", "S_u_bottom", "q_sk", "q_sa")},
    "q_c": {"MPa": (0.05, 100), "kPa": (100, 1e5)},
    "f_s": {"kPa": (1, 1500), "MPa": (0.001, 1)},
    "f_rk": {"MPa": (0.5, 300), "kPa": (500, 3e5)},
    **{key: dict.fromkeys(("cm²/s", "m²/d", "m²/yr"), (1e-5, 1e5)) for key in ("c_v", "c_h")},  # never inferred
    "eps50": {RATIO: (0.001, 0.1), "%": (0.11, 10)},
    "k_py": {"MN/m³": (0.5, 300), "kN/m³": (500, 1e6), "pci": (15, 300)},
    **{key: {"kPa": (50, 50000)} for key in ("q_pk", "q_pa")},
}

# The words that a column of text may hold, as `squash` leaves them, and what each stands for.
_WORDS = {
    "water": {"separate": "分算 水土分算", "combined": "合算 水土合算"},
    "curve": {
        "matlock": "matlock1970 softclaymatlock matlocksoftclay matlockclay softclay 软黏土 matlock软黏土",
        "api_clay": "apisoftclay clayapi softclayapi api黏土 api软黏土",
        "api_sand": "sandapi apisando'neill api砂土 api砂",
    },
}
WORDS = {
    key: {spelling: word for word, others in choices.items() for spelling in (word.replace("_", ""), *others.split())}
    for key, choices in _WORDS.items()
}

# The headings of a pile's resistances, by the letter of their symbol: s for the shaft and p for the tip.
RESISTANCE = {
    "p": re.compile(rf"{_TIP}|端极限|qpi?[ka]|(?<![a-z])[qf][pb]$|qpu"),
    "s": re.compile(rf"{_SHAFT}|qsi?[ka]|qik|(?<![a-z])[qf]si?$|qsu"),
}
# What such a heading says besides the type of pile.
RESISTANCE_WORDS = re.compile(
    rf"{_TIP}|{_SHAFT}|q[sp]?i?(?:[ka]|ult|u)|q[spb]i?|ultimate|limiting|{_HALF}|unit|piles?|design|recommended|values?|"
    "of|the|基础?(?:设计)?参数|参数|指标|parameters?|极限|标准|特征|建议|推荐|设计|值|[桩侧端周单的土]"
)
PILE_TYPE = re.compile(f"桩|{_PILE}")

# Headings that are not read but are easily taken for one that is, each with the quantity that it might be.
NEAR = [
    (re.compile("modulus|模量|^e[0s]"), "Es", "is not plainly the compression modulus"),
    (re.compile("weight|density|重度|容重|密度|^γ|^gamma"), "gamma", "is not plainly the total unit weight"),
    (re.compile("cohesion|聚力"), "c", "is not plainly the cohesion"),
    (re.compile("frictionangle|angleof|摩擦角|φ|phi"), "phi", "is not plainly the friction angle"),
    (re.compile("undrained|不排水|十字板|vane"), "S_u", "is not plainly the undrained strength"),
    (re.compile("bearing|承载力|^f[ak]"), "f_ak", "is not plainly the characteristic bearing capacity"),
    (re.compile("比例系数|抗力系数|m[值法]|mvalue"), "m", "is not plainly the m of the m-method"),
    (re.compile("^e50$|strain|应变"), "eps50", "is not plainly the strain at half the peak stress"),
    (re.compile("^k$|subgrade|基床"), "k_py", "is not plainly the initial modulus of a p-y curve"),
]

SOIL_NAME = re.compile(
    r"[土砂岩泥砾石]层?(?:$|[ (（,，、:：;；。夹混含])|风化|"
    r"\b(?:clay|silt|sand|gravel|fill|peat|(?:bed)?rock|made ground|topsoil|"
    r"loess|till|chalk|marl|shale|loam|mud|granite|basalt|boulder|cobble|alluvi)|stone\b",
    re.I,
)
NOT_PENETRATED = re.compile(
    r"未[揭钻见打]?[穿透底]|未揭露|not (?:fully )?(?:penetrated|proven|proved|reached)|unproven", re.I
)
ENDLESS = re.compile(r"\+?(?:inf|infinite|infinity|∞|无限|无穷大?)", re.I)
ABSENT = re.compile("缺失|尖灭|未见|absent|not present|not encountered", re.I)
BOREHOLE_TITLE = re.compile(
    r"(?:bore ?hole|boring|钻孔|孔号|勘探[点孔])(?: ?(?:no\.?|id|编号))?[\s:：]*"
    r"([A-Z]{0,4}[-_ ]?\d[\w-]*)|((?:BH|ZK)[-_ ]?\d[\w-]*)",
    re.I,
)
BOUNDARY = re.compile(
    r"end\b|eoh|(?:base|bottom) of|(?:ground|surface)(?: level| surface)?\W*$|gl$|终孔|孔[底口]|地[面表]$", re.I
)
