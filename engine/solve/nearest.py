"""The schedule that differs least from an earlier one, with early changes counting for more than late ones."""

from dataclasses import replace

import numpy as np

from engine.model.variables import Rank
from engine.plan import Plan
from engine.plan.schedule import Schedule, Visit
from engine.scenario import Scenario
from engine.scenario.chain import chain_of
from engine.solve import highs
from engine.solve.goals import compile_for
from engine.solve.matrix import Floats, Matrix
from engine.solve.options import Goal
from engine.solve.points import whole_numbers_of
from engine.solve.trials import Timer

_FEW_VISITS = 400  # possible ones. With more, only those near a known schedule are tried.


class Nearest:
    """The scenario's model with a price on each change to `old`.

    Loads may be fractions in it, so a schedule that it gives has yet to be solved and audited.
    """

    def __init__(self, scenario: Scenario, old: Schedule) -> None:
        self._scenario, self._old = scenario, old
        self._compiled = compiled = compile_for(scenario, Goal())
        self._model = replace(compiled.matrix, whole=compiled.matrix.whole & (compiled.rank != Rank.LOADS))
        jobs = np.flatnonzero(np.isin(compiled.rank, (Rank.PLACEMENT, Rank.VISIT))).tolist()
        self._columns = {Visit(*compiled.variables[column][1]): column for column in jobs}

    def possible(self, price: float, timer: Timer) -> Schedule | None:
        """One that keeps every rule, where a change in the last period costs `price`. None if none was found."""
        return self._solve(price, self._near_old(), None, timer)

    def between(self, best: Plan, price: float, timer: Timer) -> Schedule | None:
        """The same, from the visits of the old schedule and of the best plan."""
        model = self._model
        whole = whole_numbers_of(best, self._compiled, chain_of(self._scenario)).round()
        start = highs.solve_mip(model.fixed(model.whole, whole).relaxed(), clock=timer).x
        return self._solve(price, {*self._old.visits, *Schedule.of(best).visits}, start, timer)

    def _solve(self, price: float, allowed: set[Visit], start: Floats | None, timer: Timer) -> Schedule | None:
        ruled_out = np.zeros(len(self._model.gain), bool)
        if len(self._columns) > _FEW_VISITS:
            ruled_out[[column for visit, column in self._columns.items() if visit not in allowed]] = True
        model, kept = self._priced(self._model.fixed(ruled_out, np.zeros(len(ruled_out))), price)
        if start is not None:
            start = np.concatenate([start, np.minimum(start[kept], 1)])
        x = highs.solve_mip(model, clock=timer, start=start, mip_rel_gap=0.0, mip_abs_gap=price / 20).x
        if x is None:
            return None
        return Schedule(self._scenario.periods, tuple(visit for visit, at in self._columns.items() if x[at] > 0.5))

    def _priced(self, model: Matrix, price: float) -> tuple[Matrix, list[int]]:
        """Also the columns of the old visits. Each gets one more, which is 1 if any machine at all still goes there."""
        old = set(self._old.visits)
        prices = np.zeros(len(model.gain))
        for visit, column in self._columns.items():
            prices[column] = price * self._old.weight(visit.period)
        kept = [column for visit, column in self._columns.items() if visit in old]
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
        chain, near = chain_of(self._scenario), set[Visit]()
        for machine, site, period in (*self._old.visits, *chain.placed):
            periods = [each for each in chain.periods if each == period or chain.share(machine, each)]
            at = periods.index(period)
            near |= {Visit(machine, site, each) for each in periods[max(at - 1, 0) : at + 2]}
        due = {site.id for site in chain.sites.values() if site.cut_by} | {q.place for q in self._scenario.quotas}
        due -= {visit.site for visit in self._old.visits if visit in self._columns}
        return near | {visit for visit in self._columns if visit.site in due}
