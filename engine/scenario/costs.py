"""The items of cost: each one's label, the fields that drive it, and the goods that bear it."""

from enum import Enum, auto
from typing import NamedTuple


class Bearer(Enum):
    """What a cost travels with, on its way to the sale that it serves."""

    SITE = auto()  # all the wood that is cut there or behind it, in any period
    OUTPUT = auto()  # what a place cuts, chips or makes in the period
    LOAD = auto()
    STOCK = auto()
    DISCARD = auto()
    SALE = auto()
    NOTHING = auto()  # it is a line of its own in every breakdown


class Driver(NamedTuple):
    """Fields that change together, each as table.field. Commands call it by `name`."""

    name: str
    title: str
    paths: tuple[str, ...]


class Cost(NamedTuple):
    """Unless it `is_always_listed`, a plan lists it only where it is not 0."""

    label: str
    driver: Driver
    bearer: Bearer
    is_always_listed: bool = False


def _field(path: str, title: str) -> Driver:
    return Driver(path, title, (path,))


HOURS = Driver("machine_hours", "Cost of machine hours", ("machines.regular_cost", "machines.overtime_cost"))
HAULAGE = Driver(
    "haulage", "Haulage costs", ("trucks.cost_per_km", "trucks.cost_per_load", "suppliers.cost_per_km", "lanes.cost")
)
_SUPPLIES = _field("supplier_tiers.price", "Supplier prices")

COSTS = {
    "leases": Cost("Leases", _field("sites.lease_cost", "Lease costs"), Bearer.SITE, True),
    "regular_hours": Cost("Regular hours", HOURS, Bearer.OUTPUT, True),
    "overtime": Cost("Overtime", HOURS, Bearer.OUTPUT, True),
    "machine_rent": Cost("Machine rent", _field("machines.rent", "Machine rent"), Bearer.OUTPUT, True),
    "production": Cost("Production", _field("plants.unit_cost", "Production costs"), Bearer.OUTPUT, True),
    "holding": Cost("Holding stock", _field("plants.holding_cost", "Holding costs at plants"), Bearer.STOCK, True),
    "extra_storage": Cost(
        "Extra storage", _field("plants.extra_storage_cost", "Cost of extra storage"), Bearer.STOCK, True
    ),
    "extra_capacity": Cost(
        "Extra capacity", _field("plants.extra_capacity_cost", "Cost of extra capacity"), Bearer.OUTPUT, True
    ),
    "pellets": Cost("Pellets", _SUPPLIES, Bearer.LOAD, True),
    "hired_trucks": Cost("Hired trucks", _field("truck_tiers.price", "Truck hire prices"), Bearer.LOAD, True),
    "transport": Cost("Transport", HAULAGE, Bearer.LOAD, True),
    "moves": Cost("Moves", _field("machines.move_cost", "Cost of moves"), Bearer.OUTPUT),
    "stumpage": Cost("Stumpage", _field("sites.cut_cost", "Stumpage"), Bearer.OUTPUT),
    "roadside_stock": Cost("Roadside stock", _field("sites.holding_cost", "Holding costs at roadsides"), Bearer.STOCK),
    "discarding": Cost("Discarding", _field("settings.discard_cost", "Discard cost"), Bearer.DISCARD),
    "bought_wood": Cost("Bought wood", _SUPPLIES, Bearer.LOAD),
    "penalties": Cost("Contract penalties", _field("demand.penalty", "Contract penalties"), Bearer.SALE),
    "roads": Cost("Roads", _field("roads.cost", "Cost of roads"), Bearer.SITE),
    "trains": Cost("Trains and ships", HAULAGE, Bearer.LOAD),
    "handling": Cost("Handling at terminals", _field("terminals.handling_cost", "Handling costs"), Bearer.LOAD),
    "terminal_stock": Cost(
        "Stock at terminals", _field("terminals.holding_cost", "Holding costs at terminals"), Bearer.STOCK
    ),
    "travel": Cost("Crews' travel", _field("machines.travel_cost", "Cost of crews' travel"), Bearer.OUTPUT),
    "quota_penalties": Cost("Quota penalties", _field("quotas.penalty", "Quota penalties"), Bearer.NOTHING),
    "overhead": Cost("Overhead", _field("settings.overhead", "Overhead"), Bearer.NOTHING),
    "machine_fixed": Cost(
        "Machines' fixed costs", _field("machines.fixed_cost", "Machines' fixed costs"), Bearer.NOTHING
    ),
    "plant_fixed": Cost("Plants' fixed costs", _field("plants.fixed_cost", "Plants' fixed costs"), Bearer.NOTHING),
    "terminal_fixed": Cost(
        "Terminals' fixed costs", _field("terminals.fixed_cost", "Terminals' fixed costs"), Bearer.NOTHING
    ),
    "stock_value": Cost("Change in stock value", _field("assortments.stock_value", "Stock values"), Bearer.NOTHING),
}
DRIVERS = {cost.driver.name: cost.driver for cost in COSTS.values()}
