"""Tables written as xlsx, or as CSV that Excel opens right. Text stays text, and is never taken for a formula."""

import csv
import io
import math
import re
from collections.abc import Iterator, Sequence
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pilekit import __version__
from pilekit.core.errors import InputError
from pilekit.core.quantity import Text, translate
from pilekit.core.result import VERDICTS, Result, Step
from pilekit.core.source import cited
from pilekit.files import conclusion, listing, three_lines
from pilekit.files.glossary import title_of
from pilekit.files.origins import origin_of
from pilekit.files.output import PathLike, check_target, expanded

MAX_ROWS, MAX_COLUMNS = 1_048_575, 16_384  # of a worksheet, below its headings
_KEY, _NAME, _SYMBOL = Text("key", "键名"), Text("name", "名称"), Text("symbol", "符号")
_VALUE, _UNIT, _SOURCE = Text("value", "数值"), Text("unit", "单位"), Text("source", "依据")
UNNAMED = Text("Table", "表")
_VERDICT = Text("Verdict", "结论")


class NamedTable(NamedTuple):
    name: str
    headings: Sequence[Any]
    rows: Sequence[Sequence[Any]]


def table_file(
    tables: Sequence[NamedTable], ending: str, language: str = "en", significant: int | None = None
) -> bytes:
    """The bytes of a file with this ending. A printed table has four significant digits by default."""
    if ending in three_lines.WRITERS:
        printed = []
        for name, headings, rows in tables:
            cells = [[_printed(value, language, significant or 4) for value in row] for row in (headings, *rows)]
            caption = name if len(tables) > 1 or name != UNNAMED else ""
            printed.append(three_lines.PrintedTable(_printed(caption, language, 0), cells))
        return three_lines.WRITERS[ending](printed)
    sheets = {
        translate(name, language): [[_cell(value, language, significant) for value in row] for row in (headings, *rows)]
        for name, headings, rows in tables
    }
    return _xlsx(sheets) if ending == ".xlsx" else _csv(sheets)


class AsGiven(float):
    """An input, which is written as it was given and not to a count of digits."""


def _printed(value: Any, language: str, significant: int) -> str:
    """A cell as text. A rounded number keeps its last zeros, as in 43.0."""
    cell = _cell(value, language)
    if isinstance(cell, bool):
        return translate(listing.yes_or_no(cell), language)
    if isinstance(cell, str):
        return Text(cell) if isinstance(value, Text) else cell if isinstance(value, str) else cell or "–"
    if isinstance(cell, int) or isinstance(value, AsGiven) or not 1e-4 <= abs(cell) < 1e9:
        return f"{cell:.{10 if isinstance(value, AsGiven | int | np.integer) else significant}g}".replace("-", "−")
    rounded = float(f"{cell:.{significant}g}")
    decimals = max(significant - 1 - math.floor(math.log10(abs(rounded))), 0)
    return f"{rounded:.{decimals}f}".replace("-", "−")


def check_table_target(path: PathLike, overwrite: bool) -> Path:
    if expanded(path).suffix.lower() not in (".xlsx", ".csv", *three_lines.WRITERS):
        raise InputError(f"{path}: tables are saved as .xlsx or .csv, or for print as .tex, .docx or .md")
    return check_target(path, overwrite)


def of_frame(name: str, frame: pd.DataFrame) -> NamedTable:
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):
        frame = frame.reset_index(allow_duplicates=True)
    headings = [" ".join(map(str, key)).strip() if isinstance(key, tuple) else key for key in frame.columns]
    return NamedTable(name, headings, list(frame.itertuples(index=False, name=None)))


def of_result(result: Result, language: str) -> Iterator[NamedTable]:
    case = result.case
    rows: list[Sequence[Any]] = [
        ("title", Text("title", "标题"), "", case.title and title_of(case), "", ""),
        ("kind", Text("method", "方法"), "", case.subject, "", ""),
        ("version", Text("program", "程序"), "", f"pilekit {__version__}", "", ""),
    ]
    rows += [(path, Text("read from", "读自"), "", origin_of(case, path), "", "") for path in case.readings]
    for path, _, quantity, value, assumed in listing.given(case):
        unit = "" if isinstance(value, str) else quantity.shown_unit
        rows.append((path, quantity.name, quantity.symbol, value, unit, listing.yes_or_no(True) if assumed else ""))
    yield NamedTable(Text("Inputs", "输入"), (_KEY, _NAME, _SYMBOL, _VALUE, _UNIT, Text("assumed", "假定")), rows)

    steps = {step.quantity: step for step in result.steps if isinstance(step, Step)}
    rows = []
    for key, value in result.values.items():
        quantity, value, source = steps.get(case.outputs[key], Step(case.outputs[key], value, ""))
        value = result.values[key] if key in result.when and not isinstance(value, str) else value
        shown = value if isinstance(value, str) else float(value) * quantity.scale
        rows.append((key, result.name_of(key), quantity.symbol, shown, quantity.shown_unit, cited(source)))
    yield NamedTable(Text("Values", "结果"), (_KEY, _NAME, _SYMBOL, _VALUE, _UNIT, _SOURCE), rows)

    yield _checks(result, language)
    yield NamedTable(_VERDICT, (_KEY, _NAME, Text("detail", "说明")), list(_conclusion(result)))
    if result.warnings:
        rows = [[warning] for warning in result.warnings]
        yield NamedTable(Text("Warnings", "警告"), [Text("warning", "警告")], rows)

    for name, title in result.tables.titles.items():
        columns = [(case.outputs[key], column) for key, column in result.tables.columns(name).items()]
        headings = [Text(*(q.heading(f"{word} {q.symbol}".strip()) for word in (q.en, q.zh))) for q, _ in columns]
        yield NamedTable(title, headings, list(zip(*(c * q.scale if q.show else c for q, c in columns), strict=True)))


