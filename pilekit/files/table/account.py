"""What a reader returns: a tuple that also shows how it was read."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from types import MappingProxyType
from typing import Any, Self

from pilekit.core.columns import aligned
from pilekit.core.console import printable
from pilekit.files.table.grid import listed
from pilekit.files.table.notebook import mark_seen, show_after_cell
from pilekit.files.table.reading import Reading

SHOWN_ROWS = 60


class Table(tuple[Any, ...]):
    """The items of a table, with the `columns` that were read, what was `ignored`, and `notes` on what was inferred."""

    item = "item"
    source = ""
    columns: Sequence[tuple[str, str, str, str]] = ()  # place, heading, quantity, unit
    ignored: Sequence[str] = ()  # columns and rows
    notes: Sequence[str] = ()
    unread: Sequence[str] = ()  # the ignored columns alone
    hints: Mapping[str, Sequence[str]] = MappingProxyType({})  # by quantity, what was not read and may hold it

    @classmethod
    def of(cls, items: Iterable[Any], readings: Sequence[tuple[str, Reading]]) -> Self:
        """The items of one or more `readings`, each with the name of its source."""
        table = cls(items)
        sources, columns, unread, rows, notes = [], [], [], [], []
        hints: dict[str, list[str]] = {}
        for number, (source, reading) in enumerate(readings, 1):
            lead = f"table {number}, " if reading.prefix else ""
            place = source + (f", sheet {reading.grid.sheet}" if reading.grid.sheet else "")
            sources.append(f"{place} (table {number})" if lead else place)
            columns += [(lead + where, heading, key, unit) for where, heading, key, unit in reading.columns_read()]
            unread += [lead + column for column in reading.columns_unread()]
            rows += [lead + row for row in reading.rows_unread()]
            notes += reading.notes
            for key, found in reading.hints.items():
                hints.setdefault(key, []).extend(found)
        table.source, table.columns = listed(dict.fromkeys(sources)), columns
        table.unread, table.ignored = unread, unread + list(dict.fromkeys(rows))
        table.notes, table.hints = list(dict.fromkeys(notes)), hints
        return table

    def announced(self) -> Self:
        """The table itself. In a notebook its account follows the cell, unless the cell displays the table."""
        show_after_cell(self)
        return self

    def cells(self) -> list[list[str]]:
        """The items as rows of text, under a row of headings. A table that cannot show its items has one empty cell."""
        return [[""]]

    def _parts(self) -> tuple[str, list[list[list[str]]], list[str]]:
        mark_seen(self)
        rows = self.cells()
        if len(rows) > SHOWN_ROWS:
            rows[SHOWN_ROWS - 5 : -4] = [["…"] * len(rows[0])]
        mapping = [["from", "heading", "read as", "unit"], *map(list, self.columns)]
        lines = [f"Ignored: {listed(self.ignored, 40)}."] if self.ignored else []
        title = f"{len(self)} {self.item}{'s' * (len(self) != 1)} from {self.source}"
        return title, [rows, mapping], [*lines, *self.notes]

    def account(self) -> str:
        """How the table was read, without its items."""
        title, tables, lines = self._parts()
        return "\n".join([title, aligned(tables[1]), *lines])

    def __repr__(self) -> str:
        title, tables, lines = self._parts()
        return printable("\n\n".join(filter(None, [title, *map(aligned, tables), "\n".join(lines)])))

    def _repr_html_(self) -> str:
        title, tables, lines = self._parts()
        body = "".join(map(_html, tables)) + "".join(f"<div>{escape(line)}</div>" for line in lines)
        # The classes keep MathJax from reading a pair of dollar signs in a name as mathematics.
        return f'<div class="pilekit-table tex2jax_ignore mathjax_ignore"><b>{escape(title)}</b>{body}</div>'


class RecalledTable(Table):
    """A table in a saved case, of which only the source is still known."""

    def account(self) -> str:
        return f"A table of this case was read from {self.source}."


def _html(rows: list[list[str]]) -> str:
    def cells(tag: str, row: list[str], more: str = "") -> str:
        return "".join(f'<{tag} style="text-align:left;padding:2px 4px{more}">{escape(cell)}</{tag}>' for cell in row)

    lines = [cells("th", rows[0]), *(cells("td", row, ";word-break:keep-all") for row in rows[1:])]
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    scrolls = "overflow-x:auto;width:0;min-width:100%"  # a wide table must not push the notes out of a narrow panel
    return f'<div style="{scrolls}"><table style="margin:6px 0;table-layout:auto">{body}</table></div>'
