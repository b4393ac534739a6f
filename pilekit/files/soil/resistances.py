"""Shaft and tip resistances: for which type of pile, and whether they are ultimate or half of that."""

import re
from itertools import combinations

from pilekit.files.soil import words
from pilekit.files.table.grid import Ambiguity, listed
from pilekit.files.table.header import HeadedColumn, bare_words
from pilekit.files.table.reading import Reading

_NAMES = {"s": "shaft", "p": "tip"}
_ULTIMATE = re.compile("q[sp]?i?k|q[sp]u|极限|标准值|ultimate|limiting")
_HALF = re.compile("q[sp]i?a|特征值|[容允]许|allowable|permissible|safe|working")
_OTHER_USE = re.compile(
    "抗拔|负|锚|系数|标准差|锥|侧壁|贯入|触探|静探|抗浮|uplift|tension|pullout|negative|anchor|factor|cone|sleeve|cpt|ratio"
)
_HARMLESS = re.compile("参数|指标|parameter|propert|resistance|foundation")


def settle_resistances(reading: Reading, rows: list[int]) -> None:
    """Leave the resistances of one type of pile, each with a heading that says one thing; or ask."""
    asked = {part: _asked(reading, part) for part in _NAMES}
    pile = next((_pile_type(column) for column in asked.values() if column), "")
    for part in _NAMES:
        found = _candidates(reading, part, rows)
        if chosen := asked[part]:
            kept = [c for c in found if c.key and _pile_type(c) == _pile_type(chosen)]
        else:
            kept = [c for c in found if pile and _same_type(_pile_type(c), pile)] or found
            kept = [c for c in kept if _keys(reading, c, part)]
            _check(reading, part, kept, pile)
            for column in kept:
                if not column.key and (_same_type(_pile_type(column), pile) or not _pile_type(column)):
                    reading.rekey(column, _keys(reading, column, part)[0])
            if not pile:
                _check_plain_rivals(reading, part, kept, rows)
            pile = pile or next(map(_pile_type, kept), "")
        for column in found:
            if column.key and column not in kept:
                reading.rekey(column, "")


def check_one_type_of_pile(readings: list[Reading]) -> None:
    """Ask if joined tables give resistances for different types of pile."""
    read = [(reading, column) for reading in readings for column in reading.columns.values()]
    typed = [(reading, column) for reading, column in read if _part(column) and _pile_type(column)]
    for (first, ours), (second, theirs) in combinations(typed, 2):
        is_asked = second.options.points_to(theirs.key)
        if first is not second and not is_asked and not _same_type(_pile_type(ours), _pile_type(theirs)):
            problem = f"{theirs.heading!r} is for another type of pile than {ours.heading!r} is"
            raise second.which(problem, theirs.key, [theirs])


def _asked(reading: Reading, part: str) -> HeadedColumn | None:
    return next((reading.asked_for(k) for k in (f"q_{part}k", f"q_{part}a") if reading.options.points_to(k)), None)


def _part(column: HeadedColumn) -> str:
    """Whether a heading speaks of the shaft or of the tip, or of neither."""
    if column.key:
        return column.key[2] if column.key.startswith("q_") else ""
    heading = bare_words(column.heading)
    return next((part for part, pattern in words.RESISTANCE.items() if pattern.search(heading)), "")


def _candidates(reading: Reading, part: str, rows: list[int]) -> list[HeadedColumn]:
    found = []
    for column in reading.header.columns:
        heading = bare_words(column.heading)
        is_plain = _ULTIMATE.search(heading) or _HALF.search(heading)
        if _part(column) == part and (column.key or (is_plain and not _OTHER_USE.search(heading))):
            found.append(column)
    return [column for column in found if reading.content(column, rows)]


def _keys(reading: Reading, column: HeadedColumn, part: str) -> list[str]:
    """The quantities that a heading speaks of, less those that the user has declined."""
    heading = bare_words(column.heading)
    said = {f"q_{part}k": _ULTIMATE.search(heading), f"q_{part}a": _HALF.search(heading)}
    keys = [key for key, found in said.items() if found or key == column.key]
    return [key for key in keys if not reading.options.leaves_out(key)]


def _pile_type(column: HeadedColumn) -> str:
    """What a heading says besides the resistance. The title of a whole table of parameters says nothing."""
    heading = column.heading.removeprefix(column.group) if _is_title(column.group) else column.heading
    return words.RESISTANCE_WORDS.sub("", bare_words(heading))


def _is_title(group: str) -> bool:
    named = words.PILE_TYPE.search(re.sub("桩|pile|unit", "", bare_words(group)))
    return bool(_HARMLESS.search(group.lower())) and not named and not re.search("钉|nail", group.lower())


