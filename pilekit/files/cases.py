"""Case files: TOML with a format number and a kind."""

import inspect
import os
import re
import tomllib
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import tomli_w

from pilekit.core.case import Case
from pilekit.core.errors import InputError, led_by, suggestion
from pilekit.core.inputs import Field, Inputs, fields, values_of
from pilekit.files import origins, shipped
from pilekit.files.output import PathLike, expanded, write
from pilekit.files.text import decode, read_bytes
from pilekit.methods import case_class, kinds
from pilekit.soil.profile import Layer

FORMAT = 1
NONE = "none"  # TOML has no null: this switches off an optional input that is on by default

# The properties of which a table may raise a question. A column that may be one of a set may be any of it.
_DOUBTED_TOGETHER = ({"q_sk", "q_sa", "q_pk", "q_pa"}, {"c", "S_u"}, {"phi"}, {"m"}, {"Es"}, {"gamma"}, {"f_ak"})
_WIDTH = 120


def load(source: PathLike | Mapping[str, Any]) -> Case:
    """A case, ready to `solve`.

    Arguments:
        source: the name of a shipped case, the path of a case file, or a dict with the keys of such a file.
            Bare numbers are in kN, m, kPa and degrees.

    Example:
        >>> import pilekit as pk
        >>> pk.load("yang2012").kind
        'cap_wall'
    """
    if isinstance(source, Mapping):
        return _whole(dict(source), Path())
    path, names = expanded(source), shipped.names("cases")
    exists = os.path.exists(path)  # noqa: PTH110 (pathlib raises on a name that is too long)
    if str(source) in names and (isinstance(source, str) or not exists):
        path = shipped.DATA / "cases" / f"{source}.toml"
    elif not exists:
        hint = suggestion(str(source), names)
        hint = hint if "?" in hint else f"The shipped cases are:\n{shipped.in_groups()}"
        raise InputError(f"{source} is neither a file nor a shipped case. {hint}")
    return loads(path, path.name, path.parent)


@cache
def presets(kind: str) -> dict[str, Case]:
    """The shipped cases of one kind, by name."""
    return {name: load(name) for name in shipped.cases_of(kind)}


def loads(content: bytes | Path, name: str, folder: Path | None = None) -> Case:
    """A case from a file called `name`. Files that it names are looked for in `folder`; with none, they are refused."""
    with led_by(name):
        return _whole(_parse(content), folder)


def _whole(values: dict[str, Any], folder: Path | None) -> Case:
    """A case that knows where its tables and its title came from."""
    saved = values.pop(origins.KEY, None)
    case = _build(values, folder)
    if saved is not None:
        origins.recall(case, saved)
    name = shipped.titles().get(case.title)
    return case.descended_from(_example(name) if name else None)


@cache
def _example(name: str) -> Case:
    path = shipped.DATA / "cases" / f"{name}.toml"
    return _build(_parse(path), path.parent)


def dumps(case: Case) -> str:
    """A case as the text of one self-contained file."""
    if not isinstance(case, Case):
        raise InputError(f"a {type(case).__name__} is not a case. The case of a result or an explorer is its .case.")
    if "kind" not in vars(type(case)):
        raise InputError(
            f"{type(case).__name__} only inherits the kind {case.kind!r}, so its file would open as another class. "
            'Give the class a kind of its own, as in kind = "my_method".'
        )
    head = [f"format = {FORMAT}", f"kind = {_inline(case.kind)}"]
    for path, origin in origins.to_save(case).items():
        head.append(f"{origins.KEY}.{_inline(path)} = {_inline(origin)}")
    return "\n".join([*head, *_lines(case)]) + "\n"


def save(case: Case, path: PathLike, *, overwrite: bool = False) -> Path:
    """Write a case as one self-contained TOML file, which `load` reads back equal, and return its path.

    Arguments:
        case: the case to save. Its soil layers and pile positions are written into the file.
        path: the file to write.
        overwrite: whether to replace a file that exists.

    Example:
        >>> import tempfile
        >>> import pilekit as pk
        >>> case = pk.load("lateral_pile")
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     pk.load(pk.save(case, f"{folder}/pile.toml")) == case
        True
    """
    return write(path, dumps(case), overwrite)


