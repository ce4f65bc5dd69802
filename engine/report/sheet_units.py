"""The units in the headings of sheets, where products have units of their own or suppliers sell wood."""

import re
from collections.abc import Iterable, Mapping

from engine.scenario.cargoes import FUELS, PELLETS, WOOD
from engine.scenario.sheets import Flat, Row, Sheets, currency_of, names_in

_OF_WOOD = ("storage", "opening_stock", "holding_cost", "extra_storage", "extra_storage_cost")  # a plant's other m³


def of_product(row: Row) -> str:
    """As `Chain.unit` has it, from a row that may be half filled in."""
    unit = str(row.get("unit", "m³"))
    return "t" if unit == "m³" and row.get("id") in FUELS else unit


def of_cargo(sheets: Sheets, cargo: str) -> str:
    return of_product(next((row for row in sheets["products"].values() if row.get("id") == cargo), {"id": cargo}))


def of_columns(sheets: Sheets, table: str, columns: Mapping[str, Flat]) -> dict[str, str]:
    """The unit of each column shown. An editor keeps its headings while it is typed in, so none rests on its rows."""
    products = sheets["products"].values()
    as_it_is = {*names_in(sheets, "assortments"), *WOOD, *FUELS}
    sold = _either(map(of_product, products))
    made = _either(of_product(row) for row in products if row.get("id") not in as_it_is)
    bought = _either(of_cargo(sheets, str(row.get("cargo", PELLETS))) for row in sheets["suppliers"].values())
    changes = {
        "products": ("m³", "unit" if "unit" in columns else "m³"),
        "demand": ("m³", sold),
        "plants": ("m³", made),
        "intakes": ("m³", made),
        "quotas": ("m³", _either(("m³", *map(of_product, products)))),
        "suppliers": (r"\bt\b", "t or m³" if "cargo" in columns else "t"),
        "supplier_tiers": (r"\bt\b", bought),
        "trucks": (r"m³ \(t of by-product\)", "the cargo's unit" if made not in ("", "m³") else ""),
        "lanes": ("t of pellets", f"{bought} from a supplier" if bought not in ("", "t") else ""),
    }
    old, new = changes.get(table, ("", ""))

    def unit(name: str, column: Flat) -> str:
        declared = column.field.unit
        found = re.search(old, declared) if new and name not in _OF_WOOD else None
        parts = (declared[: found.start()], declared[found.end() :]) if found else (declared,)
        return new.join(part.replace("money", currency_of(sheets)) for part in parts)

    return {name: unit(name, column) for name, column in columns.items()}


def _either(units: Iterable[str]) -> str:
    different = list(dict.fromkeys(units))
    return " or ".join(different) if len(different) <= 2 else "unit"
