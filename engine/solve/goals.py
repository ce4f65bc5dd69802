"""The compiled model, changed for a goal other than the best score."""

from dataclasses import replace

import numpy as np

from engine.model.build import build_for
from engine.model.builder import Model
from engine.model.objectives import SOCIAL_UNITS
from engine.model.restricted import Restricted
from engine.model.variables import Rank
from engine.plan import Plan
from engine.scenario import Scenario
from engine.scenario.chain import chain_of
from engine.solve.compiled import Compiled, compile_model
from engine.solve.matrix import Matrix
from engine.solve.options import Goal
from engine.solve.points import whole_numbers_of


def units_of(name: str) -> float:
    return SOCIAL_UNITS if name == "social" else 1


def compile_for(scenario: Scenario, goal: Goal) -> Compiled:
    """The whole model. Where the schedule is settled, it leaves out the sites that no plan can work."""
    chain = chain_of(scenario)
    if goal.held:
        jobs = [(a.machine, a.site, a.period) for a in goal.held.assignments]
        compiled = compile_model(build_for(Restricted(chain, jobs, leased=goal.held.leases)), goal.ties)
        return replace(compiled, matrix=_holding(goal.held, compiled, scenario))
    is_settled = len(chain.frozen) == len(chain.periods)
    return compile_towards(goal, build_for(Restricted(chain, ()) if is_settled else chain))


def compile_towards(goal: Goal, model: Model) -> Compiled:
    """A lowest value is sought without its constant, so the gap is on the CO₂ emitted, or on what is achieved."""
    compiled = compile_model(model, filter(None, (goal.lowest, *goal.ties)))
    if goal.lowest:
        gain = -units_of(goal.lowest) * compiled.objectives[goal.lowest][0]
        return replace(compiled, matrix=compiled.matrix.with_objective(gain, 0.0))
    return compiled


def _holding(plan: Plan, compiled: Compiled, scenario: Scenario) -> Matrix:
    m, x = compiled.matrix, whole_numbers_of(plan, compiled, chain_of(scenario))
    hires = np.isin(compiled.rank, (Rank.HIRE_TIER, Rank.HIRE, Rank.FLEET))
    placed = np.isin(compiled.rank, (Rank.PLACEMENT, Rank.VISIT))
    m = m.fixed(compiled.where(lambda family: family.is_held), x)
    moving = {machine.id for machine in scenario.machines if machine.moves}
    wanted = {(a.machine, a.machine in moving or a.unit, a.site, a.period) for a in plan.assignments}
    if x[placed].sum() < len(wanted):  # a machine that could not work its least hours there
        return m.with_row(np.zeros(len(x)), -1)
    # The model has no place for trucks that no flow could need, but they are paid for.
    return replace(m, offset=m.offset - float(m.gain[hires] @ x[hires]) - sum(fleet.cost for fleet in plan.trucks))
