"""The tables of an audited plan. Their names and fields are the keys of `forestplan solve --json`."""

from dataclasses import dataclass, field
from typing import NamedTuple

from engine.plan.decisions import Assignment, Downgrade, Flow


@dataclass(frozen=True)
class Objectives:
    score: float
    profit: float
    worst_profit: float
    co2: float
    social: float
    lost_demand: float


@dataclass(frozen=True)
class SiteUse:
    site: str
    leased: bool
    lease_cost: float
    volume: float
    cut: float
    share_used: float


@dataclass(frozen=True)
class BuiltRoad:
    """`sites` counts those behind it that are worked, and `cut` is theirs."""

    road: str
    cost: float
    sites: int
    cut: float


@dataclass(frozen=True)
class Stint:
    """An assignment as a foreman reads it. `order` counts a unit's sites in the period, from 1.

    `move_km` is by road from the unit's last site, or None where that is not known. The days are estimates in
    ISO form, or None where the periods have no dates.
    """

    machine: str
    unit: int
    rented: bool
    period: str
    order: int
    site: str
    move_hours: float
    working_hours: float
    overtime_hours: float
    volume: float
    carries_on: bool = False
    move_km: float | None = None
    first_day: str | None = None
    last_day: str | None = None


@dataclass(frozen=True)
class Stock:
    """One cargo of any store, in a period in which it has any. `stock` is at the period's close."""

    place: str
    cargo: str
    period: str
    added: float
    taken: float
    stock: float


@dataclass(frozen=True)
class Roadside:
    """One assortment of one site, in a period in which it has any. `stock` is at the period's close."""

    site: str
    assortment: str
    period: str
    cut: float
    shipped: float
    discarded: float
    stock: float
    downgraded: float = 0.0  # to another assortment
    regraded: float = 0.0  # from others


@dataclass(frozen=True)
class Order:
    """A supplier's deliveries in one period. `share` is of all of that cargo bought then, and tiers count from 1."""

    supplier: str
    period: str
    quantity: float
    share: float
    tier: int
    price: float
    cost: float
    saving: float
    cargo: str


@dataclass(frozen=True)
class Fleet:
    """One cargo's trucks in one period. Owned trucks are put to work before hired ones."""

    cargo: str
    period: str
    loads: float
    owned: int
    hired: int
    idle_owned: int
    idle_hired: int
    tier: int | None
    price: float | None
    cost: float
    haulier: bool = False


@dataclass(frozen=True)
class Shipment:
    """The trains or ships on one lane in one period, with all that they carry, cost and emit."""

    origin: str
    destination: str
    period: str
    departures: int
    quantity: float
    cost: float
    co2: float


@dataclass(frozen=True)
class Production:
    """One plant in one period. `own_capacity` is what is available, and `capacity` adds the extra bought."""

    plant: str
    product: str
    period: str
    intake: float
    made: float
    own_capacity: float
    capacity: float
    extra_capacity: float
    stock: float
    extra_room: float


@dataclass(frozen=True)
class Intake:
    """One cargo of one plant in one period. `stock` is at the period's close."""

    plant: str
    cargo: str
    period: str
    received: float
    used: float
    stock: float


@dataclass(frozen=True)
class TerminalUse:
    """One cargo of one terminal, in a period in which it has any. `stock` is at the period's close."""

    terminal: str
    cargo: str
    period: str
    received: float
    sent: float
    stock: float


@dataclass(frozen=True)
class Delivery:
    """One row of demand. `short` is what is missing from its commitment, and `penalty` what that costs."""

    customer: str
    product: str
    period: str
    target: float
    shipped: float
    lost: float
    committed: float
    short: float
    penalty: float


@dataclass(frozen=True)
class QuotaUse:
    """One sum that a quota limits. `outside` is how far the `amount` is past a limit, at a cost of `penalty`."""

    quota: str
    measure: str
    first: str
    last: str
    least: float | None
    most: float | None
    amount: float
    outside: float
    penalty: float


@dataclass(frozen=True)
class Line:
    """One item of a breakdown."""

    item: str
    amount: float


class Entry(NamedTuple):
    """One cost in the ledger, where and when it arises. One that is paid once for all periods has no `period`."""

    item: str
    place: str
    period: str | None
    amount: float
    cargo: str = ""  # blank where it is for all that the place cuts, makes or keeps
    to: str = ""  # for a flow
    machine: str = ""  # for its work


@dataclass(frozen=True, kw_only=True)
class Figures:
    """All that the audit computes. Where there is no plan, `objectives` is None and the tables are empty."""

    objectives: Objectives | None = None
    leases: tuple[str, ...] = ()
    assignments: tuple[Assignment, ...] = ()
    schedule: tuple[Stint, ...] = ()
    flows: tuple[Flow, ...] = ()
    sites: tuple[SiteUse, ...] = ()
    stocks: tuple[Stock, ...] = ()
    roadside: tuple[Roadside, ...] = ()
    orders: tuple[Order, ...] = ()
    trucks: tuple[Fleet, ...] = ()
    production: tuple[Production, ...] = ()
    intakes: tuple[Intake, ...] = ()
    demand: tuple[Delivery, ...] = ()
    quotas: tuple[QuotaUse, ...] = ()
    roads: tuple[BuiltRoad, ...] = ()
    terminals: tuple[TerminalUse, ...] = ()
    departures: tuple[Shipment, ...] = ()
    open: tuple[str, ...] = ()  # plants and terminals
    downgrades: tuple[Downgrade, ...] = ()
    revenue: tuple[Line, ...] = ()
    costs: tuple[Line, ...] = ()
    emissions: tuple[Line, ...] = ()
    ledger: tuple[Entry, ...] = field(default=(), repr=False)  # what `costs` sums up; not in the JSON
