"""A pile under a horizontal load, on m-method springs: its capacity R_ha, and the limits on its displacement."""

import math
from functools import cache
from itertools import compress

from pilekit.checks.site import doubt_springs
from pilekit.checks.springs import FINITE_ELEMENTS, FIXITY, OUTPUTS, PileOnSprings
from pilekit.codes.jgj94 import (
    CRACKED,
    LINEAR_LIMIT,
    calculation_width,
    capacity_by_displacement,
    displacement_coefficients,
    weighted_gradient,
)
from pilekit.core.quantity import Procedure, Quantity, Text, digits
from pilekit.core.sheet import Sheet
from pilekit.core.source import JGJ94
from pilekit.core.supposition import STATED, Supposition
from pilekit.core.term import named
from pilekit.piles.m_method import relative_stiffness
from pilekit.piles.pile import STEEL
from pilekit.soil.profile import Profile

OVERRIDES: dict[str, tuple[float, float] | None] = dict.fromkeys(
    ("b0", "stiffness_factor", "allowed_displacement", "pile.EI", "soil.*.m")
)
RULES = {
    "horizontal_capacity": Quantity("", "kN", "horizontal load on a pile", "单桩水平承载力"),
    "head_displacement": OUTPUTS["head_displacement"],
    "ground_displacement": OUTPUTS["ground_displacement"],
    "embedment": Quantity("", "m", "embedment of 4 T", "入土深度不小于 4T"),
}
_TABLE = JGJ94.table("5.7.2")
_WEIGHTED = JGJ94.whole(confirmed=False).procedure(
    "Σ m_i (z_i² − z_(i−1)²) / h_m², with h_m = 2 (d + 1)", "按 h_m = 2 (d + 1) 范围内深度加权"
)
_AT_GROUND = Procedure("at the ground, with the free length as a lever", "地面处的值，计入自由长度的力臂")
_DEPARTURES = (  # from the R_ha of JGJ 94
    Text("the paper's b_0 = 2d", "论文的 b_0 = 2d"),
    Text("the given b_0", "输入的 b_0"),
    Text("a gross EI, above 0.85 E I", "未按 0.85 折减的 EI"),
    Text("x_0a above 10 mm", "大于 10 mm 的 x_0a"),
    Text("the free length", "自由长度"),
)
_LINEAR_RANGE = Text("range of linear springs", "线性土弹簧的适用范围")


def horizontal_capacity(sheet: Sheet[PileOnSprings], EI: float, T: float, fixity: float) -> float:
    """Write R_ha of the case's `pile`. With the code's b0, it takes the code's mean of m too, and not the paper's.

    ν_x is linear in the fixity, so a sprung head lies between a free and a fixed one.
    """
    case, free_length = sheet.case, sheet.case.free_length
    if case.soil and _has_code_width(sheet):
        m = weighted_gradient(Profile(case.soil), case.pile.d, case.pile.length, case.m)
        if not math.isclose(m, sheet.result.values["m_mean"]):
            m = sheet.put("m_code", m, _WEIGHTED)
            T = sheet.put("T_code", relative_stiffness(EI, m, sheet.recall("b0")), JGJ94.clause("5.7.5"))
    free, fixed = displacement_coefficients(case.pile.length / float(T), free_length / float(T))
    if fixity in (0, 1):
        nu_x = fixed if fixity else free
    else:
        r = sheet.step(FIXITY, fixity, FINITE_ELEMENTS)
        nu_free, nu_fixed = named("ν_free", free), named("ν_fixed", fixed)
        nu_x = nu_free - r * (nu_free - nu_fixed)
    nu_x = sheet.put("nu_x", nu_x, _AT_GROUND if free_length else _TABLE)

    R_ha = capacity_by_displacement(EI, T, sheet.given.allowed_displacement, nu_x)
    R_ha = sheet.put("horizontal_capacity", R_ha, capacity_source(sheet))
    _hold_against_code(sheet, fixity)
    return R_ha


def _has_code_width(sheet: Sheet[PileOnSprings]) -> bool:
    return math.isclose(sheet.result.values["b0"], calculation_width(sheet.case.pile, "jgj94"), rel_tol=1e-6)


def _code_reduction(case: PileOnSprings) -> float:
    """The factor that takes the case's EI to that of JGJ 94, 0.85 E I for concrete. An EI given outright is kept."""
    is_concrete = case.pile.E is not None and case.pile.E < STEEL
    return min(CRACKED / case.stiffness_factor, 1.0) if is_concrete else 1.0


