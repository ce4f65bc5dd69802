"""Finding a table's header: one row or two, of fields or of names across, such as periods or destinations."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import islice, pairwise
from typing import NamedTuple

from engine.scenario.cargoes import PLACES
from engine.scenario.files.tabular.cells import Cells, Grid, is_figure
from engine.scenario.files.tabular.headers import Match, column_named, key_of
from engine.scenario.files.tabular.trade_units import measure_of, unit_in
from engine.scenario.files.tabular.units import is_unit, words_of
from engine.scenario.lookalikes import Names
from engine.scenario.sheets import flat_columns

TITLE_ROWS = 30
_MOST_COLUMNS = 2500  # more than any table's periods and their ranges
_BOTH = re.compile(r"(gps)?([ck]oord\w*|position|gps|lat(itude)?lo?n(g|gitude)?|lo?n(g|gitude)?lat(itude)?)(wgs84)?")


class Across(NamedTuple):
    """A table whose `field` runs across the columns, with `down` in the first one, and `figure` in the cells."""

    table: str
    down: str
    field: str
    figure: str


def _both_ways(table: str, down: str, field: str, figure: str) -> tuple[Across, ...]:
    return Across(table, down, field, figure), Across(table, field, down, figure)


ACROSS = {
    "demand": _both_ways("demand", "customer", "period", "quantity"),
    "availability": _both_ways("availability", "item", "period", "share"),
    "supplier_tiers": (Across("supplier_tiers", "supplier", "period", "price"),),
    "placements": (Across("placements", "machine", "period", "hours"),),
    "site_rates": _both_ways("site_rates", "site", "machine", "factor"),
    "lanes": _both_ways("lanes", "origin", "destination", "km"),
    "yields": _both_ways("yields", "site", "assortment", "share"),
    "sites": (Across("yields", "site", "assortment", "share"),),
    "products": (Across("demand", "product", "period", "price"),),
}


class Header(NamedTuple):
    """It stands in the rows from `first` to `last`, which are 0 where there is none."""

    first: int = 0
    last: int = 0
    texts: Mapping[int, str] = {}
    found: Mapping[int, Match] = {}
    across: Across | None = None
    corner: str = ""  # what stands over the rows' names, where names run across

    @property
    def worth(self) -> int:
        return len({(match.column.name, match.across) for match in self.found.values()})


def _is_row_of_units(header: Header) -> bool:
    """As a heading, "ha" means the area."""
    is_area = {match.column.name for match in header.found.values()} == {"area"}
    return is_area and all(map(is_unit, header.texts.values()))


@dataclass
class Finder:
    """`names` gives what a table's field may refer to. `chosen` has the user's field for a heading, or "" for none.

    `stored` are the folded names of the rows that the scenario has in this table.
    """

    sheet: str
    grid: Grid
    currency: str
    names: Callable[[str, str], Names]
    chosen: Mapping[str, str] = field(default_factory=dict)
    figure: str = ""
    stored: frozenset[str] = frozenset()

    def __post_init__(self) -> None:
        self._match = cache(self._meaning)

    def header(self) -> Header:
        """The first of the top rows that names most columns. Rows above it are titles."""
        plain = self._best(None)
        has = {match.column.name for match in plain.found.values()}
        is_whole = all(name in has for name, column in flat_columns(self.sheet).items() if column.required)
        for across in ACROSS.get(self.sheet, ()):
            is_own = across.table == self.sheet
            if is_own and across.field in has and is_whole:
                break
            wide = self._best(across)
            if wide.across and (is_own or (wide.worth > plain.worth and wide.first <= (plain.last or wide.first))):
                return self._with_first_column(wide, across)
        if len(flat_columns(self.sheet)) == 1 and (plain.found or self.sheet == "periods"):
            return plain
        if self.grid.properties:
            return self._one_row(1, self.grid.rows.get(1, {}), None)
        own = self._own_headings()
        is_title = plain.worth < 2 and own.first > plain.last and len(own.texts) > len(plain.texts)
        return own if is_title else plain

    def _top(self) -> dict[int, Cells]:
        rows = islice(self.grid.rows.items(), TITLE_ROWS)
        return {row: dict(islice(cells.items(), _MOST_COLUMNS)) for row, cells in rows}

    def _best(self, across: Across | None) -> Header:
        def worth(header: Header) -> tuple[int, int]:
            exact = (key_of(header.texts[at]) == key_of(match.column.name) for at, match in header.found.items())
            return header.worth, sum(exact)

        top = dict(islice(self._top().items(), 1)) if self.grid.properties else self._top()
        singles = [self._one_row(row, cells, across) for row, cells in top.items()]
        pairs = [self._two_rows(row, top, across) for row, below in pairwise(top) if below == row + 1]
        sound = [header for header in (*singles, *pairs) if header.found and (not across or self._has_figures(header))]
        sound = [header for header in sound if not _is_row_of_units(header)]
        best = max((h for h in sound if h.first == h.last), key=worth, default=Header())
        is_merged = any(cell.merged == "down" for at, cell in top.get(best.last + 1, {}).items() if at in best.found)
        better = (h for h in sound if h.worth > best.worth or (is_merged and h.first == best.first < h.last))
        return max(better, key=lambda header: header.worth, default=best)

    def _one_row(self, row: int, cells: Cells, across: Across | None) -> Header:
        texts = {at: cell.text for at, cell in cells.items() if cell.merged != "across"}
        found = {at: match for at, text in texts.items() if (match := self._match(across, text))}
        return Header(row, row, texts, found, across)

    def _two_rows(self, row: int, top: dict[int, Cells], across: Across | None) -> Header:
        """A heading stands over the blanks to its right too, as it does once a merged cell is saved as CSV."""
        texts, found, over = {}, {}, ""
        for at in sorted(top[row].keys() | top[row + 1].keys()):
            above, below = top[row].get(at), top[row + 1].get(at)
            over = above.text if above else over
            own = "" if below is None or below.text == over else below.text
            texts[at] = f"{over} {own}".strip() if above else own
            match = self._match(across, over, own) if own or above else None
            if match := match or self._match(across, own):
                found[at] = match
            elif own and above and below and (is_figure(below) or (not across and self._match(None, over))):
                return Header()  # the lower row is data
        named = [at for at, cell in top[row].items() if (match := self._match(across, cell.text)) and match.across]
        if named and any(match.across and at < min(named) for at, match in found.items()):
            return Header()  # the lower row is data, with its name in the first column and no figures
        return Header(row, row + 1, texts, found, across)

    def _has_figures(self, header: Header) -> bool:
        """Whether its names head columns of figures, and are not just the cells of a row of data."""
        named = [at for at, match in header.found.items() if match.across]
        strays = [at for at, cell in self.grid.rows[header.last].items() if is_figure(cell) and at not in header.found]
        below = islice((cells for row, cells in self.grid.rows.items() if row > header.last), TITLE_ROWS)
        cells = [row[at] for row in below for at in named if at in row and any(map(str.isalnum, row[at].text))]
        return len(strays) < len(named) and (
            2 * sum(map(is_figure, cells)) >= len(cells) > 0 or len(named) > 1 > len(cells)
        )

    def _meaning(self, across: Across | None, first: str, second: str = "") -> Match | None:
        if not (text := f"{first} {second}".strip()):
            return None
        if (name := self.chosen.get(key_of(text))) is not None:
            if name not in flat_columns(self.sheet):
                return None
            unit = " ".join(word for word in words_of(text) if is_unit(word) and word not in words_of(name))
            return Match(flat_columns(self.sheet)[name], unit)
        for whole in (text, f"{second} {first}") if second else (text,):
            if match := column_named(self.sheet, whole, self.currency) or self._both_coordinates(whole):
                return match
        return across and self._name_across(across, first, second)

    def _both_coordinates(self, text: str) -> Match | None:
        is_both = self.sheet in PLACES and _BOTH.fullmatch(key_of(text[:80]))
        return Match(flat_columns(self.sheet)["lat"]) if is_both else None

    def _name_across(self, across: Across, first: str, second: str) -> Match | None:
        """A name, alone or beside its figure's field, corner or unit: May, "May low", "Price May", "Pine (m³)"."""
        names, text = self.names(across.table, across.field), f"{first} {second}".strip()[:300]
        cuts = [(text[: cut.start()], text[cut.end() :]) for cut in islice(re.finditer(r"[\s_,:]+", text), 8)]
        for a, b in [(text, ""), (f"{second} {first}".strip(), ""), (first, second), *cuts]:
            for name, rest in ((a, b), (b, a)):
                if name and (known := names.find(name)) and (match := self._figure(across, rest)):
                    return match._replace(across=known)
        return None

    def _figure(self, across: Across, text: str) -> Match | None:
        usual = self.figure or across.figure
        measure = measure_of(flat_columns(across.table)[usual], is_across=True)
        rest = set(unit_in(text, measure)[1] if measure else words_of(text)) - {"per"}
        if is_unit(text) or rest <= ({"volume"} if across.table == "yields" else set()):
            return Match(flat_columns(across.table)[usual], " ".join(words_of(text)), is_assumed=True)
        match = column_named(across.table, text, self.currency) or column_named(
            across.table, f"{usual} {text}", self.currency
        )
        return match if match and match.column.name not in (across.down, across.field) else None

    def _with_first_column(self, header: Header, across: Across) -> Header:
        """The first column names the rows, whatever stands over it. That, or a title, may say what the figures are."""
        if across.table != self.sheet:
            return header
        found, start = dict(header.found), min(at for at, match in header.found.items() if match.across)
        titles = [cell.text for row, cells in self._top().items() if row < header.first for cell in cells.values()]
        corner = ""
        if across.down not in {match.column.name for match in found.values()}:
            names, below = self.names(self.sheet, across.down), [c for r, c in self._top().items() if r > header.last]
            used = sorted({at for cells in below for at in cells if at < start})
            if used:
                at = max(used, key=lambda at: sum(at in cells and bool(names.find(cells[at].text)) for cells in below))
                found[at] = Match(flat_columns(self.sheet)[across.down])
                titles.append(corner := header.texts.get(at, ""))
        found = {at: match for at, match in found.items() if match.column.name != across.field}
        starts = (" ".join(words_of(text)[:1]).removesuffix("s") for text in (self.grid.title, *titles))
        said = [m.column for word in starts if (m := column_named(self.sheet, word, "")) and m.column.is_number]
        if said and not self.figure:
            found = {at: m._replace(column=said[-1]) if m.is_assumed else m for at, m in found.items()}
        return header._replace(found=found, corner=corner)

    def _own_headings(self) -> Header:
        """The first of the top rows with most words, for the user to say what they mean."""
        rows = [self._one_row(row, cells, None) for row, cells in self._top().items()]
        return max(
            rows, key=lambda h: sum(not is_figure(self.grid.rows[h.first][at]) for at in h.texts), default=Header()
        )
