"""Soil tables as people save them, read into layers."""

from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import replace
from typing import Any

from pilekit.core.errors import InputError, led_by, suggestion
from pilekit.core.inputs import fields
from pilekit.core.quantity import digits
from pilekit.files import shipped
from pilekit.files.site_tests import with_sounding
from pilekit.files.soil import words
from pilekit.files.soil.boreholes import of_borehole
from pilekit.files.soil.columns import note_near_misses, settle_labels, settle_properties
from pilekit.files.soil.depths import thicknesses
from pilekit.files.soil.join import BY, joined, properties_in, share_out
from pilekit.files.soil.properties import Stratum, as_layers, strata
from pilekit.files.soil.resistances import check_one_type_of_pile
from pilekit.files.soil.rows import layer_rows, without_asides
from pilekit.files.soil.statistics import Statistic, one_row_a_layer, wanted_statistics
from pilekit.files.soil.tables import JOIN_OPTIONS, JoinedTable, SoilFile
from pilekit.files.table import Ambiguity, Source, named
from pilekit.files.table.account import Table
from pilekit.files.table.grid import listed
from pilekit.files.table.header import Header
from pilekit.files.table.options import Blanks, ByQuantity, TableOptions
from pilekit.files.table.reading import Reading, check_units_used
from pilekit.files.table.short_rows import check_short_rows
from pilekit.soil.profile import MAX_LAYERS, Layer


class SoilTable(Table):
    """Layers from the top down. Printing it shows them, and how they were read."""

    item = "layer"

    def cells(self) -> list[list[str]]:
        shown = {key: field.quantity for key, field in fields(Layer).items() if not field.many}
        shown = {key: one for key, one in shown.items() if any(getattr(layer, key) not in (None, "") for layer in self)}
        rows = [["", *(quantity.heading(key) for key, quantity in shown.items())]]
        for number, layer in enumerate(self, 1):
            values = [(getattr(layer, key), quantity.scale) for key, quantity in shown.items()]
            rows.append([str(number), *(digits(v * k, 6) if isinstance(v, float) else v or "–" for v, k in values)])
        return rows


def read_soil(
    source: Source,
    *,
    sheet: str | int | None = None,
    borehole: str | None = None,
    units: ByQuantity = None,
    columns: ByQuantity = None,
    encoding: str | None = None,
    rows: str | None = None,
    blanks: Blanks = None,
    ground_level: float | str | None = None,
    statistic: Statistic = None,
    join: Any = None,
    join_by: str | None = None,
    fill: Mapping[str, Any] | None = None,
    sounding: Any = None,
) -> SoilTable:
    """The layers in a soil table, ready for `case.replace(soil=...)`. Print them to see how the table was read.

    Where a table can be read in more than one way, an `InputError` names the argument that settles it.

    Arguments:
        source: a path, pasted text, bytes, an open file, a DataFrame, or the name of a shipped table.
        sheet: the name of a workbook's sheet, or its number from 1.
        borehole: the name of one of several boreholes.
        units: the unit of a column that gives none, as in {"Es": "MPa"}.
        columns: the letter or heading of a quantity's column, as in {"q_sk": "H"}; "none" leaves the quantity out.
        encoding: the code page of a text file, such as "gbk".
        rows: the rows of the file that hold the layers, as in "3-8".
        blanks: the empty cells that short rows have lost, as in {"3": "D"}; "end" if they are always the last.
        ground_level: the elevation of the ground in m, for a table that gives only the layers' bottom elevations.
        statistic: "mean", "standard", "recommended", "min" or "max"; or a dict such as {"c": "standard"}.
        join: a sheet, a second source, or a list of them, with more properties of the same layers; or "none".
        join_by: "number" or "name". By default it is the number, if both tables have one.
        fill: values for blank cells, in kN, m, kPa and degrees or as text with a unit. Each quantity takes one
            value, a list with one for each layer, or a dict by layer name or number.
        sounding: a table of a cone's q_c and f_s by depth, which are averaged into the layers.

    Example:
        >>> import pilekit as pk
        >>> soil = pk.read_soil("soil,thickness (m),Es (MPa)\\nclay,3,4.5\\nsand,inf,16", fill={"m": [4000, 9000]})
        >>> soil[1].Es, soil[1].m
        (16000.0, 9000.0)
    """
    is_shipped = isinstance(source, str) and source in shipped.names("soils", ".csv")
    if is_shipped:
        source = shipped.DATA / "soils" / f"{source!s}.csv"
    with named(source) as name:
        options = TableOptions.of(words.SOIL.quantities, units, columns, rows)
        if join_by not in (None, *BY):
            raise InputError(f"join_by: {join_by!r:.60} is not known. {suggestion(str(join_by), BY)}")
        file = SoilFile(source, sheet, blanks, encoding)
        main = file.layers(borehole, options)
        others = file.to_join(main, join)
        headers = [main, *(other.header for other in others)]
        shares = share_out(options, headers)
        site = _Site(borehole, wanted_statistics(statistic))
        first = Reading(main, words.SOIL, replace(options, columns=shares[0]), "1:" if others else "")
        site.read_layers(name, first, _level(ground_level))
        for other, share in zip(others, shares[1:], strict=True):
            site.add_properties(other, replace(other.options, units=options.units, columns=share), join_by)
        site.finish(file.left_over(headers), options, fill)
        layers = as_layers(site.layers, fill, first.notes)
        layers = layers if sounding is None else with_sounding(layers, sounding, first.notes)
        table = SoilTable.of(layers, site.readings)
        table.source += f", borehole {site.borehole}" if site.borehole else ""
        return table if is_shipped else table.announced()


