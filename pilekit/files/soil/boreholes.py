"""Which rows of a soil table belong to one borehole, and how high its ground lies."""

import re
from itertools import groupby, pairwise

from pilekit.core.errors import InputError
from pilekit.files.soil import words
from pilekit.files.table.asides import is_aside
from pilekit.files.table.cells import factor, figure, has_numbers, is_missing, looks_numeric, normal
from pilekit.files.table.grid import Ambiguity, listed
from pilekit.files.table.header import HeadedColumn, unit_in
from pilekit.files.table.reading import Reading

_LIKE_A_BOREHOLE = re.compile(r"(?!Q[\dhp])[A-Z]{1,4}[-_ #]?\d[\w-]*|\d+(?:#|号)孔?|孔\d+", re.IGNORECASE)
# Headings of a column that says where the layers lie, and of one that says what they are like.
_PLACE = re.compile(
    r"孔(?![隙径深数])|[探测验]点|点[位号]|[部墩]位|位置|里程|桩号|墩|楼|剖面|断面|[分场]区|区域|地[块段]|"
    r"\b(?:station|chainage|probe|sounding|site|structure|location|position|section|zone|area|pier|hole|point)\b",
    re.IGNORECASE,
)
_DESCRIPTION = re.compile(
    r"时代|年代|成因|地质|图例|等级|类|组|统|系|单元|序|状态|色|密实|[湿稠]度|性$|风化|液化|评价|标贯|击数|排水|"
    r"\b(?:age|era|spt|origin|colou?r|consistency|density|moisture|plasticity|drainage)\b|geol|legend|class|grade|status",
    re.IGNORECASE,
)
_GROUND = re.compile(
    r"(?P<other>(?:设计|规划|整平|室[内外])后?(?:室[内外])?|(?:below|above|design|finished|proposed|water) )?"
    r"(?:(?:孔口|地面|地表|孔顶|钻孔)(?:绝对)?(?:标高|高程)|"
    r"(?:ground|surface|collar)(?: surface)? (?:level|elevation|rl)|\bG\.?L\b\.?|top of (?:bore)?hole)"
    r"\s*(?P<unit>[(\[/][^\d]{1,8}?)?[\s:=为]*(?:el\.? ?)?"
    r"(?P<number>[-+±]?\d+(?:[.,]\d+)?(?: ?(?:m|ft)(?![a-z]))?)(?P<range> ?(?:[-~—至]|to) ?[-+]?\d)?",
    re.IGNORECASE,
)


def of_borehole(reading: Reading, borehole: str | None, optional: bool = False) -> tuple[str, list[int]]:
    """The name and the rows of one borehole. With `optional`, a table that names none is for every borehole."""
    holes = _boreholes(reading, borehole)
    choices = {name: name for name in holes if name}
    if "" in holes and choices:
        first = reading.grid.row_name(holes[""][0])
        raise InputError(f"{first} names no borehole, although later ones do: {listed(choices)}")
    if borehole is not None:
        wanted = str(borehole).strip()
        found = [n for n in choices if n == wanted] or [n for n in choices if n.casefold() == wanted.casefold()]
        if not choices and not optional and not _is_named_above(reading, wanted):
            raise InputError(f"borehole: {borehole!r} was asked for, but the table names no boreholes")
        if choices and not found:
            raise Ambiguity(f"there is no borehole {borehole!r}, only {listed(choices)}", "borehole", "", choices)
        holes = {found[0]: holes[found[0]]} if found else holes
    if len(holes) > 1:
        raise Ambiguity(f"it holds the boreholes {listed(choices, 30)}", "borehole", "", choices)
    name, rows = next(iter(holes.items()), ("", reading.body))
    if name:
        reading.notes.append(f"These are the layers of the borehole {name}.")
    return name, rows


def _is_named_above(reading: Reading, name: str) -> bool:
    above = [cell for row in reading.grid.rows[: reading.header.rows.stop] for cell in row]
    texts = [text.strip().casefold() for text in (reading.grid.sheet, *above)]
    return any(name.casefold() in (text, *text.split()) for text in texts)


