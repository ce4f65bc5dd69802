"""The sites' columns at given prices. Each is a m³ that one crew cuts in one period, with its wood's routes."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.scenario.cargoes import CHIPS
from engine.solve.bounds.links import Links
from engine.solve.bounds.routing import KEEP, LEAVE, Routing
from engine.solve.compiled import NONE
from engine.solve.matrix import Floats, Ints
from engine.solve.stands import Stands


@dataclass(frozen=True, eq=False)
class Columns:
    """By entry, in column order."""

    gain: Floats
    rows: Ints
    columns: Ints
    values: Floats


class Priced:
    """`worth` [k, s, t] is a harvester's job's reduced gain for a m³, before the price of its site's volume.

    `money` is 1, or 0 where the goal is not the score.
    """

    def __init__(self, stands: Stands, links: Links, prices: Floats, money: float) -> None:
        self._stands, self._links, self._money = stands, links, money
        y = np.append(prices, 0)  # for NONE
        self.routing = Routing(stands, self._sold(y), self._kept(y), self._left())
        hourly = money * stands.of_machines("travel_cost")[:, None] * stands.km
        hourly = hourly + sum(y[links.accounts[name]] * rates for name, rates in links.hourly.items())
        self.own = -(hourly[:, :, None] + y[links.placed]) * links.hours_each  # before the crew's time
        jobs = self.own - y[links.worked][:, None] * links.hours_each - y[links.moves][:, None] * links.moves_each
        jobs[stands.rate == 0] = -np.inf
        chipping = (
            np.where(stands.is_harvester[:, None, None], -np.inf, jobs) if not stands.is_harvester.all() else None
        )
        self._chipper = np.full(stands.site_share.shape, NONE)  # [s, t]
        has_yield = (stands.yields > 0)[:, :, None]
        self.wood = (stands.yields[:, :, None] * np.where(has_yield, self.routing.value, 0)).sum(axis=1)  # [s, t]
        if chipping is not None:
            chips = np.maximum(chipping.max(axis=0) + self.routing.value[:, stands.a[CHIPS]], 0)
            self._chipper = np.where(chips > 0, chipping.argmax(axis=0), NONE)
            self.wood += stands.of_sites("waste_ratio")[:, None] * chips
        self.wood -= (money * stands.of_sites("cut_cost") + y[links.deadline])[:, None]
        for rows, counts in links.cut_quotas:
            self.wood -= np.outer(counts, y[rows])
        self.lease = money * np.where(stands.is_leased, 0, stands.of_sites("lease_cost"))
        self._lease_each = self.lease / np.where(stands.volume > 0, stands.volume, 1)
        self.worth = jobs + (self.wood - self._lease_each[:, None])
        self.worth[~stands.is_harvester] = -np.inf

    def _sold(self, y: Floats) -> Floats:
        stands, links = self._stands, self._links
        has_lane = np.isfinite(stands.haul_cost)
        haul = self._money * np.where(has_lane, stands.haul_cost, 0) + y[links.accounts["co2"]] * stands.haul_co2
        price = np.where(links.arrivals == NONE, -np.inf, -y[links.arrivals])
        sold: Floats = price - np.where(has_lane, haul, np.inf)[:, :, None]
        return sold - np.where(stands.is_closed, np.inf, 0)[:, None, :]

    def _kept(self, y: Floats) -> Floats:
        stands = self._stands
        holding = np.where(stands.of_sites("storage") > 0, self._money * stands.of_sites("holding_cost"), np.inf)
        kept = np.repeat(-(holding[:, None] + y[self._links.storage])[:, None, :], len(stands.a), axis=1)
        kept[:, :, -1] += self._money * self._stock_values()
        for rows, counts in self._links.stock_quotas:
            kept -= counts[:, :, None] * y[rows]
        kept[:, -2:] = -np.inf  # residue and chips do not keep
        return kept

    def _stock_values(self) -> Floats:
        return np.array([self._stands.chain.stock_values.get(wood, 0.0) for wood in self._stands.woods])

    def _left(self) -> Floats:
        cost = self._stands.chain.settings.discard_cost
        return np.append(np.full(len(self._stands.a) - 2, -np.inf if cost is None else -self._money * cost), [0, 0])

    def columns(self, k: Ints, s: Ints, t: Ints, stocks: tuple[Ints, Ints]) -> Columns:
        """For these jobs, and then for the opening `stocks` of these sites and kinds of wood."""
        stands, links, each = self._stands, self._links, np.arange(len(k))
        new = _Entries(len(k) + len(stocks[0]))
        new.gain[each] = -self._money * stands.of_sites("cut_cost")[s] - self._lease_each[s]
        for rows in (links.volume[s], links.deadline[s]):
            new.add(rows, each, 1.0)
        for rows, counts in links.cut_quotas:
            new.add(rows[t], each, counts[s])
        self._work(new, each, k, s, t, np.ones(len(k)))
        amounts, chipped = stands.yields[s], np.flatnonzero(self._chipper[s, t] != NONE)
        amounts[chipped, -1] = stands.of_sites("waste_ratio")[s[chipped]]
        self._work(new, chipped, self._chipper[s, t][chipped], s[chipped], t[chipped], amounts[chipped, -1])
        job, wood = np.nonzero(amounts)
        own, ones = len(k) + np.arange(len(stocks[0])), np.ones(len(stocks[0]))
        new.add(links.opening[stocks], own, 1.0)
        lots: tuple[Any, ...] = (
            (job, own),
            (s[job], stocks[0]),
            (wood, stocks[1]),
            (t[job], 0 * own),
            (amounts[job, wood], ones),
        )
        self._route(new, *(np.concatenate(pair) for pair in lots))
        return new.merged()

    def _work(self, new: "_Entries", columns: Ints, k: Ints, s: Ints, t: Ints, amount: Floats) -> None:
        stands, links = self._stands, self._links
        hours = amount * links.hours_each[k, s, t]
        new.gain[columns] -= self._money * stands.of_machines("travel_cost")[k] * stands.km[k, s] * hours
        new.add(links.worked[k, t], columns, hours)
        new.add(links.placed[k, s, t], columns, hours)
        new.add(links.moves[k, t], columns, amount * links.moves_each[k, s, t])
        for name, rates in links.hourly.items():
            new.add(np.full(len(k), links.accounts[name]), columns, hours * rates[k, s])

    def _route(self, new: "_Entries", column: Ints, site: Ints, wood: Ints, first: Ints, amount: Floats) -> None:
        stands, links = self._stands, self._links
        holding, left, values = stands.of_sites("holding_cost"), self._left(), self._stock_values()
        for t, lots, now, action in self.routing.follow(site, wood, first):
            sold, m = lots[action >= 0], action[action >= 0]
            new.add(links.arrivals[m, t], column[sold], amount[sold])
            new.add(np.full(len(m), links.accounts["co2"]), column[sold], amount[sold] * stands.haul_co2[site[sold], m])
            kept, a = lots[action == KEEP], now[action == KEEP]
            new.add(links.storage[site[kept], t], column[kept], amount[kept])
            for rows, counts in links.stock_quotas:
                new.add(np.full(len(a), rows[t]), column[kept], amount[kept] * counts[site[kept], a])
            gain = np.where(action == LEAVE, left[now], 0)
            gain[action >= 0] = -self._money * stands.haul_cost[site[sold], m]
            gain[action == KEEP] = self._money * (values[a] * (t == len(stands.t) - 1) - holding[site[kept]])
            np.add.at(new.gain, column[lots], gain * amount[lots])


class _Entries:
    def __init__(self, count: int) -> None:
        self.gain = np.zeros(count)
        self._parts: list[tuple[Ints, Ints, Floats]] = []

    def add(self, rows: Ints, columns: Ints, values: Floats | float) -> None:
        self._parts.append((rows, columns, np.broadcast_to(values, len(rows))))

    def merged(self) -> Columns:
        rows, columns, values = map(np.concatenate, zip(*self._parts, strict=True))
        is_entry, size = (rows != NONE) & (values != 0), int(rows.max(initial=0)) + 1
        places, same = np.unique((columns * np.int64(size) + rows)[is_entry], return_inverse=True)
        sums = np.bincount(same, values[is_entry]).astype(float)
        return Columns(self.gain, (places % size).astype(np.int32), (places // size).astype(np.int32), sums)
