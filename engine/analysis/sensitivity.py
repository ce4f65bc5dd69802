"""One solve for each parameter and relative change, with plans shared so that solver noise is no effect."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from statistics import fmean
from typing import Any

from engine.analysis.parameters import DEFAULTS, numbers, scaled
from engine.analysis.sharpening import FIRST_PICTURE, sharpen
from engine.analysis.sides import difference, doubt_of, improved
from engine.analysis.study import Outcome, Result, Study, Work
from engine.analysis.why.proofs import Proof
from engine.plan import Plan
from engine.plan.plan import carried_over
from engine.scenario import Scenario, ScenarioError, set_values
from engine.scenario.editing.what_ifs import on_scales_of
from engine.solve.task import Task

MOST_RUNS = 400
FRACTIONAL_GAP = 0.004

Key = tuple[str, float]
_BASE: Key = ("", 0.0)


class Run(Outcome):
    """`value` is the changed input, or the mean of several. `note` says why a run is the base's.

    `is_absent` says that the scenario has nothing at this path. One that was taken from another study has its `base`.
    """

    parameter: str
    change: float
    value: float | None = None
    is_mean: bool = False
    is_absent: bool = False
    note: str = ""
    base: Outcome | None = None


class Runs(Result):
    """`data` is the whole base plan. A study with a time limit keeps the `proofs` of its runs too, to go on from."""

    runs: tuple[Run, ...] = ()
    fractional: bool = False
    data: dict[str, Any] | None = None
    proofs: tuple[tuple[Key, Proof], ...] = ()

    def plan(self, scenario: Scenario, point: int) -> Plan | None:
        return carried_over(self.data, _base(scenario, self.fractional)) if self.data else None

    def base_of(self, run: Run) -> Outcome:
        """What its change is measured from."""
        return run.base or self.base

    def effect(self, run: Run) -> tuple[float, float] | None:
        """The least and the most by which the change can move the best possible score."""
        base = self.base_of(run)
        if not (run.objectives and base.objectives) or run.bound is None or base.bound is None:
            return None
        if run.note:
            return 0.0, 0.0
        return run.objectives.score - base.bound, run.bound - base.objectives.score

    def joined(self, other: "Runs") -> "Runs":
        """With the changes that only another study of the same inputs has a plan for."""
        runs = {(run.parameter, run.change): run for run in self.runs}
        for run in other.runs:
            own = runs.get(key := (run.parameter, run.change))
            if own is None or (own.status == "no_plan" and run.objectives):
                runs[key] = run.model_copy(update={"base": other.base_of(run)})
        return self.model_copy(update={"runs": tuple(runs.values())})


class Sensitivity(Study[Runs]):
    """With `fractional`, loads need not be whole, and a tighter gap is affordable."""

    KIND, RESULT = "sensitivity", Runs

    parameters: tuple[str, ...] = tuple(DEFAULTS)
    changes: tuple[float, ...] = (-0.2, 0.2)
    fractional: bool = False

    def run(self, work: Work) -> Iterator[Runs]:
        base, options = _base(work.scenario, self.fractional), work.options
        if self.fractional:
            options = replace(options, gap=min(options.gap, FRACTIONAL_GAP))
        changed = {(path, change): _changed(base, path, change) for path in self.parameters for change in self.changes}
        scenarios = {key: new for key, (_, new) in changed.items() if new}
        plans, proofs = _plans_of(work.earlier, base, scenarios), dict[Key, tuple[Plan, Proof]]()
        work.pool.pace(len(scenarios) + 4, FIRST_PICTURE)
        if _BASE not in plans:
            plans[_BASE] = work.pool.one(Task(base, options, starts=work.starts, is_patient=False)).plan

        def proof(key: Key) -> Proof:
            if key not in proofs or proofs[key][0] is not plans[key]:
                proofs[key] = plans[key], Proof.of(plans[key])
            return proofs[key][1]

        def result() -> Runs:
            runs = []
            for key, (run, scenario) in changed.items():
                if plan := plans.get(_BASE if run.note else key):
                    runs.append(run.model_copy(update=dict(Outcome.of(plan))))
                elif scenario is None:
                    runs.append(run)
            return Runs(
                base=Outcome.of(plans[_BASE]),
                done=len(runs),
                total=len(changed),
                runs=tuple(runs),
                fractional=self.fractional,
                data=plans[_BASE].to_data(),
                proofs=tuple((k, proof(k)) for k in scenarios if self.within and k in plans and plans[k].objectives),
            )

        yield result()
        left = [key for key in scenarios if key not in plans]
        tasks = ((key, Task(scenarios[key], options, starts=(plans[_BASE],), is_patient=False)) for key in left)
        for key, answer in work.pool.each(tasks):
            plans[key] = answer.plan
            _share(plans, key, options.gap)
            yield result()
        if self.within:
            for key in sharpen(work.pool, options, plans, partial(_urgency, plans)):
                _share(plans, key, options.gap)
                yield result()


def _plans_of(earlier: Result | None, base: Scenario, scenarios: dict[Key, Scenario]) -> dict[Key, Plan]:
    if not (isinstance(earlier, Runs) and earlier.data and earlier.base.objectives):
        return {}
    known = {key: proof.plan(scenarios[key]) for key, proof in earlier.proofs if key in scenarios}
    return {_BASE: carried_over(earlier.data, base), **known}


def _urgency(plans: dict[Key, Plan], key: Key) -> float:
    """The base is in every range. A run's doubt counts twice if it could change the order of the bars."""

    def size(of: Key) -> float:
        found = difference(plans[_BASE], plans[of])
        return abs(found.found) if found else math.inf

    width = doubt_of(plans[key])
    could_swap = any(abs(size(other) - size(key)) < width for other in plans if other[0] not in (key[0], ""))
    return math.inf if key == _BASE else width * (1 + could_swap)


def _base(scenario: Scenario, fractional: bool) -> Scenario:
    base = on_scales_of(scenario, scenario)
    return set_values(base, {"settings.whole_loads": False}) if fractional else base


def _changed(base: Scenario, path: str, change: float) -> tuple[Run, Scenario | None]:
    """What is known of a run before its solve, and the scenario to solve, if there is one."""
    before = None
    try:
        before = numbers(base, path)
        scenario = scaled(base, path, change)
    except ScenarioError as error:
        message = str(error.problems[0])
        return Run(parameter=path, change=change, status="invalid", message=message, is_absent=before is None), None
    values = numbers(scenario, path)
    run = Run(parameter=path, change=change, value=fmean(values) if values else None, is_mean=len(set(values)) > 1)
    if scenario != base:
        return run, scenario
    note = "It is 0, so a relative change does nothing." if values else "It is blank, so there is nothing to change."
    if any(values):
        is_share = path.split(".")[0].strip() == "yields"
        same = "No other assortment can make room." if is_share else "The change rounds to the same whole number."
        note = same if change else "This is the base."
    return run.model_copy(update={"note": note}), None


def _share(plans: dict[Key, Plan], new: Key, gap: float) -> None:
    """Offer plans to the base and to the runs of the same parameter, until none improves another."""

    def related(key: Key) -> list[Key]:
        return [other for other in plans if other != key and (_BASE in (key, other) or other[0] == key[0])]

    offers = [pair for other in related(new) for pair in ((new, other), (other, new))]
    while offers:
        source, target = offers.pop()
        if better := improved(plans[target], plans[source], gap):
            plans[target] = better
            offers += [(target, other) for other in related(target) if other != source]