def _boreholes(reading: Reading, asked: str | None) -> dict[str, list[int]]:
    """A borehole's name stands in a column, where a blank repeats it, or in a line above its rows."""
    grid = reading.grid
    column = _column(reading, asked)
    titles = (_title(row) for row in reversed(grid.rows[: reading.header.rows.start + 1]))
    name = next(filter(None, titles), "") if column is None else ""
    tags = _lone_tags(reading) if column is None else {}
    name = name or tags.get(reading.header.rows.start - 1, "")
    holes: dict[str, list[int]] = {}
    for row in reading.body:
        cells = grid.rows[row]
        if column is not None and has_numbers(cells[:column] + cells[column + 1 :]):
            label = grid.cell(row, column)
            name = name if is_missing(label) or is_aside(label) else label
        elif column is None and (title := _title(cells) or tags.get(row)):
            name = title
            continue
        holes.setdefault(name, []).append(row)
    return {name: rows for name, rows in holes.items() if any(has_numbers(grid.rows[r]) for r in rows)}


def _lone_tags(reading: Reading) -> dict[int, str]:
    """By row, labels such as J12 that each have a line of their own, if the first stands over all the layers."""
    above = [reading.header.rows.start - 1] if reading.header.rows.start else []
    lines = {row: normal(reading.grid.line(row)[:40]) for row in above + reading.body}
    tags = {row: line for row, line in lines.items() if _LIKE_A_BOREHOLE.fullmatch(line) and " " not in line}
    return tags if len(tags) > 1 and min(tags) <= reading.body[0] else {}


def _column(reading: Reading, asked: str | None) -> int | None:
    """The column of boreholes. One whose heading is unknown is taken only if it holds the borehole `asked` for."""
    if "borehole" in reading.asked:
        return reading.asked_for("borehole").index if reading.options.points_to("borehole") else None
    headed = [column for column in reading.header.columns if column.key == "borehole"]
    if headed:
        return headed[0].index
    taken = {column.index for column in reading.likely_columns() if column.key != "number"}
    for column in reading.header.columns:
        names = [] if column.index in taken else _names_in(reading, column)
        if names and str(asked).strip().casefold() in map(str.casefold, names):
            reading.rekey(column, "borehole")
            return column.index
        if len(names) > 1 and asked is None:
            problem = (
                f"{reading.describe(column)} seems to name the boreholes {listed(names, 30)}. "
                'If these rows are one profile, give columns={"borehole": "none"}'
            )
            raise Ambiguity(problem, "borehole", "", {name: name for name in names})
    return None


def _names_in(reading: Reading, column: HeadedColumn) -> list[str]:
    """The labels of a column, if each stands for one run of rows, and they look like boreholes or restart the soils."""
    grid = reading.grid
    rows = [row for row in reading.body if has_numbers(grid.rows[row])]
    rows = [row for row in rows if not is_aside(next(filter(None, grid.rows[row])))]
    labelled = [row for row in rows if not is_missing(grid.cell(row, column.index))]
    starts = {name: next(run) for name, run in groupby(labelled, lambda row: grid.cell(row, column.index))}
    runs = sum(1 for _ in groupby(labelled, lambda row: grid.cell(row, column.index)))
    if not labelled or labelled[0] != rows[0] or runs != len(starts):
        return []
    if all(words.BOREHOLE_TITLE.match(normal(name)) for name in starts):
        return list(starts)
    is_place = bool(_PLACE.search(column.heading))
    if not 1 < len(starts) < len(rows) or (_DESCRIPTION.search(column.heading) and not is_place):
        return []
    if _depths_run_on(reading, rows):
        return []
    soils = [other.index for other in reading.header.columns if other.key in ("name", "number") and other != column]
    restarts = any(len({grid.cell(row, index) for row in starts.values()} - {""}) == 1 for index in soils)
    is_measure = any("." in name for name in starts) or bool(unit_in(column.heading))
    alike = all(_LIKE_A_BOREHOLE.fullmatch(normal(name)) for name in starts)
    are_tags = all(len(name) < 5 and not words.SOIL_NAME.search(name) for name in starts)
    leads = column.index < min(soils, default=0) and not column.key and are_tags and 2 * len(starts) <= len(rows)
    sizes = [later - earlier for earlier, later in pairwise([*map(rows.index, starts.values()), len(rows)])]
    may_be_places = (leads or (is_place and min(sizes) > 1)) and not _numbers_run_on(reading, rows)
    return list(starts) if alike or ((restarts or may_be_places) and not is_measure) else []


