"""The thickness of each layer, from thicknesses, depths or elevations. Where a table gives several, they must agree."""

import math
import re
from itertools import pairwise

from pilekit.core.errors import InputError
from pilekit.files.soil import words
from pilekit.files.soil.boreholes import stated_ground
from pilekit.files.table.cells import RANGE, is_missing, normal
from pilekit.files.table.grid import Ambiguity, how
from pilekit.files.table.reading import Reading

TOLERANCE = 0.021  # m: what rounding two depths and a thickness to the centimetre can leave

Numbers = dict[int, float]


def thicknesses(reading: Reading, rows: list[int], ground_level: float | None) -> Numbers:
    """By row, from the top layer down. A table of bottom elevations alone starts from `ground_level`."""
    texts = _texts(reading, rows)
    open_rows, absent = _marks(reading, rows, texts)
    reading.share_unit(list(texts))
    read = {key: reading.numbers(key, cells, words.LIKELY[key]) for key, cells in texts.items()}
    rows = [row for row in rows if row not in absent]
    if not rows:
        return dict.fromkeys(absent, 0.0)
    if ground_level is not None and "bottom_level" not in read:
        raise InputError("ground_level: it was given, but the table has no column of the layers' bottom elevations")
    if ground_level is None and set(read) == {"bottom_level"} and not _marks_boundary(reading, rows[0], rows):
        ground_level = stated_ground(reading, rows)
    elif ground_level is None and set(read) == {"bottom_level"}:
        reading.notes.append(f"The elevation in {reading.grid.row_name(rows[0])} is taken as that of the ground.")
    elif ground_level is not None:
        reading.notes.append(f"The ground level is {ground_level:g} m, as asked.")
    if ground_level is not None:
        read["ground_level"] = {rows[0]: ground_level}
    found = {"thickness": read["thickness"]} if "thickness" in read else {}
    for top, bottom in (("top", "bottom"), ("top_level", "bottom_level")):
        if read.get(top) or read.get(bottom):
            tops, bottoms = _downward(reading, rows, read, top, bottom)
            if not found and all(row in tops for row in rows) and bottoms:
                rows = _in_order(reading, rows, tops, bottoms)
            found[bottom if bottoms else top] = _between(reading, rows, tops, bottoms, top)
    result = dict.fromkeys(absent, 0.0)
    for row in rows:
        given = {key: values[row] for key, values in found.items() if row in values}
        if row in open_rows and row != rows[-1]:
            raise InputError(f"{reading.where(row, open_rows[row])}: only the last layer can be without a bottom")
        if given:
            result[row] = _agreed(reading, row, given)
        if row in open_rows:
            result[row] = _open(reading, row, result.get(row))
        elif not given and not _closes(reading, row, rows, found):
            raise _lacking(reading, row, rows, next(iter(found or texts)))
    return result


def _texts(reading: Reading, rows: list[int]) -> dict[str, dict[int, str]]:
    """The cells of each column of lengths. A single column of depths becomes tops, bottoms or both."""
    texts = {key: {row: reading.cell(row, key) for row in rows} for key in words.GEOMETRY if key in reading.columns}
    if "depth" in texts and not {"top", "bottom"} <= set(texts):
        cells, column = texts["depth"], reading.columns["depth"]
        spans = {row: RANGE.fullmatch(normal(cell[:60])) for row, cell in cells.items()}
        if any(spans.values()):
            sides: dict[str, dict[int, str]] = {"top": dict(cells), "bottom": dict(cells)}
            below = re.fullmatch(r"[>≥](.+)|(.+?) ?(?:\+|以下|[-~])", normal(cells[rows[-1]]))
            for row, span in spans.items():
                if below and row == rows[-1]:
                    sides["top"][row], sides["bottom"][row] = below[1] or below[2], "inf"
                elif span:
                    sides["top"][row], sides["bottom"][row] = span[1] + span[3], span[2] + span[3]
                elif re.search(r"\d", cells[row]):
                    where = reading.where(row, "depth")
                    raise InputError(f"{where}: {cells[row]!r} is not 'from-to', as the others are")
        else:
            is_from_zero = re.fullmatch(r"[-±]?0*[.,]?0+ ?\D*", normal(cells[rows[0]]))
            are_tops = "bottom" in texts or ("top" not in texts and is_from_zero)
            sides = {"top" if are_tops else "bottom": cells}
            reading.notes.append(f"{column.heading!r} is taken as the depth of each layer's {next(iter(sides))}.")
        for key in sides.keys() - texts.keys():
            texts[key], reading.columns[key] = sides[key], column
    vague = [key for key in ("bottom_level",) if key in texts and reading.columns[key].rank and len(texts) > 1]
    rivals = texts.keys() - {"thickness"} if "thickness" in texts else ()
    ranged = [key for key in rivals if any(RANGE.fullmatch(normal(cell[:60])) for cell in texts[key].values())]
    for key in {"depth", *vague, *ranged} & texts.keys():
        del texts[key], reading.columns[key]
    return {key: texts[key] for key in words.GEOMETRY if key in texts}


