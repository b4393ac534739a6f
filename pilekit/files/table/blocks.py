"""Several tables on one sheet, one under another or side by side. Each keeps the rows and columns that it has there."""

import re
from dataclasses import replace
from itertools import pairwise

from pilekit.core.errors import InputError
from pilekit.files.table.cells import has_numbers, looks_numeric, normal
from pilekit.files.table.grid import Ambiguity, CellGrid, letters, listed
from pilekit.files.table.header import HeadedColumn, Header, Vocabulary, find_header, header_at, squash
from pilekit.files.table.options import Blanks, TableOptions, rows_as_text, with_blanks
from pilekit.files.table.sources import Source, read_grids

MAX_TABLES = 50  # on one sheet


def read_tables(
    source: Source, vocabulary: Vocabulary, sheet: str | int | None, encoding: str | None, blanks: Blanks
) -> list[Header]:
    """The header of each table in a source. There is at least one, although it may name no quantity."""
    grids = [with_blanks(grid, blanks) for grid in read_grids(source, sheet, encoding) if any(map(any, grid.rows))]
    if not grids:
        raise InputError("it is empty")
    return [table for grid in grids for table in find_tables(grid, vocabulary)]


def find_tables(grid: CellGrid, vocabulary: Vocabulary) -> list[Header]:
    """The header of each table, over a grid in which the other tables are blank."""
    whole = find_header(grid, vocabulary)
    if whole.grid.turned or not whole.columns:
        return [whole]
    starts = _starts(grid, vocabulary)
    stacked = [whole]
    if len(starts) > 1:
        bounds = pairwise([0, *starts[1:], len(grid.rows)])
        parts = [replace(grid, rows=[[]] * start + grid.rows[start:stop]) for start, stop in bounds]
        stacked = [find_header(part, vocabulary) for part in parts]
    return [table for header in stacked for table in _side_by_side(header, vocabulary)]


def _starts(grid: CellGrid, vocabulary: Vocabulary) -> list[int]:
    """Where each table begins, with its title. A header that is merely repeated begins none."""
    starts: list[int] = []
    words: list[str] = []
    below = 0  # the first row under the latest header
    wordy = [row for row, cells in enumerate(grid.rows) if sum(map(bool, cells)) > 1 and not has_numbers(cells)]
    for row in wordy[: 10 * MAX_TABLES]:
        if row < below or len(starts) == MAX_TABLES:
            continue
        header = header_at(grid, row, vocabulary)
        quantities = {key for key in header.keys - {"ground_level"} if vocabulary.quantities[key].unit}
        if len(header.keys) < 2 or not (starts or quantities):
            continue
        if words != (words := [squash(column.heading) for column in header.columns if column.heading]):
            starts.append(_title_above(grid, row, below))
        below = header.rows.stop
    return starts


def _title_above(grid: CellGrid, row: int, limit: int) -> int:
    """The first of the few lines over a header that belong to it: up to a blank line, or those of a single cell."""
    above = range(row - 1, max(limit, row - 5), -1)
    blank = next((one for one in above if not any(grid.rows[one])), None)
    if blank is not None and all(sum(map(looks_numeric, grid.rows[one])) < 2 for one in range(blank, row)):
        return blank
    return next((one + 1 for one in above if sum(map(bool, grid.rows[one])) > 1), row)


def _side_by_side(header: Header, vocabulary: Vocabulary) -> list[Header]:
    """A table starts again wherever its first known heading does, in the same words or in others."""
    headed = [column for column in header.columns if column.heading]
    known = [column for column in headed if column.key]
    if not known or header.grid.turned:
        return [header]
    lead = known[0].index - headed[0].index  # such as a serial number, before the first known heading
    again = [column.index for column in known[1:] if _own_words(column) == _own_words(known[0])]
    keys_in_order = [column.key for column in known]
    half = len(known) // 2
    if not again and keys_in_order[:half] == keys_in_order[half:] and header.keys & vocabulary.needed:
        again = [known[half].index]
    starts = [i - lead if _own_words(header.columns[i - lead]) == _own_words(headed[0]) else i for i in again]
    blocks = [range(start, stop) for start, stop in pairwise([0, *starts, len(header.columns)])]
    keys = [{column.key for column in known if column.index in block} for block in blocks]
    are_tables = all(len(one) > 1 and any(vocabulary.quantities[key].unit for key in one) for one in keys)
    if not starts or not are_tables or len(blocks) > MAX_TABLES:
        return [header]
    return [_block(header, block) for block in blocks]


def _own_words(column: HeadedColumn) -> str:
    return squash(column.heading.removeprefix(column.group))


def _block(header: Header, block: range) -> Header:
    def cut(row: int, cells: list[str]) -> list[str]:
        is_title = row < header.rows.start and sum(map(bool, cells)) == 1
        return cells if is_title else [""] * block.start + cells[block.start : block.stop]

    grid = replace(header.grid, rows=[cut(row, cells) for row, cells in enumerate(header.grid.rows)])
    columns = [HeadedColumn(index, "") for index in range(block.start)] + header.columns[block.start : block.stop]
    return Header(grid, header.rows, columns)


def naming(tables: list[Header], word: str) -> list[Header]:
    """The tables whose sheet is called `word`, or else those in which it stands, as the name of a borehole does."""
    wanted = normal(word).casefold()
    alone = re.compile(rf"(?<![a-z\d]){re.escape(wanted)}(?![a-z\d.])")
    by_sheet = [table for table in tables if normal(table.grid.sheet).casefold() == wanted]
    return by_sheet or [
        table for table in tables if any(alone.search(normal(c).casefold()) for row in table.grid.rows for c in row)
    ]


def one_table(tables: list[Header], what: str, vocabulary: Vocabulary, options: TableOptions) -> Header:
    """The one table of `what` to which the options point."""
    sheets = list(dict.fromkeys(table.grid.sheet for table in tables))
    if len(sheets) > 1:
        raise Ambiguity(f"the sheets {listed(sheets)} each hold {what}", "sheet", "", {name: name for name in sheets})
    tables = [table for table in tables if any(map(options.takes, table.body))] or tables
    asked = {name.upper() for key, name in options.columns.items() if key in vocabulary.needed}
    tables = [t for t in tables if asked & {letters(c.index) for c in t.columns if c.heading}] or tables
    first = tables[0]
    if under := [table for table in tables if table.rows != first.rows]:
        spans = [rows_as_text(list(range(t.body[0], t.body[-1] + 1))) for t in tables if t.body]
        problem = f"{first.grid.row_name(under[0].rows.start)}: a second table of {what} starts here"
        raise Ambiguity(problem, "rows", "", {span: f"rows {span}" for span in spans})
    if len(tables) > 1:
        key = next(column.key for column in first.columns if column.key in vocabulary.needed)
        own = [(c, table) for table in tables for c in table.columns if c.key == key]
        choices = {letters(c.index): f"column {letters(c.index)} ({c.heading}; {_sample(table)})" for c, table in own}
        problem = f"{len(tables)} tables of {what} stand side by side, with {key} in {listed(choices.values())}"
        raise Ambiguity(problem, "columns", key, choices)
    return first


def _sample(table: Header) -> str:
    return f"first row: {table.grid.line(table.body[0])[:30] if table.body else ''}"
