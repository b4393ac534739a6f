"""The columns of a soil table that a heading alone does not settle."""

import re
from difflib import get_close_matches

from pilekit.files.soil import words
from pilekit.files.soil.resistances import note_resistance, settle_resistances
from pilekit.files.table.cells import RATIO, factor, looks_numeric, normal
from pilekit.files.table.grid import listed
from pilekit.files.table.header import HeadedColumn, bare_words, recognise, says_otherwise, squash, unit_in
from pilekit.files.table.reading import Reading

_LAYER_NUMBER = re.compile(r"[(第]?\d[-\d._]*[a-z]?[)层]?")
_UNDRAINED = re.compile("undrained(?:shear)?strength|不排水(?:抗剪)?强度|十字板|vane|su|不固结|unconsolidated|uu")
_CONSOLIDATED = re.compile("(?<!不)固结|固快|(?<!un)consolidated|c[ia]?u.*cu|cu(?:test|triaxial)")
_STRENGTHS = {
    "c": re.compile(r"聚力|cohesion|(?:[^a-z]|^uu)c$"),
    "phi": re.compile(r"内摩擦角|frictionangle|(?<!tan)(?<!tg)φ$"),
}
_M_OR_OTHERS = re.compile("(?=.*m)(?=.*k)[mck值或]+(?:values?)?")
_PY_SYMBOLS = {"e50": "eps50", "k": "k_py"}  # these mean other things too, except beside the name of a p-y curve


def settle_labels(reading: Reading) -> None:
    """Tell columns by their content where headings cannot: "Layer" may hold numbers, and "Water" a water content."""
    for column in list(reading.header.columns):
        cells = reading.content(column, reading.body[:200])
        numbered = 2 * sum(bool(_LAYER_NUMBER.fullmatch(normal(cell))) for cell in cells) > len(cells)
        if column.key == "name" and numbered and column.rank > 0:
            reading.rekey(column, "number", rank=1)
        elif column.key == "water" and not any(squash(cell) in words.WORDS["water"] for cell in cells):
            reading.rekey(column, "")
        elif not column.key and _are_soils(cells):
            reading.rekey(column, "name", rank=3)
        elif not column.key and 2 * sum(bool(re.match("[①-⑳]", cell)) for cell in cells) > len(cells):
            reading.rekey(column, "number", rank=2)


def settle_properties(reading: Reading, rows: list[int]) -> None:
    """Find what each doubtful column of numbers holds, or ask."""
    for column in list(reading.header.columns):
        heading = bare_words(column.heading)
        if heading.endswith("cu") and (column.key == "S_u" or (not column.key and _CONSOLIDATED.search(heading))):
            _settle_cu(reading, column, rows)
        elif column.key == "c" and "phi" not in reading.header.keys:
            _take_angle_beside(reading, column)
        elif not column.key and heading == "fs" and "q_c" in reading.header.keys:  # or else it may be a pile's
            reading.rekey(column, "f_s")
        elif not column.key and _M_OR_OTHERS.fullmatch(heading) and "m" not in reading.header.keys:
            _settle_m(reading, column, rows)
        elif not column.key and heading.rstrip("%") in _PY_SYMBOLS and "curve" in reading.header.keys:
            key = _PY_SYMBOLS[heading.rstrip("%")]
            unit = unit_in(column.heading) or RATIO
            if key not in reading.header.keys and factor(unit, reading.quantities[key].unit):
                reading.rekey(column, key)
    for key, pattern in _STRENGTHS.items():  # the same strength from another test is a rival of the one that is known
        for column in list(reading.header.columns):
            is_rival = not column.key and pattern.search(bare_words(column.heading)) and key in reading.header.keys
            if is_rival and not says_otherwise(column.heading):
                reading.rekey(column, key)
    for key in set(words.SELDOM_USED) - set(reading.asked):
        if len(rivals := [column for column in reading.header.columns if column.key == key]) > 1:
            reading.hint([key], str(reading.which(f"Several columns give {key}", key, rivals)), set())
            for column in rivals:
                reading.rekey(column, "")
    settle_resistances(reading, rows)
    _check_names(reading, rows)


def _check_names(reading: Reading, rows: list[int]) -> None:
    """Where one of several like columns of depths was chosen, each may have its own column of soils."""
    columns = reading.header.columns
    soils = {c: cells for c in columns if c.key == "name" and _are_soils(cells := reading.content(c, rows))}
    if "name" in reading.asked or len(set(map(tuple, soils.values()))) < 2:
        return
    for key in filter(reading.options.points_to, sorted(words.SOIL.needed)):
        chosen = reading.asked_for(key)
        alike = [c for c in columns if c.key == key or get_close_matches(c.heading, [chosen.heading], cutoff=0.8)]
        if len(alike) == len(soils) and chosen.index in (places := [column.index for column in alike]):
            own = list(soils)[places.index(chosen.index)]
            problem = (
                f"{listed(map(reading.describe, soils))} each name soils. Say which name goes with {chosen.heading!r}"
            )
            raise reading.which(problem, "name", [own, *soils])


