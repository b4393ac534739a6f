"""The kinds of question in an exercise: a number, a choice of words, and a design. Each marks its own answers."""

import itertools
import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from pilekit.core.case import Case
from pilekit.core.errors import ConvergenceError, InputError
from pilekit.core.quantity import Quantity, digits
from pilekit.core.result import Check
from pilekit.core.sheet import Sheet
from pilekit.core.units import read_number

TOLERANCE = 0.01  # room for a hand calculation's rounding
DESIGN_MARGIN = 0.03  # over the least pile volume
_STRIDE = 11
_GROUPED = re.compile(r"^\s*[-+]?[1-9]\d{0,2}(,\d{3})+(?!\d)")  # thousands, as in 5,000

Sizes = tuple[float, ...]  # a value of each option of a design
Verdict = tuple[bool, str]
Key = tuple[str, float | str, str]  # a name, its answer as it is to be typed, and the unit

ALREADY_SET = ContextVar("already_set", default=False)  # an exercise that was handed out is marked, fair or not

_volumes_of_exercise: dict[Any, dict[Sizes, float]] = {}


class Unsuitable(Exception):
    """These numbers make no fair exercise, so others are drawn."""


def require(fair: Any) -> None:
    if not fair and not ALREADY_SET.get():
        raise Unsuitable


def _read(answer: Any, quantity: Quantity) -> float:
    """An answer in the base unit. A bare number is in the unit that the question names."""
    return read_number(
        _GROUPED.sub(lambda found: found[0].replace(",", ""), str(answer)), quantity.unit, quantity.shown_unit
    )


@dataclass(frozen=True)
class Number:
    """`slips` are hints, each with the value that its mistake leads to.

    A variant is fair only if those are far from the answer. `small_slips` may lie near it.
    """

    name: str
    quantity: Quantity
    value: float
    slips: Mapping[str, float] = field(default_factory=dict)
    small_slips: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        require(self.value and all(abs(slip / self.value - 1) > 3 * TOLERANCE for slip in self.slips.values()))

    @property
    def names(self) -> tuple[str, ...]:
        return (self.name,)

    @property
    def forms(self) -> dict[str, str]:
        """What to type for each name, in a word or two."""
        return {self.name: self.quantity.shown_unit or "a number"}

    def ask(self) -> str:
        unit = self.quantity.shown_unit
        return f"`{self.name}`: the {self.quantity.en}" + (f", in {unit}" if unit else "")

    def key(self) -> Iterator[Key]:
        yield self.name, float(digits(self.value * self.quantity.scale, 5)), self.quantity.shown_unit

    def mark(self, answer: Any) -> Verdict:
        number = _read(answer, self.quantity)
        error = abs(number / self.value - 1)
        if error <= TOLERANCE:
            return True, f"right, it is {self.quantity.format(self.value)}."
        for hint, slip in self._likely_slips():
            if abs(number - slip) <= TOLERANCE * abs(slip):
                return False, hint
        side = "high" if number > self.value else "low"
        if error < 5 * TOLERANCE:
            return False, f"A little too {side}. Look at the small terms, and keep more digits on the way."
        return False, f"Too {side}."

    def accepts(self, answer: Any) -> bool:
        return self.mark(answer)[0]

    def _likely_slips(self) -> Iterator[tuple[str, float]]:
        """This question's own slips, then those of units and sign."""
        yield from self.slips.items()
        yield from self.small_slips.items()
        unit = self.quantity.shown_unit
        answer_in = f", and answer in {unit}" if unit else ""
        thousand = f"You are out by a factor of 1,000. Work in kN, m and kPa{answer_in}."
        yield thousand, self.value * 1e3
        yield thousand, self.value / 1e3
        yield "The size is right. Look at the sign.", -self.value
        if not self.quantity.unit:
            per_cent = f"You are out by a factor of 100. Answer {'in per cent' if unit else 'with a fraction'}."
            yield per_cent, self.value * 100
            yield per_cent, self.value / 100


@dataclass(frozen=True)
class Choice:
    """`reasons` has a line for each word: why it is right, or what to think about if it is not."""

    name: str
    question: str
    value: str
    reasons: Mapping[str, str]

    @property
    def names(self) -> tuple[str, ...]:
        return (self.name,)

    @property
    def forms(self) -> dict[str, str]:
        return {self.name: " or ".join(f'"{word}"' for word in self.reasons)}

    def ask(self) -> str:
        *first, last = (f'`"{word}"`' for word in self.reasons)
        return f"`{self.name}`: {self.question} Answer {', '.join(first)} or {last}"

    def key(self) -> Iterator[Key]:
        yield self.name, self.value, ""

    def mark(self, answer: Any) -> Verdict:
        word = str(answer).strip(" .").lower()
        if word not in self.reasons:
            raise InputError(f"{answer!r:.60} is not one of {', '.join(map(repr, self.reasons))}")
        return word == self.value, ("right. " if word == self.value else "") + self.reasons[word]


def trend(name: str, what: str, before: float, after: float, reason: str, hint: str) -> Choice:
    """Whether a value rises, falls or stays the same. A change that is too small to see is not asked about."""
    same = math.isclose(before, after, rel_tol=1e-6)
    require(same or abs(after / before - 1) > 3 * TOLERANCE)
    word = "same" if same else "rises" if after > before else "falls"
    reasons = dict.fromkeys(("rises", "falls", "same"), hint) | {word: reason}
    return Choice(name, f"what happens to {what}?", word, reasons)


