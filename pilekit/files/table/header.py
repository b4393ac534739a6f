"""Which column holds which quantity, and in what unit, from a header of up to four rows.

A header is recognised only if every word of it is known, so that "dry unit weight" is never taken for the unit weight.
"""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import islice, pairwise, takewhile

from pilekit.core.quantity import Quantity
from pilekit.files.table.cells import RANGE, UNIT, factor, is_missing, is_unit, looks_numeric, normal
from pilekit.files.table.grid import CellGrid
from pilekit.files.table.realign import realignments, undivided

MAX_ROWS = 200  # how far down a header is looked for
MAX_COLUMNS = 200

# Words that change nothing: "recommended mean value of the natural ...".
_FILLER = (
    "of|the|in|for|and|soil|layer|stratum|strata|natural|insitu|value|mean|average|avg|typical|design|recommended|"
    "adopted|representative|characteristic|approx|estimated|measured|units?|"
    "各|的|岩?土[层体的]?|地层|分层|天然|平均值?|均值|建议值?|推荐值?|设计值?|采用值?|标准值|代表值|经验值|取?值|单位"
)
# Words over a group of columns that make them something else.
_OTHER = re.compile(
    r"dry|residual|remould|buoyant|submerged|deviation|variation|\b(sd|std|cov|min|max|spt|cpt)|minimum|maximum|water|"
    r"sample|interface|wall|anchor|uplift|negative|relative|particle|effective|undrained|ultimate|casing|"
    r"有效|相对|极限|干|浮|残余|重塑|标准差|变异|最[大小]|样|水位|标贯|触探|静探|锚|抗拔|负摩|频数|个数|"
    r"变形模量|弹性模量|回弹|水下|修正|young"
)
# The title of a class of columns, which may happen to stand over one column alone.
_CLASS = re.compile(
    "(?:岩?土的?|主要|基本|室内|土工|试验|物理|力学|性质|设计|计算|指标|参数|"
    "soil|index|physical|mechanical|geotechnical|lab(?:oratory)?|tests?|design|results|properties|parameters)+"
)
_USUAL_RANGE_OF_ES = re.compile(r"0?\.10? ?(?:MPa)?[-~] ?0?\.20?|(?:[Pp] ?= ?)?100 ?(?:kPa)?[-~] ?200(?: ?kPa)?")
_SPELLINGS = str.maketrans(
    "ϕфøψ∅ɸ粘層稱內壓縮頂標編號側極樁長徵質鑽統體單類數係強濕飽載結徑錐計測積荷",
    "φφφφφφ黏层称内压缩顶标编号侧极桩长征质钻统体单类数系强湿饱载结径锥计测积荷",
)


@dataclass(frozen=True, eq=False)
class HeadingPattern:
    """One way to head a column. Patterns match lower-case text from which spaces and punctuation are gone."""

    key: str
    names: str
    symbols: str = ""
    extras: str = ""  # words that may go with a name or a symbol
    rank: int = 0  # of two columns for one key, the lower rank is read

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        """Names, fillers and at most one symbol (group 2), in any order, with a name or the symbol among them."""
        names, symbols, extras = (part or "(?!)" for part in (self.names, self.symbols, self.extras))
        word = f"(?P<name>{names})|(?(2)(?!))({symbols})|{extras}|{_FILLER}"
        return re.compile(f"(?:{word}){{1,10}}(?(1)|(?(2)|(?!)))")


@dataclass(frozen=True, eq=False)
class Vocabulary:
    terms: Sequence[HeadingPattern]
    quantities: Mapping[str, Quantity]  # by key; one with no unit holds text
    needed: frozenset[str]  # a header has at least one of these keys


@dataclass(frozen=True)
class HeadedColumn:
    index: int
    heading: str
    key: str = ""  # nothing, if the heading is not recognised
    unit: str = ""
    rank: int = 0
    group: str = ""  # the first words of the heading, if they were passed over as the title of several columns


