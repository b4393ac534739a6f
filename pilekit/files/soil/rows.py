"""Which rows of a soil table are layers."""

import re
from itertools import groupby, pairwise, product

from pilekit.core.errors import InputError
from pilekit.files.soil import words
from pilekit.files.soil.labels import layer_name, layer_number
from pilekit.files.table.asides import is_aside, is_summary
from pilekit.files.table.cells import figure, has_numbers, is_missing, looks_numeric, normal
from pilekit.files.table.grid import Ambiguity, listed
from pilekit.files.table.header import squash
from pilekit.files.table.options import rows_as_text
from pilekit.files.table.reading import Reading

_TOP_SOIL = re.compile("[素杂]?填土|人工填土|耕植?土|topsoil|madeground|fill")
_NO_LAYER = re.compile(r"[合总累]计|总厚|[孔埋]深|深度|水位|标高|\b(?:total|depth|level)\b", re.IGNORECASE)
_MEASURE = re.compile(  # these are no layers, even if they name a soil, as "depth to rock" does
    r"^total\b.*(?:thickness|depth)|^depth (?:to|of)\b|^(?:以上|各|全部)|"
    r"^[^,，:：(（]*(?:厚度|深度|埋深|标高|桩长|进尺)\W*m?\W*$",
    re.IGNORECASE,
)
_CONTINUED = re.compile("续|cont(?:inued|'?d)|page", re.IGNORECASE)


def without_asides(reading: Reading, rows: list[int]) -> list[int]:
    """The rows less notes, totals, means and repeats of the header."""
    grid = reading.grid
    kept: list[int] = []
    summaries = set()  # the columns in which a row is called a total or a mean
    for row in rows:
        given = [cell for cell in grid.rows[row] if not is_missing(cell)]
        if not given or _repeats_header(reading, row):
            continue
        counts_up = [squash(cell) for cell in given] == [str(n + 1) for n in range(len(given))]
        if row == rows[0] and len(rows) > 1 and len(given) > 2 and counts_up:
            reading.skip(row)  # the columns are numbered
        elif _is_aside(reading, row, given):
            reading.skip(row)
            summaries |= {index for index, cell in enumerate(grid.rows[row]) if is_summary(cell)}
        else:
            kept.append(row)
    for row, index in product(kept, summaries):
        if is_summary(grid.cell(row, index)):
            raise InputError(f"{grid.where(row, index)}: layers have several rows of statistics. Keep one row a layer.")
    return kept


def _repeats_header(reading: Reading, row: int) -> bool:
    def squashed(one: int) -> list[str]:
        return [squash(cell) for cell in reading.grid.rows[one] if cell]

    cells = reading.grid.rows[row]
    sized = [one for one in reading.header.rows if sum(map(bool, reading.grid.rows[one])) == sum(map(bool, cells))]
    return any(cells) and any(squashed(one) == squashed(row) for one in sized)


def _which_rows(problem: str, *readings: tuple[list[int], str]) -> Ambiguity:
    """The question which rows to read. Each reading is a list of rows, and what it means."""
    choices = {rows_as_text(rows): meaning for rows, meaning in readings if rows}
    meanings = listed(f'"{rows}" for {meaning}' for rows, meaning in choices.items())
    return Ambiguity(f"{problem}. The rows to read are {meanings}", "rows", "", choices)


def _is_aside(reading: Reading, row: int, given: list[str]) -> bool:
    """A row that starts as a note does, such as "*Clay" or "Groundwater-bearing sand", may yet be a layer."""
    first = given[0]
    if is_summary(first) or (len(given) > 1 and is_summary(given[1]) and not words.SOIL_NAME.search(first)):
        return True
    lengths = [reading.grid.cell(row, c.index) for c in reading.header.columns if c.key in words.GEOMETRY]
    if not is_aside(first) or not any(re.fullmatch(r"[-+\d.,~ ]*\d ?(?:m|ft)?|inf", normal(cell)) for cell in lengths):
        return is_aside(first)
    if re.match(r"(?:#|//)\s*[^\d\s]", first) and not reading.options.rows:
        others = [one for one in reading.body if not reading.grid.cell(one, 0).startswith(("#", "//")) and one != row]
        problem = f"{reading.grid.row_name(row)} may be a comment or a layer"
        raise _which_rows(problem, (others, "a comment"), (reading.body, "a layer"))
    return first[0].isalpha() and (not words.SOIL_NAME.search(first) or bool(re.search("[:：]", first)))


