"""Frozen, validated groups of inputs, addressed by dotted names such as `pile.d` and `soil.2.m`."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from types import NoneType
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self, get_args, get_origin

import numpy as np
from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from pilekit.core.errors import InputError, suggestion
from pilekit.core.quantity import Quantity, members, words_of

if TYPE_CHECKING:
    from pydantic._internal._model_construction import ModelMetaclass
else:
    ModelMetaclass = type(BaseModel)


@dataclass(frozen=True)
class Field:
    """What the annotation of one input says about it."""

    quantity: Quantity
    number: type | None  # int or float, if it takes a number
    words: tuple[str, ...]
    flag: bool
    optional: bool
    part: "type[Inputs] | None"  # the group of inputs that it holds
    many: bool  # whether it is a list
    required: bool
    default: Any


class Entry(NamedTuple):
    """One input of a case, with its dotted name and its value."""

    path: str
    field: Field
    value: Any


class _RaisesInputError(ModelMetaclass):
    def __call__(cls, /, **values: Any) -> Any:
        try:
            group = super().__call__(**values)
        except ValidationError as error:
            raise InputError(_explain(error, values)) from None
        if tables := _read_tables(values):
            group.remember(tables)
        return group


def _read_tables(values: Mapping[str, Any]) -> dict[str, Any]:
    """The inputs that a table reader returned, by their dotted names. Validation would make plain tuples of them."""
    tables = {}
    for name, value in values.items():
        if type(value) is float:
            continue
        if type(value) is dict:
            for path, table in _read_tables(value).items():
                tables[f"{name}.{path}"] = table
        elif isinstance(value, tuple) and hasattr(value, "notes"):
            tables[name] = value
    return tables


class Inputs(BaseModel, metaclass=_RaisesInputError):
    """A group of inputs, each declared as `name: Annotated[type, Quantity(...)]`."""

    __slots__ = ("_readings",)
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    # Pairs of inputs that say the same thing. Giving both is refused, and `replace` of one drops the other.
    alternatives: ClassVar[tuple[tuple[str, str], ...]] = ()

    @model_validator(mode="before")
    @classmethod
    def _check_names(cls, values: Any) -> Any:
        if isinstance(values, dict):
            known = fields(cls)
            for name in values:
                if name not in known:
                    raise InputError(f"{name!r} is not an input. {suggestion(str(name), known)}")
            for one, other in cls.alternatives:
                if values.get(one) is not None and values.get(other) is not None:
                    raise InputError(f"give {one} or {other}, not both")
        return values

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and values_of(self) == values_of(other)

    def __repr_args__(self) -> list[tuple[str, Any]]:
        """Only what is set."""
        declared = fields(type(self))
        given = values_of(self).items()
        return [(name, value) for name, value in given if declared[name].required or value != declared[name].default]

    def __hash__(self) -> int:
        return hash(tuple(values_of(self).values()))

    def replace(self, changes: Mapping[str, Any] | None = None, /, **more: Any) -> Self:
        """A validated copy with some inputs changed: `replace(mu=0.4)`, `replace({"soil.2.m": 3000})`."""
        values: Any = values_of(self)
        changes = {**(changes or {}), **more}
        for path, value in changes.items():
            values = _with(values, _split(path), value, path, type(self), changes)
        changed = type(self)(**dict(values))
        if readings := self.readings:
            replaced = tuple(".".join(_split(path)) + "." for path in changes)
            kept = {path: table for path, table in readings.items() if not f"{path}.".startswith(replaced)}
            changed.remember(kept | changed.readings)
        return changed

    def remember(self, readings: dict[str, Any]) -> None:
        object.__setattr__(self, "_readings", readings)

    @property
    def readings(self) -> dict[str, Any]:
        """The tables that inputs were read from, by dotted name. Each shows how it was read."""
        found: dict[str, Any] = {}
        for name, value in values_of(self).items():
            if isinstance(value, Inputs):
                found |= {f"{name}.{path}": table for path, table in value.readings.items()}
        try:
            return found | object.__getattribute__(self, "_readings")
        except AttributeError:
            return found

    def get(self, path: str) -> Any:
        """The value of the input with this dotted name."""
        return self.entry(path).value

    def entry(self, path: str) -> Entry:
        keys = _split(path)
        holder: Any = self
        for key in keys[:-1]:
            if isinstance(holder, tuple):
                holder = holder[int(key)] if key.isdecimal() and int(key) < len(holder) else None
            else:
                holder = values_of(holder).get(key) if isinstance(holder, Inputs) else None
        if not isinstance(holder, Inputs) or keys[-1] not in fields(type(holder)):
            hint = suggestion(".".join(keys), (entry.path for entry in self.entries()))
            raise InputError(f"{path!r} is not an input of this case. {hint}")
        return Entry(".".join(keys), fields(type(holder))[keys[-1]], getattr(holder, keys[-1]))

    def entries(self, prefix: str = "") -> Iterator[Entry]:
        """Every input, each group before what it holds."""
        for name, field in fields(type(self)).items():
            value = getattr(self, name)
            yield Entry(prefix + name, field, value)
            if isinstance(value, Inputs):
                yield from value.entries(f"{prefix}{name}.")
            elif field.part and field.many:
                for index, item in enumerate(value or ()):
                    yield from item.entries(f"{prefix}{name}.{index}.")

    def to_dict(self) -> dict[str, Any]:
        """Plain dicts, lists and numbers in base units. Inputs that are not set are left out."""
        return {name: plain(value) for name, value in values_of(self).items() if value is not None}


@cache
def fields(group: type[Inputs]) -> dict[str, Field]:
    """The declarations of a group of inputs."""
    declared = {}
    for name, info in group.model_fields.items():
        types = members(info.annotation)
        items = [get_args(t)[0] for t in types if get_origin(t) is tuple]
        quantity = next((m for m in info.metadata if isinstance(m, Quantity)), None)
        if quantity is None:
            raise InputError(
                f"{group.__name__}.{name} is not declared. Write it as "
                f'{name}: Annotated[float, Quantity("symbol", "unit", "its name in words")]'
            )
        declared[name] = Field(
            quantity=quantity,
            number=next((t for t in (float, int) if t in types), None),
            words=words_of(info.annotation),
            flag=bool in types,
            optional=NoneType in types,
            part=next((t for t in (*types, *items) if isinstance(t, ModelMetaclass) and issubclass(t, Inputs)), None),
            many=bool(items),
            required=info.is_required(),
            default=None if info.is_required() else info.get_default(call_default_factory=True),
        )
    return declared


def values_of(group: Inputs) -> dict[str, Any]:
    """The inputs of a group by name, without what a `cached_property` has stored beside them."""
    declared, stored = fields(type(group)), group.__dict__
    return stored if len(stored) == len(declared) else {name: stored[name] for name in declared}


def differences(old: Inputs, new: Inputs, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """The dotted names of the inputs that differ, with their new values."""
    for name, field in fields(type(new)).items():
        before, after = getattr(old, name), getattr(new, name)
        if before == after:
            continue
        if isinstance(before, Inputs) and isinstance(after, Inputs):
            yield from differences(before, after, f"{prefix}{name}.")
        elif field.part and field.many and before and after and len(before) == len(after):
            for index, (old_item, new_item) in enumerate(zip(before, after, strict=True)):
                yield from differences(old_item, new_item, f"{prefix}{name}.{index}.")
        else:
            yield prefix + name, after


def _split(path: str) -> list[str]:
    return str(path).replace("[", ".").replace("]", "").split(".")


def plain(value: Any) -> Any:
    """An input's value as dicts, lists and numbers."""
    if isinstance(value, Inputs):
        return value.to_dict()
    return [plain(item) for item in value] if isinstance(value, tuple) else value


