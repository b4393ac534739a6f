"""Tables of pile positions."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from pilekit.core.case import Case
from pilekit.core.errors import InputError, led_by
from pilekit.core.quantity import Quantity, digits
from pilekit.files.table import Ambiguity, Source, named
from pilekit.files.table.account import Table
from pilekit.files.table.asides import is_aside
from pilekit.files.table.blocks import one_table, read_tables
from pilekit.files.table.cells import factor, figure, is_missing, looks_numeric
from pilekit.files.table.grid import how, letters, listed
from pilekit.files.table.header import HeadedColumn, Header, HeadingPattern, Vocabulary, bare_words, unit_in
from pilekit.files.table.notebook import mark_seen
from pilekit.files.table.options import Blanks, ByQuantity, TableOptions
from pilekit.files.table.reading import Likely, Reading, check_units_used
from pilekit.files.table.short_rows import check_short_rows
from pilekit.methods.piled_raft.parts import MAX_PILES

AnyCase = TypeVar("AnyCase", bound=Case)
Row = tuple[float, ...]

_X = Quantity("x", "m", "coordinate x", "x 坐标", valid=(-1e8, 1e8))
_LENGTH = Quantity("L", "m", "pile length", "桩长", valid=(0.1, 500))
_LEVEL = Quantity("", "m", "elevation", "标高", valid=(-11000, 9000))
_MARGIN = Quantity("", "m", "margin of the raft", "筏板外挑", valid=(0.05, 100))
_POSITION = (
    "pile|centre|center|coord(?:inate)?s?|position|pos|offset|local|site|global|axis|"
    "桩位?|中心|心|[坐座]标|位置|轴|方?向|相对|绝对|测量"
)
_HEIGHT = "pile|level|elevation|elev|el|rl|depth|a?od|桩|标高|高程|绝对|相对|深度|埋深|施工|z"
_PILES = Vocabulary(
    [
        HeadingPattern("x", "x|横坐标", "", _POSITION),
        HeadingPattern("y", "y|纵坐标", "", _POSITION),
        HeadingPattern("x", "east(?:ing)?|东坐标", "e", _POSITION, 1),
        HeadingPattern("y", "north(?:ing)?|北坐标", "n", _POSITION, 1),
        HeadingPattern(
            "length",
            "length|len|桩身?长度?|长度",
            "lp?",
            "pile|embedded|effective|actual|asbuilt|installed|total|桩身?|有效|施工|实际|实测|入土|成桩|单|总|预估",
        ),
        HeadingPattern("top_level", "top|head|cutoff|col(?=level|a?od)|桩[顶头]|顶[面部]?", "", _HEIGHT),
        HeadingPattern("tip_level", "tip|toe|bottom|base|founding|桩[端底尖]|孔?底[面部]?", "", _HEIGHT),
    ],
    {"x": _X, "y": _X.but(en="coordinate y"), "length": _LENGTH, "top_level": _LEVEL, "tip_level": _LEVEL},
    frozenset("xy"),
)
_LIKE_A_LENGTH = re.compile(
    "桩长|长度|length|penetration|embedment|孔深|桩深|入土深|^(?:pile|driven|drilled)?depth$|^深度$"
)
_OTHER_LENGTH = re.compile("笼|筋|锚|嵌|入岩|持力|空桩|护筒|超灌|接桩|送桩|扩|cage|socket|casing|bar|free")
# What a list of piles often gives for each, and a case takes in another way.
_NOT_PER_PILE = {
    "直径|桩径|diam|^dia$|^[dφ]$": "Every pile has the diameter pile.d of the case",
    "荷载|反力|轴力|竖向力|load|force|reaction|^[nfpq]k?$": "The case finds each pile's share of load and local_loads",
}


class PileTable(Table):
    """Rows (x, y) or (x, y, length) in m. Printing it shows them, and how they were read."""

    item = "pile"

    def cells(self) -> list[list[str]]:
        width = max(map(len, self), default=2)
        cells = [[digits(value, 9) for value in row] for row in self]
        rows = [[str(number), *row, *"–" * (width - len(row))] for number, row in enumerate(cells, 1)]
        return [["", "x (m)", "y (m)", "length (m)"][: width + 1], *rows]

    def centred(self) -> "PileTable":
        """The same piles, measured from the middle of the rectangle around them."""
        x0, y0 = _middle(self)
        table = PileTable((round(x - x0, 6) + 0.0, round(y - y0, 6) + 0.0, *rest) for x, y, *rest in self)
        vars(table).update(vars(self))
        table.notes = [note for note in self.notes if note != _offer(self)]
        if x0 or y0:
            table.notes.append(f"The positions are centred: (0, 0) is ({x0:.10g}, {y0:.10g}) m in the file.")
        return table

    def raft_size(self, margin: float | str) -> dict[str, float]:
        """The sides, to the next 0.1 m, of a raft around (0, 0) that reaches `margin` past the outer centres."""
        with led_by("margin"):
            reach = np.abs([row[:2] for row in self]).max(axis=0) + _MARGIN.number(margin)
        size_x, size_y = (math.ceil(round(20 * half, 6)) / 10 for half in reach)
        return {"size_x": size_x, "size_y": size_y}

    def fit_raft(self, case: AnyCase, margin: float | str | None = None) -> AnyCase:
        """`case` with these piles, centred, and with its raft sized around them.

        Arguments:
            case: a piled raft, or an embankment that holds one.
            margin: from the centres of the outer piles to the raft's edge, in m. By default, one pile diameter.

        Example:
            >>> import pilekit as pk
            >>> piles = pk.read_piles("x (m),y (m)\\n500,200\\n506,200\\n500,204\\n506,204")
            >>> raft = piles.fit_raft(pk.load("zhu2007_raft"), margin=1).raft
            >>> raft.size_x, raft.size_y
            (8.0, 6.0)
        """
        fitted = case.replace(self.changes_to_fit(case, margin))
        mark_seen(self)  # a notebook shows the account of the centred piles in its place
        self.centred().announced()
        return fitted

    def changes_to_fit(self, case: Case, margin: float | str | None = None) -> dict[str, object]:
        """What `fit_raft` changes, by dotted name."""
        paths = [entry.path for entry in case.entries()] if isinstance(case, Case) else []
        prefix = next((path.removesuffix("positions") for path in paths if path.endswith("positions")), None)
        if prefix is None:
            raise InputError("this is not a case with a piled raft")
        piles = self.centred()
        size = piles.raft_size(case.get(f"{prefix}pile.d") if margin is None else margin)
        changes = {"positions": piles, "spacing_factor": 1.0} | {f"raft.{name}": one for name, one in size.items()}
        return {prefix + path: value for path, value in changes.items()}


def read_piles(
    source: Source,
    *,
    sheet: str | int | None = None,
    units: ByQuantity = None,
    columns: ByQuantity = None,
    encoding: str | None = None,
    rows: str | None = None,
    blanks: Blanks = None,
    centre: bool = False,
) -> PileTable:
    """The piles in a table, ready for `case.replace(positions=...)`. Print them to see how the table was read.

    Arguments:
        source: a path, pasted text, bytes, an open file or a DataFrame.
        sheet, units, columns, encoding, rows, blanks: as for `read_soil`. The quantities are x, y and length, in m;
            top_level and tip_level give the length if no column does.
        centre: whether to measure the positions from the middle of the group, as a case does.

    Example:
        >>> import pilekit as pk
        >>> list(pk.read_piles("x (mm),y (mm)\\n51000,8000\\n54000,8000\\n51000,12000", centre=True))
        [(-1.5, -2.0), (1.5, -2.0), (-1.5, 2.0)]
    """
    with named(source) as name:
        options = TableOptions.of(_PILES.quantities, units, columns, rows)
        if not isinstance(centre, bool):
            raise InputError(f"centre: {centre!r:.60} is neither true nor false")
        tables = read_tables(source, _PILES, sheet, encoding, blanks)
        readings = [Reading(header, _PILES, options) for header in _headers(tables, options)]
        piles = [pile for reading in readings for pile in _piles(reading)]
        if len(piles) > MAX_PILES:
            raise InputError(f"it has {len(piles):,} piles; the limit is 1 to {MAX_PILES:,}")
        check_units_used(options.units, readings)
        readings[0].notes += filter(None, [_offer(piles)])
        table = PileTable.of(piles, [(name, reading) for reading in readings])
        return (table.centred() if centre else table).announced()


def _middle(piles: Sequence[Row]) -> tuple[float, float]:
    xy = np.array([row[:2] for row in piles])
    x, y = (xy.min(axis=0) + xy.max(axis=0)) / 2
    return round(float(x), 6), round(float(y), 6)


def _offer(piles: Sequence[Row]) -> str:
    """Advice for positions that are plainly not measured from the middle of the group."""
    middle, span = _middle(piles), np.ptp([row[:2] for row in piles], axis=0)
    if math.hypot(*middle) <= span.max() / 4:
        return ""
    return (
        f"The group spans {span[0]:g} m by {span[1]:g} m around ({middle[0]:.10g}, {middle[1]:.10g}) m, but a case "
        "measures from the raft's centre. centre=True centres the positions, and .fit_raft(case) also sizes the raft "
        "around them."
    )


def _headers(tables: list[Header], options: TableOptions) -> list[Header]:
    """The one table of piles, or the blocks in which one list is printed side by side."""
    usable = [table for table in tables if table.keys >= _PILES.needed]
    if len(usable) > 1 and not _PILES.needed & set(options.columns) and _are_one_list(usable):
        return usable
    usable = usable or [_unheaded(table, options) for table in tables]
    return [one_table(usable, "piles", _PILES, options)]


def _are_one_list(tables: list[Header]) -> bool:
    """Whether the blocks have the same headings and other labels, unlike piles as designed and as built."""
    shapes = {(t.grid.sheet, t.rows, *(column.heading for column in t.columns if column.heading)) for t in tables}
    firsts = [next(column for column in table.columns if column.heading) for table in tables]
    labels = {table.grid.cell(table.body[0], c.index) for table, c in zip(tables, firsts, strict=True) if table.body}
    return len(shapes) == 1 and not firsts[0].key and len(labels) == len(tables)


def _unheaded(table: Header, options: TableOptions) -> Header:
    """Two or three columns of bare numbers, perhaps after a column of labels, are x, y and length."""
    header = table.or_first_row()
    if header.rows and options.columns:
        return header
    grid = table.grid
    rows = [cells for row, cells in enumerate(grid.rows) if any(cells) and options.takes(row)] or [[]]
    numeric = [index for index, cell in enumerate(rows[0]) if looks_numeric(cell)]
    columns = [HeadedColumn(index, "") for index in range(len(rows[0]))]
    if options.points_to("y"):
        return Header(grid, range(0), columns)
    if options.points_to("x"):
        numeric = [index for index in numeric if letters(index) >= options.columns["x"].upper()]
    elif len(numeric) > 2 and _may_be_labels([row[numeric[0]] for row in rows if len(row) > numeric[0]]):
        first, second = map(letters, numeric[:2])
        problem = (
            f"no columns x and y are headed, and column {first} may hold the piles' numbers. Say which column is x; "
            f'y and the length follow it. It is "{second}" after a column of numbers, and otherwise "{first}"'
        )
        raise Ambiguity(problem, "columns", "x", {second: f"column {second}", first: f"column {first}"})
    if grid.turned or len(numeric) not in (2, 3):
        raise InputError(
            "no columns x and y were found. Head them 'x (m)' and 'y (m)', and a third 'length (m)' if the piles "
            f"differ; or point to each, as in {how('columns', 'x', 'B')}."
        )
    for index, key in zip(numeric, ("x", "y", "length"), strict=False):
        columns[index] = replace(columns[index], key=key)
    return Header(grid, range(0), columns)


def _may_be_labels(cells: list[str]) -> bool:
    """Whole numbers above zero, or the likes of 12A and 3-1; or ones that include 0 or end in .0, if all differ."""
    labels = [cell for cell in cells if looks_numeric(cell)]
    are_whole = all(re.fullmatch(r"\d+(?:-\d+|\.0|[A-Za-z#号.、])?", label) for label in labels)
    whole = {int(label) for label in labels if label.isdecimal() and len(label) < 10}
    if 1 < len(whole) <= len(labels) / 2 and all(map(str.isdecimal, labels)) and not whole & {n + 1 for n in whole}:
        return False  # a few numbers that are far apart and come again and again are the lines of a grid
    may_be_places = "0" in labels or any(label.endswith(".0") for label in labels)
    return are_whole and (not may_be_places or len(set(labels)) == len(labels))


def _piles(reading: Reading) -> list[Row]:
    if len(reading.body) > 2 * MAX_PILES:
        raise InputError(f"{len(reading.body):,} rows are more than the limit of {MAX_PILES:,} piles")
    check_short_rows(reading)
    reading.choose(reading.body)
    for key in _PILES.needed - set(reading.columns):
        raise InputError(f"no column gives {key}. Point to it with {how('columns', key, 'B')}.")
    rows = _pile_rows(reading)
    if not 0 < len(rows) <= MAX_PILES:
        raise InputError(f"it has {len(rows):,} piles; the limit is 1 to {MAX_PILES:,}")
    reading.share_unit(["x", "y"])
    plan = _likely_in_plan(reading, rows)
    read = [_column(reading, "x", rows, plan), _column(reading, "y", rows, plan), _lengths(reading, rows)]
    if read[2] and (bare := [reading.grid.row_name(row) for row in rows if row not in read[2]]):
        reading.notes.append(f"With no length of their own, the piles in {listed(bare)} have the length pile.length.")
    _note_unused(reading, rows)
    return [tuple(values[row] for values in read if row in values) for row in rows]


def _column(reading: Reading, key: str, rows: list[int], likely: Likely) -> dict[int, float]:
    return reading.numbers(key, {row: reading.cell(row, key, merged=True) for row in rows}, likely)


def _lengths(reading: Reading, rows: list[int]) -> dict[int, float]:
    """From a column of lengths, or else from the levels of each pile's top and tip."""
    ends = ("top_level", "tip_level")
    has_length = "length" in reading.columns and reading.content(reading.columns["length"], rows)
    if has_length or "length" in reading.asked or not set(ends) <= set(reading.columns):
        lone = [reading.columns.pop(key) for key in ends if key in reading.columns]
        if has_length:
            if len(lone) == 2:
                reading.notes.append("The lengths are read as written, and not worked out from the tops and tips.")
            return _column(reading, "length", rows, {"m": (1, 200), "mm": (2000, 2e5)})
        if "length" not in reading.asked:
            _check_no_length(reading, rows, lone)
        return {}
    reading.share_unit(ends)
    tops, tips = (_column(reading, key, rows, {"m": (0, 6000), "mm": (6001, 6e6)}) for key in ends)
    in_depth = {bool(re.search("depth|深", reading.columns[key].heading, re.IGNORECASE)) for key in ends}
    differences = {row: round(tops[row] - tips[row], 9) for row in rows if row in tops and row in tips}
    sign = -1 if in_depth == {True} else 1
    for row in rows:
        length = sign * differences.get(row, 0)
        if len(in_depth) > 1 or ((row in tops or row in tips) and not _LENGTH.valid[0] <= length <= _LENGTH.valid[1]):
            raise InputError(
                f"{reading.where(row, 'tip_level')}: the top and the tip of this pile give it no length. "
                f"Correct them, or leave the lengths out with {how('columns', 'length', 'none')}."
            )
    reading.notes.append("Each length is the distance from the pile's top to its tip.")
    return {row: sign * difference for row, difference in differences.items()}


