"""Text cut into cells: at tabs, bars, semicolons or commas, or where spaces line the columns up."""

import csv
import html
import io
import re
from itertools import groupby, pairwise
from statistics import multimode

from pilekit.core.columns import display_width
from pilekit.core.errors import InputError
from pilekit.files.table.grid import CellGrid, cell_text, check_cells

_DELIMITERS = "\t|;,；，、"  # of two that serve equally well, the first is taken
_SAMPLE = 20_000  # characters that are looked at to choose
_NUMBER = re.compile(r"[-+−－]?\d+(?:[.,．]\d+)*\s?[A-Za-z°]{0,3}")
_RULE = re.compile(r"[\s|+:]*[-=─━═┌-╋╒-╬][-=\s|+:─-╿]{4,}")  # a line drawn under a header
_VALUE = re.compile(r"[-+−－(（<>＜＞≥≤~≈]?[\d.]*\d.*|[-—–－/∞]+|n/?a|inf|未[揭钻]穿", re.IGNORECASE)
_OTHER_FORMATS = {
    r"#\s*(?:GEFID|COLUMNINFO|EOH)\s*=": "a GEF file",
    r"~V(?:ersion|\s*$)": "a LAS well log",
    r"0\s*\n\s*SECTION\s*$": "a DXF drawing",
    r"\$\s*\n\s*H[A-Z]=": "an SGF file",
    r'\A\s*\[?\s*\{\s*"[^"\n]*"\s*:': "a JSON file",
    r"kind *= *[\"']": "a case file, for pk.load",
}


def split(text: str, notes: tuple[str, ...] = ()) -> CellGrid:
    if re.match(r"\s*<(\?xml|!doctype|html|table|meta)", text, re.IGNORECASE):
        raise InputError("this is a web page or XML, whatever its name. Open it in a spreadsheet and save it as xlsx.")
    for start, name in _OTHER_FORMATS.items():
        if re.search(rf"^[ \t]*{start}", text[:2000], re.IGNORECASE | re.MULTILINE):
            raise InputError(f"this is {name}. It is not read as a table: copy the rows you need into a spreadsheet.")
    check_cells(text.count("\n") + max(map(text.count, _DELIMITERS)))
    if stated := re.match(r'"?sep=(.)"?[^\w\n]*(?=\n)', text, re.IGNORECASE):
        text = text[stated.end() :]
    text = re.sub("[│┃║｜]", "|", text)
    delimiter = stated[1] if stated and stated[1] in _DELIMITERS else _delimiter(text[:_SAMPLE])
    if delimiter == " ":
        return _spaced(text, notes)
    if delimiter == "|":
        return CellGrid([_markdown(line) for line in text.split("\n")], delimiter=delimiter, notes=notes)
    try:
        rows = _cut(text, delimiter)
    except csv.Error as error:
        raise InputError(f"it cannot be cut into cells ({error}). Look for a quotation mark left open.") from None
    swallowed = re.compile(rf"{delimiter}.*\n.*{delimiter}\d|{delimiter}\d[\d.,]*\n")
    for number, row in enumerate(rows, 1):
        if any("\n" in cell and swallowed.search(cell[:500]) for cell in row):
            raise InputError(f'row {number}: a quotation mark (") is left open, and swallows the lines after it')
    return CellGrid([[cell_text(cell) for cell in row] for row in rows], delimiter=delimiter, notes=notes)


def _cut(text: str, delimiter: str) -> list[list[str]]:
    return list(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True))


def _markdown(line: str) -> list[str]:
    if _RULE.fullmatch(line[:500]):
        return []
    plain = re.sub(r"<br ?/?>", " ", re.sub(r"\*\*|`|</?su[bp]>", "", line)).strip().removeprefix("|")
    return [cell_text(html.unescape(cell.replace("\\|", "|"))) for cell in re.split(r"(?<!\\)\|", plain)]


