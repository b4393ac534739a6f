"""Student numbers, from a class list as a registry exports it."""

import re
import unicodedata
from collections.abc import Mapping
from numbers import Real
from typing import Any

from pilekit.core.errors import InputError
from pilekit.files.table import CellGrid, Source, named, read_grids
from pilekit.files.table.grid import letters, listed

MAX_STUDENTS = 5000
_HEADING = re.compile(
    r"(student|matriculation|candidate|registration|sisuser|sis|orgdefined)(id|number|no|nr|code)s?|idnumber|"
    r"(学生)?[学學]籍?[号號]|学生编号"
)
_VAGUE_HEADING = re.compile(r"student|id|sid")
_FOOTER = re.compile(
    r"人数|[合总小]计|^共.{0,9}[人名页]|^第.{1,5}页|"
    r"^(total|count|page|number of|enrol+ed)\b|^student, test$|^test student$",
    re.IGNORECASE,
)
_LOGIN = re.compile(r"[\w.@/-]+", re.ASCII)  # which counts as a number in a column that the user names
_NUMBER = re.compile(r"[A-Za-z]{0,6}[-_/]?\d[\w/-]*", re.ASCII)
_ROUNDED = re.compile(r"\d([.,]\d*)?E\+\d+", re.IGNORECASE)


def student_key(student: Any) -> str:
    """What a variant is drawn from. Spaces, letter case and the leading zeros that spreadsheets drop do not count."""
    if isinstance(student, Real) and not isinstance(student, bool) and float(student).is_integer():
        student = int(student)  # type: ignore[call-overload]
    elif not isinstance(student, str):
        raise InputError(f"student: {student!r:.60} is neither text nor a whole number")
    text = "".join(unicodedata.normalize("NFKC", str(student)).split()).casefold()
    return text.lstrip("0") or text[:1]


def distinct(students: Mapping[str, Any]) -> list[str]:
    """The numbers, from a dict by where each stands. Two that would get the same variant are refused."""
    if not 0 < len(students) <= MAX_STUDENTS:
        raise InputError(f"{len(students):,} students are given, and there may be 1 to {MAX_STUDENTS:,}")
    seen: dict[str, str] = {}
    for where, student in students.items():
        if (first := seen.setdefault(student_key(student), where)) != where:
            raise InputError(f"{where}: the student number {student!r:.60} is also at {first}")
    return [student if isinstance(student, str) else student_key(student) for student in students.values()]


def read_class_list(source: Source, sheet: str | int | None = None, column: str | None = None) -> list[str]:
    """The numbers under a heading such as "student number" or 学号, in the `column` named, or in a bare list."""
    with named(source):
        found = [(grid, cells) for grid in read_grids(source, sheet) if (cells := _numbers(grid, column))]
        if len(found) > 1:
            raise InputError(f"the sheets {listed(repr(grid.sheet) for grid, _ in found)} hold students. Name a sheet")
        if not found:
            raise InputError(
                f"no student numbers were found in a column {column!r:.60}"
                if column
                else 'no column of student numbers was found. Head it "student number" or 学号, or name a column'
            )
        return distinct(found[0][1])


def _numbers(grid: CellGrid, column: str | None) -> dict[str, str]:
    cells = {
        (r, c): unicodedata.normalize("NFKC", x) for r, row in enumerate(grid.rows) for c, x in enumerate(row) if x
    }
    found = {}
    starts = _starts(cells, column)
    if starts and not column:
        _check_other_blocks(grid, cells, starts)
    for first, c in starts:
        heading = cells.get((first - 1, c))  # which may come again on each page, with the lines over it
        for r in range(first, len(grid.rows)):
            if grid.rows[r] in grid.rows[:first] or any(_FOOTER.search(cell) for cell in grid.rows[r][: c + 1]):
                continue
            text = cells.get((r, c), "").lstrip("'")
            is_title = heading and cells.get((r + 1, c)) == heading and not _NUMBER.fullmatch(text.replace(" ", ""))
            if text in ("", heading) or (is_title and not _ROUNDED.fullmatch(text)):
                continue
            if _ROUNDED.fullmatch(text):
                raise InputError(f"{grid.where(r, c)}: a spreadsheet has rounded {text}. Save the numbers as text")
            if not _NUMBER.fullmatch(text.replace(" ", "")) and not (column and _LOGIN.fullmatch(text)):
                raise InputError(f"{grid.where(r, c)}: {text!r:.60} is not a student number")
            found[grid.where(r, c)] = text
    *others, (where, last) = found.items() or [("", "")]
    is_count = others and last.isdecimal() and int(last) == len(others)
    if is_count and all(len(text) > len(last) + 2 for _, text in others):
        raise InputError(f"{where}: {last} seems to be the count of the students. Delete it")
    return found


def _check_other_blocks(grid: CellGrid, cells: Mapping[tuple[int, int], str], starts: list[tuple[int, int]]) -> None:
    """Refuse a list in which numbers like the students' stand beside them, under no heading or a vague one."""
    row, first = starts[0]
    sample = cells.get((row, first), "")
    for c in sorted(set(range(len(grid.rows[row]))) - {c for _, c in starts}):
        text, heading = cells.get((row, c), ""), _word(cells.get((row - 1, c), ""))
        is_alike = len(text) == len(sample) > 3 and text[:2] == sample[:2] and text != sample and text.isalnum()
        if is_alike and (not heading or _VAGUE_HEADING.fullmatch(heading)):
            raise InputError(
                f"{grid.where(row, c)}: {text!r:.60} may start a second block of students. If it does, head it "
                f'"student number" or 学号. If it does not, give column="{letters(first)}".'
            )


def _word(heading: str) -> str:
    """A heading without spaces and signs, and without an ending such as "(class 2)" or the ".1" that pandas adds."""
    return re.sub(r"(?<=.)\([^()]*\)$|(?<=\D)\.\d$|[\W_]", "", heading).casefold()


def _starts(cells: Mapping[tuple[int, int], str], column: str | None) -> list[tuple[int, int]]:
    """The row and column of the first student number in each block. A long list is printed in blocks side by side."""
    numbers = [place for place, text in cells.items() if _NUMBER.fullmatch(text) or _ROUNDED.fullmatch(text)]
    logins = [place for place, text in cells.items() if column and _LOGIN.fullmatch(text)]
    lowest = {c: r for r, c in sorted(numbers + logins)}  # the last row with a number, by column
    for heading in [re.compile(re.escape(_word(column)))] if column else (_HEADING, _VAGUE_HEADING):
        headed = [(r, c) for (r, c), text in cells.items() if heading.fullmatch(_word(text)) and lowest.get(c, -1) > r]
        headed = [place for place in headed if cells[place] == unicodedata.normalize("NFKC", column or "")] or headed
        if headed:
            is_vague = heading is _VAGUE_HEADING  # "Student" beside "ID" is no second block
            rivals = [text for (r, c), text in cells.items() if r == headed[0][0] and re.search(r".\bid$", text, re.I)]
            if is_vague and rivals:
                raise InputError(f"{listed([cells[headed[0]], *rivals])} may each be the student number. Name a column")
            alike = [place for place in headed if not is_vague or _word(cells[place]) == _word(cells[headed[0]])]
            firsts = {c: r + 1 for r, c in reversed(alike)}
            return [(firsts[c], c) for c in sorted(firsts)]
    if column:
        return [place for place in numbers if letters(place[1]) == column.upper()][:1]
    bare = numbers and numbers[0][0] == min(r for r, _ in cells) and len(lowest) == 1
    return numbers[:1] if bare else []