def _check_no_length(reading: Reading, rows: list[int], levels: list[HeadedColumn]) -> None:
    """Ask before every pile takes the case's length, if a column may hold a length of its own."""
    unknown = [column for column in reading.header.columns if not column.key and reading.content(column, rows)]
    headings = {column: bare_words(column.heading) for column in unknown}
    if near := [c for c, text in headings.items() if _LIKE_A_LENGTH.search(text) and not _OTHER_LENGTH.search(text)]:
        raise reading.which(f"{reading.describe(near[0])} may hold the length of each pile", "length", near)
    for column in levels:
        reading.notes.append(f"{column.heading!r} alone gives no length, so every pile has the length pile.length.")
    for column, text in headings.items():
        is_other = any(re.search(pattern, text) for pattern in (_OTHER_LENGTH.pattern, *_NOT_PER_PILE))
        if factor(unit_in(column.heading), "m") and not is_other:
            key = "length" if not levels else "tip_level" if levels[0].key == "top_level" else "top_level"
            reading.notes.append(
                f"No pile has a length of its own. If {column.heading!r} is each pile's {key}, "
                f"give {reading.pointer(key, column)}."
            )


def _note_unused(reading: Reading, rows: list[int]) -> None:
    for column in reading.unused_columns():
        cells = list(dict.fromkeys(reading.content(column, rows)))
        for pattern, why in _NOT_PER_PILE.items():
            if cells and re.search(pattern, bare_words(column.heading)):
                held = f"is {cells[0]} for all" if len(cells) == 1 else "differs from pile to pile"
                reading.notes.append(f"{column.heading!r} {held}, and is not used. {why}.")


