"""Measurements, and what a result predicts for them."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from pilekit.codes.jgj106 import loading_branch
from pilekit.core.case import Case
from pilekit.core.errors import InputError, suggestion
from pilekit.core.inputs import fields
from pilekit.core.result import Result
from pilekit.core.units import read_number
from pilekit.files.measured import DATED, day_of, read_measurements
from pilekit.files.site_tests import read_load_test
from pilekit.files.table.options import file_and_options
from pilekit.study.solver import Row, number
from pilekit.study.variables import is_number

_HEADING = re.compile(r"(.*?)\s*(?:\((.*)\))?\s*", re.DOTALL)
_OF_A_TEST = ("load", "settlement")


@dataclass(frozen=True)
class Series:
    """Readings of a value, or of a column of a `table` at places `at` in the column `along`. All in base units."""

    name: str
    readings: list[float]
    table: str = ""
    along: str = ""
    at: Sequence[float] = ()
    account: str = field(default="", repr=False, compare=False)  # how they were read, if they came from a file

    @property
    def is_load_test(self) -> bool:
        return {self.name, self.along} == set(_OF_A_TEST)

    def by_settlement(self) -> "Series":
        """A load test as the load at each settlement, which has an answer even for springs that are too weak."""
        return replace(self, name="load", readings=list(self.at), along="settlement", at=self.readings)

    def curve(self, result: Result) -> tuple[np.ndarray, np.ndarray]:
        """The computed column, in the order of the one that locates it."""
        if self.table not in result.tables:
            raise InputError(f"measured: {self.table!r} is not a table. {suggestion(str(self.table), result.tables)}")
        columns = _numeric_columns(result, self.table)
        for name in (self.along, self.name):
            if name not in columns:
                raise InputError(f"measured: {name!r} is not a column of {self.table!r}. {suggestion(name, columns)}")
        order = np.argsort(columns[self.along], kind="stable")
        if self.is_load_test and self.along == "load":  # a load is first reached before the peak
            order = order[order <= np.abs(columns["load"]).argmax()]
        return columns[self.along][order], columns[self.name][order]

    def predict(self, result: Result) -> list[float]:
        if not self.table:
            if not is_number(result.values.get(self.name)):
                known = [name for name, value in result.values.items() if is_number(value) and name != self.name]
                raise InputError(f"measured: the case gives no number {self.name!r}. {suggestion(self.name, known)}")
            return [result.values[self.name]] * len(self.readings)
        x, y = self.curve(result)
        ends_level = self.along == "day" or (self.is_load_test and self.along == "settlement")
        outside = [at for at in self.at if not x[0] - 1e-6 <= at <= x[-1] + 1e-6]
        if outside and not ends_level:
            span = f"{x[0]:g} to {x[-1]:g}"
            raise InputError(f"measured: {self.along} = {outside[0]:g} is outside the table {self.table!r}, {span}")
        return np.interp(self.at, x, y).tolist()


def predictions(series: Sequence[Series], result: Result) -> Row:
    """The entry of a row that holds every prediction, or the reason why there is none."""
    try:
        return {"_predicted": [value for one in series for value in one.predict(result)]}
    except InputError as error:
        return {"passed": False, "error": str(error)}


def read_measured(case: Case, measured: Any) -> list[Series]:
    """The readings in a dict by value or by table, or in a file. A table's readings may be a file too."""
    takes_tests = "load_test" in fields(type(case))
    given = measured.get("load_test", measured) if isinstance(measured, Mapping) and takes_tests else measured
    if takes_tests and (isinstance(given, list | tuple | np.ndarray) or _is_file(given)):
        source, options = file_and_options(given)
        steps = case.replace(load_test=read_load_test(source, **options) if _is_file(given) else given)
        measured = {"curve": {name: [getattr(step, name) for step in steps.get("load_test")] for name in _OF_A_TEST}}
    series = _read_measured(case, measured)
    for place, one in enumerate(series):
        if one.is_load_test and not takes_tests:
            raise InputError('measured: loads and settlements alone are a load test. Fit it with the kind "axial_pile"')
        if one.along == "day" and min(one.at) > DATED:
            start = day_of(getattr(case, "start", None) or "") or min(one.at)
            note = f"Day 0 is {date.fromordinal(int(start))}. To change it, give the case a start."
            series[place] = replace(one, at=[day - start for day in one.at], account=f"{one.account}\n{note}".strip())
        if one.is_load_test:
            pairs = [one.at, one.readings][:: 1 if one.along == "load" else -1]
            Q, s = (np.sign(sum(pairs[0])) * part[1:] for part in loading_branch(*np.abs(pairs)))
            series[place] = Series("settlement", s.tolist(), "curve", "load", Q.tolist(), one.account)
    return series