def _parse(content: bytes | Path) -> dict[str, Any]:
    content = read_bytes(content) if isinstance(content, Path) else content
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError('this is a spreadsheet or a document. A case is a TOML file, which may say soil = "file".')
    text = decode(content, chinese_first=True)[0]
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        if newer := re.search(r"^format *= *(\d{1,9})\b", text, re.MULTILINE):
            _check_format(int(newer[1]))
        found = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(found[1]) - 1].strip()[:_WIDTH] if found else ""
        hints = {
            "[“”‘’，＝［］｛｝\u3000\xa0]": "Quotes, commas, brackets and spaces must be the plain ASCII ones.",
            r"\\": "Write a path with / or in 'single quotes'.",
            r"= *-?\d+,\d": "A number takes a decimal point, and no commas.",
            r"= *-?[\d.]+ *[A-Za-z]": 'A number with a unit goes in quotes: "30 GPa".',
        }
        hint = next((f". {hint}" for pattern, hint in hints.items() if re.search(pattern, line)), "")
        raise InputError(f"this is not valid TOML: {error}{f': {line}' if line else ''}{hint}") from None


def _check_format(number: Any) -> None:
    if type(number) not in (int, float) or not number >= 1 or number % 1:
        raise InputError(f"format: {number!r:.60} is not a format number; write format = {FORMAT}")
    if number > FORMAT:
        raise InputError(
            f"format {number} is newer than this pilekit, which reads up to format {FORMAT}. Upgrade pilekit."
        )


def _build(values: dict[str, Any], folder: Path | None, wanted: str | None = None) -> Case:
    """A case inside another is of the `wanted` kind. No kind holds itself, so files cannot form a cycle."""
    _check_format(values.pop("format", FORMAT))
    kind = values.pop("kind", wanted)
    if kind is None:
        raise InputError(f"kind: this key is required, and is one of {', '.join(kinds())}")
    if wanted and kind != wanted:
        raise InputError(f"kind: {kind!r:.60} is not {wanted!r}, which is needed here")
    group = case_class(str(kind))
    inputs = {str(key): value for key, value in values.items()}
    try:
        return group(**_resolved(group, inputs, folder))
    except InputError:
        if wanted is None and (case := _despite_doubts(group, inputs, folder)) is not None:
            return case
        raise


def _despite_doubts(group: type[Case], inputs: dict[str, Any], folder: Path | None) -> Case | None:
    """The case, if all that is in doubt in its soil table is properties that it does not use. Those are left out."""
    from pilekit.files.table import Ambiguity

    soil = inputs.get("soil")
    options = dict(soil) if isinstance(soil, Mapping) else {"file": soil}
    columns, doubted = options.get("columns", {}), set[str]()
    while isinstance(columns, Mapping):
        try:
            table = named_table("soil", options | {"columns": dict.fromkeys(doubted, NONE) | dict(columns)}, folder)
            case = group(**_resolved(group, inputs | {"soil": table}, folder))
        except Ambiguity as doubt:
            related = next((keys for keys in _DOUBTED_TOGETHER if doubt.key in keys), set())
            if doubt.option != "columns" or related <= doubted:
                return None
            doubted |= related
        except InputError:
            return None
        else:
            used = {entry.path.rpartition(".")[2] for entry in case.in_use() if entry.path.startswith("soil.")}
            table.notes.append(f"Left out, being in doubt and of no use to this case: {', '.join(sorted(doubted))}.")
            return None if used & doubted else case
    return None


def _resolved(group: type[Inputs], values: Mapping[str, Any], folder: Path | None) -> dict[str, Any]:
    """`values` with the content of each file that they name. The group itself refuses what is wrong with the rest."""
    resolved = dict(values)
    margin = None
    if "positions" in fields(group) and isinstance(values.get("positions"), Mapping):
        resolved["positions"] = dict(values["positions"])
        margin = resolved["positions"].pop("margin", None)
    for name, field in fields(group).items():
        if name in values and type(values[name]) not in (float, int):  # a number names no file
            try:
                resolved[name] = _input(name, field, resolved[name], folder)
            except InputError as error:
                raise InputError(f"{name}: {error}") from None
    if margin is not None and isinstance(raft := resolved.get("raft"), Mapping):
        if "size_x" in raft or "size_y" in raft:
            raise InputError("positions: margin sizes the raft, so leave out raft.size_x and raft.size_y")
        resolved["raft"] = {**raft, **resolved["positions"].raft_size(margin)}
    return resolved


