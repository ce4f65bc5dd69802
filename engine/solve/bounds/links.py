"""The rows that tie a forest's sites to the hub's model, and what a m³ puts in each.

Each array of rows holds NONE where there is no such row.
"""

from dataclasses import replace
from itertools import product

import numpy as np

from engine.model.builder import FOREST, Key
from engine.scenario.schema import Quota
from engine.solve.compiled import NONE, Compiled
from engine.solve.matrix import Ints
from engine.solve.stands import Stands


class Links:
    """`matrix` is the hub's with these rows after its own. The sites' columns are left to be priced in."""

    def __init__(self, stands: Stands, hub: Compiled) -> None:
        self._stands, self._hub = stands, hub
        self._column = {variable: number for number, variable in enumerate(hub.variables)}
        self._limits: list[tuple[float, float]] = []
        self._entries: list[tuple[int, int, float]] = []
        self.needs: list[int] = []  # the rows that doing nothing would break
        self._sums()
        self._rates()
        self._sites()
        m, (lower, upper) = hub.matrix, np.array(self._limits).reshape(-1, 2).T
        longer = replace(m, row_lower=np.append(m.row_lower, lower), row_upper=np.append(m.row_upper, upper))
        rows, columns, values = np.array(self._entries).reshape(-1, 3).T
        self.matrix = longer.with_entries(rows.astype(np.int32), columns.astype(np.int32), values)

    def _row(self, lower: float, upper: float, column: int | None = None, rate: float = -1.0) -> int:
        row = len(self._hub.rules) + len(self._limits)
        self._limits.append((lower, upper))
        if column is not None:
            self._entries.append((row, column, rate))
        if lower > 0:
            self.needs.append(row)
        return row

    def _sum(self, name: str, key: Key) -> int:
        """A variable of the hub equals the sites' sum."""
        column = self._column.get((name, key))
        return NONE if column is None else self._row(0, 0, column)

    def _by_period(self, name: str, keys: list[Key]) -> Ints:
        periods = self._stands.chain.periods
        rows = [self._sum(name, (*key, period)) for key, period in product(keys, periods)]
        return np.array(rows, np.int32).reshape(len(keys), len(periods))

    def _sums(self) -> None:
        stands, chain, m = self._stands, self._stands.chain, self._hub.matrix
        self.arrivals = self._by_period("flow", [(FOREST, *market) for market in stands.markets])  # [m, t]
        self.worked, self.moves = (self._by_period(n, [(k,) for k in stands.k]) for n in ("worked", "moves_due"))
        matters = (m.gain != 0) | (np.bincount(m.columns, minlength=len(m.gain)) > 0)
        self.accounts = dict.fromkeys(("co2", "jobs", "development"), NONE)
        for name in self.accounts:
            if (column := self._column.get(("forest_sum", (name,)))) is not None and matters[column]:
                self.accounts[name] = self._row(0, 0, column)

        def rows_of(quota: Quota) -> Ints:
            return self._by_period("forest_quota", [(quota.id,)]).ravel()

        stocks = (quota for quota in chain.scenario.quotas if quota.measure == "stock")
        self.cut_quotas = [(rows_of(quota), counts) for quota, counts in stands.cut_quotas]  # [t], and [s]
        self.stock_quotas = [(rows_of(quota), stands.counts_in(quota)) for quota in stocks]  # [t], and [s, a]

    def _rates(self) -> None:
        """For a m³ of each job [k, s, t], and for an hour of a row on a site [k, s]."""
        stands = self._stands
        self.hours_each = np.divide(1, stands.rate, out=np.zeros(stands.rate.shape), where=stands.rate > 0)
        most = np.minimum(stands.output, np.where(stands.is_harvester[:, None], stands.volume, np.inf))[:, :, None]
        moves, is_crew = stands.of_machines("moves") > 0, np.isin(list(stands.k), list(stands.chain.crews))
        visit = np.where(is_crew[:, None, None], most, np.minimum(most, stands.rate * stands.hours[:, None, :]))
        self.moves_each = np.divide(moves[:, None, None], visit, out=np.zeros(visit.shape), where=visit > 0)
        for crew in (stands.chain.machines[name] for name in stands.chain.crews):
            if crew.start_site:
                self.moves_each[stands.k[crew.id], stands.s[crew.start_site]] = 0
        # One that stays counts in full for as few hours as it may work.
        least = np.maximum(stands.of_machines("min_hours"), 1) * np.where(stands.share > 0, stands.share, 1).min(axis=1)
        full = np.where(moves, stands.of_machines("regular_hours") + stands.of_machines("overtime_hours"), least)
        self.hourly = {
            "jobs": np.outer(stands.of_machines("jobs_per_hour"), stands.of_sites("unemployment")),
            "development": np.outer(1 / np.maximum(full, 1e-9), stands.weight),
        }

    def _sites(self) -> None:
        stands = self._stands
        self.volume, self.deadline = np.full((2, len(stands.s)), NONE, np.int32)
        self.storage = np.full(stands.site_share.shape, NONE, np.int32)  # [s, t]
        self.opening = np.full(stands.opening.shape, NONE, np.int32)  # [s, a]
        self.road = np.array([self._column.get(("road", (site.road,)), NONE) for site in stands.sites], np.int32)
        for s, (site, volume) in enumerate(zip(stands.sites, stands.volume, strict=True)):
            if volume:
                is_public = site.road is None
                self.volume[s] = (
                    self._row(-np.inf, volume) if is_public else self._row(-np.inf, 0, self.road[s], -volume)
                )
            if site.cut_by and site.volume:
                self.deadline[s] = self._row(site.volume, np.inf)
            if 0 < site.storage < volume + stands.opening[s].sum():
                self.storage[s] = [self._row(-np.inf, site.storage) for _ in stands.t]
            for a in np.flatnonzero(stands.opening[s]):
                self.opening[s, a] = self._row(stands.opening[s, a], stands.opening[s, a])
        self.placed = np.full(stands.rate.shape, NONE, np.int32)  # a chipper's placement is left out
        for row in stands.chain.scenario.placements:
            if stands.is_harvester[k := stands.k[row.machine]]:
                self.placed[k, stands.s[row.site], stands.t[row.period]] = self._row(max(row.hours, 1), np.inf)
