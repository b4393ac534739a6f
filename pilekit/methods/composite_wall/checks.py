"""Demands against limits, what is left unchecked for want of an input, and what does not apply."""

import math
from typing import TYPE_CHECKING

from pilekit.codes import jgj120
from pilekit.core.errors import ConvergenceError
from pilekit.core.quantity import Procedure, Text
from pilekit.core.sheet import Sheet
from pilekit.core.source import JGJ120
from pilekit.core.term import named
from pilekit.methods.composite_wall.excavation import Excavation, Stage, Unsolved
from pilekit.methods.composite_wall.outputs import FACTOR_NAMES, FACTORS, GIVE_GRADE
from pilekit.methods.composite_wall.stability import Finding, Stability

if TYPE_CHECKING:
    from pilekit.methods.composite_wall.calculation import WallSolution
    from pilekit.methods.composite_wall.case import CompositeWall

_BISHOP = Procedure("Bishop's simplified method, by iteration", "简化毕肖普法，迭代求解")
_HEADINGS = {
    "embedment": Text("Embedment", "嵌固稳定性"),
    "heave": Text("Heave of the floor", "坑底隆起稳定性"),
    "overall_stability": Text("Overall stability", "整体滑动稳定性"),
    "support_circle": Text("The circle about the lowest support", "以最下层支点为轴心的圆弧滑动稳定性"),
    "uplift": Text("Uplift by confined water", "突涌稳定性"),
    "piping": Text("Piping", "流土稳定性"),
}
_CUSTOMARY = Text("a customary share of the compressive strength†", "按抗压强度的经验比例取值†")
_CLAY = Text(
    'The water meets only clay that is taken "combined" with it, so the factor is for information.',
    "帷幕深度范围内均为水土合算的黏性土，安全系数仅供参考。",
)


def of_the_wall(sheet: "Sheet[CompositeWall]", solution: "WallSolution") -> None:
    """What the paper's calculation finds, against its limits."""
    worst = solution.most_reaction
    reaction, passive = sheet.recall("soil_resultant"), sheet.recall("passive_resultant")
    sheet.check("passive_resistance", reaction, passive, JGJ120.whole(confirmed=False), when=worst.name)
    _displacement(sheet, solution.dug)
    _soil_cement(sheet, solution.most_stress)


def _displacement(sheet: "Sheet[CompositeWall]", dug: Excavation) -> None:
    case, allowed = sheet.case, sheet.given.allowed_displacement
    largest = sheet.recall("max_displacement")
    sheet.check_or_ask("displacement", largest, "allowed_displacement", when=dug.worst("displacement").name)
    if largest > 0.02 * case.toe:
        sheet.warn(
            "The wall moves more than 2 % of its length, which is beyond what springs describe. "
            "Raise pile.length or pile.d, or add to struts.",
            "墙体位移超过墙高的 2%，已超出弹性支点法的适用范围。请加大 pile.length、pile.d，或增设 struts。",
        )
    elif allowed and 0.02 * case.dig_depth < largest <= allowed:
        sheet.warn(
            "allowed_displacement lets the wall move more than 2 % of the pit's depth. "
            "The soil softens long before that, so the wall will move more than its springs say.",
            "allowed_displacement 允许墙体位移超过基坑深度的 2%。此时土体早已软化，实际位移将大于弹性支点法的计算值。",
        )


def _soil_cement(sheet: "Sheet[CompositeWall]", worst: dict[str, Stage]) -> None:
    """`worst` has the stage at which each stress is largest."""
    wall = sheet.given.working_wall
    if not wall:
        return
    if not wall.strength:
        en, zh = "Give wall.strength, the soil-cement's compressive strength.", "请输入水泥土抗压强度 wall.strength。"
        for name in worst:
            sheet.leave_unchecked(name, en, zh)
        return
    limits = {
        "compression": wall.strength,
        "tension": wall.tension_ratio * wall.strength,
        "shear_stress": wall.shear_ratio * wall.strength,
        "bond_stress": wall.shear_ratio * wall.strength,
    }
    for name, stage in worst.items():
        source = "" if name == "compression" else _CUSTOMARY
        sheet.check(name, sheet.recall(f"max_{name}"), limits[name], source, when=stage.name)


