"""The columns of a plan's tables."""

from collections.abc import Callable
from typing import NamedTuple

from engine.report.plan import scope
from engine.scenario import Scenario


class Heading(NamedTuple):
    """`digits` is None for anything but a number. A column is shown only `when` the scenario has a use for it.

    In a unit, "money" stands for the currency, and "cargo" for the unit of the row's cargo.
    """

    label: str
    unit: str = ""
    digits: int | None = None
    adds_up: bool = False
    when: Callable[[Scenario], bool] = lambda _: True


_PERIOD = Heading("Period")
_COST = Heading("Cost", "money", 0, True)
_CUT = Heading("Cut", "cargo", 0, True)
_BOUGHT = Heading("Bought", "cargo", 0, True, scope.buys_wood)
_SOLD = Heading("Sold", "cargo", 0, True)
_USED = Heading("Used in mills", "cargo", 0, True, scope.has_plants)
_DISCARDED = Heading("Discarded", "cargo", 0, True, scope.may_discard)
_DOWNGRADED = Heading("Downgraded", "cargo", 0, True, scope.may_downgrade)
_REGRADED = Heading("From higher grades", "cargo", 0, True, scope.may_downgrade)
_CARRIER = Heading("By", when=scope.has_trains)
_STOCK = Heading("Closing stock", "cargo", 0)
_DAYS = {name: Heading(name.replace("_", " ").capitalize(), when=scope.has_dates) for name in ("first_day", "last_day")}
_MOVED = Heading("Moved", "km", 1, when=scope.has_routes)
HEADINGS: dict[str, dict[str, Heading]] = {
    "sites": {
        "site": Heading("Site"),
        "leased": Heading("Leased"),
        "lease_cost": Heading("Cost", "money", 0),
        "cut": Heading("Cut", "m³", 0),
        "share_used": Heading("Used", "%", 0),
    },
    "flows": {
        "period": _PERIOD,
        "origin": Heading("From"),
        "destination": Heading("To"),
        "cargo": Heading("Cargo"),
        "quantity": Heading("Quantity", "cargo", 1),
        "carrier": _CARRIER,
        "loads": Heading("Loads", "", 1, True),
    },
    "assignments": {
        "machine": Heading("Machine"),
        "unit": Heading("Unit", "", 0),
        "rented": Heading("Rented"),
        "period": _PERIOD,
        "site": Heading("Site"),
        "regular_hours": Heading("Regular", "h", 1, True),
        "overtime_hours": Heading("Overtime", "h", 1, True),
        "move_hours": Heading("Of which moving", "h", 1, True, scope.has_moves),
    },
    "schedule": {
        "crew": Heading("Crew"),
        "period": _PERIOD,
        "order": Heading("Order", "", 0, when=scope.has_moves),
        "site": Heading("Site"),
        **_DAYS,
        "hours": Heading("Hours", "", 1),
        "move_hours": Heading("Of which moving", "h", 1, when=scope.has_moves),
        "overtime_hours": Heading("Of which overtime", "h", 1),
        "volume": Heading("Volume", "m³", 0),
        "carries_on": Heading("Carries on", when=scope.is_one_go),
        "move_km": _MOVED,
    },
    "stays": {
        "crew": Heading("Crew"),
        "number": Heading("Stop", "", 0),
        "site": Heading("Site"),
        "periods": Heading("Periods", when=lambda scenario: not scope.has_dates(scenario)),
        **_DAYS,
        "move_km": _MOVED,
        "hours": Heading("Hours", "", 0, True),
        "volume": Heading("Volume", "m³", 0, True),
    },
    "orders": {
        "period": _PERIOD,
        "supplier": Heading("Supplier"),
        "cargo": Heading("Cargo", when=scope.buys_wood),
        "quantity": Heading("Order", "cargo", 1, True),
        "share": Heading("Share of period", "%", 0),
        "tier": Heading("Tier", "", 0),
        "price": Heading("Price", "money/cargo", 2),
        "cost": _COST,
        "saving": Heading("Saving against tier 1", "money", 0, True),
    },
    "shares": {
        "supplier": Heading("Supplier"),
        "cargo": Heading("Cargo", when=scope.buys_wood),
        "quantity": Heading("Bought", "cargo", 0, True),
        "share": Heading("Share", "%", 0, True),
        "cost": _COST,
        "saving": Heading("Saved by tiers", "money", 0, True),
    },
    "trucks": {
        "cargo": Heading("Cargo"),
        "period": _PERIOD,
        "loads": Heading("Loads", "", 1, True),
        "haulier": Heading("Haulier", when=scope.has_hauliers),
        "owned": Heading("Owned", "", 0),
        "hired": Heading("Hired", "", 0),
        "idle_owned": Heading("Idle, owned", "", 0),
        "idle_hired": Heading("Idle, hired", "", 0),
        "tier": Heading("Tier", "", 0),
        "price": Heading("Price", "money", 0),
        "cost": _COST,
    },
    "production": {
        "plant": Heading("Plant"),
        "product": Heading("Product"),
        "period": _PERIOD,
        "intake": Heading("Intake", "m³", 0, True),
        "made": Heading("Made", "cargo", 0, True),
        "capacity": Heading("Capacity", "cargo", 0),
        "extra_capacity": Heading("Extra capacity", "cargo", 0, True),
        "stock": Heading("Stock", "m³", 0),
        "extra_room": Heading("Extra room", "m³", 0),
    },
    "demand": {
        "customer": Heading("Customer"),
        "product": Heading("Product"),
        "period": _PERIOD,
        "target": Heading("Target", "cargo", 1, True),
        "shipped": Heading("Met", "cargo", 1, True),
        "lost": Heading("Lost", "cargo", 1, True),
        "committed": Heading("Committed", "cargo", 1, True, scope.has_contracts),
        "short": Heading("Short", "cargo", 1, True, scope.has_contracts),
        "penalty": Heading("Penalty", "money", 0, True, scope.has_contracts),
    },
    "contracts": {
        "name": Heading("Contract"),
        "product": Heading("Product"),
        "committed": Heading("Committed", "cargo", 0, True),
        "kept": Heading("Delivered", "cargo", 0, True),
        "short": Heading("Short", "cargo", 0, True),
        "beyond": Heading("Sold beyond it", "cargo", 0, True),
        "periods_short": Heading("Periods short", "", 0),
        "penalty": Heading("Penalty", "money", 0, True),
    },
    "wood_balance": {
        "cargo": Heading("Wood"),
        "opening": Heading("Opening stock", "cargo", 0, True),
        "cut": _CUT,
        "bought": _BOUGHT,
        "regraded": _REGRADED,
        "used": _USED,
        "sold": _SOLD,
        "downgraded": _DOWNGRADED,
        "discarded": _DISCARDED,
        "closing": _STOCK._replace(adds_up=True),
    },
    "wood_flow": {
        "cargo": Heading("Wood"),
        "period": _PERIOD,
        "cut": _CUT,
        "bought": _BOUGHT,
        "regraded": _REGRADED,
        "to_mills": Heading("To mills", "cargo", 0, True, scope.has_plants),
        "sold": _SOLD,
        "downgraded": _DOWNGRADED,
        "discarded": _DISCARDED,
        "roadside": Heading("Roadside stock", "cargo", 0),
        "terminal": Heading("Terminal stock", "cargo", 0, when=scope.has_terminals),
        "used": _USED,
        "mill": Heading("Mill stock", "cargo", 0, when=scope.has_plants),
    },
    "wood_routes": {
        "origin": Heading("From"),
        "destination": Heading("To"),
        "cargo": Heading("Cargo"),
        "quantity": Heading("Quantity", "cargo", 0),
        "by_train": Heading("By train or ship", when=scope.has_trains),
    },
    "roadside": {
        "site": Heading("Site"),
        "assortment": Heading("Assortment"),
        "period": _PERIOD,
        "cut": _CUT,
        "regraded": _REGRADED,
        "shipped": Heading("Shipped", "cargo", 0, True),
        "downgraded": _DOWNGRADED,
        "discarded": _DISCARDED,
        "stock": _STOCK,
    },
    "intakes": {
        "plant": Heading("Plant"),
        "cargo": Heading("Wood"),
        "period": _PERIOD,
        "received": Heading("Received", "cargo", 0, True),
        "used": Heading("Used", "cargo", 0, True),
        "stock": _STOCK,
    },
    "terminals": {
        "terminal": Heading("Terminal"),
        "cargo": Heading("Wood"),
        "period": _PERIOD,
        "received": Heading("Received", "cargo", 0, True),
        "sent": Heading("Sent", "cargo", 0, True),
        "stock": _STOCK,
    },
    "departures": {
        "origin": Heading("From"),
        "destination": Heading("To"),
        "period": _PERIOD,
        "departures": Heading("Departures", "", 0, True),
        "quantity": Heading("Carried", "m³", 0, True),
        "cost": _COST,
        "co2": Heading("CO₂", "kg", 0, True),
    },
    "downgrades": {
        "site": Heading("Site"),
        "period": _PERIOD,
        "assortment": Heading("Assortment"),
        "becomes": Heading("Becomes"),
        "quantity": Heading("Quantity", "cargo", 1, True),
    },
    "revenue": {"item": Heading("Product"), "amount": Heading("Revenue", "money", 0, True)},
    "costs": {"item": Heading("Item"), "amount": _COST},
    "emissions": {"item": Heading("Source"), "amount": Heading("CO₂", "kg", 0, True)},
}