@dataclass(frozen=True)
class Header:
    grid: CellGrid
    rows: range
    columns: list[HeadedColumn] = field(default_factory=list)
    realigned: bool = False  # whether headings were moved to the right, past a merged cell

    @property
    def body(self) -> list[int]:
        """The rows under the header that hold something."""
        return [row for row in range(self.rows.stop, len(self.grid.rows)) if any(self.grid.rows[row])]

    @property
    def keys(self) -> set[str]:
        return {column.key for column in self.columns if column.key}

    def or_first_row(self) -> "Header":
        """If no heading is known, the first of the widest rows stands for the header."""
        if self.columns:
            return self
        row = max(range(min(len(self.grid.rows), MAX_ROWS)), key=lambda row: sum(map(bool, self.grid.rows[row])))
        cells = self.grid.rows[row][:MAX_COLUMNS]
        start = row if all(map(looks_numeric, cells[-1:])) else row + 1
        return Header(self.grid, range(row, start), [HeadedColumn(i, cell) for i, cell in enumerate(cells)])


def squash(text: str) -> str:
    """A heading as the patterns see it."""
    plain = re.sub(r"\\(?:mathrm|text|rm|var)|[′’‘´`]", lambda found: "'" * (len(found[0]) == 1), normal(text))
    return re.sub(r"[^\w'%°]|_", "", plain.casefold().translate(_SPELLINGS))


def bare_words(heading: str) -> str:
    """A heading without its units, as the patterns see it. A lone m among other symbols is no unit."""
    text = normal(heading[:200])
    return squash(UNIT.sub(lambda unit: "m" if unit[0] == "m" and not _is_bracketed(unit) else " ", text))


def _is_bracketed(found: re.Match[str]) -> bool:
    return found.string[: found.start()].rstrip().endswith(("(", "["))


def unit_in(heading: str) -> str:
    found = list(UNIT.finditer(normal(heading).replace("_", " ")))
    return found[-1][0].strip() if found else ""


@lru_cache(maxsize=4096)
def recognise(heading: str, vocabulary: Vocabulary) -> tuple[str, str, int]:
    """The key, the unit and the rank of a heading. A unit of the wrong kind is returned too, to be refused."""
    if len(heading) > 120 or (is_unit(heading) and heading.lower() != "m"):
        return "", "", 0
    text = re.sub(r"[*†‡#]+\d?$|[①-⑳]|\[\d\]|\(\d\)|(?<=[)）\]])[¹²³⁴]$", "", heading)
    text = re.sub(r"(?<=[^\d\s])\.\d\d?$", "", text)  # pandas marks a heading that comes again with .1
    text = re.sub(r"(?<=[a-z]{3})(?=[A-Z][a-z]{2})", " ", normal(text)).replace("_", " ")
    text = _USUAL_RANGE_OF_ES.sub("12", text)
    text = re.sub(r"(?:[km]n|g|t) ?/ ?c?m\?", "", text, flags=re.IGNORECASE)  # a code page lacked the raised digit
    cuts = [(text[: found.start()] + " " + text[found.end() :], found[0].strip()) for found in UNIT.finditer(text)]
    twice = [(UNIT.sub(" ", text), cuts[0][1])] if len(cuts) == 2 and cuts[0][1] == cuts[1][1] else []
    wrong = ("", "", 0)
    for rest, unit in [*reversed(cuts), *twice, (text, "")]:
        words = squash(rest)
        for term in vocabulary.terms:
            if found := term.pattern.fullmatch(words):
                base = vocabulary.quantities[term.key].unit
                if not unit or (base and factor(unit, base)):
                    if unit or not wrong[0] or wrong[1].lower() == "m":
                        return term.key, unit, term.rank
                elif base and found["name"] and not wrong[0]:
                    wrong = term.key, unit, term.rank
    return wrong


def find_header(grid: CellGrid, vocabulary: Vocabulary) -> Header:
    """The header that names the most quantities, along a row or down a column. It may name none."""
    best = Header(grid, range(0))
    for one in (grid, grid.turn(MAX_ROWS)):
        filled = (row for row, cells in enumerate(one.rows) if any(cells))
        for row in islice(filled, 10 if one.turned else MAX_ROWS):
            header = header_at(one, row, vocabulary)
            if _merit(header, vocabulary) > _merit(best, vocabulary) and (one is grid or _has_numbers(header)):
                best = header
    return best


