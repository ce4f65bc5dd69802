"""What a scenario has a use for, so that a simple company sees simple pages."""

from engine.report.style.theme import SITE_COLOURS
from engine.scenario import Scenario
from engine.scenario.cargoes import CHIPS, PELLETS, STANDARD_PRODUCTS
from engine.scenario.columns import columns
from engine.scenario.schema import TABLES, Record

_DATES = ("first_day", "period_length")  # which a simple company may have too


def is_advanced(scenario: Scenario) -> bool:
    """Whether it uses an advanced field or table, has a product of its own, or has no plants."""
    if not scenario.plants or any(product.id not in (*STANDARD_PRODUCTS, CHIPS) for product in scenario.products):
        return True
    tables = [(scenario.settings,), *(getattr(scenario, name) for name in TABLES)]
    for rows in filter(None, tables):
        record: type[Record] = type(rows[0])
        added = [column for column in columns(record).values() if column.advanced and column.name not in _DATES]
        if record.ADVANCED or any(getattr(row, column.name) != column.default for column in added for row in rows):
            return True
    return False


def has_many_sites(scenario: Scenario) -> bool:
    """Whether there are too many to give each a colour."""
    return len(scenario.sites) > len(SITE_COLOURS)


def has_moves(scenario: Scenario) -> bool:
    return any(machine.moves for machine in scenario.machines)


def has_contracts(scenario: Scenario) -> bool:
    return any(row.committed for row in scenario.demand)


def has_hauliers(scenario: Scenario) -> bool:
    return any(truck.haulier for truck in scenario.trucks)


def buys_wood(scenario: Scenario) -> bool:
    return any(supplier.cargo != PELLETS for supplier in scenario.suppliers)


def has_plants(scenario: Scenario) -> bool:
    return bool(scenario.plants)


def may_discard(scenario: Scenario) -> bool:
    return scenario.settings.discard_cost is not None


def has_terminals(scenario: Scenario) -> bool:
    return bool(scenario.terminals)


def has_trains(scenario: Scenario) -> bool:
    return any(lane.payload and not lane.closed for lane in scenario.lanes)


def may_downgrade(scenario: Scenario) -> bool:
    return any(row.downgrade for row in scenario.assortments)


def has_dates(scenario: Scenario) -> bool:
    return scenario.settings.first_day is not None


def has_routes(scenario: Scenario) -> bool:
    """Whether there are moves or homes, and sites on the map to measure them by."""
    travels = any(machine.moves or machine.lat is not None for machine in scenario.machines)
    return travels and any(site.lat is not None for site in scenario.sites)


def is_one_go(scenario: Scenario) -> bool:
    return scenario.settings.one_go
