"""A table being read: its chosen columns, their numbers in base units, and an account of every decision."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from pilekit.core.errors import InputError
from pilekit.core.quantity import digits
from pilekit.files.table import cells
from pilekit.files.table.cells import Figure, factor, has_numbers, is_missing, is_unit, looks_numeric
from pilekit.files.table.grid import Ambiguity, CellGrid, letters, listed
from pilekit.files.table.header import HeadedColumn, Header, Vocabulary, squash, unit_in
from pilekit.files.table.options import TableOptions

# The units that a column with none may be in, each with the bounds between which its largest number would then lie.
Likely = Mapping[str, tuple[float, float]]

_OTHER_UNITS = {"m": ("cm", "mm", "ft"), "kPa": ("MPa", "psf", "ksf", "tsf"), "°": ("rad",)}
_FOREIGN = re.compile(r"(?<![a-z])(?:ft|feet|foot|inches|[pkt]sf|[pk]si|pcf|lbf?s?)(?![a-z])|英尺", re.IGNORECASE)
_SMALL = re.compile(r"(?:\bin|units?|单位)[\s:为]*\(?(cm|mm|centimet|millimet|[厘毫]米)|^(cm|mm)$", re.IGNORECASE)


class Reading:
    def __init__(self, header: Header, vocabulary: Vocabulary, options: TableOptions, prefix: str = "") -> None:
        """Among joined tables, `prefix` tells this one's columns from the others', as "2:" does in "2:D"."""
        self.grid: CellGrid = header.grid
        self.header = replace(header, columns=list(header.columns))
        self.vocabulary, self.quantities = vocabulary, vocabulary.quantities
        self.options, self.units, self.asked, self.prefix = options, options.units, dict(options.columns), prefix
        self.body = [row for row in header.body if options.takes(row)]
        self.skipped = [row for row in header.body if not options.takes(row)]
        self.columns: dict[str, HeadedColumn] = {}
        self.shown: dict[str, str] = {}  # the unit in which each column was read
        self.marks: set[str] = set()
        self.hints: dict[str, list[str]] = {}  # by quantity, the unread columns that may hold it
        self.notes = list(self.grid.notes)
        if self.grid.turned:
            self.notes.append("The table runs across the page.")
        if header.realigned:
            self.notes.append("A heading over several columns came as one cell, so the later ones were moved right.")

    def is_number(self, key: str) -> bool:
        return bool(self.quantities[key].unit)

    def likely_columns(self) -> list[HeadedColumn]:
        """Every column that may be read, before one is chosen for each quantity."""
        asked = [self.asked_for(key) for key in self.asked if self.options.points_to(key)]
        taken = {column.index for column in asked}
        return asked + [column for column in self.header.columns if column.key and column.index not in taken]

    def unused_columns(self) -> list[HeadedColumn]:
        used = {column.index for column in self.columns.values()}
        return [column for column in self.header.columns if column.index not in used]

    def content(self, column: HeadedColumn, rows: Iterable[int]) -> list[str]:
        """The cells of a column that hold something."""
        return [cell for row in rows if not is_missing(cell := self.grid.cell(row, column.index))]

    def rekey(self, column: HeadedColumn, key: str, rank: int = 0) -> None:
        """Let a column stand for another quantity than its heading gave, or for none."""
        unit = self.unit_as(column, key) if key else ""
        self.header.columns[column.index] = replace(column, key=key, unit=unit, rank=rank)

    def put(self, row: int, index: int, text: str) -> None:
        """Change a cell for this reading alone."""
        if self.grid is self.header.grid:
            self.grid = replace(self.grid, rows=list(self.grid.rows))
        cells = self.grid.rows[row]
        self.grid.rows[row] = [*cells[:index], *[""] * (index - len(cells)), text, *cells[index + 1 :]]

    def hint(self, keys: Sequence[str], text: str, given: set[str]) -> None:
        """Keep advice on where `keys` may be found. It is also a note, unless one of them is `given` already."""
        for key in keys:
            self.hints.setdefault(key, []).append(text)
        if not given & set(keys):
            self.notes.append(text)

    def describe(self, column: HeadedColumn) -> str:
        return f"{self.grid.column_name(column.index)} ({column.heading or 'no heading'})"

    def which(self, problem: str, key: str, columns: Sequence[HeadedColumn]) -> Ambiguity:
        """The question which of `columns`, if any, holds a quantity."""
        choices = {self.label(column): self.describe(column) for column in columns}
        return Ambiguity(problem, "columns", key, choices | {"none": "none of them"})

    def choose(self, rows: Sequence[int]) -> None:
        """One column for each quantity: the one asked for, or the best of those that hold something in `rows`."""
        self.columns = {key: self.asked_for(key) for key in self.asked if self.options.points_to(key)}
        taken = {column.index for column in self.columns.values()}
        for key in sorted(self.header.keys - set(self.asked)):
            found = [column for column in self.header.columns if column.key == key and column.index not in taken]
            content = {c.index: [self.grid.cell(row, c.index) for row in rows] for c in found}
            found = [c for c in found if not all(map(is_missing, content[c.index]))] or found[:1]
            best = [column for column in found if column.rank == min(c.rank for c in found)]
            rivals = [c for c in best if self.is_number(key) or c.heading == best[0].heading != ""]
            if any(content[c.index] != content[best[0].index] for c in rivals):
                raise self.which(f"{listed(map(self.describe, rivals))} each give {key}", key, rivals)
            if best:
                self.columns[key] = best[0]
        numeric = [column.index for key, column in self.columns.items() if self.is_number(key)]
        self.marks = cells.decimal_marks(self.grid.cell(row, index) for row in rows for index in numeric)
        for key, column in self.columns.items():  # no layer is 2,500 m thick, so there the comma is a decimal mark
            quantity = self.quantities[key]
            scale = factor(self.units.get(key) or column.unit, quantity.unit)
            if scale * 1000 > quantity.valid[1] and any("," in self.cell(row, key) for row in rows):
                self.marks = self.marks or {","}

    def label(self, column: HeadedColumn) -> str:
        """What the option `columns` calls a column."""
        return self.prefix + (str(column.index + 1) if self.grid.turned else letters(column.index))

    def pointer(self, key: str, column: HeadedColumn) -> str:
        """The option that reads a column as `key`."""
        return f'columns={{"{key}": "{self.label(column)}"}}'

    def called(self, name: str) -> list[HeadedColumn]:
        """The columns with this heading or letter."""
        every, label = self.header.columns, self.prefix + name.upper().removeprefix(self.prefix)
        found = [c for c in every if c.heading == name] or [c for c in every if self.label(c) == label]
        return found or [c for c in every if c.heading and squash(c.heading) == squash(name)]

    def asked_for(self, key: str) -> HeadedColumn:
        name, every = self.asked[key], self.header.columns
        found = self.called(name)
        if len(found) != 1:
            known = listed((f"{self.label(c)} ({c.heading})" for c in every if c.heading), 30)
            raise InputError(f"columns: {name!r} is not the letter or the heading of one column. There are {known}.")
        return replace(found[0], key=key, unit=self.unit_as(found[0], key))

    def unit_as(self, column: HeadedColumn, key: str) -> str:
        """The unit in a heading, if the column holds `key`. The symbol m is then no metre."""
        unit = column.unit if column.key == key else unit_in(column.heading) or column.unit
        return unit if self.is_number(key) and unit != key else ""

    def cell(self, row: int, key: str, merged: bool = False) -> str:
        """The text of a cell, or nothing. With `merged`, a cell that spans several rows counts in each."""
        if key not in self.columns:
            return ""
        index = self.columns[key].index
        return self.grid.cell(row, index) or (self.grid.merged.get((row, index), "") if merged else "")

    def where(self, row: int, key: str) -> str:
        column = self.columns[key]
        sheet = f"sheet {self.grid.sheet}, " if self.grid.sheet else ""
        return f"{sheet}{self.grid.where(row, column.index)} ({column.heading or key})"

    def skip(self, row: int) -> None:
        self.skipped.append(row)

    def check_shape(self, row: int) -> None:
        """Refuse a line of text whose cells may have slipped out from under their headings."""
        given, width = self.grid.rows[row], len(self.header.columns)
        named = max((column.index + 1 for column in self.header.columns if column.heading), default=width)
        is_whole = len(given) == width or (len(given) < width and row in self.grid.whole)
        has_extra_cell = named < len(given) > len(self.grid.rows[self.header.rows.start]) and given[-1]
        if self.grid.delimiter == " " and not self.grid.turned and not is_whole:
            fix = "Part the cells with tabs or commas, or write - in each empty one."
        elif self.grid.delimiter and has_numbers(given[width:]):
            fix = (
                "Give each column a heading, also under a merged one. "
                "Between commas, a number takes a decimal point and text takes quotes."
            )
        elif self.grid.delimiter == "," and has_extra_cell:
            fix = "Put quotes around a cell that holds a comma."
        else:
            return
        raise InputError(f"{self.grid.row_name(row)} has {len(given)} cells, but the header has {width}. {fix}")

    def share_unit(self, keys: Sequence[str]) -> None:
        """A unit that is given for one of these columns holds for those that have none."""
        given = {self.units.get(self.columns[key].key) or self.columns[key].unit for key in keys} - {""}
        for key in keys:
            if len(given) == 1 and not self.columns[key].unit:
                self.columns[key] = replace(self.columns[key], unit=next(iter(given)))

    def numbers(self, key: str, texts: Mapping[int, str], likely: Likely) -> dict[int, float]:
        """The numbers in `texts`, by row and in the base unit. Missing ones are left out."""
        figures = {row: self._figure(row, key, text) for row, text in texts.items() if not is_missing(text)}
        unit = self.unit(key, figures, likely)
        values = {}
        quantity = self.quantities[key]
        for row, figure in figures.items():
            where = self.where(row, key)
            scale = self._factor(figure.unit or unit, key, where)
            fitting = [value for number in figure.readings if self._fits(key, value := float(f"{number * scale:.14g}"))]
            if len(fitting) > 1 and self.marks == {","}:  # where the comma is the decimal mark, a point groups digits
                del fitting[0]
            if len(fitting) > 1:
                either = " or ".join(f"{number:g}" for number in figure.readings)
                raise InputError(f"{where}: {texts[row]!r} may be {either}. Write the one that is meant.")
            if not fitting:
                span = " to ".join(digits(end / scale) for end in quantity.valid)
                raise InputError(
                    f"{where}: {texts[row]!r} is outside the valid range of {quantity.en}, {span} "
                    f"{figure.unit or unit}. Correct the number or its unit; an unknown value is left blank."
                )
            values[row] = fitting[0] + 0.0
        base, largest = quantity.unit, max(map(abs, values.values()), default=0.0)
        if largest and not any(low <= largest / factor(one, base) <= high for one, (low, high) in likely.items()):
            self.notes.append(f"{key}: {quantity.format(largest)} is unusual for the largest. Check the unit.")
        if marked := [f"{texts[row]} in {self.grid.row_name(row)}" for row, figure in figures.items() if figure.mark]:
            self.notes.append(f"{key}: {listed(marked, 4)} taken as plain numbers, without brackets or signs.")
        return values

    def _figure(self, row: int, key: str, text: str) -> Figure:
        quantity = self.quantities[key]
        try:
            figure = cells.figure(text, self.marks)
        except InputError as error:
            if cells.RANGE.match(cells.normal(text[:60])) and text.count("-") != 2:
                problem = f"{text!r:.60} is a range, and a range is not one {quantity.en}. Write the value to use."
            else:
                problem = f"{error}. Write one number, or leave the cell blank."
        else:
            if figure.mark != "(" or quantity.valid[0] >= 0:
                return figure
            problem = f"{text!r} may be positive or negative. Write it without brackets."
        raise InputError(f"{self.where(row, key)}: {problem}")

    def _fits(self, key: str, value: float) -> bool:
        low, high = self.quantities[key].valid
        return low <= value <= high

    def _factor(self, unit: str, key: str, where: str) -> float:
        quantity = self.quantities[key]
        if not (scale := factor(unit, quantity.unit)):
            raise InputError(f"{where}: {unit!r} is not a unit of {quantity.en}, as {quantity.shown_unit} is")
        note = f"{key}: {unit} is turned into {quantity.unit} with g = {cells.GRAVITY} m/s²."
        if cells.is_mass(unit) and note not in self.notes:
            self.notes.append(note)
        return scale

    def unit(self, key: str, figures: Mapping[int, Figure], likely: Likely) -> str:
        """The unit of the cells that carry none: as asked, as headed, or the only plausible one."""
        written, asked = self.columns[key].unit, self.units.get(self.columns[key].key, "")
        base = self.quantities[key].unit
        bare = {row: figure.readings for row, figure in figures.items() if not figure.unit}
        own = listed(dict.fromkeys(figure.unit for figure in figures.values() if figure.unit))
        if asked:
            self._factor(asked, key, f"units: {key}")
            if written and factor(written, base) != factor(asked, base):
                self.notes.append(f"{key}: read in {asked}, as asked, although its heading says {written}.")
        if asked or written or not bare:
            self.shown[key] = asked or written or own
            return asked or written

        def misfit(unit: str) -> int | None:
            """A row whose number is not plausible in this unit."""
            low, high = likely[unit]
            sizes = {}
            for row, readings in bare.items():
                good = [abs(n) for n in readings if abs(n) <= high and self._fits(key, n * factor(unit, base))]
                if not good:
                    return row
                sizes[row] = max(good)
            largest = max(sizes, key=lambda row: sizes[row])
            return largest if 0 < sizes[largest] < low else None

        misfits = {unit: misfit(unit) for unit in likely}
        plausible = [unit for unit, row in misfits.items() if row is None]
        if not any(readings[0] for readings in bare.values()):
            plausible = plausible[:1]
        doubt = self._doubt(base, bare, likely) if len(plausible) == 1 and plausible != ["pcf"] else ""
        if own and plausible and factor(own, base) != factor(plausible[0], base):
            doubt = f"other cells are in {own}"
        if len(plausible) == 1 and not doubt:
            self.shown[key] = f"{plausible[0]} (inferred)"
            self.notes.append(f"{key}: no unit is given; {plausible[0]} is the only plausible one.")
            return plausible[0]
        row = next(iter(bare)) if plausible else next(iter(misfits.values()))
        assert row is not None
        options = list(dict.fromkeys([*plausible, *likely, *_OTHER_UNITS.get(base, ())]))
        if len(plausible) > 1:
            why = f"may be in {' or '.join(plausible)}"
        elif plausible:
            why = f"may not be in {plausible[0]}, since {doubt}"
        else:
            why = f"fits none of the usual units ({', '.join(likely)}) together with the rest of its column"
        problem = f"{self.where(row, key)}: {self.cell(row, key, True)!r} has no unit, and {why}"
        raise Ambiguity(problem, "units", self.columns[key].key, {unit: unit for unit in options})

    def _doubt(self, base: str, rows: Iterable[int], tried: Likely) -> str:
        """A column is not taken as metric in a table that speaks of feet, nor as metres in one that speaks of cm."""
        texts = [cell for row in (*range(self.header.rows.start), *self.skipped) for cell in self.grid.rows[row]]
        texts += [cell for row in rows for cell in self.grid.rows[row] if len(cell) < 7 and not looks_numeric(cell)]
        units = [c.unit for key, c in self.columns.items() if self.quantities[key].show != "mm"]
        units = [unit for unit in units if not (base == "m" and unit in tried)]  # its sizes have ruled these out
        if base == "m" or not any(re.match("[km][np]", unit, re.IGNORECASE) for unit in units):
            texts += units
        patterns = {"°": (), "m": (_FOREIGN, _SMALL)}.get(base, (_FOREIGN,))
        said = (text for text in texts for pattern in patterns if pattern.search(cells.normal(text)))
        return next((f"the table says {text[:60]!r}" for text in said), "")

    def columns_read(self) -> list[tuple[str, str, str, str]]:
        """The place, heading, quantity and unit of each."""
        used = sorted(self.columns.items(), key=lambda item: item[1].index)
        return [(self.grid.column_name(c.index), c.heading, key, self.shown.get(key, "")) for key, c in used]

    def columns_unread(self) -> list[str]:
        headings = {column.index: column.heading for column in self.header.columns if column.heading}
        filled = {index for row in self.body for index, cell in enumerate(self.grid.rows[row]) if cell}
        rest = sorted((filled | set(headings)) - {column.index for column in self.columns.values()})
        return [self.describe(HeadedColumn(index, headings.get(index, ""))) for index in rest]

    def rows_unread(self) -> list[str]:
        rows = sorted([*range(self.header.rows.start), *self.skipped])
        texts = {row: self.grid.line(row) for row in rows}
        return [f"{self.grid.row_name(r)} ({text[:30]}{'…' * (len(text) > 30)})" for r, text in texts.items() if text]

    def stray_unit(self) -> None:
        """Refuse a header such as `Thickness, m, Es, MPa`, where commas have cut the units off their headings."""
        loose = [c for c in self.header.columns if is_unit(c.heading) and c.heading.lower() != "m"]
        has_m = loose and any(c.key == "m" and c.heading.lower() == "m" for c in self.likely_columns())
        if has_m and "m" not in self.asked:
            raise InputError(
                f"{self.grid.column_name(loose[0].index)} is headed by the unit {loose[0].heading!r} alone. "
                "Put each unit in brackets, in the same cell as its quantity."
            )


def check_units_used(units: Mapping[str, str], readings: Sequence[Reading]) -> None:
    """Refuse a unit for a quantity that no column gives."""
    read = {name: None for reading in readings for key, c in reading.columns.items() for name in (key, c.key)}
    for key in units.keys() - read.keys():
        raise InputError(f"units: no column gives {key}; there are {listed(read)}")
