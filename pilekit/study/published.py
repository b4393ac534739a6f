"""The numbers that the papers print, recomputed, and what that says of each paper's claims."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from pilekit.core.case import Case
from pilekit.core.errors import InputError, suggestion
from pilekit.files import shipped
from pilekit.files.cases import load
from pilekit.study.judge import judge
from pilekit.study.record import STATUSES, Paper, Record, read_record

_OF_THOSE = "reproduced only with a printed step"


class Comparison(pd.DataFrame):
    """A DataFrame that shows every row and every word, so that nbval sees them all."""

    def _shown(self) -> pd.DataFrame:
        plain = pd.DataFrame(self).drop(columns=["paper", "group", "ok"], errors="ignore")
        return plain.loc[:, (plain != "").any()]

    def __repr__(self) -> str:
        return self._shown().to_string(index=False)

    def _repr_html_(self) -> str:
        style = "<style>.pk-words td, .pk-words th {text-align: left !important}"
        style += " .pk-words td:nth-child(3), .pk-words td:nth-child(4) {white-space: nowrap}</style>"
        return style + self._shown().to_html(index=False, classes="pk-words", border=0)


class Scorecard(Comparison):
    """Whole sentences, which wrap."""

    def __repr__(self) -> str:
        claims = (f"Claim: {row.claim}\n  Holds: {row.holds}. {row.why}" for row in self.itertuples())
        return "\n".join(claims)

    def _repr_html_(self) -> str:
        style = "<style>.pk-claims td, .pk-claims th {text-align: left !important; vertical-align: top}</style>"
        return style + self._shown().to_html(index=False, classes="pk-claims", border=0)


def recompute(paper: Paper, group: str = "", case: Case | None = None) -> Iterator[dict[str, Any]]:
    """Each row of a paper, judged. `case` stands in for the paper's own case, and serves rows that name none."""
    record = read_record(paper)
    chosen = [row for row in record.rows if row.name.startswith(group)]
    if not chosen:
        groups = dict.fromkeys(row.name for row in record.rows)
        raise InputError(f"{record.key} has no group {group!r} of printed numbers. {suggestion(group, groups)}")
    cases = {} if case is None else {record.key: case, "": case}
    for row in chosen:
        if not row.case and case is None:
            raise InputError("case: give the case that these numbers belong to, as compare(printed, case=case)")
        if row.case not in cases:
            cases[row.case] = load(row.case)
        yield {"paper": record.key, "group": row.name, **judge(row, cases[row.case].replace(row.changes))}


def compare(paper: Paper, group: str = "", *, case: Case | None = None) -> pd.DataFrame:
    """A paper's printed numbers beside the computed ones. Raises AssertionError if a row breaks its tolerance.

    Arguments:
        paper: the key of a shipped paper; or your own printed numbers, as a dict by output or as a TOML file.
            Give each number as text with its unit, such as "19.3 mm". It must match to its last digit.
        group: keep only the groups of rows whose names start so.
        case: the case of your own numbers. For a shipped paper, it stands in for the paper's case.

    Example:
        >>> import pilekit as pk
        >>> table = pk.compare("yang2012", "example 1")
        >>> pk.compare({"F_sk": "1804.4 kN"}, case=pk.load("yang2012"))["computed"].item()
        '1804.4 kN'
    """
    table = Comparison(recompute(paper, group, case))
    if not table["ok"].all():
        broken = Comparison(table[~table["ok"]])
        share = f"{len(broken)} of {len(table)} rows of {table['paper'][0]}"
        raise AssertionError(f"{share} break their tolerance:\n{broken}")
    return table


def scorecard(paper: Paper) -> pd.DataFrame:
    """A paper's main claims, whether each holds, and why. `compare` recomputes the numbers behind them.

    Arguments:
        paper: the key of a shipped paper, or a TOML file in the same form.

    Example:
        >>> import pilekit as pk
        >>> list(pk.scorecard("zhai2012").columns)
        ['claim', 'holds', 'why']
    """
    rows = [(claim.claim, claim.holds, claim.why) for claim in read_record(paper).claims]
    return Scorecard(rows, columns=["claim", "holds", "why"])


def papers() -> pd.DataFrame:
    """How many printed numbers of each paper have each status. This reads the rows, and computes none.

    Example:
        >>> import pilekit as pk
        >>> pk.papers()["key"].tolist()
        ['shangguan2014', 'yang2012', 'zhai2012', 'zhu2007']
    """
    table = []
    for record in map(read_record, shipped.names("published")):
        authors = record.citation.split("),")[0] + ")"
        table.append({"key": record.key, "authors": authors} | _counts(record) | {_OF_THOSE: _from_steps(record)})
    return Comparison(table)


def tally(paper: Paper) -> str:
    """How many of a paper's printed numbers have each status, in a sentence."""
    record = read_record(paper)
    parts = [f"{count} {status}" for status, count in _counts(record).items() if count]
    if from_steps := _from_steps(record):
        parts[0] += f" ({from_steps} of them only with a printed intermediate value)"
    return ", ".join(parts) + "."


def _counts(record: Record) -> dict[str, int]:
    statuses = [row.status for row in record.rows]
    return {status: statuses.count(status) for status in STATUSES}


def _from_steps(record: Record) -> int:
    """How many numbers are reproduced only when an intermediate value is taken as the paper prints it."""
    return sum(row.status == "reproduced" and bool(row.uses) for row in record.rows)


def measured(name: str) -> pd.DataFrame:
    """A shipped table of measurements that a paper prints. Each heading holds its unit.

    Arguments:
        name: the name of the table.

    Example:
        >>> import pilekit as pk
        >>> readings = pk.measured("zhai2012_settlement")
    """
    known = shipped.names("measured", ".csv")
    if name not in known:
        raise InputError(f"{name!r} is not a table of measurements. {suggestion(str(name), known)}")
    return pd.read_csv(shipped.DATA / "measured" / f"{name}.csv", comment="#")
