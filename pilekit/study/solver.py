"""One solve as a row. This is all that a worker needs, so it leaves pandas alone."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, Literal, NamedTuple

import numpy as np

from pilekit.core.case import Case
from pilekit.core.errors import ConvergenceError, InputError, led_by, suggestion
from pilekit.core.quantity import Quantity
from pilekit.core.result import Check, Result
from pilekit.study.variables import Point, is_number

Row = dict[str, Any]
Measure = Callable[[Result], Row]  # more entries for a row; those whose names start with _ stay out of the table

COST = Quantity("C", "", "cost", "造价")
_OWN = ("cost", "passed", "error", "warnings", "verdict", "unchecked")


class Limit(NamedTuple):
    """A user's own check on a value: on its magnitude, or on the value with its sign."""

    value: str
    bound: float
    side: Literal["magnitude", "lower", "upper"]
    doubt: str = ""  # a warning, if the user may have meant something else

    @property
    def name(self) -> str:
        return f"{self.value}_at_{'least' if self.side == 'lower' else 'most'}"

    def sides(self, value: float) -> tuple[float, float]:
        """The demand and the limit, turned so that their ratio passes through 1 at the bound."""
        if self.side == "magnitude":
            return abs(value), self.bound
        smaller, larger = (self.bound, value) if self.side == "lower" else (value, self.bound)
        return (-larger, -smaller) if self.bound < 0 else (smaller, larger)


def read_limits(case: Case, limits: Mapping[str, Any] | None) -> list[Limit]:
    """`{"S": "20 mm"}` bounds the magnitude of S. `{"f": (480, None)}` gives a signed lower limit and an upper one."""
    if not isinstance(limits, Mapping | None):
        raise InputError(f"limits: {limits!r:.60} is not a dict that gives values their limits")
    read = []
    for name, given in (limits or {}).items():
        if name not in case.outputs:
            raise InputError(f"limits: {name!r} is not a value of this case. {suggestion(str(name), case.outputs)}")
        if isinstance(given, tuple | list | np.ndarray) and len(given) == 2:
            read += _signed_limits(name, case.outputs[name], *given)
        elif given is not None:
            read.append(_single_limit(name, case.outputs[name], given))
    return read


def _single_limit(name: str, quantity: Quantity, given: Any) -> Limit:
    bound = number(f"limits: {name}", quantity, given)
    if bound >= 0:
        return Limit(name, bound, "magnitude")
    doubt = (
        f"limits: {name}: no magnitude is negative, so {quantity.format(bound)} is taken as an upper limit with its "
        f"sign, and {quantity.format(2 * bound)} meets it. To bound the magnitude, give a positive limit. "
        "For a limit with a sign, give a pair (low, high)."
    )
    return Limit(name, bound, "upper", doubt)


def _signed_limits(name: str, quantity: Quantity, low: Any, high: Any) -> list[Limit]:
    limits = []
    if low is not None:
        limits.append(Limit(name, number(f"limits: {name}", quantity, low), "lower"))
    if high is not None:
        limits.append(Limit(name, number(f"limits: {name}", quantity, high), "upper"))
    if len(limits) == 2 and limits[0].bound > limits[1].bound:
        raise InputError(f"limits: {name}: the lower limit {low!r} is above the upper limit {high!r}")
    return limits


def number(where: str, quantity: Quantity, given: Any) -> float:
    """A finite number, or text with a unit, in the base unit of an output."""
    with led_by(where):
        return quantity.but(valid=(-math.inf, math.inf), endless=False).number(given)


@cache
def check_columns(name: str) -> tuple[str, str]:
    return f"checks.{name}", f"checks.{name}.ratio"


def checks_in(columns: Any) -> list[str]:
    """The names of the checks in a row or a table."""
    of_checks = [key.removeprefix("checks.") for key in map(str, columns) if key.startswith("checks.")]
    return [key.removesuffix(".ratio") for key in of_checks if key.endswith(".ratio")]


@lru_cache(maxsize=256)
def _one_a_line(unchecked: tuple[tuple[str, str], ...]) -> str:
    """Each check with what to give for it. Most rows of a study say the same, so they share one text."""
    return "\n".join(f"{name}: {' '.join(what_to_give.split())}" for name, what_to_give in unchecked)


