"""The search for the cheapest design that passes, over choices, whole numbers and continuous inputs."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

import numpy as np
from scipy import optimize

from pilekit.study.runner import Runner
from pilekit.study.solver import Row, checks_in
from pilekit.study.variables import Point, Variable, is_number

Key = tuple[float, ...]  # a design: the index of each choice, and the share of each continuous range

POLISHED = 6  # sets of choices whose continuous inputs are refined at a time
STEP = 0.01  # of a continuous range, to the next design
FAR = 1e3  # the ratio that stands for inf


class Axis:
    """One input as the search sees it: the index of one of its `choices`, or else a share of its range."""

    def __init__(self, variable: Variable, given: Any) -> None:
        self.name = variable.name
        self.choices: Sequence[Any] = ()
        if not variable.is_range(given):
            self.choices = variable.values(given)
            if all(map(is_number, self.choices)):
                self.choices = sorted(set(self.choices))
        else:
            self.low, self.high = variable.bounds(given)
            if variable.whole:
                self.choices = range(int(self.low), int(self.high) + 1)
        self.end = len(self.choices) - 1 if self.choices else 1
        self.given = self._place(variable.present)

    def _place(self, value: Any) -> float:
        """Where a value lies on this axis; for one that is not on it, the middle."""
        if self.choices:
            return self.choices.index(value) if value in self.choices else self.end // 2
        return float(np.clip((value - self.low) / (self.high - self.low), 0, 1)) if is_number(value) else 0.5

    def value(self, x: float) -> Any:
        if self.choices:
            return self.choices[int(x)]
        return min(self.low + round(x, 12) * (self.high - self.low), self.high)  # a bound is met exactly


class Search:
    """The designs solved so far. Each is solved once."""

    def __init__(self, axes: Sequence[Axis], runner: Runner) -> None:
        self.axes, self.runner = axes, runner
        self.ends = np.array([axis.end for axis in axes], float)
        self.discrete = np.array([bool(axis.choices) for axis in axes])
        self.seen: dict[Key, Row] = {}  # in the order of the runner's table
        self.budget_ran_out = False

    def point(self, key: Key) -> Point:
        return {axis.name: axis.value(x) for axis, x in zip(self.axes, key, strict=True)}

    def rows(self, designs: Iterable[Any]) -> list[Row]:
        """What is known of each design. Those that are new are solved."""
        places = np.array(list(designs), float).reshape(-1, len(self.axes)).clip(0, self.ends)
        places = np.where(self.discrete, places.round(), places)
        keys = [tuple(place) for place in places.tolist()]
        new = list(dict.fromkeys(key for key in keys if key not in self.seen))
        rows: list[Row] = []
        try:
            self.runner.run([self.point(key) for key in new], rows)
        finally:
            self.seen.update(zip(new, map(_essentials, rows), strict=False))
        return [self.seen[key] for key in keys]

    def ranked(self) -> list[Key]:
        """Those that pass, by cost and then by the size of their inputs; then the rest, by how far they fail."""
        return sorted(self.seen, key=lambda key: (self.seen[key]["excess"], self.seen[key]["cost"], key))

    def neighbours(self, key: Key) -> np.ndarray:
        """The designs one step away in one input."""
        steps = np.diag(np.where(self.discrete, 1.0, STEP))
        return np.vstack([key + steps, key - steps]).clip(0, self.ends)

    def evolve(self, budget: int, seed: int) -> None:
        """Differential evolution, a generation to a batch. A design that passes beats any that fails."""

        def column(name: str, x: np.ndarray) -> np.ndarray:
            return np.array([row[name] for row in self.rows(x.T)])

        size = min(max(40, 10 * len(self.axes)), max(budget // 10, 5))
        generations = budget // size
        found = optimize.differential_evolution(
            partial(column, "cost"),
            [(0, end) for end in self.ends],
            strategy="rand1bin",  # slower than the default to settle, and less often on the wrong whole numbers
            popsize=math.ceil(size / len(self.axes)),
            maxiter=generations,
            tol=1e-3,
            recombination=0.9,
            constraints=optimize.NonlinearConstraint(lambda x: column("excess", x)[None], -np.inf, 0),
            integrality=self.discrete,
            polish=False,
            vectorized=True,
            updating="deferred",
            x0=[axis.given for axis in self.axes],
            rng=seed,
        )
        self.budget_ran_out = found.nit >= generations

    def refine(self) -> None:
        """Polish the most promising sets of choices, then those next to the best, until none is better."""
        done: set[Key] = set()
        starts = np.array(self.ranked())
        best = None
        while True:
            best_start: dict[Key, np.ndarray] = {}  # for each set of choices
            for start in starts:
                best_start.setdefault(tuple(start[self.discrete]), start)
            fresh = [choices for choices in best_start if choices not in done]
            for choices in fresh if best else fresh[:POLISHED]:
                self._polish(best_start[choices])
                done.add(choices)
            previous, best = best, self.ranked()[0]
            if best == previous:
                return
            starts = self.neighbours(best)

    def trim(self) -> None:
        """Lower each continuous input that does not change the cost, as far as the design still passes."""
        for axis in np.flatnonzero(~self.discrete):
            self._lower(np.array(self.ranked()[0]), axis)

    def _lower(self, start: np.ndarray, axis: np.intp) -> None:
        best, step_down = self.rows([start])[0], start.copy()
        step_down[axis] -= STEP
        if not best["excess"] and self.rows([step_down])[0]["cost"] == best["cost"]:
            self._reach(start, axis, 0.0, lambda row: not row["excess"] and row["cost"] <= best["cost"])

    def _reach(self, start: np.ndarray, axis: np.intp, end: float, is_good: Callable[[Row], bool]) -> float:
        """How far one input can go toward `end` while the design stays good, by bisection."""
        good, bad, trial = start[axis], end, start.copy()
        trial[axis] = end
        for _ in range(14):
            if is_good(self.rows([trial])[0]):
                good = trial[axis]
            else:
                bad = trial[axis]
            trial[axis] = (good + bad) / 2
        return good

    def _polish(self, start: np.ndarray) -> None:
        """Bring the continuous inputs up against the checks."""
        free, origin = ~self.discrete, self.rows([start])[0]
        if not free.any() or origin["excess"] == math.inf:
            return
        scale = abs(origin["cost"]) or 1.0

        def row(x: np.ndarray) -> Row:
            design = start.copy()
            design[free] = np.nan_to_num(x)
            return self.rows([design])[0]

        def margins(x: np.ndarray) -> list[float]:
            found = row(x)
            missing = FAR if found["excess"] == math.inf else 0.0
            ratios = (min(found["ratios"].get(name, missing), FAR) for name in origin["ratios"])
            # A hair inside each limit, so that the end point passes; but a check may stand at its limit throughout.
            return [1 - ratio - 1e-7 if abs(ratio - 1) > 1e-12 else 0.0 for ratio in ratios]

        # An input goes only as far as the case has an answer: a pile may leave the soil table.
        reach = partial(self._reach, start, is_good=lambda found: found["excess"] != math.inf)
        optimize.minimize(
            lambda x: min(row(x)["cost"] / scale, FAR),
            start[free],
            method="SLSQP",
            bounds=[(reach(axis, 0), reach(axis, 1)) for axis in np.flatnonzero(free)],
            constraints=[{"type": "ineq", "fun": margins}] if origin["ratios"] else [],
            options={"maxiter": 12, "ftol": 1e-8, "eps": 1e-5},
        )


def _essentials(row: Row) -> Row:
    """What the search needs of a row. `excess` is 0 for a design that passes, and inf for one that has no answer."""
    ratios = {name: row[f"checks.{name}.ratio"] for name in checks_in(row)}
    failed = [name for name in ratios if not row[f"checks.{name}"]]
    excess = math.inf if row["error"] else sum(min(ratios[name], FAR) - 1 + 1e-12 for name in failed)
    return {"cost": row.get("cost", math.inf), "excess": excess, "ratios": ratios, "failed": failed}