def _numbers_run_on(reading: Reading, rows: list[int]) -> bool:
    """Whether every row has a layer number of its own. Two boreholes of one site would share some."""
    columns = [column for column in reading.header.columns if column.key == "number"]
    return any(len(set(reading.content(column, rows))) == len(rows) for column in columns)


def _depths_run_on(reading: Reading, rows: list[int]) -> bool:
    """Whether each row lies deeper than the one before it, as it does in one borehole and not in several."""
    for column in reading.header.columns:
        if column.key in ("top", "bottom", "depth"):
            depths = [re.match(r"\d+(?:\.\d+)?", cell) for cell in reading.content(column, rows)]
            numbers = [float(found[0]) for found in depths if found]
            return len(numbers) >= max(len(rows) - 1, 2) and all(upper < lower for upper, lower in pairwise(numbers))
    return False


def _title(cells: list[str]) -> str:
    """The borehole that a line such as "Borehole BH2" or "孔号, ZK2" announces."""
    given = [cell for cell in cells if cell]
    alone = len(given) == 1 or (len(given) > 1 and not words.BOREHOLE_TITLE.match(given[0]))
    alone = alone or bool(_GROUND.match(normal(" ".join(given[1:3]))))
    found = words.BOREHOLE_TITLE.match(normal(" ".join(given[:2]))) if alone else None
    return re.sub(r"[^\x00-\x7f].*", "", found[1] or found[2]) if found else ""


def stated_ground(reading: Reading, rows: list[int]) -> float | None:
    """The elevation of the ground in m, if the lines over these layers state one and only one."""
    grid = reading.grid
    levels = reading.columns["bottom_level"]
    stated = {row: found for row in range(len(grid.rows)) if (found := _ground_in(grid.rows, row))}
    others = [r for r in reading.header.body if r not in {*rows, *stated} and looks_numeric(grid.cell(r, levels.index))]
    if others:  # each borehole needs a line of its own, above its layers
        start = max((row for row in others if row < rows[0]), default=-1)
        is_above = any(row < min(others[0], rows[0]) for row in stated)
        is_shared = len(stated) == 1 and "borehole" in reading.columns
        stated = {row: found for row, found in stated.items() if start < row < rows[0] and is_above and not is_shared}
    found = {one for line in stated.values() for one in line}
    if len(found) != 1:
        return None
    ((number, unit),) = found
    written = figure(number, reading.marks or {"," if "," in number else "."})
    level = written.readings[0] * factor(written.unit or unit or levels.unit or "m", "m")
    reading.notes.append(f"The ground level, {level:g} m, is taken from {grid.row_name(next(iter(stated)))}.")
    return level


def _ground_in(lines: list[list[str]], row: int) -> set[tuple[str, str]]:
    """Each number and unit that a line gives as the ground level, after its label or under it."""
    cells = [normal(cell[:200]) for cell in lines[row][:200]]
    texts = [" ".join(filter(None, cells))]
    if not has_numbers(cells) and row + 1 < len(lines):
        texts += [f"{label} {under}" for label, under in zip(cells, lines[row + 1], strict=False)]
    matches = [found for text in texts for found in _GROUND.finditer(text)]
    matches = [found for found in matches if not found["other"] and not found["range"]]
    units = [unit_in(found["unit"] or "") for found in matches]
    return {(found["number"], unit if factor(unit, "m") else "") for found, unit in zip(matches, units, strict=True)}