def _marks(reading: Reading, rows: list[int], texts: dict[str, dict[int, str]]) -> tuple[dict[int, str], set[int]]:
    """Rows whose bottom was not reached (with the key that says so) and rows of absent layers. Clears the marks."""
    open_rows, absent = {}, set()
    for key, cells in texts.items():
        for row, cell in cells.items():
            rest = re.sub(r"^[>≥]=?|^大于|\+$|▽$", "", normal(cell)) if "top" not in key else normal(cell)
            if words.NOT_PENETRATED.search(rest):
                rest = re.sub(r"[(,]? ?\)?$", "", words.NOT_PENETRATED.sub("", rest))
            if words.ABSENT.fullmatch(cell):
                absent.add(row)
                cells[row] = ""
            elif words.ENDLESS.fullmatch(rest) or rest != normal(cell):
                open_rows[row] = key
                cells[row] = "" if words.ENDLESS.fullmatch(rest) else rest.strip("(), ")
    last = rows[-1]
    if words.NOT_PENETRATED.search(" ".join(reading.grid.rows[last])):
        open_rows.setdefault(last, next(iter(texts)))
    return open_rows, absent


def _downward(
    reading: Reading, rows: list[int], read: dict[str, Numbers], top: str, bottom: str
) -> tuple[Numbers, Numbers]:
    """Tops and bottoms as distances that grow downward, with the top of the first layer where it is known."""
    tops, bottoms = read.get(top, {}), read.get(bottom, {})
    sign, first = -1.0, rows[0]
    if top == "top":
        headings = " ".join(reading.columns[key].heading for key in (top, bottom) if key in reading.columns)
        falling = [tops[row] >= bottoms[row] for row in rows if row in tops and row in bottoms]
        if max([*tops.values(), *bottoms.values()]) <= 0 and tops.get(first, 0) == 0:
            reading.notes.append("Depths are written as negative numbers.")
        elif falling and all(falling) and not re.search("depth|bg[ls]|深", headings, re.IGNORECASE):
            reading.notes.append(f"The numbers under {headings!r} fall, so they are taken as elevations.")
        else:
            sign = 1.0
            start = min(tops, key=lambda row: tops[row], default=first)
            if first in tops and abs(tops[start]) > TOLERANCE:
                raise InputError(
                    f"{reading.where(start, top)}: the first layer starts at {tops[start]:g} m. Depth is counted from "
                    "the top of the table, so start it at 0, with a row for what lies above."
                )
        tops = {first: 0.0} | tops
    elif first in read.get("ground_level", {}):
        tops = {first: read["ground_level"][first]} | tops
    return {row: sign * z for row, z in tops.items()}, {row: sign * z for row, z in bottoms.items()}


def _in_order(reading: Reading, rows: list[int], tops: Numbers, bottoms: Numbers) -> list[int]:
    ordered = sorted(rows, key=lambda row: (tops[row], bottoms.get(row, math.inf)))
    if ordered != rows:
        reading.notes.append("The layers were put in order of depth.")
    return ordered


