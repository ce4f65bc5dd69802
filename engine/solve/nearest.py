"""The schedule that differs least from an earlier one, with early changes counting for more than late ones."""

from dataclasses import replace
from itertools import product

import numpy as np

from engine.model.variables import Rank
from engine.plan import Plan
from engine.plan.schedule import Schedule, Visit
from engine.scenario import Scenario
from engine.scenario.chain import chain_of
from engine.solve import highs
from engine.solve.goals import compile_for
from engine.solve.heuristics.schedules import restrict
from engine.solve.matrix import Matrix
from engine.solve.options import Goal
from engine.solve.points import whole_numbers_of
from engine.solve.size import Size
from engine.solve.trials import Timer

_FEW_VISITS = 400  # possible ones. With more, only those near a known schedule are tried.


class Nearest:
    """The scenario's model with a price on each change to `old`.

    Loads may be fractions in it, so a schedule that it gives has yet to be solved and audited.
    """

    def __init__(self, scenario: Scenario, old: Schedule) -> None:
        self._scenario, self._chain, self._old = scenario, chain_of(scenario), old

    def possible(self, price: float, timer: Timer) -> Schedule | None:
        """One that keeps every rule, where a change in the last period costs `price`. None if none was found."""
        return self._solve(price, self._near_old(), None, timer)

    def between(self, best: Plan, price: float, timer: Timer) -> Schedule | None:
        """The same, from the visits of the old schedule and of the best plan."""
        return self._solve(price, {*self._old.visits, *Schedule.of(best).visits}, best, timer)

    def _solve(self, price: float, allowed: set[Visit], best: Plan | None, timer: Timer) -> Schedule | None:
        is_few = Size.of(self._scenario).jobs <= _FEW_VISITS
        compiled = compile_for(self._scenario, Goal()) if is_few else restrict(self._chain, Goal(), allowed)
        model = replace(compiled.matrix, whole=compiled.matrix.whole & (compiled.rank != Rank.LOADS))
        jobs = np.flatnonzero(np.isin(compiled.rank, (Rank.PLACEMENT, Rank.VISIT))).tolist()
        columns, start = {Visit(*compiled.variables[column][1]): column for column in jobs}, None
        if best:
            whole = whole_numbers_of(best, compiled, self._chain).round()
            start = highs.solve_mip(model.fixed(model.whole, whole).relaxed(), clock=timer).x
        model, kept = self._priced(model, columns, price)
        if start is not None:
            start = np.concatenate([start, np.minimum(start[kept], 1)])
        x = highs.solve_mip(model, clock=timer, start=start, mip_rel_gap=0.0, mip_abs_gap=price / 20).x
        if x is None:
            return None
        return Schedule(self._scenario.periods, tuple(visit for visit, at in columns.items() if x[at] > 0.5))

    def _priced(self, model: Matrix, columns: dict[Visit, int], price: float) -> tuple[Matrix, list[int]]:
        """Also the columns of the old visits. Each gets one more, which is 1 if any machine at all still goes there."""
        old = set(self._old.visits)
        prices = np.zeros(len(model.gain))
        for visit, column in columns.items():
            prices[column] = price * self._old.weight(visit.period)
        kept = [column for visit, column in columns.items() if visit in old]
        rewards, ones = prices[kept], np.ones(len(kept))
        prices[kept] = 0
        rows, added = len(model.row_lower) + np.arange(len(kept)), len(model.gain) + np.arange(len(kept))
        model = replace(
            model,
            gain=model.gain - prices,
            row_lower=np.append(model.row_lower, -np.inf * ones),
            row_upper=np.append(model.row_upper, 0 * ones),
        ).with_columns(rewards, 0 * ones, ones)
        return model.with_entries(np.tile(rows, 2), np.append(added, kept), np.append(ones, -ones)), kept

    def _near_old(self) -> set[Visit]:
        """The old and the placed visits, the same a period off, and all to a site that is owed work and has lost it."""
        chain, near = self._chain, set[Visit]()
        for machine, site, period in (*self._old.visits, *chain.placed):
            periods = [each for each in chain.periods if each == period or chain.share(machine, each)]
            at = periods.index(period)
            near |= {Visit(machine, site, each) for each in periods[max(at - 1, 0) : at + 2]}
        due = {site.id for site in chain.sites.values() if site.cut_by} | {q.place for q in self._scenario.quotas}
        due -= {visit.site for visit in self._old.visits if self._can_make(visit)}
        return near | set(map(Visit._make, product(chain.machines, due & chain.sites.keys(), chain.periods)))

    def _can_make(self, visit: Visit) -> bool:
        chain = self._chain
        return visit.machine in chain.machines and visit.site in chain.sites and chain.can_work(*visit)
