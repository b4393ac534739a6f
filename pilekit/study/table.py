"""The rows of a study as a tidy table in base units."""

import json
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from pilekit.core.errors import InputError, suggestion
from pilekit.core.quantity import Quantity, Text
from pilekit.files.glossary import option_in_words
from pilekit.files.listing import yes_or_no
from pilekit.study.solver import Row, Solver, checks_in
from pilekit.study.variables import Point, Variable

_OWN_COLUMNS = {"case": "算例", "verdict": "结论", "passed": "是否满足", "error": "错误", "warnings": "警告"}
_BLOCK = 1000  # rows that are held as dicts before they become columns


class RowCollector:
    """Gathers rows, a block at a time, so that memory goes on columns of numbers."""

    def __init__(self, solver: Solver, varied: Sequence[Variable], tied: Sequence[Variable]) -> None:
        self._solver, self._varied, self._inputs = solver, varied, [*varied, *tied]
        self._blocks: list[pd.DataFrame] = []
        self._rows: list[Row] = []

    def add(self, row: Row) -> None:
        self._rows.append(row)
        if len(self._rows) == _BLOCK:
            self._blocks.append(pd.DataFrame(self._rows))
            self._rows = []

    def __len__(self) -> int:
        return _BLOCK * len(self._blocks) + len(self._rows)

    def frame(self, shown: Sequence[Point]) -> pd.DataFrame:
        """The table, with the inputs `shown` for each row. Its `attrs` hold what a figure needs for labels."""
        blocks = [*self._blocks, pd.DataFrame(self._rows)] if self._rows else self._blocks
        rows = pd.concat(blocks, ignore_index=True)
        points = shown[: len(rows)]
        columns: dict[str, Any] = {}
        for variable in self._inputs:
            columns[variable.name] = [point.get(variable.name, variable.present) for point in points]
        declared = {name: quantity for name, quantity in self._solver.quantities().items() if name in rows}
        yes_or_no = {f"checks.{name}" for name in checks_in(rows)}
        for name in declared:
            columns[name] = rows[name].astype("boolean") if name in yes_or_no else rows[name]
        table = pd.DataFrame(columns | _outcomes(rows))
        declared |= {variable.name: variable.quantity for variable in self._inputs}
        key_values = (self._solver.renamed.get(name, name) for name in self._solver.case.headline)
        table.attrs = {
            "inputs": [variable.name for variable in self._varied],
            "headline": [name for name in key_values if name in declared],
            "incomplete": bool((table["verdict"] == "incomplete").any()),
            # As text, because pandas copies `attrs` in every operation.
            "labels": json.dumps({name: (q.symbol, q.unit, q.en, q.zh, q.show) for name, q in declared.items()}),
        }
        return table


def _outcomes(rows: pd.DataFrame) -> dict[str, pd.Series]:
    """The last columns of a table. A case with no answer has not passed, so its verdict is "fails"."""
    texts = rows.reindex(columns=["warnings", "unchecked"]).astype(object).fillna("").astype(str)
    verdict = pd.Series("passes", rows.index)
    verdict[texts["unchecked"] != ""] = "incomplete"
    verdict[~rows["passed"]] = "fails"
    return {
        "passed": rows["passed"],
        "error": rows["error"],
        "warnings": texts["warnings"],
        "verdict": verdict,
        "unchecked": texts["unchecked"],
    }


def labels(table: pd.DataFrame) -> dict[str, Quantity]:
    """The quantity in each column of a study's table. One that no case declares goes by its own name."""
    known = {name: Quantity(*q[:4]).but(show=q[4]) for name, q in json.loads(table.attrs["labels"]).items()}
    return {name: known.get(name) or Quantity("", "", str(name), _OWN_COLUMNS.get(name, "")) for name in table}


def naming_column(table: pd.DataFrame) -> list[str]:
    """The column that gives each case of a sweep a name of its own, if there is one."""
    return [name for name in table.attrs.get("inputs", ())[:1] if name in ("case", "title") and table[name].is_unique]


def column_named(table: pd.DataFrame, name: str, argument: str) -> str:
    if isinstance(name, str) and name in table:
        return name
    inputs = table.attrs.get("inputs", ())
    others = [str(one) for one in table if one not in inputs and not str(one).startswith("checks.")]
    raise InputError(
        f"{argument}: {name!r:.60} is not a column of this table. Its inputs are: {', '.join(inputs) or 'none'}. "
        f"Its other columns are: {', '.join(others)}."
    )


def setting(quantity: Quantity, value: Any, named: bool = True) -> str:
    """An input's value as a label, such as "L_1 = 18 m". The user's own words stay a plain `str`."""
    if isinstance(value, bool | np.bool_):
        answer = yes_or_no(bool(value))
        return Text(f"{quantity.en}: {answer}", f"{quantity.zh}：{answer.zh}")
    if isinstance(value, str):
        return value if quantity.en in ("case", "title") else option_in_words(value)
    shown = Text("not set", "未设置") if value is None or value != value else Text(quantity.format(value, 6)[:40])
    name = Text(quantity.symbol) if quantity.symbol else quantity.name
    return Text(f"{name} = {shown}", f"{name.zh} = {shown.zh}") if named else shown


def numeric_values(table: pd.DataFrame) -> list[str]:
    """The columns that hold computed numbers, the key values first."""
    names = [name for name in table if name not in table.attrs["inputs"] and table[name].dtype.kind in "fi"]
    return [name for name in dict.fromkeys([*table.attrs["headline"], *names]) if name in names]


def value_column(table: pd.DataFrame, value: str | None, argument: str = "value") -> str:
    """The column for a value or for a check's ratio, by default that of the first key value."""
    require_solved(table)
    names = numeric_values(table)
    forms = names if value is None else (f"values.{value}", value, f"{value}.ratio", f"checks.{value}.ratio")
    for form in forms:
        if form in names:
            return form
    hint = suggestion(str(value), names)
    listing = f" Its values are: {', '.join(name for name in names if not name.startswith('checks.'))}." * ("?" in hint)
    raise InputError(f"{argument}: {value!r} is not a number that these cases give. {hint}{listing}")


def require_solved(table: pd.DataFrame) -> None:
    if (table["error"] != "").all():
        first = f" The first: {table['error'].iloc[0]}" if len(table) else ""
        raise InputError(f"None of the {len(table):,} cases could be solved.{first}")


def unsolved(table: pd.DataFrame) -> str:
    """A sentence on the rows that failed, or nothing."""
    errors = table["error"][table["error"] != ""]
    if errors.empty:
        return ""
    return f"{len(errors):,} of {len(table):,} cases could not be solved (the first: {errors.iloc[0]})."


def what_to_give(table: pd.DataFrame) -> str:
    """Each check that these rows leave unchecked, with the input that it needs."""
    needs: dict[str, str] = {}
    for text in table["unchecked"].unique():
        for line in text.splitlines():
            name, _, need = line.partition(": ")
            needs.setdefault(name, need)
    names_by_need = defaultdict(list)
    for name, need in needs.items():
        names_by_need[need].append(name)
    return " ".join(f"Unchecked: {', '.join(names)}. {need}" for need, names in names_by_need.items())
