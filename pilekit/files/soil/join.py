"""Properties from a second table, matched to the layers of the first by their numbers or their names."""

from collections.abc import Sequence
from itertools import pairwise

from pilekit.core.errors import InputError
from pilekit.files.soil import words
from pilekit.files.soil.labels import layer_name
from pilekit.files.soil.properties import KEYS, Stratum
from pilekit.files.table.grid import Ambiguity, listed
from pilekit.files.table.header import Header
from pilekit.files.table.options import TableOptions
from pilekit.files.table.reading import Reading

BY = ("number", "name")


def properties_in(table: Header) -> list[str]:
    return [key for key in KEYS if key in table.keys]


def share_out(options: TableOptions, tables: Sequence[Header]) -> list[dict[str, str]]:
    """The option `columns` for each table. "2:D" is column D of table 2; a plain "D" goes where it fits best."""
    readings = [Reading(table, words.SOIL, TableOptions(), f"{n}:") for n, table in enumerate(tables, 1)]
    shares: list[dict[str, str]] = [{} for _ in tables]
    for key, name in options.columns.items():
        fits = [_fit(reading, key, name) for reading in readings]
        best = max(range(len(fits)), key=lambda place: (fits[place], place if key in KEYS else -place))
        if key not in KEYS and ":" not in name:
            best = 0
        for place, share in enumerate(shares):
            if place == best:
                share[key] = name
            elif key in KEYS:
                share[key] = "none"
    return shares


def _fit(reading: Reading, key: str, name: str) -> int:
    """How well the column called `name` suits a quantity: best if it is headed so, then if its heading is unknown."""
    columns = reading.called(name)
    return max((1 + 2 * (c.key[:3] == key[:3]) + bool(c.heading and not c.key) for c in columns), default=0)


def joined(layers: Sequence[Stratum], rows: Sequence[Stratum], by: str | None, readings: Sequence[Reading]) -> None:
    """Give each of `layers` the values of its match among `rows`, which come from the last of `readings`."""
    second = readings[-1]
    title = f"table {len(readings)}"
    way = by or ("number" if all(any(one.number for one in table) for table in (layers, rows)) else "name")
    matches = _matches(layers, rows, way, title)
    if not any(matches):
        raise InputError(
            f"no layer is found by its {way} in {title}. The layers are {listed(map(str, layers))}, and that table has "
            f'{listed(map(str, rows))}. Give both tables the same numbers or names, or give join="none".'
        )
    for layer, match in zip(layers, matches, strict=True):
        if match:
            if by is None and layer.name and match.name and layer_name(layer.name) != layer_name(match.name):
                problem = f"layer {layer.number} is {layer.name!r} in table 1, but {match.name!r} in {title}"
                raise Ambiguity(problem, "join_by", "", {one: f"match the layers by {one}" for one in reversed(BY)})
            _check_agreement(layer, match, readings)
            layer.values |= match.values
            layer.name = layer.name or match.name
    second.notes.append(f"The layers take values from {title}, matched by their {way}.")
    if lone := [str(layer) for layer, match in zip(layers, matches, strict=True) if not match]:
        second.notes.append(f"Not found in {title}, and so without its values: {listed(lone)}.")
    for row in rows:
        if row not in matches:
            second.skip(row.row)


def _matches(layers: Sequence[Stratum], rows: Sequence[Stratum], way: str, title: str) -> list[Stratum | None]:
    def label(one: Stratum) -> str:
        return one.number if way == "number" else layer_name(one.name)

    if all(map(label, layers)) and list(map(label, layers)) == list(map(label, rows)):
        return list(rows)
    by_label: dict[str, list[Stratum]] = {}
    for row in rows:
        by_label.setdefault(label(row), []).append(row)
    matches = []
    for layer in layers:
        found = by_label.get(label(layer), []) if label(layer) else []
        if any(one.values != found[0].values for one in found):
            raise InputError(
                f"{title} has {layer} in the rows {listed(str(one.row + 1) for one in found)}, with different values. "
                + _how_to_tell_apart(rows, [label(row) for row in rows])
            )
        matches.append(found[0] if found else None)
    return matches


def _how_to_tell_apart(rows: Sequence[Stratum], labels: list[str]) -> str:
    """Advice for a table that lists a layer twice. It may be two tables with one header, for two types of pile."""
    starts = [place for place, label in enumerate(labels) if label == labels[0]]
    blocks = [[row.row for row in rows[start:stop]] for start, stop in pairwise([*starts, len(rows)])]
    if len(blocks) > 1 and all(len(block) > 1 for block in blocks):
        ways = " or ".join(f'join={{"rows": "{block[0] + 1}-{block[-1] + 1}"}}' for block in blocks[:12])
        return f'Its layers start again, so choose one block, as in {ways}. Add "file" or "sheet" if it lies elsewhere.'
    return "Give both tables a column of layer numbers (层号), with each number once."


def _check_agreement(layer: Stratum, match: Stratum, readings: Sequence[Reading]) -> None:
    for key, value in match.values.items():
        if layer.values.get(key, value) != value:
            holders = [(reading, reading.columns[key]) for reading in readings if key in reading.columns]
            choices = {one.label(c): f"table {one.prefix[:-1]}, {one.describe(c)}" for one, c in holders}
            problem = f"{listed(choices.values())} give {layer} different values of {key}"
            raise Ambiguity(problem, "columns", key, choices)