def layer_rows(reading: Reading, rows: list[int]) -> list[int]:
    """The rows less the lines of text among and under them. A layer that lacks its numbers stays, to be refused."""
    numeric = [key for key in reading.columns if reading.is_number(key)]

    def has_values(row: int) -> bool:
        if reading.grid.delimiter == " " and len(reading.grid.rows[row]) != len(reading.header.columns):
            return has_numbers(reading.grid.rows[row])
        marks = (words.ENDLESS, words.ABSENT, words.NOT_PENETRATED)
        given = [cell.strip("()（）") for cell in reading.grid.rows[row] if cell]
        marked = any(mark.fullmatch(cell) for mark in marks for cell in given)
        return marked or any(looks_numeric(reading.cell(row, key)) for key in numeric)

    valued = {row for row in rows if has_values(row)}
    last = max(valued, default=-1)
    bounded = {"top", "bottom"} <= set(reading.columns) or {"top_level", "bottom_level"} <= set(reading.columns)
    has_depths = bool(words.SOIL.needed & set(reading.columns))
    if has_depths and not reading.options.rows:
        _check_one_profile(reading, sorted(valued))
    elif reading.options.rows:
        _take_labels_from_above(reading, sorted(valued))
    kept: list[int] = []
    for row in rows:
        given = [cell for cell in reading.grid.rows[row] if not is_missing(cell)]
        name = reading.cell(row, "name")
        prose = len(given[0]) > 40 or bool(re.search("[:：。]", given[0]))
        if row in valued or not numeric:
            is_layer = True
        elif not has_depths:  # in a table of properties, a layer may have none
            is_layer = False
        elif row == rows[0] and "name" in reading.columns and not (name or reading.cell(row, "number")):
            is_layer = False  # remarks on the headings
        elif row < last:  # where each layer has both its depths, a lost one would show as a gap
            is_layer = not (bounded or prose) and not all(map(str.isdecimal, given))
        else:
            follows = row == (kept[-1] if kept else reading.header.rows.stop - 1) + 1
            filled = follows and bool(name) and any(reading.cell(row, key) for key in numeric)
            is_layer = not prose and bool(words.SOIL_NAME.search(name) or (filled and len(name) < 20))
        if is_layer:
            reading.check_shape(row)
            kept.append(row)
        else:
            reading.skip(row)
    if has_depths and not reading.options.rows:
        kept = _without_total(reading, kept)
        _check_tail(reading, kept)
    return kept


def _take_labels_from_above(reading: Reading, rows: list[int]) -> None:
    """Of a layer's several rows, the one that is chosen may not be the first, which has its name and its depths."""
    grid = reading.grid
    own = [column.index for key, column in reading.columns.items() if key in ("number", "name", *words.GEOMETRY)]
    for row in rows:
        first = row
        while first > reading.header.rows.stop and not any(grid.cell(first, index) for index in own):
            first -= 1
        if first not in rows:
            for index in own:
                reading.put(row, index, grid.cell(first, index))


def _check_one_profile(reading: Reading, rows: list[int]) -> None:
    """Refuse to stack the layers of two boreholes, or to take a layer that is listed twice for two."""
    _check_repeats(reading, rows)
    _check_lists(reading, rows)
    if starts := _restarts(reading, rows):
        blocks = [rows[start:stop] for start, stop in pairwise([0, *starts, len(rows)])]
        problem = f"{reading.grid.row_name(rows[starts[0]])}: a second table or borehole seems to start here"
        spans = [(list(range(block[0], block[-1] + 1)), f"block {number}") for number, block in enumerate(blocks, 1)]
        raise _which_rows(problem, *spans, (list(range(rows[0], rows[-1] + 1)), "one profile"))


def _check_lists(reading: Reading, rows: list[int]) -> None:
    """Refuse "6,9" beside two soils, unless another row shows that the comma is a decimal mark."""
    comma = re.compile(r"\d[,，] ?\d")
    with_comma = [row for row in rows if any(comma.search(reading.cell(row, key)) for key in words.GEOMETRY)]
    names = (re.split("[,，、;；/]", reading.cell(row, "name")) for row in with_comma)
    if with_comma and all(len(parts) > 1 and all(map(words.SOIL_NAME.search, parts)) for parts in names):
        where = reading.grid.row_name(with_comma[0])
        raise InputError(f"{where} seems to list several layers. Give each a row, or write a decimal point.")


def _restarts(reading: Reading, rows: list[int]) -> list[int]:
    """The places among `rows` where the layers start again from the ground."""
    grid = reading.grid
    names = [layer_name(reading.cell(row, "name")) for row in rows]
    numbers = [layer_number(reading.cell(row, "number"), reading.cell(row, "name")) for row in rows]
    mains = [int(found[0]) if (found := re.match(r"\d{1,4}", number)) else 0 for number in numbers]
    tops = [re.split("[-~]", normal(reading.cell(row, "top") or reading.cell(row, "depth")))[0].strip() for row in rows]
    by_thickness = not words.SOIL.needed & set(reading.columns) - {"thickness"}

    def starts_again(place: int) -> bool:
        between = range(rows[place - 1] + 1, rows[place])
        if tops[place] == tops[0] != tops[place - 1] and re.fullmatch(r"[0.,]+(?:m|ft)?", tops[0]):
            return True
        if mains[place] and mains[place - 1]:
            return mains[place] < mains[place - 1] and mains[place] <= mains[0]
        is_fill = [bool(_TOP_SOIL.fullmatch(names[one])) for one in (0, place - 1, place)]
        if by_thickness and is_fill == [True, False, True]:
            return True
        texts = [" ".join(grid.rows[row]) for row in between if not _repeats_header(reading, row)]
        if any(map(_CONTINUED.search, texts)):
            return False
        is_headed = len(texts) < len(between)
        if names[place] == names[0] != names[place - 1] and (is_headed or any(text.strip() for text in texts)):
            return True
        return is_headed and by_thickness and bool(texts)

    return list(filter(starts_again, range(1, len(rows))))


