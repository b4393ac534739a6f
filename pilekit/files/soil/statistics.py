"""Tables that give each layer several rows: its least, greatest, mean and standard values."""

import re
from collections.abc import Mapping
from typing import Any

from pilekit.core.errors import InputError, suggestion
from pilekit.files.soil import words
from pilekit.files.table.cells import has_numbers, is_missing
from pilekit.files.table.grid import Ambiguity, listed
from pilekit.files.table.header import HeadedColumn, squash
from pilekit.files.table.options import checked_keys
from pilekit.files.table.reading import Reading

Statistic = str | Mapping[str, str] | None

_SYMBOL = "(?:[a-zφμσδγ]{1,3})?"
_KINDS = {
    "mean": "(?:算术|(?:厚度)?加权)?平均值?|均值|mean|average|avg|μ|φm",
    "standard": "标准值|standard|characteristic",
    "recommended": "(?:建议|推荐|设计|采用)取?值|recommended|design|adopted|bestestimate",
    "min": "最小值?|min|minimum|lowerbound",
    "max": "最大值?|max|maximum|upperbound",
    "range": "范围值?|区间值?|界限值|最[大小]值?最[大小]值?|range|minmax",
    "count": "(?:统计|样本|试验|试样|子样|样品)?[个频组件]?数量?|count|n|(?:number|no)of(?:tests|samples)",
    "deviation": "标准差|均方差|sd|std|stdev|stddev|standarddeviation|σf?",
    "variation": "变异系数|cov|cv|coefficientofvariation|δ",
    "correction": "(?:统计)?修正系数",
}
_DESIGN = ("mean", "standard", "recommended")  # those that a design may be based on
_USABLE = (*_DESIGN, "min", "max")


def _kind(label: str) -> str:
    text = re.sub("values?$", "", squash(label[:40]))
    found = (kind for kind, names in _KINDS.items() if re.fullmatch(f"(?:{names})(?:(?<![a-z]){_SYMBOL})?", text))
    return next(found, "")


def wanted_statistics(statistic: Statistic) -> dict[str, str]:
    """The statistic that is asked for, by quantity. The key "" stands for all the other quantities."""
    if statistic is None:
        return {}
    given: dict[str, Any] = {"": statistic}
    if isinstance(statistic, Mapping):
        given = {"": "mean"} | checked_keys("statistic", statistic, ["thickness", *words.PROPERTIES])
    for name in given.values():
        if _kind(str(name)) not in _USABLE:
            raise InputError(f"statistic: {name!r:.60} is not known. {suggestion(str(name), _USABLE)}")
    return {key: _kind(str(name)) for key, name in given.items()}


def one_row_a_layer(reading: Reading, wanted: dict[str, str]) -> bool:
    """Gather the `wanted` statistics of each layer in one row. Returns whether the table has any to choose from."""
    column = _column_of_labels(reading)
    if column is None:
        return _choose_among_columns(reading, wanted)
    groups = _groups(reading, column)
    kinds = list(dict.fromkeys(kind for group in groups for kind in group))
    wanted = wanted or {"": _only_choice(reading, column, groups)}
    for kind in set(wanted.values()) - set(kinds):
        if choices := {one: one for one in _USABLE if one in kinds}:
            raise Ambiguity(f"{reading.describe(column)} has no row of {kind} values", "statistic", "", choices)
        raise InputError(f"{reading.describe(column)} has no row of {kind} values")
    reading.rekey(column, "statistic")
    homes = [group.get(wanted[""], min(group.values())) for group in groups]
    for other in reading.header.columns:
        kind = wanted.get(other.key, wanted[""])
        for home, cell in zip(homes, _cells(reading, other, groups, kind), strict=True):
            reading.put(home, other.index, "" if other.index == column.index else cell)
    spare = {row for group in groups for row in group.values()} - set(homes)
    reading.body = [row for row in reading.body if row not in spare]
    special = "".join(f", and the {kind} value for {key}" for key, kind in wanted.items() if key)
    reading.notes.append(f"Of each layer's rows of statistics, the {wanted['']} value is read{special}.")
    return True