def _delimiter(sample: str) -> str:
    """The delimiter that sets the most numbers free, provided that it cuts a header too."""

    def merit(rows: list[list[str]]) -> tuple[bool, int, int]:
        counts = [sum(bool(_NUMBER.fullmatch(cell.strip())) for cell in row) for row in rows if len(row) > 1]
        uncut = any(len(row) == 1 and re.search(r"[^\W\d]", row[0]) for row in rows)
        return any(counts) and (0 in counts or not uncut), sum(counts), len(counts)

    merits = {delimiter: merit(_cut(sample, delimiter)) for delimiter in _DELIMITERS}
    best = max(merits, key=lambda delimiter: merits[delimiter])
    spaced = merit([line.split() for line in sample.split("\n")])
    return " " if not merits[best][0] and spaced[1] > merits[best][1] else best


def _spaced(text: str, notes: tuple[str, ...]) -> CellGrid:
    """Cells parted by spaces alone. The lines with the usual number of cells show where the columns lie."""
    check_cells(sum(1 for _ in re.finditer(r"\S+", text)))
    lines = ["" if _RULE.fullmatch(line[:500]) else line.expandtabs() for line in text.split("\n")]
    wide = [[found.span() for found in re.finditer(r"\S+(?: \S+)*", line)] for line in lines]
    numeric = [row for row, line in enumerate(lines) if any(map(_NUMBER.fullmatch, line.split()))]
    by_gaps = _usual([len(wide[row]) for row in numeric])
    by_words = _usual([len(_words(lines[row])) for row in numeric])
    aligned = by_gaps > 1 and any(len(spans) >= by_gaps for spans in wide[: numeric[0] + 3])
    if aligned and (by_gaps >= by_words or any(len(wide[row]) == by_gaps for row in range(numeric[0]))):
        rows = _aligned(lines, wide, max(by_gaps, *(len(wide[row]) for row in numeric)))
    else:
        by_spaces = _usual([len(lines[row].split()) for row in numeric])
        headed = (n for n in (by_words, by_spaces) for line in lines[: numeric[0]] if len(_fitted(line, n)) == n)
        count = next(headed, by_words)
        rows = [_fitted(line, count) for line in lines]
    return CellGrid([[cell_text(cell) for cell in row] for row in rows], delimiter=" ", notes=notes)


def _usual(counts: list[int]) -> int:
    return max(multimode(counts), default=0)


def _aligned(lines: list[str], spans: list[list[tuple[int, int]]], count: int) -> list[list[str]]:
    """A line with too few cells gets its blanks, if each of its cells lies under one column and no other."""
    rows = [[line[a:b] for a, b in row] for line, row in zip(lines, spans, strict=True)]
    count = max(count, *map(len, rows[:20]))
    measures = (display_width, len)  # a Chinese letter is as wide as two, or was padded as one
    for measure in measures if count <= 100 else ():
        places = [[(measure(lines[n][:a]), measure(lines[n][:b])) for a, b in row] for n, row in enumerate(spans)]
        full = [row for row in places if len(row) == count]
        columns = [(min(a for a, _ in column), max(b for _, b in column)) for column in zip(*full, strict=True)]
        if any(left[1] > right[0] for left, right in pairwise(columns)):
            continue
        for index, row in enumerate(places):
            under = [[i for i, (left, right) in enumerate(columns) if a < right and b > left] for a, b in row]
            if len(rows[index]) < count and all(len(one) == 1 for one in under):
                cells = {one[0]: cell for one, cell in zip(under, rows[index], strict=True)}
                if len(cells) == len(row):
                    rows[index] = [cells.get(column, "") for column in range(count)]
    return rows


def _words(line: str) -> list[str]:
    """Each value is a cell, and so is each run of words."""
    runs = groupby(line.split(), key=lambda word: bool(_VALUE.fullmatch(word)))
    return [cell for is_value, run in runs for cell in (run if is_value else [" ".join(run)])]


def _fitted(line: str, count: int) -> list[str]:
    """A line of values; or a header, cut in the first way that gives `count` cells."""
    cells = _words(line)
    if any(map(_NUMBER.fullmatch, cells)):
        return cells if len(line.split()) != count else line.split()
    bracketed = re.split(r"\s+(?![\s(（\[/])", line.strip())
    by_capitals = re.split(r"(?<=[)）\]])\s+|\s+(?=[A-Z])", line.strip())
    return next((cut for cut in (bracketed, by_capitals, line.split()) if len(cut) == count), line.split())
