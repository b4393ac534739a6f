"""Back-analysis: the inputs that best explain some measurements, and how well the measurements fix them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, Unpack

import numpy as np
import pandas as pd
from scipy import optimize, stats

from pilekit.core.case import Case
from pilekit.core.errors import InputError
from pilekit.core.result import Result
from pilekit.study.measurements import Series, compares_loads, predictions, read_measured, read_sigma
from pilekit.study.runner import Options, Runner, Study, run_warnings
from pilekit.study.solver import Row
from pilekit.study.table import labels, require_solved
from pilekit.study.variables import Point, Variable, check_confidence, check_whole, is_number, variables

_FORECASTS = ("final_settlement", "asaoka_settlement", "hyperbolic_settlement")
STARTS = 3  # descents, each from one of the best of a spread of trial points
STEP = 1e-3  # of finite differences, as a share of the range: wide enough to pass over a change of mesh
TANGLED = 0.1  # the singular value of two unit columns whose correlation is 0.99
SINGULAR = 1e-4  # below this, a singular value of unit columns is only the error of the differences


@dataclass(frozen=True, repr=False, eq=False)
class Fit(Study):
    """`table` gives each input's `value`, its standard error `std`, and its interval from `low` to `high`.

    Where the measurements do not fix an input, `std` is inf and the interval is the bounds. `residuals` sets each
    reading beside what the fitted case gives.
    """

    inputs: Point
    result: Result
    correlation: pd.DataFrame
    residuals: pd.DataFrame
    measured: list[Series]
    confidence: float

    @property
    def case(self) -> Case:
        return self.result.case

    def _accounts(self) -> list[str]:
        outputs, values = self.case.outputs, self.result.values
        shown = [name for name in _FORECASTS if name in values and "asaoka_settlement" in values]
        forecasts = "\n".join(f"{outputs[name].en}: {outputs[name].format(values[name])}" for name in shown)
        return list(dict.fromkeys([*filter(None, [forecasts]), *(one.account for one in self.measured)]))

    def _describe(self) -> tuple[str, list[Sequence[str]]]:
        quantities, count = labels(self.runs), len(self.residuals)
        cells: list[Sequence[str]] = [("input", "fitted", "standard error", f"{100 * self.confidence:g} % interval")]
        for name, value, std, low, high in self.table.itertuples():
            show = quantities[name].format
            spread = (show(std, 2), f"{show(low, 3)} to {show(high, 3)}") if std < np.inf else ("not known", "")
            cells.append((name, show(value), *spread))
        return f"Fitted to {count} measurement{'s' * (count > 1)}", cells


class _Misfit:
    """Weighted residuals on the unit cube. An input whose bounds are both positive is spread by its logarithm."""

    def __init__(self, varied: Sequence[Variable], bounds: np.ndarray, readings: np.ndarray, sigma: np.ndarray) -> None:
        self.varied, self.bounds, self.readings, self.sigma = varied, bounds, readings, sigma
        self.log = bounds[:, 0] > 0
        self.start, end = self._scaled(bounds[:, 0]), self._scaled(bounds[:, 1])
        self.span = end - self.start
        self.names = [v.name for v in varied]
        self.seen: dict[tuple[float, ...], np.ndarray] = {}

    def _scaled(self, x: np.ndarray) -> np.ndarray:
        return np.log(x, out=x.astype(float), where=self.log)

    def inputs(self, u: np.ndarray) -> np.ndarray:
        x = self.start + self.span * u.clip(0, 1)
        return np.exp(x, out=x, where=self.log).clip(*self.bounds.T)

    def point(self, u: np.ndarray) -> Point:
        return dict(zip(self.names, self.inputs(u).tolist(), strict=True))

    def present(self) -> np.ndarray:
        """Where the case itself lies, within the bounds."""
        x = np.array([v.present if is_number(v.present) else np.nan for v in self.varied], float)
        return np.nan_to_num((self._scaled(x.clip(*self.bounds.T)) - self.start) / self.span, nan=0.5).clip(0, 1)

    def at(self, runner: Runner, us: np.ndarray) -> np.ndarray:
        """A row of residuals for each point; NaN where the case fails, from which the optimiser steps back."""
        new = list(dict.fromkeys(key for key in map(tuple, us) if key not in self.seen))
        rows: list[Row] = []
        try:
            runner.run([self.point(np.array(u)) for u in new], rows)
        finally:
            for u, row in zip(new, rows, strict=False):
                self.seen[u] = (np.array(row.get("_predicted", np.nan)) - self.readings) / self.sigma
        return np.array([self.seen[tuple(u)] for u in us])

    def jacobian(self, runner: Runner, u: np.ndarray) -> np.ndarray:
        """Central differences, one-sided at a bound or beside a case that fails."""
        steps = STEP * np.eye(len(u))
        us = np.vstack([u, u + steps, u - steps]).clip(0, 1)
        r = self.at(runner, us)
        failed = np.isnan(r).any(axis=1)
        us[failed], r[failed] = u, r[0]
        (ahead, behind), (upper, lower) = np.split(r[1:], 2), np.split(us[1:], 2)
        return (ahead - behind).T / np.maximum(np.diag(upper - lower), 1e-12)

    def ranked(self) -> list[np.ndarray]:
        """The points that solved, the best first."""
        squares = {u: float(r @ r) for u, r in self.seen.items() if np.isfinite(r).all()}
        return [np.array(u) for u in sorted(squares, key=squares.__getitem__)]


def fit(
    case: Case,
    inputs: Mapping[str, Any],
    measured: Any,
    *,
    sigma: Any = None,
    confidence: float = 0.95,
    seed: int = 0,
    **options: Unpack[Options],
) -> Fit:
    """The `inputs`, each within its (low, high), that best explain the measurements, by least squares.

    Arguments:
        case: the case to start from.
        inputs: a (low, high) for each dotted name, in kN, m and kPa or as text with a unit.
        measured: the readings of values, `{"strut_force": 213}`; or the columns of a table, of which the first says
            where the readings were taken, `{"profile": {"z": depths, "displacement (mm)": readings}}`; or a file of
            readings, `"readings.csv"` or `{"profile": "readings.csv"}`. An axial pile takes its `load_test`.
        sigma: the standard deviation of a reading, in its base unit or as text with a unit, or a dict with one for
            each quantity. Without it, the scatter about the fit is used.
        confidence: of the intervals, between 0 and 1.
        seed: fixes the trial points from which the search starts.
        options: `tied`, `workers`, `client`, `resume` and `progress`, as in `sweep`.

    Example:
        >>> import pilekit as pk
        >>> found = pk.fit(pk.load("lateral_pile"), {"H": (10, 300)}, {"max_moment": "77.1 kN·m"})
        >>> round(found.inputs["H"])
        50
    """
    varied = variables(case, inputs, "a pair (low, high)")
    check_confidence(confidence)
    bounds = np.array([v.bounds(inputs[v.name]) for v in varied], float)
    for v in varied:
        if v.whole:
            raise InputError(f"{v.name}: a whole number cannot be fitted; sweep it")
    series = read_measured(case, measured)
    series = [one.by_settlement() if one.is_load_test and compares_loads(sigma) else one for one in series]
    readings = np.concatenate([one.readings for one in series])
    misfit = _Misfit(varied, bounds, readings, read_sigma(case, series, sigma))
    trials = stats.qmc.LatinHypercube(len(varied), rng=check_whole("seed", seed, 0)).random(8 * len(varied))
    plan = "fit", bounds, series, misfit.sigma, seed
    descents, J = [], None
    with Runner(case, varied, plan, None, options, measure=partial(predictions, series)) as runner:
        misfit.at(runner, np.vstack([misfit.present(), trials]).clip(1e-6, 1 - 1e-6))
        for start in misfit.ranked()[:STARTS]:
            descents.append(_descend(misfit, runner, start))
        if descents:
            best = min(descents, key=lambda descent: descent.cost)
            J = misfit.jacobian(runner, best.x)
    runs = runner.table()
    require_solved(runs)
    u = misfit.ranked()[0] if J is None else best.x
    notes = run_warnings(runs)
    spread = _Spread(np.eye(len(u)), loose=np.ones(len(u), bool))  # an interrupted fit fixes nothing
    if J is not None:
        spread = _spread(misfit, best, descents, J, sigma is not None, notes)
    table, correlation = _estimates(misfit, u, spread, confidence)
    point = runner.with_ties(misfit.point(u))
    by_day = [np.c_[one.at, one.readings] for one in series if one.along == "day" and one.name == "settlement"]
    monitored = {"monitoring": by_day[0]} if by_day and hasattr(case, "monitoring") else {}
    result = case.replace(point | monitored).solve()
    return Fit(table, runs, notes, point, result, correlation, _residuals(series, misfit, u), series, confidence)


class _Spread(NamedTuple):
    """How well the readings fix the inputs, on the unit cube."""

    covariance: np.ndarray  # for readings of unit variance
    loose: np.ndarray  # whether each input is left unfixed
    variance: float = 1.0  # of a weighted reading
    dof: float = np.inf  # the degrees of freedom of that variance; inf if it was given


def _spread(
    misfit: _Misfit, best: Any, descents: list[Any], J: np.ndarray, sigma_given: bool, notes: list[str]
) -> _Spread:
    """From the Jacobian J at the best point. Doubts about the fit are added to `notes`."""
    size = np.abs(misfit.readings / misfit.sigma).max()
    covariance, loose, rank = _covariance(J, size, misfit.names, notes)
    r = misfit.seen[tuple(best.x)]
    spare_readings = len(r) - rank
    variance, dof = 1.0, np.inf
    if not sigma_given and spare_readings > 0:
        variance, dof = r @ r / spare_readings, spare_readings
    elif not sigma_given:
        advice = "" if loose.all() else " Give sigma for intervals."
        notes.append(f"There are no more readings than inputs, so a match proves little.{advice}")
        loose[:] = True
    notes += _doubts(misfit, best, descents, None if sigma_given else variance, spare_readings)
    return _Spread(covariance, loose, variance, dof)


def _estimates(misfit: _Misfit, u: np.ndarray, spread: _Spread, confidence: float) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The table of fitted inputs in their own units, and that of their correlations."""
    names = pd.Index(misfit.names, name="input")
    deviation = np.sqrt(np.diag(spread.covariance))
    std = np.where(spread.loose, np.inf, deviation * np.sqrt(spread.variance))
    half_width = stats.t.ppf((1 + confidence) / 2, spread.dof) * std
    values = misfit.inputs(u)
    slope = misfit.span * np.where(misfit.log, values, 1)  # of each input against its place on the cube
    low, high = misfit.inputs(u - half_width), misfit.inputs(u + half_width)
    columns = {"value": values, "std": std * slope, "low": low, "high": high}
    correlation = spread.covariance / np.outer(deviation, deviation)
    return pd.DataFrame(columns, names), pd.DataFrame(correlation, names, names)


