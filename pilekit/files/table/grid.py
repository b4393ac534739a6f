"""Cells of text that know where they came from, and the refusal that a reader's option can answer."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from unicodedata import normalize

from pilekit.core.errors import InputError

MAX_CELLS = 1_000_000


class Exact(str):
    """A cell that was stored as a number, so that its point is a decimal point for certain."""


def cell_text(value: object) -> str:
    if isinstance(value, float):
        return "" if value != value else Exact(f"{value:.15g}")
    return "" if value is None else " ".join(normalize("NFC", str(value)).replace("\u200b", "").split())


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(f"it spans more than the limit of {MAX_CELLS:,} cells. Copy the table into a file of its own.")


def letters(index: int) -> str:
    """A column as a spreadsheet names it: A, B, ... AA."""
    return (letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def listed(items: Iterable[str], most: int = 12) -> str:
    names = list(items)
    if len(names) > most:
        names[most:] = [f"{len(names) - most} more"]
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


@dataclass(frozen=True)
class CellGrid:
    """One sheet or text file. Rows may differ in length; blank ones are kept, so that numbers match the file's."""

    rows: list[list[str]]
    sheet: str = ""
    delimiter: str = ""  # of a text file; " " where only spaces part the cells, so that a blank one leaves no trace
    notes: tuple[str, ...] = ()  # what had to be guessed
    merged: Mapping[tuple[int, int], str] = field(default_factory=dict)  # cells covered by a merged cell above them
    whole: frozenset[int] = frozenset()  # short rows of which the user has said that they lack only their last cells
    unturned: "CellGrid | None" = None  # the grid as it was, if rows and columns have changed places

    @property
    def turned(self) -> bool:
        return self.unturned is not None

    def cell(self, row: int, column: int) -> str:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""

    def line(self, row: int) -> str:
        """The cells of a row as one text."""
        return " ".join(filter(None, self.rows[row]))

    def row_name(self, row: int) -> str:
        return f"column {letters(row)}" if self.turned else f"row {row + 1}"

    def column_name(self, column: int) -> str:
        return f"row {column + 1}" if self.turned else f"column {letters(column)}"

    def where(self, row: int, column: int) -> str:
        return ", ".join(sorted((self.row_name(row), self.column_name(column)), reverse=True))

    def turn(self, most: int) -> "CellGrid":
        """The first `most` rows as columns."""
        head = self.rows[:most]
        width = min(max(map(len, head), default=0), MAX_CELLS // most)
        rows = [[self.cell(row, column) for row in range(len(head))] for column in range(width)]
        return replace(self, rows=rows, merged={}, unturned=self, delimiter=self.delimiter.strip(",;|\t"))


def how(option: str, key: str, value: str) -> str:
    """How to give an option of the readers, in each of the places where a table is named."""
    flag = "--" + (option.removesuffix("s") if key else option).replace("_", "-")
    in_python = f'{{"{key}": "{value}"}}' if key else f'"{value}"'
    typed = f"{key}={value}" if key else value
    in_file = f'{{ {key} = "{value}" }}' if key else f'"{value}"'
    return (
        f'{option}={in_python} in Python, {flag} "{typed}" on the command line, '
        f'or {{ file = "…", {option} = {in_file} }} in a case file'
    )


class Ambiguity(InputError):
    """A table has several readings. The reader's `option` (its `key`, if it is a dict) picks one of `choices`.

    With no choices, the option takes a value that only the user knows.
    """

    def __init__(self, problem: str, option: str, key: str, choices: Mapping[str, str]) -> None:
        super().__init__(problem, option, key, choices)
        self.problem, self.option, self.key, self.choices = problem, option, key, choices  # value: label

    def __str__(self) -> str:
        if not self.choices:
            return f"{self.problem}. Give it as {how(self.option, self.key, '…')}."
        return f"{self.problem}. Choose one, as in {how(self.option, self.key, next(iter(self.choices)))}."
