"""The rows that refer to a name, and what becomes of them when it is changed or its row deleted."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from functools import cached_property
from typing import NamedTuple

from engine.scenario.cargoes import BUILT_IN, STANDARD_PRODUCTS
from engine.scenario.sheets import LISTS, RECORDS, Row, Sheets, flat_columns, names_in
from engine.scenario.validation import NAMED

_WAS = "_was"  # while a row's name is blank or taken, the name by which other rows still refer to it
_REFERRED_TO = {*NAMED, *(t for record in RECORDS.values() for targets in record.REFERS.values() for t in targets)}


class Reference(NamedTuple):
    """A cell that holds the name of another row."""

    sheet: str
    key: str
    field: str

    @property
    def is_name(self) -> bool:
        """Whether it names its own row too, as the cargo of trucks does."""
        return (self.field,) == RECORDS[self.sheet].KEY

    @property
    def is_optional(self) -> bool:
        """Whether its row still makes sense without it."""
        record, column = RECORDS[self.sheet], flat_columns(self.sheet)[self.field].field
        return not column.required and column.default is None and self.field not in (*record.KEY, *record.SCOPE)


def cells_of(row: Row) -> Row:
    return {name: value for name, value in row.items() if name != _WAS}


def known_as(table: str, row: Row) -> str:
    """The name by which other rows refer to this one. Blank if there is none."""
    return str(row.get(_WAS, _name(table, row)))


class References:
    """Those of the sheets as they were before an edit."""

    def __init__(self, original: Sheets) -> None:
        self._original = original

    def follow(self, sheets: Sheets, table: str) -> None:
        """Make the references in `sheets` follow the rows of an edited table to their new names.

        A row whose new name is not free yet keeps its references under the old one, so names can be swapped.
        """
        if table not in _REFERRED_TO:
            return
        peers = NAMED if table in NAMED else (table,)
        rows = {(peer, key): row for peer in peers for key, row in sheets[peer].items()}
        names = {place: _name(place[0], row) for place, row in rows.items()}
        known = {(peer, key): known_as(peer, self._original[peer].get(key, {})) for peer, key in rows}
        if self._is_pasted_over(sheets, table):
            earlier, now = set(names_in(self._original, table)), set(names_in(sheets, table))
            for place in (place for place in rows if place[0] == table):
                if known[place] in now or names[place] in earlier:
                    known[place] = names[place] if names[place] in earlier else ""
        moving = {place for place in rows if names[place] != known[place]}
        taken = Counter(names.values()) + Counter(("", *(BUILT_IN if table == "assortments" else ())))
        waiting = {place for place in moving if taken[names[place]] > 1}
        while True:
            in_use = {known[place] for place in waiting}
            if not (more := {place for place in moving - waiting if names[place] in in_use}):
                break
            waiting |= more
        for place, row in rows.items():
            is_marked = place in waiting and (known[place] or cells_of(row))
            sheets[place[0]][place[1]] = cells_of(row) | ({_WAS: known[place]} if is_marked else {})
        for peer in peers:
            stays = {known[place] for place in rows.keys() - moving if place[0] == peer} | {""}
            renamed = {known[p]: names[p] for p in moving - waiting if p[0] == peer and known[p] not in stays}
            self._rename(sheets, peer, renamed)
        self._follow_coined(sheets, table)

    def dependents(self, table: str, row: Row, staying: Collection[str]) -> set[Reference]:
        """What refers to a deleted row, or to a row that goes with it. `staying` are names that other rows keep."""
        found: set[Reference] = set()
        gone = [] if known_as(table, row) in staying else [(table, known_as(table, row))]
        while gone:
            for reference in set(self._by_name[gone.pop()]) - found:
                found.add(reference)
                if not reference.is_optional:
                    sheet, key, _ = reference
                    gone.append((sheet, known_as(sheet, self._original[sheet][key])))
        return found

    def _follow_coined(self, sheets: Sheets, table: str) -> None:
        """A group has no row of its own. It is renamed when all its sites move to one group that is new."""
        for sheet, record in LISTS.items():
            for field, column in (
                (field, column) for field, (source, column) in record.COINED.items() if source == table
            ):
                before, after = (
                    {key: row.get(column) for key, row in s[table].items()} for s in (self._original, sheets)
                )
                moved = defaultdict(set)
                for key in before.keys() & after.keys():
                    moved[before[key]].add(after[key])
                known = {None, *before.values()}
                renamed = {was: now for was, (now, *more) in moved.items() if was and not more and now not in known}
                for key, row in list(sheets[sheet].items()):
                    if name := renamed.get(row.get(field, "")):
                        sheets[sheet][key] = row | {field: name}

    def _is_pasted_over(self, sheets: Sheets, table: str) -> bool:
        """Whether a list in another order replaced these rows, so that each name brought its own figures."""
        pairs = ((old, sheets[table].get(key, old)) for key, old in self._original[table].items())
        renamed = [(old, new) for old, new in pairs if _name(table, old) != _name(table, new)]
        others = flat_columns(table).keys() - LISTS[table].KEY[:1]
        has_figures = not others or any(old.get(name) != new.get(name) for old, new in renamed for name in others)
        return len(renamed) > 1 and has_figures

    def _rename(self, sheets: Sheets, table: str, names: dict[str, str], done: Collection[str] = ()) -> None:
        """All at once, because one row's new name may be another's old one."""
        named: dict[str, dict[str, str]] = defaultdict(dict)
        for was, name in names.items():
            for reference in (*self._by_name[table, was], *self._namesakes(table, was, name)):
                sheet, key, field = reference
                if key not in sheets[sheet] or sheets[sheet][key].get(field) != was:
                    continue
                if reference.is_name:
                    if sheet in done or (name not in names and name in names_in(sheets, sheet)):
                        continue
                    named[sheet][was] = name
                sheets[sheet][key] = sheets[sheet][key] | {field: name}
        for sheet, renamed in named.items():
            self._rename(sheets, sheet, renamed, (*done, table))

    def _namesakes(self, table: str, was: str, name: str) -> Iterator[Reference]:
        """What takes a product's new name but outlives it: its assortment, or a standard one's trucks and quotas."""
        cells = (("trucks", "cargo"), ("quotas", "cargo")) if was in STANDARD_PRODUCTS else (("assortments", "id"),)
        for sheet, field in cells if table == "products" and name not in BUILT_IN else ():
            yield from (Reference(sheet, k, field) for k, row in self._original[sheet].items() if row.get(field) == was)

    @cached_property
    def _by_name(self) -> dict[tuple[str, str], list[Reference]]:
        """By a table and a name in it."""
        names = {t: {known_as(t, row) for row in self._original.get(t, {}).values()} - {""} for t in _REFERRED_TO}
        found = defaultdict(list)
        for sheet, record in RECORDS.items():
            for field, targets in record.REFERS.items():
                for key, row in self._original.get(sheet, {}).items():
                    if field in row and row[field] not in record.BUILT_IN.get(field, ()):
                        for owner in [target for target in targets if row[field] in names[target]][:1]:
                            found[owner, str(row[field])].append(Reference(sheet, key, field))
        for key, row in self._original["products"].items():  # a product that prices an assortment
            if row.get("id") in names["assortments"]:
                found["assortments", str(row["id"])].append(Reference("products", key, "id"))
        return found


def _name(table: str, row: Row) -> str:
    return str(row.get(LISTS[table].KEY[0], ""))