def _residuals(series: list[Series], misfit: _Misfit, u: np.ndarray) -> pd.DataFrame:
    excess = misfit.seen[tuple(u)] * misfit.sigma  # of each computed value over its reading
    return pd.DataFrame(
        {
            "name": [one.name for one in series for _ in one.readings],
            "at": np.concatenate([one.at or [np.nan] * len(one.readings) for one in series]),
            "measured": misfit.readings,
            "computed": misfit.readings + excess,
            "residual": -excess,
        }
    )


def _descend(misfit: _Misfit, runner: Runner, start: np.ndarray) -> Any:
    def residuals(u: np.ndarray) -> np.ndarray:
        return misfit.at(runner, u[None])[0]

    limits = {"xtol": 1e-7, "ftol": 1e-9, "gtol": 1e-13, "max_nfev": 40 * len(start)}
    with np.errstate(divide="ignore", invalid="ignore"):  # inputs with no effect give a Jacobian of zeros
        return optimize.least_squares(residuals, start, partial(misfit.jacobian, runner), (0, 1), **limits)


def _covariance(J: np.ndarray, size: float, names: list[str], notes: list[str]) -> tuple[np.ndarray, np.ndarray, int]:
    """(JᵀJ)⁻¹, which inputs it leaves unfixed, and the rank of J. `size` is that of the weighted readings."""
    norms = np.linalg.norm(J, axis=0)
    idle = norms <= 1e-7 * max(size, norms.max())
    notes += [f"{name} has no effect on what is measured, so it is not fitted." for name in np.array(names)[idle]]
    norms[idle] = 1.0
    unit = np.where(idle, 0.0, J / norms)
    squares, directions = np.linalg.eigh(unit.T @ unit + np.diag(idle))
    singular = np.sqrt(squares.clip(0))
    weak, null = singular < TANGLED, singular < SINGULAR
    loose = idle | (np.linalg.norm(directions[:, null], axis=1) > 0.01)
    if weak.any():
        part = np.linalg.norm(directions[:, weak], axis=1)
        *others, last = np.array(names)[(loose & ~idle) | (part > 0.15 * part.max())]
        extent = "fully" if null.any() else "almost fully"
        notes.append(
            f"The measurements cannot tell {', '.join(others)} and {last} apart: a change in one is {extent} "
            "made up for by the rest. Fix one of them, or measure something else as well."
        )
    covariance = (directions / singular.clip(SINGULAR / 100) ** 2) @ directions.T
    if not loose.all():  # what is fixed takes nothing from the directions that are not
        fixed = np.ix_(~loose, ~loose)
        covariance[loose[:, None] != loose] = 0.0
        covariance[fixed] = ((directions[:, ~null] / squares[~null]) @ directions[:, ~null].T)[fixed]
    return covariance / np.outer(norms, norms), loose, int(np.sum(~null) - idle.sum())