def _read_measured(case: Case, measured: Any) -> list[Series]:
    if _is_file(measured):
        return _from_file(case, measured, None)
    if not isinstance(measured, Mapping) or not measured:
        raise InputError(f'measured: {measured!r:.60} is not a dict such as {{"strut_force": 213}}, nor a file')
    series = []
    for key, given in measured.items():
        is_value = isinstance(given, str) and bool(re.match(r"\s*[-+−.\d]+[^.\n]{0,20}$", given))  # such as "3 mm"
        if _is_file(given) and not is_value and not _has_own_headings(case, given):
            series += _from_file(case, given, key)
            continue
        if not isinstance(given, Mapping | pd.DataFrame):
            name, readings = _column(case, key, given)
            series.append(Series(name, _present(name, readings).tolist()))
            continue
        columns = [_column(case, heading, given[heading]) for heading in given]
        if len(columns) < 2 or len({len(readings) for _, readings in columns}) > 1:
            raise InputError(f"measured: {key} needs two or more columns of one length: the places, then the readings")
        along, at = columns[0]
        series += [_along(name, readings, key, along, at) for name, readings in columns[1:]]
    return series


def _is_file(given: Any) -> bool:
    """Whether this is something for the table reader: a source, or {"file": source} with options."""
    if isinstance(given, Mapping):
        return "file" in given
    return isinstance(given, str | bytes | os.PathLike | pd.DataFrame) or hasattr(given, "read")


def _has_own_headings(case: Case, given: Any) -> bool:
    """Whether this is a DataFrame that is headed by the names of outputs, and so needs no reading."""
    return isinstance(given, pd.DataFrame) and all(_name_and_unit(heading)[0] in case.outputs for heading in given)


def _from_file(case: Case, given: Any, table: str | None) -> list[Series]:
    """The readings in a file, for the named table of the result or else for whatever its headings fit."""
    source, options = file_and_options(given)
    result = case.solve()
    tables = {name: list(_numeric_columns(result, name)) for name in result.tables}
    if table is not None and table not in tables:
        raise InputError(f"measured: {table!r} is not a table. {suggestion(str(table), tables)}")
    values = [name for name, value in result.values.items() if is_number(value)]
    wanted = tables[table] if table else [*(name for names in tables.values() for name in names), *values]
    found = read_measurements(source, {name: case.outputs[name] for name in wanted if name in case.outputs}, options)
    columns, account = dict(zip(found.names, np.array(found).T, strict=True)), found.account()
    fitting = [table] if table else [name for name in tables if set(columns) <= set(tables[name])]
    if table is None and set(columns) <= set(values) and (len(columns) == 1 or not fitting):
        return [Series(name, _present(name, one).tolist(), account=account) for name, one in columns.items()]
    if len(columns) < 2 or not fitting:
        raise InputError(
            "measured: a table needs a column of places, such as the depth, and readings of the same table of the "
            f'result. Point to a column that was not read with {{"file": …, "columns": {{"name": "B"}}}}.\n{account}'
        )
    along = next((name for name in ("z", "day", *tables[fitting[0]][:1]) if name in columns), found.names[0])
    at = columns.pop(along)
    first, *others = ([_along(name, columns[name], one, along, at, account) for name in columns] for one in fitting)
    if not all(_same_curve(result, *pair) for other in others for pair in zip(first, other, strict=True)):
        raise InputError(f'measured: these readings fit the tables {", ".join(fitting)}. Give {{"{fitting[0]}": file}}')
    return first


