"""A forest's relaxation by column generation. Only the hub is a model, and the sites' columns are priced in.

Any prices give a bound, so each round does. Left alone, the prices of the first rounds swing wildly from period to
period. So at first wood and hours may be moved between periods, and wood between many markets, for a small fee. That
rises until nothing moves.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from engine.model.restricted import Job
from engine.solve.bounds.columns import Priced
from engine.solve.bounds.links import Links
from engine.solve.compiled import NONE, Compiled
from engine.solve.highs import Clock, InteriorRelaxation, Interrupted, NumericalError, Relaxation
from engine.solve.matrix import USUAL_GAIN, Floats, Ints, Matrix
from engine.solve.parameters import PARAMETERS
from engine.solve.stands import Guide, Stands

_SLACK_PRICE = 30  # times a row's usual price
_FIRST_FEE, _LAST_FEE = 0.002, 0.1  # of the usual price
_NEAR, _FIRST_ROUNDS = 0.01, 8  # the fee doubles in each round once the gap is this small, or after so many
_AGE = 2  # rounds, after which a column that is of no use is dropped
_VARIETY = 0.2  # how much worse than a site's best job the one that is added may be
_TRACE = 0.1  # m³
_PRIMAL = 4  # HiGHS's simplex strategy


class Master:
    """`bound` holds for every plan within the limits of `lp`, and comes from `prices`. `x` is the last point."""

    def __init__(self, stands: Stands, hub: Compiled, money: float, clock: Clock) -> None:
        self.stands, self.hub, self.links, self._money, self._clock = stands, hub, Links(stands, hub), money, clock
        self.matrix = self.links.matrix
        elastic = self._elastic()
        self.is_large = stands.site_share.size > PARAMETERS.interior_size
        simplex: dict[str, Any] = {"solver": "simplex", "simplex_strategy": _PRIMAL}
        self.lp = InteriorRelaxation(elastic, clock) if self.is_large else Relaxation(elastic, clock, **simplex)
        self._slacks = slice(len(self.matrix.gain), len(elastic.gain))
        self._shifted = [_neighbours(rows) for rows in (self.links.arrivals, self.links.worked)]
        self._shifted.append(_rivals(stands, self.links.arrivals))
        rows = np.concatenate(self._shifted).ravel()
        count = len(rows) // 2
        self.lp.add_columns(
            np.full(count, -1e-3 * elastic.unit), rows, np.arange(count).repeat(2), np.tile([1.0, -1.0], count)
        )
        self._shifts = np.arange(len(elastic.gain), len(elastic.gain) + count, dtype=np.int32)
        self._size, self._fee, self._rounds = len(elastic.gain) + count, _FIRST_FEE, 0
        self._jobs: Ints = np.zeros((0, 3), np.int32)  # of each column that was priced in; NONE for an opening stock
        self._ages = np.zeros(0, int)
        self._random = np.random.default_rng(0)
        free = np.zeros(len(self.matrix.row_lower))
        self.prices = self._sound(free, Priced(stands, self.links, free, money))
        self.bound, self.value = self.matrix.bound_at(self.prices), -math.inf

    def _elastic(self) -> Matrix:
        """Before the right columns are in, obligations may be missed at a high price."""
        m, over, under = self.matrix, np.flatnonzero(self.hub.is_elastic), np.array(self.links.needs, int)
        worth = np.append(
            self.hub.matrix.row_worth[over], np.full(len(under), max(m.gain.max(initial=0), USUAL_GAIN * m.unit))
        )
        worth = worth if m.gain.any() else np.ones(len(worth))
        rows, signs = np.append(over, under), np.append(-np.ones(len(over)), np.ones(len(under)))
        wide = m.with_columns(-_SLACK_PRICE * worth, np.zeros(len(rows)), np.full(len(rows), np.inf))
        return wide.with_entries(rows, len(m.gain) + np.arange(len(rows)), signs)

    def rounds(self, within: float, most: int) -> Iterator[float]:
        """Yields the bound after each, until it is `within` this share of the value, or the `most` are done."""
        for _ in range(most):
            if self._clock.is_over:
                raise Interrupted
            before, self.value = self.value, self.lp.solve()
            if self.value == -math.inf:
                raise NumericalError
            self.x, (duals, reduced) = self.lp.point(), self.lp.prices()
            self._cut = self.x[self._size :], self._jobs
            duals = self.matrix.valid(duals)
            priced = Priced(self.stands, self.links, duals, self._money)
            if (bound := self._limited.bound_at(sound := self._sound(duals, priced))) < self.bound:
                self.bound, self.prices = bound, sound
            yield self.bound
            is_true = not self.x[self._shifts].any()
            if (is_true or self.is_large) and self.gap <= within and self._fee >= _LAST_FEE * self.is_large:
                return
            self._forget(reduced)
            self._raise_fee(duals, (self.value - before) / max(abs(self.value), 1))
            if not self._add(priced, duals) and is_true:
                return

    @property
    def gap(self) -> float:
        return (self.bound - self.value) / max(abs(self.value), 1)

    @property
    def jobs(self) -> set[Job]:
        """Those of the last point, and others that were lately worth a look."""
        k, s, t = list(self.stands.k), list(self.stands.s), list(self.stands.t)
        return {(k[job[0]], s[job[1]], t[job[2]]) for job in self._jobs.tolist() if job[0] != NONE}

    def poor_lanes(self, kept: int) -> set[tuple[str, str, str]]:
        """All but each site's best few for each kind of wood, at the markets' mean prices."""
        stands, is_there = self.stands, self.links.arrivals != NONE
        price = -(np.append(self.prices, 0)[self.links.arrivals]).sum(axis=1) / np.maximum(is_there.sum(axis=1), 1)
        has_lane, co2_price = np.isfinite(stands.haul_cost), np.append(self.prices, 0)[self.links.accounts["co2"]]
        haul = self._money * np.where(has_lane, stands.haul_cost, 0) + co2_price * stands.haul_co2
        cost = np.where(has_lane, haul, np.inf)
        sites, poor = list(stands.s), set[tuple[str, str, str]]()
        for wood in stands.woods:
            own = np.flatnonzero([cargo == wood for _, cargo in stands.markets])
            for site, markets in zip(sites, own[np.argsort(cost[:, own] - price[own])[:, kept:]].tolist(), strict=True):
                poor.update((site, stands.markets[m][0], wood) for m in markets)
        return poor

    @property
    def _limited(self) -> Matrix:
        size = len(self.matrix.gain)
        return replace(self.matrix, lower=self.lp.lower[:size], upper=self.lp.upper[:size])

    def limit(self, columns: Ints, lower: Floats, upper: Floats) -> None:
        """From here on the bound is for the plans within these limits only."""
        self.lp.limit(columns, lower, upper)
        self.bound = self._limited.bound_at(self.prices)

    def proves_infeasible(self) -> bool:
        """Where the last point misses an obligation: whether every point does, by a master with nothing to gain."""
        if self.x[self._slacks].max(initial=0) < _TRACE:
            return False
        m = self.hub.matrix
        hub = replace(self.hub, matrix=m.with_objective(np.zeros(len(m.gain)), 0.0))
        return any(bound < -1 for bound in Master(self.stands, hub, 0.0, self._clock).rounds(1e-3, 40))

    def _sound(self, prices: Floats, priced: Priced) -> Floats:
        """With each site's volume and opening stock priced at their best use, so that no column has a gain left."""
        sound = np.append(prices, 0)
        sound[self.links.volume] = priced.worth.max(axis=(0, 2), initial=0)
        stocks = priced.routing.value[:, :, 0]
        sound[self.links.opening] = np.where(np.isfinite(stocks), stocks, sound[self.links.opening])
        return sound[:-1]

    def _raise_fee(self, duals: Floats, gained: float) -> None:
        """A large master cannot afford the many rounds that follow a hasty rise, and never closes its shifts."""
        self._rounds += 1
        if self.is_large:
            self._fee = min(self._fee * (2 if gained < _NEAR / 2 else 1), _LAST_FEE)
        elif self.gap < _NEAR or self._rounds > _FIRST_ROUNDS:
            self._fee *= 2
        if self._fee > _LAST_FEE:
            self._fee = 2 * _LAST_FEE
            self.lp.limit(self._shifts, 0, 0)
            return
        usual = [np.full(len(rows), np.median(np.abs(duals[rows]))) for rows in self._shifted if len(rows)]
        self.lp.set_gains(self._shifts, -self._fee * np.concatenate([np.zeros(0), *usual]))

    def _forget(self, reduced: Floats) -> None:
        """Each site keeps its best column, or else those behind a road would never show together what it is worth."""
        reduced, site, best = reduced[self._size :], self._jobs[:, 1], np.full(len(self.stands.s) + 1, -np.inf)
        np.maximum.at(best, site, reduced)
        is_idle = (reduced < np.minimum(best[site], -1e-6 * self.matrix.unit)) & (self._cut[0] < _TRACE)
        self._ages = np.where(is_idle, self._ages + 1, 0)
        old = self._ages > _AGE * (1 + 2 * self.is_large)
        self.lp.drop_columns(np.append(np.zeros(self._size, bool), old))
        self._jobs, self._ages = self._jobs[~old], self._ages[~old]

    def _add(self, priced: Priced, duals: Floats) -> bool:
        """For each site one of its better jobs, and for each shift one of its better sites. Tells if any will pay."""
        stands = self.stands
        gain = np.maximum(priced.worth - np.append(duals, 0)[self.links.volume][:, None], 0)
        gain *= 1 + _VARIETY * self._random.random(gain.shape, np.float32)
        (machines, sites, periods), chosen = gain.shape, np.zeros(gain.shape, bool)
        k, t = np.divmod(gain.transpose(1, 0, 2).reshape(sites, -1).argmax(axis=1), periods)
        chosen[k, np.arange(sites), t] = True
        best_sites = (gain * np.sqrt(stands.volume)[:, None]).argmax(axis=1)
        chosen[np.arange(machines)[:, None], best_sites, np.arange(periods)] = True
        jobs = np.argwhere(chosen & (gain > 0)).astype(np.int32)
        stocks = np.nonzero((stands.opening > 0) & np.isfinite(priced.routing.value[:, :, 0]))
        new = priced.columns(jobs[:, 0], jobs[:, 1], jobs[:, 2], (stocks[0], stocks[1]))
        self.lp.add_columns(new.gain, new.rows, new.columns, new.values)
        self._jobs = np.concatenate([self._jobs, jobs, np.full((len(stocks[0]), 3), NONE, np.int32)])
        self._ages = np.append(self._ages, np.zeros(len(new.gain), int))
        reduced = new.gain - np.bincount(new.columns, new.values * duals[new.rows], len(new.gain))
        return bool((reduced > 1e-6 * self.matrix.unit).any())

    def guide(self) -> Guide:
        stands, hub, (amounts, jobs) = self.stands, self.hub, self._cut
        prices = np.append(self.prices, 0)
        prices[self.links.deadline] = prices[self.links.placed] = 0  # they say what must be done, not what it earns
        priced, cut = Priced(stands, self.links, prices[:-1], self._money), np.zeros(stands.rate.shape)
        np.add.at(cut, tuple(jobs[jobs[:, 0] != NONE].T), amounts[jobs[:, 0] != NONE])
        budgets = np.append(hub.is_elastic, np.zeros(len(self.prices) - len(hub.rules), bool))
        gains, k, t = (
            self.matrix.priced(self.prices * budgets)[0],
            hub.counted("machine", stands.k),
            hub.counted("period", stands.t),
        )

        def by_shift(name: str, values: Floats) -> Floats:
            found, columns = np.zeros(stands.hours.shape), np.flatnonzero(hub.named(name))
            found[k[columns], t[columns]] = values[columns]
            return found

        built = {key[0] for (name, key), x in zip(hub.variables, self.x, strict=False) if name == "road" and x > 0.4}
        return Guide(
            cut=cut,
            hours=by_shift("crew_regular", self.x) + by_shift("crew_overtime", self.x),
            margin=priced.own + priced.wood,
            lease=priced.lease,
            is_open=np.array([built.issuperset(stands.chain.roads_to[site]) for site in stands.s]),
            costs={name: -by_shift(name, gains) for name in ("crew_regular", "crew_overtime", "rented", "moves_made")},
            price=float(np.median(np.abs(np.append(self.prices, 0)[self.links.arrivals]))) if stands.markets else 0.0,
        )


def _neighbours(table: Ints) -> Ints:
    """Each pair of a table's rows in successive periods, both ways round."""
    pairs = [pair for rows in table for pair in pairwise(rows[rows != NONE])]
    return np.array([*pairs, *(pair[::-1] for pair in pairs)], np.int32).reshape(-1, 2)


def _rivals(stands: Stands, arrivals: Ints) -> Ints:
    """For a wood with many markets, the row of each with that of the first, in each period and both ways round."""
    pairs: list[tuple[int, int]] = []
    for wood in stands.woods:
        own = arrivals[[cargo == wood for _, cargo in stands.markets]]
        if len(own) > PARAMETERS.markets:
            pairs += [(rows[0], row) for rows in (rows[rows != NONE] for rows in own.T) for row in rows[1:]]
    return np.array([*pairs, *(pair[::-1] for pair in pairs)], np.int32).reshape(-1, 2)