def _doubts(misfit: _Misfit, best: Any, descents: list[Any], variance: float | None, dof: int) -> list[str]:
    """Warnings of a bound that is reached, a poor fit and a rival answer. `variance` is None if sigma was given."""
    notes, squares = [], 2 * best.cost
    for v, u in zip(misfit.varied, best.x, strict=True):
        if min(u, 1 - u) < 1e-4:
            notes.append(f"{v.name} is at its {'lower' if u < 0.5 else 'upper'} bound: the best fit may lie beyond it.")
    if not best.success:
        notes.append("The search stopped before it had converged.")
    scatter = np.sqrt(squares / len(best.fun))
    if variance is None and stats.chi2.sf(squares, max(dof, 1)) < 1e-3:
        notes.append(f"The fit is poor: the misfit is {scatter:.3g} times sigma, so the intervals are too narrow.")
    elif variance is not None and scatter > (0.2 if dof > 0 else 1e-3):
        notes.append(f"The fit is poor: the misfit is {100 * scatter:.3g} % of the readings. Check units and signs.")
    tolerance = 4.0 if variance is None else max(4 * variance * (dof > 0), 1e-10)
    for other in descents if np.linalg.matrix_rank(best.jac, rtol=SINGULAR) == len(best.x) else ():
        # Another valley is one that the straight-line model of this one would place far higher.
        step = other.x - best.x
        if 2 * other.cost - squares < tolerance < np.sum((best.jac @ step) ** 2) / 4 and np.abs(step).max() > 0.05:
            rival = zip(misfit.varied, misfit.inputs(other.x), strict=True)
            values = ", ".join(f"{v.name} = {v.quantity.format(x)}" for v, x in rival)
            return [*notes, f"Another answer fits about as well: {values}."]
    return notes
