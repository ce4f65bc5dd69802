"""What is before a meeting: the options side by side, the one on screen, and the front and baseline of that one."""

from collections.abc import Iterator
from functools import cached_property

from engine.analysis import prices
from engine.analysis.pareto import Exact, Pareto, Plans, Point
from engine.analysis.study import BUDGETS
from engine.meeting import options
from engine.meeting.options import Key, Option
from engine.plan.books import exceeds
from engine.scenario import Scenario
from engine.scenario.editing.differences import differences
from engine.scenario.editing.what_ifs import with_budgets
from engine.workspace.runs import Run
from engine.workspace.store import Workspace


def are_alike(a: Scenario, b: Scenario, budgets: tuple[str, ...] = BUDGETS) -> bool:
    """Whether they differ in nothing but these budgets."""
    return not differences(with_budgets(a, dict.fromkeys(budgets)), with_budgets(b, dict.fromkeys(budgets)))


class Agenda:
    """Without a `focus` it shows the recorded choice, or else the baseline. `run` is the front, if there is one."""

    def __init__(self, workspace: Workspace, scenario: int, focus: Option | None = None) -> None:
        self._workspace, self._runs, self.scenario = workspace, workspace.runs, scenario
        # Read before the plans, so that a solve is never seen as finished without its plan.
        self._exact_runs = self._runs.of(scenario, Exact.KIND)
        self.choice = next(iter(workspace.choices.of(scenario)), None)
        self.chosen = self.choice and options.chosen(workspace, self.choice)
        self.named = options.named(workspace, scenario)
        self._focus = focus or self.chosen
        current = next((run for run in self._runs.of(scenario) if run.profit is not None and not run.pending), None)
        self._current = current and options.option(workspace, (current.id, 0), "Current plan")
        self.run = next(self._fronts(), None)
        self.front = workspace.studies.result(self.run, Pareto) if self.run else Plans()

    def turned_to(self, focus: Option) -> "Agenda":
        """A solve that has ended since is still pending there, as the focus was chosen without its plan."""
        turned = Agenda(self._workspace, self.scenario, focus)
        turned._exact_runs = self._exact_runs
        return turned

    @cached_property
    def options(self) -> list[Option]:
        """The baseline, then from the highest score down, each under its own label. With no names, the knee joins."""
        knee = self.at(prices.suggested(self.front)) if self.run and not (self.named or self.chosen) else None
        found, baseline = list(self.named), self._baseline()
        for other in filter(None, (baseline, self.chosen, self._focus, knee)):
            if not any(is_same(other, known) for known in found):
                found.append(other)
        found.sort(key=lambda each: (not is_same(each, baseline), -each.objectives.score))
        labels: list[str] = []
        for each in found:
            tries = (each.label, f"{each.label} (run {each.run.id})", f"{each.label} ({len(labels) + 1})")
            labels.append(next((label for label in tries if label not in labels), tries[-1]))
        return [each._replace(label=label) for each, label in zip(found, labels, strict=True)]

    @property
    def baseline(self) -> Option:
        return self.options[0]

    @property
    def shown(self) -> Option:
        focus = self._focus or self.baseline
        return min(self.options, key=lambda each: (each.key != focus.key, not is_same(each, focus)))

    @cached_property
    def beside(self) -> dict[int, Option]:
        """The options that belong in the front's chart without being its points, under negative numbers."""
        own = {point.objectives for point in self.front.points}
        others = (each for each in self.options if each.objectives not in own and self.covers(each.plan.scenario))
        return {-number: each for number, each in enumerate(others, 1)}

    @cached_property
    def points(self) -> dict[int, Point]:
        added = {n: Point.of(each.plan, number=n, levels={}, data={}) for n, each in self.beside.items()}
        return {point.number: point for point in self.front.points} | added

    @cached_property
    def names(self) -> dict[int, str]:
        """Of the points that have one."""
        keys = {each.key for each in self.named}
        found = {self.number(each): each.label for each in self.options if each.key in keys}
        return {n: name for n, name in found.items() if n} | {n: each.label for n, each in self.beside.items()}

    def number(self, option: Option) -> int:
        """Its point's, or 0."""
        found = (n for n, point in self.points.items() if point.objectives == option.objectives)
        return next(found, 0) if self.covers(option.plan.scenario) else 0

    def key(self, point: Point) -> Key:
        return (self.run.source, point.number) if self.run and point.number > 0 else self.beside[point.number].key

    def at(self, point: Point) -> Option | None:
        return options.option(self._workspace, self.key(point))

    def covers(self, scenario: Scenario) -> bool:
        return self.run is not None and self._covers(self.run, scenario)

    def best_within(self, co2: float) -> Point | None:
        fitting = (point for point in self.points.values() if not exceeds(point.objectives.co2, co2))
        return max(fitting, key=lambda point: point.objectives.score, default=None)

    def exactly(self, co2: float) -> Exact:
        """Under the front's other budgets, and from its best plan that fits."""
        budgets = dict(self.baseline.plan.scenario.budgets) | dict.fromkeys(self.front.against) | {"co2": co2}
        start = next((point.number for point in self.front.points if point.objectives.co2 <= co2), 0)
        return Exact(point=start, budgets=budgets)

    def exact_run(self, co2: float) -> Run | None:
        """The latest that was asked of this front."""
        for run in self._exact_runs:
            front, asked = self._runs.get(run.start), self._workspace.studies.study(run)
            if self.run and front and front.source == self.run.source and asked == self.exactly(co2):
                return run
        return None

    def _covers(self, front: Run, scenario: Scenario) -> bool:
        """Whether a scenario differs from the front's in nothing but CO₂ and the traded budgets."""
        own, asked = self._runs.scenario(front), self._workspace.studies.study(front)
        return own is not None and isinstance(asked, Pareto) and are_alike(own, scenario, ("co2", *asked.against))

    def _fronts(self) -> Iterator[Run]:
        """The focus's own, the latest with its inputs, or the latest with the current plan's."""
        fronts = [run for run in self._runs.of(self.scenario, Pareto.KIND) if run.done and self._runs.scenario(run)]
        if self._focus is None:
            yield from fronts
            return
        own = self._runs.get(self._focus.run.start) if self._focus.run.kind == Exact.KIND else self._focus.run
        yield from (run for run in fronts if own and run.source == own.source)
        for each in filter(None, (self._focus, self._current)):
            yield from (run for run in fronts if self._covers(run, each.plan.scenario))

    def _baseline(self) -> Option | None:
        """The front's best plan, or the one that it started from if that had a budget which the front lifts."""
        if self.run is None:
            return self._current
        start = options.option(self._workspace, (self.run.start or 0, 0), "Current plan")
        budgets = dict(start.plan.scenario.budgets) if start and self.covers(start.plan.scenario) else {}
        has_traded_budget = any(budgets.get(name) is not None for name in self.front.against)
        return start if has_traded_budget else self.at(self.front.points[0])


def is_same(a: Option, b: Option | None) -> bool:
    return b is not None and (
        a.key == b.key or (a.objectives == b.objectives and are_alike(a.plan.scenario, b.plan.scenario))
    )