def _input(name: str, field: Field, value: Any, folder: Path | None) -> Any:
    if isinstance(value, str) and value == NONE and field.optional and NONE not in field.words:
        return None
    if (field.part is Layer or name in ("positions", "load_test")) and isinstance(value, str | os.PathLike | Mapping):
        return named_table(name, value, folder)
    if field.part and issubclass(field.part, Case):
        if isinstance(value, Mapping):
            return _build(dict(value), folder, field.part.kind)
        if isinstance(value, str | os.PathLike):
            path = _beside(value, folder)
            with led_by(path):
                return _build(_parse(path), path.parent, field.part.kind)
    if field.part and isinstance(value, Mapping):
        return _resolved(field.part, value, folder)
    return value


def named_table(name: str, given: Any, folder: Path | None) -> Any:
    """The table of an input in a file, which is `given` by its name or as { file = "…" } with options."""
    from pilekit.files.piles import read_piles
    from pilekit.files.site_tests import read_load_test
    from pilekit.files.soil.reader import read_soil
    from pilekit.files.table.options import OPTIONS, check_options, file_and_options

    file, options = file_and_options(given)
    if not isinstance(file, str | os.PathLike):
        raise InputError(
            f'give a list in [ ], or a file: {name} = "table.csv" or {{ file = "table.xlsx", sheet = "A" }}'
        )
    readers: dict[str, Callable[..., tuple[Any, ...]]] = {"positions": read_piles, "load_test": read_load_test}
    read = readers.get(name, read_soil)
    path = _beside(file, folder)
    known = list(inspect.signature(read).parameters)[1:] if name != "load_test" else OPTIONS
    check_options(options, known)
    for key in options.keys() & {"join", "sounding"}:
        options[key] = _joins_beside(options[key], folder)
    return read(path, **options)


def _joins_beside(join: Any, folder: Path | None) -> Any:
    """The option `join`, with each file that it names looked for in `folder`. A name with no ending is a sheet's."""
    if isinstance(join, list):
        return [_joins_beside(one, folder) for one in join]
    if isinstance(join, Mapping) and isinstance(join.get("file"), str):
        return {**join, "file": _beside(join["file"], folder)}
    is_file = isinstance(join, str) and re.search(r"\.[A-Za-z]{2,4}$", join)
    return _beside(join, folder) if is_file else join


def _beside(name: PathLike, folder: Path | None) -> Path:
    """A file that a case names, with either kind of slash."""
    if folder is None:
        raise InputError(
            f"an uploaded case cannot read the file {str(name)!r}. Open it with pk.load, and pk.save makes it one file."
        )
    return folder / expanded(str(name).replace("\\", "/"))


def _given(group: Inputs) -> dict[str, Any]:
    """The inputs to write. Defaults are written too, so that a file keeps its meaning if one changes."""
    declared = fields(type(group))
    return {
        name: NONE if value is None else value
        for name, value in values_of(group).items()
        if value not in (None, "", ()) or declared[name].required or value != declared[name].default
    }


def _inline(value: Any) -> str:
    if isinstance(value, Inputs | dict):
        items = _given(value) if isinstance(value, Inputs) else value
        return "{ " + ", ".join(f"{name} = {_inline(item)}" for name, item in items.items()) + " }"
    if isinstance(value, tuple | list):
        return f"[{', '.join(map(_inline, value))}]"
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    return tomli_w.dumps({"v": value}).removeprefix("v = ").removesuffix("\n").replace("\ufeff", "\\ufeff")


def _lines(case: Case) -> list[str]:
    """One line an input, then long lists with one line an item, then a section for a case inside this one."""
    short, long, sections = [], [], []
    for name, value in _given(case).items():
        if isinstance(value, Case):
            sections += ["", f"[{name}]", *_lines(value)]
            continue
        line = f"{name} = {_inline(value)}"
        if isinstance(value, tuple) and (len(line) > _WIDTH or (len(value) > 1 and isinstance(value[0], Inputs))):
            long += ["", f"{name} = [", *(f"  {_inline(item)}," for item in value), "]"]
        else:
            short.append(line)
    return short + long + sections
