"""Where a case's tables came from. A case file keeps that in `read_from`, beside a digest that shows later edits."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from pilekit.core.case import Case
from pilekit.core.errors import InputError
from pilekit.core.inputs import plain
from pilekit.core.quantity import Text

KEY = "read_from"


def origin_of(case: Case, path: str) -> Text:
    """The file, sheet and borehole of one of the case's `readings`."""
    source = case.readings[path].source
    if case.get(path) == case.readings[path]:
        return Text(source)
    return Text(f"{source}, and then changed by hand", f"{source}，其后经手工修改")


def _digest(items: Any) -> str:
    return hashlib.sha256(json.dumps(plain(items), sort_keys=True).encode()).hexdigest()[:12]


def to_save(case: Case) -> dict[str, dict[str, str]]:
    return {path: {"source": table.source, "digest": _digest(table)} for path, table in case.readings.items()}


def recall(case: Case, saved: Any) -> None:
    """Give a case the origins that its file holds. A table that the file names has its own."""
    from pilekit.files.table.account import RecalledTable

    is_sound = isinstance(saved, Mapping) and all(
        isinstance(one, Mapping) and "source" in one for one in saved.values()
    )
    if not is_sound:
        raise InputError(f'{KEY}: write it as {KEY}.soil = {{ source = "…" }}, or leave it out')
    tables = {}
    for path, origin in saved.items():
        if isinstance(items := case.get(path), tuple):
            tables[path] = RecalledTable(items if origin.get("digest") == _digest(items) else ())
            tables[path].source = str(origin["source"])
    case.remember(tables | case.readings)
