"""The model's variables. The solver reads what a variable is from here, and never from its name or its key's shape."""

from enum import IntEnum
from typing import NamedTuple


class Rank(IntEnum):
    """The kinds of whole number, in the order in which a solver rounds them."""

    QUANTITY = 0  # not a whole number
    BUILD = 1  # a road, or a place that opens
    LEASE = 2
    HIRE_TIER = 3
    HIRE = 4
    CREW = 5
    PLACEMENT = 6
    VISIT = 7
    CARRY = 8
    ORDER_TIER = 9
    STEP = 10
    DEPARTURES = 11
    FLEET = 12
    LOADS = 13


ONCE = Rank.BUILD, Rank.LEASE  # the choices that hold for all periods


class Family(NamedTuple):
    """Variables of one kind. `parts` names the parts of each one's key.

    One whose `site`, `store` or `origin` is a site can be above 0 only if that site is leased. One that `is_held` is
    settled before the year is known, so a stress test keeps it as it is.
    """

    parts: tuple[str, ...]
    rank: Rank = Rank.QUANTITY
    is_held: bool = False


JOB = ("machine", "site", "period")
LANE = ("origin", "destination", "cargo", "period")
_SHIFT = ("machine", "period")
_PLANT = ("plant", "period")
_PILE = ("site", "cargo", "period")
_FEED = ("plant", "cargo", "period")
_STOCK = ("store", "cargo", "period")
_SALE = ("customer", "cargo", "period")
_ORDER = ("tier", "supplier", "period")
_HIRE = ("tier", "cargo", "period")

VARIABLES = {
    "road": Family(("road",), Rank.BUILD, is_held=True),
    "open": Family(("facility",), Rank.BUILD, is_held=True),
    "lease": Family(("site",), Rank.LEASE, is_held=True),
    "placed": Family(JOB, Rank.PLACEMENT, is_held=True),
    "regular": Family(JOB),
    "overtime": Family(JOB),
    "visit": Family(JOB, Rank.VISIT, is_held=True),
    "further_hours": Family(JOB),
    "carry": Family(JOB, Rank.CARRY),
    "ends": Family(JOB, Rank.CARRY),
    "stays": Family(_SHIFT),
    "at_work": Family(_SHIFT, Rank.CREW),
    "crew_regular": Family(_SHIFT),
    "crew_overtime": Family(_SHIFT),
    "rented": Family(_SHIFT),
    "cut": Family(("site", "period")),
    "discarded": Family(_PILE),
    "downgraded": Family(_PILE),
    "stock": Family(_STOCK),
    "extra_room": Family(_STOCK),
    "used": Family(_FEED),
    "extra": Family(_PLANT),
    "extra_steps": Family(_PLANT, Rank.STEP),
    "flow": Family(LANE),
    "loads": Family(LANE, Rank.LOADS),
    "departures": Family(("terminal", "destination", "period"), Rank.DEPARTURES),
    "order_tier": Family(_ORDER, Rank.ORDER_TIER),
    "order_quantity": Family(_ORDER),
    "hire_tier": Family(_HIRE, Rank.HIRE_TIER, is_held=True),
    "hire_quantity": Family(_HIRE, Rank.HIRE, is_held=True),
    "hired": Family(("cargo", "period"), Rank.FLEET, is_held=True),
    "sold": Family(("segment", *_SALE)),
    "short": Family(_SALE),
    "under_quota": Family(("quota", "period")),  # the period is blank for a sum over several
    "over_quota": Family(("quota", "period")),
    # Only in the hub's model
    "worked": Family(_SHIFT),
    "moves_due": Family(_SHIFT),
    "moves_made": Family(_SHIFT),
    "moves_ahead": Family(_SHIFT),
    "forest_quota": Family(("quota", "period")),
    "forest_sum": Family(("account",)),
}
