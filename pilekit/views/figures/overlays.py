"""One diagram against depth, of one result or of several, with measured points."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from pilekit.core.errors import InputError, led_by
from pilekit.core.quantity import Quantity, Text
from pilekit.core.result import Result
from pilekit.views.drawing.panels import STYLES, Panel

MEASURED = Text("measured", "实测")
_NOT_PROFILES = ("struts", "anchors", "curves", "working_points")  # tables whose depths do not follow one member


def diagrams(result: Result) -> dict[str, str]:
    """The table that holds each quantity that can be drawn against depth."""
    found: dict[str, str] = {}
    for table in sorted(result.tables, key=lambda name: name != "profile"):
        if table not in (*_NOT_PROFILES, "models") and "z" in (columns := result.tables.columns(table)):
            found = {name: table for name, one in columns.items() if name != "z" and one.dtype.kind == "f"} | found
    return found


def overlay(results: Mapping[str, Result], name: str | None, measured: Any = None) -> Panel:
    """The keys label the curves."""
    panel = None
    for number, (label, result) in enumerate(results.items()):
        known, outputs = diagrams(result), result.case.outputs
        if name not in known:
            whose = f" of {label}" if label else ""
            raise InputError(f"view: {name!r} is not a diagram{whose}. Its diagrams are: {', '.join(known) or 'none'}.")
        if panel is None:
            panel = Panel(outputs[name], outputs["z"])
            panel.limit(x=0, colour="#888888", style="-")
        elif panel.x and panel.x.unit != outputs[name].unit:
            raise InputError(f"view: {name} of {label} is in {outputs[name].unit}, and the first is in {panel.x.unit}")
        columns = result.tables.columns(known[name])
        panel.curve(columns[name], columns["z"], label, number, STYLES[number % len(STYLES)])
    if panel is None or panel.x is None or panel.y is None:
        raise InputError("There is no result to plot")
    for label, (z, values) in readings(measured, panel.y, panel.x).items():
        panel.points(values, z, label, marker="os^D"[len([m for m in panel.marks if m.kind == "points"]) % 4])
    return panel


def readings(measured: Any, along: Quantity, quantity: Quantity) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """Measured points in base units, by their labels."""
    if measured is None:
        return {}
    sets = measured if isinstance(measured, Mapping) else {MEASURED: measured}
    return {label: _pairs(points, along, quantity) for label, points in sets.items()}


def _pairs(points: Any, along: Quantity, quantity: Quantity) -> tuple[np.ndarray, np.ndarray]:
    """A heading such as "y (mm)" gives its column's unit. Other bare numbers are in base units."""
    units = ["", ""]
    if isinstance(points, pd.DataFrame):
        units = [str(heading).rpartition("(")[2].rstrip(") ") if "(" in str(heading) else "" for heading in points]
        points = points.dropna().to_numpy().tolist()
    points = list(points) if np.iterable(points) else []
    if not points or any(np.shape(pair) != (2,) for pair in points):
        raise InputError(f"measured: give pairs [{along.en}, {quantity.en}], or a DataFrame with those two columns")
    columns = []
    for column, unit, one in zip(zip(*points, strict=True), units, (along, quantity), strict=True):
        unbounded = one.but(valid=(-np.inf, np.inf))
        with led_by("measured"):
            columns.append(np.array([unbounded.number(f"{value} {unit}") for value in column]))
    return columns[0], columns[1]
