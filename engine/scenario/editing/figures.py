"""A scenario's numbers under plain names, such as "Lumber price", and changes to the rows that are picked of one."""

from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal
from typing import Literal, NamedTuple

from engine.scenario import costs
from engine.scenario.chain import chain_of
from engine.scenario.columns import Column, columns
from engine.scenario.editing.paths import Cell, Data, change_cells
from engine.scenario.problems import refusal
from engine.scenario.schema import GROUPS, TABLES, Scenario
from engine.scenario.validation import from_data
from engine.scenario.values import Trapezoid

How = Literal["share", "amount", "value"]
Picks = Mapping[str, Collection[str]]  # names, by what they are: "site", "period". No names pick all.

_NOUNS = {
    "products": "product", "sites": "site", "yields": "yield", "machines": "machine", "site_rates": "site rate",
    "placements": "placement", "plants": "plant", "intakes": "intake", "demand": "contract", "suppliers": "supplier",
    "supplier_tiers": "supplier", "trucks": "truck", "truck_tiers": "truck", "lanes": "lane",
    "availability": "availability", "terminals": "terminal", "roads": "road", "quotas": "quota",
    "assortments": "assortment",
}  # fmt: skip
_OWN_NAMES = {
    "sites.lease_cost": "Lease cost",
    "sites.cut_cost": "Stumpage",
    "machines.owned": "Machines owned",
    "machines.rentable": "Machines that can be rented",
    "demand.committed": "Committed quantity",
    "supplier_tiers.min_quantity": "Supplier tier threshold",
    "trucks.owned": "Trucks owned",
    "trucks.max_hired": "Trucks that can be hired",
    "trucks.loads_per_truck": "Loads per truck",
    "truck_tiers.min_trucks": "Truck tier threshold",
    "truck_tiers.price": "Truck hire price",
    "trucks.cost_per_load": "Loading cost",
    "machines.max_km": "Furthest that crews go from home",
    "assortments.stock_value": "Stock value",
    "lanes.payload": "Train payload",
    "lanes.max_loads": "Train departures",
    "quotas.least": "Quota's lower limit",
    "quotas.most": "Quota's upper limit",
}
_LEFT_OUT = ("lat", "lon", "area", "filled_km", "products.price", "demand.price", "demand.quantity")


class Figure(NamedTuple):
    """`paths` are the table.field of all that it stands for. With a `product`, only that product's rows count."""

    name: str
    paths: tuple[str, ...]
    product: str | None = None

    @property
    def column(self) -> Column:
        return _column(self.paths[0])

    @property
    def has_one_unit(self) -> bool:
        return len({_column(path).unit for path in self.paths}) == 1


PRICES = ("products.price", "demand.price")
HAULAGE = Figure("Haulage cost", costs.HAULAGE.paths)
HOURLY = Figure("Machine hourly cost", costs.HOURS.paths)
FUEL = Figure("Fuel price", (*HOURLY.paths, *HAULAGE.paths))


def figures(scenario: Scenario, titles: Mapping[str, str]) -> list[Figure]:
    """The usual ones first. `titles` are the products' names on screen."""
    sold = list(dict.fromkeys(product for _, product, _ in chain_of(scenario).sales))
    found = [Figure("Demand", ("demand.quantity",)), Figure("All sales prices", PRICES), FUEL, HAULAGE, HOURLY]
    found += [Figure(f"{titles[product]} price", PRICES, product) for product in sold]
    found += [Figure(f"{titles[product]} demand", ("demand.quantity",), product) for product in sold]
    for table, record in (TABLES | GROUPS).items():
        rows = [getattr(scenario, table)] if table in GROUPS else getattr(scenario, table)
        for name, column in columns(record).items():
            path = f"{table}.{name}"
            is_optional = column.advanced or table == "quotas"
            is_used = rows and (not is_optional or any(getattr(row, name) != column.default for row in rows))
            if is_used and column.type in (float, int, Trapezoid) and name not in _LEFT_OUT and path not in _LEFT_OUT:
                label = column.label if column.label[1].isupper() else column.label[0].lower() + column.label[1:]
                plain = f"{_NOUNS[table].capitalize()} {label}" if table in _NOUNS else column.label
                found.append(Figure(_OWN_NAMES.get(path, plain), (path,)))
    taken = {figure.name for figure in found if not figure.product}
    return [f._replace(name=f"{f.name} (product)") if f.product and f.name in taken else f for f in found]


