"""One person's edit, merged into sheets that someone else may have changed since they saw them."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from functools import cached_property
from typing import NamedTuple

from engine.scenario.cargoes import BUILT_IN, STANDARD_PRODUCTS
from engine.scenario.problems import shown
from engine.scenario.sheets import (
    LISTS,
    RECORDS,
    Row,
    Rows,
    Sheets,
    cell_text,
    flat_columns,
    names_in,
    row_name,
    sheet_title,
)
from engine.scenario.validation import NAMED

_WAS = "_was"  # while a row's name is blank or taken, the name by which other rows still refer to it

Place = tuple[str, str]  # a sheet, and a row's key


class Edit(NamedTuple):
    """`held` describes each change that was left out, because it would overwrite or delete more than was seen."""

    sheets: Sheets
    note: str
    held: tuple[str, ...] = ()


def cells_of(row: Row) -> Row:
    return {name: value for name, value in row.items() if name != _WAS}


def edit_rows(sheets: Sheets, table: str, before: Rows, after: Rows, accepted: Collection[str] = ()) -> Edit:
    """Make the changes that lead from `before` to `after`. `accepted` are held changes to make after all."""
    merge = _Merge(sheets, table, accepted)
    for key, row in after.items():
        if row != before.get(key):
            merge.change(key, before.get(key), row)
    merge.follow_names()
    merge.delete({key: row for key, row in before.items() if key not in after})
    more = f", and {len(merge.notes) - 2:,} more" if len(merge.notes) > 2 else ""
    return Edit(merge.sheets, f"{sheet_title(table)}: {'; '.join(merge.notes[:2])}{more}", tuple(merge.held))


def in_order(sheets: Sheets, table: str, keys: list[str]) -> Sheets:
    """With these rows first, in this order."""
    rows = sheets[table]
    return sheets | {table: {key: rows[key] for key in (*keys, *rows) if key in rows}}


class _Merge:
    def __init__(self, sheets: Sheets, table: str, accepted: Collection[str]) -> None:
        self.original, self.table, self.accepted = sheets, table, set(accepted)
        self.sheets = {name: dict(rows) for name, rows in sheets.items()}
        self.rows = self.sheets.setdefault(table, {})
        self.notes: list[str] = []
        self.held: list[str] = []

    def change(self, key: str, old: Row | None, new: Row) -> None:
        now = self.rows.get(key)
        if now is None and key:
            if old is None or self._allowed(f"Someone else deleted {self._name(old)}. Your change brings it back."):
                self.rows[key] = new
                self.notes.append(f"added {self._name(new)}")
            return
        old, now = old or {}, now or {}
        row = dict(now)
        for name in (name for name in old | new if new.get(name) not in (old.get(name), now.get(name))):
            label = flat_columns(self.table)[name].label if self.table in RECORDS else name
            what = f"{label} of {self._name(now)}" if key else label
            theirs, mine = (shown(cell_text(cells.get(name)) or None) for cells in (now, new))
            if now.get(name) == old.get(name) or self._allowed(
                f"Someone else set {what} to {theirs}. Your change makes it {mine}."
            ):
                row[name] = new.get(name, "")
                self.notes.append(f"{what} from {theirs} to {mine}")
        self.rows[key] = {name: value for name, value in row.items() if value != ""}

    def follow_names(self) -> None:
        """References follow a row to a new name. Rows that trade names keep nothing, as when a list is pasted."""
        if self.table not in (*NAMED, "periods", "trucks", "products", "assortments"):
            return
        field, peers = LISTS[self.table].KEY[0], NAMED if self.table in NAMED else (self.table,)
        taken, earlier = Counter(names_in(self.sheets, *peers)), Counter(names_in(self.original, *peers))
        own = set(names_in(self.sheets, self.table))
        if self.table == "assortments":
            taken.update(BUILT_IN)
        for key, old in self.original[self.table].items():
            was, name = old.get(_WAS, old.get(field)), self.rows[key].get(field)
            if was is None or (name == was and _WAS not in old):
                continue
            row = cells_of(self.rows[key])
            if name != was and (name is None or taken[str(name)] > 1):
                row[_WAS] = was
            elif was not in own and (name == old.get(field) or name not in earlier):
                self._rename(self.table, str(was), str(name))
            self.rows[key] = row

    def _rename(self, table: str, was: str, name: str) -> None:
        for (sheet, key), field in (*self._references[table, was], *self._namesakes(table, was, name)):
            is_its_name = (field,) == LISTS[sheet].KEY  # as with a product's trucks, which tiers name in turn
            if is_its_name and name in names_in(self.sheets, sheet):
                continue
            self.sheets[sheet][key] = self.sheets[sheet][key] | {field: name}
            if is_its_name:
                self._rename(sheet, was, name)

    def _namesakes(self, table: str, was: str, name: str) -> list[tuple[Place, str]]:
        """What takes a product's new name but outlives the product: its assortment, or a standard product's trucks."""
        sheet, field = ("trucks", "cargo") if was in STANDARD_PRODUCTS else ("assortments", "id")
        if table != "products" or name in BUILT_IN:
            return []
        return [((sheet, key), field) for key, row in self.original[sheet].items() if row.get(field) == was]

    def delete(self, seen: Rows) -> None:
        staying = {key: row for key, row in self.rows.items() if key not in seen}
        names = set(names_in({self.table: staying}, self.table)) if seen else set()
        for key, old in seen.items():
            if key not in self.rows:
                continue
            row = self.rows[key]
            if cells_of(row) != old and not self._allowed(
                f"Someone else changed {self._name(row)}, which you deleted."
            ):
                continue
            others = set(self._dependents(self.table, row, names))
            counts = sorted(Counter(sheet_title(sheet).lower() for sheet, _ in others).items())
            listed = ", ".join(f"{count:,} row{'s' * (count > 1)} of {sheet}" for sheet, count in counts)
            if not others or self._allowed(f"Deleting {self._name(row)} also deletes {listed}."):
                for sheet, other in (*others, (self.table, key)):
                    self.sheets[sheet].pop(other, None)
                self.notes.append(f"deleted {self._name(row)}" + (f" with {listed}" if others else ""))

    def _dependents(self, table: str, row: Row, staying: Collection[str] = ()) -> Iterator[Place]:
        name = row.get(_WAS, row.get(LISTS[table].KEY[0]))
        for (sheet, key), _ in () if name in staying else self._references[table, str(name)]:
            if name is not None:
                yield sheet, key
                yield from self._dependents(sheet, self.original[sheet][key])

    @cached_property
    def _references(self) -> dict[tuple[str, str], list[tuple[Place, str]]]:
        """For a table and a name in it, the rows that use the name, and the field in which they do."""
        names = {table: set(names_in(self.original, table)) for table in LISTS}
        found = defaultdict(list)
        for sheet, record in LISTS.items():
            for field, targets in record.REFERS.items():
                for key, row in self.original.get(sheet, {}).items():
                    if row.get(field) in record.BUILT_IN.get(field, ()):
                        continue
                    owners = [target for target in targets if row.get(field) in names[target]]
                    for target in (owners or targets)[: 1 if owners else None]:
                        found[target, str(row.get(field, ""))].append(((sheet, key), field))
        assortments = {row.get(_WAS, row.get("id")) for row in self.original["assortments"].values()} - {None}
        for key, row in self.original["products"].items():  # a product that prices an assortment
            if row.get("id") in assortments:
                found["assortments", str(row["id"])].append((("products", key), "id"))
        return found

    def _name(self, row: Row) -> str:
        return shown(row_name(self.table, row)) or "a row with no name"

    def _allowed(self, risk: str) -> bool:
        if risk not in self.accepted:
            self.held.append(risk)
        return risk in self.accepted
