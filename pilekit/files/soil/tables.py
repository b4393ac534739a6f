"""Which table of a file lists the layers, and which others hold their properties."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from pilekit.core.errors import InputError
from pilekit.files.soil import words
from pilekit.files.soil.ags import strata_of_ags
from pilekit.files.soil.join import properties_in
from pilekit.files.table import Source, content_of, named, read_grids
from pilekit.files.table.blocks import find_tables, naming, one_table
from pilekit.files.table.cells import looks_numeric
from pilekit.files.table.grid import how, listed
from pilekit.files.table.header import Header
from pilekit.files.table.options import Blanks, TableOptions, check_options, with_blanks

JOIN_OPTIONS = ("file", "sheet", "rows", "blanks", "encoding")


class JoinedTable(NamedTuple):
    """A table of properties. `source` is given if it lies in another file than the layers."""

    header: Header
    source: "Source | None" = None
    options: TableOptions = TableOptions()


class SoilFile:
    """The tables of one source."""

    def __init__(self, source: Source, sheet: str | int | None, blanks: Blanks, encoding: str | None) -> None:
        self.content, self.blanks, self.encoding = content_of(source), blanks, encoding
        self.tables = self.of_sheet(sheet)
        self.every = self.tables  # with those of the other sheets
        if sheet is not None:
            with suppress(InputError):  # a sheet that was not asked for may be too large
                own = {table.grid.sheet for table in self.tables}
                self.every = self.tables + [table for table in self.of_sheet(None) if table.grid.sheet not in own]

    def of_sheet(self, sheet: str | int | None) -> list[Header]:
        sheets = read_grids(self.content, sheet, self.encoding)
        grids = [strata_of_ags(with_blanks(grid, self.blanks)) for grid in sheets]
        return [table for grid in grids if any(map(any, grid.rows)) for table in find_tables(grid, words.SOIL)]

    def layers(self, borehole: str | None, options: TableOptions) -> Header:
        """The one table that gives thicknesses, depths or elevations."""
        if not self.tables:
            raise InputError("it is empty")
        if usable := [table for table in self.tables if table.keys & words.SOIL.needed]:
            own = naming(usable, str(borehole)) if borehole is not None and len(usable) > 1 else []
            return one_table(own or usable, "layers", words.SOIL, options)
        best = max(self.tables, key=lambda table: len(table.keys)).or_first_row()
        if words.SOIL.needed & set(options.columns):
            return best
        headings = [column.heading for column in best.columns if column.heading]
        seen = f"the headings seem to be {listed(repr(heading[:30]) for heading in headings)}"
        raise InputError(
            f"no column of thicknesses, depths or elevations was found; {seen if best.rows else 'there is no header'}. "
            "Head one 'thickness (m)', 'from' and 'to', 层厚 or 层底深度, "
            f"or point to it with {how('columns', 'thickness', 'B')}. "
            "If the depths are in another table, read that one, and give this one as its join."
        )

    def to_join(self, main: Header, join: Any) -> list[JoinedTable]:
        """The tables that `join` names. By default, those with properties and no depths of their own.

        They are looked for on the sheet of the layers, and on the other sheets if the layers have no properties.
        """
        if join is None:
            near = [table for table in self.every if table.grid.sheet == main.grid.sheet or not properties_in(main)]
            return [JoinedTable(t) for t in near if _is_joinable(t) and not t.keys & words.SOIL.needed]
        if isinstance(join, str) and join.lower() == "none":
            return []
        joins = join if isinstance(join, list | tuple) else [join]
        return [table for one in joins for table in self._named(main, one)]

    def _named(self, main: Header, join: Any) -> list[JoinedTable]:
        sheets = {table.grid.sheet.strip().casefold() for table in self.every} - {""}
        is_sheet = isinstance(join, int) or (isinstance(join, str) and join.strip().casefold() in sheets)
        given = dict(join) if isinstance(join, Mapping) else {"sheet" if is_sheet else "file": join}
        check_options(given, JOIN_OPTIONS, "join: ")
        source, options = given.get("file"), TableOptions.of((), None, None, given.get("rows"))
        if source is None:
            tables = self.of_sheet(given["sheet"]) if "sheet" in given else self.every
            tables = [table for table in tables if not _is_same(table, main)]
        else:
            with named(source):
                tables = SoilFile(source, given.get("sheet"), given.get("blanks"), given.get("encoding")).tables
        tables = [table for table in tables if any(map(options.takes, table.body))]
        labelled = [table for table in tables[:1] if table.keys & {"name", "number"}]
        tables = [table for table in tables if _is_joinable(table)] or labelled
        if not tables:
            raise InputError("join: no table was found there with the names or numbers of layers, and their properties")
        return [JoinedTable(table, source, options) for table in tables]

    def left_over(self, used: list[Header]) -> list[Header]:
        return [table for table in self.every if not any(_is_same(table, one) for one in used)]


def _is_same(one: Header, other: Header) -> bool:
    return (one.grid.sheet, one.grid.rows) == (other.grid.sheet, other.grid.rows)


def _is_joinable(table: Header) -> bool:
    """Whether a table has properties, and something to tell its layers by."""
    labels = (cell for row in table.body[:5] for cell in table.grid.rows[row] if not looks_numeric(cell))
    is_labelled = table.keys & {"name", "number"} or any(map(words.SOIL_NAME.search, labels))
    return bool(properties_in(table) and is_labelled)
