"""The inputs that a study varies: their dotted names, and their values, bounds or distributions."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from numbers import Integral, Real
from typing import Any

import numpy as np

from pilekit.core.case import Case
from pilekit.core.errors import InputError, led_by, suggestion
from pilekit.core.inputs import Field, Inputs, fields
from pilekit.core.quantity import Quantity, Text
from pilekit.core.units import read_number

MAX_CASES = 1_000_000

Point = dict[str, Any]  # the changes that make one case of a study


@dataclass(frozen=True)
class Variable:
    """One input, with its declaration and the value that the case gives it."""

    name: str
    field: Field
    present: Any
    group: Text | None = None  # that it lies in

    @property
    def quantity(self) -> Quantity:
        """Its declaration, named after its group as well: "long piles: length"."""
        quantity = self.field.quantity
        if not self.group:
            return quantity
        return quantity.but(en=f"{self.group}: {quantity.en}", zh=f"{self.group.zh}：{quantity.zh}")

    @property
    def whole(self) -> bool:
        return self.field.number is int

    def plain(self, value: Any) -> Any:
        """A value in the base unit. One that cannot be read is left for the case to refuse."""
        if isinstance(value, np.generic | np.ndarray):
            value = value.tolist()
        if isinstance(value, str) and self.field.number and value not in self.field.words:
            with suppress(InputError):
                value = read_number(value, self.field.quantity.unit)
        return int(value) if self.whole and isinstance(value, float) and value.is_integer() else value

    def values(self, given: Any) -> list[Any]:
        """A list of values, in the base unit."""
        if isinstance(given, str | Mapping) or not np.iterable(given):
            raise InputError(f"{self.name}: {given!r:.60} is not a list of values")
        if not hasattr(given, "__len__"):
            given = list(islice(given, MAX_CASES + 1))
        if not len(given):
            raise InputError(f"{self.name}: the list of values is empty")
        check_size(len(given))
        return [self.plain(value) for value in given]

    def bounds(self, given: Any) -> tuple[float, float]:
        """A valid (low, high) in the base unit."""
        if not self.field.number:
            raise InputError(f"{self.name}: this input is not a number, so it has no (low, high)")
        if not isinstance(given, tuple | list | np.ndarray) or len(given) != 2:
            raise InputError(f"{self.name}: {given!r:.60} is not a pair (low, high)")
        with led_by(self.name):
            low, high = (self.field.quantity.number(value, self.whole) for value in given)
        if not low < high < np.inf:
            raise InputError(f"{self.name}: in {given!r}, low must be less than high, and both finite")
        return low, high

    def is_range(self, given: Any) -> bool:
        """Whether `given` is a range, which is a tuple of two numbers, and not a list of choices."""
        return isinstance(given, tuple) and len(given) == 2 and all(is_number(self.plain(value)) for value in given)

    def draw(self, given: Any, u: np.ndarray) -> list[Any]:
        """The quantiles `u` of a scipy distribution, of a uniform range, or of equally likely choices."""
        if quantile := getattr(given, "ppf", None) or getattr(given, "icdf", None):
            if not self.field.number:
                raise InputError(f"{self.name}: this input is not a number; give a list of its values")
            if callable(given):
                raise InputError(f"{self.name}: give the distribution its parameters, as in scipy.stats.norm(240, 20)")
            drawn = np.asarray(quantile(u), float) if np.ndim(quantile(0.5)) == 0 else np.array(np.nan)
            if not np.isfinite(drawn).all():
                raise InputError(f"{self.name}: the distribution gives no single finite value; check its parameters")
            return (drawn.round().astype(int) if self.whole else drawn).tolist()
        if self.is_range(given):
            low, high = self.bounds(given)
            if self.whole:
                return (low + u * (high - low + 1)).astype(int).tolist()
            return (low + u * (high - low)).tolist()
        if isinstance(given, str) or not np.iterable(given):
            raise InputError(f"{self.name}: {given!r:.60} is not a scipy distribution, a (low, high) or a list")
        choices = self.values(given)
        return [choices[i] for i in (u * len(choices)).astype(int)]


def is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def variable(case: Case, name: str) -> Variable:
    """The input with this dotted name. It may lie in a group that is not set, or in a list of numbers."""
    group: type[Inputs] | None = type(case)
    value: Any = case
    holder: Any = case
    field: Any = None
    names: list[Text] = []
    for key in str(name).replace("[", ".").replace("]", "").split("."):
        if isinstance(value, tuple):
            if not key.isdecimal() or int(key) >= len(value):
                raise InputError(f"{name}: {key!r} is not an item of this list, which has {len(value)}, counted from 0")
            value = value[int(key)]
            singular, count = names[-1].split()[0].removesuffix("s"), int(key) + 1
            names[-1] = Text(f"{singular} {count}", f"{names[-1].zh} {count}")
        elif group and key in fields(group):
            holder, field = value, fields(group)[key]
            group, value = field.part, getattr(value, key, None)
            names.append(field.quantity.name)
        else:
            known = (entry.path for entry in case.entries())
            raise InputError(f"{name!r} is not an input of this case. {suggestion(str(name), known)}")
    if field.many and is_number(value):  # an item of a list of numbers
        return Variable(name, replace(field, number=float), value)
    return Variable(name, field, value, group=names[-2] if len(names) > 1 and not isinstance(holder, Case) else None)


def variables(case: Case, inputs: Mapping[str, Any], what: str) -> list[Variable]:
    """The inputs that are the keys of `inputs`. `what` says what its values should be."""
    check_case(case)
    if not isinstance(inputs, Mapping) or not inputs:
        raise InputError(f"inputs: {inputs!r:.60} is not a dict that gives one or more dotted names {what}")
    return [variable(case, name) for name in inputs]


def points(names: Iterable[str], rows: Iterable[Iterable[Any]]) -> list[Point]:
    keys = tuple(names)
    return [dict(zip(keys, row, strict=True)) for row in rows]


def check_case(case: Any) -> None:
    if not isinstance(case, Case):
        raise InputError(f"case: {case!r:.60} is not a case; pilekit.load gives one")


def check_size(count: int) -> None:
    if count > MAX_CASES:
        raise InputError(f"This study has {count:,} cases, more than the limit of {MAX_CASES:,}")


def check_whole(name: str, value: Any, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name}: {value!r:.60} is not a whole number of at least {least}")
    return int(value)


def check_confidence(confidence: Any) -> None:
    if not is_number(confidence) or not 0 < confidence < 1:
        raise InputError(f"confidence: {confidence!r:.60} is not between 0 and 1, such as 0.95")
