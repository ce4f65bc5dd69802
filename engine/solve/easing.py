"""The least change to some obligations that gives a scenario a plan."""

import math
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from engine.plan import Plan
from engine.plan.audit import AuditError, audit
from engine.plan.books import TOLERANCE, Books, exceeds
from engine.plan.figures import compute_figures
from engine.plan.plan import Status
from engine.scenario.chain import chain_of
from engine.scenario.editing.patches import Patch, patched
from engine.scenario.schema import Scenario
from engine.solve import highs
from engine.solve.matrix import Floats, Matrix
from engine.solve.obligations import Obligation
from engine.solve.points import decisions_at
from engine.solve.trials import Timer, Trials, attempt

_LEAST_CHANGE = 0.5  # of the time, which leaves the rest for bringing deadlines forward again


def ease(scenario: Scenario, free: Collection[Obligation], gap: float, timer: Timer) -> Plan:
    """A plan whose scenario differs from this one only in the `free` obligations.

    It is optimal where no smaller change would do, within the gap, and infeasible where no change to them is enough.
    It is not solved for profit, and has no bound.
    """
    has_deadline = any(kind == "deadline" for kind, _ in free)
    trials = Trials(scenario)
    matrix = _elastic(trials, free)
    outcome = attempt(matrix, timer.part(_LEAST_CHANGE if has_deadline else 1), mip_rel_gap=gap)
    if outcome.x is None or (plan := _plan_at(outcome.x, matrix, trials, scenario, free)) is None:
        status: Status = "infeasible" if outcome.ending == "infeasible" else "no_plan"
        return Plan(scenario=scenario, status=status, message="", method="direct", seconds=0)
    if outcome.ending == "solved":
        plan = replace(plan, status="optimal")
    for kind, (site, *_) in free:
        if kind == "deadline":
            plan = _earliest(plan, site, chain_of(scenario).sites[site].cut_by or "", timer)
    return plan


def _elastic(trials: Trials, free: Collection[Obligation]) -> Matrix:
    """Each limit of these obligations may be passed, at a cost of the share of itself by which it is.

    A quota's rows for several periods share one column, since they share their limit.
    """
    m, entries = trials.matrix, []
    columns: dict[tuple[Obligation, str], int] = {}
    sizes: dict[int, float] = {}
    for obligation in free:
        for row in trials.rows[obligation]:
            column = columns.setdefault((obligation, trials.compiled.rules[row][0]), len(m.gain) + len(columns))
            is_ceiling = math.isfinite(m.row_upper[row])
            sizes[column] = max(abs(m.row_upper[row] if is_ceiling else m.row_lower[row]), sizes.get(column, 1))
            entries.append((row, column, -1 if is_ceiling else 1))
    rows, places, signs = np.array(entries, dtype=int).reshape(-1, 3).T
    gain = -1 / np.array(list(sizes.values()), dtype=float)
    m = m.with_columns(gain, np.zeros(len(gain)), np.full(len(gain), np.inf))
    return m.with_entries(rows, places, signs.astype(float)).with_objective(m.gain, 0.0)


def _plan_at(
    x: Floats, matrix: Matrix, trials: Trials, scenario: Scenario, free: Collection[Obligation]
) -> Plan | None:
    """A point's plan, under the scenario changed to allow it. None if it fails the audit."""
    exact = highs.solve_mip(matrix.fixed(matrix.whole, x.round()).relaxed()).x
    point, chain = (x if exact is None else exact)[: len(trials.matrix.gain)], chain_of(scenario)
    books = Books(chain, decisions_at(point, trials.compiled, chain))
    changed = patched(scenario, [patch for obligation in free for patch in _allowing(books, obligation)])
    with suppress(AuditError):
        figures = audit(changed, books.decisions)
        return Plan(scenario=changed, status="feasible", message="", method="direct", seconds=0, **vars(figures))
    return None


def _allowing(b: Books, obligation: Obligation) -> Iterator[Patch]:
    """The changes to an obligation under which these decisions meet it."""
    kind, (name, *_) = obligation
    if kind == "budget":
        value = getattr(compute_figures(b).objectives, name)
        if exceeds(value, getattr(b.chain.scenario.budgets, name)):
            yield Patch("budgets", {}, {name: _above(value)})
    elif kind == "quota":
        quota = next(quota for quota in b.chain.scenario.quotas if quota.id == name)
        amounts = [b.measured(quota, window) for window in b.chain.windows(quota)]
        if exceeds(quota.least or 0, min(amounts)):
            yield Patch("quotas", {"id": name}, {"least": _below(min(amounts))})
        if quota.most is not None and exceeds(max(amounts), quota.most):
            yield Patch("quotas", {"id": name}, {"most": _above(max(amounts))})
    elif kind == "deadline":
        site, cut = b.chain.sites[name], 0.0
        for period in b.chain.periods:
            cut += b.output[name, "harvester", period]
            if period in b.chain.span(site.cut_by, None) and not exceeds(site.volume, cut):
                yield Patch("sites", {"id": name}, {"cut_by": period})
                return
        yield Patch("sites", {"id": name}, {"cut_by": None})
    else:
        row = next(p for p in b.chain.scenario.placements if (p.machine, p.site, p.period) == obligation.key)
        key, work = row.model_dump(exclude={"hours"}), b.visits.get((row.machine, row.site, row.period), [])
        if not work:
            yield Patch("placements", key, None)
        elif exceeds(row.hours, hours := sum(a.working_hours for a in work)):
            yield Patch("placements", key, {"hours": _below(hours)})


def _earliest(plan: Plan, site: str, first: str, timer: Timer) -> Plan:
    """With a deadline brought forward again as far as it can be, by bisection over the periods after its `first`."""
    chain = chain_of(plan.scenario)
    deadline = chain.sites[site].cut_by
    periods = chain.span(first, deadline)[1 : -1 if deadline else None]
    while periods:
        if timer.is_over:
            return replace(plan, status="feasible")
        middle = len(periods) // 2
        scenario = patched(plan.scenario, [Patch("sites", {"id": site}, {"cut_by": periods[middle]})])
        trials = Trials(scenario)
        outcome = attempt(trials.matrix, timer.part(1 / len(periods).bit_length()))
        if outcome.x is not None and (earlier := _plan_at(outcome.x, trials.matrix, trials, scenario, ())):
            plan, periods = replace(earlier, status=plan.status), periods[:middle]
        else:
            plan = plan if outcome.ending == "infeasible" else replace(plan, status="feasible")
            periods = periods[middle + 1 :]
    return plan


def _above(value: float) -> float:
    return -_rounded_down(-value) + 0.0


def _below(value: float) -> float:
    return max(_rounded_down(value), 0.0)


def _rounded_down(value: float) -> float:
    """To four digits or a whole number, whichever is finer, forgiving the solver's rounding."""
    scale = 10.0 ** max(3 - math.floor(math.log10(max(abs(value), 1))), 0)
    return math.floor((value + TOLERANCE / 2) * scale) / scale
