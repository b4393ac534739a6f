"""The one design that a panel holds, and the way back from each change. It knows no widget."""

import time
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from pilekit.core.case import Case
from pilekit.core.errors import InputError

_MOST_UNDONE = 100
_ONE_DRAG = 1.0  # s: moves of one slider that follow each other sooner are undone together
_MARKS = ("assumed", "confirmed")


class PanelState(NamedTuple):
    """`case` is the last valid case. The panel shows exactly that, unless something is `refused` or `unread`."""

    case: Case
    start: Case  # where Reset leads
    marked: Case  # the case whose values the lists `assumed` and `confirmed` speak of
    refused: dict[str, Any]  # changes that a later one may yet make good
    unread: str = ""  # why a table that the user has sent is not in the case

    @classmethod
    def of(cls, case: Case) -> "PanelState":
        return cls(case, case, case, {})

    def asking(self, changes: Mapping[str, Any]) -> "PanelState":
        """The state with these changes added to those that wait."""
        within = tuple(f"{path}." for path in changes)
        kept = {path: v for path, v in self.refused.items() if path not in changes and not path.startswith(within)}
        return self._replace(refused=kept | dict(changes))

    def settled(self) -> "PanelState":
        """The state with the waiting changes made. A value that the user has changed loses its marks."""
        case = self.case.replace(self.refused)
        marked = case if any(path.endswith(_MARKS) for path in self.refused) else self.marked
        lost = {path: names for path, names in _marks_that_hold(marked, case) if names != case.get(path)}
        return self._replace(case=case.replace(lost) if lost else case, marked=marked, refused={})


def _marks_that_hold(marked: Case, case: Case, prefix: str = "") -> Iterator[tuple[str, tuple[str, ...]]]:
    """Each list of marks, with only those inputs that are still as they were."""
    for mark in _MARKS:
        yield prefix + mark, tuple(kept for name in getattr(marked, mark) for kept in _unchanged(marked, case, name))
    for name, part in case:
        if isinstance(part, Case) and isinstance(before := getattr(marked, name), Case):
            yield from _marks_that_hold(before, part, f"{prefix}{name}.")


def _unchanged(marked: Case, case: Case, name: str) -> list[str]:
    """The name itself, or else the inputs under it that have kept their values."""
    top = name.partition(".")[0]
    if getattr(marked, top) == getattr(case, top):
        return [name]
    before, now = marked.values_under(name), case.values_under(name)
    if before == now:
        return [name]
    if before.keys() != now.keys():  # items have come or gone, so their numbers name other things
        return []
    return [path for path, value in before.items() if value == now[path] and value not in (None, "")]


class History:
    """The states that the panel has been in, the present one last."""

    def __init__(self, case: Case) -> None:
        self._states = [PanelState.of(case)]
        self._drag: tuple[str, float] = "", 0.0

    @property
    def now(self) -> PanelState:
        return self._states[-1]

    @property
    def can_undo(self) -> bool:
        return len(self._states) > 1

    def push(self, state: PanelState, slider: str = "") -> None:
        same_drag = slider and slider == self._drag[0] and time.monotonic() - self._drag[1] < _ONE_DRAG
        self._drag = slider, time.monotonic()
        if same_drag:
            self.amend(state)
        elif state != self.now:
            self._states = [*self._states[-_MOST_UNDONE:], state]

    def amend(self, state: PanelState) -> None:
        self._states[-1] = state

    def undo(self) -> None:
        self._drag = "", 0.0
        if self.can_undo:
            self._states.pop()

    def design(self) -> Case:
        """The case, if it is the one that the controls show."""
        state = self.now
        if state.unread:
            raise InputError("A table is not read yet. Finish that in the tab Files, or press Undo.")
        try:
            return state.settled().case if state.refused else state.case
        except InputError as error:
            raise InputError(f"A value is refused. Correct it, or press Undo.\n{error}") from None
