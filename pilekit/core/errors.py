"""The two ways in which a calculation is refused."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any


class InputError(ValueError):
    """An input is wrong. The message names the field, the value and what is allowed.

    Example:
        >>> import pilekit as pk
        >>> try:
        ...     pk.load("yang2012").replace(mu=-1)
        ... except pk.InputError as error:
        ...     print(str(error).split(":")[0])
        mu
    """


class IncompleteInput(InputError):
    """Some values are missing. The calculation stopped at the first, and there may be more."""

    def completed(self, case: Any) -> InputError:
        """The same refusal, with all that `case` lacks."""
        return self


class ConvergenceError(RuntimeError):
    """A solve did not converge, or the ground collapsed before it took the whole load.

    Example:
        >>> import pilekit as pk
        >>> try:
        ...     result = pk.load("lateral_pile").solve()
        ... except pk.ConvergenceError as error:
        ...     print(f"The ground does not hold this load. {error}")
    """


@contextmanager
def led_by(name: object) -> Iterator[None]:
    """Put the name of an input or a file before any refusal that is raised inside this block."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def suggestion(name: str, known: Iterable[str]) -> str:
    """The nearest valid name as a question, or else all the valid names."""
    names = list(known)
    near = [n for n in names if n.lower() == name.lower()] or get_close_matches(name, names, n=1, cutoff=0.5)
    return f"Did you mean {near[0]!r}?" if near else f"Valid names: {', '.join(names)}."
