"""What the rule modules share: the Pyomo model, the flow variables, and the terms of each objective."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import Any, TypeVar

import pyomo.core as pyo

from engine.model.ceilings import ceilings_by_period
from engine.model.variables import VARIABLES
from engine.scenario.chain import Chain

Expression = Any  # a Pyomo expression or variable, or a plain number
Key = tuple[Any, ...]  # one id, or ids and then a period
Row = TypeVar("Row")

FOREST = ""  # all sites as one, in `hub.py`


class Model:
    """A model under construction. A variable that could only be 0 is never made."""

    def __init__(self, chain: Chain) -> None:
        self.chain = chain
        self.pyomo = pyo.ConcreteModel()
        self.ceilings = ceilings_by_period(chain)
        self.variables: dict[str, dict[Key, Expression]] = defaultdict(dict)
        self.overall: set[str] = set()  # the rules that belong to no one period
        self.elastic: set[str] = set()  # the rules that a search may break for a while, each as a row of ≤
        self.terms: dict[str, list[Expression]] = defaultdict(list)
        self.output: dict[Key, list[Expression]] = defaultdict(list)  # by site, machine kind and period
        self.access: dict[str, Expression] = {}  # by site: 1 if it may be worked
        self.cut: dict[Key, Expression] = defaultdict(int)  # by site and period
        self.working: dict[Key, Expression] = {}  # hours, by machine, site and period
        self.changes: dict[Key, list[Expression]] = defaultdict(list)  # to a stock, other than by a flow
        self.stock: dict[Key, Expression] = {}  # by store, cargo and period, at its close
        self._sent: dict[Key, list[Expression]] = defaultdict(list)
        self._received: dict[Key, list[Expression]] = defaultdict(list)
        self._components: dict[str, Any] = {}
        for period in chain.periods:
            for (origin, destination, cargo), most in self.ceilings[period].flow.items():
                flow = self.variable("flow", (origin, destination, cargo, period), most)
                self._sent[origin, cargo, period].append(flow)
                self._received[destination, cargo, period].append(flow)

    def each(self, rows: dict[str, Row]) -> Iterator[tuple[Row, str]]:
        """Every row in every period."""
        return product(rows.values(), self.chain.periods)

    def variable(self, name: str, key: Key, most: float, *, least: float = 0) -> Expression:
        """One of a family in VARIABLES."""
        if most <= 0:
            return 0
        if name not in self._components:
            self._add(name, pyo.Var(pyo.Any, dense=False))
        variable = self.variables[name][key] = self._components[name][key]
        variable.domain = pyo.Integers if VARIABLES[name].rank else pyo.Reals
        variable.lower, variable.upper = least, most
        return variable

    def overall_rule(self, name: str, key: Key, relation: Any) -> None:
        """A rule that belongs to no one period."""
        self.overall.add(name)
        self.rule(name, key, relation)

    def rule(self, name: str, key: Key, relation: Any) -> None:
        """A rule of the period in which its key ends."""
        if relation is True:
            return
        if name not in self._components:
            self._add(name, pyo.Constraint(pyo.Any))
        self._components[name][key] = pyo.Constraint.Infeasible if relation is False else relation

    def charge(self, amount: Expression, **rates: float) -> None:
        """Add `amount` at a rate to any of: cost, revenue, co2, jobs, development, lost_demand."""
        for account, rate in rates.items():
            if rate:
                self.terms[account].append(rate * amount)

    def total(self, account: str) -> Expression:
        return pyo.quicksum(self.terms[account])

    def sent(self, place: str, cargo: str, period: str) -> Expression:
        return pyo.quicksum(self._sent.get((place, cargo, period), ()))

    def received(self, place: str, cargo: str, period: str) -> Expression:
        return pyo.quicksum(self._received.get((place, cargo, period), ()))

    def _add(self, name: str, component: Any) -> None:
        self.pyomo.add_component(name, component)
        self._components[name] = component


def ceiling(expression: Expression) -> float:
    """The most that a sum of variables, or a number, can be."""
    if isinstance(expression, int | float):
        return expression
    return sum(map(ceiling, expression.args)) if expression.is_expression_type() else float(expression.ub)
