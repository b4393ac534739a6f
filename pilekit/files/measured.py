"""Tables of measurements, such as an inclinometer's displacements by depth."""

import math
import re
from collections.abc import Mapping, Sequence
from datetime import date
from itertools import pairwise
from typing import Any

from pilekit.core.errors import InputError
from pilekit.core.quantity import Quantity, digits
from pilekit.files.table import Ambiguity, Source, named
from pilekit.files.table.account import Table
from pilekit.files.table.asides import is_aside
from pilekit.files.table.blocks import one_table, read_tables
from pilekit.files.table.cells import RATIO, factor, is_missing, looks_numeric
from pilekit.files.table.grid import how, listed
from pilekit.files.table.header import HeadingPattern, Vocabulary, squash, unit_in
from pilekit.files.table.options import TableOptions, check_options, rows_as_text
from pilekit.files.table.reading import Reading, check_units_used
from pilekit.files.table.short_rows import check_short_rows

MAX_READINGS = 100_000
DATED = 600_000

_MEASURED = (
    "measured|observed|readings?|cumulative|total|pile|wall|实测|观测|监测|测[点得量]|累[计积]|总|桩身?|墙[体身]?|量"
)
_LOAD = re.compile(r"荷载|[加载]荷|加载|水平力|\bload\b|^[HQ]\b", re.IGNORECASE)
_NO_TOTAL = re.compile(
    r"本[级次期]|增量|速率|回弹|卸[载荷]|increment|this step|\brate\b|rebound|unloading", re.IGNORECASE
)
# What monitoring reports call an output, besides the names that it declares.
_SYNONYMS = {
    "z": "depth|深度|埋深|测深",
    "displacement": "(?:horizontal|lateral)?(?:displacement|deflection|movement)|"
    "(?:深层)?(?:水平|侧向)?(?:位移|变形)|侧移|挠度",
    "moment": "(?:bending)?moment|弯矩",
    "shear": "shear(?:force)?|剪力",
    "settlement": "(?:head)?(?:settlement|movement)|(?:桩顶)?(?:沉降|竖向位移|下沉|上拔量)",
    "q_c": "cone(?:tip)?resistance|锥[尖头]阻力",
    "f_s": "sleeve(?:friction|resistance)|侧壁摩?擦?阻力",
    "day": "(?:elapsed)?(?:days?|time|date)|天数|历时|时间|日期",
    "pile": "pile(?:no|number)|桩号",
    "strut": "strut(?:no|number)|支撑(?:编号|道数|号)",
    "force": "(?:strut|axial)?force|(?:支撑)?轴力",
    "load": "(?:head|applied|test)?load|(?:桩顶|试验|上拔)?(?:荷载|反力|荷重|加载)值?",
}


class MeasuredTable(Table):
    """Rows of readings in base units, with NaN for a missing one. `names` are the outputs in its columns."""

    item = "row"
    names: Sequence[str] = ()

    def cells(self) -> list[list[str]]:
        return [list(self.names), *(["–" if math.isnan(one) else digits(one, 6) for one in row] for row in self)]


def read_measurements(source: Source, outputs: Mapping[str, Quantity], given: Mapping[str, Any]) -> MeasuredTable:
    """The columns of a table that hold some of `outputs`, from left to right. `given` are the options of any reader."""
    check_options(given)
    vocabulary = _vocabulary(outputs)
    with named(source) as name:
        options = TableOptions.of(outputs, given.get("units"), given.get("columns"), given.get("rows"))
        tables = read_tables(source, vocabulary, given.get("sheet"), given.get("encoding"), given.get("blanks"))
        usable = [table for table in tables if table.keys] or [tables[0].or_first_row()]
        loading = [one for one in usable if not all(_NO_TOTAL.search(c.heading) for c in one.columns if c.key)]
        reading = Reading(one_table(loading or usable, "readings", vocabulary, options), vocabulary, options)
        if len(reading.body) > MAX_READINGS:
            raise InputError(f"{len(reading.body):,} rows are more than the limit of {MAX_READINGS:,}")
        check_short_rows(reading)
        _find_rivals(reading)
        reading.choose(reading.body)
        check_units_used(options.units, [reading])
        if not reading.columns:
            raise InputError(
                f"no heading names one of {listed(outputs, 30)}. Point to each column, as in "
                f"{how('columns', next(iter(outputs), '…'), 'A')}."
            )
        names = sorted(reading.columns, key=lambda key: reading.columns[key].index)
        kept = _rows_of_readings(reading)
        _check_one_load(reading, kept)
        read = [_numbers(reading, key, kept) for key in names]
        for key, numbers in zip(names, read, strict=True):
            if key in ("z", "day"):
                _check_one_series(reading, key, numbers)
            if key == "z" and squash(reading.columns[key].heading)[:1] != "z" and max(numbers.values(), default=1) <= 0:
                numbers.update({row: abs(depth) for row, depth in numbers.items()})
                reading.notes.append("Depths are written as negative numbers.")
        lines = [tuple(column.get(row, math.nan) for column in read) for row in kept]
        table = MeasuredTable.of(lines, [(name, reading)])
        table.names = names
        return table