def _with(holder: Any, keys: list[str], value: Any, path: str, group: Any, changes: Mapping[str, Any]) -> Any:
    """A shallow copy of `holder` with the value at `keys` changed. `group` declares the holder, or a list's items."""
    if not keys:
        return value.tolist() if isinstance(value, np.ndarray) else value
    key, *rest = keys
    if isinstance(holder, tuple | list):
        if not key.isdecimal() or int(key) >= len(holder):
            raise InputError(f"{path}: {key!r} is not an item of this list, which has {len(holder)}, counted from 0")
        items = list(holder)
        items[int(key)] = _with(items[int(key)], rest, value, path, group, changes)
        return items
    if group is None or not isinstance(holder, Inputs | dict | NoneType):
        raise InputError(f"{path}: there is nothing called {key!r} inside {holder!r}")
    if key not in fields(group):
        raise InputError(f"{path!r} is not an input. {suggestion(key, fields(group))}")
    values = dict(values_of(holder) if isinstance(holder, Inputs) else holder or {})
    values[key] = _with(values.get(key), rest, value, path, fields(group)[key].part, changes)
    if value is not None:
        stem = _split(path)[: -len(keys)]
        for one, other in group.alternatives:
            rival = {one: other, other: one}.get(key)
            if rival and ".".join([*stem, rival]) not in changes:
                values.pop(rival, None)
    return values


def _explain(error: ValidationError, values: dict[str, Any]) -> str:
    """pydantic's findings as one sentence each, led by the dotted name."""
    lines = []
    for found in error.errors()[:3]:
        where = ".".join(map(str, found["loc"]))
        match found["loc"]:
            case (str(name), int(index), *_) if isinstance(items := values.get(name), list | tuple):
                item = items[index] if index < len(items) else None
                if isinstance(item, dict) and item.get("name"):
                    where += f" ({item['name']})"
        if found["type"] == "value_error":
            what = str(found["ctx"]["error"])
        elif found["type"] == "missing":
            what = "this input is required"
        elif found["type"] in ("model_type", "tuple_type"):
            wanted = "a table of inputs" if found["type"] == "model_type" else "a list"
            what = f"{found['input']!r:.60} is not {wanted}"
        else:
            what = f"{found['input']!r:.60} is refused: {found['msg'][0].lower()}{found['msg'][1:]}"
        lines.append(f"{where}: {what}" if where else what)
    return "\n".join(lines)