class Option(NamedTuple):
    """An input that the student chooses, and its allowed values, which are evenly spaced."""

    quantity: Quantity
    values: Sequence[float]

    def __str__(self) -> str:
        low, high, step = map(self.quantity.format, (self.values[0], self.values[-1], self.values[1] - self.values[0]))
        return f"{low} to {high}" + f" in steps of {step}" * (step != "1")


class _Failure(Exception):
    """Ends a calculation at its first failed check."""


class _UntilFailure(dict[str, Check]):
    def __setitem__(self, name: str, check: Check) -> None:
        if not check.passed:
            raise _Failure
        super().__setitem__(name, check)


def fails_no_check(case: Case) -> bool:
    """The same as `case.solve().passed`, and quicker: a class's exercises need tens of thousands of these."""
    sheet = Sheet(case)
    sheet.result.checks = _UntilFailure()
    try:
        case.calculate(sheet)
    except _Failure:
        return False
    return True


@dataclass(frozen=True)
class Cheapest:
    """The least pile volume that passes every check. `build` makes a case from a value of each option.

    A design's pile volume must be the same in every variant of the exercise, since it is worked out only once.
    `surely_fails` takes the same values as `build`. It may rule a design out without a solve.
    """

    options: Mapping[str, Option]
    build: Callable[..., Case]
    surely_fails: Callable[..., bool] | None = None
    _passing: dict[Sizes, bool] = field(default_factory=dict, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        designs = list(self._volumes)
        require(designs and not self._passes(designs[0]))  # the least of everything would be no design
        require(self._any_passes(designs))

    @cached_property
    def _volumes(self) -> dict[Sizes, float]:
        exercise = self.build.__code__, *(tuple(option.values) for option in self.options.values())
        if exercise not in _volumes_of_exercise:
            _volumes_of_exercise[exercise] = self.pile_volumes()
        return _volumes_of_exercise[exercise]

    def pile_volumes(self) -> dict[Sizes, float]:
        """The pile volume of every design that can be built, the least first."""
        volumes = {}
        for sizes in itertools.product(*(option.values for option in self.options.values())):
            with suppress(InputError):
                volumes[sizes] = self.build(*sizes).pile_volume()
        return dict(sorted(volumes.items(), key=lambda item: round(item[1], 9)))

    def _passes(self, sizes: Sizes) -> bool:
        if sizes not in self._passing:
            try:
                is_hopeless = self.surely_fails is not None and self.surely_fails(*sizes)
                self._passing[sizes] = not is_hopeless and fails_no_check(self.build(*sizes))
            except (InputError, ConvergenceError):
                self._passing[sizes] = False
        return self._passing[sizes]

    def _any_passes(self, designs: list[Sizes]) -> bool:
        """Neighbours tend to fail together, so the dearest is tried first, and then the rest in long strides."""
        dearest_first = designs[::-1]
        return any(self._passes(sizes) for start in range(_STRIDE) for sizes in dearest_first[start::_STRIDE])

    @cached_property
    def _best(self) -> Sizes:
        return next(filter(self._passes, self._volumes))

    @property
    def forms(self) -> dict[str, str]:
        return {name: option.quantity.shown_unit or "a number" for name, option in self.options.items()}

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.options)

    def ask(self) -> str:
        return "\n".join(f"`{name}`: the {one.quantity.en}, {one}" for name, one in self.options.items())

    def key(self) -> Iterator[Key]:
        for (name, (quantity, _)), value in zip(self.options.items(), self._best, strict=True):
            yield name, float(digits(value * quantity.scale)), quantity.shown_unit

    def _sizes(self, answers: Sequence[Any]) -> Sizes:
        sizes = []
        for (name, option), answer in zip(self.options.items(), answers, strict=True):
            number = _read(answer, option.quantity)
            if not (match := [value for value in option.values if math.isclose(value, number)]):
                raise InputError(f"{name} = {answer!r:.60} is not among the choices, {option}")
            sizes += match
        return tuple(sizes)

    def accepts(self, *answers: Any) -> bool:
        """Whether `mark` would call these answers right. It is quicker, since it need not find the best design."""
        sizes = self._sizes(answers)
        if not self._passes(sizes):
            return False
        volume = self._volumes[sizes]
        much_cheaper = [other for other, less in self._volumes.items() if volume / less - 1 > DESIGN_MARGIN]
        return not self._any_passes(much_cheaper)

    def mark(self, *answers: Any) -> Verdict:
        case = self.build(*self._sizes(answers))
        try:
            checks = (result := case.solve()).checks
        except ConvergenceError as error:
            return False, f"This design fails: {error}"
        if failed := [f"{check.quantity.en}, {check}" for check in checks.values() if not check.passed]:
            return False, f"This design fails: {'; '.join(failed)}."
        excess = case.pile_volume() / self._volumes[self._best] - 1
        if excess > DESIGN_MARGIN:
            return False, f"It passes, but takes {100 * excess:.0f} % more concrete than the best design."
        governing = max(checks.values(), key=lambda check: check.ratio)
        unchecked = ' The verdict "incomplete" is right too, since some inputs are not given.' * bool(result.unchecked)
        return True, f"right. The check nearest its limit is {governing.quantity.en}, {governing}.{unchecked}"


Question = Number | Choice | Cheapest
