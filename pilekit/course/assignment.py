"""A notebook for each student, with that student's own numbers and nothing from which to read the answers."""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from pilekit.core.errors import InputError
from pilekit.core.inputs import differences, plain
from pilekit.course.exercise import Exercise, find_task, find_tasks
from pilekit.course.roll import Students, for_each, student_numbers
from pilekit.course.ticket import Ticket, issue, secret_of
from pilekit.files.cases import presets
from pilekit.files.output import PathLike, check_target, expanded, write

_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)

_INSTRUCTIONS = """\
# Assignment for student {student}

The numbers in this notebook are your own. The workbook's notebooks explain the methods: exercise 1.1 belongs to
notebook 01, exercise 2.1 to notebook 02, and so on.

1. Work each exercise. You may add as many cells as you like for your working.
2. In each cell of answers, replace `...` with a plain number in the unit shown, such as `12.3`, or with a word in
   quotation marks. **Type the number itself.** Your code is not run when it is marked, so a formula or the name of a
   variable earns no mark.
3. Save the notebook, and hand it in under its present name, `{file}`."""


def assign(
    students: Students,
    folder: PathLike,
    exercises: str | Iterable[str] | None = None,
    *,
    key: str,
    sheet: str | int | None = None,
    column: str | None = None,
    overwrite: bool = False,
    progress: bool = True,
) -> list[Path]:
    """Write a notebook for each student, with numbers that depend on the student and on `key`, and give their paths.

    Arguments:
        students: a list of their numbers, or a class list in any form that a soil table may take.
        folder: where the notebooks go. It is made if it does not exist.
        exercises: names such as "1.1", or a .py file of your own. By default, the sixteen on the papers.
        key: a word or phrase that the students do not know. It is written nowhere, and `mark` needs it again.
        sheet: the sheet of the class list, where it has several.
        column: the heading or the letter of the column of student numbers.
        overwrite: whether notebooks that are in the folder already may be replaced.
        progress: False hides the bar.

    Example:
        >>> import tempfile
        >>> import pilekit as pk
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     paths = pk.assign(["2026001", "2026002"], folder, ["1.1", "2.1"], key="autumn", progress=False)
        >>> [path.name for path in paths]
        ['2026001.ipynb', '2026002.ipynb']
    """
    secret = secret_of(key)
    names = [task.name for task in find_tasks(exercises)]
    numbers = student_numbers(students, sheet, column)
    if not all(number.strip() for number in numbers):
        raise InputError("students: one of the student numbers is empty")
    target = expanded(folder)
    try:
        target.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder} cannot be made a folder: {error.strerror or error}") from error
    paths = [check_target(target / file_name(student), overwrite) for student in numbers]
    notebooks = for_each(partial(_notebook_for, secret, names), numbers, "assign", progress)
    return [write(path, notebook, overwrite) for path, notebook in zip(paths, notebooks, strict=True)]


def file_name(student: str) -> str:
    """The student's number, made fit to name a file on any system."""
    stem = re.sub(r"[^\w-]", "_", student)[:40]
    if stem != student or _RESERVED_ON_WINDOWS.fullmatch(stem):
        stem += "_" + hashlib.sha256(student.encode(errors="replace")).hexdigest()[:6]
    return f"{stem}.ipynb"


def variable_name(prefix: str, exercise: str) -> str:
    """Such as `answers_1_2`."""
    return f"{prefix}_{exercise.replace('.', '_')}"


def _notebook_for(secret: bytes, names: list[str], student: str) -> str:
    ticket, exercises = issue(secret, student, [find_task(name) for name in names])
    cells = [_cell(kind, text, f"cell-{i}") for i, (kind, text) in enumerate(_contents(ticket, exercises))]
    metadata = {
        "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
        "pilekit_ticket": str(ticket),
    }
    notebook = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"


def _contents(ticket: Ticket, exercises: list[Exercise]) -> Iterator[tuple[str, str]]:
    """The kind and the text of each cell."""
    student = re.sub(r"[^\w/ -]", "_", ticket.student)
    yield "markdown", _INSTRUCTIONS.format(student=student, file=file_name(ticket.student))
    yield "code", "import pilekit as pk"
    for one in exercises:
        yield "markdown", f"---\n\n{one!r}"
        if one.case and not one.title.startswith("By hand"):
            yield "code", _explorer_code(one)
        yield "code", _answers_code(one)
    # The ticket is in the metadata as well, so it outlives the loss of either.
    yield "markdown", f"---\n\nLeave this line as it is. It tells the marker whose notebook this is: `{ticket}`"


def _cell(kind: str, text: str, name: str) -> dict[str, Any]:
    cell = {"cell_type": kind, "id": name, "metadata": {"deletable": False}, "source": text.splitlines(keepends=True)}
    return cell | {"execution_count": None, "outputs": []} if kind == "code" else cell


def _answers_code(one: Exercise) -> str:
    lines = [f"    {name}=...,  # {form}" for question in one.questions for name, form in question.forms.items()]
    return "\n".join([f"{variable_name('answers', one.name)} = dict(", *lines, ")"])


def _explorer_code(one: Exercise) -> str:
    """Code that makes the exercise's case from the nearest shipped one, and opens its sliders."""
    bases = {name: base for name, base in presets(one.case.kind).items() if type(base) is type(one.case)}
    changes = {name: {path: plain(new) for path, new in differences(bases[name], one.case)} for name in sorted(bases)}
    if not changes:
        raise InputError(f"case: that of exercise {one.name} must be of a kind that pilekit ships")
    nearest = min(changes, key=lambda name: len(str(changes[name])))
    lines = [f'    "{path}": {value!r},' for path, value in changes[nearest].items()]
    lines = [re.sub(r"\binf\b", '"inf"', line) for line in lines]
    variable = variable_name("case", one.name)
    return "\n".join([f'{variable} = pk.load("{nearest}").replace({{', *lines, "})", f"pk.explore({variable})"])