def no_answer(reason: str, *, lasting: bool = True) -> Row:
    """The row of a case that could not be solved. If the reason is not `lasting`, a resumed study tries it again."""
    row = {"passed": False, "error": reason}
    return row if lasting else row | {"_try_again": True}


class Solver:
    """Turns changes into a row. It is what travels to a worker."""

    def __init__(
        self, case: Case, inputs: Iterable[str], limits: Sequence[Limit], measure: Measure | None, advice: bool
    ) -> None:
        self.case, self.limits, self.measure, self.advice = case, limits, measure, advice
        self.renamed = {name: f"values.{name}" for name in (*_OWN, *inputs) if name in case.outputs}

    def __call__(self, point: Point) -> Row:
        try:
            result = self.case.replace(point).solve()
        except (InputError, ConvergenceError) as error:
            return no_answer(str(error))
        except Exception as error:  # one bad case must not cost a long run its other rows
            return no_answer(f"{type(error).__name__}: {error}", lasting=not isinstance(error, MemoryError | OSError))
        row = self._row(result)
        return row | self.measure(result) if self.measure and not row["error"] else row

    def _row(self, result: Result) -> Row:
        checks = result.checks | result.advice if self.advice else dict(result.checks)
        for limit in self.limits:
            value = result.values.get(limit.value)
            if not isinstance(value, int | float):
                return no_answer(f"limits: this case gives no number for {limit.value}")
            sides = limit.sides(value)
            checks[limit.name] = Check(*sides, self.case.outputs[limit.value], "", sides)
        row = dict(result.values)
        for name in self.renamed.keys() & row.keys():
            row[self.renamed[name]] = row.pop(name)
        passed = True
        for name, check in checks.items():
            passed_column, ratio_column = check_columns(name)
            row[passed_column] = check.passed
            row[ratio_column] = check.ratio
            passed = passed and row[passed_column]
        unchecked = _one_a_line(tuple(result.unchecked.items()))
        row.update(passed=passed, error="", warnings=" ".join(result.warnings), unchecked=unchecked)
        return row

    def recalled(self, point: Point, row: Row) -> Result:
        """The result behind a recorded row."""
        columns = {name: self.renamed.get(name, name) for name in self.case.outputs}
        values = {name: row[column] for name, column in columns.items() if column in row}
        return _RecalledResult(self.case.replace(point), values)

    def quantities(self) -> dict[str, Quantity]:
        """The declaration of each value and check that a row may hold, in the order of the table."""
        case = self.case
        rules = case.rules | {limit.name: case.outputs[limit.value] for limit in self.limits}
        found = {self.renamed.get(name, name): quantity for name, quantity in case.outputs.items()} | {"cost": COST}
        for name, rule in rules.items():
            passed_column, ratio_column = check_columns(name)
            found[passed_column] = Quantity("", "", rule.en, rule.zh)
            found[ratio_column] = Quantity("r", "", f"{rule.en}, demand / limit", f"{rule.zh}，验算比值")
        return found


class _RecalledResult(Result):
    """Knows its case and its values, which is all that most costs read. Asked for more, it solves the case again."""

    def __init__(self, case: Case, values: Row) -> None:
        self.case = case
        self.values = values

    def __getattr__(self, name: str) -> Any:
        if name in self.values or "checks" in vars(self):
            return super().__getattr__(name)
        vars(self).update(vars(self.case.solve()))
        return getattr(self, name)


def price(cost: Callable[[Result], float] | None, result: Result) -> Row:
    """The measure of a design."""
    try:
        amount = cost(result) if cost else result.case.pile_volume()
    except NotImplementedError:
        raise InputError(
            "cost: this kind of case has no pile volume, so design does not know what to make least. Give cost a "
            "function of the result, such as cost=lambda result: result.case.length, or give the class a method "
            "pile_volume(self)."
        ) from None
    if not is_number(amount) or not math.isfinite(amount):
        raise InputError(f"cost: the function gave {amount!r:.60}, which is not a finite number")
    return {"cost": float(amount)}