def _same_curve(result: Result, one: Series, other: Series) -> bool:
    """Whether two tables of a result repeat one curve, so that it does not matter which is meant."""
    (x, y), (other_x, other_y) = one.curve(result), other.curve(result)
    return np.allclose(np.interp(other_x, x, y), other_y, rtol=0, atol=0.01 * np.abs(y).max())


def _numeric_columns(result: Result, table: str) -> dict[str, np.ndarray]:
    return {name: column for name, column in result.tables.columns(table).items() if column.dtype.kind in "fi"}


def _along(name: str, readings: np.ndarray, table: str, along: str, at: np.ndarray, account: str = "") -> Series:
    kept = ~np.isnan(at + readings)
    return Series(name, _present(name, readings[kept]).tolist(), table, along, at[kept].tolist(), account)


def _name_and_unit(heading: Any) -> tuple[str, str | None]:
    parts: Any = _HEADING.fullmatch(str(heading))
    return parts.groups()


def _present(name: str, readings: np.ndarray) -> np.ndarray:
    if np.isnan(readings).all():
        raise InputError(f"measured: there is no reading of {name}")
    return readings[~np.isnan(readings)]


def _column(case: Case, heading: Any, given: Any) -> tuple[str, np.ndarray]:
    """The name in a heading such as "displacement (mm)", and the readings in base units; NaN where one is missing."""
    name, unit = _name_and_unit(heading)
    name = "day" if name == "date" else name
    if name not in case.outputs:
        raise InputError(f"measured: {name!r} is not an output of this case. {suggestion(name, case.outputs)}")

    def read(value: Any) -> float:
        if pd.isna(value) is True:
            return np.nan
        if name == "day" and (day := day_of(value)):
            return day
        with_unit = f"{value} {unit}" if unit and is_number(value) else value
        return number(f"measured: {name}", case.outputs[name], with_unit)

    return name, np.array([read(v) for v in (given if np.iterable(given) and not isinstance(given, str) else [given])])


def compares_loads(sigma: Any) -> bool:
    """Whether a load test is fitted by its loads. It is, unless `sigma` is that of its settlements."""
    if sigma is None:
        return True
    if isinstance(sigma, Mapping):
        return "load" in sigma
    try:
        read_number(str(sigma), "kN", bare="m")
    except InputError:  # a length, as a bare number is too
        return False
    return True


def read_sigma(case: Case, series: Sequence[Series], sigma: Any) -> np.ndarray:
    """The standard deviation of each reading. With none given, each quantity's root mean square stands in for it."""
    names = [one.name for one in series for _ in one.readings]
    readings = pd.Series([reading for one in series for reading in one.readings], names)
    if sigma is None:
        return (readings**2).groupby(level=0).transform("mean").pow(0.5).replace(0.0, 1.0).to_numpy()
    kinds = list(dict.fromkeys(names))
    given = sigma if isinstance(sigma, Mapping) else {kinds[0]: sigma}
    if set(given) != set(kinds):
        raise InputError(f"sigma: {sigma!r:.60} is not a dict with a standard deviation for each of {', '.join(kinds)}")
    deviations = {name: number(f"sigma: {name}", case.outputs[name], given[name]) for name in kinds}
    for name, deviation in deviations.items():
        if deviation <= 0:
            raise InputError(f"sigma: {given[name]!r} for {name} is not above zero")
    return np.array([deviations[name] for name in names])
