"""Springs that are used outside the range in which they hold, and facts about the ground that are left out."""

from typing import TYPE_CHECKING, Any

import numpy as np

from pilekit.checks import site
from pilekit.checks.bearing import LIGHT_SOIL
from pilekit.core.quantity import Text, digits, listed
from pilekit.core.sheet import Sheet
from pilekit.core.supposition import Supposition
from pilekit.fem import beam
from pilekit.methods.lateral_pile.calculation import LateralSolution
from pilekit.methods.lateral_pile.deflection import Deflection
from pilekit.methods.lateral_pile.nonlinear import NonlinearPile
from pilekit.soil import py_curves
from pilekit.soil.profile import Profile
from pilekit.soil.py_springs import likely_curve

if TYPE_CHECKING:
    from pilekit.methods.lateral_pile.case import LateralPile

LARGE_ROTATION = 0.1  # rad
STIFF_CLAY = 100.0  # kPa: the S_u above which the curves of soft clay are in doubt
_STRENGTHS = ("S_u", "c", "phi", "py_table")


def review(sheet: "Sheet[LateralPile]", solution: LateralSolution) -> None:
    case = sheet.case
    if case.soil is None:
        return
    if isinstance(solution.model, NonlinearPile):
        _doubt_curves(sheet, solution.model, solution.deflection)
    else:
        _suppose_strengths(sheet)
    if case.water_depth is None and any(likely_curve(layer) not in (None, "table") for layer in case.layers_on_pile()):
        site.suppose_water(sheet, "groundwater")
    site.doubt_layers(sheet, Profile(case.soil, case.water_depth))


def _suppose_strengths(sheet: "Sheet[LateralPile]") -> None:
    """Where some layers give a strength, the rest are tried as the nearest of those, and a missing weight as light."""
    case = sheet.case
    soil = case.soil or ()
    known = [i for i, layer in enumerate(soil) if likely_curve(layer)]
    on_pile = Profile(soil).cut(0.0, case.pile.length)[1].tolist() if known else []
    if not set(known) & set(on_pile):
        return
    cautious: dict[str, Any] = {}
    for i in on_pile:
        if soil[i].gamma is None and not soil[i].py_table:
            cautious[f"soil.{i}.gamma"] = LIGHT_SOIL
        if i not in known:
            like = soil[min(known, key=lambda k: abs(k - i))]
            cautious |= {f"soil.{i}.{name}": value for name in _STRENGTHS if (value := getattr(like, name)) is not None}
    if cautious:
        paths = listed(list(cautious))
        to_give = Text(
            f"Give the weight and the strength of every layer: {paths}.", f"请输入各土层的重度和强度：{paths.zh}。"
        )
        supposing = Text("light soil as strong as its neighbours", "较小的重度及相邻土层的强度")
        sheet.suppose(Supposition("ground_collapse", tuple(cautious), cautious, supposing, to_give))


def _doubt_curves(sheet: "Sheet[LateralPile]", model: NonlinearPile, pile: Deflection) -> None:
    case = sheet.case
    rotation = beam.largest(pile.u[:, 1])
    if rotation > LARGE_ROTATION:
        sheet.warn(
            f"Under H and M the pile turns by {digits(rotation, 2)} rad. The beam theory assumes small rotations, "
            "and a real pile may have broken.",
            f"在 H、M 作用下桩身转角达 {digits(rotation, 2)} rad，已超出小变形假定，实际桩身可能已破坏。",
        )
    if case.curve_depths and max(case.curve_depths) > case.pile.length:
        sheet.warn(
            "curve_depths: a depth below the pile's tip has no spring, and is left out.",
            "curve_depths：桩端以下没有土弹簧，该深度已略去。",
        )
    if case.loading == "cyclic" and all(layer.py_table for layer in case.layers_on_pile()):
        sheet.warn(
            "loading: a py_table is used as given, so the tables themselves must allow for the cyclic load.",
            "loading：py_table 按输入值直接采用，表中数值应已计入循环荷载的影响。",
        )
    _doubt_stiff_clay(sheet, model, pile)


def _doubt_stiff_clay(sheet: "Sheet[LateralPile]", model: NonlinearPile, pile: Deflection) -> None:
    """Stiff clay may be brittle, which matters once it is pushed past y_50."""
    for i, layer in enumerate(model.site.ground.layers):
        is_clay = layer.curve in ("matlock", "api_clay") and not layer.py_table
        if not is_clay or max(layer.S_u or 0, layer.S_u_bottom or 0) <= STIFF_CLAY:
            continue
        inside = model.springs.index == i
        if not inside.any():
            continue
        S_u = model.site.ground.undrained_strength(model.springs.z[inside], model.springs.index[inside])
        moved = np.abs(pile.u[model.nodes[inside], 0])
        y_50 = py_curves.clay_y50(model.site.ground.of("eps50", i), model.site.d)
        if ((S_u > STIFF_CLAY) & (moved > y_50)).any():
            sheet.warn(
                f"soil.{i}.S_u: clay above {STIFF_CLAY:g} kPa is pushed past y_50, on a curve that was derived for "
                "soft clay. Stiff clay may lose strength sooner. Give the layer a py_table if you have one.",
                f"soil.{i}.S_u：该层 S_u 大于 {STIFF_CLAY:g} kPa 且位移已超过 y_50，而所用曲线是按软黏土得出的。"
                "硬黏土的抗力可能更早下降，如有试验曲线宜输入 py_table。",
            )