def _are_soils(cells: list[str]) -> bool:
    return 2 * sum(bool(words.SOIL_NAME.search(cell)) for cell in cells) > len(cells)


def _settle_cu(reading: Reading, column: HeadedColumn, rows: list[int]) -> None:
    """Cu is an undrained strength, the cohesion from a triaxial test, or the uniformity of a grading curve."""
    columns, heading = reading.header.columns, bare_words(column.heading)
    if column.heading == "Cu" and any(other.heading == "Cc" for other in columns):
        reading.rekey(column, "")
        return
    angle = _angle_beside(reading, column)
    subscript = re.search("c?u$", bare_words(angle.heading)) if angle else None
    is_asked = reading.options.points_to("c") and reading.asked_for("c").index == column.index
    may_be_c = not _UNDRAINED.search(heading) and "c" not in reading.header.keys
    is_consolidated = bool(_CONSOLIDATED.search(heading) or (may_be_c and subscript and subscript[0] == "cu"))
    angle = angle or next((other for other in columns if bare_words(other.heading).endswith("φcu")), None)
    if is_asked or (is_consolidated and not {"c", "S_u"} & set(reading.asked)):
        reading.rekey(column, "c")
        reading.notes.append(f"{column.heading!r} is taken as the cohesion of a triaxial test, and not as S_u.")
        _take_angle_beside(reading, column)
    elif is_consolidated:
        reading.rekey(column, "")
    elif angle and may_be_c and (subscript or re.search("Cu|三轴|[Tt]riaxial", column.heading)):
        has_both = any(reading.content(column, [row]) and reading.content(angle, [row]) for row in rows)
        if has_both and not {"c", "S_u"} & set(reading.asked):
            problem = (
                f"{reading.describe(column)} comes with a friction angle, so it may be the cohesion c of the same "
                f"test. If it is the undrained strength, give {reading.pointer('S_u', column)}"
            )
            raise reading.which(problem, "c", [column])


def _angle_beside(reading: Reading, column: HeadedColumn) -> HeadedColumn | None:
    beside = reading.header.columns[max(column.index - 1, 0) : column.index + 2]
    return next((c for c in reversed(beside) if re.search("(?:φ|phi|摩擦角)(?:[cu]?u)?$", bare_words(c.heading))), None)


def _take_angle_beside(reading: Reading, cohesion: HeadedColumn) -> None:
    """φu is a friction angle only where it goes with the cohesion cu."""
    angle = _angle_beside(reading, cohesion)
    if angle and not angle.key and all(bare_words(one.heading).endswith("u") for one in (cohesion, angle)):
        reading.rekey(angle, "phi")


def _settle_m(reading: Reading, column: HeadedColumn, rows: list[int]) -> None:
    """A column "m, c, K" holds the coefficient of whichever method another column names for the layer."""
    if "m" in reading.asked or not reading.content(column, rows):
        return

    def method(row: int, other: HeadedColumn) -> str:
        named = re.fullmatch("([mck])(?:法|method)", squash(reading.grid.cell(row, other.index)))
        return named[1] if named else ""

    methods = next((other for other in reading.header.columns if any(method(row, other) for row in rows)), None)
    if methods is None:
        raise reading.which(f"{reading.describe(column)} may hold m, or another method's coefficient", "m", [column])
    reading.rekey(column, "m")
    for row in rows:
        if method(row, methods) != "m" and looks_numeric(reading.grid.cell(row, column.index)):
            reading.put(row, column.index, "")
            reading.notes.append(f"m: {reading.grid.row_name(row)} is not marked for the m-method, so it has no m.")


def note_near_misses(reading: Reading, given: set[str]) -> None:
    """Say why a column that looks wanted was not read, unless its quantity is among those `given` by another."""
    for column in reading.unused_columns():
        if column.key or not reading.content(column, reading.body):
            continue
        heading = bare_words(column.heading)
        if not note_resistance(reading, column, given):
            own = recognise(column.heading.partition(" ")[2], words.SOIL)[0]  # under a title that spoils it
            for pattern, key, why in sorted(words.NEAR, key=lambda near: near[1] != own):
                if key == own or pattern.search(heading):
                    advice = f"If it is, give {reading.pointer(key, column)}."
                    reading.hint([key], f"{column.heading!r} {why}. {advice}", given)
                    break