def _has_numbers(header: Header) -> bool:
    rows = range(header.rows.stop, min(len(header.grid.rows), MAX_COLUMNS))
    return any(looks_numeric(header.grid.cell(row, c.index)) for row in rows for c in header.columns if c.key)


def _merit(header: Header, vocabulary: Vocabulary) -> tuple[bool, int]:
    return bool(header.keys & vocabulary.needed), len(header.keys)


def header_at(grid: CellGrid, first: int, vocabulary: Vocabulary) -> Header:
    """The header that starts in this row. It has no columns if the row is none."""
    cells = [cell for cell in grid.rows[first][:MAX_COLUMNS] if cell]
    numbers = sum(map(looks_numeric, cells))
    if 2 * numbers >= len(cells) or sum(_is_heading(cell, vocabulary) for cell in cells) <= numbers:
        return Header(grid, range(0))
    last = first
    for row in range(first + 1, min(first + 8, len(grid.rows))):
        if any(grid.rows[row]):
            if not _continues(grid, first, row, vocabulary):
                break
            last = row
    rows = range(first, last + 1)
    lines = [_header_row(grid, first, row) for row in rows if any(grid.rows[row])]
    return _aligned(Header(grid, rows, _columns(lines, vocabulary)), lines, vocabulary)


def _aligned(header: Header, lines: list[list[str]], vocabulary: Vocabulary) -> Header:
    """The header as it is, unless it makes more sense with a merged heading spread over the columns under it."""
    grid = header.grid
    if len(lines) < 2 or not header.keys or grid.turned:
        return header
    sample = grid.rows[header.rows.stop : header.rows.stop + 10]
    numeric = {index for cells in sample for index, cell in enumerate(cells[:MAX_COLUMNS]) if looks_numeric(cell)}

    def merit(way: list[list[str]]) -> tuple[int, int, int, int]:
        columns = _columns(way, vocabulary)
        headed = {column.index for column in columns if column.heading}
        misplaced = [c for c in columns if c.group and recognise(c.group, vocabulary)[0]]
        known = len({column.heading for column in columns if column.key}) - len(numeric - headed)
        return known, -len(misplaced), len({column.heading for column in columns}), -undivided(way)

    best = max([lines, *realignments(lines, max(numeric, default=0) + 1)], key=merit)
    return header if best is lines else Header(grid, header.rows, _columns(best, vocabulary), realigned=True)


def _is_heading(cell: str, vocabulary: Vocabulary) -> bool:
    """Whether a cell names a quantity or a unit, or ends with a unit as "Coordinates (mm)" does."""
    bracketed = re.fullmatch(r"[^\d(\[]+([(\[].*[)\]])", normal(cell[:120]))
    return bool(recognise(cell, vocabulary)[0]) or is_unit(bracketed[1] if bracketed else cell)


def _continues(grid: CellGrid, first: int, row: int, vocabulary: Vocabulary) -> bool:
    """Whether a row holds units or the lower words of headings, and no values."""
    cells = [(index, cell) for index, cell in enumerate(grid.rows[row][:MAX_COLUMNS]) if not is_missing(cell)]
    if _labels_values(grid, row, cells):
        return False
    if _is_subheader(grid, first, cells, vocabulary):
        return True
    if any(looks_numeric(cell) and not is_unit(cell) for _, cell in cells) or grid.rows[row] == grid.rows[first]:
        return False
    headings = [text for index, cell in cells for text in (cell, f"{grid.cell(first, index)} {cell}")]
    if any(not grid.cell(first, index) for index, _ in cells):  # "min" and "max" under one heading
        headings += [grid.cell(first, index) for index, _ in cells if not grid.cell(first, index + 1)]
    keys = {recognise(text, vocabulary)[0] for text in headings}
    return any(is_unit(cell) for _, cell in cells) or any(key and vocabulary.quantities[key].unit for key in keys)