def _pile_rows(reading: Reading) -> list[int]:
    """A row with a coordinate is a pile, and needs both. So is one that has only its label, among the others."""
    grid, rows = reading.grid, []
    placed = [row for row in reading.body if any(looks_numeric(reading.cell(row, key)) for key in "xy")]
    header, numeric = [grid.rows[row] for row in reading.header.rows], set(placed)
    for row in reading.body:
        first = next(cell for cell in grid.rows[row] if cell)
        among = bool(placed) and row < placed[-1] and len(first) < 20 and not all(map(is_missing, grid.rows[row]))
        if (is_aside(first) and not first[1:].isdecimal()) or grid.rows[row] in header or not (row in numeric or among):
            reading.skip(row)
            continue
        reading.check_shape(row)
        for key in "xy":
            if is_missing(reading.cell(row, key, merged=True)):
                raise InputError(f"{reading.where(row, key)}: this pile has no {key}. Write it, or delete the row.")
        rows.append(row)
    return rows


def _likely_in_plan(reading: Reading, rows: Sequence[int]) -> Likely:
    """Coordinates may be of any size, so it is the spacing of the piles that tells metres from millimetres."""
    from scipy.spatial import KDTree

    try:
        points = np.array([[figure(reading.cell(r, k, True), reading.marks).readings[0] for k in "xy"] for r in rows])
    except InputError:
        return {"m": (0, np.inf)}  # the cell is named when its column is read
    points = np.unique(points, axis=0).clip(-1e12, 1e12)
    spacing = np.median(KDTree(points).query(points, k=2)[0][:, 1]) if len(points) > 1 else np.abs(points).max()
    units = ["m"] if spacing <= 30 else ["mm"] if spacing >= 600 else ["cm", "mm", "m"]
    return dict.fromkeys(units, (0, np.inf))
