"""Quantities and money by period, for a plan or for what happened. An account needs no scenario to be read.

Accounts are stored in the workspace: give any new field a default.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from typing import Literal, NamedTuple, Self

from engine.scenario.chain import Chain

REVENUE = "revenue"  # an item beside those of COSTS
NOISE = 1e-6

Basis = Literal["planned", "planned rates", "actual prices", "entered"]
Kind = Literal["place", "cargo", "period"]
Names = Mapping[tuple[Kind, str], str]


class Key(NamedTuple):
    """Names a figure. In a total, a blank place or cargo stands for all.

    | Measure | Place | Is |
    |---|---|---|
    | cut | site | By assortment |
    | sold, committed | customer | What it got, and what it was promised |
    | received | plant or terminal | What arrived there |
    | bought | supplier | What it delivered |
    | hauled | | Wood from the roadsides to plants and terminals |
    | stock, gain | store | The closing stock, and its rise in the period |
    | hours | row of machines | Paid hours, with moves |
    """

    measure: str
    place: str = ""
    cargo: str = ""


class Quantity(NamedTuple):
    key: Key
    period: str
    amount: float


class Money(NamedTuple):
    """Revenue or a cost. `driver` is the quantity that it grows with, and `basis` says how it is known.

    A lease that is never worked has no `period`.
    """

    item: str
    period: str | None
    amount: float
    driver: Key | None = None
    basis: Basis = "planned"

    @property
    def profit(self) -> float:
        return self.amount if self.item == REVENUE else -self.amount


@dataclass(frozen=True)
class Account:
    periods: tuple[str, ...] = ()
    quantities: tuple[Quantity, ...] = ()
    money: tuple[Money, ...] = ()
    units: dict[str, str] = field(default_factory=dict)  # by product
    currency: str = ""

    def __add__(self, later: Self) -> "Account":
        parts = self.periods + later.periods, self.quantities + later.quantities, self.money + later.money
        return Account(*parts, later.units | self.units, self.currency or later.currency)

    @property
    def profit(self) -> float:
        return sum(line.profit for line in self.money)

    def amount(self, item: str) -> float:
        return sum(line.amount for line in self.money if line.item == item)

    def total(self, key: Key, periods: Iterable[str] | None = None) -> float:
        by_period = self._totals.get(key, {})
        return sum(by_period.values() if periods is None else (by_period.get(period, 0.0) for period in periods))

    def keys(self, measure: str) -> list[Key]:
        return list(dict.fromkeys(row.key for row in self.quantities if row.key.measure == measure))

    def during(self, periods: Iterable[str]) -> "Account":
        """Without the money that has no period."""
        return self.renamed({period: period for period in periods})

    def renamed(self, names: Mapping[str, str], *, with_undated: bool = False) -> "Account":
        """Only the periods in `names`, each under its new name."""
        dated = (line._replace(period=names[at]) for line in self.money if (at := line.period or "") in names)
        return Account(
            tuple(names[period] for period in self.periods if period in names),
            tuple(row._replace(period=names[row.period]) for row in self.quantities if row.period in names),
            (*dated, *(line for line in self.money if with_undated and line.period is None)),
            self.units,
            self.currency,
        )

    def translated(self, names: Names) -> "Account":
        """Under other names for its places, cargoes and periods. What `names` lacks stays as it is."""

        def named(kind: Kind, name: str) -> str:
            return names.get((kind, name), name)

        def keyed(key: Key) -> Key:
            return Key(key.measure, named("place", key.place), named("cargo", key.cargo))

        return replace(
            self,
            quantities=tuple(row._replace(key=keyed(row.key)) for row in self.quantities),
            money=tuple(line._replace(driver=line.driver and keyed(line.driver)) for line in self.money),
            units={named("cargo", cargo): unit for cargo, unit in self.units.items()},
        ).renamed({period: named("period", period) for period in self.periods}, with_undated=True)

    @cached_property
    def _totals(self) -> dict[Key, dict[str, float]]:
        totals: dict[Key, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for key, period, amount in self.quantities:
            for place, cargo in product({key.place, ""}, {key.cargo, ""}):
                totals[Key(key.measure, place, cargo)][period] += amount
        return dict(totals)


def summed(chain: Chain, periods: Sequence[str], quantities: Iterable[Quantity], money: Iterable[Money]) -> Account:
    """With one row for all that differ only in their amount, and none for an amount of 0."""
    amounts: dict[tuple[Key, str], float] = defaultdict(float)
    for key, period, amount in quantities:
        amounts[key, period] += amount
    sums: dict[Money, float] = defaultdict(float)
    for line in money:
        sums[line._replace(amount=0)] += line.amount
    return Account(
        tuple(periods),
        tuple(Quantity(*key, amount) for key, amount in amounts.items() if amount),
        tuple(line._replace(amount=amount) for line, amount in sums.items() if amount),
        {name: chain.unit(name) for name in chain.products},
        chain.scenario.currency,
    )