def stability(sheet: "Sheet[CompositeWall]", pit: Stability) -> None:
    """Write each factor of safety at its worst stage and judge it, or say why there is none."""
    for check, heading in _HEADINGS.items():
        worst, wanted = pit.worst(check), pit.wanted(check)
        if worst:
            sheet.heading(f"{heading}: {worst.when}", f"{heading.zh}（{worst.when.zh}）")
            _write(sheet, check, worst)
            if pit.is_asked(check):
                _judge(sheet, pit, check, worst)
            else:
                sheet.leave_out(check, _CLAY, _CLAY.zh)
        elif wanted:
            sheet.leave_unchecked(check, wanted, wanted.zh)
        else:
            reason = pit.reason(check)
            sheet.leave_out(check, reason, reason.zh)

    sheet.heading("Least embedment", "最小嵌固深度")
    _least_embedment(sheet, pit)


def _write(sheet: "Sheet[CompositeWall]", check: str, found: Finding) -> None:
    for quantity, value, source in found.steps:
        sheet.step(quantity, value, source)
    sheet.put(FACTOR_NAMES[check], found.factor, found.source)
    if check == "overall_stability" and found.slip:
        sheet.put("bishop_factor", found.slip.bishop, _BISHOP)


def _judge(sheet: "Sheet[CompositeWall]", pit: Stability, check: str, found: Finding) -> None:
    """A factor that is too low fails whatever is missing. One that is high enough passes only if nothing is."""
    case, factor = sheet.case, sheet.recall(FACTOR_NAMES[check])
    required, wanted = pit.required(check), pit.wanted(check)
    if case.required:
        by_code = jgj120.required_factor(check, case.grade or 3)
        sheet.hold_within(f"required.{check}", by_code, math.inf, Text("that of JGJ 120", "JGJ 120 的要求"))
    depends_on_grade = len(set(jgj120.REQUIRED[check])) > 1
    if depends_on_grade and not case.grade:
        wanted = wanted or GIVE_GRADE
    if wanted and factor >= required:
        sheet.leave_unchecked(check, wanted, wanted.zh)
    else:
        limit = named(f"{FACTORS[check].symbol},min", required)
        sheet.check_at_least(check, factor, limit, found.source, when=found.when)


def _least_embedment(sheet: "Sheet[CompositeWall]", pit: Stability) -> None:
    toe = named("L", sheet.case.toe)
    stages = []
    for dig in pit.dug.plan:
        h = named("h", dig.depth)
        stages.append((jgj120.least_embedment(h, len(pit.supports(dig))), toe - h, dig.name))
    least, embedment, when = max(stages, key=lambda stage: stage[0] / stage[1])
    embedment = sheet.put("embedment", embedment)
    least = sheet.put("least_embedment", least, JGJ120.clause("4.2.7"))
    sheet.check_at_least("least_embedment", embedment, least, JGJ120.clause("4.2.7"), when=when)


class Collapse(ConvergenceError):
    """The soil cannot hold the wall. `factors` has its factors of safety, by the names of their values."""

    factors: dict[str, float]


def explained(failure: Unsolved) -> ConvergenceError:
    """A wall that the soil cannot hold has no displacement, but it still has its factors."""
    if not failure.dug.case.passive_limit:
        return ConvergenceError(str(failure))
    pit = Stability(failure.dug)
    factors, lines = {}, []
    for check, name in FACTOR_NAMES.items():
        if found := pit.worst(check):
            factors[name] = float(found.factor)
            lines.append(f"{FACTORS[check].en} {found.factor:.2f} (at least {pit.required(check):g} is needed)")
    collapse = Collapse(
        f"{failure} Its factors are: {', '.join(lines)}. "
        "Lengthen the wall or add a strut. For a full result on linear springs, set passive_limit = false."
    )
    collapse.factors = factors
    return collapse
