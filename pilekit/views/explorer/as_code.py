"""An explored case as the Python that makes it again."""

import json
import math
from collections.abc import Mapping
from html import escape
from typing import Any

from pilekit.core.case import Case
from pilekit.core.inputs import Inputs, differences
from pilekit.files.origins import origin_of
from pilekit.methods import kinds
from pilekit.study.own_code import is_own

# A kernel cannot reach the clipboard, so the page copies the code when this empty picture loads.
_COPIER = (
    "<img alt='' width='0' height='0' src='data:image/svg+xml,<svg xmlns=%22http://www.w3.org/2000/svg%22/>' "
    "onload=\"const box = this.parentNode; navigator.clipboard?.writeText(box.querySelector('pre').textContent)"
    ".then(() => box.querySelector('b').textContent = 'Copied. Paste it into a cell.', () => {})\">"
)


def as_code(case: Case, shipped: Mapping[str, Case]) -> str:
    """Python that stands alone: the shorter of the whole case and its changes to one of these `shipped` ones."""
    ways = [
        _whole(case),
        *(_changed(case, name, start) for name, start in shipped.items() if type(start) is type(case)),
    ]
    origins = [f"# {path}: read from {' '.join(origin_of(case, path).split())}" for path in case.readings]
    making = min(ways, key=lambda lines: len("".join(lines)))
    return "\n".join(["import pilekit as pk", *origins, *making, "print(case.solve())"])


def _changed(case: Case, name: str, start: Case) -> list[str]:
    changes = [line for path, value in differences(start, case) for line in _entry(path, value)]
    return [f"case = pk.load({_literal(name)})", *(["case = case.replace({", *changes, "})"] if changes else [])]


def _whole(case: Case) -> list[str]:
    group = type(case)
    inputs = [line for name, value in case.__repr_args__() for line in _entry(name, value)]
    if "kind" not in vars(group):
        return [f"# First run the cell that defines {group.__name__}.", f"case = {group.__name__}(**{{", *inputs, "})"]
    if is_own(group):
        first = [f"# First run the cell that defines {group.__name__}."]
    else:
        first = [] if case.kind in kinds() else [f"import {group.__module__}"]
    return [*first, "case = pk.load({", *_entry("kind", case.kind), *inputs, "})"]


def _entry(name: str, value: Any) -> list[str]:
    """One key of a dict. A list of layers or the like has a line for each."""
    if isinstance(value, tuple) and len(value) > 1 and isinstance(value[0], Inputs):
        return [f"    {_literal(name)}: [", *(f"        {_literal(item)}," for item in value), "    ],"]
    return [f"    {_literal(name)}: {_literal(value)},"]


def copying_box(code: str) -> str:
    """HTML that shows the code, and puts it on the clipboard where the browser allows that."""
    return f'<div class="pk-code"><b>Click the code, and copy it.</b><pre>{escape(code)}</pre>{_COPIER}</div>'


def _literal(value: Any) -> str:
    if isinstance(value, Inputs):
        return "{" + ", ".join(f"{_literal(name)}: {_literal(item)}" for name, item in value.__repr_args__()) + "}"
    if isinstance(value, tuple | list):
        return "[" + ", ".join(map(_literal, value)) + "]"
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, float):
        return f'float("{value}")' if math.isinf(value) else repr(value).removesuffix(".0")
    return repr(value)
