"""Lines of text with too few cells. An empty cell is often lost in a paste, and the later ones then slip left."""

import json
import re
from collections.abc import Iterator
from functools import partial

from pilekit.core.errors import InputError
from pilekit.files.table.asides import is_aside
from pilekit.files.table.cells import factor, figure, has_numbers, is_missing, looks_numeric
from pilekit.files.table.grid import Ambiguity, CellGrid, letters
from pilekit.files.table.header import MAX_COLUMNS, HeadedColumn, unit_in
from pilekit.files.table.options import END
from pilekit.files.table.reading import Reading

_SPAN_OR_MARK = re.compile(r"^[>≥]?[\d.]|^inf|∞|^未|^缺|^not |^absent", re.IGNORECASE)  # such as 0-2 and "not proven"
_COHESIONLESS = re.compile(r"[砂砾]$|石$|\b(?:sand|gravel)$", re.IGNORECASE)

Sizes = dict[int, tuple[float, float]]  # by column, the least and the greatest number in the rows that are whole


def check_short_rows(reading: Reading) -> None:
    """Ask which cells are empty, wherever a short line could be read in more than one way."""
    grid = reading.grid
    if grid.unturned:
        _check_across(reading, grid.unturned)
        return
    if not grid.delimiter:
        return
    _check_short_header(reading)
    width = len(reading.header.columns)
    valued = [row for row in reading.body if has_numbers(grid.rows[row])]
    short = [row for row in valued if len(grid.rows[row]) < width and row not in grid.whole]
    if not short:
        return
    columns = reading.likely_columns()
    numeric = {column.index for column in columns if reading.is_number(column.key)}
    for row in set(valued) - set(short):
        numeric |= {index for index, cell in enumerate(grid.rows[row][:width]) if looks_numeric(cell)}
    sizes = _sizes([grid.rows[row][:width] for row in valued if len(grid.rows[row]) >= width])
    for row in short:
        cells = grid.rows[row]
        lacks_only_text = len(cells) > max(numeric, default=0) and looks_numeric(cells[max(numeric, default=0)])
        if not lacks_only_text and not is_aside(next(filter(None, cells))):
            _check_row(reading, row, columns, sizes)


def _check_short_header(reading: Reading) -> None:
    """Numbers under no heading, at the end of pasted rows, show that a merged heading may have come as one cell."""
    columns, rows = reading.header.columns, reading.body[:10]
    numeric = [column for column in columns if has_numbers(reading.content(column, rows))]
    lost = len(columns) - max((column.index + 1 for column in columns if column.heading), default=len(columns))
    merged = next((c for c in numeric if c.heading and not c.key and not unit_in(c.heading)), None)
    if reading.grid.delimiter != "\t" or not lost or columns[-1] not in numeric or merged is None:
        return
    later = [c for c in columns[merged.index :] if c.key and reading.is_number(c.key) and c.key not in reading.asked]
    if later:
        kept = {column.key: letters(column.index) for column in later}
        moved = {column.key: letters(column.index + lost) for column in later}
        units = {column.key: column.unit for column in later if column.unit}
        as_typed = partial(json.dumps, ensure_ascii=False)
        raise InputError(
            f"the header ends before {reading.grid.column_name(columns[-1].index)}, so {merged.heading!r} may be a "
            f"heading over several columns. If it is, give columns={as_typed(moved)}, units={as_typed(units)}. "
            f"If it is not, give columns={as_typed(kept)}."
        )


