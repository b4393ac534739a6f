"""Forty-two measured piles of Nejad and Jaksa (2017), beside the curves that their cone soundings predict."""

import math
from typing import Any

import numpy as np
import pandas as pd

from pilekit.core.case import Case
from pilekit.files.cases import load
from pilekit.files.shipped import DATA


def measured_piles() -> dict[int, Case]:
    """Each as a case with its `load_test`, by its number in the source. Its title says what type of pile it is."""
    piles, points = (pd.read_csv(DATA / "measured" / f"load_test_{name}.csv") for name in ("piles", "points"))
    return {row.pile: _case(row, points[points.pile == row.pile]) for _, row in piles.iterrows()}


def _case(row: pd.Series, points: pd.DataFrame) -> Case:
    """The readings stand for equal fifths of the pile. The shortening of any part above the ground is taken off."""
    u, A, EA, length = row.perimeter_cm / 100, row.base_area_cm2 / 1e4, 1e3 * row.EA_MN, row.embedded_m
    if row.end == "Open":  # its perimeter includes the inside, and its area is that of the ring
        outline = {"d": u / (2 * math.pi) + 2 * A / u, "wall_thickness": 2 * A / u, "end": "open"}
    elif abs(A / u**2 - 1 / 16) < abs(A / u**2 - 1 / (4 * math.pi)):
        outline, A = {"shape": "square", "d": u / 4}, u**2 / 16
    else:
        outline, A = {"d": u / math.pi}, u**2 / (4 * math.pi)
    installation = "precast" if row.installation == "Driven" else "bored"
    soil = [{"thickness": length / 5, "q_c": 1e3 * row[f"qc{i}_MPa"], "f_s": row[f"fs{i}_kPa"]} for i in range(1, 6)]
    soil[-1]["thickness"] = length - 4 * round(length / 5, 9)
    q_c = 1e3 * row.qc_tip_MPa
    soil.append({"thickness": math.inf, "q_c": q_c, "f_s": min(q_c * soil[-1]["f_s"] / soil[-1]["q_c"], 3000)})
    settlement = points.settlement_mm / 1e3 - points.load_kN * max(row.length_m - length, 0) / EA
    title = f"{row.installation}, {row.end}".lower()
    pile = outline | {"length": length, "E": min(max(EA / A, 1e6), 3e8), "installation": installation}
    test = {"load": points.load_kN.max() / 3, "load_test": np.c_[points.load_kN, settlement.clip(lower=0)]}
    return load({"kind": "axial_pile", "method": "cpt", "title": title, "soil": soil, "pile": pile, **test})


def measured_over_predicted() -> pd.DataFrame:
    """The ratio of the loads at 10 and 25 mm, for each pile whose test went so far."""
    rows: dict[int, dict[str, Any]] = {}
    for number, case in measured_piles().items():
        tables = case.solve().tables
        test, curve = tables.columns("load_test"), tables.columns("curve")
        rows[number] = {"type": case.title}
        for mm in (10, 25):
            measured = np.interp(mm / 1e3, test["settlement"], test["load"], right=np.nan)
            rows[number][f"at {mm} mm"] = measured / np.interp(mm / 1e3, curve["settlement"], curve["load"])
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("pile")


def scatter(ratios: pd.DataFrame) -> pd.DataFrame:
    """The count, the median and the coefficient of variation of those ratios, by type of pile."""
    both = pd.concat([ratios, ratios.assign(type="all")])
    return both.groupby("type").agg(["count", "median", ("CoV", lambda x: x.std() / x.mean())]).round(2)