def capacity_source(sheet: Sheet[PileOnSprings]) -> str:
    """The source of R_ha and of its check: the code's clause if that is followed, or else what R_ha was found with."""
    case = sheet.case
    code_width = _has_code_width(sheet)
    departures = (
        not code_width and case.b0 == "2d",
        not code_width and case.b0 != "2d",
        _code_reduction(case) < 1,
        case.allowed_displacement > LINEAR_LIMIT,
        case.free_length > 0,
    )
    return _source_with(departures)


@cache
def _source_with(departures: tuple[bool, ...]) -> str:
    if not any(departures):
        return JGJ94.equation("5.7.2-2")
    parts = list(compress(_DEPARTURES, departures))
    en, zh = " and ".join(parts), "、".join(part.zh for part in parts)
    return Text(f"m-method, with {en}", f"m 法，采用{zh}")


def _hold_against_code(sheet: Sheet[PileOnSprings], fixity: float) -> None:
    """Have the code's own b0, EI and limit tried, if they give a lower R_ha."""
    case, values, pile = sheet.case, sheet.result.values, sheet.case.pile
    sheet.hold_within("allowed_displacement", 0.0, LINEAR_LIMIT, _LINEAR_RANGE)
    m = case.m or 0.0
    if case.soil:
        doubt_springs(sheet, Profile(case.soil), pile.length, case.m)
        m = weighted_gradient(Profile(case.soil), pile.d, pile.length, case.m)
    cautious: dict[str, float | str] = {} if _has_code_width(sheet) or case.b0 == "jgj94" else {"b0": "jgj94"}
    if _code_reduction(case) < 1:
        cautious["stiffness_factor"] = CRACKED
    EI = _code_reduction(case) * values["EI"]
    T = relative_stiffness(EI, m, float(calculation_width(pile, "jgj94")))
    free, fixed = displacement_coefficients(pile.length / T, case.free_length / T)
    by_code = capacity_by_displacement(EI, T, case.allowed_displacement, nu_x=free - fixity * (free - fixed))
    cautious = {name: value for name, value in cautious.items() if not case.is_confirmed(name)}
    if cautious and by_code < 0.999 * values["horizontal_capacity"]:
        settings = ", ".join(f"{name} = {value!r}".replace("'", '"') for name, value in cautious.items())
        supposing = Text(f"the springs of JGJ 94 ({settings})", f" JGJ 94 的取值（{settings}）")
        to_give = Text(
            f"Set {settings}, or list each in confirmed if a test or a local rule bears out the present value.",
            f"请取 {settings}；若现有取值有试验或地方规定为依据，请将其列入 confirmed。",
        )
        sheet.suppose(Supposition(STATED, tuple(cautious), cautious, supposing, to_give))


def check_displacements(
    sheet: Sheet[PileOnSprings], head: float, ground: float, source: str = "", when: str = "", when_at_ground: str = ""
) -> None:
    """Check the sizes of the displacements at the head and at the ground, where the springs hold to 10 mm.

    With a free length, `allowed_displacement` applies at the ground, and `allowed_head_displacement` at the head.
    Call it after `horizontal_capacity`.
    """
    allowed, free_length = sheet.given.allowed_displacement, sheet.case.free_length
    too_generous = allowed > LINEAR_LIMIT
    if free_length:
        sheet.check_or_ask("head_displacement", head, "allowed_head_displacement", when=when)
    else:
        sheet.check("head_displacement", head, allowed, source, when=when)
    if too_generous:
        sheet.check("ground_displacement", ground, LINEAR_LIMIT, _LINEAR_RANGE, when=when_at_ground)
    elif free_length:
        sheet.check("ground_displacement", ground, allowed, source, when=when_at_ground)

    if ground > LINEAR_LIMIT:
        moved = digits(1000 * ground, 3)
        sheet.warn(
            f"The pile moves {moved} mm at the ground. Linear springs hold to about 10 mm, whatever "
            "allowed_displacement says, so the true displacement and moment are larger. "
            "Raise pile.d, or lower the load.",
            f"地面处桩身位移为 {moved} mm。无论 allowed_displacement 取何值，线性土弹簧只适用于约 10 mm 以内，"
            "实际位移和弯矩更大。请加大 pile.d 或减小荷载。",
        )