def _check_row(reading: Reading, row: int, columns: list[HeadedColumn], sizes: Sizes) -> None:
    cells, headed = reading.grid.rows[row], reading.header.columns

    def read(line: list[str]) -> list[str]:
        return ["" if c.index >= len(line) or is_missing(line[c.index]) else line[c.index] for c in columns]

    def is_plausible(line: list[str]) -> bool:
        return all(_suits(reading, column, cell) for column, cell in zip(columns, read(line), strict=True))

    ways = {gap: line for gap, line in _with_a_gap(cells, len(headed)) if read(line) != read(cells)}
    gaps = [gap for gap, line in ways.items() if is_plausible(line)]
    if not gaps:
        return
    if all(_is_far_too_small(sizes, ways[gap]) for gap in gaps) and _is_in_line(sizes, cells, min(g[0] for g in gaps)):
        reading.notes.append(f"Row {row + 1} is short. By the size of its numbers, it lacks only its last cells.")
        return
    if any(map(_COHESIONLESS.search, cells)):  # a sand most often lacks its cohesion
        gaps.sort(key=lambda gap: headed[gap[0]].key != "c")
    choices = {",".join(map(letters, gap)): " and ".join(headed[i].heading or letters(i) for i in gap) for gap in gaps}
    if is_plausible(cells):
        choices[END] = "the last"
    raise _question(row, len(cells), len(headed), choices)


def _numbers(line: list[str]) -> dict[int, float]:
    return {index: float(cell) for index, cell in enumerate(line) if re.fullmatch(r"\d+(?:\.\d+)?", cell, re.ASCII)}


def _sizes(lines: list[list[str]]) -> Sizes:
    sizes: Sizes = {}
    for line in lines:
        for index, number in _numbers(line).items():
            least, greatest = sizes.get(index, (number, number))
            sizes[index] = min(least, number), max(greatest, number)
    return sizes


def _is_far_too_small(sizes: Sizes, line: list[str]) -> bool:
    """Whether a number is under a tenth of any in its column, as a shaft resistance is among tip resistances."""
    return any(index in sizes and 0 < 10 * number < sizes[index][0] for index, number in _numbers(line).items())


def _is_in_line(sizes: Sizes, line: list[str], start: int) -> bool:
    """Whether each number from the column `start` on is of the size of the others in its column."""
    later = {index: number for index, number in _numbers(line).items() if index >= start}
    return all(index in sizes and sizes[index][0] / 5 <= n <= 2 * sizes[index][1] for index, n in later.items())


def _with_a_gap(cells: list[str], width: int) -> Iterator[tuple[range, list[str]]]:
    """The line with a run of empty cells put in at each place, the longest runs first."""
    for size in range(min(width - len(cells), 12), 0, -1):
        for start in range(len(cells)):
            yield range(start, start + size), cells[:start] + [""] * size + cells[start:]


def _suits(reading: Reading, column: HeadedColumn, cell: str) -> bool:
    """Whether a cell could stand in a column."""
    quantity = reading.quantities[column.key]
    if not cell:
        return column.key not in reading.vocabulary.needed
    try:
        numbers = figure(cell, set()).readings
    except InputError:
        return not quantity.unit or (column.key in reading.vocabulary.needed and bool(_SPAN_OR_MARK.search(cell)))
    if not quantity.unit:
        return column.key in ("number", "borehole", "label")
    scale = factor(column.unit, quantity.unit)
    return not scale or any(quantity.valid[0] <= number * scale <= quantity.valid[1] for number in numbers)


def _check_across(reading: Reading, lines: CellGrid) -> None:
    """In a table that runs across the page, a short line is a quantity that one of the items lacks."""
    if not lines.delimiter or not reading.body:
        return
    width = min(reading.body[-1] + 1, MAX_COLUMNS)
    for column in reading.likely_columns():
        cells = lines.rows[column.index]
        if reading.is_number(column.key) and column.index not in lines.whole:
            gaps = [gap for gap, _ in _with_a_gap(cells, width) if gap[0] >= reading.body[0] and any(cells[gap[0] :])]
            if gaps:
                choices = {",".join(map(letters, gap)): f"column {letters(gap[0])}" for gap in gaps}
                raise _question(column.index, len(cells), width, choices | {END: "the last"})


def _question(row: int, given: int, width: int, choices: dict[str, str]) -> Ambiguity:
    meanings = ", ".join(f'"{value}" for {label}' for value, label in list(choices.items())[:12])
    problem = (
        f"row {row + 1} has {given} cells, but the header has {width}, so its numbers may have slipped to the left. "
        f"Say which cell is empty: {meanings}"
    )
    if END in choices:
        problem += f'. If all short rows lack only their last cells, blanks="{END}" settles them together'
    return Ambiguity(problem, "blanks", str(row + 1), choices)