def _column_of_labels(reading: Reading) -> HeadedColumn | None:
    """The column that calls most rows a statistic, among them one that names a layer or gives its depth."""
    grid, columns = reading.grid, reading.header.columns
    rows = [row for row in reading.body if has_numbers(grid.rows[row])]
    of_layer = [column for column in columns if column.key in ("number", "name", *words.GEOMETRY)]
    starts = [row for row in rows[:30] if any(reading.content(column, [row]) for column in of_layer)]
    for column in columns:
        if not column.key and any(_kind(grid.cell(row, column.index)) for row in starts):
            _indent(reading, column)
            labels = reading.content(column, rows)
            if 2 * sum(bool(_kind(label)) for label in labels) > len(labels) and 3 * len(labels) > len(rows):
                return column
    return None


def _indent(reading: Reading, column: HeadedColumn) -> None:
    """A paste drops the cells that are merged with the row above, so that such a row starts with its label."""
    for row in reading.body:
        cells = reading.grid.rows[row]
        if _kind(cells[0]) and len(cells) + column.index == len(reading.header.columns):
            for index, cell in enumerate([""] * column.index + cells):
                reading.put(row, index, cell)


def _groups(reading: Reading, column: HeadedColumn) -> list[dict[str, int]]:
    """For each layer, its rows by statistic. A layer ends where a label comes again, or another name does."""
    naming = [c.index for c in reading.header.columns if c.key in ("borehole", "number", "name")]
    groups: list[dict[str, int]] = []
    names: dict[int, str] = {}
    for row in reading.body:
        label = reading.grid.cell(row, column.index)
        if is_missing(label) or label == column.heading:
            continue
        kind = _kind(label) or label
        own = {index: cell for index in naming if (cell := reading.grid.cell(row, index))}
        if not groups or kind in groups[-1] or any(names.get(index, cell) != cell for index, cell in own.items()):
            groups.append({})
            names = {}
        groups[-1][kind] = row
        names |= own
    return groups


def _only_choice(reading: Reading, column: HeadedColumn, groups: list[dict[str, int]]) -> str:
    labels = {kind: reading.grid.cell(row, column.index) for group in groups for kind, row in group.items()}
    design = [kind for kind in _DESIGN if kind in labels]
    if len(design) == 1:
        return design[0]
    problem = f"{reading.describe(column)} gives each layer the rows {listed(labels.values())}"
    if choices := {kind: f"{kind} ({labels[kind]})" for kind in _USABLE if kind in labels}:
        raise Ambiguity(f"{problem}, and one is needed: {' or '.join(choices)}", "statistic", "", choices)
    raise InputError(f"{problem}. Add a row of mean values.")


def _cells(reading: Reading, column: HeadedColumn, groups: list[dict[str, int]], kind: str) -> list[str]:
    """One cell of a column for each layer: the only one, or that of the statistic, or else the mean."""
    given = [{k: cell for k, row in group.items() for cell in reading.content(column, [row])} for group in groups]
    is_property = column.key in words.PROPERTIES
    is_single = all(len(one) <= 1 for one in given)
    cells, stand_ins = [], []
    for group, found in zip(groups, given, strict=True):
        once = is_single if is_property else len(set(found.values())) == 1
        taken = kind if kind in found else "mean" if "mean" in found else next(iter(found), "") if once else ""
        cells.append(found.get(taken, ""))
        if is_property and taken not in ("", kind):
            stand_ins.append(reading.grid.row_name(group[taken]))
    if stand_ins:
        instead = f"{'its only one' if is_single else 'its mean'} is read: {listed(stand_ins, 6)}"
        reading.notes.append(f"{column.key}: a layer has no {kind} value, so {instead}.")
    return cells


def _choose_among_columns(reading: Reading, wanted: dict[str, str]) -> bool:
    """The statistics may stand side by side, as in "c mean" and "c standard value"."""
    chose = False
    for key in ("thickness", *words.PROPERTIES) if wanted else ():
        columns = [column for column in reading.header.columns if column.key == key]
        for kind in (wanted.get(key, wanted[""]), "mean"):
            if named := [column for column in columns if re.search(_KINDS[kind], squash(column.heading))]:
                for column in set(columns) - set(named):
                    reading.rekey(column, "")
                chose = True
                break
    return chose