def _level(given: float | str | None) -> float | None:
    with led_by("ground_level"):
        return None if given is None else words.GEOMETRY["ground_level"].number(given)


class _Site:
    """The layers of one borehole, as they gather their values from one table after another."""

    def __init__(self, borehole: str | None, statistics: dict[str, str]) -> None:
        self.borehole, self.statistics = borehole, statistics
        self.has_statistics = False
        self.layers: list[Stratum] = []
        self.readings: list[tuple[str, Reading]] = []  # each with the name of its source

    def read_layers(self, name: str, reading: Reading, ground_level: float | None) -> None:
        rows = self._rows(name, reading)
        if not words.SOIL.needed & set(reading.columns):
            raise InputError("no column of thicknesses, depths or elevations is left to read")
        if not (rows := layer_rows(reading, rows)):
            header = reading.grid.row_name(reading.header.rows.start)
            raise InputError(f"there are no layers after the header in {header}")
        thickness = thicknesses(reading, rows, ground_level)
        absent = [row for row in rows if thickness.get(row) == 0]
        if thin := [f"{reading.cell(row, 'name', True)} ({reading.grid.row_name(row)})".strip() for row in absent]:
            reading.notes.append(f"Left out for having no thickness: {listed(thin)}.")
        for row in set(rows) - set(thickness):
            reading.skip(row)
        rows = [row for row in thickness if thickness[row]]
        if not 0 < len(rows) <= MAX_LAYERS:
            raise InputError(f"it has {len(rows):,} layers with some thickness; the limit is 1 to {MAX_LAYERS:,}")
        self.layers = strata(reading, rows)
        for layer in self.layers:
            layer.values["thickness"] = thickness[layer.row]

    def add_properties(self, table: JoinedTable, options: TableOptions, by: str | None) -> None:
        number = len(self.readings) + 1
        no_depths = dict.fromkeys(words.GEOMETRY, "none")
        reading = Reading(table.header, words.SOIL, replace(options, columns=options.columns | no_depths), f"{number}:")
        try:
            with nullcontext(self.readings[0][0]) if table.source is None else named(table.source) as name:
                found = strata(reading, layer_rows(reading, self._rows(name, reading)))
        except Ambiguity as doubt:
            if doubt.option not in JOIN_OPTIONS or (table.source is None and doubt.option == "blanks"):
                raise Ambiguity(f"table {number}: {doubt.problem}", doubt.option, doubt.key, doubt.choices) from None
            value = next(iter(doubt.choices))
            answer = f'{{"{doubt.key}": "{value}"}}' if doubt.key else f'"{value}"'
            where = '"file": "…", ' * (table.source is not None)
            join = f'{{{where}"{doubt.option}": {answer}}}'
            raise InputError(f"{doubt.problem}. Choose one, as in join={join}.") from None
        except InputError as error:
            advice = 'To read the layers without this table, give join="none".'
            raise InputError(f"table {number}: {error} {advice}") from None
        joined(self.layers, found, by, [one for _, one in self.readings])

    def _rows(self, name: str, reading: Reading) -> list[int]:
        """Choose the columns of a table, and give the rows that may be this borehole's layers."""
        reading.stray_unit()
        settle_labels(reading)
        self.has_statistics |= one_row_a_layer(reading, self.statistics)
        check_short_rows(reading)
        hole, rows = of_borehole(reading, self.borehole, optional=bool(self.readings))
        self.borehole = hole or self.borehole
        if len(rows) > 2 * MAX_LAYERS:
            raise InputError(f"{len(rows):,} rows are more than the limit of {MAX_LAYERS:,} layers")
        rows = without_asides(reading, rows)
        settle_properties(reading, rows)
        reading.choose(rows)
        self.readings.append((name, reading))
        return rows

    def finish(self, unread: list[Header], options: TableOptions, fill: Any) -> None:
        """Refuse an option that was of no use, and note what was not read."""
        readings = [reading for _, reading in self.readings]
        check_units_used(options.units, readings)
        check_one_type_of_pile(readings)
        first = readings[0]
        if self.statistics and not self.has_statistics:
            raise InputError(
                "statistic: it was given, but the table has no rows or columns of statistics to choose from"
            )
        given = {key for layer in self.layers for key in layer.values} | set(options.columns)
        given |= set(fill) if isinstance(fill, Mapping) else set()
        for reading in readings:
            note_near_misses(reading, given)
        sheets = {table.grid.sheet: None for table in unread}
        if others := [sheet for sheet in sheets if all(sheet != reading.grid.sheet for reading in readings)]:
            first.notes.append(f"Other sheets, not read: {listed(others)}.")
        for table in unread:
            sheet, keys = table.grid.sheet, [key for key in properties_in(table) if key not in given]
            place, join = f"The sheet {sheet}", f'"{sheet}"'
            if sheet == first.grid.sheet and table.body and table.keys:
                start = next(column.index for column in table.columns if column.heading)
                place = f"The table at {table.grid.where(table.rows.start, start)}"
                join = f'{{"rows": "{table.body[0] + 1}-{table.body[-1] + 1}"}}'
                first.notes.append(f"{place} is not read.")
            if keys:
                first.hint(keys, f"{place} has {listed(keys)}. If it is for the same layers, give join={join}.", set())