def choices(scenario: Scenario, figure: Figure) -> dict[str, list[str]]:
    """What its rows can be picked by."""
    found: dict[str, dict[str, None]] = {}
    for _, tags in _cells(scenario, scenario.to_data(), figure):
        for tag, names in tags.items():
            found.setdefault(tag, {}).update(dict.fromkeys(sorted(names)))
    return {tag: list(names) for tag, names in found.items() if len(names) > 1}


def change(scenario: Scenario, figure: Figure, picks: Picks, how: How, size: float) -> Scenario:
    """By a share of each value (-0.2 is 20% less), by an amount, or to a value."""
    data, picks, by = scenario.to_data(), {tag: names for tag, names in picks.items() if names}, Decimal(str(size))
    tagged = _cells(scenario, data, figure)
    cells = [cell for cell, tags in tagged if all(tags.get(tag, set()) & set(picks[tag]) for tag in picks)]
    if not cells:
        raise refusal(f"No row of {figure.name} has all that is chosen. Leave one of the choices empty.")
    if len({(table, column.name) for table, column, _ in cells}) > 1:  # a blank follows another of these cells
        cells = [(table, column, row) for table, column, row in cells if column.name in row or not column.blank]
    hows = {"share": lambda value: value * (1 + by), "amount": lambda value: value + by, "value": lambda _: by}
    return change_cells(scenario, data, cells, hows[how], is_relative=how != "value")


def change_fuel(scenario: Scenario, share: float, of_machines: float, of_haulage: float) -> Scenario:
    """The last two are the parts of a regular hour and of haulage that are fuel. Overtime burns no more an hour."""
    data, rise = scenario.to_data(), Decimal(str(share)) * Decimal(str(of_machines))
    for row in data["machines"]:
        more = Decimal(str(row.get("regular_cost", 0))) * rise
        row |= {
            name: float(Decimal(str(row[name])) + more) for name in ("regular_cost", "overtime_cost") if name in row
        }
    return change(from_data(data), HAULAGE, {}, "share", round(share * of_haulage, 12))


def _column(path: str) -> Column:
    table, field = path.split(".")
    return columns((TABLES | GROUPS)[table])[field]


def _cells(scenario: Scenario, data: Data, figure: Figure) -> Iterator[tuple[Cell, dict[str, set[str]]]]:
    """Each with the names that pick it. A lane without a cost of its own follows its trucks or its supplier."""
    chain = chain_of(scenario)
    for path in figure.paths:
        table, column = path.partition(".")[0], _column(path)
        for row in [data.setdefault(table, {})] if table in GROUPS else data.get(table, []):
            keys = (key for key in (TABLES | GROUPS)[table].KEY if isinstance(row.get(key), str))
            tags = {_NOUNS[table] if key == "id" else key: {row[key]} for key in keys}
            if table == "lanes" and column.name in ("payload", "max_loads") and "payload" not in row:
                continue
            if table == "sites":
                tags |= {"group": {row["group"]}} if "group" in row else {}
                tags |= {"road": set(chain.roads_to[row["id"]])} if "road" in row else {}
            if table == "demand":
                tags["product"] = {row.get("product") or chain.customers[row["customer"]].product}
            if figure.paths == HAULAGE.paths:
                if table == "lanes" and "cost" not in row:
                    continue
                tags = {"cargo": _carried(scenario, table, row)}
            if figure.product is None or tags["product"] == {figure.product}:
                yield (table, column, row), tags


def _carried(scenario: Scenario, table: str, row: Data) -> set[str]:
    chain = chain_of(scenario)
    if table == "trucks":
        return {row["cargo"]}
    origin = row["id"] if table == "suppliers" else row["origin"]
    cargoes = chain.cargoes.gives[origin] if table == "suppliers" else chain.cargoes.between(origin, row["destination"])
    return {chain.cargoes.fleet_of(cargo) for cargo in cargoes}