def _same_type(one: str, other: str) -> bool:
    return bool(one and other) and (one in other or other in one)


def _check(reading: Reading, part: str, columns: list[HeadedColumn], pile: str) -> None:
    """Ask unless the `columns` are plainly for one type of pile, which is `pile` if the other part has named one."""
    if len({_pile_type(column) for column in columns}) > 1:
        key = _keys(reading, columns[0], part)[0]
        same = [column for column in columns if key in _keys(reading, column, part)]
        problem = f"{listed(map(reading.describe, columns))} each give the {_NAMES[part]} resistance, {key}"
        for other in columns:
            if other not in same:
                problem += f". For {other.heading!r}, give {reading.pointer(_keys(reading, other, part)[0], other)}"
        raise reading.which(problem, key, same)
    for column in columns:
        heading, keys = bare_words(column.heading), _keys(reading, column, part)
        title = _title_of_half_values(reading)
        if _ULTIMATE.search(heading) and (_HALF.search(heading) or (title and "极限" not in heading)):
            ways = {f"q_{part}k": "ultimate", f"q_{part}a": "characteristic"}
            why = f"with the title {title!r:.60} " if title else ""
            why += "speaks both of an ultimate value and of a characteristic one, which is half of that. Give "
            why += ", or ".join(f"{reading.pointer(key, column)} if it is {ways[key]}" for key in ways)
        elif column.group and not _is_about(column, part):
            problem = (
                f"{reading.describe(column)} may not be the {_NAMES[part]} resistance of a pile, because of the words "
                f'{column.group!r}. It is left out by "none", and read by "{reading.label(column)}"'
            )
            choices = {"none": "leave it out", reading.label(column): reading.describe(column)}
            raise Ambiguity(problem, "columns", keys[0], choices)
        elif column.key and pile and _pile_type(column) and not _same_type(pile, _pile_type(column)):
            why = "is for another type of pile than the other resistance is"
        else:
            continue
        raise reading.which(f"{reading.describe(column)} {why}", keys[0], [column])


def _title_of_half_values(reading: Reading) -> str:
    """A line over the table that calls its resistances characteristic values, and none of them ultimate."""
    lines = map(reading.grid.line, range(reading.header.rows.start))
    return next((line for line in lines if "阻力特征值" in line and not _ULTIMATE.search(line.lower())), "")


def _check_plain_rivals(reading: Reading, part: str, kept: list[HeadedColumn], rows: list[int]) -> None:
    """Ask if another type of pile has a resistance too, under a heading that does not say whether it is ultimate."""
    for column in reading.header.columns:
        is_plain = not column.key and _part(column) == part and not _OTHER_USE.search(bare_words(column.heading))
        if not (kept and is_plain and column not in kept and reading.content(column, rows)):
            continue
        ours, theirs = _pile_type(kept[0]), _pile_type(column)
        if ours and words.PILE_TYPE.search(theirs) and not _same_type(ours, theirs):
            ultimate, half = (reading.pointer(f"q_{part}{end}", column) for end in "ka")
            problem = (
                f"{reading.describe(kept[0])} and {reading.describe(column)} are for two types of pile. "
                f"For the second, give {ultimate} if it is ultimate, or {half} if it is characteristic"
            )
            raise reading.which(problem, _keys(reading, kept[0], part)[0], kept[:1])


def _is_about(column: HeadedColumn, part: str) -> bool:
    """Whether the title over a resistance leaves it what it seems to be."""
    group = bare_words(column.group)
    names_shaft, names_tip = (bool(re.search(side, group)) for side in ("侧|shaft|skin", "端|tip|toe"))
    if _OTHER_USE.search(group) or (names_shaft != names_tip and names_tip != (part == "p")):
        return False
    return not _pile_type(column) or bool(words.PILE_TYPE.search(group))


def note_resistance(reading: Reading, column: HeadedColumn, given: set[str]) -> bool:
    """Say how to read an unread column, if it looks like a resistance. Returns whether it does."""
    part, heading = _part(column), bare_words(column.heading)
    if part and not _OTHER_USE.search(heading):
        keys = [f"q_{part}k", f"q_{part}a"]
        ultimate, half = (reading.pointer(key, column) for key in keys)
        if bool(_ULTIMATE.search(heading)) == bool(_HALF.search(heading)):
            why = f"does not say whether it is ultimate ({keys[0]}) or half of that ({keys[1]})"
            advice = f"Give {ultimate} or {half}"
        else:
            why = f"is not plainly the {_NAMES[part]} resistance of this pile"
            advice = f"If it is, give {half if _HALF.search(heading) else ultimate}"
        reading.hint(keys, f"{column.heading!r} {why}. {advice}.", given)
    return bool(part)