def _vocabulary(outputs: Mapping[str, Quantity]) -> Vocabulary:
    """An output is headed by its name, its name in either language, or its symbol. Its own name goes first."""
    terms = [HeadingPattern(key, re.escape(squash(key)), "", _MEASURED) for key in outputs]
    for key, quantity in outputs.items():
        names = [re.escape(words) for name in (quantity.en, quantity.zh) if (words := squash(name))]
        names += filter(None, [_SYNONYMS.get(key)])
        terms.append(HeadingPattern(key, "|".join(names), re.escape(squash(quantity.symbol)), _MEASURED))
    quantities = {key: q.but(unit=q.unit or RATIO, valid=(-1e12, 1e12)) for key, q in outputs.items()}
    return Vocabulary(terms, quantities, frozenset(outputs))


def _find_rivals(reading: Reading) -> None:
    """A heading such as "displacement on 3 May" counts too, so that one of several surveys is not taken unasked."""
    for column in list(reading.header.columns):
        for key in () if column.key else sorted(reading.header.keys & _SYNONYMS.keys() - {"z"}):
            fits = factor(column_unit := reading.unit_as(column, key), reading.quantities[key].unit) or not column_unit
            if fits and re.search(_SYNONYMS[key], squash(column.heading)):
                reading.rekey(column, key)
    for column in list(reading.header.columns):
        if column.key and _NO_TOTAL.search(column.heading):
            reading.rekey(column, "")


def _rows_of_readings(reading: Reading) -> list[int]:
    grid, kept = reading.grid, []
    for row in reading.body:
        first = next(cell for cell in grid.rows[row] if cell)
        if not is_aside(first) and any(looks_numeric(reading.cell(row, key)) for key in reading.columns):
            reading.check_shape(row)
            kept.append(row)
        else:
            reading.skip(row)
    if not kept:
        raise InputError("there are no readings under the header")
    return kept


def _check_one_load(reading: Reading, rows: list[int]) -> None:
    """The steps of a load test are no repeated readings of one case, so ask which step the case stands for."""
    for column in reading.unused_columns():
        if not (_LOAD.search(column.heading) and factor(unit_in(column.heading), "kN")):
            continue
        steps: dict[str, list[int]] = {}
        for row in rows:
            steps.setdefault(reading.grid.cell(row, column.index), []).append(row)
        if len(steps.keys() - {""}) > 1 and not reading.options.rows:
            choices = {rows_as_text(step): f"a load of {load}" for load, step in steps.items() if load}
            problem = f"{reading.describe(column)} has several loads. Give the rows of the one that the case has"
            raise Ambiguity(problem, "rows", "", choices)


def _check_one_series(reading: Reading, key: str, places: dict[int, float]) -> None:
    """Where the depths or the days start again, ask which instrument or survey is meant."""
    rows, values = list(places), list(places.values())
    if reading.options.rows or len(rows) < 4:
        return
    way = math.copysign(1, next((b - a for a, b in pairwise(values) if b != a), 1))
    starts = [0, *(i for i in range(1, len(rows)) if way * (values[i] - values[i - 1]) < 0), len(rows)]
    series = {f"block {n}": rows[a:b] for n, (a, b) in enumerate(pairwise(starts), 1)}
    for column in reading.unused_columns() if len(set(values)) < len(values) else ():
        labelled: dict[str, list[int]] = {}
        label = ""
        for row in rows:
            label = reading.grid.cell(row, column.index) or label  # a blank repeats the one above
            labelled.setdefault(label, []).append(row)
        if all(len({places[row] for row in one}) == len(one) > 1 for one in labelled.values()):
            series = labelled
            break
    if len(series) > 1 and min(map(len, series.values())) > 1:
        problem = (
            f"{reading.describe(reading.columns[key])} starts again, so these are several series. Give the rows of one"
        )
        raise Ambiguity(problem, "rows", "", {rows_as_text(one): label for label, one in series.items()})


def day_of(cell: object) -> float | None:
    """A date that has its year first, as the number of its day in the calendar. Such numbers exceed `DATED`."""
    found = re.match(r"\s*((?:19|20)\d\d) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?)", str(cell))
    if not found and re.match(r"\s*\d\d?[-/.]\d\d?[-/.]\d{2}", str(cell)):
        raise InputError(f"{cell!r:.60}: write a date with its year first, as in 2025-03-01")
    try:
        return float(date(*map(int, found.groups())).toordinal()) if found else None
    except ValueError:
        raise InputError(f"{cell!r:.60} is not a date") from None


def _numbers(reading: Reading, key: str, rows: list[int]) -> dict[int, float]:
    """The size of a reading does not tell its unit, so where two are customary, the table must say which."""
    quantity, column = reading.quantities[key], reading.columns[key]
    cells = {row: reading.cell(row, key) for row in rows}
    if key == "day" and (dates := {row: day for row, cell in cells.items() if (day := day_of(cell))}):
        if odd := [row for row, cell in cells.items() if row not in dates and not is_missing(cell)]:
            raise InputError(f"{reading.where(odd[0], key)}: {cells[odd[0]]!r:.60} is not a date, as the others are")
        return dates
    is_bare = any(cell[-1:].isdigit() for cell in cells.values() if not is_missing(cell))
    if is_bare and quantity.show and not (column.unit or key in reading.units):
        problem = f"{reading.describe(column)} has no unit, and may be in {quantity.show} or {quantity.unit}"
        raise Ambiguity(problem, "units", key, {unit: unit for unit in (quantity.show, quantity.unit)})
    return reading.numbers(key, cells, {quantity.unit: (0, math.inf)})
