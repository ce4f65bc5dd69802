"""Demand and availability as grids: a line for each customer's product or each item, with the periods across."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from engine.scenario.editing.ranges import spread_of, with_figure, with_spread
from engine.scenario.editing.references import cells_of
from engine.scenario.lookalikes import Names
from engine.scenario.sheets import LISTS, Row, Rows, Sheets, Value, choices_for, flat_columns, keyed, likely, names_in

FIELDS = {"demand": ("quantity", "price", "committed", "penalty"), "availability": ("share", "road_closed")}

Line = tuple[str, str]  # a customer and a product, or an item and ""


class ByPeriod:
    """One field of a table. Changes are made to `rows`, and `before` has them as they were."""

    def __init__(self, sheets: Sheets, table: str, field: str) -> None:
        self._sheets, self.table, self.column = sheets, table, flat_columns(table)[field]
        self._owner = LISTS[table].KEY[0]
        self.before: Rows = {key: cells_of(row) for key, row in sheets[table].items()}
        self.rows = dict(self.before)
        self.periods = choices_for(sheets, table, "period")
        self._buys = {
            str(row["id"]): str(row.get("product", "")) for row in sheets["customers"].values() if "id" in row
        }
        self._keys: dict[tuple[Line, str], str] = {}
        self.strays = 0  # rows that have no cell: their names are unknown or repeated
        names = [Names(choices_for(sheets, table, name)) for name in (self._owner, "period")]
        for key, row in self.before.items():
            owner, period = (n.find(str(row.get(f, ""))) for n, f in zip(names, (self._owner, "period"), strict=True))
            if not (owner and period) or self._keys.setdefault((self._line(owner, row), period), key) != key:
                self.strays += bool(row)

    @cached_property
    def lines(self) -> list[Line]:
        owners = choices_for(self._sheets, self.table, self._owner)
        if self.column.name == "road_closed":
            owners = names_in(self._sheets, "roads", "sites")
        elif self.table == "availability":  # a road has no share
            roads = set(names_in(self._sheets, "roads"))
            owners = [owner for owner in owners if owner not in roads]
        order = {owner: at for at, owner in enumerate(owners)}
        lines = dict.fromkeys((*(self._line(owner, {}) for owner in owners), *(line for line, _ in self._keys)))
        return sorted((line for line in lines if line[0] in order), key=lambda line: order[line[0]])

    def figure(self, line: Line, period: str) -> Value | None:
        return likely(self._row(line, period), self.column.name)

    def spread(self, line: Line, meant: float = 0) -> float | None:
        """The ± that all its figures share, if there is one. A line without figures has the one that is `meant`."""
        spreads = {spread_of(row, self.column.name) for _, row in self._filled(line)}
        return None if len(spreads) > 1 else next(iter(spreads), meant)

    def enter(self, line: Line, periods: Iterable[str], figure: Value | None, spread: float | None = None) -> None:
        """A figure where there was none gets the `spread`. A row that is left with nothing to say goes."""
        field, figure = self.column.name, None if figure is False else figure
        for period in periods:
            old = self._row(line, period)
            row = with_figure(old or self._named(line, period), field, figure)
            if spread and not _is_figure(likely(old, field)):
                row = with_spread(row, field, spread)
            key = self._keys.setdefault((line, period), *keyed([{}]))
            others = (name for name in row if name not in LISTS[self.table].KEY)
            if figure is not None or any(row[name] != flat_columns(self.table)[name].field.default for name in others):
                self.rows[key] = row
            else:
                self.rows.pop(key, None)

    def widen(self, line: Line, spread: float) -> None:
        self.rows |= {key: with_spread(row, self.column.name, spread) for key, row in self._filled(line)}

    def _line(self, owner: str, row: Row) -> Line:
        return owner, str(row.get("product", self._buys.get(owner, ""))) if self.table == "demand" else ""

    def _named(self, line: Line, period: str) -> Row:
        row: Row = {self._owner: line[0], "period": period}
        return row if line == self._line(line[0], {}) else row | {"product": line[1]}

    def _row(self, line: Line, period: str) -> Row:
        return self.rows.get(self._keys.get((line, period), ""), {})

    def _filled(self, line: Line) -> Iterator[tuple[str, Row]]:
        return ((self._keys[line, p], self._row(line, p)) for p in self.periods if _is_figure(self.figure(line, p)))


def _is_figure(value: Value | None) -> bool:
    """One that can have a ±: no blank, zero or slip in typing."""
    return bool(value) and not isinstance(value, str)