def _between(reading: Reading, rows: list[int], tops: Numbers, bottoms: Numbers, top: str) -> Numbers:
    """The distance between each layer's boundaries. One layer's bottom is the next one's top."""
    bottom = top.replace("top", "bottom")
    upper, lower = dict(tops), dict(bottoms)
    for above, below in pairwise(rows):
        if above in bottoms and below in tops and abs(gap := tops[below] - bottoms[above]) > TOLERANCE:
            raise InputError(
                f"{reading.where(below, top)}: this layer starts {abs(gap):.4g} m {'below' if gap > 0 else 'above'} "
                f"the bottom of the one in {reading.grid.row_name(above)}. Layers can have no gaps and no overlaps."
            )
        if above in bottoms:
            upper[below] = bottoms[above]
        elif below in tops:
            lower[above] = tops[below]
    found = {row: round(lower[row] - upper[row], 9) + 0.0 for row in rows if row in upper and row in lower}
    for row, thickness in found.items():
        if not 0 <= thickness <= words.GEOMETRY["thickness"].valid[1]:
            raise InputError(
                f"{reading.where(row, bottom if row in bottoms else top)}: this makes the layer {thickness:g} m thick. "
                "List one borehole from the top down, with depths that grow or elevations that fall."
            )
    return found


def _agreed(reading: Reading, row: int, given: dict[str, float]) -> float:
    (first, thickness), *others = given.items()
    for key, other in others:
        if abs(other - thickness) > TOLERANCE:
            raise InputError(
                f"{reading.where(row, first)} makes this layer {thickness:g} m thick, but {reading.where(row, key)} "
                f"makes it {other:g} m. Correct one, or leave a column out with "
                f"{how('columns', reading.columns[key].key, 'none')}."
            )
    return thickness


def _open(reading: Reading, row: int, proven: float | None) -> float:
    name = f"The last layer ({reading.grid.row_name(row)})"
    if proven is None:
        reading.notes.append(f"{name} has no bottom, so its thickness is inf.")
        return math.inf
    reading.notes.append(f"{name} was not penetrated. It keeps the {proven:g} m that are proven; inf would extend it.")
    return proven


def _closes(reading: Reading, row: int, rows: list[int], found: dict[str, Numbers]) -> bool:
    """Whether a row only marks a boundary: the ground above a list of bottoms, or the end under a list of tops."""
    is_end = row == rows[-1] and len(rows) > 1 and bool({"top", "top_level"} & set(found))
    is_ground = row == rows[0] and len(rows) > 1 and set(found) == {"bottom_level"}
    return (is_end or is_ground) and _marks_boundary(reading, row, rows)


def _marks_boundary(reading: Reading, row: int, rows: list[int]) -> bool:
    """Whether a row is called the ground or the end, or has nothing of what a layer has but its depth."""
    if words.BOUNDARY.match(reading.cell(row, "name")):
        return True
    lengths = {column.index for key, column in reading.columns.items() if key in (*words.GEOMETRY, "borehole")}
    others = [column for column in reading.header.columns if column.index not in lengths]
    if {cell for column in others for cell in reading.content(column, [row])} - {"0"}:
        return False
    says_bottom = "bottom_level" in reading.columns and not reading.columns["bottom_level"].rank and row == rows[0]
    labels = [column for column in others if column.key not in words.PROPERTIES]  # a top layer often has no tests
    return not says_bottom or any(reading.content(column, rows) for column in labels)


def _lacking(reading: Reading, row: int, rows: list[int], key: str) -> InputError:
    where = reading.where(row, key)
    if key == "bottom_level" and row == rows[0] and not is_missing(reading.cell(row, key)):
        problem = f"{where}: the top of the first layer is not given, so the elevation of the ground is needed, in m"
        return Ambiguity(problem, "ground_level", "", {})
    if key.startswith("top") and row == rows[-1] and not is_missing(reading.cell(row, key)):
        fix = "Add a row with the end of the borehole in this column."
        return InputError(f"{where}: the last layer has a top but no bottom. {fix}")
    fix = "inf if its bottom was not reached" if row == rows[-1] else "a thickness of 0 if the layer is absent"
    lack = f"this layer has no {reading.quantities[key].en}"
    return InputError(f"{where}: {lack}. Write a number, or {fix}; or delete the row.")
