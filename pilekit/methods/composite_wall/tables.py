"""The tables of a composite wall's result. Each is built when it is first asked for."""

from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from pilekit.core.errors import ConvergenceError, InputError
from pilekit.core.quantity import Text
from pilekit.core.result import Columns, Result
from pilekit.core.sheet import Sheet
from pilekit.methods.composite_wall import soil_cement
from pilekit.methods.composite_wall.excavation import Excavation
from pilekit.methods.composite_wall.outputs import ENVELOPES, FACTORS, MODELS
from pilekit.methods.composite_wall.stability import Stability

if TYPE_CHECKING:
    from pilekit.methods.composite_wall.case import CompositeWall

_SLICES = {
    "overall_stability": ("slices", Text("Slices of the critical circle", "最危险滑弧的土条")),
    "support_circle": ("support_slices", Text("Slices of the circle about the support", "绕最下层支点滑弧的土条")),
}


def by_model(case: "CompositeWall") -> dict[str, Result]:
    """The case solved by each model in which it stands: piles alone may be too short, or may give way."""
    results = {}
    for model in MODELS if case.wall else ["pile_only"]:
        with suppress(InputError, ConvergenceError):
            results[model] = case.replace(model=model).solve()
    return results


def add_tables(sheet: "Sheet[CompositeWall]", dug: Excavation, stability: Stability) -> None:
    case, last = sheet.case, dug.stages[-1]
    if case.struts:
        sheet.table("struts", Text("Struts", "支撑"), partial(_struts, dug))
    if len(dug.stages) > 1:
        sheet.table("stages", Text("Stages", "各工况"), partial(_stages, dug))
        sheet.table(
            "envelope", Text("Envelopes of all stages", "各工况包络"), lambda: dug.columns(dug.envelope(*ENVELOPES))
        )
    if case.wall:
        sheet.table("models", Text("The models side by side", "各计算模型对比"), partial(_models, case))
    sheet.table(
        "profile", Text("Along the wall, fully dug", "沿墙身分布（开挖到底）"), lambda: dug.columns(last.diagrams)
    )
    sheet.table(
        "pressures", Text("Pressures, fully dug", "水土压力（开挖到底）"), lambda: dug.columns(dug.pressures(last))
    )
    if case.working_wall:
        title = Text("Soil-cement, fully dug", "水泥土应力（开挖到底）")
        sheet.table("stresses", title, lambda: dug.columns(soil_cement.stresses(dug, last)))
    sheet.table("stability", Text("Factors of safety at each stage", "各工况安全系数"), partial(_factors, stability))
    for check, (name, title) in _SLICES.items():
        worst = stability.worst(check)
        if worst and worst.slip:
            sheet.table(name, title, worst.slip.columns)


def _struts(dug: Excavation) -> Columns:
    struts = dug.case.struts
    indices = range(len(struts))
    largest = [dug.largest_force(i)[0] for i in indices]
    columns: Columns = {
        "strut": [i + 1 for i in indices],
        "z": [strut.depth for strut in struts],
        "stiffness": dug.stiffness.struts[: len(struts)],
        "fitted_at": dug.fitted_at[: len(struts)],
        "final_force": [dug.stages[-1].struts.get(i, 0.0) for i in indices],
        "strut_force": largest,
    }
    if all(strut.spacing for strut in struts):
        columns["member_force"] = np.array([strut.spacing for strut in struts]) * largest
    return columns


def _stages(dug: Excavation) -> Columns:
    stages = dug.stages
    return {
        "stage": np.arange(len(stages)) + 1,
        "dig_depth": [stage.dig for stage in stages],
        "struts": [len(stage.struts) for stage in stages],
        "strut_force": [max(stage.struts.values(), default=0.0) for stage in stages],
        "max_displacement": [stage.largest("displacement") for stage in stages],
        "max_moment": [stage.largest("moment") for stage in stages],
        "soil_resultant": [stage.soil_resultant for stage in stages],
        "passive_resultant": [stage.passive_resultant for stage in stages],
    }


def _models(case: "CompositeWall") -> Columns:
    results = by_model(case)
    columns: Columns = {"model": [Text(model, MODELS[model].zh) for model in results]}
    for name in case.headline:
        columns[name] = [result.values[name] for result in results.values()]
    return columns


def _factors(stability: Stability) -> Columns:
    rows = [(check, found) for check in FACTORS for found in stability.findings(check)]
    return {
        "check": [FACTORS[check].name for check, _ in rows],
        "stage": [found.dig.number for _, found in rows],
        "dig_depth": [found.dig.depth for _, found in rows],
        "factor": [float(found.factor) for _, found in rows],
    }
