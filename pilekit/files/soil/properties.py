"""The properties of the layers: those that a table gives, and those that the user fills in."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from pilekit.core.errors import InputError, led_by
from pilekit.files.soil import words
from pilekit.files.soil.labels import layer_name, layer_number
from pilekit.files.table.cells import is_missing
from pilekit.files.table.grid import listed
from pilekit.files.table.header import squash
from pilekit.files.table.options import checked_keys
from pilekit.files.table.reading import Reading
from pilekit.soil.profile import Layer

KEYS = [*words.PROPERTIES, *words.WORDS]


@dataclass
class Stratum:
    """One row of a table, on its way to becoming a layer."""

    row: int
    name: str
    number: str  # such as "2-1", or nothing
    values: dict[str, Any] = field(default_factory=dict)

    def __str__(self) -> str:
        return " ".join(filter(None, (self.number, self.name))) or f"row {self.row + 1}"


def strata(reading: Reading, rows: list[int]) -> list[Stratum]:
    """The name, number and properties in each of `rows`."""
    found = {}
    for row in rows:
        name, number = (reading.cell(row, key, merged=True) for key in ("name", "number"))
        name = "" if is_missing(name) else str(name)
        found[row] = Stratum(row, name, layer_number(number, name))
    for key in KEYS:
        if key in reading.columns:
            cells = {row: reading.cell(row, key, merged=True) for row in rows}
            try:
                is_word = key in words.WORDS
                values = _words(reading, key, cells) if is_word else reading.numbers(key, cells, words.LIKELY[key])
            except InputError as doubt:
                if key not in words.SELDOM_USED or key in reading.asked or key in reading.units:
                    raise
                reading.hint([key], f"{key} is left out: {doubt}", set())
                del reading.columns[key]
                continue
            for row, value in values.items():
                found[row].values[key] = value
    return list(found.values())


def _words(reading: Reading, key: str, cells: dict[int, str]) -> dict[int, Any]:
    known = words.WORDS[key]
    choices = listed(dict.fromkeys(known.values()))
    allowed = "separate (分算) or combined (合算)" if key == "water" else f"one of {choices}"
    given = {row: cell for row, cell in cells.items() if not is_missing(cell)}
    for row, cell in given.items():
        if squash(cell) not in known:
            raise InputError(f"{reading.where(row, key)}: {cell!r:.60} is not {allowed}")
    return {row: known[squash(cell)] for row, cell in given.items()}


def as_layers(found: Sequence[Stratum], fill: Mapping[str, Any] | None, notes: list[str]) -> list[Layer]:
    """The layers, with the values of `fill` wherever the table left a blank."""
    for ultimate, half in Layer.alternatives:
        for stratum in found:
            if ultimate in stratum.values and stratum.values.pop(half, None) is not None:
                notes.append(f"Where a layer has both {ultimate} and {half}, {ultimate} is kept.")
    layers = [Layer(name=stratum.name, **stratum.values) for stratum in found]
    for key, given in checked_keys("fill", fill, KEYS).items():
        filled = []
        for place, value in _by_place(key, given, found).items():
            if value is not None and layers[place].value(key) is None:
                with led_by("fill"):
                    layers[place] = layers[place].replace({key: value})
                filled.append(str(place + 1))
        if filled:
            notes.append(f"{key}: filled in as asked, for layer{'s' * (len(filled) > 1)} {listed(filled)}.")
        else:
            notes.append(f"{key}: nothing was filled in, since those layers have values of their own.")
    return layers


def _by_place(key: str, given: Any, found: Sequence[Stratum]) -> dict[int, Any]:
    """One value for all the layers, a list with one for each, or a dict by their names or numbers."""
    given = given.tolist() if hasattr(given, "tolist") else given
    if isinstance(given, list | tuple):
        if len(given) != len(found):
            raise InputError(f"fill: {key} has {len(given)} values, but there are {len(found)} layers")
        return dict(enumerate(given))
    if not isinstance(given, Mapping):
        return dict.fromkeys(range(len(found)), given)
    values: dict[int, Any] = {}
    numbers = [one.number or str(place + 1) for place, one in enumerate(found)]
    for label, value in given.items():
        name = layer_name(str(label))
        named = [place for place, one in enumerate(found) if one.name and layer_name(one.name) == name]
        numbered = [place for place, number in enumerate(numbers) if number == layer_number(str(label), str(label))]
        if not (places := [place for place in named if place in numbered] or named or numbered):
            raise InputError(f"fill: {key}: there is no layer {label!r:.60}, only {listed(map(str, found), 30)}")
        values |= dict.fromkeys(places, value)
    return values
