"""Figures in the trade's units, turned into the scenario's."""

import math
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from statistics import median
from typing import NamedTuple

from engine.scenario.files.tabular.across import Read
from engine.scenario.files.tabular.column_units import HEADING, USER, ColumnUnit, factor_key
from engine.scenario.files.tabular.headers import Chosen
from engine.scenario.files.tabular.layout import TableLayout
from engine.scenario.files.tabular.notes import Notes, listed
from engine.scenario.files.tabular.records import Entry
from engine.scenario.files.tabular.trade_units import Measure, Unit, unit_in
from engine.scenario.problems import Problem, shown
from engine.scenario.sheets import Flat, Sheets, row_name, tidy

_BY_WEIGHT: dict[object, object] = {"byproduct": "t", "pellets": "t"}
_PRODUCT = {"products": "id", "plants": "product", "demand": "product", "trucks": "cargo"}

Figure = tuple[Read, Entry]


class Conversion(NamedTuple):
    """A field's figures and the unit that they are read in, which may be its own. `said` is None then."""

    column: Flat
    measure: Measure
    unit: Unit
    said: Problem | None = None
    lacks_factor: bool = False


class Converter:
    """`everything` has the file's rows, and `stored` those that they will join. A whole workbook has `is_lenient`."""

    def __init__(
        self,
        layouts: Mapping[str, TableLayout],
        everything: Sheets,
        stored: Sheets,
        chosen: Chosen,
        notes: Notes,
        *,
        is_lenient: bool,
    ) -> None:
        self._layouts, self._chosen, self._notes, self._is_lenient = layouts, chosen, notes, is_lenient
        self._tables = (stored, everything)
        self._areas: dict[object, object] = {}
        self._buys = self._field("customers", "product")
        self._counted_in = _BY_WEIGHT | self._field("products", "unit")

    def convert(self, read: list[Read]) -> list[Conversion]:
        """Changes the rows. Areas come first, because volumes may be given for each hectare."""
        groups: dict[tuple[str, str, ColumnUnit], list[Figure]] = defaultdict(list)
        for item in read:
            units = self._layouts[item.record.source].units if item.record.source in self._layouts else {}
            for entry in (entry for entry in item.record.entries if entry.at in units):
                if _is_number(item.row.get(entry.column.name)) and not self._is_own(item, units[entry.at].unit):
                    groups[item.record.source, entry.column.field.name, units[entry.at]].append((item, entry))
        done = [self._area(key[2], groups.pop(key)) for key in list(groups) if key[:2] == ("sites", "area")]
        for item in (item for item in read if item.record.table == "sites"):
            if (area := self._drawn_area(item)) and not item.row.get("area"):
                item.row["area"] = tidy(round(area, 4) or round(area, 12))
        self._areas = self._field("sites", "area")
        for (sheet, field, found), figures in groups.items():
            found = self._of_assortments(sheet, found, figures) if field == "share" else found
            done.append(self._converted(found, figures))
        return done

    def _field(self, table: str, field: str) -> dict[object, object]:
        rows = (row for sheets in self._tables for row in sheets[table].values())
        return {row.get("id"): row[field] for row in rows if field in row}

    def _is_own(self, item: Read, unit: Unit) -> bool:
        """A product may be counted in tonnes or board feet, and is then left as it is."""
        if unit.size == 1 or item.record.table not in _PRODUCT:
            return False
        product = item.row.get(_PRODUCT[item.record.table]) or self._buys.get(item.row.get("customer"))
        own = unit_in(str(item.row.get("unit") or self._counted_in.get(product, "")), Measure("m³"))[0]
        return own is not None and (own == unit or {own.base, unit.base} == {"tons", "tonnes"})

    def _drawn_area(self, item: Read) -> float:
        layout = self._layouts.get(item.record.source)
        return layout.grid.areas.get(item.record.line, 0) if layout else 0

    def _area(self, found: ColumnUnit, figures: list[Figure]) -> Conversion:
        """The polygons tell the unit of a column that names none, and show one that is wrong."""
        ratios = [area / float(i.row["area"]) for i, _ in figures if i.row["area"] and (area := self._drawn_area(i))]
        ratio = median(ratios) if ratios else 0
        fitting = (unit for unit in found.measure.units if math.isclose(unit.size or 0, ratio, rel_tol=0.1))
        if not found.source and (unit := next(fitting, found.unit)) != found.unit:
            found = ColumnUnit(found.measure, unit, "the polygons")
        elif ratio and not 0.5 < (times := (found.unit.size or 1) / ratio) < 1.5:
            advice = f"Read in {found.unit.name}, these areas are {times:,.3g} times those of the polygons."
            self._notes.warn("sites", self._place(figures), f"{advice} Check their unit.")
        return self._converted(found, figures)

    def _of_assortments(self, sheet: str, found: ColumnUnit, figures: list[Figure]) -> ColumnUnit:
        """Where their headings name no unit, those that are no shares are in the volume's."""
        if found.source in (USER, HEADING):
            return found
        totals: dict[int, float] = defaultdict(float)
        for item, _ in figures:
            totals[item.record.line] += float(item.row["share"])
        if all(total <= 1.02 or math.isclose(total, 100, rel_tol=0.02) for total in totals.values()):
            return ColumnUnit(found.measure, found.measure.unit)
        layout = self._layouts[sheet]
        return next((layout.units[at] for at, match in layout.found.items() if match.column.name == "volume"), found)

    def _place(self, figures: list[Figure]) -> str:
        layout = self._layouts[figures[0][0].record.source]
        return layout.grid.place(layout.header.last, figures[0][1].at)

    def _converted(self, found: ColumnUnit, figures: list[Figure]) -> Conversion:
        (measure, unit, source), (first, entry) = found, figures[0]
        if unit == measure.unit:
            return Conversion(entry.column, measure, unit)
        sheet, name, before = first.record.source, entry.column.name, first.row[entry.column.name]
        size = unit.size or self._factor(sheet, entry.column)
        what = "Each assortment" if name == "share" else entry.column.label
        if bare := self._scale(figures, unit, (size or 1) ** (-1 if measure.inverse else 1)):
            advice = f"{what} is in {unit.name}, but these have no area or polygon to multiply it by: {listed(bare)}."
            if self._is_lenient:
                self._notes.warn(sheet, self._place(figures), f"{advice} Their figures are read as m³, unconverted.")
            else:
                self._notes.fail(sheet, self._place(figures), f"{advice} Give their area, or choose another unit.")
            return Conversion(
                entry.column, measure, unit, Problem(f"{what} is taken to be in {unit.name}.", minor=True)
            )
        per = "per " * measure.inverse
        if size is None:
            advice = (
                f"{what} is {per or 'in '}{unit.name}, but the m³ in {unit.base} depend on the wood, so there is no "
                f"fixed factor. Without one, 1 is read as 1 m³."
            )
        else:
            by = " and multiplied by each stand's area" * bool(unit.per)
            rate = f" at {size:g} m³ each" * (unit.size is None)
            after = first.row[name]
            advice = (
                f"{what} is converted from {per}{unit.name}{rate}{by}, going by {shown(source)}: {before:,.6g} becomes "
                f"{after:,.6g} {per}{measure.own} for {shown(row_name(first.record.table, first.row))}."
            )
        is_sure = size is not None and source in (USER, HEADING) and not self._is_lenient
        said = Problem(advice, cell=self._place(figures) or None, minor=is_sure)
        return Conversion(entry.column, measure, unit, said, lacks_factor=size is None)

    def _factor(self, sheet: str, column: Flat) -> float | None:
        with suppress(KeyError, ValueError):
            return factor if 0 < (factor := float(self._chosen[sheet][factor_key(column.field.name)])) < 1e9 else None
        return None

    def _scale(self, figures: list[Figure], unit: Unit, factor: float) -> list[str]:
        """Gives the stands that lack the area for it."""
        bare = {}
        for item, entry in figures:
            site, figure = item.row.get("id", item.row.get("site")), float(item.row[entry.column.name])
            area = item.row.get("area", self._areas.get(site))
            if unit.per and figure and not (area and _is_number(area)):
                bare[str(site) if site else item.record.place] = True
                continue
            figure *= factor * (float(str(area)) / unit.hectares if unit.per and figure else 1)
            item.row[entry.column.name] = tidy(float(f"{figure:.9g}")) if math.isfinite(figure) else "too large"
        return list(bare)


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)
