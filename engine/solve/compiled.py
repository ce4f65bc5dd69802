"""A Pyomo model compiled to a matrix, with what each column and row stands for."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyomo.core as pyo
from pyomo.common.gc_manager import PauseGC
from pyomo.repn import generate_standard_repn

from engine.model.builder import Expression, Key, Model
from engine.model.objectives import objective
from engine.model.variables import VARIABLES, Family, Rank
from engine.solve.matrix import Floats, Ints, Mask, Matrix

NONE = -1


@dataclass(frozen=True, eq=False)
class Compiled:
    """A matrix, with the name and key of the variable in each column and of the rule in each row."""

    matrix: Matrix
    variables: list[tuple[str, Key]]
    rules: list[tuple[str, Key]]
    families: dict[str, slice]  # each one's columns
    rank: Ints
    row_period: Ints  # counted from 0, or NONE
    is_elastic: Mask  # for each row: whether it is a budget, a quota or a deadline
    objectives: dict[str, tuple[Floats, float]]  # those asked for: a rate for each column, and a constant

    def where(self, test: Callable[[Family], bool]) -> Mask:
        """The columns of the families that pass."""
        return self.named(*(name for name in self.families if test(VARIABLES[name])))

    def named(self, *names: str) -> Mask:
        found = np.zeros(len(self.variables), bool)
        for name in names:
            found[self.families.get(name, slice(0))] = True
        return found

    def numbered(self, parts: tuple[str, ...], numbers: Mapping[Key, int]) -> Ints:
        """For each column, the number that is listed for these parts of its key. NONE where there is none."""
        found = np.full(len(self.variables), NONE, np.int32)
        for name, columns in self.families.items():
            index = VARIABLES[name].parts
            if set(parts) <= set(index):
                places = [index.index(part) for part in parts]
                keys = (key for _, key in self.variables[columns])
                found[columns] = [numbers.get(tuple([key[at] for at in places]), NONE) for key in keys]
        return found

    def counted(self, part: str, names: Iterable[str]) -> Ints:
        """For each column, the place among `names` of this part of its key."""
        return self.numbered((part,), {(name,): number for number, name in enumerate(names)})

    def sharing(self, index: tuple[str, ...], columns: Mask) -> Ints:
        """For each column, the one among these `columns` that has the same parts in its key."""
        return self.numbered(index, {self.variables[at][1]: at for at in np.flatnonzero(columns).tolist()})

    @cached_property
    def lease(self) -> Ints:
        """For each column, that of the lease on which it depends."""
        leases = self.rank == Rank.LEASE
        found: Ints = np.max([self.sharing((part,), leases) for part in ("site", "store", "origin")], axis=0)
        return found


def compile_model(model: Model, objectives: Iterable[str] = ()) -> Compiled:
    named = [(name, key, variable) for name, family in model.variables.items() for key, variable in family.items()]
    column = {id(variable): number for number, (_, _, variable) in enumerate(named)}

    def dense(expression: Expression) -> tuple[Floats, float]:
        linear, rates = generate_standard_repn(expression, quadratic=False), np.zeros(len(named))
        rates[[column[id(variable)] for variable in linear.linear_vars]] = linear.linear_coefs
        return rates, float(linear.constant)

    rules, row_lower, row_upper, sizes, columns, values = [], [], [], [], [], []
    with PauseGC():
        for family in model.pyomo.component_objects(pyo.Constraint, active=True):
            name = family.local_name
            for key, constraint in family.items():
                low, body, high = constraint.to_bounded_expression(evaluate_bounds=True)
                linear = generate_standard_repn(body, quadratic=False)
                rules.append((name, key if isinstance(key, tuple) else (key,)))
                row_lower.append(-np.inf if low is None else low - linear.constant)
                row_upper.append(np.inf if high is None else high - linear.constant)
                sizes.append(len(linear.linear_vars))
                columns += [column[id(variable)] for variable in linear.linear_vars]
                values += linear.linear_coefs
        gain, offset = dense(model.pyomo.score.expr)
        others = {name: dense(objective(model, name)) for name in objectives}
    rank, families = np.zeros(len(named), np.int32), {}
    for name, variables in model.variables.items():
        if variables:
            first = column[id(next(iter(variables.values())))]
            families[name] = slice(first, first + len(variables))
            rank[families[name]] = VARIABLES[name].rank
    periods = {period: number for number, period in enumerate(model.chain.periods)}
    matrix = Matrix(
        gain=gain,
        offset=offset,
        lower=np.array([variable.lower for *_, variable in named], dtype=float),
        upper=np.array([variable.upper for *_, variable in named], dtype=float),
        whole=rank != Rank.QUANTITY,
        row_lower=np.array(row_lower, dtype=float),
        row_upper=np.array(row_upper, dtype=float),
        rows=np.repeat(np.arange(len(sizes), dtype=np.int32), sizes),
        columns=np.array(columns, dtype=np.int32),
        values=np.array(values, dtype=float),
    )
    return Compiled(
        matrix=matrix.with_objective(gain, offset),
        variables=[(name, key) for name, key, _ in named],
        rules=rules,
        families=families,
        rank=rank,
        row_period=np.array([NONE if name in model.overall else periods[key[-1]] for name, key in rules], np.int32),
        is_elastic=np.array([name in model.elastic for name, _ in rules], bool),
        objectives=others,
    )
