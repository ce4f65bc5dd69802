"""What figures under names across mean, where that takes more than their own cell."""

import math
from collections import defaultdict
from typing import NamedTuple

from engine.scenario.cargoes import BUILT_IN, Cargoes
from engine.scenario.files.tabular.notes import Notes, listed
from engine.scenario.files.tabular.records import SourceRow
from engine.scenario.lookalikes import Names
from engine.scenario.problems import shown
from engine.scenario.sheets import LISTS, Row, Sheets, flat_columns, names_in, tidy

_NEAR = 0.02


class Read(NamedTuple):
    record: SourceRow
    row: Row


def settled(read: list[Read], everything: Sheets, stored: Sheets, notes: Notes) -> list[Read]:
    """`stored` is the scenario that these rows will join, and `everything` has them in place of its tables."""
    if not any(item.record.is_across for item in read):
        return read
    _shares(read, everything, stored, notes)
    return _legal_lanes(_with_assortments(_prices(read, everything, stored), everything), everything, notes)


def _across(read: list[Read], table: str) -> list[Read]:
    return [item for item in read if item.record.is_across and item.record.table == table]


def _shares(read: list[Read], everything: Sheets, stored: Sheets, notes: Notes) -> None:
    """A site's figures are shares, percents or m³, whichever their sum fits. In m³ they can give its volume."""
    sites = {str(row.get("id")): row for row in everything["sites"].values()}
    names, by_site = Names(sites), defaultdict(list)
    for item in _across(read, "yields"):
        if not any(entry.is_percent or (entry.cell and "%" in entry.cell.text) for entry in item.record.entries[2:]):
            by_site[names.find(str(item.row.get("site")))].append(item)
    figures = {name: [item.row.get("share", "") for item in items] for name, items in by_site.items() if name}
    totals = {name: sum(map(float, own)) for name, own in figures.items() if not any(isinstance(f, str) for f in own)}
    kept = _kept_shares(_across(read, "yields"), stored)
    partial = {name for name, total in totals.items() if not math.isclose(total, 100, rel_tol=_NEAR)}
    in_percent = all(math.isclose(totals[name] + 100 * kept[name], 100, rel_tol=_NEAR) for name in partial)
    for name, total in totals.items():
        site, record = sites[name], by_site[name][0].record
        if total <= 1 + _NEAR:
            continue
        if not in_percent:
            volume = site.setdefault("volume", tidy(total)) if record.source == "sites" else site.get("volume")
            if isinstance(volume, int | float) and not math.isclose(total, volume, rel_tol=_NEAR):
                advice = (
                    f"The assortments of {shown(name)} add up to {total:,.6g}, and not to its volume of {volume:,.6g}. "
                    "Give every site's as shares of 1, as percents or as m³."
                )
                notes.fail(record.source, record.place, advice)
        whole = 100 if in_percent and name in partial else total
        for item in by_site[name]:
            item.row["share"] = tidy(round(float(item.row["share"]) / whole, 12))


def _kept_shares(yields: list[Read], stored: Sheets) -> dict[str, float]:
    """For each site, the sum of its stored shares that the file has no figure for."""
    given = {(item.row.get("site"), item.row.get("assortment")) for item in yields}
    kept: dict[str, float] = defaultdict(float)
    for row in stored["yields"].values():
        if (row.get("site"), row.get("assortment")) not in given and not isinstance(share := row.get("share", 0), str):
            kept[str(row.get("site"))] += share
    return kept


def _with_assortments(read: list[Read], everything: Sheets) -> list[Read]:
    """A product that heads a column of the sites' sheet is an assortment."""
    known = {*BUILT_IN, *names_in(everything, "assortments")}
    new = {str(item.row["assortment"]): item.record for item in _across(read, "yields") if "assortment" in item.row}
    products = set(names_in(everything, "products")) - known
    added = [Read(r._replace(table="assortments", entries=[]), {"id": n}) for n, r in new.items() if n in products]
    return read + added


def _prices(read: list[Read], everything: Sheets, stored: Sheets) -> list[Read]:
    """A product's price in a period goes to its rows of demand. The first is its usual price, if it has none."""
    prices = [item for item in _across(read, "demand") if item.record.source == "products"]
    if not prices:
        return read
    corners = [name for name, column in flat_columns("demand").items() if column.field.name == "price"]
    products = {row.get("id"): row for row in everything["products"].values()}
    buys = {str(row.get("id")): row.get("product") for row in everything["customers"].values()}
    names = {
        "customer": Names(buys),
        "period": Names(names_in(everything, "periods")),
        "product": Names(map(str, products)),
    }
    by_sale, priced = {}, {row.get("id") for row in stored["products"].values() if "price" in row}
    for item in prices:
        by_sale[item.row.get("product"), item.row["period"]] = item
        product = products.get(item.row.get("product"), {})
        if "price" not in product and product.get("id") not in priced:
            product |= {name: item.row[name] for name in corners if name in item.row}
    others = [item for item in read if not (item.record.table == "demand" and item.record.source == "products")]
    is_in_file = any(item.record.table == "demand" for item in others)
    for row in everything["demand"].values():
        customer, period = (names[field].find(str(row.get(field))) for field in ("customer", "period"))
        found = by_sale.get((names["product"].find(str(row.get("product") or buys.get(customer or ""))), period or ""))
        price = {name: found.row[name] for name in corners if name in found.row} if found else {}
        if found and not is_in_file:
            others.append(Read(found.record, {name: row[name] for name in LISTS["demand"].KEY if name in row} | price))
        elif "price" not in row:
            row |= price
    return others


def _legal_lanes(read: list[Read], everything: Sheets, notes: Notes) -> list[Read]:
    """A table of distances has pairs between which nothing moves, and may give a pair in either direction."""
    matrix = _across(read, "lanes")
    if not matrix:
        return read
    cargoes = cargoes_in(everything)
    places, kept, left_out = Names({*cargoes.gives, *cargoes.takes}), {}, []
    pairs = [tuple(places.find(str(item.row.get(end))) or "" for end in LISTS["lanes"].KEY) for item in matrix]
    given = set(pairs)
    for item, (a, b) in zip(matrix, pairs, strict=True):
        if not (a and b) or cargoes.is_legal(a, b):
            kept[id(item)] = item
        elif cargoes.is_legal(b, a) and (b, a) not in given:
            kept[id(item)] = Read(item.record, item.row | {"origin": b, "destination": a})
        elif a != b and not cargoes.is_legal(b, a):
            left_out.append(f"{a} to {b}")
    if left_out:
        advice = f"No cargo can move between these, so they get no lane: {listed(left_out)}."
        notes.warn("lanes", matrix[0].record.place, advice, minor=True)
    return [item for item in read if item.record.table != "lanes"] + list(kept.values())


def cargoes_in(everything: Sheets) -> Cargoes:
    """Of the rows that have their names."""

    def sound(table: str) -> list[Row]:
        needed = [name for name, column in flat_columns(table).items() if column.required and not column.is_number]
        rows = (row for row in everything[table].values() if all(name in row for name in needed))
        return [{k: v for k, v in row.items() if k != "byproduct_ratio" or not isinstance(v, str)} for row in rows]

    return Cargoes({table: sound(table) for table in LISTS})