def _conclusion(result: Result) -> Iterator[tuple[str, str, str]]:
    yield "verdict", VERDICTS[result.verdict], conclusion.MEANINGS[result.verdict]
    if result.governing:
        check = result.checks[result.governing]
        yield "governing", check.name, str(check)
    for key, needed in result.unchecked.items():
        name = result.unchecked_name(key)
        yield "unchecked", Text(f"unchecked: {name}", f"未验算：{name.zh}"), needed
    for key, reason in result.left_out.items():
        name = result.unchecked_name(key)
        yield "left_out", Text(f"left out: {name}", f"不需验算：{name.zh}"), reason
    for path in listing.confirmed(result.case):
        yield "confirmed", Text("confirmed by a test or a local rule", "经试验或地方规定确认"), path
    for path in result.unused:
        yield "unused", Text("given, and not used", "已输入但未采用"), path
    for subject in result.not_covered:
        yield "not_covered", Text("not covered", "本程序未涵盖"), subject
    for mark, meaning in conclusion.MARKS.items():
        yield "mark", mark, meaning


def _checks(result: Result, language: str) -> NamedTable:
    """In English a rule reads demand ≤ limit. A 计算书 puts the computed value first, with ≤ or ≥ in a last column."""
    rules = [(key, check, listing.PASSES if check.passed else listing.FAILS) for key, check in result.checks.items()]
    for key, rule in result.advice.items():
        met = listing.MET if rule.passed else listing.NOT_MET
        rules.append((key, rule, Text(f"advice: {met}", f"建议：{met.zh}")))
    rows: list[Sequence[Any]] = []
    for key, check, verdict in rules:
        sides = [float(side) * check.quantity.scale for side in (check.sides if language == "zh" else check.terms)]
        rule_in_words = Text("demand ≤ limit", "计算值 ≥ 限值" if check.at_least else "计算值 ≤ 限值")
        unit = check.quantity.shown_unit
        rows.append((key, check.name, *sides, unit, check.ratio, verdict, cited(check.source), rule_in_words))
    for key in result.unchecked:
        rows.append((key, result.unchecked_name(key), "", "", "", "", conclusion.UNCHECKED, "", ""))
    numbers = Text("demand", "计算值"), Text("limit", "限值"), _UNIT, Text("ratio", "比值")
    headings = _KEY, _NAME, *numbers, Text("verdict", "结论"), _SOURCE, Text("rule", "要求")
    return NamedTable(Text("Checks", "验算"), headings, rows)


def _cell(value: Any, language: str, significant: int | None = None) -> str | bool | int | float:
    """A value as one of the kinds that a cell holds. A missing one is empty text."""
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if value is None or value is pd.NA or value is pd.NaT or (isinstance(value, Real) and math.isnan(value)):
        return ""
    if isinstance(value, int | np.integer):  # a spreadsheet keeps 15 digits, and a student's number may have more
        return int(value) if abs(int(value)) < 10**15 else str(value)
    if isinstance(value, Real) and math.isfinite(value):
        return float(f"{value:.{significant}g}") if significant and not isinstance(value, AsGiven) else float(value)
    return three_lines.NOT_IN_XML.sub(" ", translate(value, language))


def _csv(tables: dict[str, list[list[Any]]]) -> bytes:
    """UTF-8 with the byte-order mark that Excel looks for. An apostrophe leads text that it would run as a formula."""
    writer = csv.writer(text := io.StringIO())
    for name, rows in tables.items():
        for row in [[name], *rows, []] if len(tables) > 1 else rows:
            writer.writerow(f"'{c}" if isinstance(c, str) and re.match(r"\s*[-=+@]|[\t\r]", c) else c for c in row)
    return text.getvalue().encode("utf-8-sig")


def _xlsx(tables: dict[str, list[list[Any]]]) -> bytes:
    import xlsxwriter

    with xlsxwriter.Workbook(content := io.BytesIO(), {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#eeeeee"})
        for name, rows in tables.items():
            if len(rows) - 1 > MAX_ROWS or len(rows[0]) > MAX_COLUMNS:
                raise InputError(
                    f"{name}: {len(rows) - 1:,} rows by {len(rows[0]):,} columns do not fit a worksheet, "
                    f"which holds {MAX_ROWS:,} by {MAX_COLUMNS:,}. Save it as .csv."
                )
            sheet = book.add_worksheet(_sheet_name(name, [other.name for other in book.worksheets()]))
            for r, row in enumerate(rows):
                look = [] if r else [heading]
                for c, cell in enumerate(row):
                    if not isinstance(cell, str):
                        sheet.write(r, c, cell, *look)
                    elif cell.startswith("<r>"):  # in one piece, xlsxwriter would take it for its own markup
                        sheet.write_rich_string(r, c, cell[:1], cell[1:2], cell[2:], *look)
                    elif cell:
                        sheet.write_string(r, c, cell, *look)
            if name in (_VERDICT, _VERDICT.zh):
                sheet.activate()  # the book opens on it
            sheet.freeze_panes(1, 0)
            sheet.autofit()
    return content.getvalue()


def _sheet_name(name: str, taken: list[str]) -> str:
    """A name that Excel allows: at most 31 characters, none of []:*?/\\, and unlike the others in any letter case."""
    stem = " ".join(re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", name).split()) or "Table"
    choices = [stem[:31], *(f"{stem[:25]} ({n})" for n in range(2, len(taken) + 2))]
    return next(choice for choice in choices if choice.lower() not in map(str.lower, taken))
