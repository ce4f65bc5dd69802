"""The compiled model, changed for a goal other than the best score."""

from dataclasses import replace

import numpy as np

from engine.model.build import build
from engine.model.objectives import SOCIAL_UNITS
from engine.plan import Plan
from engine.scenario import Scenario
from engine.scenario.chain import chain_of
from engine.solve.matrix import Compiled, Matrix, compile_model
from engine.solve.options import Goal
from engine.solve.points import whole_numbers_of


def units_of(name: str) -> float:
    return SOCIAL_UNITS if name == "social" else 1


def compile_for(scenario: Scenario, goal: Goal) -> Compiled:
    """A lowest value is sought without its constant, so the gap is on the CO₂ emitted, or on what is achieved."""
    compiled = compile_model(build(scenario), filter(None, (goal.lowest, *goal.ties)))
    if goal.lowest:
        gain = -units_of(goal.lowest) * compiled.objectives[goal.lowest][0]
        return replace(compiled, matrix=compiled.matrix.with_objective(gain, 0.0))
    return replace(compiled, matrix=_holding(goal.held, compiled, scenario)) if goal.held else compiled


def _holding(plan: Plan, compiled: Compiled, scenario: Scenario) -> Matrix:
    m, x = compiled.matrix, whole_numbers_of(plan, compiled, chain_of(scenario))
    family = np.array([name for name, _ in compiled.variables], dtype=str)
    hires, placed = np.isin(family, ("hire_tier", "hire_quantity", "hired")), np.isin(family, ("placed", "visit"))
    m = m.fixed(hires | placed | (family == "lease"), x)
    moving = {machine.id for machine in scenario.machines if machine.moves}
    wanted = {(a.machine, a.machine in moving or a.unit, a.site, a.period) for a in plan.assignments}
    if x[placed].sum() < len(wanted):  # a machine that could not work its least hours there
        return m.with_row(np.zeros(len(x)), -1)
    # The model has no place for trucks that no flow could need, but they are paid for.
    return replace(m, offset=m.offset - float(m.gain[hires] @ x[hires]) - sum(fleet.cost for fleet in plan.trucks))
