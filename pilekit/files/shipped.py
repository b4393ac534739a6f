"""Where the shipped notebooks and data lie: beside the package in a checkout, inside it when installed."""

import re
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]

IN_CHECKOUT = not (_PACKAGE / "data").is_dir()
ROOT = _PACKAGE.parent if IN_CHECKOUT else _PACKAGE
DATA = ROOT / "data"
NOTEBOOKS = ROOT / "notebooks"
GROUPS = {"papers": "The papers", "designs": "Complete designs", "others": "More of the kind {}"}


def names(folder: str, ending: str = ".toml") -> list[str]:
    """The files in a folder of the shipped data, without their ending."""
    return sorted(path.stem for path in (DATA / folder).glob(f"*{ending}"))


@cache
def _heads() -> dict[str, tuple[str, str]]:
    """The kind and the title of each shipped case: the papers' own first, then the complete designs, then the rest."""
    found = {}
    for name in sorted(names("cases"), key=lambda name: list(GROUPS).index(group_of(name))):
        text = (DATA / "cases" / f"{name}.toml").read_text(encoding="utf-8")
        kind, title = (re.findall(rf'(?m)^{key} = "(.*?)"', text)[0] for key in ("kind", "title"))
        found[name] = kind, title
    return found


def group_of(name: str) -> str:
    if re.fullmatch(r"[a-z]+\d{4}", name):
        return "papers"
    return "designs" if re.fullmatch(r"[a-z_]+_design", name) else "others"


def cases_of(kind: str) -> list[str]:
    """The names of the shipped cases of one kind."""
    return [name for name, head in _heads().items() if head[0] == kind]


def in_groups() -> str:
    """The names of all the shipped cases, a line for each group. The others are grouped by their kind."""
    lines: dict[str, list[str]] = {}
    for name, (kind, _) in _heads().items():
        lines.setdefault(GROUPS[group_of(name)].format(kind), []).append(name)
    return "\n".join(f"{group}: {', '.join(cases)}" for group, cases in lines.items())


@cache
def titles() -> dict[str, str]:
    """The name of each shipped case, by its title."""
    return {title: name for name, (_, title) in _heads().items()}
