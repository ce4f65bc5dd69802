"""The tables of one file, laid out in an order in which each knows the names that it may use."""

from functools import partial

from engine.scenario.cargoes import BUILT_IN
from engine.scenario.files.tabular.cells import Cells, Grid, meanings
from engine.scenario.files.tabular.header_rows import Finder
from engine.scenario.files.tabular.headers import NEWER_FIELDS, Chosen
from engine.scenario.files.tabular.layout import TableLayout
from engine.scenario.files.tabular.notes import Notes
from engine.scenario.files.tabular.totals import Totals, is_total_name
from engine.scenario.lookalikes import Names, folded
from engine.scenario.problems import shown
from engine.scenario.sheets import LISTS, Sheets, flat_columns, names_in

_FIRST = (
    *("periods", "assortments", "products", "plants", "terminals", "customers", "machines", "suppliers", "roads"),
    *("sites", "trucks"),
)


class Tables:
    def __init__(
        self, grids: dict[str, Grid], around: Sheets, currency: str, notes: Notes, chosen: Chosen, figure: str
    ) -> None:
        self._around, self._notes = around, notes
        self.layouts: dict[str, TableLayout] = {}
        self._totals: dict[str, dict[int, Cells]] = {}
        self._near: dict[str, set[int]] = {}
        self._known: dict[tuple[str, str], Names] = {}
        left_out: set[str] = set()
        for sheet in (sheet for sheet in dict.fromkeys((*_FIRST, *LISTS)) if sheet in grids):
            self._known.clear()
            finder = Finder(
                sheet, grids[sheet], currency, self._names, chosen.get(sheet, {}), figure, self._stored(sheet)
            )
            self.layouts[sheet] = layout = TableLayout(finder, notes)
            totals = Totals(layout.body, layout.found, partial(self._is_sound, layout), left_out)
            rows = list(totals.rows(has_ids=LISTS[sheet].KEY == ("id",) and sheet != "quotas"))  # one may limit a total
            self._totals[sheet] = {row: layout.body.pop(row) for row in rows}
            self._near[sheet] = totals.near
            if any(sheet in targets for record in LISTS.values() for targets in record.REFERS.values()):
                left_out |= {folded(cell.text) for cells in self._totals[sheet].values() for cell in cells.values()}
        for sheet, layout in self.layouts.items():
            self._settle_totals(sheet, layout)

    def _stored(self, sheet: str) -> frozenset[str]:
        return frozenset(map(folded, names_in(self._around, sheet)))

    def _texts(self, table: str, field: str) -> list[str]:
        """In the file's table, or else in the scenario's."""
        if (layout := self.layouts.get(table)) is None:
            return [str(row[field]) for row in self._around[table].values() if field in row]
        columns = [at for at, match in layout.found.items() if match.column.name == field and not match.across]
        return [cells[at].text for cells in layout.body.values() for at in columns if at in cells]

    def _names(self, table: str, field: str) -> Names:
        """What a field may refer to. A product that no plant makes may be an assortment."""
        if (table, field) not in self._known:
            record = LISTS[table]
            names = [name for to in record.REFERS[field] for name in self._texts(to, LISTS[to].KEY[0])]
            names += self._texts(*record.COINED[field]) if field in record.COINED else []
            if field == "assortment":
                made = {*BUILT_IN, *self._texts("plants", "product")}
                names += [name for name in self._texts("products", "id") if made.isdisjoint((name, name.lower()))]
            self._known[table, field] = Names((*names, *record.BUILT_IN.get(field, ())), meanings)
        return self._known[table, field]

    def _is_sound(self, layout: TableLayout, cells: Cells) -> bool:
        """A name that a row can do without, such as a machine's start site, may be in a table that is read later."""
        record, fields = LISTS[layout.sheet], flat_columns(layout.sheet)
        refers = {name for name in record.REFERS if name in record.KEY or fields[name].required}
        for at, match in layout.found.items():
            name = match.column.name
            if match.across or (at not in cells and not match.column.required):
                continue
            if name in refers and name in (*NEWER_FIELDS.get(layout.sheet, ()), "joins"):  # its names may come later
                continue
            if at not in cells or (name in refers and not self._names(layout.sheet, name).find(cells[at].text)):
                return False
        return True

    def _settle_totals(self, sheet: str, layout: TableLayout) -> None:
        """What the scenario has already, or other rows refer to, is no total, whatever it looks like."""
        key = [at for at, match in layout.found.items() if match.column.name == LISTS[sheet].KEY[0]]
        fields = [(t, f) for t, record in LISTS.items() for f, targets in record.REFERS.items() if sheet in targets]
        names = {
            row: cells[at].text
            for row, cells in (layout.body | self._totals[sheet]).items()
            for at in key
            if at in cells
        }
        stored = self._stored(sheet) if LISTS[sheet].KEY == ("id",) else frozenset()
        new = (row for row, name in names.items() if row in layout.body and folded(name) not in stored)
        doubted = [row for row in new if is_total_name(names[row]) or row in self._near[sheet]]
        used = {folded(n) for t, f in fields for n in self._texts(t, f)} if self._totals[sheet] or doubted else set()
        for row, cells in self._totals[sheet].items():
            if (name := folded(names.get(row, ""))) in used or name in stored:
                layout.body[row] = cells
            else:
                name = f'"{shown(names[row])}"' if row in names else "This"
                self._notes.warn(sheet, layout.grid.place(row), f"{name} is a row of totals, and is left out.")
        layout.body = dict(sorted(layout.body.items()))
        for row in doubted if fields and len(layout.body) > 1 else ():
            if is_total_name(names[row]) or folded(names[row]) not in used:
                advice = "This looks like a row of totals, but is read as data. Remove it if it is one."
                self._notes.warn(sheet, layout.grid.place(row), advice)