def _check_repeats(reading: Reading, rows: list[int]) -> None:
    """Refuse a table with a row for each layer and each type of pile, or each kind of test."""
    own = [key for key in ("number", "name", *words.GEOMETRY) if key in reading.columns]
    labels_of = {row: [reading.cell(row, key, merged=True) for key in own] for row in rows}
    for above, row in pairwise(rows):  # what is written once for a layer holds for its later rows
        if all(cell in ("", upper) for cell, upper in zip(labels_of[row], labels_of[above], strict=True)):
            labels_of[row] = labels_of[above]
    runs = [list(run) for _, run in groupby(rows, labels_of.get)]
    if len(own) < 2 or len(runs) == len(rows):
        return
    for column in reading.header.columns:
        labels = [reading.content(column, run) for run in runs]
        is_text = not column.key and not has_numbers(labels[0])
        if is_text and len(set(labels[0])) == len(runs[0]) > 1 and all(set(one) <= set(labels[0]) for one in labels):
            kinds = [([row for row in rows if reading.content(column, [row]) == [label]], label) for label in labels[0]]
            raise _which_rows(f"{reading.describe(column)} gives each layer several rows", *kinds)


def _without_total(reading: Reading, rows: list[int]) -> list[int]:
    """A last row that names no soil and has only a thickness may be the total, or the depth of the borehole."""

    def labelled(row: int) -> bool:
        return bool(words.SOIL_NAME.search(reading.cell(row, "name"))) or looks_numeric(reading.cell(row, "number"))

    def described(row: int) -> bool:
        return any(not is_missing(reading.cell(row, key, merged=True)) for key in words.PROPERTIES)

    def is_measure(row: int) -> bool:
        name = reading.cell(row, "name")
        if _MEASURE.search(name) and not described(row):
            return True
        return bool(_NO_LAYER.search(name)) and not words.BOUNDARY.match(name) and not words.SOIL_NAME.search(name)

    while len(rows) > 1 and is_measure(rows[-1]) and not {"top", "top_level"} & set(reading.columns):
        reading.skip(rows[-1])
        rows = rows[:-1]
    if len(rows) < 3 or labelled(rows[-1]):
        return rows
    *above, last = rows
    try:
        *sizes, size = (figure(reading.cell(row, "thickness"), reading.marks).readings[0] for row in rows)
    except InputError:
        return rows
    is_bare = not described(last) and all(map(described, above))
    is_odd = all(map(labelled, above)) or (not reading.cell(last, "name") and bool(reading.cell(above[-1], "name")))
    is_sum = abs(size - sum(sizes)) < 0.011
    is_unlike = is_odd and not described(last)
    where = reading.grid.row_name(last)
    if is_sum and is_unlike:
        reading.skip(last)
        reading.notes.append(f"The thickness in {where} is the sum of the others, so it is a total.")
        return above
    if (is_sum and (is_odd or is_bare)) or (is_unlike and (is_bare or size > sum(sizes))):
        raise _note_or_layer(reading, rows, len(above), "names no known soil")
    if is_unlike:
        advice = f'If it is a note, give rows="{rows_as_text(above)}".'
        reading.notes.append(f"The last layer ({where}) names no known soil. {advice}")
    return rows


def _note_or_layer(reading: Reading, rows: list[int], place: int, why: str) -> Ambiguity:
    text = reading.grid.line(rows[place])
    problem = f"{reading.grid.row_name(rows[place])} ({text[:30]}) {why}, and may be a note or a layer"
    return _which_rows(problem, (rows[:place], "a note"), (rows, "a layer"))


def _check_tail(reading: Reading, rows: list[int]) -> None:
    """Refuse a line such as "Ground level, 3.5" that stands apart under the soils, with a number where theirs are."""
    apart = next((place for place in range(1, len(rows)) if rows[place] - rows[place - 1] > 1), 0)
    if apart > 1:
        names = [reading.cell(row, "name") for row in rows]
        soils = [bool(words.SOIL_NAME.search(name)) for name in names]
        is_end = re.match("end|eoh|终孔", names[apart], re.IGNORECASE)
        if all(soils[:apart]) and not any(soils[apart:]) and names[apart] and not is_end:
            raise _note_or_layer(reading, rows, apart, "stands apart")