def _labels_values(grid: CellGrid, row: int, cells: list[tuple[int, str]]) -> bool:
    """Whether a row starts with a word, such as "range", that comes again before the numbers of a later row."""
    if len(cells) < 2 or looks_numeric(cells[0][1]) or not looks_numeric(cells[-1][1]):
        return False
    index, label = cells[0]
    later = range(row + 1, min(row + 12, len(grid.rows)))
    return any(grid.cell(one, index) == label and grid.rows[one] != grid.rows[row] for one in later)


def _is_subheader(grid: CellGrid, first: int, cells: list[tuple[int, str]], vocabulary: Vocabulary) -> bool:
    """Whether a row is blank where an item has its name and its place, and divides a heading or has no numbers."""
    keys = [recognise(cell, vocabulary)[0] for cell in grid.rows[first][:MAX_COLUMNS]]
    own = {index for index, key in enumerate(keys) if key in vocabulary.needed or key in ("name", "number")}
    filled = {index for index, _ in cells}
    if not own or own & filled or not filled or min(filled) < min(own):
        return False
    divides = any(not grid.cell(first, index) and index - 1 in filled for index in filled)
    return divides or not any(looks_numeric(cell) and not RANGE.fullmatch(normal(cell[:60])) for _, cell in cells)


def _header_row(grid: CellGrid, first: int, row: int) -> list[str]:
    """In a row of units, each is put in brackets: there, "m" is the metre and not the quantity m."""
    cells = ["" if is_missing(cell) else cell for cell in grid.rows[row][:MAX_COLUMNS]]
    given = [cell for cell in cells if cell]
    units = sum(map(is_unit, given))
    if units < len(given) - 1 or (row == first and units < len(given)) or not units:
        return cells
    if grid.delimiter == " " and units == len(cells) < len(grid.rows[first]):  # names, on the left, have no unit
        cells = [""] * (len(grid.rows[first]) - len(cells)) + cells
    return [f"({cell})" if cell[:1].isalpha() and is_unit(cell) else cell for cell in cells]


def _columns(rows: list[list[str]], vocabulary: Vocabulary) -> list[HeadedColumn]:
    """Headings joined from the top row down. A heading over a group of columns is written above the first alone."""
    width = max(map(len, rows))
    stacks = [[row[index] if index < len(row) else "" for row in rows] for index in range(width)]
    for left, stack in pairwise(stacks):
        top = next((level for level, cell in enumerate(stack) if cell), 0)
        if left[top] and is_unit(left[top]) == is_unit(stack[top]):
            stack[:top] = left[:top]
    columns = []
    for index, stack in enumerate(stacks):
        parts = list(dict.fromkeys(cell for cell in stack if cell))
        beside = {cell for other in stacks[max(index - 1, 0) : index] + stacks[index + 1 : index + 2] for cell in other}
        beside |= {part for part in parts if _CLASS.fullmatch(squash(part[:40]))}
        titles = len(list(takewhile(beside.__contains__, parts[:-1])))
        columns.append(HeadedColumn(index, " ".join(parts), *_joined(parts, titles, vocabulary)))
    return columns


def _joined(parts: list[str], titles: int, vocabulary: Vocabulary) -> tuple[str, str, int, str]:
    """The whole heading or, under harmless `titles` of a group such as "Strength parameters (kPa)", the rest."""
    for start in range(titles + 1):
        above = " ".join(parts[:start])
        key, unit, rank = recognise(" ".join(parts[start:]), vocabulary)
        if says_otherwise(above):
            break
        if key and not (start and parts[start:] == ["m"] and recognise(above, vocabulary)[0]):
            base, shared = vocabulary.quantities[key].unit, unit_in(above)
            return key, unit or (shared if shared and base and factor(shared, base) else ""), rank, above
    named = recognise(parts[0], vocabulary) if parts else ("", "", 0)  # "Soil type" over "(text)"
    return (*named, "") if named[0] and not vocabulary.quantities[named[0]].unit else ("", "", 0, "")


def says_otherwise(words: str) -> bool:
    """Whether words such as "dry" or "residual" make a quantity into another one."""
    return bool(_OTHER.search(unicodedata.normalize("NFKC", words).casefold()))
