"""A grid or a list of cases, solved into one table."""

import itertools
import json
import math
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, Unpack

import pandas as pd

from pilekit.core.case import Case
from pilekit.core.errors import InputError
from pilekit.methods import case_class
from pilekit.study.journal import encode
from pilekit.study.runner import Options, Runner
from pilekit.study.variables import (
    MAX_CASES,
    Point,
    Variable,
    check_case,
    check_size,
    is_number,
    points,
    variable,
    variables,
)

_MOST_KEPT = 2000


def sweep(
    case: Case | Iterable[Case] | Mapping[str, Case],
    inputs: Mapping[str, Any] | Iterable[Mapping[str, Any]] | pd.DataFrame | None = None,
    *,
    limits: Mapping[str, Any] | None = None,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """Solve many cases, and give a row for each, in kN, m and kPa.

    `sweep(case, {"R_k": [240, 370], "mu": [0.3, 0.45]})` takes every combination, `sweep(case, changes)` a list of
    dicts or a DataFrame of changes, and `sweep([case, other])` whole cases of one kind. With
    `sweep({"name": case, …})`, the first column is `case`, and holds those names.

    The columns are the inputs by their dotted names; the values (`values.<name>` where an input has the same name);
    `checks.<name>` and `checks.<name>.ratio`; and `passed`, `error`, `warnings`, `verdict` and `unchecked`. A case
    that cannot be solved keeps its row, with the reason in `error`. Choose designs by `verdict == "passes"`.

    Arguments:
        case: the case to vary, or whole cases in a list or in a dict by their names.
        inputs: a list of values for each dotted name, or a list or DataFrame of changes. Numbers are in kN, m and
            kPa, and text may carry a unit.
        limits: checks of your own. `{"S": "20 mm"}` bounds the magnitude of a value, and a pair (low, high) bounds
            the value with its sign. Either end of a pair may be None.
        options: every study takes these five.
            tied: `{"R_k": lambda x: 40 * x["pile.length"]}` makes an input follow the varied ones.
            workers: the number of local processes, or -1 for one on each core.
            client: a Dask `distributed.Client`.
            resume: a file that records each solve, and from which the same call carries on.
            progress: False hides the bar.

    Example:
        >>> import pilekit as pk
        >>> table = pk.sweep(pk.load("lateral_pile"), {"H": [50, 300]})
        >>> table.passed.tolist()
        [True, False]
    """
    shown, names = None, list(map(str, case)) if isinstance(case, Mapping) else []
    if inputs is None and not isinstance(case, Case):
        if options.get("tied"):
            raise InputError("tied: a list of whole cases has no inputs to tie")
        given = case.values() if isinstance(case, Mapping) else case
        cases = _listed("case", given, Case, "a case, or a list of cases")
        case = cases[0]
        varied, changes, shown = _differences(cases)
    else:
        check_case(case)
        assert isinstance(case, Case)
        varied, changes = _grid(case, inputs) if isinstance(inputs, Mapping) else _changes(case, inputs)
    with Runner(case, varied, ("sweep", changes), len(changes), options, limits=limits) as runner:
        runner.run(changes)
    table = runner.table(shown)
    if names:
        table.insert(0, "case", names[: len(table)])
        table.attrs["inputs"] = ["case", *table.attrs["inputs"]]
    if len(table) <= _MOST_KEPT:  # as text, because pandas copies `attrs` in every operation
        table.attrs["outputs"] = " ".join(case.outputs)
        table.attrs["cases"] = encode([case.kind, dict(case), runner.points])
    for note in table.attrs["warnings"]:
        warnings.warn(note, stacklevel=2)
    if not runner.complete:
        warnings.warn(f"Interrupted: the table has {len(table):,} of {len(changes):,} cases.", stacklevel=2)
    return table


def case_of_row(table: pd.DataFrame, index: Any) -> Case:
    """The case that a row of a sweep was solved from. With no index, the case that was swept."""
    if "cases" not in table.attrs:
        raise InputError(f"Only a sweep of at most {_MOST_KEPT:,} cases keeps its cases, and this needs them")
    kind, inputs, changes = json.loads(table.attrs["cases"])
    case = case_class(kind)(**inputs)
    if index is None:
        return case
    own = {name: table.loc[index, name] for name in changes[index] if name in table}
    if any(is_number(value) and not math.isclose(value, changes[index][name]) for name, value in own.items()):
        raise InputError("This table's rows have been numbered again, so its cases are lost. Keep the sweep's index.")
    return case.replace(changes[index])


def _listed(name: str, given: Any, kind: type, what: str) -> list[Any]:
    items = list(itertools.islice(given, MAX_CASES + 1)) if isinstance(given, Iterable) else []
    if not items or not all(isinstance(item, kind) for item in items):
        raise InputError(f"{name}: {given!r:.60} is not {what}")
    check_size(len(items))
    return items


def _grid(case: Case, inputs: Mapping[str, Any]) -> tuple[list[Variable], list[Point]]:
    varied = variables(case, inputs, "a list of values")
    axes = [v.values(inputs[v.name]) for v in varied]
    check_size(math.prod(map(len, axes)))
    return varied, points(inputs, itertools.product(*axes))


def _changes(case: Case, inputs: Any) -> tuple[list[Variable], list[Point]]:
    if isinstance(inputs, pd.DataFrame):  # an empty cell leaves that input as the case has it
        check_size(len(inputs))
        inputs = [{k: v for k, v in row.items() if pd.isna(v) is not True} for row in inputs.to_dict("records")]
    rows = _listed("inputs", inputs, Mapping, 'a grid such as {"m": [2000, 5000]}, or a list of dicts of changes')
    varied = {name: variable(case, name) for name in dict.fromkeys(name for row in rows for name in row)}
    return list(varied.values()), [{name: varied[name].plain(value) for name, value in row.items()} for row in rows]


def _differences(cases: list[Case]) -> tuple[list[Variable], list[Point], list[Point]]:
    """The inputs that differ, the changes that make each case from the first, and each case's differing inputs."""
    first = cases[0]
    for case in cases:
        if case.kind != first.kind:
            raise InputError(f"case: a sweep takes cases of one kind, not both {first.kind} and {case.kind}")
        if type(case) is not type(first):
            raise InputError(f"case: these cases come from two definitions of the kind {case.kind}. Make them again.")
    base = {entry.path: entry.value for entry in first.entries() if not entry.field.part}
    differing: dict[str, Variable] = {}
    inputs = []
    for case in cases:
        own = {entry.path: entry.value for entry in case.entries() if not entry.field.part}
        inputs.append({name: own.get(name) for name in own | base if own.get(name) != base.get(name)})
        for name in (name for name in inputs[-1] if name not in differing):
            declared = variable(case if name in own else first, name)
            differing[name] = replace(declared, present=base.get(name))
    changes = [{name: value for name, value in case if value != getattr(first, name)} for case in cases]
    return list(differing.values()), changes, inputs
