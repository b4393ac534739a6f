"""The `pilekit` command. It exits with 1 if a verification or a solve fails, and with 2 on bad input."""

import argparse
import json
import math
import os
import sys
import tempfile
import textwrap
import tomllib
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pilekit as pk
from pilekit.core.console import tolerate_narrow_output
from pilekit.core.errors import ConvergenceError, InputError
from pilekit.files import shipped
from pilekit.files.output import check_target, expanded


def lab(args: argparse.Namespace) -> None:
    """Open JupyterLab on the start notebook. Options that are not listed here go to JupyterLab."""
    from pilekit.views import stills
    from pilekit.views.site import notebooks

    folder = shipped.NOTEBOOKS
    if args.folder or not shipped.IN_CHECKOUT:
        folder = expanded(args.folder or "pilekit-workbook").resolve()
        copied = notebooks.copy_workbook(folder)
        print(f"The workbook is in {folder}: {copied} files were copied, and none was overwritten.", flush=True)
    from jupyterlab.labapp import main as jupyter_lab

    os.chdir(folder)
    options = [f"--LabApp.default_url=/lab/tree/{notebooks.START}"]
    options += ["--FileContentsManager.pre_save_hook=pilekit.views.site.notebooks.drop_widget_views"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # as in a container, where Jupyter would refuse to start
        options.append("--allow-root")
    with tempfile.TemporaryDirectory(prefix="pilekit-") as private:
        os.environ[stills.FOLDER] = private
        jupyter_lab(argv=[*options, *args.others])


def run(args: argparse.Namespace) -> None:
    """Solve a case. A failed design check is a result, so the exit code is still 0."""
    case = _changed(pk.load(args.case), args.set)
    for table in case.readings.values():  # first, so that it is seen even if the solve is refused
        print(table.account(), end="\n\n", file=sys.stderr if args.json else sys.stdout, flush=True)
    for path in filter(None, (args.report, args.tables, args.figure)):
        check_target(path, args.overwrite)
    result = case.solve()
    if args.report:
        names = {"project": args.project, "part": args.part}
        pk.report(result, args.report, language=args.language, overwrite=args.overwrite, **names)
    if args.tables:
        pk.save_tables(result, args.tables, language=args.language, overwrite=args.overwrite)
    if args.figure:
        pk.save_figure(pk.plot(result, language=args.language), args.figure, overwrite=args.overwrite)
    print(_json(result.to_dict()) if args.json else result.summary(*result.values))


def cases(args: argparse.Namespace) -> None:
    """List the shipped cases, in groups."""
    print("\n".join(textwrap.fill(line, 100, subsequent_indent="    ") for line in shipped.in_groups().splitlines()))


def verify(args: argparse.Namespace) -> int:
    """Give each paper's scorecard, and recompute every number that it prints."""
    from pilekit.study import published
    from pilekit.study.record import STATUSES, read_record

    papers, rows = args.papers or shipped.names("published"), []
    for paper in [] if args.json else papers:
        print(read_record(paper).citation)
        print(textwrap.indent(f"{published.scorecard(paper)!r}\nPrinted numbers: {published.tally(paper)}\n", "  "))
    for paper in papers:
        rows += (found := list(published.recompute(paper)))
        if not args.json:
            print(f"The printed numbers of {read_record(paper).key}", *map(_verified, found), "", sep="\n")
    broken = sum(not row["ok"] for row in rows)
    counts = Counter(row["status"] for row in rows)
    tally = ", ".join(f"{counts[status]} {status}" for status in STATUSES if counts[status])
    ending = f"{broken} are no longer as recorded: see BROKEN above." if broken else "Each is as recorded."
    print(_json(rows) if args.json else f"{len(rows)} printed numbers: {tally}. {ending}")
    return int(broken > 0)


def _verified(row: dict[str, Any]) -> str:
    """A printed number's line. "ok" is only for one that was computed, with nothing fitted, and agrees."""
    mark = "BROKEN" if not row["ok"] else "ok" if row["status"] in ("reproduced", "assumed") else ""
    return "  {mark:<7}{status:<11}{where}, {quantity}: printed {printed}, computed {computed}".format(mark=mark, **row)


def soil(args: argparse.Namespace) -> None:
    """Show how a soil table is read."""
    options = {name: getattr(args, name) for name in ("borehole", "ground_level", "join_by")}
    joins = [_value(text) if text.startswith("{") else text for text in args.join]
    options["join"] = joins[0] if len(joins) == 1 else joins or None
    options["statistic"] = _word_or_pairs(args.statistic, "--statistic")
    options["fill"] = {key: _value(text) for key, text in _pairs(args.fill, "--fill").items()}
    table = pk.read_soil(Path(args.file), **_table_options(args), **options)
    _print_table(table, [layer.to_dict() for layer in table], args.json)


def piles(args: argparse.Namespace) -> None:
    """Show how a table of pile positions is read."""
    table = pk.read_piles(Path(args.file), **_table_options(args), centre=args.centre)
    _print_table(table, list(map(list, table)), args.json)


def _table_options(args: argparse.Namespace) -> dict[str, Any]:
    options = {name: getattr(args, name) for name in ("sheet", "encoding", "rows")}
    options |= {"units": _pairs(args.unit, "--unit"), "columns": _pairs(args.column, "--column")}
    return options | {"blanks": _word_or_pairs(args.blank, "--blank")}


def _print_table(table: Any, items: list[Any], as_json: bool) -> None:
    print(_json(items) if as_json else table)
    if as_json:
        print(table.account(), file=sys.stderr)


def refresh(args: argparse.Namespace) -> None:
    """Run notebooks and store them with their new outputs. By default, all those of a checkout."""
    from pilekit.views.site import notebooks

    if not (args.notebooks or shipped.IN_CHECKOUT):
        raise InputError("name the notebooks to refresh")
    for path in args.notebooks or notebooks.files_in(shipped.NOTEBOOKS, "*.ipynb"):
        notebooks.refresh(path)
        print(f"Refreshed {path.name}")


def export(args: argparse.Namespace) -> None:
    """Write the workbook as linked HTML pages that work offline."""
    from pilekit.views.site.site import export_site

    print(f"Open {export_site(args.folder, solutions=args.solutions, overwrite=args.overwrite)}")


def answers(args: argparse.Namespace) -> None:
    """Give the answers to the exercises for each student of a class list."""
    from pilekit.files.spreadsheet import check_table_target

    check_table_target(args.output, args.overwrite)
    table = pk.answers(args.class_list, args.exercises, sheet=args.sheet, column=args.column, key=args.key)
    saved = pk.save_tables({"Answers": table}, args.output, overwrite=args.overwrite)
    print(f"Wrote the answers of {table['student'].nunique()} students to {saved}")


def assign(args: argparse.Namespace) -> None:
    """Write a notebook for each student of a class list, with numbers that depend on the student and the key."""
    from pilekit.course import assignment

    options = {"key": args.key, "sheet": args.sheet, "column": args.column, "overwrite": args.overwrite}
    written = assignment.assign(args.class_list, args.folder, args.exercises, **options)
    print(f"Wrote {len(written)} notebooks to {args.folder}")


def mark(args: argparse.Namespace) -> None:
    """Mark a folder of returned notebooks, without running their code."""
    from pilekit.course import marking

    options = {"key": args.key, "sheet": args.sheet, "column": args.column, "overwrite": args.overwrite}
    print(marking.mark(args.folder, args.output, students=args.class_list, exercises=args.exercises, **options))
    print(f"Wrote the marks to {args.output}")


def _pairs(texts: list[str], flag: str) -> dict[str, str]:
    pairs = {}
    for text in texts:
        key, equals, value = text.partition("=")
        if not equals:
            raise InputError(f"{flag}: {text!r} is not of the form KEY=VALUE")
        pairs[key.strip()] = value.strip()
    return pairs


def _word_or_pairs(texts: list[str], flag: str) -> str | dict[str, str] | None:
    """An option that takes one word for everything, or KEY=VALUE for each part."""
    return texts[0] if len(texts) == 1 and "=" not in texts[0] else _pairs(texts, flag) or None


def _value(text: str) -> Any:
    """TOML, plain text, or `none` to leave an optional input out."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return {"none": None, "true": True, "false": False}.get(text.lower(), text)


def _changed(case: Any, settings: list[str]) -> Any:
    """The case with each KEY=VALUE. A table may be given as a file, as in a case file."""
    from pilekit.files.cases import named_table

    changes: dict[str, Any] = {}
    for key, text in _pairs(settings, "--set").items():
        name = key.split(".")[-1]
        is_plain_text = name in ("title", "name") and not text.startswith(('"', "'"))
        value = text if is_plain_text else _value(text)
        if name in ("soil", "backfill", "positions", "load_test") and isinstance(value, str | dict):
            margin = value.pop("margin", None) if name == "positions" and isinstance(value, dict) else None
            value = named_table(name, value, Path())
            if margin is not None:
                raft = key.removesuffix(name) + "raft"
                changes |= {f"{raft}.{side}": size for side, size in value.raft_size(margin).items()}
        changes[key] = value
    return case.replace(changes) if changes else case


def _json(content: Any) -> str:
    """Strict JSON in ASCII, which any console can carry. An endless layer's thickness is the text "inf"."""

    def strict(item: Any) -> Any:
        if isinstance(item, dict):
            return {key: strict(value) for key, value in item.items()}
        if isinstance(item, list):
            return [strict(value) for value in item]
        return str(item) if isinstance(item, float) and math.isinf(item) else item

    return json.dumps(strict(content), indent=2, allow_nan=False)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="pilekit", description="A workbook for pile foundations.")
    parser.add_argument("--version", action="version", version=f"pilekit {pk.__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    flags = {"json": "print JSON", "overwrite": "replace files that exist", "solutions": "include the worked solutions"}
    flags["centre"] = "measure the positions from the middle of the group"

    def command(function: Any, *switches: str) -> Any:
        one = commands.add_parser(
            function.__name__, help=function.__doc__, description=function.__doc__, allow_abbrev=False
        )
        one.set_defaults(function=function)
        for name in switches:
            one.add_argument(f"--{name}", action="store_true", help=flags[name])
        return one.add_argument

    command(lab)("--folder", help="copy the workbook here and open that (installed: pilekit-workbook by default)")
    add = command(run, "json", "overwrite")
    add("case", metavar="CASE", help="a case file, or a shipped case: `pilekit cases` lists them")
    add("--set", action="extend", nargs="+", default=[], metavar="KEY=VALUE", help="change inputs: mu=0.4 pile.d=300mm")
    add("--report", metavar="FILE", help="write a calculation report (.html or .docx)")
    add("--tables", metavar="FILE", help="write the tables (.xlsx, .csv, .tex, .docx or .md)")
    add("--figure", metavar="FILE", help="write the main figure (.png, .tif, .svg, .pdf or .eps)")
    add("--language", choices=("en", "zh"), default="en", help="of the report, tables and figure")
    add("--project", default="", metavar="NAME", help="the name of the project, for the report")
    add("--part", default="", metavar="NAME", help="the name of this part of it")
    command(cases)
    command(verify, "json")("papers", nargs="*", metavar="PAPER", help="by default, all four")
    add = command(soil, "json")
    _add_table_options(add)
    add("--borehole", help="the borehole to read, where there are several")
    add("--ground-level", metavar="METRES", help="the elevation of the ground, over a list of bottom elevations")
    add("--statistic", action="append", default=[], metavar="NAME", help="the row to take: mean, standard, c=standard")
    add("--join", action="append", default=[], metavar="TABLE", help="a sheet or file with more properties, or none")
    add("--join-by", choices=("number", "name"), help="what matches the layers of two tables")
    add("--fill", action="append", default=[], metavar="KEY=VALUE", help="for blank cells: m=5000, or m=[3000,8000]")
    _add_table_options(command(piles, "json", "centre"))
    command(refresh)("notebooks", nargs="*", type=Path, metavar="NOTEBOOK")
    command(export, "solutions", "overwrite")("folder", type=Path, metavar="FOLDER")
    add = command(answers, "overwrite")
    _add_class_and_exercises(add)
    add("output", type=Path, metavar="OUTPUT", help=".xlsx or .csv")
    add("--key", help="that of an assignment; by default, the answers are those for practice")
    _add_class_list_options(add)
    add = command(assign, "overwrite")
    _add_class_and_exercises(add)
    add("folder", type=Path, metavar="FOLDER", help="where to write the notebooks")
    add("--key", required=True, help="a secret word, which marking needs again")
    _add_class_list_options(add)
    add = command(mark, "overwrite")
    add("folder", type=Path, metavar="FOLDER", help="the returned notebooks")
    add("output", type=Path, metavar="OUTPUT", help="the sheet of marks to write")
    add("--key", required=True, help="the word with which they were assigned")
    add("--exercises", type=Path, metavar="FILE", help="the .py file that defines your own exercises")
    add("--class-list", type=Path, metavar="FILE", help="to list the students who handed nothing in")
    _add_class_list_options(add)
    return parser


def _add_table_options(add: Any) -> None:
    add("file", metavar="FILE", help="CSV, TSV, text, xlsx, xls, ods or AGS4")
    add("--sheet", help="the sheet to read, where there are several")
    add("--unit", action="append", default=[], metavar="KEY=UNIT", help="the unit of a column that gives none: Es=MPa")
    add("--column", action="append", default=[], metavar="KEY=COLUMN", help="which column to take: q_sk=H, or c=none")
    add("--rows", help="the rows of the file to read: 3-8")
    add("--blank", "--blanks", action="append", default=[], metavar="ROW=COLUMN", help="a short row's empty cell: 3=D")
    add("--encoding", help="of a text file, such as gbk or cp1252")


def _add_class_and_exercises(add: Any) -> None:
    add("class_list", type=Path, metavar="CLASS_LIST", help="a table or text file of student numbers")
    exercises = "such as 1.1 1.3; by default, those on the papers. A .py file gives your own"
    add("--exercises", nargs="+", metavar="NAME", help=exercises)


def _add_class_list_options(add: Any) -> None:
    add("--sheet", help="the sheet of the class list, where there are several")
    add("--column", help="the heading or letter of the column of student numbers")


def main(argv: Sequence[str] | None = None) -> int:
    tolerate_narrow_output()
    parser = _parser()
    args, others = parser.parse_known_args(argv)
    args.others = others
    if args.others and args.function is not lab:
        parser.error(f"unrecognized arguments: {' '.join(args.others)}")
    try:
        return args.function(args) or 0
    except (InputError, ConvergenceError) as error:
        print(f"pilekit: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
