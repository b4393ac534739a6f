"""The arguments with which a user settles how a table is read."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from pilekit.core.errors import InputError, suggestion
from pilekit.files.table.grid import CellGrid

ByQuantity = Mapping[str, str] | None
Blanks = Mapping[Any, str] | str | None

OPTIONS = ("sheet", "units", "columns", "encoding", "rows", "blanks")  # those that every reader takes
EVERY_ROW = 0  # among the `blanks`, this stands for all rows
END = "end"


@dataclass(frozen=True)
class TableOptions:
    units: dict[str, str] = field(default_factory=dict)
    columns: dict[str, str] = field(default_factory=dict)
    rows: tuple[range, ...] = ()  # those to read, counted from 0; with none, all are read

    @classmethod
    def of(cls, known: Collection[str], units: ByQuantity, columns: ByQuantity, rows: str | None) -> Self:
        """The options as a user gives them, checked against the `known` quantities."""
        return cls(_by_quantity("units", units, known), _by_quantity("columns", columns, known), _ranges(rows))

    def takes(self, row: int) -> bool:
        return not self.rows or any(row in span for span in self.rows)

    def leaves_out(self, key: str) -> bool:
        return self.columns.get(key, "").lower() == "none"

    def points_to(self, key: str) -> bool:
        return key in self.columns and not self.leaves_out(key)


def file_and_options(given: Any) -> tuple[Any, dict[str, Any]]:
    """The two parts of a table that is given as its source alone, or as {"file": source} with options."""
    options = dict(given) if isinstance(given, Mapping) else {"file": given}
    return options.pop("file", None), options


def check_options(names: Iterable[Any], known: Collection[str] = OPTIONS, lead: str = "") -> None:
    for name in names:
        if name not in known:
            raise InputError(f"{lead}{name!r} is not an option of this table. {suggestion(str(name), known)}")


def checked_keys(option: str, given: Any, known: Collection[str]) -> dict[str, Any]:
    if not isinstance(given, Mapping | None):
        raise InputError(f"{option}: {given!r:.60} is not a table of names and values")
    for key in given or {}:
        if key not in known:
            raise InputError(f"{option}: {key!r} is not a quantity. {suggestion(str(key), known)}")
    return dict(given or {})


def _by_quantity(option: str, given: ByQuantity, known: Collection[str]) -> dict[str, str]:
    return {key: str(value).strip() for key, value in checked_keys(option, given, known).items()}


def _ranges(rows: str | None) -> tuple[range, ...]:
    if rows is None:
        return ()
    spans = [re.fullmatch(r"\s*(\d{1,7})\s*(?:[-–~]\s*(\d{1,7})\s*)?", part) for part in str(rows).split(",")]
    ranges = tuple(range(int(span[1]) - 1, int(span[2] or span[1])) for span in spans if span)
    if len(ranges) < len(spans) or not all(ranges):
        raise InputError(f'rows: {rows!r:.60} is not a list of rows of the file, such as "3-8" or "3-5, 7"')
    return ranges


def rows_as_text(rows: list[int]) -> str:
    """The value of the option `rows` that reads just these."""
    runs: list[list[int]] = []
    for row in sorted(rows):
        if runs and runs[-1][1] == row:
            runs[-1][1] = row + 1
        else:
            runs.append([row + 1, row + 1])
    return ",".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)


def with_blanks(grid: CellGrid, blanks: Blanks) -> CellGrid:
    """The grid with the empty cells that the user says were lost. Those at the end of a row need no place."""
    if blanks is None:
        return grid
    given = {EVERY_ROW: END} if blanks == END else blanks
    wrong = InputError(f'blanks: {blanks!r:.60} is not "{END}", or rows and their empty columns, such as {{"3": "D"}}')
    if not isinstance(given, Mapping):
        raise wrong
    lost = {}  # the columns (from 0), by the number of their row
    for row, columns in given.items():
        names = [] if columns == END else str(columns).upper().replace(" ", "").split(",")
        if not re.fullmatch("[0-9]{1,7}", str(row)) or not all(re.fullmatch("[A-Z]{1,2}", name) for name in names):
            raise wrong
        lost[int(row)] = sorted(column_index(name) for name in names)
    rows = [list(cells) for cells in grid.rows]
    for number, places in lost.items():
        if number > len(rows) or (number == EVERY_ROW and places):
            raise InputError(f"blanks: there is no row {number}")
        for place in places:
            rows[number - 1].insert(place, "")
    whole = range(len(rows)) if EVERY_ROW in lost else [number - 1 for number in lost]
    return replace(grid, rows=rows, whole=frozenset(whole))


def column_index(name: str) -> int:
    """The place, from 0, of a column that a spreadsheet calls A, B, ... AA."""
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(name))) - 1
